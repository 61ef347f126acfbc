import numpy as np
import pytest
from CoolProp.CoolProp import PropsSI

import gc_thermo_plugin as gct
from gc_thermo_plugin.flashes.building import Setup
from gc_thermo_plugin.flashes.uncertainty import propagation
from gc_thermo_plugin.flashes.uncertainty.sampling import Sampler, draws
from gc_thermo_plugin.resolution.components import component

ESTER = "CCCC(C)C(CC)COC(=O)CC(C)C"


def test_the_normal_boiling_point_gets_the_interval_of_tb():
    result, Tb = gct.flash_uncertainty([ESTER], P=101325, VF=0, samples=50), gct.resolve(ESTER)["Tb"]
    assert result.T == pytest.approx((Tb.low, Tb.high), abs=0.5)
    assert (result.P, result.failed, result.ranking[0][:2]) == ((101325, 101325), 0, (ESTER, "Tb"))


def test_samples_are_consistent_and_correlated():
    sets = [parts[0] for parts in draws([Sampler(component(ESTER, "estimates"), "estimates", "PR")], 200, 0)]
    Tb, Tc = (np.array([s.value(name) for s in sets]) for name in ("Tb", "Tc"))
    assert np.all(Tb < Tc) and 0.5 < np.corrcoef(Tb, Tc)[0, 1] < 0.999


def test_a_mixture_is_seeded_and_narrows_with_a_measurement():
    arguments = {"ids": [ESTER, "toluene"], "zs": [0.5, 0.5], "T": 440, "P": 101325, "samples": 20}
    first, again = gct.flash_uncertainty(**arguments), gct.flash_uncertainty(**arguments)
    assert first.VF == again.VF and first.VF[0] < first.state.VF < first.VF[1]
    assert first.ys[0][0] < first.state.gas.zs[0] < first.ys[0][1]
    known = gct.flash_uncertainty(**arguments, known={ESTER: {"Tb": gct.resolve(ESTER)["Tb"].value}})
    assert np.ptp(known.ys[0]) < np.ptp(first.ys[0]) and "Tb" not in [i.property for i in known.ranking]


@pytest.mark.parametrize("model", ["PR", "SRK", "auto"])
def test_the_bars_of_a_measured_compound_hold_the_error_of_the_equation(model):
    """Against toluene's reference equation, in CoolProp."""
    result = gct.flash_uncertainty(["toluene"], T=330, VF=0, samples=40, model=model)
    P, density = PropsSI(["P", "Dmass"], "T", 330, "Q", 0, "toluene")
    assert result.P[0] < P < result.P[1] and not result.ranking
    assert result.liquid_density[0] * 0.9995 < density < result.liquid_density[1] * 1.0005
    assert (np.ptp(result.P) < 0.02 * P) == (model == "auto")


def test_the_bars_are_as_wide_as_the_model_is_poor():
    T = PropsSI("T", "P", 101325, "Q", 0, "Ethanol[0.5]&Water[0.5]")
    with pytest.warns(gct.EstimationWarning):
        poor = gct.flash_uncertainty(["ethanol", "water"], [0.5, 0.5], P=101325, VF=0, samples=20, liquids=1)
    good = gct.flash_uncertainty(["ethanol", "water"], [0.5, 0.5], P=101325, VF=0, samples=20, model="auto")
    assert poor.T[0] < good.T[0] < T < good.T[1] < poor.T[1] and np.ptp(good.T) < 10
    assert good.ys[0][0] < good.state.gas.zs[0] < good.ys[0][1]


def test_the_curves_move_with_the_constants():
    result, Tb = gct.flash_uncertainty([ESTER], P=101325, VF=0, samples=30, model="auto"), gct.resolve(ESTER)["Tb"]
    assert result.T == pytest.approx((Tb.low, Tb.high), abs=0.15 * (Tb.high - Tb.low))


def test_a_cuts_intervals_pass_through_and_do_not_average_out():
    def widths(count):
        cuts = [gct.Cut(Tb=550 + k, SG=0.85) for k in range(count)]
        zs = [0.2] + [0.8 / count] * count
        result = gct.flash_uncertainty(["methane", *cuts], zs, T=320, VF=0, samples=40, model="auto")
        assert result.liquid_viscosity[0] < result.state.liquid0.mu() < result.liquid_viscosity[1]
        assert "Pc" in [influence.property for influence in result.ranking]
        return np.ptp(np.log([result.P, result.liquid_viscosity]), axis=1)

    assert np.all(widths(4) > 0.65 * widths(1))


def test_saturation_bands():
    value, low, high = propagation.saturation_bands(Setup([ESTER]), [450, 550, 2000], 20)
    assert np.all(low[:2] < value[:2]) and np.all(value[:2] < high[:2]) and np.isnan(value[2]).all()


def test_failed_samples_are_counted():
    Tc = gct.resolve(ESTER)["Tc"].value
    result = gct.flash_uncertainty([ESTER], T=Tc - 2, VF=0, samples=20)
    assert 3 < result.failed < 17 and f"{result.failed} failed" in repr(result)
