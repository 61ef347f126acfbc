"""The tables of `chemicals`, by CAS number. Each is read when first asked for."""

from array import array
from bisect import bisect_right
from collections.abc import Iterator, Mapping
from functools import cache
from importlib import import_module
from typing import Any

import numpy as np


def frame(module: str, name: str) -> Any:
    return getattr(import_module(f"chemicals.{module}"), name)


class _ByNumber(Mapping[int, Any]):
    """Sorted arrays. As dictionaries, the tables would take a second to build and over 100 MB."""

    def __init__(self, numbers: np.ndarray, values: np.ndarray) -> None:
        order = np.argsort(numbers, kind="stable")
        self._numbers, self._values = array("q", numbers[order].tobytes()), values[order]

    def get(self, number: int, default: Any = None) -> Any:
        # Of two rows with one number, the later counts.
        row = bisect_right(self._numbers, number) - 1
        return self._values[row].tolist() if row >= 0 and self._numbers[row] == number else default

    def __getitem__(self, number: int) -> Any:
        if (row := self.get(number)) is None:
            raise KeyError(number)
        return row

    def __iter__(self) -> Iterator[int]:
        return iter(self._numbers)

    def __len__(self) -> int:
        return len(self._numbers)


def by_number(table: Any, columns: str | list[str]) -> Mapping[int, Any]:
    """The complete rows of a table of `chemicals`, by CAS number. Far quicker to ask than the table."""
    part = table[columns].dropna()
    if part.index.dtype.kind == "i":
        numbers = part.index.to_numpy(dtype=np.int64)
    else:
        digits = [str(key).replace("-", "") for key in part.index.tolist()]
        numbers = np.array([int(text) if text.isdigit() else -1 for text in digits], dtype=np.int64)
    return _ByNumber(numbers[numbers >= 0], part.to_numpy(dtype=float)[numbers >= 0])


@cache
def rows(module: str, name: str, columns: str) -> Mapping[int, Any]:
    return by_number(frame(module, name), columns.split())
