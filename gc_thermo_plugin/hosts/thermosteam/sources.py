"""Puts the sources of its values on one of thermosteam's chemicals, and reads them back.

A chemical has slots, and no room for anything of ours. Its vapour pressure has, and goes with its copies and pickles.
"""

from typing import Any

from ...errors import EstimationError, shown
from ...property_records import CURVES, PROPERTIES
from ...resolution.components import Component
from ...results import Estimates
from ..held_values import recognised, recorded
from ..source_record import ATTRIBUTE, SourceRecord, component_of
from ..thermo.held_curves import with_curves_of
from . import formation

#: A property, with its attribute on a chemical.
ATTRIBUTES = {
    name: p.thermosteam.attribute for name, p in PROPERTIES.items() if p.thermosteam and p.thermosteam.attribute
}


def record_on_chemical(chemical: Any, part: Component, replace: str, own_Hf: bool) -> None:
    origin_of_Hf = "you" if own_Hf else formation.stored_enthalpy(chemical, part)
    record = SourceRecord(part, replace, Hf=chemical.Hf, origin_of_Hf=origin_of_Hf, MW=chemical.MW)
    setattr(chemical.Psat, ATTRIBUTE, record)


def sources(obj: Any) -> list[Estimates]:
    """Of a chemical, a collection of them, or what has one: a `Thermo`, a stream, a unit or the settings."""
    collection = [obj] if hasattr(obj, "phase_ref") else getattr(obj, "chemicals", obj)
    if not hasattr(collection, "__iter__"):
        raise EstimationError(f"{shown(obj)} holds no chemicals: give a Chemical, Chemicals, Thermo, stream or unit")
    return [with_curves_of(_origins(chemical), _handles(chemical)) for chemical in collection]


def _origins(chemical: Any) -> Estimates:
    held = {name: getattr(chemical, attribute) or None for name, attribute in ATTRIBUTES.items()}
    record = getattr(chemical.Psat, ATTRIBUTE, None)
    # `copy_models_from` gives one chemical the vapour pressure of another, and with it a record that is not its own.
    if not record or record["MW"] != chemical.MW or not _shares_a_constant(record, held):
        return recognised(chemical.CAS, chemical.ID, chemical.smiles, held)
    part = component_of(record)
    origin_of_Hf = record["origin_of_Hf"] if record["Hf"] == chemical.Hf else "you"
    if not origin_of_Hf or "Hfg" not in part.values:
        return recorded(part, held)
    note = f"the chemical's Hf does not follow from it, but comes from {origin_of_Hf}"
    return recorded(part, held, Hfg=part.values["Hfg"].noted(note))


def _shares_a_constant(record: Any, held: dict[str, Any]) -> bool:
    """An isomer has the same molar mass, but none of the same constants."""
    numbers = {name: fields[0] for name, fields in record["values"].items() if name in held}
    return not numbers or any(held[name] == value for name, value in numbers.items())


def _handles(chemical: Any) -> dict[str, Any]:
    """Its correlation for each curve. A chemical that is locked to one phase has only that phase's."""

    def handle(attribute: str, phase: str | None) -> Any:
        found = getattr(chemical, attribute)
        if phase is None:
            return found
        if not chemical.locked_state:
            return getattr(found, phase)
        return found if chemical.locked_state == phase else None

    return {name: handle(*record.thermosteam_handle) for name, record in CURVES.items()}
