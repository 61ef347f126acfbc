"""What gc-gp sees of a molecule: counted tokens, and a few descriptors.

A token is a 64-bit hash of our own, so that a fitted model does not depend on RDKit's fingerprints.
Its top three bits give its kind, and the next says whether it is functional, or plain alkane skeleton.
"""

import math
import zlib
from functools import cache
from typing import NamedTuple

import numpy as np
from rdkit import Chem
from rdkit.Chem import rdMolDescriptors

from ...errors import EstimationError
from ...plugins import provider_named
from ...structure.molecule import AtomType, Molecule
from ...structure.stereo import cis_trans

#: Atom types and rings; typed bonds and first shells; second shells; pairs at a distance; published groups;
#: elements and plain bonds, for a rare atom type to fall back on; and groups like Benson's.
ATOM, SHELL, OUTER_SHELL, PAIR, GROUP, BOND, LIGANDS = KINDS = range(7)
_U = np.uint64
_PAYLOAD = _U((1 << 60) - 1)
_FURTHEST_PAIR = 5


class Features(NamedTuple):
    """`tokens` is sorted. `sizes` holds the heavy atoms, the molar mass and the molar refraction."""

    tokens: np.ndarray
    counts: np.ndarray
    descriptors: np.ndarray
    sizes: tuple[float, float, float]
    groups: dict[str, int]


def kind_of(tokens: np.ndarray) -> np.ndarray:
    return (tokens >> _U(61)).astype(np.intp)


