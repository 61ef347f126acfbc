"""The measured compounds as matrices: their features and their values."""

from dataclasses import dataclass
from functools import cache

import numpy as np
from scipy import sparse

from ..estimators.learned.features import Features, features
from ..estimators.learned.similarity import unary
from ..estimators.learned.tokens import compared
from ..estimators.measurements import Measurement, measured_table, skeleton
from ..structure.molecule import molecule_of

_DENSE_SUPPORT = 0.02


@dataclass(frozen=True)
class Library:
    """A row for each compound. `values` holds NaN where nothing is measured."""

    inchikeys: list[str]
    smiles: list[str]
    features: list[Features]
    values: dict[str, np.ndarray]
    skeletons: np.ndarray
    vocabulary: np.ndarray
    counts: sparse.csr_array
    occurrences: tuple[sparse.csr_array, ...]
    descriptors: np.ndarray
    sizes: np.ndarray

    def similarities(self, rows: np.ndarray, columns: np.ndarray) -> list[np.ndarray]:
        """S and F of the kernel."""
        found = []
        for matrix in self.occurrences:
            left, right = matrix[rows], matrix[columns]
            shared = gram(left, right)
            found.append(shared / (left.sum(axis=1)[:, None] + right.sum(axis=1) - shared))
        return found


def gram(left: sparse.csr_array, right: sparse.csr_array) -> np.ndarray:
    """left @ right.T, dense. The common columns go through BLAS, which is far quicker for them."""
    support = np.bincount(right.indices, minlength=right.shape[1])
    common = np.flatnonzero(support > _DENSE_SUPPORT * right.shape[0])
    rare = np.flatnonzero((support > 0) & (support <= _DENSE_SUPPORT * right.shape[0]))
    product: np.ndarray = left[:, common].toarray() @ right[:, common].toarray().T
    product += (left[:, rare] @ right[:, rare].T).toarray()
    return product


@cache
def library() -> Library:
    return library_of(measured_table())


def library_of(table: list[Measurement]) -> Library:
    smiles = {m.inchikey: m.smiles for m in table}
    row_of = {key: row for row, key in enumerate(smiles)}
    values = {name: np.full(len(smiles), np.nan) for name in {m.property for m in table}}
    for m in table:
        values[m.property][row_of[m.inchikey]] = m.value
    found = [features(molecule_of(text)) for text in smiles.values()]
    vocabulary, columns = np.unique(np.concatenate([f.tokens for f in found]), return_inverse=True)
    starts = np.cumsum([0, *(len(f.tokens) for f in found)])
    counts = sparse.csr_array((np.concatenate([f.counts for f in found]).astype(float), columns, starts))
    return Library(
        inchikeys=list(smiles),
        smiles=list(smiles.values()),
        features=found,
        values=values,
        skeletons=np.unique([skeleton(key) for key in smiles], return_inverse=True)[1],
        vocabulary=vocabulary,
        counts=counts,
        occurrences=tuple(unary(counts, chosen)[0] for chosen in compared(vocabulary)),
        descriptors=np.array([f.descriptors for f in found]),
        sizes=np.array([f.sizes for f in found]),
    )
