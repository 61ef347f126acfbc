"""Reads a binary's measured vapour-liquid equilibria: x and y of the first component, with T, P or both."""

import re
import unicodedata
import warnings
from collections.abc import Collection, Mapping, Sequence
from functools import partial
from typing import Any, NamedTuple

from ..errors import EstimationError, EstimationWarning, shown
from .table import InputTable, Row, open_table

MAX_POINTS = 5000
_VOCABULARY = {
    # A cell may hold a per cent sign, though its header has none.
    **{key: (key, "%") for key in ("x", "y")},
    **dict.fromkeys(("t", "temp", "temperature"), ("T", "K")),
    **dict.fromkeys(("p", "pressure"), ("P", "Pa")),
}
_FRACTION = re.compile(r"(?:(?P<liquid>x|liquid)|y|vapou?r)(?![a-z])(?P<rest>.*)")
_UNIT = re.compile(r"mol/mol|mol(?:e|ar)?\.? ?(?:fraction|frac\.?|%)|%")
#: How far a row's own P or T may be from the diagram's, as a share of it.
_NEAR = {"P": 0.03, "T": 0.002}
#: For each of the two components, the names by which a header may call it.
Names = Sequence[Collection[str]]


class EquilibriumPoint(NamedTuple):
    """`value` is T or P, in SI. One of `x` and `y` may be missing."""

    x: float | None
    y: float | None
    value: float


class _FractionHeader(NamedTuple):
    """What a header such as `x1` or `y water (mol %)` says. `component` is 0 or 1, or None if it names neither."""

    key: str
    component: int | None
    is_percent: bool


def read_equilibria(source: Any, held: str, at: float, names: Names) -> list[EquilibriumPoint]:
    """The points of a file, a DataFrame or a mapping of columns that lie where `held`, "T" or "P", is `at`."""
    varied = "P" if held == "T" else "T"
    source = _frame(source) if isinstance(source, Mapping | list) else source
    table = open_table(source, _VOCABULARY, partial(_as_x_and_y, names))
    if not table or varied not in table.columns or not table.columns.keys() & {"x", "y"}:
        example = "T (C)" if varied == "T" else "P (kPa)"
        raise EstimationError(
            f"the measured points need a column such as '{example}', and x or y or both in mole fractions,"
            " parted by commas, semicolons or tabs"
        )
    points, elsewhere, incomplete = [], 0, []
    for count, row in enumerate(table.rows()):
        if count >= MAX_POINTS:
            raise EstimationError(f"{table.name} has over the limit of {MAX_POINTS} points")
        try:
            point, own = _point(table, row, varied, names), table.number(row, held)
        except EstimationError as error:
            raise EstimationError(f"{table.name}, line {row.line}: {error}") from None
        if own is not None and abs(own / at - 1) >= _NEAR[held]:
            elsewhere += 1
        elif point:
            points.append(point)
        else:
            incomplete.append(row.line)
    if not points and elsewhere:
        raise EstimationError(f"{table.name} has no point at the diagram's {held}: check the unit in that header")
    if not points:
        raise EstimationError(f"{table.name} has no row with both {varied} and x or y")
    if elsewhere:
        _warn(f"{elsewhere} points of {table.name} are at another {held}, and are left out")
    if incomplete:
        lacking = f"rows without {varied}, or without both x and y, are left out"
        _warn(f"{table.name}: {lacking}: {len(incomplete)}, the first at line {incomplete[0]}")
    return points


def _warn(message: str) -> None:
    warnings.warn(message, EstimationWarning, stacklevel=5)


def _frame(columns: Any) -> Any:
    import pandas as pd

    try:
        return pd.DataFrame(columns)
    except (ValueError, TypeError) as error:
        raise EstimationError(f"{shown(columns)} is no table: {error}") from None


def _bare(text: str) -> str:
    return re.sub(r"[\W_]", "", text.lower())


def _fraction_in(header: str, names: Names) -> _FractionHeader | None:
    if not (found := _FRACTION.fullmatch(unicodedata.normalize("NFKC", header).lower().lstrip("# "))):
        return None
    whose = _bare(_UNIT.sub("", found["rest"]))
    first, second = ({number, *map(_bare, own)} for number, own in zip("12", names, strict=True))
    component = 0 if not whose or whose in first else 1 if whose in second else None
    return _FractionHeader("x" if found["liquid"] else "y", component, "%" in found["rest"])


def _as_x_and_y(names: Names, header: list[str]) -> list[str]:
    """The header as the reader is to see it. Where both components have a column, the first one's is read."""
    fractions = {k: found for k, cell in enumerate(header) if (found := _fraction_in(cell, names))}
    plain = ["" if k in fractions else cell for k, cell in enumerate(header)]
    for key in ("x", "y"):
        columns = {k: fraction.component for k, fraction in fractions.items() if fraction.key == key}
        chosen = [k for k in columns if columns[k] == 0] or [k for k in columns if columns[k] == 1]
        if len(chosen) > 1:
            both = " and ".join(shown(header[k]) for k in chosen)
            raise EstimationError(f"the measured points are ambiguous: the columns {both} each give {key}")
        if chosen:
            plain[chosen[0]] = key
        elif columns:
            unused = shown(header[next(iter(columns))])
            _warn(f"the column {unused} is not used: if it holds mole fractions, head it {key}1 or {key}2")
    return plain


def _point(table: InputTable, row: Row, varied: str, names: Names) -> EquilibriumPoint | None:
    if row.problem:
        raise EstimationError(row.problem)
    x, y = (_mole_fraction(table, row, key, names) for key in ("x", "y"))
    if (value := table.number(row, varied)) is None or (x is None and y is None):
        return None
    if value <= 0:
        raise EstimationError(f"{varied} is not above zero: put its unit in the header")
    return EquilibriumPoint(x, y, value)


def _mole_fraction(table: InputTable, row: Row, key: str, names: Names) -> float | None:
    """Of the first component."""
    if (number := table.number(row, key)) is None:
        return None
    column, cell = table.columns[key], table.text(row, key)
    heading = _fraction_in(table.header[column.position], names)
    assert heading
    fraction = number / 100 if heading.is_percent or "%" in cell + column.unit else number
    if not 0 <= fraction <= 1 or re.search("wt|vol", (cell + column.unit).lower()):
        raise EstimationError(f"x and y are mole fractions, from 0 to 1: head per cents '{key} (mol %)'")
    return 1 - fraction if heading.component else fraction
