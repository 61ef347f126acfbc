"""A flash at neither T nor P, as at U and V: a search in T over flashes at T and one of the two specifications."""

import math
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from itertools import pairwise
from typing import Any

import numpy as np
from fluids.numerics import UnconvergedError, brenth

from ..errors import EstimationError
from .dispatch import described
from .feed import Feed
from .newton import scale_of
from .verification import SPECIFICATION

#: The first of these that is given is held with T, since it then fixes one state most surely.
_HELD_FIRST = ("VF", "V", "S", "G", "A", "U", "H")
_STEPS, _HALVINGS, _HOTTEST = 16, 12, 3000.0
FlashAtT = Callable[[dict[str, float]], Any]


def free_flash(flash: FlashAtT, feed: Feed, specs: Mapping[str, float]) -> Any:
    """`flash` takes T and another specification. Of several solutions, it finds one near ordinary temperatures."""
    held, sought = sorted(specs, key=_HELD_FIRST.index)
    states: dict[float, Any] = {}

    def gap(ln_T: float) -> float:
        if ln_T not in states:
            states[ln_T] = flash({"T": math.exp(ln_T), held: specs[held]})
        return float(states[ln_T].value(sought) - specs[sought]) / scale_of(sought, specs[sought])

    def tried(ln_T: float) -> float:
        try:
            return gap(ln_T)
        except EstimationError:
            return math.nan

    for low, high in _brackets(tried, *_range(feed, held)):
        with suppress(EstimationError, UnconvergedError):
            if abs(gap(ln_T := brenth(gap, low, high, xtol=1e-13, ytol=SPECIFICATION / 10))) < 10 * SPECIFICATION:
                return states[ln_T]
    raise EstimationError(
        f"no solution was found at {described(specs)}. H and U are per mole, and count from the ideal gas at 298.15 K"
        " and 1 atm, as S does"
    )


def _range(feed: Feed, held: str) -> tuple[float, float, float]:
    """Of ln T: the lowest, the start and the highest."""
    Tc = float(feed.z @ feed.Tcs)
    lowest, highest = 0.25 * Tc, feed.Tcs.max() if held == "VF" else _HOTTEST
    start = 0.7 * Tc if held == "VF" else max(300.0, 0.5 * Tc)
    return math.log(lowest), math.log(start), math.log(highest)


def _brackets(
    gap: Callable[[float], float], lowest: float, start: float, highest: float
) -> Iterator[tuple[float, float]]:
    """Outward from the start, first to the side where the gap should close. NaN marks a T without a state."""
    stretches = np.linspace(0, 1, _STEPS) ** 1.5
    sides = [(start + (end - start) * stretches).tolist() for end in (highest, lowest)]
    edges = []
    for side in sides[:: -1 if gap(start) > 0 else 1]:
        for (near, at_near), (far, at_far) in pairwise((ln_T, gap(ln_T)) for ln_T in side):
            if at_near * at_far <= 0:
                yield near, far
            elif math.isnan(at_near) != math.isnan(at_far):
                edges.append((far, near) if math.isnan(at_near) else (near, far))
    for inside, outside in edges:  # the states end in between, as at a critical point
        for _ in range(_HALVINGS):
            if math.isnan(found := gap(middle := (inside + outside) / 2)):
                outside = middle
            elif found * gap(inside) > 0:
                inside = middle
            else:
                yield inside, middle
                break
