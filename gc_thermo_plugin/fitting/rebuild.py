"""Rebuilds what `tables/` holds beyond the published parameters: python -m gc_thermo_plugin.fitting [STEP...]"""

import argparse
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from functools import partial
from itertools import product
from multiprocessing import get_context
from pathlib import Path

import numpy as np

from .._tables import read_arrays, write_arrays, write_json
from ..errors import EstimationError
from ..estimators.intervals import FILE as RESIDUALS
from ..estimators.learned import gc_gp
from ..estimators.measurements import FOLDS, measured_table
from ..estimators.published import distance_weighting
from ..plugins import is_ours, methods
from ..resolution.sources import coolprop
from . import (
    cross_checks,
    curve_fit,
    curve_folds,
    cut_candidates,
    cut_errors,
    folds,
    identities,
    measured,
    pm7,
    validation,
)
from . import cross_validation as cv
from .curve_data import curve_data
from .gp import train
from .library import SPLITS
from .pairs import class_errors, kij_fits, properties
from .pairs import tables as pair_tables
from .supplements import supplements
from .training import training_library


@dataclass(frozen=True)
class Settings:
    extra: Path | None
    work: Path
    resume: bool
    jobs: int
    hold_out: bool = False


def _measured(settings: Settings) -> None:
    for reason, count in measured.build().most_common():
        print(f"removed {count:3} {reason}")


def _counts(settings: Settings) -> None:
    table, arrays = measured_table(), {}
    position = {key: k for k, key in enumerate(dict.fromkeys(m.inchikey for m in table))}
    for method in (distance_weighting.JobackNW(), distance_weighting.MarreroGaniNW()):
        counts = method.counted(table)
        entries = [(position[key], *item) for key in counts for item in counts[key].items()]
        arrays[method.base.name] = np.array(entries, dtype=np.int32)
    write_arrays(distance_weighting.FILE, arrays)


def _pm7(settings: Settings) -> None:
    journal = settings.work / "pm7.csv"
    if not settings.resume:
        journal.unlink(missing_ok=True)
    pm7.build((m for m in (*measured_table(), *supplements(settings.extra)) if m.property == "Hfg"), journal)


def _cross_checks(settings: Settings) -> None:
    print(f"rejected {cross_checks.build()} rows")


def _gp(settings: Settings) -> None:
    library = training_library(settings.extra)
    write_arrays(gc_gp.FILE, train(library, np.ones(len(library.smiles), dtype=bool)))


def _folds(settings: Settings) -> None:
    every = [folds.Fold(split, number, settings.work) for split, number in product(SPLITS, range(FOLDS))]
    missing = [fold for fold in every if not (settings.resume and fold.is_done())]
    cv.in_parallel(partial(folds.fit_and_score, extra=settings.extra), missing, settings.jobs)
    held_out = {
        name: folds.assembled(fold for fold in every if fold.split == split)
        for split, name in validation.GP_BY_SPLIT.items()
    }
    write_arrays(validation.FILE, read_arrays(validation.FILE) | held_out)


def _residuals(settings: Settings) -> None:
    names = [name for name, p in methods().items() if is_ours(p) and name not in ("best", cv.GP)]
    variants = [*reversed(names), "constantinou-gani order 1", "marrero-gani order 1", "marrero-gani order 2"]
    estimates = dict(zip(variants, cv.in_parallel(cv.table_estimates, variants, settings.jobs), strict=True))
    quantiles, stored = cv.calibrate(estimates), read_arrays(validation.FILE)
    kept = {cv.GP: stored[cv.GP]} | {name: estimates[name].astype(np.float32) for name in names}
    write_arrays(validation.FILE, kept | {name: stored[name] for name in validation.GP_BY_SPLIT.values()})
    write_json(
        RESIDUALS,
        {"ranking": cv.rank(kept), "Tc_Pc_correlation": cv.error_correlation(kept[cv.GP]), "methods": quantiles},
    )


def _curve_folds(settings: Settings) -> None:
    data = curve_data(settings.extra)
    curve_folds.fit_folds(data, settings.work, settings.resume)
    curve_folds.calibrate(data, settings.work)


def _index(settings: Settings) -> None:
    identities.build_index()
    coolprop.write_table()


def _kij(settings: Settings) -> None:
    from . import fitted_kij  # it imports CoolProp, which takes seconds

    fitted_kij.build()


