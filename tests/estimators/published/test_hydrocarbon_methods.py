"""Group vector space and Skander-Chitour."""

import pytest

import gc_thermo_plugin as gct
from gc_thermo_plugin.physics.optics import refractive_parameter

# The calculated Tb of Li, Higashi and Tamura's Table 7.
OCTANES = {
    "CCCCCCCC": 400.27,
    "CCCCCC(C)C": 389.29,
    "CCCCC(C)CC": 390.99,
    "CCCC(C)CCC": 391.69,
    "CCCC(CC)CC": 392.35,
    "CCCCC(C)(C)C": 380.58,
    "CCCC(C)C(C)C": 384.01,
    "CCC(C)CC(C)C": 383.94,
    "CC(C)CCC(C)C": 382.08,
    "CCCC(C)(C)CC": 385.93,
    "CCC(C)C(C)CC": 386.00,
    "CCC(CC)C(C)C": 386.00,
    "CCC(C)(CC)CC": 389.06,
    "CCC(C)C(C)(C)C": 379.96,
    "CC(C)CC(C)(C)C": 374.22,
    "CCC(C)(C)C(C)C": 382.74,
    "CC(C)C(C)C(C)C": 379.20,
    "CC(C)(C)C(C)(C)C": 376.50,
}


def test_gvs_table_7():
    assert {s: gct.estimate(s, "gvs")["Tb"].value for s in OCTANES} == pytest.approx(OCTANES, abs=0.02)


# Table 3 of the paper, then values from an independent implementation.
@pytest.mark.parametrize(
    ("smiles", "Tb", "Tm"),
    [
        ("CCCC(C)C", 332.83, 129.05),
        ("CCCCCCCCCC", 447.823, 218.056),
        ("C#CCCCC", 346.753, 192.680),
        ("CC1CCCCC1", 377.174, 186.680),
        ("c1ccc2ccccc2c1", 492.835, 255.491),
        ("c1ccc2CCCCc2c1", 472.554, 227.935),
        ("c1ccccc1-c1ccccc1", 528.627, 291.240),
        ("C=C1CCCCC1", 384.689, 215.015),
    ],
)
def test_gvs_values(smiles, Tb, Tm):
    result = gct.estimate(smiles, "gvs")
    assert (result["Tb"].value, result["Tm"].value) == pytest.approx((Tb, Tm), abs=0.02)


# From an independent implementation that reproduces the paper's Table 7.
@pytest.mark.parametrize(
    ("smiles", "Tb", "expected"),
    [
        ("CCCCCC", 341.88, (506.383, 29.890, 367.534, 28.984, 127.614, 0.2289)),
        ("CCC(C)CC", 336.42, (505.774, 31.771, 355.583, 27.904, 129.331, 0.2282)),
        ("CC(C)C(C)C(C)(C)C", 406.18, (589.822, 25.214, 501.248, 34.184, 173.236, 0.2507)),
        ("CCC(C)CC(C)(C)C", 399.69, (575.766, 24.856, 510.711, 33.954, 176.566, 0.2495)),
        ("C[C@H]1CCCC[C@H]1C", 402.94, (601.912, 27.061, 404.202, 33.721, 140.057, 0.2644)),
        ("CCCCCCCCCC(C)CC(C)C", 524.15, (689.449, 15.475, 855.416, 47.063, 275.341, 0.2601)),
        ("C" * 21, 629.65, (777.487, 10.417, 1220.440, 59.025, 373.537, 0.2657)),
        ("C" * 14 + "C1CCCCC1", 627.15, (793.246, 11.597, 1094.566, 57.348, 341.472, 0.2704)),
        ("C" * 14 + "c1ccccc1", 627.15, (798.212, 13.746, 1076.060, 57.902, 322.507, 0.2906)),
        ("CC(C)=CC", 311.7, (478.852, 39.567, 289.968, 25.738, 107.078, 0.2399)),
        ("Cc1ccccc1C", 417.6, (631.425, 36.666, 366.575, 35.805, 121.572, 0.2925)),
        ("c1ccc2ccccc2c1", 491.1, (744.497, 36.848, 402.944, 41.368, 135.781, 0.3332)),
    ],
)
def test_skander_chitour_values(smiles, Tb, expected):
    result = gct.estimate(smiles, "skander-chitour", known={"Tb": Tb})
    sizes = {"Tc": 1, "Pc": 1e5, "Vc": 1e-6, "Hvap_Tb": 1e3, "Vml_293": 1e-6}
    assert [result[name].value / size for name, size in sizes.items()] == pytest.approx(expected[:5], abs=0.002)
    assert refractive_parameter(result["RI"].value) == pytest.approx(expected[5], abs=6e-5)


@pytest.mark.parametrize(
    ("smiles", "term"),
    [("C/C=C\\C", "cis"), ("C/C=C/C", "trans"), ("C[C@@H]1CCCC[C@H]1C", "trans"), ("C[C@H]1CC[C@@H](C)CC1", "cis")],
)
def test_cis_and_trans(smiles, term):
    assert {"cis", "trans"} & gct.estimate(smiles, "skander-chitour").groups.keys() == {term}


def test_tc_says_which_boiling_point_it_took():
    assert "estimated by gvs" in gct.estimate("CCCCCC", "skander-chitour")["Tc"].notes[0]
    assert "known Tb" in gct.estimate("CCCCCC", "skander-chitour", known={"Tb": 342})["Tc"].notes[0]


@pytest.mark.parametrize(
    ("method", "smiles", "name", "reason"),
    [
        ("gvs", "CCO", "Tb", "hydrocarbons"),
        ("gvs", "methane", "Tb", "no group"),
        ("gvs", "C=C", "Tm", "too low"),
        ("gvs", "C" * 120, "Tb", "past 100"),
        ("skander-chitour", "CCO", "Tc", "hydrocarbons"),
        ("skander-chitour", "CCC", "RI", "breaks down"),
        ("skander-chitour", "C" * 90, "Tc", "breaks down"),
    ],
)
def test_outside_the_domain(method, smiles, name, reason):
    assert reason in gct.estimate(smiles, method).unavailable[name]
