"""Splits a reservoir fluid's plus fraction into parts that keep its moles, mass and density."""

from collections.abc import Callable
from numbers import Integral
from typing import NamedTuple

import numpy as np
from scipy.optimize import brentq
from scipy.special import gammainc, softmax

from ..errors import EstimationError, shown
from . import inspection

SPLITS = ("pedersen", "gamma")
#: The specific gravity of the C6 fraction, after Katz and Firoozabadi (1978).
_SG_C6 = 0.685


class PlusSplit(NamedTuple):
    """For each part: its share of the moles, its molar mass in g/mol, and its d20 in g/cm3."""

    zs: np.ndarray
    MWs: np.ndarray
    densities: np.ndarray


def split_plus_fraction(MW: float, d20: float, first: int, cuts: int, split: str, alpha: float | None) -> PlusSplit:
    name = {"whitson": "gamma"}.get(str(split).lower(), str(split).lower())
    if name not in SPLITS:
        raise EstimationError(f"there is no split {shown(split)}: use one of {', '.join(SPLITS)}")
    if not isinstance(first, Integral) or not 6 <= first <= 50:
        raise EstimationError(f"first={shown(first)} is not offered: give a carbon number from 6 to 50, as 7 for C7+")
    if not isinstance(cuts, Integral) or not 1 <= cuts <= 30:
        raise EstimationError(f"cuts={shown(cuts)} is not offered for a plus fraction: give a count from 1 to 30")
    if not 14 * first - 4 < MW <= 1200:
        raise EstimationError(f"MW = {MW:g} does not fit C{first}+: give over {14 * first - 4} and up to 1200 g/mol")
    if name == "gamma":
        shape = 1.0 if alpha is None else inspection.number("alpha", alpha)
        if not 0.3 <= shape <= 30:
            raise EstimationError(f"alpha = {shape:g} is outside 0.3 to 30: most fluids have 0.5 to 2.5")
        return _gamma(MW, d20, first, cuts, shape)
    if alpha is not None:
        raise EstimationError("alpha is the shape of the gamma distribution: drop it, or ask for the split 'gamma'")
    return _pedersen(MW, d20, first, cuts)


def _gamma(MW: float, d20: float, first: int, cuts: int, shape: float) -> PlusSplit:
    """Whitson (1983) in parts of equal mass, with Søreide's (1989) gravities."""
    lightest = 14 * first - 6
    scale = (MW - lightest) / shape

    def mass_below(y: float | np.ndarray) -> np.ndarray:
        return np.asarray(lightest * gammainc(shape, y) + shape * scale * gammainc(shape + 1, y)) / MW

    bounds = np.array([0, *(brentq(lambda y, k=k: mass_below(y) - k / cuts, 0, 500) for k in range(1, cuts)), np.inf])
    zs = np.diff(gammainc(shape, bounds))
    MWs = MW * np.diff(mass_below(bounds)) / zs
    return PlusSplit(zs, MWs, _densities(lambda C: 0.2855 + C * (MWs - 66) ** 0.13, zs * MWs, d20))


def _pedersen(MW: float, d20: float, first: int, cuts: int) -> PlusSplit:
    """Pedersen et al. (1984): ln z is linear in the carbon number, and the gravity in its logarithm."""
    # A heavy oil reaches far beyond C80.
    carbons = np.arange(first, (80 if MW < 14 * first + 300 and first <= 36 else 200) + 1)
    MWs = 14.0 * carbons - 4
    zs = softmax(carbons * brentq(lambda B: softmax(B * carbons) @ MWs - MW, -50, 1, xtol=1e-15))
    masses = zs * MWs
    densities = _densities(lambda D: _SG_C6 + D * np.log(carbons / min(6, first - 1)), masses, d20)
    # A carbon number joins the part of equal mass that holds its middle, but no part stays empty.
    middles = (masses.cumsum() - masses / 2) / masses.sum()
    starts = np.searchsorted(middles, np.arange(cuts) / cuts)
    starts = np.maximum.accumulate(starts - np.arange(cuts)) + np.arange(cuts)
    moles, mass, volume = (np.add.reduceat(values, starts) for values in (zs, masses, masses / densities))
    return PlusSplit(moles, mass / moles, mass / volume)


def _densities(gravities: Callable[[float], np.ndarray], masses: np.ndarray, d20: float) -> np.ndarray:
    """The d20 of each part, with the one free constant chosen so that the volumes add up to the whole's."""

    def excess(constant: float) -> float:
        return float(masses.sum() / (masses / inspection.density(gravities(constant))).sum()) - d20

    if not excess(0) < 0 < excess(100):
        raise EstimationError(f"d20 = {d20:.4g} g/cm3 is too low for a plus fraction: check it")
    return np.asarray(inspection.density(gravities(brentq(excess, 0, 100, xtol=1e-15))))
