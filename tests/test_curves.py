"""The Curve, its pickles, and the door through which a plugin supplies one."""

import math
import pickle
import pickletools

import pytest

import gc_thermo_plugin as gct
from gc_thermo_plugin import plugins
from gc_thermo_plugin.property_records import CURVES

ESTER = "CCCC(C)C(CC)COC(=O)CC(C)C"


class Andrade(gct.PropertyProvider):
    name = "andrade"
    citation = "a test"
    curves = ("mul",)
    calls = 0

    def curve(self, name, molecule, constants):
        self.calls += 1
        Tb = constants["Tb"].value
        return gct.Curve(lambda T: 2e-4 * math.exp(3 * (Tb / T - 1)), 300, 400, band=lambda T: (0.8, 1.25))


@pytest.fixture
def plugin(monkeypatch):
    gct.methods()
    monkeypatch.setitem(plugins._registry, "andrade", provider := Andrade())
    return provider


def test_a_plugin_supplies_a_curve_which_is_made_once_and_only_when_asked_for(plugin):
    values = gct.estimate(ESTER, "andrade", known={"Tb": 520})
    assert plugin.calls == 0
    found = values.curves["mul"].at(350)
    assert found.value == values.curves["mul"](350) == pytest.approx(2e-4 * math.exp(3 * (520 / 350 - 1)))
    assert (found.source, found.kind, found.unit, plugin.calls) == ("andrade", "estimated", "Pa s", 1)
    assert (found.low, found.high) == pytest.approx((0.8 * found.value, 1.25 * found.value))


def test_beyond_a_plugins_range_corresponding_states_go_on_without_a_jump(plugin):
    curve = gct.estimate(ESTER, "andrade").curves["mul"]
    for seam in (300, 400):
        assert curve(seam - 1e-6) == pytest.approx(curve(seam + 1e-6), rel=1e-6)
    assert "corresponding states" in curve.at(450).source
    assert "300 to 400 K" in curve.at(450).notes[0]


@pytest.mark.parametrize("result", [None, gct.Curve(lambda T: -1.0, 300, 400), gct.Curve(lambda T: 1 / 0, 300, 400)])
def test_a_plugin_that_fails_costs_a_warning(plugin, result):
    plugin.curve = lambda *_: result
    with pytest.warns(gct.EstimationWarning, match="andrade failed"):
        assert gct.estimate(ESTER, "andrade").curves["mul"].source != "andrade"


@pytest.mark.parametrize("T", [0, -5, math.nan, math.inf, "25 C", None, [300, 310]])
def test_a_temperature_that_is_none_is_refused(T):
    with pytest.raises(gct.EstimationError, match="above 0 K"):
        gct.estimate(ESTER).curves["mul"](T)


def test_what_cannot_be_made_has_a_reason():
    curves = gct.estimate("CCCCCCC", "gvs").curves
    assert "Tc" in curves.unavailable["sigma"]
    assert "sigma" not in curves
    with pytest.raises(gct.EstimationError, match="Psat, Hvap"):
        curves["viscosity"]


@pytest.mark.parametrize("identifier", [ESTER, "aniline"])
def test_a_pickle_keeps_the_curves_as_plain_data(identifier):
    values = gct.resolve(identifier, {"sigma": "30 mN/m at 25 C"})
    data = pickle.dumps(values)
    named = {text for _, text, _ in pickletools.genops(data) if isinstance(text, str) and text.startswith("gc_thermo")}
    assert named <= {
        f"gc_thermo_plugin.{name}" for name in ("results", "provider", "heat_capacity", "curves", "verdicts")
    }
    loaded = pickle.loads(pickle.dumps(pickle.loads(data)))
    for name in CURVES:
        for T in (200, 298.15, 450, 640, 900):
            before, after = values.curves[name].at(T), loaded.curves[name].at(T)
            assert after.value == pytest.approx(before.value, rel=1e-6)
            assert (after.high or 0) == pytest.approx(before.high or 0, rel=0.05)
            assert (after.kind, after.source, after.notes) == (before.kind, before.source, before.notes)


def test_a_compound_whose_structure_cannot_be_read_has_its_stored_curves():
    """RDKit refuses diborane's bridging hydrogens. Its vapour pressure reaches 1 atm at the handbook's Tb."""
    values = gct.resolve("diborane")
    assert values.curves["Psat"](values["Tb"].value) == pytest.approx(101325, rel=0.05)
