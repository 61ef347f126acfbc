"""Our model of a phase's properties, on the curves that a package of correlations or a `Mixture` holds."""

from collections.abc import Callable, Sequence
from functools import cached_property
from typing import Any

import numpy as np
from chemicals import Eucken_modified, Yoon_Thodos

from ...errors import EstimationError
from ...mixtures.chemistry import electrolytes
from ...mixtures.cubic import PR
from ...mixtures.fluid import Fluid, plain_fluid
from ...mixtures.species import Species
from ...mixtures.transport.components import HOTTEST_LIQUID, Components, OfT, PureCurves
from ...mixtures.transport.phase_model import PhaseModel
from ...physics.constants import R
from ...resolution.components import Component
from .pure_components import pure_component

#: The critical exponent of surface tension.
_VANISHING = 1.26
#: In K, for a slope.
_STEP = 0.01


class HeldModel:
    """It is built when it is first asked for. `correlations` is such a package, or a `Mixture`."""

    def __init__(self, correlations: Any, parts: Callable[[], Sequence[Component]]) -> None:
        self.correlations, self._parts = correlations, parts
        #: What the user wants left out of the pairs.
        self.without: frozenset[str] = frozenset()
        #: It stays empty. Each rule's pickle holds it, so that the loaded rules find each other.
        self.when_saved: dict[str, HeldModel] = {}

    @property
    def constants(self) -> Any:
        return self.correlations if hasattr(self.correlations, "Chemicals") else self.correlations.constants

    @cached_property
    def parts(self) -> Sequence[Component]:
        return self._parts()

    @cached_property
    def _is_described(self) -> list[bool]:
        critical = zip(self.constants.Tcs, self.constants.Pcs, self.constants.omegas, strict=True)
        return [
            None not in own and not is_ionic for is_ionic, own in zip(electrolytes(self.parts), critical, strict=True)
        ]

    def model_for(self, zs: Sequence[float]) -> PhaseModel:
        if not any(zs) or not all(
            is_described or not z for is_described, z in zip(self._is_described, zs, strict=True)
        ):
            raise EstimationError("a component is a salt, or has no critical point")
        return self.model

    @cached_property
    def model(self) -> PhaseModel:
        """What cannot be described stands as a copy of the first that can. It is never present."""
        constants, stand_in = self.constants, self._is_described.index(True)
        positions = [k if is_described else stand_in for k, is_described in enumerate(self._is_described)]
        species = [
            Species(self.parts[k], pure_component(constants, self.correlations, k, self.parts[k])) for k in positions
        ]
        numbers = (
            np.array([getattr(constants, name)[k] for k in positions]) for name in ("MWs", "Tcs", "Pcs", "omegas")
        )
        kinds = np.array([[s.is_cut, s.is_water] for s in species], float).T
        return PhaseModel(Components(list(map(self._curves, positions)), *numbers, *kinds), species, self.without)

    def equation(self) -> Fluid:
        """Plain Peng-Robinson on these constants."""
        c = self.model.components
        return plain_fluid(PR, c.Tcs, c.Pcs, c.omegas)

    def _curves(self, k: int) -> PureCurves:
        held, (MW, Tc, Pc) = self.correlations, (getattr(self.constants, name)[k] for name in ("MWs", "Tcs", "Pcs"))
        mug = _of_gas(held.ViscosityGases[k], lambda T: Yoon_Thodos(T, Tc, Pc, MW))

        def eucken(T: float) -> float:
            return float(Eucken_modified(MW, (held.HeatCapacityGases[k].T_dependent_property(T) or 4 * R) - R, mug(T)))

        def sigma(T: float) -> float:
            last = min(T, HOTTEST_LIQUID * Tc)  # nearer to Tc, some of thermo's fits give none
            return _of_liquid(held.SurfaceTensions[k])(last) * (max(Tc - T, 0) / (Tc - last)) ** _VANISHING

        def kl(T: float) -> float:
            """Above its range it follows its tangent, which `hold_dissolved_gases` takes from thermo's object."""
            own = held.ThermalConductivityLiquids[k]
            curve, end = _of_liquid(own), own.T_limits.get(own.method, (0, T))[1]
            if end >= T:
                return curve(T)
            return max(curve(end) + (curve(end) - curve(end - _STEP)) / _STEP * (T - end), curve(end) / 2)

        return PureCurves(
            mul=_of_liquid(held.ViscosityLiquids[k]),
            mug=mug,
            kl=kl,
            kg=_of_gas(held.ThermalConductivityGases[k], eucken),
            sigma=sigma,
            Vml=_of_liquid(held.VolumeLiquids[k]),
        )


def _of_liquid(correlation: Any) -> OfT:
    """Where thermo refuses the curve's value, it is that at the nearest end of its range."""

    def curve(T: float) -> float:
        if correlation.method is None:
            raise EstimationError(f"a component has no {correlation.name.lower()}")
        low, high = correlation.T_limits[correlation.method]
        value = correlation.T_dependent_property(T) or correlation.T_dependent_property(min(max(T, low), high))
        if not value:
            raise EstimationError(f"a component has no {correlation.name.lower()} at {T:g} K")
        return float(value)

    return curve


def _of_gas(correlation: Any, estimate: OfT) -> OfT:
    """Beyond its range thermo goes on in a straight line, even to below zero, so an estimate continues it instead."""

    def curve(T: float) -> float:
        low, high = correlation.T_limits.get(correlation.method, (T, T))
        within = min(max(T, low), high)
        value = correlation.T_dependent_property(within)
        if not value:
            return float(estimate(T))
        return float(value if within == T else value * estimate(T) / estimate(within))

    return curve
