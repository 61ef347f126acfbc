"""Continues one curve by another without a jump, and gives a curve its two ends."""

import math
from collections.abc import Callable
from dataclasses import replace

from ..curves import Band, Curve
from ..errors import EstimationError
from ..physics.constants import ATMOSPHERE
from ..physics.vapour_pressure import Wagner, ambrose_walton
from ..property_records import ARRHENIUS, CURVES, VANISHING
from ..provider import Constants

#: The slope of ln Psat may differ from our estimate's by this factor, before the two contradict each other.
_SLOPE_FACTOR = 1.45
# A curve that is pinned at one temperature has this share of its interval there.
_LEAST_SHARE = 0.15


def log_slope(function: Callable[[float], float], T: float, step: float) -> float:
    """d ln f / dT, from the side that `step` points to."""
    f0, f1, f2 = (math.log(function(T + k * step)) for k in range(3))
    return (4 * f1 - 3 * f0 - f2) / (2 * step)


def narrowed(
    name: str, band: Band | None, distance: Callable[[float], float], floor: Band | None = None
) -> Band | None:
    """The interval of a curve that is pinned to something whose own interval is `floor`."""
    if band is None:
        return floor

    def pinned(T: float) -> tuple[float, float]:
        share = min(math.hypot(_LEAST_SHARE, distance(T) / CURVES[name].correlation_length), 1)
        pairs = zip(band(T), floor(T) if floor else (1, 1), strict=True)
        below, above = (math.hypot(share * math.log(own), math.log(least)) for own, least in pairs)
        return math.exp(-below), math.exp(above)

    return pinned


def continued(inner: Curve, outer: Curve, constants: Constants, hot: bool = True) -> Curve:
    """`inner` within its range, and below it, and if `hot` above it, `outer` made to meet it. Raises if it cannot."""
    below = above = None
    if outer.pieces()[0].Tmin < inner.Tmin - 0.01:
        for piece in _beyond(inner, outer, constants, cold=True):
            below = replace(piece, below=below)
    if hot and outer.pieces()[-1].Tmax > inner.Tmax + 0.01:
        for piece in reversed(_beyond(inner, outer, constants, cold=False)):
            above = replace(piece, above=above)
    return replace(inner, below=below, above=above)


def _beyond(inner: Curve, outer: Curve, constants: Constants, cold: bool) -> list[Curve]:
    seam, pieces = inner.Tmin if cold else inner.Tmax, outer.pieces()
    start, end = (pieces[0].Tmin, seam) if cold else (seam, pieces[-1].Tmax)
    if inner.name == "Psat":
        pieces = [replace(outer, function=_bridge(inner, outer, constants, start, end), Tmin=start, Tmax=end)]
    elif (meeting := outer(seam)) > 0:
        pieces = [scaled(piece, inner.function(seam) / meeting) for piece in pieces]
    else:
        raise EstimationError("it reaches beyond the critical point")
    note = f"beyond the range of {inner.source}, {inner.Tmin:.0f} to {inner.Tmax:.0f} K: continued from its end"
    at_seam = inner.band
    floor = (lambda T: at_seam(seam)) if at_seam else None
    return [
        replace(
            piece,
            Tmin=max(piece.Tmin, start),
            Tmax=min(piece.Tmax, end),
            band=narrowed(inner.name, piece.band, lambda T: abs(T - seam), floor),
            notes=(*piece.notes, note),
            fitted=None,
            below=None,
            above=None,
        )
        for piece in pieces
        if piece.Tmin < end and piece.Tmax > start
    ]


def scaled(piece: Curve, factor: float) -> Curve:
    function, most = piece.function, CURVES[piece.name].most
    return replace(piece, function=lambda T: min(factor * function(T), most))


def _bridge(inner: Curve, outer: Curve, constants: Constants, start: float, end: float) -> Wagner:
    """A vapour pressure that meets `inner`, if it can with the same slope: a kink is a step in a flash's enthalpy."""
    cold = end == inner.Tmin
    seam, ours = end if cold else start, as_wagner(outer, constants)
    points, Tb = [(seam, inner.function(seam))], constants["Tb"].value
    slope = seam, log_slope(inner.function, seam, 0.01 if cold else -0.01)
    # Within a few kelvin of the data, the data know the pressure better than Tb does.
    if start < Tb < end and abs(Tb - seam) > 3:
        points.append((Tb, ATMOSPHERE))
    for attempt in (slope, None):
        if is_plausible(bridge := ours.bent((start, end), points, slope=attempt), ours, start, end):
            return bridge
    raise EstimationError("no vapour-pressure curve leads from it through the selected Tb to the critical point")


