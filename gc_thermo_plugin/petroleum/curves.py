"""Distillation curves: their checks, interpolation, and extension to 0 and 100 %."""

import warnings
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from scipy.interpolate import PchipInterpolator

from ..errors import EstimationError, EstimationWarning
from . import conversions
from .inspection import TB_RANGE, number

MAX_POINTS = 10_000
#: Propane's boiling point. An extension invents nothing lighter.
_COLDEST = 231.0
_GRID = np.array([0, 0.5, 1, 2, 3.5, 5, 7.5, *range(10, 95, 5), 92.5, 95, 96.5, 98, 99, 100])


class DistillationCurve(NamedTuple):
    """Temperatures in K against per cent distilled, from 0 to 100, by "volume" or by "mass".

    `measured` holds the per cents between which it is not extrapolated.
    """

    percents: np.ndarray
    temperatures: np.ndarray
    basis: str
    measured: tuple[float, float] = (0.0, 100.0)
    notes: tuple[str, ...] = ()

    def __call__(self, percents: Any) -> np.ndarray:
        return np.asarray(PchipInterpolator(self.percents, self.temperatures)(percents))


#: Users' pickles of assays call it by this name.
Curve = DistillationCurve


def true_boiling_curve(
    percents: Sequence[Any],
    temperatures: Sequence[Any],
    kind: str,
    basis: str | None,
    pressure: float | str | None = None,
    SG: float | None = None,
) -> DistillationCurve:
    """The TBP curve at 1 atm. Only measured points are converted, and the result is extended."""
    test = conversions.distillation(kind, basis, pressure)
    p, T, notes = _checked(percents, temperatures)
    if p[0] > 20 or p[-1] < 80:
        text = f"the curve covers only {p[0]:g} to {p[-1]:g} %; the rest is extrapolated"
        warnings.warn(text, EstimationWarning, stacklevel=3)
    T, basis, remarks = conversions.to_true_boiling(test, p, T, completed(p, T, test.basis).__call__, SG)
    curve = completed(p, T, basis)._replace(notes=(*notes, *remarks))
    return _with_short_tail(curve) if test.name == "D86" else curve


def _with_short_tail(curve: DistillationCurve) -> DistillationCurve:
    """What D86 can distil was cut off by a still: its tail rises by at most twice the slope at its last point."""
    last = curve.measured[1]
    before, at_last, at_end = curve([max(last - 5, 0), last, 100])
    most = 2 * (at_last - before) / 5 * (100 - last)
    if not 0 < most < at_end - at_last:
        return curve
    shortened = at_last + (curve.temperatures - at_last) * most / (at_end - at_last)
    return curve._replace(temperatures=np.where(curve.percents > last, shortened, curve.temperatures))


def _checked(percents: Sequence[Any], temperatures: Sequence[Any]) -> tuple[np.ndarray, np.ndarray, list[str]]:
    if len(percents) != len(temperatures) or not 3 <= len(percents) <= MAX_POINTS:
        raise EstimationError(
            f"the curve has {len(percents)} per cents and {len(temperatures)} temperatures:"
            f" give 3 to {MAX_POINTS} of each"
        )
    given: dict[float, list[float]] = {}
    for percent, temperature in zip(percents, temperatures, strict=True):
        given.setdefault(number("per cent", percent, "%"), []).append(number("temperature", temperature, "K"))
    p = np.array(sorted(given))
    if p[0] < 0 or not 1 < p[-1] <= 100:
        raise EstimationError(f"the curve runs from {p[0]:g} to {p[-1]:g}: give per cents, between 0 and 100")
    if len(p) < 3:
        raise EstimationError(f"the curve has only {len(p)} different per cents: give 3 or more")
    T = np.array([_one_temperature(percent, given[percent]) for percent in p])
    for k in range(1, len(p)):
        if T[k] < T[k - 1]:
            raise EstimationError(
                f"the curve falls from {T[k - 1]:g} K at {p[k - 1]:g} % to {T[k]:g} K at {p[k]:g} %: it must rise"
            )
    if T[0] < 100 or T[-1] == T[0]:
        cause = "if Celsius is meant, say so in its unit" if T[0] < 100 else "use one Cut for that"
        raise EstimationError(f"the curve runs from {T[0]:g} to {T[-1]:g} K: {cause}")
    notes = [
        f"{percent:g} % is given at {min(Ts):.0f} to {max(Ts):.0f} K, and is taken at {taken:.0f} K"
        for percent, taken in zip(p, T, strict=True)
        if len(set(Ts := given[percent])) > 1
    ]
    return p, T, notes


def _one_temperature(percent: float, temperatures: list[float]) -> float:
    """A report on a grid of temperatures repeats 0 % until boiling starts, 100 % after it ends, and what it rounds."""
    if percent in (0, 100):
        return min(temperatures) if percent else max(temperatures)
    return sum(temperatures) / len(temperatures)


def completed(p: np.ndarray, T: np.ndarray, basis: str) -> DistillationCurve:
    """Rising points as a curve from 0 to 100 %."""
    below, above = _GRID[_GRID < p[0] - 0.1], _GRID[_GRID > p[-1] + 0.1]
    below = below if below.size or p[0] == 0 else _GRID[:1]
    above = above if above.size or p[-1] == 100 else _GRID[-1:]
    colder = np.maximum(_extension(p, T, below, 0), min(_COLDEST, T[0]))
    hotter = np.minimum(_extension(p, T, above, -1), max(TB_RANGE[1], T[-1]))
    measured = float(p[0]), float(p[-1])
    return DistillationCurve(np.concatenate([below, p, above]), np.concatenate([colder, T, hotter]), basis, measured)


def _extension(p: np.ndarray, T: np.ndarray, wanted: np.ndarray, end: int) -> np.ndarray:
    """Riazi's (1989) distribution, T = T0 (1 + (A/B ln 1/(1 - x))^(1/B)), made to pass through the point `end`.

    It is fitted to the four nearest points, and to all that lie within twice the gap that it must bridge.
    """
    if not wanted.size:
        return wanted
    distance = np.abs(p - p[end])
    near = distance <= max(2 * np.abs(wanted - p[end]).max(), np.sort(distance)[:4].max())
    if np.ptp(T[near]) == 0:
        near[:] = True
    x, Ts = _riazi_abscissa(p[near]), T[near]
    # For each trial T0, ln(T - T0) is a straight line in the abscissa.
    T0 = Ts[0] - np.geomspace(0.01 * min(np.ptp(Ts), Ts[0]), Ts[0], 200)
    slope, intercept = np.polyfit(x, np.log(Ts[:, None] - T0), 1)
    best = np.argmin(((T0 + np.exp(intercept + slope * x[:, None]) - Ts[:, None]) ** 2).sum(axis=0))
    steps = _riazi_abscissa(wanted) - _riazi_abscissa(p[end])
    return np.asarray(T0[best] + (T[end] - T0[best]) * np.exp(np.minimum(slope[best] * steps, 50)))


def _riazi_abscissa(percents: Any) -> np.ndarray:
    """The distribution has no end, so the first and the last drop stand at 0.5 and 99.5 %."""
    return np.asarray(np.log(-np.log1p(-(0.005 + 0.0099 * percents))))
