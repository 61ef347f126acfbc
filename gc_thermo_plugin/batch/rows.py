"""Estimates for many compounds, streamed in the order of the input. A bad row costs only itself."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import chain, islice, tee
from typing import TYPE_CHECKING, Any

from ..errors import EstimationError, shown
from ..estimators.estimation import Question, answer
from ..estimators.measurements import Measurement
from ..estimators.running import announce, checked_options
from ..files.compounds import identifier_of, known_of, open_compounds
from ..files.measurements import read_measurements
from ..files.table import Table
from ..identity.subjects import Subject, identify, registered, structures
from ..plugins import provider_named
from ..provider import PROPERTIES
from ..results import remarks
from .workers import Borrowed, Pool, ordered_map

if TYPE_CHECKING:
    import pandas as pd

CHUNK = 100
#: An identifier with its known values, or the reason why the row has none.
Task = tuple[Any, Mapping[str, float] | None] | str


@dataclass(frozen=True)
class Job:
    """What to compute for each row. It travels to the workers."""

    method: str = "best"
    order: int | None = None
    data: tuple[Measurement, ...] | None = None
    intervals: bool = False
    sources: bool = False

    @classmethod
    def checked(cls, method: str, order: int | None, data: Any, intervals: bool, sources: bool) -> Job:
        job = cls(method, order, None if data is None else tuple(read_measurements(data)), intervals, sources)
        _options(job)
        return job

    @cached_property
    def properties(self) -> list[str]:
        return [name for name in PROPERTIES if name in provider_named(self.method).properties]

    @cached_property
    def columns(self) -> list[str]:
        suffixes = ["", *["_low", "_high"] * self.intervals, *["_source"] * self.sources]
        return [*(name + suffix for name in self.properties for suffix in suffixes), *["notes"] * self.sources, "error"]

    def failure(self, reason: str) -> list[Any]:
        return [None] * (len(self.columns) - 1) + [reason]

    def __call__(self, tasks: list[Task]) -> list[list[Any]]:
        options, subjects = _options(self), list(map(_identified, tasks))
        announce(provider_named(self.method), structures(s for s in subjects if isinstance(s, Subject)))
        return [self.failure(s) if isinstance(s, str) else self._row(s, options) for s in subjects]

    def _row(self, subject: Subject, options: Mapping[str, Any]) -> list[Any]:
        try:
            result = answer(subject, Question(subject.name, self.method, subject.known, lambda _: options))
        except Exception as error:
            return self.failure(_reason(error))
        if not result.estimated and result.unavailable:
            return self.failure(next(iter(result.unavailable.values())))
        row: list[Any] = []
        for name in self.properties:
            e = result[name] if name in result else None  # noqa: SIM401 - `get` would build an error for each gap
            row.append(e and float(e.value))
            if self.intervals:
                row += (e and e.low, e and e.high)
            if self.sources:
                row.append(e and e.source)
        return [*row, "; ".join(remarks(result)), None] if self.sources else [*row, None]


def _identified(task: Task) -> Subject | str:
    try:
        return task if isinstance(task, str) else identify(*task)
    except Exception as error:
        return _reason(error)


def _reason(error: Exception) -> str:
    """One row must not end a run of millions, whatever it raises."""
    return str(error) if isinstance(error, EstimationError) else f"internal error: {error!r}"


@lru_cache(maxsize=2)
def _options(job: Job) -> dict[str, Any]:
    return checked_options(provider_named(job.method), order=job.order, data=job.data)


def estimate_many(
    ids: Any,
    method: str = "best",
    jobs: int = 1,
    *,
    order: int | None = None,
    data: Any = None,
    intervals: bool = False,
    sources: bool = False,
    executor: Any = None,
) -> pd.DataFrame:
    """A row for each input, a column in SI for each property, and `error`.

    `ids` holds identifiers, or is a DataFrame or a file whose columns are kept and may hold known values.
    `jobs` is the number of processes (-1: every core); `executor` a Dask client to use instead.

    >>> estimate_many(["CCCCCC", "no such thing"], "joback")["error"].isna().tolist()
    [True, False]
    """
    import pandas as pd

    job = Job.checked(method, order, data, intervals, sources)
    if isinstance(ids, str | os.PathLike | pd.DataFrame):
        header, rows = table_results(open_compounds(ids), job, jobs, executor)
    elif isinstance(ids, Iterable):
        entries, again = tee(ids)
        found = results(((registered(entry) or entry, None) for entry in entries), job, jobs, executor)
        header, rows = (["identifier", *job.columns], ([entry, *row] for entry, row in zip(again, found, strict=True)))
    else:
        raise EstimationError(f"{shown(ids)} is no list of identifiers, DataFrame or file")
    frame = pd.DataFrame(list(rows), columns=header)
    for name in job.columns:
        if name.removesuffix("_low").removesuffix("_high") in PROPERTIES:
            frame[name] = pd.to_numeric(frame[name], errors="coerce").astype(float)
    if isinstance(ids, pd.Series | pd.DataFrame):
        frame.index = ids.index
    if isinstance(ids, pd.DataFrame):
        for position, name in enumerate(header[: ids.shape[1]]):
            if name not in job.columns:
                frame[name] = ids.iloc[:, position].array
    return frame


def table_results(table: Table, job: Job, jobs: int, executor: Any) -> tuple[list[str], Iterator[list[Any]]]:
    """The input's columns, then the results'. A column named just like a property has its gaps filled in place."""
    filled = {
        c.position: job.columns.index(key)
        for key, c in table.columns.items()
        if table.header[c.position] == key and key in job.properties
    }
    added = [k for k in range(len(job.columns)) if k not in filled.values()]
    new_names = [job.columns[k] for k in added]

    def task(row: Any) -> Task:
        try:
            identifier = identifier_of(table, row)
            return registered(identifier) or identifier, known_of(table, row) or None
        except EstimationError as error:
            return str(error)

    def merged() -> Iterator[list[Any]]:
        rows, again = tee(table.rows())
        for row, found in zip(again, results(map(task, rows), job, jobs, executor), strict=True):
            cells = [
                cell if k not in filled or found[filled[k]] is None else found[filled[k]]
                for k, cell in enumerate(row.cells)
            ]
            yield cells + [found[k] for k in added]

    return _distinct(table.header, new_names) + new_names, merged()


def results(tasks: Iterable[Task], job: Job, jobs: int, executor: Any) -> Iterator[list[Any]]:
    if isinstance(jobs, bool) or not isinstance(jobs, int) or not (jobs == -1 or 1 <= jobs <= 256):
        raise EstimationError(f"jobs={shown(jobs)} is not offered: use 1 to 256, or -1 for every core")
    remaining = iter(tasks)
    chunks = iter(lambda: list(islice(remaining, CHUNK)), [])
    if executor is None and jobs == 1:
        return chain.from_iterable(map(job, chunks))
    if executor is None:
        job([("CCO", None)])  # loads the tables once, before the workers share them
    workers = Pool(jobs if jobs > 0 else os.cpu_count() or 1) if executor is None else Borrowed(executor)
    return ordered_map(job, chunks, workers, job.failure("the worker process died on this row"))


def _distinct(names: Sequence[str], taken: Sequence[str]) -> list[str]:
    """The input's headers, changed only where a column would otherwise hide another."""
    found: list[str] = []
    for position, original in enumerate(names, 1):
        name = original or f"column {position}"
        while name in found or name in taken:
            name += " (input)"
        found.append(name)
    return found
