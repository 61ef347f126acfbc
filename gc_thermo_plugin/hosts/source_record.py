"""A component's values with their sources, as plain lists and numbers that a host's object can carry.

So they go wherever the object goes, and load without this package. Nothing about an object is kept anywhere else.
"""

import math
import operator
import warnings
from collections.abc import Callable, Mapping, Sequence
from dataclasses import astuple
from functools import cache
from typing import Any, Self
from weakref import WeakKeyDictionary

from chemicals.utils import hash_any_primitive
from rdkit import Chem

from ..curves import Point
from ..errors import EstimationError, EstimationWarning
from ..heat_capacity import HeatCapacity
from ..identity.subjects import Subject
from ..petroleum.cut import Cut
from ..provider import ChosenSource, Estimate
from ..resolution.components import Component, component
from ..resolution.curves import ResolvedCurves
from ..results import Estimates, Identity
from ..structure import database
from ..structure.molecule import Molecule
from ..substance import Substance
from ..verdicts import Verdict
from .patches.saved_objects import restored_by

FORMAT_VERSION = 1
#: The attribute of a host's object that holds a record, or a list of them.
ATTRIBUTE = "gc_thermo_sources"
_contents: WeakKeyDictionary[Component, dict[str, Any]] = WeakKeyDictionary()


class SourceRecord(dict[str, Any]):
    """A record that still has the component it was made from, which spares time. It pickles as a plain dict."""

    def __init__(self, part: Component, replace: str, **more: Any) -> None:
        if part not in _contents:
            _contents[part] = _content(part)
        super().__init__(_contents[part], replace=replace, **more)
        self.part = part

    def __reduce__(self) -> tuple[Any, ...]:
        return dict, (dict(self),)


class AtomsWithSources(dict[str, float]):
    """A component's atoms, which carry its record.

    A constants package has slots, and no room for anything of ours. But it hands each component's atoms on, to its
    subsets and sums too. Its JSON has them as a plain dict, and so has a pickle that is loaded without this package.
    """

    def __init__(self, atoms_and_record: tuple[Mapping[str, float], Mapping[str, Any]]) -> None:
        atoms, self.record = atoms_and_record
        super().__init__(atoms)

    def __hash__(self) -> int:  # type: ignore[override]
        """thermo's for a plain dict, so that its packages compare as they would without us."""
        return int(hash_any_primitive(dict(self)))

    def __copy__(self) -> Self:
        return type(self)((self, self.record))

    def __deepcopy__(self, memo: object) -> Self:
        return self.__copy__()

    def __reduce__(self) -> tuple[Any, ...]:
        return restored_by("_atoms_with_sources", operator.itemgetter(0), (dict(self), self.record))


#: What a pickle calls, through the package's own namespace.
_atoms_with_sources = AtomsWithSources


def component_of(record: Mapping[str, Any]) -> Component:
    """With the values that were recorded, whatever this version would select."""
    if isinstance(record, SourceRecord):
        return record.part
    if record["format_version"] != FORMAT_VERSION:
        raise EstimationError(f"this object's sources have format {record['format_version']}: upgrade gc-thermo-plugin")
    known = {name: _built(value) for name, value in record["known"].items()}
    subject = Subject(_substance(record["substance"]), record["name"], known)
    values = {name: _estimate(*fields) for name, fields in record["values"].items()}
    curves, why = ResolvedCurves(subject, record["replace"]), _verdicts(subject, record["replace"], values)
    found = Estimates(subject.name, values, record["unavailable"], None, Identity(*record["identity"]), curves, why)
    return Component(subject, found)


def _content(part: Component) -> dict[str, Any]:
    subject, values = part.subject, part.values
    return {
        "format_version": FORMAT_VERSION,
        "name": subject.name,
        "identity": list(astuple(values.identity)),
        "substance": _definition(subject.substance),
        "known": {name: _plain(value) for name, value in subject.known.items()},
        "values": {
            name: [_plain(e.value), *e[1:4], _plain(e.low), _plain(e.high), list(e.notes)] for name, e in values.items()
        },
        "unavailable": dict(values.unavailable),
    }


def _estimate(value: Any, unit: str, kind: Any, source: str, low: Any, high: Any, notes: Sequence[str]) -> Estimate:
    return Estimate(_built(value), unit, kind, source, low, high, tuple(notes))


def _plain(value: Any) -> Any:
    if isinstance(value, HeatCapacity):
        return {"polynomial": [list(value.coefficients), value.Tmin, value.Tmax]}
    if isinstance(value, ChosenSource):
        return {"source": value.table}
    if isinstance(value, tuple):
        return {"points": list(map(list, value))}
    return None if value is None else float(value)


def _built(value: Any) -> Any:
    match value:
        case {"polynomial": arguments}:
            return HeatCapacity(*arguments)
        case {"source": table}:
            return ChosenSource(table)
        case {"points": points}:
            return tuple(Point(*point) for point in points)
    return value


def _definition(substance: Substance) -> dict[str, Any]:
    if isinstance(substance, Cut):
        return {"cut": substance._definition()}
    entry = substance.record
    return {"name": substance.name, "smiles": substance.notation.smiles, "CAS": entry.CASs if entry else None}


def _substance(definition: Mapping[str, Any]) -> Substance:
    if "cut" in definition:
        return Cut._from_definition(definition["cut"])
    molecule = Molecule(Chem.MolFromSmiles(definition["smiles"] or "") or Chem.Mol(), definition["name"])
    molecule.record = database.by_CAS(definition["CAS"]) if definition["CAS"] else None
    return molecule


def _verdicts(subject: Subject, replace: str, values: Mapping[str, Estimate]) -> Callable[[str], Sequence[Verdict]]:
    """The stored values are not recorded. So the component is resolved again, and must come out as it was."""

    @cache
    def again(eos: str) -> Estimates:
        with warnings.catch_warnings(action="ignore", category=EstimationWarning):
            return component(subject, replace, eos).values

    def why(name: str) -> Sequence[Verdict]:
        for eos in ("PR", "SRK"):
            today = again(eos)
            if today.keys() == values.keys() and all(
                today[key].source == e.source and math.isclose(today[key].value, e.value, rel_tol=1e-6)
                for key, e in values.items()
            ):
                return today.why(name)
        raise EstimationError("the object holds other values than this version selects: call resolve(...).why")

    return why
