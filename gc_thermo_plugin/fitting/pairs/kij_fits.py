"""Fits the kij of pairs with a gas or a refrigerant to their bubble points, and keeps those that flash better."""

import math
import warnings
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import NamedTuple

import numpy as np
from rdkit import rdBase

from ..._tables import write_arrays
from ...errors import EstimationError
from ...flashes.building import Setup
from ...mixtures.choice import MatchedCubic, auto_pairing
from ...mixtures.cubic import PR
from ...mixtures.options import MEASURED
from ...mixtures.pairs import measured
from ...mixtures.pairs.accuracy import LEAST_ERROR, class_of
from ...mixtures.pairs.belief import Belief
from ...mixtures.pairs.kij_terms import KijTerms, usual_temperature
from ...mixtures.pairs.kij_update import kij_bubble_points, kij_prior, kij_terms
from ...mixtures.pairs.lookup import best_record
from ...mixtures.pairs.record import PairData
from ...mixtures.pairs.sources import record_of
from ...mixtures.pairs.update import updated
from ..cross_validation import in_parallel
from .data import MeasuredPair, PaperPoints, measured_pairs
from .table_rows import FittedRow, as_arrays

_LEAST_POINTS, _FLASHED_POINTS = 3, 12
#: A flash that fails counts as this error of ln P, and none counts as more.
_FAILURE = 0.5
#: A fit is kept if it leaves at most this share of the mean error, and no more than this median error.
_BETTER, _UNFITTED = 0.8, 0.12
#: The median and the 90 % point of a fit's own errors, over their median.
_QUANTILES_OF_SCATTER = np.array([1.0, 2.5])
#: A class with fewer trials than this is sized by those of all classes.
_LEAST_TRIALS = 10


class KijPair(NamedTuple):
    """`terms` are those that it has without a fit, and `papers` its bubble points."""

    pair: MeasuredPair
    terms: KijTerms | None
    papers: list[PaperPoints]

    @property
    def T_ref(self) -> float:
        return self.terms.T_ref if self.terms else usual_temperature(self.pair.first, self.pair.second)


def kij_pairs(pairs: Sequence[MeasuredPair]) -> Iterator[KijPair]:
    """Not those with water, whose kij also set the water in the gas, of which bubble points say nothing."""
    for pair in pairs:
        papers = [own for series in pair.series if series.kind == "vle" and len((own := _mixed(series)).T)]
        if sum(len(paper.T) for paper in papers) < _LEAST_POINTS or pair.first.is_water or pair.second.is_water:
            continue
        record = best_record(pair.first, pair.second, frozenset([MEASURED]))
        if (terms := record and record.parameters) is None or isinstance(terms, KijTerms):
            yield KijPair(pair, terms, papers)


def _mixed(series: PaperPoints) -> PaperPoints:
    kept = (series.x > 0) & (series.x < 1)
    return series._replace(T=series.T[kept], x=series.x[kept], value=series.value[kept], y=series.y[kept])


def fit_to(one: KijPair, papers: Sequence[PaperPoints]) -> Belief:
    species = (one.pair.first, one.pair.second)
    data = [kij_bubble_points(species, one.T_ref, paper.T, paper.x, paper.value) for paper in papers]
    return updated(kij_prior(one.terms), data).belief


def flashed_errors(one: KijPair, belief: Belief | None, papers: Sequence[PaperPoints]) -> np.ndarray:
    """Of ln P, at some points of the papers: with a fit, or without one."""
    species, terms = (one.pair.first, one.pair.second), kij_terms("", belief.mean, one.T_ref) if belief else one.terms
    setup = Setup([f"smiles={s.substance.molecules()[0][0].smiles}" for s in species], "auto", without=MEASURED)
    records = {(0, 1): record} if (record := record_of(terms)) else {}
    rule = auto_pairing(setup.species, records, setup.left_out).rule()
    setup.choice = replace(setup.choice, recipe=MatchedCubic(PR, rule))
    flasher, errors = setup.bare_flasher(setup.parts, liquids=1), []
    points = np.concatenate([np.transpose([paper.T, paper.x, paper.value]) for paper in papers])
    for T, x, P in points[np.unique(np.linspace(0, len(points) - 1, _FLASHED_POINTS).astype(int))].tolist():
        try:
            errors.append(min(abs(math.log(flasher.flash(T=T, VF=0, zs=[x, 1 - x]).P / P)), _FAILURE))
        except EstimationError:
            errors.append(_FAILURE)
    return np.array(errors)


