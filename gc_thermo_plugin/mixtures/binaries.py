"""Two components by themselves, as a record describes them."""

import math

import numpy as np

from ..physics.constants import ATMOSPHERE
from .choice import auto_pairing
from .cubic import PR
from .fluid import Fluid
from .pairs.accuracy import LEAST_ERROR, boiling_temperature, mixing_error
from .pairs.lookup import best_record
from .pairs.record import PairRecord
from .pure import joined
from .species import Species

#: A pressure, in Pa, at which most pairs are liquids where they are compared.
_COMPRESSED = 5e6
#: A disagreement of more than this in the logarithm is not told apart.
_LARGEST_GAP = 3.0


def binary_fluid(first: Species, second: Species, record: PairRecord | None, without: frozenset[str]) -> Fluid:
    rule = auto_pairing([first, second], {(0, 1): record} if record else {}, without).rule()
    return Fluid(joined([first.pure(PR), second.pure(PR)]), rule)


def ln_gammas_inf(fluid: Fluid, first: Species, second: Species, T: float) -> list[float]:
    """Against the pure liquids, at 1 atm or the pressure that keeps both liquid."""
    P = max(ATMOSPHERE, *(s.selected.Psat(T) or 0 for s in (first, second)))
    in_first, in_second = (fluid.state(T, P, x, "liquid").ln_phis for x in np.eye(2))
    return [float(in_second[0] - in_first[0]), float(in_first[1] - in_second[1])]


def error_of_given(first: Species, second: Species, given: PairRecord, without: frozenset[str]) -> float:
    """Of bubble pressure, for the user's parameters: their distance from ours, less what ours may be wrong by."""
    ours, T = best_record(first, second, without), boiling_temperature(first, second)
    x = np.array([0.2, 0.8] if first.Tb < second.Tb else [0.8, 0.2])
    one, other = (binary_fluid(first, second, r, without).state(T, _COMPRESSED, x, "liquid") for r in (given, ours))
    gap = min(abs(float((one.ln_phis - other.ln_phis)[x.argmin()])), _LARGEST_GAP)
    excess = math.sqrt(max(gap**2 - math.log1p(mixing_error(first, second, ours)) ** 2, 0))
    return math.hypot(math.expm1(excess), LEAST_ERROR)
