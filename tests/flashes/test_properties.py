"""`properties`, what a cubic equation cannot give, and the reference equations."""

import json
import pickle
import warnings
from functools import cache

import chemicals
import numpy as np
import pytest
from CoolProp.CoolProp import PropsSI

import gc_thermo_plugin as gct


@cache
def built(*names, model="auto"):
    return gct.flasher(list(names), model)


def test_each_value_is_the_phases_own_with_a_source_and_an_interval():
    state = built("methane", "hexane", "water").flash(T=300, P=5e6, zs=[0.4, 0.3, 0.3])
    with warnings.catch_warnings(action="error"):
        found = gct.properties(state)
    assert list(found) == ["gas", "liquid0", "liquid1"] and "sigma" not in found["gas"]
    methods = {"rho": "rho_mass", "speed_of_sound": "speed_of_sound_mass"}
    for name, own in found.items():
        for key in own.keys() - {"diffusivities", "interfacial_tension"}:
            with warnings.catch_warnings(action="ignore"):
                assert own[key].value == pytest.approx(getattr(getattr(state, name), methods.get(key, key))())
        for e in (*own.pop("diffusivities"), *own.values()):
            assert e.low < e.value < e.high and e.source and e.unit


def test_what_is_no_flash_is_refused():
    with pytest.raises(gct.EstimationError, match="no result of a flash"):
        gct.properties(built("water"))


@pytest.mark.parametrize(
    ("solute", "solvent", "measured"),
    # Cussler, Diffusion, 3rd edition, tables 5.1-1 and 5.2-1, near 25 C and 1 atm.
    [("oxygen", "water", 2.10e-9), ("acetone", "water", 1.16e-9), ("CO2", "N2", 1.65e-5), ("H2", "N2", 7.79e-5)],
)
def test_diffusivities_of_a_trace(solute, solvent, measured):
    (own,) = gct.properties(built(solute, solvent).flash(T=298.15, P=101325, zs=[1e-7, 1 - 1e-7])).values()
    first, second = own["diffusivities"]
    assert first.low < measured < first.high and first.value == pytest.approx(measured, rel=0.15)
    assert second.value == pytest.approx(first.value)


def test_an_absent_component_changes_no_diffusivity():
    two = gct.properties(built("ethanol", "water").flash(T=300, P=1e5, zs=[0.3, 0.7]))
    three = gct.properties(built("ethanol", "water", "N2").flash(T=300, P=1e5, zs=[0.3, 0.7, 0]))
    values = [[e.value for e in own["liquid0"]["diffusivities"][:2]] for own in (two, three)]
    assert values[0] == pytest.approx(values[1], abs=0)


def test_error_bars_hold_the_rules_errors():
    result = gct.flash_uncertainty(["propylene glycol", "water"], [0.2, 0.8], T=293.15, P=1e5, model="auto", samples=20)
    mu, k = (PropsSI(key, "T", 293.15, "P", 1e5, "INCOMP::MPG[0.5136]") for key in "VL")
    assert result.liquid_viscosity[0] < mu < result.liquid_viscosity[1] < 1.3 * result.liquid_viscosity[0]
    assert result.liquid_conductivity[0] < k < result.liquid_conductivity[1]
    assert result.surface_tension[0] < result.state.sigma() < result.surface_tension[1] and not result.gas_viscosity


def test_the_command_prints_them(cli):
    arguments = ("flash", "water", "toluene", "--zs", "0.5,0.5", "--T", "25C", "--P", "1bar")
    assert all(word in cli(*arguments) for word in ("viscosity", "mPa s", "interfacial tension"))
    found = json.loads(cli(*arguments, "--format", "json"))["properties"]
    assert found["liquid0"]["mu"]["value"] == pytest.approx(PropsSI("V", "T", 298.15, "P", 1e5, "water"), rel=0.01)


@pytest.mark.parametrize("T", [280, 298.15, 350])
def test_water_is_as_compressible_as_it_should_be_and_says_nothing(T):
    state = gct.flasher(["water"], "auto").flash(T=T, P=1e5)
    with warnings.catch_warnings(action="error"):
        found = state.speed_of_sound_mass(), state.kappa(), state.Cp()
    expected = [PropsSI(key, "T", T, "P", 1e5, "water") for key in ("A", "isothermal_compressibility", "Cpmolar")]
    assert found == pytest.approx(expected, rel=0.06, abs=0)


