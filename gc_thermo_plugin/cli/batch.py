"""The command for many compounds: batch."""

import sys
from collections.abc import Iterator
from contextlib import ExitStack, closing
from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Option

from ..errors import EstimationError
from ..files.writing import FORMATS, format_of, write_file, write_stream
from . import display
from .options import Data, Method, Order


def batch(
    file: Annotated[Path, Argument(help="CSV, TSV, xlsx, JSON, SDF, .smi, or one identifier on each line.")],
    output: Annotated[
        Path | None, Option("--output", "-o", help="A .csv, .tsv, .json, .jsonl or .xlsx file; else CSV is printed.")
    ] = None,
    method: Method = "best",
    order: Order = None,
    data: Data = None,
    intervals: Annotated[bool, Option("--intervals", help="Add the ends of each 90 % interval.")] = False,
    sources: Annotated[bool, Option("--sources", help="Add each value's source, and the notes.")] = False,
    properties: Annotated[
        list[str] | None, Option("--properties", "-p", help="Only these, such as Tb,Tc: the rest is not computed.")
    ] = None,
    T: Annotated[str | None, Option("--T", help="Add the curves' values at this temperature, such as 40C.")] = None,
    jobs: Annotated[int, Option("--jobs", "-j", help="Processes to use; -1 is every core.")] = 1,
    scheduler: Annotated[str | None, Option(help="The address of a Dask scheduler to run on.")] = None,
    form: Annotated[str | None, Option("--format", help="csv, tsv, jsonl or json, whatever the suffix.")] = None,
) -> None:
    """Estimate every compound of a file, in SI. A bad row gets its reason in the column `error`."""
    from ..batch.columns import fitted_to, table_results
    from ..batch.job import Job
    from ..files.compounds import open_compounds

    if form and form not in set(FORMATS.values()) - {"xlsx"}:
        raise EstimationError(f"there is no format {form!r}: use csv, tsv, jsonl or json")
    kind = form or (format_of(output) if output else "csv")
    for source in filter(None, (file, data)):
        if output and output.exists() and source.exists() and output.samefile(source):
            raise EstimationError(f"{output} is an input too: write to another file")
    table, asked = open_compounds(file), ",".join(properties) if properties else None
    job = fitted_to(table, Job.checked(method, order, data, intervals, sources, asked, T))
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
