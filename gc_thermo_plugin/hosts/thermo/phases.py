"""thermo's phases, from packages and a model's numbers."""

from collections.abc import Sequence
from typing import Any

import thermo
from thermo import eos_mix, unifac

from ...mixtures.choice import MatchedCubic, PlainCubic, PlainUnifac
from ...mixtures.fluid import Fluid
from ...mixtures.pure import Curve, SelectedProperties, joined
from ...mixtures.species import Species
from ...physics.constants import ATMOSPHERE
from .fluid_phases import FluidGas, FluidLiquid


def pure_component(constants: Any, correlations: Any, k: int) -> SelectedProperties:
    """What the packages hold of one component."""
    liquid_Cp, gas_Cp = _within_range(correlations.HeatCapacityLiquids[k]), correlations.HeatCapacityGases[k]

    def residual_Cp(T: float) -> float | None:
        liquid, gas = liquid_Cp(T), gas_Cp.T_dependent_property(T)
        return liquid and gas and liquid - gas

    Psat, volume = correlations.VaporPressures[k].T_dependent_property, _within_range(correlations.VolumeLiquids[k])
    return SelectedProperties(constants.Tcs[k], constants.Pcs[k], constants.omegas[k], Psat, volume, residual_Cp)


def _within_range(correlation: Any) -> Curve:
    """A range too narrow to be sampled is widened about its middle."""

    def curve(T: float) -> float | None:
        low, high = correlation.T_limits.get(correlation.method, (0, 0))
        margin = max(0.0, 0.06 * high - (high - low) / 2)
        return correlation.T_dependent_property(T) if low - margin <= T <= high + margin else None

    return curve


def gas_and_liquid(
    recipe: PlainCubic | PlainUnifac | MatchedCubic, species: Sequence[Species], constants: Any, correlations: Any
) -> tuple[Any, Any]:
    state = _state(constants, correlations)
    if isinstance(recipe, PlainCubic):
        return _cubic_phases(recipe, species, constants, state)
    if isinstance(recipe, PlainUnifac):
        return thermo.IdealGas(**state), _activity_liquid(recipe, correlations, state)
    fluid = Fluid(joined([s.pure(recipe.cubic) for s in species]), recipe.rule)
    return FluidGas(fluid, **state), FluidLiquid(fluid, **state)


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
