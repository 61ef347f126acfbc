"""The components of a mixture, each with its selected values."""

import threading
import warnings
from collections import OrderedDict
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

from ..errors import EstimationError, EstimationWarning, shown
from ..identity.known_values import Known
from ..identity.subjects import Identifier, Subject, identify
from ..plugins import methods
from ..results import Estimates
from .evidence import numbers
from .resolve import check_policy, resolve_all
from .rules.conflicts import SelectedSet, cubic_does_not_boil_at_Tb

MAX_COMPONENTS = 500
#: The components of a mixture; or one.
Identifiers: TypeAlias = Iterable[Identifier] | Identifier
#: The known values of each component: by its identifier or position, or in order.
KnownEach: TypeAlias = Mapping[Any, Known] | Sequence[Known | None]


@dataclass(frozen=True, eq=False)
class Component:
    subject: Subject
    values: Estimates

    def value(self, name: str) -> float | None:
        return self.values[name].value if name in self.values else None

    def warn_if_unsound(self, eos: str) -> None:
        """For a flash with a cubic equation that cannot boil at the selected Tb. `resolve` has warned of own values."""
        values = numbers(self.values)
        sublimes = values.get("Tm", 0) > values.get("Tb", 0)
        conflict = cubic_does_not_boil_at_Tb(SelectedSet(values, self.subject.substance, eos))
        if conflict and not sublimes and self.subject.known.keys().isdisjoint(conflict.names):
            advice = "use model='auto', or give your own constants with known="
            warnings.warn(f"{shown(self.subject.name)}: {conflict.text}: {advice}", EstimationWarning, stacklevel=3)

    def require(self, names: Sequence[str], purpose: str) -> None:
        if missing := [name for name in names if name not in self.values]:
            raise EstimationError(
                f"{shown(self.subject.name)} has no {', '.join(missing)}, which {purpose} needs:"
                f" {self.values.unavailable[missing[0]]}. Supply them with known= or register()"
            )


_kept: OrderedDict[Hashable, Component] = OrderedDict()
_lock = threading.Lock()


def component(identifier: Any, replace: str, eos: str = "PR", known: Mapping[str, Any] | None = None) -> Component:
    return _resolved([identify(identifier, known)], replace, eos)[0]


def components(ids: Any, known: Any, replace: str, eos: str = "PR") -> list[Component]:
    """`known` maps an identifier, or its position, to its values; or lists them in order."""
    ids = as_list(ids)
    return _resolved(list(map(identify, ids, per_component(known, ids, "known"))), replace, eos)


def _resolved(subjects: Sequence[Subject], replace: str, eos: str) -> list[Component]:
    """Scripts build on the same compounds again and again, so the latest are kept."""
    check_policy(replace)
    setting = replace, eos, *map(id, methods().values())
    keys = [own and (own, setting) for own in map(Subject.key, subjects)]
    with _lock:
        found = {k: _kept[key] for k, key in enumerate(keys) if key in _kept}
    if new := {k: subject for k, subject in enumerate(subjects) if k not in found}:
        found |= zip(new, map(Component, new.values(), resolve_all([*new.values()], replace, eos)), strict=True)
    with _lock:
        for k, key in enumerate(keys):
            if key:
                _kept[key] = found[k]
                _kept.move_to_end(key)
        while len(_kept) > MAX_COMPONENTS:
            _kept.popitem(last=False)
    return [found[k] for k in range(len(subjects))]


def as_list(ids: Any) -> list[Any]:
    found = [ids] if isinstance(ids, str | Subject) or not hasattr(ids, "__iter__") else list(ids)
    if not 0 < len(found) <= MAX_COMPONENTS:
        raise EstimationError(f"there are {len(found)} components: give from 1 to {MAX_COMPONENTS}")
    return found


def per_component(given: Any, ids: list[Any], what: str) -> list[Any]:
    if given is None:
        return [None] * len(ids)
    if not isinstance(given, Mapping):
        if len(given) != len(ids):
            raise EstimationError(f"{what} has {len(given)} entries for {len(ids)} components: give one for each")
        return list(given)
    if strangers := [key for key in given if key not in ids and key not in range(len(ids))]:
        raise EstimationError(
            f"{what} names {shown(strangers[0])}, which is no component: key it by identifier or position"
        )
    return [given.get(identifier, given.get(k)) for k, identifier in enumerate(ids)]
