"""The correlations of data that thermo holds for a compound, each as a curve."""

from dataclasses import dataclass
from typing import Any

from ...curves import Curve, Point
from ...errors import EstimationError
from ...heat_capacity import T_STANDARD
from ...hosts.patches.undo_thermosteam import shipped_correlations
from ...physics.constants import R
from ...property_records import CURVES
from ...provider import Constants, Kind
from ...substance import Substance
from .errata import errata

#: Fits to reference equations of state. They are selected exactly as thermo has them.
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


def method_of(curve: Curve) -> str:
    """thermo's name for the correlation that a curve is; or empty if it is none."""
    return curve.function.method if isinstance(curve.function, StoredFunction) else ""


def is_reference(curve: Curve) -> bool:
    return method_of(curve) in REFERENCE


def kind_of(method: str) -> Kind:
    if method in _COMPILED or errata("reject", method):
        return "compiled"
    return "measured" if method in TRUSTED else "estimated"


def as_curve(name: str, correlation: Any, method: str) -> Curve:
    Tmin, Tmax = correlation.T_limits[method]
    function = StoredFunction(correlation, method)
    return Curve(function, max(Tmin, 1e-3), Tmax, kind=kind_of(method), source=f"thermo {method}", name=name)


def correlation_for(name: str, substance: Substance, constants: Constants) -> Any:
    """thermo's object for a curve, built from the selected constants as thermo's own builders do."""
    import thermo
    from chemicals.elements import similarity_variable, simple_formula_parser

    given: dict[str, Any] = {key: e.value for key, e in constants.items()} | {"MW": substance.MW}
    atoms = dict(substance.atoms) or simple_formula_parser(substance.record.formula)
    given["similarity_variable"] = similarity_variable(atoms, substance.MW)
    if {"Tc", "Pc", "Vc"} <= given.keys():
        given["Zc"] = given["Pc"] * given["Vc"] / (R * given["Tc"])
    if name == "sigma" and "Tc" not in given:
        given["extrapolation"] = "linear"
    cls = getattr(thermo, CURVES[name].thermo_class)
    arguments = {key: given[key] for key in (*cls.custom_args, "extrapolation") if key in given}
    CAS = substance.record.CASs if substance.record else ""
    with shipped_correlations():
        try:
            return cls(CASRN=CAS, **arguments)
        except ZeroDivisionError:
            # thermo's search for the range of a VDI viscosity can fail when it has Tc and no Tm.
            return cls(CASRN=CAS, **arguments | {"Tc": None})


def data_methods(correlation: Any) -> list[str]:
    """The methods that rest on data, in thermo's order of preference, but for the errata."""
    ranked = dict.fromkeys([correlation.method, *correlation.ranked_methods])
    found = [m for m in ranked if m in correlation.all_methods and (m in TRUSTED or errata("reject", m))]
    for fault in errata("rank-behind", found[0]) if found else ():
        better = fault.argument.split()
        found = [m for m in found if m in better] + [m for m in found if m not in better]
    return found


def single_value(correlation: Any) -> tuple[Point, str] | None:
    for method in SINGLE_VALUES:
        if method in correlation.all_methods:
            return Point(T_STANDARD, correlation.calculate(T_STANDARD, method)), f"thermo {method}"
    return None
