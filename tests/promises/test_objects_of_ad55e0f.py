"""What users stored with release ad55e0f opens, whole. The expected values are what that release wrote."""

import json
import pickle
from pathlib import Path

import pytest
import thermo

import gc_thermo_plugin as gct

STORED = Path(__file__).parent / "ad55e0f"


def stored_json(name):
    return json.loads((STORED / name).read_text())


def unpickled(name):
    return pickle.loads((STORED / f"{name}.pickle").read_bytes())


HELD = stored_json("held.json")


def assert_holds(result, held):
    assert (result.name, result.unavailable, result.groups) == (held["name"], held["unavailable"], held["groups"])
    assert json.loads(json.dumps(dict(result))) == held["values"]
    assert result.Cpg(500) == held["Cpg_500"]
    assert held["name"] in repr(result) and "<table>" in result._repr_html_()


def test_a_pickled_estimate():
    estimate = unpickled("estimate")
    assert isinstance(estimate, gct.Estimate) and json.loads(json.dumps(estimate)) == HELD["estimate"]


def test_pickled_estimates():
    for result, held in zip(unpickled("estimates"), HELD["estimates"], strict=True):
        assert_holds(result, held)
        assert_holds(pickle.loads(pickle.dumps(result)), held)


def test_a_pickled_cut():
    cut, held = unpickled("cut"), dict(HELD["cut"])
    assert_holds(cut.properties, held.pop("properties"))
    for name, value in held.items():
        assert getattr(cut, name) == pytest.approx(value), name
    assert gct.flasher([cut]).flash(P=101325, VF=0).T == pytest.approx(cut.Tb, abs=0.1)
    assert cut.plot().axes


def test_a_pickled_assay():
    assay, held = unpickled("assay"), dict(HELD["assay"])
    assert [row["name"] for row in assay.table()] == held.pop("names")
    for name, value in held.items():
        assert getattr(assay, name) == pytest.approx(value), name
    assert 0 < gct.flasher(assay.components).flash(T=500, P=101325, zs=assay.zs).VF < 1
    assert assay.plot().axes


def test_saved_packages():
    constants = thermo.ChemicalConstantsPackage.from_json(stored_json("constants.json"))
    correlations = thermo.PropertyCorrelationsPackage.from_json(stored_json("correlations.json"))
    held = HELD["package"]
    assert (constants.Tcs, constants.CASs) == (held["Tcs"], held["CASs"])
    assert [curve(400) for curve in correlations.VaporPressures] == pytest.approx(held["Psats_400"])
    assert [values["Tc"].value for values in gct.sources(constants)] == pytest.approx(held["Tcs"])


@pytest.mark.parametrize("file", ["flasher_PR.pickle", "flasher_UNIFAC.pickle", "flasher_PR.json"])
def test_saved_flashers(file):
    name, _, suffix = file.partition(".")
    flasher = unpickled(name) if suffix == "pickle" else thermo.FlashVL.from_json(stored_json(file))
    state = flasher.flash(P=101325, VF=0.5, zs=[1 / flasher.N] * flasher.N)
    assert {"T": state.T, "H": state.H()} == pytest.approx(HELD[name])
    assert len(gct.sources(state)) == flasher.N
