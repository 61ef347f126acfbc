"""The constants that follow from the user's points on a curve, such as Tb from a boiling point under vacuum."""

import math
import warnings
from collections.abc import Mapping
from typing import Any

import numpy as np

from ..curves import Curve, Point, points_in
from ..errors import EstimationError, EstimationWarning, shown
from ..heat_capacity import HeatCapacity
from ..physics.constants import ATMOSPHERE
from ..physics.vapour_pressure import Wagner
from ..property_records import CURVES, THERMODYNAMIC, possible
from ..provider import Estimate, as_user_values, constants_in, labelled, written
from ..results import CurveMaker
from ..substance import Substance
from .anchoring import through
from .curves import estimated_curve
from .request import MethodRequest
from .splicing import as_wagner

# The error of the way from a point to Tb: so many kelvin, and this share of the distance.
_LEAST_ERROR, _SHARE = 0.5, 0.07


def boiling_point(substance: Substance, known: Mapping[str, Any]) -> Estimate | None:
    """The Tb with which the estimated vapour pressure passes through the user's points, if it is not known."""
    points = points_in(known, substance.MW).get("Psat") if "Psat" in known else None
    if not points or "Tb" in known or "Tb" in substance.given():
        return None
    given = constants_in(known)

    def constants(more: dict[str, float]) -> dict[str, Estimate]:
        found = substance.estimates(MethodRequest(substance.name, "best", given | more, wanted=THERMODYNAMIC))
        return {**found, **as_user_values(given | more)}

    if not {"Tb", "Tc", "Pc"} <= (first := constants({})).keys():
        return None
    nearest = min(points, key=lambda point: abs(math.log(point.value / ATMOSPHERE)))
    Tb = first["Tb"].value
    for _ in range(4):
        if not possible("Tb", Tb) or Tb >= given.get("Tc", math.inf):
            raise EstimationError(f"known Psat = {nearest.value:g} Pa at {nearest.T:g} K gives no Tb: check the units")
        selected = constants({"Tb": Tb})
        curve = as_wagner(estimated_curve("Psat", substance, selected), selected)
        Tb *= nearest.T / _temperature(curve, nearest.value)
    if points[-1].T - points[0].T > 15 and points[-1].T < curve.Tc:
        Tb = _temperature(curve.bent((0.3 * curve.Tc, curve.Tc), near=points), ATMOSPHERE)
    half = _LEAST_ERROR + _SHARE * abs(Tb - nearest.T)
    found = Estimate(Tb, "K", "estimated", f"your Psat at {nearest.T:.5g} K", Tb - half, Tb + half)
    if abs(Tb / first["Tb"].value - 1) > 0.2:
        text = f"your Psat gives Tb = {Tb:.0f} K, where its structure suggests {first['Tb'].value:.0f} K"
        warnings.warn(f"{shown(substance.name)}: {text}: check the units", EstimationWarning, stacklevel=2)
        return found.noted(text)
    return found


def _temperature(Psat: Wagner, P: float) -> float:
    """Newton's method in 1/T, against which ln P is nearly straight."""
    T = 0.7 * Psat.Tc
    for _ in range(8):
        T /= max(1 + (Psat.log(T) - math.log(P)) / (T * Psat.log_slope(T)), 0.5)
    return T


def follow_points(
    values: dict[str, Estimate], substance: Substance, known: Mapping[str, Any], make: CurveMaker
) -> None:
    """Moves the constants that lie on a curve with it. Raises if the points cannot lie on it."""
    for name, points in points_in(known, substance.MW).items():
        if not substance.unsupported:
            _check(name, points, substance, values)
        curve = make(values, name)
        if name == "Cpg":
            bent = through(curve, points, {}, "your values")
            Ts = np.linspace(max(curve.Tmin, 200), min(max(curve.Tmax, 1000), 1500), 40)
            Cp = HeatCapacity.fit(Ts, [bent(T) for T in Ts.tolist()])
            Cp = Cp.scaled(bent(points[0].T) / Cp(points[0].T))
            values[name] = labelled(name, Cp, "user", "user", f"its course with T is that of {curve.source}")
        for key, T in CURVES[name].constants.items():
            at = T or ("Tb" in values and values["Tb"].value)
            if at and key not in known and key not in substance.given() and curve.Tmin <= at < curve.pieces()[-1].Tmin:
                values[key] = curve.at(at)


def _check(name: str, points: tuple[Point, ...], substance: Substance, values: Mapping[str, Estimate]) -> None:
    """Catches the usual slips, for an organic compound: Celsius taken for kelvin, and centipoise for Pa s."""
    if "Tc" in values and name != "Cpg" and points[0].T < 0.2 * values["Tc"].value:
        raise EstimationError(
            f"{name} is given at {points[0].T:g} K, far too cold for a liquid: give the unit, as in 25 C"
        )
    try:
        ours = estimated_curve(name, substance, values)
    except EstimationError:
        return
    if doubt := _doubt(ours, points):
        warnings.warn(f"{shown(substance.name)}: {doubt}: check it, and the units", EstimationWarning, stacklevel=2)


def _doubt(ours: Curve, points: tuple[Point, ...]) -> str | None:
    name = ours.name
    factor, rises = CURVES[name].wrong_unit_factor, CURVES[name].rises
    for T, value in points:
        if T <= 0.9 * ours.Tmax and not 1 / factor < value / (expected := ours(max(T, ours.Tmin))) < factor:
            given, estimated = written(value, ours.unit), written(expected, ours.unit)
            return f"your {name} at {T:g} K is {given}, and the estimate {estimated}"
    cold, hot = points[0], points[-1]
    if rises is not None and hot.T > cold.T + 5 and (hot.value > cold.value) != rises:
        return f"your {name} does not {'rise' if rises else 'fall'} from {cold.T:g} to {hot.T:g} K"
    return None
