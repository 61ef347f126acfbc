"""Predicts from fitted arrays: each target in turn, and then the intervals of all."""

from collections.abc import Mapping, Sequence
from itertools import pairwise, starmap
from typing import Any, NamedTuple

import numpy as np
from scipy import sparse

from .descriptors import Descriptors, Sizes
from .error_model import error_terms, rarity_weights, saturated
from .features import Features
from .regression import Arrays, Batch, Mean, Regression
from .similarity import SimilarityIndex
from .targets import TARGETS, Target
from .tokens import Kind, compared, kind_of

_LEAST_SIMILARITY, _FAMILIAR = 0.25, 0.6
Knowns = Sequence[Mapping[str, float]]


class Answer(NamedTuple):
    """`columns` holds the value, and for Cp its values at the other temperatures."""

    columns: list[float]
    low: float
    high: float
    remote: bool
    unseen_atoms: bool
    oversized: bool


class _Comparison(NamedTuple):
    """A molecule beside the training compounds, or as arrays, many. The last two have an entry for each target."""

    structure: np.ndarray
    function: np.ndarray
    summed_contributions: np.ndarray
    rarity: np.ndarray
    unseen_atoms: np.ndarray


class Model:
    def __init__(self, arrays: Arrays, targets: Mapping[str, Target] = TARGETS) -> None:
        self._vocabulary = arrays["vocabulary"]
        counts = sparse.csr_array((arrays["counts"].astype(float), arrays["tokens"], arrays["starts"]))
        self._similarities = [SimilarityIndex(counts, chosen) for chosen in compared(self._vocabulary)]
        self._regressions = {
            name: Regression(name, target, arrays, counts)
            for name, target in targets.items()
            if f"{name}/rows" in arrays
        }
        each = self._regressions.values()
        self._given = {name for r in each for name in r.target.uses} - targets.keys()
        self._contributions = np.hstack([r.contributions for r in each])
        edges = np.cumsum([0, *(r.contributions.shape[1] for r in each)]).tolist()
        self._spans = list(starmap(slice, pairwise(edges)))
        # A last row stands for every token that is not in the vocabulary.
        self._support = np.array([[*r.support, 0] for r in each], dtype=np.float32).T.copy()
        self._errors = np.array([r.errors for r in each])
        self._largest = np.array([r.largest for r in each])
        self._signed = np.array([r.target.signed for r in each])

    def predict(self, molecules: Sequence[Features], knowns: Knowns) -> list[dict[str, Answer]]:
        """A known value replaces its estimate as an input to the targets that are sharpened.

        `knowns` must hold whatever the targets use that is not itself a target.
        """
        comparison = _Comparison(*map(np.array, zip(*map(self._compare, molecules), strict=True)))
        batch = Batch(np.array([f.descriptors for f in molecules]), comparison.structure, comparison.function)
        sizes = Sizes(*np.array([f.sizes for f in molecules]).T)

        def compact(values: Any) -> Any:
            """One number goes through the targets' functions much faster than an array of one."""
            return float(values[0]) if len(molecules) == 1 else np.asarray(values)

        blind = {name: compact(column) for name, column in sizes._asdict().items()}
        blind |= {name: compact([known[name] for known in knowns]) for name in self._given}
        helped, estimates, means = dict(blind), [], []
        for (name, regression), span in zip(self._regressions.items(), self._spans, strict=True):
            x = helped if regression.target.sharpened_by else blind
            mean = regression(x, batch, comparison.summed_contributions.T[span])
            y = mean.y if len(mean.y) > 1 else compact(mean.y[0])
            columns = np.reshape(regression.target.inverse(y, x), mean.y.shape)
            values = columns[0].tolist()
            blind[name] = compact(values)
            helped[name] = compact([known.get(name, value) for known, value in zip(knowns, values, strict=True)])
            estimates.append(columns)
            means.append(mean)
        # From here on, a row for each molecule and a column for each target.
        n, value = np.array(sizes.n)[:, None], np.array([columns[0] for columns in estimates]).T
        offsets, remote = self._offsets(n, batch, comparison, means, knowns)
        low, high = np.where(self._signed, value + offsets, value * np.exp(offsets.clip(-3, 3)))
        fields = [zip(*(columns.T.tolist() for columns in estimates), strict=True)]
        fields += [array.tolist() for array in (low, high, remote, comparison.unseen_atoms, n > self._largest)]
        return [dict(zip(self._regressions, map(Answer, *own), strict=True)) for own in zip(*fields, strict=True)]

    def _offsets(
        self, n: np.ndarray, batch: Batch, comparison: _Comparison, means: list[Mean], knowns: Knowns
    ) -> tuple[np.ndarray, np.ndarray]:
        """How far the two ends of each interval lie from the value, and whether the molecule is remote."""
        similarity = np.sqrt([mean.squared_similarity for mean in means]).T
        density = np.array([mean.density for mean in means]).T
        helped = [[int(r.target.sharpened_by in known) for r in self._regressions.values()] for known in knowns]
        *weights, ceiling, below, above = self._errors[range(len(means)), helped].transpose(2, 0, 1)
        terms = error_terms(n, similarity, density, comparison.rarity, Descriptors(*batch.descriptors.T[:, :, None]))
        scale = np.exp(sum(weight * term for weight, term in zip(weights, terms, strict=True)))
        remote = (scale > ceiling) & (similarity < _FAMILIAR) | (similarity < _LEAST_SIMILARITY)
        return np.array([below, above]) * saturated(scale, ceiling) * np.maximum(n / self._largest, 1) ** 0.3, remote

    def _compare(self, f: Features) -> _Comparison:
        places = np.minimum(np.searchsorted(self._vocabulary, f.tokens), len(self._vocabulary) - 1)
        seen, kinds = self._vocabulary[places] == f.tokens, kind_of(f.tokens)
        structure, function = (
            similarity(places[seen & chosen], f.counts[seen & chosen], f.counts[chosen].sum())
            for similarity, chosen in zip(self._similarities, compared(f.tokens), strict=True)
        )
        support = self._support[np.where(seen, places, -1)]
        return _Comparison(
            structure=structure,
            function=function,
            summed_contributions=f.counts[seen].astype(float) @ self._contributions[places[seen]],
            rarity=rarity_weights(support.T, kinds).sum(axis=1),
            unseen_atoms=~support[(kinds == Kind.ATOM.value) | (kinds == Kind.BOND.value)].all(axis=0),
        )
