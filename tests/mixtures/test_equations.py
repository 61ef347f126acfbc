"""The equations against thermo's own code for them, and against the laws of thermodynamics."""

import json
import pickle

import numpy as np
import pytest
import thermo
from thermo import eos_mix

import gc_thermo_plugin as gct
from gc_thermo_plugin.mixtures import unifac
from gc_thermo_plugin.mixtures.activity import Nrtl
from gc_thermo_plugin.mixtures.groups import subgroups
from gc_thermo_plugin.physics.constants import R

GROUPS = [{1: 1, 2: 1, 14: 1}, {15: 1}, {9: 5, 11: 1}]  # ethanol, methanol, toluene
X = [0.2, 0.5, 0.3]


def stock_unifac(table, version, T=330.0):
    return thermo.UNIFAC.from_subgroups(T, X, GROUPS, subgroups(table.scheme), table.energies, version=version)


@pytest.mark.parametrize(
    ("table", "version"), [(unifac.DORTMUND_2, 1), (unifac.NIST, 1), (unifac.PSRK, 2), (unifac.VTPR, 3)]
)
def test_unifac_is_thermos(table, version):
    ours = table.activity(GROUPS).at(330.0)(np.array([X]))[0]
    assert ours == pytest.approx(np.log(stock_unifac(table, version).gammas()), abs=1e-6)


def test_a_gas_that_unifac_covers_has_the_mean_of_the_tables():
    groups, tables = [{1: 2, 2: 2}, GROUPS[0]], (unifac.DORTMUND_2, unifac.DORTMUND_2016, unifac.NIST)
    each = [
        thermo.UNIFAC.from_subgroups(330.0, [0.3, 0.7], groups, subgroups(t.scheme), t.energies, version=1)
        for t in tables
    ]
    liquid = gct.flasher(["butane", "ethanol"], "auto", without="measured").liquids[0].to([0.3, 0.7], T=330.0, P=7e5)
    assert np.log(liquid.gammas()) == pytest.approx(np.log([one.gammas() for one in each]).mean(0), abs=0.01)


def test_nrtl_is_thermos():
    a, b = np.random.default_rng(0).uniform(-1, 1, (2, 3, 3)) * (1 - np.eye(3))
    alpha = np.full((3, 3), 0.3)
    stock = thermo.NRTL(T=330.0, xs=X, tau_as=a.tolist(), tau_bs=(300 * b).tolist(), alpha_cs=alpha.tolist())
    assert Nrtl(a, 300 * b, alpha).at(330.0)(np.array([X]))[0] == pytest.approx(np.log(stock.gammas()))


def test_at_low_pressure_the_cubic_gives_the_activity_models_gammas():
    liquid = gct.flasher(["ethanol", "methanol", "toluene"], "UNIFAC-2.0").liquids[0].to(X, T=330.0, P=1e3)
    assert liquid.gammas() == pytest.approx(stock_unifac(unifac.DORTMUND_2, 1).gammas(), rel=1e-4)


def test_psrk_has_thermos_attraction():
    """thermo's PSRK cannot flash, but it has the mixing rule. It is given our alphas as constants."""
    flasher = gct.flasher(["ethanol", "methanol", "toluene"], "PSRK")
    fluid, c, T = flasher.gas.fluid, flasher.constants, 330.0
    alphas = fluid.pure.at(T)[0] * T / fluid.pure.Tcs * fluid.pure.cubic.omega_b / fluid.pure.cubic.omega_a
    coefficients = [[0.0, 0.0, 0.0, alpha**0.5] for alpha in alphas.tolist()]
    stock = eos_mix.PSRK(c.Tcs, c.Pcs, c.omegas, X, coefficients, stock_unifac(unifac.PSRK, 2), T=T, P=1e5)
    assert fluid.parameters(T, np.array(X))[:2] == pytest.approx((stock.a_alpha, stock.b), rel=1e-5)


@pytest.fixture(scope="module", params=["auto", "PSRK", "VTPR"])
def flasher(request):
    own = {"nrtl": {(0, 3): (100, 300, 0.3)}} if request.param == "auto" else {}
    return gct.flasher(["ethanol", "water", "CO2", "1-chlorobutane" if own else "acetone"], request.param, **own)


@pytest.mark.parametrize(("kind", "zs"), [("liquid", [0.4, 0.3, 0.1, 0.2]), ("gas", [0.01, 0.01, 0.97, 0.01])])
def test_every_property_follows_from_the_gibbs_energy(flasher, kind, zs):
    T, P, base = 340.0, 3e6, flasher.gas if kind == "gas" else flasher.liquids[0]
    phase = base.to(zs, T, P)

    def by_T(name, step=0.05):
        return (getattr(base.to(zs, T + step, P), name)() - getattr(base.to(zs, T - step, P), name)()) / (2 * step)

    def by_P(name, step=1e3):
        return (getattr(base.to(zs, T, P + step), name)() - getattr(base.to(zs, T, P - step), name)()) / (2 * step)

    assert phase.H_dep() - T * phase.S_dep() == pytest.approx(R * T * np.dot(zs, phase.lnphis()), rel=1e-8)
    expected = (-by_T("G"), by_P("G"), by_T("H"), by_T("V"), by_P("V"), by_P("H"), by_P("S"))
    found = (phase.S(), phase.V(), phase.Cp(), phase.dV_dT(), phase.dV_dP(), phase.dH_dP(), phase.dS_dP())
    assert found == pytest.approx(expected, rel=1e-4, abs=0)
    assert (phase.d2V_dT2(), phase.d2V_dPdT()) == pytest.approx((by_T("dV_dT"), by_P("dV_dT")), rel=5e-3, abs=0)
    # Gibbs and Duhem: each ln phi is a partial molar quantity.
    assert np.array(zs) @ phase.dlnphis_dns() == pytest.approx(0, abs=1e-4)
    assert (base.to(zs, T=T, V=phase.V()).P, base.to(zs, P=P, V=phase.V()).T) == pytest.approx((P, T))
    rows = base.lnphis_of_rows(T, P, np.array([zs, zs]), np.array([kind == "gas"] * 2))
    assert rows[1] == pytest.approx(phase.lnphis())


def test_a_pure_fluid_keeps_its_critical_point():
    flasher = gct.flasher(["ethanol"], "auto")
    assert (flasher.gas.Tmc(), flasher.gas.Pmc()) == pytest.approx((*flasher.constants.Tcs, *flasher.constants.Pcs))


def test_a_flasher_survives_pickle_and_json(flasher):
    specs = {"T": 330, "P": 2e5, "zs": [0.4, 0.4, 0.1, 0.1]}
    state = flasher.flash(**specs)
    for loaded in (
        pickle.loads(pickle.dumps(flasher)),
        thermo.FlashVLN.from_json(json.loads(json.dumps(flasher.as_json()))),
    ):
        assert loaded.flash(**specs).H() == pytest.approx(state.H(), rel=1e-6)
        assert gct.model_of(loaded) == gct.model_of(flasher)
    assert thermo.EquilibriumState.from_json(json.loads(json.dumps(state.as_json()))).H() == pytest.approx(state.H())


@pytest.mark.parametrize("model", ["PR", "SRK", "UNIFAC", "auto"])
def test_the_reactive_gibbs_energy_of_an_ideal_gas_is_that_of_formation(model):
    flasher = gct.flasher(["butane"], model)
    state = flasher.flash(T=298.15, P=10.0)
    assert state.G_reactive() == pytest.approx(flasher.constants.Gfgs[0] + R * 298.15 * np.log(10 / 101325), abs=1)
