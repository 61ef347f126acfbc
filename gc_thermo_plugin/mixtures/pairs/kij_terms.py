"""A pair's parameters in `PairwiseRule`, and the temperatures at which they are fitted."""

from typing import NamedTuple

import numpy as np

from ..rules import LN_T_BOUND
from ..species import Species

#: The values of `bounded_ln_T` at which a source is read.
NODES = np.array([-0.25, -0.12, 0.0, 0.15, 0.3])
POWERS = NODES[:, None] ** np.arange(3)
MOST_COEFFICIENTS = 4
_FITS = {n: np.linalg.pinv(NODES[:, None] ** np.arange(n + 1)) for n in range(MOST_COEFFICIENTS)}


class KijTerms(NamedTuple):
    source: str
    k: tuple[float, ...] = (0.0,)
    l: tuple[float, ...] = (0.0,)  # noqa: E741
    T_ref: float = 298.15
    #: Whether they rest on measurements of this very pair.
    is_measured: bool = False


def constant(source: str, kij: float) -> KijTerms:
    return KijTerms(source, (kij,))


def through(source: str, kijs: np.ndarray, T_ref: float, is_measured: bool = False) -> KijTerms:
    return KijTerms(source, polynomial(kijs, 2), T_ref=T_ref, is_measured=is_measured)


def polynomial(values: np.ndarray, degree: int) -> tuple[float, ...]:
    """The coefficients of bounded_ln_T^n, from a value at each of `temperatures`."""
    return tuple((_FITS[degree] @ values).tolist())


def listed(names: list[str]) -> str:
    return " and ".join(filter(None, [", ".join(names[:-1]), names[-1]]))


def mean_of(names: list[str]) -> str:
    return "the mean of " * (len(names) > 1) + listed(names)


def usual_temperature(first: Species, second: Species) -> float:
    """The middle of the range in which the pair is met as a liquid."""
    return min(0.75 * max(first.selected.Tc, second.selected.Tc), 350.0)


def temperatures(T_ref: float) -> np.ndarray:
    return T_ref * np.exp(LN_T_BOUND * np.arctanh(NODES / LN_T_BOUND))
