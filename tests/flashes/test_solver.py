"""Flashes that thermo alone gets wrong, or fails at."""

import warnings

import CoolProp
import pytest
from CoolProp.CoolProp import PropsSI
from scipy.optimize import brentq

import gc_thermo_plugin as gct

ATM = 101325.0
MODELS = ["PR", "UNIFAC", "auto"]
pytestmark = pytest.mark.filterwarnings("ignore::gc_thermo_plugin.EstimationWarning")


@pytest.fixture(scope="module", params=MODELS)
def wet(request):
    return gct.flasher(["water", "toluene"], request.param, liquids=2)


def test_water_and_toluene_do_not_boil_at_room_temperature(wet, judged):
    state = judged(wet, [0.95, 0.05], T=298.15, P=ATM)
    assert state.gas is None and state.liquid_count == 2


@pytest.mark.parametrize(("water", "VF"), [(0.1, 0), (0.5, 0), (0.95, 0), (0.55, 0.5)])
def test_immiscible_liquids_boil_where_their_vapour_pressures_add_up(wet, judged, water, VF):
    T = brentq(lambda T: sum(curve(T) for curve in wet.correlations.VaporPressures) - ATM, 300, 400)
    state = judged(wet, [water, 1 - water], P=ATM, VF=VF)
    if gct.model_of(wet).name != "PR":  # PR without kij dissolves far too much water in toluene for the law to hold
        assert state.T == pytest.approx(T, abs=1) and state.liquid_count == 2
    assert judged(wet, [water, 1 - water], T=state.T, VF=VF).P == pytest.approx(ATM)


@pytest.mark.parametrize("name", ["H", "S"])
def test_heat_boils_two_liquids_at_one_temperature(wet, judged, name):
    """By the phase rule, three phases of two components at a given pressure have no freedom left."""
    start, later = (wet.flash(P=ATM, VF=VF, zs=[0.5, 0.5]) for VF in (0, 0.6))
    state = judged(wet, [0.5, 0.5], P=ATM, **{name: (getattr(start, name)() + getattr(later, name)()) / 2})
    assert (state.T, state.VF) == pytest.approx((start.T, 0.3))


@pytest.mark.parametrize("VF", [0, 0.5, 1])
def test_a_component_at_zero_changes_nothing(wet, judged, VF):
    Tb = PropsSI("T", "P", ATM, "Q", 0, "toluene")
    assert judged(wet, [0.0, 1.0], P=ATM, VF=VF).T == pytest.approx(Tb, abs=0.3)


def test_ethanol_and_water_at_their_azeotrope(judged):
    flasher = gct.flasher(["ethanol", "water"], "UNIFAC")
    T = PropsSI("T", "P", ATM, "Q", 0, "Ethanol[0.89]&Water[0.11]")
    assert judged(flasher, [0.89, 0.11], P=ATM, VF=0.5).T == pytest.approx(T, abs=0.3)
    assert 0.3 < judged(flasher, [0.5, 0.5], P=ATM, H=-20000).VF < 0.7


def test_a_bubble_point_near_the_critical_point(judged):
    """thermo alone gives 50.8 bar, with a gas equal to the liquid. The judge holds the answer to the laws."""
    state = judged(gct.flasher(["methane", "ethane"]), [0.2774, 0.7226], T=280, VF=0)
    reference = CoolProp.AbstractState("HEOS", "Methane&Ethane")
    reference.set_mole_fractions([0.2774, 0.7226])
    reference.build_phase_envelope("")  # CoolProp's own flash needs it for a start
    reference.update(CoolProp.QT_INPUTS, 0, 280)
    assert state.P == pytest.approx(reference.p(), rel=0.05)
    assert state.gas.zs[0] == pytest.approx(reference.mole_fractions_vapor()[0], abs=0.03)


