"""From components and the user's options to a model: plain numbers for the phases, and a description."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import combinations
from typing import NamedTuple

from thermo import interaction_parameters

from ..errors import EstimationError, shown
from . import gases, halocarbons, kij, tabulated, unifac, water
from .cubic import PR, Cubic
from .given import NrtlPair, Pair, given_kijs, given_nrtl
from .options import Options
from .pairs import KijTerms
from .pairwise import Plan, Source, pairing
from .ppr78 import predicted_kijs
from .rules import MixingRule
from .species import Species
from .unifac import Counts, ParameterTable

#: For the pairs that UNIFAC does not take, the best first.
_SOURCES: tuple[Source, ...] = (
    tabulated.with_oil,
    water.gas_with_water,
    kij.agreed_kij,
    halocarbons.halocarbon_kij,
    gases.like_group_equations,
)
_NAMED = "you named it"


class PlainCubic(NamedTuple):
    """thermo's own PR or SRK. `translated` marks the components that keep their volume at 20 C."""

    eos: str
    kijs: list[list[float]]
    translated: list[bool]


class PlainUnifac(NamedTuple):
    """thermo's own Dortmund UNIFAC, over an ideal gas."""

    groups: list[Counts]
    table: ParameterTable


class MatchedCubic(NamedTuple):
    """A `Fluid`, but for its pure components."""

    cubic: Cubic
    rule: MixingRule


@dataclass(frozen=True)
class Choice:
    """`sources` lacks the pairs that have no parameters. `gaps` says what was taken as zero, or guessed."""

    recipe: PlainCubic | PlainUnifac | MatchedCubic
    reason: str
    sources: Mapping[Pair, str]
    kijs: Mapping[Pair, float] = field(default_factory=dict)
    gaps: str | None = None
    guessed: frozenset[Pair] = frozenset()


def choose(species: Sequence[Species], options: Options) -> Choice:
    return _BUILDERS[options.model](species, options)


def all_pairs(species: Sequence[Species]) -> list[Pair]:
    return list(combinations(range(len(species)), 2))


def _auto(species: Sequence[Species], options: Options) -> Choice:
    dortmund = [unifac.DORTMUND_2016] if options.without else [unifac.DORTMUND_2, unifac.DORTMUND_2016]
    plan = Plan(
        tables=[*dortmund, unifac.NIST],
        sources=(water.oil_with_water, *_SOURCES),
        guessing=[dortmund[0].with_nearest_groups()],
        with_solubilities=True,
    )
    return _pairwise(species, options, plan, _why_auto(species))


def _one_table(table: ParameterTable) -> Plan:
    """Gases and oils are treated as under auto, but no other model stands in for the table among liquids."""

    def source(first: Species, second: Species) -> KijTerms | None:
        pair = (first, second)
        if any(s.is_polar_solvent for s in pair) and not any(s.is_light or s.is_refrigerant for s in pair):
            return None
        return next(filter(None, (one(first, second) for one in _SOURCES)), None)

    return Plan([table], [source])


def _why_auto(species: Sequence[Species]) -> str:
    if len(species) == 1:
        return "one component, which follows its own vapour pressure and liquid volume"
    if all(s.is_nonpolar or s.is_refrigerant for s in species) and any(
        s.is_light or s.is_cut or s.is_refrigerant for s in species
    ):
        return "gases, refrigerants and oils mix simply, so one kij for each pair does best"
    if any(s.is_light or s.is_refrigerant for s in species):
        return "polar liquids need activity coefficients, and gases an equation of state, so the two are joined"
    return "all are liquids, which activity coefficients describe best; the equation of state adds the real vapour"


def _pairwise(
    species: Sequence[Species],
    options: Options,
    plan: Plan,
    reason: str = _NAMED,
    published_nrtl: Mapping[Pair, NrtlPair] | None = None,
) -> Choice:
    kijs, kij_source = _own_kijs(species, options)
    nrtl = {} if options.nrtl is None else given_nrtl(options.nrtl, options.ids)
    if both := kijs.keys() & nrtl.keys():
        raise EstimationError(f"{_listed(species, sorted(both))} has both a kij and NRTL parameters: give one of them")
    published = {pair: values for pair, values in (published_nrtl or {}).items() if pair not in nrtl}
    found = pairing(species, plan, kijs, published | nrtl)
    sources = found.sources | dict.fromkeys(kijs, kij_source) | dict.fromkeys(published, "ChemSep's NRTL parameters")
    gaps = None
    if missing := sorted([*found.open_pairs(range(len(species))), *found.guessed]):
        gaps = f"{options.model} has no parameters for {_listed(species, missing)}"
        if options.model != "auto":
            _refuse_unless_allowed(gaps, options)
        gaps += ", so how they mix is a guess: if you have data, give kij= or nrtl= under auto"
    return Choice(MatchedCubic(PR, found.rule()), reason, sources, found.kijs, gaps, frozenset(found.guessed))


