"""The correlations of data that thermo holds for a compound, and which of them can be believed."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from ..curves import RISES, Curve, Point
from ..errors import EstimationError
from ..heat_capacity import T_STANDARD
from ..physics.constants import ATMOSPHERE, R
from ..provider import Constants, Kind, written
from ..structure.as_shipped import shipped_correlations
from ..substance import Substance

#: thermo's class for each curve.
CLASSES = {
    "Psat": "VaporPressure",
    "Hvap": "EnthalpyVaporization",
    "Vml": "VolumeLiquid",
    "Cpl": "HeatCapacityLiquid",
    "Cpg": "HeatCapacityGas",
    "mul": "ViscosityLiquid",
    "kl": "ThermalConductivityLiquid",
    "sigma": "SurfaceTension",
}
#: Fits to reference equations of state. They are served exactly as thermo has them.
REFERENCE = frozenset({"HEOS_FIT", "REFPROP_FIT", "REFPROP", "COOLPROP", "IAPWS_PSAT", "IAPWS_SIGMA"})
# Corresponding-states equations with one parameter fitted to data.
_COMPILED = frozenset({"MMSNM0FIT", "HTCOSTALDFIT", "RACKETTFIT"})
_MEASURED = {"DIPPR_PERRY_8E", "VDI_PPDS", "VDI_TABULAR", "Fit 2023", "CRC_INORG_L", "ALCOCK_ELEMENTS", "LANDOLT"}
_MEASURED |= {"WAGNER_MCGARRY", "WAGNER_POLING", "ANTOINE_EXTENDED_POLING", "ANTOINE_POLING", "ANTOINE_WEBBOOK"}
_MEASURED |= {f"ZABRANSKY_{form}{path}" for form in ("SPLINE", "QUASIPOLYNOMIAL") for path in ("", "_C", "_SAT")}
_MEASURED |= {"WEBBOOK_SHOMATE", "JANAF", "JANAF_FIT", "UNARY", "TRCIG", "POLING_POLY"}
_MEASURED |= {"DUTT_PRASAD", "VISWANATH_NATARAJAN_3", "VISWANATH_NATARAJAN_2E", "SOMAYAJULU2", "SOMAYAJULU", "JASPER"}
#: thermo's methods that rest on data over a range of temperatures.
TRUSTED = REFERENCE | _MEASURED | _COMPILED
#: Those that hold one measurement, at 298.15 K.
SINGLE_VALUES = ("POLING_CONST", "CRCSTD", "CRC_INORG_L_CONST")
KNOWN_WRONG = {"VISWANATH_NATARAJAN_2": "most of that table's coefficients are far from the measurements"}
# How far ln Psat may lie from 1 atm at the served Tb: about 3 K.
_BOILING_TOLERANCE = 0.08


@dataclass(frozen=True, eq=False)
class StoredFunction:
    """One method of one of thermo's correlation objects."""

    correlation: Any
    method: str

    def __call__(self, T: float) -> float:
        try:
            return float(self.correlation.calculate(T, self.method))
        except (ArithmeticError, ValueError, TypeError) as error:
            raise EstimationError(f"thermo's {self.method} fails at {T:g} K: {error}") from error


def kind_of(method: str) -> Kind:
    if method in _COMPILED or method in KNOWN_WRONG:
        return "compiled"
    return "measured" if method in TRUSTED else "estimated"


def as_curve(name: str, correlation: Any, method: str) -> Curve:
    Tmin, Tmax = correlation.T_limits[method]
    function = StoredFunction(correlation, method)
    return Curve(function, max(Tmin, 1e-3), Tmax, kind=kind_of(method), source=f"thermo {method}", name=name)


def correlation_for(name: str, substance: Substance, constants: Constants) -> Any:
    """thermo's object for a curve, built from the served constants as thermo's own builders do."""
    import thermo
    from chemicals.elements import similarity_variable

    given: dict[str, Any] = {key: e.value for key, e in constants.items()} | {"MW": substance.MW}
    given["similarity_variable"] = similarity_variable(dict(substance.atoms), substance.MW)
    if {"Tc", "Pc", "Vc"} <= given.keys():
        given["Zc"] = given["Pc"] * given["Vc"] / (R * given["Tc"])
    if name == "sigma" and "Tc" not in given:
        given["extrapolation"] = "linear"
    cls = getattr(thermo, CLASSES[name])
    arguments = {key: given[key] for key in (*cls.custom_args, "extrapolation") if key in given}
    CAS = substance.record.CASs if substance.record else ""
    with shipped_correlations():
        try:
            return cls(CASRN=CAS, **arguments)
        except ZeroDivisionError:
            # thermo's search for the range of a VDI viscosity can fail when it has Tc and no Tm.
            return cls(CASRN=CAS, **arguments | {"Tc": None})


def candidates(correlation: Any) -> list[str]:
    """The methods that rest on data, in thermo's order of preference, but for one."""
    ranked = dict.fromkeys([correlation.method, *correlation.ranked_methods])
    found = [m for m in ranked if m in correlation.all_methods and (m in TRUSTED or m in KNOWN_WRONG)]
    if found and found[0] == "ANTOINE_EXTENDED_POLING":
        # That fit begins above Tb, yet thermo ranks it ahead of curves that span the whole liquid.
        found.sort(key=lambda method: method not in ("DIPPR_PERRY_8E", "VDI_PPDS"))
    return found


