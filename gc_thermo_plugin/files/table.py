"""The one reader of users' tables: it finds the header, the delimiter, the units and the decimal mark."""

import os
import re
import unicodedata
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import partial
from itertools import islice
from pathlib import Path
from typing import Any, NamedTuple

from ..errors import EstimationError, shown
from ..physics.units import convert, quantity
from . import records, text, workbooks

HEADER_WITHIN = 50
FRAME = "the DataFrame"
#: A header, in lower case with spaces for underscores, to its key and the unit wanted (None for text).
Vocabulary = Mapping[str, tuple[str, str | None]]
_BRACKETED = re.compile(r"(.*?)\s*[(\[](.*)[)\]]")
MISSING = {"", "na", "n/a", "#n/a", "nan", "none", "null", "-", "--", "–", "—"}
_COMMA_NUMBER = re.compile(r"[-+]?(\d{1,3}(\.\d{3})+|\d*),\d+([eE][-+]?\d+)?")
_TWO_NUMBERS = re.compile(r"[-+−]?[\d.,]+\s*(?:[-–—±]|\+/?-|to\b)\s*[-−]?\d")
#: A comment, or the fence of a block that was copied from Markdown.
_REMARK = re.compile(r"#\s|```")
_GROUPED = {mark: re.compile(rf"[-+]?[1-9]\d{{0,2}}(\{mark}\d{{3}})+") for mark in ",."}


class Column(NamedTuple):
    position: int
    unit: str
    target: str | None


class Row(NamedTuple):
    """`problem` is set when the cells cannot be trusted to lie under their headers."""

    line: int
    cells: list[Any]
    problem: str = ""


@dataclass
class InputTable:
    name: str
    header: list[str]
    columns: dict[str, Column]
    source: Callable[[], text.Rows] = field(repr=False)
    header_line: int = 0
    #: Whether a comma is the decimal mark; None where the file does not show.
    decimal_comma: bool | None = None
    #: The units that stood in a row of their own, by position.
    units_below: dict[int, str] = field(default_factory=dict)

    def rows(self) -> Iterator[Row]:
        """The rows under the header, as wide as it. A file's blank rows, remarks and repeated headers are skipped."""
        width = len(self.header)
        for line, raw in self.source():
            cells = _trimmed(raw)
            if line <= self.header_line or (self.name != FRAME and self._is_no_data(cells)):
                continue
            if len(cells) > width:
                rest = ",".join(map(str, cells[width - 1 :]))
                problem = (
                    f"line {line} has {len(cells)} cells under {width} headers: quote cells that hold the delimiter"
                )
                # A lone column of text has no delimiter: its commas belong to names such as 1,2-dichloroethane.
                is_list = width == 1 and all(column.target is None for column in self.columns.values())
                yield Row(line, [*cells[: width - 1], rest], "" if is_list else problem)
            else:
                yield Row(line, cells + [""] * (width - len(cells)))

    def _is_no_data(self, cells: list[Any]) -> bool:
        is_remark = len(cells) == 1 and _REMARK.match(str(cells[0])) is not None
        return not cells or is_remark or bool(self.header_line and cells == self.header)

    def text(self, row: Row, key: str) -> str:
        cell = row.cells[self.columns[key].position] if key in self.columns else ""
        if isinstance(cell, workbooks.Uncomputed):
            raise EstimationError(
                f"the cell {cell.place} holds the formula {shown(cell)} but no result: open the file in a spreadsheet"
                " and save it"
            )
        return str(cell).strip()

    def number(self, row: Row, key: str, target: str | None = None, unit: str = "") -> float | None:
        """A cell in the column's wanted unit, or None if it is empty."""
        cell = _plain(self.text(row, key))
        if cell.lower() in MISSING:
            return None
        column = self.columns[key]
        try:
            if _TWO_NUMBERS.match(cell):
                raise EstimationError(f"{shown(cell)} is not one number: give a single value")
            if isinstance(row.cells[column.position], str):
                cell = self._with_point(cell)
            return quantity(cell, column.target or "" if target is None else target, unit or column.unit)
        except EstimationError as error:
            raise EstimationError(f"{self.header[column.position]}: {error}") from None

    def _with_point(self, cell: str) -> str:
        digits, rest = re.fullmatch(r"([-+−\d.,]*)(.*)", re.sub(r"(?<=\d)[\s'’](?=\d{3})", "", cell), re.S).groups()  # type: ignore[union-attr]
        digits = digits.replace("−", "-")
        if (_GROUPED[","].fullmatch(digits) and self.decimal_comma is None) or (
            _GROUPED["."].fullmatch(digits) and self.decimal_comma
        ):
            raise EstimationError(
                f"{shown(cell)} is ambiguous: its mark may be decimal or for thousands. Write none for thousands"
            )
        if (
            "," in digits
            and _GROUPED[","].fullmatch(digits.partition(".")[0])
            and ("." in digits or not self.decimal_comma)
        ):
            return digits.replace(",", "") + rest
        return digits.replace(".", "").replace(",", ".") + rest if _COMMA_NUMBER.fullmatch(digits) else digits + rest


