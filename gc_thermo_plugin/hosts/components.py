"""A resolved compound or cut, with the identity that thermo needs for it."""

import hashlib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from chemicals.identifiers import ChemicalMetadata

from ..errors import EstimationError, shown
from ..resolution.resolve import resolve_all, resolve_subject
from ..results import Estimates
from ..structure.molecule import Molecule
from ..subjects import Subject, identify

MAX_COMPONENTS = 500


@dataclass(frozen=True)
class Component:
    subject: Subject
    values: Estimates

    @property
    def molecule(self) -> Molecule | None:
        return self.subject.substance if isinstance(self.subject.substance, Molecule) else None

    def value(self, name: str) -> float | None:
        return self.values[name].value if name in self.values else None

    @cached_property
    def metadata(self) -> Any:
        molecule, (substance, name, known) = self.molecule, self.subject
        if molecule and molecule.record:
            return molecule.record
        identity = molecule.smiles if molecule else repr(substance._identity())  # type: ignore[union-attr]
        CAS = _invented_number(f"{identity} {sorted(known.items())}")
        structure = (molecule.smiles, molecule.inchi.partition("/")[2], molecule.inchikey) if molecule else (None,) * 3
        # thermo lower-cases names, which would turn a SMILES into another molecule's.
        label = _Name(name)
        return ChemicalMetadata(None, CAS, substance.formula, substance.MW, *structure, label, label, [name])

    def require(self, names: Sequence[str], purpose: str) -> None:
        if missing := [name for name in names if name not in self.values]:
            raise EstimationError(
                f"{shown(self.subject.name)} has no {', '.join(missing)}, which {purpose} needs:"
                f" {self.values.unavailable[missing[0]]}. Supply them with known= or register()"
            )


class _Name(str):
    def lower(self) -> str:
        return str(self)

    def __reduce__(self) -> tuple[Any, ...]:
        return str, (str(self),)


def component(identifier: Any, replace: str, eos: str = "PR", known: Mapping[str, Any] | None = None) -> Component:
    subject = identify(identifier, known)
    return Component(subject, resolve_subject(subject, replace, eos))


def components(ids: Any, known: Any, replace: str, eos: str = "PR") -> list[Component]:
    """`known` maps an identifier, or its position, to its values; or lists them in order."""
    ids = as_list(ids)
    subjects = list(map(identify, ids, per_component(known, ids, "known")))
    return list(map(Component, subjects, resolve_all(subjects, replace, eos)))


def as_list(ids: Any) -> list[Any]:
    found = [ids] if isinstance(ids, str | Subject) or not hasattr(ids, "__iter__") else list(ids)
    if not 0 < len(found) <= MAX_COMPONENTS:
        raise EstimationError(f"there are {len(found)} components: give from 1 to {MAX_COMPONENTS}")
    return found


def per_component(given: Any, ids: list[Any], what: str) -> list[Any]:
    if given is None:
        return [None] * len(ids)
    if not isinstance(given, Mapping):
        if len(given) != len(ids):
            raise EstimationError(f"{what} has {len(given)} entries for {len(ids)} components: give one for each")
        return list(given)
    if strangers := [key for key in given if key not in ids and key not in range(len(ids))]:
        raise EstimationError(
            f"{what} names {shown(strangers[0])}, which is no component: key it by identifier or position"
        )
    return [given.get(identifier, given.get(k)) for k, identifier in enumerate(ids)]


def _invented_number(identity: str) -> int:
    """A CAS number with a wrong check digit, so that it cannot be a real one."""
    body = 10**12 + int.from_bytes(hashlib.sha256(identity.encode()).digest()[:8], "big") % (9 * 10**12)
    check = sum(k * int(digit) for k, digit in enumerate(reversed(str(body)), 1))
    return body * 10 + (check + 1) % 10
