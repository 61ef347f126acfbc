import chemicals
import numpy as np
import pytest
from chemicals.acentric import LK_omega
from CoolProp.CoolProp import PropsSI
from rdkit import Chem

import gc_thermo_plugin as gct
from gc_thermo_plugin.property_records import THERMODYNAMIC
from gc_thermo_plugin.structure.molecule import molecule_of

ESTER = "CCCC(C)C(CC)COC(=O)CC(C)C"
SERIES = {
    "alkanes": lambda n: "C" * n,
    "alkanols": lambda n: "C" * n + "O",
    "acids": lambda n: "C" * n + "(=O)O",
    "esters": lambda n: "C" * n + "(=O)OC",
    "siloxanes": lambda n: "C[Si](C)(C)" + "O[Si](C)(C)" * (n // 4) + "C",
    "glycerides": lambda n: "{0}(=O)OCC(OC(=O){0})COC(=O){0}".format("C" * (n // 3)),
}


def estimate(smiles, **known):
    return gct.estimate(f"smiles={smiles}", "gc-gp", known=known)


@pytest.mark.parametrize(
    "smiles", [ESTER, "CS(C)=O", "CN(C)C=O", "CCOB(OCC)OCC", "C[Si](C)(Cl)CI", "CCP(=S)(F)Br", "C12C3C4C1C5C2C3C45"]
)
def test_every_property_of_any_organic_molecule(smiles):
    result = gct.estimate(smiles, "gc-gp")
    assert list(result) == list(THERMODYNAMIC)
    assert all(e.low < e.value < e.high for e in result.values())
    assert result["Tb"].value < result["Tc"].value
    assert np.all(np.diff([result.Cpg(T) for T in range(200, 1500, 100)]) > 0)


@pytest.mark.parametrize("end", ["C", "O", "C=C", "C(=O)O", "c1ccccc1", "C1CCCCC1", "N", "Cl"])
def test_homologous_series_to_c100(end):
    results = [gct.estimate("smiles=" + "C" * n + end) for n in range(2, 100)]
    Tb, Tc, Pc = (np.array([r[name].value for r in results]) for name in ("Tb", "Tc", "Pc"))
    assert np.all(np.diff(Tb) > 0) and np.all(np.diff(Tc) > 0) and np.all(np.diff(Pc) < 0) and np.all(Tb < Tc)


def test_a_known_boiling_point_is_used():
    cold, hot = (gct.estimate(ESTER, known={"Tb": Tb}) for Tb in (505, 525))
    assert all(hot[name].value > cold[name].value for name in ("Tc", "Hvap_298", "Hvap_Tb"))
    blind = gct.estimate(ESTER)["Tc"]
    assert hot["Tc"].high / hot["Tc"].low <= blind.high / blind.low + 1e-9
    blind, helped = (gct.estimate("N#CCc1ccc(F)cc1CN", known=known)["Tc"] for known in ({}, {"Tb": 560}))
    assert helped.high - helped.low < 0.9 * (blind.high - blind.low)


def test_intervals_widen_away_from_the_data():
    near, far = (gct.estimate(smiles)["Tb"] for smiles in ("CCCCC(C)CCC(C)C", "IB1N=S(F)P(Br)[Si]1(I)C#N"))
    assert far.high / far.low - 1 > 3 * (near.high / near.low - 1)
    assert not near.notes and "out of domain" in far.notes[0]


def test_a_gas_has_no_liquid_volume():
    assert "hardly a liquid" in gct.estimate("methane").unavailable["Vml_293"]


@pytest.mark.parametrize("series", SERIES)
def test_heavy_members_fit_together_and_near_their_limits(series):
    results = [estimate(SERIES[series](n)) for n in (24, 36, 48, 60, 84, 120, 180)]
    Tb, Tc, Pc, omega = (np.array([r[name].value for r in results]) for name in ("Tb", "Tc", "Pc", "omega"))
    assert all(np.all(np.diff(rising) > 0) for rising in (Tb, Tc, -Pc, omega, Tb / Tc))
    assert Tb[-1] < Tc[-1] < 1100 and 101325 < Pc[-1] < 2e5
    # Lee and Kesler's omega, as `chemicals` has it.
    assert omega == pytest.approx(list(map(LK_omega, Tb, Tc, Pc)), abs=0.06)


def test_the_critical_point_of_hexatriacontane():
    result = estimate("C" * 36)
    assert result["Tc"].value == pytest.approx(chemicals.Tc("630-06-8", method="CRC"), abs=15)
    assert result["Pc"].value == pytest.approx(chemicals.Pc("630-06-8", method="CRC"), rel=0.13)


@pytest.mark.parametrize(
    ("cis", "trans", "fluid"),
    [(r"FC(F)(F)/C=C\C(F)(F)F", "FC(F)(F)/C=C/C(F)(F)F", "R1336mzz"), (r"F/C=C\C(F)(F)F", "F/C=C/C(F)(F)F", "R1234ze")],
)
def test_a_polar_cis_isomer_boils_higher(cis, trans, fluid):
    """Against CoolProp's reference equations. With no geometry stated, the interval holds both."""
    measured = [PropsSI("T", "P", 101325, "Q", 0, f"{fluid}({isomer})") for isomer in "ZE"]
    assert [estimate(smiles)["Tb"].value for smiles in (cis, trans)] == pytest.approx(measured, abs=6)
    either = estimate(trans.replace("/", ""))["Tb"]
    assert either.low < min(measured) and max(measured) < either.high and "cis and trans differ" in either.notes[-1]


def test_a_cis_refrigerant_that_was_never_fitted_to():
    """CoolProp has only the trans isomer of R1233zd, and both of R1234ze, which has fluorine for its chlorine."""
    trans, like_cis, like_trans = (
        PropsSI("T", "P", 101325, "Q", 0, fluid) for fluid in ("R1233zd(E)", "R1234ze(Z)", "R1234ze(E)")
    )
    cis = estimate(r"Cl/C=C\C(F)(F)F")["Tb"]
    assert 0.4 < (cis.value - trans) / (like_cis - like_trans) < 1 and trans < cis.low


@pytest.mark.parametrize("smiles", [r"Cl/C(F)=C(/C)C#N", "ClC(F)=C(C)C#N", r"C/C=C\C=CC(=O)O", "CC1CCC(O)C(Cl)C1"])
def test_an_estimate_does_not_depend_on_how_the_molecule_is_written(smiles):
    first = estimate(smiles)["Tb"]
    for text in Chem.MolToRandomSmilesVect(Chem.MolFromSmiles(smiles), 6, randomSeed=1):
        other = estimate(text)["Tb"]
        assert (other.value, other.low, other.high) == pytest.approx((first.value, first.low, first.high), rel=1e-6)


@pytest.mark.parametrize(
    ("smiles", "CAS", "table", "kJ"),
    [
        ("c1cc2ccc3cccc4ccc(c1)c2c34", "129-00-0", "WEBBOOK", 25),
        # PM7 itself is 67 kJ/mol high for coronene.
        ("c1cc2ccc3ccc4ccc5ccc6ccc1c1c2c3c4c5c61", "191-07-1", "WEBBOOK", 100),
        ("C[Si](F)(F)F", "373-74-0", "JANAF", 50),
        ("COP(=O)(OC)OC", "512-56-1", "YAWS", 70),
    ],
)
def test_formation_enthalpies_of_rare_chemistry(smiles, CAS, table, kJ):
    assert estimate(smiles)["Hfg"].value == pytest.approx(chemicals.Hfg(CAS, method=table), abs=1000 * kJ)


@pytest.mark.parametrize("name", THERMODYNAMIC)
def test_a_property_asked_for_alone_is_the_same(name):
    provider, smiles = gct.methods()["gc-gp"], "C" * 30 + "=CC(=O)O"
    whole, alone = provider.estimate(molecule_of(smiles), {}), provider.estimate(molecule_of(smiles), {}, wanted={name})
    assert name in alone.values and len(alone.values) < len(whole.values)
    for found in alone.values:
        assert (alone.values[found], alone.intervals[found]) == (whole.values[found], whole.intervals[found])


@pytest.mark.parametrize("smiles", ["C" * 110 + "O", "C" * 400, "O" + "CCO" * 60, SERIES["siloxanes"](200)])
def test_a_polymer_still_has_all_that_a_cubic_equation_needs(smiles):
    for result in (estimate(smiles), gct.resolve(f"smiles={smiles}")):
        assert result["Tb"].value < result["Tc"].value and result["Pc"].value > 101325 and result["omega"].value > 1
