"""A property against temperature, with its interval, its sources and the user's points."""

from collections.abc import Mapping
from itertools import cycle
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import LogFormatter

from ..argument_types import FilePath
from ..curves import Curve
from ..errors import EstimationError, shown
from ..identity.known_values import Known
from ..identity.subjects import Identifier
from ..property_records import ARRHENIUS, CURVES
from ..provider import readable
from ..resolution.resolve import resolve
from ..results import Estimates
from .figures import BLUE, GREEN, GREY, ORANGE, literal, new_axes, saved, shortened

#: One for each source of estimates, in the order of temperature.
_DASHES = ("--", ":", "-.")


def plot_curve(
    identifier: Identifier,
    name: str,
    path: FilePath | None = None,
    *,
    known: Known | None = None,
    replace: str = "estimates",
    Tmin: float | None = None,
    Tmax: float | None = None,
) -> Figure:
    """One of `resolve`'s curves, such as "mul", as a matplotlib figure; saved if a path is given.

    Data are drawn solid and estimates dashed. `Tmin` and `Tmax` are in K; by default it spans the liquid's range.

    >>> plot_curve("aniline", "mul", Tmin=280, Tmax=450).axes[0].get_ylabel()
    'mul, mPa s'
    """
    if name not in CURVES:
        raise EstimationError(f"{shown(name)} is not a curve: use one of {', '.join(CURVES)}")
    values = resolve(identifier, known, replace)
    curve, (unit, size) = values.curves[name], readable(CURVES[name].unit)
    usual = _usual_range(curve, values)
    start, end = Tmin or usual[0], Tmax or usual[1]
    if not 0 < start < end < 1e5:
        raise EstimationError(f"{start:g} to {end:g} K is no range of temperatures: give the lower one first")
    title = f"{CURVES[name].meaning.capitalize()} of {shortened(values.name)}"
    axes = new_axes(title, "temperature, K", f"{name}, {unit}")
    pieces = [piece for piece in curve.pieces() if piece.Tmin < end and piece.Tmax > start]
    estimators = dict.fromkeys(piece.source for piece in pieces if piece.kind == "estimated")
    dashes = dict(zip(estimators, cycle(_DASHES)))
    labels: set[str] = set()
    for piece in pieces:
        Ts = np.linspace(max(piece.Tmin, start), min(piece.Tmax, end), 80).tolist()
        labels |= _draw(axes, piece, Ts, size, dashes, labels)
    if curve.points:
        Ts, own = zip(*curve.points, strict=True)
        axes.plot(Ts, np.array(own) / size, "o", color=ORANGE, label="your values", zorder=3)
    for key in ("Tm", "Tb", "Tc"):
        if key in values and start <= values[key].value <= end:
            axes.axvline(values[key].value, color=GREY, linewidth=0.8, linestyle=":")
            place = {"xycoords": axes.get_xaxis_transform(), "xytext": (3, 4), "textcoords": "offset points"}
            axes.annotate(key, (values[key].value, 0), color=GREY, fontsize=9, **place)
    if name in ARRHENIUS:
        axes.set_yscale("log")
        axes.yaxis.set_major_formatter("{x:g}")
        axes.yaxis.set_minor_formatter(LogFormatter(minor_thresholds=(1, 0.4)))
    axes.figure.legend(fontsize=9, loc="outside lower center", frameon=False)
    return saved(axes.figure, path)


def _draw(
    axes: Any, piece: Curve, Ts: list[float], size: float, dashes: Mapping[str, str], labelled: set[str]
) -> set[str]:
    """Returns the labels that it used."""
    ys = np.array([piece.function(T) for T in Ts]) / size
    label = literal(f"{piece.kind}: {piece.source}")
    style = {"color": BLUE, "linestyle": dashes[piece.source]} if piece.kind == "estimated" else {"color": GREEN}
    axes.plot(Ts, ys, label=None if label in labelled else label, **style)
    if not piece.band:
        return {label}
    low, high = np.array([piece.band(T) for T in Ts]).T * ys
    band = "90 % interval"
    axes.fill_between(Ts, low, high, color=BLUE, alpha=0.15, linewidth=0, label=None if band in labelled else band)
    return {label, band}


def _usual_range(curve: Curve, values: Estimates) -> tuple[float, float]:
    if curve.name == "Cpg":
        start, end = 200.0, 1000.0
    elif "Tc" in values:
        Tc = values["Tc"].value
        freezing = values["Tm"].value if "Tm" in values else 0
        start = max(min(freezing, 273.15), 0.33 * Tc)
        end = (0.9 if CURVES[curve.name].ends_before_Tc else 1) * Tc
    else:
        start, end = curve.Tmin, curve.Tmax
    own = [point.T for point in curve.points]
    return min([start, *(0.98 * T for T in own)]), max([end, *(1.02 * T for T in own)])
