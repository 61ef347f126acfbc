"""Tells where the values of thermosteam's chemicals came from."""

import threading
from collections import OrderedDict
from typing import Any

from ...errors import EstimationError, shown
from ...resolution.components import Component
from ...results import Estimates
from ..thermo.held_curves import with_curves_of
from ..thermo.sources import REMEMBERED, recognise
from . import formation

#: A property, with its attribute on a chemical.
ATTRIBUTES = {name: name for name in ("Tb", "Tm", "Tc", "Pc", "Vc", "omega")} | {"Hfus_Tm": "Hfus"}
# A chemical has no room for origins, and its copies have other names, so they are kept under its numbers.
_memory: OrderedDict[tuple[Any, ...], tuple[Component, str | None]] = OrderedDict()
_lock = threading.Lock()


def remember(chemical: Any, part: Component, own_Hf: bool) -> None:
    origin_of_Hf = "you" if own_Hf else formation.stored_enthalpy(chemical, part)
    with _lock:
        _memory[_key(chemical)] = part, origin_of_Hf
        if len(_memory) > REMEMBERED:
            _memory.popitem(last=False)


def sources(obj: Any) -> list[Estimates]:
    """Of a chemical, a collection of them, or what has one: a `Thermo`, a stream, a unit or the settings."""
    collection = [obj] if hasattr(obj, "phase_ref") else getattr(obj, "chemicals", obj)
    if not hasattr(collection, "__iter__"):
        raise EstimationError(f"{shown(obj)} holds no chemicals: give a Chemical, Chemicals, Thermo, stream or unit")
    return [with_curves_of(_origins(chemical), _handles(chemical)) for chemical in collection]


def _key(chemical: Any) -> tuple[Any, ...]:
    return chemical.MW, chemical.Hf, *(getattr(chemical, attribute) for attribute in ATTRIBUTES.values())


def _origins(chemical: Any) -> Estimates:
    if not (found := _memory.get(_key(chemical))):
        held = {name: getattr(chemical, attribute) or None for name, attribute in ATTRIBUTES.items()}
        return recognise(chemical.CAS, chemical.ID, chemical.smiles, held)
    part, origin_of_Hf = found
    values = dict(part.values)
    if origin_of_Hf and "Hfg" in values:
        values["Hfg"] = values["Hfg"].noted(f"the chemical's Hf does not follow from it, but comes from {origin_of_Hf}")
    served = part.values
    return Estimates(
        served.name,
        values,
        served.unavailable,
        served.groups,
        part.subject.identity,
        lambda _, name: served.curves[name],
    )


def _handles(chemical: Any) -> dict[str, Any]:
    """Its correlation for each curve. A chemical that is locked to one phase has only that phase's."""

    def of_phase(handle: Any, phase: str) -> Any:
        if not chemical.locked_state:
            return getattr(handle, phase)
        return handle if chemical.locked_state == phase else None

    liquid = {"Vml": chemical.V, "Cpl": chemical.Cn, "mul": chemical.mu, "kl": chemical.kappa}
    handles = {name: of_phase(handle, "l") for name, handle in liquid.items()}
    return handles | {
        "Cpg": of_phase(chemical.Cn, "g"),
        "Psat": chemical.Psat,
        "Hvap": chemical.Hvap,
        "sigma": chemical.sigma,
    }
