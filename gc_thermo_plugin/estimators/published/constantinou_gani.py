"""Constantinou and Gani (1994), with the acentric factor, liquid volume and Cp of later work."""

import math

from ...heat_capacity import HeatCapacity
from .additive import NAN, AdditiveMethod, Equation, affine, inverse_square, logarithmic


def _omega(S: float) -> float:
    return 0.4085 * math.log(S + 1.1507) ** (1 / 0.5050) if S + 1.1507 > 1 else NAN


def _Cp(A: float, B: float, C: float) -> float:
    # a + b t + c t^2 with t = (T - 298)/700, multiplied out.
    a, b, c = A - 19.7779, (B + 22.5981) / 700, (C - 10.7983) / 700**2
    return HeatCapacity([a - 298 * b + 298**2 * c, b - 2 * 298 * c, c], 250, 1100)


class ConstantinouGani(AdditiveMethod):
    """78 first-order groups and 43 second-order corrections; the equations of Tables 5 and 6.

    >>> from gc_thermo_plugin import estimate
    >>> round(estimate("CC(C)CC(=O)O", method="constantinou-gani")["Tb"].value, 1)
    449.5
    """

    name = "constantinou-gani"
    citation = "L. Constantinou and R. Gani, AIChE J. 40 (1994) 1697-1710"
    table = "constantinou_gani_1994"
    options = ("order",)
    orders = 2
    ignore_methyls = True
    doubtful = {(2, 39, "Vm"): "the transcriptions of this cell are uncertain"}
    equations = {
        "Tb": logarithmic("Tb", 204.359),
        "Tm": logarithmic("Tm", 102.425),
        "Tc": logarithmic("Tc", 181.128),
        "Pc": inverse_square("Pc", 1.3705, 0.100220),
        "Vc": affine("Vc", -0.004350, "m3/kmol", 1e-3),
        "omega": Equation(("omega",), "0.4085 [ln(S + 1.1507)]^(1/0.5050)", _omega),
        "Hfg": affine("Hf", 10.835, "kJ/mol", 1e3),
        "Gfg": affine("Gf", -14.828, "kJ/mol", 1e3),
        "Hvap_298": affine("Hv", 6.829, "kJ/mol", 1e3),
        "Vml_STP": affine("Vm", 0.01211, "m3/kmol", 1e-3),
        "Cpg": Equation(
            ("CpA", "CpB", "CpC"),
            "(A - 19.7779) + (B + 22.5981) t + (C - 10.7983) t^2 with t = (T - 298)/700, in J/(mol K)",
            _Cp,
        ),
    }
