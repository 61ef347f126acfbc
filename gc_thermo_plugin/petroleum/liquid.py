"""A cut's liquid as curves in T: its volume, viscosity, thermal conductivity and surface tension."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property

from ..curves import Curve
from ..physics.constants import R
from ..physics.viscosity import CST, WaltherLine
from ..property_records import CURVES
from ..provider import Estimate
from .intervals import width
from .viscosity import T_RANGE, Viscosity

SOURCES = {"Vml": "Rackett through d20", "kl": "API, for petroleum fractions", "sigma": "API 10A3.2"}
#: In cSt. thermo takes no viscosity above that of pitch, which a cold residue exceeds.
_PITCH = 0.5 * CURVES["mul"].most / 1000 / CST


@dataclass(frozen=True)
class CutLiquid:
    Tb: float
    Tc: float
    Pc: float
    Vml_293: float
    MW: float
    watson_K: float

    @classmethod
    def of(cls, constants: Mapping[str, Estimate], MW: float, watson_K: float) -> "CutLiquid":
        Tb, Tc, Pc, volume = (constants[key].value for key in ("Tb", "Tc", "Pc", "Vml_293"))
        return cls(Tb, Tc, Pc, volume, MW, watson_K)

    @cached_property
    def _rackett_Z(self) -> float:
        exponent = 1 + max(1 - 293.15 / self.Tc, 0) ** (2 / 7)
        return float((self.Vml_293 * self.Pc / (R * self.Tc)) ** (1 / exponent))

    def Vml(self, T: float) -> float:
        """Rackett's equation through the volume at 20 C."""
        return float(R * self.Tc / self.Pc * self._rackett_Z ** (1 + max(1 - T / self.Tc, 0) ** (2 / 7)))

    def kl(self, T: float) -> float:
        """The API Technical Data Book's equation for fractions, in SI."""
        return float(self.Tb**0.2904 * (2.551e-2 - 1.982e-5 * min(T, self.Tc, 1200)))

    def sigma(self, T: float) -> float:
        """The API Technical Data Book's procedure 10A3.2."""
        return float(0.6737 * max(1 - T / self.Tc, 0) ** 1.232 / self.watson_K)

    def curve(self, name: str) -> Curve:
        """One of `SOURCES`."""
        factor = math.exp(width(name))
        return self._curve(getattr(self, name), 0, lambda _: (1 / factor, factor), (), SOURCES[name])

    def viscosity_curve(self, line: WaltherLine, viscosity: Viscosity) -> Curve:
        """The dynamic viscosity, down to where the cut is a glass."""

        def mul(T: float) -> float:
            return line(T) * CST * self.MW / 1000 / self.Vml(T)

        def band(T: float) -> tuple[float, float]:
            e = viscosity.at(min(max(T, T_RANGE[0]), T_RANGE[1]))
            return (e.low or e.value) / e.value, (e.high or e.value) / e.value

        ambient = viscosity.at(298.15)
        return self._curve(mul, line.temperature_at(_PITCH), band, ambient.notes, ambient.source, hottest=0.97)

    def _curve(
        self,
        function: Callable[[float], float],
        coldest: float,
        band: Callable[[float], tuple[float, float]],
        notes: tuple[str, ...],
        source: str,
        hottest: float = 1.0,
    ) -> Curve:
        Tmin = min(max(coldest, min(0.3 * self.Tc, 220)), 0.5 * self.Tc)
        return Curve(function, Tmin, hottest * self.Tc, band, notes, (max(Tmin, 200), 0.85 * self.Tc), source=source)
