"""Draws consistent sets of a compound's estimated constants from their intervals."""

import math
from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from numbers import Integral

import numpy as np
from scipy.special import ndtri

from ..._tables import read_json
from ...errors import EstimationError, shown
from ...estimators.intervals import FILE
from ...heat_capacity import HeatCapacity
from ...physics.constants import EDGE
from ...provider import Estimate, PropertyProvider
from ...resolution.components import Component
from ...resolution.curves import ResolvedCurves
from ...resolution.reconciliation import reconcile_critical
from ...resolution.resolve import resolve_subject
from ...results import Estimates

SAMPLED = ("Tb", "Tc", "Pc", "Cpg", "Vml_293")
MAX_SAMPLES = 10_000


class Sampler:
    """Tb is drawn first, Tc follows it in proportion, and omega is derived anew for each set."""

    def __init__(self, part: Component, replace: str, eos: str, provider: PropertyProvider | None = None) -> None:
        self.part, self._eos, self._curves = part, eos, ResolvedCurves(part.subject, replace)
        self._free = set(part.values.estimated) if replace != "none" else {n for n, e in part.values.items() if e.low}
        spread = dict(part.values)
        if "Tb" in self._free:
            # The intervals of Tc and Pc hold Tb's error too. What remains once Tb is fixed is drawn apart.
            subject = part.subject._replace(known={**part.subject.known, "Tb": part.values["Tb"].value})
            given = resolve_subject(subject, replace, eos, provider)
            spread |= {name: given[name] for name in ("Tc", "Pc") if name in given}
        self._widths = {
            name: (math.log(e.value / e.low) / EDGE, math.log(e.high / e.value) / EDGE)
            for name in SAMPLED
            if name in self._free and (e := spread[name]).low and e.high
        }

    @property
    def names(self) -> list[str]:
        return list(self._widths)

    @property
    def shares_errors(self) -> bool:
        """All cuts get their constants from the same few correlations."""
        return self.part.subject.substance.is_cut

    def at(self, deviates: Mapping[str, float]) -> Component:
        """The component with each named constant so many standard deviations from its value."""
        factors = {
            name: math.exp(z * self._widths[name][z > 0]) for name, z in deviates.items() if name in self._widths
        }
        if not factors:
            return self.part
        values = dict(self.part.values)
        if "Tc" in self._free:
            factors["Tc"] = factors.get("Tc", 1) * factors.get("Tb", 1)
        values |= {name: _scaled(values[name], factor) for name, factor in factors.items()}
        if factors.keys() & {"Tb", "Tc", "Pc"}:
            reconcile_critical(values, self._free, self._eos)
        sample = Estimates(self.part.values.name, values, {"omega": "the sample has none"}, curves=self._curves)
        return Component(self.part.subject, sample)

    @cached_property
    def ends(self) -> dict[str, tuple[Component, Component]]:
        """The component with one constant at a time at either end of its interval."""
        return {name: (self.at({name: -EDGE}), self.at({name: EDGE})) for name in self.names}

    def unsampled(self, curve: str, T: float) -> float:
        """What is left of a curve's interval, as half its width in the logarithm, once the constants have moved it."""
        if curve not in self.part.values.curves:
            return 0.0
        selected = self.part.values.curves[curve].at(T)
        if not (selected.low and selected.high):
            return 0.0
        left = math.log(selected.high / selected.low) ** 2
        for ends in self.ends.values():
            low, high = (end.values.curves[curve](T) if curve in end.values.curves else 0 for end in ends)
            left -= math.log(high / low) ** 2 if low and high else 0
        return math.sqrt(max(left, 0)) / 2


def _scaled(e: Estimate, factor: float) -> Estimate:
    return e._replace(value=e.value.scaled(factor) if isinstance(e.value, HeatCapacity) else e.value * factor)


def strata(generator: np.random.Generator, shape: tuple[int, ...], count: int) -> np.ndarray:
    """A Latin hypercube of probabilities, with the samples along its last axis."""
    if not isinstance(count, Integral) or not 10 <= count <= MAX_SAMPLES:
        raise EstimationError(f"samples={shown(count)} is not offered: use 10 to {MAX_SAMPLES}")
    return generator.permuted(np.broadcast_to((np.arange(count) + 0.5) / count, (*shape, count)), axis=-1)


def deviates_for(
    samplers: Sequence[Sampler], generator: np.random.Generator, shape: tuple[int, ...], count: int
) -> np.ndarray:
    """Normal deviates for each component, but the same for all that share their errors."""
    z = ndtri(strata(generator, (len(samplers), *shape), count))
    if alike := [k for k, sampler in enumerate(samplers) if sampler.shares_errors]:
        z[alike] = z[alike[0]]
    return z


def draws(samplers: Sequence[Sampler], count: int, seed: int) -> Iterator[list[Component]]:
    """Sets of components, in which the errors of Tc and Pc have their measured correlation."""
    z = deviates_for(samplers, np.random.default_rng(seed), (len(SAMPLED),), count)
    correlation, Tc, Pc = read_json(FILE)["Tc_Pc_correlation"], SAMPLED.index("Tc"), SAMPLED.index("Pc")
    z[:, Pc] = correlation * z[:, Tc] + math.sqrt(1 - correlation**2) * z[:, Pc]
    for sample in z.transpose(2, 0, 1).tolist():
        yield [s.at(dict(zip(SAMPLED, own, strict=True))) for s, own in zip(samplers, sample, strict=True)]
