"""The default method: for each property, the first method in a cross-validated ranking that has a value."""

from collections.abc import Collection, Mapping, Sequence
from functools import cached_property
from typing import Any

from .._tables import read_json
from ..plugins import is_ours, methods
from ..property_records import PROPERTIES
from ..provider import Prediction, PropertyProvider
from ..structure.molecule import Molecule
from . import combustion
from .intervals import FILE
from .provider_calls import predict, prefetch


def _plugins() -> list[PropertyProvider]:
    return [provider for provider in methods().values() if not is_ours(provider)]


class Best(PropertyProvider):
    """Outside plugins come last: they fill what the package's own methods decline."""

    name = "best"
    citation = "this package: for each property, the method with the least cross-validated error"
    properties = tuple(PROPERTIES)
    selective = True

    @cached_property
    def _ranking(self) -> dict[str, list[str]]:
        """A property that has not been cross-validated goes to those of our methods that offer it, in their order."""
        ranked = read_json(FILE)["ranking"]
        ours = [p for p in methods().values() if is_ours(p) and p is not self]
        return {name: ranked.get(name) or [p.name for p in ours if name in p.properties] for name in self.properties}

    def anticipate(
        self, batch: Sequence[tuple[Molecule, Mapping[str, float]]], wanted: Collection[str] | None = None
    ) -> None:
        names = self._names(wanted)
        for method in dict.fromkeys(self._ranking[name][0] for name in names if self._ranking[name]):
            prefetch(methods()[method], batch, names)
        left_to_plugins = [(molecule, known) for molecule, known in batch if molecule.unsupported]
        for plugin in _plugins() if left_to_plugins else ():
            prefetch(plugin, left_to_plugins, names)

    def _names(self, wanted: Collection[str] | None) -> Sequence[str]:
        """The wanted properties, with those that they may be derived from."""
        if wanted is None:
            return self.properties
        needs = {need for plugin in _plugins() for need in plugin.needs}
        needs.update(combustion.INPUTS if "Hc" in wanted else ())
        return [name for name in self.properties if name in wanted or name in needs]

    def declines(self, molecule: Molecule) -> str | None:
        return None

    def estimate(self, molecule: Molecule, known: Mapping[str, float], **options: Any) -> Prediction:
        outside, names = _plugins(), self._names(options.get("wanted"))
        chosen, asked = Prediction(), dict[str, Prediction]()
        for name in names:
            for method in self._ranking[name] + [p.name for p in outside if name in p.properties]:
                if method not in asked:
                    # What has been chosen so far is all that a plugin's needs can be met from.
                    supplied = None if method in self._ranking[name] else chosen
                    asked[method] = predict(methods()[method], molecule, known, supplier=supplied, wanted=names)
                found = asked[method]
                if name in found.values:
                    chosen.values[name], chosen.sources[name] = found.values[name], method
                    chosen.notes[name] = list(found.notes.get(name, ()))
                    chosen.inputs[name] = found.inputs.get(name, [])
                    if name in found.intervals:
                        chosen.intervals[name] = found.intervals[name]
                    chosen.groups = chosen.groups or found.groups
                    chosen.unavailable.pop(name, None)
                    break
                chosen.unavailable.setdefault(name, molecule.unsupported or found.unavailable[name])
        return chosen
