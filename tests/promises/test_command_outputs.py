"""A program that reads a release's JSON or CSV reads today's too. The expected keys are what that release wrote."""

import csv
import json
from pathlib import Path

import pytest

import gc_thermo_plugin as gct

HERE = Path(__file__).parent
ROOT = HERE.parents[1]
RELEASES = ("ad55e0f", "c7f3d12")
each_release = pytest.mark.parametrize("release", RELEASES)


def stored_json(release, name):
    return json.loads((HERE / release / name).read_text())


def commands(release):
    return stored_json(release, "commands.json")


def rows_of(path):
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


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


@pytest.mark.parametrize(("release", "name"), [(release, name) for release in RELEASES for name in commands(release)])
def test_the_commands_json_keeps_its_keys(release, name, cli, monkeypatch):
    monkeypatch.chdir(ROOT)
    old, new = stored_json(release, name), json.loads(cli(*commands(release)[name], "--format", "json"))
    assert new["format_version"] == old["format_version"] and missing_keys(old, new) == []


@each_release
@pytest.mark.parametrize("name", ["resolve.json", "estimate.json", "cut.json"])
def test_the_commands_json_gives_estimates_back(release, name):
    properties = stored_json(release, name)["properties"]
    values = {key: gct.Estimate(*(entry[field] for field in gct.Estimate._fields)) for key, entry in properties.items()}
    assert list(gct.Estimates(name, values, {})) == list(properties)


@pytest.mark.parametrize(("release", "flags"), [("ad55e0f", []), ("c7f3d12", ["--T", "40C"])])
def test_a_batch_output_keeps_its_columns(release, flags, cli, tmp_path):
    cli("batch", ROOT / "examples" / "solvents.csv", "--intervals", "--sources", *flags, "-o", tmp_path / "new.csv")
    old, new = rows_of(HERE / release / "batch.csv"), rows_of(tmp_path / "new.csv")
    assert len(new) == len(old) and [column for column in new[0] if column in old[0]] == list(old[0])


def test_a_batch_output_is_read_again_with_its_estimates_as_estimates():
    stored = HERE / "c7f3d12" / "batch.csv"
    again = gct.estimate_many(stored)
    assert again["own_values"].fillna("").tolist() == [row["own_values"] for row in rows_of(stored)]
    assert again["error"].isna().all()


@each_release
def test_an_assay_export_keeps_its_columns_and_gives_its_cuts_back(release, cli, tmp_path, monkeypatch):
    monkeypatch.chdir(ROOT)
    cli(*commands(release)["assay.json"], "-o", tmp_path / "new.csv")
    old, new = rows_of(HERE / release / "assay.csv"), rows_of(tmp_path / "new.csv")
    assert list(new[0])[: len(old[0])] == list(old[0])
    cuts = [gct.Cut(float(row["Tb"]), float(row["d20"])) for row in old[1:]]
    percents = [100 * float(row["mass_fraction"]) for row in old]
    assay = gct.Assay.from_cuts(cuts, percents[1:], "mass", light_ends={old[0]["name"]: percents[0]})
    assert assay.volume_fractions == pytest.approx([float(row["volume_fraction"]) for row in old], rel=5e-3)
