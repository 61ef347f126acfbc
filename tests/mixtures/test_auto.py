"""What users ask of model="auto". Any warning that a test does not expect fails it."""

import math

import numpy as np
import pytest
import thermo
from CoolProp.CoolProp import PropsSI
from thermo.interaction_parameters import IPDB
from thermo.unifac import PSRKIP, PSRKSG

import gc_thermo_plugin as gct
from gc_thermo_plugin.physics.constants import R

pytestmark = pytest.mark.filterwarnings("error::gc_thermo_plugin.EstimationWarning")
ESTER = "CCCC(C)C(CC)COC(=O)CC(C)C"
ATM = 101325.0


def auto(*ids, **options):
    return gct.flasher(list(ids), "auto", **options)


def henry(CAS, T=298.15):
    """In water, from Sander's compilation as thermo ships it."""
    entry = IPDB.tables["Sander T dep"][f"{CAS} 7732-18-5"]
    return math.exp(entry["A"] + entry["B"] / T)


def test_ethanol_and_water_boil_as_chemsep_fitted_them():
    ours, fitted = (gct.flasher(["ethanol", "water"], m).flash(P=ATM, VF=0, zs=[0.5, 0.5]) for m in ("auto", "NRTL"))
    assert ours.T == pytest.approx(fitted.T, abs=0.7) and ours.gas.zs == pytest.approx(fitted.gas.zs, abs=0.01)


@pytest.mark.parametrize("name", ["water", "ethanol", "toluene", "propane", "R134a", "ammonia"])
def test_a_pure_fluid_follows_its_reference_equation(name):
    flasher = auto(name)
    for T in flasher.constants.Tcs[0] * np.array([0.55, 0.7]):
        state = flasher.flash(T=T, VF=0)
        P, density, H, Cp = (PropsSI(key, "T", T, "Q", 0, name) for key in ("P", "D", "Hmolar", "Cpmolar"))
        assert (state.P, state.liquid0.rho_mass()) == pytest.approx((P, density), rel=0.003)
        assert state.gas.H() - state.liquid0.H() == pytest.approx(
            PropsSI("Hmolar", "T", T, "Q", 1, name) - H, rel=0.035
        )
        assert state.liquid0.Cp() == pytest.approx(Cp, rel=0.05)


def test_an_estimated_compound_keeps_its_boiling_point_and_volume():
    ester, toluene = gct.resolve(ESTER), gct.resolve("toluene")
    flasher = auto(ESTER, "toluene")
    assert flasher.flash(P=ATM, VF=0, zs=[1, 0]).T == pytest.approx(ester["Tb"].value, abs=0.2)
    added = (ester["Vml_293"].value + toluene["Vml_293"].value) / 2
    assert flasher.flash(T=293.15, P=ATM, zs=[0.5, 0.5]).V() == pytest.approx(added, rel=0.01)


def test_water_and_toluene_are_two_liquids_unless_one_is_asked_for():
    """Two liquids that hardly mix boil where their vapour pressures add up to P."""
    flasher = auto("water", "toluene")
    cold = flasher.flash(T=298.15, P=ATM, zs=[0.95, 0.05])
    assert cold.gas is None and len(cold.liquids) == 2
    dissolved = PropsSI("P", "T", 298.15, "Q", 0, "toluene") / henry("108-88-3")
    assert min(liquid.zs[1] for liquid in cold.liquids) == pytest.approx(dissolved, rel=0.1)
    T = flasher.flash(P=ATM, VF=0, zs=[0.55, 0.45]).T
    assert sum(PropsSI("P", "T", T, "Q", 0, name) for name in ("water", "toluene")) == pytest.approx(ATM, rel=0.02)
    assert len(auto("water", "toluene", liquids=1).liquids) == 1


@pytest.mark.parametrize(("ids", "z"), [(("methanol", "heptane"), 0.6), (("1-butanol", "water"), 0.2)])
def test_other_pairs_that_split(ids, z):
    assert len(auto(*ids).flash(T=290, P=ATM, zs=[z, 1 - z]).liquids) == 2


@pytest.mark.parametrize("solvent", ["chlorobenzene", "tetrachloroethylene", "1-chlorobutane"])
def test_a_liquid_that_dissolves_little_has_its_measured_solubility(solvent):
    flasher = auto(solvent, "water")
    expected = flasher.correlations.VaporPressures[0](298.15) / henry(flasher.constants.CASs[0])
    found = min(liquid.zs[0] for liquid in flasher.flash(T=298.15, P=ATM, zs=[0.3, 0.7]).liquids)
    assert abs(math.log(found / expected)) < 0.33


