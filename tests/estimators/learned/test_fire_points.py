"""The learned flash point and autoignition temperature, called live."""

import numpy as np
import pytest
from chemicals import safety
from chemicals.identifiers import get_pubchem_db

import gc_thermo_plugin as gct


@pytest.mark.parametrize(
    ("name", "table", "column", "allowed"),
    [("Tflash", "DIPPR_SERAT_data", "T_flash", 5), ("Tautoignition", "IEC_2010_data", "T_autoignition", 30)],
)
def test_estimates_follow_the_safety_tables(name, table, column, allowed):
    """Of `chemicals`. The model was fitted to them, so this checks the path from table to value, not its reach."""
    errors, held, tabulated = [], [], getattr(safety, table)[column].dropna()
    for CAS, measured in tabulated.iloc[:: len(tabulated) // 60].items():
        record = get_pubchem_db().search_CAS(CAS, autoload=False)
        if record and "C" in record.smiles.replace("Cl", "") and "." not in record.smiles:
            values = gct.estimate(f"smiles={record.smiles}")
            if found := values.get(name):
                errors.append(abs(found.value - measured))
                held.append(found.low <= measured <= found.high)
    assert len(errors) > 25
    assert np.median(errors) < allowed
    assert np.mean(held) > 0.8


# CoolProp has R134a and R22 in ASHRAE 34's class A1, and no table of `chemicals` gives any a flammability limit.
@pytest.mark.parametrize(
    "smiles",
    ["ClC(Cl)(Cl)Cl", "FCC(F)(F)F", "FC(F)Cl", "FC(F)(F)Br", "ClCBr", "ClC(Cl)=C(Cl)Cl", "F" + "C(F)(F)" * 6 + "F"],
)
def test_what_does_not_burn_has_no_flash_point(smiles):
    values = gct.estimate(smiles)
    assert "Tflash" not in values
    assert "not expected to burn" in values.unavailable["Tflash"]


# The first three are in CoolProp's ASHRAE 34 classes A2 and A2L. The rest have limits in `chemicals`' IEC 60079-20-1.
@pytest.mark.parametrize(
    "smiles", ["FCF", "C=C(F)C(F)(F)F", "CC(F)F", "C=C(Cl)Cl", "CCBr", "FC(F)=C(F)F", "FC(F)=C(F)Cl", "OCC(F)(F)F"]
)
def test_halogen_alone_does_not_hide_a_flash_point(smiles):
    values = gct.estimate(smiles)
    assert values["Tflash"].low < values["Tflash"].value < values["Tb"].value


def test_an_explosive_is_not_called_inert():
    assert "explosive" in gct.estimate("O=[N+]([O-])OCC(O[N+](=O)[O-])CO[N+](=O)[O-]").unavailable["Tflash"]


@pytest.mark.parametrize("shift", [-150, -20, 20])
def test_the_flash_point_follows_a_known_boiling_point_and_stays_below_it(shift):
    blind = gct.estimate("CCCC(C)C(CC)COC(=O)CC(C)C")
    Tb = blind["Tb"].value + shift
    helped = gct.estimate("CCCC(C)C(CC)COC(=O)CC(C)C", known={"Tb": Tb})["Tflash"]
    assert 0.3 < (helped.value - blind["Tflash"].value) / shift < 1
    assert helped.value < Tb
    assert "uses the known Tb" in helped.notes
