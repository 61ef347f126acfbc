"""What still speaks against a stored correlation that has passed the screen: to set it aside, or to note a doubt."""

import math
from dataclasses import replace

from ..curves import Curve
from ..errors import EstimationError
from ..estimators.curves import critical_temperature, estimated_curve
from ..heat_capacity import T_STANDARD
from ..provider import Constants, written
from ..substance import Substance
from .continuation import is_reference
from .judging import Evidence, is_stray_Cpg
from .saturation import is_too_flat
from .stored_curves import StoredFunction

# Within these factors of our estimate, a correlation is believed however narrow our interval is. Hvap is not compared:
# only those of the acids are far from ours, which leaves out their dimers.
_NEAR = {"Psat": 5.0, "Vml": 1.1, "Cpl": 1.3, "mul": 2.5, "kl": 1.35, "sigma": 1.3}
# How far a compiled volume may lie from each kind of Vml_293. It is moved onto the user's own.
_NEAR_VOLUME = {"measured": 0.02, "estimated": 0.04}


def against_serving(stored: Curve, substance: Substance, constants: Constants) -> str | None:
    if is_reference(stored):
        return None
    if stored.name == "Psat" and is_too_flat(stored.function, stored.Tmin, stored.Tmax):
        return "it rises more slowly with temperature than any such liquid's"
    if stored.name == "Cpg" and "Cpg" in constants and stored.Tmin - 5 <= T_STANDARD <= stored.Tmax:
        # Where a stored Cpg has given way, its curve must too. A mere estimate does not displace one.
        Cp = stored.function(T_STANDARD)
        if is_stray_Cpg(Cp, constants["Cpg"].value) and Evidence(substance, {}).has_data("Cpg"):
            return f"it gives {written(Cp, stored.unit)} at 298 K, far from the served Cpg"
    if stored.name == "Vml" and stored.kind == "compiled" and stored.Tmin <= 293.15 <= stored.Tmax:
        volume, served = stored.function(293.15), constants.get("Vml_293")
        if served and abs(volume / served.value - 1) > _NEAR_VOLUME.get(served.kind, math.inf):
            return f"it gives {written(volume, stored.unit)} at 293 K, far from the served Vml_293"
    return None


def with_doubts(curve: Curve, substance: Substance, constants: Constants) -> Curve:
    """The notes go on the pieces that continue the correlation too, since those start from it."""
    is_data = isinstance(curve.function, StoredFunction) and curve.kind != "estimated" and not is_reference(curve)
    if not is_data or substance.unsupported or curve.points:
        return curve
    doubt = _of_the_solid(curve, constants) or _far_from_estimate(curve, substance, constants)
    return _noted(curve, doubt) if doubt else curve


def _of_the_solid(curve: Curve, constants: Constants) -> str | None:
    """The tables do not tell a sublimation pressure from a liquid's."""
    Tm = constants.get("Tm")
    if curve.name == "Psat" and Tm and Tm.kind in ("measured", "user") and curve.Tmax < Tm.value - 5:
        return f"{curve.source} ends below Tm, so it is probably the solid's pressure, which is lower than the liquid's"
    return None


def _far_from_estimate(curve: Curve, substance: Substance, constants: Constants) -> str | None:
    Tc = critical_temperature(constants)
    if not (Tc and curve.name in _NEAR and Evidence(substance, {}).heeds_estimates):
        return None
    start, end = max(curve.Tmin, 0.4 * Tc), min(curve.Tmax, 0.8 * Tc)
    if start > end:
        return None
    T = (start + end) / 2
    try:
        stored, ours = curve(T), estimated_curve(curve.name, substance, constants).at(T)
    except EstimationError:
        return None
    if not (stored > 0 and ours.low and ours.high):
        return None
    half_interval = math.log(ours.high / ours.low) / 2
    if abs(math.log(stored / ours.value)) <= max(3 * half_interval, math.log(_NEAR[curve.name])):
        return None
    return (
        f"doubtful: at {T:.0f} K {curve.source} gives {written(stored, curve.unit)},"
        f" far from the estimate of {written(ours.value, curve.unit)}"
    )


def _noted(curve: Curve, note: str) -> Curve:
    below, above = (piece and _noted(piece, note) for piece in (curve.below, curve.above))
    return replace(curve, notes=(*curve.notes, note), below=below, above=above)
