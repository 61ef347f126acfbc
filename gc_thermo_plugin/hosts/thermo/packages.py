"""thermo's constants and correlations packages, built by thermo's own code from resolved values."""

from collections.abc import Sequence
from types import SimpleNamespace
from typing import Any

from thermo import ChemicalConstantsPackage, PropertyCorrelationsPackage, chemical_package

from ...errors import EstimationError, shown
from ...resolution.components import Component, Identifiers, KnownEach, components
from ..patches.builder_copies import require_names, with_names
from ..patches.saved_objects import make_self_loading
from ..patches.skip_table_loading import without_tables
from ..patches.undo_thermosteam import keep_from_raising, shipped_correlations
from . import lookup_overrides
from .correlations import prefetch_curves
from .metadata import metadata, molar_mass
from .mixture_rules import give_rules, takes_our_rules
from .sources import record_on_packages

stock_builder = getattr(chemical_package, "_from_IDs", None)
BUILDER_NAMES = lookup_overrides.NAMES | {"CAS_from_any", "identifiers", "molecular_weight"}


def from_IDs(
    ids: Identifiers, known: KnownEach | None = None, replace: str = "estimates"
) -> tuple[ChemicalConstantsPackage, PropertyCorrelationsPackage]:
    """thermo's `ChemicalConstantsPackage.from_IDs` with the gaps filled, and with no global state.

    `known` maps an identifier or a position to your own values. The packages are in thermo's units: SI, and g/mol.

    >>> constants, correlations = from_IDs(["toluene", "CCCC(C)C(CC)COC(=O)CC(C)C"])
    >>> constants.Tcs[0], constants.Tcs[1] > constants.Tbs[1]
    (591.75, True)
    """
    constants, correlations = build(components(ids, known, replace), replace)
    return constants, correlations


def build(parts: Sequence[Component], replace: str, correlations: bool = True) -> Any:
    """Runs a copy of thermo's builder whose global names are ours, so that every derived field follows."""
    require_names([stock_builder], BUILDER_NAMES)
    assert stock_builder
    by_number: dict[str, Component] = {}
    for part in parts:
        other = by_number.setdefault(metadata(part).CASs, part)
        if other.values != part.values or other.subject.known != part.subject.known:
            raise EstimationError(
                f"{shown(other.subject.name)} and {shown(part.subject.name)} are one compound with different values:"
                " give it once"
            )
    names = [part.subject.name for part in parts]
    numbers = iter([metadata(part).CASs for part in parts])
    database = SimpleNamespace(search_CAS=lambda CAS: metadata(by_number[CAS]))
    stock = stock_builder.__globals__
    if unlisted := {CAS for CAS, part in by_number.items() if not part.subject.substance.record}:
        stock = without_tables(stock, unlisted)
    scope = stock | lookup_overrides.stand_ins(stock, by_number.get, lambda: replace)
    scope |= {"CAS_from_any": lambda _: next(numbers), "identifiers": SimpleNamespace(pubchem_db=database)}
    weighed = iter(parts)
    scope["molecular_weight"] = lambda atoms: molar_mass(next(weighed), atoms)
    prefetch_curves(parts)
    with shipped_correlations():
        built = with_names(stock_builder, scope)(names, correlations)
    record_on_packages(parts, replace, *(built if correlations else (built, None)))
    if correlations:
        if takes_our_rules(parts, replace):
            give_rules(built[1], lambda: parts)
        make_self_loading(built[1])
        keep_from_raising(c for kind in built[1].pure_correlations for c in getattr(built[1], kind) or ())
    return built
