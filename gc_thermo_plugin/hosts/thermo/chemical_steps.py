"""Runs the steps that build a `Chemical` on a component's selected values."""

from collections.abc import Callable
from functools import partial
from typing import Any

from ...errors import EstimationError
from ...resolution.components import Component, component
from ...resolution.sources.constants import label_of
from ..patches.builder_copies import with_names
from ..patches.undo_thermosteam import keep_from_raising, shipped_correlations
from . import lookup_overrides
from .metadata import metadata, molar_mass

#: The methods of `Chemical` that look values up. A user may call them again.
STEPS = ("set_constant_sources", "set_constants", "set_TP_sources")
#: These properties look groups up on first use, which may be after `uninstall`.
LAZY_GROUPS = ("UNIFAC_groups", "UNIFAC_Dortmund_groups", "PSRK_groups")
_METHOD_LISTS = {f"{function}_methods": name for function, name in lookup_overrides.CONSTANTS.items()}
NAMES = {*lookup_overrides.NAMES, *_METHOD_LISTS, "Tt_methods", "search_chemical"}


def on_selected_values(step: Callable[..., Any], part: Component, replace: str) -> Callable[..., Any]:
    """A private copy of one of thermo's functions. Its module stays as it is."""
    stock, entry = step.__globals__, metadata(part)

    def method_list(function: str, name: str) -> Callable[..., list[str]]:
        def methods(CASRN: str) -> list[str]:
            if name not in part.values:
                return []
            source = label_of(part.values[name])
            return [source, *(method for method in stock[function](CASRN) if method != source)]

        return methods

    def triple_point_methods(CASRN: str) -> list[str]:
        if lookup_overrides.keeps_triple_point(stock, CASRN, part):
            return list(stock["Tt_methods"](CASRN))
        return ["MELTING"] if "Tm" in part.values else []

    names = lookup_overrides.stand_ins(stock, lambda _: part, lambda: replace)
    names |= {function: method_list(function, name) for function, name in _METHOD_LISTS.items()}
    names["molecular_weight"] = partial(molar_mass, part)
    copy = with_names(step, names | {"Tt_methods": triple_point_methods, "search_chemical": lambda _: entry})

    def run(chemical: Any, *args: Any, **kwargs: Any) -> Any:
        with shipped_correlations():
            result = copy(chemical, *args, **kwargs)
        keep_from_raising(vars(chemical).values())
        return result

    return run


def with_edits(part: Component, built: Any, replace: str) -> Component:
    """The component anew, if constants were assigned to its `Chemical` since it was built."""
    held = {name: value for name in ("Tb", "Tm", "Tc", "Pc", "Vc", "omega") if (value := getattr(built, name))}
    edited = {name: value for name, value in held.items() if value != part.value(name)}
    try:
        return component(part.subject, replace, known=edited) if edited else part
    except EstimationError:
        # thermo itself takes any values.
        return part
