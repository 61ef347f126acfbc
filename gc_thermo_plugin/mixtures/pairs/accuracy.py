"""How far to trust a pair: from its own record if it has a covariance, and else from what pairs like it have shown."""

import math
from typing import NamedTuple

import numpy as np
from scipy.special import stdtrit

from ..._tables import read_json
from ..excess import binary_terms
from ..species import Species
from .belief import DEGREES
from .bubble_points import Psat_error
from .kij_terms import KijTerms, usual_temperature
from .record import FittedDeparture, LiquidTerm, PairRecord

FILE = "pair_errors.json"
#: In standard deviations of Student's t for a pair: half of all errors, and nine tenths of them, are smaller.
MEDIAN, NINETY = (float(stdtrit(DEGREES, share)) for share in (0.75, 0.95))
_NORMAL_MEDIAN = 0.674
#: Two papers on one pair differ by about this much in bubble pressure, so no parameters are promised more.
LEAST_ERROR = 0.007
#: The row of the table for liquids near a critical point, where an activity model no longer holds exactly.
HOT = "hot liquids"
#: That begins, and is in full effect, at these reduced temperatures of the lighter one.
_HOT_RANGE = (0.72, 0.88)
_XS = np.array([0.15, 0.5, 0.85])


def class_of(first: Species, second: Species) -> str:
    lighter, heavier = (first, second) if first.Tb < second.Tb else (second, first)
    if first.is_nonpolar and second.is_nonpolar:
        return "gas + non-polar" if lighter.is_light else "non-polar"
    if lighter.is_light:
        return "gas + polar" if lighter.is_nonpolar and heavier.is_polar_solvent else "compressed polar"
    return "aqueous" if first.is_water or second.is_water else "polar"


def scored_as(record: PairRecord | None) -> str:
    """The row of the table of errors. A pair without parameters does as plain PR does, and any table as UNIFAC.

    A liquid term has its own covariance, and needs the table only near a critical point.
    """
    if record is None:
        return "PR"
    if isinstance(record.parameters, LiquidTerm):
        return HOT
    if isinstance(record.parameters, FittedDeparture):
        return "reference"
    return "kij" if isinstance(record.parameters, KijTerms) else "UNIFAC"


class ClassError(NamedTuple):
    """Of bubble pressure: the median relative error, and the 90 % point of the logarithm's."""

    median: float
    ninety: float


def error_of_class(first: Species, second: Species, record: PairRecord | None) -> ClassError:
    """A fitted kij has its own. Where too few like pairs were measured, it is that of the next row."""
    if record and record.data and record.data.errors:
        return ClassError(*record.data.errors)
    rows, own = read_json(FILE)["bubble pressure"], scored_as(record)
    name = HOT if own == HOT else class_of(first, second)
    return ClassError(*next(rows[row][name] for row in (own, "kij", "UNIFAC", "PR") if name in rows.get(row, ())))


def nearness_to_Tc(first: Species, second: Species, T: float) -> float:
    """From 0 for ordinary liquids to 1 for hot ones."""
    return float(np.interp(T / min(first.selected.Tc, second.selected.Tc), _HOT_RANGE, (0, 1)))


def boiling_temperature(first: Species, second: Species) -> float:
    """About where the two are distilled."""
    if first.is_light or second.is_light:
        return usual_temperature(first, second)
    return min(0.7 * min(first.Tb, second.Tb) + 0.3 * max(first.Tb, second.Tb), 430.0)


def _vapours(first: Species, second: Species, T: float) -> np.ndarray:
    """Over ideal liquids of `_XS`, by Trouton's rule."""
    partial = np.stack([_XS, 1 - _XS], 1) * np.exp(10.6 * (1 - np.array([first.Tb, second.Tb]) / T))
    return partial / partial.sum(1, keepdims=True)


def mixing_error(first: Species, second: Species, record: PairRecord | None) -> float:
    """The median error of bubble pressure that the pair's parameters cause."""
    if not (record and isinstance(term := record.parameters, LiquidTerm)):
        return error_of_class(first, second, record).median
    T = boiling_temperature(first, second)
    slopes = np.einsum("pi,pic->pc", _vapours(first, second, T), binary_terms(term.liquids.areas, T + 0 * _XS, _XS))
    return math.hypot(MEDIAN * float(term.belief.sd_of(slopes).mean()), LEAST_ERROR)


def Psat_share(first: Species, second: Species) -> float:
    """The median error of bubble pressure that the two vapour pressures cause."""
    T = boiling_temperature(first, second)
    errors = _vapours(first, second, T) * [_Psat_error(s, T) for s in (first, second)]
    return _NORMAL_MEDIAN * float(np.linalg.norm(errors, axis=1).mean())


def _Psat_error(species: Species, T: float) -> float:
    """To the nearest 10 K, as the many pairs of an oil ask for it again and again."""
    if (key := ("Psat error", round(T, -1))) not in species.memo:
        species.memo[key] = Psat_error(species, key[1])
    return float(species.memo[key])


def dilute_margins(first: Species, second: Species, record: PairRecord | None, T: float) -> np.ndarray:
    """Half the 90 % interval of ln gamma at infinite dilution: of the first in the second, and the other way."""
    if record and isinstance(term := record.parameters, LiquidTerm):
        slopes = binary_terms(term.liquids.areas, np.full(2, T), np.array([0.0, 1.0]))[[0, 1], [0, 1]]
        return NINETY * term.belief.sd_of(slopes)
    if record and any(s.is_water for s in (first, second)) and any(s.is_hydrocarbon for s in (first, second)):
        return np.full(2, read_json(FILE)["hydrocarbon in water"][record.kind])
    return np.full(2, leverage(first, second) * error_of_class(first, second, record).ninety)


def leverage(first: Species, second: Species) -> int:
    """Margules's A moves ln P by A / 4 at equal amounts, and by A / 2 for a gas at the usual x of about 0.3."""
    return 2 if first.is_light != second.is_light else 4
