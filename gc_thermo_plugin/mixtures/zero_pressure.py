"""Q = ln(fb/RT) of PR's liquid at zero pressure, as a function of q (Michelsen 1990, Fluid Phase Equilib. 60, 47)."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from .cubic import PR


def _exact(q: float) -> tuple[float, float]:
    volume = (q - 2 - math.sqrt(q * q - 8 * q + 8)) / 2  # V/b
    attractive_term = math.log((volume + PR.d1) / (volume + PR.d2)) / (PR.d1 - PR.d2)
    return -1 - math.log(volume - 1) - q * attractive_term, -attractive_term


@dataclass(frozen=True)
class ZeroPressureLiquid:
    """Below q = 6.83 there is no such liquid. From `last_q` down, Q's curvature falls by e with each `relaxation`."""

    last_q: float
    relaxation: float

    @cached_property
    def _last(self) -> tuple[float, float, float]:
        return *_exact(self.last_q), (_exact(self.last_q + 1e-4)[1] - _exact(self.last_q - 1e-4)[1]) / 2e-4

    def __getstate__(self) -> dict[str, Any]:
        return {"last_q": self.last_q, "relaxation": self.relaxation}

    def fugacity(self, q: float) -> tuple[float, float]:
        """Q and dQ/dq."""
        if q >= self.last_q:
            return _exact(q)
        (value, slope, curvature), step = self._last, q - self.last_q
        bend, decay = curvature * self.relaxation, math.expm1(step / self.relaxation)
        return value + (slope - bend) * step + bend * self.relaxation * decay, slope + bend * decay

    def attraction_at(self, Q: float, guess: float) -> tuple[float, float]:
        """The inverse of `fugacity`: q and dQ/dq. Q is concave, so Newton's method cannot fail."""
        q = guess
        for _ in range(50):
            value, slope = self.fugacity(q)
            if abs(step := (Q - value) / slope) < 1e-11:
                break
            q += step
        return q + step, slope


#: It keeps published parameters exact up to about 0.86 Tc.
EXACT = ZeroPressureLiquid(8.0, 3.0)
#: It leaves before Q bends sharply towards its end, which would show as a spike in a mixture's heat capacity.
SMOOTH = ZeroPressureLiquid(10.0, 50.0)
