"""Cuts a TBP curve into light ends and cuts that have the oil's density."""

import warnings
from collections.abc import Sequence
from numbers import Integral
from typing import Any

import numpy as np
from scipy.optimize import brentq

from ..errors import EstimationError, EstimationWarning, shown
from ..provider import Estimate, labelled
from . import inspection
from .candidates import density_range
from .constants import HANDOVER
from .curves import DistillationCurve
from .cut import Cut
from .fractions import GASES, LIGHTEST_CUT, Fraction, light_share, merged, of_cut, of_light_ends

MAX_CUTS = 200
#: In K. Above it, a counted cut spans a wider range.
_RESIDUE = 800.0
#: The 90 % error of an extended curve, as a share of the kelvins by which it is extended.
_EXTENSION_ERROR = 0.3
_CELSIUS = "if the temperatures are in Celsius, say so in their unit"


def with_gases(curve: DistillationCurve, light: list[Fraction], SG: float) -> tuple[list[Fraction], list[str]]:
    """The light ends that are given, joined by what else boils below the lightest cut; and a note of that."""
    start = light_share(light)
    grid = np.linspace(0, 100, 4001)
    ends = np.maximum(np.interp(list(GASES.values()), curve(grid), grid), start)
    # Only the liquids of natural gas are mostly butane and lighter.
    if ends[-1] > (80 if SG < 0.7 else 40) or curve(10) < 180:
        raise EstimationError(f"{ends[-1]:.0f} % of the curve boils below {LIGHTEST_CUT} K, and is a gas: {_CELSIUS}")
    is_guess = ends[-1] <= curve.measured[0]
    # An analysis of the light ends is better than an extension of the curve.
    if ends[-1] - start < 0.01 or (light and is_guess):
        return light, []
    shares = {name: share for name, share in zip(GASES, np.diff([start, *ends]).tolist(), strict=True) if share > 1e-3}
    gases = [f._replace(extrapolated=bool(start < curve.measured[0])) for f in of_light_ends(shares)]
    note = f"the {ends[-1] - start:.2g} % that boil below {LIGHTEST_CUT} K are taken as light ends: {', '.join(shares)}"
    return sorted(merged([*light, *gases]), key=lambda f: f.Tb), [note]


def cut_curve(
    curve: DistillationCurve,
    light: list[Fraction],
    cuts: Any,
    d20: float | None,
    points: list[tuple[float, float]],
    method: str,
) -> list[Fraction]:
    """The cuts that follow the light ends. `points` pairs per cents with the d20 measured there."""
    edges = _edges(curve, light_share(light), cuts)
    Tbs = mean_boiling_points(curve, edges)
    values = np.array([Tb.value for Tb in Tbs])
    watson = np.full(len(Tbs), 12.0)
    if points:
        at, measured = np.array(points).T
        watson = np.interp((edges[:-1] + edges[1:]) / 2, at, inspection.watson_K(curve(at), measured))
    densities = _densities(values, watson, np.diff(edges), light, curve.basis, d20, bool(points))
    return [
        of_cut(Cut._part(Tb, density, method=method), share)
        for Tb, density, share in zip(Tbs, densities.tolist(), np.diff(edges).tolist(), strict=True)
    ]


def mean_boiling_points(curve: DistillationCurve, edges: np.ndarray) -> list[Estimate]:
    """Of the cuts between these per cents. Where over a tenth of a cut is not measured, it is an estimate."""
    percents = np.linspace(edges[:-1], edges[1:], 101)[1::2]
    nearest = np.clip(percents, *curve.measured)
    Ts = _boiling_points(curve, percents)
    errors = _EXTENSION_ERROR * np.abs(Ts - _boiling_points(curve, nearest)).mean(axis=0)
    note = f"it lies beyond the measured {curve.measured[0]:.3g} to {curve.measured[1]:.3g} % of the curve"
    return [
        Estimate(Tb, "K", "estimated", "Riazi's distribution", Tb - error, Tb + error, (note,))
        if beyond > 0.1
        else labelled("Tb", Tb, "user", "the cut")
        for Tb, error, beyond in zip(
            Ts.mean(axis=0).tolist(), errors.tolist(), (nearest != percents).mean(axis=0), strict=True
        )
    ]


