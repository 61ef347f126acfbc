"""Fits the networks that correct UNIFAC, and the widths of their predictions.

Each network leaves a fifth of the pairs out. Those pairs size the widths, and give the figures of cross-validation.
"""

import zlib
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy.optimize import minimize

from ...heat_capacity import T_STANDARD
from ...mixtures.chemistry import has_associating_vapour
from ...mixtures.pairs import descriptors, observations, prediction
from ...mixtures.pairs.belief import DEGREES, Belief
from ...mixtures.pairs.observations import Observations
from ...mixtures.pairs.prediction import LEARNED, UNITS
from ...mixtures.pairs.unifac_mean import LiquidPair
from ...mixtures.pairs.update import updated
from .data import CHEMSEP, MISCIBILITY, SANDER, PaperPoints
from .evidence import T_of_one_liquid
from .network import Examples, trained

_NETWORKS, _FOLDS = 10, 5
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
    fit = updated(Belief.prior(liquids.coefficients, width, prediction.shape_of(liquids)), [found for _, found in data])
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
    units, scatter = (
        UNITS * scale * prediction.unlikeness(molecules),
        lesson.information * _SCATTER * scale * prediction.shape_of(liquids),
    )
    by_outputs = lesson.information[:, LEARNED] * units
    precision = np.linalg.inv(np.eye(len(scatter)) + scatter @ scatter.T)
    A, b = by_outputs.T @ precision @ by_outputs, by_outputs.T @ precision @ lesson.gaps
    c = b @ np.linalg.solve(A + 1e-3 * np.eye(len(b)), b)  # what no output could mend is left out
    _, stability, terms = observations.stabilities(liquids, lesson.T)
    weight = _PHASE_EQUILIBRIUM_WEIGHT if lesson.kinds & {"vle", "lle"} else 1.0
    misfit = A, b, c, np.trace(np.linalg.solve(A + np.eye(len(b)), A)), weight
    along_x = stability + terms @ liquids.coefficients, terms[:, LEARNED] * units, lesson.side
    return (molecules, descriptors.of_pair(liquids), *misfit, *along_x), units


def learned(lessons: list[Lesson]) -> Learned:
    rows, units = zip(*map(_example, lessons), strict=True)
    examples = Examples(*map(np.array, zip(*rows, strict=True)))
    distinct = np.unique(examples.molecules.reshape(2 * len(rows), -1), axis=0)
    # A rare group has a small spread, which would make much of one compound.
    scaling = {"centre": distinct.mean(0), "spread": np.maximum(distinct.std(0), 0.4)}
    scaled = examples._replace(molecules=(examples.molecules - scaling["centre"]) / scaling["spread"])
    folds = np.array([zlib.crc32(repr([s.key for s in one.liquids.species]).encode()) % _FOLDS for one in lessons])
    networks = [trained(scaled.rows(folds != k % _FOLDS), k) for k in range(_NETWORKS)]
    arrays = {name: np.array([network[name] for network in networks], np.float16) for name in networks[0]} | scaling
    exact, corrections = (
        {name: values.astype(float) for name, values in arrays.items()},
        np.zeros((len(rows), len(LEARNED))),
    )
    for k, (molecules, pair, fold) in enumerate(zip(examples.molecules, examples.pair, folds, strict=True)):
        corrections[k] = prediction.outputs(exact, molecules, pair)[fold::_FOLDS].mean(0) * units[k]
    arrays |= {"width": _widths(lessons, corrections), "plain_width": _widths(lessons, 0 * corrections)}
    return Learned(arrays, lessons, corrections)


def _widths(lessons: Sequence[Lesson], corrections: np.ndarray) -> np.ndarray:
    """The weights of `descriptors.doubts` that make the data likeliest, if a pair's errors follow Student's t."""
    size = max(len(lesson.gaps) for lesson in lessons)
    strengths, squares = np.zeros((2, len(lessons), size))
    for k, (lesson, correction) in enumerate(zip(lessons, corrections, strict=True)):
        rows = lesson.information * prediction.shape_of(lesson.liquids)
        values, vectors = np.linalg.eigh(rows @ rows.T)
        strengths[k, : len(values)] = values
        squares[k, : len(values)] = (vectors.T @ (lesson.gaps - lesson.information[:, LEARNED] @ correction)) ** 2
    doubts, ranks = np.array([descriptors.doubts(lesson.liquids) for lesson in lessons]), (strengths > 0).sum(1)

    def cost(logs: np.ndarray) -> float:
        variances = 1 + (doubts @ np.exp(logs))[:, None] ** 2 * strengths
        return float(
            np.log(variances).sum() + ((DEGREES + ranks) * np.log1p((squares / variances).sum(1) / DEGREES)).sum()
        )

    return np.exp(
        minimize(cost, np.full(doubts.shape[1], -3.5), method="L-BFGS-B", bounds=[(-9, 0)] * doubts.shape[1]).x
    )
