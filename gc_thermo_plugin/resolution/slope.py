"""Tb fixes one point of a cubic equation's vapour pressure, and Tc and Pc its slope. Here a curve judges the slope."""

import math
from collections.abc import Mapping, Sequence
from itertools import product

from ..provider import Estimate
from .consistency import scaled
from .judging import Evidence, Expectation
from .saturation import CLOSE_ENOUGH, VapourCurve
from .stored import Stored
from .vote import Ballot

_NAMES = ("Tb", "Tc", "Pc")
_CRACKING = 750.0
_Choice = Mapping[str, Stored | None]
_STEPS = sorted((k / 10 for k in range(-10, 11)), key=abs)


def better_critical_point(
    curve: VapourCurve,
    evidence: Evidence,
    served: Mapping[str, Stored],
    usable: Sequence[Stored],
    expected: Expectation,
) -> dict[str, Stored | None]:
    """Those of Tb, Tc and Pc that must give way, each with its stored successor, or None for an estimate."""
    if not curve.boiling_range or any(s.is_reference for s in served.values()):
        return {}

    def miss(choice: _Choice) -> float:
        Tb, Tc, Pc = (s.as_estimate() if (s := choice[name]) else expected(name) for name in _NAMES)
        if not (Tb and Tc and Pc):
            return math.inf
        if Tc.kind == "estimated" and "Tb" in served:
            Tc = scaled(Tc, Tb.value / served["Tb"].value)
        return curve.miss_through(Tb.value, *fitted(curve, Tb.value, Tc, Pc))

    def resistance(choice: _Choice) -> float:
        changed = [served[name] for name in _NAMES if choice[name] is not present[name]]
        return sum(_resistance(old, choice[old.name], evidence.ballots[old.name]) for old in changed)

    def options(name: str) -> list[Stored | None]:
        if name not in served:
            return [None]
        # An Antoine fit is no match for a measured critical point, unless the compound cracks before it gets there.
        is_sure = "Tc" in served and served["Tc"].value < _CRACKING and not curve.evaluated
        if name != "Tb" and served[name].kind == "measured" and is_sure:
            return [served[name]]
        others = [s for s in usable if s.name == name]
        return [s for s in others if curve.admits(s.value)] if name == "Tb" else [*others, None]

    present = {name: served.get(name) for name in _NAMES}
    best, least = present, miss(present)
    if least < 2 * CLOSE_ENOUGH:
        return {}
    choices = [dict(zip(_NAMES, each, strict=True)) for each in product(*map(options, _NAMES))]
    for choice in sorted(choices, key=resistance):
        if resistance(choice) + CLOSE_ENOUGH >= least:
            break
        if (cost := resistance(choice) + max(miss(choice), CLOSE_ENOUGH)) < least - 0.01:
            best, least = choice, cost
    return {name: best[name] for name in _NAMES if best[name] is not present[name]}


def _resistance(old: Stored, new: Stored | None, votes: Ballot) -> float:
    """By how much the miss must fall, in ln P, for a stored value to give way."""
    is_rival = new is None or not votes.agree(old.value, new.value)
    if old.kind == "compiled":
        return 0.05
    if old.name == "Tb":
        return 0.04 if new and new.kind == "measured" else 0.1
    # A cubic equation has faults of its own. Tc is measured far more closely than Pc.
    return (0.4 if old.name == "Tc" and old.value < _CRACKING else 0.15) + (
        0.25 if is_rival and not votes.is_lone(old.value) else 0
    )


def fitted(curve: VapourCurve, Tb: float, Tc: Estimate, Pc: Estimate) -> tuple[float, float]:
    """Tc and Pc, each moved within its interval, if it has one, no further than it takes to follow the curve."""

    def at(step: float) -> tuple[float, float]:
        # A lower Tc and a higher Pc both make the curve steeper.
        return _within(Tc, -step), _within(Pc, step)

    best, least = 0.0, math.inf
    # An estimate does not move to make up for an unsourced value.
    may_move = (Tc.low or Pc.low) and (curve.measured or "compiled" not in (Tc.kind, Pc.kind))
    for step in _STEPS if may_move else ():
        if (miss := curve.miss_through(Tb, *at(step))) < least - 0.005:
            best, least = step, miss
        if least <= CLOSE_ENOUGH:
            break
    return at(best)


def _within(e: Estimate, step: float) -> float:
    edge = e.high if step > 0 else e.low
    return e.value if edge is None else e.value + abs(step) * (edge - e.value)
