"""Builds the networks and the table of measured pairs, with Dortmund 2.0 or without it."""

from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np
from rdkit import rdBase

from ..._tables import write_arrays
from ...mixtures.options import DORTMUND_2
from ...mixtures.pairs import measured, prediction
from ...mixtures.pairs.miscibility import split_of
from ...mixtures.pairs.sources import liquids_of
from ...mixtures.pairs.unifac_mean import LiquidPair
from ...mixtures.pairs.update import fitted_pair
from .cross_validation import report
from .data import MeasuredPair, PaperPoints, measured_pairs
from .evidence import observed
from .learning import PairEvidence, learned, lesson_of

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
    prediction.networks_of.cache_clear()
    write_arrays(measured.file_of(with_dortmund_2), fitted(evidence))
    return report(found)


def evidence_on(pairs: Sequence[MeasuredPair], with_dortmund_2: bool) -> Iterator[PairEvidence]:
    for pair in pairs:
        liquids = liquids_of(pair.first, pair.second, frozenset() if with_dortmund_2 else frozenset([DORTMUND_2]))
        if liquids and liquids.tables and (data := list(observed(liquids, pair.series))):
            yield PairEvidence(liquids, data)


def _is_faulty(series: PaperPoints, liquids: LiquidPair, prior: prediction.Belief) -> bool:
    if series.kind == "NRTL":
        return split_of(liquids, prior, float(series.T[0])).chance > _SURELY_SPLIT
    if series.kind != "Henry":
        return False
    base, terms = liquids.ln_gammas(series.T, series.x)
    return bool(abs(np.mean((base + terms @ prior.mean)[:, series.component] - series.value)) > _FAULTY_HENRY)


def fitted(evidence: Sequence[PairEvidence]) -> dict[str, np.ndarray]:
    """The arrays that `mixtures.pairs.measured` reads."""
    keys, beliefs, T_ranges, kinds, references = [], [], [], [], []
    for liquids, everything in evidence:
        prior = prediction.predicted(liquids)
        if not (data := [(series, found) for series, found in everything if not _is_faulty(series, liquids, prior)]):
            continue
        fit = fitted_pair(liquids, prior, [found for _, found in data])
        if len(fit.residuals) and np.median(np.abs(fit.residuals)) > _UNFITTED:
            continue
        Ts = np.concatenate([found.T for _, found in data])
        keys.append(" ".join(s.key or "" for s in liquids.species))
        beliefs.append(fit.belief)
        T_ranges.append([round(Ts.min()), round(Ts.max())])
        kinds.append(measured.SEPARATOR.join(sorted({found.kind for _, found in data if found.kind})))
        references.append(measured.SEPARATOR.join(sorted({series.source for series, _ in data})))
    arrays = {
        "keys": np.array(keys, "S"),
        "means": np.array([belief.mean for belief in beliefs], np.float16),
        "widths": np.array([belief.width for belief in beliefs], np.float16),
        "information": np.vstack([belief.information for belief in beliefs]).astype(np.float16),
        "starts": np.cumsum([0, *(len(belief.information) for belief in beliefs)], dtype=np.int32),
        "T_ranges": np.array(T_ranges, np.int16),
    }
    for name, texts in (("kinds", kinds), ("references", references)):
        arrays[name], positions = np.unique(np.array(texts, "S"), return_inverse=True)
        arrays[f"{name}_of"] = positions.astype(np.int16)
    return arrays
