"""thermo's constants and correlations packages, built by thermo's own code from resolved values."""

from collections.abc import Sequence
from types import SimpleNamespace
from typing import Any

from thermo import chemical_package

from ...errors import EstimationError, shown
from ...resolution.components import Component, components
from ...structure.as_shipped import keep_from_raising, shipped_correlations
from . import seams
from .correlations import announce_curves
from .metadata import metadata, molar_mass
from .oil_viscosity import blend_as_oil, holds_petroleum
from .pickles import make_self_loading
from .sources import remembered
from .unlisted import without_tables

stock_builder = getattr(chemical_package, "_from_IDs", None)
BUILDER_NAMES = seams.NAMES | {"CAS_from_any", "identifiers", "molecular_weight"}


def from_IDs(ids: Sequence[Any], known: Any = None, replace: str = "estimates") -> tuple[Any, Any]:
    """thermo's `ChemicalConstantsPackage.from_IDs` with the gaps filled, and with no global state.

    `known` maps an identifier or a position to your own values.

    >>> constants, correlations = from_IDs(["toluene", "CCCC(C)C(CC)COC(=O)CC(C)C"])
    >>> constants.Tcs[0], constants.Tcs[1] > constants.Tbs[1]
    (591.75, True)
    """
    constants, correlations = build(remembered(components(ids, known, replace)), replace)
    return constants, correlations


def build(parts: Sequence[Component], replace: str, correlations: bool = True) -> Any:
    """Runs a copy of thermo's builder whose global names are ours, so that every derived field follows."""
    seams.check([stock_builder], BUILDER_NAMES)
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
    scope = stock | seams.stand_ins(stock, by_number.get, lambda: replace)
    scope |= {"CAS_from_any": lambda _: next(numbers), "identifiers": SimpleNamespace(pubchem_db=database)}
    weighed = iter(parts)
    scope["molecular_weight"] = lambda atoms: molar_mass(next(weighed), atoms)
    announce_curves(parts)
    with shipped_correlations():
        built = seams.with_names(stock_builder, scope)(names, correlations)
    if correlations:
        if holds_petroleum(part.subject.substance for part in parts):
            blend_as_oil(built[1])
        make_self_loading(built[1])
        keep_from_raising(c for kind in built[1].pure_correlations for c in getattr(built[1], kind) or ())
    return built
