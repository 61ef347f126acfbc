"""What holds beyond the range of a stored correlation: our curve, or thermo's own extrapolation."""

import math
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import partial
from itertools import groupby, pairwise

from ..curves import CURVES, VANISHING, Curve
from ..errors import EstimationError
from ..estimators.anchoring import constants_on
from ..estimators.curves import critical_temperature
from ..estimators.joining import continued, end_piece, own_end, with_ends
from ..heat_capacity import HeatCapacity
from ..provider import Constants, written
from .stored_curves import REFERENCE, StoredFunction


def completed(stored: Curve, constants: Constants, ours: Callable[[], Curve]) -> Curve:
    """A correlation that spans the liquid's range stays as it is. Ours continues any other."""
    Tc = critical_temperature(constants)
    if is_reference(stored) or stored.name == "Cpg" or not Tc:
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
    holds_Tb = "Tb" in constants and stored.Tmin - 3 <= constants["Tb"].value <= stored.Tmax + 3
    if not (reaches_critical and stored.name in ("Psat", "Vml", *VANISHING)):
        try:
            return continued(below_critical(stored, Tc), outer, constants)
        except EstimationError:
            # If it boils at Tb, what it cannot lead to is the critical point, which is the less certain.
            if not holds_Tb:
                raise
    try:
        return continued(stored, outer, constants, hot=False)
    except EstimationError:
        if not holds_Tb:
            raise
        return stored


def mended(stored: Curve, constants: Constants, ours: Callable[[], Curve]) -> Curve:
    """What is not organic keeps thermo's extrapolation, unless that misses a measured Tb or turns impossible."""
    name, Tc = stored.name, critical_temperature(constants)
    if is_reference(stored):
        return stored
    is_firm = "Tb" in constants and constants["Tb"].kind != "estimated"
    if is_firm and boiling_miss(stored, constants) and not stored.Tmin <= constants["Tb"].value <= stored.Tmax:
        with suppress(EstimationError):
            if len((led := completed(stored, constants, ours)).pieces()) > 1:
                return led
    extrapolated = extended(stored, Tc)
    if name == "Psat" and Tc and stored.Tmax < 0.95 * Tc:
        pressures = [extrapolated(stored.Tmax + (Tc - stored.Tmax) * k / 6) for k in range(7)]
        if any(hotter <= colder for colder, hotter in pairwise(pressures)):
            return replace(stored, above=replace(own_end(stored, False, Tc), Tmax=Tc))
    if name in ("Cpl", "Cpg"):
        coldest, hottest = min(200, stored.Tmin), Tc or stored.Tmax
        if extrapolated(coldest) < 0.5 * stored(stored.Tmin):
            stored = replace(stored, below=_level(stored, stored.Tmin, coldest))
        if hottest > stored.Tmax and extrapolated(hottest) < 0.5 * stored(stored.Tmax):
            stored = replace(stored, above=_level(stored, stored.Tmax, hottest))
    return stored


def _level(stored: Curve, edge: float, far: float) -> Curve:
    start, end = sorted((edge, far))
    held = end_piece(stored, far < edge, None, lambda T: stored(edge), f"{stored.source}, held level")
    return replace(held, function=HeatCapacity([stored(edge)], start, end), Tmin=start, Tmax=end)


def boiling_miss(curve: Curve, constants: Constants) -> str | None:
    """A note, if a vapour pressure is more than 5 % from 1 atm at a Tb that is not the user's."""
    for Tb, P in (
        constants_on(curve.name, constants, ("measured", "compiled", "estimated")) if curve.name == "Psat" else ()
    ):
        if not math.isclose(found := extended(curve, None)(Tb), P, rel_tol=0.05):
            return f"it gives {written(found, 'Pa')} at the served Tb, and not 1 atm"
    return None


def extended(curve: Curve, Tc: float | None) -> Curve:
    """With its two ends, as thermo's object will have them."""
    return with_ends(curve, Tc, None if curve.below or curve.above else partial(_thermos_end, Tc=Tc))


def is_reference(curve: Curve) -> bool:
    return isinstance(curve.function, StoredFunction) and curve.function.method in REFERENCE


def _reaches_critical(stored: Curve, Tc: float) -> bool:
    """Near enough for thermo's extrapolation. A curve that is steep there must end at the served Tc."""
    if stored.name in VANISHING:
        return 0.995 * Tc <= stored.Tmax <= Tc + 0.01
    return stored.Tmax >= {"Psat": 0.95, "Vml": 0.995}.get(stored.name, 0.9) * Tc


def below_critical(stored: Curve, Tc: float) -> Curve:
    """Without the part that hangs on the correlation's own critical point, where that is not the served one."""
    is_steep = stored.name in (*VANISHING, "Vml") and stored.Tmax > 0.9 * Tc
    end = max(0.97 * min(stored.Tmax, Tc), stored.Tmin) if is_steep else min(stored.Tmax, Tc)
    return replace(stored, Tmax=end, below=None, above=None)


def valid_part(curve: Curve) -> Curve:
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
    return replace(curve, function=lambda T: function(T), Tmin=start, Tmax=end, notes=(*curve.notes, note))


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
