"""All that gc-gp sees of a molecule: counted tokens, descriptors and sizes."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...errors import EstimationError
from ...plugins import provider_named
from ...structure.molecule import Molecule
from .atoms import atoms_of
from .descriptors import Sizes, describe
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


def features(molecule: Molecule) -> Features:
    """Worked out once for each molecule."""
    if "features" not in molecule.memo:
        molecule.memo["features"] = _features(molecule)
    return molecule.memo["features"]


def _features(molecule: Molecule) -> Features:
    atoms, family = atoms_of(molecule), family_number(molecule.mol)
    group_rows, groups = _groups(molecule)

    def with_geometry(geometry: Geometry) -> Features:
        tokens, counts = np.unique(tokens_of(molecule, atoms, geometry.relations, group_rows), return_counts=True)
        sizes, descriptors = describe(molecule, atoms, geometry)
        return Features(tokens, counts, np.array(descriptors, dtype=np.float32), sizes, family, groups)

    stated, *possible = geometries(molecule, atoms)
    if possible and molecule.heavy_atoms <= _LARGEST_WITH_ISOMERS:
        return with_geometry(stated)._replace(isomers=[with_geometry(geometry) for geometry in possible])
    return with_geometry(stated)


def _groups(molecule: Molecule) -> tuple[list[int], dict[str, int]]:
    """Marrero and Gani's groups, as far as they match: here they are features, and need not cover."""
    fragmenter = provider_named("marrero-gani").fragmenter  # type: ignore[attr-defined]
    try:
        found = fragmenter.fragment(molecule)
    except EstimationError:
        return [], {}
    labelled = {} if found.uncovered else {fragmenter.groups[row].label: n for row, n in found.counts().items()}
    return [row for row, _ in found.matches], labelled
