"""Reads the user's own points on a curve, in the ways that people write them."""

import re
from collections.abc import Iterable
from itertools import pairwise
from numbers import Real
from typing import Any

from ..curves import Point
from ..errors import EstimationError, shown
from ..physics.units import quantity
from ..property_records import POINTS, Quantity

MAX_POINTS = 1000
_TEMPERATURE = Quantity("T", "K", "temperature", 1, 7000)
_AT = re.compile(r"@|(?<![a-z])at(?![a-z])", re.IGNORECASE)


def is_points(value: Any) -> bool:
    """Whether a value comes with a condition, as "2 cP at 25 C" and (298.15, 0.002) do."""
    return bool(_AT.search(value)) if isinstance(value, str) else _is_collection(value)


def _is_collection(value: Any) -> bool:
    return isinstance(value, Iterable) and not isinstance(value, str | bytes) and getattr(value, "ndim", 1) > 0


def read_points(name: str, given: Any) -> tuple[Point, ...]:
    """One pair (T, value), a list of pairs, a mapping of T to value, or text. For Tb the value is the pressure.

    >>> read_points("mul", "2 cP at 25 C")
    (Point(T=298.15, value=0.002),)
    """
    about = POINTS["Psat" if name == "Tb" else name]
    pairs = _pairs(name, given)
    if not 0 < len(pairs) <= MAX_POINTS:
        raise EstimationError(f"known {name} has {len(pairs)} points: give from 1 to {MAX_POINTS}")
    return tuple(Point(_number(name, T, _TEMPERATURE), _number(name, value, about)) for T, value in pairs)


def _pairs(name: str, given: Any) -> list[Any]:
    if hasattr(given, "items"):
        return list(given.items())
    entries = given.split(";") if isinstance(given, str) else list(given) if _is_collection(given) else [given]
    if len(entries) == 2 and not any(map(is_points, entries)) and not isinstance(given, str):
        return [entries]
    pairs = []
    for entry in entries:
        parts = _AT.split(entry) if isinstance(entry, str) else list(entry) if _is_collection(entry) else []
        if len(parts) != 2:
            example = "120 C at 10 mmHg" if name == "Tb" else f"{POINTS[name].example} at 25 C"
            raise EstimationError(
                f"known {name} = {shown(entry)} is no point: write it like '{example}', or (T, value)"
            )
        pairs.append(parts[::-1] if isinstance(entry, str) and name != "Tb" else parts)
    return pairs


def _number(name: str, value: Any, about: Quantity) -> float:
    number = quantity(value, about.unit) if isinstance(value, str) else value
    if isinstance(number, bool) or not isinstance(number, Real) or not about.least <= float(number) <= about.most:
        raise EstimationError(
            f"known {name} has a {about.meaning} of {shown(value)}, which is impossible:"
            f" give its unit, or a number from {about.least:g} to {about.most:g} {about.unit}"
        )
    return float(number)


def in_order(name: str, points: Iterable[Point]) -> tuple[Point, ...]:
    """Coldest first. Refuses a vapour pressure that falls; scatter between close points is allowed."""
    ordered = tuple(sorted(set(points)))
    for colder, hotter in pairwise(ordered if name == "Psat" else ()):
        if hotter.value < 0.8 * colder.value or (hotter.T > colder.T + 5 and hotter.value <= colder.value):
            raise EstimationError(
                f"known Psat does not rise from {colder.value:g} Pa at {colder.T:g} K to {hotter.value:g} Pa"
                f" at {hotter.T:g} K: correct or drop one"
            )
    return ordered
