"""Viscosity, conductivity, surface tension and excess volume of phases, against references and laws."""

import copy
import json
import pickle
import subprocess
import sys
import warnings
from functools import cache

import numpy as np
import pytest
import thermo
from CoolProp.CoolProp import PropsSI
from hypothesis import given, settings
from hypothesis import strategies as st

import gc_thermo_plugin as gct

GOOD_OIL = {"CO2": 0.91, "N2": 0.16, "C1": 36.47, "C2": 9.67, "C3": 6.95, "iC4": 1.44, "nC4": 3.93}
GOOD_OIL |= {"iC5": 1.44, "nC5": 1.41, "C6": 4.33}
NAMES = ("water", "ethanol", "acetone", "toluene", "decane", "N2", "methane", "ammonia", "cut")


@cache
def built(*names, model="auto", liquids=None, without=None):
    with warnings.catch_warnings(action="ignore"):
        ids = [gct.Cut(Tb=600, SG=0.87) if name == "cut" else name for name in names]
        return gct.flasher(ids, model, liquids=liquids, without=without)


def in_water(solute, share, T, **options):
    flasher = built(solute, "water", liquids=1, **options)
    moles = np.array([share, 1 - share]) / flasher.constants.MWs
    return flasher.flash(T=T, P=2e5, zs=moles / moles.sum())


def by_rules(flasher, T, P, zs, phase="Liquid"):
    rules = [getattr(flasher.correlations, f"{name}{phase}Mixture") for name in ("Viscosity", "ThermalConductivity")]
    return [rule.mixture_property(T, P, list(zs)) for rule in rules]


@pytest.mark.parametrize(
    ("name", "T", "P"),
    [
        *(("methane", 300, P) for P in (1e5, 1e7, 2e7)),
        *(("CO2", 313.15, 1e7), ("CO2", 350, 5e7), ("nitrogen", 200, 3e7), ("hydrogen", 300, 5e7)),
        *(("water", 700, 3e7), ("water", 330, 5e7), ("toluene", 300, 5e7), ("Dodecane", 320, 3e7)),
    ],
)
@pytest.mark.parametrize("model", ["auto", "PR"])
def test_dense_fluids_follow_their_reference_correlations(name, T, P, model):
    state = built(name, model=model).flash(T=T, P=P)
    assert state.mu() == pytest.approx(PropsSI("V", "T", T, "P", P, name), rel=0.1)
    assert state.k() == pytest.approx(PropsSI("L", "T", T, "P", P, name), rel=0.15)


@pytest.mark.parametrize(
    ("solute", "table"),
    [
        ("methanol", "MMA"),
        ("ethanol", "MEA"),
        ("ethylene glycol", "MEG"),
        ("propylene glycol", "MPG"),
        ("glycerol", "MGL"),
    ],
)
@pytest.mark.parametrize(("share", "T"), [(0.2, 303.15), (0.5, 293.15), (0.5, 263.15)])
def test_aqueous_solutions_are_as_melinder_has_them(solute, table, share, T):
    state = in_water(solute, share, T)
    mu, k, rho = (PropsSI(key, "T", T, "P", 2e5, f"INCOMP::{table}[{share}]") for key in "VLD")
    assert (state.mu(), state.k()) == pytest.approx((mu, k), rel=0.1)
    assert state.rho_mass() == pytest.approx(rho, rel=0.005)


def test_the_prediction_alone_thickens_and_shrinks_an_aqueous_solution():
    state = in_water("glycerol", 0.5, 293.15, without="measured")
    assert (state.mu(), state.rho_mass()) == (pytest.approx(5.96e-3, rel=0.3), pytest.approx(1126, rel=0.01))
    assert gct.properties(state)["liquid0"]["mu"].kind == "estimated"
    assert gct.properties(in_water("glycerol", 0.5, 293.15))["liquid0"]["mu"].kind != "estimated"


def test_a_hot_solution_goes_on_getting_thinner():
    """Its term was measured in the cold alone. A liquid's ln mu is about straight in 1/T."""
    Ts = np.array([330, 360, 390, 420, 450])
    mus = [built("ethanol", "water").flash(T=T, P=5e6, zs=[0.3, 0.7]).mu() for T in Ts]
    slopes = np.diff(np.log(mus)) / np.diff(1 / Ts)
    assert slopes.min() > 0.6 * slopes.max()


def test_ethanol_crowds_the_surface_of_water():
    assert in_water("ethanol", 0.2, 293.15).sigma() == pytest.approx(0.0386, rel=0.05)  # Vazquez et al. 1995


