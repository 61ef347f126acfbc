"""The checked flasher is still thermo's: its classes, its arguments and its stored forms."""

import copy
import json
import math
import pickle
import subprocess
import sys

import numpy as np
import pytest
import thermo
from chemicals.exceptions import PhaseExistenceImpossible

import gc_thermo_plugin as gct
from gc_thermo_plugin.flashes.flashers import checked

#: Here thermo alone finds a vapour, at 25 C.
COLD = {"T": 298.15, "P": 101325, "zs": [0.95, 0.05]}


@pytest.fixture(scope="module")
def wet():
    return gct.flasher(["water", "toluene"], liquids=2)


@pytest.fixture(scope="module")
def dry():
    return gct.flasher(["pentane", "octane"])


def test_flashers_are_thermos(wet, dry):
    assert isinstance(wet, thermo.FlashVLN) and isinstance(dry, thermo.FlashVL)
    assert isinstance(gct.flasher(["toluene"]), thermo.FlashPureVLS)
    assert wet.flash(**COLD).flasher is wet and dry.flash(**COLD).flasher is dry


@pytest.mark.parametrize("again", [copy.copy, copy.deepcopy, lambda f: pickle.loads(pickle.dumps(f))])
def test_copies_keep_their_checks(wet, again):
    assert again(wet).flash(**COLD).gas is None


def test_json_holds_thermos_class_and_can_be_checked_again(wet):
    loaded = thermo.FlashVLN.from_json(json.loads(json.dumps(wet.as_json())))
    assert type(loaded) is thermo.FlashVLN
    assert checked(loaded).flash(**COLD).gas is None and checked(wet) is wet
    with pytest.raises(gct.EstimationError, match="none of thermo's"):
        checked("toluene")


def test_our_states_are_stored_like_thermos(wet):
    state = wet.flash(P=101325, VF=0.3, zs=[0.5, 0.5])
    loaded = thermo.EquilibriumState.from_json(json.loads(json.dumps(state.as_json())))
    assert loaded.betas == pickle.loads(pickle.dumps(state)).betas == state.betas


def test_a_pickle_loads_without_us_and_is_checked_with_us(wet, tmp_path):
    (tmp_path / "flasher").write_bytes(pickle.dumps(wet))
    program = f"""
import pickle, sys, thermo
def load(): return pickle.loads(open(sys.argv[1], "rb").read())
assert type(load()) is thermo.FlashVLN and load().flash(T=400, P=1e5, zs=[0.5, 0.5]).VF == 1
assert "gc_thermo_plugin" not in sys.modules
import gc_thermo_plugin
assert load().flash(**{COLD}).gas is None
"""
    subprocess.run([sys.executable, "-c", program, tmp_path / "flasher"], check=True)


@pytest.mark.parametrize("name", ["H_mass", "S_mass", "U", "U_mass", "V", "rho", "rho_mass", "H_reactive"])
def test_thermos_other_specifications_lead_back_to_the_state(dry, name):
    state = dry.flash([0.5, 0.5], 360, 1e5)
    assert 0 < state.VF < 1
    assert dry.flash(P=1e5, zs=np.array([0.5, 0.5]), **{name: getattr(state, name)()}).T == pytest.approx(360, abs=1e-3)


def test_specifications_without_pressure(dry):
    state = dry.flash(T=360, P=1e5, zs=[0.5, 0.5])
    for name in "VSH":
        assert dry.flash(T=360, zs=[0.5, 0.5], **{name: getattr(state, name)()}).P == pytest.approx(1e5, rel=1e-4)
    assert dry.flash(T=361, P=1e5, zs=[0.5, 0.5], hot_start=state).VF > state.VF


def test_a_stream_is_checked(wet):
    stream = thermo.EquilibriumStream(flasher=wet, n=2.0, **COLD)
    assert stream.gas is None and stream.liquid_count == 2 and stream.n == 2


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({"T": 300, "P": 1e5, "zs": [1, 1]}, "no composition"),
        ({"T": 300, "P": 1e5, "zs": [1.0]}, "1 mole fractions for 2"),
        ({"T": 300, "P": 1e5, "zs": 0.5}, "give a list"),
        ({"T": math.nan, "P": 1e5}, "not a finite number"),
        ({"T": 300, "P": -1}, "above 0"),
        ({"T": 300, "VF": 1.5}, "from 0 to 1"),
        ({"T": 300}, "two specifications"),
        ({"P": 1e5, "H": -1e7}, "H stays above"),
        ({"P": 1e7, "VF": 0.5}, "critical"),
    ],
)
def test_what_cannot_be_flashed_says_why(dry, arguments, words):
    with pytest.raises(gct.EstimationError, match=words):
        dry.flash(**{"zs": [0.5, 0.5], **arguments})


@pytest.mark.parametrize("model", ["PR", "UNIFAC"])
def test_nothing_boils_above_its_critical_point(model):
    Tc = int(thermo.Chemical("toluene").Tc)
    with pytest.raises(gct.EstimationError, match=f"toluene does not boil .* {Tc}") as caught:
        gct.flasher(["toluene"], model).flash(T=600, VF=0)
    assert isinstance(caught.value, PhaseExistenceImpossible)


@pytest.mark.parametrize("tolerance", [1e-4, 1e-6])
def test_an_answer_that_thermo_left_unconverged_is_replaced(tolerance):
    """In equilibrium each component has one fugacity. With these tolerances thermo's differ by 1e-5 to 1e-2."""
    flasher = gct.flasher(["methane", "butane", "decane"], "PR", kij="PPR78")
    flasher.PT_SS_TOL, flasher.PT_SS_POLISH = tolerance, False
    specifications = {"T": 350, "P": 1.2e7, "zs": [0.6, 0.25, 0.15]}

    def mismatch(state):
        return np.abs(np.log(np.divide(state.gas.fugacities(), state.liquid0.fugacities()))).max()

    assert 1e-5 < mismatch(thermo.FlashVL.flash(flasher, **specifications)) < 1e-2
    state = flasher.flash(**specifications)
    assert mismatch(state) < 2e-6 and "fugacities differ" in state.flash_convergence["replaced_thermo"]


def test_a_pure_fluid_slightly_off_its_vapour_pressure_is_replaced(monkeypatch):
    """No stability test catches this, since both phases are there already."""
    flasher = gct.flasher(["hexane"])
    Psat = flasher.gas.eos_mix.pures()[0].Psat(340, polish=True)
    gas, liquid = (phase.to_TP_zs(340, 1.001 * Psat, [1.0]) for phase in (flasher.gas, flasher.liquids[0]))
    monkeypatch.setattr(flasher, "flash_TVF", lambda *_, **__: (gas.P, liquid, gas, 1, 0.0))
    assert thermo.FlashPureVLS.flash(flasher, T=340, VF=0.5).P == pytest.approx(1.001 * Psat)
    assert flasher.flash(T=340, VF=0.5).P == pytest.approx(Psat, rel=1e-5)
