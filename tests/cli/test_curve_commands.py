"""`gc-thermo table`, and the pictures of curves."""

import csv
import io
import json

import pytest
from thermo import Chemical

import gc_thermo_plugin as gct
from gc_thermo_plugin.property_records import CURVES

ESTER = "CCCC(C)C(CC)COC(=O)CC(C)C"


def test_the_table_gives_every_curve_with_its_interval(cli):
    found = json.loads(cli("table", ESTER, "--T", "20C:120C:10", "-k", "mul=3cP@20C", "--format", "json"))["curves"]
    assert list(found) == list(CURVES)
    assert [row["T"] for row in found["kl"]] == pytest.approx([293.15 + 10 * k for k in range(11)])
    assert (found["mul"][0]["value"], found["mul"][0]["kind"]) == (pytest.approx(0.003), "user")
    assert all(row["low"] < row["value"] < row["high"] for row in found["sigma"])
    assert "interval" in cli("table", ESTER)


def test_the_table_as_csv_is_thermos_for_a_reference_fluid(cli):
    (row,) = csv.DictReader(io.StringIO(cli("table", "toluene", "--T", "300", "-p", "psat", "--format", "csv")))
    assert (float(row["value"]), row["kind"]) == (pytest.approx(Chemical("toluene", T=300).Psat), "measured")


@pytest.mark.parametrize("name", ["mul", "Psat"])
def test_the_plot_command_draws_a_curve(cli, tmp_path, name):
    cli("plot", name, ESTER, "-k", "mul=3cP@20C", "-o", str(tmp_path / "curve.svg"))
    assert "90 % interval" in (tmp_path / "curve.svg").read_text()


def test_a_picture_shows_the_band_and_the_points():
    (axes,) = gct.plot_curve(ESTER, "sigma", known={"sigma": "27 mN/m at 25 C"}).axes
    (own,) = (line for line in axes.lines if line.get_label() == "your values")
    assert own.get_xydata().tolist() == [pytest.approx([298.15, 27])]
    assert axes.collections
