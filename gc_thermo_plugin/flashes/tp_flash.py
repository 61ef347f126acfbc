"""Our own flash at T and P: add the phase that is missing, converge, and test again."""

from dataclasses import replace
from itertools import combinations

import numpy as np

from .feed import TRACE, Feed, PhaseSplit, fractions
from .newton import newton_refine
from .stability import acceleration, stability_test

_ROUNDS = 8
_SUBSTITUTIONS = 300
_CONVERGED = 1e-10
_UNSTABLE = 1e-8
#: The Gibbs energy is level where a phase is empty, so each starts with this share at least.
_LEAST_START = 0.05


class Unsolved(Exception):
    """The solver gave up."""


def tp_flash(feed: Feed, T: float, P: float, one_liquid: bool = False, start: PhaseSplit | None = None) -> PhaseSplit:
    """The stable phases at T and P. With `one_liquid`, a second liquid is not looked for."""
    split = _converged(feed, replace(start, T=T, P=P)) if start and len(start.X) > 1 else _one_phase(feed, T, P)
    for _ in range(_ROUNDS):
        split = feed.labelled(split)
        ln_fugacities = np.log(split.X) + feed.ln_phis(T, P, split.X, split.vapour)
        if not np.isfinite(ln_fugacities).all():
            break
        more_liquids = not (one_liquid and split.liquids)
        plane = ln_fugacities[split.X.argmax(axis=0), np.arange(len(feed.z))]
        new = stability_test(feed, split, plane, _UNSTABLE, more_liquids)
        if new is None or not (more_liquids or feed.labelled(split.joined(new)).vapour.any()):
            return split
        before, start = split.shares @ split.X @ plane, split.joined(new)
        split = _converged(feed, start)
        if _energy(feed, split) > before - 1e-13:
            nearer = _descended(feed, start)
            split = (len(nearer.X) > 1 and newton_refine(feed, nearer)) or _converged(feed, nearer)
    raise Unsolved


def merged(feed: Feed, split: PhaseSplit) -> PhaseSplit:
    """The split with any phase that it holds twice made one."""
    for i, j in combinations(range(len(split.X)), 2):
        if feed.alike(split, i, j):
            X, shares = split.X.copy(), split.shares.copy()
            if (both := shares[i] + shares[j]) > 0:
                X[i], shares[i] = shares[[i, j]] @ X[[i, j]] / both, both
            return merged(feed, replace(split, X=X, shares=shares).only(np.arange(len(X)) != j))
    return split


def _one_phase(feed: Feed, T: float, P: float) -> PhaseSplit:
    both = PhaseSplit(T, P, np.array([feed.z, feed.z]), np.ones(2), np.array([True, False]))
    return both.only([int((feed.ln_phis(T, P, both.X, both.vapour) @ feed.z).argmin())])


def _converged(feed: Feed, split: PhaseSplit) -> PhaseSplit:
    """Successive substitution of the fugacity coefficients. Phases that empty or meet are dropped."""
    T, P, vapour = split.T, split.P, split.vapour
    ln_phis, shares = feed.ln_phis(T, P, split.X, vapour), np.maximum(split.shares, 1e-3)
    last_step, last_energy, damping = np.zeros_like(ln_phis), np.inf, 1.0
    for count in range(1, _SUBSTITUTIONS + 1):
        shares, X = _distributed(feed.z, ln_phis, shares)
        split = PhaseSplit(T, P, X, shares, vapour)
        step = feed.ln_phis(T, P, X, vapour) - ln_phis
        if not np.isfinite(step).all():
            raise Unsolved
        done = np.abs(step[shares > 0]).max() < _CONVERGED
        if done or count % 10 == 0:
            fewer = merged(feed, split.only(shares > 0))
            if len(fewer.X) == 1:
                return _one_phase(feed, T, P)
            if len(fewer.X) < len(X):
                return _converged(feed, fewer)
            if done:
                return split
        energy = shares @ (X * (np.log(X) + ln_phis + step)).sum(axis=1)
        # Substitution crawls near a critical point, where Newton's method does not.
        if count % 40 == 0 and (exact := newton_refine(feed, split)) and _energy(feed, exact) < energy + 1e-12:
            return exact
        if energy > last_energy + 1e-12:
            damping = max(damping / 2, 0.1)
        length, last_energy = damping, energy
        if count % 5 == 0:
            length, last_energy = damping * float(acceleration(step.ravel(), last_step.ravel(), X.ravel())), np.inf
            length = min(length, max(damping, 1 / np.abs(step).max()))
        ln_phis, last_step = ln_phis + length * step, step
    return _minimised(feed, split)


