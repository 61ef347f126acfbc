"""Chooses the kernel's weights by marginal likelihood, on blocks of the training compounds."""

from dataclasses import dataclass

import numpy as np
from scipy.linalg import lapack
from scipy.optimize import minimize

from ..estimators.learned.kernel import Hyperparameters, LocalWeights, local_kernel, relative_size, short_range
from ..estimators.learned.tokens import Kind, kind_of
from .library import Library, gram

BLOCK_SIZE = 900
MOST_BLOCKS = 4
ITERATIONS = (12, 10, 10, 30)


@dataclass
class _Block:
    y: np.ndarray
    log_size: np.ndarray
    basis: np.ndarray
    descriptors: np.ndarray
    linear: np.ndarray
    S: np.ndarray
    F: np.ndarray
    inflation: np.ndarray


def block_of(library: Library, rows: np.ndarray, y: np.ndarray, basis: np.ndarray, descriptors: np.ndarray) -> _Block:
    kinds, counts = kind_of(library.vocabulary), library.counts[rows]
    linear = np.array([gram(c, c) for c in (counts[:, np.flatnonzero(kinds == k)] for k in Kind)])
    S, F = library.similarities(rows, rows)
    return _Block(y, np.log(relative_size(library.sizes[rows, 0])), basis, descriptors, linear, S, F, np.ones(len(y)))


def inverse(K: np.ndarray) -> tuple[np.ndarray, float]:
    """The inverse and the log-determinant of a covariance matrix, which is overwritten."""
    factor, failed = lapack.dpotrf(K.T, lower=True, overwrite_a=True, clean=True)
    if failed:
        raise np.linalg.LinAlgError("the covariance is not positive definite")
    log_determinant = 2 * float(np.log(factor.diagonal()).sum())
    result = lapack.dpotri(factor, lower=True, overwrite_c=True)[0]
    for start in range(0, len(result), 256):
        rows = slice(start, start + 256)
        result[rows, rows] += np.tril(result[rows, rows], -1).T
        result[rows, start + 256 :] = result[start + 256 :, rows].T
    return result.T, log_determinant


def inflated(precision: np.ndarray, y: np.ndarray, noise: np.ndarray, inflation: np.ndarray) -> np.ndarray:
    """More noise for each value that the others contradict: a step towards a heavy-tailed likelihood."""
    residual = precision @ y / precision.diagonal()
    variance = 1 / precision.diagonal() - noise * (inflation - 1)
    return 1 + np.maximum(residual**2 / 3 - variance, 0) / noise


def optimise(
    library: Library, rows: np.ndarray, y: np.ndarray, basis: np.ndarray, descriptors: np.ndarray, extensive: bool
) -> np.ndarray:
    """The vector that `Hyperparameters.unpack` reads. It starts from the same neutral point every time."""
    blocks = [block_of(library, rows[k], y[k], basis[k], descriptors[k]) for k in _partition(library, rows)]
    variances = [0.02, *np.array([0.05, 0.01, 0.003, 0.003, 0.01, 0.1, 0.02]) * (1 if extensive else 1e-20)]
    variances += [
        0.02,
        0.01,
        0.003,
        0.003,
        0.01,
        0.05,
        0.01,
        *[0.05] * len(LocalWeights._fields),
        100,
        *[1] * (basis.shape[1] - 1),
    ]
    exponents = [-0.8, 0.3 * extensive, 0.5 * extensive]
    start = np.concatenate([exponents, np.log(variances), np.full(descriptors.shape[1], np.log(0.2))])
    spread = np.concatenate([[0.3] * 3, np.full(len(variances), 2.0), np.full(descriptors.shape[1], 0.8)])
    # The exponents keep every term but the plain sum from outgrowing it in a large molecule.
    limits = np.array([(-1.5, -0.3 if extensive else -0.8), (-1, 0.7 * extensive), (-1, 2)])
    bounds = [*((limits - start[:3, None]) / spread[:3, None]).tolist(), *[(None, None)] * (len(start) - 3)]

    def objective(z: np.ndarray) -> tuple[float, np.ndarray]:
        if np.abs(z).max() > 8:  # a wild step of the line search
            return 1e6, z
        h = Hyperparameters.unpack(start + spread * z, basis.shape[1])
        try:
            parts = [likelihood(block, h) for block in blocks]
        except np.linalg.LinAlgError:
            return 1e6, z
        return z @ z / 2 + sum(p[0] for p in parts), z + spread * sum(p[1] for p in parts)

    z = np.zeros(len(start))
    for step, iterations in enumerate(ITERATIONS):
        for block in blocks * bool(step):
            likelihood(block, Hyperparameters.unpack(start + spread * z, basis.shape[1]), inflate=True)
        options = {"maxfun": iterations, "maxcor": 30}
        z = minimize(objective, z, jac=True, method="L-BFGS-B", bounds=bounds, options=options).x
    return start + spread * z


