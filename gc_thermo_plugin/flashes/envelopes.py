"""The lines of a phase diagram, with their 90 % bands: a binary's at one T or P, and a pure fluid's."""

import math
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from ..errors import EstimationError
from .feed import Feed
from .newton import Specification, newton_refine
from .uncertainty.propagation import Sampling, attempt, percentiles

# Closer near the pure ends, where the curves bend most.
_FRACTIONS = (1 - np.cos(np.linspace(0, np.pi, 31))) / 2
_NUDGE = 0.01


class BoundaryPoint(NamedTuple):
    """A composition, the specifications of a bubble or dew point, and the state found there, or None."""

    zs: list[float]
    specs: dict[str, float]
    state: Any


class ThreePhases(NamedTuple):
    """Where two liquids boil: T or P, and the first component's mole fraction in each phase."""

    value: float
    lean: float
    rich: float
    vapour: float


def boundary(flasher: Any, zs: list[float], specs: Mapping[str, float]) -> BoundaryPoint:
    try:
        return BoundaryPoint(zs, dict(specs), flasher.flash(zs=zs, **specs))
    except EstimationError:
        return BoundaryPoint(zs, dict(specs), None)


def values_of(points: Sequence[BoundaryPoint], varied: str) -> np.ndarray:
    return np.array([getattr(point.state, varied, math.nan) for point in points])


def binary_envelope(
    flasher: Any, held: Mapping[str, float]
) -> tuple[list[BoundaryPoint], list[BoundaryPoint], ThreePhases | None]:
    """Bubble and dew points at the same compositions, among which are those of any three phases."""
    varied = "T" if "P" in held else "P"

    def at(z: float, VF: float) -> BoundaryPoint:
        return boundary(flasher, [z, 1 - z], {**held, "VF": VF})

    bubbles = {z: at(z, 0) for z in _FRACTIONS.tolist()}
    three, corners = None, []
    if state := next((p.state for p in bubbles.values() if p.state and p.state.liquid_count == 2), None):
        lean, rich = sorted(liquid.zs[0] for liquid in state.liquids)
        three = ThreePhases(getattr(state, varied), lean, rich, state.gas.zs[0])
        corners = [lean, rich, three.vapour]
    # An envelope that ends at a critical point is followed closer to its end.
    for low, high in zip(_FRACTIONS[:-1].tolist(), _FRACTIONS[1:].tolist(), strict=True):
        if bool(bubbles[low].state) != bool(bubbles[high].state):
            corners += np.linspace(low, high, 5)[1:-1].tolist()
    bubbles |= {z: at(z, 0) for z in corners}
    return [bubbles[z] for z in sorted(bubbles)], [at(z, 1) for z in sorted(bubbles)], three


def two_liquids(flasher: Any, three: ThreePhases, held: Mapping[str, float], end: float) -> np.ndarray:
    """Rows of T or P and the two liquids' compositions, from where they boil to `end`."""
    varied, middle = "T" if "P" in held else "P", (three.lean + three.rich) / 2
    rows = [[three.value, three.lean, three.rich]]
    for value in np.linspace(three.value, end, 8)[1:].tolist():
        state = attempt(flasher, [middle, 1 - middle], {**held, varied: value})
        if state and state.liquid_count == 2:
            rows.append([value, *sorted(liquid.zs[0] for liquid in state.liquids)])
    return np.array(rows)


def retrograde_dew(bubbles: Sequence[BoundaryPoint], dews: Sequence[BoundaryPoint], varied: str) -> np.ndarray:
    """Rows of y and T or P. Near a critical point a vapour has a second dew point, which the bubble points show."""
    solved = [point for point in dews if point.state]
    if not solved or all(point.state for point in bubbles):
        return np.empty((0, 2))
    last = solved[-1] if dews[0].state else solved[0]
    towards_end = bubbles if dews[0].state else bubbles[::-1]
    liquid = last.state.liquid_zs[0]
    beyond = [p.state for p in towards_end if p.state and (p.zs[0] > liquid) == bool(dews[0].state)]
    rows = [[state.gas.zs[0], getattr(state, varied)] for state in (last.state, *beyond)]
    return np.array(rows if beyond else []).reshape(-1, 2)


def bands_of(sampling: Sampling, lines: Sequence[Sequence[BoundaryPoint]], varied: str) -> list[np.ndarray]:
    """For each line, the 5 and 95 % points of T or P."""
    found = np.array([[_moved(flasher, sampling, line, varied) for line in lines] for flasher in sampling.flashers()])
    for j, line in enumerate(lines):
        for k, point in enumerate(line):
            if point.state:
                found[:, j, k] *= _model_factors(sampling, point, varied)
    # Where many samples have no solution, the rest would give a band that is too narrow.
    bands = np.where(np.isnan(found).mean(axis=0) < 0.1, percentiles(found), np.nan)
    return list(bands.swapaxes(0, 1))


def _moved(flasher: Any, sampling: Sampling, line: Sequence[BoundaryPoint], varied: str) -> np.ndarray:
    """A sample moves a line smoothly, so that every third point shows how."""
    values = values_of(line, varied)
    solved = np.flatnonzero(np.isfinite(values)).tolist()
    if flasher is sampling.central or not solved:
        return values
    if flasher is None:
        return values * np.nan
    some = sorted({*solved[::3], solved[-1]})
    factors = [_followed(flasher, line[k], varied) / values[k] for k in some]
    return values * np.interp(np.arange(len(line)), some, factors)


def _model_factors(sampling: Sampling, point: BoundaryPoint, varied: str) -> np.ndarray:
    """The model's error is one of pressure. It reaches T through the slope of the point with pressure."""
    slope = -1.0
    if varied == "T":
        nudged = point._replace(specs=point.specs | {"P": point.specs["P"] * math.exp(_NUDGE)})
        slope = math.log(_followed(sampling.central, nudged, "T") / point.state.T) / _NUDGE
    return np.exp(-slope * sampling.model_error.of_K(point.state)[1])


def _followed(flasher: Any, point: BoundaryPoint, varied: str) -> float:
    """T or P for another flasher, by Newton's method from the point's state: far quicker than a flash."""
    feed = Feed(flasher, point.zs)
    target = Specification("VF", point.specs["VF"], varied, point.specs["P" if varied == "T" else "T"])
    if len(feed.z) == 1 and point.specs.get("T", 0) >= feed.Tcs[0]:
        return math.nan
    with np.errstate(all="ignore"):
        found = newton_refine(feed, feed.split_of(point.state), target)
    return float(getattr(found or attempt(flasher, point.zs, point.specs), varied, math.nan))
