"""An output given to `batch` again must give what its input gives: own values stay own, and estimates estimates."""

import csv
import io
import warnings
from pathlib import Path

import pandas as pd
import pytest

import gc_thermo_plugin as gct
from gc_thermo_plugin.files.measurements import read_measurements

RELEASED = Path(__file__).parents[1] / "promises" / "ad55e0f" / "batch.csv"
IN_PLACE = "smiles,Tb,lot\nCC(C)CCOC(C)=O,415.15,a\nCCCCCCO,,b\nC1CC(,400,c\n"
BESIDE = "smiles,Tb (°C)\nCC(C)CCOC(C)=O,142\nCCCCCCO,\n"


def records(text):
    return list(csv.DictReader(io.StringIO(text)))


def test_the_released_output():
    frame = gct.estimate_many(RELEASED)
    assert frame["error"].isna().all() and frame.columns[-1] == "error"
    assert frame["Tb_source"].tolist()[:2] == ["user", "user"] and frame["Tb"].tolist()[:2] == [415.15, 500.15]
    assert frame["Tb_source"][2] != "user" and not (frame["Tc_source"] == "user").any()
    assert (frame["Tc_low"] < frame["Tc"]).all() and not any("(input)" in name for name in frame)
    assert [(m.value) for m in read_measurements(RELEASED)] == [415.15, 500.15]


@pytest.mark.parametrize("dropped", ["_source|notes", "_low|_high", "_source|notes|_low|_high"])
@pytest.mark.parametrize("in_place", [False, True])
def test_released_outputs_of_other_options(dropped, in_place, saved):
    old = pd.read_csv(RELEASED)
    old = old.drop(columns=[*old.filter(regex=dropped), *["Tb (°C)"] * in_place])
    frame = gct.estimate_many(saved(old.to_csv(index=False)), sources=True)
    sources = frame.filter(regex="_source") == "user"
    assert sources.sum().sum() == 2 and sources["Tb_source"].tolist() == [True, True, False]


def test_a_released_output_of_short_sums(saved):
    old = gct.estimate_many(saved(IN_PLACE), "joback").filter(regex="^(?!identity|own)")
    frame = gct.estimate_many(saved(old.to_csv(index=False)), "joback", sources=True)
    assert (frame.filter(regex="_source") == "user").sum().sum() == 1
    assert frame["Tb"].tolist() == pytest.approx(old["Tb"].tolist())


@pytest.mark.parametrize("suffix", ["csv", "tsv", "jsonl", "json", "xlsx"])
@pytest.mark.parametrize("content", [IN_PLACE, BESIDE])
@pytest.mark.parametrize("options", [[], ["--sources", "--intervals"]])
def test_an_output_gives_itself_again(cli, saved, tmp_path, suffix, content, options):
    source, output = saved(content), tmp_path / f"out.{suffix}"
    cli("batch", source, "-m", "joback", "-o", output, *options)
    first, again = (gct.estimate_many(path, "joback", sources=True, intervals=True) for path in (source, output))
    results = [name for name in first if name != "Tb (°C)"]
    pd.testing.assert_frame_equal(again[results], first[results])
    assert list(records(cli("batch", output, "-m", "joback"))[0]) == list(
        records(cli("batch", source, "-m", "joback", *options))[0]
    )


def test_a_frame_gives_itself_again():
    first = gct.estimate_many(pd.read_csv(io.StringIO(IN_PLACE)), intervals=True)
    pd.testing.assert_frame_equal(gct.estimate_many(first), first)


def test_a_value_typed_over_an_estimate_is_the_users():
    first = gct.estimate_many(["CCCCCCO", "CCCCCCCO"], sources=True)
    first.loc[0, "Tb"] = 430.2
    again = gct.estimate_many(first)
    assert again["Tb_source"].tolist()[0] == "user" != again["Tb_source"][1] and again["Tb"][0] == 430.2


def test_rounded_estimates_stay_estimates(saved):
    first = gct.estimate_many(["CCCCCCO"])
    for digits in (4, 10):
        again = gct.estimate_many(saved(first.to_csv(index=False, float_format=f"%.{digits}g")))
        assert again["own_values"].isna().all()
    released = first.filter(regex="^(?!identity|own)").to_csv(index=False, float_format="%.4g")
    with pytest.warns(gct.EstimationWarning, match="rounded output"):
        assert gct.estimate_many(saved(released))["own_values"].isna().all()


def test_a_users_own_column_named_error_makes_no_output(saved):
    with warnings.catch_warnings():
        warnings.simplefilter("error", gct.EstimationWarning)
        frame = gct.estimate_many(saved("smiles,Tb,Tc,error\nCCO,351.4,514,0.2\n"), "joback")
    assert (frame["own_values"][0], frame["error (input)"][0]) == ("Tb Tc", "0.2")


@pytest.mark.parametrize("content", ["smiles,Tb\n,°C\nC1CC(,195\n", "smiles,Tb\nC1CC(,195 C\n"])
def test_a_failed_row_has_its_own_value_in_kelvin(cli, saved, content):
    (row,) = records(cli("batch", saved(content), "-m", "joback"))
    assert row["error"] and float(row["Tb"]) == pytest.approx(468.15)


def test_a_row_of_units_is_not_lost(cli, saved):
    (row,) = records(cli("batch", saved("smiles,Tb,melting point\n,°C,°C\nCCO,78,-114\n"), "-p", "Tc"))
    assert float(row["Tb"]) == pytest.approx(351.15) and row["melting point (°C)"] == "-114"


@pytest.mark.parametrize("spelling", [str.upper, str.lower, lambda name: name.replace("_", " ").title()])
def test_an_output_whose_headers_another_program_has_respelled(spelling):
    for old in (pd.read_csv(RELEASED), gct.estimate_many(RELEASED).drop(columns=["Tb (°C)", "error"])):
        assert gct.estimate_many(old.rename(columns=spelling))["own_values"].fillna("").tolist() == ["Tb", "Tb", ""]
