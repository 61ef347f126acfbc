"""The samples and Appendix B are those of Marrero and Gani (2001)."""

import csv
from pathlib import Path

import pytest

import gc_thermo_plugin as gct

METHOD = "marrero-gani"
LINES = (Path(__file__).parent / "marrero_gani_samples.csv").read_text().splitlines()
SAMPLES = list(csv.DictReader(line for line in LINES if not line.startswith("#")))
# Where the printed count contradicts the structure: diethylenetriamine has the group at both ends, and only
# two of phenalene's three rings are aromatic.
INCONSISTENT = {("2", "24"): 2, ("3", "58"): 2}


def test_every_group_has_a_sample():
    assert len({(row["order"], row["index"]) for row in SAMPLES}) == 182 + 122 + 66


@pytest.mark.parametrize("order", "123")
def test_sample_compounds_give_their_printed_counts(order):
    rows = [row for row in SAMPLES if row["order"] == order]
    found = {row["compound"]: gct.estimate(f"smiles={row['smiles']}", METHOD).groups for row in rows}
    assert [found[row["compound"]].get(row["group"]) for row in rows] == [
        INCONSISTENT.get((order, row["index"]), int(row["occurrences"] or 1)) for row in rows
    ]


@pytest.mark.parametrize(
    ("smiles", "name", "levels"),
    [
        ("Nc1ccc(Nc2ccccc2)cc1", "Tb", (614.62, 616.03, 623.94)),
        ("c1cc2ccc3cccc4ccc(c1)c2c34", "Tb", (652.43, 652.43, 673.96)),
        ("NCCCCO", "Tb", (448.64, 448.64, 478.42)),
        ("O=c1oc2ccccc2c(O)c1Cc1c(O)c2ccccc2oc1=O", "Tm", (475.46, 475.46, 552.34)),
        # The paper's third level, 435.22 K, uses a contribution that its own Table 8 does not have.
        ("CN1C(=O)C(O)N=C(c2ccccc2F)c2cc(Cl)ccc21", "Tm", (469.19, 473.36, 419.63)),
        ("OCCCCCCCCCO", "Tm", (303.66, 303.66, 315.70)),
    ],
)
def test_appendix_b(smiles, name, levels):
    assert [gct.estimate(smiles, METHOD, order=k)[name].value for k in (1, 2, 3)] == pytest.approx(levels, abs=0.02)


def test_a_missing_first_order_value_makes_the_property_unavailable():
    result = gct.estimate("CNC(=O)NC", METHOD)
    assert "Tb" in result and "no published value" in result.unavailable["Hfg"]
    with pytest.raises(gct.EstimationError, match="unavailable"):
        result["Hfg"]


def test_a_missing_correction_is_left_out_with_a_note():
    third, second = (gct.estimate("OC(=O)CCCCN", METHOD, order=order)["Hfg"] for order in (3, 2))
    assert third.value == second.value and "left out" in third.notes[0]


def test_a_doubtful_cell_is_noted():
    assert "doubtful" in gct.estimate("CCC(C)N", METHOD)["Tm"].notes[0]
