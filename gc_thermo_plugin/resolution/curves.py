"""The selected curves: a correlation of data within its range, ours beyond it, and both through the user's values."""

from contextlib import suppress
from dataclasses import dataclass, replace

from ..curves import Curve
from ..errors import EstimationError
from ..estimators.anchoring import passes
from ..estimators.curves import HOTTEST, critical_temperature, level_curve, points_on, users_points, with_users_values
from ..estimators.heat_capacity_ends import with_limits, with_sequel
from ..estimators.splicing import continued
from ..heat_capacity import T_STANDARD
from ..identity.subjects import Subject
from ..property_records import CURVES
from ..provider import Constants
from ..verdicts import Status, Verdict
from .curve_selection import CurveSelector, finding_on, screened
from .evidence import Finding
from .extrapolation import below_critical, extended, valid_part
from .rules import passed_over
from .rules.definition import Stage
from .rules.rank import Standing
from .sources.correlations import StoredFunction, as_curve, correlation_for, method_of, single_value

#: The tables of ideal-gas heat capacities that reach high temperatures, the best first.
_HOT_TABLES = ("TRCIG", "JANAF")


@dataclass(frozen=True)
class ResolvedCurves:
    """The `CurveMaker` of a result of `resolve`."""

    subject: Subject
    replace: str = "estimates"

    def __call__(self, constants: Constants, name: str) -> Curve:
        return _finished(self._selector(constants, name))

    def verdicts(self, constants: Constants, name: str) -> list[Verdict]:
        """On the selected curve, and on each other correlation of data."""
        selector = self._selector(constants, name)
        try:
            curve = _finished(selector)
        except EstimationError:
            return _verdicts_on_others(selector, None)
        doubts = [_verdict(curve, "doubted", finding) for finding in selector.doubts]
        return [_verdict(curve, "selected"), *doubts, *_verdicts_on_others(selector, curve)]

    def _selector(self, constants: Constants, name: str) -> CurveSelector:
        substance = self.subject.substance
        is_thermos = substance.record or substance.unsupported or self.replace == "none"
        correlation = correlation_for(name, substance, constants) if is_thermos else None
        return CurveSelector(name, self.subject, constants, self.replace, correlation)


def selected_curve(selector: CurveSelector) -> Curve:
    """Through the user's values, but without the two ends, which thermo's objects extrapolate themselves."""
    name, constants = selector.name, selector.constants
    if name == "Cpg":
        return _gas_heat_capacity(selector)
    points = points_on(name, selector.subject.substance, selector.subject.known)
    try:
        curve = selector.selected()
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
                curve = continued(below_critical(curve, HOTTEST * Tc), selector.ours, constants)
    return with_users_values(curve, points, constants)


def _gas_heat_capacity(selector: CurveSelector) -> Curve:
    """thermo would go on in a straight line, and many a fit to a reference equation ends below 700 K."""
    constants, correlation = selector.constants, selector.correlation
    curve = selector.ours if "Cpg" in constants and constants["Cpg"].kind == "user" else selector.selected()
    if isinstance(curve.function, StoredFunction):
        if curve.kind == "estimated" or selector.policy == "none":
            return curve
        sequels = (as_curve("Cpg", correlation, method) for method in _HOT_TABLES if method in correlation.all_methods)
        if sequel := next((own for own in sequels if own.Tmin < curve.Tmax < 0.9 * own.Tmax), None):
            curve = with_sequel(curve, sequel)
    return with_limits(curve, selector.subject.substance.atoms)


def _finished(selector: CurveSelector) -> Curve:
    """With its two ends, and with any doubt."""
    curve = selected_curve(selector)
    is_stored = isinstance(curve.function, StoredFunction)
    if is_stored and curve.kind == "estimated":
        curve = valid_part(curve)
    curve = extended(curve, critical_temperature(selector.constants))
    is_data = is_stored and curve.kind != "estimated" and not curve.points
    if is_data and (doubt := finding_on(Stage.CURVE_DOUBT, curve, selector.subject.substance, selector.constants)):
        selector.doubts.append(doubt)
        return _noted(curve, doubt.text)
    return curve


def _noted(curve: Curve, note: str) -> Curve:
    """The note goes on the pieces that continue the correlation too, since those start from it."""
    below, above = (piece and _noted(piece, note) for piece in (curve.below, curve.above))
    return replace(curve, notes=(*curve.notes, note), below=below, above=above)


def _verdicts_on_others(selector: CurveSelector, selected: Curve | None) -> list[Verdict]:
    name, subject, correlation = selector.name, selector.subject, selector.correlation
    if not correlation:
        return []
    in_its_place = selected.at((selected.Tmin + selected.Tmax) / 2) if selected else None
    verdicts, rejected = [], dict(selector.rejected)
    for stored, finding in screened(name, correlation, subject.substance, selector.constants):
        if selected and stored.source == selected.source:
            continue
        if finding := rejected.pop(stored.source, finding):
            verdicts.append(_verdict(stored, "rejected", finding))
        else:
            standing = Standing(stored.kind, in_its_place, name in subject.known, selector.policy)
            verdicts.append(_verdict(stored, "passed over", passed_over(standing)))
    # What is left is no correlation of data: a single measurement, or an estimate of thermo's.
    point, single_source = single_value(correlation) or (None, None)
    unit = CURVES[name].unit
    for source, found in rejected.items():
        value = point.value if point and source == single_source else None
        verdicts.append(Verdict(value, unit, "measured" if value else "estimated", source, "rejected", *found[:2]))
    return verdicts


def _verdict(curve: Curve, status: Status, finding: Finding | None = None) -> Verdict:
    value = None
    # CoolProp takes seconds to load, which a value that is not used is not worth.
    if curve.Tmin <= T_STANDARD <= curve.Tmax and (status == "selected" or method_of(curve) != "COOLPROP"):
        with suppress(EstimationError):
            value = curve(T_STANDARD)
    rule, reason = (finding.rule, finding.text) if finding else (None, None)
    return Verdict(value, curve.unit, curve.kind, curve.source, status, rule, reason, (curve.Tmin, curve.Tmax))
