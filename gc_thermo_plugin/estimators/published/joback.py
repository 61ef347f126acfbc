"""Joback and Reid (1987)."""

from collections.abc import Mapping

from ...heat_capacity import HeatCapacity
from ...structure.molecule import Molecule
from .additive import NAN, AdditiveMethod, Equation, affine


def _Tc(S: float, Tb: float) -> float:
    # Tb/Tc peaks at S = 0.4825. Past S = 0.965 it is below that of an empty molecule, and a pole follows.
    return Tb / (0.584 + 0.965 * S - S * S) if S < 0.965 else NAN


def _Pc(S: float, atoms: float) -> float:
    return _Pc_from_root(0.113 + 0.0032 * atoms - S)


def _Pc_from_root(root: float) -> float:
    return 1e5 / root**2 if root > 0 else NAN


def _Cp(A: float, B: float, C: float, D: float) -> float:
    return HeatCapacity([A - 37.93, B + 0.210, C - 3.91e-4, D + 2.06e-7], 250, 1000)


class Joback(AdditiveMethod):
    """One sum over 41 groups for each property.

    >>> from gc_thermo_plugin import estimate
    >>> round(estimate("c1ccccc1", method="joback")["Pc"].value / 1e5, 2)
    47.69
    """

    name = "joback"
    citation = "K. G. Joback and R. C. Reid, Chem. Eng. Commun. 57 (1987) 233-243"
    table = "joback_reid_1987"
    needs = {"Tb": ("Tc",)}
    fitted_size = 25
    equations = {
        "Tb": affine("Tb", 198.2, "K"),
        "Tm": affine("Tm", 122.5, "K"),
        "Tc": Equation(("Tc",), "Tb / (0.584 + 0.965 S - S^2)", _Tc, ("Tb",)),
        "Pc": Equation(
            ("Pc",),
            "(0.113 + 0.0032 atoms - S)^-2, in bar",
            _Pc,
            ("atoms",),
            lambda P: (P / 1e5) ** -0.5,
            _Pc_from_root,
        ),
        "Vc": affine("Vc", 17.5, "cm3/mol", 1e-6),
        "Hfg": affine("Hf", 68.29, "kJ/mol", 1e3),
        "Gfg": affine("Gf", 53.88, "kJ/mol", 1e3),
        "Hvap_Tb": affine("Hv", 15.30, "kJ/mol", 1e3),
        "Hfus_Tm": affine("Hfus", -0.88, "kJ/mol", 1e3),
        "Cpg": Equation(
            ("CpA", "CpB", "CpC", "CpD"),
            "(A - 37.93) + (B + 0.210) T + (C - 3.91e-4) T^2 + (D + 2.06e-7) T^3, in J/(mol K)",
            _Cp,
        ),
    }

    def inputs(self, molecule: Molecule, known: Mapping[str, float]) -> dict[str, float]:
        return {**known, "atoms": sum([1 + t.hydrogens for t in molecule.view.types])}
