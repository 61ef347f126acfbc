"""The served curves: a correlation of data within its range, ours beyond it, and both through the user's values."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cache
from typing import Any

from ..curves import Curve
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
from ..estimators.joining import continued
from ..identity.subjects import Subject
from ..provider import Constants
from .continuation import below_critical, boiling_miss, completed, extended, mended, valid_part
from .curve_doubts import against_serving, with_doubts
from .stored_curves import StoredFunction, as_curve, correlation_for, screened, single_value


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
            curve = valid_part(curve)
        return with_doubts(extended(curve, Tc), substance, constants)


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
        curve = valid_part(curve) if curve.kind == "estimated" else curve
        if name != "Psat" and (Tc := critical_temperature(constants)):
            with suppress(EstimationError):
                curve = continued(below_critical(curve, HOTTEST * Tc), ours(), constants)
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
    default, notes = correlation.method, list[str]()
    if policy == "none" and default:
        return as_curve(name, correlation, default)
    if subject.substance.unsupported:
        return _for_inorganic(name, subject, constants, correlation, ours)
    for found in screened(name, correlation, subject.substance, constants):
        if isinstance(found, str):
            notes.append(found)
            continue
        if reason := against_serving(found, subject.substance, constants):
            notes.append(f"set aside {found.source}: {reason}")
            continue
        try:
            return replace(completed(found, constants, ours), notes=tuple(notes))
        except EstimationError as error:
            notes.append(f"set aside {found.source}: {error}")
    return replace(ours(), notes=(*ours().notes, *notes)) if notes else ours()


def _for_inorganic(
    name: str, subject: Subject, constants: Constants, correlation: Any, ours: Callable[[], Curve]
) -> Curve:
    """Our equations are not meant for it, so thermo's choice stands unless something known speaks against it."""
    outcomes = list(screened(name, correlation, subject.substance, constants))
    stored = (found for found in outcomes if isinstance(found, Curve))
    aside = tuple(found for found in outcomes if isinstance(found, str))
    if first := next(stored, None):
        curve = replace(mended(first, constants, ours), notes=aside)
        if not (miss := boiling_miss(curve, constants)):
            return curve
        # A solid that sublimes has a Tb which is not on the liquid's curve.
        is_liquid = "Tm" not in constants or constants["Tm"].value < constants["Tb"].value - 5
        is_firm = is_liquid and constants["Tb"].kind != "estimated"
        for other in (mended(found, constants, ours) for found in stored if is_firm):
            if not boiling_miss(other, constants):
                return replace(other, notes=(*aside, f"set aside {first.source}: {miss}"))
        return replace(curve, notes=(*aside, miss))
    if aside or not correlation.method:
        return replace(ours(), notes=(*ours().notes, *aside))
    if _has_better(name, subject, constants):
        with suppress(EstimationError):
            return ours()
    curve = as_curve(name, correlation, correlation.method)
    # Joback's sums for a salt can be negative.
    has_other = name == "Cpg" and "LASTOVKA_SHAW" in correlation.all_methods
    if has_other and not all((correlation.T_dependent_property(T) or 0) > 0 for T in (250, 600, 1500)):
        return as_curve(name, correlation, "LASTOVKA_SHAW")
    return replace(curve, notes=(miss,)) if (miss := boiling_miss(curve, constants)) else curve


def _has_better(name: str, subject: Subject, constants: Constants) -> bool:
    """Whether we have more than thermo's estimate for what is not organic: a known value on it, or a plugin."""
    if name == "Cpg":
        return name in constants
    known = constants_on(name, constants, ("user", "measured", "compiled"))
    return bool(known or supplied_curve(name, subject.substance, constants))
