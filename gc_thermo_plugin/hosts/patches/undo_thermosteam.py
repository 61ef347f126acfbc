"""The database of `chemicals` and the correlations of thermo as they are shipped, whatever thermosteam has done.

On import, thermosteam replaces that database, reorders thermo's methods and makes a failed correlation raise, for the
whole process. Our answers must not depend on that, so our look-ups run with the originals put back meanwhile.
Without thermosteam there is nothing to put back.
"""

import sys
import threading
from collections.abc import Iterable, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from functools import cache
from types import CodeType
from typing import Any

from .defer_coolprop import load_coolprop_limits

RAISES = "RAISE_PROPERTY_CALCULATION_ERROR"
_CHANGED = (RAISES, "ranked_methods", "ranked_methods_P", "property_max", "method", "method_P", "__call__", "__bool__")
_ABSENT = object()
_lock = threading.RLock()
#: An object, the name of one of its attributes, and a value for it.
Setting = tuple[Any, str, Any]


def thermosteam_is_imported() -> bool:
    return "thermosteam" in sys.modules


def shipped_database() -> AbstractContextManager[None]:
    if not thermosteam_is_imported():
        return nullcontext()
    return settings_held([(sys.modules["chemicals.identifiers"], "pubchem_db", _database())])


def shipped_correlations() -> AbstractContextManager[None]:
    """For the block in which thermo's correlations are built."""
    load_coolprop_limits()
    return settings_held(_correlation_settings()) if thermosteam_is_imported() else nullcontext()


def keep_from_raising(correlations: Iterable[Any]) -> None:
    """thermo's own classes rely on a failed correlation giving None, also after they are built."""
    if thermosteam_is_imported():
        for correlation in correlations:
            if hasattr(type(correlation), RAISES):
                setattr(correlation, RAISES, False)


@contextmanager
def settings_held(settings: list[Setting]) -> Iterator[None]:
    """Afterwards each attribute is as it was, even if the block has changed it."""
    with _lock:
        before = [(owner, name, vars(owner).get(name, _ABSENT)) for owner, name, _ in settings]
        try:
            _assign(settings)
            yield
        finally:
            _assign(before)


def _assign(settings: list[Setting]) -> None:
    for owner, name, value in settings:
        if value is not _ABSENT:
            setattr(owner, name, value)
        elif name in vars(owner):
            delattr(owner, name)


@cache
def _database() -> Any:
    name = "ChemicalMetadataDB"
    return type(name, (), _class_body("chemicals.identifiers", name))()


@cache
def _correlation_settings() -> list[Setting]:
    classes = [sys.modules["thermo"].TDependentProperty]
    for cls in classes:
        classes += [child for child in cls.__subclasses__() if child.__module__.startswith("thermo.")]
    settings = []
    for cls in classes:
        body = _class_body(cls.__module__, cls.__name__)
        settings += [(cls, name, body.get(name, _ABSENT)) for name in _CHANGED if name in body or name in vars(cls)]
    return settings


def _class_body(module_name: str, class_name: str) -> dict[str, Any]:
    """What a class statement of a module defines. thermosteam keeps no copy, so the statement's body is run again."""
    module = sys.modules[module_name]
    code = module.__loader__.get_code(module_name)  # type: ignore[union-attr]
    body = next(part for part in code.co_consts if isinstance(part, CodeType) and part.co_name == class_name)
    namespace: dict[str, Any] = {}
    exec(body, vars(module), namespace)
    return namespace
