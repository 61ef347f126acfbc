"""From components and the user's options to a model: plain numbers for the phases, and a description."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from itertools import combinations
from typing import NamedTuple

from thermo import interaction_parameters

from ..errors import EstimationError, shown
from ..identity.fluids import reference_fluid
from . import unifac
from .cubic import PR, Cubic
from .given import NrtlPair, Pair, given_kijs, given_nrtl
from .joining import Pairing
from .options import DORTMUND_2, Options
from .pairs import gases, sources
from .pairs.agreed_kij import extended_ppr78
from .pairs.kij_terms import constant
from .pairs.lookup import best_record
from .pairs.ppr78 import predicted_kijs
from .pairs.record import FittedDeparture, FromTable, PairRecord
from .pairs.unifac_mean import base_groups, base_table, is_gas
from .reference import has_pair
from .rules import MixingRule
from .species import Species
from .unifac import Counts, ParameterTable

_NAMED = "you named it"
Lookup = Callable[[Species, Species], PairRecord | None]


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


class ReferenceEquation(NamedTuple):
    """CoolProp's names of the components."""

    names: tuple[str, ...]


Recipe = PlainCubic | PlainUnifac | MatchedCubic | ReferenceEquation


@dataclass(frozen=True)
class Choice:
    """`records` lacks the pairs that have no parameters. `gaps` says what was taken as zero, or guessed."""

    recipe: Recipe
    reason: str
    records: Mapping[Pair, PairRecord]
    gaps: str | None = None


def choose(species: Sequence[Species], options: Options) -> Choice:
    return _BUILDERS[options.model](species, options)


def all_pairs(species: Sequence[Species]) -> list[Pair]:
    return list(combinations(range(len(species)), 2))


def _auto(species: Sequence[Species], options: Options) -> Choice:
    records = _records(species, options, lambda first, second: best_record(first, second, options.left_out))
    return _joined(auto_pairing(species, records, options.left_out), options, _why_auto(species))


def auto_pairing(species: Sequence[Species], records: Mapping[Pair, PairRecord], without: frozenset[str]) -> Pairing:
    liquids = {i: groups for i, s in enumerate(species) if (groups := base_groups(s))}
    return Pairing(species, records, base_table(DORTMUND_2 not in without), liquids, is_auto=True)


def _one_table(species: Sequence[Species], options: Options, table: ParameterTable, reason: str = _NAMED) -> Choice:
    """Gases and oils are treated as under auto, but no other model stands in for the table among liquids."""
    groups = {s: counts for s in species if not is_gas(s) and (counts := s.groups(table.scheme))}

    def lookup(first: Species, second: Species) -> PairRecord | None:
        pair = (first, second)
        has_gas = any(s.is_light or s.is_refrigerant for s in pair)
        is_by_kij = sources.mix_by_kij(*pair) and (has_gas or not any(s.is_water for s in pair))
        if not is_by_kij and groups.keys() >= {*pair} and not table.missing([groups[first], groups[second]]):
            return _from_table(table)
        if any(s.is_polar_solvent for s in pair) and not has_gas:
            return None
        return sources.by_kij(first, second, options.left_out)

    liquids = {i: groups[s] for i, s in enumerate(species) if s in groups}
    return _joined(Pairing(species, _records(species, options, lookup), table, liquids), options, reason)


def _without_groups(species: Sequence[Species], options: Options, lookup: Lookup) -> Choice:
    return _joined(Pairing(species, _records(species, options, lookup), unifac.DORTMUND_2016, {}), options, _NAMED)


def _from_table(table: ParameterTable) -> PairRecord:
    return PairRecord("estimated", table.name, FromTable())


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


def _records(species: Sequence[Species], options: Options, lookup: Lookup) -> dict[Pair, PairRecord]:
    """The user's kij and NRTL parameters come before all that can be looked up."""
    own = _own_kijs(species, options)
    nrtl = {} if options.nrtl is None else given_nrtl(options.nrtl, options.ids)
    if both := own.keys() & nrtl.keys():
        raise EstimationError(f"{_listed(species, sorted(both))} has both a kij and NRTL parameters: give one of them")
    own |= {pair: PairRecord("user", "your NRTL parameters", values) for pair, values in nrtl.items()}
    found = {(i, j): own.get((i, j)) or lookup(species[i], species[j]) for i, j in all_pairs(species)}
    return {pair: record for pair, record in found.items() if record}


def _joined(pairing: Pairing, options: Options, reason: str) -> Choice:
    species, records, gaps = pairing.species, pairing.records, None
    if missing := [pair for pair in all_pairs(species) if pair not in records or records[pair].is_guessed]:
        gaps = f"{options.model} has no parameters for {_listed(species, missing)}"
        if options.model != "auto":
            _refuse_unless_allowed(gaps, options)
        gaps += ", so how they mix is a guess: if you have data, give kij= or nrtl= under auto"
    return Choice(MatchedCubic(PR, pairing.rule()), reason, records, gaps)


