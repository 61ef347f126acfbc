"""Joins the records of a mixture's pairs in one mixing rule, in which every pair keeps its own behaviour.

The rule is built from the outside in. kij hold everywhere; among liquids, activity coefficients hold instead; among
water and hydrocarbons, kij again. Where a component belongs depends on it alone, so one that is absent changes nothing.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cache, reduce
from itertools import combinations

import numpy as np

from .activity import Activity, Nrtl
from .excess import HeldEnthalpy, WithPairTerms
from .given import NrtlPair, Pair
from .pairs.descriptors import sides
from .pairs.kij_terms import MOST_COEFFICIENTS, KijTerms
from .pairs.record import LiquidTerm, PairRecord
from .pairs.sources import is_liquid_hydrocarbon, is_oil, mix_by_kij
from .pairs.unifac_mean import area
from .rules import MixingRule, NestedRule, PairwiseRule, Subsystem, ZeroPressureRule
from .species import Species
from .unifac import DORTMUND_2, Counts, ParameterTable
from .zero_pressure import EXACT, SMOOTH

#: Positions in the mixture, in rising order.
Members = tuple[int, ...]
#: The rule for some of the components by themselves. It is the same object whenever it is the same rule.
RuleFor = Callable[[Members], MixingRule]
#: The kij of water with a hydrocarbon are fitted where one is dilute in the other. They must fade before a cosolvent
#: brings the two together, so their share counts to this power.
_DILUTE_FADING = 6


@dataclass(frozen=True)
class Pairing:
    """`records` lacks the pairs that nothing covers. `groups` holds the liquids' subgroups in `table`, by position."""

    species: Sequence[Species]
    records: Mapping[Pair, PairRecord]
    table: ParameterTable
    groups: Mapping[int, Counts]
    #: Under a named model water follows its table with liquid hydrocarbons too, and has kij only with the light ones.
    is_auto: bool = False

    def rule(self) -> MixingRule:
        kij, activity, nrtl = cache(self._by_kij), cache(self._by_activity), cache(self._by_nrtl)
        liquids = tuple(self.groups)
        oil = tuple(i for i in liquids if is_oil(self.species[i]))
        hydrocarbons = tuple(i for i in oil if is_liquid_hydrocarbon(self.species[i]))
        insoluble = [i for i in oil if self.is_auto or self.species[i].is_light]
        wet_oil = tuple(sorted([*insoluble, *(i for i in liquids if self.species[i].is_water)]))

        among_oil = _nested(kij, activity, [hydrocarbons])
        among_liquids = _nested(_nested(activity, among_oil, [oil]), among_oil, [wet_oil], _DILUTE_FADING)
        usual = _nested(kij, among_liquids, [liquids])
        # A pair of liquids may have other parameters than are usual for its kind: the user's, a plugin's, or none.
        pairs = list(combinations(range(len(self.species)), 2))
        with_nrtl = [pair for pair in pairs if isinstance(self._parameters(pair), NrtlPair)]
        with_kij = [pair for pair in pairs if isinstance(self._parameters(pair), KijTerms | None)]
        is_given = [pair for pair in with_kij if pair in self.records and self.records[pair].kind == "user"]
        rule = _among_given(usual, kij, is_given)
        rule = _nested(rule, kij, [pair for pair in with_kij if not mix_by_kij(*(self.species[i] for i in pair))])
        return _among_given(rule, nrtl, with_nrtl)(tuple(range(len(self.species))))

    def _parameters(self, pair: Pair) -> object:
        return self.records[pair].parameters if pair in self.records else None

    def _among(self, members: Members) -> Iterable[tuple[int, int, object]]:
        """Each pair's places within `members`, and its parameters."""
        for (i, first), (j, second) in combinations(enumerate(members), 2):
            yield i, j, self._parameters((first, second))

    def _by_kij(self, members: Members) -> MixingRule:
        size = len(members)
        symmetric, asymmetric = np.zeros((2, MOST_COEFFICIENTS, size, size))
        T_ref = np.full((size, size), 298.15)
        for i, j, t in self._among(members):
            if isinstance(t, KijTerms):
                symmetric[: len(t.k), i, j] = symmetric[: len(t.k), j, i] = t.k
                asymmetric[: len(t.l), i, j] = asymmetric[: len(t.l), j, i] = t.l
                T_ref[i, j] = T_ref[j, i] = t.T_ref
        polar = np.array([float(self.species[i].is_polar_solvent) for i in members])
        return PairwiseRule(symmetric, asymmetric, T_ref, polar)

    def _by_activity(self, members: Members) -> MixingRule:
        return ZeroPressureRule(self.activity(members), SMOOTH if self.is_auto else EXACT)

    def activity(self, members: Members) -> Activity:
        """Of some of the liquids, by the table and their records."""
        activity: Activity = self.table.activity([self.groups[i] for i in members])
        if terms := [(i, j, t.belief.mean) for i, j, t in self._among(members) if isinstance(t, LiquidTerm)]:
            first, second, coefficients = map(np.array, zip(*terms, strict=True))
            species = [self.species[i] for i in members]
            areas, likeness = (
                np.array(list(map(area, species))),
                sides(species, first, second, self.table == DORTMUND_2),
            )
            activity = WithPairTerms(activity, areas, first, second, coefficients, likeness)
        return HeldEnthalpy(activity)

    def _by_nrtl(self, members: Members) -> MixingRule:
        a, b, alpha = np.zeros((3, len(members), len(members)))
        for i, j, p in self._among(members):
            if isinstance(p, NrtlPair):
                a[i, j], a[j, i], b[i, j], b[j, i] = p.a12, p.a21, p.b12, p.b21
                alpha[i, j] = alpha[j, i] = p.alpha
        return ZeroPressureRule(Nrtl(a, b, alpha))


