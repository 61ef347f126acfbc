"""Known faults of the hosts' tables, as `tables/errata.csv` lists them."""

from functools import cache
from typing import NamedTuple

from ..._tables import read_csv

FILE = "errata.csv"


class Erratum(NamedTuple):
    """An empty `key` stands for the whole table."""

    host: str
    table: str
    key: str
    action: str
    argument: str
    reason: str


@cache
def errata(action: str, table: str) -> tuple[Erratum, ...]:
    """The faults of one table that call for this action."""
    return tuple(row for row in _rows() if (row.action, row.table) == (action, table))


def erratum(action: str, table: str, key: str) -> Erratum | None:
    return next((row for row in errata(action, table) if row.key in ("", key)), None)


@cache
def _rows() -> list[Erratum]:
    return [Erratum(**row) for row in read_csv(FILE)]
