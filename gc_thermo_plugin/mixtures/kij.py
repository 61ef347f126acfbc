"""Binary interaction parameters: the user's, or thermo's PPR78."""

from collections.abc import Mapping, Sequence
from itertools import combinations
from typing import Any

import numpy as np

from ..errors import EstimationError, shown
from ..resolution.components import Component


def given_kijs(kij: Any, ids: list[Any]) -> list[list[float]]:
    """From a matrix, from {(a, b): value} by identifier or position, or from one number for a binary."""
    size = len(ids)
    if isinstance(kij, int | float) and size == 2:
        kij = {(0, 1): kij}
    try:
        matrix = np.zeros((size, size)) if isinstance(kij, Mapping) else np.array(kij, dtype=float)
        for pair, value in kij.items() if isinstance(kij, Mapping) else ():
            i, j = (ids.index(key) if key in ids else range(size).index(key) for key in pair)
            matrix[i, j] = matrix[j, i] = value
    except (TypeError, ValueError):
        raise EstimationError(f"kij={shown(kij)} is neither a matrix nor a mapping from pairs of components") from None
    if (
        matrix.shape != (size, size)
        or not (np.abs(matrix) < 1).all()
        or (matrix != matrix.T).any()
        or matrix.diagonal().any()
    ):
        raise EstimationError(f"kij must be {size} by {size}, symmetric, 0 on the diagonal, and between -1 and 1")
    return matrix.tolist()


def predicted_kijs(parts: Sequence[Component], T: float) -> list[list[float]]:
    from thermo.group_contribution import ppr78

    if not 50 < T < 2000:
        raise EstimationError(f"kij_T = {T} K is outside 50 to 2000 K: give the temperature of the flash")
    groups = []
    for part in parts:
        substance, counts = part.subject.substance, dict[str, float]()
        for molecule, x in substance.molecules():
            if not (found := ppr78.fragment_PPR78([molecule.mol])[0]):
                raise EstimationError(f"PPR78's groups do not cover {shown(part.subject.name)}: give kij yourself")
            for group, n in found.items():
                counts[group] = counts.get(group, 0) + x * n
        groups.append(counts)
    pairs = combinations(sorted({group for counts in groups for group in counts}), 2)
    # thermo stores an unpublished pair as zero. Only the pair of two aromatic carbons is really zero.
    zero = [pair for pair in pairs if not any(ppr78.PPR78_INTERACTIONS_BY_STR[pair])]
    if missing := [f"{a}/{b}" for a, b in zero if (a, b) != ("Caro", "Cfused_aromatic")]:
        raise EstimationError(f"PPR78 has no published parameters for {', '.join(missing)}: give kij yourself")
    Tcs, Pcs, omegas = ([part.value(name) for part in parts] for name in ("Tc", "Pc", "omega"))
    return ppr78.PPR78_kijs(T, groups, Tcs, Pcs, omegas)
