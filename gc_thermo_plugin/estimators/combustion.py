"""The heat of combustion, from the enthalpy of formation and the state in which the substance is at 25 C."""

import math
import warnings
from collections.abc import Mapping
from typing import Literal

from ..errors import EstimationError, EstimationWarning
from ..heat_capacity import T_STANDARD
from ..provider import Constants, Estimate, labelled, written

#: The constants that Hc follows from.
INPUTS = ("Hfg", "Hvap_298", "Hfus_Tm", "Tm", "Tb")
# J/mol, as `chemicals.combustion` has them: the enthalpy of formation of what one atom burns to. Chlorine and
# fluorine leave as acids, and so each takes its hydrogen from the liquid water.
_WATER = -285825.0
_BURNT = {"C": -393474.0, "H": _WATER / 2, "O": 0.0, "N": 0.0, "S": -296800.0, "P": -3009940.0 / 4}
_BURNT |= {"F": -272711.0 - _WATER / 2, "Cl": -92173.0 - _WATER / 2, "Br": 30880.0 / 2, "I": 62417.0 / 2}


def enthalpy_of_products(atoms: Mapping[str, float]) -> float:
    if strangers := sorted(atoms.keys() - _BURNT.keys()):
        raise EstimationError(f"thermo defines no product of combustion for {', '.join(strangers)}")
    return sum(_BURNT[symbol] * count for symbol, count in atoms.items())


def standard_state(constants: Constants) -> Literal["solid", "liquid", "gas"]:
    if "Tm" in constants and constants["Tm"].value >= T_STANDARD:
        return "solid"
    return "gas" if "Tb" in constants and constants["Tb"].value <= T_STANDARD else "liquid"


def heat_of_combustion(constants: Constants, atoms: Mapping[str, float]) -> Estimate:
    """From Hfg, less the enthalpies that take the standard state to the gas."""
    state, products = standard_state(constants), enthalpy_of_products(atoms)
    names = INPUTS[: {"gas": 1, "liquid": 2, "solid": 3}[state]]
    if missing := [name for name in names if name not in constants]:
        raise EstimationError(f"for the {state} it needs {' and '.join(missing)}")
    Hfg, *changes = inputs = [constants[name] for name in names]
    Hc = products - Hfg.value + sum(e.value for e in changes)
    weakest = min((e.kind for e in inputs), key=("estimated", "compiled", "measured", "user").index)
    # The enthalpy of fusion at Tm only approximates that at 25 C.
    errors = [(e.high - e.low) / 2 for e in inputs if e.low is not None and e.high is not None]
    half = math.hypot(*errors, 0.3 * changes[-1].value if state == "solid" else 0)
    found = labelled("Hc", Hc, "estimated" if half else weakest, f"{', '.join(names)}; for the {state}")
    return found._replace(low=Hc - half, high=Hc + half) if half else found


def add_heat_of_combustion(
    values: dict[str, Estimate], unavailable: dict[str, str], atoms: Mapping[str, float]
) -> None:
    try:
        derived = heat_of_combustion(values, atoms)
    except EstimationError as error:
        unavailable["Hc"] = unavailable.get("Hfg") or str(error)
        return
    Hc = values.setdefault("Hc", derived)
    if Hc.kind == "user" and abs(Hc.value - derived.value) > 0.15 * abs(derived.value) + 1e5:
        text = f"your Hc is far from the {written(derived.value, derived.unit)} that its formula and Hfg give"
        warnings.warn(f"{text}: give the higher heating value per mole, negative", EstimationWarning, stacklevel=2)
