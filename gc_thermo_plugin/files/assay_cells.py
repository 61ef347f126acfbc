"""The cells of an assay's rows: densities at any temperature, viscosities, and boiling ranges with open ends."""

import re
from collections.abc import Callable, Sequence
from typing import NamedTuple, TypeVar

from scipy.optimize import brentq

from ..errors import EstimationError
from ..petroleum.fractions import LIGHTEST_CUT
from ..petroleum.inspection import expansion, one_density
from .table import InputTable, Row

Value = TypeVar("Value")
_SIXTY_F = 288.71
_WATER_AT_SIXTY_F = 0.999016
#: Where the hydrocarbons of a carbon number start and end boiling, in K. Gases leave the start open.
_CARBON_NUMBERS = {f"c{n}": (None, LIGHTEST_CUT) for n in range(1, 5)} | {"c5": (300.0, 310.0), "c6": (322.0, 342.0)}
_OPEN = {"", "+", "-", "–", "—", "ibp", "fbp", "ep", "ip", "end", "start", "initial", "final", "residue", "max", "inf"}
_UNIT = r"(?:\s*(?:°|º|deg)?\s*(?:[cfk℃℉])\b|\s*[℃℉])?"
_NUMBER = rf"(?<![\w.,])[-−]?\d[\d.,]*{_UNIT}"
_LIMIT = rf"\b(?:ibp|ip|fbp|ep|end|start|c[1-6])\b|{_NUMBER}"
_BOTH_ENDS = re.compile(rf"(?P<start>{_LIMIT})\s*(?:-|–|—|−|to|/|\.\.\.?|…)\s*(?P<end>{_LIMIT})")
_FROM = re.compile(rf"(?:>=?|≥|over|above)\s*(?P<start>{_NUMBER})|(?P<plus>{_NUMBER})\s*(?:\+|plus)(?P<unit>{_UNIT})")
_UP_TO = re.compile(
    rf"(?:<=?|≤|under|below|up to)\s*(?P<end>{_NUMBER}|c[1-6])|(?P<minus>{_NUMBER}|c[1-6])\s*(?:-|minus)$"
)


class BoilingRange(NamedTuple):
    """In K. None is an open end."""

    start: float | None
    end: float | None


def each(table: InputTable, rows: Sequence[Row], read: Callable[[Row], Value]) -> list[Value]:
    found = []
    for row in rows:
        try:
            if row.problem:
                raise EstimationError(row.problem)
            found.append(read(row))
        except EstimationError as error:
            raise EstimationError(f"{table.name}, line {row.line}: {error}") from None
    return found


def heading(table: InputTable, key: str) -> str:
    return table.header[table.columns[key].position]


def required(table: InputTable, row: Row, key: str) -> float:
    if (value := table.number(row, key)) is None:
        raise EstimationError(f"there is no value for {heading(table, key)}")
    return value


def density_keys(table: InputTable) -> list[str]:
    return [key for key in ("d20", "SG", "API") if key in table.columns] + [
        key for key in table.columns if key.startswith("density ")
    ]


def density(table: InputTable, row: Row) -> float | None:
    """d20, from the first column that has a value."""
    for key in density_keys(table):
        if (value := table.number(row, key)) is None:
            continue
        if key in ("SG", "API"):
            return one_density(None, *((value, None) if key == "SG" else (None, value)))
        measured = one_density(value / 1000 if value > 400 else value, None, None)
        return measured if key == "d20" else _at_20_C(measured, float(key.split()[1]))
    return None


def _at_20_C(measured: float, T: float) -> float:
    """By way of the specific gravity at 60 F."""
    if not 250 < T < 400:
        raise EstimationError(f"a density at {T:g} K is too far from 20 C: give one between -20 and 120 C")
    at_60_F = brentq(lambda d: d * expansion(d, T - _SIXTY_F) - measured, 0.4, 2)
    return one_density(None, at_60_F / _WATER_AT_SIXTY_F, None)


def viscosities(table: InputTable, row: Row) -> dict[float, str]:
    found = {}
    for key in table.columns:
        if key.startswith("viscosity ") and (value := table.number(row, key)) is not None:
            _, T, unit = key.split(maxsplit=2)
            found[float(T)] = f"{value!r} {unit}"
    return found


def boiling_range(table: InputTable, row: Row) -> BoilingRange | None:
    """From the columns of starts and ends, or from a cell such as `70-150`, `C5-70 C` or `1050 F+`."""
    keys = [key for key in ("start", "end", "range", "TBP", "T", "Tb") if key in table.columns]
    # A name such as "well 34/10" is searched for a range only if nothing else gives a temperature.
    for key in keys or ("cut", "name"):
        if found := _range_in(table, row, key):
            return found
    if "end" not in table.columns and "start" not in table.columns:
        return None
    found = BoilingRange(*(_limit(table, row, key, table.text(row, key), key == "end") for key in ("start", "end")))
    return found if found != (None, None) else None


def _range_in(table: InputTable, row: Row, key: str) -> BoilingRange | None:
    text = table.text(row, key).lower()[:100]
    if found := _BOTH_ENDS.search(re.sub(r"(?<=[\dcfpk])-(?=\w)", " - ", text)):
        start, end = found["start"], found["end"]
        # The unit behind a range is that of both ends.
        if re.fullmatch(r"[-−\d.,]+", start) and end[0] in "-−0123456789":
            start += end.lstrip("-−0123456789.,")
    elif found := _FROM.search(text):
        start, end = found["start"] or found["plus"] + found["unit"], ""
    elif found := _UP_TO.search(text):
        start, end = "", found["end"] or found["minus"]
    else:
        return None
    limits = BoilingRange(_limit(table, row, key, start, False), _limit(table, row, key, end, True))
    return limits if limits != (None, None) else None


def _limit(table: InputTable, row: Row, key: str, text: str, is_end: bool) -> float | None:
    word = text.lower().strip(". ")
    if word in _OPEN:
        return None
    if word in _CARBON_NUMBERS:
        return _CARBON_NUMBERS[word][is_end]
    # As a limit, 1,050 is never a little over one degree.
    cells = list(row.cells)
    if isinstance(cells[table.columns[key].position], str):
        cells[table.columns[key].position] = re.sub(r"^1,(?=\d{3}(?!\d))", "1", text)
    return table.number(row._replace(cells=cells), key, "K")


def checked_range(found: BoilingRange) -> BoilingRange:
    if found.start and found.end and found.start >= found.end:
        raise EstimationError(f"the range from {found.start:g} to {found.end:g} K does not rise")
    return found
