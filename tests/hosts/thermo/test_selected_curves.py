"""Stored correlations and ours, as `resolve` selects them and as thermo's objects hold them."""

import json
import math
import pickle

import numpy as np
import pytest
import thermo
from chemicals.interface import Brock_Bird
from chemicals.miscdata import CRC_organic_data
from chemicals.viscosity import Twu_1985

import gc_thermo_plugin as gct
from gc_thermo_plugin.property_records import CURVES

CLASSES = {name: record.thermo_class for name, record in CURVES.items()}

ESTER = "CCCC(C)C(CC)COC(=O)CC(C)C"
ATMOSPHERE = 101325


def chemical(identifier, known=None, **state):
    gct.register("the compound", identifier, known)
    with gct.fallback():
        return thermo.Chemical("the compound", **state)


@pytest.mark.parametrize("name", ["water", "nitrogen", "methane", "toluene"])
def test_well_measured_compounds_stay_as_in_stock_thermo(name):
    stock, ours, curves = thermo.Chemical(name), chemical(name), gct.resolve(name).curves
    # The gas's heat capacity is continued beyond its range, under another name.
    for kind in {*CLASSES.values(), "ViscosityGas", "ThermalConductivityGas"} - {"HeatCapacityGas"}:
        before, after = getattr(stock, kind), getattr(ours, kind)
        for attribute in ("method", "method_P", "extrapolation"):
            assert getattr(after, attribute, None) == getattr(before, attribute, None)
    for key, kind in CLASSES.items():
        assert curves[key].at(stock.Tb)[:3:2] == (getattr(stock, kind).T_dependent_property(stock.Tb), "measured")


@pytest.mark.parametrize("identifier", [ESTER, "aniline", "107-74-4", "squalane", gct.Cut("280C", SG=0.845)], ids=str)
def test_thermo_holds_the_selected_curves_also_after_json_and_pickle(identifier):
    values, (_, package) = gct.resolve(identifier), gct.from_IDs([identifier])
    as_json = json.loads(json.dumps(package.as_json()))
    for copy in (package, thermo.PropertyCorrelationsPackage.from_json(as_json), pickle.loads(pickle.dumps(package))):
        for name, kind in CLASSES.items():
            (held,) = getattr(copy, "HeatCapacityGases" if name == "Cpg" else f"{kind}s")
            Ts = np.linspace(0.33, 0.98, 14) * values["Tc"].value
            assert [held.T_dependent_property(T) for T in Ts] == pytest.approx(
                [*map(values.curves[name], Ts)], rel=3e-4
            )


def test_curves_reach_chemicals_mixtures_streams_and_flashes():
    known = {"mul": "3 cP at 40 C", "kl": (313.15, 0.125), "sigma": "26 mN/m at 40 C"}
    pure = chemical(ESTER, known, T=313.15)
    with gct.fallback():
        mixture = thermo.Mixture(["the compound"], zs=[1], T=313.15)
        stream = thermo.Stream(["the compound"], zs=[1], T=313.15, P=ATMOSPHERE, n=1)
    state = gct.flasher(["the compound"]).flash(T=313.15, P=ATMOSPHERE)
    for found in (
        *((c.mul, c.kl, c.sigma) for c in (pure, mixture, stream)),
        (state.mu(), state.k(), state.liquid0.sigma()),
    ):
        assert found == pytest.approx((0.003, 0.125, 0.026), rel=0.01)


def test_sources_names_the_curves_of_an_object_from_elsewhere():
    flasher = pickle.loads(pickle.dumps(gct.flasher([ESTER, "107-74-4"], known={ESTER: {"mul": (300, 0.004)}})))
    gct.flasher([ESTER])
    ester, diol = (values.curves for values in gct.sources(flasher))
    assert ester["mul"](300) == pytest.approx(0.004, rel=1e-4)
    assert "your values" in ester["mul"].at(320).source
    assert ester["kl"].at(320).high > ester["kl"](320)
    assert diol["mul"].at(320).kind == "estimated"


