"""How the kinematic viscosity of an oil follows temperature and composition. Viscosities here are in cSt."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

#: One centistokes in m2/s.
CST = 1e-6
#: About what a liquid has near its critical point. Below it, ASTM D341 has no value.
THINNEST = 0.13
#: Above this share of its critical temperature, a component counts in a blend as its liquid does there.
DISSOLVED_ABOVE = 0.9
#: Far into the glass. It only keeps the double exponentials finite.
_LARGEST_INDEX = 5.0
# Refutas's double logarithm falls to minus infinity at 0.2 cSt. Below this it continues along its tangent.
_KNEE = 0.5
_KNEE_INDEX = math.log(math.log(_KNEE + 0.8))
_KNEE_SLOPE = _KNEE / (_KNEE + 0.8) / math.log(_KNEE + 0.8)


def walther_index(nu: float) -> float:
    """The ln ln Z of ASTM D341."""
    nu = max(nu, THINNEST)
    return math.log(math.log(nu + 0.7 + math.exp(-1.47 - nu * (1.84 + 0.51 * nu))))


@dataclass(frozen=True)
class WaltherLine:
    """ASTM D341: ln ln Z = intercept + slope ln(T/K). Called with T, it gives the viscosity.

    >>> round(WaltherLine.through((273.15, 1.644), (313.15, 0.925))(293.15), 3)  # the API's example
    1.201
    """

    intercept: float
    slope: float

    @classmethod
    def through(cls, first: tuple[float, float], second: tuple[float, float]) -> "WaltherLine":
        """From two pairs of temperature and viscosity."""
        (T1, nu1), (T2, nu2) = first, second
        slope = (walther_index(nu2) - walther_index(nu1)) / math.log(T2 / T1)
        return cls(walther_index(nu1) - slope * math.log(T1), slope)

    def temperature_at(self, nu: float) -> float:
        return math.exp((walther_index(nu) - self.intercept) / self.slope)

    def __call__(self, T: float) -> float:
        z = math.exp(math.exp(min(self.intercept + self.slope * math.log(T), _LARGEST_INDEX))) - 0.7
        return z - math.exp(-0.7487 - z * (3.295 - z * (0.6119 - 0.3193 * z)))


def refutas(mass_fractions: Sequence[float], viscosities: Sequence[float]) -> float:
    """The viscosity of a blend, in which ln ln(nu + 0.8) adds by mass.

    >>> round(refutas([0.5, 0.5], [2, 200]), 3)
    9.545
    """
    index = sum(w * _blending_index(nu) for w, nu in zip(mass_fractions, viscosities, strict=True))
    if index < _KNEE_INDEX:
        return _KNEE * math.exp((index - _KNEE_INDEX) / _KNEE_SLOPE)
    return math.exp(math.exp(index)) - 0.8


def _blending_index(nu: float) -> float:
    if nu < _KNEE:
        return _KNEE_INDEX + _KNEE_SLOPE * math.log(max(nu, THINNEST) / _KNEE)
    return math.log(math.log(nu + 0.8))
