"""Keeps thermo's answer if it passes the checks, finds our own if not, and says why where there is none."""

from collections.abc import Mapping
from contextlib import suppress
from enum import Enum
from typing import Any, NamedTuple

from chemicals.exceptions import PhaseExistenceImpossible

from ..errors import EstimationError
from ..provider import written
from .feed import OUT_OF_RANGE, Feed, PhaseSplit
from .newton import Specification, scale_of
from .pure_boiling import near_critical_boiling
from .spec_flash import SpecificationSearch
from .tp_flash import Unsolved, tp_flash
from .verification import SPECIFICATION, Fault, first_fault, is_plainly_right

_UNITS = {"T": "K", "P": "Pa", "H": "J/mol", "U": "J/mol", "S": "J/(mol K)", "V": "m3/mol"}
_UNITS |= {"G": "J/mol", "A": "J/mol"}


class NoSuchState(EstimationError, PhaseExistenceImpossible):
    """Programs that catch thermo's error for a state above the critical point catch this too."""


class Liquids(Enum):
    ANY = "as many as form"
    ONE = "one is looked for, but two that thermo's cubic phases find may stand"
    ONE_WATCHED = "the same, and the verification says whether a second would form"
    ONE_STRICTLY = "one"


class Verification(NamedTuple):
    """`split` is None where thermo's answer stands. `held_to_one_liquid` says that a second would form."""

    split: PhaseSplit | None
    fault: Fault | None
    held_to_one_liquid: bool = False


def verified_split(
    flasher: Any, zs: list[float], specs: Mapping[str, float], state: Any, liquids: Liquids
) -> Verification:
    """Judges thermo's `state`, which is None if it failed."""
    with suppress(*OUT_OF_RANGE):
        if state is not None and is_plainly_right(flasher, state, specs):
            return Verification(None, None)
    feed = Feed(flasher, zs)
    if "VF" in specs and len(feed.z) == 1:
        _require_subcritical(feed, specs)
    one_liquid, watched = liquids is not Liquids.ANY, liquids is Liquids.ONE_WATCHED
    guess, fault = None, None
    with suppress(*OUT_OF_RANGE):
        if state is not None and len(state.betas) == state.phase_count:
            guess = feed.split_of(state)
            if liquids is Liquids.ONE_STRICTLY and guess.liquids > 1:
                fault = Fault.TOO_MANY_LIQUIDS
            else:
                fault = first_fault(
                    feed, guess, _target(specs), state.phases, not one_liquid or watched or guess.VF > 0
                )
            if fault is None:
                return Verification(None, None)
            if fault is Fault.SECOND_LIQUID and one_liquid and _needs_two_liquids(feed, guess):
                return Verification(None, None, watched)
    near = guess if fault in (Fault.BALANCE, Fault.FUGACITIES, Fault.SPECIFICATION) else None
    try:
        split = _solved(feed, specs, one_liquid, near)
        return Verification(split, fault, watched and first_fault(feed, split, None) is Fault.SECOND_LIQUID)
    except EstimationError:
        raise
    except (Unsolved, *OUT_OF_RANGE) as error:
        raise EstimationError(
            f"no solution was found at {described(specs)}: the model may be far outside its range"
        ) from error


def meets(feed: Feed, specs: Mapping[str, float], state: Any, liquids: Liquids) -> bool:
    """Whether thermo's answer at neither T nor P passes the checks."""
    with suppress(*OUT_OF_RANGE):
        gaps = [(state.value(name) - value) / scale_of(name, value) for name, value in specs.items() if name != "VF"]
        if max(map(abs, gaps)) < SPECIFICATION and abs(specs.get("VF", state.VF) - state.VF) < SPECIFICATION:
            return first_fault(feed, feed.split_of(state), None, state.phases, liquids is Liquids.ANY) is None
    return False


def described(specs: Mapping[str, float]) -> str:
    return " and ".join(f"{name} = {_amount(name, value)}" for name, value in specs.items())


def _amount(name: str, value: float) -> str:
    return written(value, _UNITS[name]) if name in _UNITS else f"{value:.4g}"


