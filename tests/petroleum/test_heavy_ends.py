"""Cuts by molar mass, plus fractions, the handover to correlations, and intervals."""

import chemicals
import numpy as np
import pytest
from chemicals.miscdata import CRC_organic_data
from CoolProp.CoolProp import PropsSI
from hypothesis import given, settings
from hypothesis import strategies as st

import gc_thermo_plugin as gct
from gc_thermo_plugin.petroleum.correlations import soreide_molar_mass, twu

# Core Laboratories' Good Oil No. 4 (Whitson and Brulé 2000, chapter 6), in mole %.
GOOD_OIL = {"CO2": 0.91, "N2": 0.16, "C1": 36.47, "C2": 9.67, "C3": 6.95, "iC4": 1.44, "nC4": 3.93}
GOOD_OIL |= {"iC5": 1.44, "nC5": 1.41, "C6": 4.33}


@pytest.mark.parametrize("CAS", ["110-54-3", "124-18-5", "112-95-8"], ids=["hexane", "decane", "eicosane"])
def test_a_cut_by_molar_mass(CAS):
    MW, d20, Tb = chemicals.MW(CAS), CRC_organic_data.rho[CAS] / 1000, CRC_organic_data.Tb[CAS]
    cut = gct.Cut(MW=MW, d20=d20)
    e = gct.resolve(cut)["Tb"]
    assert e.kind == "estimated" and e.low < Tb < e.high
    assert cut.MW == MW and gct.from_IDs([cut])[0].MWs[0] == pytest.approx(MW, rel=1e-9)
    assert gct.Cut(cut.Tb, d20).MW == pytest.approx(MW, rel=1e-4)


def test_both_boiling_point_and_molar_mass_are_kept():
    cut = gct.Cut(530, SG=0.83, MW=210)
    assert (cut.Tb, cut.MW, cut.properties["Tb"].kind) == (530, 210, "user")
    assert gct.flasher([cut]).flash(T=293.15, P=1e5).rho_mass() == pytest.approx(1000 * cut.d20, rel=1e-3)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"SG": 0.8}, "Tb, or its molar mass"),
        ({"MW": 0.2, "SG": 0.83}, "kg/mol"),
        ({"MW": 44, "SG": 0.5}, "compounds"),
        ({"MW": 600, "SG": 0.6}, "implausible"),
        ({"Tb": 400, "MW": 600, "SG": 0.75}, "expect about"),
    ],
)
def test_bad_molar_masses(arguments, cause):
    with pytest.raises(gct.EstimationError, match=cause):
        gct.Cut(**arguments)


@pytest.mark.parametrize("watson_K", [11.0, 11.8, 12.6])
def test_constants_run_smoothly_from_naphtha_to_residue(watson_K):
    Tbs = np.arange(400, 880, 10.0)
    cuts = [gct.Cut._part(Tb, (1.8 * Tb) ** (1 / 3) / watson_K) for Tb in Tbs]
    steps = np.diff(
        np.log([[cut.MW, cut.properties["Tc"].value, 1 / cut.properties["Pc"].value] for cut in cuts]), axis=0
    )
    assert steps.min() > 0 and np.abs(np.diff(steps, axis=0)).max() < 0.015


def test_each_source_names_its_method():
    light, middle, heavy = (gct.Cut(Tb, SG=SG) for Tb, SG in ((450, 0.78), (705, 0.9), (800, 0.94)))
    assert light.properties["Tc"].value == light.compare()["skander-chitour"]["Tc"]
    assert "skander-chitour" in light.MW_estimate.source and "twu" not in light.properties["Tc"].source
    assert middle.properties["Pc"].source.startswith("twu (50%) and skander-chitour")
    assert (heavy.properties["Pc"].source, heavy.MW_estimate.source) == ("twu", "soreide")
    assert heavy.properties["Pc"].value == pytest.approx(twu(800, 0.94)["Pc"])
    assert soreide_molar_mass(700, 0.9) == pytest.approx(382.4, abs=0.05)  # an independent implementation


