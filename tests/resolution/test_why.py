"""A user can see every stored value, and choose among them. The expected values are those of chemicals and thermo."""

import csv
import io
import json
import pickle
import subprocess
import sys

import chemicals
import pytest
import thermo

import gc_thermo_plugin as gct
from gc_thermo_plugin.property_records import CURVES, PROPERTIES
from gc_thermo_plugin.resolution.rules import RULES

ESTER = "CCCC(C)C(CC)COC(=O)CC(C)C"
METHYLCYCLOPENTANE, TOLUENE, ANILINE = "96-37-7", "108-88-3", "62-53-3"

pytestmark = pytest.mark.filterwarnings("error::gc_thermo_plugin.errors.EstimationWarning")


def test_every_stored_value_is_listed():
    listed = {row.source: row for row in gct.resolve(METHYLCYCLOPENTANE).why("Tc")}
    for method in chemicals.Tc_methods(METHYLCYCLOPENTANE):
        assert listed[f"chemicals {method}"].value == chemicals.Tc(METHYLCYCLOPENTANE, method=method)
    assert listed["chemicals IUPAC"][4:6] == ("rejected", "outvoted")
    assert listed["chemicals JOBACK"][4:6] == ("passed over", "stored-estimate")


@pytest.mark.parametrize("replace", ["estimates", "compiled", "none"])
@pytest.mark.parametrize(
    "identifier", ["aniline", "water", "paracetamol", "iron", ESTER, gct.Cut(500, SG=0.8)], ids=str
)
def test_one_value_is_selected_and_each_other_has_a_rule(identifier, replace):
    values, names = gct.resolve(identifier, replace=replace), {rule.name for rule in RULES}
    for name in {**PROPERTIES, **CURVES}:
        rows = values.why(name)
        selected = [row for row in rows if row.status == "selected"]
        assert len(selected) == (name in values) + (name in values.curves), name
        assert name not in values or (selected[0].value, selected[0].source) == (
            values[name].value,
            values[name].source,
        )
        assert all(row.rule in names and row.reason for row in rows if row.status != "selected"), name
        assert name in repr(rows)


def test_routine_notes_show_only_under_why():
    safrole = gct.resolve("safrole")
    assert "JOBACK" not in repr(safrole) and "JOBACK" in repr(safrole.why("Tc"))
    assert any("from IUPAC: outvoted" in note for note in gct.resolve(METHYLCYCLOPENTANE)["Tc"].notes)


def test_correlations_are_listed_with_their_ranges():
    stock = thermo.Chemical(ANILINE).ViscosityLiquid
    listed = {row.source: row for row in gct.resolve(ANILINE).why("mul")}
    assert listed["thermo VDI_PPDS"].T_range == pytest.approx(stock.T_limits["VDI_PPDS"], rel=0.01)
    assert listed["thermo VDI_PPDS"].value == pytest.approx(stock.calculate(298.15, "VDI_PPDS"))


def test_a_pickle_still_says_why():
    values = gct.resolve(METHYLCYCLOPENTANE)
    loaded = pickle.loads(pickle.dumps(values))
    assert all(list(loaded.why(name)) == list(values.why(name)) for name in ("Tc", "Hc", "mul"))


def test_a_pickle_does_not_wait_for_coolprop():
    program = "import pickle, sys, gc_thermo_plugin as gct; pickle.dumps(gct.resolve('toluene')); "
    thermo.coolprop.has_CoolProp()  # thermo writes the file of CoolProp's limits when it first loads it
    subprocess.run([sys.executable, "-c", program + "assert 'CoolProp' not in sys.modules"], check=True)


def test_why_refuses_what_it_cannot_answer():
    with pytest.raises(gct.EstimationError, match="not a property"):
        gct.resolve("toluene").why("colour")
    with pytest.raises(gct.EstimationError, match="resolve"):
        gct.estimate("toluene").why("Tc")


@pytest.mark.parametrize("text", ["source:IUPAC", "Source: iupac", "source:chemicals IUPAC"])
def test_a_source_can_be_chosen(text):
    values = gct.resolve("toluene", {"Pc": text})
    assert values["Pc"][:4] == (chemicals.Pc(TOLUENE, method="IUPAC"), "Pa", "measured", "chemicals IUPAC")
    cubic = thermo.PR(**{name: values[name].value for name in ("Tc", "Pc", "omega")}, T=300, P=1e5)
    assert cubic.Tsat(101325) == pytest.approx(values["Tb"].value, abs=0.05)


