"""One equation of state for gas and liquids: matched pure components, and a mixing rule."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Literal, NamedTuple

import numpy as np
from fluids.numerics import brenth

from ..physics.constants import R
from .pure import PureFluids
from .rules import Mixer, MixingRule, mean

Root = Literal["liquid", "gas", "stable"]
_KEPT_TEMPERATURES = 12
#: The relative step in T of the differences of a and of the shift, which are smooth.
_T_STEP = 1e-4


class State(NamedTuple):
    """`V` is the cubic's own volume, from which `shift` is still to be taken."""

    V: float
    shift: float
    b: float
    q: float
    ln_phis: np.ndarray
    roots: int


class Departures(NamedTuple):
    """Differences from the ideal gas at the same T and P, and the slopes of the volume, in SI."""

    H: float
    S: float
    Cp: float
    dV_dT: float
    dV_dP: float
    d2V_dT2: float
    d2V_dP2: float
    d2V_dTdP: float
    #: Venkatarathnam and Oellrich's parameter, without the shift: above 1 for a liquid.
    PIP: float


@dataclass(frozen=True, eq=False)
class Fluid:
    pure: PureFluids
    rule: MixingRule

    @cached_property
    def _isotherms(self) -> dict[float, tuple[Mixer, np.ndarray]]:
        return {}

    def __getstate__(self) -> dict[str, Any]:
        return {"pure": self.pure, "rule": self.rule}

    def _isotherm(self, T: float) -> tuple[Mixer, np.ndarray]:
        if (found := self._isotherms.get(T)) is None:
            if not T > 0:
                raise ValueError(f"T = {T} K is not above zero")
            if len(self._isotherms) >= _KEPT_TEMPERATURES:
                self._isotherms.clear()
            q, shifts = self.pure.at(T)
            found = self._isotherms[T] = self.rule.at(T, q, self.pure.bs), shifts
        return found

    def _partials(self, T: float, x: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        mix, shifts = self._isotherm(T)
        b_partials, q_partials = mix(x[None])
        return b_partials.ravel(), q_partials[0], shifts

    def parameters(self, T: float, x: np.ndarray) -> tuple[float, float, float]:
        """The mixture's a, b and shift."""
        b_partials, q_partials, shifts = self._partials(T, x)
        b = float(x @ b_partials)
        return float(x @ q_partials) * b * R * T, b, float(x @ shifts)

    def pressure(self, T: float, V: float, x: np.ndarray) -> float:
        a, b, shift = self.parameters(T, x)
        V, cubic = V + shift, self.pure.cubic
        return R * T / (V - b) - a / ((V + cubic.d1 * b) * (V + cubic.d2 * b))

    def mechanical_critical_point(self, x: np.ndarray) -> tuple[float, float, float]:
        """T, P and V at which the three roots meet, with the composition held."""
        cubic, Tcs = self.pure.cubic, self.pure.Tcs
        T = brenth(
            lambda T: x.dot(self._partials(T, x)[1]) - cubic.omega_a / cubic.omega_b, 0.3 * Tcs.min(), 2 * Tcs.max()
        )
        _, b, shift = self.parameters(T, x)
        return T, cubic.omega_b * R * T / b, b / cubic.critical_packing - shift

    def state(self, T: float, P: float, x: np.ndarray, root: Root) -> State:
        b_partials, q_partials, shifts = self._partials(T, x)
        b, q = float(x.dot(b_partials)), float(x.dot(q_partials))
        cubic, ideal_density = self.pure.cubic, P / (R * T)
        liquid, gas = cubic.volumes(T, P, b, q)
        if root == "stable" and liquid != gas:
            V = min(liquid, gas, key=lambda V: V * ideal_density - math.log(V - b) - q * cubic.attractive_term(b / V))
        else:
            V = liquid if root == "liquid" else gas
        ln_phis = b_partials * ((V * ideal_density - 1) / b) - q_partials * cubic.attractive_term(b / V)
        ln_phis -= shifts * ideal_density + math.log((V - b) * ideal_density)
        return State(V, float(x.dot(shifts)), b, q, ln_phis, 1 if liquid == gas else 3)

    def ln_phis(self, T: float, P: float, x: np.ndarray, is_gas: np.ndarray) -> np.ndarray:
        """As in `state`, for many compositions at once: each row takes the gas's root or the liquid's."""
        mix, shifts = self._isotherm(T)
        b_partials, q_partials = mix(x)
        b, q, cubic, ideal_density = mean(x, b_partials), mean(x, q_partials), self.pure.cubic, P / (R * T)
        rows = zip(b.ravel().tolist(), q.ravel().tolist(), is_gas.tolist(), strict=True)
        V = np.array([[cubic.volumes(T, P, one_b, one_q)[root]] for one_b, one_q, root in rows])
        ln_phis = b_partials * ((V * ideal_density - 1) / b) - q_partials * cubic.attractive_terms(b / V)
        return ln_phis - shifts * ideal_density - np.log((V - b) * ideal_density)

    def departures(self, T: float, P: float, x: np.ndarray, state: State) -> Departures:
        """G is the cubic's less P times the shift, so a shift that depends on T leaves every equilibrium alone."""
        V, c, b, cubic, step = state.V, state.shift, state.b, self.pure.cubic, _T_STEP * T
        a = state.q * b * R * T
        (a_cold, _, c_cold), (a_warm, _, c_warm) = self.parameters(T - step, x), self.parameters(T + step, x)
        a_T, a_TT = (a_warm - a_cold) / (2 * step), (a_warm - 2 * a + a_cold) / step**2
        c_T, c_TT = (c_warm - c_cold) / (2 * step), (c_warm - 2 * c + c_cold) / step**2

        free, D = V - b, (V + cubic.d1 * b) * (V + cubic.d2 * b)
        D_V = 2 * V + (cubic.d1 + cubic.d2) * b
        P_T, P_V = R / free - a_T / D, -R * T / free**2 + a * D_V / D**2
        P_TT, P_TV = -a_TT / D, -R / free**2 + a_T * D_V / D**2
        P_VV = 2 * R * T / free**3 + 2 * a * (1 - D_V**2 / D) / D**2
        V_T, attractive_term = -P_T / P_V, cubic.attractive_term(b / V) / b
        return Departures(
            H=P * V - R * T + (T * a_T - a) * attractive_term - P * (c - T * c_T),
            S=R * math.log(P * free / (R * T)) + a_T * attractive_term + P * c_T,
            Cp=T * a_TT * attractive_term + T * P_T * V_T - R + P * T * c_TT,
            dV_dT=V_T - c_T,
            dV_dP=1 / P_V,
            d2V_dT2=-(P_TT + 2 * P_TV * V_T + P_VV * V_T**2) / P_V - c_TT,
            d2V_dP2=-P_VV / P_V**3,
            d2V_dTdP=-(P_TV + P_VV * V_T) / P_V**2,
            PIP=V * (P_TV / P_T - P_VV / P_V),
        )