def test_a_lean_gas_has_a_dew_point_only_below_its_cricondenbar(judged):
    flasher = gct.flasher(["methane", "ethane", "propane", "butane", "nitrogen"])
    zs = [0.935, 0.04, 0.01, 0.005, 0.01]
    dew = judged(flasher, zs, P=55e5, VF=1)
    assert flasher.flash(T=dew.T + 0.1, P=55e5, zs=zs).phase_count == 1
    assert flasher.flash(T=dew.T - 0.1, P=55e5, zs=zs).phase_count == 2
    with pytest.raises(gct.EstimationError, match="no dew point at 150 bar"):
        flasher.flash(P=150e5, VF=1, zs=zs)
    with pytest.raises(gct.EstimationError, match="up to about") as caught:
        flasher.flash(P=70e5, VF=1, zs=zs)
    top = float(str(caught.value).split()[-2]) * 1e5
    assert judged(flasher, zs, P=0.995 * top, VF=1).T < dew.T
    assert all(flasher.flash(T=T, P=1.01 * top, zs=zs).phase_count == 1 for T in range(205, 230))


def test_gas_that_cannot_dissolve_leaves_no_bubble_point():
    with pytest.raises(gct.EstimationError, match=r"no bubble point .* more gas than will dissolve"):
        gct.flasher(["hydrogen", "decane"]).flash(P=ATM, VF=0, zs=[0.2, 0.8])


def test_dense_or_very_hot_gas_is_called_gas(judged):
    assert judged(gct.flasher(["hydrogen"]), [1.0], T=500, P=ATM).VF == 1
    assert judged(gct.flasher(["methane", "decane"]), [0.8, 0.2], T=320, P=250e5).gas.zs[0] > 0.95


def test_a_pure_fluid_in_a_vessel_has_two_phases(judged):
    flasher = gct.flasher(["propane"])
    half = flasher.flash(T=300, VF=0.5)
    state = judged(flasher, [1.0], T=300, V=half.V())
    assert (state.P, state.VF) == pytest.approx((half.P, 0.5))


def test_a_third_liquid_is_found(judged):
    flasher = gct.flasher(["water", "hexane", "nitromethane"], "auto")
    assert judged(flasher, [0.4, 0.3, 0.3], T=298, P=ATM).liquid_count == 3


def test_a_bubble_point_at_which_the_liquid_would_be_frozen_is_warned_of():
    with pytest.warns(gct.EstimationWarning, match="melting point of 'water'"):
        gct.flasher(["water", "methane"], "auto").flash(P=ATM, VF=0, zs=[0.95, 0.05])


@pytest.mark.parametrize("model", ["UNIFAC", "auto"])
def test_one_liquid_is_kept_if_it_is_asked_for(judged, model):
    flasher = gct.flasher(["water", "1-butanol"], model, liquids=1)
    with warnings.catch_warnings(action="error", category=gct.EstimationWarning):
        assert judged(flasher, [0.8, 0.2], T=300, P=50 * ATM).liquid_count == 1
        assert judged(flasher, [0.8, 0.2], P=ATM, VF=0).liquid_count == 1


def test_a_liquid_that_would_split_is_warned_of_once():
    flasher = gct.flasher(["water", "1-butanol"], "UNIFAC")
    with pytest.warns(gct.EstimationWarning, match="liquids=2") as caught:
        for T in (300, 310):
            flasher.flash(T=T, P=ATM, zs=[0.8, 0.2])
    assert len(caught) == 1


def test_a_pressure_beyond_the_model_is_warned_of():
    with pytest.warns(gct.EstimationWarning, match="beyond"):
        gct.flasher(["benzene", "toluene"], "UNIFAC").flash(P=25e5, VF=0, zs=[0.5, 0.5])


@pytest.mark.parametrize("model", MODELS)
def test_a_pure_fluid_changes_phase_at_its_vapour_pressure(judged, model):
    flasher = gct.flasher(["toluene"], model)
    P = judged(flasher, [1.0], T=400, VF=0.5).P
    assert [judged(flasher, [1.0], T=400, P=P * factor).VF for factor in (0.01, 0.999, 1.001, 1000)] == [1, 1, 0, 0]
