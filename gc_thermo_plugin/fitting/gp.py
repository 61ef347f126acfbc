"""Trains gc-gp on a subset of the measured compounds. Nothing outside that subset enters any stage."""

from collections.abc import Mapping
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from scipy import sparse
from scipy.optimize import minimize

from ..estimators.learned.descriptors import Descriptors, Sizes
from ..estimators.learned.error_model import error_terms, rarity_weights, saturated
from ..estimators.learned.kernel import Hyperparameters, local_kernel, matern, regressors, relative_size
from ..estimators.learned.targets import TARGETS, Target
from ..estimators.learned.tokens import kind_of
from .hyperparameters import inflated, inverse, optimise
from .library import Library, gram

_CHUNK = 2500
_Columns = dict[str, np.ndarray]


class _Points(NamedTuple):
    """Compounds as one property's kernel sees them."""

    rows: np.ndarray
    x: _Columns
    basis: np.ndarray
    inputs: np.ndarray


def train(
    library: Library, shown: np.ndarray, targets: Mapping[str, Target] = TARGETS, given: _Columns | None = None
) -> _Columns:
    """The arrays that `Model` reads, from the compounds where `shown` is true.

    `given` has a value for each compound, of whatever the targets use that is not itself a target.
    """
    sizes = dict(zip(Sizes._fields, library.sizes.T, strict=True)) | (given or {})
    # A model learns from inputs like those it will be given: estimates made without the compound itself,
    # from structure alone (blind) or with a measured Tb and Tm (helped).
    blind, helped = dict(sizes), dict(sizes)
    arrays: _Columns = {}
    for name, target in targets.items():
        values = np.where(shown, library.values[name], np.nan)
        rows = np.flatnonzero(~np.isnan(values))
        fit = _Fit(library, name, target, _points(target, rows, helped if target.sharpened_by else blind))
        wanted = np.flatnonzero(
            shown & np.any([~np.isnan(library.values[k]) for k in _dependants(name, targets)], axis=0)
        )
        blind[name] = fit.unseen(wanted, blind)
        helped[name] = fit.unseen(wanted, helped) if target.sharpened_by else blind[name]
        # Only compounds that have the sharpening value say how much it helps.
        has_help = ~np.isnan(library.values[target.sharpened_by or name][rows])
        errors = [fit.error_model(blind[name], np.ones(len(rows), bool)), fit.error_model(helped[name], has_help)]
        arrays |= {f"{name}/{key}": array for key, array in (fit.arrays() | {"errors": np.array(errors)}).items()}
        if any(name == other.sharpened_by for other in targets.values()):
            helped[name] = np.where(np.isnan(values), blind[name], values)
    return arrays | _compounds(library, shown, arrays, targets)


def _dependants(name: str, targets: Mapping[str, Target]) -> set[str]:
    return {name}.union(*(_dependants(other, targets) for other in targets if name in targets[other].uses))


def _points(target: Target, rows: np.ndarray, inputs: _Columns) -> _Points:
    x = {key: column[rows] for key, column in inputs.items()}
    basis, extra = regressors(target, x)
    return _Points(rows, x, np.array(basis).T, np.array(extra, dtype=np.float32).reshape(-1, len(rows)).T)


