"""A cubic equation of state in reduced form, with q = a/(bRT), B = bP/(RT) and the packing eta = b/V."""

import math
from dataclasses import dataclass
from functools import cache

import numpy as np
from thermo.eos_volume import volume_solutions_halley

from ..physics.constants import R


@dataclass(frozen=True)
class Cubic:
    """P = RT/(V - b) - a/((V + d1 b)(V + d2 b))."""

    name: str
    omega_a: float
    omega_b: float
    d1: float
    d2: float

    @property
    def critical_packing(self) -> float:
        return 3 * self.omega_b / (1 + (1 - self.d1 - self.d2) * self.omega_b)

    def soave_slope(self, omega: float) -> float:
        """kappa of Soave's alpha: Soave 1972 for SRK, Robinson and Peng 1978 for PR."""
        if self.name == "SRK":
            return 0.480 + omega * (1.574 - 0.176 * omega)
        if omega <= 0.491:
            return 0.37464 + omega * (1.54226 - 0.26992 * omega)
        return 0.379642 + omega * (1.48503 + omega * (-0.164423 + 0.016666 * omega))

    def volumes(self, T: float, P: float, b: float, q: float) -> tuple[float, float]:
        """The smallest and the largest root, which are equal where there is only one."""
        delta, epsilon = (self.d1 + self.d2) * b, self.d1 * self.d2 * b * b
        roots = volume_solutions_halley(T, P, b, delta, epsilon, q * b * R * T)
        real = [V.real for V in roots if V.real > b and abs(V.imag) < 1e-12 * V.real]
        return min(real), max(real)

    def attractive_term(self, eta: float) -> float:
        """The attractive part of the Helmholtz energy is -RT q times this."""
        return math.log1p((self.d1 - self.d2) * eta / (1 + self.d2 * eta)) / (self.d1 - self.d2)

    def attractive_terms(self, eta: np.ndarray) -> np.ndarray:
        return np.log1p((self.d1 - self.d2) * eta / (1 + self.d2 * eta)) / (self.d1 - self.d2)

    def attraction(self, eta: np.ndarray) -> np.ndarray:
        """B = eta/(1 - eta) - q times this."""
        return eta * eta / ((1 + self.d1 * eta) * (1 + self.d2 * eta))


PR = Cubic("PR", 0.4572355289213822, 0.07779607390388846, 1 + 2**0.5, 1 - 2**0.5)
SRK = Cubic("SRK", 0.4274802335403414, 0.08664034996495772, 1.0, 0.0)


@cache
def saturation(cubic: Cubic) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """ln B, q and the liquid's packing along the vapour-pressure curve, which all fluids share. q rises."""
    critical = cubic.critical_packing
    liquid = critical + 0.02 + (0.965 - critical) * np.sin(np.linspace(0, np.pi / 2, 500))
    low, high = np.full_like(liquid, -600.0), np.full_like(liquid, math.log(critical))
    repulsion, attraction = liquid / (1 - liquid), cubic.attraction(liquid)
    attractive_term = cubic.attractive_terms(liquid)
    for _ in range(42):  # bisection on the vapour's packing; equal pressures give q
        gas = np.exp(middle := (low + high) / 2)
        q = (repulsion - gas / (1 - gas)) / (attraction - cubic.attraction(gas))
        B = gas / (1 - gas) - q * cubic.attraction(gas)
        excess = (
            B / gas
            - B / liquid
            + np.log(gas / (1 - gas) / repulsion)
            - q * (cubic.attractive_terms(gas) - attractive_term)
        )
        is_too_dense = (excess > 0) | (B <= 0)
        low, high = np.where(is_too_dense, low, middle), np.where(is_too_dense, middle, high)
    return np.log(B), q, liquid
