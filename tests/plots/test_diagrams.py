import numpy as np
import pytest

import gc_thermo_plugin as gct

ESTER = "CCCC(C)C(CC)COC(=O)CC(C)C"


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