@pytest.mark.parametrize(
    ("identifier", "name"), [("aniline", "mul"), ("benzyl acetate", "Psat"), ("1-octanol", "sigma")]
)
def test_data_win_in_their_range_and_ours_continue_them(identifier, name):
    stock, curve = getattr(thermo.Chemical(identifier), CLASSES[name]), gct.resolve(identifier).curves[name]
    middle = (curve.Tmin + curve.Tmax) / 2
    assert curve.at(middle)[:3:2] == (stock.T_dependent_property(middle), "measured")
    assert curve(curve.Tmax + 1e-6) == pytest.approx(curve(curve.Tmax), rel=1e-6)
    beyond = curve.at(curve.Tmax + 5)
    assert beyond.kind == "estimated"
    assert beyond.low < beyond.value < beyond.high
    assert any("continued" in note for note in beyond.notes)


def test_a_continued_vapour_pressure_has_no_kink():
    curve = gct.resolve("benzyl acetate").curves["Psat"]
    for seam in (curve.Tmin, curve.Tmax):
        below, above = (math.log(curve(T + 0.01) / curve(T)) for T in (seam - 0.01, seam))
        assert below == pytest.approx(above, rel=1e-3)


@pytest.mark.parametrize("identifier", ["107-74-4", "benzyl salicylate", "succinic acid"])
def test_a_liquid_boils_at_its_selected_Tb_under_UNIFAC(identifier):
    state = gct.flasher([identifier], model="UNIFAC").flash(P=ATMOSPHERE, VF=0)
    assert state.T == pytest.approx(gct.resolve(identifier)["Tb"].value, abs=3)


def test_succinic_acid_keeps_perrys_vapour_pressure():
    perry = thermo.VaporPressure(CASRN="110-15-6").calculate(484, "DIPPR_PERRY_8E")
    assert chemical("succinic acid", T=484).Psat == pytest.approx(perry, rel=0.05)


@pytest.mark.parametrize(
    ("identifier", "kind", "T"),
    [("sodium", "EnthalpyVaporization", 1156), ("13777-22-5", "VolumeLiquid", 720), ("arsenic", "VaporPressure", 888)],
)
def test_inorganic_compounds_are_no_worse_than_in_stock(identifier, kind, T):
    stock, ours = (
        getattr(c, kind).T_dependent_property(T) for c in (thermo.Chemical(identifier), chemical(identifier))
    )
    assert ours == pytest.approx(ATMOSPHERE if kind == "VaporPressure" else stock, rel=0.1)


@pytest.mark.parametrize(
    ("name", "method"),
    [
        ("1-octadecanol", "ZABRANSKY_QUASIPOLYNOMIAL_SAT"),
        ("methyl decanoate", "DADGOSTAR_SHAW"),
        ("veratrole", "DADGOSTAR_SHAW"),
    ],
)
def test_wrong_splines_of_liquid_Cp_are_rejected(name, method):
    """Against thermo's other fit to the data where it has one, else its correlation from the formula."""
    other = thermo.Chemical(name).HeatCapacityLiquid.calculate(340, method)
    assert chemical(name, T=340).Cplm == pytest.approx(other, rel=0.15)
    assert any("rejected thermo ZABRANSKY" in note for note in gct.resolve(name).curves["Cpl"].notes)


@pytest.mark.parametrize("CAS", ["134-62-3", "111-48-8", "1003-09-4"])
def test_a_vapour_pressure_that_breaks_troutons_rule_is_rejected(CAS):
    """The rule gives about 10.5 R at 1 atm, and more for polar or cold liquids."""

    def entropy(pressure, T):
        return T * math.log(pressure(T + 0.5) / pressure(T - 0.5)) + math.log(pressure(T) / ATMOSPHERE)

    stored, values = thermo.VaporPressure(CASRN=CAS), gct.resolve(CAS)
    T = sum(stored.T_limits[stored.method]) / 2
    assert entropy(stored, T) < 8 < 10 < entropy(chemical(CAS).VaporPressure, T)
    assert any(f"rejected thermo {stored.method}" in note for note in values.curves["Psat"].notes)
    assert not any("vapour-pressure curve" in note for note in values["Tb"].notes)


def test_a_vapour_pressure_measured_below_the_melting_point_says_so():
    """Fumaric acid melts at 560 K (CRC Handbook), and thermo's curve for it ends at 391 K."""
    solid, liquid = (gct.resolve(name).curves["Psat"] for name in ("fumaric acid", "safrole"))
    for T in (350, 380, 420):
        assert any("the solid's" in note for note in solid.at(T).notes)
        assert not any("the solid's" in note for note in liquid.at(T).notes)


