import pytest

import gc_thermo_plugin as gct
from gc_thermo_plugin.property_records import CURVES

IDS = ["CCCCCCO", "CCCC(C)C(CC)COC(=O)CC(C)C"]


@pytest.mark.parametrize("names", [["Tb", "Tc"], ["omega"], ["Hc"], ["Cpg", "RI"]])
def test_some_properties_have_the_values_of_all(names):
    whole, part = gct.estimate_many(IDS, intervals=True), gct.estimate_many(IDS, intervals=True, properties=names)
    numbers = part.select_dtypes(float)
    assert set(numbers) == {name + end for name in names for end in ("", "_low", "_high")}
    assert numbers.to_numpy() == pytest.approx(whole[numbers.columns].to_numpy(), rel=1e-6)


def test_only_the_wanted_properties_reach_the_method(monkeypatch):
    best, seen = type(gct.methods()["best"]), []
    original = best.estimate
    monkeypatch.setattr(best, "estimate", lambda *args, **options: seen.append(options) or original(*args, **options))
    gct.estimate_many(IDS, properties="tb, TC")
    assert seen == [{"wanted": {"Tb", "Tc"}}] * 2


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"properties": ["Tx"]}, "gives no 'Tx': use Tb"),
        ({"properties": ["RI"], "method": "joback"}, "joback gives no 'RI'"),
        ({"properties": []}, "no property"),
        ({"properties": ["mul"]}, "give T"),
        ({"T": -5}, "temperature"),
        ({"T": [300, 310]}, "one temperature"),
    ],
)
def test_bad_requests(options, cause):
    with pytest.raises(gct.EstimationError, match=cause):
        gct.estimate_many(IDS, **options)


def test_curves_at_a_temperature_are_those_of_single_estimates():
    frame = gct.estimate_many([*IDS, "methane"], T="40 C", intervals=True, sources=True)
    for name in CURVES:
        column, single = "Cpg_T" if name == "Cpg" else name, gct.estimate(IDS[1]).curves[name].at(313.15)
        found = frame.loc[1, [column, f"{column}_low", f"{column}_high"]].tolist()
        assert found == pytest.approx([single.value, single.low, single.high], rel=1e-6)
        assert frame[f"{column}_source"][1] == single.source
    assert frame["mul"].isna().tolist() == [False, False, True] and "no liquid" in frame["notes"][2]


def test_the_commands_options(cli, saved):
    header, row = cli("batch", saved("smiles\nCCCCCCO\n"), "--properties", "Tb,mul", "--T", "40C").splitlines()
    assert header.startswith("smiles,Tb,T,mul,notes,") and header.endswith(",error") and ",313.15," in row


@pytest.mark.parametrize("jobs", [1, 2])
def test_each_row_shows_what_it_was_taken_for(jobs):
    with pytest.warns(gct.EstimationWarning, match="o-xylene"):
        frame = gct.estimate_many(["DEA", "xylene", "OCC", "sodium chloride"], "joback", jobs)
    assert frame["identity_CAS"].tolist() == ["111-42-2", "95-47-6", "64-17-5", "7647-14-5"]
    assert "isomers" in frame["identity_match"][1] and frame["identity_name"][0] == "diethanolamine"