def _phase_errors(settings: Settings) -> None:
    from . import phase_errors  # it imports CoolProp too

    phase_errors.build()


def _training_folder(settings: Settings) -> Path:
    if settings.extra is None:
        raise EstimationError("the pairs are fitted to measurements that are not shipped: give them with --extra")
    return settings.extra


def _pairs(settings: Settings) -> None:
    build = partial(pair_tables.build, folder=_training_folder(settings), with_release=not settings.hold_out)
    for name, report in zip(("with", "without"), cv.in_parallel(build, (True, False), settings.jobs), strict=True):
        print(f"Cross-validation {name} Dortmund 2.0:\n{report}")


def _pair_kij(settings: Settings) -> None:
    print(kij_fits.build(_training_folder(settings), not settings.hold_out, settings.jobs))


def _pair_properties(settings: Settings) -> None:
    build = partial(properties.build, folder=_training_folder(settings), with_release=not settings.hold_out)
    print(*cv.in_parallel(build, properties.FILES, settings.jobs), sep="\n")


STEPS: dict[str, Callable[[Settings], None]] = {
    "index": _index,
    "synonyms": lambda settings: identities.build_synonyms(),
    "measured": _measured,
    "counts": _counts,
    "pm7": _pm7,
    "witnesses": _cross_checks,
    "gp": _gp,
    "folds": _folds,
    "residuals": _residuals,
    "curves": lambda settings: curve_fit.build(curve_data(settings.extra)),
    "curve-folds": _curve_folds,
    "cuts": lambda settings: cut_candidates.build(),
    "cut-errors": lambda settings: cut_errors.build(),
    "kij": _kij,
    "phase-errors": _phase_errors,
    "pairs": _pairs,
    "pair-properties": _pair_properties,
    "pair-kij": _pair_kij,
    "pair-errors": lambda settings: class_errors.build(_training_folder(settings), not settings.hold_out),
}
#: These need programs of their own, Java with OPSIN and MOPAC, and so run only when named, or with --all.
_NAMED_ONLY = ("synonyms", "pm7")
#: Without --extra these have nothing to fit to, and their tables stay as they are.
_NEED_EXTRA = {"pairs", "pair-kij", "pair-properties", "pair-errors"}


def _run(name: str, settings: Settings) -> None:
    STEPS[name](settings)


def _run_apart(name: str, settings: Settings) -> None:
    """In a new process, which reads the tables as the earlier steps have left them, and gives its memory back."""
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        pool.submit(_run, name, settings).result()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("steps", nargs="*", metavar="STEP", help=f"{', '.join(STEPS)}; they run in this order")
    add("--all", action="store_true", help=f"also run {' and '.join(_NAMED_ONLY)}, which by default are left out")
    add("--extra", type=Path, metavar="FOLDER", help="further measurements to fit to, such as Tb.csv")
    add("--work", type=Path, default=Path("build/fitting"), metavar="FOLDER", help="for the folds' models")
    add("--resume", action="store_true", help="keep the folds and PM7 values that the work folder already has")
    add("--hold-out", action="store_true", help="fit the pairs without pairs/release/, so that those can be scored")
    add("--jobs", type=int, default=2, help="processes; each needs up to 5 GB")
    arguments = parser.parse_args()
    if unknown := set(arguments.steps) - STEPS.keys():
        parser.error(f"there is no step {', '.join(sorted(unknown))}")
    if arguments.extra and not arguments.extra.is_dir():
        parser.error(f"there is no folder {arguments.extra}")
    if arguments.jobs < 1:
        parser.error("--jobs must be at least 1")
    chosen = STEPS.keys() if arguments.all else arguments.steps or STEPS.keys() - _NAMED_ONLY
    if not (arguments.extra or arguments.steps):
        chosen = set(chosen) - _NEED_EXTRA
    settings = Settings(arguments.extra, arguments.work, arguments.resume, arguments.jobs, arguments.hold_out)
    try:
        settings.work.mkdir(parents=True, exist_ok=True)
        for name in (name for name in STEPS if name in chosen):
            print(name, flush=True)
            start = time.monotonic()
            _run_apart(name, settings)
            print(f"{name} took {(time.monotonic() - start) / 60:.1f} min", flush=True)
    except (EstimationError, OSError) as error:
        parser.exit(1, f"error: {error}\n")
