"""Turns a pair's series of points into observations on its coefficients."""

from collections.abc import Iterator

import numpy as np

from ...mixtures.chemistry import has_associating_vapour
from ...mixtures.pairs import observations
from ...mixtures.pairs.bubble_points import Psat_error, ideal_ln_K
from ...mixtures.pairs.observations import Observations
from ...mixtures.pairs.unifac_mean import LiquidPair
from .data import PaperPoints

#: The standard deviation of a small ln gamma, and what it is called, by the kind of series.
_LN_GAMMAS = {
    "gamma_inf": (0.05, "infinite dilution"),
    "Henry": (0.2, "Henry's constant"),
    "NRTL": (0.09, "fitted NRTL parameters"),
}
#: Likewise of the logarithm of a solubility: from a paper on the pair, or from a compilation.
_SOLUBILITIES = {"lle": (0.08, "mutual solubilities"), "solubility": (0.25, "solubility in water")}
#: How far d ln a / d ln x may fall short. Bubble points and heats are sometimes measured through a second liquid.
_MISCIBLE_SD, _UNSTATED_SD = 0.015, 0.1
#: A series that spans this much of x has crossed any gap that there is.
_WIDE_SPAN = 0.5
#: In ln Psat: the dimers of an acid's vapour, which the equation of state lacks.
_DIMER_ERROR = 0.05


def observed(liquids: LiquidPair, series: list[PaperPoints]) -> Iterator[tuple[PaperPoints, Observations]]:
    may_split = any(one.kind == "lle" for one in series)
    is_miscible = any(one.kind == "miscible" for one in series)
    has_bubble_points = any(one.kind == "vle" for one in series)
    for one in series:
        if one.kind == "gamma_inf" and has_bubble_points and has_associating_vapour(liquids.species[one.component]):
            continue  # its gamma was worked out for single molecules, but bubble points are fitted without dimers
        if one.kind in _LN_GAMMAS:
            sd, kind = _LN_GAMMAS[one.kind]
            yield one, observations.ln_gammas(liquids, kind, one.T, one.x, one.component, one.value, sd)
        elif one.kind in _SOLUBILITIES:
            sd, kind = _SOLUBILITIES[one.kind]
            if (is_mixed := (one.x > 0) & (one.x < 1)).any() and not (is_miscible and one.kind == "solubility"):
                yield one, observations.solubilities(liquids, kind, one.T[is_mixed], one.x[is_mixed], sd)
                yield one, observations.stable_liquids(liquids, one.T[is_mixed], one.x[is_mixed])
        elif one.kind == "miscible":
            yield from ((one, observations.one_liquid(liquids, "miscibility", T, _MISCIBLE_SD)) for T in one.T.tolist())
        elif one.kind == "excess_enthalpy":
            yield one, observations.excess_enthalpies(liquids, one.T, one.x, one.value)
        elif found := _bubble_points(liquids, one):
            yield one, found
        if not may_split and (T := T_of_one_liquid(one)):
            yield one, observations.one_liquid(liquids, "", T, _UNSTATED_SD)


def T_of_one_liquid(series: PaperPoints) -> float | None:
    """The lowest temperature at which points all across the range of x show that there is no second liquid."""
    is_mixed = (series.x > 0.02) & (series.x < 0.98)
    x = np.sort(series.x[is_mixed])
    is_across = len(x) > 3 and x[-1] - x[0] > _WIDE_SPAN and np.diff(x).max() < _WIDE_SPAN / 2
    if not is_across or series.kind not in ("vle", "excess_enthalpy"):
        return None
    return float(np.quantile(series.T[is_mixed], 0.25))


def _bubble_points(liquids: LiquidPair, series: PaperPoints) -> Observations | None:
    ln_K = ideal_ln_K(liquids, series.T, series.value, series.x)
    if not (is_usable := np.isfinite(ln_K).all(1))[(series.x > 0) & (series.x < 1)].any():
        return None
    T, x, y = series.T[is_usable], series.x[is_usable], series.y[is_usable]
    errors = np.array([Psat_error(s, float(T.mean())) for s in liquids.species])
    if any(are_acids := [has_associating_vapour(s) for s in liquids.species]):
        errors = np.hypot(errors, _DIMER_ERROR * np.array(are_acids))
    return observations.bubble_points(liquids, T, x, y, ln_K[is_usable], errors)
