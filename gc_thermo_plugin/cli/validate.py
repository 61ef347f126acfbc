"""The command that scores methods against measurements."""

import warnings
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Option

import gc_thermo_plugin as gct

from ..errors import EstimationError, EstimationWarning, shown
from ..property_records import PROPERTIES
from ..provider import readable
from . import display
from .options import Data, Format, FormatOption

if TYPE_CHECKING:
    from ..estimators.measured_points import MeasuredPoint
    from ..estimators.measurements import Measurement
    from ..fitting.scoring import Score

#: So many values seldom all miss a 90 % interval by chance.
_FEWEST_TO_DOUBT = 3


def validate(
    file: Annotated[
        Path | None, Argument(help="Your measurements, with a column T for curves; else ours, cross-validated.")
    ] = None,
    method: Annotated[list[str] | None, Option("--method", "-m", help="Only this method. Repeatable.")] = None,
    by_family: Annotated[bool, Option("--by-family", help="Also score each chemical family.")] = False,
    unseen: Annotated[bool, Option("--unseen", help="Leave out the file's values that gc-gp was fitted to.")] = False,
    data: Data = None,
    plot: Annotated[Path | None, Option(help="Draw parity plots of the first two methods into this file.")] = None,
    form: FormatOption = Format.table,
) -> None:
    """Score the methods against measurements: coverage, mean and median error, and how often intervals hold."""
    from ..estimators.measurements import measured_table
    from ..fitting import curve_validation, scoring, validation

    names = method or ["best", "joback", *(name for name in gct.methods() if name not in ("best", "joback"))]
    if file:
        rows, points, notes = _read(file, unseen)
        estimates = validation.on_measurements(rows, names, data)
        of_curves = curve_validation.on_points(points, names, by_family)
    elif data or unseen:
        raise EstimationError("--data and --unseen need a file to score: give one")
    else:
        rows, estimates = measured_table(), validation.cross_validated(names)
        of_curves = curve_validation.cross_validated(names, by_family)
        notes = ["gc-gp: 5 folds by skeleton; -nw and -dw: each skeleton left out; published methods: as published"]
    of_constants = scoring.scores(rows, estimates, by_family)
    if not (scores := of_constants + of_curves):
        raise EstimationError(f"there is nothing to score: no method has an estimate for these rows ({notes[0]})")
    if file:
        _check_units(scores)
    if any(_is_curve(score) for score in of_curves):
        notes.append("curves: a compound counts once, by its mean |ln(estimate / measured)|; 0.05 is about 5 %")
    if plot:
        from ..fitting.parity import plot_parity

        if not of_constants:
            raise EstimationError("--plot draws constants, and there are none: draw a curve with `gc-thermo plot`")
        plot_parity(rows, estimates, plot)
    if form is not Format.table:
        return display.show_records("scores", [score._asdict() for score in scores], form, notes=notes)
    for label in dict.fromkeys(score.property for score in scores):
        _show([score for score in scores if score.property == label], by_family)
    print("\n".join(notes))


def _read(file: Path, unseen: bool) -> tuple[list["Measurement"], list["MeasuredPoint"], list[str]]:
    """The file's constants and points that are to be scored, and notes on the rest."""
    from ..files.measurements import read_with_points
    from ..fitting import curve_validation, validation

    skipped: list[str] = []
    rows, points, unread = read_with_points(file, skipped)
    for line in skipped:
        warnings.warn(f"skipped {line}", EstimationWarning, stacklevel=1)
    seen_rows = [a or b for a, b in zip(validation.seen(rows), curve_validation.seen(rows), strict=True)]
    seen_points = curve_validation.seen(points)
    seen = seen_rows + seen_points
    notes = [f"gc-gp was fitted to {sum(seen)} of the {len(seen)} values{': they are left out' * unseen}"]
    notes += [f"{len(skipped)} unreadable rows are skipped"] * bool(skipped)
    notes += [f"these columns are not scored: {', '.join(map(shown, unread))}"] * bool(unread)
    if unseen:
        rows = [m for m, is_seen in zip(rows, seen_rows, strict=True) if not is_seen]
        points = [m for m, is_seen in zip(points, seen_points, strict=True) if not is_seen]
    return rows, points, notes


def _check_units(scores: list["Score"]) -> None:
    held: dict[str, float] = {}
    for score in scores:
        if score.within_interval is not None and score.estimated >= _FEWEST_TO_DOUBT:
            held[score.property] = max(held.get(score.property, 0), score.within_interval)
    if missed := [label for label, share in held.items() if not share and "given" not in label]:
        text = f"no method's interval holds any value of {', '.join(missed)}"
        warnings.warn(
            f"{text}: check the unit in its header, since a bare number is SI", EstimationWarning, stacklevel=1
        )


def _is_curve(score: "Score") -> bool:
    return score.property.split()[0] not in PROPERTIES or score.property == "Cpg curve"


def _show(scores: list["Score"], by_family: bool) -> None:
    """One property's table."""
    label = scores[0].property
    unit, size = ("|ln ratio|", 1.0) if _is_curve(scores[0]) else readable(PROPERTIES[label.split()[0]].unit)
    header = ["method", *["family"] * by_family, "count", "coverage", "mean error", "median", "in interval"]
    table = [
        [s.method, *[s.family] * by_family, s.estimated, f"{s.coverage:.0%}"]
        + [None if error is None else f"{error / size:.3g}" for error in (s.mean_error, s.median_error)]
        + [None if s.within_interval is None else f"{s.within_interval:.0%}"]
        for s in scores
    ]
    display.show_table(header, table, f"{label}, {unit}".rstrip(", "))
