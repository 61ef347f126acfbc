"""What the rules need of each component, and how far it counts as a liquid at a temperature."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

#: From T, in K, to a value in SI.
OfT = Callable[[float], float]
#: A liquid's curves are not followed above this share of its critical temperature.
HOTTEST_LIQUID = 0.95
#: From this share up to that one, a liquid turns into a dissolved gas.
_WHOLLY_LIQUID = 0.72


class PureCurves(NamedTuple):
    """The gas's are of the dilute gas, and the liquid's of the saturated liquid."""

    mul: OfT
    mug: OfT
    kl: OfT
    kg: OfT
    sigma: OfT
    Vml: OfT


class Components(NamedTuple):
    """Those that are present in a phase. `MWs` are in g/mol."""

    curves: list[PureCurves]
    MWs: np.ndarray
    Tcs: np.ndarray
    Pcs: np.ndarray
    omegas: np.ndarray
    is_cut: np.ndarray
    is_water: np.ndarray

    def only(self, positions: np.ndarray) -> "Components":
        return Components([self.curves[i] for i in positions.tolist()], *(values[positions] for values in self[1:]))

    def values(self, name: str, Ts: np.ndarray | float) -> np.ndarray:
        """Each at its own temperature, or all at one."""
        each = np.broadcast_to(Ts, len(self.curves)).tolist()
        return np.array([getattr(own, name)(T) for own, T in zip(self.curves, each, strict=True)])

    def of_liquids(self, name: str, T: float) -> np.ndarray:
        return self.values(name, np.minimum(T, HOTTEST_LIQUID * self.Tcs))

    def liquid_weights(self, T: float) -> np.ndarray:
        """1 for a liquid and 0 for a dissolved gas."""
        return 1 - smooth_step(T / self.Tcs, _WHOLLY_LIQUID, HOTTEST_LIQUID)

    def mass_fractions(self, x: np.ndarray) -> np.ndarray:
        return x * self.MWs / (x @ self.MWs)


def smooth_step(value: np.ndarray | float, start: float, end: float) -> np.ndarray:
    """From 0 at the start to 1 at the end, level at both."""
    share = np.clip((value - start) / (end - start), 0, 1)
    return share * share * (3 - 2 * share)
