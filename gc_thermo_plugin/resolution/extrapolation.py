"""What holds beyond the range of a stored correlation: our curve, or thermo's own extrapolation."""

import math
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import partial
from itertools import groupby, pairwise

from ..curves import Curve
from ..errors import EstimationError
from ..estimators.anchoring import constants_on
from ..estimators.curves import critical_temperature
from ..estimators.splicing import continued, end_piece, own_end, with_ends
from ..heat_capacity import HeatCapacity
from ..property_records import CURVES, VANISHING
from ..provider import Constants
from .sources.correlations import StoredFunction, is_reference
from .tolerances import BOILS_AT_TB

#: An inorganic compound's vapour pressure boils at Tb if it is within this share of 1 atm there.
BOILING_PRESSURE_SHARE = 0.05
# Shares of Tc.
#: A range that ends above this is a placeholder, and is cut off at Tc.
_PLACEHOLDER_END = 1.2
#: A correlation that begins below this, or within so many kelvin above Tm, covers the cold liquid.
_COLD_ENOUGH, _NEAR_TM = 0.3, 10.0
#: From these on, thermo's own extrapolation to Tc is good enough: for a curve that is steep there, for the vapour
#: pressure, and for the others.
_AT_TC, _PSAT_NEAR_TC, _NEAR_TC = 0.995, 0.95, 0.9
#: Above this share of its own critical temperature, a steep curve hangs on that temperature.
_CRITICAL_REGION = 0.97
#: In K, the rounding of a table's Tc.
_ROUNDING = 0.01
#: A heat capacity is held level if thermo would extrapolate it to less than this share, down to so many kelvin.
_LEAST_SHARE_OF_CP, _COLDEST_CP = 0.5, 200
#: thermo's own estimate is tried at so many steps over its range, and must be possible at so many in a row.
_STEPS, _LEAST_RUN = 40, 5


def spanning_the_liquid(stored: Curve, constants: Constants, ours: Callable[[], Curve]) -> Curve:
    """A correlation that spans the liquid's range stays as it is. Ours continues any other."""
    Tc = critical_temperature(constants)
    if is_reference(stored) or stored.name == "Cpg" or not Tc:
        return stored
    stored = replace(stored, Tmax=Tc) if stored.Tmax > _PLACEHOLDER_END * Tc else stored
    freezing = constants["Tm"].value + _NEAR_TM if "Tm" in constants else 0
    reaches_critical = _reaches_critical(stored, Tc)
    if reaches_critical and stored.Tmin <= max(freezing, _COLD_ENOUGH * Tc):
        return stored
    try:
        outer = ours()
    except EstimationError:
        return stored
    holds_Tb = "Tb" in constants and stored.Tmin - BOILS_AT_TB <= constants["Tb"].value <= stored.Tmax + BOILS_AT_TB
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


def with_sound_ends(stored: Curve, constants: Constants, ours: Callable[[], Curve]) -> Curve:
    """What is not organic keeps thermo's extrapolation, unless that misses a measured Tb or turns impossible."""
    name, Tc = stored.name, critical_temperature(constants)
    if is_reference(stored):
        return stored
    is_firm = "Tb" in constants and constants["Tb"].kind != "estimated"
    if (
        is_firm
        and boiling_deviation(stored, constants) is not None
        and not stored.Tmin <= constants["Tb"].value <= stored.Tmax
    ):
        with suppress(EstimationError):
            if len((led := spanning_the_liquid(stored, constants, ours)).pieces()) > 1:
                return led
    extrapolated = extended(stored, Tc)
    if name == "Psat" and Tc and stored.Tmax < _PSAT_NEAR_TC * Tc:
        pressures = [extrapolated(stored.Tmax + (Tc - stored.Tmax) * k / 6) for k in range(7)]
        if any(hotter <= colder for colder, hotter in pairwise(pressures)):
            return replace(stored, above=replace(own_end(stored, False, Tc), Tmax=Tc))
    if name in ("Cpl", "Cpg"):
        coldest, hottest = min(_COLDEST_CP, stored.Tmin), Tc or stored.Tmax
        if extrapolated(coldest) < _LEAST_SHARE_OF_CP * stored(stored.Tmin):
            stored = replace(stored, below=_level(stored, stored.Tmin, coldest))
        if hottest > stored.Tmax and extrapolated(hottest) < _LEAST_SHARE_OF_CP * stored(stored.Tmax):
            stored = replace(stored, above=_level(stored, stored.Tmax, hottest))
    return stored


