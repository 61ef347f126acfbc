"""Any two specifications, critical points, and which phase is the gas."""

import json
from functools import cache
from pathlib import Path

import numpy as np
import pytest
from CoolProp.CoolProp import AbstractState

import gc_thermo_plugin as gct
from gc_thermo_plugin.hosts.thermo.phases import cubic_equation
from gc_thermo_plugin.mixtures.critical_point import critical_point
from gc_thermo_plugin.mixtures.storage import restored

pytestmark = pytest.mark.filterwarnings("ignore::gc_thermo_plugin.EstimationWarning")


@cache
def built(*names, model="auto"):
    return gct.flasher(list(names), model)


@pytest.mark.parametrize("pair", ["U V", "H V", "S V", "T H", "T U", "H S", "VF H", "VF V", "T G", "P G"])
@pytest.mark.parametrize(("names", "zs"), [(("methane", "propane"), [0.3, 0.7]), (("propane",), [1])])
def test_any_two_specifications_are_met(pair, names, zs):
    flasher = built(*names)
    state = flasher.flash(T=300, VF=0.6, zs=zs)
    specs = {name: state.value(name) for name in pair.split()}
    found = flasher.flash(zs=zs, **specs)
    assert {name: found.value(name) for name in specs} == pytest.approx(specs, rel=1e-5)
    if pair in ("U V", "H V", "S V", "H S"):  # these have one solution
        assert (found.T, found.VF) == pytest.approx((300, 0.6), rel=1e-4)


@pytest.mark.parametrize(
    "specs",
    [{"U": -1e7, "V": 1e-3}, {"T": 300, "H": 1e7}, {"T": 300, "SF": 0.5}, {"P": 1e5, "H": -1e7, "solution": "high"}],
)
def test_no_refusal_quotes_thermo(specs):
    with pytest.raises(gct.EstimationError) as caught:
        built("methane", "propane").flash(zs=[0.3, 0.7], **specs)
    assert "Error" not in str(caught.value)


@pytest.mark.parametrize("model", ["auto", "PR"])
@pytest.mark.parametrize("name", ["CO2", "water"])
@pytest.mark.parametrize("share", [0.999, 0.99999])
def test_a_pure_fluid_boils_up_to_its_critical_point(name, model, share):
    flasher = built(name, model=model)
    Tc, Pc = flasher.constants.Tcs[0], flasher.constants.Pcs[0]
    for state in (flasher.flash(P=share * Pc, VF=0.5), flasher.flash(T=share * Tc, VF=0.5)):
        assert (state.T, state.P) == pytest.approx((Tc, Pc), rel=10 * (1 - share))
        assert state.gas.V() > state.liquid0.V() and state.gas.lnphis() == pytest.approx(state.liquid0.lnphis())


@pytest.mark.parametrize("zs", [[0.7, 0.15, 0.15], [0.2, 0.3, 0.5]])
def test_the_critical_point_is_that_of_coolprops_cubic(zs):
    flasher, reference = (
        built("methane", "ethane", "propane", model="PR"),
        AbstractState("PR", "Methane&Ethane&Propane"),
    )
    reference.set_mole_fractions(zs)
    (expected,) = (point.T for point in reference.all_critical_points() if point.stable and point.p > 0)
    assert critical_point(cubic_equation(flasher.gas, flasher.constants), tuple(zs), 280).T == pytest.approx(
        expected, abs=0.3
    )


@pytest.mark.parametrize("model", ["auto", "PR"])
def test_a_dense_fluid_is_a_gas_above_its_critical_temperature(model):
    flasher = built("methane", "ethane", "propane", model=model)
    assert [flasher.flash(T=T, P=120e5, zs=[0.7, 0.15, 0.15]).phase for T in (250, 270, 298.15)] == ["L", "V", "V"]


@pytest.mark.parametrize(("names", "zs", "P"), [(("methane", "decane"), [0.93, 0.07], 2.5e7), (("CO2",), [1], 1e7)])
def test_warming_never_turns_a_vapour_into_a_liquid(names, zs, P):
    fractions = [built(*names).flash(T=T, P=P, zs=zs).VF for T in np.linspace(290, 560, 28)]
    assert np.diff(fractions).min() > -0.1 and fractions[-1] == 1


def test_a_third_liquid_between_two_others_is_found():
    """In this equation, which c7f3d12 stored, a liquid of 70/26/4 lies 0.11 RT below the plane of the two others."""
    flasher = gct.flasher(["water", "furfural", "hexamethyldisiloxane"], "auto")
    fluid = restored(json.loads(Path(__file__).with_name("three_liquids.json").read_text()))
    flasher.gas.fluid = flasher.liquids[0].fluid = fluid
    liquid = flasher.flash(T=295, P=5e5, zs=[0.34, 0.03, 0.63]).liquid0
    plane, shares = np.log(liquid.zs) + liquid.lnphis(), np.linspace(0.01, 0.97, 25)
    grid = np.array([[a, b, 1 - a - b] for a in shares for b in shares if a + b < 0.99])
    assert min(x @ (np.log(x) + liquid.lnphis_at_zs(x) - plane) for x in grid) > -1e-6


def test_two_liquids_that_nearly_mix_are_solved():
    state = built("C=C(C)CC(C)(C)C", "methanol").flash(T=298.15, P=5.07e5, zs=[0.502, 0.498])
    assert state.VF == 0 and np.dot(state.betas, [liquid.zs for liquid in state.liquids]) == pytest.approx(state.zs)


def test_a_flash_right_beside_a_mixtures_critical_point_is_solved():
    zs = [0.5501166898, 0.1136681208, 0.3362151894]
    state = built("propane", "ethanol", "methane").flash(T=358, P=9171451, zs=zs)
    assert np.dot(state.betas, [phase.zs for phase in state.phases]) == pytest.approx(zs)
    assert state.phases[0].fugacities() == pytest.approx(state.phases[-1].fugacities())
