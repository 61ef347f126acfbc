"""Makes thermo's own classes fill their gaps, by replacing the few methods that look values up."""

from collections.abc import Callable, Mapping
from contextvars import ContextVar
from functools import wraps
from types import MappingProxyType
from typing import Any

from thermo import Chemical, Mixture, Stream, mixture

from ...errors import EstimationError, shown
from ...identity.subjects import Subject, registered
from ...resolution.components import Component, component
from ...results import Estimates
from ..patches.builder_copies import require_names
from . import packages
from .chemical_steps import LAZY_GROUPS, NAMES, STEPS, on_selected_values, with_edits
from .metadata import metadata
from .mixture_rules import give_rules, takes_our_rules
from .naming import subject_as_in_thermo
from .sources import hand_on_with_atoms, origin_of, record_on_chemical

# thermo names the components of a derived Stream by CAS number. The numbers that we invent must lead back for good,
# and those of compounds with the user's own values for as long as two Streams are being combined.
_invented: dict[str, Subject] = {}
_combining: ContextVar[Mapping[str, Subject]] = ContextVar("combining", default=MappingProxyType({}))


def replacements(policy: Callable[[], str]) -> dict[str, object]:
    """For thermo's targets in the catalogue of patches. `policy` gives the `replace` that holds at the moment."""
    steps = {name: getattr(Chemical, name, None) for name in ("__init__", *STEPS)}
    readers = [getattr(getattr(Chemical, name, None), "fget", None) for name in LAZY_GROUPS]
    require_names([*steps.values(), *readers], NAMES)
    require_names([packages.stock_builder], packages.BUILDER_NAMES)
    stock_CAS = mixture.CAS_from_any

    def build(IDs: Any, correlations: bool = False) -> Any:
        return packages.build([_resolved(ID, policy()) for ID in IDs], policy(), correlations)

    def number(ID: Any, *args: Any, **kwargs: Any) -> Any:
        return metadata(_resolved(ID, policy())).CASs if not args and not kwargs else stock_CAS(ID, *args, **kwargs)

    return {
        "thermo:Chemical.__init__": _init(steps["__init__"], readers, policy),
        **{f"thermo:Chemical.{name}": _step(steps[name], policy) for name in STEPS},
        **{f"thermo:Stream.{name}": _keeping_own_values(getattr(Stream, name)) for name in ("__add__", "__sub__")},
        "thermo:Mixture.set_TP_sources": _with_our_rules(Mixture.set_TP_sources, policy),
        "thermo.chemical_package:_from_IDs": build,
        "thermo.mixture:CAS_from_any": number,
    }


def _resolved(ID: Any, replace: str) -> Component:
    by_number = isinstance(ID, str) and (_combining.get().get(ID) or _invented.get(ID))
    subject = by_number or registered(ID) or subject_as_in_thermo(ID)
    return component_or_entry(subject, replace)


def component_or_entry(subject: Subject, replace: str) -> Component:
    try:
        return component(subject, replace)
    except EstimationError:
        # thermo builds a Chemical for any entry of its database, though it has no values.
        if not subject.substance.record:
            raise
        return Component(subject, Estimates(subject.name, {}, {}))


def _init(stock: Any, group_readers: list[Any], policy: Callable[[], str]) -> Callable[..., None]:
    @wraps(stock)
    def init(self: Any, ID: Any, *args: Any, **kwargs: Any) -> None:
        if isinstance(ID, dict):
            return stock(self, ID, *args, **kwargs)
        part = _resolved(ID, policy())
        record_on_chemical(self, part, policy())
        on_selected_values(stock, part, policy())(self, ID, *args, **kwargs)
        for read in group_readers:
            on_selected_values(read, part, policy())(self)
        hand_on_with_atoms(self)
        if not part.subject.substance.record:
            _invented[self.CAS] = part.subject

    return init


def _step(stock: Any, policy: Callable[[], str]) -> Callable[[Any], Any]:
    @wraps(stock)
    def step(self: Any) -> Any:
        if not (part := origin_of(self)):
            return stock(self)
        is_derived = stock.__name__ == "set_TP_sources"
        return on_selected_values(stock, with_edits(part, self, policy()) if is_derived else part, policy())(self)

    return step


def _with_our_rules(stock: Callable[[Any], None], policy: Callable[[], str]) -> Callable[[Any], None]:
    @wraps(stock)
    def step(self: Any) -> None:
        stock(self)
        parts = [part for part in map(origin_of, self.Chemicals) if part]
        if len(parts) == len(self.Chemicals) and takes_our_rules(parts, policy()):
            give_rules(self, lambda: parts)

    return step


def _keeping_own_values(stock: Callable[[Any, Any], Any]) -> Callable[[Any, Any], Any]:
    @wraps(stock)
    def combine(self: Any, other: Any) -> Any:
        own: dict[str, Subject] = {}
        for built in (*self.Chemicals, *getattr(other, "Chemicals", ())):
            part = origin_of(built)
            if part and not part.subject.substance.record:
                _invented.setdefault(built.CAS, part.subject)  # it may come from another process
            if part and part.subject.known and own.setdefault(built.CAS, part.subject).known != part.subject.known:
                raise EstimationError(
                    f"the streams hold {shown(part.subject.name)} with different values of yours: use one set"
                )
        token = _combining.set(own)
        try:
            return stock(self, other)
        finally:
            _combining.reset(token)

    return combine
