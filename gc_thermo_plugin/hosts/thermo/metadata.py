"""The identity under which thermo knows a component."""

import hashlib
import re
from collections.abc import Mapping
from typing import Any
from weakref import WeakKeyDictionary

from chemicals.elements import molecular_weight
from chemicals.identifiers import ChemicalMetadata

from ...resolution.components import Component

_invented: WeakKeyDictionary[Component, Any] = WeakKeyDictionary()


def metadata(component: Component) -> Any:
    """Its entry in the database, or one made for it."""
    substance, name, known = component.subject
    if substance.record:
        return substance.record
    if component not in _invented:
        key, smiles = substance.notation
        CAS = _invented_number(f"{key} {sorted(known.items())}")
        structure: tuple[str | None, ...] = None, None, None
        if not substance.is_cut:
            ((molecule, _),) = substance.molecules()
            structure = smiles, molecule.inchi.partition("/")[2], molecule.inchikey
        # thermo lower-cases names, which would turn a SMILES into another molecule's.
        label = _Name(name)
        _invented[component] = ChemicalMetadata(
            None, CAS, substance.formula, substance.MW, *structure, label, label, [name]
        )
    return _invented[component]


def molar_mass(component: Component, atoms: Mapping[str, float]) -> float:
    """thermo's own, from the formula, unless the structure has isotopes that its formula does not show."""
    substance = component.subject.substance
    return (
        substance.MW
        if re.search(r"\[\d", substance.notation.smiles or "") and not {"D", "T"} & atoms.keys()
        else float(molecular_weight(atoms))
    )


class _Name(str):
    def lower(self) -> str:
        return str(self)

    def __reduce__(self) -> tuple[Any, ...]:
        return str, (str(self),)


def _invented_number(identity: str) -> int:
    """A CAS number with a wrong check digit, so that it cannot be a real one."""
    body = 10**12 + int.from_bytes(hashlib.sha256(identity.encode()).digest()[:8], "big") % (9 * 10**12)
    check = sum(k * int(digit) for k, digit in enumerate(reversed(str(body)), 1))
    return body * 10 + (check + 1) % 10
