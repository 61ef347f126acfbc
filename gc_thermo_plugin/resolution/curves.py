"""The served curves: a correlation of data within its range, ours beyond it, and both through the user's values."""

import math
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cache, partial
from itertools import groupby
from typing import Any

from ..curves import CURVES, VANISHING, Curve
from ..errors import EstimationError
from ..estimators.anchoring import constants_on, passes, through
from ..estimators.curves import (
    HOTTEST,
    critical_temperature,
    estimated_curve,
    level_curve,
    points_on,
    supplied_curve,
    users_points,
    with_users_values,
)
from ..estimators.joining import continued, end_piece, with_ends
from ..identity.subjects import Subject
from ..provider import Estimate
from .stored_curves import REFERENCE, StoredFunction, as_curve, correlation_for, screened, single_value

Constants = Mapping[str, Estimate]


@dataclass(frozen=True)
class ResolvedCurves:
    """The `CurveMaker` of a result of `resolve`."""

    subject: Subject
    replace: str = "estimates"

    def __call__(self, constants: Constants, name: str) -> Curve:
        substance, Tc = self.subject.substance, critical_temperature(constants)
        is_thermos = substance.record or substance.unsupported or self.replace == "none"
        correlation = correlation_for(name, substance, constants) if is_thermos else None
        curve = served_curve(name, self.subject, constants, self.replace, correlation)
        if curve.kind == "estimated" and isinstance(curve.function, StoredFunction):
            curve = _valid_part(curve)
        return with_ends(curve, Tc, None if curve.below or curve.above else partial(_thermos_end, Tc=Tc))


def served_curve(name: str, subject: Subject, constants: Constants, policy: str, correlation: Any) -> Curve:
    """`correlation` is thermo's object for this curve, as thermo builds it; or None where it would hold nothing."""
    points = points_on(name, subject.substance, subject.known)
    ours = cache(lambda: _ours(name, subject, constants, correlation))
    if name == "Cpg" and name in constants and constants[name].kind == "user":
        return ours()
    try:
        curve = _chosen(name, subject, constants, policy, correlation, ours) if correlation else ours()
    except EstimationError:
        if not points:
            raise
        curve = level_curve(name, points)
    own = users_points(name, points, constants)
    if isinstance(curve.function, StoredFunction) and not passes(curve, own):
        # The curve will be moved, and thermo's own extrapolation cannot be moved with it.
        curve = _valid_part(curve) if curve.kind == "estimated" else curve
        if name != "Psat" and (Tc := critical_temperature(constants)):
            with suppress(EstimationError):
                curve = continued(_below_critical(curve, HOTTEST * Tc), ours(), constants)
    return with_users_values(curve, points, constants)


def _ours(name: str, subject: Subject, constants: Constants, correlation: Any) -> Curve:
    """Our estimate; through the one measurement that thermo may hold, where that is near enough to be right."""
    curve = estimated_curve(name, subject.substance, constants)
    if correlation and name == "Cpl" and (single := single_value(correlation)):
        point, source = single
        if point.T < 0.8 * constants["Tc"].value and 0.7 < point.value / curve(point.T) < 1.4:
            return through(curve, [point], constants, source)
    return curve


def _chosen(
    name: str, subject: Subject, constants: Constants, policy: str, correlation: Any, ours: Callable[[], Curve]
) -> Curve:
    substance, default = subject.substance, correlation.method
    if policy == "none" and default:
        return as_curve(name, correlation, default)
    notes = []
    for found in screened(name, correlation, substance, constants):
        if isinstance(found, str):
            notes.append(found)
            continue
        try:
            curve = (_led_to_boiling if substance.unsupported else _completed)(found, constants, ours)
        except EstimationError as error:
            notes.append(f"set aside {found.source}: {error}")
            continue
        return replace(curve, notes=tuple(notes))
    if default and not notes and substance.unsupported and not _has_better(name, subject, constants):
        return as_curve(name, correlation, default)
    try:
        curve = ours()
    except EstimationError:
        if not default or notes:
            raise
        return as_curve(name, correlation, default)
    return replace(curve, notes=(*curve.notes, *notes)) if notes else curve


def _has_better(name: str, subject: Subject, constants: Constants) -> bool:
    """Whether we have more than thermo's estimate for what is not organic: a known value on it, or a plugin."""
    if name == "Cpg":
        return name in constants
    known = constants_on(name, constants, ("user", "measured", "compiled"))
    return bool(known or supplied_curve(name, subject.substance, constants))


