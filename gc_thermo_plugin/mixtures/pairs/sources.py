"""The package's own sources of pairs, the best first. They register through the same hook as anyone's."""

from collections.abc import Callable
from functools import lru_cache

from ...plugins import hookimpl
from ..options import DORTMUND_2, MEASURED
from ..species import Species
from . import agreed_kij, gases, halocarbons, prediction, tabulated, water
from .kij_terms import KijTerms
from .measured import measured_kij_record, measured_record
from .record import LiquidTerm, PairRecord, PairSource
from .unifac_mean import LiquidPair, base_groups

#: For the pairs that UNIFAC does not take.
_KIJ_SOURCES: tuple[Callable[[Species, Species], KijTerms | None], ...] = (
    tabulated.with_oil,
    water.gas_with_water,
    agreed_kij.agreed_kij,
    halocarbons.halocarbon_kij,
    gases.like_group_equations,
)
#: Several sources ask for the same pair, one after the other.
_liquid_pair = lru_cache(maxsize=1)(LiquidPair)


@hookimpl
def gc_thermo_pair_sources() -> list[PairSource]:
    return [measured_liquids, predicted_liquids, measured_kij, water_with_oil, by_kij, guessed_liquids]


def is_oil(species: Species) -> bool:
    return species.is_hydrocarbon and not species.own_groups


def is_liquid_hydrocarbon(species: Species) -> bool:
    return is_oil(species) and not (species.is_cut or species.is_light)


def mix_by_kij(first: Species, second: Species) -> bool:
    """UNIFAC is poor for water with hydrocarbons, and the kij of gases with an oil assume kij within the oil."""
    pair = (first, second)
    return all(is_oil(s) or s.is_water for s in pair) and not all(map(is_liquid_hydrocarbon, pair))


def liquids_of(first: Species, second: Species, without: frozenset[str]) -> LiquidPair | None:
    """If activity coefficients are to describe the two."""
    if mix_by_kij(first, second) or not (base_groups(first) and base_groups(second)):
        return None
    return _liquid_pair(first, second, DORTMUND_2 not in without)


def measured_liquids(first: Species, second: Species, without: frozenset[str]) -> PairRecord | None:
    liquids = None if MEASURED in without else liquids_of(first, second, without)
    return measured_record(liquids) if liquids else None


def predicted_liquids(first: Species, second: Species, without: frozenset[str]) -> PairRecord | None:
    """Guessed groups come after any kij, unless the learned correction mends them."""
    liquids = liquids_of(first, second, without)
    is_sound = liquids and liquids.tables and (liquids.is_learned or not liquids.is_guessed)
    return _prediction(liquids) if liquids and is_sound else None


def guessed_liquids(first: Species, second: Species, without: frozenset[str]) -> PairRecord | None:
    liquids = liquids_of(first, second, without)
    return _prediction(liquids) if liquids and liquids.tables else None


def _prediction(liquids: LiquidPair) -> PairRecord:
    source = liquids.source + ", with a learned correction" * liquids.is_learned
    term = LiquidTerm(liquids, prediction.predicted(liquids))
    return PairRecord("estimated", source, term, is_guessed=liquids.is_guessed)


def measured_kij(first: Species, second: Species, without: frozenset[str]) -> PairRecord | None:
    return None if MEASURED in without else measured_kij_record(first, second)


def water_with_oil(first: Species, second: Species, without: frozenset[str]) -> PairRecord | None:
    return record_of(water.oil_with_water(first, second, MEASURED not in without))


def by_kij(first: Species, second: Species, without: frozenset[str]) -> PairRecord | None:
    return record_of(next(filter(None, (source(first, second) for source in _KIJ_SOURCES)), None))


def record_of(terms: KijTerms | None) -> PairRecord | None:
    return None if terms is None else PairRecord("measured" if terms.is_measured else "estimated", terms.source, terms)
