"""Gives each pair of a mixture the best source that has it, and joins them in one mixing rule."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import combinations
from typing import NamedTuple

import numpy as np

from .activity import DiluteCorrection, Nrtl
from .given import NrtlPair, Pair
from .pairs import MOST_COEFFICIENTS, KijTerms, constant
from .rules import Block, PairwiseRule
from .solutions import Solution, largest_solution, liquids_of
from .species import Species
from .unifac import ParameterTable
from .water import solubility_offsets

Source = Callable[[Species, Species], KijTerms | None]


class Plan(NamedTuple):
    """Where parameters may come from, in order: `tables` for liquids, `sources`, and `guessing` for what is left."""

    tables: Sequence[ParameterTable] = ()
    sources: Sequence[Source] = ()
    guessing: Sequence[ParameterTable] = ()
    #: Whether measured solubilities in water come before the tables.
    with_solubilities: bool = False


@dataclass
class Pairing:
    """The parameters found so far. `sources` lacks the pairs that nothing covers."""

    species: Sequence[Species]
    sources: dict[Pair, str] = field(default_factory=dict)
    terms: dict[Pair, KijTerms] = field(default_factory=dict)
    blocks: list[Block] = field(default_factory=list)
    guessed: list[Pair] = field(default_factory=list)

    @property
    def kijs(self) -> dict[Pair, float]:
        """Of the pairs that follow one number, at the temperature at which they are usually met."""
        return {pair: terms.k[0] for pair, terms in self.terms.items() if not any(terms.l)}

    def add(self, pair: Pair, terms: KijTerms) -> None:
        self.terms[pair], self.sources[pair] = terms, terms.source

    def open_pairs(self, members: Iterable[int]) -> list[Pair]:
        return [pair for pair in combinations(members, 2) if pair not in self.sources]

    def rule(self) -> PairwiseRule:
        size = len(self.species)
        symmetric, skewed = np.zeros((2, MOST_COEFFICIENTS, size, size))
        T_ref = np.full((size, size), 298.15)
        for (i, j), t in self.terms.items():
            if any(t.k) or any(t.l):
                symmetric[: len(t.k), i, j] = symmetric[: len(t.k), j, i] = t.k
                skewed[: len(t.l), i, j] = skewed[: len(t.l), j, i] = t.l
                T_ref[i, j] = T_ref[j, i] = t.T_ref
        polar = np.array([float(s.is_polar_solvent) for s in self.species])
        return PairwiseRule(symmetric, skewed, T_ref, polar, tuple(self.blocks))


def pairing(
    species: Sequence[Species], plan: Plan, kijs: Mapping[Pair, float], nrtl: Mapping[Pair, NrtlPair]
) -> Pairing:
    """The user's kij and NRTL parameters come before all that the plan names."""
    found = Pairing(species, dict.fromkeys(nrtl, "your NRTL parameters"), blocks=_nrtl_blocks(nrtl))
    for pair, kij in kijs.items():
        found.add(pair, constant("your kij", kij))
    liquids = liquids_of(species, plan.with_solubilities) if plan.tables else []
    _add_unifac(found, liquids, plan)
    for i, j in found.open_pairs(range(len(species))):
        if terms := next(filter(None, (source(species[i], species[j]) for source in plan.sources)), None):
            found.add((i, j), terms)
    found.guessed = _add_binaries(found, found.open_pairs(liquids), plan.guessing)
    return found


def _add_unifac(found: Pairing, liquids: list[int], plan: Plan) -> None:
    # Where there is a gas or an oil, the hydrocarbons mix by kij, since the gases' own kij assume it.
    has_gas_or_oil = any(s.is_cut or (s.is_light and s.is_nonpolar) for s in found.species)
    by_kij = {i for i, s in enumerate(found.species) if s.is_hydrocarbon and has_gas_or_oil}
    wanted = {pair for pair in found.open_pairs(liquids) if not by_kij.issuperset(pair)}
    if solution := largest_solution(sorted({i for pair in wanted for i in pair}), plan.tables, found.species):
        own = set(combinations(solution.members, 2))
        found.sources |= {pair: solution.source(pair) for pair in sorted(own & wanted)}
        whole = solution.block(solution.members, 1.0)
        found.blocks.append(_with_solubilities(found, solution, whole, wanted) if plan.with_solubilities else whole)
        if len(hydrocarbons := sorted(by_kij.intersection(solution.members))) > 1:
            found.blocks.append(solution.block(hydrocarbons, -1.0))
        found.blocks += [solution.block(pair, -1.0) for pair in sorted(own - wanted) if not by_kij.issuperset(pair)]
    _add_binaries(found, sorted(wanted - found.sources.keys()), plan.tables)


def _with_solubilities(found: Pairing, solution: Solution, whole: Block, wanted: set[Pair]) -> Block:
    members = [found.species[i] for i in solution.members]
    if (water := next((k for k, s in enumerate(members) if s.is_water), None)) is None:
        return whole
    offsets, j = solubility_offsets(members, whole.activity, water), solution.members[water]
    for k, i in enumerate(solution.members):
        if (pair := (min(i, j), max(i, j))) not in wanted:
            offsets[k] = 0
        elif offsets[k]:
            found.sources[pair] += "; the solubility in water is set by Henry's constant of Sander's compilation"
    return replace(whole, activity=DiluteCorrection(whole.activity, water, offsets)) if offsets.any() else whole


def _add_binaries(found: Pairing, pairs: list[Pair], tables: Sequence[ParameterTable]) -> list[Pair]:
    """Gives a block of its own to each pair that a table covers, and returns those."""
    for pair in pairs:
        if binary := largest_solution(pair, tables, found.species):
            found.blocks.append(binary.block(pair, 1.0))
            found.sources[pair] = binary.source(pair)
    return [pair for pair in pairs if pair in found.sources]


def _nrtl_blocks(pairs: Mapping[Pair, NrtlPair]) -> list[Block]:
    """One block where every pair of the components is given, as the equation itself then holds."""
    members = sorted({i for pair in pairs for i in pair})
    is_complete = pairs and len(pairs) == len(members) * (len(members) - 1) // 2
    return [_nrtl_block(group, pairs) for group in ([members] if is_complete else pairs)]


def _nrtl_block(members: Sequence[int], pairs: Mapping[Pair, NrtlPair]) -> Block:
    a, b, alpha = np.zeros((3, len(members), len(members)))
    for (i, first), (j, second) in combinations(enumerate(members), 2):
        p = pairs[first, second]
        a[i, j], a[j, i], b[i, j], b[j, i], alpha[i, j], alpha[j, i] = p.a12, p.a21, p.b12, p.b21, p.alpha, p.alpha
    return Block(np.array(members), Nrtl(a, b, alpha))
