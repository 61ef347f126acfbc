import numpy as np
import pytest
import thermo
from scipy.optimize import fsolve
from thermo.interaction_parameters import IPDB

import gc_thermo_plugin as gct

ESTER = "CCCC(C)C(CC)COC(=O)CC(C)C"


def line(axes, label):
    return next(own for own in axes.lines if own.get_label().startswith(label))


@pytest.mark.parametrize(("ids", "model"), [([ESTER, "toluene"], "auto"), (["benzene", "toluene"], "PR")])
def test_txy_ends_at_the_boiling_points(ids, model, tmp_path):
    axes = gct.plot_Txy(ids, path=tmp_path / "Txy.svg", samples=10, model=model).axes[0]
    bubble, dew = (line.get_ydata() for line in axes.lines)
    assert bubble[[-1, 0]] == pytest.approx([gct.resolve(i)["Tb"].value for i in ids], abs=1)
    assert np.all(dew >= bubble - 1e-3) and len(axes.collections) == 2


def test_pxy_and_vapour_pressure():
    bubble, dew = (line.get_ydata() for line in gct.plot_Pxy([ESTER, "toluene"], 400, samples=0).axes[0].lines)
    assert np.all(bubble >= dew - 1e-6)
    axes = gct.plot_Psat(ESTER, samples=10).axes[0]
    assert np.all(np.diff(axes.lines[0].get_ydata()) > 0) and len(axes.collections) == 1


def heteroazeotrope(CASs):
    """T and y at 1 atm, by thermo's NRTL with the parameters that ChemSep fitted to measurements."""
    b, alpha = (IPDB.get_ip_asymmetric_matrix("ChemSep NRTL", CASs, key) for key in ("bij", "alphaij"))
    Psats = [thermo.VaporPressure(CASRN=CAS) for CAS in CASs]

    def vapour(T, x):
        gammas = thermo.NRTL(T=T, xs=[x, 1 - x], tau_bs=b, alpha_cs=alpha).gammas()
        return np.array([x, 1 - x]) * gammas * [Psat(T) for Psat in Psats] / 101325

    def misses(unknowns):
        T, lean, rich = unknowns
        return [*(vapour(T, lean) - vapour(T, rich)), vapour(T, lean).sum() - 1]

    T, lean, _ = fsolve(misses, [365, 0.02, 0.4])
    return T, vapour(T, lean)[0]


def test_butanol_and_water_show_their_heteroazeotrope():
    fitted_T, fitted_y = heteroazeotrope(["71-36-3", "7732-18-5"])
    axes = gct.plot_Txy(["1-butanol", "water"], model="auto", samples=0).axes[0]
    ((y, T),) = line(axes, "heteroazeotrope").get_xydata()
    assert T == pytest.approx(fitted_T, abs=1) and y == pytest.approx(fitted_y, abs=0.03)
    x, bubble = line(axes, "bubble").get_data()
    assert bubble[(x > 0.05) & (x < 0.35)] == pytest.approx(T) and line(axes, "dew").get_ydata().min() > T - 1e-3
    assert [own.get_label() for own in axes.collections] == ["two liquids"]


def test_an_envelope_closes_towards_its_critical_point():
    axes = gct.plot_Pxy(["methane", "ethane"], 250, samples=0).axes[0]
    x, P = line(axes, "bubble").get_data()
    y, P_dew = axes.lines[-1].get_xydata()[-1]
    assert P_dew == pytest.approx(np.nanmax(P), rel=0.01) and 0 < y - x[np.isfinite(P)][-1] < 0.08


def test_measured_points_from_python():
    data = {"T (C)": [86.7, 79.3], "x": [0.0966, 0.5732], "y": [0.4375, None]}
    axes = gct.plot_Txy(["ethanol", "water"], model="auto", samples=0, data=data).axes[0]
    assert line(axes, "measured liquid").get_xydata().ravel() == pytest.approx([0.0966, 359.85, 0.5732, 352.45])
    assert line(axes, "measured vapour").get_xydata().ravel() == pytest.approx([0.4375, 359.85])


def test_measured_points_from_a_file(cli, saved, tmp_path):
    path = saved("x1;y1;T/K;P (kPa)\n0,2;0,4;370;101,3\n0,5;0,7;340;50\n")
    with pytest.warns(gct.EstimationWarning, match="1 points .* another P"):
        axes = gct.plot_Txy(["benzene", "toluene"], samples=0, data=path).axes[0]
    assert line(axes, "measured liquid").get_xydata().tolist() == [[0.2, 370]]
    picture = tmp_path / "Pxy.svg"
    cli("plot", "Pxy", "benzene", "toluene", "--T", 340, "--data", path, "--samples", 0, "-o", picture)
    assert "measured vapour" in picture.read_text()


@pytest.mark.parametrize(
    ("content", "words"),
    [("x,y\n0.2,0.4\n", "need a column"), ("x,T\n20,370\n", "line 2: x and y"), ("x,T,P\n0.2,370,1\n", "no point at")],
)
def test_bad_measured_points(saved, content, words):
    with pytest.raises(gct.EstimationError, match=words):
        gct.plot_Txy(["benzene", "toluene"], data=saved(content))
