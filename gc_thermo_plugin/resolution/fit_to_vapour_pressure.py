"""Adjusts our estimates of Tb, Tc, Pc and omega, so that a cubic equation follows a measured vapour pressure."""

import math
from collections.abc import Mapping

from ..physics.constants import ATMOSPHERE
from ..physics.cubics import boiling_omega, boiling_ratio
from ..provider import Estimate
from .adjustment import moved
from .evidence import Estimator, Evidence
from .homologous_series import boiling_step
from .sources.vapour_pressure import VapourCurve
from .tolerances import CLOSE_TO_CURVE, FAR_FROM_CURVE, HOMOLOGUE_STEP_SHARE

#: A curve that ends further below Tb than this, in K, knows Tb no better than our estimate does.
_LONGEST_GAP = 150.0
#: A Tb that continues a curve is taken if it lies within so many half-intervals of our estimate.
_HALF_INTERVALS = 2
#: By how many kelvin the boiling point may shift when omega is adjusted: to an evaluated curve, which keeps the shift
#: below `DISTINCT_TEMPERATURES`; and to an Antoine fit, which is less sure.
_SHIFT_FOR_EVALUATED, _SHIFT_FOR_ANTOINE = 4.5, 2.0
#: The shares of that shift, and of the intervals of Tc and Pc, that are tried: the smallest first.
_SHIFTS = sorted((k / 8 for k in range(-8, 9)), key=abs)
_STEPS = sorted((k / 10 for k in range(-10, 11)), key=abs)
#: In ln P. Tc and Pc move further only for a gain of this much.
_LEAST_GAIN = 0.005


def refined_Tb(found: Mapping[str, Estimate], known: Mapping[str, float], evidence: Evidence) -> Estimate | None:
    """The estimate of Tb, moved to suit a known Tc or a curve that ends below 1 atm. None if there is neither."""
    Tb, Tc, Pc = found["Tb"], found["Tc"], found.get("Pc")
    if "Tc" in known:
        # Tb/Tc is far better known than either.
        return moved(Tb, Tb.value * known["Tc"] / Tc.value, "in proportion to the selected Tc")
    if not (Pc and Tb.low and Tb.high and (omega := boiling_omega(Tb.value, Tc.value, Pc.value))):
        return None
    lowest, highest = (Tb.value + _HALF_INTERVALS * (edge - Tb.value) for edge in (Tb.low, Tb.high))
    for curve in evidence.curves if not evidence.is_edited else ():
        for T, P in curve.points[-1:]:
            ratio = boiling_ratio(Pc.value * ATMOSPHERE / P, omega)
            value = ratio and Tb.value * T / (ratio * Tc.value)
            if value and value - T < _LONGEST_GAP and lowest < value < highest:
                if evidence.is_homologue:
                    most = HOMOLOGUE_STEP_SHARE * boiling_step(Tb.value)
                    value = min(max(value, Tb.value - most), Tb.value + most)
                return moved(Tb, value, f"to continue the vapour-pressure curve {curve.table}")
    return None


def fit_critical_point(values: dict[str, Estimate], free: set[str], evidence: Evidence, estimator: Estimator) -> None:
    """Moves an estimated Tc and Pc, so that a cubic equation has the slope of the measured vapour pressure."""
    if not {"Tb", "Tc", "Pc"} <= values.keys() or free.isdisjoint({"Tc", "Pc"}):
        return
    Tb = values["Tb"].value
    curve = evidence.reference_curve(Tb) if free >= {"Tc", "Pc"} else evidence.reference_or_series_curve(Tb, estimator)
    if curve:
        for name, value in zip(("Tc", "Pc"), fitted_critical_point(curve, Tb, values["Tc"], values["Pc"]), strict=True):
            if value != values[name].value:
                values[name] = moved(values[name], value, f"to follow the vapour-pressure curve {curve.table}")


def fitted_critical_point(curve: VapourCurve, Tb: float, Tc: Estimate, Pc: Estimate) -> tuple[float, float]:
    """Tc and Pc, each moved within its interval, if it has one, no further than it takes to follow the curve."""

    def at(step: float) -> tuple[float, float]:
        # A lower Tc and a higher Pc both make the curve steeper.
        return _within(Tc, -step), _within(Pc, step)

    best, least = 0.0, math.inf
    # An estimate does not move to make up for an unsourced value.
    may_move = (Tc.low or Pc.low) and (curve.measured or "compiled" not in (Tc.kind, Pc.kind))
    for step in _STEPS if may_move else ():
        if (deviation := curve.deviation_through(Tb, *at(step))) < least - _LEAST_GAIN:
            best, least = step, deviation
        if least <= CLOSE_TO_CURVE:
            break
    return at(best)


def _within(e: Estimate, step: float) -> float:
    edge = e.high if step > 0 else e.low
    return e.value if edge is None else e.value + abs(step) * (edge - e.value)


def fit_omega(values: dict[str, Estimate], evidence: Evidence) -> None:
    """A cubic equation through Tb can be far off at low pressure, as it is for long alcohols.

    Where it is then far from the curve, or further than stock thermo, a derived omega is adjusted to fit the curve,
    so that the boiling point shifts by a few kelvin.
    """
    Tb, Tc, Pc, omega = (values[name].value for name in ("Tb", "Tc", "Pc", "omega"))
    curve = evidence.reference_curve(Tb)
    if not curve:
        return

    def misfit(omega: float) -> float:
        beyond_reason = curve.deviation(Tc, Pc, omega) - FAR_FROM_CURVE if curve.evaluated else 0
        return max(evidence.deviation_beyond_stock(Tb, (Tc, Pc, omega)), beyond_reason, CLOSE_TO_CURVE)

    if misfit(omega) == CLOSE_TO_CURVE:
        return
    shifts = [share * (_SHIFT_FOR_EVALUATED if curve.evaluated else _SHIFT_FOR_ANTOINE) for share in _SHIFTS]
    options = {shift: found for shift in shifts if (found := boiling_omega(Tb + shift, Tc, Pc)) is not None}
    if shift := min(options, key=lambda k: misfit(options[k]), default=0):
        why = f"towards the vapour-pressure curve {curve.table}: PR boils at {Tb + shift:.1f} K"
        values["omega"] = moved(values["omega"], options[shift], why)
