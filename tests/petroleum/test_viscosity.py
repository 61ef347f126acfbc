import io
import math
import pickle
from pathlib import Path

import pytest
import thermo
from chemicals.interface import API10A32
from chemicals.viscosity import Twu_1985
from CoolProp.CoolProp import PropsSI

import gc_thermo_plugin as gct
from gc_thermo_plugin.physics.viscosity import refutas

CST = 1e-6
WATER_AT_60_F = PropsSI("D", "T", 288.706, "P", 101325, "Water")
PERCENTS, KELVIN = [0, 10, 30, 50, 70, 90, 100], [290, 360, 470, 570, 680, 820, 900]
RELEASED = Path(__file__).parents[1] / "promises" / "ad55e0f"


def crude(**options):
    return gct.Assay.from_curve(PERCENTS, KELVIN, SG=0.86, light_ends={"propane": 1}, **options)


def test_a_diesel_agrees_with_two_other_correlations():
    """An independent implementation gives 3.295 cSt by Abbott et al. (1971), and 3.462 by the API's 11A4.2."""
    e = gct.Cut("280C", SG=0.845).viscosity.at("40C")
    assert e.low < e.value < e.high < 2 * e.low and e.low < 3.295 * CST < 3.462 * CST < e.high and "Twu" in e.source


@pytest.mark.parametrize(("Tb", "SG", "T"), [(400, 0.75, 273), (553.15, 0.845, 313.15), (800, 0.94, 373)])
def test_twu_as_chemicals_has_it(Tb, SG, T):
    density = WATER_AT_60_F * SG
    assert gct.Cut(Tb, SG=SG).viscosity(T) == pytest.approx(Twu_1985(T, Tb, density) / density, rel=2e-3)


@pytest.mark.parametrize("T", [283.15, 313.15, 373.15])
@pytest.mark.parametrize(("Tb", "SG"), [("100C", 0.72), ("280C", 0.845), ("470C", 0.88), ("600C", 0.97)])
def test_a_cut_is_one_liquid_in_every_host(Tb, SG, T):
    cut = gct.Cut(Tb, SG=SG)
    gct.register("the cut", cut)
    with gct.fallback():
        chemical = thermo.Chemical("the cut", T=T, P=1.5e5)
    state = gct.flasher([cut]).flash(T=T, P=1.5e5)
    assert chemical.phase == "l"
    assert chemical.mul / chemical.rho == pytest.approx(cut.viscosity(T), rel=0.01)
    assert (state.mu(), state.k(), state.sigma()) == pytest.approx(
        (chemical.mul, chemical.kl, chemical.sigma), rel=0.01
    )


def test_a_lubricating_oil_is_a_liquid_of_some_tens_of_centistokes():
    gct.register("lube", gct.Cut("470C", SG=0.88))
    with gct.fallback():
        lube = thermo.Chemical("lube", T=313.15)
        assert thermo.Chemical("lube", T=263.15).phase == "l"
    # It expands on warming, but less than the lighter dodecane does.
    at_60_F, (cold, warm) = 0.88 * WATER_AT_60_F, PropsSI("D", "T", [288.71, 313.15], "Q", 0, "Dodecane")
    assert lube.phase == "l" and at_60_F * warm / cold < lube.rho < at_60_F
    assert lube.nu == pytest.approx(Twu_1985(313.15, 743.15, at_60_F) / at_60_F, rel=0.02)


@pytest.mark.parametrize("T", [298.15, 350])
def test_dodecane_as_a_cut_against_its_reference_equations(T):
    def true(name, at=T):
        return PropsSI(name, "T", at, "Q", 0, "Dodecane")

    curves = gct.resolve(gct.Cut(489.4, true("D", 293.15) / 1000)).curves
    for name, key in (("mul", "V"), ("kl", "L"), ("sigma", "I")):
        e = curves[name].at(T)
        assert e.value == pytest.approx(true(key), rel=0.15) and e.low < e.value < e.high


def test_surface_tension_as_chemicals_has_it():
    cut = gct.Cut(553.15, SG=0.845)
    values = gct.resolve(cut)
    assert values.curves["sigma"](350) == pytest.approx(API10A32(350, values["Tc"].value, cut.watson_K) / 1000)


def test_pressure_thickens_an_oil_as_it_does_dodecane():
    flasher = gct.flasher([gct.Cut(Tb=489.5, SG=0.753)], "auto")
    ours = [flasher.flash(T=320, P=P).mu() for P in (101325, 3e7)]
    at_1_atm, at_300_bar = (PropsSI("V", "T", 320, "P", P, "Dodecane") for P in (101325, 3e7))
    assert ours[1] / ours[0] == pytest.approx(at_300_bar / at_1_atm, rel=0.1)


@pytest.mark.parametrize("model", ["PR", "auto"])
@pytest.mark.parametrize(
    "oil",
    [
        crude,
        lambda: crude(viscosities={"20C": "30 cSt", "50C": "9 cSt"}),
        lambda: gct.Assay.from_curve([5, 20, 50, 80, 90], [450, 600, 800, 980, 1020], SG=1.0),
    ],
)
def test_a_flash_blends_as_the_assay_does(oil, model):
    assay = oil()
    flasher = gct.flasher(assay.components, model)
    for T in (288.15, 333.15):
        state = flasher.flash(T=T, P=3e5, zs=assay.zs)
        assert state.mu() / state.rho_mass() == pytest.approx(assay.viscosity(T), rel=0.04)


