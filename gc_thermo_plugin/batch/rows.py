"""`estimate_many`: estimates for many compounds, in the order of the input. A bad row costs only itself."""

from __future__ import annotations

import os
from collections.abc import Iterable
from itertools import tee
from typing import TYPE_CHECKING

from ..argument_types import TableSource
from ..errors import EstimationError, shown
from ..files.compounds import open_compounds
from ..identity.subjects import Identifier, registered
from ..property_records import PROPERTIES
from .columns import carried, fitted_to, table_results
from .job import Job
from .streaming import results

if TYPE_CHECKING:
    import pandas as pd
    from distributed import Client


def estimate_many(
    ids: Iterable[Identifier] | TableSource,
    method: str = "best",
    jobs: int = 1,
    *,
    order: int | None = None,
    data: TableSource | None = None,
    intervals: bool = False,
    sources: bool = False,
    executor: Client | None = None,
    properties: Iterable[str] | None = None,
    T: float | str | None = None,
) -> pd.DataFrame:
    """A row for each input, a column in SI for each property, and `error`.

    `ids` holds identifiers, or is a DataFrame or a file whose columns are kept and may hold known values.
    `properties` limits the work to those named. `T` adds the curves' values at that temperature, in K.
    `jobs` is the number of processes (-1: every core); `executor` a Dask client to use instead.

    >>> estimate_many(["CCCCCC", "no such thing"], "joback")["error"].isna().tolist()
    [True, False]
    """
    import pandas as pd

    job = Job.checked(method, order, data, intervals, sources, properties, T)
    if isinstance(ids, str | os.PathLike | pd.DataFrame):
        table = open_compounds(ids)
        job = fitted_to(table, job)
        header, rows = table_results(table, job, jobs, executor)
    elif isinstance(ids, Iterable):
        entries, again = tee(ids)
        found = results(((registered(entry) or entry, None) for entry in entries), job, jobs, executor)
        header, rows = (["identifier", *job.columns], ([entry, *row] for entry, row in zip(again, found, strict=True)))
    else:
        raise EstimationError(f"{shown(ids)} is no list of identifiers, DataFrame or file")
    frame = pd.DataFrame(list(rows), columns=header)
    for name in header:
        if name in job.numeric_columns or name in PROPERTIES:
            frame[name] = pd.to_numeric(frame[name], errors="coerce").astype(float)
    if isinstance(ids, pd.Series | pd.DataFrame):
        frame.index = ids.index
    if isinstance(ids, pd.DataFrame):
        # The user's own columns keep their types.
        for position, name in zip(carried(table), header, strict=False):
            if name not in job.columns and name not in PROPERTIES:
                frame[name] = ids.iloc[:, position].array
    return frame
