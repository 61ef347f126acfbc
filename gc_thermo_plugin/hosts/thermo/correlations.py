"""Anchors thermo's temperature-dependent properties to the served values, where thermo would only estimate.

Each is a set of coefficients for an equation that thermo has, so it survives JSON and pickle.
"""

import math
from collections.abc import Callable
from typing import Any

from ...heat_capacity import HeatCapacity
from ...physics.constants import ATMOSPHERE, R
from ...resolution.components import Component

METHOD = "gc-thermo-plugin"
_CORRESPONDING_STATES = {"AMBROSE_WALTON", "LEE_KESLER_PSAT", "EDALAT", "BOILING_CRITICAL", "SANJARI", "EOS"}
_CORRESPONDING_STATES |= {"JOBACK", "LASTOVKA_SHAW", "MMSNM0", "HTCOSTALD", "YEN_WOODS_SAT", "RACKETT", "YAMADA_GUNN"}
_CORRESPONDING_STATES |= {"BHIRUD_NORMAL", "TOWNSEND_HALES", "CAMPBELL_THODOS", "MORGAN_KOBAYASHI", "VELASCO", "PITZER"}
_CORRESPONDING_STATES |= {"SIVARAMAN_MAGEE_KOBAYASHI", "CLAPEYRON", "RIEDEL", "CHEN", "VETERE", "LIU"}
# Ambrose and Walton's f0, f1 and f2, as the coefficients of Wagner's 2.5-5 equation.
_AMBROSE_WALTON = (
    (-5.97616, 1.29874, -0.60394, -1.06841),
    (-5.03365, 1.11505, -5.41217, -7.46628),
    (-0.64771, 2.41539, -4.26979, 3.25259),
)
_Fit = tuple[str, float, float, dict[str, Any]] | None


def is_estimate(method: str | None) -> bool:
    return method is None or method == METHOD or method in _CORRESPONDING_STATES


def anchor(kind: str, correlation: Any, component: Component, replace: str) -> None:
    """A correlation from data stays, unless the user has given a value that it would ignore."""
    fit, sources = ANCHORS[kind]
    overruled = any(component.values[name].kind == "user" for name in sources if name in component.values)
    is_gap = correlation.method is None or (replace != "none" and is_estimate(correlation.method))
    if (is_gap or (overruled and not _agrees(kind, correlation, component))) and (found := fit(component)):
        model, Tmin, Tmax, coefficients = found
        correlation.add_correlation(METHOD, model, Tmin, Tmax, **coefficients)


def _agrees(kind: str, correlation: Any, c: Component) -> bool:
    """Whether a correlation passes close to the served value that anchors its kind."""
    T, value, tolerance = {
        "VaporPressure": (c.value("Tb"), ATMOSPHERE, 0.05),
        "HeatCapacityGas": (298.15, c.value("Cpg"), 0.01),
        "VolumeLiquid": (293.15, c.value("Vml_293"), 0.005),
        "EnthalpyVaporization": (c.value("Tb"), c.value("Hvap_Tb"), 0.02),
    }[kind]
    found = T and correlation.T_dependent_property(T)
    return not (found and value) or abs(found / value - 1) < tolerance


def vapour_pressure(Tb: float, Tc: float, Pc: float) -> list[float]:
    """Wagner coefficients of Ambrose and Walton's curve through Tb."""
    tau = 1 - Tb / Tc
    f0, f1, f2 = (sum(c * tau**e for c, e in zip(row, (1, 1.5, 2.5, 5), strict=True)) for row in _AMBROSE_WALTON)
    rest = f0 - Tb / Tc * math.log(ATMOSPHERE / Pc)
    omega = 2 * rest / (math.sqrt(max(f1 * f1 - 4 * f2 * rest, 0)) - f1)
    return [c0 + omega * (c1 + omega * c2) for c0, c1, c2 in zip(*_AMBROSE_WALTON, strict=True)]


def _vapour_pressure(c: Component) -> _Fit:
    Tb, Tc, Pc = map(c.value, ("Tb", "Tc", "Pc"))
    if not (Tb and Tc and Pc and Tb < Tc and Pc > ATMOSPHERE):
        return None
    return (
        "Wagner",
        0.25 * Tc,
        Tc,
        {"Tc": Tc, "Pc": Pc, **dict(zip("abcd", vapour_pressure(Tb, Tc, Pc), strict=True))},
    )


def _heat_capacity(c: Component) -> _Fit:
    if (Cp := c.value("Cpg")) is None:
        return None
    curve = Cp if isinstance(Cp, HeatCapacity) else HeatCapacity([Cp], 200, 1000)
    return "DIPPR100", curve.Tmin, curve.Tmax, dict(zip("ABCDEFG", curve.coefficients, strict=False))


def _liquid_volume(c: Component) -> _Fit:
    V, Tc, Pc = map(c.value, ("Vml_293", "Tc", "Pc"))
    if not (V and Tc and Pc and Tc > 300):
        return None
    Z = (V * Pc / (R * Tc)) ** (1 / (1 + (1 - 293.15 / Tc) ** (2 / 7)))
    return "Rackett_fit", 0.1 * Tc, Tc, {"Tc": Tc, "Pc": Pc, "Z_RA": Z}


def _vaporisation(c: Component) -> _Fit:
    Hvap, at_298, Tb, Tc = map(c.value, ("Hvap_Tb", "Hvap_298", "Tb", "Tc"))
    if not (Hvap and Tb and Tc and Tb < Tc):
        return None
    exponent, T = 0.38, Tb
    if at_298 and Tc > 300:
        if abs(Tb - 298.15) > 30:
            exponent = min(max(math.log(at_298 / Hvap) / math.log((Tc - 298.15) / (Tc - Tb)), 0.25), 0.6)
        if c.values["Hvap_Tb"].kind == "estimated" and c.values["Hvap_298"].kind != "estimated":
            Hvap, T = at_298, 298.15
    return "Watson", 0.1 * Tc, Tc, {"Hvap_ref": Hvap, "T_ref": T, "Tc": Tc, "exponent": exponent}


#: Each class of thermo, with its fit and the values that a user can overrule it by.
ANCHORS: dict[str, tuple[Callable[[Component], _Fit], tuple[str, ...]]] = {
    "VaporPressure": (_vapour_pressure, ("Tb",)),
    "HeatCapacityGas": (_heat_capacity, ("Cpg",)),
    "VolumeLiquid": (_liquid_volume, ("Vml_293", "Vml_STP")),
    "EnthalpyVaporization": (_vaporisation, ("Hvap_Tb",)),
}
