"""Subgroups from structure, and the guards on thermo's tables."""

import numpy as np
import pytest
from thermo.unifac import UNIFAC_group_assignment_DDBST

import gc_thermo_plugin as gct
from gc_thermo_plugin.identity.identifiers import to_molecule
from gc_thermo_plugin.mixtures import unifac
from gc_thermo_plugin.mixtures.groups import DORTMUND, structural_groups
from gc_thermo_plugin.structure.molecule import molecule_of

TABULATED = (
    "tetrahydropyran;2-methyltetrahydrofuran;1,4-dioxane;1,3-dioxolane;trioxane;paraldehyde;morpholine;tetralin;"
)
TABULATED += "gamma-butyrolactone;N-methylpyrrolidone;coumarin;ethyl phenylacetate;N-methylacetamide"


@pytest.mark.parametrize("name", TABULATED.split(";"))
def test_groups_from_structure_are_those_of_the_dortmund_data_bank(name):
    molecule = to_molecule(name)
    tabulated = UNIFAC_group_assignment_DDBST(molecule.record.CASs, DORTMUND)
    assert structural_groups(molecule, DORTMUND) == tabulated
    gct.flasher([name], "UNIFAC", groups=[tabulated])  # and they add up


def test_a_new_ring_ether_has_the_subgroup_of_its_kind():
    """Counted from the structure, with the ring ether (27) that the Dortmund Data Bank gives tetrahydropyran."""
    assert structural_groups(molecule_of("CC1CCOCC1"), DORTMUND) == {27: 1, 78: 2, 79: 1, 1: 1}


@pytest.mark.parametrize("smiles", ["CN1CCCC1=O", "CCOC(=O)C(C)C", "CCOc1ccccc1", "COC(=O)c1ccccc1"])
def test_nist_takes_no_ester_or_lactam_for_a_ketone(smiles):
    """NIST's table numbers these subgroups as Dortmund's does."""
    assert structural_groups(molecule_of(smiles), "NIST") == structural_groups(molecule_of(smiles), DORTMUND)


@pytest.mark.parametrize("model", ["UNIFAC", "auto"])
def test_groups_that_do_not_add_up_are_refused(model):
    with pytest.raises(gct.EstimationError, match="do not add up to C2H6O: they have 1 C too many, 2 H too many"):
        gct.flasher(["ethanol", "water"], model, groups={"ethanol": {"CH3": 1, "CH2": 2, "OH(P)": 1}})


@pytest.mark.parametrize("model", ["UNIFAC", "auto"])
def test_cyclohexane_shuns_pyridine_as_hexane_does(model):
    def ln_gamma(solute):
        return np.log(gct.flasher([solute, "pyridine"], model).liquids[0].to([0.0, 1.0], T=298.15, P=1e5).gammas()[0])

    assert 0.6 < ln_gamma("cyclohexane") / ln_gamma("hexane") < 1.1


def test_vtprs_misprints_are_mended_or_left_out():
    ours, fitted = (gct.flasher(["ethanol", "water"], m).flash(T=330, VF=0, zs=[0.2, 0.8]).P for m in ("VTPR", "NRTL"))
    assert ours == pytest.approx(fitted, rel=0.05)
    with pytest.raises(gct.EstimationError, match="CY-CH2/CO2"):
        gct.flasher(["CO2", "cyclohexane"], "VTPR")


def test_nists_chlorides_have_their_own_main_groups():
    """Chlorobenzene and CCl4 with hexane: thermo's numbers would give the parameters of epoxides and thiophenes."""
    for groups in ([{9: 5, 53: 1}, {1: 2, 2: 4}], [{52: 1}, {1: 2, 2: 4}]):
        nist, dortmund = (t.activity(groups).at(320.0)(np.eye(2)) for t in (unifac.NIST, unifac.DORTMUND_2016))
        assert nist == pytest.approx(dortmund, abs=0.15)
