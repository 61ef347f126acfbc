"""thermo flashers on resolved values."""

import warnings
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

from ..errors import EstimationWarning, shown
from ..hosts.thermo import phases
from ..hosts.thermo.correlations import hold_dissolved_gases
from ..hosts.thermo.mixture_rules import held_model
from ..hosts.thermo.packages import build
from ..hosts.thermo.pure_components import pure_component
from ..mixtures.assessment import described, mixing_errors
from ..mixtures.chemistry import refuse_electrolytes
from ..mixtures.choice import Choice, choose
from ..mixtures.description import ATTRIBUTE, MixtureModel, stored
from ..mixtures.doubts import doubts_of
from ..mixtures.groups import checked_groups
from ..mixtures.models import FLASH_NEEDS, PLAIN_CUBICS
from ..mixtures.options import Options
from ..mixtures.species import Species
from ..resolution.components import Component, Identifiers, KnownEach, as_list, components, per_component
from .flashers import Flasher, checked_flasher
from .options import GroupsEach, Kij, NrtlPairs


def flasher(
    ids: Identifiers,
    model: str = "PR",
    *,
    known: KnownEach | None = None,
    replace: str = "estimates",
    kij: Kij | None = None,
    kij_T: float = 298.15,
    liquids: int | None = None,
    groups: GroupsEach | None = None,
    allow_missing: bool = False,
    translate: bool | None = None,
    nrtl: NrtlPairs | None = None,
    without: str | Iterable[str] | None = None,
) -> Flasher:
    """A thermo flasher for one or more components. `model="auto"` takes the best model, and `model_of` says which.

    The others are "PR", "SRK", "UNIFAC", "UNIFAC-2.0", "UNIFAC-NIST", "NRTL", "E-PPR78", "PSRK", "VTPR", and
    "reference" for the fluids that CoolProp has.
    `known` and `groups` (Dortmund subgroups) are keyed by identifier or position. `kij` is a matrix, a mapping
    from pairs of components, or "PPR78" to predict them at `kij_T`, in K. `nrtl` maps pairs to (b12, b21, alpha),
    where tau = b/T. `liquids=2` looks for a second liquid and `liquids=1` does not; by default all models but PR, SRK
    and UNIFAC look. `allow_missing` lets a named model take unpublished parameters as zero. `translate` shifts the
    volume of every liquid (True) or none (False) under PR and SRK to its value at 20 C; by default only that of
    cuts. `without="UNIFAC-2.0"` keeps that table out of "auto", and `without="measured"` the fits to measured pairs.
    The flasher takes and gives SI, per mole.

    >>> spirit = flasher(["ethanol", "water"], "auto")
    >>> round(spirit.flash(P=101325, VF=0, zs=[0.5, 0.5]).T)  # as CoolProp's equation for the pair
    353
    """
    setup = Setup(
        as_list(ids),
        model,
        known=known,
        replace=replace,
        kij=kij,
        kij_T=kij_T,
        liquids=liquids,
        groups=groups,
        allow_missing=allow_missing,
        translate=translate,
        nrtl=nrtl,
        without=without,
    )
    return setup.flasher(setup.parts)


class _Packages(NamedTuple):
    species: list[Species]
    constants: Any
    correlations: Any


@dataclass
class Setup(Options):
    """The arguments of `flasher`, from which flashers can be built for other values of the components too.

    The model is chosen once, and its warnings are given once.
    """

    known: Any = None
    replace: str = "estimates"

    @property
    def eos(self) -> str:
        return "SRK" if self.model == "SRK" else "PR"

    @cached_property
    def parts(self) -> list[Component]:
        parts = components(self.ids, self.known, self.replace, self.eos)
        refuse_electrolytes(parts)
        return parts

    @property
    def species(self) -> list[Species]:
        return self._central.species

    @cached_property
    def description(self) -> MixtureModel:
        description = described(self.species, self, self.choice, self.mixing_errors)
        for caution in description.cautions:
            warnings.warn(caution, EstimationWarning, stacklevel=5)
        for part in self.parts if self.model in PLAIN_CUBICS else ():
            part.warn_if_unsound(self.eos)
        return description

    @cached_property
    def mixing_errors(self) -> list[float]:
        return mixing_errors(self.species, self, self.choice)

    def flasher(self, parts: Sequence[Component]) -> Any:
        # Under the models that allow one liquid by default, None asks for a word if it would split.
        built = self.bare_flasher(parts, 2 if self.description.liquids == 2 else self.liquids)
        setattr(built, ATTRIBUTE, self._stored_description | {"has_warned": not self._is_central(parts)})
        return built

    def bare_flasher(self, parts: Sequence[Component], liquids: int | None) -> Any:
        """Without a description of its model."""
        species, constants, correlations = self._central if self._is_central(parts) else self._mixture(parts)
        gas, liquid = phases.gas_and_liquid(self.choice.recipe, species, constants, correlations, self.left_out)
        return checked_flasher(constants, correlations, gas, liquid, liquids)

    def _is_central(self, parts: Sequence[Component]) -> bool:
        return all(part is own for part, own in zip(parts, self.parts, strict=True))

    @cached_property
    def _stored_description(self) -> dict[str, Any]:
        # Whoever asks for one liquid has settled the question.
        doubts = doubts_of(self.species, self.choice.records) if self.description.liquids > 1 else []
        return stored(self.description) | {"doubts": doubts}

    @cached_property
    def _central(self) -> _Packages:
        return self._mixture(self.parts)

    @cached_property
    def choice(self) -> Choice:
        return choose(self.species, self)

    def _mixture(self, parts: Sequence[Component]) -> _Packages:
        for part in parts:
            part.require(FLASH_NEEDS, "a flash")
        constants, correlations = build(parts, self.replace)
        if held := held_model(correlations):
            held.without = self.left_out
        if len(parts) > 1:
            hold_dissolved_gases(correlations)
        species = []
        for k, (part, own) in enumerate(zip(parts, per_component(self.groups, self.ids, "groups"), strict=True)):
            groups = None if own is None else checked_groups(own, part.subject.substance, shown(part.subject.name))
            species.append(Species(part, pure_component(constants, correlations, k, part), groups))
        return _Packages(species, constants, correlations)
