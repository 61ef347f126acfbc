"""Enthalpy of formation and absolute entropy in a chemical's reference phase. We select those of the ideal gas."""

import math
from typing import Any

from chemicals import reaction

from ...heat_capacity import T_STANDARD
from ...physics.constants import ATMOSPHERE, R
from ...resolution.components import Component
from .internals import own_data


def stored_enthalpy(chemical: Any, part: Component) -> str | None:
    """The table whose enthalpy of formation is used in place of one derived from the selected Hfg, if any."""
    if _is_users(part, "Hfg"):
        return None
    if chemical.CAS in own_data("chemicals.reaction").index:
        return "thermosteam's own table"
    if chemical.phase_ref != "g" and (tables := getattr(reaction, f"Hf{chemical.phase_ref}_methods")(chemical.CAS)):
        return f"chemicals {tables[0]}"
    return None


def enthalpy(chemical: Any, part: Component) -> float | None:
    """None leaves it to thermosteam."""
    Hfg = part.value("Hfg")
    if Hfg is None or stored_enthalpy(chemical, part):
        return None
    if chemical.phase_ref == "g":
        return Hfg
    if (Hvap := chemical.Hvap(T_STANDARD)) is None:
        return None
    return float(Hfg - Hvap - (chemical.Hfus if chemical.phase_ref == "s" else 0))


def entropy(chemical: Any, part: Component) -> float | None:
    """None leaves it to thermosteam."""
    S0g, phase = part.value("S0g"), chemical.phase_ref
    if S0g is None or phase == "g":
        return S0g
    if not _is_users(part, "S0g") and getattr(reaction, f"S0{phase}")(chemical.CAS) is not None:
        return None
    Hvap, Psat = chemical.Hvap(T_STANDARD), chemical.Psat(T_STANDARD)
    if not (Hvap and Psat):
        return None
    # The gas expands to the vapour pressure, condenses there, and for a solid freezes.
    liquid = S0g - R * math.log(Psat / ATMOSPHERE) - Hvap / T_STANDARD
    return float(liquid - ((chemical.Sfus or 0) if phase == "s" else 0))


def _is_users(part: Component, name: str) -> bool:
    return name in part.values and part.values[name].kind == "user"
