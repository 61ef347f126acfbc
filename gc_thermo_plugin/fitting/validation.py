"""Every method's estimates for the measured table or for a user's measurements."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from .._tables import read_arrays, read_json
from ..errors import EstimationError
from ..estimators.intervals import FILE as RESIDUALS
from ..estimators.learned import gc_gp
from ..estimators.learned.targets import TARGETS
from ..estimators.measurements import Measurement, checksum, measured_table, skeleton
from ..estimators.provider_calls import checked_options
from ..plugins import provider_named
from .scoring import estimates_for

FILE = "held_out.npz"
#: The names under which that file holds the estimates of gc-gp, for each way to hide compounds.
GP_BY_SPLIT = {"skeleton": "gc-gp", "scaffold": "gc-gp by scaffold"}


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
    """Whether gc-gp was fitted to a measurement of this property of this skeleton, or of one that it follows from."""
    arrays = read_arrays(gc_gp.FILE)
    fitted = {
        name: set(arrays["skeletons"][arrays[f"{name}/rows"][arrays[f"{name}/measured"]]].tolist()) for name in TARGETS
    }
    return [
        all(checksum(skeleton(m.inchikey)) in fitted.get(name, ()) for name in gc_gp.sources_of(m.property))
        for m in rows
    ]
