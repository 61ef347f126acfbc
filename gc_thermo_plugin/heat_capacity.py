"""The ideal-gas heat capacity as a value that can also be called with a temperature."""

import math
from collections.abc import Sequence
from typing import Any, Self

import numpy as np

from .errors import EstimationError

T_STANDARD = 298.15
#: In K. Beyond a curve's hot end, what Cp still has to gain falls by e over about this, as the bonds' vibrations wake.
WAKING_RANGE = 850.0
#: That of a single atom, in J/(mol K).
_LEAST = 20.786


class HeatCapacity(float):
    """Cp in J/(mol K): as a number, the value at 298.15 K; called, the value at T.

    `coefficients` are those of a polynomial in T/K, constant first. It holds from `Tmin` to `Tmax`,
    and levels off smoothly outside.

    >>> Cp = HeatCapacity([20.0, 0.1], 200, 1000)
    >>> round(Cp, 2), Cp(500)
    (49.81, 70.0)
    """

    __slots__ = ("Tmax", "Tmin", "coefficients")
    coefficients: tuple[float, ...]
    Tmin: float
    Tmax: float

    def __new__(cls, coefficients: Sequence[float], Tmin: float, Tmax: float) -> Self:
        terms = tuple(map(float, coefficients))
        self = super().__new__(cls, _evaluate(terms, Tmin, Tmax, T_STANDARD))
        self.coefficients, self.Tmin, self.Tmax = terms, float(Tmin), float(Tmax)
        return self

    @classmethod
    def fit(cls, Ts: Sequence[float] | np.ndarray, Cps: Sequence[float] | np.ndarray, degree: int = 6) -> Self:
        """The least-squares polynomial through points."""
        scaled = np.polynomial.polynomial.polyfit(np.asarray(Ts) / 1000, Cps, degree)
        return cls((scaled / 1000.0 ** np.arange(degree + 1)).tolist(), min(Ts), max(Ts))

    def scaled(self, factor: float) -> "HeatCapacity":
        return HeatCapacity([c * factor for c in self.coefficients], self.Tmin, self.Tmax)

    def __call__(self, T: float) -> float:
        if not 0 < T < float("inf"):
            raise EstimationError(f"Cpg needs a temperature above 0 K, not {T}")
        return _evaluate(self.coefficients, self.Tmin, self.Tmax, T)

    def __reduce__(self) -> tuple[Any, ...]:
        return HeatCapacity, (self.coefficients, self.Tmin, self.Tmax)


def _evaluate(coefficients: tuple[float, ...], Tmin: float, Tmax: float, T: float) -> float:
    edge = min(max(T, Tmin), Tmax)
    value = slope = 0.0
    for c in reversed(coefficients):
        slope = slope * edge + value
        value = value * edge + c
    if Tmin > T:
        return beyond_cold_end(value, slope, Tmin - T, _LEAST)
    return beyond_hot_end(value, slope, T - edge, WAKING_RANGE)


def beyond_hot_end(value: float, slope: float, distance: float, length: float) -> float:
    """From the value and the slope at the end, at a distance in K."""
    return value - slope * length * math.expm1(-distance / length)


def beyond_cold_end(value: float, slope: float, distance: float, least: float) -> float:
    """It keeps near its tangent until it comes near the `least` that it can be, or has risen by a thirtieth."""
    room = max(value - least if slope > 0 else 0, abs(value) / 30) or 1.0
    return value - room * math.tanh(slope * distance / room)
