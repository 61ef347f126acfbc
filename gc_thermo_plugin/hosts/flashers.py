"""Plain thermo flashers on resolved values."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import thermo
from thermo import eos_mix

from ..errors import EstimationError, shown
from ..known import ATMOSPHERE
from .components import Component, as_list, components, per_component
from .kij import given_kijs, predicted_kijs
from .packages import build
from .provenance import remembered
from .unifac import activity_model, dortmund_groups

MODELS = ("PR", "SRK", "UNIFAC")
FLASH_NEEDS = ("Tc", "Pc", "omega")


def flasher(
    ids: Sequence[Any],
    model: str = "PR",
    *,
    known: Any = None,
    replace: str = "estimates",
    kij: Any = None,
    kij_T: float = 298.15,
    liquids: int = 1,
    groups: Any = None,
    allow_missing: bool = False,
    translate: bool | None = None,
) -> Any:
    """A thermo flasher for one or more components, with the model "PR", "SRK" or "UNIFAC" (Dortmund).

    `known` and `groups` (UNIFAC subgroups) are keyed by identifier or position. `kij` is a matrix, a mapping
    from pairs of components, or "PPR78" to predict them at `kij_T`. `liquids=2` looks for a second liquid.
    `allow_missing` takes unpublished UNIFAC parameters as zero. `translate` shifts the volume of every
    liquid (True) or none (False) to its value at 20 C; by default only that of cuts.

    >>> safrole = flasher(["safrole"])
    >>> round(safrole.flash(P=101325, VF=0).T)
    508
    """
    setup = Setup(as_list(ids), model, known, replace, kij, kij_T, liquids, groups, allow_missing, translate)
    return setup.flasher(setup.parts)


def checked_model(model: Any) -> str:
    if str(model).upper() not in MODELS:
        raise EstimationError(f"there is no model {shown(model)}: use one of {', '.join(MODELS)}")
    return str(model).upper()


@dataclass
class Setup:
    """The arguments of `flasher`, from which flashers can be built for other values of the components too."""

    ids: list[Any]
    model: str = "PR"
    known: Any = None
    replace: str = "estimates"
    kij: Any = None
    kij_T: float = 298.15
    liquids: int = 1
    groups: Any = None
    allow_missing: bool = False
    translate: bool | None = None

    def __post_init__(self) -> None:
        self.model = checked_model(self.model)
        if self.liquids not in (1, 2):
            raise EstimationError(f"liquids={shown(self.liquids)} is not offered: use 1 or 2")
        if self.kij is not None and self.model == "UNIFAC":
            raise EstimationError("kij belongs to PR and SRK, not to UNIFAC: drop it")
        if self.groups is not None and self.model != "UNIFAC":
            raise EstimationError(f"groups belong to UNIFAC, not to {self.model}: drop them")

    @property
    def eos(self) -> str:
        return "SRK" if self.model == "SRK" else "PR"

    @cached_property
    def parts(self) -> list[Component]:
        return remembered(components(self.ids, self.known, self.replace, self.eos))

    def flasher(self, parts: Sequence[Component]) -> Any:
        for part in parts:
            part.require(FLASH_NEEDS, "a flash")
        constants, correlations = build(parts, self.replace)
        state = {"HeatCapacityGases": correlations.HeatCapacityGases, "T": 298.15, "P": ATMOSPHERE}
        state |= {"zs": [1 / len(parts)] * len(parts)}
        if None not in constants.Hfgs and None not in constants.Gfgs:
            state |= {"Hfs": constants.Hfgs, "Gfs": constants.Gfgs}
        phases = self._activity_phases if self.model == "UNIFAC" else self._cubic_phases
        gas, liquid = phases(parts, constants, correlations, state)
        if len(parts) == 1:
            return thermo.FlashPureVLS(constants, correlations, gas=gas, liquids=[liquid], solids=[])
        if self.liquids == 2:
            return thermo.FlashVLN(constants, correlations, gas=gas, liquids=[liquid, liquid])
        return thermo.FlashVL(constants, correlations, gas=gas, liquid=liquid)

    def _cubic_phases(
        self, parts: Sequence[Component], constants: Any, _: Any, state: dict[str, Any]
    ) -> tuple[Any, Any]:
        settings = {"Tcs": constants.Tcs, "Pcs": constants.Pcs, "omegas": constants.omegas, "kijs": self._kijs(parts)}
        shifts = [self._shift(part) for part in parts]
        equation = getattr(eos_mix, f"{self.model}MIX{'Translated' if any(shifts) else ''}")
        if any(shifts):
            settings["cs"] = shifts
        return thermo.CEOSGas(equation, settings, **state), thermo.CEOSLiquid(equation, settings, **state)

    def _activity_phases(
        self, parts: Sequence[Component], constants: Any, correlations: Any, state: dict[str, Any]
    ) -> tuple[Any, Any]:
        own = per_component(self.groups, self.ids, "groups")
        groups = list(map(dortmund_groups, parts, constants.UNIFAC_Dortmund_groups, own))
        liquid = thermo.GibbsExcessLiquid(
            VaporPressures=correlations.VaporPressures,
            VolumeLiquids=correlations.VolumeLiquids,
            GibbsExcessModel=activity_model(groups, self.allow_missing),
            equilibrium_basis="Psat",
            caloric_basis="Psat",
            **state,
        )
        return thermo.IdealGas(**state), liquid

    def _shift(self, part: Component) -> float:
        """The volume translation that gives the liquid its volume at 20 C."""
        volume, (Tc, Pc, omega) = part.value("Vml_293"), map(part.value, FLASH_NEEDS)
        wanted = part.molecule is None if self.translate is None else self.translate
        if not (wanted and volume and Tc and Tc > 310):
            return 0.0
        eos = getattr(thermo, self.model)(Tc=Tc, Pc=Pc, omega=omega, T=293.15, P=ATMOSPHERE)
        if not hasattr(eos, "V_l"):
            return float(eos.V_l_sat(293.15) - volume)
        return float(eos.V_l - volume)

    def _kijs(self, parts: Sequence[Component]) -> list[list[float]]:
        if self.kij is None:
            return np.zeros((len(parts), len(parts))).tolist()
        if not isinstance(self.kij, str):
            return given_kijs(self.kij, self.ids)
        if self.kij.upper() != "PPR78" or self.model != "PR":
            raise EstimationError(
                f"kij={shown(self.kij)} is not offered for {self.model}: give numbers, or PPR78 with PR"
            )
        return predicted_kijs(parts, self.kij_T)
