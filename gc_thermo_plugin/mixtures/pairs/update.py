"""Updates what is believed of a pair by measurements on it: the most probable coefficients, and how sure they are."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy.linalg import block_diag

from .belief import DEGREES, Belief
from .observations import Observations, one_gap, stabilities
from .unifac_mean import LiquidPair

#: The degrees of freedom of Student's t for a point, in each round. The first believes all points, lest a poor
#: prediction reject them. The later ones let a point that the others contradict count for little.
_ROUNDS = (300.0, 4.0, 4.0)
#: The prior has long tails too: from this many points on, data that are far from it widen it, up to `_WIDEST` times.
_CONVINCING_POINTS, _WIDEST = 8, 4.0
#: A fit is kept from having two gaps at these temperatures, in K.
_SHAPE_TS = (275.0, 298.15, 325.0, 355.0, 390.0)
#: Below this d ln a / d ln x at 25 C a gap is so deep that no hump divides it, and its shape is left alone.
_DEEP_GAP = -0.8
_MOST_STEPS, _SETTLED = 25, 0.01
#: A combination of coefficients that the data fix less well than this, in the prior's units, is not kept.
_LEAST_INFORMATION = 0.3


class PairFit(NamedTuple):
    """`residuals` are in standard deviations. The points alone put `belief.information @ coefficients` at `values`."""

    belief: Belief
    residuals: np.ndarray
    values: np.ndarray


class _Problem:
    """Its unknowns are the coefficients and then the papers' biases, each in the standard deviations of its prior."""

    def __init__(self, prior: Belief, data: Sequence[Observations]) -> None:
        self.prior, self.data, self.root = prior, data, np.linalg.cholesky(prior.covariance)
        first = [one.at(prior.mean) for one in data]
        self.is_bound = np.repeat([one.is_bound for one in data], [len(found.values) for found in first])
        self.count = len(prior.mean)
        self.size = self.count + sum(found.biases.shape[1] for found in first)

    def coefficients(self, unknowns: np.ndarray) -> np.ndarray:
        return self.prior.mean + self.root @ unknowns[: self.count]

    def linearised(self, unknowns: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        c = self.coefficients(unknowns)
        values, slopes, each = zip(*(one.at(c) for one in self.data), strict=True)
        biases = block_diag(*each) if len(each) > 1 else each[0]
        return np.concatenate(values) + biases @ unknowns[self.count :], np.hstack(
            [np.vstack(slopes) @ self.root, biases]
        )

    def minimum(self, unknowns: np.ndarray, precisions: np.ndarray, degrees: float) -> np.ndarray:
        """By Gauss and Newton's method on reweighted residuals, with steps halved until they gain."""

        def cost(point: np.ndarray, residuals: np.ndarray) -> float:
            return float((degrees + 1) * np.log1p(residuals**2 / degrees).sum() + precisions @ point**2)

        residuals, slopes = self.linearised(unknowns)
        least = cost(unknowns, residuals)
        for _ in range(_MOST_STEPS):
            weighted = slopes.T * _weights(residuals, degrees)
            step = np.linalg.solve(
                weighted @ slopes + np.diag(precisions), weighted @ residuals + precisions * unknowns
            )
            for length in 0.5 ** np.arange(8):
                residuals, slopes = self.linearised(trial := unknowns - length * step)
                if (gain := least - cost(trial, residuals)) > 0:
                    unknowns, least = trial, least - gain
                    break
            if gain < _SETTLED:
                break
        return unknowns


def _weights(residuals: np.ndarray, degrees: float) -> np.ndarray:
    return (degrees + 1) / (degrees + residuals**2)


def updated(prior: Belief, data: Sequence[Observations]) -> PairFit:
    problem, widening, n = _Problem(prior, data), 1.0, len(prior.mean)
    unknowns, precisions, is_point = np.zeros(problem.size), np.ones(problem.size), ~problem.is_bound
    for degrees in _ROUNDS:
        precisions[:n] = widening**-2
        unknowns = problem.minimum(unknowns, precisions, degrees)
        residuals, slopes = (values[is_point] for values in problem.linearised(unknowns))
        weighted = slopes.T * _weights(residuals, degrees)
        if len(residuals) >= _CONVINCING_POINTS:
            left = np.linalg.inv(weighted @ slopes + np.diag(precisions)).diagonal()[:n] * precisions[:n]
            variance = (DEGREES + unknowns[:n] @ unknowns[:n]) / (DEGREES + (1 - left).sum())
            widening = float(np.clip(variance, 1, _WIDEST**2) ** 0.5)

    # What the points alone say of the coefficients, once the biases are integrated out.
    normal, right = weighted @ slopes, weighted @ (slopes @ unknowns - residuals)
    by_biases = np.linalg.solve(normal[n:, n:] + np.eye(problem.size - n), normal[n:, :n]).T
    strengths, directions = np.linalg.eigh(normal[:n, :n] - by_biases @ normal[n:, :n])
    is_kept = strengths > _LEAST_INFORMATION**2
    roots, directions = np.sqrt(strengths[is_kept]), directions.T[is_kept]
    rows = roots[:, None] * directions @ np.linalg.inv(problem.root)
    values = directions @ (right[:n] - by_biases @ right[n:]) / roots + rows @ prior.mean
    belief = Belief(
        problem.coefficients(unknowns), prior.width * widening, prior.shape, np.vstack([rows, prior.information])
    )
    return PairFit(belief, residuals, values)


def fitted_pair(liquids: LiquidPair, prior: Belief, data: Sequence[Observations]) -> PairFit:
    """As `updated`, with what holds for every pair besides."""
    _, base, terms = stabilities(liquids, _SHAPE_TS[1])
    is_shallow = (base + terms @ prior.mean).min() > _DEEP_GAP
    return updated(prior, [*data, *(one_gap(liquids, T) for T in _SHAPE_TS if is_shallow)])
