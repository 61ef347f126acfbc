"""Chooses the kernel's weights by marginal likelihood, on blocks of the training compounds."""

from dataclasses import dataclass

import numpy as np
from scipy.optimize import minimize

from ..estimators.learned.kernel import Exponents, Hyperparameters, LocalTerms, local_kernel, local_terms
from ..estimators.learned.tokens import Kind, kind_of
from .algebra import inflated, inverse, with_noise
from .library import Library, gram, min_max
from .points import Points, noise_of

BLOCK_SIZE = 600
MOST_BLOCKS = 8
#: The evaluations of each round. Between rounds, the values that the others contradict get more noise.
ITERATIONS = (10, 8, 8, 20)
#: Keeps the covariance positive definite, though its local part is in single precision.
JITTER = 1e-4
_NEIGHBOURS = 60
_FIRST_ADDITIVE = {Kind.ATOM: 0.05, Kind.OUTER_SHELL: 0.003, Kind.PAIR: 0.003, Kind.BOND: 0.1, Kind.LIGANDS: 0.02}
_FIRST_DILUTED = _FIRST_ADDITIVE | {Kind.ATOM: 0.02, Kind.BOND: 0.05, Kind.LIGANDS: 0.01}


@dataclass
class TrainingBlock:
    """`linear` holds the dot products of the counts, for each kind of token."""

    points: Points
    y: np.ndarray
    linear: np.ndarray
    structure: np.ndarray
    function: np.ndarray
    inflation: np.ndarray


def block_of(library: Library, points: Points, y: np.ndarray) -> TrainingBlock:
    kinds, counts = kind_of(library.vocabulary), library.counts[points.rows].astype(np.float32)
    linear = np.array([gram(c, c) for c in (counts[:, np.flatnonzero(kinds == kind)] for kind in Kind)])
    structure, function = library.similarities(points.rows, points.rows)
    return TrainingBlock(points, y, linear, structure, function, np.ones(len(y)))


def optimise(library: Library, points: Points, y: np.ndarray, extensive: bool) -> np.ndarray:
    """The vector that `Hyperparameters.unpack` reads. It starts from the same neutral point every time."""
    blocks = [block_of(library, points.part(chosen), y[chosen]) for chosen in _partition(library, points.rows)]
    start, spread = _prior(points, extensive)
    # The exponents keep every term but the plain sum from outgrowing it in a large molecule.
    limits = Exponents(dilution=(-1.5, -0.3 if extensive else -0.8), growth=(-1, 0.7 * extensive), noise=(-1, 2))
    bounds = [((least - a) / b, (most - a) / b) for (least, most), a, b in zip(limits, start, spread, strict=False)]
    bounds += [(None, None)] * (len(start) - len(limits))

    def weights(z: np.ndarray) -> Hyperparameters:
        return Hyperparameters.unpack(start + spread * z, points.basis.shape[1])

    def objective(z: np.ndarray) -> tuple[float, np.ndarray]:
        if np.abs(z).max() > 8:  # a wild step of the line search
            return 1e6, z
        try:
            values, gradients = zip(*(likelihood(block, weights(z)) for block in blocks), strict=True)
        except np.linalg.LinAlgError:
            return 1e6, z
        return z @ z / 2 + sum(values), z + spread * sum(gradients)

    z = np.zeros(len(start))
    for step, iterations in enumerate(ITERATIONS):
        for block in blocks * bool(step):
            likelihood(block, weights(z), inflate=True)
        options = {"maxfun": iterations, "maxcor": 30}
        z = minimize(objective, z, jac=True, method="L-BFGS-B", bounds=bounds, options=options).x
    return start + spread * z


def _prior(points: Points, extensive: bool) -> tuple[np.ndarray, np.ndarray]:
    """The mean and the standard deviation of each entry of the vector."""
    exponents = Exponents(dilution=-0.8, growth=0.3 * extensive, noise=0.5 * extensive)
    additive = np.array([_FIRST_ADDITIVE.get(kind, 0.01) for kind in Kind]) * (1 if extensive else 1e-12)
    diluted = [_FIRST_DILUTED.get(kind, 0.01) for kind in Kind]
    noise, local_bias, local = [0.02, 0.02], [0.3], [0.05] * len(LocalTerms._fields)
    basis = [100] + [1] * (points.basis.shape[1] - 1)
    variances = np.concatenate([noise, additive, diluted, additive, local_bias, local, basis])
    inverse_lengths = np.full(points.descriptors.shape[1], 0.2)
    spread = np.repeat([0.3, 2.0, 0.8], [len(exponents), len(variances), len(inverse_lengths)])
    return np.concatenate([exponents, np.log(variances), np.log(inverse_lengths)]), spread


