"""A pair's parameters in `PairwiseRule`, and the temperatures at which they are fitted."""

from typing import NamedTuple

import numpy as np

from .rules import WARMTH_LIMIT
from .species import Species

#: The values of `warmth` at which a source is read.
NODES = np.array([-0.25, -0.12, 0.0, 0.15, 0.3])
POWERS = NODES[:, None] ** np.arange(3)
_QUADRATIC = np.linalg.pinv(POWERS)
_ZERO = (0.0, 0.0, 0.0)


class Terms(NamedTuple):
    source: str
    k: tuple[float, ...] = _ZERO
    l: tuple[float, ...] = _ZERO  # noqa: E741
    T_ref: float = 298.15


def constant(source: str, kij: float) -> Terms:
    return Terms(source, (kij, 0.0, 0.0))


def through(source: str, kijs: np.ndarray, T_ref: float) -> Terms:
    return Terms(source, quadratic(kijs), T_ref=T_ref)


def quadratic(values: np.ndarray) -> tuple[float, ...]:
    """The coefficients of warmth^n, from a value at each of `temperatures`."""
    return tuple((_QUADRATIC @ values).tolist())


def listed(names: list[str]) -> str:
    return " and ".join(filter(None, [", ".join(names[:-1]), names[-1]]))


def mean_of(names: list[str]) -> str:
    return "the mean of " * (len(names) > 1) + listed(names)


def usual_temperature(first: Species, second: Species) -> float:
    """The middle of the range in which the pair is met as a liquid."""
    return min(0.75 * max(first.served.Tc, second.served.Tc), 350.0)


def temperatures(T_ref: float) -> np.ndarray:
    return T_ref * np.exp(WARMTH_LIMIT * np.arctanh(NODES / WARMTH_LIMIT))
