"""Predicts from fitted arrays. The mean is the exact one: an inverted index makes a kernel row cheap."""

from collections.abc import Mapping, Sequence
from itertools import pairwise, starmap
from typing import Any, NamedTuple

import numpy as np
from scipy import sparse

from ...provider import SIGNED
from .features import ATOM, BOND, KINDS, LIGANDS, SHELL, Features, compared, kind_of
from .kernel import Hyperparameters, local_kernel, matern, regressors, relative_size
from .targets import SHARPENED_BY, TARGETS, Values

Arrays = Mapping[str, np.ndarray]
_RARITY = np.array([{ATOM: 4.0, BOND: 4.0, SHELL: 1.0, LIGANDS: 1.0}.get(kind, 0.0) for kind in KINDS])
_BLOCK = 24_000
_LEAST_SIMILARITY, _FAMILIAR = 0.25, 0.6


class Answer(NamedTuple):
    """`columns` holds the value, and for Cp its values at the other temperatures."""

    columns: list[float]
    low: float
    high: float
    remote: bool
    unseen_atoms: bool
    oversized: bool


def unary(counts: sparse.csr_array, chosen: np.ndarray) -> tuple[sparse.csr_array, np.ndarray]:
    """A 0-1 column for each k-th occurrence of a chosen token, so that a dot product is a sum of minima.

    Also returns where each token's columns begin.
    """
    entries = counts.tocoo()
    repeats = entries.data.astype(np.intp) * chosen[entries.col]
    most = counts.max(axis=0).toarray().ravel().astype(np.intp) * chosen
    starts = np.concatenate([[0], np.cumsum(most)])
    columns = np.repeat(starts[entries.col] - np.cumsum(repeats) + repeats, repeats) + np.arange(repeats.sum())
    ones = np.ones(len(columns), dtype=np.float32)
    shape = (counts.shape[0], starts[-1])
    return sparse.csr_array((ones, (np.repeat(entries.row, repeats), columns)), shape=shape), starts


def error_regressors(n: Any, similarity: Any, density: Any, rarity: Any, descriptors: np.ndarray) -> list[Any]:
    """The logarithm of the expected error is linear in these. The first three are distances from the data."""
    polarity, donors, rings, symmetry, flexibility = descriptors[[6, 7, 12, 16, 13]]
    distances = [1 - similarity, -np.log(density + 0.01), np.log1p(rarity / np.sqrt(n))]
    return [*distances, n / n, np.log(n), 1 / n, polarity, donors, rings, symmetry, flexibility]


def saturated(scale: Any, ceiling: float) -> Any:
    """Past the scale of nearly all training compounds the fit says nothing, and an error grows only slowly."""
    return np.minimum(scale, ceiling) * (1 + 0.3 * np.log(np.maximum(scale / ceiling, 1)))


def rarity_weights(support: np.ndarray, kinds: np.ndarray) -> np.ndarray:
    return _RARITY[kinds] / (1 + support)


class _Similarity:
    """The min-max similarity of a molecule to every training compound."""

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
        first = self._starts[tokens]
        repeats = np.minimum(counts, self._starts[tokens + 1] - first)
        columns = np.repeat(first - repeats.cumsum() + repeats, repeats) + np.arange(repeats.sum())
        rows = self._dense_row[columns]
        shared = self._dense[rows[rows >= 0]].sum(axis=0, dtype=np.uint8 if len(rows) < 256 else np.uint16)
        shared = shared.astype(np.float32)
        if len(rare := columns[rows < 0]):
            spans = zip(self._bounds[rare].tolist(), self._bounds[rare + 1].tolist(), strict=True)
            np.add.at(shared, np.concatenate([self._members[a:b] for a, b in spans]), np.float32(1))
        return shared / (self._totals + np.float32(total) - shared)