def test_a_live_oil_has_a_conductivity_and_a_surface_tension():
    fluid = gct.Assay.from_plus_fraction(218, 0.85, light_ends={"C1": 35, "C3": 10})
    state = gct.flasher(fluid.components, "auto").flash(T=375, P=1e7, zs=fluid.zs)
    assert state.liquid0.k() == pytest.approx(PropsSI("L", "T", 375, "P", 1e7, "Dodecane"), rel=0.2)
    assert 0 < state.liquid0.sigma() < gct.resolve(fluid.cuts[-1]).curves["sigma"](375)


def test_the_blending_rule_is_saved_with_a_flasher():
    assay = crude(cuts=3)
    flasher = gct.flasher(assay.components)
    copies = pickle.loads(pickle.dumps(flasher)), type(flasher).from_json(flasher.as_json())
    first, *others = (each.flash(T=300, P=3e5, zs=assay.zs).mu() for each in (flasher, *copies))
    assert others == pytest.approx([first, first])


def test_a_saved_oil_loads_without_this_package():
    flasher = gct.flasher(crude(cuts=2).components)

    class WithoutUs(pickle.Unpickler):
        def find_class(self, module, name):
            assert not module.startswith("gc_thermo_plugin")
            return super().find_class(module, name)

    assert WithoutUs(io.BytesIO(pickle.dumps(flasher))).load().N == 3
    assert all(each["py/object"].startswith("thermo.") for each in flasher.as_json().values())


def test_refutas_rule():
    """By its definition; and a blend of two liquids of one viscosity has that viscosity."""
    index = 0.3 * math.log(math.log(1.5 + 0.8)) + 0.7 * math.log(math.log(900 + 0.8))
    assert refutas([0.3, 0.7], [1.5, 900]) == pytest.approx(math.exp(math.exp(index)) - 0.8)
    assert [refutas([0.4, 0.6], [nu, nu]) for nu in (0.15, 0.5, 1e12)] == pytest.approx([0.15, 0.5, 1e12])


@pytest.mark.parametrize("build", [crude, lambda **options: gct.Cut(700, SG=0.9, **options)])
@pytest.mark.parametrize("measured", [{313.15: 20e-6}, {313.15: 20e-6, 373.15: 3.5e-6}])
def test_measured_viscosities_anchor_the_curve(build, measured):
    anchored, plain = build(viscosities=measured).viscosity, build().viscosity
    assert [anchored(T) for T in measured] == pytest.approx(list(measured.values()))
    near, free = anchored.at(320), plain.at(320)
    assert near.high / near.low < (free.high / free.low) ** 0.5 and "measured" in near.source


def test_two_viscosities_give_a_third_as_in_the_api_example():
    cut = gct.Cut(450, SG=0.78, viscosities={"0C": "1.644 cSt", "40C": "0.925 mm2/s"})
    assert cut.viscosity("20C") == pytest.approx(1.201 * CST, rel=1e-3)
    assert cut != gct.Cut(450, SG=0.78)


def test_a_dynamic_viscosity_comes_back_from_a_flash():
    cut = gct.Cut(600, SG=0.86, viscosities={"20C": "12 cP"})
    assert gct.flasher([cut]).flash(T=293.15, P=101325).mu() == pytest.approx(0.012, rel=5e-3)


@pytest.mark.parametrize(
    ("viscosities", "cause"),
    [
        ({313.15: 3.2}, "write '3.2 cSt'"),
        ({313.15: "3.2"}, "needs a unit"),
        ({40: "3.2 cSt"}, "Celsius"),
        ({"40C": "3 cSt", "100C": "4 cSt"}, "fall"),
        ({"40C": "-3 cSt"}, "impossible"),
        ([3.2], "no mapping"),
    ],
)
def test_bad_viscosities(viscosities, cause):
    with pytest.raises(gct.EstimationError, match=cause):
        gct.Cut(553, SG=0.845, viscosities=viscosities)


def test_a_viscosity_measured_below_the_pour_point_is_doubted():
    with pytest.warns(gct.EstimationWarning, match="wax"):
        crude(viscosities={"0C": "600 cSt", "15C": "14 cSt"})


def test_a_curve_that_leaves_out_its_residue_is_doubted():
    bitumen = gct.Assay.from_curve([0, 20, 50, 80, 95], [330, 520, 650, 740, 780], SG=0.98)
    assert any("residue" in note for note in bitumen.viscosity.at(300).notes)
    assert not any("residue" in note for note in crude().notes)


def test_the_first_release_s_pickles_have_the_new_abilities(tmp_path):
    cut, assay = (pickle.loads((RELEASED / f"{name}.pickle").read_bytes()) for name in ("cut", "assay"))
    assert cut.viscosity(313.15) == gct.Cut(cut.Tb, cut.d20).viscosity(313.15)
    assert gct.resolve(cut)["Tc"].low < cut.properties["Tc"].value < gct.resolve(cut)["Tc"].high
    assert cut.properties.curves["mul"](313.15) == pytest.approx(gct.resolve(cut).curves["mul"](313.15), rel=0.02)
    assert [c.MW for c in assay.cuts] == pytest.approx(
        [row["MW"] for row in assay.table() if row["matched"] is not None]
    )
    state = gct.flasher(assay.components).flash(T=313.15, P=3e5, zs=assay.zs)
    assert state.mu() / state.rho_mass() == pytest.approx(assay.viscosity(313.15), rel=0.04)
    assert 0 < assay.RVP < 1e5 and pickle.loads(pickle.dumps(assay)).zs == assay.zs
    assay.to_e300(tmp_path / "old.e300")
    assert "TCRIT" in (tmp_path / "old.e300").read_text()
