"""The min-max similarity of token counts: the sum of the smaller counts over the sum of the larger."""

import numpy as np
from scipy import sparse


def unary(counts: sparse.csr_array, chosen: np.ndarray) -> tuple[sparse.csr_array, np.ndarray]:
    """A 0-1 column for each k-th occurrence of a chosen token, so that a dot product is a sum of minima.

    Also returns where each token's columns begin.
    """
    entries = counts.tocoo()
    repeats = entries.data.astype(np.intp) * chosen[entries.col]
    most = counts.max(axis=0).toarray().ravel().astype(np.intp) * chosen
    starts = np.concatenate([[0], np.cumsum(most)])
    columns = _runs(starts[entries.col], repeats)
    ones = np.ones(len(columns), dtype=np.float32)
    shape = (counts.shape[0], starts[-1])
    return sparse.csr_array((ones, (np.repeat(entries.row, repeats), columns)), shape=shape), starts


def _runs(firsts: np.ndarray, lengths: np.ndarray) -> np.ndarray:
    """The ranges of these lengths that start at these numbers, one after another."""
    return np.repeat(firsts - lengths.cumsum() + lengths, lengths) + np.arange(lengths.sum())


class SimilarityIndex:
    """Compares a molecule with every training compound, through the list of compounds that have each token."""

    def __init__(self, counts: sparse.csr_array, chosen: np.ndarray) -> None:
        matrix, starts = unary(counts, chosen)
        self._totals = matrix.sum(axis=1)
        by_column = matrix.tocsc()
        self._starts, self._bounds, self._members = starts, by_column.indptr, by_column.indices
        # A common column is quicker to add as a whole row than through its list of members.
        common = np.flatnonzero(np.diff(self._bounds) > len(self._totals) // 40)
        self._dense = by_column[:, common].astype(np.uint8).T.toarray(order="C")
        self._dense_row = np.full(matrix.shape[1], -1)
        self._dense_row[common] = np.arange(len(common))

    def __call__(self, tokens: np.ndarray, counts: np.ndarray, total: int) -> np.ndarray:
        """`tokens` are places in the vocabulary. `total` also counts the molecule's tokens that have none."""
        first = self._starts[tokens]
        columns = _runs(first, np.minimum(counts, self._starts[tokens + 1] - first))
        rows = self._dense_row[columns]
        shared = self._dense[rows[rows >= 0]].sum(axis=0, dtype=np.uint8 if len(rows) < 256 else np.uint16)
        shared = shared.astype(np.float32)
        if len(rare := columns[rows < 0]):
            spans = zip(self._bounds[rare].tolist(), self._bounds[rare + 1].tolist(), strict=True)
            np.add.at(shared, np.concatenate([self._members[a:b] for a, b in spans]), np.float32(1))
        return shared / (self._totals + np.float32(total) - shared)