def test_oil_does_not_take_the_surface_of_the_water_beneath_it():
    state = built("hexane", "water").flash(T=298.15, P=1e5, zs=[0.5, 0.5])
    found = gct.properties(state)
    assert state.water_phase.sigma() > 0.9 * PropsSI("I", "T", 298.15, "Q", 0, "water")
    assert found["liquid0"]["interfacial_tension"].value == pytest.approx(0.0504, rel=0.15)  # Zeppieri et al. 2001


def test_surface_tension_vanishes_at_the_critical_point_of_a_mixture():
    flasher = built("methane", "butane")
    sigmas = [flasher.flash(T=310.9, VF=0, zs=[x, 1 - x]).liquid0.sigma() for x in (0, 0.3, 0.6, 0.73)]
    assert sigmas[0] == pytest.approx(PropsSI("I", "T", 310.9, "Q", 0, "butane"), rel=0.02)
    assert sigmas == sorted(sigmas, reverse=True) and sigmas[-1] < 3e-5


def test_a_liquid_with_a_component_near_its_critical_point_has_a_surface_tension():
    alone = built("hexadecane").flash(T=508, P=3e6).sigma()
    assert 0.8 * alone < built("methanol", "hexadecane").flash(T=508, P=3e6, zs=[0.05, 0.95]).sigma() < alone


def test_oils_with_dissolved_gas():
    """Kashefi et al. 2015, J. Chem. Eng. Data 60, 674; and Good Oil No. 4 at its bubble point."""
    state = built("methane", "heptane", "water").flash(T=423.15, P=345.7e5, zs=[0.423, 0.559, 0.018])
    assert state.mu() == pytest.approx(0.113e-3, rel=0.12)
    oil = gct.Assay.from_plus_fraction(218.0, 0.8515, light_ends=GOOD_OIL)
    assert gct.flasher(oil.components, "auto").flash(T=377.59, P=18.17e6, zs=oil.zs).liquid0.mu() == pytest.approx(
        0.373e-3, rel=0.2
    )


@pytest.mark.parametrize("name", ["water", "CO2", "decane", "CCCC(C)C(CC)COC(=O)CC(C)C"])
@pytest.mark.parametrize("reduced", [0.5, 0.75, 0.9])
def test_a_pure_liquid_keeps_its_curves(name, reduced):
    flasher, curves = built(name), gct.resolve(name).curves
    T = reduced * flasher.constants.Tcs[0]
    liquid = flasher.flash(T=T, VF=0).liquid0
    expected = [curves[key](T) for key in ("mul", "kl", "sigma")]
    assert [liquid.mu(), liquid.k(), liquid.sigma()] == pytest.approx(expected, rel=0.005)


@settings(max_examples=15)
@given(
    st.lists(st.sampled_from(NAMES), min_size=1, max_size=3, unique=True),
    st.floats(260, 600),
    st.sampled_from([1e5, 2e7]),
    st.sampled_from([0, 1e-12]),
)
def test_components_at_zero_or_a_trace_and_their_order_change_nothing(names, T, P, trace):
    def values(flasher, zs):
        sigma = flasher.correlations.SurfaceTensionMixture.mixture_property(T, P, zs)
        return [*by_rules(flasher, T, P, zs), *by_rules(flasher, T, P, zs, "Gas"), sigma]

    zs = np.arange(1, len(names) + 1) / sum(range(len(names) + 1))
    among_all = [zs[names.index(name)] if name in names else trace for name in NAMES]
    assert values(built(*NAMES), among_all) == pytest.approx(values(built(*names), zs.tolist()), rel=1e-4, abs=1e-9)


@pytest.mark.parametrize(("names", "P"), [(("CO2",), 1.5e7), (("ethanol", "water"), 3e7), (("methane", "decane"), 4e7)])
def test_a_compressed_fluid_passes_smoothly_from_liquid_to_gas_whatever_it_is_called(names, P):
    flasher, zs = built(*names), [1 / len(names)] * len(names)
    Ts = np.linspace(0.55, 1.4, 120) * np.mean(flasher.constants.Tcs) + 60
    liquid, gas = (np.array([by_rules(flasher, T, P, zs, phase) for T in Ts]) for phase in ("Liquid", "Gas"))
    assert liquid == pytest.approx(gas, rel=1e-9)
    assert np.abs(np.diff(np.log(liquid), 2, axis=0)).max() < 0.04


