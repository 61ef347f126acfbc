"""Melinder's tables of aqueous solutions (IIR 2010), which CoolProp holds, as points. They reach far below 0 C."""

from collections.abc import Iterator

import numpy as np
from CoolProp.CoolProp import PropsSI

from ...physics.constants import ATMOSPHERE

#: CoolProp's name of each solution, with the solute and its molar mass.
SOLUTIONS = {
    "MMA": ("CO", 32.042),
    "MEA": ("CCO", 46.068),
    "MEG": ("OCCO", 62.068),
    "MPG": ("CC(O)CO", 76.094),
    "MGL": ("OCC(O)CO", 92.094),
    "MAM": ("N", 17.031),
}
_WATER_MW = 18.015
_OUTPUTS = {"viscosity": "V", "density": "D", "conductivity": "L"}


def melinder_points(name: str) -> Iterator[tuple[str, float, float, float]]:
    """The solute, T, its mole fraction and the value, from the freezing point up."""
    for fluid, (smiles, MW) in SOLUTIONS.items() if name in _OUTPUTS else ():
        for w in np.arange(0.1, PropsSI("fraction_max", f"INCOMP::{fluid}") + 0.01, 0.1).round(1).tolist():
            solution, x = f"INCOMP::{fluid}[{w}]", w / MW / (w / MW + (1 - w) / _WATER_MW)
            low, high = (PropsSI(limit, "T", 300, "P", ATMOSPHERE, solution) for limit in ("T_freeze", "Tmax"))
            for T in np.arange(233.15, high + 0.1, 10).tolist():
                if low < T:
                    yield smiles, T, x, PropsSI(_OUTPUTS[name], "T", min(T, high), "P", 5 * ATMOSPHERE, solution)