def test_a_liquid_without_groups_gets_a_guess_and_says_so():
    """Within a factor of five of the solubility that Sander's Henry constant gives. With kij 0 it is 5,000 too low."""
    with pytest.warns(gct.EstimationWarning, match="a guess"):
        flasher = auto("benzonitrile", "water", without="measured")
    entry = IPDB.tables["Sander Const"]["100-47-0 7732-18-5"]
    expected = flasher.correlations.VaporPressures[0](298.15) / math.exp(entry["A"])
    found = min(liquid.zs[0] for liquid in flasher.flash(T=298.15, P=ATM, zs=[0.3, 0.7]).liquids)
    assert 0.2 < found / expected < 5


@pytest.mark.parametrize("gas", ["N2", "O2", "H2", "CO2", "H2S", "methane", "ethane", "propane", "argon", "helium"])
def test_a_gas_dissolves_in_water_by_henrys_law(gas):
    flasher = auto(gas, "water")
    state = flasher.flash(T=298.15, P=ATM, zs=[0.5, 0.5])
    assert state.gas.fugacities()[0] / state.liquid0.zs[0] == pytest.approx(henry(flasher.constants.CASs[0]), rel=0.13)


def henry_in_ethanol(gas, subgroup, T=298.15):
    """By PSRK (Holderbaum and Gmehling 1991), on thermo's SRK and UNIFAC with CoolProp's constants."""
    solute, solvent = (
        thermo.SRK(*(PropsSI(key, name) for key in ("Tcrit", "pcrit", "acentric")), T=T, P=ATM)
        for name in (gas, "ethanol")
    )
    groups = [{subgroup: 1}, {1: 1, 2: 1, 14: 1}]
    gamma = thermo.UNIFAC.from_subgroups(T, [0.0, 1.0], groups, PSRKSG, PSRKIP, version=2).gammas()[0]
    size, Z, B = solute.b / solvent.b, solvent.Z_l, solvent.b * ATM / (R * T)
    attraction = solute.a_alpha / (solute.b * R * T) - (math.log(gamma / size) + size - 1) / 0.64663
    return ATM * math.exp(size * (Z - 1) - math.log(Z - B) - attraction * math.log(1 + B / Z))


@pytest.mark.parametrize("model", ["auto", "UNIFAC", "PSRK"])
@pytest.mark.parametrize(("gas", "subgroup"), [("CO2", 117), ("N2", 115)])
def test_a_gas_dissolves_in_ethanol(model, gas, subgroup):
    state = gct.flasher([gas, "ethanol"], model).flash(T=298.15, P=ATM, zs=[0.5, 0.5])
    assert state.gas.fugacities()[0] / state.liquid0.zs[0] == pytest.approx(henry_in_ethanol(gas, subgroup), rel=0.2)


@pytest.mark.parametrize(
    ("ids", "T"),
    [(("methane", "propane"), 270), (("CO2", "ethane"), 250), (("N2", "methane"), 130), (("R134a", "propane"), 280)],
)
def test_bubble_pressures_agree_with_coolprops_mixtures(ids, T):
    expected = PropsSI("P", "T", T, "Q", 0, f"{ids[0]}[0.3]&{ids[1]}[0.7]")
    assert auto(*ids).flash(T=T, VF=0, zs=[0.3, 0.7]).P == pytest.approx(expected, rel=0.04)


def test_a_refrigerant_pair_that_no_table_has_is_estimated():
    """R134a with butane has a kij fitted to CoolProp's mixture, and its neighbour pentane must be near it."""
    (pair,), (fitted,) = (gct.model_of(auto("R134a", alkane)).pairs for alkane in ("pentane", "butane"))
    assert "estimated" in pair.source and "estimated" not in fitted.source
    assert pair.kij == pytest.approx(fitted.kij, abs=0.035)


