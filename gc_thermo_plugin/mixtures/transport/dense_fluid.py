"""What density adds to the viscosity and the conductivity of the dilute gas, by corresponding states.

Fluids with the same residual entropy have the same reduced transport properties (Rosenfeld 1977, Phys. Rev. A 15,
2545). So a state is matched with the saturated liquid that has its entropy, and that liquid's curve gives the value.
A mixture is one fluid, whose components count at the same reduced temperature (Teja and Rice 1981, Ind. Eng. Chem.
Fundam. 20, 77).
"""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from fluids.numerics import brenth

from ...physics.constants import ATMOSPHERE, R
from ..cubic import PR, saturation
from .components import HOTTEST_LIQUID, Components, smooth_step


class Scaling(NamedTuple):
    """How the excess over the dilute gas follows from that of the matched liquid.

    The exponents are of the ratios of T, of density and of entropy. Hydrogen and helium are more compressible than a
    cubic equation has them, by `quantum` Pr / Tr^`quantum_fading`. Those five are fitted to CoolProp's fluids.

    In a mixture a molecule counts with its size to the power `of_size`. For viscosity that makes live oils as thick as
    Pedersen's method (1987) has them; conductivity goes by volume, as in a liquid.
    """

    liquid: str
    gas: str
    of_mass: float
    of_size: float
    of_T: float
    of_density: float
    of_entropy: float
    quantum: float
    quantum_fading: float


VISCOSITY = Scaling("mul", "mug", 0.5, 0.5, 0.02, 0.26, 1.32, 0.24, 0.7)
CONDUCTIVITY = Scaling("kl", "kg", -0.5, 1.0, 0.22, -0.11, 1.25, 0.13, 0.06)
#: The residual entropy of Peng-Robinson is about that of its free volume over Tr to this power of Soave's slope.
_ENTROPY_EXPONENT = 0.7
#: Quantum effects show as an acentric factor below this.
_LEAST_CLASSICAL_OMEGA = -0.05
#: No liquid is matched below this reduced temperature, where every curve is far beyond its data.
_COLDEST = 0.15
#: The excess is at least this share of the liquid's value, in case the gas's curve is far too high.
_LEAST_EXCESS = 0.1
#: A fluid counts as a liquid from the first of these packings, the critical one, to wholly at the second.
_LIQUID_PACKINGS = (0.25, 0.55)
#: From this share of Pc on, a gas that is above its vapour pressure is taken to be a dense one.
_CONDENSING = 0.5


class DenseState(NamedTuple):
    """Reduced T and P, and the packing b/V."""

    Tr: float
    Pr: float
    packing: float

    @property
    def liquid_likeness(self) -> float:
        return float(smooth_step(self.packing, *_LIQUID_PACKINGS))


