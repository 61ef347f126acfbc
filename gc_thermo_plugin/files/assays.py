"""Reads an assay: a distillation curve, or a table of cuts with their yields."""

import re
import warnings
from dataclasses import replace
from itertools import islice, takewhile
from typing import Any

import numpy as np

from ..errors import EstimationError, EstimationWarning, shown
from ..petroleum.assay import Assay
from ..petroleum.constants import SIMULATED
from ..petroleum.conversions import at_pressure, kind_named
from ..petroleum.curves import MAX_POINTS
from . import assay_cells as cells
from .assay_cuts import read_cuts
from .assay_headers import BASES, TESTS, VOCABULARY, stated_pressure, stated_scale
from .table import InputTable, Row, open_table

_TEMPERATURES = (*TESTS, "T", "Tb")
_RANGES = ("start", "end", "range", "cut")
_TOTAL = re.compile(r"(total|sum|whole( crude| oil)?|crude)s?:?")
#: What a laboratory's report of a distillation has among its per cents.
_FIRST_AND_LAST = {"ibp": 0.0, "fbp": 100.0, "ep": 100.0, "end point": 100.0}
_BALANCE = {"residue", "loss", "recovery"}
_BULK = {"d20", "SG", "API"}


def read_assay(source: Any, *, method: str = SIMULATED, normalise: bool = False, **options: Any) -> Assay:
    options = {key: value for key, value in options.items() if value is not None}
    table = open_table(source, VOCABULARY)
    keys = [f"{role} {basis}".strip() for role in ("share", "cumulative") for basis in (*BASES, "")]
    present = [key for key in keys if table and key in table.columns]
    if not table or not present or not table.columns.keys() & {*_TEMPERATURES, *_RANGES, "MW", "name"}:
        raise EstimationError(
            f"{table.name if table else source} holds no assay: a curve needs columns such as 'vol %' and 'TBP (C)';"
            " a table of cuts needs 'yield wt %', 'Tb (C)' or 'start' and 'end', and 'd20', 'SG' or 'API'"
        )
    stated = options.pop("basis", None)
    share = next((key for key in present if stated and key.endswith(stated)), present[0])
    basis = share.partition(" ")[2] or stated
    if stated and basis != stated:
        raise EstimationError(f"{table.name} is by {basis}, but the basis given is {stated}: drop it")
    rows = _rows(table, share)
    if share.startswith("share") and any(key.startswith("cumulative") for key in present):
        _take_as_ends(table, rows)
    shares = cells.each(table, rows, lambda row: _share(table, row, share))
    if _is_curve(table, rows, share, shares, normalise, options):
        assay, used = _read_curve(table, rows, share, shares, {"basis": basis, "method": method, **options})
    elif not basis:
        raise EstimationError(f"{table.name} is ambiguous: head the yields 'yield vol %' or 'yield wt %'")
    else:
        yields = np.diff([0, *shares]).tolist() if share.startswith("cumulative") else shares
        if options.keys() & _BULK and not cells.density_keys(table):
            assay, used = _read_yields(table, rows, yields, {"basis": basis, "method": method, **options})
        else:
            assay = read_cuts(table, rows, yields, basis, method, normalise, options)
            used = [key for key in table.columns if key not in (*keys, "P", *TESTS[1:])]
    return _naming_unused(assay, table, [share, *used])


def _rows(table: InputTable, share: str) -> list[Row]:
    rows = list(islice(table.rows(), MAX_POINTS + 1))
    if len(rows) > MAX_POINTS:
        raise EstimationError(f"{table.name} has over the limit of {MAX_POINTS} rows")
    rows = [row for row in rows if table.text(row, share).lower() not in _BALANCE]
    totals = [row for row in rows if any(_TOTAL.fullmatch(str(cell).strip().lower()) for cell in row.cells)]
    # In more rows than two, such a word is a label that they share.
    rows = [row for row in rows if row not in totals] if len(totals) <= 2 else rows
    if not rows:
        raise EstimationError(f"{table.name} has a header but no rows")
    return rows


def _share(table: InputTable, row: Row, key: str) -> float:
    word = table.text(row, key).lower()
    return _FIRST_AND_LAST[word] if word in _FIRST_AND_LAST else cells.required(table, row, key)


def _take_as_ends(table: InputTable, rows: list[Row]) -> None:
    """Beside both a yield and its running total, a temperature is where the cut ends."""
    key = next((key for key in ("TBP", "T") if key in table.columns), None)
    if key and not _has_ranges(table, rows):
        table.columns["end"] = table.columns.pop(key)


def _has_ranges(table: InputTable, rows: list[Row]) -> bool:
    return any(cells.each(table, rows, lambda row: cells.boiling_range(table, row)))


def _is_curve(
    table: InputTable, rows: list[Row], share: str, shares: list[float], normalise: bool, options: dict[str, Any]
) -> bool:
    """The per cents of a curve rise with temperature; yields add up to a whole. Where both hold, the rest decides."""
    column = next((key for key in _TEMPERATURES if key in table.columns), None)
    if not column or share.endswith("mole") or _has_ranges(table, rows):
        return False
    if share.startswith("cumulative") or column in TESTS[1:]:
        return True
    Ts = cells.each(table, rows, lambda row: table.number(row, column))
    by_temperature = [s for _, s in sorted((T, s) for T, s in zip(Ts, shares, strict=True) if T is not None)]
    rises = len(set(by_temperature)) > 2 and (np.diff(by_temperature) >= 0).all()
    total = sum(shares) + sum(x for x in options.get("light_ends", {}).values() if isinstance(x, int | float))
    is_whole = normalise or abs(sum(shares) - 1) < 0.005 or abs(total - 100) < 0.5
    says_yields = "yield" in cells.heading(table, share).lower()
    if not rises:
        return not (is_whole or says_yields or column == "Tb")
    has_densities = all(cells.each(table, rows, lambda row: cells.density(table, row)))
    if not has_densities or 0 in shares or options.keys() & {*_BULK, "kind", "cuts"}:
        return True
    if not is_whole:
        return not (says_yields and column == "Tb" and sum(shares) < 100)
    if column == "T" and not says_yields:
        raise EstimationError(
            f"{table.name} is ambiguous: its per cents rise like a curve's and add up like yields;"
            " put 'cumulative' or 'yield' in their header"
        )
    return column == "TBP" and not says_yields


