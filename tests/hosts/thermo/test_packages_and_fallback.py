import json
import pickle
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest
import thermo
from chemicals.miscdata import CRC_organic_data
from thermo import Chemical, ChemicalConstantsPackage, Mixture, Stream, chemical, chemical_package, mixture

import gc_thermo_plugin as gct

ESTER = "CCCC(C)C(CC)COC(=O)CC(C)C"
WELL_MEASURED = ["water", "nitrogen", "methane", "toluene"]


def thermo_names():
    return [dict(vars(owner)) for owner in (chemical, chemical_package, mixture, Chemical, Mixture, Stream)]


@pytest.mark.parametrize("model", ["PR", "SRK", "UNIFAC"])
@pytest.mark.parametrize(("ids", "zs"), [([ESTER], [1.0]), ([ESTER, "toluene"], [0.5, 0.5])])
def test_all_five_specifications_meet_in_one_state(model, ids, zs):
    flasher = gct.flasher(ids, model)
    state = flasher.flash(P=101325, VF=0.4, zs=zs)
    assert flasher.flash(T=state.T, VF=0.4, zs=zs).P == pytest.approx(101325, rel=1e-4)
    for spec in ({"H": state.H()}, {"S": state.S()}):
        assert flasher.flash(P=101325, zs=zs, **spec).VF == pytest.approx(0.4, abs=1e-3)
    assert [flasher.flash(P=101325, T=T, zs=zs).VF for T in (350, 600)] == [0, 1]
    if len(ids) == 1:
        assert state.T == pytest.approx(gct.resolve(ESTER)["Tb"].value, abs=0.05)


def test_well_measured_compounds_are_exactly_as_in_stock_thermo():
    stock, ours = ChemicalConstantsPackage.from_IDs(WELL_MEASURED), gct.from_IDs(WELL_MEASURED)
    for name in stock[0].properties:
        if name not in ("RIs", "RI_Ts", "Tflashs"):
            assert getattr(ours[0], name) == getattr(stock[0], name), name
    for name in ("VaporPressures", "VolumeLiquids", "EnthalpyVaporizations", "ViscosityLiquids"):
        assert getattr(ours[1], name) == getattr(stock[1], name)
    assert [gas(500) for gas in ours[1].HeatCapacityGases] == [gas(500) for gas in stock[1].HeatCapacityGases]
    before = Mixture(WELL_MEASURED, zs=[0.25] * 4, T=500)
    with gct.fallback():
        after = Mixture(WELL_MEASURED, zs=[0.25] * 4, T=500)
    assert (after.Tcs, after.omegas, after.rho, after.Cp, after.H) == (
        before.Tcs,
        before.omegas,
        before.rho,
        before.Cp,
        before.H,
    )


def test_correlations_pass_through_the_selected_values():
    values, (constants, correlations) = gct.resolve(ESTER), gct.from_IDs([ESTER])
    assert correlations.VaporPressures[0](values["Tb"].value) == pytest.approx(101325)
    assert correlations.HeatCapacityGases[0](500) == pytest.approx(values.Cpg(500))
    assert correlations.VolumeLiquids[0].T_dependent_property(293.15) == pytest.approx(values["Vml_293"].value)
    assert (constants.Hvap_Tbs[0], constants.Gfgs[0]) == pytest.approx((values["Hvap_Tb"].value, values["Gfg"].value))


def test_objects_survive_pickle_and_json_without_this_package(tmp_path):
    flasher = gct.flasher([ESTER, "toluene"])
    T = flasher.flash(P=101325, VF=0, zs=[0.5, 0.5]).T
    assert pickle.loads(pickle.dumps(flasher)).flash(P=101325, VF=0, zs=[0.5, 0.5]).T == pytest.approx(T)
    assert b"gc_thermo_plugin" not in pickle.dumps(flasher)
    copy = thermo.FlashVL.from_json(json.loads(json.dumps(flasher.as_json())))
    assert copy.flash(P=101325, VF=0, zs=[0.5, 0.5]).T == pytest.approx(T)
    ester, toluene = gct.sources(copy)
    assert ester.estimated["Tc"] == "gc-gp" and toluene["Tc"].source == "chemicals HEOS"


def test_sources_of_a_stock_object():
    assert gct.sources(Chemical("safrole"))[0].estimated["Tc"] == "chemicals JOBACK"


