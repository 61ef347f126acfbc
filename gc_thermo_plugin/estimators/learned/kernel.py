"""The covariance of gc-gp, in the pieces that fitting and prediction share.

For molecules of n and n' heavy atoms:

    k = basis . basis' + counts . counts' + (n n')^e1 counts . counts'
        + (n n')^e2 (a M + b S + c M S + d F + e M F + f M^16)

M is a Matern kernel on descriptors; S and F are min-max similarities of all environments and of the
functional ones. Every term, each kind of token and each descriptor has a weight of its own.
"""

from typing import Any, NamedTuple

import numpy as np

from .features import KINDS
from .targets import Target, Values

LOCAL_TERMS = 6


class Hyperparameters(NamedTuple):
    """`exponents` holds e1, e2 and that of the noise. The others are variances, or inverse lengths."""

    exponents: np.ndarray
    noise: np.ndarray
    linear: np.ndarray
    diluted: np.ndarray
    local: np.ndarray
    basis: np.ndarray
    lengths: np.ndarray

    @classmethod
    def unpack(cls, vector: np.ndarray, basis_size: int) -> "Hyperparameters":
        """From the vector that is optimised: the exponents, then logarithms."""
        sizes = np.cumsum([1, len(KINDS), len(KINDS), LOCAL_TERMS, basis_size])
        return cls(vector[:3], *np.split(np.exp(vector[3:]), sizes))


def relative_size(n: Any) -> Any:
    return n / 10


def regressors(target: Target, x: Values) -> tuple[list[Any], list[Any]]:
    """The basis of the mean, and what the property's inputs add to the descriptors."""
    n, inputs = x["n"], target.inputs(x)
    one, mass, refraction = n / n, x["MW"] / 14, x["MR"] / 4.6
    if target.extensive:
        basis = [one, 1 / n, np.log(n), n, mass, refraction]
        return basis + inputs, [3 * value / (n + 2) ** 0.7 for value in inputs]
    return [one, 1 / n, 3 / np.sqrt(n), 10 / (n + 10), mass / n, refraction / n, *inputs], inputs


def matern(squared_distance: np.ndarray) -> np.ndarray:
    r = np.abs(squared_distance)  # rounding can take it just below 0
    np.sqrt(r, out=r)
    M = np.exp(-r)
    r += 1
    M *= r
    return M


def short_range(M: np.ndarray) -> np.ndarray:
    """M^16: the same kernel, but only between very similar molecules. The floor avoids slow underflows."""
    power = M * M
    np.clip(power, 0.0025, 1, out=power)
    for _ in range(3):
        power *= power
    return power


def local_kernel(weights: Any, M: np.ndarray, S: np.ndarray, F: np.ndarray) -> np.ndarray:
    a, b, c, d, e, f = weights
    return M * (a + c * S + e * F) + b * S + d * F + f * short_range(M)
