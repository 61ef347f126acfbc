"""What works in stock thermo works with us, and is no worse. The expected values are stock thermo's."""

import copy
import pickle
import subprocess
import sys
import warnings

import chemicals
import pytest
import thermo
from chemicals.elements import periodic_table
from rdkit import Chem
from thermo import Chemical, ChemicalConstantsPackage, Stream

import gc_thermo_plugin as gct
from gc_thermo_plugin.hosts.thermo import packages


@pytest.fixture
def installed():
    with gct.fallback():
        yield


@pytest.mark.parametrize("clone", [lambda built: built, copy.copy])
def test_the_steps_of_a_chemical_can_be_run_again(installed, clone):
    safrole = clone(Chemical("safrole"))
    before = safrole.Tc, safrole.Hfgm, safrole.Psat_298, safrole.Vml_STP
    for step in (safrole.set_TP_sources, safrole.set_constant_sources, safrole.set_constants, safrole.set_TP_sources):
        step()
        assert (safrole.Tc, safrole.Hfgm, safrole.Psat_298, safrole.Vml_STP) == before


def test_a_constant_assigned_to_a_chemical_reaches_its_correlations(installed):
    ester = Chemical("CCCC(C)C(CC)COC(=O)CC(C)C")
    ester.Tb += 10
    ester.set_TP_sources()
    assert ester.VaporPressure(ester.Tb) == pytest.approx(101325, rel=1e-3)


def test_thermos_module_keeps_its_names():
    before = dict(vars(thermo.chemical))
    with gct.fallback():
        assert isinstance(Chemical("safrole").VaporPressure, thermo.chemical.VaporPressure)
        assert vars(thermo.chemical) == before


@pytest.mark.parametrize("text", ["NCCN", "ClOO", "CO", "OCO", "N", "[HH]", "C2H6O", "petroleum ether", "pubchem=702"])
def test_a_text_means_what_it_means_to_stock_thermo(text):
    stock = Chemical(text)
    with gct.fallback(), warnings.catch_warnings(action="ignore"):
        assert Chemical(text).CAS == stock.CAS


def test_a_text_with_another_meaning_is_warned_of(installed):
    with pytest.warns(gct.EstimationWarning, match="smiles=NCCN"):
        Chemical("NCCN")
    for text, meaning in (("DEA", "diethanolamine"), ("petroleum ether", "mixture"), ("xylene", "p-xylene")):
        with pytest.warns(gct.EstimationWarning, match=meaning):
            Chemical(text)
    with warnings.catch_warnings(action="error", category=gct.EstimationWarning):
        for text in ("CO", "water", "H2O", "64-17-5", "CCO", "C(C)(C)CO"):
            Chemical(text)


@pytest.mark.parametrize("name", ["cyclohexanone", "toluene", "methylcyclopentane", "1-butanol"])
def test_chemicals_knows_the_methods_of_stored_values(installed, name):
    built = Chemical(name)
    for constant in ("Tc", "Pc", "omega"):
        method = getattr(built, f"{constant}_method")
        assert getattr(chemicals, constant)(built.CAS, method=method) == getattr(built, constant)


@pytest.mark.parametrize("name", ["acarbose", "12228-50-1", "safrole"])
def test_the_triple_point_follows_the_selected_melting_point(name):
    Tm = gct.resolve(name)["Tm"].value
    with gct.fallback():
        assert Chemical(name).Tt == gct.from_IDs([name])[0].Tts[0] == Tm


def test_an_own_gibbs_energy_and_melting_point_reach_thermo():
    constants, _ = gct.from_IDs(["toluene"], known=[{"Gfg": 1.3e5, "Tm": 180}])
    assert (constants.Gfgs[0], constants.Tts[0]) == pytest.approx((1.3e5, 180))
    assert gct.from_IDs(["titanium tetrachloride"], known=[{"Gfg": -7.4e5}])[0].Gfgs[0] == pytest.approx(-7.4e5)


