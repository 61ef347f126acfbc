"""Tb fixes one point of a cubic equation's vapour pressure, and Tc and Pc its slope. Here a curve judges the slope."""

import math
from collections.abc import Mapping, Sequence
from itertools import product
from typing import NamedTuple

from ..adjustment import scaled
from ..consensus import Consensus
from ..evidence import Context
from ..fit_to_vapour_pressure import fitted_critical_point
from ..sources.constants import StoredValue
from ..sources.vapour_pressure import VapourCurve
from ..tolerances import CLOSE_TO_CURVE
from .definition import Example, Stage, rule

_NAMES = ("Tb", "Tc", "Pc")
#: For each of those, a stored value, or None for our estimate.
Combination = Mapping[str, StoredValue | None]


class Resistance(NamedTuple):
    """By how much the deviation must fall, in ln P, for a stored value to be replaced.

    A cubic equation has faults of its own, so a measurement resists. Tc is measured far more closely than Pc.
    """

    compiled: float = 0.05
    Tb_by_a_measured_one: float = 0.04
    Tb_by_another: float = 0.1
    Tc: float = 0.4
    Pc: float = 0.15
    more_if_confirmed: float = 0.25
    #: In K. A Tc above this was measured while the compound cracked, and resists no more than Pc does. It is higher
    #: than the limit for Tb in `out-of-series`, since a critical point is measured in seconds.
    cracks_above_K: float = 750.0

    def of(self, old: StoredValue, new: StoredValue | None, votes: Consensus) -> float:
        if old.kind == "compiled":
            return self.compiled
        if old.name == "Tb":
            return self.Tb_by_a_measured_one if new and new.kind == "measured" else self.Tb_by_another
        is_contradicted = new is None or not votes.agree(old.value, new.value)
        own = self.Tc if old.name == "Tc" and old.value < self.cracks_above_K else self.Pc
        return own + (self.more_if_confirmed if is_contradicted and not votes.is_lone(old.value) else 0)


@rule("vapour-pressure-slope", Stage.SLOPE, of="Tb Tc Pc", example=Example("1-decanol", "Tb"))
def vapour_pressure_slope(
    curve: VapourCurve,
    selected: Mapping[str, StoredValue],
    usable: Sequence[StoredValue],
    context: Context,
    *,
    tolerated: float = 2 * CLOSE_TO_CURVE,
    least_gain: float = 0.01,
    resistance: Resistance = Resistance(),
) -> Combination | None:
    """With other stored values, or with our estimates, Peng-Robinson follows the measured vapour pressure, or that of
    the homologous series, better by more than the values' resistance, in ln P. An Antoine fit cannot displace a
    measured critical point, unless the compound cracks before it gets there."""
    if not curve.boiling_range or any(s.is_reference for s in selected.values()):
        return None
    present = {name: selected.get(name) for name in _NAMES}
    best, least = present, _deviation(present, curve, selected, context)
    if least < tolerated:
        return None

    def changed(combination: Combination) -> list[str]:
        return [name for name in _NAMES if combination[name] is not present[name]]

    def cost_of_change(combination: Combination) -> float:
        votes = context.evidence.consensus
        return sum(resistance.of(selected[name], combination[name], votes[name]) for name in changed(combination))

    is_Tc_sure = "Tc" in selected and selected["Tc"].value < resistance.cracks_above_K and not curve.evaluated
    options = [_options(name, curve, selected, usable, is_Tc_sure) for name in _NAMES]
    combinations = [dict(zip(_NAMES, each, strict=True)) for each in product(*options)]
    for combination in sorted(combinations, key=cost_of_change):
        if cost_of_change(combination) + CLOSE_TO_CURVE >= least:
            break
        cost = cost_of_change(combination) + max(_deviation(combination, curve, selected, context), CLOSE_TO_CURVE)
        if cost < least - least_gain:
            best, least = combination, cost
    return {name: best[name] for name in changed(best)} or None


def _options(
    name: str, curve: VapourCurve, selected: Mapping[str, StoredValue], usable: Sequence[StoredValue], is_Tc_sure: bool
) -> list[StoredValue | None]:
    if name not in selected:
        return [None]
    if name != "Tb" and selected[name].kind == "measured" and is_Tc_sure:
        return [selected[name]]
    others = [s for s in usable if s.name == name]
    return [s for s in others if curve.admits(s.value)] if name == "Tb" else [*others, None]


def _deviation(
    combination: Combination, curve: VapourCurve, selected: Mapping[str, StoredValue], context: Context
) -> float:
    Tb, Tc, Pc = (s.as_estimate() if (s := combination[name]) else context.expected(name) for name in _NAMES)
    if not (Tb and Tc and Pc):
        return math.inf
    if Tc.kind == "estimated" and "Tb" in selected:
        Tc = scaled(Tc, Tb.value / selected["Tb"].value)
    return curve.deviation_through(Tb.value, *fitted_critical_point(curve, Tb.value, Tc, Pc))
