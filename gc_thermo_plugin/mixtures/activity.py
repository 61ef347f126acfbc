"""Activity coefficients. A model's `at(T)` does the work that depends on T alone, once for many compositions."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple, Protocol

import numpy as np

#: From mole fractions to ln gamma, with a row for each composition.
LnGammas = Callable[[np.ndarray], np.ndarray]
_LARGEST_EXPONENT = 100.0
_FADING = 6


class Activity(Protocol):
    def at(self, T: float) -> LnGammas: ...


class _Terms(NamedTuple):
    """Every term of UNIFAC's ln gamma is a constant, or a multiple of ln <d> or of <n>/<d>, where <> is a mole-fraction
    mean. Each matrix has a row for each component and a column for each term, so that a few products give the sum.
    Stored flashers name this class.
    """

    constant: np.ndarray
    numerators: np.ndarray
    denominators: np.ndarray
    of_logs: np.ndarray
    of_ratios: np.ndarray


@dataclass(frozen=True, eq=False)
class Unifac:
    """`counts` is components by subgroups, and `energies[n]` the coefficient of T^n in each a_mn.

    With the subgroups of several tables side by side, it gives the mean of their ln gamma: `tables` marks the table
    of each subgroup, and those of different tables never meet. `size_exponent` is 1 in the original combinatorial
    part, 3/4 in Dortmund's, and 0 where there is none. Outside `T_range` the excess Gibbs energy is held, since the
    polynomials in T run away.
    """

    counts: np.ndarray
    volumes: np.ndarray
    areas: np.ndarray
    energies: np.ndarray
    tables: np.ndarray
    size_exponent: float
    T_range: tuple[float, float]

    @cached_property
    def _sizes(self) -> _Terms:
        """The terms without T: the combinatorial part, and the area by which the residual part's shares are divided."""
        in_table = self.tables[:, None] == np.unique(self.tables)
        q, r = self.counts * self.areas @ in_table, self.counts * self.volumes @ in_table
        if not self.size_exponent:
            return _Terms((q - q * np.log(q)).sum(1), 0 * q, q, q, 0 * q)
        scaled, one = r**self.size_exponent, np.ones_like(q)
        # 1 - s + ln s - 5q(1 - v + ln v), where s = scaled/<scaled> and v = (r/q) <q>/<r>.
        constant = q - q * np.log(q) + 1 + np.log(scaled) - 5 * q * (1 + np.log(r / q))
        return _Terms(
            constant.sum(1),
            numerators=np.hstack([0 * q, q, one]),
            denominators=np.hstack([q, r, scaled]),
            of_logs=np.hstack([-4 * q, 5 * q, -one]),
            of_ratios=np.hstack([0 * q, 5 * r, -scaled]),
        )

    @cached_property
    def _groups(self) -> tuple[np.ndarray, np.ndarray, int]:
        return self.counts * self.areas, self.tables[:, None] == self.tables, len(np.unique(self.tables))

    def at(self, T: float) -> LnGammas:
        held, sizes, (group_areas, can_meet, tables) = _held_within(T, *self.T_range), self._sizes, self._groups
        exponent = self.energies[0] / held + self.energies[1] + self.energies[2] * held
        psi = can_meet * np.exp(-np.minimum(np.maximum(exponent, -_LARGEST_EXPONENT), _LARGEST_EXPONENT))
        # The residual part in the form of Smith, Van Ness and Abbott, Chemical Engineering Thermodynamics, app. H.
        beta, scale = group_areas @ psi, held / T / tables
        constant = scale * (sizes.constant + np.add.reduce(group_areas * np.log(beta), 1))
        numerators = np.concatenate([group_areas, sizes.numerators], 1)
        denominators = np.concatenate([beta, sizes.denominators], 1)
        of_logs = scale * np.concatenate([-group_areas, sizes.of_logs], 1).T
        of_ratios = scale * np.concatenate([-beta, sizes.of_ratios], 1).T

        def ln_gammas(x: np.ndarray) -> np.ndarray:
            means = x.dot(denominators)
            return constant + np.log(means).dot(of_logs) + (x.dot(numerators) / means).dot(of_ratios)

        return ln_gammas


def _held_within(T: float, low: float, high: float, width: float = 8.0) -> float:
    """T, with both ends rounded off so that H and Cp stay continuous."""

    def ramp(distance: float) -> float:
        return max(distance, 0) + width * math.log1p(math.exp(-abs(distance) / width))

    return T + ramp(low - T) - ramp(T - high)


@dataclass(frozen=True)
class Ideal:
    def at(self, T: float) -> LnGammas:
        return np.zeros_like


@dataclass(frozen=True, eq=False)
class Nrtl:
    """Renon and Prausnitz 1968, with tau = a + b/T."""

    a: np.ndarray
    b: np.ndarray
    alpha: np.ndarray

    def at(self, T: float) -> LnGammas:
        tau = self.a + self.b / T
        G = np.exp(-np.clip(self.alpha * tau, -_LARGEST_EXPONENT, _LARGEST_EXPONENT))
        tau_G = tau * G

        def ln_gammas(x: np.ndarray) -> np.ndarray:
            total = x @ G
            mean_tau, share = x @ tau_G / total, x / total
            return mean_tau + share @ tau_G.T - (share * mean_tau) @ G.T

        return ln_gammas


@dataclass(frozen=True, eq=False)
class DiluteCorrection:
    """Adds `offsets` to each ln gamma at infinite dilution in one solvent. Only flashers stored by c7f3d12 have it."""

    activity: Activity
    solvent: int
    offsets: np.ndarray

    def at(self, T: float) -> LnGammas:
        uncorrected = self.activity.at(T)

        def ln_gammas(x: np.ndarray) -> np.ndarray:
            # The derivatives of G/RT = <offset> s^n, where s is the solvent's mole fraction.
            s, offset = x[:, self.solvent, None], x.dot(self.offsets[:, None])
            result = uncorrected(x) + s**_FADING * (self.offsets - _FADING * offset)
            result[:, self.solvent, None] += _FADING * offset * s ** (_FADING - 1)
            return result

        return ln_gammas
