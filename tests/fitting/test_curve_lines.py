"""From measured points to a level and a slope, and from curves to scores."""

import math

import pytest

from gc_thermo_plugin.curves import Curve
from gc_thermo_plugin.estimators.learned.curve_forms import FORMS, LiquidConstants
from gc_thermo_plugin.fitting.curve_data import DataSeries
from gc_thermo_plugin.fitting.curve_fit import line_through
from gc_thermo_plugin.fitting.curve_scoring import curve_scores, outcome_of

LIQUID = LiquidConstants(Tb=450, Tc=620, omega=0.5, Vml_293=2e-4, Hvap_298=5e4, Cpg=lambda T: 0.75 * T, hydroxyls=0)


def guggenheim(T):
    return 0.055 * (1 - T / LIQUID.Tc) ** 1.3


def test_a_power_law_gives_back_its_exponent_and_its_value():
    Ts = (280, 320, 390)
    level, slope = line_through(DataSeries(Ts, tuple(map(guggenheim, Ts)), False), FORMS["sigma"], LIQUID)
    assert slope == pytest.approx(1.3)
    assert math.exp(level) == pytest.approx(guggenheim(FORMS["sigma"].axes(LIQUID).reference))


@pytest.mark.parametrize(("Ts", "values"), [((298,), (0.0235,)), ((282, 312), (0.023, 0.024))], ids=["one", "rising"])
def test_points_that_give_no_possible_slope_still_give_a_level(Ts, values):
    level, slope = line_through(DataSeries(Ts, values, False), FORMS["sigma"], LIQUID)
    assert math.isnan(slope)
    assert math.exp(level) == pytest.approx(0.0235, rel=0.03)


def test_a_compound_counts_once_however_many_points_it_has():
    curve = Curve(lambda T: 1.0, 200, 400, lambda T: (0.5, 2), name="kl")
    outcomes = [
        outcome_of("CCO", curve, [(300, math.e)] * 9),
        outcome_of("CCC", curve, [(300, 1)]),
        outcome_of("CCN", None, [(300, 1)]),
    ]
    (score,) = curve_scores("a method", "kl", outcomes, by_family=False)
    assert (score.measured, score.estimated, score.mean_error, score.within_interval) == (3, 2, 0.5, 0.5)
