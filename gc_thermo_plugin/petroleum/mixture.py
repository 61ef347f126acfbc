"""The simulated mixture of real hydrocarbons that stands for a cut, after Skander and Chitour."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from . import solver
from .candidates import Candidates

_TRACE = 1e-5


class SimulatedMixture(NamedTuple):
    """`x` holds a mole fraction for each candidate."""

    candidates: Candidates
    x: np.ndarray

    def mean(self, column: str) -> float:
        return float(self.x @ self.candidates.columns[column])

    def by_smiles(self) -> dict[str, float]:
        found: dict[str, float] = {}
        for i in np.argsort(-self.x, kind="stable")[: np.count_nonzero(self.x)]:
            smiles = self.candidates.smiles[i]
            found[smiles] = found.get(smiles, 0) + float(self.x[i])
        return found

    def by_family(self) -> dict[str, float]:
        volumes = self.x * self.candidates.columns["MW"] / self.candidates.columns["d20"]
        names = np.array(self.candidates.families)
        return {
            family: float(volumes[names == family].sum() / volumes.sum()) for family in dict.fromkeys(names.tolist())
        }


def simulated(measured: Mapping[str, float], candidates: Candidates, sparse: bool = False) -> SimulatedMixture:
    """The mixture whose averages come closest to the measured Tb, d20 and n20."""
    c = candidates.columns
    # Cut off far out, or an odd density would be met by mixing pentane with wax. The user's own count alike.
    distance = np.abs(c["Tb"] - measured["Tb"]) / solver.BOILING_SPREAD * candidates.are_shipped
    near = np.flatnonzero(distance < distance.min() + 4)
    B = np.array([(c[key][near] - value) / solver.TOLERANCES[key] for key, value in measured.items()]).T
    x = np.zeros(len(distance))
    x[near] = solver.least_relative_entropy(np.log(c["prior"][near]) - distance[near] ** 2 / 2, B)
    x[x < _TRACE] = 0
    x /= x.sum()
    return SimulatedMixture(
        candidates, solver.sparsest(x, np.array([c[key] for key in (*measured, "MW")]).T) if sparse else x
    )
