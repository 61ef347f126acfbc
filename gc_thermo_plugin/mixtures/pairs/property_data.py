"""Measured viscosities, densities and surface tensions of two liquids, as residuals of their pair's term."""

import math
from typing import NamedTuple

import numpy as np

from ...physics.constants import EDGE
from ..species import Species
from .observations import Observations, PairResiduals
from .property_terms import TENSION, VISCOSITY, VOLUME, MixedProperty, binary_slopes
from .unifac_mean import area


class Precision(NamedTuple):
    """Relative standard deviations: of one point, and of a pure liquid's curve that has no interval."""

    point: float
    stored_curve: float


PRECISIONS = {VISCOSITY: Precision(0.012, 0.03), VOLUME: Precision(0.0002, 0.0012), TENSION: Precision(0.008, 0.012)}
#: Points over this much of x show what the pure liquids' curves are off by, so those are trusted so many times less.
_WIDE_SPAN, _LOOSER = 0.65, 3.0


def pure_values(curve: str, pair: tuple[Species, Species], T: np.ndarray) -> np.ndarray:
    """By point and component."""
    return np.array([[s.part.values.curves[curve](one) for s in pair] for one in T.tolist()])


def curve_error(of: MixedProperty, species: Species, T: float) -> float:
    found = species.part.values.curves[of.curve].at(T)
    own = math.log(found.high / found.low) / (2 * EDGE) if found.low and found.high else 0.0
    return max(own, PRECISIONS[of].stored_curve)


def excess_points(
    of: MixedProperty,
    pair: tuple[Species, Species],
    T: np.ndarray,
    x: np.ndarray,
    excess: np.ndarray,
    size: np.ndarray,
    roughness: float = 1.0,
) -> Observations:
    """One paper's points, less the plain rule. `size` has a column for each component, which its curve adds to that.

    The points scatter `roughness` times as much as is usual.
    """
    sd = roughness * PRECISIONS[of].point * size.sum(1)
    errors = np.array([curve_error(of, s, float(T.mean())) for s in pair])
    slopes = binary_slopes(of, np.array(list(map(area, pair))), T, x) / sd[:, None]
    biases = size * errors * (_LOOSER if np.ptp(x) > _WIDE_SPAN else 1) / sd[:, None]
    return Observations(of.name, T, lambda c: PairResiduals(slopes @ c - excess / sd, slopes, biases))
