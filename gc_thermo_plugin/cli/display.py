"""Tables for people, and JSON and CSV for programs."""

import json
import sys
from collections.abc import Generator, Iterable, Sequence
from dataclasses import asdict
from typing import Any

from rich import box
from rich.console import Console
from rich.table import Table

from .._tables import FORMAT_VERSION
from ..files.writing import write_stream
from ..heat_capacity import HeatCapacity
from ..provider import Estimate
from ..results import Estimates, remarks, result_table, title
from ..verdicts import Verdict
from .options import Format

ESTIMATE_HEADER = ["property", *Estimate._fields]


def _console() -> Console:
    # Markup is off, since a SMILES has square brackets. Piped output is not squeezed into 80 columns.
    return Console(markup=False, emoji=False, highlight=False, width=None if sys.stdout.isatty() else 250)


def show_table(
    header: Sequence[str], rows: Iterable[Sequence[Any]], title: str = "", notes: Iterable[str] = ()
) -> None:
    table = Table(box=box.SIMPLE_HEAD, pad_edge=False, show_edge=False)
    for name in header:
        table.add_column(name, overflow="fold")
    for row in rows:
        table.add_row(
            *("" if cell is None else f"{cell:.5g}" if isinstance(cell, float) else str(cell) for cell in row)
        )
    out = _console()
    if title:
        out.print(title, style="bold", soft_wrap=True)
    out.print(table)
    for note in notes:
        out.print(note, style="dim", soft_wrap=True)
    out.print()


def with_progress(rows: Iterable[Any], total: int) -> Generator[Any, None, None]:
    from rich.progress import BarColumn, MofNCompleteColumn, Progress, TimeRemainingColumn

    # Refreshed from here, not by a thread, since workers are forked meanwhile.
    columns = BarColumn(), MofNCompleteColumn(), TimeRemainingColumn()
    with Progress(*columns, console=Console(stderr=True), auto_refresh=False, redirect_stdout=False) as bar:
        task = bar.add_task("", total=total)
        for count, row in enumerate(rows, 1):
            bar.update(task, completed=count, refresh=count % 100 == 0)
            yield row


def show_json(content: dict[str, Any]) -> None:
    print(json.dumps({"format_version": FORMAT_VERSION, **content}, indent=1))


def show_csv(header: Sequence[str], rows: Iterable[Sequence[Any]]) -> None:
    write_stream(sys.stdout, header, rows, "csv")


def show_records(key: str, records: list[dict[str, Any]], form: Format, **extra: Any) -> None:
    if form is Format.json:
        show_json({**extra, key: records})
    else:
        show_csv(list(records[0]), (list(record.values()) for record in records))


def as_json(result: Estimates) -> dict[str, Any]:
    properties = {name: e._asdict() for name, e in result.items()}
    if "Cpg" in result and isinstance(Cp := result["Cpg"].value, HeatCapacity):
        properties["Cpg"] |= {"coefficients": Cp.coefficients, "Tmin": Cp.Tmin, "Tmax": Cp.Tmax}
    return {
        "name": result.name,
        "identity": asdict(result.identity),
        "properties": properties,
        "unavailable": dict(result.unavailable),
        "groups": dict(result.groups),
    }


def as_rows(result: Estimates) -> list[list[Any]]:
    rows: list[list[Any]] = [[name, *e[:-1], "; ".join(e.notes)] for name, e in result.items()]
    return rows + [[name, None, None, "unavailable", None, None, None, why] for name, why in result.unavailable.items()]


def show_estimates(result: Estimates, form: Format) -> None:
    if form is Format.json:
        show_json(as_json(result))
    elif form is Format.csv:
        show_csv(ESTIMATE_HEADER, as_rows(result))
    else:
        show_table(*result_table(result), title(result), remarks(result))


def show_verdicts(result: Estimates, name: str, form: Format) -> None:
    verdicts = result.why(name)
    if form is Format.json:
        about = {"name": result.name, "identity": asdict(result.identity), "property": name}
        show_json({**about, "verdicts": [row._asdict() for row in verdicts]})
    elif form is Format.csv:
        rows = ([*row[:-1], *(row.T_range or (None, None))] for row in verdicts)
        show_csv([*Verdict._fields[:-1], "Tmin", "Tmax"], rows)
    else:
        others = [row for row in verdicts if row.status in ("rejected", "passed over")]
        advice = [f"To take another, give its source: --known {name}=source:NAME"] if others else []
        show_table(*verdicts.table(), verdicts.title, [*verdicts.reasons(), *advice])
