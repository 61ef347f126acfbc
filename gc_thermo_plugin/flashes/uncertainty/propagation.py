"""Carries the intervals of estimated constants, and the error of the model, through a flash."""

import math
import warnings
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any, Unpack

import numpy as np

from ...errors import EstimationError, EstimationWarning
from ...mixtures.models import FLASH_NEEDS
from ...physics.constants import R
from ...provider import PropertyProvider
from ...resolution.components import Component, Identifiers, as_list
from ..building import Setup
from ..options import FlashArguments
from ..specifications import checked_composition, checked_specifications
from .model_error import Errors, ModelError
from .result import Influence, Uncertainty
from .sampling import Sampler, draws
from .transport_errors import RESULTS, TransportErrors

#: The results that are one number each, in the order of their columns. The compositions follow them.
_SCALARS = ("T", "P", "VF", "liquid_density", "Hvap", *RESULTS)
_TRANSPORT = slice(len(_SCALARS) - len(RESULTS), len(_SCALARS))
#: More cuts than this are ranked as one.
_FEW_CUTS = 3


def flash_uncertainty(
    ids: Identifiers,
    zs: Iterable[float] | None = None,
    *,
    samples: int = 200,
    seed: int = 0,
    **arguments: Unpack[FlashArguments],
) -> Uncertainty:
    """Flash at two of `T`, `P`, `VF`, `H` and `S`, in SI, with error bars. Other arguments are those of `flasher`.

    The intervals hold the errors of the estimated constants, and the error that the model has shown against data.

    >>> result = flash_uncertainty(["CCCC(C)C(CC)COC(=O)CC(C)C"], P=101325, VF=0, samples=20)
    >>> result.T[0] < result.state.T < result.T[1], result.ranking[0].property
    (True, 'Tb')
    """
    options: dict[str, Any] = dict(arguments)
    specs = checked_specifications({name: options.pop(name, None) for name in ("T", "P", "VF", "H", "S")})
    setup = Setup(as_list(ids), **options)
    return propagate(setup, checked_composition(zs, len(setup.ids)), specs, samples, seed)


def propagate(setup: Setup, zs: list[float], specs: Mapping[str, float], samples: int, seed: int) -> Uncertainty:
    sampling = Sampling(setup, samples, seed)
    state = sampling.central.flash(zs=zs, **specs)
    central, size, transport = _outputs(state), len(zs), TransportErrors(state, samples, seed)
    central[_TRANSPORT] = transport.values(state)
    (found,) = sampling.outputs([(specs, state)], transport)
    if (failed := int(np.isnan(found[:, 0]).sum())) == samples:
        raise EstimationError(
            f"all {samples} sampled flashes failed: try specifications further from the critical point"
        )
    bounds: list[Any] = [
        None if math.isnan(value + low) else (low, high)
        for value, (low, high) in zip(central, percentiles(found).T.tolist(), strict=True)
    ]
    xs, ys = (bounds[k : k + size] if bounds[k] else None for k in (len(_SCALARS), len(_SCALARS) + size))
    ranked_by = next(name for name in _SCALARS if name not in specs)
    return Uncertainty(
        state,
        xs=xs,
        ys=ys,
        ranked_by=ranked_by,
        ranking=_ranking(sampling, state, specs, ranked_by),
        samples=samples,
        failed=failed,
        notes=_notes(sampling.samplers, state),
        **dict(zip(_SCALARS, bounds, strict=False)),
    )


