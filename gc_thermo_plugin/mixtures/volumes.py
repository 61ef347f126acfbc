"""Gives the liquids of an equation of state the excess volumes of their pairs' records."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from .excess import ORDERS, SIZE, WithPairTerms, mole_fraction
from .fluid import Fluid
from .pairs.property_terms import VOLUME, binary_slopes, property_terms
from .species import Species

#: The equation's own excess volume is read at these temperatures, in K, and shares of the area.
_TS, _SHARES = (250.0, 290.0, 330.0), np.array([0.05, 0.2, 0.4, 0.6, 0.8, 0.95])
#: The coefficients that stand for it: five orders in composition, with each function of T.
_FITTED = np.flatnonzero(np.arange(SIZE) % ORDERS < 5)
#: Below this q = a/(bRT) there is no liquid at zero pressure.
_LEAST_Q = 7.0


def with_excess_volumes(fluid: Fluid, species: Sequence[Species], without: frozenset[str]) -> Fluid:
    """Each pair's term is its record's, less what the equation gives by itself."""
    if (terms := property_terms(VOLUME, species, without).summed) is None:
        return fluid
    return replace(fluid, excess_volume=replace(terms, coefficients=terms.coefficients - _own_terms(fluid, terms)))


def _own_terms(fluid: Fluid, terms: WithPairTerms) -> np.ndarray:
    pairs, pure = np.stack([terms.first, terms.second], 1), np.eye(len(terms.areas))
    xs = np.array([mole_fraction(terms.areas[pair], _SHARES) for pair in pairs])[..., None]
    X = (xs * pure[terms.first, None] + (1 - xs) * pure[terms.second, None]).reshape(-1, len(pure))
    excesses = np.hstack([(_volumes(fluid, T, X) - X @ _volumes(fluid, T, pure)).reshape(len(pairs), -1) for T in _TS])
    found, Ts = np.zeros_like(terms.coefficients), np.repeat(_TS, len(_SHARES))
    for row, pair, x, excess in zip(found, pairs, xs, excesses, strict=True):
        slopes = binary_slopes(VOLUME, terms.areas[pair], Ts, np.tile(x[:, 0], len(_TS)))[:, _FITTED]
        row[_FITTED] = np.linalg.lstsq(slopes, excess, rcond=None)[0]
    return found


def _volumes(fluid: Fluid, T: float, X: np.ndarray) -> np.ndarray:
    """Of the liquid at zero pressure, in cm3/mol, without the shift."""
    cubic, (qs, _) = fluid.pure.cubic, fluid.pure.at(T)
    b, q = ((X * partials).sum(1) for partials in fluid.rule.at(T, qs, fluid.pure.bs)(X))
    q = np.maximum(q, _LEAST_Q)
    half = (q - cubic.d1 - cubic.d2) / 2
    return 1e6 * b * (half - np.sqrt(half**2 - cubic.d1 * cubic.d2 - q))
