"""Stand-ins that give thermo the selected heat of combustion, which it derives from the standard state's Hf."""

from collections.abc import Callable, Mapping
from typing import Any

from ...errors import EstimationError
from ...estimators.combustion import enthalpy_of_products, standard_state
from ...resolution.components import Component

_STATES = {"Hfl": "liquid", "Hfs": "solid"}
_LIMITS = ("LFL", "UFL", "LFL_methods", "UFL_methods")


def combustion_stand_ins(stock: Mapping[str, Any], lookup: Callable[[str], Component | None]) -> dict[str, Any]:
    def formation(function: str) -> Callable[..., Any]:
        def look_up(CASRN: str, *args: Any, **kwargs: Any) -> Any:
            stored, found = stock[function](CASRN, *args, **kwargs), lookup(CASRN)
            if not found or "Hc" not in found.values or standard_state(found.values) != _STATES[function]:
                return stored
            if stored is not None and not found.subject.known.keys() & {"Hc", "Hfg"}:
                return stored
            try:
                return enthalpy_of_products(found.subject.substance.atoms) - found.values["Hc"].value
            except EstimationError:
                return stored

        return look_up

    def limit(function: str) -> Callable[..., Any]:
        def look_up(CASRN: str, Hc: float | None = None, **kwargs: Any) -> Any:
            # Given Hc, thermo turns to Suzuki's flammability limits, which rise again for heavy compounds.
            found = lookup(CASRN)
            is_stored = not found or "Hc" not in found.values or found.values["Hc"].kind == "measured"
            return stock[function](CASRN=CASRN, Hc=Hc if is_stored else None, **kwargs)

        return look_up

    return {name: formation(name) for name in _STATES} | {name: limit(name) for name in _LIMITS}