def open_table(
    source: Any, vocabulary: Vocabulary, to_read: Callable[[list[str]], list[str]] = list
) -> InputTable | None:
    """A path or a DataFrame as a table, or None if no row near its top holds a known header.

    `to_read` gives the header with those cells emptied whose columns are only carried along.
    """
    if hasattr(source, "itertuples"):
        name, candidates = FRAME, [(_frame_rows(source), ",")]
    elif isinstance(source, str | os.PathLike):
        name, candidates = str(source), _readings(Path(source))
    else:
        raise EstimationError(f"{shown(source)} is neither the path of a file nor a DataFrame")
    best: tuple[tuple[int, int], int, list[str], Callable[[], text.Rows], str] | None = None
    failure = None
    for rows, delimiter in candidates:
        try:
            for line, cells in islice(
                ((n, c) for n, raw in rows() if (c := _trimmed(raw))), 1 if name == FRAME else HEADER_WITHIN
            ):
                if len(cells) > text.MAX_COLUMNS:
                    raise EstimationError(f"{name} has over the limit of {text.MAX_COLUMNS} columns")
                header = [str(cell).strip() for cell in cells]
                keys = {found[0] for cell in header if (found := recognise(cell, vocabulary))}
                # A later row wins only by more known headers; another delimiter also by more cells.
                score = len(keys), len(header)
                if keys and (not best or (score > best[0] if rows is not best[3] else score[0] > best[0][0])):
                    best = score, line, header, rows, delimiter
        except EstimationError as error:
            failure = failure or error
    if not best:
        if failure:
            raise failure
        return None
    _, line, header, rows, delimiter = best
    table = InputTable(name, header, find_columns(name, to_read(header), vocabulary), rows, line)
    _take_units_row(table)
    table.decimal_comma = _decimal_mark(table, delimiter)
    return table


def _readings(path: Path) -> list[tuple[Callable[[], text.Rows], str]]:
    """Each way to read the file: by sheet, or by delimiter."""
    head = text.first_bytes(path)
    if head.startswith(b"PK\x03\x04"):
        return [(partial(workbooks.sheet_rows, path, name), "") for name in workbooks.sheet_names(path)]
    encoding = text.encoding_of(path, head)
    if records.is_json(path, encoding):
        return [(records.json_rows(path, encoding), "")]
    delimiters = "\t,;|" if path.suffix.lower() in (".tsv", ".txt", ".tab") else ",;\t|"
    return [(partial(text.delimited_rows, path, encoding, delimiter), delimiter) for delimiter in delimiters]


def _frame_rows(frame: Any) -> Callable[[], text.Rows]:
    def rows() -> text.Rows:
        yield 1, list(frame.columns)
        for line, row in enumerate(frame.astype(object).where(frame.notna(), "").itertuples(index=False), 2):
            yield line, list(row)

    return rows


