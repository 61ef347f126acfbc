"""Fits one property to its values, and estimates each compound as if it had been left out."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from ..estimators.learned.kernel import Hyperparameters
from ..estimators.learned.targets import RegressionTarget
from .algebra import inflated, inverse, solved, with_noise
from .hyperparameters import JITTER, optimise
from .library import PARTS, SPLITS, Library
from .points import (
    CHUNK,
    Columns,
    Points,
    covariance,
    linear_features,
    local_covariance,
    noise_of,
    points_of,
    slices,
    taken,
)

#: Beyond so many values, the inverse that leaving out needs is taken of panels of like compounds.
_MOST_INVERTED, _PANEL_SIZE = 12_000, 3500
#: A first look for contradicted values is taken within panels of this size.
_SCREENED_TOGETHER = 2000


class Situation(NamedTuple):
    """A compound is estimated with its skeleton or its scaffold left out, and with or without its Tb and Tm."""

    split: str
    helped: bool


class Posterior(NamedTuple):
    """`arrays` is what `Regression` reads. `left_out` has an estimate for each wanted compound, or else NaN."""

    arrays: Columns
    left_out: dict[Situation, np.ndarray]


def fit(
    library: Library,
    shown: np.ndarray,
    name: str,
    target: RegressionTarget,
    inputs: Mapping[Situation, Columns],
    wanted: np.ndarray,
) -> Posterior:
    """`inputs` has the target's `x` in each situation."""
    x = inputs[Situation("skeleton", bool(target.sharpened_by))]
    points, y = _observations(library, shown, name, target, x)
    vector = optimise(library, points, y, target.extensive)
    h = Hyperparameters.unpack(vector, points.basis.shape[1])
    noise, left_out = np.empty(len(y)), {situation: np.full(len(shown), np.nan) for situation in inputs}
    panels = _panels(library, points.rows, _PANEL_SIZE if len(y) > _MOST_INVERTED else len(y))
    for panel in np.unique(panels):
        members, asked = panels[points.rows] == panel, np.flatnonzero(wanted & (panels == panel))
        own = points.part(members)
        K = covariance(library, h, own, target, np.float64)
        noise[members], precision = _robust(library, K, y[members], own, h)
        alphas = {split: _alphas_without(precision, y[members], library.parts[split][own.rows]) for split in SPLITS}
        for chunk in slices(len(asked), CHUNK):
            for situation, values in _estimates(library, h, target, own, alphas, asked[chunk], inputs).items():
                left_out[situation][asked[chunk]] = values
    if panels.any():
        K = covariance(library, h, points, target, np.float32)
    columns = [
        y,
        *(target.link(library.values[other][points.rows], taken(x, points.rows)) for other in target.companions),
    ]
    alpha = np.column_stack([_alpha(K, noise, column) for column in columns])
    return Posterior(_arrays(library, points, alpha, vector), left_out)


def _observations(
    library: Library, shown: np.ndarray, name: str, target: RegressionTarget, x: Columns
) -> tuple[Points, np.ndarray]:
    """The measured values, then the computed ones."""
    levels = [level for level in (name, target.computed) if level in library.values]
    each = [np.flatnonzero(shown & library.has(level)) for level in levels]
    rows = np.concatenate(each)
    values = np.concatenate([library.values[level][own] for level, own in zip(levels, each, strict=True)])
    points = points_of(library, target, rows, x)._replace(computed=np.arange(len(rows)) >= len(each[0]))
    return points, target.link(values, taken(x, rows))


def _panels(library: Library, rows: np.ndarray, size: int) -> np.ndarray:
    """The panel of every compound of the library, by its family and then its atoms. Each has about `size` of `rows`."""
    count, place = -(-len(rows) // size), 1000 * library.families + library.atoms
    return np.searchsorted(np.quantile(place[rows], np.arange(1, count) / count), place)


def _robust(
    library: Library, K: np.ndarray, y: np.ndarray, points: Points, h: Hyperparameters
) -> tuple[np.ndarray, np.ndarray]:
    """The noise of each value, raised twice where the others contradict it; and the precision after the first time."""
    usual, inflation = noise_of(points, h), np.ones(len(y))
    jitter = JITTER * sum(h.local) * points.size ** (2 * h.exponents.growth)
    panels = _panels(library, points.rows, _SCREENED_TOGETHER)[points.rows]
    for own in (panels == panel for panel in np.unique(panels)):
        precision, _ = inverse(with_noise(K[np.ix_(own, own)], (usual + jitter)[own]))
        inflation[own] = inflated(precision, y[own], usual[own], inflation[own])
    precision, _ = inverse(with_noise(K.copy(), usual * inflation + jitter))
    return usual * inflated(precision, y, usual, inflation) + jitter, precision


def _alpha(K: np.ndarray, noise: np.ndarray, y: np.ndarray) -> np.ndarray:
    alpha, has = np.zeros(len(y)), ~np.isnan(y)
    alpha[has] = solved(with_noise(K.copy() if has.all() else K[np.ix_(has, has)], noise[has]), y[has])
    return alpha


def _alphas_without(precision: np.ndarray, y: np.ndarray, parts: np.ndarray) -> np.ndarray:
    """A column for each part: what alpha would be if that part were not fitted to, by the inverse of a block matrix."""
    alpha = precision @ y
    found = np.tile(alpha[:, None], PARTS)
    for part in np.unique(parts):
        own = np.flatnonzero(parts == part)
        found[:, part] -= np.linalg.solve(precision[np.ix_(own, own)], alpha[own]) @ precision[own]
    return found


def _estimates(
    library: Library,
    h: Hyperparameters,
    target: RegressionTarget,
    points: Points,
    alphas: Mapping[str, np.ndarray],
    rows: np.ndarray,
    inputs: Mapping[Situation, Columns],
) -> dict[Situation, np.ndarray]:
    similarities, local = library.similarities(rows, points.rows), None
    found: dict[Situation, np.ndarray] = {}
    linear = linear_features(library, h, points, target).T
    for situation, x in inputs.items():
        if situation.helped and not target.sharpened_by:
            found[situation] = found[situation._replace(helped=False)]
            continue
        asked, alpha = points_of(library, target, rows, x), alphas[situation.split]
        if local is None or target.uses:
            local = local_covariance(h, asked, points, similarities).astype(float)
        y = local @ alpha + asked.basis * h.basis @ (points.basis.T @ alpha)
        y += linear_features(library, h, asked, target) @ (linear @ alpha)
        found[situation] = target.inverse(y[np.arange(len(rows)), library.parts[situation.split][rows]], taken(x, rows))
    return found


def _arrays(library: Library, points: Points, alpha: np.ndarray, vector: np.ndarray) -> Columns:
    """The bias of computed values is no part of an estimate, so a compound's two values merge into one row."""
    rows, first, merged = np.unique(points.rows, return_index=True, return_inverse=True)
    h = Hyperparameters.unpack(vector, points.basis.shape[1])
    return {
        "rows": rows,
        "measured": ~points.computed[first],
        "alpha": np.column_stack([np.bincount(merged, column) for column in alpha.T]),
        "inputs": points.descriptors[first, library.descriptors.shape[1] :],
        "hyperparameters": vector,
        "basis_weights": h.basis[:, None] * (points.basis.T @ alpha),
    }
