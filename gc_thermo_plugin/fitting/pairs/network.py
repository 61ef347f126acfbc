"""Trains one network of `mixtures.pairs.prediction`, in numpy, on what each pair's data say of its coefficients."""

from typing import NamedTuple

import numpy as np
from scipy.special import expit

from ...mixtures.excess import MIRROR
from ...mixtures.pairs.belief import DEGREES
from ...mixtures.pairs.prediction import silu

_WIDTHS = (48, 96, 64)
_BATCH, _RATE, _DECAY, _DROPOUT = 128, 0.004, 0.25, 0.1
#: The least d ln a / d ln x, through tanh, is judged by a logistic loss of this width.
_STABILITY_WIDTH = 0.1
Weights = dict[str, np.ndarray]


class Training(NamedTuple):
    """`learned` are the coefficients that the outputs stand for. The `penalty` on their squares keeps
    them small where data lack.
    """

    learned: np.ndarray
    networks: int
    epochs: int
    penalty: float


class Examples(NamedTuple):
    """A row for each pair. With outputs o, the squared misfit of its data is o A o - 2 b o + c, on `ranks` degrees.

    `stability + by_outputs @ o` is d ln a / d ln x along x. `sides` is positive for one liquid and negative for two,
    and its size is the weight of that fact.
    """

    molecules: np.ndarray
    pair: np.ndarray
    A: np.ndarray
    b: np.ndarray
    c: np.ndarray
    ranks: np.ndarray
    weights: np.ndarray
    stability: np.ndarray
    by_outputs: np.ndarray
    sides: np.ndarray

    def rows(self, chosen: np.ndarray) -> "Examples":
        return Examples(*(column[chosen] for column in self))


def trained(examples: Examples, training: Training, seed: int) -> Weights:
    """By AdamW, with a rate that falls as a cosine. The molecules' descriptors must be standardised."""
    generator, (embedded, first, second) = np.random.default_rng(seed), _WIDTHS
    shapes = [(examples.molecules.shape[2], embedded), (3 * embedded + examples.pair.shape[2], first), (first, second)]
    weights = {f"W{k}": generator.normal(0, 0.7 * shape[0] ** -0.5, shape) for k, shape in enumerate(shapes)}
    weights |= {f"b{k}": np.zeros((1, shape[1])) for k, shape in enumerate(shapes)} | {
        "W3": np.zeros((second, len(training.learned)))
    }
    weights = {name: values.astype(np.float32) for name, values in weights.items()}
    examples = Examples(*(column.astype(np.float32) for column in examples))
    means, squares = ({name: np.zeros_like(values) for name, values in weights.items()} for _ in range(2))
    size = len(examples.c)
    batches = [
        part for _ in range(training.epochs) for part in np.array_split(generator.permutation(size), size // _BATCH + 1)
    ]
    for step, batch in enumerate(batches, 1):
        rate = float(_RATE * (1 + np.cos(np.pi * step / len(batches))) / 2)
        for name, gradient in gradients(weights, examples.rows(batch), training, generator).items():
            means[name] += 0.1 * (gradient - means[name])
            squares[name] += 0.01 * (gradient**2 - squares[name])
            move = means[name] / (1 - 0.9**step) / (np.sqrt(squares[name] / (1 - 0.99**step)) + 1e-8)
            weights[name] -= rate * (move + _DECAY * weights[name])
    return weights


def _silu_slope(x: np.ndarray) -> np.ndarray:
    logistic = 0.5 + 0.5 * np.tanh(x / 2)
    return logistic * (1 + x * (1 - logistic))


def gradients(w: Weights, batch: Examples, training: Training, generator: np.random.Generator) -> Weights:
    """Of the mean loss, by back-propagation. The two orders of a pair are adjacent rows."""

    def swapped(rows: np.ndarray) -> np.ndarray:
        return rows.reshape(-1, 2, rows.shape[1])[:, ::-1].reshape(rows.shape)

    def dropout(rows: np.ndarray) -> np.ndarray:
        return (generator.random(rows.shape, np.float32) > _DROPOUT) / np.float32(1 - _DROPOUT)

    inputs, pair = (values.reshape(-1, values.shape[2]) for values in (batch.molecules, batch.pair))
    own = np.tanh(inputs @ w["W0"] + w["b0"])
    other = swapped(own)
    joined = np.hstack([own, other, own * other, pair])
    before1 = joined @ w["W1"] + w["b1"]
    hidden1 = silu(before1) * (kept := dropout(before1))
    hidden2 = silu(before2 := hidden1 @ w["W2"] + w["b2"])
    orders = np.array([np.ones(len(training.learned)), MIRROR[training.learned]], np.float32) / 2
    outputs = ((hidden2 @ w["W3"]).reshape(len(batch.c), 2, -1) * orders).sum(1)

    by_last = (_loss_slopes(batch, outputs, training.penalty)[:, None] * orders).reshape(len(inputs), -1).astype(
        np.float32
    ) / len(batch.c)
    by2 = by_last @ w["W3"].T * _silu_slope(before2)
    by1 = by2 @ w["W2"].T * kept * _silu_slope(before1)
    by_own, by_other, by_product = np.split((by1 @ w["W1"].T)[:, : 3 * own.shape[1]], 3, axis=1)
    by0 = (by_own + by_product * other + swapped(by_other + by_product * own)) * (1 - own**2)
    found = {"W3": hidden2.T @ by_last}
    for k, (before, by) in enumerate([(inputs, by0), (joined, by1), (hidden1, by2)]):
        found |= {f"W{k}": before.T @ by, f"b{k}": by.sum(0, keepdims=True)}
    return found


def _loss_slopes(batch: Examples, outputs: np.ndarray, penalty: float) -> np.ndarray:
    pulls = np.einsum("pij,pj->pi", batch.A, outputs) - batch.b
    misfits = np.maximum(((pulls - batch.b) * outputs).sum(1) + batch.c, 0)
    slopes = (batch.weights * (DEGREES + batch.ranks) / (DEGREES + misfits))[:, None] * pulls + 2 * penalty * outputs
    along_x = batch.stability + np.einsum("pxi,pi->px", batch.by_outputs, outputs)
    rows, least = np.arange(len(outputs)), along_x.argmin(1)
    bounded = np.tanh(along_x[rows, least])
    pushes = (
        batch.sides * expit(-np.sign(batch.sides) * bounded / _STABILITY_WIDTH) * (1 - bounded**2) / _STABILITY_WIDTH
    )
    return slopes - pushes[:, None] * batch.by_outputs[rows, least]
