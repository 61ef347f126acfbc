"""One rule for each property of a phase, whatever it holds and whatever it is called."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..fluid import Fluid
from ..pairs.property_terms import TENSION, VISCOSITY, VOLUME, PropertyTerms, property_terms
from ..species import Species
from . import dense_fluid, plain_rules
from .butler import Surface, surface_of
from .components import Components
from .dense_fluid import OneFluid, Scaling
from .near_critical import tension_by_density

#: A rule for some components at T and their mole fractions.
Rule = Callable[[Components, float, np.ndarray], float]
#: Butler's equation is within these factors of the rule by density, unless those liquids are nearly critical.
_CORRECTIONS = (0.2, 2.0)


class Portion(NamedTuple):
    """Some components of a phase: their positions among all, and their mole fractions among themselves."""

    positions: np.ndarray
    c: Components
    x: np.ndarray


class PhaseValue(NamedTuple):
    """A property, and what it is made of.

    `dilute` is that of the dilute gas. The liquids' own rule gives `of_liquids`, which counts with `liquid_weight`.
    """

    value: float
    dilute: float
    of_liquids: float
    liquid_weight: float


@dataclass(frozen=True, eq=False)
class PhaseModel:
    """Corresponding states carries a property from the gas to the liquid, and to liquids that hold gas.

    The phase's liquids by themselves have better rules, with their pairs' terms. What corresponding states is off by
    for those is taken out, as far as the phase is dense and made of them.
    """

    components: Components
    species: Sequence[Species]
    without: frozenset[str]

    @cached_property
    def viscosity_terms(self) -> PropertyTerms:
        return property_terms(VISCOSITY, self.species, self.without)

    @cached_property
    def volume_terms(self) -> PropertyTerms:
        return property_terms(VOLUME, self.species, self.without)

    @cached_property
    def tension_terms(self) -> PropertyTerms:
        return property_terms(TENSION, self.species, self.without)

    @cached_property
    def _surfaces(self) -> dict[tuple[int, ...], Surface]:
        return {}

    def present(self, zs: Sequence[float] | np.ndarray) -> Portion:
        positions = np.flatnonzero(np.asarray(zs) > 0)
        x = np.asarray(zs, dtype=float)[positions]
        return Portion(positions, self.components.only(positions), x / x.sum())

    def whole(self, portion: Portion) -> np.ndarray:
        x = np.zeros(len(self.species))
        x[portion.positions] = portion.x
        return x

    def liquids_of(self, phase: Portion, T: float) -> tuple[Portion | None, float]:
        """The phase without its dissolved gases, and the share of its mass that is left."""
        weights = phase.c.liquid_weights(T)
        if weights.min() == 1:
            return phase, 1.0
        share = float(phase.c.mass_fractions(phase.x) @ weights)
        return self.present(self.whole(phase._replace(x=phase.x * weights))) if share else None, share

    def viscosity(self, T: float, P: float, zs: Sequence[float], is_gas: bool) -> PhaseValue:
        def of_liquids(liquids: Portion) -> float:
            is_mixed = len(liquids.x) > 1 and plain_rules.oil_share(liquids.c, liquids.x) < 1
            excess = self.viscosity_terms.excess(T, self.whole(liquids)) if is_mixed else 0.0
            return plain_rules.liquid_viscosity(liquids.c, T, liquids.x, excess)

        return self._carried(dense_fluid.VISCOSITY, plain_rules.gas_viscosity, of_liquids, T, P, zs, is_gas)

    def conductivity(self, T: float, P: float, zs: Sequence[float], is_gas: bool) -> PhaseValue:
        def of_liquids(liquids: Portion) -> float:
            return plain_rules.liquid_conductivity(liquids.c, T, liquids.x)

        return self._carried(dense_fluid.CONDUCTIVITY, plain_rules.gas_conductivity, of_liquids, T, P, zs, is_gas)

    def _carried(
        self,
        scaling: Scaling,
        of_gas: Rule,
        of_liquids: Callable[[Portion], float],
        T: float,
        P: float,
        zs: Sequence[float],
        is_gas: bool,
    ) -> PhaseValue:
        phase = self.present(zs)
        fluid = OneFluid(phase.c, phase.x)
        state, dilute = fluid.state(T, P, is_gas), of_gas(phase.c, T, phase.x)
        value, (liquids, share) = dilute + fluid.excess(scaling, state), self.liquids_of(phase, T)
        if liquids is None or not (weight := share * state.liquid_likeness):
            return PhaseValue(value, dilute, value, 0.0)
        alone = fluid if liquids is phase else OneFluid(liquids.c, liquids.x)
        same = dilute if liquids is phase else of_gas(liquids.c, T, liquids.x)
        same += alone.excess(scaling, alone.saturated(T / alone.critical_point[0]))
        better = of_liquids(liquids)
        return PhaseValue(value * (better / same) ** weight, dilute, better, weight)

    def tension(self, T: float, P: float, zs: Sequence[float], equation: Callable[[], Fluid]) -> PhaseValue:
        """Against the vapour that would form first. `equation` tells how dense that is."""
        phase = self.present(zs)
        liquids, share = self.liquids_of(phase, T)
        better = self.tension_of_liquids(liquids, T) if liquids else 0.0
        if liquids is phase:
            return PhaseValue(better, 0.0, better, 1.0)

        def by_density(portion: Portion) -> float:
            return tension_by_density(self.components, equation(), T, P, self.whole(portion))

        value = by_density(phase)
        if liquids is None:
            return PhaseValue(value, 0.0, value, 0.0)
        correction = float(np.clip(better / (by_density(liquids) or better), *_CORRECTIONS))
        return PhaseValue(value * correction**share, 0.0, better, share)

    def tension_of_liquids(self, liquids: Portion, T: float) -> float:
        sigmas = liquids.c.of_liquids("sigma", T)
        if len(sigmas) == 1:
            return float(sigmas[0])
        if (key := tuple(liquids.positions.tolist())) not in self._surfaces:
            self._surfaces[key] = surface_of([self.species[i] for i in key], self.without)
        (plain,) = self._surfaces[key].tension(T, liquids.x[None], sigmas, liquids.c.of_liquids("Vml", T))
        return float(plain * math.exp(self.tension_terms.excess(T, self.whole(liquids))))

    def excess_volume(self, T: float, zs: Sequence[float]) -> float:
        """In m3/mol."""
        phase = self.present(zs)
        return 1e-6 * self.volume_terms.excess(T, self.whole(phase)) if len(phase.x) > 1 else 0.0