def _own_kijs(species: Sequence[Species], options: Options) -> dict[Pair, PairRecord]:
    if not isinstance(options.kij, str):
        kijs, source = {} if options.kij is None else given_kijs(options.kij, options.ids), "your kij"
    elif options.kij.upper() != "PPR78" or options.model == "SRK":
        raise EstimationError(
            f"kij={shown(options.kij)} is not offered for {options.model}: give numbers, or PPR78 with PR"
        )
    else:
        matrix = predicted_kijs(species, options.kij_T)
        kijs, source = {(i, j): matrix[i][j] for i, j in all_pairs(species)}, f"kij of PPR78 at {options.kij_T:g} K"
    return {pair: PairRecord("user", source, constant(source, kij)) for pair, kij in kijs.items()}


def _plain_cubic(species: Sequence[Species], options: Options) -> Choice:
    records = _own_kijs(species, options)
    matrix = [[0.0] * len(species) for _ in species]
    for (i, j), record in records.items():
        matrix[i][j] = matrix[j][i] = record.kij or 0.0
    # By default, only what is defined by its density is made to keep it.
    translated = [s.is_cut if options.translate is None else options.translate for s in species]
    reason = "it is the default of flasher(), or you named it" if options.model == "PR" else _NAMED
    return Choice(PlainCubic(options.model, matrix, translated), reason, records)


def _plain_unifac(species: Sequence[Species], options: Options) -> Choice:
    table = unifac.DORTMUND_2016
    if any(s.is_light and not s.groups(table.scheme) for s in species):
        reason = f"{_NAMED}; an activity model cannot dissolve a gas, so it stands within Peng-Robinson, as under auto"
        return _one_table(species, options, table, reason)
    groups, records, gaps = _grouped(species, options, table)
    return Choice(PlainUnifac(groups, table), _NAMED, records, gaps)


def _group_equation(table: ParameterTable) -> Callable[[Sequence[Species], Options], Choice]:
    def build(species: Sequence[Species], options: Options) -> Choice:
        groups, records, gaps = _grouped(species, options, table)
        cubic, rule = gases.GROUP_EQUATIONS[table]
        return Choice(MatchedCubic(cubic, rule(table.activity(groups))), _NAMED, records, gaps)

    return build


def _grouped(
    species: Sequence[Species], options: Options, table: ParameterTable
) -> tuple[list[Counts], dict[Pair, PairRecord], str | None]:
    """For a model that takes every pair from one table: the groups, the records, and the gaps."""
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
        return groups, dict.fromkeys(all_pairs(species), _from_table(table)), None
    text = f"{table.name} has no published interaction parameters for {', '.join(missing)}"
    _refuse_unless_allowed(text, options)
    records = {(i, j): _from_table(table) for i, j in all_pairs(species) if not table.missing([groups[i], groups[j]])}
    return groups, records, f"{text}; they are taken as zero"


def _reference(species: Sequence[Species], options: Options) -> Choice:
    names = []
    for s in species:
        if (name := reference_fluid(s.substance)) is None:
            raise EstimationError(f"CoolProp has no reference equation for {shown(s.name)}: use model='auto'")
        if s.part.subject.known:
            raise EstimationError(f"a reference equation cannot take your values for {shown(s.name)}: use model='auto'")
        names.append(name)
    if missing := [(i, j) for i, j in all_pairs(species) if not has_pair(names[i], names[j])]:
        raise EstimationError(f"CoolProp has no equation for {_listed(species, missing)}: use model='auto'")
    record = PairRecord("measured", "CoolProp's equation for the pair", FittedDeparture())
    return Choice(ReferenceEquation(tuple(names)), _NAMED, dict.fromkeys(all_pairs(species), record))


def _chemsep_nrtl(first: Species, second: Species) -> PairRecord | None:
    table = interaction_parameters.IPDB.tables["ChemSep NRTL"]
    forward, back = table.get(f"{first.CAS} {second.CAS}"), table.get(f"{second.CAS} {first.CAS}")
    if not (forward and back):
        return None
    return PairRecord(
        "measured", "ChemSep's NRTL parameters", NrtlPair(forward["bij"], back["bij"], forward["alphaij"])
    )


def _extended_ppr78(first: Species, second: Species) -> PairRecord | None:
    return sources.record_of(extended_ppr78(first, second))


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
    "UNIFAC-2.0": lambda species, options: _one_table(species, options, unifac.DORTMUND_2),
    "UNIFAC-NIST": lambda species, options: _one_table(species, options, unifac.NIST),
    "NRTL": lambda species, options: _without_groups(species, options, _chemsep_nrtl),
    "E-PPR78": lambda species, options: _without_groups(species, options, _extended_ppr78),
    "PSRK": _group_equation(unifac.PSRK),
    "VTPR": _group_equation(unifac.VTPR),
    "reference": _reference,
}
