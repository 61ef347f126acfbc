"""The pieces of structure that gc-gp counts.

A token is a 64-bit number. Its top three bits give its kind; the next is set if it is centred on a functional atom,
and not on plain alkane skeleton; the rest are a code for the piece itself.
"""

from collections import Counter
from collections.abc import Iterable, Iterator
from enum import IntEnum
from itertools import combinations

import numpy as np

from ...structure.molecule import Molecule
from .atoms import Atoms, code_of, joined, scrambled

_KIND_BIT, _FUNCTIONAL_BIT = 61, 60
_CODE = (1 << _FUNCTIONAL_BIT) - 1
_FURTHEST_PAIR = 5
_LARGEST_RING = 12
_LARGEST_STRAINED_RING = 5


class Kind(IntEnum):
    """The kernel gives each kind a weight of its own."""

    #: An atom's type; a ring's size; and one token that every molecule has.
    ATOM = 0
    #: An atom with its neighbours; a bond between two atom types; what a ring is made of; cis or trans.
    SHELL = 1
    #: An atom with everything within two bonds.
    OUTER_SHELL = 2
    #: Two functional or branched atoms, and the number of bonds between them.
    PAIR = 3
    #: A group of Marrero and Gani.
    GROUP = 4
    #: An element, or a bond between two elements: what a rare atom type falls back on.
    BOND = 5
    #: An atom with the hybridisations of its neighbours, as in Benson's groups.
    LIGANDS = 6
    #: What strains a ring: the hybridisation of each atom of a small one, and each way that two are joined.
    RING = 7


def kind_of(tokens: np.ndarray) -> np.ndarray:
    return (tokens >> _KIND_BIT).astype(np.intp)


def compared(tokens: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Which tokens enter each of the two similarities: of whole structures, and of functional groups."""
    kind, functional = kind_of(tokens), (tokens >> _FUNCTIONAL_BIT & 1).astype(bool)
    return kind <= Kind.OUTER_SHELL.value, functional & (kind <= Kind.SHELL.value)


def tokens_of(molecule: Molecule, atoms: Atoms, stereo: Iterable[str], group_rows: Iterable[int]) -> np.ndarray:
    """Each token, as often as it occurs. `stereo` has a "cis" or a "trans" for each such relation."""
    codes, hydrogens = atoms.codes, atoms.traits.hydrogens
    functional = atoms.traits.functional.astype(np.uint64) << _FUNCTIONAL_BIT
    typed_bonds, plain_bonds, distant_pairs = _pairs(atoms)
    with_hydrogens = codes.hybridisation + codes.bond_to_hydrogen * hydrogens.astype(np.uint64)
    ligands = joined(with_hydrogens, atoms.bonds @ codes.hybridisation)
    hydrides = codes.bond_to_hydrogen.repeat(hydrogens)
    named = [
        _named(Kind.ATOM, "molecule") | 1 << _FUNCTIONAL_BIT,
        *(_named(Kind.ATOM, _ring_name(molecule, ring)) for ring in atoms.rings),
        *(_named(Kind.SHELL, relation) for relation in stereo),
        *(_named(Kind.RING, strain) for strain in _ring_strains(molecule, atoms)),
        *(Kind.GROUP << _KIND_BIT | row for row in group_rows),
    ]
    return np.concatenate(
        [
            np.array(named, dtype=np.uint64),
            _tagged(Kind.ATOM, codes.atom_type) | functional,
            _tagged(Kind.SHELL, atoms.first_shells) | functional,
            _tagged(Kind.SHELL, np.concatenate([typed_bonds, _ring_contents(atoms)])),
            _tagged(Kind.OUTER_SHELL, atoms.second_shells),
            _tagged(Kind.PAIR, distant_pairs),
            _tagged(Kind.BOND, np.concatenate([codes.element, hydrides, plain_bonds])),
            _tagged(Kind.LIGANDS, ligands),
        ]
    )


def _tagged(kind: Kind, codes: np.ndarray) -> np.ndarray:
    return codes & _CODE | kind << _KIND_BIT


def _named(kind: Kind, text: str) -> int:
    return code_of(text) | kind << _KIND_BIT


def _pairs(atoms: Atoms) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The codes of the bonds by atom type, of the bonds by element, and of the pairs that are not bonded."""
    marked = (atoms.traits.functional + atoms.traits.branches) > 0
    near = marked[:, None] & marked & (atoms.distances <= _FURTHEST_PAIR)
    first, second = np.nonzero(near | (atoms.distances == 1))
    once = first < second
    first, second = first[once], second[once]
    apart, orders = atoms.distances[first, second].astype(np.uint64), atoms.bonds[first, second]
    by_type = scrambled(atoms.codes.atom_type[first] + atoms.codes.atom_type[second] + 8 * apart + orders)
    by_element = joined(atoms.codes.element[first] + atoms.codes.element[second], orders)
    bonded = apart == 1
    return by_type[bonded], by_element[bonded], by_type[~bonded]


def _ring_name(molecule: Molecule, ring: tuple[int, ...]) -> str:
    aromatic = all(molecule.view.types[atom].aromatic for atom in ring)
    return f"ring {min(len(ring), _LARGEST_RING)} {aromatic}"


def _ring_strains(molecule: Molecule, atoms: Atoms) -> Iterator[str]:
    types, rings = molecule.view.types, [set(ring) for ring in atoms.rings]
    ligands = [atom.degree + atom.hydrogens for atom in types] if rings else []
    for ring in rings:
        if len(ring) <= _LARGEST_STRAINED_RING:
            yield from (f"{types[atom].element} with {ligands[atom]} ligands in {len(ring)}" for atom in ring)
    for first, second in combinations(rings, 2):
        if shared := first & second:
            sizes = sorted(min(len(ring), _LARGEST_RING) for ring in (first, second))
            planar = sum(ligands[atom] < 4 for atom in shared)
            yield f"{sizes} share {len(shared)}"
            yield f"{sizes} share {len(shared)}, {planar} planar"
    for atom, memberships in Counter(atom for ring in rings for atom in ring).items():
        if memberships > 2:
            yield f"{ligands[atom]} ligands in three rings"


def _ring_contents(atoms: Atoms) -> np.ndarray:
    """A code for each ring's composition; and for each atom's type in a small ring, which tells of its strain."""
    types, hybridisations = atoms.codes.atom_type.tolist(), atoms.codes.hybridisation.tolist()
    found = []
    for ring in atoms.rings:
        found.append(sum([hybridisations[atom] for atom in ring]) % 2**64)
        if len(ring) <= _LARGEST_STRAINED_RING:
            found += [types[atom] ^ len(ring) for atom in ring]
    return scrambled(np.array(found, dtype=np.uint64))
