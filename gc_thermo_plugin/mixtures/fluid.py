"""One equation of state for gas and liquids: matched pure components, and a mixing rule."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Literal, NamedTuple

import numpy as np
from fluids.numerics import brenth

from ..physics.constants import R
from .activity import LnGammas
from .cubic import Cubic
from .excess import WithPairTerms, held_T_terms
from .pure import PureFluids, plain
from .rules import Mixer, MixingRule, PairwiseRule, mean

Root = Literal["liquid", "gas", "stable"]
_KEPT_TEMPERATURES = 12
#: The relative step in T of the differences of a and of the shift, which are smooth.
_T_STEP = 1e-4
#: In Pa. What is added to a liquid's compressibility has fallen to a quarter at this pressure.
_STIFFENING = 3e8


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


class Isotherm(NamedTuple):
    """`excess_volumes` gives the partial molar ones, in cm3/mol."""

    mix: Mixer
    shifts: np.ndarray
    softenings: np.ndarray
    excess_volumes: LnGammas | None

    def shifts_of(self, x: np.ndarray) -> np.ndarray:
        """Partial molar, for rows of compositions."""
        return self.shifts - 1e-6 * self.excess_volumes(x) if self.excess_volumes else self.shifts[None]


class Parameters(NamedTuple):
    """Of a mixture. At P its volume is the cubic's less `shift`, and less `softening` times `_compression(P)`."""

    a: float
    b: float
    shift: float
    softening: float


def _compression(P: float) -> float:
    return P / (1 + P / _STIFFENING)


def _compression_work(P: float) -> float:
    """The integral of `_compression` over the pressure."""
    return _STIFFENING * (P - _STIFFENING * math.log1p(P / _STIFFENING))


