"""Tells where the constants of a thermo object came from."""

import math
import threading
from collections import OrderedDict
from collections.abc import Iterator, Mapping
from typing import Any

from ...errors import EstimationError, shown
from ...provider import PROPERTIES, labelled
from ...resolution.components import Component, component
from ...resolution.stored import stored_values
from ...results import Estimates
from .held_curves import with_held_curves
from .metadata import metadata

#: A property, with its attribute on a `Chemical`. A constants package adds an "s" to the property's name.
_ATTRIBUTES = {name: name for name in ("Tb", "Tm", "Tc", "Pc", "Vc", "omega")}
_ATTRIBUTES |= {"Hfg": "Hfgm", "S0g": "S0gm", "Hfus_Tm": "Hfusm"}
REMEMBERED = 5000
# thermo's objects have no room for origins, so they are kept here under the values themselves.
_memory: OrderedDict[tuple[Any, ...], Component] = OrderedDict()
_lock = threading.Lock()


def remembered(parts: list[Component]) -> list[Component]:
    with _lock:
        for part in parts:
            key = metadata(part).CASs, *map(part.value, _ATTRIBUTES)
            _memory[key] = part
            _memory.move_to_end(key)
        while len(_memory) > REMEMBERED:
            _memory.popitem(last=False)
    return parts


def recalled(built: Any) -> Component | None:
    """The component that a Chemical was built from, known by its values."""
    return _memory.get((built.CAS, *(getattr(built, attribute, None) for attribute in _ATTRIBUTES.values())))


def sources(thermo_object: Any) -> list[Estimates]:
    found = [
        part.values if (part := _memory.get((CAS, *held.values()))) else recognise(CAS, name, smiles, held)
        for CAS, name, smiles, held in _holdings(thermo_object)
    ]
    return [with_held_curves(values, thermo_object, k) for k, values in enumerate(found)]


def _holdings(obj: Any) -> Iterator[tuple[str, str, str | None, dict[str, float | None]]]:
    if hasattr(obj, "Chemicals") or hasattr(obj, "set_TP_sources"):
        for c in getattr(obj, "Chemicals", [obj]):
            yield (c.CAS, c.name, c.smiles, {name: getattr(c, attribute) for name, attribute in _ATTRIBUTES.items()})
        return
    constants = getattr(obj, "constants", obj)
    if not hasattr(constants, "Tcs"):
        raise EstimationError(f"{shown(obj)} is not a thermo Chemical, Mixture, package, flasher or flash result")
    for k in range(constants.N):
        held = {name: getattr(constants, f"{name}s")[k] for name in _ATTRIBUTES}
        yield constants.CASs[k], constants.names[k], constants.smiless[k], held


def recognise(CAS: str, name: str, smiles: str | None, held: Mapping[str, float | None]) -> Estimates:
    """Resolve again in each way that could have built the object, and label the values that match."""
    numbers = {key: value for key, value in held.items() if value is not None}
    candidates = []
    for identifier in (CAS, f"smiles={smiles}"):
        try:
            first = component(identifier, "estimates")
        except EstimationError:
            continue
        stored = stored_values(first.subject.substance.record)
        candidates = [(key, s.as_estimate()) for key, found in stored.items() for s in found]
        ways = [(replace, eos, None) for replace in ("estimates", "compiled", "none") for eos in ("PR", "SRK")]
        for way in [*ways, *(("estimates", "PR", {key: numbers.get(key)}) for key in ("Tb", "Tm"))]:
            try:
                candidates += [item for item in component(identifier, *way).values.items() if item[1].kind != "user"]
            except EstimationError:
                continue
        break
    values = {}
    for key, value in numbers.items():
        matches = (e for other, e in candidates if other == key and math.isclose(e.value, value, rel_tol=1e-6))
        unknown = "it matches no stored value or estimate: it was given, or estimated from given values"
        values[key] = next(matches, labelled(key, value, "user", "not recorded", unknown))
    return Estimates(name, values, dict.fromkeys(PROPERTIES, "the object does not record it"))