def _read_curve(
    table: InputTable, rows: list[Row], share: str, shares: list[float], options: dict[str, Any]
) -> tuple[Assay, list[str]]:
    if stray := options.keys() & {"split", "alpha"}:
        raise EstimationError(f"{table.name} is a curve, which takes no {', '.join(sorted(stray))}")
    columns = [key for key in _TEMPERATURES if key in table.columns]
    asked = options.pop("kind", "")
    kind = kind_named(asked) or asked
    column = kind if kind in columns else columns[0]
    if column != kind and (len(columns) > 1 or (kind and column in TESTS)):
        raise EstimationError(
            f"{table.name} is ambiguous: it holds {' and '.join(columns)}; give the kind that is meant"
        )
    header = cells.heading(table, column)
    read = cells.each(table, rows, lambda row: table.number(row, column, unit=stated_scale(header)))
    points = [(row, percent, T) for row, percent, T in zip(rows, shares, read, strict=True) if T is not None]
    if len(points) < min(len(rows), 3):
        raise EstimationError(f"{table.name} has {len(points)} values for {header}: a curve needs 3 or more")
    gaps = [f"{percent:g} %" for percent, T in zip(shares, read, strict=True) if T is None]
    rows, shares, Ts = map(list, zip(*points, strict=True))
    used = [column, *cells.density_keys(table)]
    if "pressure" not in options and (pressure := stated_pressure(header)):
        options["pressure"] = pressure
    elif "pressure" not in options and "P" in table.columns:
        if not table.columns["P"].unit and not any(c.isalpha() for c in table.text(rows[0], "P")):
            raise EstimationError(f"{table.name} gives pressures without a unit: head them like 'P (mmHg)'")
        Ps = cells.each(table, rows, lambda row: _pressure(table, row))
        Ts = [float(at_pressure(T, P, min(Ps))) for T, P in zip(Ts, Ps, strict=True)]
        options["pressure"], used = f"{min(Ps)} Pa", [*used, "P"]
    if not kind and column not in TESTS:
        _check_title(table)
    if max(shares) <= 1 and "fraction" in cells.heading(table, share).lower():
        shares = [100 * value for value in shares]
    densities = cells.each(table, rows, lambda row: cells.density(table, row))
    kind = kind or (column if column in TESTS else "TBP")
    assay = Assay.from_curve(shares, Ts, kind, densities=densities, **options)
    notes = [f"the file gives no temperature at {', '.join(gaps)}"] * bool(gaps)
    return replace(assay, _notes=(*notes, *assay._notes)), used


def _pressure(table: InputTable, row: Row) -> float:
    if not 10 <= (P := cells.required(table, row, "P")) <= 2e5:
        raise EstimationError(f"the pressure {P:g} Pa is outside 10 Pa to 2 bar")
    return P


def _check_title(table: InputTable) -> None:
    """A plain column of temperatures is TBP, unless the lines above it speak of another test."""
    above = takewhile(lambda numbered: numbered[0] < table.header_line, table.source())
    title = " ".join(str(cell) for _, line in above for cell in line)
    if found := re.search(r"\bD[- ]?(86|1160|2887)\b", title, re.IGNORECASE):
        text = f"{table.name} is read as a TBP curve, though its title says {found[0]}: give the kind that is meant"
        warnings.warn(text, EstimationWarning, stacklevel=5)


def _read_yields(
    table: InputTable, rows: list[Row], yields: list[float], options: dict[str, Any]
) -> tuple[Assay, list[str]]:
    """Ranges and yields without densities are points of a TBP curve, which is cut where the ranges end."""
    ranges = cells.each(table, rows, lambda row: cells.boiling_range(table, row))
    first = sum(options.get("light_ends", {}).values())
    if not all(ranges) or abs(first + sum(yields) - 100) > 0.5:
        raise EstimationError(f"{table.name} has no densities, so it needs boiling ranges whose yields add up to 100")
    edges = np.minimum(first + np.cumsum([0, *yields]), 100)
    points = {edges[k + side]: T for k, limits in enumerate(ranges) for side, T in enumerate(limits or ()) if T}
    options.setdefault("cuts", [T for percent, T in points.items() if edges[0] < percent < edges[-1]])
    return Assay.from_curve(list(points), list(points.values()), **options), [*_RANGES, "name", "TBP", "T"]


def _naming_unused(assay: Assay, table: InputTable, used: list[str]) -> Assay:
    positions = {table.columns[key].position for key in used if key in table.columns}
    if not (unused := [shown(name) for k, name in enumerate(table.header) if name and k not in positions]):
        return assay
    note = f"these columns of {table.name} are not used: {', '.join(unused)}"
    warnings.warn(note, EstimationWarning, stacklevel=4)
    return replace(assay, _notes=(*assay._notes, note))
