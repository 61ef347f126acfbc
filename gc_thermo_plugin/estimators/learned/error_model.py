"""How large gc-gp's error is expected to be. The exact predictive variance would cost too much."""

from typing import Any, NamedTuple

import numpy as np

from .descriptors import Descriptors
from .tokens import Kind

_RARITY_BY_KIND = {Kind.ATOM: 4.0, Kind.BOND: 4.0, Kind.SHELL: 1.0, Kind.LIGANDS: 1.0, Kind.RING: 1.0}
_RARITY = np.array([_RARITY_BY_KIND.get(kind, 0.0) for kind in Kind], dtype=np.float32)


class ErrorTerms(NamedTuple):
    """The logarithm of the expected error is a constant, plus a weight times each of these."""

    dissimilarity: Any
    sparseness: Any
    rarity: Any
    stated_geometry: Any
    hidden_isomers: Any
    size: Any
    smallness: Any
    polarity: Any
    hydrogen_donors: Any
    rings: Any
    fused_share: Any
    asymmetry: Any
    flexible_share: Any
    halogen_share: Any


class ErrorModel(NamedTuple):
    """97 % of the training compounds expect an error below `usual`; below `ceiling`, with their scaffolds hidden too.

    `ends` has a row for each family: where its interval starts and stops, in expected errors.
    """

    constant: Any
    weights: Any
    usual: Any
    ceiling: Any
    ends: Any


def error_terms(n: Any, similarity: Any, density: Any, rarity: Any, descriptors: Descriptors) -> ErrorTerms:
    """`similarity` is to the nearest training compound, and `density` sums its fourth power over all of them."""
    return ErrorTerms(
        dissimilarity=1 - similarity,
        sparseness=-np.log(density + 0.01),
        rarity=np.log1p(rarity / np.sqrt(n)),
        stated_geometry=np.minimum(np.abs(descriptors.dipole_alignment), 1),
        hidden_isomers=descriptors.hidden_isomers,
        size=np.log(n),
        smallness=1 / n,
        polarity=descriptors.polarity,
        hydrogen_donors=descriptors.hydrogen_donors,
        rings=descriptors.rings,
        fused_share=descriptors.fused_share,
        asymmetry=descriptors.asymmetry,
        flexible_share=descriptors.flexible_share,
        halogen_share=(descriptors.fluorine_share + descriptors.heavy_halogen_share) / 3,
    )


def rarity_weights(support: np.ndarray, kinds: np.ndarray) -> np.ndarray:
    """What each token adds to a molecule's rarity, given how many measured compounds have it."""
    return _RARITY[kinds] / (1 + support)


def saturated(scale: Any, ceiling: Any) -> Any:
    """Past the scale of nearly all training compounds the fit says nothing, and an error grows only slowly."""
    return np.minimum(scale, ceiling) * (1 + 0.5 * np.log(np.maximum(scale / ceiling, 1)))
