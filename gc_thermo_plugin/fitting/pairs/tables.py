"""Builds the networks and the table of measured pairs, with Dortmund 2.0 or without it."""

from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np
from rdkit import rdBase

from ..._tables import write_arrays
from ...mixtures.options import DORTMUND_2
from ...mixtures.pairs import measured, prediction
from ...mixtures.pairs.belief import Belief
from ...mixtures.pairs.miscibility import split_of
from ...mixtures.pairs.record import PairData
from ...mixtures.pairs.sources import liquids_of
from ...mixtures.pairs.unifac_mean import LiquidPair
from ...mixtures.pairs.update import fitted_pair
from .cross_validation import report
from .data import MeasuredPair, PaperPoints, measured_pairs
from .evidence import observed
from .learning import PairEvidence, learned, lesson_of
from .table_rows import FittedRow, as_arrays

#: Data of which half are this many standard deviations from the best fit are not of this pair's liquid.
_UNFITTED = 4.0
#: A compiled Henry constant that is ten times off the prediction is more often a fault of the compilation.
_FAULTY_HENRY = 2.3
#: ChemSep's parameters are read at middle compositions, which mean nothing for liquids that surely split.
_SURELY_SPLIT = 0.9


def build(with_dortmund_2: bool, folder: Path, with_release: bool) -> str:
    """Returns the figures of cross-validation."""
    with rdBase.BlockLogs():
        evidence = list(evidence_on(measured_pairs(folder, with_release), with_dortmund_2))
    found = learned([lesson for one in evidence if (lesson := lesson_of(one))])
    write_arrays(prediction.file_of(with_dortmund_2), found.arrays)
    prediction.networks_in.cache_clear()
    write_arrays(measured.file_of(with_dortmund_2), fitted(evidence))
    return report(found)


def evidence_on(pairs: Sequence[MeasuredPair], with_dortmund_2: bool) -> Iterator[PairEvidence]:
    for pair in pairs:
        liquids = liquids_of(pair.first, pair.second, frozenset() if with_dortmund_2 else frozenset([DORTMUND_2]))
        if liquids and liquids.tables and (data := list(observed(liquids, pair.series))):
            yield PairEvidence(liquids, data)


def _is_faulty(series: PaperPoints, liquids: LiquidPair, prior: Belief) -> bool:
    if series.kind == "NRTL":
        return split_of(liquids, prior, float(series.T[0])).chance > _SURELY_SPLIT
    if series.kind != "Henry":
        return False
    base, terms = liquids.ln_gammas(series.T, series.x)
    return bool(abs(np.mean((base + terms @ prior.mean)[:, series.component] - series.value)) > _FAULTY_HENRY)


def fitted(evidence: Sequence[PairEvidence]) -> dict[str, np.ndarray]:
    rows = []
    for liquids, everything in evidence:
        prior = prediction.predicted(liquids)
        if not (data := [(series, found) for series, found in everything if not _is_faulty(series, liquids, prior)]):
            continue
        fit = fitted_pair(liquids, prior, [found for _, found in data])
        if len(fit.residuals) and np.median(np.abs(fit.residuals)) > _UNFITTED:
            continue
        Ts = np.concatenate([found.T for _, found in data])
        kinds, references = {found.kind for _, found in data if found.kind}, {series.source for series, _ in data}
        used = PairData(tuple(sorted(kinds)), tuple(sorted(references)), (Ts.min(), Ts.max()))
        rows.append(FittedRow(" ".join(s.key or "" for s in liquids.species), fit.belief, used))
    return as_arrays(rows)
