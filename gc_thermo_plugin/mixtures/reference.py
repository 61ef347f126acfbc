"""CoolProp's reference equations of state, with the methods that a phase asks of a `Fluid`."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from ..physics.constants import R
from .fluid import Departures, Fluid, Root, State
from .pure import PureFluids

#: The search for a density moves by at most this share of the critical one, lest it leap the unstable region.
_STRIDE, _MOST_STEPS = 0.12, 100
#: It starts for a liquid at so many times the cubic equation's density, and for a gas at no more than this share.
_ABOVE_CUBIC, _THIN = 1.2, 0.05


@dataclass(frozen=True, eq=False)
class HelmholtzFluid:
    """`names` are CoolProp's. `cubic` is a plain equation for the same components, which gives first guesses."""

    names: tuple[str, ...]
    cubic: Fluid

    @property
    def pure(self) -> PureFluids:
        return self.cubic.pure

    def __getstate__(self) -> dict[str, Any]:
        return {"names": self.names, "cubic": self.cubic}

    @cached_property
    def _coolprop(self) -> Any:
        from CoolProp import CoolProp  # it takes seconds

        return CoolProp

    @cached_property
    def _equation(self) -> Any:
        equation = self._coolprop.AbstractState("HEOS", "&".join(self.names))
        equation.specify_phase(self._coolprop.iphase_gas)  # so that it evaluates the equation, and seeks no phases
        return equation

    def _at(self, T: float, density: float, x: np.ndarray | None = None) -> Any:
        """Without `x`, the composition stays."""
        if x is not None and len(x) > 1:
            self._equation.set_mole_fractions(np.maximum(x, 1e-30).tolist())
        self._equation.update(self._coolprop.DmolarT_INPUTS, density, T)
        return self._equation

    def pressure(self, T: float, V: float, x: np.ndarray) -> float:
        return float(self._at(T, 1 / V, x).p())

    def mechanical_critical_point(self, x: np.ndarray) -> tuple[float, float, float]:
        return self.cubic.mechanical_critical_point(x)

    def _density_from(self, T: float, P: float, density: float, critical: float) -> float | None:
        """By Newton's method along the stable branch on which it starts. None if that ends before P."""
        low, high, names = 0.0, math.inf, self._coolprop
        for _ in range(_MOST_STEPS):
            at = self._at(T, density)
            gap, slope = P - at.p(), at.first_partial_deriv(names.iP, names.iDmolar, names.iT)
            low, high = (density, high) if gap > 0 else (low, density)
            is_bracketed = low > 0 and high < math.inf
            if not (slope > 0 or is_bracketed):
                return None
            step = min(max(gap / slope, -_STRIDE * critical, -0.7 * density), _STRIDE * critical)
            if abs(step) < 1e-13 * density or high - low < 1e-13 * density:
                return density
            density = density + step if low < density + step < high else (low + high) / 2
        return None

    def state(self, T: float, P: float, x: np.ndarray, root: Root) -> State:
        if not T > 0:
            raise ValueError(f"T = {T} K is not above zero")
        critical, guess = self._at(T, 1.0, x).rhomolar_reducing(), self.cubic.state(T, P, x, "liquid")
        starts = max(_ABOVE_CUBIC / guess.V, 2.2 * critical), min(P / (R * T), _THIN * critical)
        densities = [density for start in starts if (density := self._density_from(T, P, start, critical))]
        if not densities:
            raise ValueError(f"the reference equation has no density at {T:g} K and {P:g} Pa")
        wanted = {"liquid": densities[:1], "gas": densities[-1:], "stable": densities}[root]
        density, ln_phis = min(((one, self._ln_phis(T, P, one)) for one in wanted), key=lambda found: x @ found[1])
        return State(1 / density, 0.0, guess.b, guess.q, ln_phis, 3 if densities[0] > 1.001 * densities[-1] else 1)

    def _ln_phis(self, T: float, P: float, density: float) -> np.ndarray:
        """A cold liquid's own pressure is lost in rounding, so each fugacity is divided by the given one."""
        at = self._at(T, density)
        if len(self.names) == 1:
            Z = P / (density * at.gas_constant() * T)
            return np.array([at.alphar() + Z - 1 - math.log(Z)])
        return np.log([at.fugacity(k) / x / P for k, x in enumerate(at.get_mole_fractions())])

    def ln_phis(self, T: float, P: float, x: np.ndarray, is_gas: np.ndarray) -> np.ndarray:
        rows = zip(x, is_gas.tolist(), strict=True)
        return np.array([self.state(T, P, row, "gas" if kind else "liquid").ln_phis for row, kind in rows])

    def departures(self, T: float, P: float, x: np.ndarray, state: State) -> Departures:
        V, names = state.V, self._coolprop
        at, by_T, by_density = self._at(T, 1 / V, x), (names.iT, names.iDmolar), (names.iDmolar, names.iT)
        P_T, P_rho = (at.first_partial_deriv(names.iP, *by) for by in (by_T, by_density))
        P_TT, P_Trho, P_rhorho = (
            at.second_partial_deriv(names.iP, *first, *second)
            for first, second in ((by_T, by_T), (by_T, by_density), (by_density, by_density))
        )
        P_V, P_TV, P_VV = -P_rho / V**2, -P_Trho / V**2, P_rhorho / V**4 + 2 * P_rho / V**3
        V_T, own_R = -P_T / P_V, at.gas_constant()
        return Departures(
            H=at.hmolar_residual(),
            S=at.smolar_residual() + own_R * math.log(P * V / (own_R * T)),
            Cp=at.cpmolar() - at.cp0molar(),
            dV_dT=V_T,
            dV_dP=1 / P_V,
            d2V_dT2=-(P_TT + 2 * P_TV * V_T + P_VV * V_T**2) / P_V,
            d2V_dP2=-P_VV / P_V**3,
            d2V_dTdP=-(P_TV + P_VV * V_T) / P_V**2,
            PIP=V * (P_TV / P_T - P_VV / P_V),
        )

    def pure_transport(self, name: str, k: int, T: float, V: float) -> float | None:
        """The "viscosity" or "conductivity" of one component at this T and molar volume, if CoolProp has it."""
        try:
            return float(getattr(self._alone[k]._at(T, 1 / V), name)())
        except ValueError:
            return None

    @cached_property
    def _alone(self) -> list["HelmholtzFluid"]:
        return [HelmholtzFluid((name,), self.cubic) for name in self.names]


def has_pair(first: str, second: str) -> bool:
    from CoolProp import CoolProp

    try:
        CoolProp.AbstractState("HEOS", f"{first}&{second}")
    except ValueError:
        return False
    return True
