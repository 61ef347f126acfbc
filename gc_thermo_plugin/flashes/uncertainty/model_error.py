"""The error of the model itself, drawn at random beside the errors of the constants."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from scipy.special import ndtri

from ...mixtures.description import MixtureModel, model_of
from ...physics.constants import ATMOSPHERE, EDGE
from ..building import Setup
from ..feed import Feed, fractions
from ..phase_properties.listing import mixing_error_of_density
from .pair_errors import LARGEST, PairErrors
from .sampling import Sampler, deviates_for, strata

REDUCED = (0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 0.97)
#: At those reduced temperatures, the 90 % points of |ln(model / reference equation)| for CoolProp's fluids with their
#: true constants. benchmarks/model_errors.py prints them. "matched" is any equation that follows the selected curves.
EQUATION_ERRORS = {
    ("Hvap", "PR"): (0.1, 0.06, 0.03, 0.027, 0.029, 0.031, 0.114),
    ("Hvap", "SRK"): (0.076, 0.049, 0.041, 0.044, 0.038, 0.027, 0.121),
    ("Hvap", "UNIFAC"): (0.031, 0.006, 0.031, 0.093, 0.223, 0.501, 1.03),
    ("Hvap", "matched"): (0.033, 0.007, 0.01, 0.018, 0.025, 0.04, 0.099),
    ("Psat", "PR"): (0.734, 0.212, 0.067, 0.023, 0.012, 0.016, 0.012),
    ("Psat", "SRK"): (0.482, 0.182, 0.044, 0.007, 0.022, 0.027, 0.017),
    ("Psat", "UNIFAC"): (0.064, 0.002, 0.002, 0.001, 0.001, 0.003, 0.005),
    ("Psat", "matched"): (0.092, 0.006, 0.003, 0.001, 0.001, 0.004, 0.008),
    ("Vml", "PR"): (0.12, 0.131, 0.124, 0.115, 0.095, 0.12, 0.22),
    ("Vml", "PR, translated"): (0.03, 0.026, 0.045, 0.053, 0.043, 0.064, 0.161),
    ("Vml", "PR, translated, light"): (0.084, 0.174, 0.188, 0.17, 0.128, 0.087, 0.163),
    ("Vml", "SRK"): (0.213, 0.239, 0.209, 0.201, 0.203, 0.245, 0.333),
    ("Vml", "SRK, translated"): (0.019, 0.023, 0.032, 0.029, 0.045, 0.114, 0.226),
    ("Vml", "SRK, translated, light"): (0.158, 0.255, 0.254, 0.215, 0.153, 0.12, 0.208),
    ("Vml", "UNIFAC"): (0.001, 0.0, 0.0, 0.001, 0.005, 0.037, 0.119),
    ("Vml", "matched"): (0.003, 0.0, 0.0, 0.001, 0.003, 0.035, 0.133),
}


class Errors(NamedTuple):
    """Of logarithms, with a row for each sample. `P` is the share of `K` that a change of pressure can stand for."""

    K: np.ndarray
    P: np.ndarray
    volume: np.ndarray
    Hvap: np.ndarray


class ModelError:
    """Each component's own error, and each pair's."""

    def __init__(self, setup: Setup, flasher: Any, samplers: Sequence[Sampler], count: int, seed: int) -> None:
        self._flasher, self._samplers, self._model = flasher, samplers, model_of(flasher)
        generator = np.random.default_rng([seed, 1])
        self._own = deviates_for(samplers, generator, (), count).T
        self._volume, self._Hvap, self._excess_volume = ndtri(strata(generator, (3,), count))
        self._pairs = PairErrors(setup, generator, count)

    def at(self, state: Any) -> Errors:
        x, _ = self._liquid_and_vapour(state)
        volume, Hvap = (x @ self._widths(name, state.T) for name in ("Vml", "Hvap"))
        mixing = mixing_error_of_density(state.liquid0) if state.liquids else 0.0
        volumes = self._volume * volume + self._excess_volume * mixing
        return Errors(*self.of_K(state), volumes / EDGE, self._Hvap * Hvap / EDGE)

    def of_K(self, state: Any) -> tuple[np.ndarray, np.ndarray]:
        """The fields `K` and `P` of `Errors`."""
        z, x, y = np.array(state.zs), *self._liquid_and_vapour(state)
        # With two liquids, a component's fugacity is set by the one in which it abounds.
        liquids = np.array([liquid.zs for liquid in state.liquids] or [x])
        mixing = np.array([self._pairs.ln_gammas(state.T, own) for own in liquids])[
            liquids.argmax(axis=0), :, np.arange(len(z))
        ].T
        K = mixing + self._own * self._widths("Psat", state.T) / EDGE
        weights = x * y / np.maximum(z, 1e-300)  # the slopes of Rachford and Rice's sum
        return K, (K @ weights / weights.sum()).clip(-LARGEST, LARGEST)

    def _liquid_and_vapour(self, state: Any) -> tuple[np.ndarray, np.ndarray]:
        """A phase that the state lacks is taken from Wilson's K values."""
        ln_K = Feed(self._flasher, [1.0] * state.N).wilson(state.T, state.P)
        ln_z = np.log(np.maximum(state.zs, 1e-300))
        x = np.array(state.liquid_zs) if state.liquids else fractions(ln_z - ln_K)
        return x, fractions(ln_z + ln_K) if state.gas is None else np.array(state.gas.zs)

    def _widths(self, name: str, T: float) -> np.ndarray:
        """For each component, half the 90 % interval of the logarithm of a property of its liquid."""
        return np.array([self._width(name, T, k) for k in range(len(self._samplers))])

    def _width(self, name: str, T: float, k: int) -> float:
        sampler = self._samplers[k]
        Tc = sampler.part.values["Tc"].value
        table = EQUATION_ERRORS[name, equation_of(self._flasher, self._model, name, k)]
        width = float(np.interp(T / Tc, REDUCED, table))
        if T > Tc:  # a dissolved gas has no liquid of its own, and its pairs hold its error
            return 0.0 if name == "Psat" else width
        # A vapour pressure that is tied to Tb has no error there but that of Tb.
        Tb = sampler.part.value("Tb") if name == "Psat" else None
        untied = min(1.0, abs(T - Tb) / (0.1 * Tc)) if Tb else 1.0
        if self._model.uses_Psat:
            return math.hypot(width, sampler.unsampled(name, T) * (untied if "Tb" in sampler.names else 1))
        return width * untied if Tb and self._boils_at(Tb, k) else width

    def _boils_at(self, Tb: float, k: int) -> bool:
        """Whether omega was chosen to put the equation through this boiling point."""
        pure = self._flasher.gas.eos_mix.to_TPV_pure(T=Tb, P=ATMOSPHERE, V=None, i=k)
        return bool(Tb < pure.Tc and abs(pure.Psat(Tb) / ATMOSPHERE - 1) < 1e-3)


def equation_of(flasher: Any, model: MixtureModel, name: str, k: int) -> str:
    """The key of `EQUATION_ERRORS` for a property of one component."""
    if model.uses_Psat:
        return "UNIFAC" if model.name == "UNIFAC" else "matched"
    shifts = flasher.gas.eos_kwargs.get("cs")
    if name != "Vml" or not (shifts and shifts[k]):
        return model.name
    # The translation is made at 20 C, which for a light liquid is too near its critical point to serve elsewhere.
    return f"{model.name}, translated{', light' if flasher.constants.Tcs[k] < 450 else ''}"
