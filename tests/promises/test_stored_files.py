"""What users stored with a release opens, whole. The expected values are what that release wrote."""

import csv
import json
import pickle
from pathlib import Path

import pytest
import thermo

import gc_thermo_plugin as gct

ROOT = Path(__file__).parents[2]
STORED = Path(__file__).parent / "ad55e0f"


def stored_json(name):
    return json.loads((STORED / name).read_text())


def unpickled(name):
    return pickle.loads((STORED / f"{name}.pickle").read_bytes())


def rows_of(path):
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


HELD, COMMANDS = stored_json("held.json"), stored_json("commands.json")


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


def missing_keys(old, new, path=""):
    """Where a program that reads the old JSON would fail on the new."""
    if isinstance(old, dict) and isinstance(new, dict):
        # These are keyed by results, which may be corrected.
        keys = [] if path.endswith(("mixture", "unavailable", "estimated", "thermo_correlations")) else old
        found = [missing_keys(old[k], new[k], f"{path}/{k}") if k in new else [f"{path}/{k}"] for k in keys]
        return [entry for part in found for entry in part]
    if isinstance(old, list) and isinstance(new, list):
        return missing_keys(old[0], new[0], path) if old and new else []
    kinds = {float if type(x) is int else type(x) for x in (old, new) if x is not None}
    return [path] if len(kinds) > 1 else []


@pytest.mark.parametrize("name", COMMANDS)
def test_the_commands_json_keeps_its_keys(name, cli, monkeypatch):
    monkeypatch.chdir(ROOT)
    old, new = stored_json(name), json.loads(cli(*COMMANDS[name], "--format", "json"))
    assert new["format_version"] == old["format_version"] and missing_keys(old, new) == []


@pytest.mark.parametrize("name", ["resolve.json", "estimate.json", "cut.json"])
def test_the_commands_json_gives_estimates_back(name):
    properties = stored_json(name)["properties"]
    values = {key: gct.Estimate(*(entry[field] for field in gct.Estimate._fields)) for key, entry in properties.items()}
    assert list(gct.Estimates(name, values, {})) == list(properties)


def test_a_batch_output_keeps_its_columns(cli, tmp_path):
    cli("batch", ROOT / "examples" / "solvents.csv", "--intervals", "--sources", "-o", tmp_path / "new.csv")
    old, new = rows_of(STORED / "batch.csv"), rows_of(tmp_path / "new.csv")
    assert len(new) == len(old) and [column for column in new[0] if column in old[0]] == list(old[0])


def test_an_assay_export_keeps_its_columns_and_gives_its_cuts_back(cli, tmp_path, monkeypatch):
    monkeypatch.chdir(ROOT)
    cli(*COMMANDS["assay.json"], "-o", tmp_path / "new.csv")
    old, new = rows_of(STORED / "assay.csv"), rows_of(tmp_path / "new.csv")
    assert list(new[0])[: len(old[0])] == list(old[0])
    cuts = [gct.Cut(float(row["Tb"]), float(row["d20"])) for row in old[1:]]
    percents = [100 * float(row["mass_fraction"]) for row in old]
    assay = gct.Assay.from_cuts(cuts, percents[1:], "mass", light_ends={old[0]["name"]: percents[0]})
    assert assay.volume_fractions == pytest.approx([float(row["volume_fraction"]) for row in old], rel=5e-3)
