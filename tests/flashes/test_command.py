import json

import pytest
from CoolProp.CoolProp import PropsSI

WINE = "flash", "ethanol", "water", "--zs", "0.5,0.5", "--P", "1atm", "--VF", "0"


def test_the_command_takes_auto_and_names_its_sources(cli):
    T = PropsSI("T", "P", 101325, "Q", 0, "Ethanol[0.5]&Water[0.5]")
    content = json.loads(cli(*WINE, "--format", "json", "--uncertainty", "--samples", 10))
    assert content["model"] == "auto" and content["T"] == pytest.approx(T, abs=0.7)
    assert content["uncertainty"]["T"][0] < content["T"] < content["uncertainty"]["T"][1]
    shown = cli(*WINE)
    assert content["mixture_model"]["pairs"][0]["source"] in shown and "Psat at T" in shown


def test_the_command_finds_a_second_liquid_unless_told_not_to(cli):
    arguments = "flash", "1-butanol", "water", "--zs", "0.2,0.8", "--T", "25C", "--P", "1atm"
    assert "liquid 2" in cli(*arguments) and "liquid 2" not in cli(*arguments, "--liquids", 1)


@pytest.mark.parametrize("arguments", [("mul", "-k", "mul=0.6cP@25C", "--T", "0C:80C"), ("Psat", "--model", "PR")])
def test_plot_draws_a_curve(cli, tmp_path, arguments):
    cli("plot", arguments[0], "toluene", *arguments[1:], "-o", tmp_path / "curve.svg")
    assert "toluene" in (tmp_path / "curve.svg").read_text()
