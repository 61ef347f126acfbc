"""Measured values: the shipped table, and the user's own."""

import csv
import gzip
import zlib
from functools import cache
from typing import NamedTuple

from .._tables import read_csv, table_path

FILE = "measured.csv.gz"
REJECTED = "rejected_measurements.csv"
FOLDS = 5
#: The table holds Cp at these temperatures too, as the properties Cpg_200 and so on.
CP_TEMPERATURES = (200, 400, 600, 800, 1000, 1500)


class Measurement(NamedTuple):
    inchikey: str
    smiles: str
    property: str
    value: float
    source: str
    CAS: str = ""


@cache
def measured_table() -> list[Measurement]:
    with gzip.open(table_path(FILE), "rt", encoding="utf-8", newline="") as file:
        rows = csv.reader(line for line in file if not line.startswith("#"))
        next(rows)
        return [Measurement(key, smiles, name, float(value), *rest) for key, smiles, name, value, *rest in rows]


def rejected_rows() -> dict[tuple[str, str], str]:
    """The InChIKey and property of each row that independent evidence speaks against, with that evidence."""
    return {(row["inchikey"], row["property"]): row["evidence"] for row in read_csv(REJECTED)}


def skeleton(inchikey: str) -> str:
    """What stereoisomers share."""
    return inchikey[:14]


def fold_of(group: str) -> int:
    """The cross-validation fold of a skeleton or a scaffold: the same for every property and every run."""
    return checksum(group) % FOLDS


def checksum(group: str) -> int:
    return zlib.crc32(group.encode())