def single_value(correlation: Any) -> tuple[Point, str] | None:
    for method in SINGLE_VALUES:
        if method in correlation.all_methods:
            return Point(T_STANDARD, correlation.calculate(T_STANDARD, method)), f"thermo {method}"
    return None


def screened(name: str, correlation: Any, substance: Substance, constants: Constants) -> Iterator[Curve | str]:
    """Each correlation of data in turn: as a curve, or as a note on why it is set aside."""
    for method in candidates(correlation):
        curve = as_curve(name, correlation, method)
        reason = KNOWN_WRONG.get(method)
        if not reason and method not in REFERENCE:
            is_organic = not substance.unsupported
            reason = _objection(curve, substance.MW, constants) if is_organic else _against_melting(curve, constants)
        yield f"set aside {curve.source}: {reason}" if reason else curve


def _against_melting(curve: Curve, constants: Constants) -> str | None:
    """thermo files a few correlations under the wrong compound, such as silane's under silicon."""
    Tm = constants.get("Tm")
    if curve.name == "Psat" and not curve(curve.Tmax) > 1e-10:
        return "it gives no pressure within its own range"
    if curve.name == "Cpg" or not Tm or Tm.kind != "measured":
        return None
    if curve.Tmax < 0.3 * Tm.value:
        return f"its range ends at {curve.Tmax:.0f} K, far below Tm"
    if curve.name == "kl" and curve.Tmin < Tm.value < curve.Tmax and curve(Tm.value) <= 0:
        return "it is negative at Tm"
    return None


def _objection(curve: Curve, MW: float, constants: Constants) -> str | None:
    """What speaks against the correlation of an organic liquid."""
    name = curve.name
    Tc = constants["Tc"].value if "Tc" in constants and name != "Cpg" else None
    start = max(curve.Tmin, 0.3 * Tc) if Tc else curve.Tmin
    end = min(curve.Tmax, 0.9 * Tc) if Tc else curve.Tmax
    if not start <= end:
        return f"its range, {curve.Tmin:.0f} to {curve.Tmax:.0f} K, is not that of this liquid"
    Ts = [start + (end - start) * k / 6 for k in range(7)]
    try:
        values = [curve.function(T) for T in Ts]
    except EstimationError:
        return "it cannot be evaluated over its own range"
    least, most = _ORGANIC[name](MW)
    for T, value in zip(Ts, values, strict=True):
        if not least <= value <= most:
            return f"it gives {written(value, curve.unit)} at {T:.0f} K, which no such liquid has"
    if name in RISES and values != sorted(values, reverse=not RISES[name]):
        return f"it does not {'rise' if RISES[name] else 'fall'} steadily with temperature"
    if (
        name == "mul"
        and (Tb := constants.get("Tb"))
        and Ts[0] < Tb.value
        and values[0] < least_viscosity(Ts[0], Tb.value)
    ):
        return f"it gives {written(values[0], curve.unit)} at {Ts[0]:.0f} K, too little so far below Tb"
    return _against_boiling(curve, constants) if name == "Psat" else None


def least_viscosity(T: float, Tb: float) -> float:
    """In Pa s. No organic liquid with trustworthy data is thinner below its boiling point."""
    return 1e-4 * math.exp(2.5 * (Tb / T - 1))


def _against_boiling(curve: Curve, constants: Constants) -> str | None:
    """A curve is moved onto the user's own Tb. One that runs to the critical point yields only to a stored Tb."""
    Tb, Tc = constants.get("Tb"), constants.get("Tc")
    is_wide = bool(Tc and curve.Tmax > 0.97 * Tc.value)
    if not Tb or Tb.kind == "user" or (is_wide and Tb.kind == "estimated"):
        return None
    T = min(max(Tb.value, curve.Tmin), curve.Tmax)
    # Near 1 atm, ln Psat rises by about 11 for each unit of ln T (Trouton's rule).
    miss = math.log(curve.function(T) / ATMOSPHERE) + 11 * math.log(Tb.value / T)
    if abs(T - Tb.value) < 10 and abs(miss) > _BOILING_TOLERANCE * (1.7 if is_wide else 1):
        return f"it boils at {Tb.value * math.exp(-miss / 11):.0f} K, and not at the served Tb"
    return None


# What organic liquids keep within, from 0.3 to 0.9 Tc, given the molar mass.
_ORGANIC = {
    "Psat": lambda MW: (1e-30, 1e7),
    "Hvap": lambda MW: (2e3, 4e5),
    "Vml": lambda MW: (MW / 4.5e6, MW / 3e5),
    "Cpl": lambda MW: (0.25 * MW, 5.5 * MW),
    "Cpg": lambda MW: (25, 9 * MW),
    "mul": lambda MW: (1e-5, 1e8),
    "kl": lambda MW: (0.02, 0.7),
    "sigma": lambda MW: (1e-4, 0.09),
}
