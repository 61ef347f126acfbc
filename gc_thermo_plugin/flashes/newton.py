"""A specification, and Newton's method for a split whose phases are known."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ..physics.constants import R
from .feed import OUT_OF_RANGE, TRACE, Feed, PhaseSplit


def scale_of(name: str, value: float) -> float:
    """What makes the error of a specification a number of the order of one."""
    return {"S": R, "V": value}.get(name, 1000 * R)


@dataclass(frozen=True)
class Specification:
    """`name` (such as VF or H) is to have `value`, by a change of `varied` (T or P) while the other is `held`."""

    name: str
    value: float
    varied: str
    held: float

    @property
    def is_steady(self) -> bool:
        """Whether it rises with T, or falls with P, everywhere."""
        return self.name in ("S", "V") or (self.varied == "T" and self.name in ("H", "U"))

    def conditions(self, ln_varied: float) -> tuple[float, float]:
        varied = math.exp(ln_varied)
        return (varied, self.held) if self.varied == "T" else (self.held, varied)

    def position(self, split: PhaseSplit) -> float:
        return math.log(getattr(split, self.varied))

    def residual(self, feed: Feed, split: PhaseSplit, phases: Sequence[Any] | None = None) -> float:
        """By how much the split exceeds the value, in units that make it of the order of one."""
        if self.name == "VF":
            return split.VF - self.value
        found = split.shares @ [getattr(phase, self.name)() for phase in phases or feed.phases(split)]
        return float(found - self.value) / scale_of(self.name, self.value)


def newton_refine(feed: Feed, split: PhaseSplit, target: Specification | None = None) -> PhaseSplit | None:
    """The nearby equilibrium of the same phases, which meets the target if there is one. None if none is found."""
    from scipy.optimize import root

    split = split.only(np.argsort(-split.shares, kind="stable"))
    others, size = len(split.X) - 1, len(feed.z)
    ln_phis = feed.ln_phis(split.T, split.P, split.X, split.vapour)
    start = np.concatenate([(ln_phis[0] - ln_phis[1:]).ravel(), split.shares[1:]])
    if target:
        start = np.append(start, target.position(split))

    def unpacked(unknowns: np.ndarray) -> tuple[PhaseSplit, np.ndarray, np.ndarray]:
        # The unknowns start at one, since MINPACK takes its differences in proportion to them.
        values = start + (unknowns - 1)
        ln_K = np.vstack([np.zeros(size), values[: others * size].reshape(others, size)])
        shares = values[others * size : others * (size + 1)]
        shares = np.append(1 - shares.sum(), shares)
        K = np.exp(ln_K - ln_K.max(axis=0))
        amounts = np.maximum(feed.z * K / np.abs(shares @ K), TRACE)
        totals = amounts.sum(axis=1)
        T, P = target.conditions(np.clip(values[-1], start[-1] - 3, start[-1] + 3)) if target else (split.T, split.P)
        return PhaseSplit(T, P, amounts / totals[:, None], shares, split.vapour), ln_K, totals

    def residuals(unknowns: np.ndarray) -> np.ndarray:
        trial, ln_K, totals = unpacked(unknowns)
        ln_phis = feed.ln_phis(trial.T, trial.P, trial.X, trial.vapour)
        errors = np.concatenate([(ln_K + ln_phis - ln_phis[0])[1:].ravel(), np.log(totals[1:] / totals[0])])
        return np.append(errors, target.residual(feed, trial)) if target else errors

    try:
        options = {"xtol": 1e-13, "maxfev": 3 * len(start) + 40, "factor": 1.0}
        result = root(residuals, np.ones(len(start)), method="hybr", options=options)
    except OUT_OF_RANGE:
        return None
    found = unpacked(result.x)[0]
    if not np.abs(result.fun).max() < 1e-9 or found.shares.min() < -1e-9:
        return None
    if any(feed.alike(found, i, j) for i in range(others + 1) for j in range(i)):
        return None
    return replace(found, shares=found.shares.clip(0, 1))
