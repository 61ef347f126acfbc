"""The tables of pairs that were fitted to measurements."""

from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

import numpy as np

from ..._tables import read_arrays
from ..excess import MIRROR
from ..species import Species
from . import kij_update
from .belief import Belief
from .kij_terms import listed
from .prediction import shape_of
from .record import LiquidTerm, PairData, PairRecord
from .unifac_mean import LiquidPair, base_table

KIJ_FILE = "measured_kij.npz"
#: Stands between the words of a text in a table.
SEPARATOR = "|"


def file_of(with_dortmund_2: bool) -> str:
    return "measured_pairs.npz" if with_dortmund_2 else "measured_pairs_without_dortmund_2.npz"


class TableRow(NamedTuple):
    """`is_swapped` if the table has the two components in the other order."""

    table: dict[str, np.ndarray]
    row: int
    is_swapped: bool

    def belief(self, shape: np.ndarray, mirror: np.ndarray | None = None) -> Belief:
        table, row = self.table, self.row
        information = table["information"][slice(*table["starts"][row : row + 2])].astype(float)
        found = Belief(table["means"][row].astype(float), float(table["widths"][row]), shape, information)
        return found.mirrored(mirror) if self.is_swapped and mirror is not None else found

    def data(self) -> PairData:
        kinds, references = (
            tuple(self.table[name][self.table[f"{name}_of"][self.row]].decode().split(SEPARATOR))
            for name in ("kinds", "references")
        )
        low, high = self.table["T_ranges"][self.row].tolist()
        return PairData(kinds, references, (low, high))


_table = cache(read_arrays)


def table_row(file: str, pair: Sequence[Species]) -> TableRow | None:
    """A table's rows are sorted by key. Those of `information` from one of `starts` to the next belong to a pair."""
    keys, table = [s.key or "" for s in pair], _table(file)
    key = " ".join(sorted(keys)).encode()
    row = int(np.searchsorted(table["keys"], key))
    return TableRow(table, row, keys[0] > keys[1]) if table["keys"][row : row + 1].tolist() == [key] else None


def measured_record(liquids: LiquidPair) -> PairRecord | None:
    found = table_row(file_of(liquids.with_dortmund_2), liquids.species)
    if found is None or any(s.own_groups for s in liquids.species):
        return None
    data, base = found.data(), base_table(liquids.with_dortmund_2).name
    source = f"{base}, corrected by a fit to measurements {data.span}: {listed(list(data.kinds))}"
    return PairRecord("measured", source, LiquidTerm(liquids, found.belief(shape_of(liquids.species), MIRROR)), data)


def measured_kij_record(first: Species, second: Species) -> PairRecord | None:
    if (found := table_row(KIJ_FILE, (first, second))) is None:
        return None
    data = found.data()._replace(errors=tuple(found.table["errors"][found.row].tolist()))
    source, T_ref = f"kij fitted to bubble points {data.span}", float(found.table["T_refs"][found.row])
    return PairRecord(
        "measured", source, kij_update.kij_terms(source, found.belief(kij_update.SHAPE).mean, T_ref), data
    )
