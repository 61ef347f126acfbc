"""The boiling point of one component under an equation of state, all the way up to its critical point."""

import math

import numpy as np

from .feed import Feed, PhaseSplit
from .newton import Specification

#: The search begins this far below the critical T or P, in the logarithm. Further down, any solver will do.
_REACH = {"T": 0.1, "P": 1.0}
_HALVINGS = 52
#: Roots whose volumes are within this share of each other are one root.
_SAME_VOLUME = 1e-7


def near_critical_boiling(feed: Feed, target: Specification) -> PhaseSplit | None:
    """By halving. The range in which both roots exist shrinks to nothing there, so Newton's method steps out of it."""
    critical = math.log(feed.Tcs[0] if target.varied == "T" else feed.Pcs[0])
    low, high, both = critical - _REACH[target.varied], critical + 1e-3, None
    for _ in range(_HALVINGS):
        middle = (low + high) / 2
        T, P = target.conditions(middle)
        gas, liquid = (feed.phase(T, P, feed.z, is_vapour) for is_vapour in (True, False))
        if gas.V() > (1 + _SAME_VOLUME) * liquid.V():
            gap = gas.lnphis()[feed.present[0]] - liquid.lnphis()[feed.present[0]]
            is_liquid, both = gap > 0, (T, P, gap)
        else:
            is_liquid = liquid.PIP() > 1 and liquid.d2P_dV2() > 0
        low, high = (middle, high) if is_liquid == (target.varied == "T") else (low, middle)
    if both is None or abs(both[2]) > 1e-10:
        return None
    return PhaseSplit(*both[:2], np.ones((2, 1)), np.array([target.value, 1 - target.value]), np.array([True, False]))
