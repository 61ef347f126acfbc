"""A phase's viscosity, conductivity and surface tension, with their sources and intervals."""

import math
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations
from typing import Any

import numpy as np

from ...hosts.thermo.correlations import METHOD
from ...mixtures.pairs.accuracy import NINETY
from ...mixtures.pairs.kij_terms import listed
from ...mixtures.pairs.property_terms import PropertyTerms
from ...mixtures.transport.components import HOTTEST_LIQUID
from ...mixtures.transport.phase_model import PhaseModel, PhaseValue, Portion
from ...mixtures.transport.plain_rules import oil_share
from ...provider import Estimate, Kind
from ...resolution.sources.correlations import TRUSTED
from .zones import equation_of, error_of, is_gas

# Each figure here is half a 90 % interval of the logarithm.
#: Of a liquid's curve that has no interval of its own: one of data, and one that thermo estimates. The first is how far
#: papers on mixtures put the pure liquids from such curves; that of the conductivity is taken to be alike.
_WITHOUT_INTERVAL = {"mul": (0.06, 2.0), "kl": (0.06, 0.7), "sigma": (0.04, 0.5), "Vml": (0.0035, 0.2)}
#: Of a pair without a term, at equal areas: without water, and with it.
_NO_TERM = {"mul": (0.3, 1.2), "kl": (0.06, 0.08), "sigma": (0.06, 0.25), "Vml": (0.008, 0.035)}
#: Of a dilute gas whose curve is thermo's estimate, and of the rules that mix gases.
_ESTIMATED_GAS, _GAS_MIXING = {"mu": 0.15, "k": 0.25}, {"mu": 0.03, "k": 0.1}
#: Of what dissolved gas and pressure do to a liquid, as a share of that effect; and of blending an oil.
_OF_EFFECT, _OIL_BLEND = 0.3, 0.2
#: An effect of gas and pressure below this is not named in the source.
_UNNAMED_EFFECT = 0.005
_MOST_REFERENCES = 3
#: The main component's mole fraction to this power says how far all the others are dilute.
_DILUTE_POWER = 30
_KINDS: tuple[Kind, ...] = ("user", "measured", "compiled", "estimated")


def with_interval(value: float, unit: str, kind: Kind, source: str, error: float, *notes: str) -> Estimate:
    low, high = sorted((value * math.exp(-error), value * math.exp(error)))
    return Estimate(float(value), unit, kind, source, low, high, notes)


@dataclass(frozen=True)
class LiquidBasis:
    """What a property of some liquids together rests on: their curves, and their pairs' terms if it has such."""

    model: PhaseModel
    liquids: Portion
    T: float
    curve: str
    terms: PropertyTerms | None = None

    @cached_property
    def pure(self) -> list[Estimate]:
        found = []
        for i, Tc in zip(self.liquids.positions.tolist(), self.liquids.c.Tcs.tolist(), strict=True):
            curves, T = self.model.species[i].part.values.curves, min(self.T, HOTTEST_LIQUID * Tc)
            found.append(curves[self.curve].at(T) if self.curve in curves else Estimate(1, "", "estimated", "thermo's"))
        return found

    @cached_property
    def pairs(self) -> list[tuple[int, int]]:
        return list(combinations(self.liquids.positions.tolist(), 2))

    @property
    def kind(self) -> Kind:
        """The least trusted of all that it rests on."""
        terms = self.terms.terms if self.terms else {}
        kinds = [e.kind for e in self.pure] + [
            terms[pair].kind if pair in terms else "estimated" for pair in self.pairs
        ]
        return max(kinds, key=_KINDS.index)

    def source(self, rule: str) -> str:
        if not self.pairs:
            return self.pure[0].source
        terms = [term for pair, term in self.terms.terms.items() if pair in self.pairs] if self.terms else []
        if len(self.pairs) == 1 and terms and (data := terms[0].data):
            named, more = data.references[:_MOST_REFERENCES], len(data.references) - _MOST_REFERENCES
            references = "; ".join(named) + f"; and {more} more" * (more > 0)
            return f"{rule}, with a term fitted to measurements {data.span} ({references})"
        counts = [sum(term.kind == kind for term in terms) for kind in ("measured", "estimated")]
        parts = [
            f"{count} {name}"
            for count, name in zip(counts, ("fitted to measurements", "learned"), strict=True)
            if count
        ]
        return f"{rule}, with terms for the pairs: {listed(parts)}" if parts else rule

    def error(self, scale: float = 1.0) -> float:
        """`scale` turns the terms' unit into a logarithm. Cuts share their errors."""
        c, x, assumed = self.liquids.c, self.liquids.x, _WITHOUT_INTERVAL[self.curve]
        own = np.array(
            [math.log(e.high / e.low) / 2 if e.low and e.high else assumed[e.kind == "estimated"] for e in self.pure]
        )
        own *= np.where(c.is_cut, c.mass_fractions(x), x)
        return math.hypot(own @ c.is_cut, *own[c.is_cut == 0], self.mixing_error(scale))

    def mixing_error(self, scale: float) -> float:
        x = self.model.whole(self.liquids)
        areas = x * (self.model.components.Tcs / self.model.components.Pcs) ** (2 / 3)
        areas /= areas.sum()
        errors = [NINETY * scale * self.terms.sd(self.T, x) if self.terms else 0.0]
        for i, j in self.pairs:
            first, second = self.model.species[i], self.model.species[j]
            if not (self.terms and (i, j) in self.terms.terms) and not (first.is_cut and second.is_cut):
                errors.append(4 * areas[i] * areas[j] * _NO_TERM[self.curve][first.is_water or second.is_water])
        return math.hypot(*errors)


