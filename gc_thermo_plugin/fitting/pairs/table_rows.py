"""Lays fitted pairs out as the arrays that `mixtures.pairs.measured` reads."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...mixtures.pairs.belief import Belief
from ...mixtures.pairs.measured import SEPARATOR
from ...mixtures.pairs.record import PairData


class FittedRow(NamedTuple):
    key: str
    belief: Belief
    data: PairData


def as_arrays(rows: Sequence[FittedRow], precision: type = np.float16) -> dict[str, np.ndarray]:
    """The rows must be sorted by key."""
    beliefs = [row.belief for row in rows]
    arrays: dict[str, np.ndarray] = {
        "keys": np.array([row.key for row in rows], "S"),
        "means": np.array([belief.mean for belief in beliefs], precision),
        "widths": np.array([belief.width for belief in beliefs], precision),
        "information": np.vstack([belief.information for belief in beliefs]).astype(precision),
        "starts": np.cumsum([0, *(len(belief.information) for belief in beliefs)], dtype=np.int32),
        "T_ranges": np.round([row.data.T_range for row in rows]).astype(np.int16),
    }
    for name in ("kinds", "references"):
        texts = [SEPARATOR.join(getattr(row.data, name)) for row in rows]
        arrays[name], positions = np.unique(np.array(texts, "S"), return_inverse=True)
        arrays[f"{name}_of"] = positions.astype(np.int16)
    return arrays
