import csv
import io
import json
import math
from xml.etree import ElementTree

import chemicals
import pytest

import gc_thermo_plugin as gct

ESTER = "CCCC(C)C(CC)COC(=O)CC(C)C"
PNG = b"\x89PNG"


def records(text):
    return list(csv.DictReader(io.StringIO(text)))


@pytest.mark.parametrize("command", ["estimate", "resolve"])
def test_three_formats(cli, command):
    arguments, Pc = (command, ESTER, "--Tb", "247C"), getattr(gct, command)(ESTER, known={"Tb": 520.15})["Pc"].value
    assert json.loads(cli(*arguments, "--format", "json"))["properties"]["Pc"]["value"] == pytest.approx(Pc)
    assert {r["property"]: float(r["value"]) for r in records(cli(*arguments, "--format", "csv"))}[
        "Pc"
    ] == pytest.approx(Pc)
    assert f"{Pc / 1e5:.5g}" in cli(*arguments)


def test_all_methods_beside_the_measurement(cli):
    out = cli("estimate", "toluene", "--method", "all")
    with_constants = [name for name, method in gct.methods().items() if method.properties]
    assert all(name in out for name in ["measured", str(chemicals.Tc("108-88-3")), *with_constants])


def test_methods(cli):
    assert [m["name"] for m in json.loads(cli("methods", "--format", "json"))["methods"]] == list(gct.methods())
    assert "Joback" in cli("methods")


def test_flash(cli):
    arguments = "flash", ESTER, "toluene", "--zs", "0.5,0.5", "--P", "1atm", "--VF", "0"
    found = json.loads(cli(*arguments, "--format", "json", "--uncertainty", "--samples", 10))
    T = gct.flasher([ESTER, "toluene"], "auto").flash(P=101325, VF=0, zs=[0.5, 0.5]).T
    assert (found["T"], found["P"], found["VF"]) == pytest.approx((T, 101325, 0))
    assert found["components"][0]["estimated"]["Tc"] == "gc-gp" and found["uncertainty"]["failed"] == 0
    assert all(word in cli(*arguments) for word in ("gas", "liquid", "estimated", "measured", "thermo HEOS_FIT"))
    assert len(records(cli(*arguments, "--format", "csv"))) == 4


@pytest.mark.parametrize("ids", [(ESTER, "--known", f"{ESTER}:Tb=255C"), ("cut:Tb=255C,d20=0.81",)])
@pytest.mark.parametrize(("model", "tolerance"), [("PR", 0.01), ("auto", 0.05)])  # auto is fitted to the whole curve
def test_flash_with_own_values(cli, ids, model, tolerance):
    found = json.loads(cli("flash", *ids, "--P", "1atm", "--VF", 0, "--model", model, "--format", "json"))
    assert found["T"] == pytest.approx(528.15, abs=tolerance)


def test_explain_can_be_checked_by_hand(cli):
    """4-Aminobutanol boils at 478.42 K in Marrero and Gani's Appendix B."""
    *groups, total = records(cli("explain", "NCCCCO", "--format", "csv"))
    S = sum(int(row["count"]) * float(row["Tb"]) for row in groups)
    assert float(total["Tb"]) == pytest.approx(S) and 222.543 * math.log(S) == pytest.approx(478.42, abs=0.01)
    assert "222.543 ln S" in cli("explain", "NCCCCO")


def test_explain_draws(cli, tmp_path):
    assert "no group covers S" in cli("explain", "CS(C)=O", "-m", "joback", "-o", tmp_path / "a.png")
    assert (tmp_path / "a.png").read_bytes().startswith(PNG)
    gct.register("<b>&$x$", "CS(C)=O")
    explanation = gct.explain("<b>&$x$", "joback")
    words = "".join(ElementTree.fromstring(explanation.svg()).itertext())
    assert "<b>&$x$" in words and "not covered" in words and "<svg" in explanation._repr_html_()


