"""kij of PR by group contribution: Jaubert and Mutelet 2004, Fluid Phase Equilib. 224, 285, with thermo's tables."""

from collections.abc import Sequence
from functools import lru_cache
from itertools import combinations
from typing import Any

import numpy as np
from thermo.group_contribution import ppr78

from ...errors import EstimationError, shown
from ...physics.constants import R
from ...structure.molecule import molecule_of
from ..cubic import PR
from ..species import Species

# The molecules that are a group by themselves, by formula. thermo's patterns miss several of them.
_WHOLE = {formula: formula for formula in ("CH4", "C2H6", "C2H4", "C2H2", "CO2", "N2", "H2S", "H2", "CO", "He", "Ar")}
_WHOLE |= {"O2": "O2", "NO": "NO", "COS": "COS", "N2O": "N2O", "O2S": "SO2", "H3N": "NH3"}


def predicted_kijs(species: Sequence[Species], T: float) -> list[list[float]]:
    """By the original tables, for thermo's own PR."""
    if not 50 < T < 2000:
        raise EstimationError(f"kij_T = {T} K is outside 50 to 2000 K: give the temperature of the flash")
    groups = []
    for one in species:
        if not (counts := _groups(one, "original")):
            raise EstimationError(f"PPR78's groups do not cover {shown(one.name)}: give kij yourself")
        groups.append(counts)
    names = sorted({group for counts in groups for group in counts})
    if missing := _unpublished(names, ppr78.PPR78_INTERACTIONS_BY_STR):
        raise EstimationError(f"PPR78 has no published parameters for {', '.join(missing)}: give kij yourself")
    Tcs, Pcs, omegas = zip(*(one.selected[:3] for one in species), strict=True)
    return ppr78.PPR78_kijs(T, groups, Tcs, Pcs, omegas)


def group_kijs(first: Species, second: Species, Ts: np.ndarray, version: str) -> np.ndarray | None:
    """By the "original" or "extended" tables. With our alphas, the pair keeps the energy that its groups give."""
    one, other = ({_WHOLE[s.formula]: 1.0} if s.formula in _WHOLE else _groups(s, version) for s in (first, second))
    if not (one and other):
        return None
    names = sorted(one.keys() | other.keys())
    table = ppr78.EPPR78_INTERACTIONS_BY_STR if version == "extended" else ppr78.PPR78_INTERACTIONS_BY_STR
    if _unpublished(names, table):
        return None
    gaps = {g: one.get(g, 0) / sum(one.values()) - other.get(g, 0) / sum(other.values()) for g in names}
    energy = np.zeros(len(Ts))
    for k, m in combinations(names, 2):
        A, B = table[k, m]
        if A:
            energy -= 1e6 * gaps[k] * gaps[m] * A * (298.15 / Ts) ** (B / A - 1)
    delta_1, delta_2 = (np.sqrt(s.pure(PR).at(Ts)[0] * R * Ts / s.pure(PR).bs) for s in (first, second))
    return np.clip((energy - (delta_1 - delta_2) ** 2) / (2 * delta_1 * delta_2), -0.8, 0.8)


def _unpublished(names: list[str], table: Any) -> list[str]:
    # thermo stores an unpublished pair as zero. Only the pair of two aromatic carbons is really zero.
    zero = [pair for pair in combinations(names, 2) if not any(table.get(pair, ()))]
    return [f"{a}/{b}" for a, b in zero if (a, b) != ("Caro", "Cfused_aromatic")]


def _groups(species: Species, version: str) -> dict[str, float] | None:
    counts: dict[str, float] = {}
    for molecule, x in species.substance.molecules():
        if not (found := _fragment(molecule.smiles, version)):
            return None
        for group, n in found.items():
            counts[group] = counts.get(group, 0) + x * n
    return counts


@lru_cache(2000)
def _fragment(smiles: str, version: str) -> dict[str, int] | None:
    return ppr78.fragment_PPR78([molecule_of(smiles).mol], version)[0]
