"""Which k and l of `PairwiseRule` give a pair's liquid the fugacities that are wanted."""

import math
from typing import NamedTuple

import numpy as np

from ...physics.constants import R
from ..cubic import PR
from ..fluid import Fluid
from ..pure import PureFluids
from ..rules import PairwiseRule, asymmetric_partials, partials_of_q


class Target(NamedTuple):
    """ln phi of both components in a liquid. The second is the polar one."""

    T: float
    P: float
    x: np.ndarray
    ln_phis: np.ndarray


def binary(pure: PureFluids, kij: float = 0.0) -> Fluid:
    k = np.array([[[0, kij], [kij, 0]]])
    return Fluid(pure, PairwiseRule(k, np.zeros_like(k), np.ones((2, 2)), np.zeros(2)))


def equations(pure: PureFluids, target: Target) -> np.ndarray:
    """A row (by_k, by_l, needed) for each component: by_k k + by_l l = needed gives it its ln phi."""
    T, P, x, _ = target
    (qs, shifts), bs, density = pure.at(T), pure.bs, P / (R * T)
    b, ln_phis, roots = float(x @ bs), target.ln_phis + shifts * density, np.sqrt(qs * bs)
    q = float(x @ qs)
    for _ in range(20):  # the mixture's own ln phi fixes q, and so the volume
        V = PR.volumes(T, P, b, q)[0]
        attractive_term = PR.attractive_term(b / V)
        needed = (bs / b * (V * density - 1) - math.log((V - b) * density) - ln_phis) / attractive_term
        q, before = float(x @ needed), q
        if abs(q - before) < 1e-8:
            break
    cross, row = roots[0] * roots[1] * (1 - np.eye(2)), x[None]
    a_partials = (
        2 * (row @ roots) * roots[None],
        -2 * row @ cross,
        -asymmetric_partials(cross, np.array([0, 1]), row, bs),
    )
    plain, by_k, by_l = (partials_of_q(a, row, bs)[0] for a in a_partials)
    return attractive_term * np.array([by_k, by_l, needed - plain]).T