def _completed(stored: Curve, constants: Constants, ours: Callable[[], Curve]) -> Curve:
    """A correlation that spans the liquid's range stays as it is. Ours continues any other."""
    assert isinstance(stored.function, StoredFunction)
    Tc = critical_temperature(constants)
    if stored.function.method in REFERENCE or stored.name == "Cpg" or not Tc:
        return stored
    stored = replace(stored, Tmax=Tc) if stored.Tmax > 1.2 * Tc else stored
    freezing = constants["Tm"].value + 10 if "Tm" in constants else 0
    reaches_critical = _reaches_critical(stored, Tc)
    if reaches_critical and stored.Tmin <= max(freezing, 0.3 * Tc):
        return stored
    try:
        outer = ours()
    except EstimationError:
        return stored
    if not (reaches_critical and stored.name in ("Psat", "Vml", *VANISHING)):
        try:
            return continued(_below_critical(stored, Tc), outer, constants)
        except EstimationError:
            # If it boils at Tb, what it cannot lead to is the critical point, which is the less certain.
            if not ("Tb" in constants and stored.Tmax > constants["Tb"].value):
                raise
    with suppress(EstimationError):
        return continued(stored, outer, constants, hot=False)
    return stored


def _led_to_boiling(stored: Curve, constants: Constants, ours: Callable[[], Curve]) -> Curve:
    """What is not organic keeps thermo's extrapolation, unless that would miss a measured Tb."""
    boiling = constants_on("Psat", constants, ("measured",)) if stored.name == "Psat" else []
    if boiling and not stored.Tmin <= boiling[0].T <= stored.Tmax:
        with suppress(EstimationError):
            extrapolated = with_ends(stored, None, partial(_thermos_end, Tc=None))(boiling[0].T)
            if not math.isclose(extrapolated, boiling[0].value, rel_tol=0.1):
                return _completed(stored, constants, ours)
    return stored


def _reaches_critical(stored: Curve, Tc: float) -> bool:
    """Near enough for thermo's extrapolation. A curve that is steep there must end at the served Tc."""
    if stored.name in VANISHING:
        return 0.995 * Tc <= stored.Tmax <= Tc + 0.01
    return stored.Tmax >= {"Psat": 0.95, "Vml": 0.995}.get(stored.name, 0.9) * Tc


def _below_critical(stored: Curve, Tc: float) -> Curve:
    """Without the part that hangs on the correlation's own critical point, where that is not the served one."""
    is_steep = stored.name in (*VANISHING, "Vml") and stored.Tmax > 0.9 * Tc
    end = max(0.97 * min(stored.Tmax, Tc), stored.Tmin) if is_steep else min(stored.Tmax, Tc)
    return replace(stored, Tmax=end, below=None, above=None)


def _valid_part(curve: Curve) -> Curve:
    """thermo's own estimate, where it gives a possible value: for metals and salts it often does not."""
    function, bounds = curve.function, CURVES[curve.name]

    def is_possible(T: float) -> bool:
        with suppress(Exception):
            return bounds.least <= function(T) <= bounds.most
        return False

    Ts = [curve.Tmin + (curve.Tmax - curve.Tmin) * k / 40 for k in range(41)]
    runs = [list(run) for is_valid, run in groupby(Ts, is_possible) if is_valid]
    if len(longest := max(runs, key=len, default=[])) < 5:
        raise EstimationError(f"no data, and the estimate of {curve.source} is impossible")
    note = "thermo's own estimate, whose error for such a compound is not known"
    start, end = longest[0], longest[-1]
    if curve.name in VANISHING and end == Ts[-2]:
        end = curve.Tmax
    return replace(curve, function=lambda T: function(T), Tmin=start, Tmax=end, notes=(note,))


def _thermos_end(piece: Curve, cold: bool, Tc: float | None) -> Curve | None:
    """Where a stored correlation stands alone, thermo's own extrapolation of it is what thermo's users get."""
    limit = Tc if Tc and not cold and piece.name not in ("Psat", "Cpg") else math.inf
    if piece.Tmax >= 0.995 * limit or not isinstance(stored := piece.function, StoredFunction):
        return None

    def function(T: float) -> float:
        if T >= limit and piece.name in VANISHING:
            return 0.0
        try:
            return float(stored.correlation.extrapolate(min(T, limit), stored.method))
        except (ArithmeticError, ValueError, TypeError):
            return stored(piece.Tmin if cold else piece.Tmax)

    return end_piece(piece, cold, Tc, function, f"{piece.source}, extrapolated")
