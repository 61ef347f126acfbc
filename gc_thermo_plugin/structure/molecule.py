"""A checked molecule, and the views of it that the methods share."""

from __future__ import annotations

from collections.abc import Mapping
from functools import cached_property
from typing import Any, NamedTuple

from rdkit import Chem, rdBase
from rdkit.Chem import rdMolDescriptors, rdqueries

from ..errors import EstimationError, shown
from ..provider import Estimate
from ..results import Estimates
from ..substance import Notation, Request
from .database import by_key

MAX_HEAVY_ATOMS = 500
MAX_RINGS = 100
ORGANIC_ELEMENTS = ("C", "H", "N", "O", "S", "P", "F", "Cl", "Br", "I", "Si", "B")
_AROMATIC = Chem.MolFromSmarts("a")
_ISOTOPE, _HYDROGEN = rdqueries.IsotopeGreaterQueryAtom(0), rdqueries.AtomNumEqualsQueryAtom(1)
_RADICAL = rdqueries.NumRadicalElectronsGreaterQueryAtom(0)
_SPLIT_OXIDE = Chem.MolFromSmarts("[S+,P+,S+2]-[O-]")
_NITROGEN_IN_BENZENOID = (7, 2)


class AtomType(NamedTuple):
    element: int
    degree: int
    hydrogens: int
    charge: int
    in_ring: bool
    aromatic: bool


_atom_types: dict[tuple[int, bool], AtomType] = {}


def atom_types(mol: Chem.Mol) -> list[AtomType]:
    """The type of each atom. RDKit's invariants spare a walk over the atoms, which is slow from Python."""
    invariants = rdMolDescriptors.GetConnectivityInvariants(mol)
    aromatic = {match[0] for match in mol.GetSubstructMatches(_AROMATIC)}
    types = []
    for index, invariant in enumerate(invariants):
        key = invariant, index in aromatic
        if key not in _atom_types:
            a = mol.GetAtomWithIdx(index)
            _atom_types[key] = AtomType(
                a.GetAtomicNum(), a.GetDegree(), a.GetTotalNumHs(), a.GetFormalCharge(), a.IsInRing(), key[1]
            )
        types.append(_atom_types[key])
    return types


class View(NamedTuple):
    """A graph to search for groups. `origin` gives each atom's index in the molecule, if it differs."""

    mol: Chem.Mol
    types: list[AtomType]
    origin: list[int] | None = None


