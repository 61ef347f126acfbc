"""Estimates against measurements, as a picture."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from ..errors import EstimationError
from ..estimators.measurements import Measurement
from ..plots.figures import BLUE, Picture, saved
from ..property_records import PROPERTIES
from ..provider import readable
from .scoring import cases


def plot_parity(rows: Sequence[Measurement], estimates: Mapping[str, np.ndarray], path: Any) -> Any:
    """A panel for each property: the first method in colour, over the second in grey."""

    truth = np.array([m.value for m in rows])
    drawn = list(estimates.items())[:2]
    panels = [
        case
        for case in cases(rows)
        if case[0] in PROPERTIES and any(np.isfinite(a[case[1], 0]).any() for _, a in drawn)
    ]
    if not panels:
        raise EstimationError("there is no estimate to plot: choose another method")
    width = min(len(panels), 4)
    height = -(-len(panels) // width)
    figure = Picture(figsize=(3.2 * width, 3.1 * height), layout="constrained")
    for position, (name, chosen, _) in enumerate(panels, 1):
        unit, size = readable(PROPERTIES[name].unit)
        axes, x = figure.add_subplot(height, width, position), truth[chosen] / size
        for (method, array), colour, layer in zip(drawn, (BLUE, "#bbbbbb"), (3, 2), strict=False):
            y = array[chosen, 0] / size
            if (count := np.isfinite(y).sum()) > 0:
                label = f"{method}: {np.nanmean(np.abs(y - x)):.3g}, n = {count}"
                axes.scatter(x, y, s=5, color=colour, linewidths=0, zorder=layer, label=label, rasterized=True)
        margin = 0.08 * (np.ptp(x) or abs(x[0]) or 1)
        limits = x.min() - margin, x.max() + margin
        axes.plot(limits, limits, color="black", linewidth=0.6, zorder=4)
        axes.set(xlim=limits, ylim=limits, xlabel="measured", ylabel="estimated", title=f"{name}, {unit}".rstrip(", "))
        axes.locator_params(nbins=5)
        axes.legend(title="mean error", fontsize=7, title_fontsize=7, loc="upper left", markerscale=2)
    return saved(figure, path)
