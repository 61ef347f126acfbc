"""The properties of each phase of a flash, as Estimates."""

import math
from collections.abc import Iterator
from contextlib import suppress
from typing import Any, TypedDict

import numpy as np
from thermo import EquilibriumState

from ...errors import EstimationError, shown
from ...hosts.thermo.mixture_rules import model_behind
from ...mixtures.transport.butler import tension_between_liquids
from ...mixtures.transport.dense_fluid import OneFluid
from ...mixtures.transport.diffusion import diffusivities
from ...mixtures.transport.phase_model import PhaseModel
from ...provider import Estimate, Kind
from .result_phases import ResultPhase, doubt_about
from .transport_estimates import LiquidBasis, TransportEstimates, with_interval
from .zones import equation_of, error_of, is_gas

_EQUATIONS = {
    "matched": "a cubic equation, matched to each component's curves",
    "reference": "CoolProp's reference equation",
    "PR": "Peng-Robinson",
    "SRK": "Soave-Redlich-Kwong",
}
#: Half the 90 % intervals of the logarithm of a diffusivity, in a thin gas and in a liquid, and of the tension between
#: two liquids. They are what these correlations are reported to show, and were not measured here.
_OF_FULLER, _OF_WILKE_AND_CHANG, _OF_INTERFACE = 0.12, 0.45, 0.4


class PhaseProperties(TypedDict, total=False):
    """Of one phase, in SI. What it does not have, as a gas has no `sigma`, is left out.

    `rho` is in kg/m3, `Cp` in J/(mol K) and `speed_of_sound` in m/s. `diffusivities` follow the components' order.
    `interfacial_tension` is against the other liquid, or of three against the most abundant other one.
    """

    rho: Estimate
    Cp: Estimate
    mu: Estimate
    k: Estimate
    sigma: Estimate
    speed_of_sound: Estimate
    diffusivities: list[Estimate]
    interfacial_tension: Estimate


def properties(state: EquilibriumState) -> dict[str, PhaseProperties]:
    """The properties of each phase of a flash, with sources and 90 % intervals: "gas", "liquid0", "liquid1".

    >>> from gc_thermo_plugin import flasher
    >>> state = flasher(["glycerol", "water"], "auto").flash(T=293.15, P=101325, zs=[0.164, 0.836])
    >>> mu = properties(state)["liquid0"]["mu"]
    >>> mu.value == state.liquid0.mu(), mu.low < 6e-3 < mu.high  # as Segur and Oberstar measured
    (True, True)
    """
    if not isinstance(state, EquilibriumState):
        raise EstimationError(f"{shown(state)} is no result of a flash: give what flasher(...).flash(...) returns")
    if (held := model_behind(state.constants, state.correlations)) is None:
        raise EstimationError("this state's components carry no sources: build its packages with flasher or from_IDs")
    model, found = held.model_for(state.zs), {}
    for name, phase in (("gas", state.gas), *((f"liquid{k}", liquid) for k, liquid in enumerate(state.liquids))):
        if phase is not None:
            found[name] = PhaseProperties(**{key: e for key, e in _of_phase(phase, model) if e})  # type: ignore[typeddict-item]
    for k, liquid in enumerate(state.liquids if state.liquid_count > 1 else ()):
        other = max((j for j in range(state.liquid_count) if j != k), key=state.liquids_betas.__getitem__)
        notes = [f"against liquid{other}"] * (state.liquid_count > 2)
        found[f"liquid{k}"]["interfacial_tension"] = _between(liquid, state.liquids[other], notes)
    return found


def _of_phase(phase: Any, model: PhaseModel) -> Iterator[tuple[str, Any]]:
    transport = TransportEstimates(phase, model)
    yield "rho", _density(transport)
    yield "Cp", _by_equation("Cp", "J/(mol K)", transport)
    with suppress(EstimationError):  # a component may lack a curve
        yield "mu", (mu := transport.viscosity())
        yield "diffusivities", mu and _diffusivities(transport, mu)
    with suppress(EstimationError):
        yield "k", transport.conductivity()
    with suppress(EstimationError):
        yield "sigma", transport.tension()
    if is_gas(phase) or equation_of(phase) != "UNIFAC":  # that liquid is incompressible
        yield "speed_of_sound", _by_equation("speed_of_sound", "m/s", transport, math.sqrt(1000 / phase.MW()))