class Molecule:
    """One structure. `mol` is its RDKit graph, without hydrogen atoms or isotope labels; do not edit it."""

    is_cut = False
    #: How the user's text was matched to it, and the warning that goes with that, if any.
    match: str | None = None
    doubt: str | None = None

    def __init__(self, mol: Chem.Mol, label: str, record: Any = None, plain: bool = False) -> None:
        """`plain` promises one fragment with no charges, radicals, isotopes, stereocentres or explicit hydrogens."""
        check_size(mol, label)
        self.name = label
        #: What a method has worked out for this molecule, and may need again.
        self.memo: dict[str, Any] = {}
        self._original = mol
        self.is_plain = plain
        self.mol = mol if plain else _standardised(mol)
        self.has_isotopes = not plain and _has(mol, _ISOTOPE)
        if record is not None:
            self.record = record

    @cached_property
    def view(self) -> View:
        return View(self.mol, atom_types(self.mol))

    @cached_property
    def benzenoid_view(self) -> View:
        """The graph with only benzene- and pyridine-like rings aromatic, and the others in Kekulé form."""
        types = self.view.types
        aromatic = {i for i, t in enumerate(types) if t.aromatic}
        if not aromatic:
            return self.view
        rings = _benzenoid_rings(self.mol, types)
        if aromatic == {i for ring in rings for i in ring} and len(rings) == rdMolDescriptors.CalcNumAromaticRings(
            self.mol
        ):
            return self.view
        # Start from the canonical SMILES, since a Kekulé form depends on the order of atoms and bonds.
        copy = Chem.Mol(self.mol)
        mol = Chem.MolFromSmiles(Chem.MolToSmiles(copy, isomericSmiles=False))
        origin = [int(i) for i in copy.GetProp("_smilesAtomOutputOrder").strip("[],").split(",")]
        rings = _benzenoid_rings(mol, atom_types(mol))
        Chem.Kekulize(mol, clearAromaticFlags=True)
        _mark_aromatic(mol, rings)
        return View(mol, atom_types(mol), origin)

    @cached_property
    def unsupported(self) -> str | None:
        """Why this is not one neutral organic molecule, or None."""
        if not self.mol.GetNumAtoms():
            return "the database holds no structure for it"
        if not self.is_plain:
            if len(Chem.GetMolFrags(self.mol)) > 1:
                return "it is a salt or a mixture of several molecules"
            if foreign := sorted(self.atoms.keys() - ORGANIC_ELEMENTS):
                return f"it holds {', '.join(foreign)}, a metal or other element outside {' '.join(ORGANIC_ELEMENTS)}"
            if Chem.GetFormalCharge(self.mol):
                return "it is an ion"
            if _has(self.mol, _RADICAL):
                return "it is a radical"
        if not any(t.element == 6 for t in self.view.types):
            return "it is inorganic: it holds no carbon"
        return None

    @property
    def heavy_atoms(self) -> int:
        """The number of its atoms that are not hydrogen."""
        return int(self.mol.GetNumAtoms())

    @cached_property
    def smiles(self) -> str:
        """RDKit's canonical SMILES."""
        return str(Chem.MolToSmiles(self._original))

    @cached_property
    def inchi(self) -> str:
        with rdBase.BlockLogs():
            return str(Chem.MolToInchi(self._original))

    @cached_property
    def inchikey(self) -> str:
        """Its standard InChIKey; or empty if it has none."""
        return str(Chem.InchiToInchiKey(self.inchi)) if self.inchi else ""

    @cached_property
    def atoms(self) -> dict[str, int]:
        """Element symbol to count, hydrogen included."""
        table = Chem.GetPeriodicTable()
        counts: dict[str, int] = {}
        for t in self.view.types:
            symbol = table.GetElementSymbol(t.element)
            counts[symbol] = counts.get(symbol, 0) + 1
        if hydrogens := sum(t.hydrogens for t in self.view.types):
            counts["H"] = counts.get("H", 0) + hydrogens
        return counts

    @cached_property
    def formula(self) -> str:
        """With D and T, but with other isotopes as their elements, since thermo misreads [13C]."""
        mol = self._original
        if self.has_isotopes:
            mol = Chem.Mol(mol)
            for atom in mol.GetAtoms():
                if atom.GetAtomicNum() > 1 or atom.GetIsotope() == 1:
                    atom.SetIsotope(0)
        return str(rdMolDescriptors.CalcMolFormula(mol, True, True))

    @cached_property
    def MW(self) -> float:
        """The molar mass in g/mol. RDKit cannot read a few of the database's structures, such as diborane's."""
        if not self._original.GetNumAtoms() and self.record:
            return float(self.record.MW)
        return float(rdMolDescriptors._CalcMolWt(self._original))

    @cached_property
    def record(self) -> Any:
        """This structure's entry in the database of `chemicals`, found by its full InChIKey, or None."""
        return by_key(self.inchikey) if self.inchikey else None

    @cached_property
    def notation(self) -> Notation:
        # Ortho- and parahydrogen share a structure, and only their entries tell them apart.
        named = self.__dict__.get("record")
        key = f"{self.smiles} {named.CASs}" if named and not named.smiles else self.smiles
        return Notation(key, self.smiles)

    def given(self) -> dict[str, Estimate]:
        return {}

    def molecules(self) -> list[tuple[Molecule, float]]:
        return [(self, 1)]

    def estimates(self, request: Request) -> Estimates:
        return request.from_structure(self)

    def curve(self, name: str, constants: Mapping[str, Estimate]) -> None:
        return None

    def describe_atoms(self, indices: tuple[int, ...]) -> str:
        """Atoms by symbol and position, counted from 0 in the order of the input."""
        names = [f"{self.mol.GetAtomWithIdx(i).GetSymbol()} (atom {i})" for i in indices[:8]]
        return ", ".join(names) + (f" and {len(indices) - 8} more" if len(indices) > 8 else "")

    def __repr__(self) -> str:
        return f"Molecule({self.smiles!r})"


