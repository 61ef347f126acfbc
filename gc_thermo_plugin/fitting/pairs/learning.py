"""Fits the networks that correct UNIFAC, and the widths of their predictions.

Each network leaves a fifth of the pairs out. Those pairs size the widths, and give the figures of cross-validation.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...heat_capacity import T_STANDARD
from ...mixtures.chemistry import has_associating_vapour
from ...mixtures.pairs import descriptors, observations, prediction
from ...mixtures.pairs.belief import Belief
from ...mixtures.pairs.observations import Observations
from ...mixtures.pairs.prediction import LEARNED, UNITS
from ...mixtures.pairs.unifac_mean import LiquidPair
from ...mixtures.pairs.update import updated
from .data import CHEMSEP, MISCIBILITY, SANDER, PaperPoints
from .ensemble import ensemble, likeliest_widths, misfit
from .evidence import T_of_one_liquid
from .network import Examples, Training

_TRAINING = Training(LEARNED, networks=10, epochs=150, penalty=0.08)
#: Relative to the size of a usual correction: the width of the prior that linearises a pair's data, and the
#: scatter about a network's prediction that it is not asked to follow.
_WIDE, _SCATTER = 0.25, 0.05
#: Pairs with bubble points or two liquids are few, and tell of the whole range of x.
_PHASE_EQUILIBRIUM_WEIGHT = 3.0
#: The weight of knowing how many liquids there are: from a report of it, or from points across the range of x.
_REPORTED, _IMPLIED = 2.0, 0.5
#: The liquids that just mix with water, or just fail to, are few and hard, so they count this many times over.
_BORDERLINE = 4.0


class PairEvidence(NamedTuple):
    liquids: LiquidPair
    data: list[tuple[PaperPoints, Observations]]


class Lesson(NamedTuple):
    """What the data on a pair say: `information @ correction` is `gaps`, within 1 each. `side` is as in `Examples`."""

    liquids: LiquidPair
    kinds: frozenset[str]
    information: np.ndarray
    gaps: np.ndarray
    side: float
    T: float
    #: Whether it is a liquid that mixes with water, or dissolves well enough in it to be taken for one.
    is_borderline: bool


class Learned(NamedTuple):
    """`corrections` are those of each lesson by the networks that never saw it."""

    arrays: dict[str, np.ndarray]
    lessons: list[Lesson]
    corrections: np.ndarray


def lesson_of(evidence: PairEvidence) -> Lesson | None:
    """The hosts' tables are left out, as they hold the pairs that are scored. So are the bubble points of acids."""
    liquids = evidence.liquids
    is_acid = any(map(has_associating_vapour, liquids.species))
    data = [(s, o) for s, o in evidence.data if s.source not in (SANDER, CHEMSEP) and not (is_acid and s.kind == "vle")]
    if not data or not liquids.is_learned:
        return None
    width = _WIDE * float(prediction.scale_of(descriptors.doubts(liquids)))
    fit = updated(
        Belief.prior(liquids.coefficients, width, prediction.shape_of(liquids.species)), [found for _, found in data]
    )
    information, series = fit.belief.information, [one for one, _ in data]
    gaps = fit.values - information @ liquids.coefficients
    is_borderline = any(one.source == MISCIBILITY for one in series)
    side, T = _side(series)
    side *= _BORDERLINE if is_borderline else 1
    return Lesson(liquids, frozenset(one.kind for one in series), information, gaps, side, T, is_borderline)


def _side(series: Sequence[PaperPoints]) -> tuple[float, float]:
    if any(one.kind == "miscible" for one in series):
        return _REPORTED, T_STANDARD
    if splits := [one.T for one in series if one.kind in ("lle", "solubility")]:
        return -_REPORTED, float(np.median(np.concatenate(splits)))
    Ts = [T for one in series if (T := T_of_one_liquid(one))]
    return (_IMPLIED, min(Ts)) if Ts else (0.0, T_STANDARD)


def _example(lesson: Lesson) -> tuple[tuple[np.ndarray | float, ...], np.ndarray]:
    """A row of `Examples`, and the coefficients that an output of 1 stands for."""
    liquids = lesson.liquids
    molecules = np.array([descriptors.of_molecule(s, liquids.with_dortmund_2) for s in liquids.species])
    scale = prediction.scale_of(descriptors.doubts(liquids))
    units = UNITS * scale * prediction.unlikeness(molecules)
    scatter = lesson.information * _SCATTER * scale * prediction.shape_of(liquids.species)
    found = misfit(lesson.information[:, LEARNED] * units, lesson.gaps, scatter)
    _, stability, terms = observations.stabilities(liquids, lesson.T)
    weight = _PHASE_EQUILIBRIUM_WEIGHT if lesson.kinds & {"vle", "lle"} else 1.0
    along_x = stability + terms @ liquids.coefficients, terms[:, LEARNED] * units, lesson.side
    return (molecules, descriptors.of_pair(liquids), *found, weight, *along_x), units


def learned(lessons: list[Lesson]) -> Learned:
    rows, units = zip(*map(_example, lessons), strict=True)
    examples = Examples(*map(np.array, zip(*rows, strict=True)))
    arrays, outputs = ensemble(examples, [lesson.liquids for lesson in lessons], _TRAINING)
    corrections = outputs * units
    arrays |= {"width": _widths(lessons, corrections), "plain_width": _widths(lessons, 0 * corrections)}
    return Learned(arrays, lessons, corrections)


def _widths(lessons: Sequence[Lesson], corrections: np.ndarray) -> np.ndarray:
    return likeliest_widths(
        [lesson.information * prediction.shape_of(lesson.liquids.species) for lesson in lessons],
        [one.gaps - one.information[:, LEARNED] @ own for one, own in zip(lessons, corrections, strict=True)],
        np.array([descriptors.doubts(lesson.liquids) for lesson in lessons]),
    )
