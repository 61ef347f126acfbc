"""Puts the sources of its values on one of thermo's objects, and reads them back."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from ...errors import EstimationError, shown
from ...property_records import PROPERTIES
from ...resolution.components import Component
from ...results import Estimates
from ..held_values import Held, recognised, recorded
from ..source_record import ATTRIBUTE, AtomsWithSources, SourceRecord, component_of
from .held_curves import correlations_of, with_held_curves

#: A property, with its attribute on a `Chemical`.
_ATTRIBUTES = {name: p.thermo.attribute for name, p in PROPERTIES.items() if p.thermo and p.thermo.attribute}


def record_on_packages(parts: Sequence[Component], replace: str, constants: Any, correlations: Any) -> None:
    """`correlations` is None if only the constants were built. It has room for the records, in JSON too."""
    records = [SourceRecord(part, replace) for part in parts]
    constants.atomss = list(map(AtomsWithSources, zip(constants.atomss, records, strict=True)))
    if correlations is not None:
        setattr(correlations.HeatCapacitySolidMixture, ATTRIBUTE, list(map(dict, records)))


def records_on(correlations: Any) -> list[Mapping[str, Any]]:
    """They ride on one of its mixing rules, since a sum of packages fails on any attribute but thermo's."""
    return list(getattr(getattr(correlations, "HeatCapacitySolidMixture", None), ATTRIBUTE, ()))


def record_on_chemical(chemical: Any, part: Component, replace: str) -> None:
    setattr(chemical, ATTRIBUTE, SourceRecord(part, replace))


def hand_on_with_atoms(chemical: Any) -> None:
    """So that the `constants` of a `Mixture` have the record too."""
    chemical.atoms = AtomsWithSources((chemical.atoms, getattr(chemical, ATTRIBUTE)))


def origin_of(chemical: Any) -> Component | None:
    """What a `Chemical`, or the one that it is a copy of, was built from. None if stock thermo built it."""
    record = getattr(chemical, ATTRIBUTE, None)
    return component_of(record) if record else None


def sources(thermo_object: Any) -> list[Estimates]:
    found = [
        recorded(component_of(record), held) if record else recognised(*identity, held)
        for record, identity, held in _holdings(thermo_object)
    ]
    return [with_held_curves(values, thermo_object, k) for k, values in enumerate(found)]


def _holdings(obj: Any) -> Iterator[tuple[Mapping[str, Any] | None, tuple[str, str, str | None], Held]]:
    """For each component: its record if it has one; its CAS number, name and SMILES; and its constants."""
    if hasattr(obj, "Chemicals") or hasattr(obj, "set_TP_sources"):
        for chemical in getattr(obj, "Chemicals", [obj]):
            held = {name: getattr(chemical, attribute) for name, attribute in _ATTRIBUTES.items()}
            yield getattr(chemical, ATTRIBUTE, None), (chemical.CAS, chemical.name, chemical.smiles), held
        return
    constants = getattr(obj, "constants", obj)
    if not hasattr(constants, "Tcs"):
        raise EstimationError(f"{shown(obj)} is not a thermo Chemical, Mixture, package, flasher or flash result")
    saved = records_on(correlations_of(obj))
    for k in range(constants.N):
        record = getattr(constants.atomss[k], "record", None) or (saved[k] if len(saved) == constants.N else None)
        held = {name: getattr(constants, f"{name}s")[k] for name in _ATTRIBUTES}
        yield record, (constants.CASs[k], constants.names[k], constants.smiless[k]), held