def test_cut_and_assay(cli, saved, tmp_path):
    arguments = "cut", "--Tb", "255C", "--d20", "0.80665", "--n20", "1.4533"
    assert json.loads(cli(*arguments, "--format", "json"))["mixture"] == pytest.approx(
        gct.Cut(528.15, 0.80665, 1.4533).mixture
    )
    assert all(
        word in cli(*arguments, "--plot", tmp_path / "cut.png") for word in ("residuals", "twu", "no prediction")
    )
    curve = saved("vol %,D86 (C)\n0,150\n10,170\n50,210\n90,250\n100,280\n")
    cli(
        "assay", curve, "--API", 43, "--cuts", "190C,230C", "--plot", tmp_path / "assay.png", "-o", tmp_path / "out.csv"
    )
    assert sum(float(row["mole_fraction"]) for row in records((tmp_path / "out.csv").read_text())) == pytest.approx(1)
    assert all((tmp_path / name).read_bytes().startswith(PNG) for name in ("cut.png", "assay.png"))


def test_batch(cli, saved, tmp_path):
    path = saved("lot,smiles,error\n007,CCO,x\n008,C1CC(,y\n")
    rows = records(cli("batch", path))
    assert [(r["lot"], r["error (input)"], bool(r["error"])) for r in rows] == [("007", "x", False), ("008", "y", True)]
    cli("batch", path, "-o", tmp_path / "out.jsonl")
    assert json.loads((tmp_path / "out.jsonl").read_text().splitlines()[0])["Tb"] == float(rows[0]["Tb"])
    assert "is an input too" in cli("batch", path, "-o", path, fails=True)


def test_validate_a_file(cli, saved, tmp_path):
    """Joback's sums give 337.54 K for ethanol and 336.88 K for hexane."""
    path = saved("smiles,property,value\nCCO,Tb,351.4\nCCCCCC,Tb,341.9\nCS(C)=O,Tb,462\nC1CC(,Tb,300\n")
    found = json.loads(
        cli("validate", path, "-m", "joback", "--by-family", "--plot", tmp_path / "p.png", "--format", "json")
    )
    score = found["scores"][0]
    assert (score["measured"], score["estimated"], score["mean_error"]) == (3, 2, pytest.approx((13.86 + 5.02) / 2))
    assert "1 unreadable" in found["notes"][1] and "alkanes" in {s["family"] for s in found["scores"]}


def test_validate_the_measured_table(cli):
    assert all(word in cli("validate") for word in ["Tc given Tb", *gct.methods()])


def test_plot(cli, tmp_path):
    cli("plot", "Pxy", "ethanol", "water", "--T", "70C", "--model", "unifac", "-o", tmp_path / "p.png")
    assert (tmp_path / "p.png").read_bytes().startswith(PNG)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("estimate CO", "ambiguous"),
        ("estimate CCO -m nope", "no method"),
        ("estimate CS(C)=O -m joback", "no group"),
        ("estimate CCO --Tb 3bar", "unit"),
        ("estimate CCO --known Tb", "NAME=VALUE"),
        ("estimate", "Missing"),
        ("explain CCO -m gc-gp", "use one of"),
        ("flash water --P 1atm", "takes T and P"),
        ("flash water --P -1 --VF 0", "above 0"),
        ("flash water --P 1atm --VF 2", "from 0 to 1"),
        ("flash water --P 500bar --VF 0", "no solution"),
        ("flash water ethanol --P 1atm --VF 0", "one for each"),
        ("flash water ethanol --zs 0.5,0.6 --P 1atm --VF 0", "add up to 1"),
        ("flash water ethanol --zs -1,2 --P 1atm --VF 0", "from 0 to 1"),
        ("cut --Tb 255 --d20 0.80665", "Celsius"),
        ("batch nowhere.csv", "not there"),
    ],
)
def test_errors_are_one_line(cli, arguments, cause):
    error = cli(*arguments.split(), fails=True)
    assert cause in error and error.count("\n") == 1
