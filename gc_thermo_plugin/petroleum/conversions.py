"""From what a laboratory measures to true boiling points (TBP) at 1 atm."""

import math
import re
import warnings
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from ..errors import EstimationError, EstimationWarning, shown
from ..physics.constants import ATMOSPHERE
from .inspection import number

#: Each name of a test, with the test as which it is treated.
KINDS = {
    **dict.fromkeys(("TBP", "D2892", "D5236"), "TBP"),
    **{name: name for name in ("D86", "D1160", "D2887")},
    **dict.fromkeys(("SIMDIS", "SIMDIST", "SIMULATED DISTILLATION", "HTSD"), "SIMDIS"),
    **dict.fromkeys(("D5307", "D6352", "D7169", "D7213", "D7500"), "SIMDIS"),
}
_MMHG = ATMOSPHERE / 760
# Daubert (1994), as in the API Technical Data Book: an interval of x degrees F, up to this per cent, becomes A x^B.
_D86 = {10: (7.4012, 0.60244), 30: (4.9004, 0.71644), 50: (3.0305, 0.80076), 70: (2.5282, 0.82002)}
_D86 |= {90: (3.0419, 0.75497), 100: (0.11798, 1.6606)}
_D2887 = {5: (1.0, 1.0), 10: (0.15779, 1.4296), 30: (0.011903, 2.0253), 50: (0.05342, 1.6988), 70: (0.19861, 1.3975)}
_D2887 |= {90: (0.31531, 1.2938), 95: (0.97476, 0.8723), 100: (0.02172, 1.9733)}
Interpolation = Callable[[Any], np.ndarray]


class Distillation(NamedTuple):
    """How a curve was measured. `pressure` is the one at which its temperatures are stated, in Pa."""

    name: str
    basis: str
    pressure: float


def kind_named(text: str) -> str | None:
    """The test that a text such as "ASTM D-86" names."""
    return KINDS.get(re.sub(r"^D[- ]", "D", str(text).upper().removeprefix("ASTM").strip(" -")))


def distillation(kind: str, basis: str | None, pressure: float | str | None) -> Distillation:
    if not (name := kind_named(kind)):
        raise EstimationError(f"there is no curve {shown(kind)}: use one of TBP, D86, D1160, D2887, SimDis")
    usual = "mass" if name in ("D2887", "SIMDIS") else "volume"
    if name in ("D86", "D1160", "D2887") and basis not in (None, usual):
        raise EstimationError(f"a {name} curve is by {usual}, not by {basis}: check the kind of curve")
    if pressure is None and name == "D1160":
        raise EstimationError(
            "a D1160 curve needs the pressure at which its temperatures are stated: give one such as '10 mmHg',"
            " or '1 atm' if the laboratory has turned them into atmospheric equivalents"
        )
    P = ATMOSPHERE if pressure is None else number("pressure", pressure, "Pa")
    # A bare 10 or 760 is far more likely to be in mmHg than in Pa.
    if not 10 <= P <= 2 * ATMOSPHERE or (P <= 760 and not re.search("[a-z]", str(pressure).lower())):
        raise EstimationError(
            f"the pressure {shown(pressure)} is not offered: give 10 Pa to 2 atm, with its unit, as in '10 mmHg'"
        )
    if usual == "mass" and abs(P / ATMOSPHERE - 1) > 0.02:
        raise EstimationError("a simulated distillation states boiling points at 1 atm: drop the pressure")
    return Distillation(name, basis or usual, P)


def to_true_boiling(
    test: Distillation, p: np.ndarray, T: np.ndarray, curve: Interpolation, SG: float | None
) -> tuple[np.ndarray, str, list[str]]:
    """TBP at the measured per cents, its basis, and notes. `curve` interpolates the measured points."""
    if test.name == "D1160":
        at_10_mmHg = _from_D1160(lambda percents: at_pressure(curve(percents), test.pressure, 10 * _MMHG), p)
        note = f"D1160 at {test.pressure / _MMHG:.3g} mmHg is converted after Edmister-Okamoto and Maxwell-Bonnell"
        # Atmospheric equivalents go back the way that they came.
        return _normal(at_10_mmHg, 10 * _MMHG, SG if test.pressure < 0.9 * ATMOSPHERE else None), "volume", [note]
    if test.name == "D2887":
        if (converted := _from_D2887(curve, p)) is not None:
            return converted, "volume", []
        text = "the D2887 curve is too wide for the API's conversion, and is taken as TBP by mass"
        warnings.warn(text, EstimationWarning, stacklevel=4)
        return T, "mass", [text]
    if test.name == "D86":
        return _from_D86(lambda percents: _normal(curve(percents), test.pressure, None), p), "volume", []
    notes = [f"the simulated distillation is taken as TBP by {test.basis}"] if test.name == "SIMDIS" else []
    if abs(test.pressure / ATMOSPHERE - 1) > 1e-3:
        notes.append(f"the curve is brought from {test.pressure / _MMHG:.3g} mmHg to 1 atm after Maxwell-Bonnell")
    return _normal(T, test.pressure, SG), test.basis, notes


