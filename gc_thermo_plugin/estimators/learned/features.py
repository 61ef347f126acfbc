"""All that gc-gp sees of a molecule: counted tokens, descriptors and sizes."""

from typing import NamedTuple

import numpy as np

from ...errors import EstimationError
from ...plugins import provider_named
from ...structure.molecule import Molecule
from ...structure.stereo import cis_trans
from .atoms import atoms_of
from .descriptors import Sizes, describe
from .tokens import tokens_of


class Features(NamedTuple):
    """`tokens` is sorted, and `descriptors` is in the order of `Descriptors`. `groups` is only for display."""

    tokens: np.ndarray
    counts: np.ndarray
    descriptors: np.ndarray
    sizes: Sizes
    groups: dict[str, int]


def features(molecule: Molecule) -> Features:
    """Worked out once for each molecule."""
    if "features" not in molecule.memo:
        atoms, stereo = atoms_of(molecule), [relation for relation, _ in cis_trans(molecule)]
        group_rows, groups = _groups(molecule)
        tokens, counts = np.unique(tokens_of(molecule, atoms, stereo, group_rows), return_counts=True)
        sizes, descriptors = describe(molecule, atoms, stereo)
        molecule.memo["features"] = Features(tokens, counts, np.array(descriptors, dtype=np.float32), sizes, groups)
    return molecule.memo["features"]


def _groups(molecule: Molecule) -> tuple[list[int], dict[str, int]]:
    """Marrero and Gani's groups, as far as they match: here they are features, and need not cover."""
    fragmenter = provider_named("marrero-gani").fragmenter  # type: ignore[attr-defined]
    try:
        found = fragmenter.fragment(molecule)
    except EstimationError:
        return [], {}
    labelled = {} if found.uncovered else {fragmenter.groups[row].label: n for row, n in found.counts().items()}
    return [row for row, _ in found.matches], labelled
