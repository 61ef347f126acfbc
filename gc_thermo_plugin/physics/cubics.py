"""The boiling point of a cubic equation of state, and the acentric factor that gives one."""

import math
from functools import lru_cache

from .constants import ATMOSPHERE

# Omega_a, Omega_b, the two roots of the attractive term's denominator, and kappa as a polynomial in omega.
_CUBICS = {
    "PR": (0.4572355289213822, 0.07779607390388846, 1 + 2**0.5, 1 - 2**0.5, (0.37464, 1.54226, -0.26992)),
    "SRK": (0.4274802335403414, 0.08664034996495772, 1.0, 0.0, (0.480, 1.574, -0.176)),
}
# The slope of q against ln(Bc/B), as a quadratic. It starts Newton's method where the cubic has three roots.
_FIRST_GUESS = {"PR": (1.76652, 0.03491, -0.003044), "SRK": (1.62631, 0.021506, -0.002063)}


@lru_cache(maxsize=256)
def boiling_omega(Tb: float, Tc: float, Pc: float, eos: str = "PR") -> float | None:
    """The acentric factor with which a cubic equation boils at Tb and 1 atm, or None if there is none.

    >>> abs(boiling_omega(383.75, 591.75, 4126300) - 0.266) < 0.005  # toluene, and its measured omega
    True
    """
    if not (0 < Tb < Tc and Pc > ATMOSPHERE):
        return None
    a, b, _, _, (k0, k1, k2) = _CUBICS[eos]
    Tr = Tb / Tc
    attraction = _saturating_attraction(b * ATMOSPHERE / Pc / Tr, eos)
    if attraction is None:
        return None
    kappa = (math.sqrt(attraction * Tr * b / a) - 1) / (1 - math.sqrt(Tr))
    discriminant = k1 * k1 - 4 * k2 * (k0 - kappa)
    return (math.sqrt(discriminant) - k1) / (2 * k2) if discriminant >= 0 else None


@lru_cache(maxsize=256)
def boiling_ratio(Pc: float, omega: float, eos: str = "PR") -> float | None:
    """Tb/Tc of a cubic equation: the inverse of `boiling_omega`."""
    if Pc <= ATMOSPHERE:
        return None
    a, b, _, _, (k0, k1, k2) = _CUBICS[eos]
    kappa, Tr = k0 + omega * (k1 + omega * k2), 0.7
    for _ in range(60):
        attraction = _saturating_attraction(b * ATMOSPHERE / Pc / Tr, eos)
        if attraction is None:
            return None
        Tr, previous = ((1 + kappa) / (kappa + math.sqrt(attraction * b / a))) ** 2, Tr
        if abs(Tr - previous) < 1e-10:
            break
    return Tr if 0 < Tr < 1 else None


def _saturating_attraction(B: float, eos: str) -> float | None:
    """q = a/(bRT) at which liquid and vapour coexist, given B = bP/(RT). Newton's method on ln(fl/fg)."""
    a, b, d1, d2, _ = _CUBICS[eos]
    if not 0 < B < 0.98 * b:
        return None
    u, w = d1 + d2, d1 * d2
    reduced = math.log(b / B)
    (s0, s1, s2), x = _FIRST_GUESS[eos], min(reduced, 10.6)
    q = a / b + reduced * (s0 + x * (s1 + x * s2))
    for _ in range(30):
        c2, c1, c0 = (u - 1) * B - 1, B * (q + (w - u) * B - u), -B * B * (q + w + w * B)
        p, r = c1 - c2 * c2 / 3, 2 * c2**3 / 27 - c2 * c1 / 3 + c0
        if 4 * p**3 + 27 * r * r >= 0:
            return None
        size = 2 * math.sqrt(-p / 3)
        angle = math.acos(3 * r / (p * size)) / 3
        Zg, Zl = (size * math.cos(angle + turn) - c2 / 3 for turn in (0, 2 * math.pi / 3))
        Ig, Il = (math.log((Z + d1 * B) / (Z + d2 * B)) / (d1 - d2) for Z in (Zg, Zl))
        step = (Zl - Zg - math.log((Zl - B) / (Zg - B)) - q * (Il - Ig)) / (Il - Ig)
        q += step
        if abs(step) < 1e-9:
            return q
    return None


def saturation_pressure(T: float, Tc: float, Pc: float, omega: float, eos: str = "PR") -> float | None:
    """A cubic equation's vapour pressure, however low. None near Tc, where no liquid is left at zero pressure.

    >>> round(saturation_pressure(383.75, 591.75, 4126300, boiling_omega(383.75, 591.75, 4126300)))
    101325
    """
    a, b, d1, d2, (k0, k1, k2) = _CUBICS[eos]
    Tr, kappa = T / Tc, k0 + omega * (k1 + omega * k2)
    q = a / b * (1 + kappa * (1 - math.sqrt(Tr))) ** 2 / Tr
    discriminant = (q - d1 - d2) ** 2 - 4 * (q + d1 * d2)
    if Tr >= 1 or q < d1 + d2 or discriminant <= 0:
        return None

    def ln_fugacity(v: float, B: float) -> float:
        """ln(bf/RT), at the volume v = V/b."""
        return B * v - 1 - math.log(v - 1) - q * math.log((v + d1) / (v + d2)) / (d1 - d2)

    liquid = (q - d1 - d2 - math.sqrt(discriminant)) / 2
    B = math.exp(ln_fugacity(liquid, 0))
    if B > 1e-12:
        Z = 1.0
        for _ in range(12):
            liquid = 1 + 1 / (B + q / ((liquid + d1) * (liquid + d2)))
            Z = 1 + B - q * B * (Z - B) / ((Z + d1 * B) * (Z + d2 * B))
            step = (ln_fugacity(liquid, B) - ln_fugacity(Z / B, B)) / (Z - B * liquid)
            B *= math.exp(step)
            if abs(step) < 1e-11:
                break
    return B * Tr * Pc / b
