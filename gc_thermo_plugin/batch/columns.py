"""Puts a table's results beside its own columns."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import tee
from typing import Any

from ..errors import EstimationError
from ..files.compounds import identifier_of, known_of, own_value
from ..files.outputs import CURVE_COLUMNS, OWN, earlier_output
from ..files.table import InputTable, Row
from ..identity.subjects import registered
from ..property_records import PROPERTIES
from .job import Job, Task
from .streaming import results


def fitted_to(table: InputTable, job: Job) -> Job:
    """An earlier output's intervals, sources and curves are renewed with its values, so that none goes stale."""
    earlier = earlier_output(tuple(table.header))
    if earlier is None:
        return job
    intervals, sources = (any(name.endswith(end) for name in earlier.results) for end in ("_low", "_source"))
    curves = [name for name, column in CURVE_COLUMNS.items() if column in earlier.results and job.curves]
    asked = (*job.properties, *job.curves, *curves) if job.asked else None
    return replace(job, intervals=job.intervals or intervals, sources=job.sources or sources, asked=asked)


def carried(table: InputTable) -> list[int]:
    """The input's columns that the output starts with: all but an earlier `error`, since that stays last."""
    earlier = earlier_output(tuple(table.header))
    return [k for k in range(len(table.header)) if not earlier or k != earlier.results.get("error")]


def table_results(table: InputTable, job: Job, jobs: int, executor: Any) -> tuple[list[str], Iterator[list[Any]]]:
    """The input's columns, then the results'. A column named just like a property has its gaps filled in place."""
    earlier = earlier_output(tuple(table.header))
    places = {
        key: c.position for key, c in table.columns.items() if key in PROPERTIES and table.header[c.position] == key
    }
    places |= earlier.results if earlier else {}
    in_SI = {key: c.position for key, c in table.columns.items() if places.get(key) == c.position}
    kept = carried(table)
    filled = {places[name]: k for k, name in enumerate(job.columns[:-1]) if name in places}
    added = [k for k in range(len(job.columns)) if k not in filled.values()]
    new_names = [job.columns[k] for k in added]

    def merged() -> Iterator[list[Any]]:
        rows, again = tee(table.rows())
        for row, found in zip(again, results((_task(table, row) for row in rows), job, jobs, executor), strict=True):
            # The user's values that the job has not given back: those of a failed row, or that were not asked for.
            left = (key for key, k in in_SI.items() if k not in filled or found[-1] is not None)
            own = {key: cell for key in left if (cell := _own_cell(table, row, key)) is not None}
            if found[-1] is not None:
                found[job.columns.index(OWN)] = " ".join(own) or None
            cells = [found[filled[k]] if k in filled else cell for k, cell in enumerate(row.cells)]
            for key, cell in own.items():
                cells[in_SI[key]] = cell
            yield [*(cells[k] for k in kept), *(found[k] for k in added)]

    header = [
        f"{name} ({table.units_below[k]})" if k in table.units_below else name for k, name in enumerate(table.header)
    ]
    for name, k in places.items():
        header[k] = name
    return _distinct([header[k] for k in kept], new_names) + new_names, merged()


def _task(table: InputTable, row: Row) -> Task:
    try:
        identifier = identifier_of(table, row)
        return registered(identifier) or identifier, known_of(table, row) or None
    except EstimationError as error:
        return str(error)


def _own_cell(table: InputTable, row: Row, key: str) -> Any:
    """In SI. What cannot be read stays as it was typed, with its unit, so that it never passes for an SI number."""
    column = table.columns[key]
    try:
        if not row.problem:
            return own_value(table, row, key)
    except EstimationError:
        pass
    cell = row.cells[column.position]
    return f"{cell} {column.unit}".strip() if cell != "" else None


def _distinct(names: Sequence[str], taken: Sequence[str]) -> list[str]:
    """The input's headers, changed only where a column would otherwise hide another."""
    found: list[str] = []
    for position, original in enumerate(names, 1):
        name = original or f"column {position}"
        while name in found or name in taken:
            name += " (input)"
        found.append(name)
    return found
