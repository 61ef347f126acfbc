"""Runs one provider on one molecule, and checks and labels what it returns."""

import warnings
from collections.abc import Mapping
from typing import Any

from .errors import EstimationError, EstimationWarning, shown
from .intervals import add_intervals
from .plugins import is_ours, provider_named
from .provider import PROPERTIES, Estimate, Prediction, PropertyProvider, as_user_values, possible, uses_known
from .results import Estimates
from .structure.molecule import Molecule
from .subjects import Subject, identify
from .units import written

ORGANIC_ONLY = "Give one neutral organic molecule, or supply the values as known"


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
    is_molecule = isinstance(subject.substance, Molecule)
    options = checked_options(provider_named(method), order=order, data=data) if is_molecule else {}
    return estimate_subject(subject, method, options)


def estimate_subject(subject: Subject, method: str, options: Mapping[str, Any]) -> Estimates:
    substance, name, values = subject
    if not isinstance(substance, Molecule):
        return substance._estimates(method, name, values)
    prediction = predict(provider_named(method), substance, values, options)
    if substance.unsupported and not prediction.values:
        raise EstimationError(f"{shown(name)} cannot be estimated: {substance.unsupported}. {ORGANIC_ONLY}")
    found = as_estimates(prediction, method) | as_user_values(values)
    return Estimates(name, found, prediction.unavailable, prediction.groups)


def checked_options(provider: PropertyProvider, **given: Any) -> dict[str, Any]:
    options = {name: value for name, value in given.items() if value is not None}
    for name in options:
        if name not in provider.options:
            raise EstimationError(f"the method {provider.name} takes no {name}: drop it, or see `gc-thermo methods`")
    return provider.prepare(options) if options else options


def predict(
    provider: PropertyProvider,
    molecule: Molecule,
    known: Mapping[str, float],
    options: Mapping[str, Any] | None = None,
    supplier: Prediction | None = None,
) -> Prediction:
    """A provider's possible values. Each of its other properties has a reason in `unavailable`.

    `supplier` stands in for the method that would otherwise estimate the provider's needs.
    """
    try:
        if reason := provider.declines(molecule):
            raise EstimationError(reason)
        inputs, origins = _inputs(provider, molecule, known, supplier)
        prediction = provider.estimate(molecule, inputs, **(options or {}))
        _drop_impossible(prediction, inputs)
    except EstimationError as error:
        return Prediction(unavailable=dict.fromkeys(provider.properties, f"{provider.name} declines: {error}"))
    except Exception as error:
        if is_ours(provider):
            raise
        failure = f"the plugin {provider.name} failed: {error!r}"
        warnings.warn(failure, EstimationWarning, stacklevel=2)
        return Prediction(unavailable=dict.fromkeys(provider.properties, failure))
    for need, origin in origins.items():
        prediction.note(origin, *provider.needs[need])
    add_intervals(prediction, provider.name, (options or {}).get("order"), molecule, known)
    if molecule.has_isotopes:
        prediction.note("isotope labels are ignored")
    for name in provider.properties:
        if name not in prediction.values:
            prediction.unavailable.setdefault(name, f"{provider.name} gives no value for this molecule")
    return prediction


def as_estimates(prediction: Prediction, method: str) -> dict[str, Estimate]:
    sources, intervals, notes = prediction.sources, prediction.intervals, prediction.notes
    found = {}
    for name, value in prediction.values.items():
        low, high = intervals.get(name, (None, None))
        unit, source = PROPERTIES[name].unit, sources.get(name, method)
        found[name] = Estimate(value, unit, "estimated", source, low, high, tuple(notes.get(name, ())))
    return found


def _inputs(
    provider: PropertyProvider, molecule: Molecule, known: Mapping[str, float], supplier: Prediction | None
) -> tuple[Mapping[str, float], dict[str, str]]:
    """The known values with what the provider needs besides, and a note on where each needed one came from."""
    inputs, origins = known, {}
    for need in provider.needs:
        if need in known:
            origins[need] = uses_known(need)
        elif need in provider.properties:
            origins[need] = f"uses the method's own estimate of {need}"
        else:
            source = supplier or predict(provider_named(provider.needs_from), molecule, known)
            if need in source.values:
                inputs = {**inputs, need: source.values[need]}
                value = written(source.values[need], PROPERTIES[need].unit)
                origins[need] = f"uses {need} = {value}, estimated by {source.sources.get(need, provider.needs_from)}"
            elif set(provider.needs[need]) >= set(provider.properties):
                raise EstimationError(f"it needs {need}: give it as a known value")
    return inputs, origins


def _drop_impossible(prediction: Prediction, known: Mapping[str, float]) -> None:
    values = prediction.values
    reasons = {
        name: f"the equations give {written(value, PROPERTIES[name].unit)}, which is impossible"
        for name, value in values.items()
        if not possible(name, value)
    }
    Tb = known.get("Tb", values.get("Tb"))
    if Tb and "Tc" in values and values["Tc"] <= Tb:
        reasons["Tc"] = f"the equations give {values['Tc']:.0f} K, which is not above Tb = {Tb:.0f} K"
    for name in reasons:
        del values[name]
    prediction.unavailable |= reasons