def test_inorganics_are_no_worse():
    stock = Chemical("13777-22-5", T=700, P=5e6), Chemical("sodium")
    with gct.fallback():
        bromide, sodium = Chemical("13777-22-5", T=700, P=5e6), Chemical("sodium")
    assert (bromide.omega, bromide.Vml_Tb) == pytest.approx((stock[0].omega, stock[0].Vml_Tb), rel=0.01)
    assert sodium.Hvap_Tbm == pytest.approx(stock[1].Hvap_Tbm, rel=0.02)
    assert gct.flasher(["arsenic"], "PR").flash(P=101325, VF=0).T == pytest.approx(chemicals.Tb("7440-38-2"), abs=1)


def test_streams_keep_own_values_when_combined(installed):
    gct.register("my safrole", "safrole", known={"Tb": 512.0})
    gct.register("their safrole", "safrole", known={"Tb": 505.0})
    mine, theirs, toluene = (
        Stream([name], zs=[1], n=1, T=300, P=1e5) for name in ("my safrole", "their safrole", "toluene")
    )
    total = mine + toluene
    assert 512.0 in total.Tbs and 512.0 in (total + toluene).Tbs and (total - toluene).Tbs == [512.0]
    assert Chemical("94-59-7").Tb != 512.0
    with pytest.raises(gct.EstimationError, match="different values"):
        mine + theirs


@pytest.mark.parametrize(
    ("build", "imports"),
    [
        (lambda ids: gct.from_IDs(ids)[1], ""),
        (lambda ids: ChemicalConstantsPackage.from_IDs(ids)[1], "import gc_thermo_plugin"),
        (lambda ids: ChemicalConstantsPackage.from_IDs(ids)[1], "import thermo, gc_thermo_plugin"),
    ],
)
def test_pickles_of_coolprops_fluids_load_in_a_new_process(build, imports):
    correlations = build(["acetone", "toluene"])
    script = f"{imports}\nimport pickle, sys\nprint(pickle.load(sys.stdin.buffer).VolumeLiquids[0](300, 1e6))"
    printed = subprocess.run([sys.executable, "-c", script], input=pickle.dumps(correlations), capture_output=True)
    assert float(printed.stdout or "nan") == correlations.VolumeLiquids[0](300, 1e6), printed.stderr


def test_a_structure_in_no_database_opens_no_table_and_loses_nothing(monkeypatch):
    ids = ["CCCC(C)C(CC)COC(=O)CC(C)C", "toluene"]
    spared = gct.from_IDs(ids)
    monkeypatch.setattr(packages, "without_tables", lambda stock, unlisted: stock)
    constants, correlations = gct.from_IDs(ids)
    assert spared[0] == constants
    for kind in correlations.pure_correlations:
        assert getattr(spared[1], kind) == getattr(correlations, kind)
    script = (
        f"import chemicals, gc_thermo_plugin as gct; gct.from_IDs({ids[:1]}); print(*chemicals.data_reader.df_sources)"
    )
    opened = subprocess.run([sys.executable, "-c", script], capture_output=True, check=True, text=True).stdout
    # thermo's rule for the volume of a mixture opens those on volumes, which are small.
    assert not any(table in opened for table in ("webbook", "joback", "Landolt", "Physical Constants of Organic"))


@pytest.mark.parametrize(
    ("smiles", "carbons", "hydrogens", "oxygens"), [("[13CH4]", 1, 4, 0), ("[13CH3][13CH2][18OH]", 2, 6, 1)]
)
def test_isotopes_weigh(installed, smiles, carbons, hydrogens, oxygens):
    nuclide = Chem.GetPeriodicTable().GetMassForIsotope
    MW = carbons * nuclide("C", 13) + hydrogens * periodic_table.H.MW + oxygens * nuclide("O", 18)
    assert [Chemical(smiles).MW, gct.from_IDs([smiles])[0].MWs[0]] == pytest.approx([MW, MW], abs=0.003)
