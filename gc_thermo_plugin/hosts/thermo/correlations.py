"""Puts the selected curves into thermo's correlation objects.

Each piece is a set of coefficients for an equation that thermo has, so it survives JSON and pickle without us.
"""

from collections.abc import Hashable, Iterator, Sequence
from copy import copy
from typing import Any, NamedTuple
from weakref import WeakKeyDictionary

from ...curves import Curve, tabulated
from ...errors import EstimationError
from ...estimators.curves import HOTTEST
from ...estimators.provider_calls import prefetch
from ...heat_capacity import HeatCapacity
from ...identity.fluids import reference_fluid
from ...identity.subjects import structures
from ...physics.vapour_pressure import Wagner
from ...plugins import methods
from ...property_records import ARRHENIUS, CURVES, VANISHING
from ...resolution.components import Component
from ...resolution.curve_selection import CurveSelector
from ...resolution.curves import selected_curve
from ...resolution.sources.correlations import TRUSTED, StoredFunction

METHOD = "gc-thermo-plugin"
#: The attribute under which an object lists the start, end, kind and source of each of its pieces.
ORIGINS = "gc_thermo_origins"
_CURVES = {record.thermo_class: name for name, record in CURVES.items()}
# thermo's default estimates for a gas turn erratic or negative for heavy compounds. These others of its own do not.
_GAS_METHODS = {
    "ViscosityGas": ("YOON_THODOS", "NEGLECT_P"),
    "ThermalConductivityGas": ("EUCKEN_MOD", "STIEL_THODOS_DENSE"),
}
#: thermo's classes that we fill.
ANCHORS = (*_CURVES, *_GAS_METHODS)
# How closely thermo follows a curve. Cpl has the kinks of Cpg, which would cost many pieces.
_TOLERANCE, _TOLERANCE_CPL, _HALVINGS = 1e-5, 1e-4, 4
_Equation = tuple[str, float, float, dict[str, Any]]


class _CurvePlan(NamedTuple):
    """How to make an object give a curve. Each of `parts` is a range, with a method of thermo's or an equation."""

    parts: list[tuple[float, float, str | _Equation]]
    origins: Sequence[tuple[float, float, str, str]]
    extrapolation: str
    #: Whether its main piece is one of thermo's methods.
    is_stored: bool


_plans: WeakKeyDictionary[Component, dict[Hashable, _CurvePlan | str | None]] = WeakKeyDictionary()


def anchor(kind: str, correlation: Any, component: Component, replace: str) -> None:
    """Makes a freshly built object give the selected curve. One that gives it already is not touched."""
    if kind in _CURVES:
        _serve(_CURVES[kind], correlation, component, replace)
    elif replace != "none" and correlation.method not in TRUSTED and not component.subject.substance.unsupported:
        method, at_pressure = _GAS_METHODS[kind]
        if method in correlation.all_methods and at_pressure in correlation.all_methods_P:
            correlation.method, correlation.method_P = method, at_pressure


def prefetch_curves(components: Sequence[Component]) -> None:
    """Lets the methods work out their curves for all at once. A fluid with a reference equation seldom needs any."""
    new = (part.subject for part in components if part not in _plans and not reference_fluid(part.subject.substance))
    if batch := structures(new):
        for provider in methods().values():
            if provider.curves:
                prefetch(provider, batch, provider.curves)


def hold_dissolved_gases(correlations: Any) -> None:
    """For a mixture's flasher: above Tc thermo takes a liquid's conductivity to zero, and its mixing rule follows."""
    for correlation in correlations.ThermalConductivityLiquids:
        if correlation.method and correlation.Tc and correlation.T_limits[correlation.method][1] > 0.8 * correlation.Tc:
            correlation.extrapolation = f"{correlation.extrapolation.split('|')[0]}|constant"


def _serve(name: str, correlation: Any, component: Component, replace: str) -> None:
    plans = _plans.setdefault(component, {})
    key = name, replace, correlation.method, *sorted(correlation.T_limits.items())
    if key not in plans:
        plans[key] = _plan(name, correlation, component, replace)
    if (plan := plans[key]) is None:
        return
    if isinstance(plan, str):
        correlation.method = plan
        return
    _install(correlation, plan)
    if name == "mul":
        correlation._extrapolation_max = CURVES[name].most
    if plan.is_stored:
        return
    # CoolProp's values at pressure would ignore the curve. DIPPR's correction takes 2 % off a conductivity at 1 atm,
    # and Lucas's does not hold for oils.
    if name == "kl" or (name == "mul" and _is_oil(component)):
        correlation.method_P = "NEGLECT_P"
    elif getattr(correlation, "method_P", None) == "COOLPROP":
        correlation.method_P = next(m for m in correlation.ranked_methods_P[1:] if m in correlation.all_methods_P)


