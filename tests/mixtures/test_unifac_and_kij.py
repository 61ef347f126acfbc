import CoolProp
import numpy as np
import pytest
from thermo.interaction_parameters import IPDB
from thermo.unifac import UNIFAC_group_assignment_DDBST

import gc_thermo_plugin as gct
from gc_thermo_plugin.estimators.measurements import measured_table
from gc_thermo_plugin.identity.identifiers import to_molecule
from gc_thermo_plugin.mixtures.groups import DORTMUND, structural_groups

ESTER = "CCCC(C)C(CC)COC(=O)CC(C)C"


def test_the_ethanol_water_azeotrope():
    """Against CoolProp's reference equation for the pair."""
    flasher, reference = gct.flasher(["ethanol", "water"], "UNIFAC"), CoolProp.AbstractState("HEOS", "Ethanol&Water")
    xs, ours, theirs = np.linspace(0.96, 0.80, 9), [], []
    for x in xs.tolist():
        state = flasher.flash(P=101325, VF=0, zs=[x, 1 - x])
        reference.set_mole_fractions([x, 1 - x])
        reference.update(CoolProp.PQ_INPUTS, 101325, 0)
        assert state.T == pytest.approx(reference.T(), abs=0.4)
        ours.append(state.gas.zs[0] - x)
        theirs.append(reference.mole_fractions_vapor()[0] - x)
    assert np.interp(0, ours, xs) == pytest.approx(np.interp(0, theirs, xs), abs=0.015)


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
    """ChemSep's kij for the pair is fitted to measurements."""
    ids = ["carbon dioxide", "decane"]
    predicted = gct.flasher(ids, kij="PPR78", kij_T=344)
    kij = predicted.liquid.eos_kwargs["kijs"][0][1]
    assert kij == pytest.approx(IPDB.tables["ChemSep PR"]["124-18-5 124-38-9"]["kij"], abs=0.025)
    own, none = gct.flasher(ids, kij={tuple(ids): kij}), gct.flasher(ids)
    P = [f.flash(T=344, VF=0, zs=[0.4, 0.6]).P for f in (predicted, own, none)]
    assert P[0] == pytest.approx(P[1]) and P[0] > 1.2 * P[2]
    with pytest.raises(gct.EstimationError, match="no published parameters"):
        gct.flasher(["carbon dioxide", "ethanethiol"], kij="PPR78")
