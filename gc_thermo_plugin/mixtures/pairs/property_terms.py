"""What a pair of liquids adds to a plain rule for its viscosity, volume or surface tension: measured, or learned.

Each is a term s1 s2 h(u, T) as in `excess.py`. None of them rests on Dortmund 2.0.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import combinations
from typing import Any, NamedTuple

import numpy as np

from ...heat_capacity import T_STANDARD
from ..activity import Ideal
from ..excess import MIRROR, ORDERS, WithPairTerms, held_T_terms, terms_at
from ..given import Pair
from ..options import DORTMUND_2, MEASURED
from ..species import Species
from . import descriptors, prediction
from .belief import Belief
from .measured import table_row
from .record import PairData, PairKind
from .sources import liquids_of
from .unifac_mean import LiquidPair, area


class MixedProperty(NamedTuple):
    """`unit` is the size of a usual first coefficient. A term `per_area` is multiplied by the mixture's mean area."""

    name: str
    curve: str
    unit: float
    per_area: bool = False
    #: The term fades with T to this power, as hydrogen bonds break.
    fading: float = 0.0

    def T_terms(self, T: Any) -> np.ndarray:
        return (held_T_terms(T).T * (T_STANDARD / np.maximum(T, _COLDEST)) ** self.fading).T

    @property
    def networks_file(self) -> str:
        return f"pair_{self.name}_networks.npz"

    @property
    def measured_file(self) -> str:
        return f"measured_pair_{self.name}.npz"


#: The terms are of ln mu, of the molar volume in cm3/mol, and of ln sigma.
VISCOSITY, VOLUME = (
    MixedProperty("viscosity", "mul", 0.5, fading=2.5),
    MixedProperty("volume", "Vml", 1.2, per_area=True),
)
TENSION = MixedProperty("tension", "sigma", 0.1)
#: The coefficients that the networks predict, and their sizes relative to the first.
LEARNED = np.array([0, 1, 2, 3, ORDERS, ORDERS + 1])
UNITS = np.array([1, 0.4, 0.2, 0.1, 0.3, 0.12])
#: Water's terms are larger than the others by this factor.
_WITH_WATER, _WITH_WATER_BY_T_TERM = 3.0, (1, 1.5, 4)
#: A pure liquid's curve is read at these temperatures, in K, for the networks.
_READ_AT = (300.0, 340.0)
#: No term grows further below this, in K.
_COLDEST = 200.0
_WITHOUT_DORTMUND_2 = frozenset([DORTMUND_2])


class PropertyTerm(NamedTuple):
    kind: PairKind
    belief: Belief
    data: PairData | None = None


@lru_cache(maxsize=256)
def ordinary_liquids(first: Species, second: Species) -> LiquidPair | None:
    """If they are like the pairs that were measured. Gases, cuts and water with hydrocarbons get no prediction."""
    if first.is_cut or second.is_cut or first.is_light or second.is_light:
        return None
    liquids = liquids_of(first, second, _WITHOUT_DORTMUND_2)
    return liquids if liquids and liquids.is_learned else None


def term_shape(pair: Sequence[Species]) -> np.ndarray:
    """The coefficients' standard deviations, relative to the first. Water's terms change fast with T in the cold."""
    has_water = any(s.is_water for s in pair)
    return prediction.shape_of(pair) * np.repeat(_WITH_WATER_BY_T_TERM if has_water else (1, 1, 1), ORDERS)


def property_term(of: MixedProperty, first: Species, second: Species, without: frozenset[str]) -> PropertyTerm | None:
    if MEASURED not in without and (found := table_row(of.measured_file, (first, second))):
        return PropertyTerm("measured", found.belief(term_shape((first, second)), MIRROR), found.data())
    liquids = ordinary_liquids(first, second)
    belief = predicted_term(of, liquids) if liquids else None
    return PropertyTerm("estimated", belief) if belief else None


class TermInputs(NamedTuple):
    """`units` are the coefficients that an output of 1 stands for, and `doubts` what makes a prediction less sure."""

    molecules: np.ndarray
    pair: np.ndarray
    units: np.ndarray
    doubts: np.ndarray


