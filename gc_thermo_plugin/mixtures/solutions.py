"""Liquids that UNIFAC describes together, and the tables that cover them."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from . import unifac
from .activity import mean_of_tables
from .given import Pair
from .pairs import mean_of
from .rules import Block
from .species import Species
from .unifac import ParameterTable

#: UNIFAC is left to liquids that boil above this, in K.
_CONDENSABLE = 225.0


@dataclass(frozen=True)
class Solution:
    """Components, by position, and the tables that cover all of them."""

    members: tuple[int, ...]
    tables: tuple[ParameterTable, ...]
    species: Sequence[Species]

    def groups(self, table: ParameterTable, members: Sequence[int]) -> list[dict[int, float]]:
        return [self.species[i].groups(table.scheme) or {} for i in members]

    def block(self, members: Sequence[int], sign: float) -> Block:
        models = [table.activity(self.groups(table, members)) for table in self.tables]
        return Block(np.array(members), mean_of_tables(models), sign)

    def source(self, pair: Pair) -> str:
        text = mean_of([table.name for table in self.tables])
        if unifac.DORTMUND_2 in self.tables and (
            filled := unifac.DORTMUND_2016.missing(self.groups(unifac.DORTMUND_2, pair))
        ):
            return f"{text}; less sure, as the table of 2016 lacks {', '.join(filled)}"
        return text


def liquids_of(species: Sequence[Species], knows_solubilities: bool) -> list[int]:
    """What is offered to UNIFAC. Water and hydrocarbons alone are better described by their solubilities."""
    has_water = any(s.is_water for s in species)

    def is_gas(s: Species) -> bool:
        return s.is_refrigerant or s.Tb < _CONDENSABLE or (has_water and s.is_light and s.is_hydrocarbon)

    found = {i: s for i, s in enumerate(species) if s.own_groups or not is_gas(s)}
    if knows_solubilities and all(s.is_water or (s.is_hydrocarbon and not s.own_groups) for s in found.values()):
        return [i for i, s in found.items() if not s.is_water]
    return list(found)


def largest_solution(
    candidates: Sequence[int], tables: Sequence[ParameterTable], species: Sequence[Species]
) -> Solution | None:
    """As many as one table covers, with every table that covers them."""

    def covered(table: ParameterTable) -> tuple[int, ...]:
        found: dict[int, dict[int, float]] = {}
        for i in candidates:
            if (groups := species[i].groups(table.scheme)) and not table.missing([*found.values(), groups]):
                found[i] = groups
        return tuple(found)

    coverage = {table: covered(table) for table in tables}
    if len(members := max(coverage.values(), key=len, default=())) < 2:
        return None
    return Solution(members, tuple(table for table in tables if coverage[table] == members), species)
