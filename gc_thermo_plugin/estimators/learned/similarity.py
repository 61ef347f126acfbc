"""The min-max similarity of token counts: the sum of the smaller counts over the sum of the larger."""

from functools import cache

import numpy as np
from scipy import sparse

from .tokens import compared

#: A token that more than this share of the compounds have is quicker to add as a whole row than by its members.
_COMMON = 1 / 40


class SimilarityIndex:
    """Compares a molecule with the training compounds, through the list of compounds that have each token."""

    def __init__(self, counts: sparse.csr_array, vocabulary: np.ndarray) -> None:
        self._totals = [(counts @ chosen.astype(counts.dtype)).astype(np.float32) for chosen in compared(vocabulary)]
        by_token = counts.tocsc()
        self._bounds, self._members, self._counts = by_token.indptr, by_token.indices, by_token.data
        self._size = counts.shape[0]
        self._common_row = cache(self._row)

    def __call__(self, tokens: np.ndarray, places: np.ndarray, counts: np.ndarray, out: np.ndarray) -> None:
        """Writes the similarities to the first compounds: a row for whole structures, and one for functional groups.

        `places` are those of the tokens in the vocabulary, or -1.
        """
        reach, (structural, functional) = out.shape[1], compared(tokens)
        totals = int(counts @ structural), int(counts @ functional)
        shared = np.zeros(self._size, np.min_scalar_type(totals[0]))
        # The functional tokens are among the structural ones, so one sum serves both.
        for row, chosen in ((1, functional), (0, structural & ~functional)):
            chosen &= places >= 0
            self._add(shared, places[chosen], counts[chosen], reach)
            out[row] = shared[:reach]
            larger = self._totals[row][:reach] + np.float32(totals[row])
            larger -= out[row]
            out[row] /= larger

    def _add(self, shared: np.ndarray, places: np.ndarray, counts: np.ndarray, reach: int) -> None:
        starts, ends = self._bounds[places], self._bounds[places + 1]
        sizes, wanted, smaller = ends - starts, shared[:reach], np.empty(reach, shared.dtype)
        common = sizes > _COMMON * self._size
        for place, count in zip(places[common].tolist(), counts[common].tolist(), strict=True):
            smaller.fill(count)  # numpy takes the smaller of two arrays ten times as fast as of an array and a number
            wanted += np.minimum(self._common_row(place)[:reach], smaller, out=smaller, casting="unsafe")
        if len(sizes := sizes[rare := ~common]):
            entries = runs(starts[rare], sizes)
            smaller = np.minimum(self._counts.take(entries), counts[rare].astype(shared.dtype).repeat(sizes))
            np.add.at(shared, self._members.take(entries), smaller.astype(shared.dtype, copy=False))

    def _row(self, place: int) -> np.ndarray:
        """Each compound's count of a token."""
        entries = slice(*self._bounds[place : place + 2])
        row = np.zeros(self._size, np.min_scalar_type(self._counts[entries].max()))
        row[self._members[entries]] = self._counts[entries]
        return row


def runs(firsts: np.ndarray, lengths: np.ndarray) -> np.ndarray:
    """The ranges of these lengths that start at these numbers, one after another."""
    ends = lengths.cumsum()
    return (firsts - ends + lengths).repeat(lengths) + np.arange(ends[-1])
