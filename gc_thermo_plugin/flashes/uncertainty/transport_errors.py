"""A flash's viscosities, conductivities and surface tension, for each sample of its state."""

import math
from typing import Any

import numpy as np
from scipy.special import ndtri

from ...physics.constants import EDGE
from ..phase_properties.listing import properties
from .sampling import strata

#: Each result, with its phase and its name among `properties`.
RESULTS = {
    "liquid_viscosity": ("liquid0", "mu"),
    "liquid_conductivity": ("liquid0", "k"),
    "surface_tension": ("liquid0", "sigma"),
    "gas_viscosity": ("gas", "mu"),
    "gas_conductivity": ("gas", "k"),
}


class TransportErrors:
    """The central flasher's rules are read at the sample's T, P and composition, and moved within their intervals."""

    def __init__(self, central: Any, count: int, seed: int) -> None:
        self._central, found = central, properties(central)
        deviates = ndtri(strata(np.random.default_rng([seed, 2]), (len(RESULTS),), count))
        estimates: list[Any] = [found.get(phase, {}).get(name) for phase, name in RESULTS.values()]
        widths = [math.log(e.high / e.value) / EDGE if e and e.high else 0.0 for e in estimates]
        self._factors = np.exp(deviates.T * widths)

    def values(self, state: Any, sample: int | None = None) -> np.ndarray:
        """NaN for a phase that either state lacks, and where there are two liquids."""
        phases = {name: self._like_central(name, state) for name in ("liquid0", "gas")}
        found = [phases[phase] and getattr(phases[phase], name)() for phase, name in RESULTS.values()]
        return np.array(found, dtype=float) * (1 if sample is None else self._factors[sample])

    def _like_central(self, name: str, state: Any) -> Any:
        central, own = (
            one.gas if name == "gas" else one.liquid_count == 1 and one.liquid0 for one in (self._central, state)
        )
        if not (central and own):
            return None
        phase = central.to_TP_zs(own.T, own.P, own.zs)
        phase.constants, phase.correlations = central.constants, central.correlations
        phase.assigned_phase = central.assigned_phase
        return phase