class _Fit:
    def __init__(self, library: Library, name: str, target: Target, points: _Points) -> None:
        self.library, self.name, self.target, self.points = library, name, target, points
        rows = points.rows
        Y = np.array([target.link(library.values[c][rows], points.x) for c in (name, *target.companions)]).T
        self.y = Y[:, 0]
        self.vector = optimise(library, rows, self.y, points.basis, self._descriptors(points), target.extensive)
        self.h = h = Hyperparameters.unpack(self.vector, points.basis.shape[1])
        K = self._kernel(points)
        size = relative_size(points.x["n"])
        noise, inflation = h.noise * size ** (2 * h.exponents.noise), np.ones(len(rows))
        jitter = 1e-4 * sum(h.local) * size ** (2 * h.exponents.growth)
        for step in range(2 if len(rows) > 8000 else 3):
            if step:
                inflation = inflated(self.precision, self.y, noise, inflation)
            noisy = K.copy()
            noisy[np.diag_indices_from(K)] += noise * inflation + jitter
            self.precision: np.ndarray = inverse(noisy)[0]
        self.alpha = np.zeros_like(Y)
        self.alpha[:, 0] = self.precision @ self.y
        for column in range(1, Y.shape[1]):
            has = ~np.isnan(Y[:, column])
            self.alpha[has, column] = np.linalg.solve(
                K[has][:, has] + np.diag((noise * inflation + jitter)[has]), Y[has, column]
            )

    def arrays(self) -> _Columns:
        return {
            "rows": self.points.rows,
            "alpha": self.alpha,
            "inputs": self.points.inputs,
            "hyperparameters": self.vector,
            "basis_weights": self.h.basis[:, None] * (self.points.basis.T @ self.alpha),
        }

    def unseen(self, rows: np.ndarray, inputs: _Columns) -> np.ndarray:
        """Estimates for compounds, each as if its skeleton had been left out of the fit; NaN for the rest."""
        members: dict[int, list[int]] = {}
        for position, skeleton in enumerate(self.library.skeletons[self.points.rows].tolist()):
            members.setdefault(skeleton, []).append(position)
        alpha, P = self.alpha[:, 0], self.precision
        found = np.full(len(self.library.skeletons), np.nan)
        for start in range(0, len(rows), _CHUNK):
            points = _points(self.target, rows[start : start + _CHUNK], inputs)
            K = self._kernel(points)
            y = K @ alpha
            for i, skeleton in enumerate(self.library.skeletons[points.rows].tolist()):
                if own := members.get(skeleton):
                    y[i] -= P[own] @ K[i] @ np.linalg.solve(P[np.ix_(own, own)], alpha[own])
            found[points.rows] = self.target.inverse(y, points.x)
        return found

    def error_model(self, predicted: np.ndarray, chosen: np.ndarray) -> list[float]:
        """Weights for `error_terms` by Student's likelihood; the ceiling; the 5 and 95 % points of the rest."""
        rows = self.points.rows[chosen]
        truth, estimate = self.library.values[self.name][rows], predicted[rows]
        error = truth - estimate if self.target.signed else np.log(truth / estimate)
        X, typical = self._distances[chosen], np.median(np.abs(error))
        centre = X.mean(axis=0)
        centre[3] = 0

        def loss(w: np.ndarray) -> tuple[float, np.ndarray]:
            log_scale = (X - centre) @ w
            z2 = (error / typical) ** 2 * np.exp(-2 * log_scale) / 3
            return (log_scale + 2 * np.log1p(z2)).sum() + w @ w, (X - centre).T @ (1 - 4 * z2 / (1 + z2)) + 2 * w

        # An interval must widen away from the data, whatever a small sample suggests.
        bounds: list[Any] = [(0.3, None), (0, None), (0, None), *[(None, None)] * (X.shape[1] - 3)]
        w = minimize(loss, np.zeros(X.shape[1]), jac=True, bounds=bounds).x
        w[3] += np.log(typical) - centre @ w
        scale = np.exp(X @ w)
        ceiling = np.quantile(scale, 0.97)
        # These errors have shaped the kernel and the weights, so they run small, the more so in a small sample.
        tail = 0.05 * max(1 - 6 / len(error) ** 0.5, 0.5)
        return [*w, ceiling, *np.quantile(error / saturated(scale, ceiling), [tail, 1 - tail])]

    @cached_property
    def _distances(self) -> np.ndarray:
        """`error_terms` of each training compound, against the compounds of other skeletons."""
        library, rows = self.library, self.points.rows
        skeletons, nearest, density = library.skeletons[rows], [], []
        for start in range(0, len(rows), _CHUNK):
            S = library.similarities(rows[start : start + _CHUNK], rows)[0]
            S[skeletons[start : start + _CHUNK, None] == skeletons] = 0
            nearest.append(S.max(axis=1))
            density.append(np.square(S * S).sum(axis=1))
        present = library.counts[rows].sign()
        rarity = present @ rarity_weights(np.maximum(present.sum(axis=0) - 1, 0), kind_of(library.vocabulary))
        terms = (
            self.points.x["n"],
            np.concatenate(nearest),
            np.concatenate(density),
            rarity,
            Descriptors(*library.descriptors[rows].T),
        )
        return np.array(error_terms(*terms)).T

    def _descriptors(self, points: _Points) -> np.ndarray:
        return np.hstack([self.library.descriptors[points.rows], points.inputs])

    def _kernel(self, points: _Points) -> np.ndarray:
        """The covariance of compounds with the training compounds."""
        library, h, own = self.library, self.h, self.points
        kinds = kind_of(library.vocabulary)
        Z, Z_own = (self._descriptors(p) * h.inverse_lengths.astype(np.float32) for p in (points, own))
        Z, Z_own = Z - Z_own.mean(axis=0), Z_own - Z_own.mean(axis=0)
        size, size_own = relative_size(points.x["n"])[:, None], relative_size(own.x["n"])[:, None]
        sums = [(h.diluted, h.exponents.dilution), *[(h.additive, 0.0)] * self.target.extensive]
        right = sparse.hstack([library.counts[own.rows] * w[kinds] * size_own**e for w, e in sums], format="csr")
        K = points.basis * h.basis @ own.basis.T
        for start in range(0, len(K), _CHUNK):
            part = slice(start, start + _CHUNK)
            rows = points.rows[part]
            K[part] += gram(
                sparse.hstack([library.counts[rows] * size[part] ** e for _, e in sums], format="csr"), right
            )
            M = matern(np.square(Z[part]).sum(axis=1)[:, None] + np.square(Z_own).sum(axis=1) - 2 * Z[part] @ Z_own.T)
            local = local_kernel(h.local, M, *library.similarities(rows, own.rows))
            K[part] += local * size[part] ** h.exponents.growth * size_own.T**h.exponents.growth
        return K


def _compounds(library: Library, shown: np.ndarray, arrays: _Columns, targets: Mapping[str, Target]) -> _Columns:
    """The features of the shown compounds, and each property's rows counted among them."""
    counts = library.counts[np.flatnonzero(shown)]
    used, tokens = np.unique(counts.indices, return_inverse=True)
    position = np.cumsum(shown) - 1
    return {
        "vocabulary": library.vocabulary[used],
        "tokens": tokens.astype(np.int32),
        "counts": counts.data.astype(np.uint16),
        "starts": counts.indptr.astype(np.int32),
        "descriptors": library.descriptors[shown],
        "atoms": library.sizes[shown, 0],
        **{f"{name}/rows": position[arrays[f"{name}/rows"]].astype(np.int32) for name in targets},
    }
