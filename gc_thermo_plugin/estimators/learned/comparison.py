"""Molecules beside the training compounds: how alike they are, and what their tokens add up to."""

from collections.abc import Sequence
from itertools import accumulate, pairwise, starmap
from typing import NamedTuple

import numpy as np
from scipy import sparse

from .error_model import rarity_weights
from .features import Features
from .regression import Arrays, Batch, Regression
from .similarity import SimilarityIndex
from .tokens import Kind, kind_of


class Comparison(NamedTuple):
    """All but `batch` have an entry for each regression, with a column for each molecule."""

    batch: Batch
    summed_contributions: list[np.ndarray]
    rarity: np.ndarray
    unseen_atoms: np.ndarray


def compound_places(arrays: Arrays, names: Sequence[str]) -> np.ndarray:
    """A new order for the training compounds: those of a small regression come first, so it needs no others."""
    smallest = np.full(len(arrays["atoms"]), np.inf)
    for rows in (arrays[f"{name}/rows"] for name in names):
        smallest[rows] = np.minimum(smallest[rows], len(rows))
    return smallest.argsort(kind="stable").argsort()


class TrainingCompounds:
    def __init__(self, arrays: Arrays, regressions: Sequence[Regression], places: np.ndarray) -> None:
        self._vocabulary = vocabulary = arrays["vocabulary"]
        counts = sparse.csr_array((arrays["counts"], arrays["tokens"], arrays["starts"]))
        self._similarity = SimilarityIndex(counts[places.argsort()], vocabulary)
        edges = [0, *accumulate(regression.width for regression in regressions)]
        self._spans = list(starmap(slice, pairwise(edges)))
        # A last row stands for every token that is not in the vocabulary.
        self._contributions = np.zeros((len(vocabulary) + 1, edges[-1]))
        self._support = np.zeros((len(vocabulary) + 1, len(regressions)), dtype=np.float32)
        for k, (regression, span) in enumerate(zip(regressions, self._spans, strict=True)):
            self._contributions[:-1, span], self._support[:-1, k] = regression.by_token(counts, kind_of(vocabulary))

    def beside(self, molecules: Sequence[Features], reach: int) -> Comparison:
        """The similarities are to the first `reach` compounds."""
        tokens, counts = np.concatenate([f.tokens for f in molecules]), np.concatenate([f.counts for f in molecules])
        edges = [0, *accumulate(len(f.tokens) for f in molecules)]
        places, kinds = self._vocabulary[:-1].searchsorted(tokens), kind_of(tokens)
        places[self._vocabulary[places] != tokens] = -1
        similarities = np.empty((2, len(molecules), reach), dtype=np.float32)
        for k, own in enumerate(starmap(slice, pairwise(edges))):
            self._similarity(tokens[own], places[own], counts[own], out=similarities[:, k])
        support = self._support.take(places, axis=0).T
        is_basic = (kinds == Kind.ATOM.value) | (kinds == Kind.BOND.value)
        sums = np.add.reduceat(self._contributions.take(places, axis=0) * counts[:, None], edges[:-1]).T
        return Comparison(
            batch=Batch(np.array([f.descriptors for f in molecules]), *similarities),
            summed_contributions=[sums[span] for span in self._spans],
            rarity=np.add.reduceat(rarity_weights(support, kinds), edges[:-1], axis=1),
            unseen_atoms=np.logical_or.reduceat(is_basic & (support == 0), edges[:-1], axis=1),
        )
