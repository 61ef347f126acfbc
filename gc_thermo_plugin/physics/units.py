"""Quantities as people write them, to SI."""

import math
import re

from ..errors import EstimationError, shown

MAX_TEMPERATURES = 2000
_PSI = 6894.757293168
_ENERGY = {"j/mol": 1.0, "kj/mol": 1e3, "cal/mol": 4.184, "kcal/mol": 4184.0, "j/kmol": 1e-3, "kj/kmol": 1.0}
_PRESSURE = {"pa": 1.0, "hpa": 1e2, "kpa": 1e3, "mpa": 1e6, "mbar": 1e2, "bar": 1e5, "bara": 1e5, "atm": 101325.0}
_PRESSURE |= {"psi": _PSI, "psia": _PSI, "mmhg": 133.322387415, "torr": 101325 / 760}
_VOLUME = {"m3/mol": 1.0, "cm3/mol": 1e-6, "cc/mol": 1e-6, "ml/mol": 1e-6, "l/mol": 1e-3, "m3/kmol": 1e-3}
_ENTROPY = {"j/molk": 1.0, "j/mol/k": 1.0, "j/k/mol": 1.0, "kj/molk": 1e3, "cal/molk": 4.184, "cal/mol/k": 4.184}
_DENSITY = {"g/cm3": 1.0, "g/cc": 1.0, "g/ml": 1.0, "kg/l": 1.0, "kg/m3": 1e-3}


def _scales(factors: dict[str, float]) -> dict[str, tuple[float, float]]:
    return {unit: (factor, 0.0) for unit, factor in factors.items()}


# For each unit that the package computes in: the others, as (factor, offset).
_CONVERSIONS = {
    "K": {"k": (1.0, 0.0), "c": (1.0, 273.15), "f": (5 / 9, 459.67 * 5 / 9), "r": (5 / 9, 0.0)},
    "Pa": _scales(_PRESSURE) | {"barg": (1e5, 101325.0), "psig": (_PSI, 101325.0)},
    "m3/mol": _scales(_VOLUME),
    "J/mol": _scales(_ENERGY),
    "J/(mol K)": _scales(_ENTROPY),
    "Pa s": _scales({"pas": 1.0, "mpas": 1e-3, "upas": 1e-6, "cp": 1e-3, "p": 0.1, "poise": 0.1}),
    "m2/s": _scales({"m2/s": 1.0, "mm2/s": 1e-6, "cst": 1e-6, "st": 1e-4}),
    "W/(m K)": _scales({"w/mk": 1.0, "w/m/k": 1.0, "mw/mk": 1e-3, "mw/m/k": 1e-3}),
    "N/m": _scales({"n/m": 1.0, "mn/m": 1e-3, "dyn/cm": 1e-3, "dyne/cm": 1e-3}),
    "g/cm3": _scales(_DENSITY),
    "kg/m3": _scales({unit: 1000 * factor for unit, factor in _DENSITY.items()}),
    "": {"-": (1.0, 0.0)},
    "%": _scales(dict.fromkeys(("%", "vol%", "wt%", "%vol", "%wt"), 1.0)),
}
_SPELLINGS = {"kelvin": "k", "celsius": "c", "fahrenheit": "f", "℃": "c", "℉": "f"}
_PLAIN = str.maketrans("²³µμ", "23uu")
_QUANTITY = re.compile(r"([-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)\s*(.*)", re.DOTALL)


def convert(value: float, unit: str, target: str) -> float:
    """A value in `unit`, in the unit `target`. No unit means `target`.

    >>> convert(25, "°C", "K")
    298.15
    """
    key = re.sub(r"deg(rees?)?|[\s°º^*·⋅.()]", "", unit.lower()).translate(_PLAIN)
    if not key:
        return value
    key = _SPELLINGS.get(key, key)
    if key not in _CONVERSIONS[target]:
        choices = ", ".join(_CONVERSIONS[target]) if target else "no unit"
        raise EstimationError(f"the unit {shown(unit)} does not fit here: use {choices}")
    factor, offset = _CONVERSIONS[target][key]
    return value * factor + offset


def quantity(text: str, target: str, unit: str = "") -> float:
    """Read a number with an optional unit. A bare number is in `unit`, or else in `target`.

    >>> quantity("2 bar", "Pa")
    200000.0
    """
    match = _QUANTITY.fullmatch(text.strip().replace("−", "-"))
    if not match or not math.isfinite(float(match[1])) or re.match(r"[\d,.]", match[2]):
        raise EstimationError(f"{shown(text)} is not a finite number: write it like 12.5")
    return convert(float(match[1]), match[2] or unit, target)


def temperatures(text: str) -> list[float]:
    """A list, or a range from:to:step with both its ends. A unit on one end holds for the other, and for the step.

    >>> temperatures("20:40C:10")
    [293.15, 303.15, 313.15]
    """
    parts = text.split(":" if ":" in text else ",")
    units = [match[2] for part in parts if (match := _QUANTITY.fullmatch(part.strip())) and match[2]]
    unit = units[0] if units else ""
    if ":" not in text:
        found = sorted({quantity(part, "K", unit) for part in parts})
    elif len(parts) > 3:
        raise EstimationError(f"{shown(text)} is no range: write it like 20C:120C:10")
    else:
        start, end = (quantity(part, "K", unit) for part in parts[:2])
        step = _difference(parts[2], unit) if len(parts) == 3 else (end - start) / 10
        if not (step > 0 and 0 <= (end - start) / step < MAX_TEMPERATURES):
            raise EstimationError(
                f"{shown(text)} is no range: it must rise, in at most {MAX_TEMPERATURES} steps, as 20C:120C:10 does"
            )
        found = [start + k * step for k in range(math.ceil((end - start) / step - 1e-9))] + [end]
    if found[0] <= 0:
        raise EstimationError(f"{shown(text)} reaches 0 K: give the unit, as in -20C")
    return [round(T, 9) for T in found]


def _difference(text: str, unit: str) -> float:
    """A step of temperature, in kelvin."""
    zero = _QUANTITY.sub(r"0 \2", text.strip(), count=1)
    return quantity(text, "K", unit) - quantity(zero, "K", unit)
