"""Opens a user's file as rows of cells, whatever program saved it."""

import codecs
import csv
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from ..errors import EstimationError

MAX_BYTES = 2_000_000_000
MAX_LINE = 100_000
MAX_COLUMNS = 1000
Rows = Iterator[tuple[int, list[Any]]]
_MARKS = [(codecs.BOM_UTF32_LE, "utf-32"), (codecs.BOM_UTF32_BE, "utf-32"), (codecs.BOM_UTF8, "utf-8-sig")]
_MARKS += [(codecs.BOM_UTF16_LE, "utf-16"), (codecs.BOM_UTF16_BE, "utf-16")]
_FOREIGN = {b"\xd0\xcf\x11\xe0": "an old or protected Excel file", b"\x1f\x8b": "compressed", b"%PDF": "a PDF"}


def first_bytes(path: Path) -> bytes:
    """Refuses what is missing, empty, too large or of a foreign format."""
    if not path.is_file():
        raise EstimationError(f"{path} is {'not a regular file' if path.exists() else 'not there'}: check the path")
    if (size := path.stat().st_size) > MAX_BYTES:
        raise EstimationError(f"{path} has {size / 1e9:.1f} GB, above the limit of 2 GB: split it")
    with path.open("rb") as file:
        head = file.read(4096)
    if not head:
        raise EstimationError(f"{path} is empty")
    for mark, what in _FOREIGN.items():
        if head.startswith(mark):
            raise EstimationError(f"{path} is {what}: save it as CSV or xlsx")
    return head


def encoding_of(path: Path, head: bytes) -> str:
    for mark, name in _MARKS:
        if head.startswith(mark):
            return name
    if head[1::2].count(0) > len(head) / 4 or head[::2].count(0) > len(head) / 4:
        return "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    decoder = codecs.getincrementaldecoder("utf-8")()
    with path.open("rb") as file:
        try:
            while block := file.read(1 << 20):
                decoder.decode(block)
            decoder.decode(b"", final=True)
        except UnicodeDecodeError as error:
            if re.search(rb"[\xc2\xc3][\x80-\xbf]", error.object):
                raise EstimationError(f"{path} mixes UTF-8 with another encoding: save it again as UTF-8") from None
            return "cp1252"
    return "utf-8"


def lines(path: Path, encoding: str) -> Iterator[str]:
    with path.open(encoding=encoding, newline="") as file:
        try:
            for number, line in enumerate(iter(lambda: file.readline(MAX_LINE + 1), ""), 1):
                if len(line) > MAX_LINE:
                    raise EstimationError(f"{path}, line {number}: over the limit of {MAX_LINE} characters a line")
                if "\0" in line:
                    raise EstimationError(f"{path} is not text (line {number} has a NUL): save it as CSV or xlsx")
                yield line.lstrip("\ufeff")
        except UnicodeError:
            raise EstimationError(f"{path} is not text in UTF-8, UTF-16 or Windows-1252: save it as UTF-8") from None


def delimited_rows(path: Path, encoding: str, delimiter: str) -> Rows:
    unfinished = False

    def watched() -> Iterator[str]:
        nonlocal unfinished
        yield from lines(path, encoding)
        unfinished = True

    reader, start = csv.reader(watched(), delimiter=delimiter, skipinitialspace=True), 1
    try:
        for cells in reader:
            # Only an open quote makes the reader run into the end of the file before it gives a row.
            if unfinished:
                raise csv.Error
            yield start, cells
            start = reader.line_num + 1
    except csv.Error:
        raise EstimationError(f"{path}, line {start}: a quote is opened and never closed") from None