def _partition(library: Library, rows: np.ndarray) -> list[np.ndarray]:
    """Blocks that span all the chemistry, made of runs of similar compounds so that near neighbours meet."""
    functional = library.occurrences[1][rows]
    family = functional @ np.random.default_rng(0).random(functional.shape[1])
    order = np.lexsort((library.skeletons[rows], library.sizes[rows, 0], family.round(6)))
    count = -(-len(rows) // BLOCK_SIZE) if len(rows) > 1.2 * BLOCK_SIZE else 1
    block = np.arange(len(rows)) // 20 % count
    return [order[block == k] for k in range(min(count, MOST_BLOCKS))]


def likelihood(b: _Block, h: Hyperparameters, inflate: bool = False) -> tuple[float, np.ndarray]:
    """The negative log marginal likelihood and its gradient."""
    dilution, scale, noise = np.exp(np.outer(np.multiply(h.exponents, [1, 1, 2]), b.log_size))
    noise *= h.noise
    dilutions, scales = np.outer(dilution, dilution), np.outer(scale, scale).astype(np.float32)
    Z = ((b.descriptors - b.descriptors.mean(axis=0)) * h.inverse_lengths).astype(np.float32)
    squares = (Z * Z).sum(axis=1)
    r = np.sqrt(np.maximum(squares[:, None] + squares - 2 * Z @ Z.T, 0))
    decay = np.exp(-r)
    M = decay * (1 + r)
    weights = h.local
    local = local_kernel(weights, M, b.S, b.F) * scales
    K, diluted = np.tensordot([h.additive, h.diluted], b.linear, 1)
    diluted *= dilutions
    K += diluted
    K += local
    K += b.basis * h.basis @ b.basis.T
    K[np.diag_indices_from(K)] += noise * b.inflation + 1e-4 * local.diagonal()
    W, log_determinant = inverse(K)
    alpha = W @ b.y
    if inflate:
        b.inflation = inflated(W, b.y, noise, b.inflation)
    W -= np.outer(alpha, alpha)
    flat = b.linear.reshape(len(Kind), -1)
    Ws = W.astype(np.float32) * scales
    WM, short = Ws * M, short_range(M)
    terms = [WM.sum(), np.vdot(Ws, b.S), np.vdot(WM, b.S), np.vdot(Ws, b.F), np.vdot(WM, b.F), np.vdot(Ws, short)]
    by_matern = weights.descriptors + weights.descriptors_and_structure * b.S + weights.descriptors_and_function * b.F
    by_matern += 16 * weights.close_descriptors * short / (M + 1e-6)
    G = Ws * decay * by_matern
    by_noise = W.diagonal() * noise * b.inflation
    gradient = [
        [2 * np.einsum("ij,ij->i", W, part) @ b.log_size for part in (diluted, local)],
        [2 * by_noise @ b.log_size, by_noise.sum()],
        h.additive * (flat @ W.ravel()),
        h.diluted * (flat @ (W * dilutions).ravel()),
        np.multiply(h.local, terms),
        h.basis * (b.basis * (W @ b.basis)).sum(axis=0),
        2 * ((Z * (G @ Z)).sum(axis=0) - G.sum(axis=1) @ (Z * Z)),
    ]
    return (b.y @ alpha + log_determinant) / 2, np.concatenate(gradient) / 2
