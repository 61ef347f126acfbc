"""Checks the values that users supply."""

import re
from collections.abc import Mapping
from numbers import Real
from typing import Any, TypeAlias

import numpy as np

from ..curves import Point
from ..errors import EstimationError, shown
from ..heat_capacity import HeatCapacity
from ..physics.constants import ATMOSPHERE, ZC_POSSIBLE, R
from ..physics.units import quantity
from ..property_records import CURVES, POINTS, PROPERTIES, possible
from ..provider import ChosenSource, chosen_in
from .curve_points import in_order, is_points, read_points

#: The user's own values, by the name of a constant or a curve: a number in SI; text with a unit, or a chosen source;
#: points on a curve; or for Cpg a function of T.
Known: TypeAlias = Mapping[str, object]
_NAMES = {name.lower(): name for name in PROPERTIES}
_KNOWN_NAMES = {name.lower(): name for name in (*PROPERTIES, *POINTS)}
_SOURCE = re.compile(r"\s*source\s*:(.*)", re.IGNORECASE | re.DOTALL)


def property_name(text: str) -> str | None:
    """The property that a header or a flag names, in any letter case."""
    return _NAMES.get(text.strip().lower())


def known_name(text: str) -> str | None:
    """As `property_name`, for the curves too."""
    return _KNOWN_NAMES.get(text.strip().lower())


def checked(known: Mapping[str, Any] | None) -> dict[str, Any]:
    """Known values as SI floats, points as tuples, and chosen sources. Refuses what is impossible or contradictory.

    >>> checked({"Tb": "100 C"})
    {'Tb': 373.15}
    """
    if known is None:
        return {}
    if not isinstance(known, Mapping):
        raise EstimationError(f"known={shown(known)} is not a mapping: write it like {{'Tb': 450.0}}")
    values: dict[str, float] = {}
    points: dict[str, list[Point]] = {}
    chosen: dict[str, ChosenSource] = {}
    for name, value in known.items():
        if value is None:
            continue
        if source := _chosen_source(name, value):
            chosen[name] = source
        elif is_points(value) if name in ("Tb", "Cpg") else name in POINTS:
            points.setdefault("Psat" if name == "Tb" else name, []).extend(read_points(name, value))
        else:
            values[name] = checked_value(name, value)
    for point in points.get("Psat", ()):
        if abs(point.value / ATMOSPHERE - 1) < 1e-4:
            values.setdefault("Tb", point.T)
    if "Tb" in values and "Psat" in points:
        in_order("Psat", [*points["Psat"], Point(values["Tb"], ATMOSPHERE)])
    Tb, Tm, Tc, Pc, Vc = (values.get(name) for name in ("Tb", "Tm", "Tc", "Pc", "Vc"))
    for name, T in (("Tb", Tb), ("Tm", Tm)):
        if T and Tc and Tc <= T:
            raise EstimationError(f"known {name} = {T:g} K is not below known Tc = {Tc:g} K: correct or drop one")
    if Tb and Pc and Pc <= ATMOSPHERE:
        raise EstimationError(f"known Pc = {Pc:g} Pa is not above 1 atm, so Tb = {Tb:g} K cannot be: check its unit")
    if Tc and Pc and Vc and not ZC_POSSIBLE[0] <= (Zc := Pc * Vc / (R * Tc)) <= ZC_POSSIBLE[1]:
        raise EstimationError(f"known Tc, Pc and Vc give Zc = {Zc:.3g}, which no fluid has: check their units")
    if both := sorted(chosen.keys() & {*values, *points}):
        raise EstimationError(f"known gives {both[0]} both a source and values of yours: drop one")
    return {**values, **{name: in_order(name, found) for name, found in points.items()}, **chosen}


def _chosen_source(name: str, value: Any) -> ChosenSource | None:
    if isinstance(value, ChosenSource):
        return value
    if not (isinstance(value, str) and (match := _SOURCE.fullmatch(value))):
        return None
    if name not in PROPERTIES and name not in CURVES:
        raise EstimationError(f"{shown(name)} has no sources to choose from: use {', '.join({**PROPERTIES, **CURVES})}")
    return ChosenSource(match[1].strip())


def refuse_chosen_sources(known: Mapping[str, Any] | None) -> None:
    """For what works from the structure alone."""
    for name in chosen_in(checked(known)):
        raise EstimationError(
            f"an estimate looks nothing up, so {name} has no source to choose: use resolve, or a number"
        )


def checked_value(name: str, value: Any) -> float:
    if name not in PROPERTIES:
        raise EstimationError(f"{shown(name)} is not a property: use {', '.join(_KNOWN_NAMES.values())}")
    bounds = PROPERTIES[name]
    if isinstance(value, str):
        value = quantity(value, bounds.unit)
    elif name == "Cpg" and callable(value) and not isinstance(value, HeatCapacity):
        Ts = np.linspace(200, 1200, 21)
        value = HeatCapacity.fit(Ts, [checked_value(name, value(T)) for T in Ts.tolist()])
    if isinstance(value, bool) or not isinstance(value, Real):
        raise EstimationError(f"known {name} = {shown(value)} is not a number")
    if not possible(name, value):  # type: ignore[arg-type]
        span = f"{bounds.least:g} to {bounds.most:g} {bounds.unit}".rstrip()
        raise EstimationError(f"known {name} = {value} is impossible: give a finite SI value, from {span}")
    return value if isinstance(value, HeatCapacity) else float(value)
