"""The record of a pair, against measurements. Any warning that a test does not expect fails it."""

import json
import math
import pickle
from importlib.metadata import EntryPoint

import numpy as np
import pytest
import thermo

import gc_thermo_plugin as gct
from gc_thermo_plugin import plugins
from gc_thermo_plugin.mixtures.pairs import lookup

pytestmark = pytest.mark.filterwarnings("error::gc_thermo_plugin.EstimationWarning")
ATM, ROOM = 101325.0, 298.15
ESTER = "CCCC(C)C(CC)COC(=O)CC(C)C"
#: No source has data on it with water.
BORDERLINE = "CCOC(=O)CCOCCOC"


def liquid_counts(name, T=ROOM):
    flasher = gct.flasher([name, "water"], "auto")
    return {len(flasher.flash(T=T, P=ATM, zs=[x, 1 - x]).liquids) for x in np.arange(0.05, 1, 0.05)}


@pytest.mark.parametrize(
    "name", ["acetonitrile", "THF", "tert-butanol", "pyridine", "diglyme", "gamma-valerolactone", "ethyl lactate"]
)
def test_what_mixes_fully_with_water(name):
    assert liquid_counts(name) == {1}


@pytest.mark.parametrize("name", ["propylene carbonate", "2-butanone", "2-butanol", "ethyl acetate", "aniline"])
def test_what_does_not(name):
    assert 2 in liquid_counts(name)


@pytest.mark.parametrize(("T", "percent"), [(273.15, 21), (334, 6.6)])
def test_methyltetrahydrofuran_dissolves_less_in_warm_water(T, percent):
    """Stephenson 1992, J. Chem. Eng. Data 37, 80."""
    state = gct.flasher(["2-methyltetrahydrofuran", "water"], "auto").flash(T=T, P=2 * ATM, zs=[0.3, 0.7])
    assert 100 * min(liquid.ws()[0] for liquid in state.liquids) == pytest.approx(percent, rel=0.2)


def test_the_heat_of_mixing_of_ethanol_and_water():
    """doi 10.1016/j.jct.2005.06.018"""
    flasher, x = gct.flasher(["ethanol", "water"], "auto"), 0.184
    mixed, ethanol, water = (flasher.flash(T=ROOM, P=ATM, zs=[z, 1 - z]).H() for z in (x, 1, 0))
    assert mixed - x * ethanol - (1 - x) * water == pytest.approx(-767, rel=0.08)


@pytest.mark.parametrize(
    ("name", "x", "celsius"),
    [("ethanol", 0.894, 78.15), ("2-propanol", 0.68, 80.3), ("acetonitrile", 0.69, 76.5), ("THF", 0.82, 63.7)],
)
def test_azeotropes_with_water(name, x, celsius):
    """At 1 atm, from Horsley, Azeotropic Data III (1973)."""
    flasher = gct.flasher([name, "water"], "auto")
    below, above = (flasher.flash(P=ATM, VF=0, zs=[z, 1 - z]) for z in (x - 0.035, x + 0.035))
    assert below.gas.zs[0] > below.zs[0] and above.gas.zs[0] < above.zs[0]
    assert below.T - 273.15 == pytest.approx(celsius, abs=0.7)


def test_the_record_is_what_a_flasher_uses():
    found, liquid = gct.pair("acetone", "water"), gct.flasher(["water", "CO2", "acetone"], "auto").liquids[0]
    in_water, in_acetone = (liquid.to(T=310, P=ATM, zs=zs).lnphis() for zs in ([1, 0, 0], [0, 0, 1]))
    expected = in_water[2] - in_acetone[2], in_acetone[0] - in_water[0]
    assert [e.value for e in found.ln_gamma_inf(310)] == pytest.approx(expected)
    assert [e.value for e in gct.pair("water", "acetone").ln_gamma_inf("36.85C")] == pytest.approx(expected[::-1])
    assert found.kind == "measured" and any(text.startswith("10.") for text in found.references)


@pytest.mark.parametrize("without", ["measured", ["measured", "UNIFAC-2.0"]])
def test_data_narrow_the_interval_of_the_prediction(without):
    """Ethanol in water has a gamma of 3.9 at 25 C (Dohnal et al. 2006, J. Phys. Chem. Ref. Data 35, 1621)."""
    fitted, predicted = (gct.pair("ethanol", "water", without=own).ln_gamma_inf()[0] for own in (None, without))
    assert (fitted.kind, predicted.kind) == ("measured", "estimated") and "learned" in predicted.source
    assert fitted.value == pytest.approx(math.log(3.9), abs=0.08) and predicted.low < math.log(3.9) < predicted.high
    assert fitted.high - fitted.low < (predicted.high - predicted.low) / 2


@pytest.mark.parametrize(("ids", "kind"), [(("CO2", "water"), "measured"), (("methane", "1-pentanol"), "estimated")])
def test_a_gas_has_a_record_but_no_activity_coefficient_above_its_critical_point(ids, kind):
    found = gct.pair(*ids)
    assert found.kind == kind and "no ordinary liquid" in found.report(320)
    with pytest.raises(gct.EstimationError, match="critical point"):
        found.ln_gamma_inf(320)


