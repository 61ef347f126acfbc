"""Curves as laboratories report them, and the vapour pressure of what they describe."""

import warnings
from pathlib import Path

import numpy as np
import pytest
from CoolProp.CoolProp import PropsSI

import gc_thermo_plugin as gct
from gc_thermo_plugin.petroleum.conversions import at_pressure
from gc_thermo_plugin.petroleum.curves import true_boiling_curve

EXAMPLE = Path(__file__).parents[2] / "examples" / "crude_tbp.csv"
MMHG = 101325 / 760


def celsius(*values):
    return [f"{value} C" for value in values]


def test_a_gasoline_whose_d86_stops_at_95_per_cent():
    percents, Ts = [0, 10, 30, 50, 70, 90, 95], celsius(36.5, 54.1, 76.9, 101.5, 131, 171, 186.5)
    # Riazi and Daubert's (1986) conversion, with the constants that NeqSim has.
    T90, T95 = 0.9552 * (171 + 273.15) ** 1.011, 0.8177 * (186.5 + 273.15) ** 1.0355
    assert true_boiling_curve(percents, Ts, "D86", None)(95) == pytest.approx(T95, abs=2)
    gasoline = gct.Assay.from_curve(percents, Ts, "D86", SG=0.74)
    assert gasoline.cuts[-1].Tb < T95 + (T95 - T90) and gasoline.table()[-1]["extrapolated"]


def test_what_boils_below_the_lightest_cut_becomes_light_ends():
    crude = gct.Assay.read(EXAMPLE, API=36)
    assert "butane" in crude.components and len(crude.cuts) == 10
    assert any("light ends" in note and "butane" in note for note in crude.notes)
    assert crude.SG == pytest.approx(141.5 / 167.5)


def test_measured_gas_joins_the_light_ends_that_are_given():
    assay = gct.Assay.from_curve([1, 6, 30, 60, 90], [235, 288.7, 420, 560, 780], SG=0.82, light_ends={"C2": 0.2})
    assert assay.components[:4] == ["ethane", "propane", "isobutane", "butane"]
    assert sum(assay.volume_fractions[:4]) == pytest.approx(0.06, abs=1e-3)


def test_a_late_start_and_an_early_stop_recover_riazi_s_distribution():
    def riazi(percent):
        return 300 * (1 + (2 / 1.5 * np.log(1 / (1 - percent / 100))) ** (1 / 1.5))

    percents = np.array([15, 25, 35, 45, 55, 65])
    with pytest.warns(gct.EstimationWarning, match="covers only"):
        assay = gct.Assay.from_curve(percents, riazi(percents), SG=0.86)
    assert assay._curve([5, 80, 90]) == pytest.approx(riazi(np.array([5, 80, 90])), abs=6)
    flags = [row["extrapolated"] for row in assay.table()]
    assert flags[0] and flags[-1] and not all(flags)
    Tb = gct.resolve(assay.cuts[-1])["Tb"]
    assert Tb.kind == "estimated" and Tb.low < Tb.value and assay.cuts[-1].name in "".join(assay.notes)


def test_a_natural_gas_liquid_may_be_half_gas():
    liquid = gct.Assay.from_curve([5, 30, 50, 70, 95], [235, 270, 290, 342, 420], SG=0.63)
    below_60_F = np.interp(288.7, [270, 290], [0.3, 0.5])
    assert sum(liquid.volume_fractions[:3]) == pytest.approx(below_60_F, abs=0.01)


def test_repeated_points():
    percents, Ts = [0, 0, 10, 10, 50, 90, 100, 100], [300, 320, 380, 390, 500, 650, 700, 800]
    assay = gct.Assay.from_curve(percents, Ts, SG=0.83)
    assert assay == gct.Assay.from_curve([0, 10, 50, 90, 100], [320, 385, 500, 650, 700], SG=0.83)
    assert "10 % is given at 380 to 390 K" in assay.notes[1]


def test_a_curve_beyond_1000_K_and_a_density_beyond_the_candidates_load_in_silence():
    with warnings.catch_warnings():
        warnings.simplefilter("error", gct.EstimationWarning)
        assay = gct.Assay.from_curve([5, 20, 50, 80, 95], [500, 620, 800, 1000, 1100], SG=1.02)
    assert assay.SG == pytest.approx(1.02) and assay.cuts[-1].Tb <= 1000
    assert 0 < gct.flasher(assay.components).flash(T=650, P=5e3, zs=assay.zs).VF < 1


@pytest.mark.parametrize("Ts", [[150, 180, 210, 250, 280], [180, 220, 280, 340, 360], [110, 230, 400, 600, 700]])
def test_celsius_read_as_kelvin_is_not_turned_into_gas(Ts):
    with pytest.raises(gct.EstimationError, match="Celsius"):
        gct.Assay.from_curve([0, 10, 50, 90, 100], Ts, SG=0.88)


