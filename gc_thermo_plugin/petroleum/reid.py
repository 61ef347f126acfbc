"""The vapour pressure of an oil as ASTM D6377 measures it: at 100 F, under four times its own volume of vapour."""

from collections.abc import Sequence

import numpy as np
from scipy.optimize import brentq

from ..errors import EstimationError
from ..physics.constants import ATMOSPHERE, R
from ..results import Estimates

T_REID = 559.67 / 1.8
_VAPOUR_TO_LIQUID = 4


def reid_pressure(components: Sequence[Estimates], zs: Sequence[float], volume: float) -> float:
    """In Pa, by Peng-Robinson without kij. `volume` is that of a mole of the liquid charged, in m3."""
    from thermo.eos_mix import PRMIX

    constants = {f"{name}s": [values[name].value for values in components] for name in ("Tc", "Pc", "omega")}
    feed = np.array(zs)
    eos = PRMIX(T=T_REID, P=ATMOSPHERE, zs=feed.tolist(), **constants)
    P, xs, gas_phis, Z = ATMOSPHERE, feed, np.ones(len(feed)), 1.0
    for _ in range(200):
        liquid = eos.to(T=T_REID, P=P, zs=xs.tolist())
        if not hasattr(liquid, "lnphis_l"):
            P *= 1.5
            continue
        # K P hardly changes with the pressure, so each round solves for P with it held.
        volatilities = np.exp(liquid.lnphis_l) * P / gas_phis
        previous, (P, xs) = P, _equilibrium(feed, volatilities, _VAPOUR_TO_LIQUID * volume / (Z * R * T_REID))
        # Below 1 Pa the gas is ideal, and the cubic's liquid root is lost in rounding.
        if P < 1 or abs(P / previous - 1) < 1e-7:
            return P
        gas = eos.to(T=T_REID, P=P, zs=(xs * volatilities / P).tolist())
        if hasattr(gas, "lnphis_g"):
            gas_phis, Z = np.exp(gas.lnphis_g), gas.Z_g
    raise EstimationError("this fluid leaves no liquid at 100 F, and so has no Reid vapour pressure: flash it instead")


def _equilibrium(feed: np.ndarray, volatilities: np.ndarray, moles_per_pascal: float) -> tuple[float, np.ndarray]:
    """The pressure and the liquid, from Rachford and Rice's equation with the vapour's moles in proportion to P."""

    def liquid(P: float) -> np.ndarray:
        return np.asarray(feed / (1 + moles_per_pascal * (volatilities - P)))

    def excess(share: float) -> float:
        return float(liquid(share * highest) @ (volatilities / highest - share))

    highest = min(float(feed @ volatilities), 0.999 / moles_per_pascal)
    P = highest * (brentq(excess, 0, 1) if excess(1) < 0 else 1)
    return P, liquid(P) / liquid(P).sum()
