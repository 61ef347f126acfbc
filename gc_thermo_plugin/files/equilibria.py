"""Reads a binary's measured vapour-liquid equilibria: x and y of the first component, with T, P or both."""

import warnings
from collections.abc import Mapping
from typing import Any, NamedTuple

from ..errors import EstimationError, EstimationWarning, shown
from .table import Row, Table, open_table

MAX_POINTS = 5000
_HEADERS = {
    ("x", ""): ("x", "x1", "x 1", "liquid"),
    ("y", ""): ("y", "y1", "y 1", "vapour", "vapor"),
    ("T", "K"): ("t", "temp", "temperature"),
    ("P", "Pa"): ("p", "pressure"),
}
_VOCABULARY = {header: meaning for meaning, headers in _HEADERS.items() for header in headers}
#: How far a row's own P or T may be from the diagram's, as a share of it.
_NEAR = {"P": 0.03, "T": 0.002}


class MeasuredPoint(NamedTuple):
    """`value` is T or P, in SI. One of `x` and `y` may be missing."""

    x: float | None
    y: float | None
    value: float


def read_equilibria(source: Any, held: str, at: float) -> list[MeasuredPoint]:
    """The points of a file, a DataFrame or a mapping of columns that lie where `held`, "T" or "P", is `at`."""
    varied = "P" if held == "T" else "T"
    table = open_table(_frame(source) if isinstance(source, Mapping | list) else source, _VOCABULARY)
    if not table or varied not in table.columns or not table.columns.keys() & {"x", "y"}:
        example = "T (C)" if varied == "T" else "P (kPa)"
        raise EstimationError(f"the measured points need a column such as '{example}', and x or y or both")
    points, elsewhere = [], 0
    for count, row in enumerate(table.rows()):
        if count >= MAX_POINTS:
            raise EstimationError(f"{table.name} has over the limit of {MAX_POINTS} points")
        try:
            point, own = _point(table, row, varied), table.number(row, held)
        except EstimationError as error:
            raise EstimationError(f"{table.name}, line {row.line}: {error}") from None
        if own is None or abs(own / at - 1) < _NEAR[held]:
            points.append(point)
        else:
            elsewhere += 1
    if not points:
        raise EstimationError(f"{table.name} has no point at the diagram's {held}: check the unit in that header")
    if elsewhere:
        message = f"{elsewhere} points of {table.name} are at another {held}, and are left out"
        warnings.warn(message, EstimationWarning, stacklevel=4)
    return points


def _frame(columns: Any) -> Any:
    import pandas as pd

    try:
        return pd.DataFrame(columns)
    except (ValueError, TypeError) as error:
        raise EstimationError(f"{shown(columns)} is no table: {error}") from None


def _point(table: Table, row: Row, varied: str) -> MeasuredPoint:
    if row.problem:
        raise EstimationError(row.problem)
    x, y, value = (table.number(row, key) for key in ("x", "y", varied))
    if value is None or value <= 0:
        raise EstimationError(f"{varied} is missing, or not above zero: put its unit in the header")
    if not all(0 <= fraction <= 1 for fraction in (x, y) if fraction is not None):
        raise EstimationError("x and y are mole fractions, from 0 to 1")
    return MeasuredPoint(x, y, value)