def _own_kijs(species: Sequence[Species], options: Options) -> tuple[dict[Pair, float], str]:
    if not isinstance(options.kij, str):
        return {} if options.kij is None else given_kijs(options.kij, options.ids), "your kij"
    if options.kij.upper() != "PPR78" or options.model == "SRK":
        raise EstimationError(
            f"kij={shown(options.kij)} is not offered for {options.model}: give numbers, or PPR78 with PR"
        )
    matrix = predicted_kijs(species, options.kij_T)
    return {(i, j): matrix[i][j] for i, j in all_pairs(species)}, f"kij of PPR78 at {options.kij_T:g} K"


def _plain_cubic(species: Sequence[Species], options: Options) -> Choice:
    kijs, source = _own_kijs(species, options)
    matrix = [[0.0] * len(species) for _ in species]
    for (i, j), value in kijs.items():
        matrix[i][j] = matrix[j][i] = value
    # By default, only what is defined by its density is made to keep it.
    translated = [s.is_cut if options.translate is None else options.translate for s in species]
    reason = "it is the default of flasher(), or you named it" if options.model == "PR" else _NAMED
    return Choice(PlainCubic(options.model, matrix, translated), reason, dict.fromkeys(kijs, source), kijs)


def _plain_unifac(species: Sequence[Species], options: Options) -> Choice:
    table = unifac.DORTMUND_2016
    if any(s.is_light and not s.groups(table.scheme) for s in species):
        reason = f"{_NAMED}; an activity model cannot dissolve a gas, so it stands within Peng-Robinson, as under auto"
        return _pairwise(species, options, _one_table(table), reason)
    groups, sources, gaps = _grouped(species, options, table)
    return Choice(PlainUnifac(groups, table), _NAMED, sources, gaps=gaps)


def _group_equation(table: ParameterTable) -> Callable[[Sequence[Species], Options], Choice]:
    def build(species: Sequence[Species], options: Options) -> Choice:
        groups, sources, gaps = _grouped(species, options, table)
        cubic, rule = gases.GROUP_EQUATIONS[table]
        return Choice(MatchedCubic(cubic, rule(table.activity(groups))), _NAMED, sources, gaps=gaps)

    return build


def _grouped(
    species: Sequence[Species], options: Options, table: ParameterTable
) -> tuple[list[Counts], dict[Pair, str], str | None]:
    """For a model that takes every pair from one table: the groups, the sources, and the gaps."""
    groups: list[Counts] = []
    for s in species:
        if not (counts := s.groups(table.scheme)):
            own = " or give them as groups={identifier: {'CH3': 1, ...}}" * (options.model == "UNIFAC")
            raise EstimationError(
                f"{shown(s.name)} has no {table.name.removesuffix(' (2016)')} groups: {s.why_no_groups(table.scheme)}."
                f" Use model='auto'{own}"
            )
        groups.append(counts)
    if len(species) == 1 or not (missing := table.missing(groups)):
        return groups, dict.fromkeys(all_pairs(species), table.name), None
    text = f"{table.name} has no published interaction parameters for {', '.join(missing)}"
    _refuse_unless_allowed(text, options)
    sources = {(i, j): table.name for i, j in all_pairs(species) if not table.missing([groups[i], groups[j]])}
    return groups, sources, f"{text}; they are taken as zero"


def _nrtl(species: Sequence[Species], options: Options) -> Choice:
    table, published = interaction_parameters.IPDB.tables["ChemSep NRTL"], {}
    for i, j in all_pairs(species):
        forward, back = (table.get(f"{species[a].CAS} {species[b].CAS}") for a, b in ((i, j), (j, i)))
        if forward and back:
            published[i, j] = NrtlPair(forward["bij"], back["bij"], forward["alphaij"])
    return _pairwise(species, options, Plan(), published_nrtl=published)


def _refuse_unless_allowed(text: str, options: Options) -> None:
    if not options.allow_missing:
        raise EstimationError(f"{text}: use model='auto', or accept them as zero with allow_missing=True")


def _listed(species: Sequence[Species], pairs: Sequence[Pair]) -> str:
    text = "; ".join(f"{shown(species[i].name)} + {shown(species[j].name)}" for i, j in pairs[:4])
    return text + (f" and {len(pairs) - 4} more pairs" if len(pairs) > 4 else "")


_BUILDERS: dict[str, Callable[[Sequence[Species], Options], Choice]] = {
    "auto": _auto,
    "PR": _plain_cubic,
    "SRK": _plain_cubic,
    "UNIFAC": _plain_unifac,
    "UNIFAC-2.0": lambda species, options: _pairwise(species, options, _one_table(unifac.DORTMUND_2)),
    "UNIFAC-NIST": lambda species, options: _pairwise(species, options, _one_table(unifac.NIST)),
    "NRTL": _nrtl,
    "E-PPR78": lambda species, options: _pairwise(species, options, Plan(sources=[kij.extended_ppr78])),
    "PSRK": _group_equation(unifac.PSRK),
    "VTPR": _group_equation(unifac.VTPR),
}
