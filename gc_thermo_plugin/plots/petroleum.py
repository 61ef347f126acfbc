"""Pictures of a simulated mixture and of an assay."""

from typing import Any

import numpy as np
from matplotlib.ticker import MaxNLocator

from ..petroleum.assay import Assay
from ..petroleum.cut import Cut
from .figures import BLUE, GREEN, GREY, ORANGE, new_axes, saved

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
    curve = assay._curve
    basis = curve.basis if curve else "volume"
    axes = new_axes(
        f"Assay: d20 {assay.d20:.4f} g/cm3, {assay.MW:.0f} g/mol", f"distilled, % by {basis}", "boiling point, °C"
    )
    shares = assay.volume_fractions if basis == "volume" else assay.ws
    pairs = sorted(zip(assay._fractions, shares, strict=True), key=lambda pair: pair[0].Tb)
    edges = 100 * np.cumsum([0, *(share for _, share in pairs)])
    axes.stairs(
        [f.Tb - 273.15 for f, _ in pairs], edges, baseline=None, color=ORANGE, linewidth=1.6, label="components"
    )
    if curve:
        percents = np.linspace(0, 100, 201)
        axes.plot(percents, curve(percents) - 273.15, color=BLUE, label="true boiling point")
    axes.set_xlim(0, 100)
    axes.legend(loc="upper left")
    return saved(axes.figure, path)
