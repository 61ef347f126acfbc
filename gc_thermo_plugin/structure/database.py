"""Single entries of the database of `chemicals`, read from its files without loading its large table.

`tables/database_index.npz` gives the place of each line, and a hash of its InChIKey, CAS number and formula. It also
holds a checksum of the files. If the installed ones differ, the index is made anew, in memory.
"""

import re
import zlib
from collections.abc import Iterator
from functools import cache, lru_cache
from pathlib import Path
from typing import Any

import numpy as np

from .._tables import read_arrays, table_path
from ..hosts.patches.undo_thermosteam import shipped_database

INDEX = "database_index.npz"
#: The length of the part of an InChIKey that stereoisomers share.
SKELETON = 14
_FIELDS = {"pubchem": 0, "CAS": 1, "formula": 2, "key": 6}
_ATTRIBUTES = {"pubchem": "pubchemid", "CAS": "CASs", "formula": "formula", "key": "InChI_key"}
# CAS gave the numbers from 8000-00-0 to natural mixtures, and those from 9000-00-0 to polymers.
_MIXTURE_NUMBER = re.compile(r"[89]0\d\d-\d\d-\d")


def by_key(inchikey: str) -> Any:
    """The entry of a structure, or None. A polymer that is filed under its monomer's structure is passed over."""
    first = loaded().search_InChI_key(inchikey, autoload=False)
    found = [first] if first and not is_mixture_number(first.CASs) else entries_with("key", inchikey)
    return next((entry for entry in found if not is_mixture_number(entry.CASs)), None)


def by_CAS(CAS: str) -> Any:
    return loaded().search_CAS(CAS, autoload=False) or next(iter(entries_with("CAS", CAS)), None)


def is_mixture_number(CAS: str) -> bool:
    return _MIXTURE_NUMBER.fullmatch(CAS) is not None


def loaded() -> Any:
    """What `chemicals` holds in memory: its small tables, the elements, and any table that the user has added."""
    from chemicals.identifiers import get_pubchem_db

    with shipped_database():
        return get_pubchem_db()


def entries_with(field: str, value: str) -> list[Any]:
    """Every entry with this "key", "CAS", "formula" or "pubchem" number. The one that `chemicals` serves is first."""
    entries = map(entry_at, _rows(field, value))
    return [entry for entry in entries if str(getattr(entry, _ATTRIBUTES[field])) == value]


def stereoisomers(inchikey: str) -> list[Any]:
    """Every entry with the same atoms and bonds."""
    entries = map(entry_at, _rows("key", inchikey))
    return [entry for entry in entries if entry.InChI_key[:SKELETON] == inchikey[:SKELETON]]


@lru_cache(maxsize=4096)
def entry_at(row: int) -> Any:
    """Rows are counted through all the files. Of two that clash, `chemicals` serves the later."""
    from chemicals.identifiers import ChemicalMetadata

    cells = _cells(row)
    pubchem, CAS, formula, MW = cells[:4]
    return ChemicalMetadata(int(pubchem), int(CAS.replace("-", "")), formula, float(MW), *cells[4:9], cells[7:])


def lines(large: bool) -> Iterator[tuple[int, str]]:
    """The rows of the large table, or of the small ones."""
    row = 0 if large else int(np.count_nonzero(_index()["table"] == 0))
    for path in _paths()[:1] if large else _paths()[1:]:
        with path.open(encoding="utf-8", newline="\n") as file:
            for line in file:
                yield row, line.rstrip("\r\n")
                row += 1


def made_index() -> dict[str, Any]:
    files, lengths = [], []
    hashes: dict[str, list[int]] = {field: [] for field in _FIELDS}
    for number, path in enumerate(_paths()):
        with path.open("rb") as file:
            for line in file:
                files.append(number)
                lengths.append(len(line))
                cells = line.split(b"\t", 7)
                for field, position in _FIELDS.items():
                    hashes[field].append(_hash(cells[position]))
    index = {field: np.array(values, np.uint16) for field, values in hashes.items()}
    return index | {"table": np.array(files, np.uint8), "length": np.array(lengths, np.uint32), "checksum": _checksum()}


@cache
def _index() -> dict[str, Any]:
    index = read_arrays(INDEX) if table_path(INDEX).exists() else None
    if index is None or index["checksum"] != _checksum():
        index = made_index()
    lengths = [index["length"][index["table"] == number] for number in range(len(_paths()))]
    return index | {"start": np.concatenate([np.cumsum(part) - part for part in lengths])}


@cache
def _paths() -> list[Path]:
    """In the order in which `chemicals` loads them."""
    return [Path(name) for name in (loaded().main_db, *loaded().user_dbs)]


def _checksum() -> int:
    checksum = 0
    for path in _paths():
        with path.open("rb") as file:
            while block := file.read(1 << 18):
                checksum = zlib.crc32(block, checksum)
    return checksum


def _hash(value: bytes) -> int:
    """Short, to keep the index small: each line that it points to is checked."""
    return zlib.crc32(value[:SKELETON]) & 0xFFFF


def _rows(field: str, value: str) -> list[int]:
    return (_index()[field] == _hash(value.encode())).nonzero()[0][::-1].tolist()


def _cells(row: int) -> list[str]:
    index = _index()
    with _paths()[index["table"][row]].open("rb", buffering=0) as file:
        file.seek(int(index["start"][row]))
        return file.read(int(index["length"][row])).decode().rstrip("\r\n").split("\t")