def test_the_error_belongs_to_the_pair():
    def error(*ids, **options):
        return gct.model_of(gct.flasher(list(ids), "auto", **options)).expected_error

    fitted = error("ethanol", "water")
    assert fitted < 0.02 < error("ethanol", "water", without="measured") and error("ethanol", "water", kij=0.5) > 1
    assert error("ethanol", "water", nrtl={(0, 1): (-29.2, 624.9, 0.294)}) < 0.06  # ChemSep's
    assert error(ESTER, "toluene") > 2 * error("butyl acetate", "toluene")
    assert gct.pair("ethanol", "water", kij=-0.1).kind == "user"


def test_error_bars_follow_the_record():
    bars = [
        gct.flash_uncertainty(["ethanol", "water"], [0.2, 0.8], T=340, VF=0, model="auto", without=own, samples=40).P
        for own in (None, "measured")
    ]
    assert 0 < np.ptp(bars[0]) < np.ptp(bars[1]) / 2


def test_a_flash_that_depends_on_a_doubtful_split_says_so_once():
    flasher = gct.flasher([BORDERLINE, "water"], "auto")
    flasher.flash(T=ROOM, P=ATM, zs=[1e-5, 1 - 1e-5])  # so little dissolves either way
    with pytest.warns(gct.EstimationWarning, match="one liquid or two") as caught:
        flasher.flash(T=ROOM, P=ATM, zs=[0.15, 0.85])
    assert caught[0].filename == __file__ and "in doubt" in str(gct.pair(BORDERLINE, "water"))
    flasher.flash(T=ROOM + 5, P=ATM, zs=[0.2, 0.8])
    gct.flasher([ESTER, "water"], "auto").flash(T=ROOM, P=ATM, zs=[0.15, 0.85])  # it surely splits


def test_a_flasher_with_every_kind_of_pair_can_be_stored():
    flasher = gct.flasher(["water", "ethanol", "hexane", "toluene", "CO2"], "auto", nrtl={(1, 3): (400, 500, 0.4)})
    loaded = gct.checked(thermo.flash.Flash.from_json(json.loads(json.dumps(flasher.as_json()))))
    states = [own.flash(T=320, P=1e6, zs=[0.2] * 5) for own in (flasher, loaded, pickle.loads(pickle.dumps(flasher)))]
    assert [state.H() for state in states[1:]] == pytest.approx([states[0].H()] * 2)


def test_the_command(cli):
    text, found = cli("pair", "THF", "water"), json.loads(cli("pair", "THF", "water", "--T", "50C", "--format", "json"))
    assert "measured" in text and "one liquid" in text and found["format_version"] == 1
    assert found["ln_gamma_inf"][0]["value"] == gct.pair("THF", "water").ln_gamma_inf(323.15)[0].value
    assert cli("pair", "THF", "water", "--without", "measured", "--format", "csv").count("estimated") == 2
    assert "same compound" in cli("pair", "THF", "tetrahydrofuran", fails=True)
    assert "above 0" in cli("pair", "THF", "water", "--T", "-5", fails=True)


PLUGIN = """
import gc_thermo_plugin as gct

def ours(first, second):
    if (first.formula, second.formula) == ("H2O", "C2H6O"):
        return {}

@gct.hookimpl
def gc_thermo_pair_sources():
    return [ours]
"""


@pytest.fixture
def offer(tmp_path, monkeypatch):
    def install(text):
        (tmp_path / f"{tmp_path.name}.py").write_text(PLUGIN.format(text))
        monkeypatch.syspath_prepend(tmp_path)
        monkeypatch.setattr(plugins, "entry_points", lambda group: [EntryPoint("outside", tmp_path.name, group)])
        monkeypatch.setattr(plugins, "_registry", {})
        lookup._sources.cache_clear()

    yield install
    lookup._sources.cache_clear()


@pytest.mark.parametrize(("kind", "without"), [("measured", None), ("estimated", "measured")])
def test_a_plugins_pair_comes_before_ours_of_its_kind(offer, kind, without):
    offer({"kind": kind, "source": "our plant", "nrtl": (800, -100, 0.3)})
    found = gct.pair("ethanol", "water", without=without)
    nrtl = thermo.NRTL(T=330.0, xs=[0.0, 1.0], tau_bs=[[0, -100], [800, 0]], alpha_cs=[[0, 0.3], [0.3, 0]])
    assert (found.kind, found.source) == (kind, "our plant")
    assert found.ln_gamma_inf(330)[0].value == pytest.approx(math.log(nrtl.gammas()[0]), abs=2e-3)
    assert (gct.pair("ethanol", "water").source == "our plant") == (kind == "measured")
    assert gct.pair("ethanol", "water", kij=0).kind == "user" and "joback" in gct.methods()


@pytest.mark.parametrize("text", ["1 / 0", "{'kij': 0.1}", "{'kind': 'measured', 'source': 'x', 'kij': 7}"])
def test_a_plugin_that_fails_is_skipped_with_a_warning(offer, text):
    offer(text)
    with pytest.warns(gct.EstimationWarning, match="source ours is skipped"):
        assert "fit to measurements" in gct.pair("ethanol", "water").source
