"""Wagner's equation for the vapour pressure, and the least change that takes it through given points."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from .constants import ATMOSPHERE

_EXPONENTS = np.array([1, 1.5, 2.5, 5])
# Ambrose and Walton (1989): f0, f1 and f2, as the coefficients of Wagner's equation.
_AMBROSE_WALTON = (
    (-5.97616, 1.29874, -0.60394, -1.06841),
    (-5.03365, 1.11505, -5.41217, -7.46628),
    (-0.64771, 2.41539, -4.26979, 3.25259),
)
_NODES = np.linspace(0, 1, 8)
# Weights in `bent`, beside 1 for a change of slope. The second suits points with an error of 2 %.
_EXACT, _APPROXIMATE, _CURVATURE, _RIDGE = 1e6, 50.0, 3.0, 1e-3


@dataclass(frozen=True)
class Wagner:
    """ln(P/Pc) = (a t + b t^1.5 + c t^2.5 + d t^5) / Tr, with t = 1 - Tr. Above Tc only the first term goes on."""

    Tc: float
    Pc: float
    a: float
    b: float
    c: float
    d: float

    def __call__(self, T: float) -> float:
        return math.exp(min(self.log(T), 700))

    def log(self, T: float) -> float:
        """ln(P / Pa)."""
        Tr = T / self.Tc
        t = max(1 - Tr, 0)
        return math.log(self.Pc) + (self.a * (1 - Tr) + self.b * t**1.5 + self.c * t**2.5 + self.d * t**5) / Tr

    def log_slope(self, T: float) -> float:
        """d ln P / dT."""
        t = max(1 - T / self.Tc, 0)
        rise = self.a + 1.5 * self.b * t**0.5 + 2.5 * self.c * t**1.5 + 5 * self.d * t**4
        return -(self.log(T) - math.log(self.Pc) + rise) / T

    def bent(
        self,
        span: tuple[float, float],
        exact: Sequence[tuple[float, float]] = (),
        near: Sequence[tuple[float, float]] = (),
        slope: tuple[float, float] | None = None,
    ) -> Wagner:
        """The curve through the `exact` points (T, P) and close to the `near` ones, with a `slope` (T, d ln P / dT).

        Of all such curves it is the one whose slope against 1/T changes least over the `span` of temperatures.
        """
        slopes = _slope_terms((span[0] + (span[1] - span[0]) * _NODES) / self.Tc)
        rows = [*slopes, *(_CURVATURE * np.diff(slopes, axis=0)), *(_RIDGE * np.eye(4))]
        targets = [0.0] * len(rows)
        for weight, points in ((_EXACT, exact), (_APPROXIMATE, near)):
            for T, P in points:
                rows.append(weight * max(1 - T / self.Tc, 0) ** _EXPONENTS * self.Tc / T)
                targets.append(weight * (math.log(P) - self.log(T)))
        if slope:
            T, wanted = slope
            rows.append(_EXACT * _slope_terms(np.array([T / self.Tc]))[0])
            targets.append(_EXACT * (self.log_slope(T) - wanted) * T * T / self.Tc)
        a, b, c, d = np.linalg.lstsq(np.array(rows), targets, rcond=1e-13)[0].tolist()
        return Wagner(self.Tc, self.Pc, self.a + a, self.b + b, self.c + c, self.d + d)


def _slope_terms(Trs: np.ndarray) -> np.ndarray:
    """What each coefficient adds to d ln P / d(1/Tr), a row for each temperature."""
    Tr = Trs[:, None]
    t = np.maximum(1 - Tr, 0)
    return np.asarray(t**_EXPONENTS + _EXPONENTS * t ** (_EXPONENTS - 1) * Tr)


def ambrose_walton(Tb: float, Tc: float, Pc: float) -> Wagner:
    """Ambrose and Walton's curve, with the acentric factor that takes it through Tb."""
    t = 1 - Tb / Tc
    f0, f1, f2 = (a * t + b * t**1.5 + c * t**2.5 + d * t**5 for a, b, c, d in _AMBROSE_WALTON)
    rest = f0 - Tb / Tc * math.log(ATMOSPHERE / Pc)
    omega = 2 * rest / (math.sqrt(max(f1 * f1 - 4 * f2 * rest, 0)) - f1)
    return Wagner(Tc, Pc, *(c0 + omega * (c1 + omega * c2) for c0, c1, c2 in zip(*_AMBROSE_WALTON, strict=True)))