def _minimised(feed: Feed, split: PhaseSplit) -> PhaseSplit:
    """Near a critical point substitution crawls and Newton's method finds one phase, but the energy still falls."""
    from scipy.optimize import minimize

    def split_at(unknowns: np.ndarray) -> PhaseSplit:
        """They are the logarithms of how each component is shared out."""
        amounts = fractions(unknowns.reshape(-1, len(split.X))).T * feed.z
        shares = amounts.sum(axis=1)
        return replace(split, X=np.maximum(amounts / shares[:, None], TRACE), shares=shares)

    def energy(unknowns: np.ndarray) -> tuple[float, np.ndarray]:
        trial = split_at(unknowns)
        amounts = trial.shares[:, None] * trial.X
        ln_fugacities = np.log(trial.X) + feed.ln_phis(trial.T, trial.P, trial.X, trial.vapour)
        gaps = ln_fugacities - (amounts * ln_fugacities).sum(axis=0) / feed.z
        return float((amounts * ln_fugacities).sum()), (amounts * gaps).T.ravel()

    start = np.log(np.maximum(split.shares, _LEAST_START)[:, None] * split.X).T.ravel()
    lowest = split_at(minimize(energy, start, jac=True, method="BFGS", options={"gtol": 1e-12, "maxiter": 300}).x)
    if (found := newton_refine(feed, lowest)) is None:
        raise Unsolved
    return found


def _descended(feed: Feed, split: PhaseSplit) -> PhaseSplit:
    """For when substitution overshoots: fills the last phase, and goes on by steps that each lower the energy."""
    amounts, new = split.shares[:, None] * split.X, split.X[-1]
    taken = new * (feed.z / new).min()
    goal = np.vstack([amounts[:-1] * (1 - taken / feed.z), taken])
    for _ in range(60):
        if not (lower := _towards(feed, split, goal)):
            break
        split, ln_phis = lower, feed.ln_phis(lower.T, lower.P, lower.X, lower.vapour)
        shares, X = _distributed(feed.z, ln_phis, np.maximum(split.shares, 1e-3))
        goal = shares[:, None] * X
    return merged(feed, split.only(split.shares > 1e-12))


def _towards(feed: Feed, split: PhaseSplit, goal: np.ndarray) -> PhaseSplit | None:
    """The split part of the way to these amounts of each component in each phase, if that lowers its energy."""
    energy = _energy(feed, split)
    for length in 0.5 ** np.arange(1, 14):
        amounts = np.maximum((1 - length) * split.shares[:, None] * split.X + length * goal, TRACE)
        shares = amounts.sum(axis=1)
        trial = replace(split, X=amounts / shares[:, None], shares=shares)
        if _energy(feed, trial) < energy - 1e-12:
            return trial
    return None


def _energy(feed: Feed, split: PhaseSplit) -> float:
    """The Gibbs energy over RT, less that of the pure ideal gases."""
    ln_fugacities = np.log(split.X) + feed.ln_phis(split.T, split.P, split.X, split.vapour)
    return float(split.shares @ (split.X * ln_fugacities).sum(axis=1))


def _distributed(z: np.ndarray, ln_phis: np.ndarray, shares: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The phases' shares and compositions at fixed fugacity coefficients.

    They minimise the convex Q of Michelsen, Comput. Chem. Eng. 18 (1994) 545, with no share below zero.
    """
    K = np.exp(np.maximum(ln_phis.min(axis=0) - ln_phis, -600))
    # A phase holds at least the components that no other will take.
    shares = np.maximum(shares, (K * z * (K.sum(axis=0) < 1 + 1e-12)).max(axis=1) - 1e-12)

    def Q(shares: np.ndarray) -> float:
        return float(shares.sum() - z @ np.log(shares @ K))

    value = Q(shares)
    for _ in range(60):
        ratios = K / (shares @ K)
        gradient = 1 - ratios @ z
        free = (shares > 0) | (gradient < 0)
        if not np.abs(gradient[free]).max() > 1e-13:
            break
        hessian = (ratios * z) @ ratios.T
        hessian.flat[:: len(K) + 1] *= 1 + 1e-12  # it is singular with more phases than components
        while True:
            step = np.zeros(len(K))
            step[free] = np.linalg.solve(hessian[free][:, free] + 1e-200 * np.eye(free.sum()), -gradient[free])
            if not (blocked := (shares == 0) & (step < 0)).any():
                break
            free &= ~blocked
        room = np.where(step < 0, shares / np.maximum(-step, TRACE), np.inf)
        length = min(1.0, room.min())
        for _ in range(50):
            trial = np.where(room <= length, 0.0, shares + length * step)
            if (lower := Q(trial)) <= value + 1e-14 * (1 + abs(value)):
                break
            length /= 2
        else:
            break
        shares, value = trial, lower
    X = z * K / (shares @ K)
    return shares, np.maximum(X / X.sum(axis=1, keepdims=True), TRACE)
