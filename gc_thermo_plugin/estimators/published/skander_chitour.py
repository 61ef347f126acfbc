"""Skander and Chitour's group contributions for hydrocarbons."""

from functools import cached_property

from ...errors import EstimationError
from ...physics.optics import refractive_index
from ...provider import Prediction
from ...structure.fragmenter import Fragmentation
from ...structure.molecule import Molecule
from ...structure.stereo import cis_trans
from .additive import NAN, AdditiveMethod, Equation, not_a_hydrocarbon


def _bracket(S: float, a: float, b: float, c: float, m: float) -> float:
    """a + bS + cS^m of equation 1, which only means something when positive."""
    value = a + b * S + c * S**m if S > 0 else NAN
    return value if value > 0 else NAN


def _Tc(S: float, Tb: float) -> float:
    ratio = _bracket(S, 0.0375032, -0.00352119, 0.674016, 0.19189)
    return Tb / ratio if ratio < 1 else NAN


def _Pc(S: float) -> float:
    return 1e5 * _bracket(S, 0.232562, 0.0305702, 0.0620589, 0.829137) ** (-1 / 0.376621)


def _Hvap(S: float, Tb: float) -> float:
    return 1e3 * Tb / _bracket(S, 3.98140, -0.104126, 7.87237, -0.120399)


def _RI(S: float) -> float:
    # Below S = 0.69 the last term takes over, and the parameter shoots up to a pole.
    if S < 0.69:
        return NAN
    bracket = 363704 - 1348.07 * S + 4472700 * S**-1.36506 - 1197.5 * S**-16.5795
    return refractive_index(bracket ** (-1 / 9.97817)) if bracket > 1 else NAN


class SkanderChitour(AdditiveMethod):
    """Ten carbon groups, with corrections for methyl proximity, cis and trans, rings and substitution.

    >>> from gc_thermo_plugin import estimate
    >>> round(estimate("CCCCCC", method="skander-chitour", known={"Tb": 341.88})["Tc"].value, 2)
    506.38
    """

    name = "skander-chitour"
    citation = (
        "N. Skander and C. E. Chitour, Prediction of physical properties of hydrocarbons and petroleum"
        " fractions by a new group-contribution method"
    )
    table = "skander_chitour"
    needs = {"Tb": ("Tc", "Hvap_Tb")}
    needs_from = "gvs"
    orders = 2
    corrections_optional = False
    fitted_size = 45
    equations = {
        "Tc": Equation(("Tc",), "Tb / (0.0375032 - 0.00352119 S + 0.674016 S^0.19189)", _Tc, ("Tb",)),
        "Pc": Equation(("Pc",), "(0.232562 + 0.0305702 S + 0.0620589 S^0.829137)^(-1/0.376621), in bar", _Pc),
        "Vc": Equation(("Vc",), "5.32007 S, in cm3/mol", lambda S: 5.32007e-6 * S),
        "Hvap_Tb": Equation(("Hv",), "Tb / (3.9814 - 0.104126 S + 7.87237 S^-0.120399), in kJ/mol", _Hvap, ("Tb",)),
        "Vml_293": Equation(("VM",), "-16.8509 + 0.89424 S, in cm3/mol", lambda S: (0.89424 * S - 16.8509) * 1e-6),
        "RI": Equation(
            ("I",),
            "sqrt((1 + 2I)/(1 - I)) with I ="
            " (363704 - 1348.07 S + 4472700 S^-1.36506 - 1197.5 S^-16.5795)^(-1/9.97817)",
            _RI,
        ),
    }

    @cached_property
    def _row_of(self) -> dict[str, int]:
        return {group.label: row for row, group in enumerate(self.fragmenter.groups)}

    def declines(self, molecule: Molecule) -> str | None:
        return not_a_hydrocarbon(molecule)

    def fragment(self, molecule: Molecule, order: int) -> Fragmentation:
        matches, uncovered = super().fragment(molecule, order)
        types, groups = molecule.view.types, self.fragmenter.groups
        rings = molecule.mol.GetRingInfo().AtomRings()
        for ring in rings:
            if all(types[i].aromatic for i in ring) and len(ring) != 6:
                raise EstimationError("the method has no term for an aromatic ring other than benzene's")
            if len(ring) > 20:
                raise EstimationError("the method has no term for a ring of more than 20 carbons")
        if rings or all(t.degree < 3 for t in types):
            matches = [match for match in matches if not groups[match[0]].label.startswith("C(CH3)")]
        return Fragmentation(matches + [(self._row_of[kind], atoms) for kind, atoms in cis_trans(molecule)], uncovered)

    def amend(self, molecule: Molecule, prediction: Prediction) -> None:
        if molecule.mol.GetRingInfo().NumRings() > 1:
            prediction.note("the paper does not say how to count several rings, and errors are larger for them")
