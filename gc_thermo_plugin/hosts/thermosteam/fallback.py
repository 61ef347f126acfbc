"""Makes `thermosteam.Chemical` fill its gaps, and with it `Chemicals` and `settings.set_thermo`."""

import inspect
from collections.abc import Callable, Mapping
from contextlib import suppress
from contextvars import ContextVar
from functools import wraps
from numbers import Real
from typing import Any

from ...errors import EstimationError
from ...identity.identifiers import from_record
from ...identity.subjects import Subject, identify, registered
from ...property_records import possible
from ...resolution.components import Component, component
from ..thermo.fallback import component_or_entry
from ..thermo.naming import subject_as_in_thermo
from .building import built, warn_if_ideal
from .internals import chemical_class, own_data
from .sources import ATTRIBUTES

# thermosteam defines its biomass, sugars and the like by calling Chemical itself.
_inside_its_own: ContextVar[bool] = ContextVar("inside_its_own", default=False)


def replacements(policy: Callable[[], str]) -> dict[str, object]:
    """For thermosteam's targets in the catalogue of patches. `policy` gives the `replace` that holds at the moment."""
    cls = chemical_class()
    stock = cls.__new__
    database = inspect.unwrap(stock).__globals__["pubchem_db"]

    @wraps(stock)
    def new(cls: Any, ID: Any, cache: bool | None = None, **arguments: Any) -> Any:
        is_cached = (cls.cache if cache is None else cache) and ID in cls.chemical_cache
        if is_cached or _inside_its_own.get() or not _is_looked_up(cls, arguments):
            return stock(cls, ID, cache, **arguments)
        identifier = arguments.get("search_ID") or _without_phase(ID, arguments)
        if _is_its_own(identifier) and not (_database_name(cls, arguments) == "chedl" and _entry(database, identifier)):
            token = _inside_its_own.set(True)
            try:
                return stock(cls, ID, cache, **arguments)
            finally:
                _inside_its_own.reset(token)
        if _database_name(cls, arguments) != "chedl":
            return stock(cls, ID, cache, **arguments)
        part = _with_own_values(_subject(identifier, database), arguments, policy())
        chemical = built(
            cls, ID if isinstance(ID, str) else part.subject.name, part, policy(), cache=cache, **arguments
        )
        if "Tb" in part.values and "Tc" in part.values and part.values["Tc"].kind != "measured":
            warn_if_ideal(chemical, part)
        return chemical

    return {
        "thermosteam:Chemical.__new__": staticmethod(new),
        "thermosteam:Chemical.chemical_cache": dict(cls.chemical_cache),
    }


class UnknownChemicalError(EstimationError, LookupError):
    """Scripts for thermosteam catch a LookupError."""


def _database_name(cls: Any, arguments: Mapping[str, Any]) -> str:
    name = arguments.get("db", "default")
    return str(cls.default_db if name == "default" else name).lower()


def _is_looked_up(cls: Any, arguments: Mapping[str, Any]) -> bool:
    return arguments.get("search_db", True) and _database_name(cls, arguments) != "none" and "metadata" not in arguments


def _without_phase(ID: Any, arguments: Mapping[str, Any]) -> Any:
    """thermosteam reads "Glucose,s" as solid glucose."""
    if not isinstance(ID, str):
        return ID
    text = ID.strip()
    return text[:-2] if text[-2:-1] == "," and not arguments.get("phase") else text


def _is_its_own(identifier: Any) -> bool:
    if not isinstance(identifier, str) or registered(identifier):
        return False
    squeezed = "".join(letter for letter in identifier.lower() if letter not in " -_")
    return not own_data("_biorefinery_chemicals").keys().isdisjoint((identifier, squeezed))


def _entry(database: Any, text: str) -> Any:
    try:
        return database.search(text)
    except (LookupError, ValueError):
        return None


def _subject(identifier: Any, database: Any) -> Subject:
    """A text keeps the meaning that it has in thermosteam."""
    if _is_its_own(identifier):
        return Subject(from_record(_entry(database, identifier), identifier), identifier, {})
    try:
        return registered(identifier) or subject_as_in_thermo(identifier, lambda text: _entry(database, text))
    except EstimationError as error:
        raise UnknownChemicalError(str(error)) from None


def _with_own_values(subject: Subject, arguments: Mapping[str, Any], replace: str) -> Component:
    """The constants that the user passes are known values, which the estimates and the curves follow."""
    passed = {name: arguments.get(attribute) for name, attribute in ATTRIBUTES.items()}
    known = {name: value for name, value in passed.items() if isinstance(value, Real) and possible(name, float(value))}
    if known:
        # thermosteam itself takes any values, even those that cannot be true together.
        with suppress(EstimationError):
            return component(identify(subject, known), replace)
    return component_or_entry(subject, replace)
