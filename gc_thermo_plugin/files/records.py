"""Opens JSON records, in one array or on a line each, as rows of cells."""

import json
import re
from collections.abc import Callable, Iterable, Iterator
from functools import cache, partial
from pathlib import Path
from typing import Any

from ..errors import EstimationError
from . import text

#: An array is read whole, and takes several times its size in memory.
MAX_ARRAY_BYTES = 200_000_000
Records = Iterable[tuple[int, Any]]


def is_json(path: Path, encoding: str) -> bool:
    return re.match(r'(\[\s*)?\{\s*"', _start(path, encoding)) is not None


def json_rows(path: Path, encoding: str) -> Callable[[], text.Rows]:
    """The header holds every key that any record has. In an array, a record's number stands for its line."""
    is_array = _start(path, encoding).startswith("[")
    read: Callable[[], Records] = (
        cache(partial(_array, path, encoding)) if is_array else partial(_lines, path, encoding)
    )
    keys: dict[str, None] = {}
    for number, record in read():
        if not isinstance(record, dict):
            raise EstimationError(f'{path}, record {number}: write each like {{"smiles": "CCO"}}')
        keys |= dict.fromkeys(record)
        if len(keys) > text.MAX_COLUMNS:
            raise EstimationError(f"{path} has over the limit of {text.MAX_COLUMNS} columns")

    def rows() -> text.Rows:
        yield 0, list(keys)
        for number, record in read():
            yield number, [_cell(record.get(key)) for key in keys]

    return rows


def _start(path: Path, encoding: str) -> str:
    with path.open(encoding=encoding, errors="replace") as file:
        return file.read(1000).lstrip()


def _array(path: Path, encoding: str) -> Records:
    if path.stat().st_size > MAX_ARRAY_BYTES:
        raise EstimationError(f"{path} is above the limit of 200 MB for a JSON array: save it as JSON Lines or CSV")
    return list(enumerate(_parsed(path.read_text(encoding, errors="replace"), str(path)), 1))


def _lines(path: Path, encoding: str) -> Iterator[tuple[int, Any]]:
    for number, line in enumerate(text.lines(path, encoding), 1):
        if line.strip():
            yield number, _parsed(line, f"{path}, line {number},")


def _parsed(content: str, place: str) -> Any:
    try:
        return json.loads(content)
    except (ValueError, RecursionError) as error:
        raise EstimationError(f"{place} is not valid JSON ({error}): give an array of records, or one a line") from None


def _cell(value: Any) -> Any:
    return "" if value is None else json.dumps(value) if isinstance(value, dict | list) else value
