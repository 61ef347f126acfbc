"""What every answer must pass, whoever found it."""

from collections.abc import Mapping, Sequence
from enum import Enum
from itertools import combinations
from typing import Any

import numpy as np

from .feed import Feed, PhaseSplit
from .newton import Specification
from .stability import stability_test

BALANCE = 1e-7
LN_FUGACITY = 2e-6
SPECIFICATION = 1e-7
#: The tangent plane is known no better than the fugacities are.
TANGENT_PLANE = 5e-6


class Fault(Enum):
    BALANCE = "the phases do not add up to the feed"
    SAME_PHASES = "two phases are the same"
    LABELS = "a liquid is taken for the vapour, or the reverse"
    FUGACITIES = "the phases' fugacities differ"
    SPECIFICATION = "the specification is not met"
    UNSTABLE = "another phase would form"
    SECOND_LIQUID = "another liquid would form"
    TOO_MANY_LIQUIDS = "one liquid was asked for"


def first_fault(
    feed: Feed,
    split: PhaseSplit,
    target: Specification | None,
    phases: Sequence[Any] | None = None,
    more_liquids: bool = True,
) -> Fault | None:
    """The first check that the split fails, the cheapest first. `phases` are its phase objects, if they are at hand.

    Without `more_liquids`, a split that has a liquid is not tested for another.
    """
    X, shares = split.X, split.shares
    if len(shares) != len(X) or shares.min() < 0 or not np.abs(shares @ X - feed.z).max() < BALANCE:
        return Fault.BALANCE
    if any(feed.alike(split, i, j) for i, j in combinations(range(len(X)), 2)):
        return Fault.SAME_PHASES
    phases = phases or feed.phases(split)
    if (feed.labelled(split, phases).vapour != split.vapour).any():
        return Fault.LABELS
    ln_fugacities = np.log(X) + np.array([phase.lnphis() for phase in phases])[:, feed.present]
    plane = ln_fugacities[X.argmax(axis=0), np.arange(len(feed.z))]
    if not np.abs(ln_fugacities - plane)[X > 1e-200].max() < LN_FUGACITY:
        return Fault.FUGACITIES
    if target and not abs(target.residual(feed, split, phases)) < SPECIFICATION:
        return Fault.SPECIFICATION
    if len(feed.z) == 1 and len(X) == 2:
        return None
    new = stability_test(feed, split, plane, TANGENT_PLANE, more_liquids or not split.liquids)
    if new is None:
        return None
    becomes_vapour = not split.vapour.any() and feed.labelled(split.joined(new)).vapour.any()
    return Fault.UNSTABLE if becomes_vapour or not split.liquids else Fault.SECOND_LIQUID


def is_plainly_right(flasher: Any, state: Any, specs: Mapping[str, float]) -> bool:
    """The same checks for one component below its critical point, at a fraction of their cost. False leaves it open."""
    constants = flasher.constants
    if constants.N > 1 or not specs.keys() <= {"T", "P", "VF"} or not state.T < 0.98 * constants.Tcs[0]:
        return False
    gas = state.gas or flasher.gas.to_TP_zs(state.T, state.P, state.zs)
    liquid = state.liquids[0] if state.liquids else flasher.liquid.to_TP_zs(state.T, state.P, state.zs)
    if liquid.force_phase is None and not gas.V() > 1.5 * liquid.V():
        # The equation has one root here, which is stable. A liquid is nowhere near as thin as an ideal gas.
        thin = gas.Z() > 0.5 and state.P < constants.Pcs[0]
        return "VF" not in specs and thin == (state.gas is not None) and (thin or state.P > constants.Pcs[0])
    excess = liquid.lnphis()[0] - gas.lnphis()[0]
    return bool(abs(excess) < LN_FUGACITY if "VF" in specs else (excess > 0) == (state.gas is not None))