@dataclass(frozen=True, eq=False)
class OneFluid:
    """A phase as one Peng-Robinson fluid, with the constants of Mo and Gubbins 1976 (Mol. Phys. 31, 825)."""

    c: Components
    x: np.ndarray

    def _weights(self, of_size: float) -> np.ndarray:
        own = self.x * (self.c.Tcs / self.c.Pcs) ** of_size
        return own / own.sum()

    @cached_property
    def critical_point(self) -> tuple[float, float]:
        x, sizes, roots = self.x, np.cbrt(self.c.Tcs / self.c.Pcs), np.sqrt(self.c.Tcs)
        volumes = ((sizes[:, None] + sizes) / 2) ** 3
        volume = float(x @ volumes @ x)
        Tc = float((x * roots) @ volumes @ (x * roots)) / volume
        return Tc, Tc / volume

    @cached_property
    def _kappa(self) -> float:
        return PR.soave_slope(max(float(self._weights(VISCOSITY.of_size) @ self.c.omegas), 0))

    def _q(self, Tr: float) -> float:
        return PR.omega_a / PR.omega_b * max(1 + self._kappa * (1 - math.sqrt(Tr)), 0) ** 2 / Tr

    def _packing(self, Tr: float, Pr: float, is_gas: bool) -> float:
        Tc, Pc = self.critical_point
        b = PR.omega_b * R * Tc / Pc
        return b / PR.volumes(Tr * Tc, Pr * Pc, b, self._q(Tr))[is_gas]

    def _vapour_pressure(self, Tr: float) -> float:
        """Reduced, and never so low that the cubic's roots are lost in rounding."""
        ln_Bs, qs, _ = saturation(PR)
        return max(math.exp(np.interp(self._q(Tr), qs, ln_Bs)) * Tr / PR.omega_b, 1e-10) if Tr < 0.998 else Tr**5

    def boiling_pressure(self, T: float) -> float:
        """The vapour pressure, or 0 above the critical temperature."""
        Tc, Pc = self.critical_point
        return self._vapour_pressure(T / Tc) * Pc if Tc > T else 0.0

    def saturated(self, Tr: float) -> DenseState:
        Pr = self._vapour_pressure(Tr)
        return DenseState(Tr, Pr, self._packing(Tr, Pr, False))

    def state(self, T: float, P: float, is_gas: bool) -> DenseState:
        """Below Tc a liquid is taken at no less than its vapour pressure, and a gas at no more.

        But a mixture's true critical point may lie lower, so towards Pc such a gas becomes the liquid. Beyond either
        of Tc and Pc the two are one.
        """
        Tc, Pc = self.critical_point
        Tr, Pr = T / Tc, P / Pc
        if Tr >= 1:
            return DenseState(Tr, Pr, self._packing(Tr, Pr, is_gas))
        boiling = self._vapour_pressure(Tr)
        # A liquid's curves hold at 1 atm too.
        of_liquid = boiling + max(Pr - max(boiling, min(ATMOSPHERE / Pc, 0.9)), 0)
        condensed = float(smooth_step(Pr, max(boiling, _CONDENSING), 1)) if is_gas else 1.0
        states = [(condensed, of_liquid, False), (1 - condensed, min(Pr, boiling), True)]
        packing = sum(share * self._packing(Tr, own, root) for share, own, root in states if share)
        return DenseState(Tr, sum(share * own for share, own, _ in states), packing)

    def _entropy(self, state: DenseState) -> float:
        return float(-math.log1p(-state.packing) * state.Tr ** (-_ENTROPY_EXPONENT * self._kappa))

    def matched(self, state: DenseState) -> DenseState:
        """The saturated liquid of the same entropy, or the nearest to it."""
        entropy = self._entropy(state)

        def gap(Tr: float) -> float:
            return math.log(self._entropy(self.saturated(Tr)) / entropy)

        hottest = min(state.Tr, HOTTEST_LIQUID)
        if (at_hottest := gap(hottest)) > -1e-12 or hottest <= _COLDEST:
            return self.saturated(HOTTEST_LIQUID if at_hottest > 1e-9 else hottest)
        return self.saturated(brenth(gap, _COLDEST, hottest, xtol=1e-11) if gap(_COLDEST) > 0 else _COLDEST)

    def excess(self, scaling: Scaling, state: DenseState) -> float:
        """Over the dilute gas at the same temperature."""
        c, liquid, weights = self.c, self.matched(state), self._weights(scaling.of_size)
        dense, dilute = (c.values(name, liquid.Tr * c.Tcs) for name in (scaling.liquid, scaling.gas))
        each = np.maximum(dense - dilute, _LEAST_EXCESS * dense) / _unit(scaling, c.MWs, c.Tcs, c.Pcs)
        own = math.exp(weights @ np.log(each)) * _unit(scaling, weights @ c.MWs, *self.critical_point)
        quantum = float(self.x @ np.maximum(_LEAST_CLASSICAL_OMEGA - c.omegas, 0)) * scaling.quantum
        compression = max(state.Pr - liquid.Pr, 0) / state.Tr**scaling.quantum_fading
        return float(
            own
            * (state.Tr / liquid.Tr) ** scaling.of_T
            * (state.packing / liquid.packing) ** scaling.of_density
            * min(self._entropy(state) / self._entropy(liquid), 1) ** scaling.of_entropy
            * (1 + quantum * compression)
        )


def _unit(scaling: Scaling, MW: np.ndarray | float, Tc: np.ndarray | float, Pc: np.ndarray | float) -> np.ndarray:
    """What the property is in proportion to, among fluids in corresponding states."""
    return np.power(MW, scaling.of_mass) * np.power(Pc, 2 / 3) / np.power(Tc, 1 / 6)