def is_plausible(bent: Wagner, ours: Wagner, start: float, end: float, factor: float = _SLOPE_FACTOR) -> bool:
    Ts = (start + (end - start) * k / 6 for k in range(7))
    return all(0 < ours.log_slope(T) / factor < bent.log_slope(T) < ours.log_slope(T) * factor for T in Ts)


def as_wagner(curve: Curve, constants: Constants) -> Wagner:
    """The curve's own equation; or else the nearest one that passes through the critical point."""
    if isinstance(curve.function, Wagner):
        return curve.function
    Tb, Tc, Pc = (constants[name].value for name in ("Tb", "Tc", "Pc"))
    start, end = max(curve.Tmin, 0.35 * Tc), min(curve.Tmax, Tc)
    Ts = [start + (end - start) * k / 40 for k in range(41)]
    return ambrose_walton(Tb, Tc, Pc).bent((0.3 * Tc, Tc), near=[(T, curve(T)) for T in Ts])


def with_ends(curve: Curve, Tc: float | None, stored: Callable[[Curve, bool], Curve | None] | None = None) -> Curve:
    """Adds what holds from 0 K to the curve's first piece, and above its last. `stored` may offer either end."""

    def extended(piece: Curve, cold: bool) -> Curve:
        if beside := piece.below if cold else piece.above:
            return extended_by(piece, extended(beside, cold), cold)
        return extended_by(piece, (stored and stored(piece, cold)) or own_end(piece, cold, Tc), cold)

    def extended_by(piece: Curve, other: Curve, cold: bool) -> Curve:
        return replace(piece, below=other) if cold else replace(piece, above=other)

    return extended(extended(curve, cold=True), cold=False)


def end_piece(piece: Curve, cold: bool, Tc: float | None, function: Callable[[float], float], source: str) -> Curve:
    """The interval grows with the change from the last value, and with the distance."""
    edge = piece.Tmin if cold else piece.Tmax
    at_edge, bounds = piece.function(edge), CURVES[piece.name]

    def bounded(T: float) -> float:
        return min(max(function(T), 0 if piece.name in (*VANISHING, "Psat") else bounds.least), bounds.most)

    def band(T: float) -> tuple[float, float]:
        low, high = piece.band(edge) if piece.band else (0.99, 1.01)
        change = abs(math.log(max(bounded(T), 1e-300) / at_edge)) if at_edge > 0 else 0
        growth = math.exp(min(0.25 * change + 0.2 * abs(math.log(T / edge)), 50))
        return low / growth, high * growth

    is_fluid = not cold and Tc and edge > 0.97 * Tc and piece.name != "Cpg"
    notes = (f"there is no liquid above Tc = {Tc:.0f} K",) if is_fluid else ()
    start, end = (0.0, edge) if cold else (edge, math.inf)
    fitted = piece.fitted or (piece.Tmin, piece.Tmax)
    return Curve(bounded, start, end, band, notes, fitted, "estimated", source, piece.name)


def own_end(piece: Curve, cold: bool, Tc: float | None) -> Curve:
    """As thermo will continue it: along the tangent; but near Tc, where a liquid's tangents are steep, level."""
    name, edge = piece.name, piece.Tmin if cold else piece.Tmax
    value = piece.function(edge)
    is_level = value <= 0 or not (cold or name == "Psat")
    slope = 0 if is_level else log_slope(piece.function, edge, 0.01 if cold else -0.01)

    def function(T: float) -> float:
        if name in VANISHING and not cold and Tc:
            return (
                value * ((Tc - T) / (Tc - edge)) ** (0.38 if name == "Hvap" else 11 / 9) if max(T, edge) < Tc else 0.0
            )
        if name in ARRHENIUS:
            return value * math.exp(min(slope * edge * (1 - edge / T), 300))
        return value * (1 + slope * (T - edge))

    return end_piece(piece, cold, Tc, function, piece.source)
