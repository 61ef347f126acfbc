"""The kernel of gc-gp as matrices, between compounds of a library."""

from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

import numpy as np
from scipy import sparse

from ..estimators.learned.kernel import Hyperparameters, local_kernel, local_terms, matern, regressors, relative_size
from ..estimators.learned.targets import RegressionTarget
from ..estimators.learned.tokens import kind_of
from .library import Library, gram

Columns = dict[str, np.ndarray]
#: Rows at a time: of the products that BLAS makes, and of the arithmetic that should stay in the cache.
CHUNK, _STRIP = 2500, 8


class Points(NamedTuple):
    """Compounds as one property's kernel sees them. One that has a computed value too is there twice."""

    rows: np.ndarray
    computed: np.ndarray
    size: np.ndarray
    basis: np.ndarray
    descriptors: np.ndarray

    def part(self, chosen: Any) -> "Points":
        return Points(*(field[chosen] for field in self))


def points_of(library: Library, target: RegressionTarget, rows: np.ndarray, x: Mapping[str, np.ndarray]) -> Points:
    """`x` has a value for every compound of the library."""
    basis, inputs = regressors(target, taken(x, rows))
    descriptors = np.column_stack([library.descriptors[rows], *inputs]).astype(np.float32)
    return Points(rows, np.zeros(len(rows), bool), relative_size(library.atoms[rows]), np.array(basis).T, descriptors)


def taken(x: Mapping[str, np.ndarray], rows: np.ndarray) -> Columns:
    return {name: column[rows] for name, column in x.items()}


def slices(count: int, step: int) -> Iterator[slice]:
    return (slice(start, min(start + step, count)) for start in range(0, count, step))


def noise_of(points: Points, h: Hyperparameters) -> np.ndarray:
    return h.noise[points.computed.astype(int)] * points.size ** (2 * h.exponents.noise)


def local_covariance(h: Hyperparameters, left: Points, right: Points, similarities: list[np.ndarray]) -> np.ndarray:
    """The local kernel, with its growth."""
    centre, lengths = right.descriptors.mean(axis=0), h.inverse_lengths.astype(np.float32)
    first, second = ((points.descriptors - centre) * lengths for points in (left, right))
    first_squares, second_squares = np.square(first).sum(axis=1)[:, None], np.square(second).sum(axis=1)
    first_growth, second_growth = ((p.size**h.exponents.growth).astype(np.float32) for p in (left, right))
    found = -2 * first @ second.T
    for strip in slices(len(found), _STRIP):
        likeness = matern(found[strip] + first_squares[strip] + second_squares)
        terms = local_terms(likeness, *(similarity[strip] for similarity in similarities))
        found[strip] = local_kernel(h.local, terms) * first_growth[strip, None] * second_growth
    return found


def linear_features(library: Library, h: Hyperparameters, points: Points, target: RegressionTarget) -> sparse.csr_array:
    """Their dot products are the kernel's terms of group contributions."""
    counts, kinds = library.counts[points.rows], kind_of(library.vocabulary)
    parts = [counts * np.sqrt(h.diluted[kinds]) * points.size[:, None] ** h.exponents.dilution]
    if target.extensive:
        parts.append(counts * np.sqrt(h.additive[kinds]))
    if target.computed:
        parts.append(counts * np.sqrt(h.additive_bias[kinds]) * points.computed[:, None])
    found = sparse.hstack(parts, format="csr")
    found.eliminate_zeros()
    return found


def covariance(
    library: Library, h: Hyperparameters, points: Points, target: RegressionTarget, precision: type
) -> np.ndarray:
    """Without the noise. Only the lower triangle is filled."""
    K: np.ndarray = np.zeros((len(points.rows),) * 2, dtype=precision)
    linear = linear_features(library, h, points, target).astype(precision)
    basis: np.ndarray = (points.basis * np.sqrt(h.basis)).astype(precision)
    for chunk in slices(len(K), CHUNK // 2):
        before = slice(chunk.stop)
        left, right = points.part(chunk), points.part(before)
        local = local_covariance(h, left, right, library.similarities(left.rows, right.rows))
        if left.computed.any():
            local[np.ix_(left.computed, right.computed)] *= 1 + h.local_bias
        K[chunk, before] = gram(linear[chunk], linear[before])
        K[chunk, before] += basis[chunk] @ basis[before].T
        K[chunk, before] += local
    return K
