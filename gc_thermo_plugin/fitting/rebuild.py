"""Rebuilds what `tables/` holds beyond the published parameters: python -m gc_thermo_plugin.fitting [STEP...]"""

import argparse
from collections.abc import Callable

import numpy as np

from .._tables import read_arrays, write_arrays, write_json
from ..estimators.intervals import FILE as RESIDUALS
from ..estimators.learned import gc_gp
from ..estimators.measurements import measured_table, skeleton
from ..estimators.published import distance_weighting
from ..plugins import is_ours, methods
from . import cross_validation as cv
from . import cut_candidates, measured, validation
from .gp import train
from .library import library


def _measured(jobs: int) -> None:
    for reason, count in measured.build().most_common():
        print(f"removed {count:3} {reason}")


def _counts(jobs: int) -> None:
    table, arrays = measured_table(), {}
    position = {key: k for k, key in enumerate(dict.fromkeys(m.inchikey for m in table))}
    for method in (distance_weighting.JobackNW(), distance_weighting.MarreroGaniNW()):
        counts = method.counted(table)
        entries = [(position[key], *item) for key in counts for item in counts[key].items()]
        arrays[method.base.name] = np.array(entries, dtype=np.int32)
    write_arrays(distance_weighting.FILE, arrays)


def _fit(hidden: set[str]) -> tuple[list[int], np.ndarray]:
    if hidden:
        return cv.gp_on_hidden(hidden)
    write_arrays(gc_gp.FILE, train(library(), np.ones(len(library().smiles), dtype=bool)))
    return [], np.zeros((0, 6))


def _gp(jobs: int) -> None:
    folds = cv.folds({m.inchikey: skeleton(m.inchikey) for m in measured_table()})
    estimates = cv.assembled(cv.in_parallel(_fit, [set(), *folds], jobs))
    write_arrays(validation.FILE, {cv.GP: estimates.astype(np.float32)})


def _residuals(jobs: int) -> None:
    names = [name for name, p in methods().items() if is_ours(p) and name not in ("best", cv.GP)]
    variants = [*reversed(names), "constantinou-gani order 1", "marrero-gani order 1", "marrero-gani order 2"]
    estimates = dict(zip(variants, cv.in_parallel(cv.table_estimates, variants, jobs), strict=True))
    quantiles = cv.calibrate(estimates)
    kept = {cv.GP: read_arrays(validation.FILE)[cv.GP]} | {name: estimates[name].astype(np.float32) for name in names}
    write_arrays(validation.FILE, kept)
    write_json(
        RESIDUALS,
        {"ranking": cv.rank(kept), "Tc_Pc_correlation": cv.error_correlation(kept[cv.GP]), "methods": quantiles},
    )


STEPS: dict[str, Callable[[int], None]] = {
    "measured": _measured,
    "counts": _counts,
    "gp": _gp,
    "residuals": _residuals,
    "cuts": lambda jobs: cut_candidates.build(),
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("steps", nargs="*", metavar="STEP", help=f"{', '.join(STEPS)}; by default all, in this order")
    parser.add_argument("--jobs", type=int, default=2, help="processes; each needs up to 9 GB for gp")
    arguments = parser.parse_args()
    if unknown := set(arguments.steps) - STEPS.keys():
        parser.error(f"there is no step {', '.join(sorted(unknown))}")
    for name in (name for name in STEPS if name in (arguments.steps or STEPS)):
        print(name, flush=True)
        STEPS[name](arguments.jobs)
