"""Turns the learned levels and slopes into curves that agree with the constants which are selected beside them."""

from collections.abc import Callable, Hashable, Mapping
from dataclasses import dataclass, field
from math import exp, hypot, log, tanh
from typing import TYPE_CHECKING

from ...curves import Curve
from ...errors import EstimationError
from ...physics.vapour_pressure import Wagner
from ...provider import Constants
from .curve_forms import FORMS, T_VOLUME, Axes, LiquidConstants, OfTemperature

if TYPE_CHECKING:
    from .model import Answer

#: A stored Tb that is further than this from its estimate, in ln, may be the one at fault.
_CREDIBLE = 0.1
#: Half the 90 % interval, in ln, of a constant that is selected without one.
_MEASUREMENT_ERROR = {"Tc": 0.005, "Vml_293": 0.003, "Hvap_298": 0.03, "Hvap_Tb": 0.03}
_THICKEST = 1e7


@dataclass(frozen=True)
class Line:
    """A property's learned line. `stretch` takes a temperature of the estimated liquid to that of the selected one."""

    axes: Axes
    level: float
    slope: float
    #: Half their 90 % intervals.
    level_error: float
    slope_error: float
    stretch: float

    def __call__(self, T: float) -> float:
        T /= self.stretch
        return self.axes.baseline(T) * exp(min(self.level + self.slope * self.axes.abscissa(T), 700))

    @property
    def reference(self) -> float:
        return self.axes.reference * self.stretch

    def error(self, T: float) -> float:
        return hypot(self.level_error, self.slope_error * self.axes.abscissa(T / self.stretch))


@dataclass(frozen=True)
class Basis:
    """All that the curves of one compound are made from."""

    liquid: LiquidConstants
    answers: Mapping[str, "Answer"]
    constants: Constants
    #: Those that have been fitted for this compound, by the constants that went into each.
    vapour_pressures: dict[Hashable, Wagner] = field(default_factory=dict)

    @property
    def Tb_is_measured(self) -> bool:
        return "Tb" in self.constants and self.constants["Tb"].kind != "estimated"

    def constant(self, name: str) -> float:
        if name not in self.constants:
            raise EstimationError(f"it needs {name}")
        return float(self.constants[name].value)

    def error_of(self, name: str) -> float:
        """Half the 90 % interval of a selected constant, in ln."""
        low, high = self.constants[name].low, self.constants[name].high
        return log(high / low) / 2 if low and high else _MEASUREMENT_ERROR[name]

    def critical_error(self, T: float, reference: float, exponent: float) -> float:
        """What the error of Tc adds, away from the reference, to that of a property with this critical exponent."""
        Tc = self.constant("Tc")
        doubt = Tc * self.error_of("Tc")
        return exponent * doubt * abs(1 / (max(Tc - T, 0) + doubt / 2) - 1 / (Tc - reference + doubt / 2))

    def slope(self, name: str) -> tuple[float, float]:
        answer, (least, most) = self.answers[f"{name} slope"], FORMS[name].slopes
        slope = min(max(answer.columns[0], least), most)
        return slope, min((answer.high - answer.low) / 2, (most - least) / 4)

    def line(self, name: str) -> Line:
        form, level = FORMS[name], self.answers[f"{name} level"]
        surprise = log(self.constant("Tb") / self.liquid.Tb) if self.Tb_is_measured else 0.0
        slope, slope_error = self.slope(name)
        level_error = form.worst * tanh((level.high - level.low) / 2 / form.worst)
        stretch = exp(form.stretch * min(max(surprise, -_CREDIBLE), _CREDIBLE))
        return Line(form.axes(self.liquid), level.columns[0], slope, level_error, slope_error, stretch)

    @property
    def coldest(self) -> float:
        return min(0.25 * self.constant("Tc"), 220)


