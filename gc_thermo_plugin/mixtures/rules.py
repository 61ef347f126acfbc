"""Mixing rules. Each gives the partial molar b and q = a/(bRT) of a mixture, from the pure components' values."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import reduce
from typing import Protocol

import numpy as np

from .activity import Activity
from .zero_pressure import EXACT, ZeroPressureLiquid

#: From mole fractions to d(nb)/dn and d(nq)/dn, with a row for each composition. The first may have one row for all.
Mixer = Callable[[np.ndarray], tuple[np.ndarray, np.ndarray]]
#: A kij is a polynomial in `bounded_ln_T`, which is ln(T/T_ref) near T_ref and never exceeds this.
LN_T_BOUND = 0.6


class MixingRule(Protocol):
    def at(self, T: float, q: np.ndarray, b: np.ndarray) -> Mixer: ...


def mean(x: np.ndarray, values: np.ndarray) -> np.ndarray:
    """The mole-fraction mean of each row, as a column."""
    return x.dot(values[:, None]) if values.ndim == 1 else np.add.reduce(x * values, 1, keepdims=True)


def bounded_ln_T(T: np.ndarray | float, T_ref: np.ndarray | float) -> np.ndarray:
    return LN_T_BOUND * np.tanh(np.log(T / T_ref) / LN_T_BOUND)


@dataclass(frozen=True, eq=False)
class ZeroPressureRule:
    """PR's q that gives an activity model's excess Gibbs energy at zero pressure, exactly (Michelsen 1990)."""

    activity: Activity
    liquid: ZeroPressureLiquid = EXACT

    def at(self, T: float, q: np.ndarray, b: np.ndarray) -> Mixer:
        ln_gammas, attraction_at = self.activity.at(T), self.liquid.attraction_at
        pure = np.array([self.liquid.fugacity(value)[0] for value in q.tolist()]) - np.log(b) - 1

        def mix(x: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
            b_mix = mean(x, b)
            Q_partials = pure + ln_gammas(x) + b / b_mix + np.log(b_mix)
            Q = mean(x, Q_partials)
            found = np.array(list(map(attraction_at, Q.ravel().tolist(), x.dot(q).tolist())))
            q_mix, slope = found[:, :1], found[:, 1:]
            return b, q_mix + (Q_partials - Q) / slope

        return mix


@dataclass(frozen=True, eq=False)
class Subsystem:
    """Components that mix with each other by `rule`, and not by `outer`, the rule of the mixture around them.

    The difference counts with their mole fraction to the power `fading`. 2 is Kohler's weight (1960).
    """

    members: np.ndarray
    rule: MixingRule
    outer: MixingRule
    fading: int = 2

    def adder(self, T: float, q: np.ndarray, b: np.ndarray) -> Callable[[np.ndarray, np.ndarray], None]:
        members, fading = self.members, self.fading
        wanted, replaced = (rule.at(T, q[members], b[members]) for rule in (self.rule, self.outer))

        def add(x: np.ndarray, q_partials: np.ndarray) -> None:
            own = x[:, members] + 1e-200  # an absent subsystem adds nothing, whatever its composition
            share = np.add.reduce(own, 1, keepdims=True)
            own /= share
            gains = share ** (fading - 1) * (wanted(own)[1] - replaced(own)[1])
            gain = (fading - 1) * mean(own, gains)
            q_partials -= share * gain
            q_partials[:, members] += gains + gain

        return add


@dataclass(frozen=True, eq=False)
class NestedRule:
    """A rule, and the subsystems that have rules of their own. b is the mole-fraction mean in all of them."""

    outer: MixingRule
    subsystems: tuple[Subsystem, ...]

    def at(self, T: float, q: np.ndarray, b: np.ndarray) -> Mixer:
        outer, adders = self.outer.at(T, q, b), [subsystem.adder(T, q, b) for subsystem in self.subsystems]

        def mix(x: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
            q_partials = outer(x)[1]
            for add in adders:
                add(x, q_partials)
            return b, q_partials

        return mix


@dataclass(frozen=True, eq=False)
class Block:
    """A subsystem as flashers stored by c7f3d12 hold it. With `sign` -1, its activity model is taken out again."""

    members: np.ndarray
    activity: Activity
    sign: float = 1.0

    def as_subsystem(self) -> Subsystem:
        zeros = np.zeros((1, len(self.members), len(self.members)))
        own, plain = ZeroPressureRule(self.activity), PairwiseRule(zeros, zeros, zeros[0] + 1, zeros[0, 0])
        return Subsystem(self.members, own, plain) if self.sign > 0 else Subsystem(self.members, plain, own)


@dataclass(frozen=True, eq=False)
class PairwiseRule:
    """van der Waals's rule with k_ij + w l_ij.

    w is the share of b that the `polar` components hold: a gas in water and water in a gas need different kij.
    `k[n]` and `l[n]` are the coefficients of bounded_ln_T^n. Only stored flashers have `blocks`.
    """

    k: np.ndarray
    l: np.ndarray  # noqa: E741
    T_ref: np.ndarray
    polar: np.ndarray
    blocks: tuple[Block, ...] = ()

    def at(self, T: float, q: np.ndarray, b: np.ndarray) -> Mixer:
        if self.blocks:
            return NestedRule(replace(self, blocks=()), tuple(map(Block.as_subsystem, self.blocks))).at(T, q, b)
        roots, s = np.sqrt(q * b), bounded_ln_T(T, self.T_ref)
        plain = roots[:, None] * roots
        symmetric = 2 * plain * (1 - _polynomial(self.k, s))
        asymmetric = plain * _polynomial(self.l, s) if self.l.any() else None

        def mix(x: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
            a_partials = x.dot(symmetric)
            if asymmetric is not None:
                a_partials -= asymmetric_partials(asymmetric, self.polar, x, b)
            return b, partials_of_q(a_partials, x, b)

        return mix


def _polynomial(coefficients: np.ndarray, s: np.ndarray) -> np.ndarray:
    return reduce(lambda higher, own: higher * s + own, coefficients[::-1])


def asymmetric_partials(asymmetric: np.ndarray, polar: np.ndarray, x: np.ndarray, b: np.ndarray) -> np.ndarray:
    """The derivatives of n^2 w sum(x_i x_j skewed_ij) by each amount."""
    size, rows = b / mean(x, b), x.dot(asymmetric)
    w = mean(x, polar * size)
    return 2 * w * rows + size * (polar - w) * mean(x, rows)


def partials_of_q(a_partials: np.ndarray, x: np.ndarray, b: np.ndarray) -> np.ndarray:
    """d(nq)/dn from d(n^2 a/RT)/dn."""
    b_mix = mean(x, b)
    return (a_partials - b * (mean(x, a_partials) / (2 * b_mix))) / b_mix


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
