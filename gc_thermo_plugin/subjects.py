"""What an identifier stands for: a molecule or a petroleum cut, with the values known for it."""

from __future__ import annotations

import sys
import warnings
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, NamedTuple

from .errors import EstimationError, EstimationWarning, shown
from .known import checked
from .structure.identifiers import to_molecule
from .structure.molecule import Molecule
from .thermodynamics import lowest_boiling_point

if TYPE_CHECKING:
    from .petroleum.cut import Cut


class Subject(NamedTuple):
    substance: Molecule | Cut
    name: str
    known: Mapping[str, float]


_registered: dict[str, Subject] = {}


def register(name: str, identifier: Any, known: Mapping[str, Any] | None = None) -> None:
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
    if subject is None and is_cut(identifier):
        subject = Subject(identifier, identifier.name, {})
    elif subject is None:
        molecule = to_molecule(identifier)
        subject = Subject(molecule, molecule.label, {})
    if known is None:
        return subject
    values, substance = checked({**subject.known, **checked(known)}), subject.substance
    is_organic = isinstance(substance, Molecule) and not substance.unsupported
    if "Tb" in values and is_organic and values["Tb"] < 0.85 * lowest_boiling_point(substance.atoms):
        text = "a known Tb is lower than any compound of its size boils: if it is in Celsius, give its unit"
        warnings.warn(text, EstimationWarning, stacklevel=3)
    return subject._replace(known=values)


def is_cut(identifier: Any) -> bool:
    # There can be no Cut before its module is loaded, and an estimate should not wait for that.
    module = sys.modules.get(f"{__package__}.petroleum.cut")
    return module is not None and isinstance(identifier, module.Cut)
