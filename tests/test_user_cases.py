"""Inputs that fail in other tools."""

import chemicals
import pytest
from CoolProp.CoolProp import PropsSI
from thermo import Chemical
from thermo.group_contribution.joback import Joback

import gc_thermo_plugin as gct


@pytest.mark.parametrize(
    ("smiles", "name"), [("CC(Cc1ccc(cc1)C(C(=O)O)C)C", "ibuprofen"), ("c1ccccc1", "benzene"), ("OCC", "ethanol")]
)
def test_found_by_structure(smiles, name):
    assert gct.resolve(smiles)["Tm"] == gct.resolve(name)["Tm"]
    assert gct.resolve(smiles)["Tm"].kind == "measured"


def test_unknown_structure_works_and_unknown_name_suggests_a_smiles():
    """2-Eicosene boils near eicosane."""
    state = gct.flasher(["C/C=C/CCCCCCCCCCCCCCCCC"]).flash(P=101325, VF=0)
    assert state.T == pytest.approx(chemicals.Tb("112-95-8"), abs=10)
    with pytest.raises(gct.EstimationError, match="give its SMILES"):
        gct.resolve("unobtainol")


def test_carbon_monoxide_or_methanol():
    with gct.fallback():
        assert (Chemical("CO").CAS, Chemical("smiles=CO").CAS) == ("630-08-0", "67-56-1")
    with pytest.raises(gct.EstimationError, match=r"methanol.*carbon monoxide"):
        gct.flasher(["CO"])


@pytest.mark.parametrize("name", ["triolein", "paracetamol"])
def test_tb_above_tc_is_mended(name):
    result = gct.resolve(name)
    assert result["Tb"].value < result["Tc"].value
    assert any("rejected" in note for key in ("Tb", "Tc") for note in result[key].notes)


def test_riboflavin_stays_in_the_liquid():
    state = gct.flasher(["riboflavin", "water"]).flash(T=453.15, P=2e5, zs=[0.05, 0.95])
    assert 0 < state.VF < 1 and state.gas.zs[0] < 1e-6
    assert any("extrapolated" in note for note in gct.sources(state)[0]["Tc"].notes)


def test_phenanthrene():
    Tc = gct.resolve("phenanthrene")["Tc"]
    assert Tc.value == pytest.approx(chemicals.Tc("85-01-8", method="WEBBOOK"), abs=5)
    assert str(chemicals.Tc("85-01-8", method="IUPAC")) in Tc.notes[0]


def test_safrole_boils_at_its_boiling_point():
    assert gct.flasher(["safrole"]).flash(P=101325, VF=0).T == pytest.approx(chemicals.Tb("94-59-7"), abs=1)


@pytest.mark.parametrize(("smiles", "atom"), [("CS(C)=O", "S (atom 1)"), ("CN(C)C=O", "(atom 3)")])
def test_joback_gives_nothing_after_a_failed_fragmentation(smiles, atom):
    result = gct.estimate(smiles, "joback")
    assert not result and atom in result.unavailable["Tb"]


def test_joback_has_no_tc_for_c80():
    assert "breaks down" in gct.estimate("C" * 80, "joback").unavailable["Tc"]


def test_contradictory_own_values():
    with pytest.raises(gct.EstimationError, match=r"623\.85.*580"):
        gct.resolve("toluene", known={"Tb": 623.85, "Tc": 580})


def test_own_values_for_chlorosilane():
    known = {"Tb": 242.75, "Tc": 396.65, "Pc": 4.85e6}
    result = gct.resolve("13465-78-6", known)
    assert all(result[name].kind == "user" for name in known) and result["Hvap_Tb"].value > 0
    assert gct.flasher(["13465-78-6"], known=[known]).flash(P=101325, VF=0).T == pytest.approx(242.75, abs=0.1)


def test_calcium_hydroxide_in_a_flash():
    with pytest.raises(gct.EstimationError, match=r"calcium hydroxide.*electrolytes"):
        gct.flasher(["water", "calcium hydroxide"])


def test_a_naphtha_points_to_cut():
    with pytest.raises(gct.EstimationError, match="Cut"):
        gct.resolve("64742-48-9")


def test_paracetamol_under_unifac():
    ids = ["CC(=O)NC1=CC=C(O)C=C1", "ethanol"]
    with pytest.raises(gct.EstimationError, match=r"N \(atom 3\).*groups="):
        gct.flasher(ids, "UNIFAC")
    own = {ids[0]: {"ACH": 4, "ACOH": 1, "ACNH2": 1, "CH2CO": 1}}
    assert gct.flasher(ids, "UNIFAC", groups=own).flash(P=101325, VF=0, zs=[0.05, 0.95]).T > chemicals.Tb("64-17-5")


@pytest.mark.parametrize(("name", "smiles"), [("benzene", "c1ccccc1"), ("1,3-butadiene", "C=CC=C")])
def test_joback_critical_pressures(name, smiles):
    theirs = Joback(smiles)
    assert gct.estimate(name, "joback")["Pc"].value == pytest.approx(theirs.Pc(theirs.counts, theirs.atom_count))


def test_one_cut_flashes():
    flasher = gct.flasher([gct.Cut(Tb=383, SG=0.737)])
    assert flasher.flash(P=101325, VF=0).T == pytest.approx(383, rel=0.01)
    water = PropsSI("D", "T", 288.7, "P", 101325, "Water")
    assert flasher.flash(P=101325, T=288.7).rho_mass() == pytest.approx(0.737 * water, rel=0.01)


def test_a_cut_in_celsius():
    with pytest.raises(gct.EstimationError, match="Celsius"):
        gct.Cut(Tb=174, d20=0.78)
