"""The laws that estimated curves obey, and the user's points on them."""

import math

import numpy as np
import pytest
from chemicals.combustion import HHV_stoichiometry, combustion_stoichiometry
from chemicals.elements import molecular_weight
from chemicals.vapor_pressure import Ambrose_Walton, Wagner

import gc_thermo_plugin as gct
from gc_thermo_plugin.estimators.combustion import enthalpy_of_products
from gc_thermo_plugin.estimators.corresponding_states import corresponding_states
from gc_thermo_plugin.physics.units import temperatures
from gc_thermo_plugin.physics.vapour_pressure import ambrose_walton
from gc_thermo_plugin.property_records import CURVES

ESTER = "CCCC(C)C(CC)COC(=O)CC(C)C"
STRUCTURES = [ESTER, "OCCOCCCO", "CC(C)CCCC(C)CCCC(C)CCCCC(C)CCCC(C)CCCC(C)C", "Nc1ccc(F)cc1Cl", "CC(F)C(F)F"]
R, ATMOSPHERE, MMHG = 8.314462618, 101325, 133.322387415


@pytest.mark.parametrize("smiles", STRUCTURES)
def test_curves_agree_with_the_constants(smiles):
    values = gct.estimate(smiles)
    curves, (Tb, Tc, Pc) = values.curves, (values[name].value for name in ("Tb", "Tc", "Pc"))
    assert list(curves) == list(CURVES)
    assert (curves["Psat"](Tb), curves["Psat"](Tc)) == pytest.approx((ATMOSPHERE, Pc), rel=1e-3)
    assert curves["Vml"](293.15) == pytest.approx(values["Vml_293"].value, rel=1e-4)
    assert curves["Cpg"](400) == values.Cpg(400)
    assert curves["Hvap"](Tc) == curves["sigma"](Tc) == curves["Hvap"](1.1 * Tc) == 0
    # Clausius and Clapeyron, where the vapour is nearly ideal.
    T = 0.85 * Tb
    slope = math.log(curves["Psat"](T + 0.01) / curves["Psat"](T)) / 0.01
    assert curves["Hvap"](T) == pytest.approx(R * T * T * slope, rel=0.12)


@pytest.mark.parametrize("smiles", STRUCTURES)
def test_curves_are_monotonic_and_lie_in_their_intervals(smiles):
    values = gct.estimate(smiles)
    Ts = np.linspace(0.33, 0.99, 60) * values["Tc"].value
    for name, sign in {"Psat": 1, "Vml": 1, "Hvap": -1, "mul": -1, "sigma": -1}.items():
        found = [values.curves[name].at(T) for T in Ts]
        assert (sign * np.diff([e.value for e in found]) > 0).all(), name
        assert all(e.low < e.value < e.high and e.kind == "estimated" for e in found), name


def test_a_value_outside_the_range_says_so():
    curve = gct.estimate(ESTER).curves["mul"]
    assert not curve.at(350).notes
    assert "extrapolated" in curve.at(120).notes[-1]
    assert "no liquid" in curve.at(900).notes[0]


def test_our_wagner_equation_is_that_of_chemicals():
    Tc, Pc, omega = 600.0, 3e6, 0.35
    ours = ambrose_walton(400, Tc, Pc)
    assert ours(350) == pytest.approx(Wagner(350, Tc, Pc, ours.a, ours.b, ours.c, ours.d))
    Tb = np.interp(
        ATMOSPHERE, [Ambrose_Walton(T, Tc, Pc, omega) for T in np.arange(380, 450, 0.1)], np.arange(380, 450, 0.1)
    )
    assert ambrose_walton(Tb, Tc, Pc)(300) == pytest.approx(Ambrose_Walton(300, Tc, Pc, omega), rel=1e-4)


@pytest.mark.parametrize("name", ["Psat", "Hvap", "Vml", "Cpl", "mul", "kl", "sigma"])
def test_corresponding_states_hold_the_reference_equation_of_octane(name):
    values = gct.resolve("octane")
    found = corresponding_states(name, values, molecular_weight({"C": 8, "H": 18})).at(330)
    assert found.low < values.curves[name](330) < found.high
    assert found.source.startswith("corresponding states")