@pytest.mark.parametrize("model", ["PR", "SRK", "UNIFAC", "PSRK", "NRTL"])
def test_every_model_has_the_same_rules(model):
    ours, expected = in_water("ethanol", 0.4, 293.15, model=model), in_water("ethanol", 0.4, 293.15)
    assert (ours.mu(), ours.k(), ours.sigma()) == pytest.approx((expected.mu(), expected.k(), expected.sigma()))
    if model not in ("PR", "SRK"):
        assert ours.rho_mass() == pytest.approx(expected.rho_mass(), rel=0.002)


def test_the_volume_is_the_slope_of_the_gibbs_energy():
    """With the excess volume and what softens the liquid."""
    liquid = built("ethanol", "water").liquids[0]

    def at(T=310, P=3e7):
        return liquid.to(T=T, P=P, zs=[0.3, 0.7])

    def slope(name, **step):
        ((key, size),) = step.items()
        ends = (at(**{key: getattr(at(), key) + sign * size}) for sign in (1, -1))
        return np.subtract(*(getattr(end, name)() for end in ends)) / (2 * size)

    found = [slope("G", P=1e4), -slope("G", T=0.05), slope("H", T=0.05), slope("V", P=1e4), slope("V", T=0.05)]
    assert found == pytest.approx([at().V(), at().S(), at().Cp(), at().dV_dP(), at().dV_dT()], rel=1e-4, abs=0)
    assert liquid.to(T=310, V=at().V(), zs=[0.3, 0.7]).P == pytest.approx(3e7)


def test_mixtures_and_streams_have_the_rules_and_a_brine_keeps_thermos():
    brine = {"IDs": ["water", "sodium chloride"], "ws": [0.9, 0.1]}
    with gct.fallback():
        mixture, ours = thermo.Mixture(["glycerol", "water"], ws=[0.5, 0.5], T=293.15), thermo.Mixture(**brine)
        stream = thermo.Stream(["methane"], zs=[1], T=300, P=2e7, m=1)
    for own in (mixture, copy.copy(mixture), copy.deepcopy(mixture)):
        assert (own.mul, own.kl) == pytest.approx((5.96e-3, 0.417), rel=0.1)
        assert own.rhol == pytest.approx(1126, rel=0.003)
    assert stream.mug == pytest.approx(PropsSI("V", "T", 300, "P", 2e7, "methane"), rel=0.1)
    assert (ours.mul, ours.rhol) == pytest.approx((thermo.Mixture(**brine).mul, thermo.Mixture(**brine).rhol))


def test_thermos_own_rule_can_still_be_chosen():
    _, correlations = gct.from_IDs(["ethanol", "toluene"])
    correlations.ViscosityLiquidMixture.method = "LINEAR"
    pure = [own.TP_dependent_property(300, 1e5) for own in correlations.ViscosityLiquids]
    assert correlations.ViscosityLiquidMixture(300, 1e5, [0.5, 0.5]) == pytest.approx(np.mean(pure))


@pytest.mark.parametrize("model", ["auto", "UNIFAC"])
def test_the_rules_survive_saving(model):
    def values(state):
        return state.liquid0.mu(), state.liquid0.k(), state.liquid0.sigma(), state.liquid0.V()

    flasher, specs = built("acetone", "water", model=model, without="measured"), {"T": 300, "P": 1e5, "zs": [0.3, 0.7]}
    from_json = gct.checked(flasher._stock.from_json(json.loads(json.dumps(flasher.as_json()))))
    states = [own.flash(**specs) for own in (pickle.loads(pickle.dumps(flasher)), copy.deepcopy(flasher), from_json)]
    for state in (*states, pickle.loads(pickle.dumps(flasher.flash(**specs)))):
        assert values(state) == pytest.approx(values(flasher.flash(**specs)), rel=1e-9, abs=0)


def test_without_this_package_a_saved_flasher_has_thermos_rules(tmp_path):
    flasher = built("ethanol", "toluene", model="UNIFAC")
    (tmp_path / "saved").write_bytes(pickle.dumps((flasher, flasher.flash(T=300, P=1e5, zs=[0.5, 0.5]))))
    script = (
        "import pickle, sys; sys.modules['gc_thermo_plugin'] = None; flasher, state = pickle.load(open('saved', 'rb'));"
        "print(flasher.flash(T=300, P=1e5, zs=[0.5, 0.5]).mu(), state.mu())"
    )
    printed = subprocess.run([sys.executable, "-c", script], cwd=tmp_path, capture_output=True, text=True, check=True)
    pure = [own.T_dependent_property(300) for own in flasher.correlations.ViscosityLiquids]
    assert list(map(float, printed.stdout.split())) == pytest.approx([np.sqrt(np.prod(pure))] * 2, rel=0.01)
