"""Mole fractions whose averages of Tb, d20 and n20 are the cut's: the paper's equations 3 to 10.

Those have many solutions. We take the one closest, in relative entropy, to a smooth prior; it is unique.
"""

import numpy as np
from scipy.optimize import linprog

#: How closely each measurement is to be met.
TOLERANCES = {"Tb": 0.5, "d20": 0.001, "n20": 0.001}
#: The width in K of the prior's bell around the cut's Tb.
BOILING_SPREAD = 15.0


def least_relative_entropy(log_prior: np.ndarray, B: np.ndarray) -> np.ndarray:
    """Minimises sum x ln(x/q) + |B'x|^2 / 2, by Newton's method on the dual. B holds scaled deviations."""

    def dual(multipliers: np.ndarray) -> tuple[float, np.ndarray]:
        exponents = log_prior + B @ multipliers
        x = np.exp(exponents - exponents.max())
        return exponents.max() + np.log(x.sum()) + multipliers @ multipliers / 2, x / x.sum()

    multipliers = np.zeros(B.shape[1])
    value, x = dual(multipliers)
    for _ in range(500):
        mean = x @ B
        step = np.linalg.solve((B - mean).T * x @ (B - mean) + np.eye(len(mean)), mean + multipliers)
        decrement = step @ (mean + multipliers)
        if decrement < 1e-10 * (1 + abs(value)):
            break
        size = 1.0
        while (trial := dual(multipliers - size * step))[0] > value - size * decrement / 4 and size > 1e-12:
            size /= 2
        multipliers, (value, x) = multipliers - size * step, trial
    return x


def sparsest(x: np.ndarray, kept: np.ndarray) -> np.ndarray:
    """At most five components with the same averages of the columns of `kept`: a vertex of a linear programme."""
    present = np.flatnonzero(x > 0)
    deviations = (kept[present] - x @ kept) / (kept[present].std(axis=0) + 1e-12)
    constraints = np.vstack([np.ones(len(present)), deviations.T])
    found = linprog(-np.log(x[present]), A_eq=constraints, b_eq=np.eye(len(constraints))[0], method="highs-ds")
    sparse = np.zeros_like(x)
    sparse[present] = np.where(found.x > 1e-9, found.x, 0)
    return sparse / sparse.sum()
