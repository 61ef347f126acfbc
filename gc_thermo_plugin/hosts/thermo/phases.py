"""thermo's phases, from packages and a model's numbers."""

from collections.abc import Sequence
from functools import lru_cache
from typing import Any

import numpy as np
import thermo
from thermo import eos_mix, unifac

from ...mixtures.choice import PlainCubic, PlainUnifac, Recipe, ReferenceEquation
from ...mixtures.cubic import PR, SRK, Cubic
from ...mixtures.fluid import Fluid, plain_fluid
from ...mixtures.pure import joined
from ...mixtures.reference import HelmholtzFluid
from ...mixtures.species import Species
from ...mixtures.volumes import with_excess_volumes
from ...physics.constants import ATMOSPHERE
from .fluid_phases import FluidGas, FluidLiquid, FluidPhase


def gas_and_liquid(
    recipe: Recipe, species: Sequence[Species], constants: Any, correlations: Any, without: frozenset[str]
) -> tuple[Any, Any]:
    state = _state(constants, correlations)
    if isinstance(recipe, PlainCubic):
        return _cubic_phases(recipe, species, constants, state)
    if isinstance(recipe, PlainUnifac):
        return thermo.IdealGas(**state), _activity_liquid(recipe, correlations, state)
    fluid: Fluid | HelmholtzFluid
    if isinstance(recipe, ReferenceEquation):
        fluid = HelmholtzFluid(recipe.names, _plain_equation(constants))
    else:
        fluid = with_excess_volumes(
            Fluid(joined([s.pure(recipe.cubic) for s in species]), recipe.rule), species, without
        )
    return FluidGas(fluid, **state), FluidLiquid(fluid, **state)


def cubic_equation(phase: Any, constants: Any) -> Fluid:
    """A phase's own cubic equation, or else the plain one that is nearest to it."""
    if isinstance(phase, FluidPhase):
        return phase.fluid.cubic if isinstance(phase.fluid, HelmholtzFluid) else phase.fluid
    is_srk = "SRK" in getattr(getattr(phase, "eos_class", None), "__name__", "")
    return _plain_equation(constants, SRK if is_srk else PR, getattr(phase, "eos_kwargs", {}).get("kijs"))


def _plain_equation(constants: Any, cubic: Cubic = PR, kijs: list[list[float]] | None = None) -> Fluid:
    rows = (constants.Tcs, constants.Pcs, constants.omegas, *(() if kijs is None else kijs))
    return _remembered_equation(cubic, tuple(map(tuple, rows)))


@lru_cache(maxsize=16)
def _remembered_equation(cubic: Cubic, rows: tuple[tuple[float, ...], ...]) -> Fluid:
    """One object for one equation, since its critical points are remembered by it."""
    Tcs, Pcs, omegas = np.array(rows[:3])
    return plain_fluid(cubic, Tcs, Pcs, omegas, rows[3:] or None)


def _cubic_phases(
    recipe: PlainCubic, species: Sequence[Species], constants: Any, state: dict[str, Any]
) -> tuple[Any, Any]:
    shifts = [
        _volume_shift(s, recipe.eos) if is_on else 0.0 for s, is_on in zip(species, recipe.translated, strict=True)
    ]
    settings = {"Tcs": constants.Tcs, "Pcs": constants.Pcs, "omegas": constants.omegas, "kijs": recipe.kijs}
    equation = getattr(eos_mix, f"{recipe.eos}MIX{'Translated' if any(shifts) else ''}")
    if any(shifts):
        settings["cs"] = shifts
    return thermo.CEOSGas(equation, settings, **state), thermo.CEOSLiquid(equation, settings, **state)


def _activity_liquid(recipe: PlainUnifac, correlations: Any, state: dict[str, Any]) -> Any:
    model = unifac.UNIFAC.from_subgroups(
        state["T"], list(state["zs"]), recipe.groups, unifac.DOUFSG, recipe.table.energies, version=1
    )
    return thermo.GibbsExcessLiquid(
        VaporPressures=correlations.VaporPressures,
        VolumeLiquids=correlations.VolumeLiquids,
        GibbsExcessModel=model,
        equilibrium_basis="Psat",
        caloric_basis="Psat",
        **state,
    )


def _volume_shift(species: Species, eos: str) -> float:
    """The volume translation that gives the liquid its volume at 20 C."""
    volume, (Tc, Pc, omega) = species.part.value("Vml_293"), species.selected[:3]
    if not (volume and Tc > 310):
        return 0.0
    pure = getattr(thermo, eos)(Tc=Tc, Pc=Pc, omega=omega, T=293.15, P=ATMOSPHERE)
    return float((pure.V_l if hasattr(pure, "V_l") else pure.V_l_sat(293.15)) - volume)


def _state(constants: Any, correlations: Any) -> dict[str, Any]:
    state = {"HeatCapacityGases": correlations.HeatCapacityGases, "T": 298.15, "P": ATMOSPHERE}
    state["zs"] = [1 / constants.N] * constants.N
    if None not in constants.Hfgs and None not in constants.Gfgs:
        Sfs = [(H - G) / 298.15 for H, G in zip(constants.Hfgs, constants.Gfgs, strict=True)]
        state |= {"Hfs": constants.Hfgs, "Gfs": constants.Gfgs, "Sfs": Sfs}
    return state
