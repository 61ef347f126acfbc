"""Gives each pair of a mixture the best source that has it, and joins them in one mixing rule."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from itertools import combinations
from typing import NamedTuple

import numpy as np

from . import unifac
from .activity import Nrtl, mean_of_tables
from .given import NrtlPair, Pair
from .pairs import MOST_COEFFICIENTS, Terms, constant, mean_of
from .rules import Block, PairwiseRule
from .species import Species
from .unifac import Table
from .water import oil_with_water

Source = Callable[[Species, Species], Terms | None]
#: UNIFAC is left to liquids that boil above this, in K.
_CONDENSABLE = 225.0


class Pairing(NamedTuple):
    """`sources` lacks the pairs that nothing covers. `kijs` has those that follow one number, at its usual T."""

    rule: PairwiseRule
    sources: dict[Pair, str]
    kijs: dict[Pair, float]
    guessed: list[Pair]


@dataclass(frozen=True)
class _Solution:
    """Components, by position, and the tables that cover all of them."""

    members: tuple[int, ...]
    tables: tuple[Table, ...]
    species: Sequence[Species]

    def groups(self, table: Table, members: Sequence[int]) -> list[dict[int, float]]:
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


def pairing(
    species: Sequence[Species],
    tables: Sequence[Table],
    sources: Sequence[Source],
    own_kijs: Mapping[Pair, float],
    own_nrtl: Mapping[Pair, NrtlPair],
    guessing: Sequence[Table] = (),
) -> Pairing:
    """The user's parameters come first; then UNIFAC, among liquids; then the first source that has the pair.

    Two liquids that nothing covers are left to the tables of `guessing`.
    """
    pairs = list(combinations(range(len(species)), 2))
    terms = {pair: constant("your kij", kij) for pair, kij in own_kijs.items()}
    named = dict.fromkeys(own_nrtl, "your NRTL parameters")
    blocks = _nrtl_blocks(own_nrtl)

    # Where there is a gas or an oil, the hydrocarbons mix by kij, since the gases' own kij assume it.
    has_gas_or_oil = any(s.specific_gravity or (s.is_light and s.is_nonpolar) for s in species)
    by_kij = {i for i, s in enumerate(species) if s.is_hydrocarbon and has_gas_or_oil}

    def is_open(pair: Pair) -> bool:
        return pair not in terms and pair not in named and not by_kij.issuperset(pair)

    liquids = _liquids(species, oil_with_water in sources) if tables else []
    liquids = [i for i in liquids if any(is_open((min(i, j), max(i, j))) for j in liquids if j != i)]
    if solution := _largest_solution(liquids, tables, species):
        blocks.append(solution.block(solution.members, 1.0))
        if len(hydrocarbons := sorted(by_kij.intersection(solution.members))) > 1:
            blocks.append(solution.block(hydrocarbons, -1.0))
        for pair in combinations(solution.members, 2):
            if is_open(pair):
                named[pair] = solution.source(pair)
            elif not by_kij.issuperset(pair):
                blocks.append(solution.block(pair, -1.0))
    for pair in filter(is_open, combinations(liquids, 2)):
        if binary := _largest_solution(pair, tables, species):
            blocks.append(binary.block(pair, 1.0))
            named[pair] = binary.source(pair)

    for i, j in pairs:
        candidates = () if (i, j) in terms or (i, j) in named else sources
        if found := next(filter(None, (source(species[i], species[j]) for source in candidates)), None):
            terms[i, j] = found
    guessed = []
    for pair in filter(is_open, combinations(liquids, 2)):
        if binary := _largest_solution(pair, guessing, species):
            blocks.append(binary.block(pair, 1.0))
            named[pair] = binary.source(pair)
            guessed.append(pair)
    kijs = {pair: t.k[0] for pair, t in terms.items() if not any(t.l)}
    return Pairing(_rule(species, terms, blocks), named | {pair: t.source for pair, t in terms.items()}, kijs, guessed)


def _liquids(species: Sequence[Species], knows_solubilities: bool) -> list[int]:
    """What is offered to UNIFAC. Water and hydrocarbons alone are better described by their solubilities."""
    has_water = any(s.is_water for s in species)

    def is_gas(s: Species) -> bool:
        return s.is_refrigerant or s.Tb < _CONDENSABLE or (has_water and s.is_light and s.is_hydrocarbon)

    found = {i: s for i, s in enumerate(species) if s.own_groups or not is_gas(s)}
    if knows_solubilities and all(s.is_water or (s.is_hydrocarbon and not s.own_groups) for s in found.values()):
        return [i for i, s in found.items() if not s.is_water]
    return list(found)


def _largest_solution(
    candidates: Sequence[int], tables: Sequence[Table], species: Sequence[Species]
) -> _Solution | None:
    """As many as one table covers, with every table that covers them."""

    def covered(table: Table) -> tuple[int, ...]:
        found: dict[int, dict[int, float]] = {}
        for i in candidates:
            if (groups := species[i].groups(table.scheme)) and not table.missing([*found.values(), groups]):
                found[i] = groups
        return tuple(found)

    coverage = {table: covered(table) for table in tables}
    if len(members := max(coverage.values(), key=len, default=())) < 2:
        return None
    return _Solution(members, tuple(table for table in tables if coverage[table] == members), species)


def _nrtl_blocks(pairs: Mapping[Pair, NrtlPair]) -> list[Block]:
    """One block where every pair of the components is given, as the equation itself then holds."""
    members = sorted({i for pair in pairs for i in pair})
    is_complete = pairs and len(pairs) == len(members) * (len(members) - 1) // 2
    return [nrtl_block(group, pairs) for group in ([members] if is_complete else pairs)]


def nrtl_block(members: Sequence[int], pairs: Mapping[Pair, NrtlPair]) -> Block:
    a, b, alpha = np.zeros((3, len(members), len(members)))
    for (i, first), (j, second) in combinations(enumerate(members), 2):
        p = pairs[first, second]
        a[i, j], a[j, i], b[i, j], b[j, i], alpha[i, j], alpha[j, i] = p.a12, p.a21, p.b12, p.b21, p.alpha, p.alpha
    return Block(np.array(members), Nrtl(a, b, alpha))


def _rule(species: Sequence[Species], terms: Mapping[Pair, Terms], blocks: list[Block]) -> PairwiseRule:
    size = len(species)
    symmetric, skewed = np.zeros((2, MOST_COEFFICIENTS, size, size))
    T_ref = np.full((size, size), 298.15)
    for (i, j), t in terms.items():
        if any(t.k) or any(t.l):
            symmetric[: len(t.k), i, j] = symmetric[: len(t.k), j, i] = t.k
            skewed[: len(t.l), i, j] = skewed[: len(t.l), j, i] = t.l
            T_ref[i, j] = T_ref[j, i] = t.T_ref
    polar = np.array([float(s.is_polar_solvent) for s in species])
    return PairwiseRule(symmetric, skewed, T_ref, polar, tuple(blocks))
