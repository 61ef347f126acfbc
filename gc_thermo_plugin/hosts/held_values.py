"""Labels the constants that a host's object holds: from its record, or else by what their values match."""

import math
import warnings
from collections.abc import Iterator, Mapping
from contextlib import suppress

from ..errors import EstimationError, EstimationWarning
from ..property_records import PROPERTIES
from ..provider import Estimate, labelled
from ..resolution.components import Component, component
from ..resolution.selection import POLICIES
from ..resolution.sources.constants import stored_values
from ..results import Estimates

#: What an object holds of each constant that it has a place for.
Held = Mapping[str, float | None]
#: Within this share two values are one, which has passed through text or through a change of unit.
_SAME = 1e-6


def recorded(part: Component, held: Held, **changed: Estimate) -> Estimates:
    """The component's values; but a constant that was assigned to the object since it was built is labelled anew."""
    values = part.values
    edited = {
        name: value for name, value in held.items() if value is not None and not _is_same(value, part.value(name))
    }
    if not edited and not changed:
        return values
    stored = stored_values(part.subject.substance.record) if edited else {}
    for name, value in edited.items():
        matches = (s.as_estimate() for s in stored.get(name, ()) if _is_same(value, s.value))
        changed[name] = next(matches, labelled(name, value, "user", "assigned to the object"))
    return Estimates(
        values.name,
        {**values, **changed},
        values.unavailable,
        values.groups,
        lambda: values.identity,
        lambda _, name: values.curves[name],
        None if edited else values.why,
    )


def recognised(CAS: str, name: str, smiles: str | None, held: Held) -> Estimates:
    """For an object without a record: one of stock thermo's, of an earlier release, or a constants package's JSON."""
    numbers = {key: value for key, value in held.items() if value is not None}
    with warnings.catch_warnings(action="ignore", category=EstimationWarning):
        candidates = list(_possible_values(CAS, smiles, numbers))
    values = {}
    for key, value in numbers.items():
        matches = (e for other, e in candidates if other == key and _is_same(value, e.value))
        unknown = "it matches no stored value or estimate: it was given, or estimated from given values"
        values[key] = next(matches, labelled(key, value, "user", "not recorded", unknown))
    return Estimates(name, values, dict.fromkeys(PROPERTIES, "the object does not record it"))


def _possible_values(CAS: str, smiles: str | None, numbers: Mapping[str, float]) -> Iterator[tuple[str, Estimate]]:
    """The stored values, and those of each way of resolving that could have built the object."""
    for identifier in (CAS, f"smiles={smiles}"):
        try:
            substance = component(identifier, "estimates").subject.substance
        except EstimationError:
            continue
        yield from ((key, s.as_estimate()) for key, found in stored_values(substance.record).items() for s in found)
        ways = [(replace, eos, None) for replace in POLICIES for eos in ("PR", "SRK")]
        for way in [*ways, *(("estimates", "PR", {key: numbers.get(key)}) for key in ("Tb", "Tm"))]:
            with suppress(EstimationError):
                yield from [item for item in component(identifier, *way).values.items() if item[1].kind != "user"]
        return


def _is_same(value: float, other: float | None) -> bool:
    return other is not None and math.isclose(value, other, rel_tol=_SAME)