@pytest.mark.parametrize(
    ("model", "T", "P", "method"),
    [("auto", 550, 5e6, "Cp"), ("PR", 300, 1e5, "speed_of_sound_mass"), ("SRK", 300, 1e5, "kappa")],
)
def test_a_poor_value_warns_once_when_it_is_asked_for(model, T, P, method):
    with warnings.catch_warnings(action="ignore"):
        flasher = gct.flasher(["water"], model)
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        state = flasher.flash(P=P, H=flasher.flash(T=T, P=P).H())
        assert not caught
        getattr(state, method)(), getattr(flasher.flash(T=T + 1, P=P), method)()
    assert len(caught) == 1 and "model='reference'" in str(caught[0].message)


@pytest.mark.parametrize(("name", "T", "P"), [("nitrogen", 300, 1e5), ("methane", 300, 5e6), ("ethanol", 350, 1e5)])
def test_ordinary_heat_capacities_are_silent_and_right(name, T, P):
    with warnings.catch_warnings(action="error"):
        found = gct.flasher([name], "auto").flash(T=T, P=P).Cp()
    assert found == pytest.approx(PropsSI("Cpmolar", "T", T, "P", P, name), rel=0.06)


@pytest.mark.parametrize(("name", "T", "P"), [("water", 550, 5e6), ("water", 298.15, 1e5), ("CO2", 310, 8e6)])
def test_the_reference_model_is_coolprops(name, T, P):
    state = pickle.loads(pickle.dumps(built(name, model="reference"))).flash(T=T, P=P)
    found = state.rho_mass(), state.Cp(), state.speed_of_sound_mass(), state.mu(), state.k()
    assert found == pytest.approx([PropsSI(key, "T", T, "P", P, name) for key in ("D", "Cpmolar", "A", "V", "L")], 1e-3)


def test_the_reference_model_boils_as_coolprop_does():
    water, gases = built("water", model="reference"), built("methane", "propane", model="reference")
    for P in (101325, 22.05e6):
        state = water.flash(P=P, VF=0.5)
        T, liquid, gas = (PropsSI(key, "P", P, "Q", Q, "water") for key, Q in (("T", 0), ("Hmolar", 0), ("Hmolar", 1)))
        assert (state.T, state.gas.H() - state.liquid0.H()) == pytest.approx((T, gas - liquid), rel=1e-4)
    expected = PropsSI("P", "T", 280, "Q", 0, "methane[0.2]&propane[0.8]")
    assert gases.flash(T=280, VF=0, zs=[0.2, 0.8]).P == pytest.approx(expected, rel=1e-4)


@pytest.mark.parametrize(
    ("ids", "options", "cause"),
    [
        (["safrole"], {}, "no reference equation for 'safrole'"),
        (["R134a", "water"], {}, "no equation for"),
        (["water"], {"known": {"water": {"Tb": 373}}}, "cannot take your values"),
    ],
)
def test_the_reference_model_refuses_what_coolprop_lacks(ids, options, cause):
    with pytest.raises(gct.EstimationError, match=cause):
        gct.flasher(ids, "reference", **options)


@pytest.mark.parametrize(("name", "CAS"), [("ethylene", "74-85-1"), ("methane", "74-82-8")])
def test_a_gas_heat_capacity_goes_on_as_janaf_has_it(name, CAS):
    Ts, Cps = chemicals.heat_capacity.Cp_dict_JANAF_gas[CAS]
    for T in (1100, 1500):
        assert built(name).flash(T=T, P=1e5).Cp() == pytest.approx(np.interp(T, Ts, Cps), rel=0.05)


@pytest.mark.parametrize("name", ["R134a", "toluene", "CCCC(C)C(CC)COC(=O)CC(C)C"])
def test_a_gas_heat_capacity_keeps_within_the_limits_of_its_motions(name):
    curve, held = gct.resolve(name).curves["Cpg"], built(name).correlations.HeatCapacityGases[0]
    atoms = sum(built(name).constants.atomss[0].values())
    for T in (20, 3000, 9000):
        assert 3.9 < curve(T) / 8.314 < 1.03 * 3 * atoms and held(T) == pytest.approx(curve(T), rel=1e-3)


def test_a_giant_chain_has_a_heat_capacity():
    """A mole of CH2 in a hot chain has about 45 J/K."""
    with warnings.catch_warnings(action="ignore"):
        assert gct.flasher(["C" * 300], "auto").flash(T=700, P=1e5).Cp() == pytest.approx(300 * 45, rel=0.15)
