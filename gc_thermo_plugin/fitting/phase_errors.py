"""How far each model's phases are from CoolProp's pure fluids, zone by zone. It sizes intervals and warnings."""

import math
import warnings
from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from typing import Any, NamedTuple

import numpy as np
from CoolProp import CoolProp

from .._tables import write_json
from ..errors import EstimationError
from ..flashes.building import flasher
from ..flashes.phase_properties import zones
from ..hosts.thermo.mixture_rules import model_behind
from ..identity.fluids import ReferenceFluid, fluids

#: The model that stands for each equation.
_MODELS = {"matched": "auto", "PR": "PR", "SRK": "SRK", "UNIFAC": "UNIFAC"}
_REDUCED_TS = (0.35, 0.41, *np.arange(0.435, 1.2, 0.048).tolist(), 1.3, 1.45, 1.6, 1.9, 2.2, 2.7, 3.5, 6, 10, 20, 60)
_PRESSURES = (1e3, 2e4, 1e5, 3e5, 6e5, 1e6, 2e6, 3.5e6, 5e6, 7.5e6, 1e7, 1.5e7, 2e7, 3e7, 5e7)
#: A kind of fluid with fewer states than this in a zone takes the error of ordinary fluids, or its own if larger.
_LEAST_STATES = 4


class ReferenceState(NamedTuple):
    T: float
    P: float
    is_gas: bool
    values: dict[str, float]


def reference_states(name: str) -> Iterator[ReferenceState]:
    """Within the range of the equation, and with what CoolProp has there."""
    fluid = CoolProp.AbstractState("HEOS", name)
    readers = {
        "rho": fluid.rhomolar,
        "Cp": fluid.cpmolar,
        "Cp_ideal_gas": fluid.cp0molar,
        "speed_of_sound": lambda: fluid.speed_sound() * math.sqrt(fluid.molar_mass()),
        "kappa": fluid.isothermal_compressibility,
        "Joule_Thomson": lambda: fluid.first_partial_deriv(CoolProp.iT, CoolProp.iP, CoolProp.iHmolar),
        "mu": fluid.viscosity,
        "k": fluid.conductivity,
    }
    for T in (Tr * fluid.T_critical() for Tr in _REDUCED_TS):
        for P in (*_PRESSURES, *_beside_saturation(name, T)) if fluid.Tmin() < T < fluid.Tmax() else ():
            with suppress(ValueError):
                fluid.update(CoolProp.PT_INPUTS, P, T)
                values = {}
                for key, read in readers.items() if fluid.pmax() >= P else ():
                    with suppress(ValueError):
                        values[key] = read()
                if finite := {key: value for key, value in values.items() if math.isfinite(value)}:
                    yield ReferenceState(T, P, fluid.rhomolar() < fluid.rhomolar_critical(), finite)


def _beside_saturation(name: str, T: float) -> list[float]:
    """Most phases of a flash are saturated."""
    with suppress(ValueError):
        return [share * CoolProp.PropsSI("P", "T", T, "Q", 0, name) for share in (0.99, 1.01)]
    return []


def phase_at(built: Any, state: ReferenceState) -> Any:
    """The phase that the reference has, though the model's vapour pressure may be a little off."""
    phase = (built.gas if state.is_gas else built.liquids[0]).to(T=state.T, P=state.P, zs=[1.0])
    phase.constants, phase.correlations = built.constants, built.correlations
    phase.assigned_phase = "g" if state.is_gas else "l"
    return phase


def ln_error(phase: Any, name: str, expected: float) -> float:
    """A value of the wrong sign, or none, counts as `zones.UNKNOWN`."""
    try:
        return min(abs(math.log(getattr(phase, name)() / expected)), zones.UNKNOWN)
    except (ArithmeticError, ValueError, TypeError):
        return zones.UNKNOWN


def _errors_of(fluid: ReferenceFluid) -> Iterator[tuple[tuple[str, str, str, str], float]]:
    states = list(reference_states(fluid.name))
    for equation, name in _MODELS.items():
        with suppress(EstimationError):
            built = flasher([fluid.CAS], name)
            held = model_behind(built.constants, built.correlations)
            assert held
            kind = zones.kind_of(held.model.species[0])
            for state in states if zones.equation_of(built.gas) == equation else ():
                phase, zone = phase_at(built, state), zones.zone_of(held.model, state.T, state.P, [1.0], state.is_gas)
                values = dict(state.values)
                ideal = values.pop("Cp_ideal_gas", None)
                if ideal and state.is_gas and "Cp" in values:  # the ideal gas has an interval of its own
                    values["Cp"] += phase.Cp_ideal_gas() - ideal
                for key, expected in values.items():
                    if equation == "matched" or key not in ("mu", "k"):
                        yield (equation, key, kind, zone), ln_error(phase, key, expected)


def build() -> None:
    errors: dict[tuple[str, str, str, str], list[float]] = defaultdict(list)
    with warnings.catch_warnings(action="ignore"):
        # The spin isomers of hydrogen lack thermo's curves, and would only widen what hydrogen has shown.
        for fluid in (fluid for fluid in fluids() if fluid.CAS and not fluid.name.startswith(("Para", "Ortho"))):
            for key, error in _errors_of(fluid):
                errors[key].append(error)
    table: dict[str, Any] = defaultdict(lambda: defaultdict(lambda: defaultdict(dict)))
    for (equation, name, kind, zone), own in sorted(errors.items()):
        ninety = np.quantile(own, 0.9, method="higher")
        if len(own) < _LEAST_STATES:
            ninety = max(ninety, np.quantile(errors.get((equation, name, "ordinary", zone), own), 0.9))
        table[equation][name][kind][zone] = max(float(f"{ninety:.2g}"), 1e-4)
    write_json(zones.FILE, table)
