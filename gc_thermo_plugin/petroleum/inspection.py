"""The measurements that describe a cut: their conversions, and what makes them implausible."""

import math
from collections.abc import Sequence
from numbers import Real
from typing import Any

import numpy as np

from ..errors import EstimationError, shown
from ..physics.units import quantity

TB_RANGE = (250.0, 1000.0)
# The densest hydrocarbons at each boiling point, with a margin: cyclopentane, benzene, naphthalene, pyrene.
_DENSEST = ((250, 300, 322, 350, 420, 490, 610, 1000), (0.66, 0.74, 0.80, 0.90, 0.96, 1.06, 1.22, 1.35))
_MOST_WATSON_K = 14.3


def specific_gravity(d20: Any) -> Any:
    """At 60/60 F, from the density at 20 C in g/cm3."""
    return (d20 + 0.01053) / 1.00855


def density(SG: Any) -> Any:
    return 1.00855 * SG - 0.01053


def expansion(density: float, warming: float) -> float:
    """The factor by which a density in g/cm3 changes over so many kelvins, as ASTM D1250 has it for crude oil."""
    strain = 613.9723 / (1000 * density) ** 2 * warming
    return math.exp(-strain * (1 + 0.8 * strain))


def watson_K(Tb: Any, d20: Any) -> Any:
    return (1.8 * Tb) ** (1 / 3) / specific_gravity(d20)


def number(name: str, value: Any, unit: str = "") -> float:
    if isinstance(value, str):
        return quantity(value, unit)
    if isinstance(value, bool) or not isinstance(value, Real) or not math.isfinite(value):
        raise EstimationError(f"{name} = {shown(value)} is not a finite number")
    return float(value)


def one_density(d20: Any, SG: Any, API: Any) -> float:
    """d20 in g/cm3 from whichever of the three is given."""
    given = {name: value for name, value in (("d20", d20), ("SG", SG), ("API", API)) if value is not None}
    if len(given) != 1:
        raise EstimationError(f"give one of d20, SG and API{', not ' + ' and '.join(given) if given else ''}")
    ((name, raw),) = given.items()
    value = number(name, raw, "g/cm3" if name == "d20" else "")
    if name == "API":
        if not -25 < value < 150:
            raise EstimationError(f"API = {value:g} is outside -25 to 150, where petroleum lies")
        return float(density(141.5 / (value + 131.5)))
    if 450 < value < 1400:
        raise EstimationError(f"{name} = {value:g} looks like kg/m3: give g/cm3, such as {value / 1000:g}")
    if not 0.45 < value < 1.4:
        raise EstimationError(f"{name} = {value:g} is outside 0.45 to 1.4 g/cm3, where liquid hydrocarbons lie")
    return value if name == "d20" else float(density(value))


def density_points(percents: Sequence[Any], densities: Sequence[Any]) -> list[tuple[float, float]]:
    """The per cents of a curve at which a d20 is given, with it."""
    if len(densities) != len(percents):
        raise EstimationError(f"there are {len(densities)} densities for {len(percents)} points: use None for a gap")
    pairs = zip(percents, densities, strict=True)
    return sorted((number("per cent", p, "%"), one_density(d, None, None)) for p, d in pairs if d is not None)


def check(Tb: float, d20: float, n20: float | None) -> None:
    if not plausible(Tb, d20):
        cause = f"Tb = {Tb:g} K is implausible for a cut with d20 = {d20:g} g/cm3"
        if plausible(Tb + 273.15, d20):
            raise EstimationError(f"{cause}: if Celsius is meant, give {Tb + 273.15:g} K or '{Tb:g}C'")
        raise EstimationError(f"{cause}: check both; Tb must lie from {TB_RANGE[0]:g} to {TB_RANGE[1]:g} K")
    # Kurtz and Ward's refractivity intercept hardly varies among hydrocarbons.
    if n20 is not None and not 1.01 < n20 - d20 / 2 < 1.16:
        raise EstimationError(
            f"n20 = {n20:g} is impossible for a cut with d20 = {d20:g} g/cm3: expect about {1.045 + d20 / 2:.3f}"
        )


def check_molar_mass(given: float, expected: float, Tb: float) -> None:
    if not 0.4 < given / expected < 2.5:
        raise EstimationError(
            f"MW = {given:g} g/mol is implausible for a cut that boils at {Tb:g} K: expect about {expected:.0f}"
        )


def plausible_densities(Tb: Any) -> tuple[np.ndarray, np.ndarray]:
    """The least and the greatest d20 that a cut may have at each boiling point."""
    return density((1.8 * Tb) ** (1 / 3) / _MOST_WATSON_K) + 1e-9, np.interp(Tb, *_DENSEST)


def celsius_suspected(Tb: float, d20: float) -> bool:
    """Possible only as nearly pure benzene or toluene, but an ordinary gas oil if Tb is in Celsius."""
    return bool(watson_K(Tb, d20) < 10.5 and 11.3 < watson_K(Tb + 273.15, d20) < 13)


def plausible(Tb: float, d20: float) -> bool:
    within = TB_RANGE[0] <= Tb <= TB_RANGE[1]
    return bool(within and d20 <= np.interp(Tb, *_DENSEST) and watson_K(Tb, d20) < _MOST_WATSON_K)
