"""Measurements on two liquids, as residuals that depend on the coefficients of their term.

Each function here takes the points of one paper, which share their systematic errors.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ...physics.constants import R
from ..excess import mole_fraction
from .unifac_mean import LiquidPair

#: What one paper's GE/RT is off by as a whole: the first two coefficients.
_PAPER_BIAS = np.array([0.012, 0.008])
#: Trial liquids, by their share of the area. They crowd at the ends, where a second liquid mostly lies.
_TRIALS = 1 / (1 + np.exp(-np.sinh(np.linspace(-2.9, 2.9, 57))))
_SHARES = 1 / (1 + np.exp(-np.linspace(-4.5, 4.5, 37)))
#: A liquid that is known to mix has at least this d ln a / d ln x. Water with THF, which just mixes, has about that.
_LEAST_STABILITY = 0.04
#: Likewise of a saturated liquid, but for those very near the critical point, and its standard deviation.
_SATURATED_STABILITY, _SATURATED_SD = 0.1, 0.02
#: Below this d ln a / d ln x a hump in it counts, with this standard deviation.
_NEARLY_UNSTABLE, _HUMP_SD = 0.25, 0.015


class PairResiduals(NamedTuple):
    """Model less measurement, in standard deviations, with a row for each point.

    `slopes` are by the coefficients, and `biases` by each systematic error, in its own standard deviations.
    """

    values: np.ndarray
    slopes: np.ndarray
    biases: np.ndarray


class Observations(NamedTuple):
    """`at` takes the coefficients. A bound has residuals only where it is broken."""

    kind: str
    T: np.ndarray
    at: Callable[[np.ndarray], PairResiduals]
    is_bound: bool = False


def _linear(
    kind: str, T: np.ndarray, gap: np.ndarray, slopes: np.ndarray, sd: np.ndarray, bias: np.ndarray
) -> Observations:
    gap, slopes, biases = gap / sd, slopes / sd[:, None], (bias / sd)[:, None]
    return Observations(kind, T, lambda c: PairResiduals(gap + slopes @ c, slopes, biases))


def ln_gammas(
    liquids: LiquidPair, kind: str, T: np.ndarray, x: np.ndarray, component: int, values: np.ndarray, sd: float
) -> Observations:
    """Of one component, where `x` is the first's mole fraction. `sd` holds for values near 0, and twice over at 3."""
    base, terms = liquids.ln_gammas(T, x)
    errors = sd * (1 + np.abs(values) / 3)
    return _linear(kind, T, base[:, component] - values, terms[:, component], 0.7 * errors, 0.7 * errors)


def excess_enthalpies(liquids: LiquidPair, T: np.ndarray, x: np.ndarray, HE: np.ndarray) -> Observations:
    """In J/mol."""
    (cold, cold_terms), (warm, warm_terms) = (liquids.ln_gammas(T + step, x) for step in (-0.5, 0.5))
    weights = -R * T[:, None] ** 2 * np.stack([x, 1 - x], 1)
    base, slopes = (weights * (warm - cold)).sum(1), np.einsum("pi,pic->pc", weights, warm_terms - cold_terms)
    sd = np.full(len(T), 6 + 0.025 * np.abs(HE).max())
    return _linear("heats of mixing", T, base - HE, slopes, sd, 0.03 * HE)


def bubble_points(
    liquids: LiquidPair, T: np.ndarray, x: np.ndarray, y: np.ndarray, ln_K_ideal: np.ndarray, Psat_errors: np.ndarray
) -> Observations:
    """`ln_K_ideal` is ln(K / gamma) of both at the measured pressure, and `y` is NaN where it was not measured.

    No solver is needed, as the model is compared at the measured T and x. `Psat_errors` are of each ln Psat.
    """
    base, terms = liquids.ln_gammas(T, x)
    base, xs = base + ln_K_ideal, np.stack([x, 1 - x], 1)
    has_y = (y > 0) & (y < 1) & (x > 0) & (x < 1)
    x_y, y = x[has_y], y[has_y]
    ln_alpha = np.log(y / (1 - y) * (1 - x_y) / x_y)
    alpha_sd = 0.02 + 0.003 / (y * (1 - y)) + 0.002 / (x_y * (1 - x_y))

    def at(c: np.ndarray) -> PairResiduals:
        ln_K = np.clip(base + terms @ c, -50, 50)
        vapour = xs * np.exp(ln_K)
        total = vapour.sum(1)
        vapour /= total[:, None]
        # An error of 0.002 in x tells most where the pressure is steep.
        steepness = np.abs(vapour[:, 0] - x) / np.maximum(x * (1 - x), 0.01)
        sd = np.concatenate([np.hypot(0.01, 0.002 * steepness), alpha_sd])[:, None]
        values = np.concatenate([np.log(total), ln_K[has_y, 0] - ln_K[has_y, 1] - ln_alpha])
        slopes = np.vstack([np.einsum("pi,pic->pc", vapour, terms), terms[has_y, 0] - terms[has_y, 1]])
        by_Psat = np.vstack([vapour, np.tile([1.0, -1.0], (len(y), 1))]) * Psat_errors
        return PairResiduals(values / sd[:, 0], slopes / sd, np.hstack([by_Psat, slopes[:, :2] * _PAPER_BIAS]) / sd)

    return Observations("bubble points", T, at)


