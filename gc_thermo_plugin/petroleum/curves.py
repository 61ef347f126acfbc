"""Distillation curves: checks, interpolation, and conversion to true boiling points (TBP)."""

import warnings
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from scipy.interpolate import PchipInterpolator
from scipy.special import ndtri

from ..errors import EstimationError, EstimationWarning, shown
from .inspection import number

KINDS = ("TBP", "D86", "D2887")
MAX_POINTS = 10_000
_HOTTEST = 950.0
# Daubert (1994), as in the API Technical Data Book: an interval of x degrees F becomes A x^B.
_D86 = {10: (7.4012, 0.60244), 30: (4.9004, 0.71644), 50: (3.0305, 0.80076), 70: (2.5282, 0.82002)}
_D86 |= {90: (3.0419, 0.75497), 100: (0.11798, 1.6606)}
_D2887 = {5: (1.0, 1.0), 10: (0.15779, 1.4296), 30: (0.011903, 2.0253), 50: (0.05342, 1.6988), 70: (0.19861, 1.3975)}
_D2887 |= {90: (0.31531, 1.2938), 95: (0.97476, 0.8723), 100: (0.02172, 1.9733)}


class Curve(NamedTuple):
    """Temperatures in K against per cent distilled, from 0 to 100, by "volume" or by "mass"."""

    percents: np.ndarray
    temperatures: np.ndarray
    basis: str

    def __call__(self, percents: Any) -> np.ndarray:
        return np.asarray(PchipInterpolator(self.percents, self.temperatures)(percents))


def true_boiling_curve(percents: Sequence[Any], temperatures: Sequence[Any], kind: str, basis: str | None) -> Curve:
    name = str(kind).upper().removeprefix("ASTM").strip(" -")
    if name not in KINDS:
        raise EstimationError(f"there is no curve {shown(kind)}: use one of {', '.join(KINDS)}")
    usual = "mass" if name == "D2887" else "volume"
    if name != "TBP" and basis not in (None, usual):
        raise EstimationError(f"a {name} curve is by {usual}, not by {basis}: check the kind of curve")
    curve = Curve(*_completed(*_checked(percents, temperatures)), basis or usual)
    if name == "TBP":
        return curve
    intervals = _D86 if name == "D86" else _D2887
    points = np.array([0, *intervals], dtype=float)
    fahrenheit = curve(points) * 1.8 - 459.67
    middle, steps = int(np.searchsorted(points, 50)), np.diff(fahrenheit)
    if name == "D86" and fahrenheit[middle] <= 32:
        raise EstimationError(f"the D86 curve is at {curve(50):.0f} K at 50 %: if Celsius is meant, say so in its unit")
    A, B = np.array(list(intervals.values())).T
    widths = A * steps**B
    if name == "D2887" and (widths > 1.25 * steps)[1:-1].any():
        text = "the D2887 curve is too wide for the API's conversion, and is taken as TBP by mass"
        warnings.warn(text, EstimationWarning, stacklevel=3)
        return curve
    # The last interval's equation is for short tails; on a long one it runs away.
    widths[-1] = min(widths[-1], 2 * steps[-1])
    converted = np.concatenate([[0], np.cumsum(widths)])
    converted += (0.87180 * fahrenheit[middle] ** 1.0258 if name == "D86" else fahrenheit[middle]) - converted[middle]
    return Curve(points, (converted + 459.67) / 1.8, "volume")


def _checked(percents: Sequence[Any], temperatures: Sequence[Any]) -> tuple[np.ndarray, np.ndarray]:
    if len(percents) != len(temperatures) or not 3 <= len(percents) <= MAX_POINTS:
        raise EstimationError(
            f"the curve has {len(percents)} per cents and {len(temperatures)} temperatures:"
            f" give 3 to {MAX_POINTS} of each"
        )
    p = np.array([number("per cent", value) for value in percents])
    T = np.array([number("temperature", value, "K") for value in temperatures])
    p, T = p[np.argsort(p)], T[np.argsort(p)]
    if p[0] < 0 or not 1 < p[-1] <= 100:
        raise EstimationError(f"the curve runs from {p[0]:g} to {p[-1]:g}: give per cents, between 0 and 100")
    for k in range(1, len(p)):
        if p[k] == p[k - 1]:
            raise EstimationError(f"the curve gives {p[k]:g} % twice: drop one")
        if T[k] < T[k - 1]:
            raise EstimationError(
                f"the curve falls from {T[k - 1]:g} K at {p[k - 1]:g} % to {T[k]:g} K at {p[k]:g} %: it must rise"
            )
    if T[0] < 100 or T[-1] == T[0]:
        cause = "if Celsius is meant, say so in its unit" if T[0] < 100 else "use one Cut for that"
        raise EstimationError(f"the curve runs from {T[0]:g} to {T[-1]:g} K: {cause}")
    return p, T


def _completed(p: np.ndarray, T: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Out to 0 and 100 %, straight on probability paper, where the ends stand at 0.5 and 99.5 %."""
    if p[0] > 20 or p[-1] < 80:
        text = f"the curve covers only {p[0]:g} to {p[-1]:g} %; the rest is extrapolated"
        warnings.warn(text, EstimationWarning, stacklevel=4)
    grid = np.array([0, 2, 5, *range(10, 100, 10), 95, 98, 100], dtype=float)
    below, above = grid[grid < p[0]], grid[grid > p[-1]]

    def z(percents: np.ndarray) -> np.ndarray:
        return np.asarray(ndtri(0.005 + 0.0099 * percents))

    slopes = np.diff(T) / np.diff(z(p))
    colder = T[0] + slopes[0] * (z(below) - z(p[:1]))
    room = max(_HOTTEST - T[-1], 5)
    hotter = room * np.tanh(slopes[-1] * (z(above) - z(p[-1:])) / room)
    return np.concatenate([below, p, above]), np.concatenate([colder, T, T[-1] + hotter])
