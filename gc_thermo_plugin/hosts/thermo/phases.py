"""thermo's phases and flashers, from packages and a model's numbers."""

from collections.abc import Mapping, Sequence
from typing import Any

import thermo
from thermo import eos_mix, unifac

from ...mixtures.models import FLASH_NEEDS
from ...physics.constants import ATMOSPHERE
from ...resolution.components import Component


def cubic_phases(
    constants: Any, correlations: Any, eos: str, kijs: list[list[float]], shifts: list[float]
) -> tuple[Any, Any]:
    settings = {"Tcs": constants.Tcs, "Pcs": constants.Pcs, "omegas": constants.omegas, "kijs": kijs}
    equation = getattr(eos_mix, f"{eos}MIX{'Translated' if any(shifts) else ''}")
    if any(shifts):
        settings["cs"] = shifts
    state = _state(constants, correlations)
    return thermo.CEOSGas(equation, settings, **state), thermo.CEOSLiquid(equation, settings, **state)


def activity_phases(
    constants: Any, correlations: Any, groups: Sequence[Mapping[int, float]], table: Any
) -> tuple[Any, Any]:
    state = _state(constants, correlations)
    model = unifac.UNIFAC.from_subgroups(state["T"], list(state["zs"]), list(groups), unifac.DOUFSG, table, version=1)
    liquid = thermo.GibbsExcessLiquid(
        VaporPressures=correlations.VaporPressures,
        VolumeLiquids=correlations.VolumeLiquids,
        GibbsExcessModel=model,
        equilibrium_basis="Psat",
        caloric_basis="Psat",
        **state,
    )
    return thermo.IdealGas(**state), liquid


def flasher_of(constants: Any, correlations: Any, gas: Any, liquid: Any, liquids: int) -> Any:
    if constants.N == 1:
        return thermo.FlashPureVLS(constants, correlations, gas=gas, liquids=[liquid], solids=[])
    if liquids == 2:
        return thermo.FlashVLN(constants, correlations, gas=gas, liquids=[liquid, liquid])
    return thermo.FlashVL(constants, correlations, gas=gas, liquid=liquid)


def volume_shift(part: Component, eos: str) -> float:
    """The volume translation that gives the liquid its volume at 20 C."""
    volume, (Tc, Pc, omega) = part.value("Vml_293"), map(part.value, FLASH_NEEDS)
    if not (volume and Tc and Tc > 310):
        return 0.0
    pure = getattr(thermo, eos)(Tc=Tc, Pc=Pc, omega=omega, T=293.15, P=ATMOSPHERE)
    return float((pure.V_l if hasattr(pure, "V_l") else pure.V_l_sat(293.15)) - volume)


def _state(constants: Any, correlations: Any) -> dict[str, Any]:
    state = {"HeatCapacityGases": correlations.HeatCapacityGases, "T": 298.15, "P": ATMOSPHERE}
    state["zs"] = [1 / constants.N] * constants.N
    if None not in constants.Hfgs and None not in constants.Gfgs:
        state |= {"Hfs": constants.Hfgs, "Gfs": constants.Gfgs}
    return state