def _target(specs: Mapping[str, float]) -> Specification | None:
    """None at T and P."""
    held, varied = ("P", "T") if "P" in specs else ("T", "P")
    (name,) = specs.keys() - {held}
    return None if name == varied else Specification(name, specs[name], varied, specs[held])


def _needs_two_liquids(feed: Feed, split: PhaseSplit) -> bool:
    """Whether the feed does, or only needs another liquid in place of the one that the split has."""
    if split.VF in (0, 1):
        return split.VF == 0
    try:
        return tp_flash(feed, split.T, split.P, start=split).liquids > 1
    except Unsolved:
        return True


def _solved(feed: Feed, specs: Mapping[str, float], one_liquid: bool, guess: PhaseSplit | None) -> PhaseSplit:
    target = _target(specs)
    if target is None:
        split = tp_flash(feed, specs["T"], specs["P"])
        return tp_flash(feed, split.T, split.P, True) if one_liquid and split.liquids > 1 else split
    is_pure_boiling = target.name == "VF" and len(feed.z) == 1 and feed.one_equation
    if is_pure_boiling and (boiling := near_critical_boiling(feed, target)):
        return boiling
    # Some states, such as two liquids that boil, have no counterpart with one liquid.
    for held_to_one in (True, False) if one_liquid else (False,):
        search, feed.evaluations = SpecificationSearch(feed, target, held_to_one), 0
        try:
            return search.solved(guess)
        except Unsolved:
            if not held_to_one or not any(first_fault(feed, p.split, None) for p in search.seen[-3:]):
                break
    raise _why_not(search, specs)


def _require_subcritical(feed: Feed, specs: Mapping[str, float]) -> None:
    for name, critical in (("T", feed.Tcs[0]), ("P", feed.Pcs[0])):
        if specs.get(name, 0) > critical:
            raise NoSuchState(
                f"no solution: {feed.constants.names[feed.present[0]]} does not boil at {_amount(name, specs[name])},"
                f" which is above its critical point, {_amount(name, critical)}: give T and P, or a lower {name}"
            )


def _why_not(search: SpecificationSearch, specs: Mapping[str, float]) -> EstimationError:
    target, seen = search.target, sorted(search.seen, key=lambda point: point.position)
    if not seen:
        return EstimationError(f"the model cannot be evaluated at {described(specs)}: it is far outside its range")
    first, last = (_amount(target.varied, getattr(point.split, target.varied)) for point in (seen[0], seen[-1]))
    held = "P" if target.varied == "T" else "T"
    if search.is_spent or (target.name != "VF" and len({point.residual > 0 for point in seen}) == 2):
        return EstimationError(f"no solution was found at {described(specs)}, though one may exist: try T and P nearby")
    if target.name != "VF":
        side = "above" if seen[0].residual > 0 else "below"
        return NoSuchState(
            f"no solution at {described(specs)}: from {first} to {last}, {target.name} stays {side} that."
            " H and S are per mole, and count from the ideal gas at 298.15 K and 1 atm"
        )
    what = {0: "bubble point", 1: "dew point"}.get(target.value, f"state with VF = {target.value:g}")  # type: ignore[call-overload]
    opening = f"no solution: the mixture has no {what} at {_amount(held, target.held)}:"
    if search.reach:
        return NoSuchState(f"{opening} it has one up to about {_amount(held, float(f'{search.reach:.3g}'))}")
    opening += f" from {first} to {last}"
    boiling = [point.split.VF for point in seen if len(set(point.split.vapour)) == 2]
    if not boiling:
        return NoSuchState(
            f"{opening} it never has both a vapour and a liquid, as above its critical region. Try a lower {held}"
        )
    if min(boiling) > target.value and len(seen[0 if held == "P" else -1].split.X) > 1:
        cause = "it holds more gas than will dissolve or condense"
    else:
        cause = f"this {held} is near or above its critical point"
    return NoSuchState(
        f"{opening} the states with a vapour and a liquid had VF from {min(boiling):.3g} to {max(boiling):.3g},"
        f" as {cause}. Give T and P, or another {held}"
    )
