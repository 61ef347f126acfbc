import numpy as np
import pytest

import gc_thermo_plugin as gct
from gc_thermo_plugin.petroleum.curves import true_boiling_curve

PERCENTS, KELVIN = [0, 10, 30, 50, 70, 90, 100], [290, 360, 470, 570, 680, 820, 900]
CURVE = "vol %,TBP (K)\n" + "".join(f"{p},{T}\n" for p, T in zip(PERCENTS, KELVIN, strict=True))


# The examples of the API Technical Data Book, in degrees Fahrenheit.
@pytest.mark.parametrize(
    ("kind", "percents", "measured", "expected"),
    [
        ("D86", [10, 30, 50, 70, 90], [350, 380, 404, 433, 469], [316.5, 372.6, 411.2, 451.2, 496.7]),
        (
            "D2887",
            [5, 10, 30, 50, 70, 90, 95],
            [293, 305, 324, 336, 344, 359, 369],
            [322.2, 327.7, 332.4, 336, 339.6, 350.1, 357.4],
        ),
    ],
)
def test_conversion_to_tbp(kind, percents, measured, expected):
    curve = true_boiling_curve(percents, [f"{T} F" for T in measured], kind, None)
    assert curve(percents) * 1.8 - 459.67 == pytest.approx(expected, abs=0.1)


def test_a_wide_simulated_distillation_is_not_converted():
    with pytest.warns(gct.EstimationWarning, match="too wide"):
        assert true_boiling_curve(PERCENTS, KELVIN, "D2887", None)(PERCENTS) == pytest.approx(KELVIN)


@pytest.mark.parametrize("basis", ["volume", "mass"])
@pytest.mark.parametrize("cuts", [1, 12, ["150 C", "250 C", 620]])
def test_mass_and_bulk_density_are_conserved(basis, cuts):
    assay = gct.Assay.from_curve(PERCENTS, KELVIN, d20=0.85, cuts=cuts, basis=basis, light_ends={"propane": 1})
    rows = assay.table()
    masses = np.array([row["mole_fraction"] * row["MW"] for row in rows])
    volumes = masses / [row["d20"] for row in rows]
    assert sum(assay.zs) == pytest.approx(1) and masses.sum() / volumes.sum() == pytest.approx(0.85)
    shares = volumes if basis == "volume" else masses
    assert shares[0] / shares.sum() == pytest.approx(0.01)
    assert len(assay.cuts) == (cuts if isinstance(cuts, int) else 4)


def test_the_flashed_liquid_has_the_bulk_density():
    assay = gct.Assay.from_curve(PERCENTS, KELVIN, d20=0.85, cuts=6)
    liquid = gct.flasher(assay.components).flash(T=293.15, P=5e5, zs=assay.zs)
    assert liquid.rho_mass() == pytest.approx(850, rel=0.02)


def test_a_density_curve():
    densities = [None, 0.70, 0.79, 0.84, None, 0.94, None]
    assay = gct.Assay.from_curve(PERCENTS, KELVIN, densities=densities, cuts=[565, 575])
    assert assay.cuts[1].d20 == pytest.approx(0.84, abs=0.002)


def test_blending():
    light = gct.Assay.from_cuts([gct.Cut(400, 0.75), gct.Cut(500, 0.8)], [50, 50])
    heavy = gct.Assay.from_cuts([gct.Cut(500, 0.8), gct.Cut(700, 0.9)], [0.25, 0.75])
    blend = gct.Assay.blend([light, heavy], [0.4, 0.6])
    assert blend.volume_fractions == pytest.approx([0.2, 0.35, 0.45])
    assert blend.d20 == pytest.approx(0.4 * light.d20 + 0.6 * heavy.d20)


def test_files(saved):
    assert gct.Assay.read(saved(CURVE), API=35) == gct.Assay.from_curve(PERCENTS, KELVIN, API=35)
    path = saved("Start (°C);End (°C);SG;Yield (wt %)\n80;120;0,74;40\n120;190;0,78;60\n", encoding="cp1252")
    assay = gct.Assay.read(path)
    assert assay.ws == pytest.approx([0.4, 0.6]) and assay.cuts[0].Tb == pytest.approx(373.15)
    assert gct.Assay.read(saved("Tb,API,mass fraction\n400,55,0.4\n500,45,0.6\n")).ws == pytest.approx([0.4, 0.6])


@pytest.mark.parametrize(
    ("content", "options", "cause"),
    [
        (CURVE.replace("570", "400"), {"API": 35}, "falls from 470"),
        (CURVE, {}, "one of d20"),
        (CURVE, {"d20": 850}, "kg/m3"),
        (CURVE, {"d20": 0.6}, "does not fit"),
        (CURVE, {"API": 35, "cuts": [1000]}, "off the TBP curve"),
        (CURVE, {"API": 35, "cuts": 5000}, "1 to 200"),
        ("vol %,T\n0,35\n50,120\n100,210\n", {"API": 55}, "Celsius"),
        ("Tb,d20,yield vol %\n400,0.75,40\n500,0.8,40\n", {}, "add up to 80"),
        ("Tb,d20,yield\n400,0.75,50\n500,0.8,50\n", {}, "ambiguous"),
        ("Tb,d20,yield vol %\n400,0.75,50\n500,,50\n", {}, "line 3"),
        ("a,b\n1,2\n", {}, "holds no assay"),
    ],
)
def test_bad_assays(saved, content, options, cause):
    with pytest.raises(gct.EstimationError, match=cause):
        gct.Assay.read(saved(content), **options)