@dataclass(frozen=True)
class Shape:
    """A curve whose band is yet to be calibrated: `error` is half its expected 90 % interval at T, in ln."""

    function: OfTemperature
    Tmin: float
    Tmax: float
    error: OfTemperature
    fitted: tuple[float, float]
    notes: tuple[str, ...] = ()

    def curve(self, widening: float, notes: tuple[str, ...]) -> Curve:
        def band(T: float) -> tuple[float, float]:
            factor = exp(min(widening * self.error(T), 30))
            return 1 / factor, factor

        start, end = self.fitted
        fitted = max(start, self.Tmin), min(end, self.Tmax)
        return Curve(self.function, self.Tmin, self.Tmax, band, (*notes, *self.notes), fitted)


def _plain(name: str, hottest: float) -> Callable[[Basis], Shape]:
    """The line itself, up to this reduced temperature."""

    def shape(basis: Basis) -> Shape:
        line, Tc = basis.line(name), min(basis.constant("Tc"), basis.liquid.Tc)
        return Shape(line, basis.coldest, hottest * Tc, line.error, basis.liquid.measured_range)

    return shape


conductivity = _plain("kl", hottest=0.85)
heat_capacity = _plain("Cpl", hottest=0.9)


def viscosity(basis: Basis) -> Shape:
    """It stops short of Vogel's temperature, where the liquid is a glass."""
    line, Tmin, Tmax = basis.line("mul"), basis.coldest, 0.8 * basis.constant("Tc")
    while line(Tmin) > _THICKEST and Tmin < 0.8 * Tmax:
        Tmin *= 1.03
    return Shape(line, Tmin, Tmax, line.error, basis.liquid.measured_range)


def surface_tension(basis: Basis) -> Shape:
    """Zero at the selected Tc, with the learned value and slope at the reference."""
    line, Tc = basis.line("sigma"), basis.constant("Tc")
    reference = min(line.reference, 0.85 * Tc)
    at_reference, further = line(reference), (Tc - reference) / (basis.liquid.Tc * line.stretch - reference)
    exponent = line.slope * min(max(further, 0.8), 1.25)

    def sigma(T: float) -> float:
        return float(at_reference * (max(Tc - T, 0) / (Tc - reference)) ** exponent)

    def error(T: float) -> float:
        # The learned slope makes up for an error of Tc, until T comes near it.
        return hypot(line.error(T), T / Tc * basis.critical_error(T, reference, exponent))

    return Shape(sigma, basis.coldest, Tc, error, basis.liquid.measured_range)


def volume(basis: Basis) -> Shape:
    """Rackett's equation through Vml_293, with a cubic term that takes it to Vc at the critical point."""
    Tc, at_293 = basis.constant("Tc"), basis.constant("Vml_293")
    if min(Tc, basis.liquid.Tc) < 1.05 * T_VOLUME:
        raise EstimationError("it is hardly a liquid at room temperature")
    abscissa = FORMS["Vml"].axes(basis.liquid._replace(Tc=Tc)).abscissa
    slope, slope_error = basis.slope("Vml")
    # The expansion at 293 K is what was learned, whichever Tc is selected.
    warmer = T_VOLUME + 1
    slope *= min(max(FORMS["Vml"].axes(basis.liquid).abscissa(warmer) / abscissa(warmer), 0.8), 1.25)
    critical = abscissa(Tc)
    missing = log(basis.constant("Vc") / at_293) - slope * critical if "Vc" in basis.constants else 0.0
    # Below this bound the volume would fall before Tc.
    cubic = max(missing, -0.3 * slope * critical) / critical**3

    def Vml(T: float) -> float:
        x = abscissa(T)
        return at_293 * exp(slope * x + cubic * max(x, 0) ** 3)

    def error(T: float) -> float:
        near_critical = T / Tc * basis.critical_error(T, T_VOLUME, 0.1)
        return hypot(basis.error_of("Vml_293"), slope_error * abscissa(T), near_critical)

    return Shape(Vml, basis.coldest, Tc, error, basis.liquid.measured_range)
