"""Makes the estimates of Tb, Tc, Pc and omega lie on one vapour-pressure curve.

Each has a regression of its own, and far from the data they drift apart. The curve is Lee and Kesler's (1975).
"""

import math
from typing import NamedTuple

from ...physics.constants import ATMOSPHERE

#: The measured omega of a polar compound lies about this far from what its Tb, Tc and Pc imply.
_TOLERANCE = 0.05
#: As Pc falls from the first to the second, Tb nears Tc, and their small gap says ever less of omega.
_LIGHT_PC, _HEAVY_PC = 12e5, 5e5


class Coherent(NamedTuple):
    Tc: float
    omega: float


def coherent(Tb: float, Tc: float, Pc: float, omega: float) -> Coherent:
    """In a light molecule omega is adjusted. In a heavy one Tc is, since a few kelvins then mend a large mismatch."""
    implied = implied_omega(Tb / Tc, Pc)
    mismatch = math.copysign(max(abs(implied - omega) - _TOLERANCE, 0), implied - omega)
    heaviness = min(max(math.log(_LIGHT_PC / Pc) / math.log(_LIGHT_PC / _HEAVY_PC), 0), 1)
    if heaviness and mismatch:
        Tc = Tb / _reduced_boiling_point(Pc, implied - heaviness * mismatch)
    return Coherent(Tc, omega + (1 - heaviness) * mismatch)


def implied_omega(Tbr: float, Pc: float) -> float:
    """The omega of a compound that boils at this fraction of its Tc.

    >>> abs(implied_omega(383.75 / 591.75, 4126300) - 0.266) < 0.005  # toluene, and its measured omega
    True
    """
    simple, deviation = _lee_kesler(Tbr)
    return (math.log(ATMOSPHERE / Pc) - simple) / deviation


def _lee_kesler(Tr: float) -> tuple[float, float]:
    """ln(Psat / Pc) is the first, plus omega times the second."""
    logarithm, sixth = math.log(Tr), Tr**6
    return (
        5.92714 - 6.09648 / Tr - 1.28862 * logarithm + 0.169347 * sixth,
        15.2518 - 15.6875 / Tr - 13.4721 * logarithm + 0.43577 * sixth,
    )


def _reduced_boiling_point(Pc: float, omega: float) -> float:
    """ln(Psat / Pc) is nearly proportional to 1/Tr - 1, so scaling that by what is missing converges quickly."""
    Tr = 0.9
    for _ in range(8):
        simple, deviation = _lee_kesler(Tr)
        Tr = 1 / (1 + (1 / Tr - 1) * math.log(ATMOSPHERE / Pc) / (simple + omega * deviation))
    return Tr