class KeptFit(NamedTuple):
    """`scatter` is the median error of ln P that it leaves, and no less than papers differ by."""

    belief: Belief
    scatter: float


def kept_fit(one: KijPair, papers: Sequence[PaperPoints]) -> KeptFit | None:
    belief = fit_to(one, papers)
    before, after = (flashed_errors(one, own, papers) for own in (None, belief))
    is_better = after.mean() < (_BETTER if one.terms else 1) * before.mean()
    scatter = math.hypot(np.median(after), LEAST_ERROR)
    return KeptFit(belief, scatter) if is_better and scatter < _UNFITTED else None


class KijOutcome(NamedTuple):
    """`trial` leaves the first paper out. Its rows are that paper's errors before and after, and the fit's scatter."""

    key: str
    kind: str
    data: PairData
    T_ref: float
    fit: KeptFit | None
    trial: np.ndarray | None


def build(folder: Path, with_release: bool, jobs: int) -> str:
    """Returns how the fits do on a paper that they never saw, which also sizes their errors."""
    shares = in_parallel(partial(_share_of_fits, folder, with_release, jobs), range(jobs), jobs)
    outcomes = sorted((outcome for share in shares for outcome in share), key=lambda outcome: outcome.key)
    trials = [outcome.trial for outcome in outcomes if outcome.trial is not None]
    before, after, _ = np.hstack(trials)
    between = {name: _between_papers(outcomes, name) for name in {outcome.kind for outcome in outcomes}}
    kept = [(one, one.fit) for one in outcomes if one.fit]
    arrays = as_arrays([FittedRow(one.key, fit.belief, one.data) for one, fit in kept], np.float32)
    arrays["T_refs"] = np.array([one.T_ref for one, _ in kept], np.float32)
    added = np.array([between[one.kind] / math.sqrt(len(one.data.references)) for one, _ in kept])
    own = np.outer([fit.scatter for _, fit in kept], _QUANTILES_OF_SCATTER)
    arrays["errors"] = np.hypot(own, added).astype(np.float16)
    write_arrays(measured.KIJ_FILE, arrays)
    return (
        f"{len(kept)} of {len(outcomes)} pairs do better with a fit. On a paper left out, for"
        f" {len(trials)} pairs, the median error of ln P goes from"
        f" {np.median(before):.3f} to {np.median(after):.3f}, and the mean from {before.mean():.3f} to"
        f" {after.mean():.3f}"
    )


def _between_papers(outcomes: Sequence[KijOutcome], kind: str) -> np.ndarray:
    """What another paper adds to a fit's own errors in this class: in the median, and at the 90 % point."""
    trials = [(one.kind, one.trial) for one in outcomes if one.trial is not None and np.isfinite(one.trial).all()]
    own = [trial for other, trial in trials if other == kind]
    _, errors, scatters = np.hstack(own if len(own) >= _LEAST_TRIALS else [trial for _, trial in trials])
    added = np.sqrt(np.maximum(errors**2 - (_QUANTILES_OF_SCATTER[:, None] * scatters) ** 2, 0))
    return np.array([np.quantile(added[0], 0.5), np.quantile(added[1], 0.9)])


def _share_of_fits(folder: Path, with_release: bool, shares: int, share: int) -> list[KijOutcome]:
    with rdBase.BlockLogs(), warnings.catch_warnings(action="ignore"):
        return [_outcome(one) for one in kij_pairs(measured_pairs(folder, with_release)[share::shares])]


def _outcome(one: KijPair) -> KijOutcome:
    Ts, trial = np.concatenate([paper.T for paper in one.papers]), None
    data = PairData(("bubble points",), tuple(sorted(paper.source for paper in one.papers)), (Ts.min(), Ts.max()))
    if len(one.papers) > 1:
        other = kept_fit(one, one.papers[1:])
        before = flashed_errors(one, None, one.papers[:1])
        after = flashed_errors(one, other.belief, one.papers[:1]) if other else before
        trial = np.array([before, after, np.full(len(after), other.scatter if other else math.nan)])
    return KijOutcome(
        one.pair.key, class_of(one.pair.first, one.pair.second), data, one.T_ref, kept_fit(one, one.papers), trial
    )
