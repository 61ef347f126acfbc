"""thermo phases for any `Fluid`. Pickles and JSON name this module and its classes, so they never move."""

from collections.abc import Callable, Sequence
from functools import cached_property
from typing import Any, ClassVar, Self

import numpy as np
from fluids.numerics import brenth
from thermo.heat_capacity import HeatCapacityGas
from thermo.phases.ceos import CEOSPhase
from thermo.phases.phase import IdealGasDeparturePhase
from thermo.serialize import object_lookups

from ...mixtures.fluid import Departures, Fluid, Root, State
from ...mixtures.reference import HelmholtzFluid
from ...mixtures.storage import restored, stored
from ...mixtures.transport.components import smooth_step
from ...physics.constants import R
from .mixture_rules import LiquidTension

_STEP = 1e-6
#: Between these mole fractions of its main component, a mixture turns into a pure fluid.
_NEARLY_PURE = (0.97, 1.0)


class FluidPhase(IdealGasDeparturePhase):
    """As in thermo's cubic phases, the gas takes the largest volume and the liquid the smallest."""

    root: ClassVar[Root]
    ideal_gas_basis = True
    pure_references = ("HeatCapacityGases",)
    pure_reference_types = (HeatCapacityGas,)
    obj_references = ("result", "constants", "correlations", "settings", "HeatCapacityGases")
    model_attributes = ("Hfs", "Gfs", "Sfs", "stored_fluid", "HeatCapacityGases")
    non_json_attributes = [*IdealGasDeparturePhase.non_json_attributes, "_x", "_state", "_departures"]

    def __init__(
        self,
        fluid: Fluid | HelmholtzFluid,
        HeatCapacityGases: list[Any],
        T: float,
        P: float,
        zs: Sequence[float],
        Hfs: list[float] | None = None,
        Gfs: list[float] | None = None,
        Sfs: list[float] | None = None,
    ) -> None:
        self.fluid, self.HeatCapacityGases, self.N = fluid, HeatCapacityGases, len(HeatCapacityGases)
        self.T, self.P, self.zs = T, P, zs
        self.Hfs, self.Gfs, self.Sfs = Hfs, Gfs, Sfs

    def __repr__(self) -> str:
        return f"{type(self).__name__}(T={self.T}, P={self.P}, zs={self.zs})"

    @property
    def stored_fluid(self) -> dict[str, Any]:
        return stored(self.fluid)

    def _custom_as_json(self, content: dict[str, Any], cache: Any) -> None:
        content["fluid"] = self.stored_fluid

    def _custom_from_json(self, *_: Any) -> None:
        self.fluid = restored(vars(self)["fluid"])

    def to_TP_zs(self, T: float, P: float, zs: Sequence[float], other_eos: object = None) -> Self:
        return type(self)(self.fluid, self.HeatCapacityGases, T, P, zs, self.Hfs, self.Gfs, self.Sfs)

    def to(self, zs: Sequence[float], T: float | None = None, P: float | None = None, V: float | None = None) -> Self:
        if T is not None and P is not None:
            return self.to_TP_zs(T, P, zs)
        if V is None or (T is None and P is None):
            raise ValueError("Two of T, P, or V are needed")
        x = np.array(zs, dtype=float)
        if T is None:
            coldest = 0.1 * self.fluid.pure.Tcs.min()
            T = brenth(lambda T: self.fluid.pressure(T, V, x) - (P or 0), coldest, 1e4, xtol=1e-13)
        P = P or self.fluid.pressure(T, V, x)
        if P <= 0:
            raise ValueError(f"T and V give a negative pressure, {P:g} Pa")
        new = self.to_TP_zs(T, P, zs)
        states = (self.fluid.state(T, P, x, root) for root in ("liquid", "gas"))
        new._state = min(states, key=lambda state: abs(state.V - state.shift - V))
        if abs(new.V() / V - 1) > 1e-6:
            raise ValueError("one phase is mechanically unstable at this volume")
        return new

    @cached_property
    def _x(self) -> np.ndarray:
        """thermo's Newton steps let the mole fractions' sum drift."""
        return np.array(self.zs, dtype=float) / sum(self.zs)

    @cached_property
    def _state(self) -> State:
        return self.fluid.state(self.T, self.P, self._x, self.root)

    @cached_property
    def _departures(self) -> Departures:
        return self.fluid.departures(self.T, self.P, self._x, self._state)

    @property
    def phase(self) -> str:
        if self._state.roots > 1:
            return self.root[0]
        return "l" if self.PIP() > 1 else "g"

    @property
    def eos_mix(self) -> Self:
        """thermo's solvers take every phase of one equation for its own cubic, and read `eos_mix.phase`."""
        return self

    def mu(self) -> float | None:
        return self._towards_reference("viscosity", CEOSPhase.mu(self))

    def k(self) -> float | None:
        return self._towards_reference("conductivity", CEOSPhase.k(self))

    def sigma(self) -> float | None:
        """A loaded state has lost the class of its phases, but not their equation."""
        rule, is_liquid = self.correlations.SurfaceTensionMixture, getattr(self, "assigned_phase", self.root[0]) == "l"
        if is_liquid and isinstance(rule, LiquidTension) and isinstance(fluid := self.fluid, Fluid):
            return rule.under(lambda: fluid, self.T, self.P, list(self.zs))
        return super().sigma()

    def _towards_reference(self, name: str, value: float | None) -> float | None:
        """Under the reference equations a nearly pure fluid takes CoolProp's value, where there is one."""
        if not isinstance(self.fluid, HelmholtzFluid) or not (weight := smooth_step(self._x.max(), *_NEARLY_PURE)):
            return value
        own = self.fluid.pure_transport(name, int(self._x.argmax()), self.T, self.V())
        return float(value * (own / value) ** weight) if own and value else own or value

    def PIP(self) -> float:
        return self._departures.PIP

    def lnphis(self) -> list[float]:
        return self._state.ln_phis.tolist()

    def lnphis_at_zs(self, zs: Sequence[float], most_stable: bool = False) -> list[float]:
        root = "stable" if most_stable else self.root
        return self.fluid.state(self.T, self.P, np.array(zs, dtype=float), root).ln_phis.tolist()

    def lnphis_of_rows(self, T: float, P: float, X: np.ndarray, vapour: np.ndarray) -> np.ndarray:
        return self.fluid.ln_phis(T, P, X, vapour)

    def lnphis_lowest_Gibbs(self) -> list[float]:
        return self.lnphis_at_zs(self.zs, most_stable=True)

    lnphis_G_min = lnphis_lowest_Gibbs

    def fugacities_lowest_Gibbs(self) -> list[float]:
        return (self.P * self._x * np.exp(np.minimum(self.lnphis_lowest_Gibbs(), 600))).tolist()

    def phi_pures(self) -> list[float]:
        return [float(np.exp(self.lnphis_at_zs(pure)[i])) for i, pure in enumerate(np.eye(self.N).tolist())]

    def dlnphis_dT(self) -> list[float]:
        step = _STEP * self.T
        return ((self.fluid.state(self.T + step, self.P, self._x, self.root).ln_phis - self.lnphis()) / step).tolist()

    def dlnphis_dP(self) -> list[float]:
        step = _STEP * self.P
        return ((self.fluid.state(self.T, self.P + step, self._x, self.root).ln_phis - self.lnphis()) / step).tolist()

    def _by_moles(self, of: Callable[[Self], Any]) -> list[Any]:
        """The derivatives by each component's amount, in one mole of the phase."""
        richer = (self._x + _STEP * np.eye(self.N)) / (1 + _STEP)
        changed = np.array([of(self.to_TP_zs(self.T, self.P, zs)) for zs in richer.tolist()])
        return ((changed - of(self)) / _STEP).T.tolist()

    def dlnphis_dns(self) -> list[list[float]]:
        return self._by_moles(FluidPhase.lnphis)

    def dV_dns(self) -> list[float]:
        return self._by_moles(FluidPhase.V)

    def dH_dns(self) -> list[float]:
        return self._by_moles(FluidPhase.H)

    def dS_dns(self) -> list[float]:
        return self._by_moles(FluidPhase.S)

    # A phase takes its mole fractions in proportion, so the two kinds of derivative are the same.
    dlnphis_dzs, dV_dzs, dH_dzs, dS_dzs = dlnphis_dns, dV_dns, dH_dns, dS_dns

    def _set_mechanical_critical_point(self) -> tuple[float, float, float]:
        T, P, V = self.fluid.mechanical_critical_point(self._x)
        self._mechanical_critical_T, self._mechanical_critical_P, self._mechanical_critical_V = T, P, V
        return T, P, V

    def V(self) -> float:
        return self._state.V - self._state.shift

    def G_dep(self) -> float:
        return R * self.T * float(self._x @ self._state.ln_phis)

    def H_dep(self) -> float:
        return self._departures.H

    def S_dep(self) -> float:
        return self._departures.S

    def Cp_dep(self) -> float:
        return self._departures.Cp

    # thermo derives the volume's slopes from the pressure's. Here the volume's are known, and the rest follow.
    def dP_dV(self) -> float:
        return 1 / self._departures.dV_dP

    def dP_dT(self) -> float:
        return -self._departures.dV_dT * self.dP_dV()

    def d2P_dV2(self) -> float:
        return -self._departures.d2V_dP2 * self.dP_dV() ** 3

    def d2P_dTdV(self) -> float:
        return -(self._departures.d2V_dTdP + self._departures.d2V_dP2 * self.dP_dT()) * self.dP_dV() ** 2

    def d2P_dT2(self) -> float:
        d, P_T = self._departures, self.dP_dT()
        return -(d.d2V_dT2 + 2 * d.d2V_dTdP * P_T + d.d2V_dP2 * P_T**2) * self.dP_dV()

    dP_dT_V, dP_dV_T, d2P_dT2_V, d2P_dV2_T = dP_dT, dP_dV, d2P_dT2, d2P_dV2

    def dH_dep_dP_T(self) -> float:
        return self.V() - self.T * self._departures.dV_dT

    def dH_dep_dT_V(self) -> float:
        return self.Cp_dep() + self.dH_dep_dP_T() * self.dP_dT()

    def dH_dep_dP_V(self) -> float:
        return self.dH_dep_dT_V() / self.dP_dT()

    def dH_dep_dV_T(self) -> float:
        return self.dH_dep_dP_T() * self.dP_dV()

    def dH_dep_dV_P(self) -> float:
        return self.Cp_dep() / self._departures.dV_dT

    def dS_dep_dT(self) -> float:
        return self.Cp_dep() / self.T

    def dS_dep_dP_T(self) -> float:
        return R / self.P - self._departures.dV_dT

    def dS_dep_dT_V(self) -> float:
        return self.dS_dep_dT() + self.dS_dep_dP_T() * self.dP_dT()

    def dS_dep_dP_V(self) -> float:
        return self.dS_dep_dT_V() / self.dP_dT()


class FluidGas(FluidPhase):
    root = "gas"
    is_gas, is_liquid = True, False


class FluidLiquid(FluidPhase):
    root = "liquid"
    is_gas, is_liquid = False, True


object_lookups.update({phase.__full_path__: phase for phase in (FluidGas, FluidLiquid)})
