"""How well a simulated mixture matches the measurements of its cut."""

import math
from collections.abc import Mapping
from typing import NamedTuple

from . import inspection
from .mixture import SimulatedMixture

#: A mixture matches within these: in K, in g/cm3 and in the refractive index.
_TOLERANCES = {"Tb": 2.0, "d20": 0.003, "n20": 0.003}


class Match(NamedTuple):
    """`measured` holds Tb and d20, and n20 if it is known."""

    measured: Mapping[str, float]
    mixture: SimulatedMixture

    @property
    def residuals(self) -> dict[str, float]:
        return {key: self.mixture.mean(key) - value for key, value in self.measured.items()}

    @property
    def objective(self) -> float:
        relative = [residual / self.measured[key] for key, residual in self.residuals.items()]
        return 100 * math.hypot(*relative) / math.sqrt(len(relative))

    @property
    def is_close(self) -> bool:
        return all(abs(residual) <= _TOLERANCES[key] for key, residual in self.residuals.items())

    def doubts(self) -> list[str]:
        notes, Tb = [], self.measured["Tb"]
        if not self.is_close:
            residuals = ", ".join(f"{key} {residual:+.3g}" for key, residual in self.residuals.items())
            notes.append(f"no mixture of the candidates matches this cut; the closest is off by {residuals}")
        if inspection.celsius_suspected(Tb, self.measured["d20"]):
            notes.append(f"this is nearly pure aromatics; if Tb = {Tb:g} is in Celsius, give '{Tb:g}C'")
        return notes