@pytest.mark.parametrize("CAS", ["2765-18-6", "1634-09-9", "877-44-1"])
def test_a_wrong_heat_capacity_of_the_gas_does_not_reach_thermo(CAS):
    """TRC's curves for these alkylaromatics are 0.14, 0.48 and 1.5 times Joback's sums, good to a few %."""
    values = gct.resolve(CAS)
    expected = thermo.Joback(values.identity.smiles).Cpig(400)
    assert thermo.Chemical(CAS, T=400).Cpgm != pytest.approx(expected, rel=0.3)
    assert chemical(CAS, T=400).Cpgm == pytest.approx(expected, rel=0.05)
    assert gct.from_IDs([CAS])[1].HeatCapacityGases[0](400) == pytest.approx(expected, rel=0.05)
    assert any("rejected thermo TRCIG" in note for note in values.curves["Cpg"].notes)


def test_deuterium_keeps_its_higher_heat_capacity():
    assert chemical("1076-43-3", T=400).Cpgm == thermo.Chemical("1076-43-3", T=400).Cpgm


@pytest.mark.parametrize("CAS", ["646-04-8", "78-79-5"])
def test_a_compiled_density_is_rejected_to_a_measured_one(CAS):
    handbook = CRC_organic_data.at[CAS, "rho"]
    assert thermo.Chemical(CAS, T=293.15).rhol > 1.04 * handbook
    assert chemical(CAS, T=293.15).rhol == pytest.approx(handbook, rel=0.01)


@pytest.mark.parametrize(("name", "is_wrong"), [("diphenyl ether", True), ("anisole", False)])
def test_a_stored_curve_far_from_the_estimate_is_selected_with_a_doubt(name, is_wrong):
    """Brock and Bird's equation holds to about 5 % for such liquids."""
    values = gct.resolve(name)
    selected, expected = values.curves["sigma"].at(325), Brock_Bird(325, *(values[k].value for k in ("Tb", "Tc", "Pc")))
    assert (selected.value != pytest.approx(expected, rel=0.2)) == is_wrong
    assert any(note.startswith("doubtful") for note in selected.notes) == is_wrong


def test_the_wrong_table_of_viscosities_is_never_selected():
    from chemicals.viscosity import mu_data_VN2

    objects = (thermo.ViscosityLiquid(CASRN=CAS) for CAS in mu_data_VN2.index)
    affected = [found.CASRN for found in objects if found.method == "VISWANATH_NATARAJAN_2"][:4]
    assert affected
    for CAS in affected:
        assert "VISWANATH_NATARAJAN_2" not in chemical(CAS).ViscosityLiquid.method.replace("_2E", "")


def test_a_heavy_liquid_without_data_is_as_thick_as_an_oil():
    """Twu's correlation holds nine in ten oils this heavy within a factor of 1.8."""
    Tb, density = CRC_organic_data.loc["111-01-3", ["Tb", "rho"]]
    assert 1 / 1.8 < chemical("squalane", T=310.93).mul / Twu_1985(310.93, Tb, density) < 1.8


def test_a_polar_liquid_without_data_has_the_learned_viscosity():
    """The polar ring makes it far thicker than diethyl carbonate, for which thermo has data."""
    found = chemical("propylene carbonate", T=298.15).mul
    assert found == pytest.approx(gct.estimate("propylene carbonate").curves["mul"](298.15), rel=0.3)
    assert found > 2 * thermo.ViscosityLiquid(CASRN="105-58-8").T_dependent_property(298.15)


@pytest.mark.parametrize(
    ("known", "attribute", "expected"),
    [
        ({"Hvap_298": 39000}, "Hvapm", 39000),
        ({"Vml_STP": 1.08e-4}, "Vml", 1.08e-4),
        ({"mul": (298.15, 6e-4)}, "mul", 6e-4),
        ({"Cpl": (298.15, 160)}, "Cplm", 160),
        ({"Psat": (298.15, 3700)}, "Psat", 3700),
        ({"Hc": -3.9e6}, "Hcm", -3.9e6),
        ({"Tflash": 280}, "Tflash", 280),
    ],
)
def test_your_value_overrules_a_reference_equation(known, attribute, expected):
    assert getattr(chemical("toluene", known, T=298.15), attribute) == pytest.approx(expected, rel=2e-3)


