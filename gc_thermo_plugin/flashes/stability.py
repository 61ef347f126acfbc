"""The tangent-plane test of Michelsen, Fluid Phase Equilib. 9 (1982) 1, with all its trial phases at once."""

from itertools import combinations

import numpy as np

from .feed import Feed, PhaseSplit, fractions

_STEPS = 60
#: The most liquids that are started from a nearly pure component, so that the cost does not grow with the feed.
_PURE_STARTS = 8
#: So many cosolvents are tried in each liquid, at this mole fraction, of which this share is the other liquids.
_COSOLVENTS, _TAKEN_UP, _BROUGHT_ALONG = 3, 0.35, 0.25


def stability_test(
    feed: Feed, split: PhaseSplit, ln_fugacities: np.ndarray, tolerance: float, liquids: bool = True
) -> PhaseSplit | None:
    """A phase that would lower the Gibbs energy of the split, or None. `liquids=False` looks for a vapour only.

    `ln_fugacities` are those of the split, over its pressure.
    """
    T, P = split.T, split.P
    W, vapour = _starts(feed, split, ln_fugacities, liquids)
    last_step, last_distance, damping = np.zeros_like(W), np.full(len(W), np.inf), np.ones(len(W))
    for count in range(_STEPS if len(W) else 0):
        ln_W = np.log(W)
        gradient = ln_fugacities - feed.ln_phis(T, P, W, vapour) - ln_W
        distance = -(W * gradient).sum(axis=1)
        if (distance < -tolerance).any():
            k = [int(np.nanargmin(distance))]
            return PhaseSplit(T, P, W[k], np.zeros(1), vapour[k])
        step = gradient + distance[:, None]
        following = fractions(ln_W + step)
        descent = ((following - W) * step).sum(axis=1)
        settled = descent < 1e-3 * distance + 1e-3 * tolerance

        # A trial that slides down a steep bowl around a phase of the split will end as that phase.
        apart, next_apart = _apart(W, split.X), _apart(following, split.X)
        steep = (apart < 0.02) & (distance[:, None] > 0.2 * apart)
        arriving = (next_apart < 0.05) & (next_apart < 0.1 * apart)
        in_bowl = (steep | arriving) & (vapour[:, None] == split.vapour)
        going = ~(settled | in_bowl.any(axis=1)) & np.isfinite(distance)
        if not going.any():
            break

        damping = np.where(distance > last_distance + 1e-12, np.maximum(damping / 2, 0.1), damping)
        if count % 4 == 3:
            following = fractions(ln_W + step * (damping * acceleration(step, last_step, W))[:, None])
            distance = np.full(len(W), np.inf)  # an accelerated step may overshoot, which is no sign of oscillation
        elif damping.min() < 1:
            following = fractions(ln_W + step * damping[:, None])
        W, vapour, damping = following[going], vapour[going], damping[going]
        last_step, last_distance = step[going], distance[going]
    return None


def acceleration(step: np.ndarray, last_step: np.ndarray, weights: np.ndarray) -> np.ndarray:
    """How many times its step is left of each row's geometric series (Crowe and Nishio, AIChE J. 21 (1975) 528)."""
    ratio = (weights * step * last_step).sum(axis=-1) / ((weights * last_step**2).sum(axis=-1) + 1e-300)
    return np.where(ratio < 1, 1 / (1 - ratio.clip(-1, 0.95)), 1.0)


def _apart(W: np.ndarray, X: np.ndarray) -> np.ndarray:
    """Between each row of W and each of X: twice the tangent-plane distance of an ideal solution, if they are near."""
    return ((W[:, None] - X) * (np.log(W)[:, None] - np.log(X))).sum(axis=2)


def _between_liquids(liquids: np.ndarray, nearest: np.ndarray) -> list[np.ndarray]:
    """A third liquid may lie between two others: as their blend, or as one of them that has taken up a cosolvent."""
    if len(liquids) < 2:
        return []
    cosolvents = np.eye(liquids.shape[1])[[k for k in nearest if liquids[:, k].max() < 0.5][:_COSOLVENTS]]
    blends = [(first + second) / 2 for first, second in combinations(liquids, 2)]
    # The cosolvent brings some of the other liquids along. Without them the first step would overshoot.
    solutions = (1 - _BROUGHT_ALONG) * cosolvents + _BROUGHT_ALONG * liquids.mean(axis=0)
    return blends + [(1 - _TAKEN_UP) * liquid + _TAKEN_UP * own for liquid in liquids for own in solutions]


def _starts(feed: Feed, split: PhaseSplit, ln_fugacities: np.ndarray, liquids: bool) -> tuple[np.ndarray, np.ndarray]:
    """An ideal gas, an ideal solution, and the components that are nearest to forming a liquid of their own."""
    size = len(feed.z)
    starts, vapour = [], []
    ln_activities = ln_fugacities - feed.wilson(split.T, split.P)
    if not split.vapour.any():
        starts, vapour = [fractions(ln_fugacities)], [True]
        if feed.one_equation and size > 1 and split.P > 1e6:  # a dense vapour is far from an ideal gas
            starts.append(fractions(np.log(split.X[0]) + feed.wilson(split.T, split.P)))
            vapour.append(True)
    if liquids:
        starts.append(fractions(ln_activities))
        if size > 1:
            if split.vapour.any():  # near an azeotrope, the liquid is much like its vapour
                starts.append(split.X[split.vapour][0])
            nearest = np.argsort(-ln_activities)[:_PURE_STARTS]
            starts += list(np.where(np.arange(size) == nearest[:, None], 1 - 1e-6, 1e-6 / (size - 1)))
            starts += _between_liquids(split.X[~split.vapour], nearest)
        vapour += [False] * (len(starts) - len(vapour))
    return np.array(starts).reshape(-1, size), np.array(vapour, dtype=bool)