@dataclass(frozen=True, eq=False)
class Fluid:
    """The shifts enter the Gibbs energy of every phase alike. So only `excess_volume` moves an equilibrium."""

    pure: PureFluids
    rule: MixingRule
    excess_volume: WithPairTerms | None = None

    @cached_property
    def _isotherms(self) -> dict[float, Isotherm]:
        return {}

    def __getstate__(self) -> dict[str, Any]:
        return {"pure": self.pure, "rule": self.rule, "excess_volume": self.excess_volume}

    def _isotherm(self, T: float) -> Isotherm:
        if (found := self._isotherms.get(T)) is None:
            if not T > 0:
                raise ValueError(f"T = {T} K is not above zero")
            if len(self._isotherms) >= _KEPT_TEMPERATURES:
                self._isotherms.clear()
            q, shifts = self.pure.at(T)
            excess = self.excess_volume.terms_by(held_T_terms(T)) if self.excess_volume else None
            found = Isotherm(self.rule.at(T, q, self.pure.bs), shifts, self.pure.softening_at(T), excess)
            self._isotherms[T] = found
        return found

    def _partials(self, T: float, x: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        b_partials, q_partials = self._isotherm(T).mix(x[None])
        return b_partials.ravel(), q_partials[0]

    def parameters(self, T: float, x: np.ndarray) -> Parameters:
        (b_partials, q_partials), at_T = self._partials(T, x), self._isotherm(T)
        b, shift = float(x @ b_partials), float(x @ at_T.shifts_of(x[None])[0])
        return Parameters(float(x @ q_partials) * b * R * T, b, shift, float(x @ at_T.softenings))

    def pressure(self, T: float, V: float, x: np.ndarray) -> float:
        (a, b, shift, softening), cubic = self.parameters(T, x), self.pure.cubic

        def of_cubic(V: float) -> float:
            return R * T / (V - b) - a / ((V + cubic.d1 * b) * (V + cubic.d2 * b))

        def gap(own: float) -> float:
            return own - softening * _compression(max(of_cubic(own), 0)) - V - shift

        low, high = max(V + shift, b * (1 + 1e-9)), V + shift + softening * _STIFFENING
        return of_cubic(brenth(gap, low, high, xtol=1e-20) if gap(low) < 0 < gap(high) else V + shift)

    def residual_potentials(self, T: float, V: float, amounts: np.ndarray) -> np.ndarray:
        """The residual chemical potentials over RT, for rows of amounts in one volume of the cubic."""
        total, cubic = amounts.sum(1, keepdims=True), self.pure.cubic
        b_partials, q_partials = self._isotherm(T).mix(x := amounts / total)
        b, q = mean(x, b_partials), mean(x, q_partials)
        eta = total * b / V
        Z_less_1 = eta / (1 - eta) - q * cubic.attraction(eta) / eta
        return b_partials / b * Z_less_1 - np.log1p(-eta) - q_partials * cubic.attractive_terms(eta)

    def mechanical_critical_point(self, x: np.ndarray) -> tuple[float, float, float]:
        """T, P and V at which the three roots meet, with the composition held."""
        cubic, Tcs = self.pure.cubic, self.pure.Tcs
        T = brenth(
            lambda T: x.dot(self._partials(T, x)[1]) - cubic.omega_a / cubic.omega_b, 0.3 * Tcs.min(), 2 * Tcs.max()
        )
        _, b, shift, _ = self.parameters(T, x)
        return T, cubic.omega_b * R * T / b, b / cubic.critical_packing - shift

    def state(self, T: float, P: float, x: np.ndarray, root: Root) -> State:
        (b_partials, q_partials), at_T = self._partials(T, x), self._isotherm(T)
        b, q = float(x.dot(b_partials)), float(x.dot(q_partials))
        cubic, ideal_density = self.pure.cubic, P / (R * T)
        liquid, gas = cubic.volumes(T, P, b, q)
        if root == "stable" and liquid != gas:
            V = min(liquid, gas, key=lambda V: V * ideal_density - math.log(V - b) - q * cubic.attractive_term(b / V))
        else:
            V = liquid if root == "liquid" else gas
        ln_phis = b_partials * ((V * ideal_density - 1) / b) - q_partials * cubic.attractive_term(b / V)
        shifts = at_T.shifts_of(x[None])[0]
        ln_phis -= (shifts * P + at_T.softenings * _compression_work(P)) / (R * T) + math.log((V - b) * ideal_density)
        shift = float(x.dot(shifts + at_T.softenings * _compression(P)))
        return State(V, shift, b, q, ln_phis, 1 if liquid == gas else 3)

    def ln_phis(self, T: float, P: float, x: np.ndarray, is_gas: np.ndarray) -> np.ndarray:
        """As in `state`, for many compositions at once: each row takes the gas's root or the liquid's."""
        at_T = self._isotherm(T)
        b_partials, q_partials = at_T.mix(x)
        b, q, cubic, ideal_density = mean(x, b_partials), mean(x, q_partials), self.pure.cubic, P / (R * T)
        rows = zip(b.ravel().tolist(), q.ravel().tolist(), is_gas.tolist(), strict=True)
        V = np.array([[cubic.volumes(T, P, one_b, one_q)[root]] for one_b, one_q, root in rows])
        ln_phis = b_partials * ((V * ideal_density - 1) / b) - q_partials * cubic.attractive_terms(b / V)
        shifted = (at_T.shifts_of(x) * P + at_T.softenings * _compression_work(P)) / (R * T)
        return ln_phis - shifted - np.log((V - b) * ideal_density)

    def departures(self, T: float, P: float, x: np.ndarray, state: State) -> Departures:
        """G is the cubic's, less the integral of the shift over the pressure."""
        V, cubic, step = state.V, self.pure.cubic, _T_STEP * T
        cold, here, warm = (np.array(self.parameters(T + k * step, x)) for k in (-1, 0, 1))
        (a, b, c, s), (a_T, _, c_T, s_T) = here.tolist(), ((warm - cold) / (2 * step)).tolist()
        a_TT, _, c_TT, s_TT = ((warm - 2 * here + cold) / step**2).tolist()
        work, compression, stiffening = _compression_work(P), _compression(P), 1 + P / _STIFFENING

        free, D = V - b, (V + cubic.d1 * b) * (V + cubic.d2 * b)
        D_V = 2 * V + (cubic.d1 + cubic.d2) * b
        P_T, P_V = R / free - a_T / D, -R * T / free**2 + a * D_V / D**2
        P_TT, P_TV = -a_TT / D, -R / free**2 + a_T * D_V / D**2
        P_VV = 2 * R * T / free**3 + 2 * a * (1 - D_V**2 / D) / D**2
        V_T, attractive_term = -P_T / P_V, cubic.attractive_term(b / V) / b
        return Departures(
            H=P * V - R * T + (T * a_T - a) * attractive_term - P * (c - T * c_T) - work * (s - T * s_T),
            S=R * math.log(P * free / (R * T)) + a_T * attractive_term + P * c_T + work * s_T,
            Cp=T * a_TT * attractive_term + T * P_T * V_T - R + T * (P * c_TT + work * s_TT),
            dV_dT=V_T - c_T - compression * s_T,
            dV_dP=1 / P_V - s / stiffening**2,
            d2V_dT2=-(P_TT + 2 * P_TV * V_T + P_VV * V_T**2) / P_V - c_TT - compression * s_TT,
            d2V_dP2=-P_VV / P_V**3 + 2 * s / _STIFFENING / stiffening**3,
            d2V_dTdP=-(P_TV + P_VV * V_T) / P_V**2 - s_T / stiffening**2,
            PIP=V * (P_TV / P_T - P_VV / P_V),
        )


def plain_fluid(
    cubic: Cubic, Tcs: np.ndarray, Pcs: np.ndarray, omegas: np.ndarray, kijs: Sequence[Sequence[float]] | None = None
) -> Fluid:
    """The equation as it was published."""
    k = np.zeros((1, len(Tcs), len(Tcs))) if kijs is None else np.array([kijs], dtype=float)
    return Fluid(plain(cubic, Tcs, Pcs, omegas), PairwiseRule(k, 0 * k, np.ones_like(k[0]), np.zeros(len(Tcs))))