def _nested(outer: RuleFor, inner: RuleFor, sets: Sequence[Members], fading: int = 2) -> RuleFor:
    """`outer`, but `inner` within each of the sets. No two sets share a pair."""

    @cache
    def rule_for(members: Members) -> MixingRule:
        present, subsystems = set(members), []
        for whole in sets:
            own = tuple(i for i in whole if i in present)
            if len(own) < 2:
                continue
            if own == members:
                return inner(members)
            if inner(own) is not outer(own):
                subsystems.append(Subsystem(np.searchsorted(members, own), inner(own), outer(own), fading))
        return NestedRule(outer(members), tuple(subsystems)) if subsystems else outer(members)

    return rule_for


def _among_given(outer: RuleFor, inner: RuleFor, pairs: Sequence[Pair]) -> RuleFor:
    """`inner` holds whole within each set of components that has all of its pairs.

    Sets that share a pair are nested one after the other, which takes their overlap out again, in any order.
    """
    layers: list[list[Members]] = []
    for members in _complete_sets(pairs):
        free = (layer for layer in layers if all(len({*members} & {*other}) < 2 for other in layer))
        if (layer := next(free, None)) is None:
            layers.append([members])
        else:
            layer.append(members)
    return reduce(lambda rule, layer: _nested(rule, inner, layer), layers, outer)


def _complete_sets(pairs: Sequence[Pair]) -> list[Members]:
    """The largest ones, by the method of Bron and Kerbosch (1973)."""
    partners: dict[int, set[int]] = defaultdict(set)
    for i, j in pairs:
        partners[i].add(j)
        partners[j].add(i)

    def grown(members: set[int], candidates: set[int], tried: set[int]) -> Iterator[Members]:
        if not (candidates or tried):
            yield tuple(sorted(members))
            return
        pivot = max(candidates | tried, key=lambda i: len(partners[i] & candidates))
        for i in sorted(candidates - partners[pivot]):
            yield from grown(members | {i}, candidates & partners[i], tried & partners[i])
            candidates, tried = candidates - {i}, tried | {i}

    return list(grown(set(), set(partners), set())) if pairs else []
