"""Trains several networks, each without a fifth of the pairs, and sizes their errors on those pairs."""

import zlib
from collections.abc import Sequence

import numpy as np
from scipy.optimize import minimize

from ...mixtures.pairs import prediction
from ...mixtures.pairs.belief import DEGREES
from ...mixtures.pairs.unifac_mean import LiquidPair
from .network import Examples, Training, trained

FOLDS = 5


def misfit(
    by_outputs: np.ndarray, gaps: np.ndarray, scatter: np.ndarray
) -> tuple[np.ndarray, np.ndarray, float, float]:
    """A, b, c and the rank of `Examples`, for data that put `by_outputs @ outputs` at `gaps`.

    A pair's own `scatter` about any prediction has a column for each coefficient, and is integrated out.
    """
    precision = np.linalg.inv(np.eye(len(scatter)) + scatter @ scatter.T)
    A, b = by_outputs.T @ precision @ by_outputs, by_outputs.T @ precision @ gaps
    c = b @ np.linalg.solve(A + 1e-3 * np.eye(len(b)), b)  # what no output could mend is left out
    return A, b, c, np.trace(np.linalg.solve(A + np.eye(len(b)), A))


def ensemble(
    examples: Examples, pairs: Sequence[LiquidPair], training: Training
) -> tuple[dict[str, np.ndarray], np.ndarray]:
    """The arrays that `prediction.outputs` reads, and each pair's outputs by the networks that never saw it."""
    distinct = np.unique(examples.molecules.reshape(2 * len(pairs), -1), axis=0)
    # A rare group has a small spread, which would make much of one compound.
    scaling = {"centre": distinct.mean(0), "spread": np.maximum(distinct.std(0), 0.4)}
    scaled = examples._replace(molecules=(examples.molecules - scaling["centre"]) / scaling["spread"])
    folds = np.array([zlib.crc32(repr([s.key for s in one.species]).encode()) % FOLDS for one in pairs])
    networks = [trained(scaled.rows(folds != k % FOLDS), training, k) for k in range(training.networks)]
    arrays = {name: np.array([network[name] for network in networks], np.float16) for name in networks[0]} | scaling
    exact = {name: values.astype(float) for name, values in arrays.items()}
    rows = zip(examples.molecules, examples.pair, folds, strict=True)
    outputs = [prediction.outputs(exact, own, pair, training.learned)[k::FOLDS].mean(0) for own, pair, k in rows]
    return arrays, np.array(outputs)


def likeliest_widths(rows: Sequence[np.ndarray], residuals: Sequence[np.ndarray], doubts: np.ndarray) -> np.ndarray:
    """The weights of the doubts that make the data likeliest, if a pair's errors follow Student's t.

    For each pair, `rows` times the errors of its coefficients, in widths, is `residuals`, within 1 each.
    """
    strengths, squares = np.zeros((2, len(rows), max(map(len, residuals))))
    for k, (own, left) in enumerate(zip(rows, residuals, strict=True)):
        values, vectors = np.linalg.eigh(own @ own.T)
        strengths[k, : len(values)], squares[k, : len(values)] = values, (vectors.T @ left) ** 2
    ranks, size = (strengths > 0).sum(1), doubts.shape[1]

    def cost(logs: np.ndarray) -> float:
        variances = 1 + (doubts @ np.exp(logs))[:, None] ** 2 * strengths
        misfits = (DEGREES + ranks) * np.log1p((squares / variances).sum(1) / DEGREES)
        return float(np.log(variances).sum() + misfits.sum())

    return np.exp(minimize(cost, np.full(size, -3.5), method="L-BFGS-B", bounds=[(-9, 2)] * size).x)
