"""The surface tension of a liquid that holds gas, from how much denser it is than its vapour.

As in Macleod and Sugden's rule it vanishes where the two become one. But each component counts with its own curve, at
the temperature where its pure liquid and vapour differ by as much, so a pure liquid keeps that curve.
"""

import math
from functools import cache
from typing import NamedTuple

import numpy as np

from ...physics.constants import R
from ..cubic import Cubic, saturation
from ..fluid import Fluid
from .components import Components
from .dense_fluid import OneFluid

_MOST_SUBSTITUTIONS, _MOST_PRESSURES = 400, 40
#: In Pa. A vapour below this weighs nothing.
_LOWEST = 1e3
#: A trial vapour that comes this close to the liquid's packing has turned into the liquid.
_SAME_PACKING = 1e-3
#: One that is denser than this, below its own components' critical temperature, is a second liquid.
_LIQUID_PACKING = 0.33
#: The search ends within this of ln P, and falls by at most that at a time.
_CLOSE, _STRIDE = 2e-4, 0.5
#: A gas is much unlike water, and so lowers its tension by only this share of what its density would.
_AGAINST_WATER = 0.3


class Vapour(NamedTuple):
    """The vapour that is nearest to forming. `ln_sum` is above zero below the bubble pressure."""

    ln_P: float
    ln_sum: float
    y: np.ndarray
    packing: float
    liquid_packing: float


def tension_by_density(c: Components, fluid: Fluid, T: float, P: float, x: np.ndarray) -> float:
    """`x` has all the components, as `fluid` has. A liquid above its bubble pressure counts as it is there."""
    present = np.flatnonzero(x)
    c = c.only(present)
    one = OneFluid(c, x[present])
    if (vapour := first_vapour(fluid, T, max(P, one.boiling_pressure(T), _LOWEST), x)) is None:
        return 0.0
    in_liquid, in_vapour = ((own * fluid.pure.bs / (own @ fluid.pure.bs))[present] for own in (x, vapour.y))
    counted = 1 - (1 - _AGAINST_WATER) * float((in_liquid - in_vapour) @ c.is_water) ** 2
    q = np.interp(vapour.liquid_packing - counted * vapour.packing, *_differences(fluid.pure.cubic))
    return float(in_liquid @ c.values("sigma", _temperatures_at(fluid, q)[present]) ** 0.25) ** 4


def _temperatures_at(fluid: Fluid, q: float) -> np.ndarray:
    """Where each pure component has this q = a/(bRT): by Soave's alpha, and then nearer by its own."""
    pure, wanted = fluid.pure, np.full(len(fluid.pure.Tcs), q)
    for _ in range(4):
        Ts = (
            pure.Tcs
            * ((1 + pure.kappas) / (pure.kappas + np.sqrt(wanted * pure.cubic.omega_b / pure.cubic.omega_a))) ** 2
        )
        wanted *= q / pure.at(Ts)[0]
    return Ts


@cache
def _differences(cubic: Cubic) -> tuple[np.ndarray, np.ndarray]:
    """Between a pure fluid's packings, and its q there. Near the critical point q rises with the square of that."""
    ln_Bs, qs, liquids = saturation(cubic)
    Bs = np.exp(np.maximum(ln_Bs, -25)).tolist()
    differences = liquids - [1 / cubic.volumes(1 / R, B, 1, q)[1] for B, q in zip(Bs, qs.tolist(), strict=True)]
    near, critical = np.linspace(0, 1, 10)[:-1], cubic.omega_a / cubic.omega_b
    return np.append(near * differences[0], differences), np.append(critical + near**2 * (qs[0] - critical), qs)


def first_vapour(fluid: Fluid, T: float, P: float, x: np.ndarray) -> Vapour | None:
    """At P, or at the bubble pressure if that is lower. None if the fluid has no bubble point at T."""
    ln_P = ceiling = math.log(P)
    floor, below, last = -math.inf, None, None
    for _ in range(_MOST_PRESSURES):
        found = _nearest_vapour(fluid, T, ln_P, x)
        if found and abs(found.ln_sum) < 1e-8:
            return found
        if ln_P <= math.log(_LOWEST) and not _is_thin(fluid, T, ln_P, x):
            liquid = fluid.state(T, _LOWEST, x, "liquid")
            return found or Vapour(ln_P, 0.0, x, 0.0, liquid.b / liquid.V)
        if found and found.ln_sum > 0:
            floor, below = ln_P, found
        elif found is None and _is_thin(fluid, T, ln_P, x):
            floor = ln_P
        else:
            ceiling = ln_P
        if ceiling - floor < _CLOSE:
            break
        ln_P, last = _next_pressure(found, last, floor, ceiling), found or last
    return below


def _next_pressure(found: Vapour | None, last: Vapour | None, floor: float, ceiling: float) -> float:
    """By the secant, or at first as for an ideal gas; and by halving where that leaves the bracket."""
    guess = max((floor + ceiling) / 2, ceiling - _STRIDE)
    if found:
        slope = (found.ln_sum - last.ln_sum) / (found.ln_P - last.ln_P) if last else -1.0
        if slope < 0 and floor < (secant := found.ln_P - found.ln_sum / slope) < ceiling:
            guess = secant
    return max(guess, math.log(_LOWEST))


def _is_thin(fluid: Fluid, T: float, ln_P: float, x: np.ndarray) -> bool:
    """Whether the pressure is too low for there to be a liquid of this composition."""
    state = fluid.state(T, math.exp(ln_P), x, "liquid")
    return state.b / state.V < 0.7 * fluid.pure.cubic.critical_packing


def _nearest_vapour(fluid: Fluid, T: float, ln_P: float, x: np.ndarray) -> Vapour | None:
    """By successive substitution, from a vapour of the lightest components. None if it finds only a liquid."""
    P = math.exp(ln_P)
    liquid = fluid.state(T, P, x, "liquid")
    ln_fugacities, packing = np.log(np.maximum(x, 1e-300)) + liquid.ln_phis, liquid.b / liquid.V
    ln_amounts, ln_sum = ln_fugacities - fluid.pure.Tcs / T, math.inf
    for _ in range(_MOST_SUBSTITUTIONS):
        ln_sum, before = float(np.logaddexp.reduce(ln_amounts)), ln_sum
        gas = fluid.state(T, P, y := np.exp(ln_amounts - ln_sum), "gas")
        is_the_liquid = abs(gas.b / gas.V - packing) < _SAME_PACKING and np.abs(y - x).max() < _SAME_PACKING
        if is_the_liquid or abs(ln_sum - before) < 1e-10:
            break
        ln_amounts = ln_fugacities - gas.ln_phis
    own = gas.b / gas.V
    is_liquid = own > packing - _SAME_PACKING or (own > _LIQUID_PACKING and y @ fluid.pure.Tcs > T)
    return None if is_liquid else Vapour(ln_P, ln_sum, y, own, packing)
