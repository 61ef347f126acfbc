"""What holds for every mixture under auto, whatever its pairs' sources."""

import warnings
from functools import cache

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import gc_thermo_plugin as gct

LIQUIDS = ["water", "ethanol", "acetone", "hexane", "toluene", "naphthalene", "sulfolane", "thiophene", "nitromethane"]
#: Gases with groups and without, a refrigerant, guessed groups, NIST's groups alone, none at all, and a cut.
OTHERS = ["N2", "CO2", "butane", "R134a", "triethyl phosphate", "hexamethyldisiloxane", "hydrogen peroxide", "cut"]
NAMES = LIQUIDS + OTHERS
seeded = settings(max_examples=25, derandomize=True, deadline=None, database=None)
amounts = st.lists(st.floats(0.01, 1), min_size=5, max_size=5)
temperatures = st.floats(220, 520)


@cache
def liquid_of(names, without=None):
    with warnings.catch_warnings(action="ignore"):
        ids = [gct.Cut(Tb=500, SG=0.82) if name == "cut" else name for name in names]
        return gct.flasher(ids, "auto", without=without).liquids[0]


def ln_phis(names, T, moles, without=None):
    zs = np.array(moles[: len(names)]) / sum(moles[: len(names)])
    return np.array(liquid_of(tuple(names), without).to(T=T, P=2e7, zs=zs.tolist()).lnphis())


def mixtures(least, most, names=NAMES):
    return st.lists(st.sampled_from(names), min_size=least, max_size=most, unique=True)


@seeded
@given(mixtures(2, 5), amounts, temperatures, st.sampled_from([0, 1e-13]))
def test_components_at_zero_or_a_trace_change_nothing(names, moles, T, trace):
    everything = [moles[names.index(name)] if name in names else trace for name in NAMES]
    among_all = ln_phis(NAMES, T, everything)[[NAMES.index(name) for name in names]]
    assert among_all == pytest.approx(ln_phis(names, T, moles), abs=1e-8)


@seeded
@given(mixtures(4, 4), amounts, temperatures, st.sampled_from([None, "UNIFAC-2.0", "measured"]))
def test_the_order_changes_nothing(names, moles, T, without):
    backwards = ln_phis(names[::-1], T, moles[3::-1], without)
    assert backwards[::-1] == pytest.approx(ln_phis(names, T, moles, without), abs=1e-8)


@seeded
@given(st.lists(st.floats(0.01, 1), min_size=len(NAMES), max_size=len(NAMES)), st.sampled_from(NAMES), temperatures)
def test_gibbs_and_duhem(moles, name, T):
    moles, step = np.array(moles), 1e-5 * (np.array(NAMES) == name)
    change = ln_phis(NAMES, T, moles + step) - ln_phis(NAMES, T, moles - step)
    assert abs(moles @ change) < 1e-5 * (moles @ np.abs(change))


@pytest.mark.parametrize("twice", ["water", "ethanol", "toluene"])
def test_a_component_listed_twice_is_one_component(twice):
    names = ["water", "ethanol", "toluene", "acetone"]
    halves = [0.5 if name == twice else 1 for name in names] + [0.5]
    assert ln_phis([*names, twice], 320, halves)[:4] == pytest.approx(ln_phis(names, 320, [1] * 4), abs=1e-3)


def heat_capacities(names, x, Ts, P=2e7):
    phases = [liquid_of(tuple(names)).to(T=float(T), P=P, zs=[x, 1 - x]) for T in Ts]
    return np.array([[phase.Cp(), phase.Cv()] for phase in phases]).T


@seeded
@given(mixtures(2, 2, LIQUIDS), st.floats(0.05, 0.95))
def test_heat_capacities_are_positive_and_smooth(names, x):
    """Smooth: none is 3 % from the mean of its neighbours 4 K away."""
    for found in heat_capacities(names, x, np.arange(200, 500, 4)):
        assert found.min() > 0 and np.abs(np.diff(found, 2) / 2 / found[1:-1]).max() < 0.03


def test_a_hot_compressed_liquid_has_no_dip_in_its_heat_capacity():
    Cp, _ = heat_capacities(["ethanol", "heptane"], 0.5, [480, 520, 550])
    assert Cp[1] > 0.9 * Cp[[0, 2]].min()
    assert heat_capacities(["ethanol", "water"], 0.6, [200], 1e5)[1] > 30


@pytest.mark.parametrize("kind", ["nrtl", "kij"])
@pytest.mark.parametrize("partners", [["water"], ["water", "ethanol"]])
def test_your_pairs_with_an_absent_component_change_nothing(kind, partners):
    names = ["water", "ethanol", "acetone"]
    values = {"nrtl": [(600, -30, 0.3), (400, 300, 0.5), (90, 130, 0.3)], "kij": [-0.1, -0.2, 0.02]}[kind]
    own = dict(zip([("water", "ethanol"), ("water", "acetone"), ("ethanol", "acetone")], values, strict=True))
    more = own | {(name, "toluene"): values[1] for name in partners}

    def found(names, given, zs):
        with warnings.catch_warnings(action="ignore"):
            return gct.flasher(names, "auto", **{kind: given}).liquids[0].to(T=330, P=1e6, zs=zs).lnphis()

    alone = found(names, own, [0.5, 0.3, 0.2])
    assert found([*names, "toluene"], more, [0.5, 0.3, 0.2, 0])[:3] == pytest.approx(alone, abs=1e-8)
    forwards = found([*names, "toluene"], more, [0.4, 0.3, 0.2, 0.1])
    assert found(["toluene", *names[::-1]], more, [0.1, 0.2, 0.3, 0.4])[::-1] == pytest.approx(forwards, abs=1e-8)
