"""Predicts from fitted arrays. The mean is the exact one: an inverted index makes a kernel row cheap."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np
from scipy import sparse

from ...provider import SIGNED
from .features import ATOM, SHELL, Features, compared, kind_of
from .kernel import Hyperparameters, local_kernel, matern, regressors, relative_size
from .targets import SHARPENED_BY, TARGETS, Values

Arrays = Mapping[str, np.ndarray]


class Answer(NamedTuple):
    """`columns` holds the value, and for Cp its values at the other temperatures."""

    columns: list[float]
    low: float
    high: float
    similarity: float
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


def rarity_weights(support: np.ndarray, kinds: np.ndarray) -> np.ndarray:
    return np.select([kinds == ATOM, kinds == SHELL], [4.0, 1.0], 0.0) / (1 + support)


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
    """One property's posterior mean, with its linear terms summed into a weight for each token."""

    def __init__(self, name: str, arrays: Arrays, counts: sparse.csr_array, kinds: np.ndarray) -> None:
        self.own = own = {key.split("/")[1]: array for key, array in arrays.items() if key.startswith(f"{name}/")}
        self.rows, alpha = own["rows"].astype(np.intp), own["alpha"]
        h = Hyperparameters.unpack(own["hyperparameters"], len(own["basis_weights"]))
        self.exponents, self.local = h.exponents.tolist(), h.local.tolist()
        atoms = arrays["atoms"][self.rows]
        size, counts = relative_size(atoms)[:, None], counts[self.rows]
        self.linear = h.linear[kinds, None] * (counts.T @ alpha)
        self.diluted = h.diluted[kinds, None] * (counts.T @ (alpha * size ** h.exponents[0]))
        self.alpha = np.ascontiguousarray((alpha * size ** h.exponents[1]).T)
        self.lengths = h.lengths.astype(np.float32)
        Z = np.hstack([arrays["descriptors"][self.rows], own["inputs"]]) * self.lengths
        self.centre = Z.mean(axis=0)
        self.Z = np.ascontiguousarray((Z - self.centre).T)
        self.squares = (self.Z * self.Z).sum(axis=0)
        self.support = np.bincount(counts.indices, minlength=len(kinds))
        self.rarity = rarity_weights(self.support, kinds)
        self.largest = float(np.quantile(atoms, 0.995))


class Model:
    def __init__(self, arrays: Arrays) -> None:
        self._vocabulary = arrays["vocabulary"]
        counts = sparse.csr_array((arrays["counts"].astype(float), arrays["tokens"], arrays["starts"]))
        kinds = kind_of(self._vocabulary)
        self._similarities = [_Similarity(counts, chosen) for chosen in compared(self._vocabulary)]
        self._regressions = {n: _Regression(n, arrays, counts, kinds) for n in TARGETS if f"{n}/rows" in arrays}

    def predict(self, f: Features, known: Mapping[str, float]) -> dict[str, Answer]:
        """Every modelled property in turn. A known value replaces its estimate as an input to later ones."""
        at = np.minimum(np.searchsorted(self._vocabulary, f.tokens), len(self._vocabulary) - 1)
        seen = self._vocabulary[at] == f.tokens
        S, F = (
            similarity(at[seen & chosen], f.counts[seen & chosen], f.counts[chosen].sum())
            for similarity, chosen in zip(self._similarities, compared(f.tokens), strict=True)
        )
        kinds = kind_of(f.tokens)
        novelty = float(rarity_weights(np.zeros(len(kinds)), kinds)[~seen].sum())
        new_atom, atom_tokens = bool((kinds[~seen] == ATOM).any()), at[seen & (kinds == ATOM)]
        at, counts = at[seen], f.counts[seen].astype(float)
        n = f.sizes[0]
        blind: dict[str, float] = dict(zip(("n", "MW", "MR"), f.sizes, strict=True))
        helped = dict(blind)
        answers = {}
        for name, r in self._regressions.items():
            near = S[r.rows]
            x = helped if name in SHARPENED_BY else blind
            y = _mean(r, name, x, f, counts @ r.linear[at], counts @ r.diluted[at], near, F[r.rows])
            columns = TARGETS[name].inverse(y, x).tolist()
            blind[name], helped[name] = columns[0], float(known.get(name, columns[0]))
            similarity = float(near.max())
            near *= near
            near *= near
            rarity = novelty + r.rarity[at].sum()
            *weights, low, high = r.own["errors"][int(SHARPENED_BY.get(name) in known)]
            scale = np.exp(np.dot(weights, error_regressors(n, similarity, near.sum(), rarity, f.descriptors)))
            scale = float(scale) * max(1, n / r.largest) ** 0.3
            value = columns[0]
            if name in SIGNED:
                low, high = value + low * scale, value + high * scale
            else:
                low, high = value * np.exp(max(low * scale, -3)), value * np.exp(min(high * scale, 3))
            unseen = new_atom or not r.support[atom_tokens].all()
            answers[name] = Answer(columns, float(low), float(high), similarity, unseen, n > r.largest)
        return answers


def _mean(
    r: _Regression, name: str, x: Values, f: Features, linear: Any, diluted: Any, S: np.ndarray, F: np.ndarray
) -> np.ndarray:
    basis, inputs = regressors(TARGETS[name], x)
    z = np.concatenate([f.descriptors, np.array(inputs, dtype=np.float32)]) * r.lengths - r.centre
    M = matern(r.squares + z @ z - (2 * z) @ r.Z)
    size = relative_size(x["n"])
    local = r.alpha @ local_kernel(r.local, M, S, F)
    return basis @ r.own["basis_weights"] + linear + diluted * size ** r.exponents[0] + local * size ** r.exponents[1]
