"""Plain thermo flashers on resolved values."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from ..errors import EstimationError, shown
from ..hosts.thermo import phases
from ..hosts.thermo.packages import build
from ..hosts.thermo.sources import remembered
from ..mixtures.kij import given_kijs, predicted_kijs
from ..mixtures.models import FLASH_NEEDS, checked_model
from ..mixtures.unifac import dortmund_groups, interaction_table
from ..resolution.components import Component, as_list, components, per_component
from .checked import checked_flasher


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
        if self.model == "UNIFAC":
            own = per_component(self.groups, self.ids, "groups")
            groups = list(map(dortmund_groups, parts, constants.UNIFAC_Dortmund_groups, own))
            table = interaction_table(groups, self.allow_missing)
            gas, liquid = phases.activity_phases(constants, correlations, groups, table)
        else:
            shifts = [phases.volume_shift(part, self.model) if self._translates(part) else 0.0 for part in parts]
            gas, liquid = phases.cubic_phases(constants, correlations, self.model, self._kijs(parts), shifts)
        return checked_flasher(constants, correlations, gas, liquid, self.liquids)

    def _translates(self, part: Component) -> bool:
        """By default, only what is defined by its density is made to keep it."""
        return "Vml_293" in part.subject.substance.given() if self.translate is None else self.translate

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
