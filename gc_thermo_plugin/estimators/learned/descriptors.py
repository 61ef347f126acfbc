"""The numbers by which gc-gp measures how far apart two molecules are."""

from math import log, sqrt
from typing import Any, NamedTuple

import numpy as np
from rdkit.Chem import rdMolDescriptors

from ...structure.molecule import Molecule
from .atoms import Atoms, with_neighbours
from .geometry import Geometry


class Sizes(NamedTuple):
    """The heavy atoms, the molar mass in g/mol, and Crippen's molar refraction in cm3/mol."""

    n: float
    MW: float
    MR: float


class Descriptors(NamedTuple):
    """Of one molecule, or as arrays, of many."""

    size: Any
    mass: Any
    polarisability: Any
    heaviness: Any
    lipophilicity: Any
    polar_share: Any
    polarity: Any
    hydrogen_donors: Any
    donor_share: Any
    hydrogen_acceptors: Any
    aromatic_share: Any
    cyclic_share: Any
    rings: Any
    flexible_share: Any
    flexibility: Any
    branching: Any
    asymmetry: Any
    length: Any
    elongation: Any
    fluorine_share: Any
    heavy_halogen_share: Any
    oxygen: Any
    nitrogen: Any
    other_heteroatoms: Any
    hydrogen_share: Any
    trans_excess: Any
    hydroxyls: Any
    terminal_dipoles: Any
    unsaturation: Any
    methyl_share: Any
    ring_strain: Any
    fused_share: Any
    dipole_alignment: Any
    hidden_isomers: Any


class Bulk(NamedTuple):
    """What RDKit computes of the whole molecule."""

    mass: float
    polar_area: float
    logP: float
    refraction: float


def bulk_of(molecule: Molecule) -> Bulk:
    mass, polar_area = rdMolDescriptors._CalcMolWt(molecule.mol), rdMolDescriptors.CalcTPSA(molecule.mol)
    logP, refraction = rdMolDescriptors.CalcCrippenDescriptors(molecule.mol)
    # Crippen's table lacks some silicon and boron atoms.
    return Bulk(mass, polar_area, logP, max(refraction, 1.5 * molecule.heavy_atoms))


def describe(atoms: Atoms, bulk: Bulk, geometry: Geometry) -> tuple[Sizes, Descriptors]:
    total, n = atoms.totals, len(atoms.bonds)
    mass, polar_area, logP, refraction = bulk
    longest_path = float(atoms.distances.max())
    ring_sizes = [len(ring) for ring in atoms.rings]
    return Sizes(n, mass, refraction), Descriptors(
        # Each is scaled so that a step of one is a large chemical change.
        size=2 * log(n),
        mass=2 * log(mass),
        polarisability=2 * log(refraction),
        heaviness=2 * log(mass / refraction),
        lipophilicity=3 * logP / (n + 3),
        polar_share=polar_area / (3 * n + 9),
        polarity=sqrt(polar_area) / 4,
        hydrogen_donors=2 * sqrt(total.donors),
        donor_share=5 * total.donors / (n + 1),
        hydrogen_acceptors=sqrt(total.acceptors),
        aromatic_share=3 * total.aromatic / n,
        cyclic_share=3 * total.cyclic / n,
        rings=1.5 * sqrt(len(ring_sizes)),
        flexible_share=4 * total.flexible / n,
        flexibility=sqrt(total.flexible),
        branching=5 * total.branches / n,
        asymmetry=4 * _distinct_atoms(atoms) / n,
        length=2 * log(1 + longest_path),
        elongation=6 * longest_path / n,
        fluorine_share=4 * total.fluorines / n,
        heavy_halogen_share=5 * total.heavy_halogens / n,
        oxygen=1.5 * total.oxygens / sqrt(n),
        nitrogen=2 * total.nitrogens / sqrt(n),
        other_heteroatoms=3 * total.other_heteroatoms / sqrt(n),
        hydrogen_share=2 * total.hydrogens / n,
        trans_excess=geometry.relations.count("trans") - geometry.relations.count("cis"),
        hydroxyls=2 * sqrt(total.hydroxyls),
        terminal_dipoles=3 * total.terminal_dipoles / sqrt(n),
        unsaturation=3 * total.unsaturated_carbons / n,
        methyl_share=3 * total.methyls / n,
        ring_strain=sqrt(sum([max(5 - size, 0) for size in ring_sizes])),
        fused_share=4 * (sum(ring_sizes) - total.cyclic) / n,
        dipole_alignment=geometry.alignment / 2,
        hidden_isomers=sqrt(geometry.hidden_centres) / 2,
    )


def _distinct_atoms(atoms: Atoms) -> int:
    """How many atoms differ within three bonds, or in their distance from the rest: few, in a symmetric molecule."""
    third_shells = with_neighbours(atoms.second_shells, atoms.bonds)
    return len(set((third_shells + atoms.distances.sum(axis=0).astype(np.uint64)).tolist()))