@pytest.mark.parametrize("mmHg", [1, 10, 100])
def test_maxwell_bonnell_against_the_reference_equation_of_dodecane(mmHg):
    in_vacuum, normal = (PropsSI("T", "P", P, "Q", 0, "Dodecane") for P in (mmHg * MMHG, 101325))
    assert float(at_pressure(in_vacuum, mmHg * MMHG, 101325)) == pytest.approx(normal, abs=3.5)


def test_d1160_follows_edmister_and_okamoto():
    """Their chart, in pychemqt's polynomial, widens 45 K to 49.1 and 55 K to 58.4, and changes nothing above 50 %."""
    curve = true_boiling_curve([10, 30, 50, 70, 90], celsius(150, 205, 250, 290, 350), "ASTM D-1160", None, "10 mmHg")
    at_10_mmHg = at_pressure(curve([10, 30, 50, 90]), 101325, 10 * MMHG) - 273.15
    assert at_10_mmHg == pytest.approx([142.5, 200.9, 250, 350], abs=0.1)


def test_d1160_is_the_same_at_any_stated_pressure():
    percents, Ts = [5, 10, 30, 50, 70, 90], np.array([470, 490, 520, 545, 570, 610])
    stated = {f"{P} mmHg": at_pressure(Ts, 10 * MMHG, P * MMHG) for P in (1, 10, 760)}
    curves = [true_boiling_curve(percents, T, "D1160", None, P)(percents) for P, T in stated.items()]
    assert np.ptp(curves, axis=0).max() < 0.5


@pytest.mark.parametrize(
    ("pressure", "cause"), [(None, "needs the pressure"), (10, "with its unit"), ("9 bar", "2 atm")]
)
def test_a_vacuum_is_never_assumed(pressure, cause):
    with pytest.raises(gct.EstimationError, match=cause):
        gct.Assay.from_curve([10, 50, 90], [490, 545, 610], "D1160", SG=0.92, pressure=pressure)


@pytest.mark.parametrize("kind", ["SimDis", "D7169", "ASTM D6352"])
def test_a_simulated_distillation_is_tbp_by_mass(kind):
    curve = [0, 10, 50, 90, 100], [310, 380, 570, 820, 950]
    assert gct.Assay.from_curve(*curve, kind, SG=0.86) == gct.Assay.from_curve(*curve, SG=0.86, basis="mass")


def test_the_count_of_cuts_hardly_matters():
    results = []
    for count in (10, 30):
        crude = gct.Assay.read(EXAMPLE, API=36, cuts=count)
        flasher = gct.flasher(crude.components)
        drum = flasher.flash(T=550, P=101325, zs=crude.zs)
        results.append((drum.betas_mass[0], flasher.flash(T=310.93, VF=0, zs=crude.zs).P))
    (vapour, bubble), (finer_vapour, finer_bubble) = results
    assert vapour == pytest.approx(finer_vapour, abs=0.01) and bubble == pytest.approx(finer_bubble, rel=0.1)


def test_rvp_is_the_pressure_under_four_volumes_of_vapour():
    assay = gct.Assay.from_cuts([gct.Cut(400, SG=0.75, method="twu")], [96], "mass", {"propane": 1, "butane": 3})
    assert assay.RVP == pytest.approx(43.8e3, rel=0.02)  # an independent implementation
    state = gct.flasher(assay.components).flash(T=310.93, P=assay.RVP, zs=assay.zs)
    assert state.VF * state.gas.V() == pytest.approx(4 * assay.MW / assay.d20 / 1e6, rel=0.02)


def test_rvp_of_hexane_and_of_a_residue():
    """A pure liquid's is its vapour pressure at 100 F."""
    hexane = gct.Cut(PropsSI("T", "P", 101325, "Q", 0, "Hexane"), PropsSI("D", "T", 293.15, "Q", 0, "Hexane") / 1000)
    Psat = PropsSI("P", "T", 310.93, "Q", 0, "Hexane")
    assert gct.Assay.from_cuts([hexane], [100]).RVP == pytest.approx(Psat, rel=0.03)
    assert 0 <= gct.Assay.from_cuts([gct.Cut(850, 0.96)], [100]).RVP < 1


def test_rvp_says_when_the_front_is_a_guess():
    with pytest.warns(gct.EstimationWarning, match="front of the curve is a guess"):
        assert gct.Assay.read(EXAMPLE, API=36).RVP > 0
    with warnings.catch_warnings():
        warnings.simplefilter("error", gct.EstimationWarning)
        assert gct.Assay.read(EXAMPLE, API=36, light_ends={"propane": 0.6, "butane": 1.6}).RVP > 0