def term_inputs(of: MixedProperty, liquids: LiquidPair) -> TermInputs | None:
    """None if a component has no curve of this property."""
    first, second = (_pure_features(of, s) for s in liquids.species)
    if first is None or second is None:
        return None
    molecules = np.array([descriptors.of_molecule(s, False) for s in liquids.species])
    sizes = np.log(liquids.areas[0] / liquids.areas[1])
    own = np.array([[*first, *second, *(first - second), sizes], [*second, *first, *(second - first), -sizes]])
    by_tables, doubts = descriptors.of_any_pair(liquids)
    pair, contrast = np.hstack([by_tables, np.arcsinh(own)]), abs(first[0] - second[0])
    units = UNITS * of.unit * (_WITH_WATER if liquids.has_water else 1) * prediction.unlikeness(molecules)
    return TermInputs(molecules, pair, units, np.append(doubts, [contrast, abs(sizes)]))


def _pure_features(of: MixedProperty, species: Species) -> np.ndarray | None:
    """The logarithm of its value against a usual one, and how that changes with T."""
    if (key := ("features", of.name)) not in species.memo:
        curves, found = species.part.values.curves, None
        if of.curve in curves and min(values := [curves[of.curve](T) for T in _READ_AT]) > 0:
            usual, weights = {"mul": (1e-3, (1, 2)), "Vml": (1e-4, (2, 20)), "sigma": (0.028, (3, 5))}[of.curve]
            found = np.array([math.log(values[0] / usual), math.log(values[1] / values[0])]) * weights
        species.memo[key] = found
    return species.memo[key]


def predicted_term(of: MixedProperty, liquids: LiquidPair) -> Belief | None:
    if (inputs := term_inputs(of, liquids)) is None:
        return None
    networks, mean = prediction.networks_in(of.networks_file), np.zeros(len(MIRROR))
    mean[LEARNED] = prediction.outputs(networks, inputs.molecules, inputs.pair, LEARNED).mean(0) * inputs.units
    return Belief.prior(mean, of.unit * inputs.doubts @ networks["width"], term_shape(liquids.species))


def binary_slopes(of: MixedProperty, areas: np.ndarray, T: np.ndarray, x: np.ndarray) -> np.ndarray:
    """By point and coefficient: what a coefficient of 1 adds."""
    xs = np.stack([x, 1 - x], 1)
    slopes = np.einsum("pi,pic->pc", xs, terms_at(areas, of.T_terms(T), x))
    return slopes if of.per_area else slopes / (xs @ areas)[:, None]


@dataclass(frozen=True, eq=False)
class PropertyTerms:
    """The terms of all the pairs of a mixture that have one."""

    of: MixedProperty
    areas: np.ndarray
    terms: Mapping[Pair, PropertyTerm]
    summed: WithPairTerms | None

    def excess(self, T: float, x: np.ndarray) -> float:
        if self.summed is None:
            return 0.0
        total = float(x @ self.summed.terms_by(self.of.T_terms(T))(x[None])[0])
        return total if self.of.per_area else total / float(x @ self.areas)

    def sd(self, T: float, x: np.ndarray) -> float:
        """Of `excess`. The pairs' errors are taken to be independent."""
        variance, shares = 0.0, x * self.areas / (x @ self.areas)
        for (i, j), term in self.terms.items():
            if x[i] * x[j] > 0:
                areas, own = self.areas[[i, j]], np.array([x[i] / (x[i] + x[j])])
                slopes = binary_slopes(self.of._replace(per_area=False), areas, np.array([T]), own)
                variance += float(term.belief.sd_of(slopes)[0] * (shares[i] + shares[j]) ** 2) ** 2
        return math.sqrt(variance) * (float(x @ self.areas) if self.of.per_area else 1)


def property_terms(of: MixedProperty, species: Sequence[Species], without: frozenset[str]) -> PropertyTerms:
    pairs = combinations(range(len(species)), 2)
    terms = {(i, j): term for i, j in pairs if (term := property_term(of, species[i], species[j], without))}
    areas, summed = np.array(list(map(area, species))), None
    if terms:
        first, second = np.transpose(list(terms))
        means = np.array([term.belief.mean for term in terms.values()])
        summed = WithPairTerms(Ideal(), areas, first, second, means, descriptors.sides(species, first, second, False))
    return PropertyTerms(of, areas, terms, summed)
