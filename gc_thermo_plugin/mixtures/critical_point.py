"""A mixture's true critical point, by the criteria of Heidemann and Khalil 1980 (AIChE J. 26, 769)."""

import math
from contextlib import suppress
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from fluids.numerics import UnconvergedError, brenth

from .fluid import Fluid

_STEP, _CUBIC_STEP = 1e-6, 2e-3
#: The packings b/V among which it is sought. A pure fluid's is 0.25, and a gas with oil has a higher one.
_PACKINGS = (0.2, 0.27, 0.35, 0.44, 0.53, 0.62)


class _Limit:
    """The limit of stability of one composition, which a critical point lies on."""

    def __init__(self, fluid: Fluid, x: np.ndarray, T: float) -> None:
        self.fluid, self.x, self.T, self.present = fluid, x, T, np.flatnonzero(x)
        self.changes = np.eye(len(x))[self.present] * np.sqrt(x[self.present, None])

    def _potentials(self, T: float, packing: float, steps: np.ndarray) -> np.ndarray:
        """Residual, over RT, at the volume of x: a row for each step in the amounts, by the roots of x."""
        amounts, b = self.x + steps @ self.changes, self.fluid.pure.bs @ self.x
        return self.fluid.residual_potentials(T, b / packing, amounts) @ self.changes.T

    def least_stable(self, T: float, packing: float) -> tuple[float, np.ndarray]:
        """The least curvature of the Helmholtz energy, and its direction."""
        size = len(self.present)
        steps = _STEP * np.vstack([np.zeros(size), np.eye(size)])
        potentials = self._potentials(T, packing, steps)
        slopes = (potentials[1:] - potentials[0]) / _STEP
        values, vectors = np.linalg.eigh(np.eye(size) + (slopes + slopes.T) / 2)
        return float(values[0]), vectors[:, 0] * np.sign(vectors[:, 0] @ self.changes @ self.fluid.pure.bs)

    def cubic_form(self, packing: float) -> float:
        """At the temperature of the limit, which it leaves in `T`. It is zero at a critical point."""
        T, (value, direction), slope = self.T, self.least_stable(self.T, packing), 2.0
        for _ in range(30):  # by the secant in ln T
            step = min(max(-value / slope, -0.2), 0.2)
            if abs(step) < 1e-6:
                break
            T, before = T * math.exp(step), value
            value, direction = self.least_stable(T, packing)
            slope = max((value - before) / step, 0.2)
        else:
            raise ArithmeticError("there is no limit of stability at this density")
        self.T, roots = T, np.sqrt(self.x[self.present])
        step = _CUBIC_STEP / max(np.abs(direction / roots).max(), 1)
        below, here, above = self._potentials(T, packing, np.outer([-step, 0, step], direction)) @ direction
        return float((above - 2 * here + below) / step**2 - (direction**3 / roots).sum())


class CriticalPoint(NamedTuple):
    T: float
    packing: float


@lru_cache(maxsize=64)
def critical_point(fluid: Fluid, x: tuple[float, ...], guess: float) -> CriticalPoint | None:
    """Between a vapour and a liquid, from a guess of its T. None if this composition has none."""
    limit = _Limit(fluid, np.array(x), guess)
    with suppress(ArithmeticError, ValueError, UnconvergedError):
        forms = ((packing, limit.cubic_form(packing)) for packing in _PACKINGS)
        for (low, at_low), (high, at_high) in pairwise(forms):
            if at_low < 0 < at_high:
                packing = brenth(limit.cubic_form, low, high, xtol=1e-4, fa=at_low, fb=at_high)
                return CriticalPoint(limit.T, packing)
    return None
