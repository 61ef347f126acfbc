"""Zaitseva and Alopaeus's equations 5 to 10: group contributions refitted for each compound."""

from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.linalg import cho_factor, cho_solve

LEAST_COMPOUNDS = 3
_RIDGE = 1e-9


class Fit(NamedTuple):
    """`lacking` lists the target's groups that have too few compounds. `total` is None if the data cannot fix it."""

    total: float | None
    lacking: list[int]
    weights: np.ndarray
    contributions: np.ndarray


class _FitStage:
    """One order of groups. Its normal matrix is linear in the weights, so the products of counts are kept."""

    def __init__(self, counts: sparse.csr_array) -> None:
        self.counts, self.transposed = counts, counts.T.tocsr()
        self.present = self.transposed.sign()
        rows = np.repeat(np.arange(counts.shape[0]), np.diff(counts.indptr))
        partners, size = counts[rows].tocoo(), counts.shape[1]
        cells = counts.indices[partners.row] * size + partners.col
        entries = counts.data[partners.row] * partners.data, (cells, rows[partners.row])
        self.products = sparse.csr_array(entries, shape=(size * size, counts.shape[0]))

    def solve(
        self, y: np.ndarray, weights: np.ndarray, used: np.ndarray, target: np.ndarray
    ) -> tuple[np.ndarray, bool]:
        """The contributions, and whether the data fix the target's sum. A ridge carries singular matrices."""
        normal = (self.products @ weights).reshape(len(used), -1)[used][:, used]
        scale = np.sqrt(normal.diagonal())
        factor = cho_factor(normal / scale / scale[:, None] + _RIDGE * np.eye(len(scale)), check_finite=False)
        sides = np.array([self.transposed @ (weights * y), target]).T[used] / scale[:, None]
        solution = cho_solve(factor, sides, check_finite=False)
        contributions = np.zeros(len(used))
        contributions[used] = solution[:, 0] / scale
        return contributions, _RIDGE * solution[:, 1] @ sides[:, 1] <= 1e-4 * sides[:, 1] @ sides[:, 1]


class Database:
    """Compounds' group counts, with one property in its linear form. The first `first` columns are order 1."""

    def __init__(self, counts: sparse.csr_array, y: np.ndarray, first: int, intercept: bool) -> None:
        self._counts, self._y, self._first = counts, y, first
        self._totals, self._squares = counts.sum(axis=1), (counts * counts).sum(axis=1)
        self._ones = np.ones(int(intercept))
        self._lower = _FitStage(sparse.hstack([counts[:, :first], np.ones((len(y), int(intercept)))], format="csr"))
        self._higher = _FitStage(counts[:, first:]) if counts.shape[1] > first else None

    def fit(self, target: np.ndarray, allowed: np.ndarray, weighted: bool) -> Fit:
        lower, first = self._lower, self._first
        kept = allowed.astype(float)
        while True:
            support = lower.present @ kept
            rare = (support > 0) & (support < LEAST_COMPOUNDS)
            if not rare.any():
                break
            kept[lower.counts @ rare > 0] = 0
        # Equations 7 and 8.
        distance = self._squares - 2 * (self._counts @ target) + target @ target + (self._totals - target.sum()) ** 2
        closeness, contributions = kept / (distance + 1), np.zeros(0)
        weights = closeness if weighted else kept
        if lacking := np.flatnonzero((target[:first] > 0) & (support[:first] == 0)).tolist():
            return Fit(None, lacking, closeness, contributions)
        counts = np.concatenate([target[:first], self._ones])
        contributions, fixed = lower.solve(self._y, weights, support > 0, counts)
        total = float(contributions @ counts)
        if self._higher and target[first:].any():
            used = self._higher.present @ kept >= LEAST_COMPOUNDS
            lacking = (first + np.flatnonzero((target[first:] > 0) & ~used)).tolist()
            if used.any():
                rest = self._y - lower.counts @ contributions
                total += float(self._higher.solve(rest, weights, used, target[first:])[0] @ target[first:])
        return Fit(total if fixed else None, lacking, closeness, contributions)
