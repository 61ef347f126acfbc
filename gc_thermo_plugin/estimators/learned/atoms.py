"""What gc-gp knows of each atom: its traits, which add up to descriptors, and its codes, which make tokens."""

import zlib
from functools import cache
from typing import Any, NamedTuple

import numpy as np
from rdkit import Chem

from ...structure.molecule import AtomType, Molecule

BORON, CARBON, NITROGEN, OXYGEN, FLUORINE = 5, 6, 7, 8, 9
SILICON, PHOSPHORUS, SULFUR, CHLORINE, BROMINE, IODINE = 14, 15, 16, 17, 35, 53


class AtomTraits(NamedTuple):
    """Each is a count: for one atom, for each atom of a molecule, or summed over it."""

    functional: Any
    branches: Any
    donors: Any
    acceptors: Any
    aromatic: Any
    cyclic: Any
    flexible: Any
    fluorines: Any
    heavy_halogens: Any
    oxygens: Any
    nitrogens: Any
    other_heteroatoms: Any
    hydrogens: Any
    hydroxyls: Any
    terminal_dipoles: Any
    unsaturated_carbons: Any
    methyls: Any


class Codes(NamedTuple):
    """Hashes that are equal for atoms that are alike in one respect: of one atom, or of each."""

    atom_type: Any
    element: Any
    hybridisation: Any
    bond_to_hydrogen: Any


class Atoms(NamedTuple):
    """A molecule's heavy atoms. `bonds` holds twice the order of each bond, and `distances` counts bonds.

    The code of a first shell covers an atom and its neighbours; that of a second shell, theirs too.
    """

    traits: AtomTraits
    totals: AtomTraits
    codes: Codes
    bonds: np.ndarray
    distances: np.ndarray
    rings: tuple[tuple[int, ...], ...]
    first_shells: np.ndarray
    second_shells: np.ndarray


def traits_of(atom: AtomType) -> AtomTraits:
    carbon, polar = atom.element == CARBON, atom.element in (NITROGEN, OXYGEN)
    saturated = atom.degree + atom.hydrogens == 4
    return AtomTraits(
        functional=not (carbon and saturated),
        branches=max(atom.degree - 2, 0),
        donors=polar * atom.hydrogens,
        acceptors=polar,
        aromatic=atom.aromatic,
        cyclic=atom.in_ring,
        flexible=atom.degree == 2 and not atom.in_ring and (saturated or not carbon),
        fluorines=atom.element == FLUORINE,
        heavy_halogens=atom.element in (CHLORINE, BROMINE, IODINE),
        oxygens=atom.element == OXYGEN,
        nitrogens=atom.element == NITROGEN,
        other_heteroatoms=atom.element in (BORON, SILICON, PHOSPHORUS, SULFUR),
        hydrogens=atom.hydrogens,
        hydroxyls=atom.element == OXYGEN and atom.hydrogens > 0,
        # The O of a carbonyl, nitro or sulfonyl group, and the N of a nitrile.
        terminal_dipoles=polar and atom.degree == 1 and not atom.hydrogens,
        unsaturated_carbons=carbon and not saturated and not atom.aromatic,
        methyls=carbon and atom.hydrogens == 3,
    )


def codes_of(atom: AtomType) -> Codes:
    texts = Codes(
        atom_type=[int(field) for field in atom],
        element=atom.element,
        hybridisation=(atom.element, atom.degree + atom.hydrogens, atom.aromatic),
        bond_to_hydrogen=f"{atom.element}-H",
    )
    return Codes(*scrambled(np.array([code_of(str(text)) for text in texts], dtype=np.uint64)).tolist())


def atoms_of(molecule: Molecule) -> Atoms:
    trait_rows, code_rows = zip(*map(_described, molecule.view.types), strict=True)
    traits, codes = np.array(trait_rows), Codes(*np.array(code_rows).T)
    bonds = (2 * Chem.GetAdjacencyMatrix(molecule.mol, useBO=True, prefix="orders")).astype(np.uint64)
    first_shells = with_neighbours(codes.atom_type, bonds)
    return Atoms(
        traits=AtomTraits(*traits.T),
        totals=AtomTraits(*traits.sum(axis=0).tolist()),
        codes=codes,
        bonds=bonds,
        distances=Chem.GetDistanceMatrix(molecule.mol),
        rings=molecule.mol.GetRingInfo().AtomRings(),
        first_shells=first_shells,
        second_shells=with_neighbours(first_shells, bonds),
    )


@cache
def _described(atom: AtomType) -> tuple[np.ndarray, np.ndarray]:
    return np.array(traits_of(atom), dtype=np.intp), np.array(codes_of(atom), dtype=np.uint64)


@cache
def code_of(text: str) -> int:
    """A hash of 60 bits. It is our own, so that a fitted model does not depend on RDKit's fingerprints."""
    return zlib.crc32(text.encode()) << 28 ^ zlib.crc32(text[::-1].encode())


def scrambled(codes: np.ndarray) -> np.ndarray:
    """Spreads every bit over the whole code, so that different sums of codes do not collide."""
    codes = (codes ^ codes >> 29) * 0xBF58476D1CE4E5B9
    return codes ^ codes >> 32


def joined(centre: np.ndarray, surroundings: np.ndarray) -> np.ndarray:
    """One code from two, in which their order matters."""
    return scrambled(31 * centre + surroundings)


def with_neighbours(codes: np.ndarray, bonds: np.ndarray) -> np.ndarray:
    """For each atom, a code that reaches one bond further."""
    return joined(codes, bonds @ codes)
