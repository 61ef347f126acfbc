"""One property's posterior mean, k . alpha: Rasmussen and Williams, eq. 2.27."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
from scipy import sparse

from .kernel import Hyperparameters, local_terms, matern, regressors, relative_size
from .targets import RegressionTarget, Values

Arrays = Mapping[str, np.ndarray]
# So many values of the kernel, and so many training compounds' descriptors, fit the processor's cache.
_CACHE_BLOCK, _CACHE_POINTS = 24_000, 2048


class Batch(NamedTuple):
    """A row for each molecule. `structure` and `function` are its similarities to the training compounds."""

    descriptors: np.ndarray
    structure: np.ndarray
    function: np.ndarray


class Mean(NamedTuple):
    """`y` has a row for each column of the target. The others say how near the training compounds are."""

    y: np.ndarray
    squared_similarity: np.ndarray
    density: np.ndarray


class Regression:
    """`places` says where each training compound stands among a batch's similarities."""

    def __init__(self, name: str, target: RegressionTarget, arrays: Arrays, places: np.ndarray) -> None:
        own = {key.split("/")[1]: array for key, array in arrays.items() if key.startswith(f"{name}/")}
        self.target, self._basis_weights = target, own["basis_weights"]
        self._rows, self._alpha, self._measured = own["rows"].astype(np.intp), own["alpha"], own["measured"]
        self._places = places[self._rows]
        #: How many of the training compounds a molecule must be compared with.
        self.reach = int(self._places.max()) + 1
        #: The columns that `by_token` gives.
        self.width = 2 * self._alpha.shape[1]
        self._weights = weights = Hyperparameters.unpack(own["hyperparameters"], len(self._basis_weights))
        atoms = arrays["atoms"][self._rows]
        self._size = relative_size(atoms)[:, None]
        self.largest = float(np.quantile(atoms[self._measured], 0.995))
        self._local_alpha = (self._alpha * self._size**weights.exponents.growth).astype(np.float32)
        self._local_weights = np.array(weights.local)
        self._inverse_lengths = weights.inverse_lengths.astype(np.float32)
        points = np.hstack([arrays["descriptors"][self._rows], own["inputs"]]) * self._inverse_lengths
        self._centre = points.mean(axis=0)
        points -= self._centre
        # |z - p|^2 is (z, 1, z.z) . (-2 p, p.p, 1), so one product gives all the squared distances.
        stacked = np.vstack([-2 * points.T, (points * points).sum(axis=1), np.ones(len(points), dtype=np.float32)])
        self._points = {k: stacked[:, k : k + _CACHE_POINTS].copy() for k in range(0, len(points), _CACHE_POINTS)}

    def by_token(self, counts: sparse.csr_array, kinds: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """What each token adds to each column, then adds before dilution; and how many measured compounds have it."""
        weights, counts = self._weights, counts[self._rows]
        sums = counts.T @ np.hstack([self._alpha, self._alpha * self._size**weights.exponents.dilution])
        variances = np.column_stack([weights.additive, weights.diluted]).repeat(self.width // 2, axis=1)
        measured = counts if self._measured.all() else counts[self._measured]
        return variances[kinds] * sums, np.bincount(measured.indices, minlength=len(kinds))

    def __call__(self, x: Values, batch: Batch, summed_contributions: np.ndarray) -> Mean:
        basis, inputs = regressors(self.target, x)
        trend = self._basis_weights.T @ np.array(basis).reshape(-1, len(batch.descriptors))
        additive, diluted = summed_contributions.reshape(2, *trend.shape)
        local, squared_similarity, density = self._local(self._located(batch.descriptors, inputs), batch)
        size, exponents = relative_size(x["n"]), self._weights.exponents
        y = trend + additive + diluted * size**exponents.dilution + local * size**exponents.growth
        return Mean(y, squared_similarity, density)

    def _located(self, descriptors: np.ndarray, inputs: list[np.ndarray]) -> np.ndarray:
        """(z, 1, z.z) for each molecule, where z is its place among the scaled descriptors."""
        count, given = descriptors.shape
        located = np.ones((count, 1, len(self._centre) + 2), dtype=np.float32)
        z = located[:, 0, :-2]
        z[:, :given], z[:, given:] = descriptors, np.array(inputs).T
        z *= self._inverse_lengths
        z -= self._centre
        located[:, 0, -1] = (z * z).sum(axis=1)
        return located

    def _local(self, located: np.ndarray, batch: Batch) -> Mean:
        count = len(located)
        found = Mean(np.empty((self._local_alpha.shape[1], count)), np.empty(count), np.empty(count))
        # Each molecule has products of its own, so that it rounds the same in any batch.
        distances = np.empty((count, 1, len(self._rows)), dtype=np.float32)
        for start, points in self._points.items():
            np.matmul(located, points, out=distances[:, :, start : start + _CACHE_POINTS])
        step = max(_CACHE_BLOCK // len(self._rows), 1)
        for start in range(0, count, step):
            part = slice(start, start + step)
            structure = batch.structure[part, None].take(self._places, axis=2, mode="clip")
            function = batch.function[part, None].take(self._places, axis=2, mode="clip")
            terms = local_terms(matern(distances[part]), structure, function)
            by_term = np.concatenate([term @ self._local_alpha for term in terms], axis=1)
            found.y[:, part] = (self._local_weights @ by_term).T
            squared = np.square(structure, out=structure)
            found.squared_similarity[part] = squared.max(axis=(1, 2))
            found.density[part] = (squared @ squared.transpose(0, 2, 1)).ravel()
        return found
