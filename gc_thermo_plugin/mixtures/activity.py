"""Activity coefficients. A model's `at(T)` does the work that depends on T alone, once for many compositions."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Protocol

import numpy as np

#: From mole fractions to ln gamma, with a row for each composition.
LnGammas = Callable[[np.ndarray], np.ndarray]
_LARGEST_EXPONENT = 100.0


class Activity(Protocol):
    def at(self, T: float) -> LnGammas: ...


@dataclass(frozen=True, eq=False)
class Unifac:
    """`counts` is components by subgroups, and `energies[n]` the coefficient of T^n in each a_mn.

    `size_exponent` is 1 in the original combinatorial part, 3/4 in Dortmund's, and 0 where there is none.
    Outside `T_range` the excess Gibbs energy is held, since the polynomials in T run away.
    """

    counts: np.ndarray
    volumes: np.ndarray
    areas: np.ndarray
    energies: np.ndarray
    size_exponent: float
    T_range: tuple[float, float]

    @cached_property
    def _sizes(self) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """Each component's area by subgroup; and its area, volume and scaled volume, as columns."""
        group_areas = self.counts * self.areas
        q, r = group_areas.sum(1), self.counts @ self.volumes
        return group_areas, q, np.array([q, r, r**self.size_exponent]).T

    def at(self, T: float) -> LnGammas:
        held = _held_within(T, *self.T_range)
        exponent = self.energies[0] / held + self.energies[1] + self.energies[2] * held
        psi = np.exp(-np.minimum(np.maximum(exponent, -_LARGEST_EXPONENT), _LARGEST_EXPONENT))
        group_areas, q, sizes = self._sizes
        volume_per_area, scaled_volume = sizes[:, 1] / q, sizes[:, 2]
        # The residual part in the form of Smith, Van Ness and Abbott, Chemical Engineering Thermodynamics, app. H.
        beta = group_areas @ psi
        in_pure = q + (group_areas * np.log(beta / q[:, None])).sum(1)

        def ln_gammas(x: np.ndarray) -> np.ndarray:
            means = x @ sizes
            theta = x @ group_areas / means[:, :1]
            s = theta @ psi
            result = in_pure - theta / s @ beta.T - np.log(s) @ group_areas.T
            if self.size_exponent:
                size, shape = scaled_volume / means[:, 2:], volume_per_area * (means[:, :1] / means[:, 1:2])
                result += 1 - size + np.log(size) - 5 * q * (1 - shape + np.log(shape))
            return result * (held / T)

        return ln_gammas


def _held_within(T: float, low: float, high: float, width: float = 8.0) -> float:
    """T, with both ends rounded off so that H and Cp stay continuous."""

    def ramp(distance: float) -> float:
        return max(distance, 0) + width * math.log1p(math.exp(-abs(distance) / width))

    return T + ramp(low - T) - ramp(T - high)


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
class Mean:
    """The mean of several models' ln gamma, which obeys Gibbs and Duhem as each of them does."""

    models: tuple[Activity, ...]

    def at(self, T: float) -> LnGammas:
        first, *others = (model.at(T) for model in self.models)
        return lambda x: sum((other(x) for other in others), first(x)) / len(self.models)
