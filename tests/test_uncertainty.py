import numpy as np
import pytest

import gc_thermo_plugin as gct
from gc_thermo_plugin.hosts import uncertainty
from gc_thermo_plugin.hosts.components import component
from gc_thermo_plugin.hosts.sampling import Sampler, draws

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


def test_measured_compounds_have_no_spread():
    result = gct.flash_uncertainty(["toluene"], P=2e5, VF=0)
    assert result.T[0] == result.T[1] and not result.ranking


def test_failed_samples_are_counted():
    Tc = gct.resolve(ESTER)["Tc"].value
    result = uncertainty.flash_uncertainty([ESTER], T=Tc - 2, VF=0, samples=20)
    assert 3 < result.failed < 17 and f"{result.failed} failed" in repr(result)


@pytest.mark.parametrize(("ids", "bands"), [([ESTER, "toluene"], 2), (["benzene", "toluene"], 0)])
def test_txy_ends_at_the_boiling_points(ids, bands, tmp_path):
    axes = gct.plot_Txy(ids, path=tmp_path / "Txy.svg", samples=10).axes[0]
    bubble, dew = (line.get_ydata() for line in axes.lines)
    assert bubble[[-1, 0]] == pytest.approx([gct.resolve(i)["Tb"].value for i in ids], abs=1)
    assert np.all(dew >= bubble - 1e-3) and len(axes.collections) == bands


def test_pxy_and_vapour_pressure():
    bubble, dew = (line.get_ydata() for line in gct.plot_Pxy([ESTER, "toluene"], 400, samples=0).axes[0].lines)
    assert np.all(bubble >= dew - 1e-6)
    axes = gct.plot_Psat(ESTER, samples=10).axes[0]
    assert np.all(np.diff(axes.lines[0].get_ydata()) > 0) and len(axes.collections) == 1
