"""What an identifier stands for: a molecule or a petroleum cut, with the values known for it."""

from __future__ import annotations

import warnings
from collections.abc import Hashable, Iterable, Mapping
from typing import Any, NamedTuple, TypeAlias

from rdkit import Chem

from ..errors import EstimationError, EstimationWarning, shown
from ..physics.thermodynamics import lowest_boiling_point
from ..provider import constants_in
from ..results import Identity
from ..structure.molecule import Molecule
from ..substance import Substance
from .identifiers import to_molecule
from .isomers import name_of
from .known_values import Known, checked


class Subject(NamedTuple):
    substance: Substance
    name: str
    #: The user's checked values: numbers, points on curves and chosen sources.
    known: Mapping[str, Any]

    def identity(self) -> Identity:
        substance, entry = self.substance, self.substance.record
        name, CAS = (name_of(entry), entry.CASs) if entry else (self.name, None)
        match = substance.match if isinstance(substance, Molecule) else None
        return Identity(
            name, CAS, substance.notation.smiles, match if self.name == substance.name else "registered name"
        )

    def key(self) -> Hashable | None:
        """Equal for two subjects that are given the same values. None for a cut, or with the user's own values."""
        substance = self.substance
        if self.known or not isinstance(substance, Molecule):
            return None
        return substance.smiles, substance.record and substance.record.CAS, substance.match, substance.name, self.name

    def molecule(self, advice: str) -> Molecule:
        """For a job that only a single structure can do. A cut is refused, with this advice."""
        if not isinstance(self.substance, Molecule):
            raise EstimationError(f"{shown(self.name)} is a cut: {advice}")
        return self.substance


#: A name, CAS number, SMILES or InChI; an RDKit molecule; or a `Cut`.
Identifier: TypeAlias = str | Chem.Mol | Substance | Subject
_registered: dict[str, Subject] = {}


def register(name: str, identifier: Identifier, known: Known | None = None) -> None:
    """Give a name, and optionally your own values, to a structure or a `Cut`, for this process.

    The name ignores letter case and comes before the database's names. Registering it again replaces it.

    >>> from gc_thermo_plugin import resolve
    >>> register("my ester", "CCCC(C)C(CC)COC(=O)CC(C)C", known={"Tb": 520.0})
    >>> resolve("My Ester")["Tb"].kind
    'user'
    """
    if not isinstance(name, str) or not name.strip():
        raise EstimationError(f"{shown(name)} is no name: give a text that is not empty")
    _registered[name.strip().lower()] = identify(identifier, known)._replace(name=name.strip())


def registered(identifier: Any) -> Subject | None:
    return _registered.get(identifier.strip().lower()) if _registered and isinstance(identifier, str) else None


def identify(identifier: Any, known: Mapping[str, Any] | None = None) -> Subject:
    subject = identifier if isinstance(identifier, Subject) else registered(identifier)
    if subject is None:
        substance = identifier if _is_substance(identifier) else to_molecule(identifier)
        subject = Subject(substance, substance.name, {})
    if known is None:
        return subject
    values, substance = checked({**subject.known, **checked(known)}), subject.substance
    is_organic = not substance.is_cut and not substance.unsupported
    Tb = constants_in(values).get("Tb")
    if Tb and is_organic and Tb < 0.85 * lowest_boiling_point(substance.atoms):
        text = "a known Tb is lower than any compound of its size boils: if it is in Celsius, give its unit"
        warnings.warn(text, EstimationWarning, stacklevel=3)
    return subject._replace(known=values)


def is_structure_or_cut(value: Any) -> bool:
    """Whether an object identifies a substance as it is, and not through its text."""
    return isinstance(value, Chem.Mol) or _is_substance(value)


def structures(subjects: Iterable[Subject]) -> list[tuple[Molecule, Mapping[str, float]]]:
    """The molecules that an estimation method will be asked for, each with its known values."""
    return [(s.substance, s.known) for s in subjects if isinstance(s.substance, Molecule)]


def _is_substance(value: Any) -> bool:
    # The check of the protocol reads every property, which for a molecule would load the database.
    return isinstance(value, Molecule) or (not isinstance(value, str) and isinstance(value, Substance))
