"""The learned curves, called live: against reference equations of state, against laws, and far from the data."""

import math
from itertools import pairwise

import numpy as np
import pytest
from chemicals.miscdata import CRC_organic_data
from chemicals.viscosity import Twu_1985
from CoolProp.CoolProp import PropsSI
from thermo import ViscosityLiquid

import gc_thermo_plugin as gct
from gc_thermo_plugin.physics.constants import ATMOSPHERE, R

NAMES = ("Psat", "Hvap", "Vml", "Cpl", "mul", "kl", "sigma")
SQUALANE = "CC(C)CCCC(C)CCCC(C)CCCCC(C)CCCC(C)CCCC(C)C"
OLEATE = r"CCCCCCCC/C=C\CCCCCCCC(=O)O"
TRIOLEIN = rf"{OLEATE}CC(COC(=O)CCCCCCC/C=C\CCCCCCCC)OC(=O)CCCCCCC/C=C\CCCCCCCC"
LIQUIDS = [
    "CCCC(C)C(CC)COC(=O)CC(C)C",
    "OCC(O)CCCO",
    "CCN(CCO)CCCN",
    "Clc1ccc(CCC#N)cc1",
    "FC(F)(F)C(F)(F)COCC",
    "C[Si](C)(C)" + "O[Si](C)(C)" * 7 + "C",
    "C" * 44,
    SQUALANE,
    TRIOLEIN,
]
FLUIDS = {
    "n-Heptane": "CCCCCCC",
    "n-Dodecane": "C" * 12,
    "Isopentane": "CCC(C)C",
    "Toluene": "Cc1ccccc1",
    "m-Xylene": "Cc1cccc(C)c1",
    "Ethanol": "CCO",
    "R245fa": "FC(F)CC(F)(F)F",
}


def coolprop(name, fluid, T):
    def liquid(key):
        return PropsSI(key, "T", T, "Q", 0, fluid)

    if name == "Hvap":
        return PropsSI("Hmolar", "T", T, "Q", 1, fluid) - liquid("Hmolar")
    keys = {"Psat": "P", "Cpl": "Cpmolar", "mul": "V", "kl": "L", "sigma": "I"}
    return 1 / liquid("Dmolar") if name == "Vml" else liquid(keys[name])


@pytest.mark.parametrize(
    ("name", "allowed"),
    [("Psat", 0.12), ("Hvap", 0.03), ("Vml", 0.008), ("Cpl", 0.03), ("mul", 0.08), ("kl", 0.03), ("sigma", 0.03)],
)
def test_curves_follow_reference_equations_of_state(name, allowed):
    """CoolProp's. The model was fitted to these fluids, so this checks the path from table to curve, not its reach."""
    errors, held = [], []
    for fluid, smiles in FLUIDS.items():
        values = gct.estimate(smiles)
        for T in values["Tb"].value * np.array([0.7, 0.85, 1.0]):
            found, expected = values.curves[name].at(T), coolprop(name, fluid, T)
            assert found.source == "gc-gp-curves"
            errors.append(abs(math.log(found.value / expected)))
            held.append(found.low <= expected <= found.high)
    assert np.median(errors) < allowed
    assert np.mean(held) > 0.8


@pytest.mark.parametrize("smiles", LIQUIDS)
@pytest.mark.parametrize("Tb_factor", [None, 0.96])
def test_curves_agree_with_the_constants(smiles, Tb_factor):
    values = gct.estimate(smiles, known=Tb_factor and {"Tb": Tb_factor * gct.estimate(smiles)["Tb"].value})
    curves, Tb, Tc = values.curves, values["Tb"].value, values["Tc"].value
    assert curves["Psat"](Tb) == pytest.approx(ATMOSPHERE, rel=1e-5)
    assert curves["Psat"](Tc) == pytest.approx(values["Pc"].value, rel=1e-5)
    assert curves["Vml"](293.15) == pytest.approx(values["Vml_293"].value)
    for name, T in (("Hvap_298", 298.15), ("Hvap_Tb", Tb)):
        found = curves["Hvap"].at(T)
        assert found.value == pytest.approx(values[name].value, rel=0.02) or any(name in note for note in found.notes)
    assert curves["Hvap"](Tc) == curves["sigma"](Tc) == 0