def _plan(name: str, correlation: Any, component: Component, replace: str) -> _CurvePlan | str | None:
    """Or the one method of thermo's that gives the curve; or None if there is no curve."""
    try:
        curve = selected_curve(CurveSelector(name, component.subject, component.values, replace, correlation))
    except EstimationError:
        return None
    pieces, Tc = curve.pieces(), component.value("Tc")
    if len(pieces) == 1 and isinstance(curve.function, StoredFunction):
        return curve.function.method
    parts: list[tuple[float, float, str | _Equation]] = []
    for piece in pieces:
        if isinstance(piece.function, StoredFunction):
            parts.append((piece.Tmin, piece.Tmax, piece.function.method))
        else:
            parts += [(equation[1], equation[2], equation) for equation in _equations(piece, Tc)]
    origins = [(piece.Tmin, piece.Tmax, piece.kind, piece.source) for piece in pieces]
    return _CurvePlan(parts, origins, _extrapolation(pieces[-1], Tc), isinstance(curve.function, StoredFunction))


def _is_oil(component: Component) -> bool:
    """Whether it lies outside the light liquids to which Lucas fitted his effect of pressure on viscosity."""
    is_heavy = (component.value("omega") or 0) > 0.7 or (component.value("Pc") or 0) < 15e5
    return is_heavy or component.subject.substance.is_cut


def _install(correlation: Any, plan: _CurvePlan) -> None:
    parts, names = plan.parts, []
    for number, (start, end, part) in enumerate(parts, 1):
        if isinstance(part, str):
            names.append(part)
        else:
            names.append(METHOD if len(parts) == 1 else f"{METHOD} {number}")
            terms = {key: copy(term) for key, term in part[3].items()}
            correlation.add_correlation(names[-1], part[0], start, end, **terms)
    if len(parts) > 1:
        stored = [part for _, _, part in parts if isinstance(part, str)]
        label = f"{stored[0]}, continued by {METHOD}" if stored else METHOD
        correlation.add_piecewise_method(label, names, [parts[0][0], *(end for _, end, _ in parts)])
    setattr(correlation, ORIGINS, list(map(list, plan.origins)))
    correlation.extrapolation = plan.extrapolation


def _equations(piece: Curve, Tc: float | None) -> Iterator[_Equation]:
    function, start, end = piece.function, piece.Tmin, piece.Tmax
    error = _TOLERANCE_CPL if piece.name == "Cpl" else _TOLERANCE
    if isinstance(function, Wagner):
        yield "Wagner", start, end, vars(function)
    elif isinstance(function, HeatCapacity) and len(function.coefficients) <= 7:
        yield "DIPPR100", start, end, dict(zip("ABCDEFG", function.coefficients, strict=False))
    elif Tc and CURVES[piece.name].is_steep_at_Tc and 0.8 * Tc < end <= Tc:
        for series in tabulated(function, start, min(end, HOTTEST * Tc), error, _HALVINGS, Tc):
            yield "exp_stable_polynomial_ln_tau", series.Tmin, series.Tmax, {"Tc": Tc, "coeffs": [*series.terms]}
    else:
        for series in tabulated(function, start, end, error, _HALVINGS):
            yield "exp_stable_polynomial", series.Tmin, series.Tmax, {"coeffs": [*series.terms]}


def _extrapolation(last: Curve, Tc: float | None) -> str:
    """Beyond the pieces thermo extrapolates as `splicing.with_ends` does."""
    name = last.name
    cold = "Arrhenius" if name in ARRHENIUS else "linear"
    hot = "Arrhenius" if name == "Psat" else "constant"
    if name in VANISHING and Tc and not (isinstance(last.function, StoredFunction) and last(last.Tmax) <= 0):
        hot = "Watson" if name == "Hvap" else "DIPPR106_AB"
    return f"{cold}|{hot}"
