"""gc-gp fitted without one fold of the compounds. Each model is kept on disk, with its estimates for that fold."""

from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

import numpy as np

from ..errors import EstimationError
from ..estimators.learned.gc_gp import GaussianProcess
from ..estimators.learned.model import Model
from ..estimators.learned.regression import Arrays
from ..estimators.measurements import measured_table
from .gp import train
from .scoring import estimates_for
from .training import training_library


class Fold(NamedTuple):
    split: str
    number: int
    work: Path

    @property
    def path(self) -> Path:
        return self.work / f"{self.split}_{self.number}.npz"

    def is_done(self) -> bool:
        return self.path.is_file()

    def provider(self) -> GaussianProcess:
        if not self.is_done():
            raise EstimationError(f"{self.path} is missing: run python -m gc_thermo_plugin.fitting folds")
        with np.load(self.path, allow_pickle=False) as arrays:
            return provider_of(dict(arrays))


def provider_of(arrays: Arrays) -> GaussianProcess:
    provider = GaussianProcess()
    provider.model = Model(arrays)
    return provider


def fit_and_score(fold: Fold, extra: Path | None) -> None:
    """The fold's compounds are hidden from every stage, with their supplements and their computed values."""
    library, table = training_library(extra), measured_table()
    shown = library.outside(fold.split, fold.number)
    arrays = train(library, shown)
    hidden = {library.inchikeys[row] for row in np.flatnonzero(~shown)}
    indices = [k for k, m in enumerate(table) if m.inchikey in hidden]
    estimates = estimates_for(provider_of(arrays), [table[k] for k in indices])
    unfinished = fold.path.with_suffix(".part.npz")
    np.savez(unfinished, allow_pickle=False, indices=indices, estimates=estimates, **arrays)
    unfinished.replace(fold.path)


def assembled(folds: Iterable[Fold]) -> np.ndarray:
    """What `estimates_for` gives for the measured table, with each row from the fold that hid it."""
    found = np.full((len(measured_table()), 6), np.nan, dtype=np.float32)
    for fold in folds:
        with np.load(fold.path, allow_pickle=False) as saved:
            found[saved["indices"]] = saved["estimates"]
    return found