def molecule_of(smiles: str) -> Molecule:
    """From a SMILES that the package wrote itself. Users' text goes through `to_molecule`."""
    return Molecule(Chem.MolFromSmiles(smiles), smiles)


def check_size(mol: Chem.Mol, label: str) -> None:
    """Needs no sanitised molecule, so that a huge one is refused before its rings are searched."""
    if (atoms := mol.GetNumHeavyAtoms()) > MAX_HEAVY_ATOMS:
        raise EstimationError(
            f"{shown(label)} has {atoms} heavy atoms, above the limit of {MAX_HEAVY_ATOMS}: use a smaller molecule"
        )
    if mol.GetNumBonds() - mol.GetNumAtoms() >= MAX_RINGS:
        raise EstimationError(f"{shown(label)} has more than {MAX_RINGS} rings: use a smaller molecule")


def _has(mol: Chem.Mol, query: Chem.QueryAtom) -> bool:
    return len(mol.GetAtomsMatchingQuery(query)) > 0


def _standardised(original: Chem.Mol) -> Chem.Mol:
    """Without isotopes and hydrogen atoms, and with S=O and P=O written as double bonds."""
    if not (original.HasSubstructMatch(_SPLIT_OXIDE) or _has(original, _ISOTOPE) or _has(original, _HYDROGEN)):
        return original
    mol = Chem.RWMol(original)
    for atom in mol.GetAtoms():
        atom.SetIsotope(0)
    for i, j in mol.GetSubstructMatches(_SPLIT_OXIDE):
        centre = mol.GetAtomWithIdx(i)
        if centre.GetFormalCharge() > 0:
            centre.SetFormalCharge(centre.GetFormalCharge() - 1)
            mol.GetAtomWithIdx(j).SetFormalCharge(0)
            mol.GetBondBetweenAtoms(i, j).SetBondType(Chem.BondType.DOUBLE)
    parameters = Chem.RemoveHsParameters()
    parameters.removeDefiningBondStereo = True
    with rdBase.BlockLogs():
        try:
            return Chem.RemoveHs(mol, parameters)
        except ValueError:
            return original


def _benzenoid_rings(mol: Chem.Mol, types: list[AtomType]) -> list[tuple[int, ...]]:
    def fits(i: int) -> bool:
        t = types[i]
        if not t.aromatic or t.element != 6:
            return t.aromatic and ((t.element, t.degree) == _NITROGEN_IN_BENZENOID or t.charge == 1)
        return t.hydrogens == 1 or all(b.GetBondTypeAsDouble() < 2 for b in mol.GetAtomWithIdx(i).GetBonds())

    return [ring for ring in mol.GetRingInfo().AtomRings() if len(ring) == 6 and all(map(fits, ring))]


def _mark_aromatic(mol: Chem.Mol, rings: list[tuple[int, ...]]) -> None:
    # A ring with a double bond that leaves the benzenoid part, as in isoindole, is quinoid.
    while True:
        members = {i for ring in rings for i in ring}
        quinoid = {
            i
            for i in members
            for bond in mol.GetAtomWithIdx(i).GetBonds()
            if bond.GetBondType() == Chem.BondType.DOUBLE and bond.GetOtherAtomIdx(i) not in members
        }
        if not quinoid:
            break
        rings = [ring for ring in rings if quinoid.isdisjoint(ring)]
    for i in members:
        for bond in mol.GetAtomWithIdx(i).GetBonds():
            j = bond.GetOtherAtomIdx(i)
            if any(i in ring and j in ring for ring in rings):
                bond.SetBondType(Chem.BondType.AROMATIC)
                bond.SetIsAromatic(True)
            elif j in members:
                bond.SetBondType(Chem.BondType.SINGLE)
        mol.GetAtomWithIdx(i).SetIsAromatic(True)
