"""A cut's liquid as curves in T: its volume, viscosity, thermal conductivity and surface tension."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

from ..curves import CURVES, Curve
from ..physics.constants import R
from ..provider import Estimate
from .intervals import width
from .viscosity import T_RANGE, Viscosity

_SOURCES = {"Vml": "Rackett through d20", "kl": "API, for petroleum fractions", "sigma": "API 10A3.2"}
_COLDEST = 200.0
#: thermo takes no viscosity above that of pitch, which a cold residue exceeds.
_PITCH = CURVES["mul"].most


@dataclass(frozen=True)
class Liquid:
    Tb: float
    Tc: float
    Pc: float
    Vml_293: float
    MW: float
    watson_K: float
    viscosity: Viscosity

    def Vml(self, T: float) -> float:
        """Rackett's equation through the volume at 20 C."""
        ideal = R * self.Tc / self.Pc
        return float(ideal * (self.Vml_293 / ideal) ** (self._rackett(T) / self._rackett(293.15)))

    def _rackett(self, T: float) -> float:
        return float(1 + max(1 - T / self.Tc, 0) ** (2 / 7))

    def mul(self, T: float) -> float:
        return min(self.viscosity(_covered(T)) * self.MW / 1000 / self.Vml(T), _PITCH)

    def kl(self, T: float) -> float:
        """The API Technical Data Book's equation for fractions, in the SI form of Riazi (2005)."""
        return float(self.Tb**0.2904 * (2.551e-2 - 1.982e-5 * min(T, self.Tc)))

    def sigma(self, T: float) -> float:
        """The API Technical Data Book's procedure 10A3.2."""
        return float(0.6737 * max(1 - T / self.Tc, 0) ** 1.232 / self.watson_K)

    def mul_band(self, T: float) -> tuple[float, float]:
        e = self.viscosity.at(_covered(T))
        return (e.low or e.value) / e.value, (e.high or e.value) / e.value


def _covered(T: float) -> float:
    return min(max(T, T_RANGE[0]), T_RANGE[1])


def liquid_curve(
    name: str, constants: Mapping[str, Estimate], MW: float, watson_K: float, viscosity: Viscosity
) -> Curve | None:
    if name not in ("mul", *_SOURCES) or not {"Tb", "Tc", "Pc", "Vml_293"} <= constants.keys():
        return None
    Tb, Tc, Pc, volume = (constants[key].value for key in ("Tb", "Tc", "Pc", "Vml_293"))
    liquid, coldest = Liquid(Tb, Tc, Pc, volume, MW, watson_K, viscosity), _COLDEST
    trusted = coldest, 0.85 * Tc
    if name != "mul":
        factor = math.exp(width(name))
        return Curve(
            getattr(liquid, name), coldest, Tc, lambda _: (1 / factor, factor), (), trusted, source=_SOURCES[name]
        )
    ambient = viscosity.at(298.15)
    notes = ambient.notes + ("it is held at 1e8 Pa s where the cut is a glass",) * (liquid.mul(250) == _PITCH)
    return Curve(liquid.mul, coldest, Tc, liquid.mul_band, notes, trusted, source=ambient.source)