def saturation_bands(
    setup: Setup, Ts: Sequence[float], samples: int, provider: PropertyProvider | None = None
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """One component's value, 5 % point and 95 % point of P, the liquid's molar density, and Hvap: a row for each T."""
    sampling = Sampling(setup, samples, 0, provider)
    points = {k: ({"T": T, "VF": 0.0}, attempt(sampling.central, [1.0], {"T": T, "VF": 0})) for k, T in enumerate(Ts)}
    points = {k: point for k, point in points.items() if point[1]}
    result = np.full((3, len(Ts), len(_SCALARS) + 2), np.nan)
    for (k, (_, state)), found in zip(points.items(), sampling.outputs(list(points.values())), strict=True):
        result[:, k] = _outputs(state), *percentiles(found)
    columns = [_SCALARS.index(name) for name in ("P", "liquid_density", "Hvap")]
    value, low, high = result[:, :, columns] * [1, 1000 / sampling.central.constants.MWs[0], 1]
    return value, low, high


class Sampling:
    """A flasher, flashers for its sampled constants, and a sample of the model's error to go with each."""

    def __init__(self, setup: Setup, samples: int, seed: int, provider: PropertyProvider | None = None) -> None:
        self.setup, self.central, self.samples, self._seed = setup, setup.flasher(setup.parts), samples, seed
        self.samplers = [Sampler(part, setup.replace, setup.eos, provider) for part in setup.parts]
        self.model_error = ModelError(setup, self.central, self.samplers, samples, seed)

    def flasher(self, parts: Sequence[Component]) -> Any:
        """None for constants that no compound could have."""
        if all(a is b for a, b in zip(parts, self.setup.parts, strict=True)):
            return self.central
        try:
            with warnings.catch_warnings(action="ignore", category=EstimationWarning):
                return self.setup.flasher(parts)
        except EstimationError:
            return None

    def flashers(self) -> Iterator[Any]:
        return map(self.flasher, draws(self.samplers, self.samples, self._seed))

    def outputs(
        self, points: Sequence[tuple[Mapping[str, float], Any]], transport: TransportErrors | None = None
    ) -> np.ndarray:
        """By point, sample and result. A point is a pair of specifications and the central state that they gave."""
        errors = [self.model_error.at(state) for _, state in points]
        found = np.full((len(points), self.samples, len(_SCALARS) + 2 * self.central.N), np.nan)
        for sample, flasher in enumerate(self.flashers()):
            for k, (specs, state) in enumerate(points):
                found[k, sample], moved = _with_errors(
                    flasher, state, specs, Errors(*(own[sample] for own in errors[k]))
                )
                if transport and moved:
                    found[k, sample, _TRANSPORT] = transport.values(moved, sample)
        return found


def attempt(flasher: Any, zs: list[float], specs: Mapping[str, float]) -> Any:
    """The state, or None. It is quiet, since the central flash has given the warnings already."""
    try:
        with warnings.catch_warnings(action="ignore", category=EstimationWarning):
            return flasher and flasher.flash(zs=zs, **specs)
    except EstimationError:
        return None


def percentiles(samples: np.ndarray) -> np.ndarray:
    """The 5 and 95 % points along the first axis; NaN where no sample has a value."""
    with warnings.catch_warnings(action="ignore", category=RuntimeWarning):
        return np.nanquantile(samples, [0.05, 0.95], axis=0, method="hazen")


def _with_errors(
    flasher: Any, central: Any, specs: Mapping[str, float], errors: Errors
) -> tuple[np.ndarray | float, Any]:
    """The outputs, and the state that gave them.

    A fluid whose K values are higher than the model's by some factor acts as the model does at a lower pressure.
    """
    factor, shifted = math.exp(errors.P), dict(specs)
    if "P" in specs:
        shifted["P"] /= factor
    if "S" in specs:
        shifted["S"] += R * central.VF * float(errors.P)
    if not (state := attempt(flasher, central.zs, shifted)):
        return math.nan, None
    found = _outputs(state)
    found[1] = specs.get("P", state.P * factor)
    found[3 : _TRANSPORT.start] *= np.exp([-errors.volume, errors.Hvap])
    x, y = found[len(_SCALARS) :].reshape(2, -1)
    if state.liquids and state.gas is not None:
        # The rest of the error moves the components against each other.
        K = np.maximum(y, 1e-300) / np.maximum(x, 1e-300) * np.exp(errors.K - errors.P)
        x = state.zs / (1 - state.VF + state.VF * K)
        found[len(_SCALARS) :] = *(x / x.sum()), *(K * x / (K @ x))
    return found, state


def _outputs(state: Any) -> np.ndarray:
    xs = ys = [math.nan] * state.N
    density = Hvap = math.nan
    if state.gas is not None:
        ys = state.gas.zs
    if state.liquids:
        xs, liquid = state.liquid_zs, state.liquid0 if state.liquid_count == 1 else state.liquid_bulk
        density = liquid.rho_mass()
        if state.N == 1 and state.gas is not None:
            Hvap = state.gas.H() - liquid.H()
    return np.array([state.T, state.P, state.VF, density, Hvap, *[math.nan] * len(RESULTS), *xs, *ys])


def _ranking(sampling: Sampling, state: Any, specs: Mapping[str, float], result: str) -> list[Influence]:
    samplers, central, ranking = sampling.samplers, getattr(state, result), []
    cuts = [sampler for sampler in samplers if sampler.shares_errors]
    together = cuts if len(cuts) > _FEW_CUTS else []
    groups = [(sampler.part.subject.name, [sampler]) for sampler in samplers if sampler not in together]
    for label, group in [*groups, (f"all {len(cuts)} cuts", together)]:
        for name in dict.fromkeys(name for sampler in group for name in sampler.names):
            values = [central]
            for end in (0, 1):
                parts = [s.ends[name][end] if s in group and name in s.names else s.part for s in samplers]
                if moved := attempt(sampling.flasher(parts), state.zs, specs):
                    values.append(getattr(moved, result))
            if (swing := float(np.ptp(values))) > 1e-6 * abs(central):
                ranking.append(Influence(label, name, swing))
    return sorted(ranking, key=lambda influence: -influence.swing)


def _notes(samplers: list[Sampler], state: Any) -> tuple[str, ...]:
    notes = [
        "the intervals hold the errors of estimated constants, and the error that the model has shown against data"
    ]
    if state.liquid_count > 1:
        notes.append("x is that of the liquids together; the error of their solubility in each other is not included")
    for sampler in samplers:
        values = sampler.part.values
        if fixed := [
            n for n in FLASH_NEEDS[:2] if values[n].kind in ("estimated", "compiled") and n not in sampler.names
        ]:
            notes.append(f"{', '.join(fixed)} of {values.name}: not measured, but without an interval, so held fixed")
    return tuple(notes)
