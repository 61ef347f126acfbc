"""Stand-ins for the names through which thermo's builders look values up."""

from collections.abc import Callable, Mapping
from importlib.metadata import version
from types import FunctionType
from typing import Any

from ...errors import EstimationError
from ...mixtures.unifac import structural_groups
from ...resolution.components import Component
from .correlations import ANCHORS, anchor

#: thermo's look-up function, and the property that it serves.
CONSTANTS = {name: name for name in ("Tb", "Tm", "Tc", "Pc", "Vc", "omega", "Hfg", "S0g")} | {"Hfus": "Hfus_Tm"}
GROUPS = "UNIFAC_group_assignment_DDBST"
Lookup = Callable[[str], Component | None]


def check(functions: list[Any], names: set[str]) -> None:
    """Refuse a thermo whose functions no longer use these global names."""

    def used(code: Any) -> set[str]:
        return set(code.co_names).union(*(used(inner) for inner in code.co_consts if hasattr(inner, "co_names")))

    found = {name for f in functions if isinstance(f, FunctionType) for name in used(f.__code__) & f.__globals__.keys()}
    if missing := sorted(names - found):
        raise EstimationError(
            f"thermo {version('thermo')} no longer looks values up through {', '.join(missing)}, so gaps cannot be"
            " filled: install thermo 0.6.1, or a newer gc-thermo-plugin"
        )


def stand_ins(stock: Mapping[str, Any], lookup: Lookup, replace: Callable[[], str]) -> dict[str, Any]:
    """Each passes on to the `stock` name for a CAS number that `lookup` does not know."""

    def constant(function: str, name: str) -> Callable[..., Any]:
        def served(CASRN: str, *args: Any, **kwargs: Any) -> Any:
            found, method = lookup(CASRN), kwargs.get("method")
            if not found or (method and name in found.values and method != source_name(found, name)):
                return stock[function](CASRN, *args, **kwargs)
            return found.value(name)

        return served

    def correlation(kind: str) -> Callable[..., Any]:
        def build(*args: Any, **kwargs: Any) -> Any:
            built = stock[kind](*args, **kwargs)
            if found := lookup(kwargs.get("CASRN", "")):
                anchor(kind, built, found, replace())
            return built

        return build

    def refractive_index(CASRN: str, *args: Any, **kwargs: Any) -> Any:
        stored, found = stock["RI"](CASRN, *args, **kwargs), lookup(CASRN)
        if found and "RI" in found.values and (stored[0] is None or found.values["RI"].kind == "user"):
            return found.value("RI"), 293.15
        return stored

    def groups(CAS: str, model: str) -> Any:
        tabulated, found = stock[GROUPS](CAS, model), lookup(CAS)
        # A well-measured compound stays exactly as in stock thermo.
        if tabulated or not found or ("Tc" in found.values and found.values["Tc"].kind == "measured"):
            return tabulated
        # thermo's objects hold whole counts, which a structure has and an average over molecules has not.
        smiles = found.subject.substance.notation.smiles
        return (smiles and structural_groups(found.subject.substance, model)) or tabulated

    replacements = {function: constant(function, name) for function, name in CONSTANTS.items()}
    return replacements | {kind: correlation(kind) for kind in ANCHORS} | {"RI": refractive_index, GROUPS: groups}


NAMES = {*CONSTANTS, *ANCHORS, "RI", GROUPS}


def source_name(component: Component, name: str) -> str:
    """A value's source, as thermo's `Tc_method` and its like should show it."""
    return component.values[name].source.removeprefix("chemicals ")