@pytest.mark.parametrize("identifier", [ESTER, "triolein", "sucrose", gct.Cut("470C", SG=0.88)], ids=str)
def test_heavy_vapours_have_a_viscosity_and_a_conductivity(identifier):
    """Eucken's modified relation puts a large molecule's Prandtl number near 1 / 1.32. Viscosity rises with T."""
    constants, package = gct.from_IDs([identifier])
    Ts = [300, 500, 800]
    mu, k = ([found[0](T, 1e3) for T in Ts] for found in (package.ViscosityGases, package.ThermalConductivityGases))
    assert 1e-6 < mu[0] < mu[1] < mu[2] < 3e-5
    Cp = package.HeatCapacityGases[0](500) / constants.MWs[0] * 1000
    assert 0.6 < Cp * mu[1] / k[1] < 0.9


@pytest.mark.parametrize("name", ["toluene", "methane", "naphthalene", "chlorobenzene"])
def test_stored_combustion_values_are_thermos(name):
    stock, values = thermo.Chemical(name), gct.resolve(name)
    assert values["Hc"].value == pytest.approx(stock.Hcm, rel=1e-3)
    assert (values["Tautoignition"].value, values["Tautoignition"].kind) == (stock.Tautoignition, "measured")


@pytest.mark.parametrize("name", ["water", "nitrogen", "carbon tetrachloride", "perfluorohexane", "carbon dioxide"])
def test_what_does_not_burn_has_no_flash_point(name):
    assert "Tflash" in gct.resolve(name).unavailable
    assert chemical(name).Tflash is None


def test_estimated_combustion_values_reach_thermo():
    values, found, (constants, _) = gct.resolve(ESTER), chemical(ESTER), gct.from_IDs([ESTER])
    # Thornton's rule: the heat is in proportion to the oxygen, of which C14H28O2 takes 20 moles and dodecane 18.5.
    assert values["Hc"].value == pytest.approx(thermo.Chemical("dodecane").Hcm * 20 / 18.5, rel=0.03)
    assert found.Hcm == constants.Hcs[0] == pytest.approx(values["Hc"].value)
    assert found.Tflash == constants.Tflashs[0] == values["Tflash"].value
    assert values["Tflash"].low < values["Tflash"].value < values["Tflash"].high < values["Tb"].value


def test_a_dissolved_gas_does_not_take_a_liquids_conductivity_away():
    state = gct.flasher(["methane", "decane"]).flash(T=350, P=1e7, zs=[0.2, 0.8])
    assert state.k() == pytest.approx(thermo.Chemical("decane", T=350).kl, rel=0.2)


@pytest.mark.parametrize("identifier", ["2-octanol", "106-50-3", "sodium chloride", "aluminium", "sodium"])
def test_a_stored_vapour_pressure_that_misses_a_measured_Tb_is_rejected(identifier):
    found = chemical(identifier)
    assert found.VaporPressure(found.Tb) == pytest.approx(ATMOSPHERE, rel=0.1)


@pytest.mark.parametrize(("identifier", "kind"), [("tin", "HeatCapacityLiquid"), ("1134-62-9", "HeatCapacityGas")])
def test_a_stored_heat_capacity_does_not_turn_negative(identifier, kind):
    """20 J/(mol K) is just under 5 R / 2, which a gas of single atoms has."""
    assert all(getattr(chemical(identifier), kind)(T) > 20 for T in (250, 400, 4000))


def test_your_heat_of_combustion_of_a_gas_reaches_thermo():
    assert chemical("ammonia", {"Hc": -4e5}).Hcm == pytest.approx(-4e5)


def test_a_fit_that_begins_above_Tb_does_not_hide_one_for_the_whole_liquid():
    perry = thermo.VaporPressure(CASRN="109-73-9")
    assert perry.method == "ANTOINE_EXTENDED_POLING"
    found = gct.resolve("109-73-9").curves["Psat"].at(298.15)
    assert (found.value, found.kind) == (pytest.approx(perry.calculate(298.15, "VDI_PPDS")), "measured")