@dataclass(frozen=True)
class TransportEstimates:
    """Of one phase of a flash."""

    phase: Any
    model: PhaseModel

    @cached_property
    def liquids(self) -> Portion | None:
        return self.model.liquids_of(self.model.present(self.phase.zs), self.phase.T)[0]

    @cached_property
    def viscosity_parts(self) -> PhaseValue:
        return self.model.viscosity(self.phase.T, self.phase.P, self.phase.zs, is_gas(self.phase))

    def basis(self, curve: str, terms: PropertyTerms | None = None) -> LiquidBasis:
        assert self.liquids
        return LiquidBasis(self.model, self.liquids, self.phase.T, curve, terms)

    def viscosity(self) -> Estimate | None:
        rule, basis, blending = "", None, 0.0
        if self.liquids and self.viscosity_parts.liquid_weight:
            oil, is_mixed = oil_share(self.liquids.c, self.liquids.x), len(self.liquids.x) > 1
            rule, blending = "Refutas's blend" if oil > 0.5 else "the mean of ln mu", oil * _OIL_BLEND * is_mixed
            basis = self.basis("mul", self.model.viscosity_terms if is_mixed and oil < 1 else None)
        return self._carried("mu", "Pa s", "Viscosity", self.viscosity_parts, basis, rule, blending)

    def conductivity(self) -> Estimate | None:
        parts = self.model.conductivity(self.phase.T, self.phase.P, self.phase.zs, is_gas(self.phase))
        basis = self.basis("kl") if parts.liquid_weight else None
        return self._carried("k", "W/(m K)", "ThermalConductivity", parts, basis, "Li's rule", 0.0)

    def _carried(
        self, name: str, unit: str, host: str, parts: PhaseValue, basis: LiquidBasis | None, rule: str, blending: float
    ) -> Estimate | None:
        phase, present = self.phase, self.model.present(self.phase.zs)
        if (value := getattr(phase, name)()) is None:
            return None
        if other := self._by_thermo(f"{host}{'Gas' if is_gas(phase) else 'Liquid'}Mixture", value, unit):
            return other
        gases = [getattr(phase.correlations, f"{host}Gases")[i] for i in present.positions]
        estimated = present.x @ [gas.method not in TRUSTED for gas in gases]
        mixing = _GAS_MIXING[name] * (1 - present.x @ present.x) * 2
        of_fluid = math.hypot(error_of(name, phase, self.model), estimated * _ESTIMATED_GAS[name], mixing)
        if basis is None:
            kind: Kind = "estimated"
            dilute = f"thermo {gases[0].method}" if len(gases) == 1 else "the dilute gases, mixed after Wilke"
            source, error = f"{dilute}, and corresponding states for the density", of_fluid
            if len(gases) == 1 and not estimated and parts.value < (1 + _UNNAMED_EFFECT) * parts.dilute:
                kind, source = "measured", dilute
        else:
            effect, weight = abs(math.log(parts.value / parts.of_liquids)), parts.liquid_weight
            kind, source = basis.kind, basis.source(rule)
            if effect > _UNNAMED_EFFECT:
                kind, source = "estimated", f"{source}; and corresponding states for pressure and dissolved gas"
            of_liquid = math.hypot(basis.error(), blending, _OF_EFFECT * effect)
            error = weight * of_liquid + (1 - weight) * of_fluid
        if equation_of(phase) == "reference" and len(gases) == 1 and value != parts.value:
            kind, source = "measured", "CoolProp's reference correlation"
        return with_interval(value, unit, kind, source, error)

    def _by_thermo(self, attribute: str, value: float, unit: str) -> Estimate | None:
        method = getattr(self.phase.correlations, attribute).method
        note = "its error is not known"
        return None if method == METHOD else Estimate(value, unit, "estimated", f"thermo {method}", notes=(note,))

    def tension(self) -> Estimate | None:
        if is_gas(self.phase) or (value := self.phase.sigma()) is None:
            return None
        if other := self._by_thermo("SurfaceTensionMixture", value, "N/m"):
            return other
        by_density = "the difference in density from its vapour"
        if self.liquids is None:
            return with_interval(value, "N/m", "estimated", f"the pure curves, at {by_density}", _OF_EFFECT)
        basis = self.basis("sigma", self.model.tension_terms if len(self.liquids.x) > 1 else None)
        kind, source = basis.kind, basis.source("Butler's equation")
        c, x, without_gas = self.liquids.c, self.liquids.x, self.model.tension_of_liquids(self.liquids, self.phase.T)
        effect = min(abs(math.log(max(value, 1e-9) / without_gas)), 3)
        # A pair's term, and so its error, vanishes for a dilute solute, though that may crowd the surface.
        crowding = x.max() ** _DILUTE_POWER * math.log(without_gas / (x @ c.of_liquids("sigma", self.phase.T)))
        if effect > _UNNAMED_EFFECT:
            kind, source = "estimated", f"{source}; and for dissolved gas, {by_density}"
        return with_interval(
            value, "N/m", kind, source, math.hypot(basis.error(), _OF_EFFECT * effect, _OF_EFFECT * crowding)
        )
