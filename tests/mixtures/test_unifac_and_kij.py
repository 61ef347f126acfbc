import numpy as np
import pytest
from thermo.unifac import UNIFAC_group_assignment_DDBST

import gc_thermo_plugin as gct
from gc_thermo_plugin.estimators.measurements import measured_table
from gc_thermo_plugin.identity.identifiers import to_molecule
from gc_thermo_plugin.mixtures.groups import DORTMUND, structural_groups

ESTER = "CCCC(C)C(CC)COC(=O)CC(C)C"


def test_the_ethanol_water_azeotrope():
    """The handbook value: 95.6 % ethanol by mass, or 0.894 by moles, at 78.15 C and 1 atm."""
    flasher = gct.flasher(["ethanol", "water"], "UNIFAC")
    xs = np.linspace(0.96, 0.80, 9)
    x = np.interp(0, [flasher.flash(P=101325, VF=0, zs=[x, 1 - x]).gas.zs[0] - x for x in xs.tolist()], xs)
    assert x == pytest.approx(0.894, abs=0.015)
    assert flasher.flash(P=101325, VF=0, zs=[0.88, 0.12]).T == pytest.approx(351.3, abs=0.4)


@pytest.mark.parametrize("model", ["PR", "UNIFAC"])
def test_two_liquids(model):
    state = gct.flasher([ESTER, "water"], model, liquids=2).flash(T=298.15, P=101325, zs=[0.5, 0.5])
    aqueous, organic = sorted(liquid.zs[0] for liquid in state.liquids)
    assert aqueous < 1e-3 and organic > 0.8


def test_groups_from_structure_agree_with_the_tabulated_ones():
    compounds = sorted({(m.CAS, m.smiles) for m in measured_table() if m.property == "Tc"})
    pairs = [
        (UNIFAC_group_assignment_DDBST(CAS, DORTMUND), structural_groups(to_molecule(f"smiles={smiles}"), DORTMUND))
        for CAS, smiles in compounds
    ]
    same = [tabulated == ours for tabulated, ours in pairs if tabulated and ours]
    assert len(same) > 780 and sum(same) > 0.98 * len(same)


def test_missing_interaction_parameters_are_never_silent():
    ids = ["nitrobenzene", "dimethyl sulfoxide"]
    with pytest.raises(gct.EstimationError, match="ACNO2/DMSO"):
        gct.flasher(ids, "UNIFAC")
    with pytest.warns(gct.EstimationWarning, match="taken as zero"):
        gct.flasher(ids, "UNIFAC", allow_missing=True)


def test_kij():
    """Fitted values for carbon dioxide with n-alkanes lie between 0.10 and 0.14."""
    ids = ["carbon dioxide", "decane"]
    predicted = gct.flasher(ids, kij="PPR78", kij_T=344)
    kij = predicted.liquid.eos_kwargs["kijs"][0][1]
    assert 0.09 < kij < 0.14
    own, none = gct.flasher(ids, kij={tuple(ids): kij}), gct.flasher(ids)
    P = [f.flash(T=344, VF=0, zs=[0.4, 0.6]).P for f in (predicted, own, none)]
    assert P[0] == pytest.approx(P[1]) and P[0] > 1.2 * P[2]
    with pytest.raises(gct.EstimationError, match="no published parameters"):
        gct.flasher(["carbon dioxide", "ethanethiol"], kij="PPR78")
