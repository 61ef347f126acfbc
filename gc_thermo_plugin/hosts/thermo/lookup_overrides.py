"""Stand-ins for the names through which thermo's builders look values up."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from typing import Any

from ...mixtures.groups import structural_groups
from ...property_records import PROPERTIES
from ...resolution.components import Component
from ...resolution.sources.constants import REFERENCE_TABLES, label_of
from .combustion import combustion_stand_ins
from .correlations import ANCHORS, anchor
from .giant_molecules import without_limit

#: thermo's look-up function, and the property that it gives.
CONSTANTS = {record.thermo.look_up: name for name, record in PROPERTIES.items() if record.thermo}
GROUPS = "UNIFAC_group_assignment_DDBST"
#: In K. A stored triple point that is further than this from a measured Tm is wrong.
_TRIPLE_POINT_NEAR_TM = 10.0
#: A stored refractive index that is this near to our estimate is kept, at the temperature of its measurement.
_SAME_INDEX = 0.1
Lookup = Callable[[str], Component | None]


def stand_ins(stock: Mapping[str, Any], lookup: Lookup, replace: Callable[[], str]) -> dict[str, Any]:
    """Each passes on to the `stock` name for a CAS number that `lookup` does not know."""

    def constant(function: str, name: str) -> Callable[..., Any]:
        def look_up(CASRN: str, *args: Any, **kwargs: Any) -> Any:
            found, method = lookup(CASRN), kwargs.get("method")
            if not found:
                return stock[function](CASRN, *args, **kwargs)
            if method and name in found.values and method != label_of(found.values[name]):
                # The user has chosen another of thermo's methods, unless it is one of ours from an earlier step.
                with suppress(ValueError):
                    return stock[function](CASRN, *args, **kwargs)
            return found.value(name)

        return look_up

    def correlation(kind: str) -> Callable[..., Any]:
        def build(*args: Any, **kwargs: Any) -> Any:
            built = stock[kind](*args, **kwargs)
            if found := lookup(kwargs.get("CASRN", "")):
                anchor(kind, built, found, replace())
                return without_limit(built, found)
            return built

        return build

    def refractive_index(CASRN: str, *args: Any, **kwargs: Any) -> Any:
        stored, found = stock["RI"](CASRN, *args, **kwargs), lookup(CASRN)
        # A measured index stays at the temperature of its measurement.
        if found and "RI" in found.values and (stored[0] is None or found.values["RI"].kind != "measured"):
            is_kept = stored[0] is not None and abs(stored[0] - found.values["RI"].value) < _SAME_INDEX
            return stored if is_kept and found.values["RI"].kind != "user" else (found.value("RI"), 293.15)
        return stored

    def triple_point(function: str) -> Callable[..., Any]:
        def look_up(CASRN: str, *args: Any, **kwargs: Any) -> Any:
            found = lookup(CASRN)
            if not found or keeps_triple_point(stock, CASRN, found):
                return stock[function](CASRN, *args, **kwargs)
            # Without a pressure, thermo takes it from the vapour-pressure curve.
            return found.value("Tm") if function == "Tt" else None

        return look_up

    def groups(CAS: str, model: str) -> Any:
        tabulated, found = stock[GROUPS](CAS, model), lookup(CAS)
        # A well-measured compound stays exactly as in stock thermo.
        if tabulated or not found or ("Tc" in found.values and found.values["Tc"].kind == "measured"):
            return tabulated
        # thermo's objects hold whole counts, which a structure has and an average over molecules has not.
        substance = found.subject.substance
        return tabulated if substance.is_cut else structural_groups(substance, model) or tabulated

    replacements = {function: constant(function, name) for function, name in CONSTANTS.items()}
    replacements |= {function: triple_point(function) for function in ("Tt", "Pt")}
    replacements |= combustion_stand_ins(stock, lookup)
    return replacements | {kind: correlation(kind) for kind in ANCHORS} | {"RI": refractive_index, GROUPS: groups}


NAMES = {*CONSTANTS, *ANCHORS, "Tt", "Pt", "RI", GROUPS}


def keeps_triple_point(stock: Mapping[str, Any], CAS: str, component: Component) -> bool:
    """Whether thermo's triple point suits the selected Tm. Mostly it is only thermo's own Tm, under another name."""
    Tt, Tm = stock["Tt"](CAS), component.values.get("Tm")
    if Tt is None or (Tm and Tt == Tm.value):
        return Tt is not None
    if Tt == stock["Tm"](CAS) or (Tm and Tm.kind == "user"):
        return False
    is_exact = "Tc" in component.values and label_of(component.values["Tc"]) in REFERENCE_TABLES
    return (
        not Tm
        or Tm.kind == "estimated"
        or is_exact
        or abs(Tt - Tm.value) < _TRIPLE_POINT_NEAR_TM
        or bool(component.subject.substance.unsupported)
    )