def solubilities(liquids: LiquidPair, kind: str, T: np.ndarray, x: np.ndarray, sd: float) -> Observations:
    """Liquids that are saturated with a second liquid, of which nothing need be known. `sd` is of ln x.

    Such a liquid's tangent just touches the Gibbs energy elsewhere. The residual is the least distance from that
    tangent, over what it would be in an ideal solution, so it stays useful where the model has no second liquid yet.
    """
    trials = mole_fraction(liquids.areas, _TRIALS)
    zs, xs = np.stack([trials, 1 - trials], 1), np.stack([x, 1 - x], 1)
    own, own_terms = liquids.ln_gammas(T, x)
    far, far_terms = liquids.ln_gammas(np.repeat(T, len(trials)), np.tile(trials, len(T)))
    ideal = np.maximum((zs * np.log(zs / xs[:, None])).sum(2), 1e-9)
    base = 1 + (zs * (far.reshape(len(T), -1, 2) - own[:, None])).sum(2) / ideal
    terms = np.einsum("zi,pzic->pzc", zs, far_terms.reshape(len(T), len(trials), 2, -1) - own_terms[:, None])
    terms /= ideal[:, :, None]
    # In a dilute liquid the residual is about 1 - ln gamma / ln(1 / x). Near the critical point it hardly follows x.
    scarce = np.minimum(x, 1 - x)
    errors, rows = sd * (1.15 - 2 * scarce) ** 2 / np.maximum(-np.log(scarce), 2.5) + 0.004, np.arange(len(T))

    def at(c: np.ndarray) -> PairResiduals:
        distances = base + terms @ c
        least = distances.argmin(1)
        slopes = terms[rows, least] / errors[:, None]
        return PairResiduals(distances[rows, least] / errors, slopes, slopes[:, :2] * _PAPER_BIAS)

    return Observations(kind, T, at)


def stable_liquids(liquids: LiquidPair, T: np.ndarray, x: np.ndarray) -> Observations:
    """Saturated liquids are stable in themselves. Without this, a flat Gibbs energy would fit any solubility."""
    return _at_least(T, *_stability(liquids, T, x), _SATURATED_STABILITY, _SATURATED_SD)


def _at_least(T: np.ndarray, base: np.ndarray, terms: np.ndarray, least: float, sd: float) -> Observations:
    base, terms = (base - least) / sd, terms / sd

    def at(c: np.ndarray) -> PairResiduals:
        values = base + terms @ c
        return PairResiduals(np.minimum(values, 0), terms * (values < 0)[:, None], np.zeros((len(base), 0)))

    return Observations("", T, at, is_bound=True)


def _stability(liquids: LiquidPair, T: np.ndarray, x: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    step = 1e-4
    (below, below_terms), (above, above_terms) = (liquids.ln_gammas(T, x + h * x * (1 - x)) for h in (-step, step))
    slopes, term_slopes = (above - below) / (2 * step), (above_terms - below_terms) / (2 * step)
    return 1 + slopes[:, 0] - slopes[:, 1], term_slopes[:, 0] - term_slopes[:, 1]


def stabilities(liquids: LiquidPair, T: float) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Mole fractions, and d ln a / d ln x at each: without the pair's term, and by each coefficient."""
    x = mole_fraction(liquids.areas, _SHARES)
    return x, *_stability(liquids, np.full(len(x), T), x)


def one_liquid(liquids: LiquidPair, kind: str, T: float, sd: float) -> Observations:
    """The pair is one liquid at T, at every composition."""
    _, base, terms = stabilities(liquids, T)
    return _at_least(np.array([T]), base, terms, _LEAST_STABILITY, sd)._replace(kind=kind)


def one_gap(liquids: LiquidPair, T: float) -> Observations:
    """No pair is known to have two gaps at one temperature, but a flexible fit can make them.

    So d ln a / d ln x may have no hump between two places where it is near or below zero.
    """
    _, base, terms = stabilities(liquids, T)
    places = np.arange(len(base))

    def lowest_so_far(values: np.ndarray) -> np.ndarray:
        return np.maximum.accumulate(np.where(values == np.minimum.accumulate(values), places, 0))

    def at(c: np.ndarray) -> PairResiduals:
        values = base + terms @ c
        left, right = lowest_so_far(values), places[-1] - lowest_so_far(values[::-1])[::-1]
        rim = np.where(values[left] > values[right], left, right)
        weights = np.clip(1 - values[rim] / _NEARLY_UNSTABLE, 0, 1) / _HUMP_SD
        return PairResiduals(
            (values - values[rim]) * weights, (terms - terms[rim]) * weights[:, None], np.zeros((len(base), 0))
        )

    return Observations("", np.array([T]), at, is_bound=True)
