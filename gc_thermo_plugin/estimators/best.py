"""The default method: for each property, the first method in a cross-validated ranking that has a value."""

from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import Any

from .._tables import read_json
from ..estimation import predict
from ..intervals import FILE
from ..plugins import is_ours, methods
from ..provider import PROPERTIES, Prediction, PropertyProvider
from ..structure.molecule import Molecule


class Best(PropertyProvider):
    """Outside plugins come last: they fill what the package's own methods decline."""

    name = "best"
    citation = "this package: for each property, the method with the least cross-validated error"
    properties = tuple(PROPERTIES)

    @cached_property
    def _ranking(self) -> dict[str, list[str]]:
        return dict(read_json(FILE)["ranking"])

    def _anticipate(self, batch: Sequence[tuple[Molecule, Mapping[str, float]]]) -> None:
        for method in {ranking[0] for ranking in self._ranking.values()}:
            methods()[method]._anticipate(batch)

    def declines(self, molecule: Molecule) -> str | None:
        return None

    def estimate(self, molecule: Molecule, known: Mapping[str, float], **options: Any) -> Prediction:
        outside = [p for p in methods().values() if not is_ours(p)]
        chosen, asked = Prediction(), dict[str, Prediction]()
        for name in self.properties:
            for method in self._ranking[name] + [p.name for p in outside if name in p.properties]:
                if method not in asked:
                    # What has been chosen so far is all that a plugin's needs can be met from.
                    supplied = None if method in self._ranking[name] else chosen
                    asked[method] = predict(methods()[method], molecule, known, supplier=supplied)
                found = asked[method]
                if name in found.values:
                    chosen.values[name], chosen.sources[name] = found.values[name], method
                    chosen.notes[name] = [note for note in found.notes.get(name, ()) if "isotope" not in note]
                    if name in found.intervals:
                        chosen.intervals[name] = found.intervals[name]
                    chosen.groups = chosen.groups or found.groups
                    chosen.unavailable.pop(name, None)
                    break
                chosen.unavailable.setdefault(name, molecule.unsupported or found.unavailable[name])
        return chosen