@pytest.mark.parametrize("identifier", ["aniline", "ethanol", "naphthalene"])
def test_every_listed_source_can_be_chosen(identifier):
    values = gct.resolve(identifier)
    for name in PROPERTIES:
        for row in (row for row in values.why(name) if row.status == "passed over" and row.kind != "estimated"):
            chosen = gct.resolve(identifier, {name: f"source:{row.source}"})[name]
            assert chosen.source.startswith(row.source) and chosen.kind == row.kind
            assert row.value is None or chosen.value == pytest.approx(row.value, rel=5e-3 if row.T_range else 1e-12)


def test_choosing_what_is_selected_anyway_changes_nothing():
    assert dict(gct.resolve("toluene", {"Tc": "source:HEOS", "Tb": "source:HEOS"})) == dict(gct.resolve("toluene"))


def test_a_rejected_value_can_be_chosen_and_says_what_speaks_against_it():
    Tc = gct.resolve(METHYLCYCLOPENTANE, {"Tc": "source:IUPAC"})["Tc"]
    assert Tc.value == chemicals.Tc(METHYLCYCLOPENTANE, method="IUPAC") and "outvoted" in Tc.notes[0]


def test_a_chosen_source_reaches_thermo():
    known = {"Tc": "source:YAWS", "mul": "source:VDI_PPDS"}
    expected = chemicals.Tc(ANILINE, method="YAWS"), thermo.Chemical(ANILINE).ViscosityLiquid.calculate(320, "VDI_PPDS")
    constants, correlations = gct.from_IDs([ANILINE], [known])
    assert (constants.Tcs[0], correlations.ViscosityLiquids[0].T_dependent_property(320)) == pytest.approx(expected)
    gct.register("my aniline", ANILINE, known)
    with gct.fallback():
        built = thermo.Chemical("my aniline")
    assert (built.Tc, built.ViscosityLiquid.T_dependent_property(320)) == pytest.approx(expected)
    assert built.Tc_method == "YAWS" and gct.estimate("my aniline")["Tc"].source == "gc-gp"


@pytest.mark.parametrize(
    ("identifier", "known", "cause"),
    [
        ("toluene", {"Tc": "source:NOWHERE"}, "choose among HEOS, IUPAC"),
        ("toluene", {"Tc": "source:"}, "choose among"),
        ("toluene", {"mul": "source:NOWHERE"}, "choose among .*VDI_PPDS"),
        ("toluene", {"Cpg": "source:NOWHERE"}, "choose among TRC"),
        ("toluene", {"Tflash": "source:NOWHERE"}, "choose among .*NFPA"),
        ("toluene", {"rhol": "source:PERRY"}, "no sources to choose from"),
        ("toluene", {"Psat": "source:LANDOLT", "Tb": "30 C at 40 mmHg"}, "both a source and values"),
        ("crocin", {"Tc": "source:JOBACK"}, "impossible"),
        (ESTER, {"Tc": "source:IUPAC"}, "it has none stored"),
        (ESTER, {"mul": "source:VDI_PPDS"}, "it has none stored"),
    ],
)
def test_bad_choices(identifier, known, cause):
    with pytest.raises(gct.EstimationError, match=cause):
        gct.resolve(identifier, known)


def test_an_estimate_has_no_sources_to_choose(cli):
    with pytest.raises(gct.EstimationError, match="looks nothing up"):
        gct.estimate("toluene", known={"Tc": "source:IUPAC"})
    assert "looks nothing up" in cli("estimate", "toluene", "-m", "all", "-k", "Tc=source:IUPAC", fails=True)


def test_the_command(cli):
    arguments = "resolve", METHYLCYCLOPENTANE, "--why", "tc"
    assert any("IUPAC" in line and "outvoted" in line for line in cli(*arguments).splitlines())
    as_json = json.loads(cli(*arguments, "--format", "json"))
    as_csv = list(csv.DictReader(io.StringIO(cli(*arguments, "--format", "csv"))))
    assert as_json["format_version"] == 1
    assert [row["source"] for row in as_json["verdicts"]] == [row["source"] for row in as_csv]
    assert "not a property" in cli("resolve", "toluene", "--why", "colour", fails=True)


@pytest.mark.parametrize("choice", ["Tc=source:YAWS", "aniline:Tc=source:YAWS"])
def test_the_flash_command_takes_a_chosen_source(cli, choice):
    assert "chemicals YAWS" in cli("flash", "aniline", "--P", "1atm", "--VF", "0", "-k", choice)
