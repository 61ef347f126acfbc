"""Spares a structure that is in no database, or a cut, the seconds that thermo's tables take to load."""

from collections.abc import Callable, Collection, Mapping
from typing import Any

from chemicals.safety import LFL_estimate, UFL_estimate
from thermo.utils import TDependentProperty

# What each look-up of thermo's package builder gives for a CAS number that is in none of its tables.
_NOTHING: dict[str, Callable[..., Any]] = {
    **dict.fromkeys(("Tm", "Tt", "Pt", "Hfl", "Hfs", "dipole", "GWP", "ODP", "logP"), lambda: None),
    # The builder reads these, and keeps none.
    **dict.fromkeys(("TWA", "STEL", "Skin", "Ceiling", "Carcinogen"), lambda: None),
    **dict.fromkeys(("RI", "conductivity"), lambda: (None, None)),
    "UNIFAC_group_assignment_DDBST": lambda model: {},
    "LFL": LFL_estimate,
    "UFL": UFL_estimate,
}
# Without a CAS number, these only estimate.
_ESTIMATING = ("Stockmayer", "molecular_diameter")


def without_tables(stock: Mapping[str, Any], unlisted: Collection[str]) -> dict[str, Any]:
    """thermo's names, with the same results, which for these CAS numbers open no table."""

    def look_up(name: str) -> Callable[..., Any]:
        def found(CASRN: str, *args: Any, **kwargs: Any) -> Any:
            if CASRN not in unlisted:
                return stock[name](CASRN, *args, **kwargs) if args else stock[name](CASRN=CASRN, **kwargs)
            return stock[name](**kwargs) if name in _ESTIMATING else _NOTHING[name](*args, **kwargs)

        return found

    def correlation(kind: type) -> Callable[..., Any]:
        return lambda **kwargs: kind(**kwargs, load_data=kwargs.get("CASRN") not in unlisted)

    names = {name: look_up(name) for name in (*_NOTHING, *_ESTIMATING) if name in stock}
    kinds = {
        name: kind for name, kind in stock.items() if isinstance(kind, type) and issubclass(kind, TDependentProperty)
    }
    return {**stock, **names, **{name: correlation(kind) for name, kind in kinds.items()}}
