"""The table of pairs that were fitted to measurements."""

from functools import cache

import numpy as np

from ..._tables import read_arrays
from .kij_terms import listed
from .prediction import Belief, shape_of
from .record import LiquidTerm, PairData, PairRecord
from .unifac_mean import LiquidPair, base_table

#: Stands between the words of a text in the table.
SEPARATOR = "|"


def file_of(with_dortmund_2: bool) -> str:
    return "measured_pairs.npz" if with_dortmund_2 else "measured_pairs_without_dortmund_2.npz"


@cache
def _table(with_dortmund_2: bool) -> dict[str, np.ndarray]:
    """Its rows are sorted by key. Those of `information` from one of `starts` to the next belong to a pair."""
    return read_arrays(file_of(with_dortmund_2))


def measured_record(liquids: LiquidPair) -> PairRecord | None:
    keys, table = [s.key or "" for s in liquids.species], _table(liquids.with_dortmund_2)
    key = " ".join(sorted(keys)).encode()
    row = int(np.searchsorted(table["keys"], key))
    if table["keys"][row : row + 1].tolist() != [key] or any(s.own_groups for s in liquids.species):
        return None
    information = table["information"][slice(*table["starts"][row : row + 2])].astype(float)
    shape = shape_of(any(s.is_water for s in liquids.species))
    belief = Belief(table["means"][row].astype(float), float(table["widths"][row]), shape, information)
    kinds, references = (
        tuple(table[name][table[f"{name}_of"][row]].decode().split(SEPARATOR)) for name in ("kinds", "references")
    )
    low, high = table["T_ranges"][row].tolist()
    span = f"at {low} K" if low == high else f"from {low} to {high} K"
    return PairRecord(
        "measured",
        f"{base_table(liquids.with_dortmund_2).name}, corrected by a fit to measurements {span}: {listed(list(kinds))}",
        LiquidTerm(liquids, belief.mirrored() if keys[0] > keys[1] else belief),
        PairData(kinds, references, (low, high)),
    )
