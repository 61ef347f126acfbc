"""The kinematic viscosity of a cut or of a whole oil, and the user's measurements of it."""

import math
import warnings
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np

from ..errors import EstimationError, EstimationWarning, shown
from ..physics.units import quantity
from ..physics.viscosity import CST, THINNEST, WaltherLine, walther_index
from ..provider import Estimate
from .correlations import twu_viscosity
from .inspection import TB_RANGE, expansion, number
from .intervals import width

T_RANGE = (150.0, 1200.0)
#: How well two laboratories agree, in ln(viscosity).
_REPRODUCIBILITY = 0.02
#: Oils have a slope of -3 to -5 in ASTM D341, and pure aromatics down to -6.
_STEEPEST = -7.0
#: Temperatures in K, with the viscosities measured there in cSt.
Points = tuple[tuple[float, float], ...]
#: Temperatures, in K or with a unit, with the viscosities measured there, in m2/s or with a unit: {"40C": "3.2 cSt"}.
MeasuredViscosities: TypeAlias = Mapping[Any, float | str]


@dataclass(frozen=True)
class Viscosity:
    """Call it with a temperature for the kinematic viscosity in m2/s, or `at` for that with its interval and source."""

    _centistokes: Callable[[float], float]
    #: The ends of the 90 % interval in cSt, before any measurement narrows it.
    _bounds: Callable[[float], tuple[float, float]]
    _source: str
    _points: Points = ()
    _notes: tuple[str, ...] = ()

    def __call__(self, T: float | str) -> float:
        return self._centistokes(_temperature(T)) * CST

    def at(self, T: float | str) -> Estimate:
        """The kinematic viscosity in m2/s at T, in K or with its unit, with its interval and source."""
        T = _temperature(T)
        nu, (low, high), notes = self._centistokes(T), self._bounds(T), self._notes
        if self._points:
            # What a measurement leaves of the error grows with the distance from it.
            distance = min(abs(math.log(T / measured)) for measured, _ in self._points)
            left = min(distance * width("viscosity slope") / width("viscosity"), 1)
            misfit = max(_REPRODUCIBILITY, *(abs(math.log(self._centistokes(t) / v)) for t, v in self._points))
            low, high = nu * (low / nu) ** left / math.exp(misfit), nu * (high / nu) ** left * math.exp(misfit)
        if nu > 2:
            notes += (
                "it holds from about 10 K above the pour point; below, wax makes an oil far thicker",
                "the interval is too narrow for real oils, of which it holds only about two thirds",
            )
        if high > 10 * nu:
            notes += ("only its order of magnitude is known: give a measured viscosity",)
        if nu < 0.21:
            notes += ("it lies below the range of ASTM D341",)
        source = self._source + (", fitted to the measured viscosities" if self._points else "")
        return Estimate(nu * CST, "m2/s", "estimated", source, low * CST, high * CST, notes)

    def __repr__(self) -> str:
        return f"<kinematic viscosity in m2/s, to be called with T: {self._source}>"


def _temperature(T: Any) -> float:
    value = number("T", T, "K")
    if not T_RANGE[0] <= value <= T_RANGE[1]:
        advice = f": if Celsius is meant, give '{value:g}C'" if value < T_RANGE[0] else ""
        raise EstimationError(f"a viscosity at {value:g} K is outside {T_RANGE[0]:g} to {T_RANGE[1]:g} K{advice}")
    return value


def error_scale(nu: float) -> float:
    """The errors of ln(viscosity) are alike for thin liquids, and grow with ln(viscosity) for thick ones."""
    return math.log(nu + math.e)


