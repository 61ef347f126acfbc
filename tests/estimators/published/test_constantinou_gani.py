"""The tables are those of Constantinou and Gani (1994)."""

import pytest
from CoolProp.CoolProp import PropsSI

import gc_thermo_plugin as gct

METHOD = "constantinou-gani"
# Table 4: the number of each second-order group, with its sample compounds and their printed counts.
SAMPLES = {
    1: {"CCCC(C)C": 1},
    2: {"CCCC(C)(C)C": 1, "CC(C)(C)CC(C)(C)C": 2},
    3: {"CCC(C)C(C)C": 1, "CC(C)C(C)C(C)C": 2},
    4: {"CCC(C)C(C)(C)C": 1, "CC(C)(C)C(C)C(C)(C)C": 2},
    5: {"CCC(C)(C)C(C)(C)C": 1, "CC(C)(C)C(C)(C)C(C)(C)C": 2},
    6: {"C1CC1": 1},
    7: {"C1CCC1": 1},
    8: {"C1CCCC1": 1, "CCC1CCCC1": 1},
    9: {"C1CCCCC1": 1, "CC1CCCCC1": 1},
    10: {"C1CCCCCC1": 1, "CCC1CCCCCC1": 1},
    11: {"C=CC=C": 1},
    12: {"CC=CC": 2, "CC=C(C)C": 3},
    13: {"C=CCC=C": 2},
    14: {"CC=CC(C)C": 1},
    15: {"CCC1CCCCC1": 1, "CCCC1CCCCCC1": 1},
    16: {"CC": 1},
    17: {"CCC(C)C=O": 1},
    18: {"CCCC(C)=O": 1},
    19: {"CCC(C)C(C)=O": 1},
    20: {"O=C1CCCCC1": 1},
    21: {"O=Cc1ccccc1": 1},
    22: {"CCC(C)C(=O)O": 1},
    23: {"OC(=O)c1ccccc1": 1},
    24: {"CC(=O)OC(C)C": 1},
    25: {"CCOC(=O)CC(C)=O": 1},
    26: {"CCC(=O)OC(=O)CC": 1},
    27: {"CCOC(=O)c1ccccc1": 1},
    28: {"CCC(C)O": 1},
    29: {"CCC(C)(C)O": 1},
    30: {"OCC(O)CO": 2},
    31: {"OC1CCCC1": 1},
    32: {"CCC(O)CN": 1},
    33: {"CC(N)CN": 1},
    34: {"C1CCNC1": 1},
    35: {"CCOC=C": 1},
    36: {"CCOc1ccccc1": 1},
    37: {"C1CCSC1": 1},
    38: {"CC=CF": 1},
    39: {"CC=CBr": 1},
    40: {"CC=CI": 1},
    41: {"Cc1ccccc1Br": 1},
    42: {"Cc1ccccc1I": 1},
    43: {"CCCCC(N)C(=O)O": 1},
}


@pytest.mark.parametrize(
    ("smiles", "name", "first", "second"),
    [
        ("CCCC(C)C(C)C", "Tc", 557.91, 566.60),
        ("CCC(C)CC(C)C", "Tc", 557.91, 553.41),
        ("CC(C)CCC(C)C", "Tc", 557.91, 548.81),
        ("CCCC(C)C(C)C", "Tb", 385.93, 391.41),
        ("CCC(C)CC(C)C", "Tb", 385.93, 382.32),
        ("CC(C)CCC(C)C", "Tb", 385.93, 378.64),
        ("CC(O)CC(C)(C)O", "Tb", 488.39, 465.18),
        ("CC(C)CC(=O)O", "Tb", 452.14, 449.53),
        # Table 16 prints 150.472 for its own sum of -14.828 and 165.298.
        ("C=CC(C)=C", "Gfg", 150470, 144965),
        ("CCc1ccccc1C", "Gfg", 131007, 131007),
    ],
)
def test_tables_12_to_16(smiles, name, first, second):
    values = [gct.estimate(smiles, METHOD, order=order)[name].value for order in (1, 2)]
    assert values == pytest.approx([first, second], abs=0.02 if name != "Gfg" else 1)


@pytest.mark.parametrize(
    ("index", "smiles", "count"), [(k, *item) for k, own in SAMPLES.items() for item in own.items()]
)
def test_table_4(index, smiles, count):
    label = gct.methods()[METHOD].fragmenter.groups[77 + index].label
    assert gct.estimate(smiles, METHOD).groups[label] == count


def test_the_later_properties_are_near_measurements():
    heptane = gct.estimate("CCCCCCC", METHOD)
    assert heptane["omega"].value == pytest.approx(PropsSI("acentric", "Heptane"), rel=0.05)
    assert heptane["Vml_STP"].value == pytest.approx(1 / PropsSI("Dmolar", "T", 298.15, "Q", 0, "Heptane"), rel=0.01)
    assert heptane.Cpg(400) == pytest.approx(PropsSI("Cp0molar", "T", 400, "Dmolar", 1, "Heptane"), rel=0.02)


@pytest.mark.parametrize("order", [0, 3, "2", True])
def test_bad_order(order):
    with pytest.raises(gct.EstimationError, match="no order"):
        gct.estimate("CCCC", METHOD, order=order)
