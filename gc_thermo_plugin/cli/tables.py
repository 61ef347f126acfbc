"""The commands for many compounds: batch and validate."""

import sys
import warnings
from collections.abc import Iterator
from contextlib import ExitStack, closing
from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Option

import gc_thermo_plugin as gct

from ..errors import EstimationError, EstimationWarning
from ..files.writing import FORMATS, format_of, write_file, write_stream
from ..provider import PROPERTIES, readable
from . import display
from .options import Data, Format, FormatOption, Method, Order


def batch(
    file: Annotated[Path, Argument(help="CSV, TSV, xlsx, SDF, .smi, or one identifier on each line.")],
    output: Annotated[
        Path | None, Option("--output", "-o", help="A .csv, .jsonl or .xlsx file; else CSV is printed.")
    ] = None,
    method: Method = "best",
    order: Order = None,
    data: Data = None,
    intervals: Annotated[bool, Option("--intervals", help="Add the ends of each 90 % interval.")] = False,
    sources: Annotated[bool, Option("--sources", help="Add each value's source, and the notes.")] = False,
    jobs: Annotated[int, Option("--jobs", "-j", help="Processes to use; -1 is every core.")] = 1,
    scheduler: Annotated[str | None, Option(help="The address of a Dask scheduler to run on.")] = None,
    form: Annotated[str | None, Option("--format", help="csv, tsv, jsonl or json, whatever the suffix.")] = None,
) -> None:
    """Estimate every compound of a file, in SI. A bad row gets its reason in the column `error`."""
    from ..batch.rows import Job, table_results
    from ..files.compounds import open_compounds

    if form and form not in set(FORMATS.values()) - {"xlsx"}:
        raise EstimationError(f"there is no format {form!r}: use csv, tsv, jsonl or json")
    kind = form or (format_of(output) if output else "csv")
    for source in filter(None, (file, data)):
        if output and output.exists() and source.exists() and output.samefile(source):
            raise EstimationError(f"{output} is an input too: write to another file")
    table, job = open_compounds(file), Job.checked(method, order, data, intervals, sources)
    counts = {"rows": 0, "failed": 0}

    def counted(rows: Iterator[list[Any]]) -> Iterator[list[Any]]:
        for row in rows:
            counts["rows"] += 1
            counts["failed"] += row[-1] is not None
            yield row

    with ExitStack() as stack:
        executor = stack.enter_context(_client(scheduler)) if scheduler else None
        header, rows = table_results(table, job, jobs, executor)
        if sys.stderr.isatty() and (output or not sys.stdout.isatty()):
            rows = stack.enter_context(closing(display.with_progress(rows, sum(1 for _ in table.rows()))))
        if output:
            write_file(output, header, counted(rows), kind)
        else:
            write_stream(sys.stdout, header, counted(rows), kind)
    if output or counts["failed"]:
        print(f"{counts['rows']} rows, {counts['failed']} with an error", file=sys.stderr)


def _client(address: str) -> Any:
    try:
        from distributed import Client
    except ImportError:
        raise EstimationError("--scheduler needs Dask: install gc-thermo-plugin[dask]") from None
    try:
        return Client(address, timeout=10, set_as_default=False)
    except (OSError, ValueError) as error:
        raise EstimationError(f"no Dask scheduler answers at {address}: {error}") from None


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