@pytest.mark.parametrize(
    "given",
    [
        (298.15, 0.003),
        "3 cP at 25 C",
        "3mPa.s@25C",
        {"25 C": "3 mPa s"},
        [(298.15, 0.003)],
        np.array([[298.15, 0.003]]),
    ],
)
def test_one_point_sets_the_level_and_narrows_the_interval(given):
    plain, curve = (gct.estimate(ESTER, known=known).curves["mul"] for known in (None, {"mul": given}))
    assert curve.at(298.15)[:3] == (pytest.approx(0.003), "Pa s", "user")
    assert curve(350) / curve(298.15) == pytest.approx(plain(350) / plain(298.15))
    assert curve.at(310).high / curve(310) < plain.at(310).high / plain(310)


def test_three_points_are_met_and_more_are_fitted():
    def vogel(T):
        return 5e-5 * math.exp(700 / (T - 130))

    for Ts, tolerance in (((290, 320, 370), 1e-9), (range(280, 400, 10), 0.01)):
        curve = gct.estimate(ESTER, known={"mul": [(T, vogel(T)) for T in Ts]}).curves["mul"]
        assert [curve(T) for T in Ts] == pytest.approx([vogel(T) for T in Ts], rel=tolerance)
        assert curve(345) == pytest.approx(vogel(345), rel=0.01)


@pytest.mark.parametrize("name", ["decane", "toluene", "ethylbenzene", "methyl oleate"])
def test_a_boiling_point_under_vacuum_gives_Tb(name):
    """Against the reference equation of state that thermo holds."""
    from thermo import Chemical

    reference = Chemical(name).VaporPressure
    values = gct.estimate(name, known={"Tb": f"{reference.solve_property(10 * MMHG)} K at 10 mmHg"})
    Tb = values["Tb"]
    assert Tb.low < reference.solve_property(ATMOSPHERE) < Tb.high < Tb.low + 30
    assert values.curves["Psat"](Tb.value) == pytest.approx(ATMOSPHERE, rel=1e-3)
    assert values.curves["Psat"](reference.solve_property(10 * MMHG)) == pytest.approx(10 * MMHG, rel=1e-3)


def test_constants_follow_the_points():
    values = gct.estimate(ESTER, known={"rhol": "0.9 g/cm3 at 20 C", "Hvap": (298.15, 7e4), "Cpg": (500, 490)})
    MW = molecular_weight({"C": 14, "H": 28, "O": 2})
    assert values["Vml_293"].value == pytest.approx(MW / 0.9e6, rel=1e-4)
    assert (values["Hvap_298"].value, values.Cpg(500)) == pytest.approx((7e4, 490))


@pytest.mark.parametrize(
    ("known", "cause"),
    [
        ({"mul": 0.002}, "is no point"),
        ({"mul": []}, "0 points"),
        ({"mul": (25, 0.002)}, "too cold"),
        ({"mul": (900, 1e-4)}, "no liquid above"),
        ({"mul": (math.nan, 1)}, "impossible"),
        ({"mul": "2 bar at 25 C"}, "does not fit"),
        ({"sigma": (298.15, 27)}, "impossible"),
        ({"Psat": [(350, 900), (400, 100)]}, "does not rise"),
        ({"Psat": (393, 1333), "Tb": 400}, "no vapour-pressure curve fits"),
    ],
)
def test_impossible_points_are_refused(known, cause):
    with pytest.raises(gct.EstimationError, match=cause):
        gct.estimate(ESTER, known=known)


@pytest.mark.parametrize("known", [{"mul": (298.15, 2.5)}, {"mul": [(298, 1e-3), (340, 3e-3)]}, {"Hc": 1.9e7}])
def test_doubtful_values_get_a_warning(known):
    with pytest.warns(gct.EstimationWarning, match="your"):
        gct.estimate(ESTER, known=known)


@pytest.mark.parametrize(
    "atoms",
    [
        {"C": 7, "H": 8},
        {"C": 3, "H": 5, "Cl": 1, "F": 2, "O": 1, "N": 1},
        {"C": 2, "H": 4, "S": 1, "P": 1, "Br": 1, "I": 1},
    ],
)
def test_products_of_combustion_are_thermos(atoms):
    assert enthalpy_of_products(atoms) == pytest.approx(HHV_stoichiometry(combustion_stoichiometry(atoms), Hf=0))


def test_ranges_of_temperature():
    assert temperatures("20C:120C:50") == [293.15, 343.15, 393.15]
    assert temperatures("32F:68F:18") == [273.15, 283.15, 293.15]
    assert temperatures("300:325:10K") == [300, 310, 320, 325]
    assert temperatures("40C,25") == [298.15, 313.15]
    for text in ("120C:20C:10", "20C:120C:0", "1:1e9:1", "-20:20:5", "1:2:3:4", "warm"):
        with pytest.raises(gct.EstimationError):
            temperatures(text)
