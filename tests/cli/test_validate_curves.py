"""`gc-thermo validate` on curves."""

import json
import math

import pytest

import gc_thermo_plugin as gct

ESTER = "CCCC(C)C(CC)COC(=O)CC(C)C"


def scores(cli, *arguments):
    found = json.loads(cli("validate", *arguments, "--format", "json"))
    return {(s["method"], s["property"], s["family"]): s for s in found["scores"]}, found["notes"]


def test_points_are_scored_against_the_live_curves(cli, saved):
    file = saved(f"smiles,T (C),viscosity (cP),density (g/cm3),Tb (C)\n{ESTER},20,3,0.86,247\n{ESTER},60,1.5,,247\n")
    found, notes = scores(cli, file, "-m", "best", "-m", "gc-gp-curves")
    curves = gct.estimate(ESTER).curves
    expected = (abs(math.log(curves["mul"](293.15) / 3e-3)) + abs(math.log(curves["mul"](333.15) / 1.5e-3))) / 2
    assert found["best", "mul", "all"]["median_error"] == pytest.approx(expected)
    assert found["gc-gp-curves", "mul", "all"]["median_error"] == pytest.approx(expected)
    # C14H28O2 has 228.37 g/mol.
    volume = abs(math.log(curves["Vml"](293.15) / (228.37 / 0.86e6)))
    assert found["best", "Vml", "all"]["median_error"] == pytest.approx(volume, abs=1e-4)
    assert found["best", "Tb", "all"]["measured"] == 1
    assert "fitted to 0 of the 4 values" in notes[0]


def test_a_long_file_and_unseen(cli, saved):
    rows = ["toluene,sigma,298.15,27.9,mN/m", f"{ESTER},sigma,298.15,27,mN/m", f"{ESTER},Tflash,,100,C"]
    file = saved("\n".join(["name,property,T,value,unit", *rows, "toluene,Tflash,,4,C"]))
    assert scores(cli, file)[0]["best", "sigma", "all"]["measured"] == 2
    found, notes = scores(cli, file, "--unseen")
    assert found["best", "sigma", "all"]["measured"] == found["best", "Tflash", "all"]["measured"] == 1
    assert "fitted to 2 of the 4 values" in notes[0]


def test_a_salt_counts_against_the_coverage(cli, saved):
    found, _ = scores(cli, saved("smiles,T,kl\nCC(=O)[O-].[Na+],600,0.4\nCCCCCCO,300,0.15\n"), "-m", "best")
    assert found["best", "kl", "all"]["coverage"] == 0.5


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("smiles,mul (cP)\nCCO,1.1\n", "'T (K)' with 'mul (mPa s)'"),
        ("smiles,T,mul (cP)\nCCO,,1.1\n", "needs a temperature"),
        ("smiles,T,sigma\nCCO,298,22\n", "impossible"),
        ("smiles,property,value\nCCO,mul,0.001\n", "with a column T"),
    ],
)
def test_bad_points_say_what_is_wrong(cli, saved, content, message):
    assert message in cli("validate", saved(content), fails=True)


def test_without_a_file_every_curve_and_fire_point_is_scored(cli):
    found, _ = scores(cli, "-m", "gc-gp-curves", "-m", "gc-gp-fire", "--by-family")
    for name in ("Psat", "Hvap", "Vml", "Cpl", "mul", "kl", "sigma"):
        assert ("gc-gp-curves", name, "hydrogen-bonded") in found
    assert ("gc-gp-fire", "Tflash given Tb", "all") in found
    assert "mul, |ln ratio|" in cli("validate", "-m", "gc-gp-curves")
