"""Writes rows as CSV, JSON Lines or xlsx. A file takes the place of an old one only when it is whole."""

import csv
import json
import math
import os
import re
import secrets
import shutil
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import IO, Any

from ..errors import EstimationError

FORMATS = {".csv": "csv", ".tsv": "tsv", ".jsonl": "jsonl", ".ndjson": "jsonl", ".json": "json", ".xlsx": "xlsx"}
_MAX_SHEET_ROWS = 1_048_575
_NUMBER = re.compile(r"[-+]?(\d[\d.,]*|[.,]\d+)([eE][-+]?\d+)?|-+")
Rows = Iterable[Sequence[Any]]


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """A temporary file beside `path`, which becomes it if the block ends well."""
    path = path.resolve()
    if not path.parent.is_dir() or (path.exists() and not path.is_file()):
        raise EstimationError(
            f"cannot write {path}: {'it is not a file' if path.exists() else 'its folder is not there'}"
        )
    temporary = path.with_name(f".{path.name[:100]}.{secrets.token_hex(4)}.part")
    try:
        temporary.touch(exist_ok=False)
        yield temporary
        with temporary.open("rb+") as file:
            os.fsync(file.fileno())
        if path.exists():
            shutil.copymode(path, temporary)
        temporary.replace(path)
    finally:
        temporary.unlink(missing_ok=True)


def format_of(path: Path) -> str:
    if path.suffix.lower() not in FORMATS:
        raise EstimationError(f"{path} has no known format: end its name in {', '.join(FORMATS)}")
    return FORMATS[path.suffix.lower()]


def write_file(path: Path, header: Sequence[str], rows: Rows, kind: str | None = None) -> None:
    kind = kind or format_of(path)
    with replacing(path) as temporary:
        if kind == "xlsx":
            _write_workbook(temporary, header, rows)
        else:
            with temporary.open("w", encoding="utf-8", newline="") as file:
                write_stream(file, header, rows, kind)


def write_stream(file: IO[str], header: Sequence[str], rows: Rows, kind: str) -> None:
    if kind in ("csv", "tsv"):
        writer = csv.writer(file, delimiter="," if kind == "csv" else "\t", lineterminator="\n")
        writer.writerow(map(_inert, header))
        writer.writerows(map(_inert, row) for row in rows)
        return
    lines = (json.dumps(dict(zip(header, map(_finite, row), strict=True)), default=str) for row in rows)
    if kind == "jsonl":
        file.writelines(f"{line}\n" for line in lines)
    else:
        file.write("[")
        file.writelines(f"{',' if k else ''}\n{line}" for k, line in enumerate(lines))
        file.write("\n]\n")


def _finite(cell: Any) -> Any:
    return None if isinstance(cell, float) and not math.isfinite(cell) else cell


def _inert(cell: Any) -> Any:
    """An apostrophe keeps a spreadsheet from running text as a formula."""
    if not isinstance(cell, str):
        return _finite(cell)
    risky = cell.lstrip().startswith(("=", "+", "-", "@")) and not _NUMBER.fullmatch(cell.strip())
    cell = cell.replace("\r\n", "\n").replace("\r", "\n")
    return f"'{cell}" if risky else cell


def _write_workbook(path: Path, header: Sequence[str], rows: Rows) -> None:
    from openpyxl import Workbook
    from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE, WriteOnlyCell

    workbook = Workbook(write_only=True)
    sheet = workbook.create_sheet("results")

    def typed(value: Any) -> Any:
        if not isinstance(value, str):
            return _finite(value)
        cell = WriteOnlyCell(sheet, ILLEGAL_CHARACTERS_RE.sub("\ufffd", value))
        cell.data_type = "s"
        return cell if value else None

    sheet.append([typed(name) for name in header])
    try:
        for count, row in enumerate(rows, 1):
            if count > _MAX_SHEET_ROWS:
                raise EstimationError(f"a sheet holds {_MAX_SHEET_ROWS} rows at most: write CSV instead")
            sheet.append([typed(value) for value in row])
    except BaseException:
        sheet.close()
        raise
    workbook.save(path)
