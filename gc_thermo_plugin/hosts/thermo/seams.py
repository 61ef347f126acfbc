"""Stand-ins for the names through which thermo's builders look values up."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from importlib.metadata import version
from types import FunctionType
from typing import Any

from ...errors import EstimationError
from ...mixtures.groups import structural_groups
from ...resolution.components import Component
from ...resolution.stored import REFERENCE_TABLES
from .combustion import combustion_stand_ins
from .correlations import ANCHORS, anchor

#: thermo's look-up function, and the property that it serves.
CONSTANTS = {name: name for name in ("Tb", "Tm", "Tc", "Pc", "Vc", "omega", "Hfg", "S0g")}
CONSTANTS |= {"Hfus": "Hfus_Tm", "T_flash": "Tflash", "T_autoignition": "Tautoignition"}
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


def with_names(function: Any, names: Mapping[str, Any]) -> Callable[..., Any]:
    """A copy of a function, in which these global names are ours."""
    scope = function.__globals__ | dict(names)
    return FunctionType(function.__code__, scope, function.__name__, function.__defaults__, function.__closure__)


def stand_ins(stock: Mapping[str, Any], lookup: Lookup, replace: Callable[[], str]) -> dict[str, Any]:
    """Each passes on to the `stock` name for a CAS number that `lookup` does not know."""

    def constant(function: str, name: str) -> Callable[..., Any]:
        def served(CASRN: str, *args: Any, **kwargs: Any) -> Any:
            found, method = lookup(CASRN), kwargs.get("method")
            if not found:
                return stock[function](CASRN, *args, **kwargs)
            if method and name in found.values and method != source_name(found, name):
                # The user has chosen another of thermo's methods, unless it is one of ours from an earlier step.
                with suppress(ValueError):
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
        # A measured index stays at the temperature of its measurement.
        if found and "RI" in found.values and (stored[0] is None or found.values["RI"].kind != "measured"):
            is_kept = stored[0] is not None and abs(stored[0] - found.values["RI"].value) < 0.1
            return stored if is_kept and found.values["RI"].kind != "user" else (found.value("RI"), 293.15)
        return stored

    def triple_point(function: str) -> Callable[..., Any]:
        def served(CASRN: str, *args: Any, **kwargs: Any) -> Any:
            found = lookup(CASRN)
            if not found or keeps_triple_point(stock, CASRN, found):
                return stock[function](CASRN, *args, **kwargs)
            # Without a pressure, thermo takes it from the vapour-pressure curve.
            return found.value("Tm") if function == "Tt" else None

        return served

    def groups(CAS: str, model: str) -> Any:
        tabulated, found = stock[GROUPS](CAS, model), lookup(CAS)
        # A well-measured compound stays exactly as in stock thermo.
        if tabulated or not found or ("Tc" in found.values and found.values["Tc"].kind == "measured"):
            return tabulated
        # thermo's objects hold whole counts, which a structure has and an average over molecules has not.
        smiles = found.subject.substance.notation.smiles
        return (smiles and structural_groups(found.subject.substance, model)) or tabulated

    replacements = {function: constant(function, name) for function, name in CONSTANTS.items()}
    replacements |= {function: triple_point(function) for function in ("Tt", "Pt")}
    replacements |= combustion_stand_ins(stock, lookup)
    return replacements | {kind: correlation(kind) for kind in ANCHORS} | {"RI": refractive_index, GROUPS: groups}


NAMES = {*CONSTANTS, *ANCHORS, "Tt", "Pt", "RI", GROUPS}


def keeps_triple_point(stock: Mapping[str, Any], CAS: str, component: Component) -> bool:
    """Whether thermo's triple point suits the served Tm. Mostly it is only thermo's own Tm, under another name."""
    Tt, Tm = stock["Tt"](CAS), component.values.get("Tm")
    if Tt is None or (Tm and Tt == Tm.value):
        return Tt is not None
    if Tt == stock["Tm"](CAS) or (Tm and Tm.kind == "user"):
        return False
    is_exact = "Tc" in component.values and source_name(component, "Tc") in REFERENCE_TABLES
    return (
        not Tm
        or Tm.kind == "estimated"
        or is_exact
        or abs(Tt - Tm.value) < 10
        or bool(component.subject.substance.unsupported)
    )


def source_name(component: Component, name: str) -> str:
    """A value's source, as thermo's `Tc_method` and its like should show it."""
    return component.values[name].source.removeprefix("chemicals ")
