"""Every method's estimates for the measured table or for a user's measurements, and their parity plots."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from .._tables import read_arrays, read_json
from ..errors import EstimationError
from ..estimation import checked_options
from ..intervals import FILE as RESIDUALS
from ..measurements import Measurement, measured_table, skeleton
from ..plugins import provider_named
from ..provider import PROPERTIES
from ..units import readable
from .scoring import cases, estimates_for

FILE = "held_out.npz"


def cross_validated(names: Sequence[str]) -> dict[str, np.ndarray]:
    """Our methods' estimates were made by the rebuild command, fold by fold. A plugin's are made now."""
    table, stored = measured_table(), read_arrays(FILE)
    best = stored["best"] = np.full_like(stored["gc-gp"], np.nan)
    properties = np.array([m.property for m in table])
    for name, ranking in read_json(RESIDUALS)["ranking"].items():
        for method in reversed(ranking):
            rows = (properties == name) & ~np.isnan(stored[method][:, 0])
            best[rows] = stored[method][rows]
    return {
        name: stored[name].astype(float) if name in stored else estimates_for(provider_named(name), table)
        for name in names
    }


def on_measurements(rows: Sequence[Measurement], names: Sequence[str], data: Any = None) -> dict[str, np.ndarray]:
    providers = [provider_named(name) for name in names]
    if data is not None and not any("data" in p.options for p in providers):
        raise EstimationError("none of these methods takes data: choose a -nw or -dw method")
    return {
        p.name: estimates_for(p, rows, **checked_options(p, data=data if "data" in p.options else None))
        for p in providers
    }


def seen(rows: Sequence[Measurement]) -> list[bool]:
    """Whether gc-gp was fitted to this property of this skeleton."""
    fitted = {(skeleton(m.inchikey), m.property) for m in measured_table()}
    return [(skeleton(m.inchikey), m.property) in fitted for m in rows]


def plot_parity(rows: Sequence[Measurement], estimates: Mapping[str, np.ndarray], path: Any) -> Any:
    """A panel for each property: the first method in colour, over the second in grey."""
    from ..figures import BLUE, Picture, saved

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
