"""The ideal-gas heat capacity as a value that can also be called with a temperature."""

from collections.abc import Sequence
from typing import Any, Self

import numpy as np

from .errors import EstimationError

T_STANDARD = 298.15


class HeatCapacity(float):
    """Cp in J/(mol K): as a number, the value at 298.15 K; called, the value at T.

    `coefficients` are those of a polynomial in T/K, constant first. It holds from `Tmin` to `Tmax`,
    and continues along its tangent outside, as thermo does.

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
    return value + slope * (T - edge)
