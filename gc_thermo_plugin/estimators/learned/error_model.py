"""How large gc-gp's error is expected to be. The exact predictive variance would cost too much."""

from typing import Any, NamedTuple

import numpy as np

from .descriptors import Descriptors
from .tokens import Kind

_RARITY = np.array([{Kind.ATOM: 4.0, Kind.BOND: 4.0, Kind.SHELL: 1.0, Kind.LIGANDS: 1.0}.get(k, 0.0) for k in Kind])


class ErrorTerms(NamedTuple):
    """The logarithm of the expected error is linear in these."""

    dissimilarity: Any
    sparseness: Any
    rarity: Any
    constant: Any
    size: Any
    smallness: Any
    polarity: Any
    hydrogen_donors: Any
    rings: Any
    asymmetry: Any
    flexible_share: Any


def error_terms(n: Any, similarity: Any, density: Any, rarity: Any, descriptors: Descriptors) -> ErrorTerms:
    """`similarity` is to the nearest training compound, and `density` sums its fourth power over all of them."""
    return ErrorTerms(
        dissimilarity=1 - similarity,
        sparseness=-np.log(density + 0.01),
        rarity=np.log1p(rarity / np.sqrt(n)),
        constant=n / n,
        size=np.log(n),
        smallness=1 / n,
        polarity=descriptors.polarity,
        hydrogen_donors=descriptors.hydrogen_donors,
        rings=descriptors.rings,
        asymmetry=descriptors.asymmetry,
        flexible_share=descriptors.flexible_share,
    )


def rarity_weights(support: np.ndarray, kinds: np.ndarray) -> np.ndarray:
    """What each token adds to a molecule's rarity, given how many training compounds have it."""
    return _RARITY[kinds] / (1 + support)


def saturated(scale: Any, ceiling: Any) -> Any:
    """Past the scale of nearly all training compounds the fit says nothing, and an error grows only slowly."""
    return np.minimum(scale, ceiling) * (1 + 0.3 * np.log(np.maximum(scale / ceiling, 1)))