@pytest.mark.parametrize("smiles", LIQUIDS)
def test_enthalpy_of_vaporisation_follows_clausius_and_clapeyron(smiles):
    values = gct.estimate(smiles)
    Psat, T = values.curves["Psat"], 0.72 * values["Tb"].value
    slope = math.log(Psat(T + 0.5) / Psat(T - 0.5))
    assert values.curves["Hvap"](T) == pytest.approx(R * T * T * slope, rel=0.06)


@pytest.mark.parametrize("smiles", LIQUIDS)
def test_curves_are_monotonic_where_nature_is(smiles):
    values = gct.estimate(smiles)
    Ts = np.linspace(0.3, 0.99, 40) * values["Tc"].value
    for name, sign in {"Psat": 1, "Vml": 1, "Hvap": -1, "mul": -1, "sigma": -1}.items():
        assert all(sign * (hot - cold) > 0 for cold, hot in pairwise(map(values.curves[name], Ts))), name


@pytest.mark.parametrize(
    "series",
    [
        ["C" * n for n in (16, 24, 32, 44, 60)],
        ["C" * n + "O" for n in (8, 14, 22, 32)],
        ["C[Si](C)(C)" + "O[Si](C)(C)" * n + "C" for n in (2, 5, 9, 16)],
        ["OC" + "C(O)" * n + "CO" for n in (0, 1, 2, 4)],
        ["{0}OCC(COC(=O){1})OC(=O){1}".format("C" * n + "C(=O)", "C" * n) for n in (3, 7, 11, 17)],
    ],
    ids=["alkanes", "alcohols", "siloxanes", "polyols", "triglycerides"],
)
def test_a_longer_homologue_is_thicker_and_less_volatile(series):
    curves = [gct.estimate(smiles).curves for smiles in series]
    for shorter, longer in pairwise(curves):
        assert longer["mul"](373.15) > shorter["mul"](373.15)
        assert longer["Psat"](450) < shorter["Psat"](450)
        assert longer["Cpl"](373.15) > shorter["Cpl"](373.15)


@pytest.mark.parametrize(("smiles", "CAS"), [("C" * 22, "629-97-0"), ("O=S1(=O)CCCC1", "126-33-0")])
def test_thick_liquids_have_the_viscosities_of_thermos_fits_to_data(smiles, CAS):
    mul, measured = gct.estimate(smiles).curves["mul"], ViscosityLiquid(CASRN=CAS).T_dependent_property
    for T in (323.15, 348.15, 373.15):
        assert mul(T) == pytest.approx(measured(T), rel=0.3)


def test_squalane_is_as_thick_as_an_oil_of_its_boiling_point_and_density():
    """Twu's correlation, at its own two temperatures. It holds nine in ten oils this heavy within a factor of 1.8."""
    mul, (Tb, density) = gct.estimate(SQUALANE).curves["mul"], CRC_organic_data.loc["111-01-3", ["Tb", "rho"]]
    for T in (310.93, 372.04):
        assert 1 / 1.8 < mul(T) / Twu_1985(T, Tb, density) < 1.8


def test_a_measured_boiling_point_narrows_the_vapour_pressure_near_it():
    blind = gct.estimate(LIQUIDS[0])
    Tb = blind["Tb"].value
    wide, narrow = (v.curves["Psat"].at(Tb - 20) for v in (blind, gct.estimate(LIQUIDS[0], known={"Tb": Tb})))
    assert math.log(narrow.high / narrow.low) < 0.6 * math.log(wide.high / wide.low)


def test_a_strange_liquid_has_a_wider_band_and_says_why():
    familiar, strange = (gct.estimate(s).curves["mul"].at(320) for s in ("CCCCCC(C)CC", "CB1OP(I)N(S)[Si](C)(F)O1"))
    assert not familiar.notes
    assert any("out of domain" in note for note in strange.notes)
    assert math.log(strange.high / strange.low) > 2 * math.log(familiar.high / familiar.low)


def test_an_acid_says_that_its_vapour_is_not_ideal():
    assert any("dimers" in note for note in gct.estimate("CCC(C)C(=O)O").curves["Hvap"].at(400).notes)