class _Regression:
    """One property's posterior mean, but for its linear terms: `by_token` holds those for the model to sum."""

    def __init__(self, name: str, arrays: Arrays, counts: sparse.csr_array, kinds: np.ndarray) -> None:
        own = {key.split("/")[1]: array for key, array in arrays.items() if key.startswith(f"{name}/")}
        self.target, self.errors, self._basis_weights = TARGETS[name], own["errors"], own["basis_weights"]
        self._rows, alpha = own["rows"].astype(np.intp), own["alpha"]
        h = Hyperparameters.unpack(own["hyperparameters"], len(self._basis_weights))
        self._exponents, self._local = h.exponents.tolist(), h.local.tolist()
        atoms = arrays["atoms"][self._rows]
        size, counts = relative_size(atoms)[:, None], counts[self._rows]
        linear, diluted = counts.T @ alpha, counts.T @ (alpha * size ** h.exponents[0])
        self.by_token = np.hstack([h.linear[kinds, None] * linear, h.diluted[kinds, None] * diluted])
        self._alpha = np.ascontiguousarray((alpha * size ** h.exponents[1]).T)
        self._lengths = h.lengths.astype(np.float32)
        Z = np.hstack([arrays["descriptors"][self._rows], own["inputs"]]) * self._lengths
        self._centre = Z.mean(axis=0)
        Z -= self._centre
        # With these rows, one product gives the squared distances.
        self._Z = np.vstack([-2 * Z.T, (Z * Z).sum(axis=1), np.ones(len(Z), dtype=np.float32)])
        self._Z = np.ascontiguousarray(self._Z)
        self.support = np.bincount(counts.indices, minlength=len(kinds))
        self.largest = float(np.quantile(atoms, 0.995))

    def __call__(
        self, x: Values, descriptors: np.ndarray, sums: np.ndarray, S: np.ndarray, F: np.ndarray
    ) -> tuple[np.ndarray, np.ndarray]:
        """For a row of each array a molecule: the modelled function, and the nearness of the training compounds.

        Nearness is the square of the greatest similarity, and the density of similar compounds.
        """
        basis, inputs = regressors(self.target, x)
        count, given = descriptors.shape
        z = np.ones((count, 1, len(self._Z)), dtype=np.float32)
        own = z[:, 0, :-2]
        own[:, :given], own[:, given:] = descriptors, np.array(inputs).T
        own *= self._lengths
        own -= self._centre
        z[:, 0, -1] = (own * own).sum(axis=1)
        local, nearness = np.empty((len(self._alpha), count)), np.empty((2, count))
        # In blocks that fit the cache. Each row is a product of its own, so it rounds the same in any batch.
        step = max(_BLOCK // len(self._rows), 1)
        for start in range(0, count, step):
            part = slice(start, start + step)
            near, functional = (array[part].take(self._rows, axis=1, mode="clip") for array in (S, F))
            M = matern((z[part] @ self._Z)[:, 0])
            local[:, part] = self._alpha @ local_kernel(self._local, M, near, functional).T.astype(float)
            near *= near
            nearness[:, part] = near.max(axis=1), (near[:, None] @ near[:, :, None]).ravel()
        size, half = relative_size(x["n"]), len(sums) // 2
        y = self._basis_weights.T @ np.array(basis).reshape(-1, count) + sums[:half]
        return y + sums[half:] * size ** self._exponents[0] + local * size ** self._exponents[1], nearness


class Model:
    def __init__(self, arrays: Arrays) -> None:
        self._vocabulary = arrays["vocabulary"]
        counts = sparse.csr_array((arrays["counts"].astype(float), arrays["tokens"], arrays["starts"]))
        kinds = kind_of(self._vocabulary)
        self._similarities = [_Similarity(counts, chosen) for chosen in compared(self._vocabulary)]
        self._regressions = {n: _Regression(n, arrays, counts, kinds) for n in TARGETS if f"{n}/rows" in arrays}
        each = self._regressions.values()
        self._by_token = np.hstack([r.by_token for r in each])
        edges = np.cumsum([0, *(r.by_token.shape[1] for r in each)]).tolist()
        self._spans = list(starmap(slice, pairwise(edges)))
        # A last row stands for every token that is not in the vocabulary.
        self._support = np.array([[*r.support, 0] for r in each], dtype=np.float32).T.copy()
        self._errors = np.array([r.errors for r in each])
        self._largest = np.array([r.largest for r in each])
        self._signed = np.array([name in SIGNED for name in self._regressions])

    def predict(self, batch: Sequence[Features], knowns: Sequence[Mapping[str, float]]) -> list[dict[str, Answer]]:
        """Every modelled property in turn. A known value replaces its estimate as an input to later ones."""
        S, F, sums, rarity, unseen = map(np.array, zip(*map(self._compare, batch), strict=True))
        descriptors, sizes = np.array([f.descriptors for f in batch]), np.array([f.sizes for f in batch]).T

        def compact(values: np.ndarray) -> Any:
            """One number goes through the targets' functions much faster than an array of one."""
            return values.item() if len(batch) == 1 else values

        blind = dict(zip(("n", "MW", "MR"), map(compact, sizes), strict=True))
        helped, columns, nearness = dict(blind), [], []
        for (name, regression), span in zip(self._regressions.items(), self._spans, strict=True):
            x = helped if name in SHARPENED_BY else blind
            y, near = regression(x, descriptors, sums.T[span], S, F)
            values = np.reshape(regression.target.inverse(y if len(y) > 1 else compact(y[0]), x), y.shape)
            blind[name] = compact(values[0])
            helped[name] = compact(np.array([k.get(name, v) for k, v in zip(knowns, values[0].tolist(), strict=True)]))
            columns.append(values)
            nearness.append(near)
        # From here on, a row for each molecule and a column for each property.
        squared, density = np.array(nearness).transpose(1, 2, 0)
        similarity, n = np.sqrt(squared), sizes[0][:, None]
        is_helped = [[int(SHARPENED_BY.get(name) in known) for name in self._regressions] for known in knowns]
        *weights, ceiling, below, above = self._errors[range(len(columns)), is_helped].transpose(2, 0, 1)
        terms = error_regressors(n, similarity, density, rarity, descriptors.T[:, :, None])
        scale = np.exp(sum(weight * term for weight, term in zip(weights, terms, strict=True)))
        remote = (scale > ceiling) & (similarity < _FAMILIAR) | (similarity < _LEAST_SIMILARITY)
        offsets = np.array([below, above]) * saturated(scale, ceiling) * np.maximum(n / self._largest, 1) ** 0.3
        first = np.array([own[0] for own in columns]).T
        low, high = np.where(self._signed, first + offsets, first * np.exp(offsets.clip(-3, 3)))
        fields = [zip(*(own.T.tolist() for own in columns), strict=True)]
        fields += [array.tolist() for array in (low, high, remote, unseen, n > self._largest)]
        return [dict(zip(self._regressions, map(Answer, *own), strict=True)) for own in zip(*fields, strict=True)]

    def _compare(self, f: Features) -> tuple[np.ndarray, ...]:
        """S and F to every compound; the linear sums; and for each property, its rarity and whether it is new."""
        at = np.minimum(np.searchsorted(self._vocabulary, f.tokens), len(self._vocabulary) - 1)
        seen, kinds = self._vocabulary[at] == f.tokens, kind_of(f.tokens)
        S, F = (
            similarity(at[seen & chosen], f.counts[seen & chosen], f.counts[chosen].sum())
            for similarity, chosen in zip(self._similarities, compared(f.tokens), strict=True)
        )
        support = self._support[np.where(seen, at, -1)]
        unseen = ~support[(kinds == ATOM) | (kinds == BOND)].all(axis=0)
        sums = f.counts[seen].astype(float) @ self._by_token[at[seen]]
        return S, F, sums, rarity_weights(support.T, kinds).sum(axis=1), unseen