def _boiling_points(curve: DistillationCurve, percents: np.ndarray) -> np.ndarray:
    return np.clip(curve(percents), LIGHTEST_CUT, inspection.TB_RANGE[1])


def _edges(curve: DistillationCurve, start: float, cuts: Any) -> np.ndarray:
    """The per cents between the cuts."""
    grid = np.linspace(start, 100, 4001)
    Ts = _boiling_points(curve, grid)
    is_list = hasattr(cuts, "__len__") and not isinstance(cuts, str)
    count = int(cuts) if isinstance(cuts, Integral) else len(cuts) + 1 if is_list else 0
    if not 1 <= count <= MAX_CUTS:
        raise EstimationError(f"cuts={shown(cuts)} is not offered: give a count from 1 to {MAX_CUTS}, or temperatures")
    if isinstance(cuts, Integral):
        # Narrow at the light end, which decides the vapour pressure, and wide in the residue, which no still boils.
        scale = Ts - 0.6 * np.maximum(Ts - _RESIDUE, 0)
        between = np.interp(scale[0] + np.ptp(scale) * (np.arange(1, count) / count) ** 1.5, scale, Ts)
    else:
        between = np.unique([inspection.number("a cut point", T, "K") for T in cuts])
        first, last = curve([0, 100])
        if outside := [T for T in between if not first < T < last]:
            raise EstimationError(
                f"the cut point {outside[0]:g} K is off the TBP curve, which runs from {first:.0f} to {last:.0f} K"
            )
    return np.unique([start, *np.interp(between[(between > Ts[0]) & (between < Ts[-1])], Ts, grid), 100])


def _densities(
    Tbs: np.ndarray,
    watson: np.ndarray,
    shares: np.ndarray,
    light: Sequence[Fraction],
    basis: str,
    wanted: float | None,
    has_points: bool,
) -> np.ndarray:
    """The cuts' d20, with their Watson K scaled by one factor until the whole has the wanted d20."""
    plausible = inspection.plausible_densities(Tbs)
    lightest, densest = density_range(Tbs)
    # Where a correlation takes over from the candidates, their densities set no limit.
    usual = (
        np.maximum(lightest, plausible[0]),
        np.where(Tbs > HANDOVER[0], plausible[1], np.minimum(densest, plausible[1])),
    )
    all_shares = np.array([*(f.mass for f in light), *shares])

    def scaled(scale: float, limits: tuple[np.ndarray, np.ndarray]) -> np.ndarray:
        return np.clip(inspection.density((1.8 * Tbs) ** (1 / 3) / watson * scale), *limits)

    def bulk(scale: float, limits: tuple[np.ndarray, np.ndarray]) -> float:
        densities = np.array([*(f.d20 for f in light), *scaled(scale, limits)])
        masses = all_shares * densities if basis == "volume" else all_shares
        return float(masses.sum() / (masses / densities).sum())

    if wanted is None:
        return scaled(1.0, plausible)
    span = (0.95, 1.05) if has_points else (0.7, 1.5)
    for limits in [plausible] if has_points else [usual, plausible]:
        if bulk(span[0], limits) <= wanted <= bulk(span[1], limits):
            scale = brentq(lambda s, limits=limits: bulk(s, limits) - wanted, *span, xtol=1e-14)
            _check_watson_K(float(np.mean(watson)) / scale, float(Tbs @ shares / shares.sum()), wanted, light)
            return scaled(scale, limits)
    raise EstimationError(
        f"the bulk density {wanted:.4g} g/cm3 does not fit this curve, which allows {bulk(span[0], plausible):.3f} to"
        f" {bulk(span[1], plausible):.3f}: check it; {_CELSIUS}"
    )


def _check_watson_K(watson: float, mean_Tb: float, d20: float, light: Sequence[Fraction]) -> None:
    """A curve in Celsius that is read as kelvin makes an ordinary oil look like pure aromatics."""
    if watson < 10.3 and 11.2 < inspection.watson_K(mean_Tb + 273.15, d20) < 13:
        text = f"with this density the cuts are nearly pure aromatics (Watson K {watson:.1f}); {_CELSIUS}"
        if sum(f.mass for f in light) > 10:
            raise EstimationError(text)
        warnings.warn(text, EstimationWarning, stacklevel=5)
