"""Moves our estimates of Tb, Tc, Pc and omega towards a measured vapour-pressure curve."""

import math
from collections.abc import Mapping

from ..physics.constants import ATMOSPHERE
from ..physics.cubics import boiling_omega, boiling_ratio
from ..provider import Estimate
from .consistency import Values, moved
from .judging import Estimator, Evidence
from .saturation import CLOSE_ENOUGH
from .series import boiling_step
from .slope import fitted

# A curve that ends further below Tb than this, in kelvin, knows Tb no better than our estimate does.
_LONGEST_GAP = 150.0


def sharpened_Tb(found: Mapping[str, Estimate], known: Mapping[str, float], evidence: Evidence) -> Estimate | None:
    """The estimate of Tb, moved to suit a known Tc or a curve that ends below 1 atm. None if there is neither."""
    Tb, Tc, Pc = found["Tb"], found["Tc"], found.get("Pc")
    if "Tc" in known:
        # Tb/Tc is far better known than either.
        return moved(Tb, Tb.value * known["Tc"] / Tc.value, "in proportion to the served Tc")
    if not (Pc and Tb.low and Tb.high and (omega := boiling_omega(Tb.value, Tc.value, Pc.value))):
        return None
    for curve in evidence.curves if not evidence.is_edited else ():
        for T, P in curve.points[-1:]:
            ratio = boiling_ratio(Pc.value * ATMOSPHERE / P, omega)
            value = ratio and Tb.value * T / (ratio * Tc.value)
            if value and value - T < _LONGEST_GAP and 2 * Tb.low - Tb.value < value < 2 * Tb.high - Tb.value:
                if evidence.is_homologue:
                    most = 0.4 * boiling_step(Tb.value)
                    value = min(max(value, Tb.value - most), Tb.value + most)
                return moved(Tb, value, f"to continue the vapour-pressure curve {curve.table}")
    return None


def follow_curve(values: Values, free: set[str], evidence: Evidence, estimator: Estimator) -> None:
    """Moves an estimated Tc and Pc, so that a cubic equation has the slope of the measured vapour pressure."""
    if not {"Tb", "Tc", "Pc"} <= values.keys() or free.isdisjoint({"Tc", "Pc"}):
        return
    Tb = values["Tb"].value
    if curve := evidence.witness(Tb) if free >= {"Tc", "Pc"} else evidence.guide(Tb, estimator):
        for name, value in zip(("Tc", "Pc"), fitted(curve, Tb, values["Tc"], values["Pc"]), strict=True):
            if value != values[name].value:
                values[name] = moved(values[name], value, f"to follow the vapour-pressure curve {curve.table}")


def lean_to_curve(values: Values, evidence: Evidence) -> None:
    """A cubic equation through Tb can be far off at low pressure, as it is for long alcohols.

    Where it is then far from the curve, or further than stock thermo, a derived omega gives up a few kelvin at Tb.
    """
    Tb, Tc, Pc, omega = (values[name].value for name in ("Tb", "Tc", "Pc", "omega"))
    curve = evidence.witness(Tb)
    if not curve:
        return

    def fault(omega: float) -> float:
        beyond_reason = curve.miss(Tc, Pc, omega) - 0.2 if curve.evaluated else 0
        return max(evidence.excess(Tb, (Tc, Pc, omega)), beyond_reason, CLOSE_ENOUGH)

    if fault(omega) == CLOSE_ENOUGH:
        return
    most = 4.5 if curve.evaluated else 2
    shifts = sorted((most * k / 8 for k in range(-8, 9)), key=abs)
    options = {shift: found for shift in shifts if (found := boiling_omega(Tb + shift, Tc, Pc)) is not None}
    if shift := min(options, key=lambda k: fault(options[k]), default=0):
        why = f"towards the vapour-pressure curve {curve.table}: PR boils at {Tb + shift:.1f} K"
        values["omega"] = moved(values["omega"], options[shift], why)


def note_curve(values: Values, evidence: Evidence) -> None:
    """Says so where a stored vapour-pressure curve could not be followed."""
    ours = values["Tc"].value, values["Pc"].value, values["omega"].value
    for curve in [curve for curve in evidence.curves if curve.points][:1]:
        miss = curve.miss(*ours)
        if miss < math.inf and (miss > 0.7 or (evidence.stock and curve.excess(ours, evidence.stock) > 0.1)):
            text = f"PR is up to a factor of {math.exp(miss):.3g} from the stored vapour-pressure curve {curve.table}"
            is_rival = "Tb" in values and not curve.admits(values["Tb"].value)
            values["omega"] = values["omega"].noted(
                text + (", which does not lead to the served Tb" if is_rival else "")
            )