def _origin(phase: Any) -> tuple[Kind, str]:
    equation = equation_of(phase)
    source = _EQUATIONS.get(equation) or ("the ideal gas" if is_gas(phase) else "the pure liquids' curves")
    return "measured" if equation == "reference" else "estimated", source


def _volume_basis(transport: TransportEstimates) -> LiquidBasis | None:
    """None for what does not follow the liquids' curves. PR and SRK have no terms for the pairs."""
    equation, liquids = equation_of(transport.phase), transport.liquids
    if is_gas(transport.phase) or liquids is None or equation == "reference":
        return None
    has_terms = equation not in ("PR", "SRK") and len(liquids.x) > 1
    return transport.basis("Vml", transport.model.volume_terms if has_terms else None)


def _density(transport: TransportEstimates) -> Estimate:
    phase = transport.phase
    (kind, source), error = _origin(phase), error_of("rho", phase, transport.model)
    if basis := _volume_basis(transport):
        error = math.hypot(error, basis.error(1e-6 / phase.V()))
        source = basis.source(source) if basis.terms else source
    return with_interval(phase.rho_mass(), "kg/m3", kind, source, error)


def mixing_error_of_density(liquid: Any) -> float:
    """What its pairs add to half the interval of the logarithm."""
    held = model_behind(liquid.constants, liquid.correlations)
    basis = _volume_basis(TransportEstimates(liquid, held.model)) if held else None
    return basis.mixing_error(1e-6 / liquid.V()) if basis else 0.0


def _by_equation(name: str, unit: str, transport: TransportEstimates, factor: float = 1.0) -> Estimate | None:
    phase, model = transport.phase, transport.model
    try:
        value = phase.quietly(name) if isinstance(phase, ResultPhase) else getattr(phase, name)()
    except (ArithmeticError, ValueError):
        return None
    if isinstance(value, complex):  # the model's heat capacities are impossible here
        return None
    error, doubt = error_of(name, phase, model), doubt_about(name, phase)
    if name == "Cp":
        error = math.hypot(error, _of_Cp_curves(phase, model) / abs(value))
    return with_interval(value * factor, unit, *_origin(phase), error, *filter(None, [doubt]))


def _of_Cp_curves(phase: Any, model: PhaseModel) -> float:
    """Half the interval of the components' own heat capacities, in J/(mol K)."""
    curves = [(x, s.part.values.curves) for x, s in zip(phase.zs, model.species, strict=True) if x]
    name = "Cpg" if is_gas(phase) else "Cpl"
    found = [(x, own[name].at(phase.T)) for x, own in curves if name in own]
    return float(sum(x * (e.high - e.low) / 2 for x, e in found if e.low and e.high))


def _diffusivities(transport: TransportEstimates, mu: Estimate) -> list[Estimate]:
    phase, model = transport.phase, transport.model
    present, x = model.present(phase.zs), np.array(phase.zs)
    likeness = OneFluid(present.c, present.x).state(phase.T, phase.P, is_gas(phase)).liquid_likeness
    thickening = mu.value / transport.viscosity_parts.dilute
    values = diffusivities(model.species, model.components, phase.T, x, phase.V(), mu.value, (thickening, likeness))
    names = ["Fuller's equation"] * (likeness < 1) + ["Wilke and Chang's equation"] * (likeness > 0)
    of_mu = math.log(mu.high / mu.value) if mu.high else 0.0
    error = max(math.hypot(_OF_WILKE_AND_CHANG, of_mu) * max(likeness, 1 - thickening**-0.5), _OF_FULLER)
    note = "Maxwell-Stefan's, through the rest of the phase; Fick's is this times d ln a / d ln x"
    return [with_interval(value, "m2/s", "estimated", " and ".join(names), error, note) for value in values.tolist()]


def _between(liquid: Any, other: Any, notes: list[str]) -> Estimate:
    value = float(tension_between_liquids(math.log(np.minimum(liquid.zs, other.zs).sum()), liquid.T))
    source = "from the mutual solubilities, after Donahue and Bartell"
    # A small tension is known no better than to a few mN/m.
    error = min(math.hypot(_OF_INTERFACE, 2e-3 / max(value, 1e-9)), 3)
    return with_interval(value, "N/m", "estimated", source, error, *notes)
