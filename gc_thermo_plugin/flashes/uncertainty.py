"""Carries the intervals of estimated constants through a flash."""

import warnings
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from ..errors import EstimationError, EstimationWarning
from ..mixtures.models import FLASH_NEEDS
from ..resolution.components import Component, as_list
from ..results import text_table
from .building import Setup
from .flashing import checked_composition, checked_specifications, flash
from .sampling import EDGE, Sampler, draws

Interval = tuple[float, float]


class Influence(NamedTuple):
    """`swing` is how far the ranked result moves while this constant crosses its 90 % interval."""

    component: str
    property: str
    swing: float


@dataclass(frozen=True, repr=False)
class Uncertainty:
    """90 % intervals in SI around the flash `state`. `xs` and `ys` are None for a phase that it lacks.

    `ranking` orders the estimated constants by their effect on `ranked_by`, the greatest first.
    """

    state: Any
    T: Interval
    P: Interval
    VF: Interval
    xs: list[Interval] | None
    ys: list[Interval] | None
    ranked_by: str
    ranking: list[Influence]
    samples: int
    failed: int
    notes: tuple[str, ...]

    def __repr__(self) -> str:
        rows = [("T, K", self.T), ("P, Pa", self.P), ("VF", self.VF)]
        for letter, intervals in (("x", self.xs), ("y", self.ys)):
            rows += [
                (f"{letter} {name}", i) for name, i in zip(self.state.constants.names, intervals or (), strict=False)
            ]
        parts = [text_table(["result", "90 % interval"], [[name, f"{a:.5g} to {b:.5g}"] for name, (a, b) in rows])]
        if self.ranking:
            ranks = [[f"{i.property} of {i.component}", f"{i.swing:.3g}"] for i in self.ranking]
            parts.append(text_table(["what to measure first", f"swing in {self.ranked_by}"], ranks))
        return "\n\n".join([*parts, "\n".join([f"{self.samples} samples, {self.failed} failed", *self.notes])])


def flash_uncertainty(
    ids: Sequence[Any], zs: Sequence[float] | None = None, *, samples: int = 200, seed: int = 0, **arguments: Any
) -> Uncertainty:
    """Flash at two of `T`, `P`, `VF`, `H` and `S`, with error bars. Other arguments are those of `flasher`.

    The intervals hold the errors of the estimated constants, not that of the model itself.

    >>> result = flash_uncertainty(["CCCC(C)C(CC)COC(=O)CC(C)C"], P=101325, VF=0, samples=20)
    >>> result.T[0] < result.state.T < result.T[1], result.ranking[0].property
    (True, 'Tb')
    """
    specs = checked_specifications({name: arguments.pop(name, None) for name in ("T", "P", "VF", "H", "S")})
    setup = Setup(as_list(ids), **arguments)
    return propagate(setup, checked_composition(zs, len(setup.ids)), specs, samples, seed)


def propagate(setup: Setup, zs: list[float], specs: Mapping[str, float], samples: int, seed: int) -> Uncertainty:
    state = flash(setup.flasher(setup.parts), zs, specs)
    samplers = [Sampler(part, setup.replace, setup.eos) for part in setup.parts]
    central, size = _outputs(state), len(zs)

    def outputs(parts: list[Component]) -> np.ndarray:
        if all(a is b for a, b in zip(parts, setup.parts, strict=True)):
            return central
        try:
            return _outputs(flash(quiet_flasher(setup, parts), zs, specs))
        except EstimationError:
            return np.full(len(central), np.nan)

    found = np.array([outputs(parts) for parts in draws(samplers, samples, seed)])
    if (failed := int(np.isnan(found[:, 0]).sum())) == samples:
        raise EstimationError(
            f"all {samples} sampled flashes failed: try specifications further from the critical point"
        )
    bounds = [(a, b) for a, b in percentiles(found).T.tolist()]
    ranked = next(k for k, name in enumerate(("T", "P", "VF")) if name not in specs)
    ranking = []
    for k, sampler in enumerate(samplers):
        for name in sampler.names:
            ends = [outputs([*setup.parts[:k], sampler.at({name: z}), *setup.parts[k + 1 :]]) for z in (-EDGE, EDGE)]
            values = [central[ranked], *(end[ranked] for end in ends)]
            if (swing := float(np.nanmax(values) - np.nanmin(values))) > 1e-7 * abs(central[ranked]):
                ranking.append(Influence(sampler.part.subject.name, name, swing))
    ranking.sort(key=lambda influence: -influence.swing)
    xs, ys = (None if np.isnan(central[k]) else bounds[k : k + size] for k in (3, 3 + size))
    T, P, VF = bounds[:3]
    return Uncertainty(state, T, P, VF, xs, ys, ("T", "P", "VF")[ranked], ranking, samples, failed, _notes(samplers))


def quiet_flasher(setup: Setup, parts: list[Component]) -> Any:
    """For a sample: the central flasher has given the warnings already."""
    with warnings.catch_warnings(action="ignore", category=EstimationWarning):
        return setup.flasher(parts)


def percentiles(samples: np.ndarray) -> np.ndarray:
    """The 5 and 95 % points along the first axis; NaN where no sample has a value."""
    with warnings.catch_warnings(action="ignore", category=RuntimeWarning):
        return np.nanquantile(samples, [0.05, 0.95], axis=0, method="hazen")


def _outputs(state: Any) -> np.ndarray:
    absent = [np.nan] * state.N
    xs = absent if not state.liquids else state.liquids[0].zs if len(state.liquids) == 1 else state.liquid_bulk.zs
    return np.array([state.T, state.P, state.VF, *xs, *(absent if state.gas is None else state.gas.zs)])


def _notes(samplers: list[Sampler]) -> tuple[str, ...]:
    notes = ["the intervals hold the errors of estimated constants, not the error of the model"]
    for sampler in samplers:
        values = sampler.part.values
        if fixed := [
            n for n in FLASH_NEEDS[:2] if values[n].kind in ("estimated", "compiled") and n not in sampler.names
        ]:
            notes.append(f"{', '.join(fixed)} of {values.name}: not measured, but without an interval, so held fixed")
    return tuple(notes)
