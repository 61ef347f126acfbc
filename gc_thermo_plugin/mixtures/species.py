"""What the choice of a model needs to know of a component."""

from dataclasses import dataclass, field
from functools import cache, cached_property
from typing import Any

from rdkit import Chem

from ..errors import EstimationError
from ..resolution.components import Component
from ..substance import Substance
from .cubic import Cubic
from .groups import DORTMUND, groups_of
from .pure import PureFluids, SelectedProperties, matched

#: What boils below this, in K, is a gas, and is mostly met under pressure.
LIGHT = 273.0
_SIMPLE_GASES = {"H2", "N2", "O2", "CO", "CO2", "H2S", "COS", "N2O", "NO", "He", "Ne", "Ar", "Kr", "Xe", "F6S"}
_HALOCARBON = {"C", "H", "F", "Cl", "Br", "I"}
_smarts = cache(Chem.MolFromSmarts)


@dataclass(frozen=True, eq=False)
class Species:
    part: Component
    selected: SelectedProperties
    own_groups: dict[int, float] | None = None
    _groups: dict[str, dict[int, float] | str] = field(default_factory=dict)
    #: What the sources of pairs have worked out for this component alone.
    memo: dict[Any, Any] = field(default_factory=dict)
    _pure: dict[Cubic, PureFluids] = field(default_factory=dict)

    @property
    def name(self) -> str:
        return self.part.subject.name

    @property
    def substance(self) -> Substance:
        return self.part.subject.substance

    @cached_property
    def CAS(self) -> str | None:
        return self.substance.record.CASs if self.substance.record else None

    @cached_property
    def key(self) -> str | None:
        """The first block of the InChIKey, which stereoisomers share. A cut has none."""
        return None if self.is_cut else self.substance.molecules()[0][0].inchikey[:14] or None

    @cached_property
    def formula(self) -> str:
        """In Hill's order, and without isotopes: deuterium mixes as hydrogen does."""
        atoms = {"H": 2} if self.substance.atoms.keys() == {"H"} else self.substance.atoms
        order = sorted(atoms, key=lambda element: ("C" not in atoms or element not in ("C", "H"), element))
        return "".join(element + ("" if atoms[element] == 1 else f"{atoms[element]:g}") for element in order)

    @cached_property
    def Tb(self) -> float:
        return self.part.value("Tb") or 0.6 * self.selected.Tc

    @property
    def is_cut(self) -> bool:
        return self.substance.is_cut

    @cached_property
    def specific_gravity(self) -> float | None:
        """At 60 F, and only of a cut."""
        if not self.is_cut:
            return None
        volume = self.substance.given()["Vml_293"]
        return (self.substance.MW / volume.value / 1e6 + 0.01053) / 1.00855

    @cached_property
    def is_hydrocarbon(self) -> bool:
        return self.is_cut or self.substance.atoms.keys() == {"C", "H"}

    @cached_property
    def is_nonpolar(self) -> bool:
        return self.is_hydrocarbon or self.formula in _SIMPLE_GASES

    @property
    def is_water(self) -> bool:
        return self.formula == "H2O"

    @cached_property
    def is_light(self) -> bool:
        return self.Tb < LIGHT and not self.is_cut

    @cached_property
    def is_refrigerant(self) -> bool:
        """A small halocarbon with fluorine, which no group method describes well."""
        atoms = self.substance.atoms
        return {"C", "F"} <= atoms.keys() <= _HALOCARBON and atoms["C"] <= 4

    @cached_property
    def is_fluorocarbon(self) -> bool:
        """A refrigerant, or anything with more fluorine than hydrogen."""
        atoms = self.substance.atoms
        return self.is_refrigerant or ("C" in atoms and atoms.get("F", 0) > atoms.get("H", 0))

    @cached_property
    def is_polar_solvent(self) -> bool:
        return not (self.is_nonpolar or self.is_light or self.is_refrigerant)

    def has(self, smarts: str) -> bool:
        """Whether it holds a functional group. A hydrocarbon holds none."""
        if self.is_hydrocarbon:
            return False
        return any(molecule.mol.HasSubstructMatch(_smarts(smarts)) for molecule, _ in self.substance.molecules())

    def groups(self, scheme: str) -> dict[int, float] | None:
        found = self._groups_or_reason(scheme)
        return None if isinstance(found, str) else found

    def why_no_groups(self, scheme: str) -> str:
        return str(self._groups_or_reason(scheme))

    def _groups_or_reason(self, scheme: str) -> dict[int, float] | str:
        if self.own_groups:
            return self.own_groups if scheme == DORTMUND else "its own groups are Dortmund's"
        if scheme not in self._groups:
            try:
                self._groups[scheme] = groups_of(self.substance, scheme)
            except EstimationError as error:
                self._groups[scheme] = str(error)
        return self._groups[scheme]

    def pure(self, cubic: Cubic) -> PureFluids:
        if cubic not in self._pure:
            self._pure[cubic] = matched(self.selected, cubic)
        return self._pure[cubic]
