"""The update of a pair by data. The data are made by thermo's NRTL, which the update knows nothing of."""

from dataclasses import replace

import numpy as np
import pytest
import thermo
from scipy.optimize import fsolve

from gc_thermo_plugin.flashes.building import Setup
from gc_thermo_plugin.mixtures import unifac
from gc_thermo_plugin.mixtures.pairs import observations
from gc_thermo_plugin.mixtures.pairs.miscibility import split_of
from gc_thermo_plugin.mixtures.pairs.prediction import predicted
from gc_thermo_plugin.mixtures.pairs.unifac_mean import LiquidPair, ln_gammas_at
from gc_thermo_plugin.mixtures.pairs.update import updated

T, XS = 320.0, np.linspace(0.05, 0.95, 12)
TS = np.full(len(XS), T)


def liquids_of(*names):
    return LiquidPair(*Setup(list(names), "auto").species)


def nrtl(x, b12=150.0, b21=350.0):
    return thermo.NRTL(T=T, xs=[x, 1 - x], tau_bs=[[0, b12], [b21, 0]], alpha_cs=[[0, 0.3], [0.3, 0]])


def ln_gammas(liquids, belief, xs=XS):
    base, terms = liquids.ln_gammas(np.full(len(xs), T), xs)
    return base + terms @ belief.mean


def test_a_binary_of_one_table_is_thermos():
    groups = [{1: 1, 2: 1, 14: 1}, {9: 5, 11: 1}]
    Ts = np.linspace(280, 400, len(XS))
    tables = thermo.unifac.DOUFSG, thermo.unifac.DOUFIP2016
    expected = [
        thermo.UNIFAC.from_subgroups(t, [x, 1 - x], groups, *tables, version=1).gammas()
        for t, x in zip(Ts, XS, strict=True)
    ]
    assert ln_gammas_at(unifac.DORTMUND_2016.activity(groups), Ts, XS) == pytest.approx(np.log(expected))


@pytest.mark.parametrize("has_wrong_point", [False, True])
def test_bubble_pressures_alone_give_the_activity_coefficients(has_wrong_point):
    liquids, true = liquids_of("1-propanol", "butyl acetate"), np.log([nrtl(x).gammas() for x in XS])
    Psats = np.array([3.0, 1.0])
    P = (np.stack([XS, 1 - XS], 1) * np.exp(true)) @ Psats
    P[5] *= 1 + 0.5 * has_wrong_point
    data = observations.bubble_points(liquids, TS, XS, XS * np.nan, np.log(Psats / P[:, None]), np.full(2, 0.002))
    prior = predicted(liquids)
    fit = updated(prior, [data])
    assert (
        np.abs(ln_gammas(liquids, fit.belief) - true).mean()
        < 0.02
        < np.abs(ln_gammas(liquids, prior) - true).mean() / 4
    )
    assert (np.abs(fit.residuals) > 5).tolist() == [has_wrong_point and k == 5 for k in range(len(XS))]
    assert fit.belief.covariance[0, 0] < prior.covariance[0, 0] / 4


def test_heats_of_mixing_are_followed():
    liquids, HE = liquids_of("1-propanol", "butyl acetate"), np.array([nrtl(x).HE() for x in XS])
    belief = updated(predicted(liquids), [observations.excess_enthalpies(liquids, TS, XS, HE)]).belief
    (cold, cold_terms), (warm, warm_terms) = (
        liquids.ln_gammas(np.array([T + step]), np.array([0.5])) for step in (-1, 1)
    )
    slope = (warm - cold + (warm_terms - cold_terms) @ belief.mean).mean() / 2
    assert -8.314 * T**2 * slope == pytest.approx(nrtl(0.5).HE(), rel=0.05)


def test_solubilities_make_a_second_liquid_and_miscibility_takes_it_away():
    def unequal(ln_activities):
        return lambda ends: ln_activities(ends[0]) - ln_activities(ends[1])

    ends = fsolve(unequal(lambda x: np.log(np.multiply(nrtl(x, 480, 520).gammas(), [x, 1 - x]))), [0.1, 0.9])
    liquids = liquids_of("ethanol", "heptane")
    prior = predicted(liquids)
    data = observations.solubilities(liquids, "", np.full(10, T), np.tile(ends, 5), 0.05)
    split = updated(prior, [data]).belief
    found = fsolve(unequal(lambda x: ln_gammas(liquids, split, np.array([x]))[0] + np.log([x, 1 - x])), ends)
    assert found == pytest.approx(ends, abs=0.03)
    mixed = updated(
        replace(split, information=prior.information), [observations.one_liquid(liquids, "", T, 0.01)]
    ).belief
    assert split_of(liquids, mixed, T).chance < 0.5 < split_of(liquids, split, T).chance