def cut_viscosity(line: WaltherLine, Tb: Estimate, watson_K: float, points: Points) -> Viscosity:
    """Where Tb is an estimate, its error adds to the correlation's."""

    def twu_at(boiling_point: float) -> WaltherLine:
        return twu_viscosity(boiling_point, (1.8 * boiling_point) ** (1 / 3) / watson_K)

    def bounds(T: float) -> tuple[float, float]:
        nu = line(T)
        of_Tb = math.log(twu_at(Tb.value)(T) / twu_at(max(Tb.low, TB_RANGE[0]))(T)) if Tb.low else 0.0
        factor = math.exp(math.hypot(width("viscosity") * error_scale(nu), of_Tb))
        return nu / factor, nu * factor

    is_shifted = not points and not math.isclose(line.intercept, twu_at(Tb.value).intercept)
    source = "Twu 1985 and ASTM D341" + ", fitted to the whole oil's viscosities" * is_shifted
    return Viscosity(line, bounds, source, points)


def measured_points(given: Any, d20: float, estimate: Callable[[float], float]) -> Points:
    """From a mapping of temperatures to viscosities, each in SI or a text with its unit."""
    if given is None:
        return ()
    if not isinstance(given, Mapping) or len(given) > 100:
        raise EstimationError(f"viscosities={shown(given)} is no mapping such as {{'40C': '3.2 cSt'}}, of 100 at most")
    points = []
    for key, value in given.items():
        T = _temperature(key)
        nu = _centistokes(value, T, d20)
        # The two units differ by a million, so a number that would suit as cSt is not meant as m2/s.
        if not isinstance(value, str) and value > max(estimate(T) / 100, 0.2):
            raise EstimationError(f"a viscosity of {value:g} m2/s is implausible here: write '{value:g} cSt'")
        if not THINNEST < nu < 1e15:
            raise EstimationError(f"a viscosity of {nu:.3g} cSt is impossible for an oil: check its unit")
        points.append((T, nu))
    points.sort()
    if len(points) > 1:
        (cold, thick), (warm, thin) = points[0], points[-1]
        if warm - cold < 2 or thin >= thick:
            raise EstimationError(
                f"the viscosities are {thick:.4g} cSt at {cold:g} K and {thin:.4g} cSt at {warm:g} K:"
                " give one alone, or ones that fall over 2 K or more"
            )
        if WaltherLine.through(points[0], points[-1]).slope < _STEEPEST:
            text = f"the viscosity falls faster than a clear oil's: if wax thickens it at {cold:g} K, drop that value"
            warnings.warn(text, EstimationWarning, stacklevel=4)
    return tuple(points)


def _centistokes(value: Any, T: float, d20: float) -> float:
    if not isinstance(value, str):
        return number("a viscosity", value) / CST
    if not any(character.isalpha() for character in value.lower().replace("e", "")):
        raise EstimationError(f"the viscosity {shown(value)} needs a unit: cSt, mm2/s, m2/s, cP or Pa s")
    if "p" not in value.lower():
        return quantity(value, "m2/s") / CST
    return quantity(value, "Pa s") / (1000 * d20 * expansion(d20, T - 293.15)) / CST


def fitted_lines(
    lines: Sequence[WaltherLine], points: Points, blend: Callable[[list[float], float], float]
) -> list[WaltherLine]:
    """The lines, all moved alike until their blend meets the points. One point shifts them; more also tilt them.

    `blend` gives the whole's viscosity from those of the lines and the temperature.
    """
    lines, log_Ts = list(lines), np.log([T for T, _ in points])
    for _ in range(200 if points else 0):
        residuals = [walther_index(nu) - walther_index(blend([line(T) for line in lines], T)) for T, nu in points]
        slope, intercept = np.polyfit(log_Ts, residuals, 1).tolist() if len(points) > 1 else (0.0, residuals[0])
        lines = [WaltherLine(line.intercept + intercept, line.slope + slope) for line in lines]
        if np.abs(intercept + slope * log_Ts).max() < 1e-10:
            break
    else:
        if points:
            raise EstimationError("no viscosities of the cuts give the measured ones: check them, and their units")
    if any(line.slope >= 0 for line in lines):
        raise EstimationError("the measured viscosities fall too little with temperature for an oil: check them")
    return lines
