"""The tables of `chemicals`, by CAS number. Each is read when first asked for."""

from functools import cache
from importlib import import_module
from typing import Any


def frame(module: str, name: str) -> Any:
    return getattr(import_module(f"chemicals.{module}"), name)


def by_number(table: Any, columns: str | list[str]) -> dict[int, Any]:
    """The complete rows of a table of `chemicals`, by CAS number. Far quicker to ask than the table."""
    part = table[columns].dropna()
    rows = zip(part.index.tolist(), part.to_numpy(dtype=float).tolist(), strict=True)
    return {int(digits): row for key, row in rows if (digits := str(key).replace("-", "")).isdigit()}


@cache
def rows(module: str, name: str, columns: str) -> dict[int, Any]:
    return by_number(frame(module, name), columns.split())
