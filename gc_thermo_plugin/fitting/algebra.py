"""Linear algebra on a covariance matrix, of which only the lower triangle is read, and which is overwritten."""

import numpy as np
from scipy.linalg import cho_factor, cho_solve, lapack


def inverse(K: np.ndarray) -> tuple[np.ndarray, float]:
    """The inverse and the log-determinant."""
    factor, _ = cho_factor(K.T, overwrite_a=True, check_finite=False)
    log_determinant = 2 * float(np.log(factor.diagonal()).sum())
    result = lapack.dpotri(factor, overwrite_c=True)[0].T
    for start in range(0, len(result), 256):
        rows = slice(start, start + 256)
        result[rows, rows] = np.tril(result[rows, rows]) + np.tril(result[rows, rows], -1).T
        result[rows, start + 256 :] = result[start + 256 :, rows].T
    return result, log_determinant


def solved(K: np.ndarray, y: np.ndarray) -> np.ndarray:
    factor = cho_factor(K.T, overwrite_a=True, check_finite=False)
    return cho_solve(factor, y.astype(K.dtype), check_finite=False)


def with_noise(K: np.ndarray, noise: np.ndarray) -> np.ndarray:
    K[np.diag_indices_from(K)] += noise
    return K


def inflated(precision: np.ndarray, y: np.ndarray, noise: np.ndarray, inflation: np.ndarray) -> np.ndarray:
    """More noise for each value that the others contradict: a step towards a heavy-tailed likelihood.

    The leave-one-out residual and variance are Rasmussen and Williams's eq. 5.12.
    """
    residual = precision @ y / precision.diagonal()
    variance = 1 / precision.diagonal() - noise * (inflation - 1)
    return 1 + np.maximum(residual**2 / 3 - variance, 0) / noise
