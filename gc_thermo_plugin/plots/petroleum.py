"""Pictures of a simulated mixture and of an assay."""

from typing import Any

import numpy as np
from matplotlib.ticker import LogLocator, MaxNLocator, NullFormatter

from ..petroleum.assay import Assay
from ..petroleum.cut import Cut
from ..physics.viscosity import CST
from .figures import BLUE, GREEN, GREY, ORANGE, Picture, new_axes, saved

_COLOURS = {"paraffins": BLUE, "naphthenes": GREEN, "aromatics": ORANGE, "olefins": GREY}


def plot_cut(cut: Cut, path: Any) -> Any:
    axes = new_axes(f"Simulated mixture of {cut.name} (not a predicted composition)", "carbon number", "mole %")
    carbons, families = cut._candidates.columns["C"].astype(int), np.array(cut._candidates.families)
    numbers = np.unique(carbons[cut._x > 5e-4])
    base = np.zeros(len(numbers))
    for family, share in cut.families.items():
        heights = 100 * np.bincount(carbons, cut._x * (families == family))[numbers]
        axes.bar(numbers, heights, bottom=base, color=_COLOURS[family], label=f"{family}, {share:.0%} by volume")
        base += heights
    axes.xaxis.set_major_locator(MaxNLocator(integer=True))
    axes.set_ylim(0, 1.3 * base.max())
    axes.legend()
    return saved(axes.figure, path)


def plot_assay(assay: Assay, path: Any) -> Any:
    figure = Picture(figsize=(10.5, 4.6), layout="constrained")
    boiling, viscosity = figure.subplots(1, 2, width_ratios=(3, 2))
    _draw_boiling(boiling, assay)
    _draw_viscosity(viscosity, assay)
    for axes in (boiling, viscosity):
        axes.grid(alpha=0.25)
        axes.set_axisbelow(True)
    return saved(figure, path)


def _draw_boiling(axes: Any, assay: Assay) -> None:
    curve = assay._curve
    basis = curve.basis if curve else "volume"
    axes.set_title(f"Assay: d20 {assay.d20:.4f} g/cm3, {assay.MW:.0f} g/mol", fontsize=11)
    axes.set(xlabel=f"distilled, % by {basis}", ylabel="boiling point, °C", xlim=(0, 100))
    shares = assay.volume_fractions if basis == "volume" else assay.ws
    pairs = sorted(zip(assay._fractions, shares, strict=True), key=lambda pair: pair[0].Tb)
    edges = 100 * np.cumsum([0, *(share for _, share in pairs)])
    axes.stairs(
        [f.Tb - 273.15 for f, _ in pairs], edges, baseline=None, color=ORANGE, linewidth=1.6, label="components"
    )
    if curve:
        first, last = curve.measured
        percents = np.linspace(first, last, 201)
        axes.plot(percents, curve(percents) - 273.15, color=BLUE, label="true boiling point")
        ends = [np.linspace(*span) for span in ((0, first), (last, 100)) if span[0] < span[1]]
        for k, percents in enumerate(ends):
            axes.plot(
                percents, curve(percents) - 273.15, color=BLUE, linestyle=":", label=None if k else "extrapolated"
            )
    axes.legend(loc="upper left")


def _draw_viscosity(axes: Any, assay: Assay) -> None:
    measured = np.array(assay._viscosities).reshape(-1, 2)
    Ts = np.linspace(min([283.15, *measured[:, 0]]), max([393.15, *measured[:, 0]]), 23)
    viscosity = assay.viscosity
    value, low, high = np.array([(e.value, e.low, e.high) for e in map(viscosity.at, Ts.tolist())]).T / CST
    axes.set_title("Viscosity above the pour point", fontsize=11)
    axes.set(xlabel="temperature, °C", ylabel="kinematic viscosity, cSt", yscale="log")
    axes.plot(Ts - 273.15, value, color=BLUE, label="whole oil")
    axes.fill_between(Ts - 273.15, low, high, color=BLUE, alpha=0.15, linewidth=0, label="90 % interval")
    if len(measured):
        axes.plot(measured[:, 0] - 273.15, measured[:, 1], "o", color=ORANGE, label="measured")
    if high.max() < 1000 * low.min():
        axes.yaxis.set_major_locator(LogLocator(subs=(1, 2, 5)))
    axes.yaxis.set_major_formatter("{x:g}")
    axes.yaxis.set_minor_formatter(NullFormatter())
    axes.legend(loc="upper right")
