"""The hooks that estimators and sources of pairs register through, and the registry of what they registered."""

import threading
import warnings
from collections.abc import Callable, Iterable, Mapping
from importlib.metadata import EntryPoint, entry_points
from types import MappingProxyType, ModuleType
from typing import Any

import pluggy

from .errors import EstimationError, EstimationWarning, shown
from .property_records import CURVES, PROPERTIES
from .provider import PropertyProvider

GROUP = "gc_thermo_plugin"
hookspec = pluggy.HookspecMarker(GROUP)
#: Marks a plugin's hook, which returns its `PropertyProvider` classes.
#:
#: >>> @hookimpl
#: ... def gc_thermo_estimators():
#: ...     return []  # your classes
hookimpl = pluggy.HookimplMarker(GROUP)
_OURS = EntryPoint("gc-thermo-plugin", "gc_thermo_plugin.estimators", GROUP)
_lock = threading.RLock()
_registry: dict[str, PropertyProvider] = {}


class Hooks:
    @hookspec
    def gc_thermo_estimators(self) -> Iterable[type[PropertyProvider]]:
        """Return the estimator classes that this plugin offers."""
        raise NotImplementedError

    @hookspec
    def gc_thermo_pair_sources(self) -> Iterable[Callable[..., Any]]:
        """Return functions that are given two substances, and give their parameters or None."""
        raise NotImplementedError


def methods() -> Mapping[str, PropertyProvider]:
    """Every installed method, by name. The package's own come first.

    >>> methods()["joback"].properties[:3]
    ('Tb', 'Tm', 'Tc')
    """
    if not _registry:
        with _lock:
            if not _registry:
                _registry.update(_discover())
    return MappingProxyType(_registry)


def provider_named(name: str) -> PropertyProvider:
    available = methods()
    if not isinstance(name, str) or name not in available:
        raise EstimationError(f"there is no method {shown(name)}: use one of {', '.join(available)}")
    return available[name]


def is_ours(provider: PropertyProvider) -> bool:
    return type(provider).__module__.startswith(f"{__package__}.")


def own_pair_sources(module: ModuleType) -> list[Callable[..., Any]]:
    return _pair_sources_of(_manager(module, module.__name__))


def outside_pair_sources() -> list[Callable[..., Any]]:
    found = []
    for point in _outside():
        try:
            found += _pair_sources_of(_manager(point.load(), point.name))
        except Exception as error:
            warnings.warn(f"the plugin {point.name!r} is skipped: {error!r}", EstimationWarning, stacklevel=2)
    return found


def _pair_sources_of(manager: pluggy.PluginManager) -> list[Callable[..., Any]]:
    return [source for sources in manager.hook.gc_thermo_pair_sources() for source in sources]


def _outside() -> list[EntryPoint]:
    points = [point for point in entry_points(group=GROUP) if point.value != _OURS.value]
    return sorted(points, key=lambda point: point.name)


def _manager(plugin: object, name: str) -> pluggy.PluginManager:
    """One for each plugin: one that fails in its hook must not stop the call to the others."""
    manager = pluggy.PluginManager(GROUP)
    manager.add_hookspecs(Hooks)
    manager.register(plugin, name)
    manager.check_pending()
    return manager


def _discover() -> dict[str, PropertyProvider]:
    # Ours is named here as well as in pyproject.toml, so that a checkout runs without being installed.
    found: dict[str, PropertyProvider] = {}
    for point in [_OURS, *_outside()]:
        try:
            found |= _load(point, taken=found)
        except Exception as error:
            if point is _OURS:
                raise
            warnings.warn(f"the plugin {point.name!r} is skipped: {error!r}", EstimationWarning, stacklevel=2)
    return found


def _load(point: EntryPoint, taken: Mapping[str, PropertyProvider]) -> dict[str, PropertyProvider]:
    manager = _manager(point.load(), point.name)
    providers = [cls() for classes in manager.hook.gc_thermo_estimators() for cls in classes]
    if not providers and not manager.hook.gc_thermo_pair_sources.get_hookimpls():
        raise TypeError("it offers no estimator through a @hookimpl named gc_thermo_estimators")
    for provider in providers:
        if not isinstance(provider, PropertyProvider) or not provider.name or not provider.citation:
            raise TypeError(f"{type(provider).__name__} is not a PropertyProvider with a name and a citation")
        if (
            not (provider.properties or provider.curves)
            or not {*provider.properties, *provider.needs} <= PROPERTIES.keys()
        ):
            raise TypeError(f"{provider.name} must state its properties and needs among {', '.join(PROPERTIES)}")
        if not set(provider.curves) <= CURVES.keys():
            raise TypeError(f"{provider.name} must state its curves among {', '.join(CURVES)}")
        if not isinstance(provider.needs, Mapping):
            provider.needs = dict.fromkeys(provider.needs, provider.properties)
        if provider.name in taken or provider.name == "all":
            raise TypeError(f"the method name {provider.name!r} is taken")
    offered: dict[str, PropertyProvider] = {}
    for provider in providers:
        if (first := offered.setdefault(provider.name, provider)) is not provider:
            classes = f"{type(first).__name__} and {type(provider).__name__}"
            text = (
                f"the plugin {point.name!r} names both {classes} {provider.name!r}: the second is skipped, so rename it"
            )
            warnings.warn(text, EstimationWarning, stacklevel=2)
    return offered
