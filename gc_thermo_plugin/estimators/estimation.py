"""`estimate`: one method's values for one substance, each labelled."""

from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any

from ..errors import EstimationError, shown
from ..identity.subjects import Subject, identify
from ..plugins import provider_named
from ..provider import PROPERTIES, Estimate, PropertyProvider, as_user_values
from ..results import Estimates
from ..structure.molecule import Molecule
from .running import checked_options, predict

ORGANIC_ONLY = "Give one neutral organic molecule, or supply the values as known"


@dataclass(frozen=True)
class Question:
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


def estimate(
    identifier: Any,
    method: str = "best",
    *,
    order: int | None = None,
    known: Mapping[str, Any] | None = None,
    data: Any = None,
) -> Estimates:
    """Estimate from structure, with no look-up. `known` values are returned as they are, and used as inputs.

    `order` limits a method with several orders of groups. `data` adds your own measurements (a file, or a
    DataFrame) to a distance-weighted method. A method that declines the molecule leaves every property
    in `unavailable`, with the reason.

    >>> round(estimate("CCC(C)(C)O", method="joback")["Tb"].value, 2)
    402.95
    """
    subject = identify(identifier, known)
    options = partial(checked_options, order=order, data=data)
    return answer(subject, Question(subject.name, method, subject.known, options))


def answer(subject: Subject, question: Question) -> Estimates:
    """The estimates, with the known values in their places."""
    substance = subject.substance
    found = substance.estimates(question)
    if substance.unsupported and not found:
        raise EstimationError(f"{shown(question.name)} cannot be estimated: {substance.unsupported}. {ORGANIC_ONLY}")
    return Estimates(
        found.name, {**found, **as_user_values(question.known)}, found.unavailable, found.groups, subject.identity
    )
