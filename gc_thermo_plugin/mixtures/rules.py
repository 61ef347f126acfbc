"""Mixing rules. Each gives the partial molar b and q = a/(bRT) of a mixture, from the pure components' values."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import reduce
from typing import Protocol

import numpy as np

from .activity import Activity
from .cubic import attraction_at, zero_pressure_fugacity

#: From mole fractions to d(nb)/dn and d(nq)/dn, with a row for each composition. The first may have one row for all.
Mixer = Callable[[np.ndarray], tuple[np.ndarray, np.ndarray]]
#: A kij is a polynomial in `warmth`, which is ln(T/T_ref) near T_ref and stays within this far from it.
WARMTH_LIMIT = 0.6


class MixingRule(Protocol):
    def at(self, T: float, q: np.ndarray, b: np.ndarray) -> Mixer: ...


def mean(x: np.ndarray, values: np.ndarray) -> np.ndarray:
    """The mole-fraction mean of each row, as a column."""
    return x.dot(values[:, None]) if values.ndim == 1 else np.add.reduce(x * values, 1, keepdims=True)


def warmth(T: np.ndarray | float, T_ref: np.ndarray | float) -> np.ndarray:
    return WARMTH_LIMIT * np.tanh(np.log(T / T_ref) / WARMTH_LIMIT)


@dataclass(frozen=True, eq=False)
class Block:
    """Components that mix as an activity model says. With `sign` -1, the model is taken out again for them."""

    members: np.ndarray
    activity: Activity
    sign: float = 1.0

    def partials(self, T: float, q: np.ndarray, b: np.ndarray) -> Callable[[np.ndarray], np.ndarray]:
        """PR's q that gives the model's excess Gibbs energy at zero pressure, exactly (Michelsen 1990)."""
        ln_gammas = self.activity.at(T)
        pure = np.array([zero_pressure_fugacity(value)[0] for value in q.tolist()]) - np.log(b) - 1

        def q_partials(x: np.ndarray) -> np.ndarray:
            b_mix = mean(x, b)
            Q_partials = pure + ln_gammas(x) + b / b_mix + np.log(b_mix)
            Q = mean(x, Q_partials)
            found = np.array(list(map(attraction_at, Q.ravel().tolist(), x.dot(q).tolist())))
            q_mix, slope = found[:, :1], found[:, 1:]
            return q_mix + (Q_partials - Q) / slope

        return q_partials


@dataclass(frozen=True, eq=False)
class PairwiseRule:
    """van der Waals's rule with k_ij + w l_ij, and blocks of components that follow an activity model instead.

    w is the share of b that the `polar` components hold: a gas in water and water in a gas need different kij.
    `k[n]` and `l[n]` are the coefficients of warmth^n. A block counts with the square of its mole fraction
    (Kohler 1960), so every pair keeps its own behaviour in any mixture.
    """

    k: np.ndarray
    l: np.ndarray  # noqa: E741
    T_ref: np.ndarray
    polar: np.ndarray
    blocks: tuple[Block, ...] = ()

    def at(self, T: float, q: np.ndarray, b: np.ndarray) -> Mixer:
        if len(self.blocks) == 1 and len(self.blocks[0].members) == len(q) and not self.k.any():
            whole = self.blocks[0].partials(T, q, b)
            return lambda x: (b, whole(x))
        roots, s = np.sqrt(q * b), warmth(T, self.T_ref)
        plain = roots[:, None] * roots
        symmetric = 2 * plain * (1 - _polynomial(self.k, s))
        skewed = plain * _polynomial(self.l, s) if self.l.any() else None
        corrections = [_correction(block, T, q, b) for block in self.blocks]

        def mix(x: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
            a_partials = x.dot(symmetric)
            if skewed is not None:
                a_partials -= skew_partials(skewed, self.polar, x, b)
            q_partials = partials_of_q(a_partials, x, b)
            for correct in corrections:
                correct(x, q_partials)
            return b, q_partials

        return mix


def _polynomial(coefficients: np.ndarray, s: np.ndarray) -> np.ndarray:
    return reduce(lambda higher, own: higher * s + own, coefficients[::-1])


def skew_partials(skewed: np.ndarray, polar: np.ndarray, x: np.ndarray, b: np.ndarray) -> np.ndarray:
    """The derivatives of n^2 w sum(x_i x_j skewed_ij) by each amount."""
    size, rows = b / mean(x, b), x.dot(skewed)
    w = mean(x, polar * size)
    return 2 * w * rows + size * (polar - w) * mean(x, rows)


def partials_of_q(a_partials: np.ndarray, x: np.ndarray, b: np.ndarray) -> np.ndarray:
    """d(nq)/dn from d(n^2 a/RT)/dn."""
    b_mix = mean(x, b)
    return (a_partials - b * (mean(x, a_partials) / (2 * b_mix))) / b_mix


def _correction(block: Block, T: float, q: np.ndarray, b: np.ndarray) -> Callable[[np.ndarray, np.ndarray], None]:
    """Adds what the block's model gives beyond van der Waals's rule without kij."""
    members = block.members
    q, b = q[members], b[members]
    exact, roots = block.partials(T, q, b), np.sqrt(q * b)

    def correct(x: np.ndarray, q_partials: np.ndarray) -> None:
        own = x[:, members] + 1e-200  # an absent block adds nothing, whatever its composition
        share = np.add.reduce(own, 1, keepdims=True)
        own /= share
        gains = block.sign * share * (exact(own) - partials_of_q(2 * mean(own, roots) * roots, own, b))
        gain = mean(own, gains)
        q_partials -= share * gain
        q_partials[:, members] += gains + gain

    return correct


@dataclass(frozen=True, eq=False)
class PsrkRule:
    """Holderbaum and Gmehling 1991, Fluid Phase Equilib. 70, 251."""

    activity: Activity

    def at(self, T: float, q: np.ndarray, b: np.ndarray) -> Mixer:
        ln_gammas = self.activity.at(T)

        def mix(x: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
            size = b / mean(x, b)
            return b, q - (ln_gammas(x) - np.log(size) + size - 1) / 0.64663

        return mix


@dataclass(frozen=True, eq=False)
class VtprRule:
    """Ahlers and Gmehling 2002, Ind. Eng. Chem. Res. 41, 3489. Its activity model has no combinatorial part."""

    activity: Activity

    def at(self, T: float, q: np.ndarray, b: np.ndarray) -> Mixer:
        ln_gammas = self.activity.at(T)
        b_pairs = ((b[:, None] ** 0.75 + b**0.75) / 2) ** (4 / 3)

        def mix(x: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
            rows = x @ b_pairs
            return 2 * rows - mean(x, rows), q - ln_gammas(x) / 0.53087

        return mix
