"""The files of `plot --data` and `validate`, as people write them. Each expected value is the one typed, in SI."""

import json
import warnings

import pytest

import gc_thermo_plugin as gct
from gc_thermo_plugin.files.equilibria import read_equilibria

NAMES = [("EtOH", "ethanol"), ("water",)]


def points(path):
    return [tuple(point) for point in read_equilibria(path, "P", 101325, NAMES)]


@pytest.mark.parametrize(
    "content",
    [
        "T (C),x_ethanol,y(EtOH)\n86.7,0.097,0.438\n",
        "T (C),x water,y2\n86.7,0.903,0.562\n",
        "T (C),x₁,x₂,y₂,y₁\n86.7,0.097,0.903,0.562,0.438\n",
        "T (C);x (mol %);Y ethanol [mol%]\n86,7;9,7;43,8\n",
        "T (C),x,y\n86.7,9.7%,43.8 %\n",
        "T,x,y\nC,%,%\n86.7,9.7,43.8\n",
        "T/K,x1 (mol/mol),Vapour mole fraction,liquid density\n359.85,0.097,0.438,950\n",
        "```csv\nT (C),x,y\n86.7,0.097,0.438\n# at 1 atm\n```\n",
    ],
)
def test_equilibria_under_any_usual_header(saved, content):
    assert points(saved(content)) == [pytest.approx((0.097, 0.438, 359.85))]


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("T,x,y (wt %)\n360,0.1,66\n", "'y \\(wt %\\)' is not used"),
        ("T,x,y_methanol\n360,0.1,0.4\n", "'y_methanol' is not used"),
        ("T,x,y\n360,0.1,\nn/a,0.2,0.5\n355,,\n", "left out: 2, the first at line 3"),
    ],
)
def test_what_is_left_out_is_named(saved, content, words):
    with pytest.warns(gct.EstimationWarning, match=words):
        assert points(saved(content)) == [(0.1, None, 360)]


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("T,x,y\n", "no row with both T and x"),
        ("T,x,x1\n360,0.1,0.2\n", "each give x"),
        ("T,x\n360,10 wt%\n", "mole fractions"),
        ("T,x\n358-360,0.1\n", "not one number"),
        ("T (C) x y\n86.7 0.097 0.438\n", "parted by commas"),
    ],
)
def test_equilibria_that_are_refused(saved, content, words):
    with pytest.raises(gct.EstimationError, match=words):
        points(saved(content))


def test_celsius_under_a_bare_header_warns_in_a_diagram():
    with pytest.warns(gct.EstimationWarning, match="such as 95 K, is far from the whole diagram"):
        gct.plot_Txy(["benzene", "toluene"], samples=0, data={"T": [95], "x benzene": [0.4]})


def test_validate_says_what_it_cannot_have_understood(cli, saved):
    file = saved("smiles,Tb,Tm (C),critical temperature\nCCCCCC,69,-95,508\nCCCCCCC,98,-91,540\nCCCCCCCC,126,-57,569\n")
    with pytest.raises(gct.EstimationWarning, match="any value of Tb: check the unit"), warnings.catch_warnings():
        warnings.simplefilter("error", gct.EstimationWarning)
        cli("validate", file, "-m", "joback")
    notes = json.loads(cli("validate", file, "-m", "joback", "--format", "json"))["notes"]
    assert "these columns are not scored: 'critical temperature'" in notes