def _level(stored: Curve, edge: float, far: float) -> Curve:
    start, end = sorted((edge, far))
    held = end_piece(stored, far < edge, None, lambda T: stored(edge), f"{stored.source}, held level")
    return replace(held, function=HeatCapacity([stored(edge)], start, end), Tmin=start, Tmax=end)


def boiling_deviation(curve: Curve, constants: Constants) -> float | None:
    """The vapour pressure at a Tb that is not the user's, if that is not 1 atm."""
    kinds = ("measured", "compiled", "estimated")
    for Tb, P in constants_on(curve.name, constants, kinds) if curve.name == "Psat" else ():
        if not math.isclose(found := extended(curve, None)(Tb), P, rel_tol=BOILING_PRESSURE_SHARE):
            return found
    return None


def extended(curve: Curve, Tc: float | None) -> Curve:
    """With its two ends, as thermo's object will have them."""
    return with_ends(curve, Tc, None if curve.below or curve.above else partial(_thermos_end, Tc=Tc))


def _reaches_critical(stored: Curve, Tc: float) -> bool:
    """Near enough for thermo's extrapolation. A curve that is steep there must end at the selected Tc."""
    if stored.name in VANISHING:
        return _AT_TC * Tc <= stored.Tmax <= Tc + _ROUNDING
    return stored.Tmax >= {"Psat": _PSAT_NEAR_TC, "Vml": _AT_TC}.get(stored.name, _NEAR_TC) * Tc


def below_critical(stored: Curve, Tc: float) -> Curve:
    """Without the part that hangs on the correlation's own critical point, where that is not the selected one."""
    is_steep = stored.name in (*VANISHING, "Vml") and stored.Tmax > _NEAR_TC * Tc
    end = max(_CRITICAL_REGION * min(stored.Tmax, Tc), stored.Tmin) if is_steep else min(stored.Tmax, Tc)
    return replace(stored, Tmax=end, below=None, above=None)


def valid_part(curve: Curve) -> Curve:
    """thermo's own estimate, where it gives a possible value: for metals and salts it often does not."""
    function, bounds = curve.function, CURVES[curve.name]

    def is_possible(T: float) -> bool:
        with suppress(Exception):
            return bounds.least <= function(T) <= bounds.most
        return False

    Ts = [curve.Tmin + (curve.Tmax - curve.Tmin) * k / _STEPS for k in range(_STEPS + 1)]
    runs = [list(run) for is_valid, run in groupby(Ts, is_possible) if is_valid]
    if len(longest := max(runs, key=len, default=[])) < _LEAST_RUN:
        raise EstimationError(f"no data, and the estimate of {curve.source} is impossible")
    note = "thermo's own estimate, whose error for such a compound is not known"
    start, end = longest[0], longest[-1]
    if curve.name in VANISHING and end == Ts[-2]:
        end = curve.Tmax
    return replace(curve, function=lambda T: function(T), Tmin=start, Tmax=end, notes=(*curve.notes, note))


def _thermos_end(piece: Curve, cold: bool, Tc: float | None) -> Curve | None:
    """Where a stored correlation stands alone, thermo's own extrapolation of it is what thermo's users get."""
    limit = Tc if Tc and not cold and piece.name not in ("Psat", "Cpg") else math.inf
    if piece.Tmax >= _AT_TC * limit or not isinstance(stored := piece.function, StoredFunction):
        return None

    def function(T: float) -> float:
        if T >= limit and piece.name in VANISHING:
            return 0.0
        try:
            return float(stored.correlation.extrapolate(min(T, limit), stored.method))
        except (ArithmeticError, ValueError, TypeError):
            return stored(piece.Tmin if cold else piece.Tmax)

    return end_piece(piece, cold, Tc, function, f"{piece.source}, extrapolated")
