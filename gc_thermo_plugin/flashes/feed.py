"""What the checks and the solver see of a flasher: a feed, its fugacity coefficients, and a split into phases."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from ..hosts.thermo.phases import cubic_equation
from ..mixtures.critical_point import critical_point
from ..physics.constants import R

#: The least mole fraction that is carried, so that its logarithm exists.
TRACE = 1e-300
#: What thermo's phases raise far outside their range: a cubic without a root lacks its attributes.
OUT_OF_RANGE = (ArithmeticError, ValueError, TypeError, AttributeError)
#: Volumes over the covolume. Beyond these a phase is plainly a liquid, or plainly a gas.
_COLD_LIQUID, _THIN_GAS = 1.2, 8.0
#: Li's critical temperature may be off by this share, and by more with the spread of the components' own.
_TC_DOUBT, _DOUBT_PER_SPREAD = 0.07, 0.6


@dataclass(frozen=True)
class PhaseSplit:
    """Phases at T and P: a row of `X`, a molar share, and whether it is a vapour, for each."""

    T: float
    P: float
    X: np.ndarray
    shares: np.ndarray
    vapour: np.ndarray

    @property
    def VF(self) -> float:
        return float(self.shares[self.vapour].sum())

    @property
    def liquids(self) -> int:
        return int((~self.vapour).sum())

    def only(self, rows: Any) -> "PhaseSplit":
        return PhaseSplit(self.T, self.P, self.X[rows], self.shares[rows], self.vapour[rows])

    def joined(self, other: "PhaseSplit") -> "PhaseSplit":
        shares, vapour = np.append(self.shares, other.shares), np.append(self.vapour, other.vapour)
        return PhaseSplit(self.T, self.P, np.vstack([self.X, other.X]), shares, vapour)


class Feed:
    """A feed and a flasher's phases. Arrays leave out the components that the feed lacks."""

    def __init__(self, flasher: Any, zs: Sequence[float]) -> None:
        self.constants = flasher.constants
        self.present = np.flatnonzero(zs)
        self.z = np.asarray(zs, dtype=float)[self.present]
        self.evaluations = 0
        # A phase that is made from the latest of its kind reuses the terms of its temperature.
        self._latest = {True: flasher.gas, False: flasher.liquids[0]}
        self._many_at_once = getattr(flasher.gas, "lnphis_of_rows", None)
        #: Whether gas and liquid are roots of one equation, so that either may stand for the other.
        self.one_equation = flasher.liquids[0].force_phase is None

    @cached_property
    def Tcs(self) -> np.ndarray:
        return np.array(self.constants.Tcs)[self.present]

    @cached_property
    def Pcs(self) -> np.ndarray:
        return np.array(self.constants.Pcs)[self.present]

    @cached_property
    def _slopes(self) -> np.ndarray:
        return 5.373 * (1 + np.array(self.constants.omegas)[self.present])

    @cached_property
    def _covolumes(self) -> np.ndarray:
        return 0.08 * R * self.Tcs / self.Pcs

    def wilson(self, T: float, P: float) -> np.ndarray:
        """Wilson's estimate of ln K."""
        return np.log(self.Pcs / P) + self._slopes * (1 - self.Tcs / T)

    def phase(self, T: float, P: float, x: np.ndarray, vapour: bool) -> Any:
        self._latest[vapour] = phase = self._latest[vapour].to_TP_zs(T, P, self._whole(x).tolist())
        return phase

    def phases(self, split: PhaseSplit) -> list[Any]:
        return [self.phase(split.T, split.P, x, kind) for x, kind in zip(split.X, split.vapour.tolist(), strict=True)]

    def ln_phis(self, T: float, P: float, X: np.ndarray, vapour: np.ndarray) -> np.ndarray:
        self.evaluations += 1
        if self._many_at_once:
            rows = self._many_at_once(T, P, self._whole(X), vapour)
        else:
            rows = np.array([self.phase(T, P, x, kind).lnphis() for x, kind in zip(X, vapour.tolist(), strict=True)])
        return rows if len(self.z) == self.constants.N else rows[:, self.present]

    def split_of(self, state: Any) -> PhaseSplit:
        X = np.array([phase.zs for phase in state.phases])[:, self.present]
        vapour = np.array([phase is state.gas for phase in state.phases])
        return PhaseSplit(state.T, state.P, np.maximum(X, TRACE), np.array(state.betas, dtype=float), vapour)

    def alike(self, split: PhaseSplit, i: int, j: int) -> bool:
        """Whether two of the phases are one and the same."""
        if np.abs(split.X[i] - split.X[j]).max() > 5e-4:
            return False
        if not self.one_equation:
            return bool(split.vapour[i] == split.vapour[j])
        first, second = self.phases(split.only([i, j]))
        return bool(abs(first.V() / second.V() - 1) < 5e-3)

    def labelled(self, split: PhaseSplit, phases: Sequence[Any] | None = None) -> PhaseSplit:
        """The split with its vapour, if it has one, told from its liquids."""
        if not self.one_equation:
            return split
        phases, X = phases or self.phases(split), split.X
        sizes = X @ self._covolumes
        expansions = np.array([phase.V() for phase in phases]) / sizes  # about 4 at a critical point
        k = int(expansions.argmax())
        Tc = X[k] @ (self._covolumes * self.Tcs) / sizes[k]  # Li's rule, Can. J. Chem. Eng. 49 (1971) 709
        if len(X) == 1:
            is_gas = self._is_gas(phases[0], Tc, expansions[k])
        else:
            # Near a mixture's critical point the vapour is dense, and its main gas abounds in the liquid too.
            near_critical = split.T > X[k] @ self.Tcs and np.sort(X[:, X[k].argmax()])[-2] > 0.2
            is_gas = expansions[k] > 3 or split.T > Tc or near_critical or len(self.z) == 1
        return replace(split, vapour=(np.arange(len(X)) == k) & bool(is_gas))

    def _is_gas(self, phase: Any, Tc: float, expansion: float) -> bool:
        """Of the feed as one phase: above its critical temperature, or thinner than at its critical point.

        `Tc` is Li's. The true point takes long to find, and is sought only where that could be too far off.
        """
        T, shares = phase.T, self.z * self._covolumes / (self.z @ self._covolumes)
        doubt = _TC_DOUBT + _DOUBT_PER_SPREAD * np.sqrt(shares @ (self.Tcs / Tc - 1) ** 2)
        if len(self.z) > 1 and _COLD_LIQUID < expansion < _THIN_GAS and abs(T / Tc - 1) < doubt:
            fluid, x = cubic_equation(phase, self.constants), self._whole(self.z)
            if critical := critical_point(fluid, tuple(x.tolist()), round(Tc, 3)):
                state = fluid.state(T, phase.P, x, "stable")
                return T > critical.T or state.b / state.V < critical.packing
        return bool(Tc < T or expansion > _THIN_GAS or (expansion > 2 and phase.PIP() <= 1))

    def _whole(self, X: np.ndarray) -> np.ndarray:
        if len(self.z) == self.constants.N:
            return X
        whole = np.zeros((*X.shape[:-1], self.constants.N))
        whole[..., self.present] = X
        return whole


def fractions(ln_amounts: np.ndarray) -> np.ndarray:
    """Each row's mole fractions, from the logarithms of its amounts."""
    amounts = np.exp(ln_amounts - ln_amounts.max(axis=-1, keepdims=True))
    return np.maximum(amounts / amounts.sum(axis=-1, keepdims=True), TRACE)
