import numpy as np
import pytest

import gc_thermo_plugin as gct
from gc_thermo_plugin.flashes import uncertainty
from gc_thermo_plugin.flashes.sampling import Sampler, draws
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


def test_measured_compounds_have_no_spread():
    result = gct.flash_uncertainty(["toluene"], P=2e5, VF=0)
    assert result.T[0] == result.T[1] and not result.ranking


def test_failed_samples_are_counted():
    Tc = gct.resolve(ESTER)["Tc"].value
    result = uncertainty.flash_uncertainty([ESTER], T=Tc - 2, VF=0, samples=20)
    assert 3 < result.failed < 17 and f"{result.failed} failed" in repr(result)
