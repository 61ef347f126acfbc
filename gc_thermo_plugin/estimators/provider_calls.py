"""Runs one provider on one molecule, and checks what it returns."""

import warnings
from collections.abc import Collection, Mapping, Sequence
from contextlib import suppress
from typing import Any

from ..errors import EstimationError, EstimationWarning
from ..plugins import is_ours, provider_named
from ..property_records import PROPERTIES, possible
from ..provider import Prediction, PropertyProvider, constants_in, written
from ..structure.molecule import Molecule
from .intervals import add_intervals


def checked_options(provider: PropertyProvider, **given: Any) -> dict[str, Any]:
    options = {name: value for name, value in given.items() if value is not None}
    for name in options:
        if name not in provider.options:
            raise EstimationError(f"the method {provider.name} takes no {name}: drop it, or see `gc-thermo methods`")
    return provider.prepare(options) if options else options


def _narrowed(provider: PropertyProvider, wanted: Collection[str] | None) -> dict[str, Any]:
    """The keyword that tells a provider to do less, if it takes one and there is less to do."""
    if wanted is None or not provider.selective:
        return {}
    asked = frozenset(wanted).intersection(provider.properties)
    return {"wanted": asked} if len(asked) < len(provider.properties) else {}


def prefetch(
    provider: PropertyProvider,
    batch: Sequence[tuple[Molecule, Mapping[str, float]]],
    wanted: Collection[str] | None = None,
) -> None:
    """Lets a provider work ahead. That only saves time: if it fails, the molecule at fault fails again on its own."""
    with suppress(Exception):
        usable = [(molecule, constants_in(known)) for molecule, known in batch if not provider.declines(molecule)]
        provider.anticipate(usable, **_narrowed(provider, wanted))


def predict(
    provider: PropertyProvider,
    molecule: Molecule,
    known: Mapping[str, float],
    options: Mapping[str, Any] | None = None,
    supplier: Prediction | None = None,
    wanted: Collection[str] | None = None,
) -> Prediction:
    """A provider's possible values. Each of its other properties has a reason in `unavailable`.

    `supplier` stands in for the method that would otherwise estimate the provider's needs. Properties that are not
    `wanted` may be left out.
    """
    known = constants_in(known)
    try:
        if reason := provider.declines(molecule):
            raise EstimationError(reason)
        inputs, origins = _inputs(provider, molecule, known, supplier)
        prediction = provider.estimate(molecule, inputs, **(options or {}), **_narrowed(provider, wanted))
        _drop_impossible(prediction, inputs)
    except EstimationError as error:
        return Prediction(unavailable=dict.fromkeys(provider.properties, f"{provider.name} declines: {error}"))
    except Exception as error:
        if is_ours(provider):
            raise
        failure = f"the plugin {provider.name} failed: {error!r}"
        warnings.warn(failure, EstimationWarning, stacklevel=2)
        return Prediction(unavailable=dict.fromkeys(provider.properties, failure))
    for need, dependants in provider.needs.items():
        if need in origins:
            prediction.note(origins[need], *dependants)
        elif need in known:
            for name in dependants or prediction.values:
                prediction.inputs.setdefault(name, []).append(need)
    add_intervals(prediction, provider.name, (options or {}).get("order"), molecule, known)
    for name in provider.properties:
        if name not in prediction.values and (wanted is None or name in wanted):
            prediction.unavailable.setdefault(name, f"{provider.name} gives no value for this molecule")
    return prediction


def _inputs(
    provider: PropertyProvider, molecule: Molecule, known: Mapping[str, float], supplier: Prediction | None
) -> tuple[Mapping[str, float], dict[str, str]]:
    """The known values with what the provider needs besides, and a note on where each of those came from."""
    inputs, origins = known, {}
    for need in provider.needs:
        if need in known:
            continue
        if need in provider.properties:
            origins[need] = f"uses the method's own estimate of {need}"
        else:
            source = supplier or predict(provider_named(provider.needs_from), molecule, known, wanted=provider.needs)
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