def _from_D86(curve: Interpolation, p: np.ndarray) -> np.ndarray:
    nodes, steps, widths = _daubert(curve, _D86)
    middle = float(curve(50)) * 1.8 - 459.67
    if middle <= 32:
        raise EstimationError(f"the D86 curve is at {curve(50):.0f} K at 50 %: if Celsius is meant, say so in its unit")
    # The outer equations are for a measured first and last drop. The last one runs away on a long tail.
    if p[0] > 0:
        widths[0] = steps[0] * widths[1] / max(steps[1], 1e-9)
    if p[-1] < 100:
        T90, T95 = curve([90, 95])
        # Riazi and Daubert's (1986) TBP at 95 %, less theirs at 90 %.
        stretch = (0.8177 * T95**1.0355 - 0.9552 * T90**1.011) / max(T95 - T90, 1e-9)
        widths[-1] = steps[-1] * max(stretch, 0.5)
    widths[-1] = min(widths[-1], 2 * steps[-1])
    return _stretched(curve, p, nodes, widths, (0.87180 * middle**1.0258 + 459.67) / 1.8)


def _from_D2887(curve: Interpolation, p: np.ndarray) -> np.ndarray | None:
    nodes, steps, widths = _daubert(curve, _D2887)
    if (widths > 1.25 * steps)[1:-1].any():
        return None
    widths[-1] = min(widths[-1], 2 * steps[-1]) if p[-1] == 100 else steps[-1]
    return _stretched(curve, p, nodes, widths, float(curve(50)))


def _daubert(curve: Interpolation, intervals: dict[int, tuple[float, float]]) -> tuple[np.ndarray, ...]:
    """The per cents that bound the intervals, and the intervals in K before and after conversion."""
    nodes = np.array([0, *intervals], dtype=float)
    steps = np.maximum(np.diff(curve(nodes)), 0)
    A, B = np.array(list(intervals.values())).T
    return nodes, steps, A * (1.8 * steps) ** B / 1.8


def _from_D1160(curve: Interpolation, p: np.ndarray) -> np.ndarray:
    """Edmister and Okamoto (1959), at 10 mmHg. From 50 % up, the two curves are one."""
    nodes = np.array([0, 10, 30, 50, 100], dtype=float)
    widths = np.diff(curve(nodes))
    # The charts end at 100 K, where the two intervals have become nearly equal.
    d = np.minimum(widths, 100)
    widths[0] += 1.2566 * d[0] - 0.02662 * d[0] ** 2 + 1.4093e-4 * d[0] ** 3
    widths[1:3] += 0.3 + 0.2775 * d[1:3] - 5.539e-3 * d[1:3] ** 2 + 2.7486e-5 * d[1:3] ** 3
    return _stretched(curve, p, nodes, widths, float(curve(50)))


def _stretched(curve: Interpolation, p: np.ndarray, nodes: np.ndarray, widths: np.ndarray, T50: float) -> np.ndarray:
    """The temperatures at `p`, once the intervals between the nodes have these widths and the middle is at T50."""
    converted = np.concatenate([[0], np.cumsum(widths)])
    converted += T50 - converted[np.searchsorted(nodes, 50)]
    return np.asarray(np.interp(curve(p), curve(nodes), converted))


def at_pressure(T: Any, P_from: float, P_to: float) -> np.ndarray:
    """Maxwell and Bonnell's (1957) boiling point at another pressure, for a Watson K of 12.

    >>> round(float(at_pressure(458.15, 10 * _MMHG, ATMOSPHERE)), 1)  # an independent implementation
    604.2
    """
    T = np.asarray(T, dtype=float)
    ratio = _maxwell_bonnell(P_to) / _maxwell_bonnell(P_from)
    # Q = (Tb/T - 0.00051606 Tb) / (748.1 - 0.3861 Tb), so 1/T - 0.00051606 is in proportion to Q.
    return np.asarray(1 / (0.00051606 + ratio * (1 / T - 0.00051606)))


def _maxwell_bonnell(P: float) -> float:
    if math.isclose(P, ATMOSPHERE):
        return 1 / 748.1
    L = math.log10(P / _MMHG)
    if P < 2 * _MMHG:
        return (6.76156 - 0.987672 * L) / (3000.538 - 43 * L)
    if P <= ATMOSPHERE:
        return (5.994296 - 0.972546 * L) / (2663.129 - 95.76 * L)
    return (6.412631 - 0.989679 * L) / (2770.085 - 36 * L)


def _normal(T: np.ndarray, P: float, SG: float | None) -> np.ndarray:
    """Boiling points at 1 atm, corrected for the oil's Watson K if its gravity is known."""
    if abs(P / ATMOSPHERE - 1) < 1e-3:
        return T
    Tb = at_pressure(T, P, ATMOSPHERE)
    watson = 12 if SG is None else (1.8 * np.median(Tb)) ** (1 / 3) / SG
    return np.asarray(Tb + 1.3889 * np.clip(0.009 * Tb - 3.2985, 0, 1) * (watson - 12) * math.log10(P / ATMOSPHERE))
