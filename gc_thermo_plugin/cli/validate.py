"""The command that scores methods against measurements."""

import warnings
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

import gc_thermo_plugin as gct

from ..errors import EstimationError, EstimationWarning
from ..provider import PROPERTIES, readable
from . import display
from .options import Data, Format, FormatOption


def validate(
    file: Annotated[Path | None, Argument(help="Your measurements; else the measured table, cross-validated.")] = None,
    method: Annotated[list[str] | None, Option("--method", "-m", help="Only this method. Repeatable.")] = None,
    by_family: Annotated[bool, Option("--by-family", help="Also score each chemical family.")] = False,
    unseen: Annotated[bool, Option("--unseen", help="Leave out the file's values that gc-gp was fitted to.")] = False,
    data: Data = None,
    plot: Annotated[Path | None, Option(help="Draw parity plots of the first two methods into this file.")] = None,
    form: FormatOption = Format.table,
) -> None:
    """Score the methods against measurements: coverage, mean and median error, and how often intervals hold."""
    from ..estimators.measurements import measured_table
    from ..files.measurements import read_measurements
    from ..fitting import scoring, validation

    names = method or ["best", "joback", *(name for name in gct.methods() if name not in ("best", "joback"))]
    if file:
        skipped: list[str] = []
        rows = read_measurements(file, skipped)
        fitted = validation.seen(rows)
        for line in skipped:
            warnings.warn(f"skipped {line}", EstimationWarning, stacklevel=1)
        notes = [f"gc-gp was fitted to {sum(fitted)} of the {len(rows)} values{': they are left out' * unseen}"]
        notes += [f"{len(skipped)} unreadable rows are skipped"] * bool(skipped)
        rows = [m for m, is_seen in zip(rows, fitted, strict=True) if not (unseen and is_seen)]
        estimates = validation.on_measurements(rows, names, data)
    elif data or unseen:
        raise EstimationError("--data and --unseen need a file to score: give one")
    else:
        rows, estimates = measured_table(), validation.cross_validated(names)
        notes = ["gc-gp: 5 folds by skeleton; -nw and -dw: each skeleton left out; published methods: as published"]
    if not (scores := scoring.scores(rows, estimates, by_family)):
        raise EstimationError(f"there is nothing to score: no method has an estimate for these rows ({notes[0]})")
    if plot:
        from ..fitting.parity import plot_parity

        plot_parity(rows, estimates, plot)
    if form is not Format.table:
        return display.show_records("scores", [score._asdict() for score in scores], form, notes=notes)
    for label in dict.fromkeys(score.property for score in scores):
        unit, size = readable(PROPERTIES[label.split()[0]].unit)
        header = ["method", *["family"] * by_family, "count", "coverage", "mean error", "median", "in interval"]
        table = [
            [s.method, *[s.family] * by_family, s.estimated, f"{s.coverage:.0%}"]
            + [None if error is None else f"{error / size:.3g}" for error in (s.mean_error, s.median_error)]
            + [None if s.within_interval is None else f"{s.within_interval:.0%}"]
            for s in scores
            if s.property == label
        ]
        display.show_table(header, table, f"{label}, {unit}".rstrip(", "))
    print("\n".join(notes))