def test_a_fused_aromatic_keeps_a_fair_molar_mass():
    """Chrysene, C18H12, whose liquid is taken as 8 % lighter than its crystal."""
    Tb, crystal = CRC_organic_data.loc["218-01-9", ["Tb", "rho"]]
    assert gct.Cut._part(Tb, 0.92 * crystal / 1000).MW == pytest.approx(chemicals.MW("218-01-9"), rel=0.2)


def test_intervals_hold_most_reference_fluids():
    inside = []
    for fluid in ("Hexane", "Isohexane", "Heptane", "Octane", "Decane", "Dodecane", "CycloHexane", "m-Xylene"):
        Tb, density = PropsSI("T", "P", 101325, "Q", 0, fluid), PropsSI("D", "T", 293.15, "Q", 0, fluid)
        values = gct.Cut._part(Tb, density / 1000).properties
        true = {"Tc": PropsSI("Tcrit", fluid), "Pc": PropsSI("Pcrit", fluid), "omega": PropsSI("acentric", fluid)}
        inside += [values[name].low < value < values[name].high for name, value in true.items()]
        assert all(e.low < e.value < e.high for name, e in values.items() if name not in ("Tb", "Tm"))
    assert np.mean(inside) > 0.8


def test_intervals_reach_the_error_bars_of_a_flash():
    found = gct.flash_uncertainty([gct.Cut(MW=200, SG=0.83)], P=101325, VF=0, samples=20)
    assert found.T[0] + 2 < found.state.T < found.T[1] - 2


@settings(max_examples=20)
@given(
    MW=st.floats(115, 600),
    excess=st.floats(-0.02, 0.04),
    cuts=st.integers(1, 12),
    split=st.sampled_from(["pedersen", "gamma"]),
)
def test_a_plus_fraction_keeps_its_moles_mass_and_density(MW, excess, cuts, split):
    SG = 0.2855 + 0.29 * (MW - 66) ** 0.13 + excess
    plus = gct.Assay.from_plus_fraction(MW=MW, SG=SG, first=7, cuts=cuts, split=split)
    assert len(plus.cuts) == cuts and sum(plus.zs) == pytest.approx(1)
    assert (np.dot(plus.zs, [cut.MW for cut in plus.cuts]), plus.SG) == pytest.approx((MW, SG))
    assert (np.diff([cut.Tb for cut in plus.cuts]) >= 0).all()


# From an independent implementation of the two papers.
@pytest.mark.parametrize(
    ("split", "zs", "ends"),
    [
        ("gamma", [0.3674, 0.2449, 0.1772, 0.1287, 0.0817], (118.66, 0.7729, 533.57, 0.9329)),
        ("pedersen", [0.3474, 0.2699, 0.1811, 0.1247, 0.0770], (113.14, 0.7378, 550.99, 0.9824)),
    ],
)
def test_the_two_splits(split, zs, ends):
    plus = gct.Assay.from_plus_fraction(218, 0.8515, split=split)
    first, *_, last = plus.cuts
    assert plus.zs == pytest.approx(zs, abs=1e-4)
    assert (first.MW, first.SG, last.MW, last.SG) == pytest.approx(ends, rel=5e-4)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"MW": 90}, "does not fit C7"),
        ({"SG": 0.6}, "too low"),
        ({"SG": 1.05}, "cannot be"),
        ({"first": 2}, "carbon number"),
        ({"cuts": 500}, "1 to 30"),
        ({"split": "katz"}, "no split"),
        ({"alpha": 2}, "gamma"),
        ({"light_ends": {"C1": 60, "C2": 45}}, "leaves nothing"),
    ],
)
def test_bad_plus_fractions(options, cause):
    with pytest.raises(gct.EstimationError, match=cause):
        gct.Assay.from_plus_fraction(**{"MW": 218, "SG": 0.85, **options})


def test_the_saturation_pressure_of_a_reservoir_oil():
    """As measured on Good Oil No. 4, at 220 F."""
    fluid = gct.Assay.from_plus_fraction(MW=218.0, SG=0.8515, light_ends=GOOD_OIL)
    assert fluid.zs[fluid.components.index("methane")] == pytest.approx(0.3647)
    assert gct.flasher(fluid.components, "auto").flash(T=377.59, VF=0, zs=fluid.zs).P == pytest.approx(
        18.17e6, rel=0.05
    )
