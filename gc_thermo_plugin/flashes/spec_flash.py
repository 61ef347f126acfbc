"""Our own flash at T or P and any other specification: a bracket in T or P over the flash at T and P."""

import math
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from .feed import OUT_OF_RANGE, Feed, PhaseSplit
from .newton import Specification, newton_refine
from .tp_flash import Unsolved, merged, tp_flash
from .verification import Fault, first_fault

#: The most evaluations of the phases that one flash may use: a few seconds' work.
_EVALUATIONS = 12_000
_GRID, _ZOOMS = 40, 10
_T_MAX, _P_MIN, _P_MAX = 5000.0, 1e-15, 1e9


class Trial(NamedTuple):
    """`residual` is above zero on the hot, or low-pressure, side of the target."""

    position: float
    split: PhaseSplit
    residual: float


@dataclass
class SpecificationSearch:
    feed: Feed
    target: Specification
    one_liquid: bool = False

    def __post_init__(self) -> None:
        self.seen: list[Trial] = []
        #: The highest value of the held quantity at which the target was met, if that is below the one asked for.
        self.reach: float | None = None

    @property
    def limits(self) -> tuple[float, float]:
        """Of ln T or ln P. Below a fifth of its critical temperature, even propane is frozen."""
        if self.target.varied == "P":
            return math.log(_P_MIN), math.log(_P_MAX)
        Tcs = self.feed.Tcs
        coldest = max(0.2 * Tcs.min(), 0.1 * self.feed.z @ Tcs)
        return math.log(coldest), math.log(1.3 * Tcs.max() if self.target.name == "VF" else _T_MAX)

    @property
    def is_spent(self) -> bool:
        return self.feed.evaluations > _EVALUATIONS

    def solved(self, guess: PhaseSplit | None = None) -> PhaseSplit:
        """Raises `Unsolved`; `seen` then holds the states that were found on the way."""
        if guess and (answer := self._finished(guess)):
            return answer
        if answer := self._walked():
            return answer
        if self.target.is_steady:
            raise Unsolved
        for ends in self._grid():
            if answer := self._closed(*ends):
                return answer
        if self.target.name != "VF":
            return self._near_extreme()
        # Around a critical point, the target can lie between two states that are on the same side of it.
        splits = sorted((p for p in self.seen if len(p.split.X) > 1), key=lambda p: abs(p.residual))
        for point in splits[:6]:
            if answer := self._finished(point.split):
                return answer
        if answer := self._approached():
            return answer
        raise Unsolved

    def _at(self, position: float, near: Trial | None = None) -> Trial | None:
        if self.is_spent:
            return None
        T, P = self.target.conditions(position)
        try:
            split = tp_flash(self.feed, T, P, self.one_liquid, near and near.split)
            residual = self.target.residual(self.feed, split)
        except (Unsolved, *OUT_OF_RANGE):
            return self._at(position) if near else None
        if self.target.name == "VF" and len(set(split.vapour)) == 1:
            residual = 1.0 if split.vapour[0] else -1.0  # a bubble or dew point is at the edge of these states
        self.seen.append(point := Trial(position, split, residual))
        return point

    def _walked(self) -> PhaseSplit | None:
        """Walks from an estimate, in growing strides, until it has passed the target."""
        lowest, highest = self.limits
        stride = 0.03 if self.target.varied == "T" else -0.4
        position = self._estimate()
        last = self._at(position)
        while last and lowest < position < highest:
            position = min(max(position - math.copysign(1, last.residual) * stride, lowest), highest)
            point = self._at(position, last) or last
            if (point.residual > 0) != (last.residual > 0):
                return self._closed(last, point)
            last, stride = point, stride * 1.6
        return None

    def _grid(self) -> list[tuple[Trial, Trial]]:
        """Brackets for what need not change one way. The retrograde ones come last."""
        (lowest, highest), start = self.limits, self._estimate()
        # Hydrogen dissolves better in a hot liquid, so that a bubble point can lie far above Wilson's estimate.
        first, last = (start - 0.5, highest) if self.target.varied == "T" else (start - 3, start + 3)
        if self.target.name != "VF":
            first, last = (lowest, highest) if self.target.varied == "T" else (0.0, highest)
        grid = np.linspace(max(first, lowest), min(last, highest), _GRID).tolist()
        points: list[Trial] = []
        for position in grid if self.target.varied == "T" else grid[::-1]:
            if point := self._at(position, points[-1] if points else None):
                points.append(point)
        pairs = [(a, b) for a, b in pairwise(points) if (a.residual > 0) != (b.residual > 0)]
        return sorted(pairs, key=lambda pair: (all(len(p.split.X) == 1 for p in pair), pair[0].residual > 0))

    def _near_extreme(self) -> PhaseSplit:
        """Two solutions may lie within one step of the grid, on either side of a maximum or a minimum."""
        seen = sorted(self.seen, key=lambda point: point.position)
        gaps = [math.inf, *(abs(point.residual) for point in seen), math.inf]
        for nearest in (point for k, point in enumerate(seen) if gaps[k + 1] <= min(gaps[k], gaps[k + 2])):
            for step in np.ptp(self.limits) / _GRID * 0.5 ** np.arange(1, _ZOOMS):
                beside = np.clip(nearest.position + np.array([-step, step]), *self.limits).tolist()
                points = [point for position in beside if (point := self._at(position, nearest))]
                for point in points:
                    if point.residual * nearest.residual <= 0 and (answer := self._closed(nearest, point)):
                        return answer
                nearest = min([nearest, *points], key=lambda point: abs(point.residual))
        raise Unsolved

    def _approached(self) -> PhaseSplit | None:
        """Follows the target up from a lower P or T: near the top of its envelope, a grid steps over it."""
        held, goal = "P" if self.target.varied == "T" else "T", self.target.held
        value = goal * (0.7 if held == "P" else 0.92)
        split = SpecificationSearch(self.feed, replace(self.target, held=value), self.one_liquid)._walked()
        step = (goal - value) / 3
        for _ in range(20):
            if split is None or step < 5e-4 * goal or self.is_spent:
                break
            following = min(value + step, goal)
            guess = replace(split, T=following) if held == "T" else replace(split, P=following)
            search = SpecificationSearch(self.feed, replace(self.target, held=following), self.one_liquid)
            if not (found := search._finished(guess)):
                step /= 2
            elif following == goal:
                return found
            else:
                split, value = found, following
                self.reach = value
        return None

    def _estimate(self) -> float:
        """Where Wilson's K values give the vapour fraction that is asked for, or one half."""
        VF, z = 0.5, self.feed.z
        if self.target.name == "VF":
            VF = self.target.value
        else:  # a permanent gas would put that where the rest is frozen
            z = z * self.feed.Tcs**2 / (z @ self.feed.Tcs**2)
        low, high = self.limits
        for _ in range(20):
            middle = (low + high) / 2
            K = np.exp(self.feed.wilson(*self.target.conditions(middle)).clip(-200, 200))
            too_much_vapour = z @ ((K - 1) / (1 - VF + VF * K)) > 0
            low, high = (low, middle) if too_much_vapour == (self.target.varied == "T") else (middle, high)
        return middle

    def _closed(self, first: Trial, second: Trial) -> PhaseSplit | None:
        """Halves the bracket until Newton's method can finish, or until it has closed on a jump."""
        below, above = sorted((first, second), key=lambda point: point.residual)
        for count in range(45):
            if count % 3 == 0 and (answer := self._finished(self._between(below, above))):
                found = self.target.position(answer)
                is_inside = (found - below.position) * (found - above.position) < 1e-12
                if is_inside or answer.VF < 1:  # a dew point outside may be the retrograde one
                    return answer
            if abs(above.position - below.position) < 1e-10:
                break
            if count > 3 and self._only_renamed(below.split, above.split):
                return None
            middle = (below.position + above.position) / 2
            near = max(below, above, key=lambda point: len(point.split.X))
            if not (point := self._at(middle, near) or self._at((middle + near.position) / 2)):
                return None
            below, above = (below, point) if point.residual > 0 else (point, above)
        # At a jump, as where two liquids boil, the state is a blend of both sides by the lever rule.
        under, over = (self.target.residual(self.feed, point.split) for point in (below, above))
        weight = under / (under - over) if under != over else 0.0
        sides = [replace(p.split, shares=p.split.shares * w) for p, w in ((below, 1 - weight), (above, weight))]
        return self._passed(merged(self.feed, sides[0].joined(sides[1])))

    def _only_renamed(self, below: PhaseSplit, above: PhaseSplit) -> bool:
        """Whether the vapour of one side is a liquid of the other, as it is above a critical point."""
        if self.target.name != "VF" or not self.feed.one_equation or below.vapour.any() or not above.vapour.any():
            return False
        gas = above.only(above.vapour)
        pair = gas.joined(below.only([np.abs(below.X - gas.X).max(axis=1).argmin()]))
        volumes = [phase.V() for phase in self.feed.phases(pair)]
        return bool(np.ptp(pair.X, axis=0).max() < 0.01 and abs(volumes[0] / volumes[1] - 1) < 0.02)

    def _between(self, below: Trial, above: Trial) -> PhaseSplit:
        """A guess at the phases that meet the target."""
        cold, hot = below.split, above.split
        if hot.vapour.any() and not cold.vapour.any() and (hot.liquids < cold.liquids):
            return cold.joined(replace(hot, shares=0 * hot.shares).only(hot.vapour))
        # The side that boils, or else has more phases, or else is nearer.
        best = max(below, above, key=lambda p: (abs(p.residual) != 1, len(p.split.X), -abs(p.residual)))
        return best.split

    def _finished(self, guess: PhaseSplit) -> PhaseSplit | None:
        if self.target.name == "VF" and len(set(guess.vapour)) == 1:
            return None
        found = newton_refine(self.feed, guess, self.target)
        if found is None or not self.limits[0] <= self.target.position(found) <= self.limits[1]:
            return None
        return self._passed(found)

    def _passed(self, split: PhaseSplit) -> PhaseSplit | None:
        split = self.feed.labelled(split)
        if self.target.name == "VF":
            if len(set(split.vapour)) == 1 or abs(split.VF - self.target.value) > 1e-8:
                return None
            liquid = split.shares * ~split.vapour
            liquid *= (1 - self.target.value) / (liquid.sum() or 1)
            split = replace(split, shares=np.where(split.vapour, self.target.value, liquid))
        # The drop at a dew point is no liquid yet: another may come before it.
        more_liquids = not self.one_liquid or split.VF == 1
        fault = first_fault(self.feed, split, self.target, more_liquids=more_liquids)
        return split if fault is None or (fault is Fault.SECOND_LIQUID and not more_liquids) else None
