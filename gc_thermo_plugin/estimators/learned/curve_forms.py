"""Each property of a liquid as a straight line: ln(value / baseline(T)) = level + slope * abscissa(T).

The abscissa is zero at a reference temperature, which lies where most measurements do. So the level and the slope
hardly trade off against each other, as the coefficients of an equation would, and each can be learned by itself.
"""

from collections.abc import Callable, Mapping
from math import exp, log, tanh
from typing import TYPE_CHECKING, NamedTuple

from ...physics.constants import R
from .descriptors import Descriptors
from .features import Features
from .gc_gp import heat_capacity

if TYPE_CHECKING:
    from .model import Answer

OfTemperature = Callable[[float], float]
#: What gc-gp must estimate for a `LiquidConstants`.
CONSTANTS = ("Tb", "Tc", "omega", "Vml_293", "Hvap_298", "Cpg")
T_VOLUME = 293.15


class LiquidConstants(NamedTuple):
    """gc-gp's constants from structure alone, so that a wrong stored constant cannot mislead the learned lines."""

    Tb: float
    Tc: float
    omega: float
    Vml_293: float
    Hvap_298: float
    Cpg: OfTemperature
    #: As the descriptor has it: twice the root of their number.
    hydroxyls: float

    @property
    def measured_range(self) -> tuple[float, float]:
        """Where liquids like this one have been measured, in K."""
        return min(0.55 * self.Tb, 250), min(1.05 * self.Tb, 0.85 * self.Tc, 480)

    def near(self, T: float) -> float:
        """About T, but below the boiling point."""
        return float((T**-6 + (0.9 * self.Tb) ** -6) ** (-1 / 6))

    def extra_Cp(self, T: float) -> float:
        """Cpl - Cpg: Poling, Prausnitz and O'Connell, The Properties of Gases and Liquids, 5th edition, eq. 6-6.4."""
        t = max(1 - T / self.Tc, 0.05)
        return float(R * (1.586 + 0.49 / t + self.omega * (4.2775 + 6.3 * t ** (1 / 3) / (1 - t) + 0.4355 / t)))


def liquid_of(answers: Mapping[str, "Answer"], structure: Features) -> LiquidConstants:
    return LiquidConstants(
        **{name: answers[name].columns[0] for name in CONSTANTS if name != "Cpg"},  # type: ignore[arg-type]
        Cpg=heat_capacity(answers["Cpg"].columns),
        hydroxyls=float(Descriptors(*structure.descriptors).hydroxyls),
    )


class Axes(NamedTuple):
    reference: float
    abscissa: OfTemperature
    baseline: OfTemperature = lambda T: 1.0


class Form(NamedTuple):
    axes: Callable[[LiquidConstants], Axes]
    #: The slope of a compound that is measured at one temperature, from its level and abscissa there.
    usual_slope: Callable[[float, float], float]
    #: No liquid has a slope outside these.
    slopes: tuple[float, float]
    #: The error of the level tends to this, far from the data. The error model alone would grow without bound.
    worst: float = 0.5
    #: A liquid that boils 1 % above its estimate has this property's curve this many percent higher in T.
    stretch: float = 0.0


def _vapour_pressure(liquid: LiquidConstants) -> Axes:
    """Antoine's equation about the temperature of 1 kPa, with the C of Moller, Rarey and Ramjugernath (2008)."""
    Tb = liquid.Tb
    reference, C = Tb * min(0.62 + Tb / 4500, 0.8), Tb**1.485 / 135 - 2.65
    return Axes(reference, lambda T: (T - reference) / max(T - C, 30), lambda T: 1e3)


def _viscosity(liquid: LiquidConstants) -> Axes:
    """Vogel's equation; the slope is -d ln mu / d ln T at the reference. The baseline is below any liquid's viscosity.

    Measured curves put Vogel's temperature near 0 K for light liquids, and near 160 K for oils and alcohols.
    """
    reference = liquid.near(310)
    vogel = min(170 / (1 + exp((500 - liquid.Tb - 55 * liquid.hydroxyls) / 70)), 0.55 * reference)
    scale = 1 - vogel / reference
    return Axes(reference, lambda T: scale * (reference - T) / max(T - vogel, 10), lambda T: 3e-5)


def _usual_thinning(level: float, abscissa: float) -> float:
    """The thicker a liquid, the faster it thins: from hexane to glycerol, the slope is about 2.5 levels - 3.3."""
    return max(2.5 * level - 3.3, 2) / max(1 + 2.5 * abscissa, 0.3)


def _surface_tension(liquid: LiquidConstants) -> Axes:
    """A power of the distance from the critical point; the slope is the exponent."""
    reference, Tc = liquid.near(305), liquid.Tc
    return Axes(reference, lambda T: log(max(Tc - T, 0.02 * Tc) / (Tc - reference)))


def _conductivity(liquid: LiquidConstants) -> Axes:
    reference, Tc = liquid.near(320), liquid.Tc
    return Axes(reference, lambda T: (T - reference) / Tc)


def _heat_capacity(liquid: LiquidConstants) -> Axes:
    """A correction to Rowlinson and Poling's equation. It levels off, as hydrogen bonds run out."""
    reference = liquid.near(305)
    return Axes(reference, lambda T: 1.2 * tanh((T - reference) / 120), lambda T: liquid.Cpg(T) + liquid.extra_Cp(T))


def _volume(liquid: LiquidConstants) -> Axes:
    """Rackett's equation; the slope is -ln Z. The level is not learned here: it is the constant Vml_293."""
    Tc = liquid.Tc
    at_reference = max(1 - T_VOLUME / Tc, 0) ** (2 / 7)
    return Axes(T_VOLUME, lambda T: at_reference - max(1 - T / Tc, 0) ** (2 / 7))


FORMS = {
    "Psat": Form(_vapour_pressure, lambda level, abscissa: 14.5, slopes=(8, 30), worst=4, stretch=0.8),
    "mul": Form(_viscosity, _usual_thinning, slopes=(1, 60), worst=2.5, stretch=0.4),
    "sigma": Form(_surface_tension, lambda level, abscissa: 1.22, slopes=(0.6, 2.2), stretch=0.8),
    "kl": Form(_conductivity, lambda level, abscissa: -1.1, slopes=(-4, 1), stretch=0.6),
    "Cpl": Form(_heat_capacity, lambda level, abscissa: 0.03, slopes=(-0.3, 0.5)),
    "Vml": Form(_volume, lambda level, abscissa: 1.35, slopes=(0.6, 2.5)),
}
