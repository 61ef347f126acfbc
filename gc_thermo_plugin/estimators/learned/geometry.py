"""What gc-gp sees of stereochemistry: cis and trans, and whether the dipoles at a double bond add up or cancel."""

from typing import NamedTuple

import numpy as np
from rdkit import Chem

from ...structure.molecule import Molecule
from ...structure.stereo import cis_trans
from .atoms import BROMINE, CARBON, CHLORINE, FLUORINE, IODINE, NITROGEN, OXYGEN, Atoms

_DOUBLE_BOND = Chem.MolFromSmarts("[CX3;!H2]=!@[CX3;!H2]")
_BRANCH_POINT = Chem.MolFromSmarts("[CX4;D3,D4]")
_SIDES = {"STEREOZ": 1, "STEREOCIS": 1, "STEREOE": -1, "STEREOTRANS": -1}
# Round dipole moments in debye, of a terminal atom's bond; and of an alkyl group, which pushes where the others pull.
_BOND_MOMENTS = {FLUORINE: 1.5, CHLORINE: 1.5, BROMINE: 1.4, IODINE: 1.2, OXYGEN: 2.3, NITROGEN: 3.6}
_ALKYL_MOMENT = -0.4


class Geometry(NamedTuple):
    """`relations` has a "cis" or a "trans" for each double bond, and each pair of centres on a ring, that has one.

    `alignment` sums the products of dipoles across double bonds: positive where they add up, as in cis-dichloroethene.
    `hidden_centres` counts the stereocentres whose relation to the others is not among `relations`.
    """

    relations: tuple[str, ...]
    alignment: float
    hidden_centres: int


def geometries(molecule: Molecule, atoms: Atoms) -> list[Geometry]:
    """The geometry as stated. Then, if that of any double bond is left open, the two extremes that it could be."""
    stated = cis_trans(molecule)
    alignment, open_bonds = 0.0, []
    for first, second in molecule.mol.GetSubstructMatches(_DOUBLE_BOND):
        bond = molecule.mol.GetBondBetweenAtoms(first, second)
        ends = [_substituents(atoms, first, second), _substituents(atoms, second, first)]
        if side := _SIDES.get(bond.GetStereo().name):
            marked = set(bond.GetStereoAtoms())
            near, far = (_imbalance(molecule, atoms, sorted(end, key=lambda atom: atom not in marked)) for end in ends)
            alignment += side * near * far
        elif all(_distinct(atoms, end) for end in ends):
            # The heavier substituent stands in for the one of higher priority.
            near, far = (_imbalance(molecule, atoms, _heaviest_first(molecule, atoms, end)) for end in ends)
            open_bonds.append(near * far)
    centres = sum(_distinct(atoms, _substituents(atoms, k)) for (k,) in molecule.mol.GetSubstructMatches(_BRANCH_POINT))
    on_rings = sum(bool(atoms.traits.cyclic[pair[0]]) for _, pair in stated)
    found = [Geometry(tuple(relation for relation, _ in stated), alignment, max(centres - 1 - on_rings, 0))]
    if open_bonds:
        for relation, side in (("cis", 1), ("trans", -1)):
            relations = found[0].relations + (relation,) * len(open_bonds)
            found.append(found[0]._replace(relations=relations, alignment=alignment + side * sum(open_bonds)))
    return found


def _substituents(atoms: Atoms, centre: int, but: int = -1) -> list[int]:
    return [atom for atom in atoms.bonds[centre].nonzero()[0].tolist() if atom != but]


def _distinct(atoms: Atoms, substituents: list[int]) -> bool:
    return len({atoms.second_shells[atom] for atom in substituents}) == len(substituents)


def _heaviest_first(molecule: Molecule, atoms: Atoms, substituents: list[int]) -> list[int]:
    types = molecule.view.types

    def weight(atom: int) -> tuple[int, list[int], np.uint64]:
        neighbours = sorted((types[other].element for other in _substituents(atoms, atom)), reverse=True)
        return types[atom].element, neighbours, atoms.second_shells[atom]

    return sorted(substituents, key=weight, reverse=True)


def _imbalance(molecule: Molecule, atoms: Atoms, substituents: list[int]) -> float:
    """How much harder the first substituent of a carbon pulls than the other, which may be hydrogen."""
    first, *other = (_pull(molecule, atoms, atom) for atom in substituents)
    return first - sum(other)


def _pull(molecule: Molecule, atoms: Atoms, root: int) -> float:
    """The dipole of a substituent, along the bond that holds it."""
    types = molecule.view.types

    def terminal_moment(atom: int) -> float:
        return _BOND_MOMENTS.get(types[atom].element, 0) if (types[atom].degree, types[atom].hydrogens) == (1, 0) else 0

    if types[root].element != CARBON and types[root].degree == 1:
        return terminal_moment(root)
    # The cosine to the other bonds is 1/3 at a tetrahedral atom, 1/2 at a planar one, and 1 at a linear one.
    cosine = 1 / max(types[root].degree + types[root].hydrogens - 1, 1)
    pull = cosine * sum(map(terminal_moment, _substituents(atoms, root)))
    return pull or (0 if atoms.traits.functional[root] else _ALKYL_MOMENT)