def test_unmodified_scripts_work():
    with gct.fallback():
        ester = Chemical(ESTER)
        blend = Mixture(["safrole", "toluene"], zs=[0.5, 0.5])
        total = Stream([ESTER, "toluene"], zs=[0.5, 0.5], n=1, T=300, P=1e5) + Stream(
            ["toluene"], zs=[1], n=1, T=300, P=1e5
        )
        constants, _ = ChemicalConstantsPackage.from_IDs([ESTER, "water"])
    assert ester.Tc == constants.Tcs[0] == gct.resolve(ESTER)["Tc"].value
    assert ester.name == ESTER and ester.phase == "l"
    assert ester.rho == pytest.approx(CRC_organic_data.rho["106-33-2"], rel=0.04)  # its isomer, ethyl laurate
    assert sum(ester.UNIFAC_Dortmund_groups.values()) == 5 + 4 + 3 + 1  # CH3, CH2, CH and CH2COO
    volume = sum(w / CRC_organic_data.rho[CAS] for w, CAS in zip(blend.ws, blend.CASs, strict=True))
    assert blend.rho == pytest.approx(1 / volume, rel=0.05)
    assert total.n == 2 and sorted(total.zs) == pytest.approx([0.25, 0.75])
    assert gct.sources(ester)[0].estimated["Tb"] == "gc-gp"


def test_own_values_reach_thermo():
    gct.register("my ester", ESTER, known={"Tb": 520.0})
    with gct.fallback():
        assert Chemical("my ester", T=520).Psat == pytest.approx(101325)


def test_inorganics_keep_their_stock_values_under_fallback():
    names = ["sodium chloride", "calcium hydroxide", "ammonia", "helium", "carbon dioxide", "sulfur dioxide"]
    stock = [Chemical(name) for name in names]
    with gct.fallback():
        for before, after in zip(stock, map(Chemical, names), strict=True):
            assert (after.Tm, after.Tb, after.Tc, after.Pc) == (before.Tm, before.Tb, before.Tc, before.Pc)


def test_fallback_nests_and_restores_exactly():
    Chemical("water")
    before = thermo_names()
    with pytest.raises(ZeroDivisionError), gct.fallback():
        with gct.fallback(replace="none"):
            assert Chemical("safrole").Tc_method == "JOBACK"
        assert Chemical("safrole").Tc_method == "gc-gp"
        _ = 1 / 0
    gct.uninstall()
    assert thermo_names() == before
    with pytest.raises(ValueError, match="not recognized"):
        Chemical(ESTER)


def test_fallback_from_many_threads():
    before, smiles = thermo_names(), ["C" * n + "OC(=O)C(C)(C)CCF" for n in range(1, 17)]

    def build(text):
        with gct.fallback():
            return Chemical(text).Tb

    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(build, smiles)) == [gct.resolve(text)["Tb"].value for text in smiles]
    assert thermo_names() == before


def test_a_thermo_whose_seams_have_moved_is_refused(monkeypatch):
    monkeypatch.delattr(chemical, "omega_methods")
    before = thermo_names()
    with pytest.raises(gct.EstimationError, match="omega_methods"):
        gct.install()
    assert thermo_names() == before


def test_importing_patches_nothing_and_estimating_loads_no_host():
    script = (
        "import sys, gc_thermo_plugin as gct; gct.estimate('CCCCO')\n"
        "assert not {'thermo', 'chemicals', 'CoolProp', 'pandas', 'matplotlib'} & sys.modules.keys()\n"
        "import thermo; before = dict(vars(thermo.chemical)); [getattr(gct, name) for name in gct.__all__]\n"
        "assert vars(thermo.chemical) == before and 'CoolProp' not in sys.modules"
    )
    assert subprocess.run([sys.executable, "-c", script]).returncode == 0


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"ids": []}, "0 components"),
        ({"model": "no such"}, "no model"),
        ({"replace": "all"}, "unknown"),
        ({"known": {"Tb": 400}}, "no component"),
        ({"kij": [[0, 0.1], [0.2, 0]]}, "symmetric"),
        ({"kij": {("toluene", "hexane"): 0.1}}, "pairs"),
        ({"kij": "PPR78"}, "do not cover"),
        ({"liquids": 3}, "1 or 2"),
        ({"model": "UNIFAC", "groups": [{"XYZ": 1}, None]}, "XYZ"),
    ],
)
def test_bad_flasher_arguments(arguments, cause):
    with pytest.raises(gct.EstimationError, match=cause):
        gct.flasher(**{"ids": [ESTER, "toluene"], **arguments})


def test_packages_can_be_added():
    first, second = (gct.from_IDs([name])[1] for name in (ESTER, "toluene"))
    both = first + second
    assert both.VaporPressures == first.VaporPressures + second.VaporPressures
    assert [values.name for values in gct.sources(both)] == [ESTER, "toluene"]
