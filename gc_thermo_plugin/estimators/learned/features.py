"""All that gc-gp sees of a molecule: counted tokens, descriptors and sizes."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...errors import EstimationError
from ...plugins import provider_named
from ...structure.molecule import Molecule
from .atoms import Atoms, atoms_of
from .descriptors import Bulk, Sizes, bulk_of, describe
from .families import family_number
from .geometry import Geometry, geometries
from .tokens import tokens_of

#: In a larger molecule, cis and trans differ by little beside the width of an interval.
_LARGEST_WITH_ISOMERS = 20


class Features(NamedTuple):
    """`tokens` is sorted, and `descriptors` is in the order of `Descriptors`. `groups` is only for display.

    `isomers` holds the all-cis and the all-trans form, if the geometry of a double bond is not stated.
    """

    tokens: np.ndarray
    counts: np.ndarray
    descriptors: np.ndarray
    sizes: Sizes
    family: int
    groups: dict[str, int]
    isomers: Sequence["Features"] = ()


class _Groups(NamedTuple):
    rows: list[int]
    labelled: dict[str, int]


def features(molecule: Molecule) -> Features:
    return features_of([molecule])[0]


def features_of(molecules: Sequence[Molecule]) -> list[Features]:
    """Worked out once for each molecule. Each step is done for all before the next, which takes a third less time."""
    if new := [molecule for molecule in molecules if "features" not in molecule.memo]:
        atoms = list(map(atoms_of, new))
        groups = list(map(_groups, new))
        bulk = list(map(bulk_of, new))
        shapes = list(map(geometries, new, atoms))
        for molecule, found in zip(new, map(_features, new, atoms, groups, bulk, shapes), strict=True):
            molecule.memo["features"] = found
    return [molecule.memo["features"] for molecule in molecules]


def _features(molecule: Molecule, atoms: Atoms, groups: _Groups, bulk: Bulk, shapes: list[Geometry]) -> Features:
    family = family_number(molecule.mol)

    def with_geometry(geometry: Geometry) -> Features:
        tokens, counts = np.unique(tokens_of(molecule, atoms, geometry.relations, groups.rows), return_counts=True)
        sizes, descriptors = describe(atoms, bulk, geometry)
        return Features(tokens, counts, np.array(descriptors, dtype=np.float32), sizes, family, groups.labelled)

    stated, *possible = shapes
    if possible and molecule.heavy_atoms <= _LARGEST_WITH_ISOMERS:
        return with_geometry(stated)._replace(isomers=[with_geometry(geometry) for geometry in possible])
    return with_geometry(stated)


def _groups(molecule: Molecule) -> _Groups:
    """Marrero and Gani's groups, as far as they match: here they are features, and need not cover."""
    fragmenter = provider_named("marrero-gani").fragmenter  # type: ignore[attr-defined]
    try:
        found = fragmenter.fragment(molecule)
    except EstimationError:
        return _Groups([], {})
    labelled = {} if found.uncovered else {fragmenter.groups[row].label: n for row, n in found.counts().items()}
    return _Groups([row for row, _ in found.matches], labelled)