def _partition(library: Library, rows: np.ndarray) -> list[np.ndarray]:
    """Blocks of neighbourhoods around random compounds, so that near neighbours meet as they do in the whole."""
    if len(rows) <= 1.8 * BLOCK_SIZE:
        return [np.arange(len(rows))]
    count = min(len(rows), MOST_BLOCKS * BLOCK_SIZE) // _NEIGHBOURS
    centres = np.random.default_rng(0).choice(rows, count, replace=False)
    structure, _ = library.occurrences
    free, neighbourhoods = np.ones(len(rows), bool), []
    for similarities in min_max(structure[centres], structure[rows]):
        nearest = np.argsort(-np.where(free, similarities, -1), kind="stable")[:_NEIGHBOURS]
        free[nearest] = False
        neighbourhoods.append(nearest)
    blocks = -(-count * _NEIGHBOURS // BLOCK_SIZE)
    return [np.concatenate(neighbourhoods[k::blocks]) for k in range(blocks)]


def likelihood(block: TrainingBlock, h: Hyperparameters, inflate: bool = False) -> tuple[float, np.ndarray]:
    """The negative log marginal likelihood and its gradient: Rasmussen and Williams, eqs. 5.8 and 5.9."""
    points, noise = block.points, noise_of(block.points, h)
    dilution, growth = ((points.size**power).astype(np.float32) for power in (h.exponents.dilution, h.exponents.growth))
    dilutions, scales = np.outer(dilution, dilution), np.outer(growth, growth)
    z = ((points.descriptors - points.descriptors.mean(axis=0)) * h.inverse_lengths).astype(np.float32)
    squares = (z * z).sum(axis=1)
    r = np.sqrt(np.maximum(squares[:, None] + squares - 2 * z @ z.T, 0))
    decay = np.exp(-r)
    terms = local_terms(decay * (1 + r), block.structure, block.function)
    K, diluted, bias = np.tensordot(np.array([h.additive, h.diluted, h.additive_bias], np.float32), block.linear, 1)
    both_computed = np.outer(points.computed, points.computed)
    if points.computed.any():
        K += bias * both_computed
        scales *= 1 + np.float32(h.local_bias.item()) * both_computed
    local = local_kernel(h.local, terms) * scales
    diluted *= dilutions
    K += diluted
    K += local
    # The trend's variance dwarfs the noise, so from here on single precision would not do.
    K = K + points.basis * h.basis @ points.basis.T
    W, log_determinant = inverse(with_noise(K, noise * block.inflation + JITTER * local.diagonal()))
    alpha = W @ block.y
    if inflate:
        block.inflation = inflated(W, block.y, noise, block.inflation)
    # The derivative by any weight is half the sum of W times the derivative of K.
    W -= np.outer(alpha, alpha)
    by_basis = (points.basis * (W @ points.basis)).sum(axis=0)
    W = W.astype(np.float32)
    scaled = W * scales
    by_matern = h.local.descriptors + h.local.descriptors_and_structure * block.structure
    by_matern += h.local.descriptors_and_function * block.function
    by_matern += 16 * h.local.close_descriptors * terms.close_descriptors / (terms.descriptors + 1e-6)
    by_distance = scaled * decay * by_matern
    by_noise, log_size = W.diagonal() * noise * block.inflation, np.log(points.size)
    linear, of_bias = block.linear.reshape(len(Kind), -1), W * both_computed if points.computed.any() else None
    gradient = Hyperparameters(
        exponents=Exponents(
            dilution=2 * np.einsum("ij,ij->i", W, diluted) @ log_size,
            growth=2 * np.einsum("ij,ij->i", W, local) @ log_size,
            noise=2 * by_noise @ log_size,
        ),
        noise=np.bincount(points.computed, by_noise, minlength=2),
        additive=h.additive * (linear @ W.ravel()),
        diluted=h.diluted * (linear @ (W * dilutions).ravel()),
        additive_bias=h.additive_bias * (0 if of_bias is None else linear @ of_bias.ravel()),
        local_bias=h.local_bias / (1 + h.local_bias) * (0 if of_bias is None else np.vdot(of_bias, local)),
        local=LocalTerms(*(weight * np.vdot(scaled, term) for weight, term in zip(h.local, terms, strict=True))),
        basis=h.basis * by_basis,
        inverse_lengths=2 * ((z * (by_distance @ z)).sum(axis=0) - by_distance.sum(axis=1) @ (z * z)),
    )
    return (block.y @ alpha + log_determinant) / 2, np.concatenate(gradient) / 2
