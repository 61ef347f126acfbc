"""The constants of CoolProp's reference equations of state, from a table, since CoolProp takes seconds to load."""

import csv
import math
from collections.abc import Mapping
from contextlib import suppress
from functools import cache

from ..._tables import FORMAT_VERSION, read_csv, table_path
from ...identity.fluids import reference_fluid
from ...physics.constants import ATMOSPHERE
from ...substance import Substance
from .constants import COOLPROP, StoredValue

FILE = "reference_fluids.csv"
_CONSTANTS = ("Tb", "Tc", "Pc", "Vc", "omega")
# Within these, the HEOS table of `chemicals` holds the same equation with other last digits. For omega, absolute.
_SAME = {"Tb": 1e-4, "Tc": 1e-4, "Pc": 1e-3, "Vc": 1e-3, "omega": 1e-3}
#: The acentric factor that CoolProp declares is not always its equation's: propylene glycol's is half. One that is
#: further off than this is replaced.
_DECLARED_OMEGA = 0.02
#: The reduced temperature at which the acentric factor is defined.
_PITZER = 0.7


def with_reference(stored: Mapping[str, list[StoredValue]], substance: Substance) -> dict[str, list[StoredValue]]:
    """The stored values, behind those of the substance's reference equation."""
    merged = dict(stored)
    for name, value in _constants_of(substance).items():
        others = stored.get(name, [])
        tolerance = _SAME[name] * (1 if name == "omega" else value)
        if not (others and others[0].is_reference and abs(others[0].value - value) <= tolerance):
            merged[name] = [StoredValue(name, COOLPROP, value), *others]
    return merged


def _constants_of(substance: Substance) -> dict[str, float]:
    fluid = reference_fluid(substance)
    row = _fluids().get(fluid, {}) if fluid else {}
    return {name: float(row[name]) for name in _CONSTANTS if row.get(name)}


@cache
def _fluids() -> dict[str, dict[str, str]]:
    return {row["fluid"]: row for row in read_csv(FILE)}


def current_rows() -> list[dict[str, str]]:
    """The table, from the installed CoolProp. Blends such as air are left out."""
    from CoolProp.CoolProp import PropsSI, get_fluid_param_string, get_global_param_string

    table = []
    for fluid in sorted(get_global_param_string("FluidsList").split(",")):
        if get_fluid_param_string(fluid, "pure") != "true":
            continue
        values = {"Tc": PropsSI("Tcrit", fluid), "Pc": PropsSI("pcrit", fluid), "omega": PropsSI("acentric", fluid)}
        values["Vc"] = 1 / PropsSI("rhomolar_critical", fluid)
        if PropsSI("Ttriple", fluid) < _PITZER * values["Tc"]:
            defined = -1 - math.log10(PropsSI("P", "T", _PITZER * values["Tc"], "Q", 0, fluid) / values["Pc"])
            if abs(defined - values["omega"]) > _DECLARED_OMEGA:
                values["omega"] = defined
        # Carbon dioxide and its like have no liquid at 1 atm.
        if PropsSI("ptriple", fluid) < ATMOSPHERE:
            with suppress(ValueError):
                values["Tb"] = PropsSI("T", "P", ATMOSPHERE, "Q", 0, fluid)
        table.append({"fluid": fluid} | {name: f"{values[name]:.7g}" if name in values else "" for name in _CONSTANTS})
    return table


def write_table() -> None:
    from CoolProp import __version__ as version

    table = current_rows()
    with table_path(FILE).open("w", encoding="utf-8", newline="") as file:
        file.write(f"# format_version {FORMAT_VERSION}. SI constants of the equations of state in CoolProp {version}")
        file.write(" (MIT licence; Bell et al., Ind. Eng. Chem. Res. 53, 2014).\n")
        writer = csv.DictWriter(file, list(table[0]), lineterminator="\n")
        writer.writeheader()
        writer.writerows(table)
