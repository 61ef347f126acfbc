"""The user's own binary parameters, checked."""

import math
from collections.abc import Mapping
from itertools import combinations
from numbers import Real
from typing import Any, NamedTuple

import numpy as np

from ..errors import EstimationError, shown

Pair = tuple[int, int]


class NrtlPair(NamedTuple):
    """tau_12 = a12 + b12/T, with b in K."""

    b12: float = 0.0
    b21: float = 0.0
    alpha: float = 0.3
    a12: float = 0.0
    a21: float = 0.0


def given_kijs(kij: Any, ids: list[Any]) -> dict[Pair, float]:
    """From a matrix, from {(a, b): value} by identifier or position, or from one number for a binary."""
    size = len(ids)
    if isinstance(kij, Real) and size == 2:
        kij = {(0, 1): kij}
    try:
        matrix = np.zeros((size, size)) if isinstance(kij, Mapping) else np.array(kij, dtype=float)
        pairs = [_positions(key, ids) for key in kij] if isinstance(kij, Mapping) else combinations(range(size), 2)
        for (i, j), value in zip(pairs, kij.values(), strict=True) if isinstance(kij, Mapping) else ():
            matrix[i, j] = matrix[j, i] = value
    except (TypeError, ValueError):
        raise EstimationError(f"kij={shown(kij)} is neither a matrix nor a mapping from pairs of components") from None
    if (
        matrix.shape != (size, size)
        or not (np.abs(matrix) < 1).all()
        or (matrix != matrix.T).any()
        or matrix.diagonal().any()
    ):
        raise EstimationError(f"kij must be {size} by {size}, symmetric, 0 on the diagonal, and between -1 and 1")
    return {(min(i, j), max(i, j)): float(matrix[i, j]) for i, j in pairs if i != j}


def given_nrtl(nrtl: Any, ids: list[Any]) -> dict[Pair, NrtlPair]:
    """From {(a, b): (b12, b21, alpha)}, or with a mapping that names the fields of `NrtlPair`."""
    found = {}
    try:
        for key, values in nrtl.items():
            (i, j), p = _positions(key, ids), NrtlPair(**values) if isinstance(values, Mapping) else NrtlPair(*values)
            if i == j or (min(i, j), max(i, j)) in found or len(values) < 2 or not all(map(math.isfinite, p)):
                raise ValueError
            found[min(i, j), max(i, j)] = p if i < j else NrtlPair(p.b21, p.b12, p.alpha, p.a21, p.a12)
    except (AttributeError, TypeError, ValueError):
        raise EstimationError(
            f"nrtl={shown(nrtl)} must map each pair of components, once, to (b12, b21, alpha)"
            " or to a mapping of a12, a21, b12, b21 and alpha, where tau = a + b/T"
        ) from None
    for p in found.values():
        if abs(p.alpha) > 1 or max(abs(p.a12 + p.b12 / 298.15), abs(p.a21 + p.b21 / 298.15)) > 30:
            raise EstimationError(f"{p} is no NRTL pair: alpha is at most 1, and b is in K (an energy divided by R)")
    return found


def _positions(pair: Any, ids: list[Any]) -> Pair:
    i, j = (ids.index(key) if key in ids else range(len(ids)).index(key) for key in pair)
    return i, j
