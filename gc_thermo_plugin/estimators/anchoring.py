"""Takes a curve through values that are known: the user's points, and the constants that lie on it."""

import math
from collections.abc import Callable, Collection, Sequence
from dataclasses import replace

import numpy as np

from ..curves import Curve, Point
from ..errors import EstimationError
from ..physics.constants import ATMOSPHERE
from ..property_records import ARRHENIUS, CURVES, VANISHING
from ..provider import Constants
from .splicing import as_wagner, is_plausible, narrowed

# Points must span so many kelvin to give a slope, and a curvature.
_SPANS = (4.0, 25.0)


def constants_on(name: str, constants: Constants, kinds: Collection[str]) -> list[Point]:
    """The points that the constants of these kinds put on a curve."""
    Tb, Tc = constants.get("Tb"), constants.get("Tc")
    if name == "Psat":
        return [Point(Tb.value, ATMOSPHERE)] if Tb and Tb.kind in kinds else []
    return [
        Point(at, constants[key].value)
        for key, T in CURVES[name].constants.items()
        if key in constants and constants[key].kind in kinds and (at := T or (Tb and Tb.value))
        if not Tc or at < 0.98 * Tc.value
    ]


def passes(curve: Curve, points: Sequence[Point]) -> bool:
    tolerance = 1e-3 if curve.name == "Psat" else 1e-6
    return all(math.isclose(curve(T), value, rel_tol=tolerance) for T, value in points)


def through(curve: Curve, points: Sequence[Point], constants: Constants, whose: str) -> Curve:
    """The curve moved onto the points: exactly onto up to three (for Psat, two and Tb), and else by least squares."""
    Tc = constants["Tc"].value if "Tc" in constants else math.inf
    if (hottest := max(points).T) >= Tc:
        raise EstimationError(f"{curve.name} is given at {hottest:g} K, but there is no liquid above Tc = {Tc:.0f} K")
    if curve.name == "Psat" and {"Tb", "Tc", "Pc"} <= constants.keys():
        curve, correction = _bent(curve, points, constants), None
    else:
        correction = _correction(curve, points, Tc)

    def moved(piece: Curve) -> Curve:
        function, band = piece.function, piece.band or (lambda T: (0.9, 1.1))
        start, end = piece.fitted or (piece.Tmin, piece.Tmax)
        return replace(
            piece,
            function=(lambda T: function(T) * math.exp(correction(T))) if correction else function,
            band=narrowed(curve.name, band, lambda T: min(abs(T - point.T) for point in points)),
            fitted=(min(start, min(points).T), max(end, hottest)) if piece is curve else piece.fitted,
            kind="estimated",
            source=f"{piece.source}, through {whose}",
            below=piece.below and moved(piece.below),
            above=piece.above and moved(piece.above),
        )

    return moved(curve)


def _bent(curve: Curve, points: Sequence[Point], constants: Constants) -> Curve:
    base, Tb = as_wagner(curve, constants), constants["Tb"].value
    others = [point for point in points if abs(point.T - Tb) > 0.01]
    boiling, span = [Point(Tb, ATMOSPHERE)], (0.3 * base.Tc, base.Tc)
    exact = [base.bent(span, [*boiling, *others])] if len(others) <= 2 else []
    for wagner, factor in [*((found, 1.45) for found in exact), (base.bent(span, boiling, others), 3.0)]:
        is_close = all(abs(wagner.log(T) - math.log(P)) < 0.5 for T, P in others)
        if is_close and is_plausible(wagner, base, *span, factor):
            return replace(curve, function=wagner, Tmin=0.25 * base.Tc, Tmax=base.Tc, below=None, above=None)
    raise EstimationError(
        f"no vapour-pressure curve fits your points, Tb = {Tb:.1f} K and the critical point: check their units"
    )


def _correction(curve: Curve, points: Sequence[Point], Tc: float) -> Callable[[float], float]:
    """ln(measured / curve) as a smooth function. It levels off beyond the points, where the curve keeps its shape."""
    residuals = [math.log(value / curve(T)) for T, value in points]
    coldest, hottest = min(points).T, max(points).T
    middle, span = (coldest + hottest) / 2, hottest - coldest
    terms = min(len({point.T for point in points}), 1 + sum(span >= least for least in _SPANS))
    if terms == 1:
        level = sum(residuals) / len(residuals)
        return lambda T: level

    def shapes(T: float) -> tuple[float, float, float]:
        if curve.name in VANISHING and Tc < math.inf:
            offset = (middle - Tc) * math.log(max(Tc - T, 1e-9) / (Tc - middle))
        else:
            offset = (T - middle) * (middle / T if curve.name in ARRHENIUS else 1)
        return 1.0, math.tanh(offset / max(2 * span, 40)), math.tanh(offset / span) ** 2

    weights = np.linalg.lstsq([shapes(T)[:terms] for T, _ in points], residuals, rcond=None)[0].tolist()
    return lambda T: sum(weight * shape for weight, shape in zip(weights, shapes(T), strict=False))
