"""The surface tension of a liquid mixture, by Butler's equation (Proc. R. Soc. A 135 (1932) 348)."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ...heat_capacity import T_STANDARD
from ...physics.constants import R
from ..activity import Activity, LnGammas
from ..choice import all_pairs, auto_pairing
from ..options import DORTMUND_2
from ..pairs.lookup import best_record
from ..pairs.sources import liquids_of
from ..pairs.water import ln_gamma_of_water
from ..species import Species

#: A mole of a liquid covers this times V^(2/3): the cube root of Avogadro's number, and a factor that suits water.
_AREA = 1.5 * 8.444e7
#: A liquid that should have split could come out at any tension. It keeps this share of the least pure one.
_LEAST_SHARE = 0.5
_MOST_STEPS, _DAMPING, _SETTLED = 80, 0.6, 1e-9
#: In N/m at 25 C: the slope of Donahue and Bartell's line (J. Phys. Chem. 56 (1952) 480), by the natural logarithm.
_PER_LN_SOLUBILITY = 7.34e-3
#: The line is bent within this much of the logarithm, so that the tension vanishes smoothly where the liquids meet.
_BEND = 1.1


def tension_between_liquids(ln_solubility: np.ndarray | float, T: float) -> np.ndarray:
    """From the logarithm of the two liquids' mutual solubilities together."""
    return _PER_LN_SOLUBILITY * T / T_STANDARD * (np.hypot(ln_solubility, _BEND) - _BEND)


@dataclass(frozen=True, eq=False)
class Surface:
    """`activity` is that of the `liquids`, by position. Any other component mixes ideally."""

    species: Sequence[Species]
    liquids: list[int]
    activity: Activity | None

    def tension(self, T: float, X: np.ndarray, sigmas: np.ndarray, volumes: np.ndarray) -> np.ndarray:
        """For each row of X: the least Gibbs energy per area of a layer of any composition on that liquid.

        A layer of something that hardly mixes with the liquid also pays for the interface beneath it.
        """
        ln_gammas, areas, size = self._ln_gammas(T), _AREA * volumes ** (2 / 3), len(sigmas)
        beneath, X = self._interfaces(T, ln_gammas), np.maximum(X, 1e-300)
        ln_activities = np.minimum(np.log(X) + ln_gammas(X), 0)  # a liquid may be given more than it can hold
        # The layer starts as the liquid itself, and as the component that would lower the tension most.
        likeliest = (sigmas - R * T * ln_activities / areas).argmin(1)
        ln_Z = np.log(np.vstack([X, np.where(np.arange(size) == likeliest[:, None], 1, 1e-3 * X)]))
        ln_activities, bulk = np.tile(ln_activities, (2, 1)), np.tile(X * areas / (X @ areas)[:, None], (2, 1))
        least = last = np.full(len(ln_Z), np.inf)
        for _ in range(_MOST_STEPS):
            ln_Z -= np.logaddexp.reduce(ln_Z, 1, keepdims=True)
            Z = np.exp(ln_Z)
            shares, each = (
                Z * areas / (Z @ areas)[:, None],
                sigmas + R * T * (ln_Z + ln_gammas(Z) - ln_activities) / areas,
            )
            by_share = (bulk - shares) @ beneath
            found = (shares * each + (shares - bulk) * by_share / 2).sum(1)
            least = np.minimum(least, found)
            if np.abs(found - last).max() < _SETTLED:
                break
            slopes = each + by_share - (shares * (each + by_share)).sum(1, keepdims=True)
            ln_Z, last = ln_Z - _DAMPING * slopes * areas / (R * T), found
        return np.maximum(least.reshape(2, -1).min(0), _LEAST_SHARE * sigmas.min())

    def _ln_gammas(self, T: float) -> LnGammas:
        among = self.activity.at(T) if self.activity else None

        def ln_gammas(X: np.ndarray) -> np.ndarray:
            found, own = np.zeros_like(X), X[:, self.liquids] + 1e-200
            if among:
                found[:, self.liquids] = among(own / own.sum(1, keepdims=True))
            return found

        return ln_gammas

    def _interfaces(self, T: float, ln_gammas: LnGammas) -> np.ndarray:
        """The tension between each two pure liquids, from the better of their solubilities. ln gamma 1 is miscible."""
        dilute = ln_gammas(np.eye(len(self.species)))
        least = np.minimum(dilute, dilute.T)
        for water in (i for i, s in enumerate(self.species) if s.is_water):
            for oil in (i for i, s in enumerate(self.species) if s.is_hydrocarbon):
                least[water, oil] = least[oil, water] = ln_gamma_of_water(self.species[oil], T)
        return tension_between_liquids(np.sqrt(np.maximum(least, 1) ** 2 - 1), T)


def surface_of(species: Sequence[Species], without: frozenset[str]) -> Surface:
    """With the activity coefficients of auto without Dortmund 2.0, to which the pairs' terms were fitted."""
    without |= {DORTMUND_2}
    pairs = [(i, j) for i, j in all_pairs(species) if liquids_of(species[i], species[j], without)]
    records = {(i, j): record for i, j in pairs if (record := best_record(species[i], species[j], without))}
    pairing = auto_pairing(species, records, without)
    liquids = tuple(pairing.groups)
    return Surface(species, list(liquids), pairing.activity(liquids) if len(liquids) > 1 else None)
