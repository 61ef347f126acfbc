"""What is asked of a substance's method, and the labelling of its answer."""

from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass
from typing import Any

from ..plugins import provider_named
from ..property_records import PROPERTIES
from ..provider import Estimate, PropertyProvider
from ..results import Estimates
from ..structure.molecule import Molecule
from .provider_calls import predict


@dataclass(frozen=True)
class MethodRequest:
    """A `Request` to the installed method of this name, or else to `provider`."""

    name: str
    method: str
    known: Mapping[str, float]
    #: The user's options, as the provider's `estimate` wants them.
    options: Callable[[PropertyProvider], Mapping[str, Any]] = lambda provider: {}
    provider: PropertyProvider | None = None
    #: Inputs that are estimates themselves, so that no note calls them known.
    assumed: Collection[str] = ()
    #: The properties to estimate, if not all.
    wanted: Collection[str] | None = None

    def from_structure(self, molecule: Molecule) -> Estimates:
        provider = self.provider or provider_named(self.method)
        prediction = predict(provider, molecule, self.known, self.options(provider), wanted=self.wanted)
        isotopes = ["isotope labels are ignored"] if molecule.has_isotopes else []
        found = {}
        for name, value in prediction.values.items():
            low, high = prediction.intervals.get(name, (None, None))
            inputs = [f"uses the known {key}" for key in prediction.inputs.get(name, ()) if key not in self.assumed]
            notes = (*prediction.notes.get(name, ()), *inputs, *isotopes)
            source = prediction.sources.get(name, self.method)
            found[name] = Estimate(value, PROPERTIES[name].unit, "estimated", source, low, high, notes)
        return Estimates(self.name, found, prediction.unavailable, prediction.groups)