def compared(tokens: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Which tokens enter each of the two similarities: of whole structures, and of functional groups."""
    kind = kind_of(tokens)
    return kind <= OUTER_SHELL, (kind <= SHELL) & (tokens >> _U(60) & _U(1)).astype(bool)


def features(molecule: Molecule) -> Features:
    mol, types = molecule.mol, molecule.view.types
    n = len(types)
    table = list(map(_of_type, types))
    atom, element, ligand, hydride = np.array([row[0] for row in table], dtype=_U).T
    trait = np.array([row[1] for row in table])
    distance = Chem.GetDistanceMatrix(mol)
    bonds = (2 * Chem.GetAdjacencyMatrix(mol, useBO=True, prefix="orders")).astype(_U)
    shell = _mix(atom * _U(31) + bonds @ atom)
    outer = _mix(shell * _U(31) + bonds @ shell)
    functional = trait[:, 0] > 0
    flag = functional.astype(_U) << _U(60)
    marked = functional | (trait[:, 1] > 0)
    i, j = np.nonzero((distance == 1) | (marked[:, None] & marked & (distance <= _FURTHEST_PAIR)))
    i, j = i[i < j], j[i < j]
    apart, orders = distance[i, j].astype(_U), bonds[i, j]
    bonded = apart == 1
    rings = mol.GetRingInfo().AtomRings()
    group_tokens, groups = _groups(molecule)
    stereo = [kind for kind, _ in cis_trans(molecule)]
    named = [_named("molecule", ATOM, True), *[_named(kind, SHELL, False) for kind in stereo], *group_tokens]
    in_rings = []
    for ring in rings:
        named.append(_named(f"ring {min(len(ring), 12)} {all(types[k].aromatic for k in ring)}", ATOM, False))
        # The ring's composition; and each atom's type in a small ring, for its strain.
        in_rings.append(sum([table[k][0][2] for k in ring]) % 2**64)
        in_rings += [table[k][0][0] ^ len(ring) for k in ring if len(ring) < 6]
    plain_bonds = _mix((element[i] + element[j]) * _U(31) + orders)[bonded]
    hydrides = hydride.repeat(trait[:, 12].astype(np.intp))
    parts = [
        np.array(named, dtype=_U),
        np.concatenate([element, hydrides, plain_bonds]) & _PAYLOAD | _U(BOND << 61),
        atom & _PAYLOAD | flag,
        _mix((ligand + hydride * trait[:, 12].astype(_U)) * _U(31) + bonds @ ligand) & _PAYLOAD | _U(LIGANDS << 61),
        _mix(np.array(in_rings, dtype=_U)) & _PAYLOAD | _U(SHELL << 61),
        shell & _PAYLOAD | flag | _U(SHELL << 61),
        outer & _PAYLOAD | _U(OUTER_SHELL << 61),
        _mix(atom[i] + atom[j] + apart * _U(8) + orders) & _PAYLOAD | np.where(bonded, _U(SHELL << 61), _U(PAIR << 61)),
    ]
    tokens, counts = np.unique(np.concatenate(parts), return_counts=True)
    logP, refraction = rdMolDescriptors.CalcCrippenDescriptors(mol)
    # Crippen's table lacks some silicon and boron atoms.
    refraction, mass = max(refraction, 1.5 * n), rdMolDescriptors._CalcMolWt(mol)
    sums = trait.sum(axis=0).tolist()
    branches, donors, acceptors, aromatic, cyclic, flexible, fluorine, halogen, oxygen, nitrogen = sums[1:11]
    other, hydrogens, hydroxyls, dipoles, unsaturated, methyls = sums[11:]
    strain = sum([max(5 - len(ring), 0) for ring in rings])
    fused = sum(map(len, rings)) - cyclic
    far = _mix(outer * _U(31) + bonds @ outer)
    classes = len(set((far + distance.sum(axis=0).astype(_U)).tolist()))
    polar = rdMolDescriptors.CalcTPSA(mol)
    root = math.sqrt(n)
    descriptors = [
        *(2 * math.log(n), 2 * math.log(mass), 2 * math.log(refraction), 2 * math.log(mass / refraction)),
        *(3 * logP / (n + 3), polar / (3 * n + 9), math.sqrt(polar) / 4, 2 * math.sqrt(donors), 5 * donors / (n + 1)),
        *(math.sqrt(acceptors), 3 * aromatic / n, 3 * cyclic / n, 1.5 * math.sqrt(len(rings)), 4 * flexible / n),
        *(math.sqrt(flexible), 5 * branches / n, 4 * classes / n, 2 * math.log(1 + distance.max())),
        *(6 * distance.max() / n, 4 * fluorine / n, 5 * halogen / n, 1.5 * oxygen / root, 2 * nitrogen / root),
        *(3 * other / root, 2 * hydrogens / n, stereo.count("trans") - stereo.count("cis")),
        *(2 * math.sqrt(hydroxyls), 3 * dipoles / root, 3 * unsaturated / n, 3 * methyls / n, math.sqrt(strain)),
        4 * fused / n,
    ]
    return Features(tokens, counts, np.array(descriptors, dtype=np.float32), (n, mass, refraction), groups)


def _mix(x: np.ndarray) -> np.ndarray:
    x = (x ^ x >> _U(29)) * _U(0xBF58476D1CE4E5B9)
    return x ^ x >> _U(32)


@cache
def _named(text: str, kind: int, functional: bool) -> int:
    code = zlib.crc32(text.encode()) << 28 ^ zlib.crc32(text[::-1].encode())
    return kind << 61 | functional << 60 | code


@cache
def _of_type(t: AtomType) -> tuple[list[int], tuple[float, ...]]:
    """Hashes of an atom's type, element, hybridisation and bond to hydrogen; and what it adds to the descriptors."""
    saturated = t.degree + t.hydrogens == 4
    polar = t.element in (7, 8)
    traits = (
        t.element != 6 or not saturated,
        max(t.degree - 2, 0),
        polar * t.hydrogens,
        polar,
        t.aromatic,
        t.in_ring,
        t.degree == 2 and not t.in_ring and (saturated or t.element != 6),
        t.element == 9,
        t.element in (17, 35, 53),
        t.element == 8,
        t.element == 7,
        t.element in (5, 14, 15, 16),
        t.hydrogens,
        t.element == 8 and t.hydrogens > 0,
        polar and t.degree == 1 and not t.hydrogens,
        t.element == 6 and not saturated and not t.aromatic,
        t.element == 6 and t.hydrogens == 3,
    )
    texts = [int(x) for x in t], t.element, (t.element, t.degree + t.hydrogens, t.aromatic), f"{t.element}-H"
    hashes = _mix(np.array([_named(str(text), ATOM, False) for text in texts], dtype=_U))
    return hashes.tolist(), tuple(map(float, traits))


def _groups(molecule: Molecule) -> tuple[list[int], dict[str, int]]:
    """Marrero and Gani's groups, as far as they match: here they are features, and need not cover."""
    fragmenter = provider_named("marrero-gani").fragmenter  # type: ignore[attr-defined]
    try:
        found = fragmenter.fragment(molecule)
    except EstimationError:
        return [], {}
    labelled = {} if found.uncovered else {fragmenter.groups[row].label: n for row, n in found.counts().items()}
    return [GROUP << 61 | row for row, _ in found.matches], labelled
