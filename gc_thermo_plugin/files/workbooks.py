"""Opens the sheets of an xlsx workbook as rows of cells."""

import re
import zipfile
from collections.abc import Generator
from contextlib import closing
from pathlib import Path
from typing import Any
from xml.etree.ElementTree import ParseError

from ..errors import EstimationError
from .text import Rows

MAX_UNPACKED_WORKBOOK = 500_000_000
# The parts of a number format that are printed as they stand, or not at all.
_LITERAL = re.compile(r'"[^"]*"|[\\_*].|\[[^\]]*\]')


class Uncomputed(str):
    """The text of a formula whose result the file does not hold, as when a script has written it."""

    place = ""


def sheet_names(path: Path) -> list[str]:
    """The visible ones."""
    with closing(_workbook(path)) as workbook:
        return [sheet.title for sheet in workbook.worksheets if sheet.sheet_state == "visible"]


def sheet_rows(path: Path, name: str) -> Rows:
    """Cells keep their types. A formula gives the value that the spreadsheet last showed."""
    # Results and formulas take a reading each. The second starts only once a cell turns out to lack a value.
    with closing(_cells(path, name, results=True)) as rows, closing(_cells(path, name, results=False)) as formulas:
        for number, row in rows:
            shown = [_shown(cell) for cell in row]
            if gaps := [k for k, cell in enumerate(row) if _may_lack_result(cell)]:
                written = next(cells for n, cells in formulas if n == number)
                for k in gaps:
                    if written[k].data_type == "f":
                        shown[k] = Uncomputed(getattr(written[k].value, "text", written[k].value))
                        shown[k].place = f"{name}!{written[k].coordinate}"
            yield number, shown


def _cells(path: Path, name: str, results: bool) -> Generator[tuple[int, Any], None, None]:
    with closing(_workbook(path, results)) as workbook:
        try:
            sheet = workbook[name]
            sheet.reset_dimensions()
            yield from enumerate(sheet.iter_rows(), 1)
        except (zipfile.BadZipFile, ParseError) as error:
            raise EstimationError(f"{path} is a damaged workbook ({error}): save it again") from None


def _may_lack_result(cell: Any) -> bool:
    """A cell that the file leaves out has no place, and a formula that gave empty text has the type of text."""
    return cell.value is None and cell.data_type == "n" and hasattr(cell, "coordinate")


def _shown(cell: Any) -> Any:
    if isinstance(cell.value, int | float) and "%" in _LITERAL.sub("", cell.number_format or ""):
        return f"{cell.value * 100:.12g}%"
    return "" if cell.value is None else cell.value


def _workbook(path: Path, results: bool = True) -> Any:
    from openpyxl import load_workbook

    try:
        with zipfile.ZipFile(path) as archive:
            size = sum(member.file_size for member in archive.infolist())
        if size <= MAX_UNPACKED_WORKBOOK:
            # Given a file, openpyxl does not judge by the suffix.
            file = path.open("rb")
            workbook = load_workbook(file, read_only=True, data_only=results)
            workbook.close = file.close
            return workbook
    except (zipfile.BadZipFile, KeyError, ParseError, OSError, ValueError) as error:
        raise EstimationError(f"{path} is not a readable xlsx workbook ({error}): save it as CSV or xlsx") from None
    raise EstimationError(f"{path} unpacks to over the limit of 500 MB for a workbook: save it as CSV")
