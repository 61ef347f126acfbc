"""What a measured bubble point of two liquids owes to other things than their activity coefficients."""

import math

import numpy as np

from ...physics.constants import EDGE, R
from ..cubic import PR
from ..excess import HeldEnthalpy, WithPairTerms
from ..fluid import Fluid
from ..pure import joined
from ..rules import ZeroPressureRule
from ..species import Species
from ..zero_pressure import SMOOTH
from .unifac_mean import LiquidPair

#: Nearer to a critical point than this compressibility of the vapour, K is no longer in proportion to gamma.
_DENSEST_VAPOUR = 0.7
#: The standard deviation of ln Psat: the least, and that of a curve without an interval.
_BEST_PSAT, _STORED_PSAT = 0.01, 0.02


def binary_activity(liquids: LiquidPair, coefficients: np.ndarray) -> HeldEnthalpy:
    positions, sides = np.arange(2)[:, None], np.array([[1.0, -1.0]])
    return HeldEnthalpy(
        WithPairTerms(liquids.base, liquids.areas, positions[0], positions[1], coefficients[None], sides)
    )


def ideal_ln_K(liquids: LiquidPair, T: np.ndarray, P: np.ndarray, x: np.ndarray) -> np.ndarray:
    """ln(K / gamma) of both, as the equation of state gives it with the tables' mean. NaN near a critical point."""
    activity = binary_activity(liquids, liquids.coefficients)
    fluid = Fluid(joined([s.pure(PR) for s in liquids.species]), ZeroPressureRule(activity, SMOOTH))
    base, terms = liquids.ln_gammas(T, x)
    found = -(base + terms @ liquids.coefficients)
    for k, (one_T, one_P, xs) in enumerate(zip(T.tolist(), P.tolist(), np.stack([x, 1 - x], 1), strict=True)):
        liquid = fluid.state(one_T, one_P, xs, "liquid")
        ln_K = liquid.ln_phis.clip(-50, 50)
        for _ in range(1 if one_P < 2e5 else 4):
            ys = xs * np.exp(ln_K)
            gas = fluid.state(one_T, one_P, ys / ys.sum(), "gas")
            ln_K = (liquid.ln_phis - gas.ln_phis).clip(-50, 50)
        is_plain = one_P * gas.V / (R * one_T) > _DENSEST_VAPOUR and liquid.b / liquid.V > 0.5
        found[k] += ln_K if is_plain else math.nan
    return found


def Psat_error(species: Species, T: float) -> float:
    """The standard deviation of ln Psat, from the interval of its curve."""
    curves = species.part.values.curves
    if "Psat" not in curves or T >= species.selected.Tc:
        return 0.0
    found = curves["Psat"].at(T)
    if not (found.low and found.high):
        return _STORED_PSAT
    return max(math.log(found.high / found.low) / (2 * EDGE), _BEST_PSAT)
