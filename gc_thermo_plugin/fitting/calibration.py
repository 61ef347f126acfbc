"""Fits the error model of one property to the errors of compounds that were left out."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from scipy.optimize import minimize

from ..estimators.learned.descriptors import Descriptors
from ..estimators.learned.error_model import ErrorModel, ErrorTerms, error_terms, rarity_weights, saturated
from ..estimators.learned.families import FAMILIES
from ..estimators.learned.tokens import kind_of
from .library import SPLITS, Library, min_max
from .points import CHUNK, slices

# An interval must widen away from the data, and with what the model cannot see, whatever a small sample suggests.
_LEAST_WEIGHTS = {"dissimilarity": 0.3, "sparseness": 0, "rarity": 0.05, "stated_geometry": 0.3, "hidden_isomers": 0.1}
#: A family of so many compounds takes half its width from its own errors, and half from those of all.
_HALF_TRUST = 12


def terms_left_out(library: Library, rows: np.ndarray, fitted: np.ndarray) -> dict[str, np.ndarray]:
    """For each split, the `ErrorTerms` of each measured compound among the fitted compounds of the other parts."""
    structure, _ = library.occurrences
    nearest, density = ({split: np.empty(len(rows)) for split in SPLITS} for _ in range(2))
    elsewhere = {s: {part: library.parts[s][fitted] != part for part in np.unique(library.parts[s])} for s in SPLITS}
    for chunk in slices(len(rows), CHUNK):
        for k, similarities in enumerate(min_max(structure[rows[chunk]], structure[fitted]), chunk.start):
            for split in SPLITS:
                squared = np.square(similarities * elsewhere[split][library.parts[split][rows[k]]])
                nearest[split][k], density[split][k] = np.sqrt(squared.max()), squared @ squared
    descriptors = Descriptors(*library.descriptors[rows].T)
    return {
        split: np.column_stack(
            error_terms(library.atoms[rows], nearest[split], density[split], _rarity(library, rows, split), descriptors)
        )
        for split in SPLITS
    }


def _rarity(library: Library, rows: np.ndarray, split: str) -> np.ndarray:
    present, parts, kinds = library.counts[rows].sign(), library.parts[split][rows], kind_of(library.vocabulary)
    support, rarity = present.sum(axis=0), np.empty(len(rows))
    for part in np.unique(parts):
        own = present[np.flatnonzero(parts == part)]
        rarity[parts == part] = own @ rarity_weights(support - own.sum(axis=0), kinds)
    return rarity


def error_model(errors: Mapping[str, np.ndarray], terms: Mapping[str, np.ndarray], families: np.ndarray) -> ErrorModel:
    """Both splits teach how the error grows with distance. The ends hold 90 % of each family, by skeleton."""
    constant, weights = _log_scale(*(np.concatenate([by[split] for split in SPLITS]) for by in (errors, terms)))
    scales = {split: np.exp(constant + terms[split] @ weights) for split in SPLITS}
    usual, ceiling = (np.quantile(scales[split], 0.97) for split in SPLITS)
    scaled = errors["skeleton"] / saturated(scales["skeleton"], ceiling)
    # These errors have shaped the kernel and the weights, so they run small, the more so in a small sample.
    missed = 0.1 * max(1 - 3 / len(scaled) ** 0.5, 0.6)
    below, above = np.quantile(scaled, [missed / 2, 1 - missed / 2])
    # However lopsided a small sample is, an interval holds its own estimate.
    below, above = min(below, -0.2 * abs(above)), max(above, 0.2 * abs(below))
    reach = np.maximum(scaled / below, scaled / above)
    widths = np.ones(len(FAMILIES))
    for family in np.unique(families):
        own = reach[families == family]
        widths[family] = np.quantile(own, 1 - missed, method="hazen") ** (len(own) / (len(own) + _HALF_TRUST))
    return ErrorModel(constant, weights, usual, ceiling, np.outer(widths, [below, above]))


def _log_scale(errors: np.ndarray, terms: np.ndarray) -> tuple[float, np.ndarray]:
    """The constant and the weights that maximise the likelihood of Student's t, with three degrees of freedom."""
    typical, centre = np.median(np.abs(errors)), terms.mean(axis=0)
    X = np.column_stack([np.ones(len(errors)), terms - centre])

    def loss(w: np.ndarray) -> tuple[float, np.ndarray]:
        log_scale = X @ w
        z2 = (errors / typical) ** 2 * np.exp(-2 * log_scale) / 3
        return (log_scale + 2 * np.log1p(z2)).sum() + 2 * w @ w, X.T @ (1 - 4 * z2 / (1 + z2)) + 4 * w

    bounds: list[Any] = [(_LEAST_WEIGHTS.get(name), None) for name in ("constant", *ErrorTerms._fields)]
    offset, weights = np.split(minimize(loss, np.zeros(X.shape[1]), jac=True, bounds=bounds).x, [1])
    return float(offset[0] + np.log(typical) - centre @ weights), weights