def _plain(cell: str) -> str:
    """Full-width digits and brackets, and unusual spaces, as their ordinary forms."""
    return cell if cell.isascii() else unicodedata.normalize("NFKC", cell.replace("º", "°"))


def _trimmed(cells: list[Any]) -> list[Any]:
    end = len(cells)
    while end and isinstance(cells[end - 1], str) and not cells[end - 1].strip():
        end -= 1
    return cells[:end]


def recognise(cell: str, vocabulary: Vocabulary) -> tuple[str, str, str | None] | None:
    """The key, the stated unit and the wanted unit of headers such as `Tb`, `TB (°C)`, `Tb [K]` or `Tb_K`."""
    plain = " ".join(_plain(cell).lower().replace("_", " ").lstrip("# ").split())
    if len(plain) > 60:
        return None
    if plain in vocabulary:
        return vocabulary[plain][0], "", vocabulary[plain][1]
    if (match := _BRACKETED.fullmatch(plain)) and match[1] in vocabulary:
        return vocabulary[match[1]][0], match[2], vocabulary[match[1]][1]
    for split in reversed(list(re.finditer(r" in |\s*[,/]\s*| |(?=[°%])", plain))):
        key, target = vocabulary.get(plain[: split.start()], ("", None))
        unit = plain[split.end() :]
        for spelling in (unit, unit.replace(" ", "/")):
            if target is not None and _is_unit(spelling, target):
                return key, spelling, target
    return None


def find_columns(name: str, header: list[str], vocabulary: Vocabulary) -> dict[str, Column]:
    columns: dict[str, Column] = {}
    for position, cell in enumerate(header):
        if not (found := recognise(cell, vocabulary)):
            continue
        key, unit, target = found
        if key in columns:
            first = header[columns[key].position]
            raise EstimationError(f"{name} is ambiguous: the columns {shown(first)} and {shown(cell)} both give {key}")
        try:
            convert(1.0, unit if target is not None else "", target or "")
        except EstimationError as error:
            raise EstimationError(f"{name}, column {shown(cell)}: {error}") from None
        columns[key] = Column(position, unit, target)
    return columns


def _take_units_row(table: InputTable) -> None:
    """A row under the header that holds only units belongs to it."""
    row = None if table.name == FRAME else next(table.rows(), None)
    if row is None or any(isinstance(cell, workbooks.Uncomputed) for cell in row.cells):
        return
    units = {key: unit for key in table.columns if (unit := _plain(table.text(row, key)).strip("()[] -"))}
    columns = {key: table.columns[key] for key in units}
    if any(column.target is None or not _is_unit(units[key], column.target) for key, column in columns.items()):
        return
    if units or not any(str(cell).strip("()[] -") for cell in row.cells):
        table.columns |= {key: column._replace(unit=column.unit or units[key]) for key, column in columns.items()}
        table.units_below = {column.position: units[key] for key, column in columns.items() if not column.unit}
        table.header_line = row.line


def _is_unit(unit: str, target: str) -> bool:
    try:
        convert(1.0, unit, target)
    except EstimationError:
        return False
    return True


def _decimal_mark(table: InputTable, delimiter: str) -> bool | None:
    positions = [column.position for column in table.columns.values() if column.target is not None]
    cells = [str(row.cells[k]).strip() for row in islice(table.rows(), 2000) if not row.problem for k in positions]
    comma = any(_COMMA_NUMBER.fullmatch(cell) and not _GROUPED[","].fullmatch(cell) for cell in cells)
    point = any(re.fullmatch(r"[-+]?[\d,]*\.\d+", cell) and not _GROUPED["."].fullmatch(cell) for cell in cells)
    if comma != point:
        return comma
    return True if delimiter == ";" and not point and any("," in cell for cell in cells) else None