def test_gas_oil_and_water_together():
    cut = gct.Cut(Tb=550, SG=0.85)
    dry, wet = auto("methane", "CO2", cut), auto("methane", "CO2", cut, "water")
    _, with_methane, with_CO2 = (pair.kij for pair in gct.model_of(dry).pairs)
    assert with_methane == pytest.approx(0.14 * 0.85 - 0.0668, abs=1e-4)  # Katz and Firoozabadi 1978
    assert with_CO2 == pytest.approx(IPDB.tables["ChemSep PR"]["124-18-5 124-38-9"]["kij"], abs=0.002)  # with decane
    state = wet.flash(T=320, P=5e6, zs=[0.4, 0.02, 0.28, 0.3])
    oil, water = sorted(state.liquids, key=lambda liquid: liquid.zs[3])
    assert water.zs[3] > 0.998 and oil.zs[3] < 0.01
    # Water is a bystander: the oil holds as much methane as without it, and the gas is saturated with it.
    assert oil.zs[0] == pytest.approx(dry.flash(T=320, P=5e6, zs=[4 / 7, 0.2 / 7, 2.8 / 7]).liquid0.zs[0], rel=0.02)
    assert 1 < state.gas.zs[3] * 5e6 / PropsSI("P", "T", 320, "Q", 0, "water") < 1.3


def test_a_pair_is_the_same_in_any_mixture_that_lacks_the_rest():
    whole = auto("ethanol", "water", "CO2", "R134a", "methane", kij={("R134a", "ethanol"): 0.05})
    for ids, zs in ((("ethanol", "water"), [0.3, 0.7, 0, 0, 0]), (("ethanol", "CO2"), [0.8, 0, 0.2, 0, 0])):
        alone = auto(*ids).flash(T=320, VF=0, zs=[z for z in zs if z])
        assert whole.flash(T=320, VF=0, zs=zs).P == pytest.approx(alone.P, rel=1e-6)


def test_the_order_of_components_does_not_count():
    ids, zs = ["acetone", "water", "CO2", "hexane"], [0.3, 0.3, 0.1, 0.3]
    forward, back = auto(*ids).liquids[0], auto(*ids[::-1]).liquids[0]
    assert forward.to(zs, 330, 1e6).lnphis() == pytest.approx(back.to(zs[::-1], 330, 1e6).lnphis()[::-1], abs=1e-8)


@pytest.mark.parametrize(("oil", "mass_percent"), [("hexane", 0.01), ("toluene", 0.05), ("benzene", 0.065)])
def test_water_dissolves_in_a_hydrocarbon_as_measured(oil, mass_percent):
    """At 25 C, as solvent handbooks round them. Laboratories differ by about a quarter."""
    state = auto(oil, "water").flash(T=298.15, P=ATM, zs=[0.5, 0.5])
    wet_oil = min(state.liquids, key=lambda liquid: liquid.zs[1])
    assert 1 / 1.5 < 100 * wet_oil.ws()[1] / mass_percent < 1.5


def test_nitrogen_dissolves_in_a_cut_as_in_the_alkane_that_it_stands_for():
    """thermo's own Peng-Robinson flash, with the kij that ChemSep fitted to nitrogen and decane."""
    constants, correlations = thermo.ChemicalConstantsPackage.from_IDs(["nitrogen", "decane"])
    kijs = IPDB.get_ip_asymmetric_matrix("ChemSep PR", constants.CASs, "kij")
    cubic = {"Tcs": constants.Tcs, "Pcs": constants.Pcs, "omegas": constants.omegas, "kijs": kijs}
    gas, liquid = (
        phase(thermo.PRMIX, cubic, correlations.HeatCapacityGases) for phase in (thermo.CEOSGas, thermo.CEOSLiquid)
    )
    bubble = {"T": 320, "VF": 0, "zs": [0.05, 0.95]}
    expected = thermo.FlashVL(constants, correlations, gas=gas, liquid=liquid).flash(**bubble).P
    assert auto("nitrogen", gct.Cut.from_mixture({"decane": 1})).flash(**bubble).P == pytest.approx(expected, rel=0.07)


def test_hydrogen_sulfide_dissolves_in_a_cut_as_in_the_alkane_that_it_stands_for():
    """CoolProp's equation for the pair. ChemSep has no kij for it."""
    expected = PropsSI("P", "T", 320, "Q", 0, "HydrogenSulfide[0.05]&n-Heptane[0.95]")
    state = auto("H2S", gct.Cut.from_mixture({"heptane": 1})).flash(T=320, VF=0, zs=[0.05, 0.95])
    assert state.P == pytest.approx(expected, rel=0.1)
