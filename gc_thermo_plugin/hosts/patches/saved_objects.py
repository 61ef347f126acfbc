"""Lets thermo's saved objects load without this package, and take back what is ours where it has been imported.

Nothing here imports thermo, since the package's own import runs `prepare_for_loading`.
"""

import operator
import sys
from collections import UserDict
from collections.abc import Callable
from importlib import import_module
from inspect import ismemberdescriptor
from types import ModuleType
from typing import Any, Self

from .import_hooks import once_imported

#: A pickle that imported this package would not load without it. It looks for this name in `sys.modules` instead.
ALIAS = "gc-thermo"
#: In a saved mixing rule of an oil, this attribute holds the method that was in use.
OIL_MARK = "gc_thermo_oil_method"
#: In any saved mixing rule of ours, this attribute holds what turns it back.
RULE_MARK = "gc_thermo_rule"
_OIL_RULES = ("ViscosityLiquidMixture", "ThermalConductivityLiquidMixture", "SurfaceTensionMixture")
_READERS_OF_COOLPROP = ("thermo.heat_capacity", "thermo.utils.t_dependent_property")


def prepare_for_loading(package: ModuleType) -> None:
    sys.modules[ALIAS] = package
    once_imported("thermo", _fill_coolprop_fluids_on_demand)
    once_imported("thermo", _watch_for_oils)
    once_imported("thermo", _watch_for_rules)


class SavedAsStock:
    """For a subclass of one of thermo's classes, its last base. It is saved as that class, without `unsaved`."""

    __slots__ = ()
    unsaved: tuple[str, ...] = ()

    def __init_subclass__(cls) -> None:
        if path := getattr(cls.__bases__[-1], "__full_path__", None):
            cls.__full_path__ = path  # type: ignore[attr-defined]  # the name that JSON stores

    @classmethod
    def stock_class(cls) -> type:
        return next(kind for kind in cls.__mro__ if not issubclass(kind, SavedAsStock))

    @classmethod
    def recast(cls, other: Any) -> Self:
        """A shallow copy of an object, as this class."""
        new = object.__new__(cls)
        for name, value in _attributes(other).items():
            setattr(new, name, value)
        return new

    def saved_instead(self) -> dict[str, Any]:
        """Attributes that are to be saved with other values."""
        return {}

    def _custom_as_json(self, content: dict[str, Any], cache: Any) -> None:
        for name in self.unsaved:
            content.pop(name, None)
        content |= self.saved_instead()
        if stock_step := getattr(super(), "_custom_as_json", None):
            stock_step(content, cache)

    def __copy__(self) -> Self:
        return self.recast(self)

    def __reduce_ex__(self, protocol: Any) -> Any:
        kept = {name: value for name, value in _attributes(self).items() if name not in self.unsaved}
        kept |= self.saved_instead()
        slots = {name: kept.pop(name) for name in list(kept) if ismemberdescriptor(getattr(type(self), name, None))}
        return object.__new__, (self.stock_class(),), (kept, slots) if slots else kept


def _attributes(obj: Any) -> dict[str, Any]:
    """Those in its slots too."""
    state: Any = object.__getstate__(obj) or {}
    return {**(state[0] or {}), **state[1]} if isinstance(state, tuple) else dict(state)


class _OnLoading:
    """Stands in a pickle for the result of a call that is made when it is loaded."""

    def __init__(self, function: Any, *arguments: Any) -> None:
        self._call = function, arguments

    def __reduce__(self) -> Any:
        return self._call


def restored_by(name: str, otherwise: Callable[[Any], Any], content: Any) -> tuple[Any, ...]:
    """For `__reduce__`: it loads as `getattr(sys.modules.get(ALIAS), name, otherwise)(content)`."""
    modules = _OnLoading(getattr, _OnLoading(import_module, "sys"), "modules")
    restore = _OnLoading(getattr, _OnLoading(dict.get, modules, ALIAS), name, otherwise)
    return operator.call, (restore, content)


class _FillingCache(dict[Any, Any]):
    """Its pickle has thermo fill its table of CoolProp's fluids, and then loads as an empty dict."""

    def __reduce__(self) -> tuple[Any, ...]:
        return operator.getitem, ((_OnLoading(sys.modules["thermo.coolprop"].has_CoolProp), {}), 1)


def make_self_loading(correlations: Any) -> None:
    """Lets a new package of correlations be unpickled anywhere, without this package."""
    for kind in correlations.pure_correlations:
        for correlation in getattr(correlations, kind) or ():
            if hasattr(correlation, "CP_f"):
                # thermo leaves this cache out of comparisons and of JSON.
                correlation.tabular_data_interpolators = _FillingCache()


class _FilledOnDemand(UserDict[str, Any]):
    def __missing__(self, CAS: str) -> Any:
        sys.modules["thermo.coolprop"].has_CoolProp()
        return self.data[CAS]


def _fill_coolprop_fluids_on_demand() -> None:
    """For older pickles, and for JSON."""
    for name in _READERS_OF_COOLPROP:
        namespace = vars(sys.modules[name]) if name in sys.modules else {}
        if type(table := namespace.get("coolprop_fluids")) is dict:
            namespace["coolprop_fluids"] = _FilledOnDemand()
            namespace["coolprop_fluids"].data = table


def _watch_for_oils() -> None:
    for name in _OIL_RULES:
        stock = getattr(sys.modules["thermo"], name)
        if "__setstate__" not in vars(stock):
            stock.__setstate__, stock._custom_from_json = _unpickled, _after(stock._custom_from_json)


def _unpickled(rule: Any, state: dict[str, Any]) -> None:
    vars(rule).update(state)
    _restore_oil(rule)


def _after(stock_step: Any) -> Any:
    def from_json(rule: Any, *arguments: Any) -> None:
        stock_step(rule, *arguments)
        _restore_oil(rule)

    return from_json


def _restore_oil(rule: Any) -> None:
    if OIL_MARK in vars(rule):
        from ..thermo.oil_viscosity import restore

        restore(rule)


def _watch_for_rules() -> None:
    """Our rules need the curves of gas and liquid, so in JSON it is their package that gives them back."""
    sys.modules["thermo"].PropertyCorrelationsPackage._custom_from_json = _restore_rules


def _restore_rules(package: Any, *_: Any) -> None:
    if any(hasattr(value, RULE_MARK) for value in vars(package).values()):
        from ..thermo.mixture_rules import restore

        restore(package)
