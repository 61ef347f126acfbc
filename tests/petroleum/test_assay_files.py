"""Assay files as refiners and laboratories write them, and what is written for simulators."""

import csv
import json
import re
from pathlib import Path

import pytest
import thermo
from CoolProp.CoolProp import PropsSI

import gc_thermo_plugin as gct

ROOT = Path(__file__).parents[2]
YIELDS, GRAVITIES = [8, 17, 25, 30, 20], [0.66, 0.74, 0.81, 0.89, 0.98]


def table(header, cells):
    rows = (f"{cell},{share},{SG}" for cell, share, SG in zip(cells, YIELDS, GRAVITIES, strict=True))
    return "\n".join([f"{header},yield wt %,SG", *rows])


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        ("start (C),end (C)", ["IBP,70", "70,150", "150,290", "290,500", "500,FBP"]),
        ("start (C),end (C)", ["C5,70", "70,150", "150,290", "290,500", "500+,"]),
        ("from (F),to (F)", [",158", "158,302", "302,554", "554,932", "932,932 F+"]),
        ("Cut (°C)", ["IBP-70", "70-150", "150-290", "290-500", "500+"]),
        ("range", ["<70 C", "70 – 150 °C", "150 to 290C", "290C-500C", ">500 C"]),
        ("boiling range", ["C5-158 F", "158-302 F", "302-554 F", "554-932 F", "932 F+"]),
        ("TBP (C)", ["IBP - 70", "70 - 150", "150 - 290", "290 - 500", "500 - FBP"]),
        ("name", ["LSR (C5-70 C)", "naphtha (70-150 C)", "kero (150-290 C)", "GO (290-500 C)", "VR (500+ C)"]),
        ("end (C)", ["70", "150", "290", "500", "FBP"]),
        ("start (C)", ["IBP", "70", "150", "290", "500"]),
    ],
)
def test_open_ended_ranges(saved, header, cells):
    assay = gct.Assay.read(saved(table(header, cells)))
    first, *middle, last = (cut.Tb - 273.15 for cut in assay.cuts)
    # A closed range boils at its middle. An open one lies well beyond its one edge, and holds no gas.
    assert middle == pytest.approx([110, 220, 395]) and 15 < first < 60 and 550 < last < 700
    assert assay.ws == pytest.approx([share / 100 for share in YIELDS])
    assert [row["extrapolated"] for row in assay.table()][1:] == [False, False, False, True]


def test_a_residue_from_a_thousand_degrees(saved):
    text = 'range (F),yield vol %,API\nC5-380,30,60\n"380-1,050",55,32\n"1,050+",15,8\n'
    assert gct.Assay.read(saved(text)).cuts[1].Tb == pytest.approx((715 + 459.67) / 1.8)


def test_two_open_cuts_alone(saved):
    light, heavy = gct.Assay.read(saved("cut (C),yield vol %,API\nIBP-350,55,48\n350+,45,17\n")).cuts
    assert light.Tb < 623.15 < heavy.Tb and gct.resolve(heavy)["Tb"].kind == "estimated"


def test_gases_and_a_total_in_a_table_of_cuts(saved):
    text = "name,range (C),yield wt %,d15\nmethane,,0.1,\nLPG,C3-C4,1.9,560\n"
    text += "naphtha,C5-150,28,720\nrest,150-450,70,850\nTotal,,100,\n"
    assay = gct.Assay.read(saved(text))
    assert assay.components[:3] == ["methane", "propane", "butane"] and sum(assay.ws[:3]) == pytest.approx(0.02)
    assert "line 3 is taken as light ends" in assay.notes[0]


def test_ranges_without_densities_take_the_bulk_s(saved):
    assay = gct.Assay.read(saved("cut (C),yield wt %\nC5-70,8\n70-150,17\n150-290,25\n290-500,30\n500+,20\n"), API=35)
    assert assay.ws == pytest.approx([share / 100 for share in YIELDS], abs=1e-4)


def test_the_composition_of_a_reservoir_fluid(saved):
    text = "component,mol %,MW,SG\nN2,1,,\nC1,50,16.04,0.3\ni-C4,4,,\nC6,5,84,0.685\nC7+,40,218,0.8515\n"
    fluid = gct.Assay.read(saved(text), cuts=3)
    assert fluid.components[:3] == ["nitrogen", "methane", "isobutane"] and len(fluid.cuts) == 4
    assert fluid.zs[:4] == pytest.approx([0.01, 0.5, 0.04, 0.05])


@pytest.mark.filterwarnings("ignore:the curve covers only")
@pytest.mark.parametrize("header", ["vol %,T (C)", "yield vol %,TBP (C)", "vol %,Tb (C)"])
@pytest.mark.parametrize("percents", [[0, 10, 20, 30, 40], [10, 20, 30, 40]])
def test_a_curve_whose_per_cents_add_up_to_100(saved, header, percents):
    Ts = [30 + 6 * p for p in percents]
    path = saved("\n".join([header, *(f"{p},{T}" for p, T in zip(percents, Ts, strict=True))]))
    assert gct.Assay.read(path, API=33) == gct.Assay.from_curve(percents, [f"{T} C" for T in Ts], API=33)


@pytest.mark.filterwarnings("ignore:the curve covers only")
def test_such_a_curve_with_densities(saved):
    rows = "10,90,0.72\n20,150,0.77\n30,210,0.81\n40,270,0.84\n"
    assert len(gct.Assay.read(saved("vol %,T (C),SG\n0,30,0.65\n" + rows)).cuts) == 10
    with pytest.raises(gct.EstimationError, match="'cumulative' or 'yield'"):
        gct.Assay.read(saved("vol %,T (C),SG\n" + rows))


@pytest.mark.parametrize("yields", [(30, 45, 25), (20, 30, 50)])
def test_yields_beside_a_column_named_tbp(saved, yields):
    assay = gct.Assay.read(saved("yield wt %,TBP (C),SG\n{},100,0.72\n{},220,0.81\n{},400,0.9\n".format(*yields)))
    assert assay.ws == pytest.approx([y / 100 for y in yields]) and assay.cuts[0].Tb == 373.15


@pytest.mark.parametrize(
    ("header", "T", "unit"),
    [
        ("Density @ 15C (g/cc)", 288.15, 1000),
        ("Density at 15 °C [kg/m³]", 288.15, 1),
        ("density (kg/m3) @ 15°C", 288.15, 1),
        ("d15/4", 288.15, 1000),
        ("Density @ 50 C (g/ml)", 323.15, 1000),
        ("Specific Gravity (60/60F)", 288.706, PropsSI("D", "T", 288.706, "P", 101325, "Water")),
    ],
)
def test_a_density_at_another_temperature(saved, header, T, unit):
    """Of CoolProp's fluids, methyl oleate is the nearest to a gas oil in density and boiling point."""
    measured, at_20_C = PropsSI("D", "T", [T, 293.15], "Q", 0, "MethylOleate")
    assay = gct.Assay.read(saved(f"Tb (C),yield wt %,{header}\n280,100,{measured / unit:.5f}\n"))
    assert assay.d20 == pytest.approx(at_20_C / 1000, abs=1.5e-3)


def test_a_column_of_viscosities_is_read_and_an_unused_one_is_named(saved):
    text = "Tb (C),yield wt %,SG,Viscosity @ 40C (cSt),KV100,Sulfur (wt%)\n280,100,0.845,3.9,1.4,0.2\n"
    with pytest.warns(gct.EstimationWarning, match=r"not used: 'Sulfur \(wt%\)'$"):
        assay = gct.Assay.read(saved(text))
    assert [assay.viscosity(T) for T in ("40C", "100C")] == pytest.approx([3.9e-6, 1.4e-6], rel=1e-4)


@pytest.mark.parametrize(
    ("header", "cell", "options"),
    [
        ("D1160 at 10 mmHg (C)", "", {}),
        ("ASTM D1160 (°C) @ 10 torr", "", {}),
        ("D1160 (C)", "", {"pressure": "10 mmHg"}),
        ("T (C),P (mmHg)", ",10", {"kind": "D1160"}),
    ],
)
def test_a_vacuum_curve(saved, header, cell, options):
    points = {10: 215, 30: 245, 50: 270, 70: 295, 90: 335}
    path = saved("\n".join([f"vol %,{header}", *(f"{p},{T}{cell}" for p, T in points.items())]))
    assay = gct.Assay.read(path, SG=0.92, **options)
    typed = gct.Assay.from_curve(list(points), [f"{T}C" for T in points.values()], "D1160", SG=0.92, pressure="10 mmHg")
    assert [cut.Tb for cut in assay.cuts] == pytest.approx([cut.Tb for cut in typed.cuts], abs=0.01)
    # Octacosane boils at 10 mmHg within 2 K of this curve's middle.
    octacosane = thermo.VaporPressure(CASRN="630-02-4", method="LANDOLT").solve_property
    assert assay._curve(50) - 543.15 == pytest.approx(octacosane(101325) - octacosane(1333.2), abs=4)


def test_a_laboratory_s_report_of_a_d86(saved):
    text = "sample,vol %,D86 (C)\n" + "".join(
        f"crude,{row}\n" for row in ("IBP,150", "10,170", "50,205", "90,245", "95,", "FBP,270", "Residue,1.2")
    )
    with pytest.warns(gct.EstimationWarning, match="not used: 'sample'"):
        jet = gct.Assay.read(saved(text), SG=0.8)
    assert jet == gct.Assay.from_curve([0, 10, 50, 90, 100], ["150C", "170C", "205C", "245C", "270C"], "D86", SG=0.8)
    assert "no temperature at 95 %" in jet.notes[0]


def test_a_name_is_not_mistaken_for_a_range(saved):
    assert gct.Assay.read(saved("name,Tb (C),yield wt %,SG\nwell 34/10,200,100,0.8\n")).cuts[0].Tb == 473.15


def test_a_title_that_names_another_test(saved):
    with pytest.warns(gct.EstimationWarning, match="title says D86"):
        gct.Assay.read(saved("ASTM D86 of a jet fuel\nvol %,T (C)\n0,150\n50,200\n100,270\n"), SG=0.8)


def test_the_first_release_s_export_is_read_back():
    path = ROOT / "tests" / "promises" / "ad55e0f" / "assay.csv"
    with pytest.warns(gct.EstimationWarning, match="not used"):
        assay = gct.Assay.read(path)
    assert assay.zs == pytest.approx([float(row["mole_fraction"]) for row in csv.DictReader(path.open())], rel=1e-3)


def keywords_of(path):
    text = re.sub(r"--.*|METRIC", "", path.read_text())
    return {words[0]: words[1:] for block in text.split("/") if (words := block.split())}


def test_e300_holds_a_fluid_that_plain_peng_robinson_reproduces(tmp_path):
    light = {"CO2": 0.91, "N2": 0.16, "C1": 36.47, "C2": 9.67, "C3": 6.95, "iC4": 1.44, "nC4": 3.93}
    fluid = gct.Assay.from_plus_fraction(218, 0.8515, light_ends=light | {"iC5": 1.44, "nC5": 1.41, "C6": 4.33})
    fluid.to_e300(tmp_path / "oil.e300")
    found = keywords_of(tmp_path / "oil.e300")
    assert (found["NCOMPS"], found["EOS"], found["CNAMES"][:3]) == (["15"], ["PR"], ["N2", "C1", "C2"])
    Tcs, Pcs, omegas, zs, lower = ([float(x) for x in found[key]] for key in ("TCRIT", "PCRIT", "ACF", "ZI", "BIC"))
    kijs = [
        [0 if i == j else lower[max(i, j) * (max(i, j) - 1) // 2 + min(i, j)] for j in range(15)] for i in range(15)
    ]
    settings = {"Tcs": Tcs, "Pcs": [1e5 * P for P in Pcs], "omegas": omegas, "kijs": kijs}
    gas, liquid = (phase(thermo.PRMIX, settings, T=300, P=1e5, zs=zs) for phase in (thermo.CEOSGas, thermo.CEOSLiquid))
    flasher = thermo.FlashVL(*gct.from_IDs(fluid.components), gas=gas, liquid=liquid)
    # Measured on Good Oil No. 4: 18.17 MPa.
    assert [flasher.flash(T=377.59, P=18.17e6 * factor, zs=zs).phase_count for factor in (0.95, 1.05)] == [2, 1]
    for k, name, T in ((1, "Methane", 111.7), (9, "Hexane", 293.15)):
        tension, density = PropsSI(["I", "Dmolar"], "T", T, "Q", 0, name)
        assert float(found["PARACHOR"][k]) == pytest.approx((1000 * tension) ** 0.25 * 1e6 / density, rel=0.07)


def test_a_name_cannot_add_a_keyword_to_e300(tmp_path):
    gct.Assay.from_cuts([gct.Cut(500, 0.8, name="käro\nPRCORR /")], [100]).to_e300(tmp_path / "one.e300")
    assert "PRCORR" not in keywords_of(tmp_path / "one.e300")


def test_dwsim_compounds(tmp_path):
    cut = gct.Cut(553.15, SG=0.845, name="../diesel")
    gct.Assay.from_cuts([cut], [99], "mass", {"butane": 1}).to_dwsim(tmp_path / "oil")
    (path,) = (tmp_path / "oil").glob("*.json")
    compound = json.loads(path.read_text())
    assert (compound["format_version"], compound["IsPF"], compound["Molar_Weight"]) == (1, 1, cut.MW)
    # Twu's (1985) at 100 and 210 F, from an independent implementation.
    assert (compound["PF_v1"], compound["PF_v2"]) == pytest.approx((3.432e-6, 1.276e-6), rel=1e-3)
    rows = list(csv.DictReader((tmp_path / "oil" / "composition.csv").open()))
    assert [row["name"] for row in rows] == ["butane", compound["Name"]]


def test_the_commands(cli, tmp_path):
    cut = json.loads(cli("cut", "--MW", 200, "--SG", 0.83, "--viscosity", "40C=3cSt", "--T", "40C", "--format", "json"))
    assert cut["MW"] == 200 and cut["viscosity"][0]["value"] == pytest.approx(3e-6)
    shown = cli("assay", ROOT / "examples" / "crude_tbp.csv", "--API", 36)
    assert all(text in shown for text in ("taken as light ends", "RVP", "is a guess", "extrapolated", "cSt"))
    plus = "assay", "--MW", 218, "--SG", 0.851, "--split", "gamma", "--cuts", 3, "--light-end", "C1=30"
    fluid = json.loads(cli(*plus, "--e300", tmp_path / "a.e300", "--dwsim", tmp_path / "dwsim", "--format", "json"))
    assert fluid["components"][0]["mole_fraction"] == pytest.approx(0.3) and len(list(tmp_path.rglob("*.*"))) == 5
    assert "--MW 218" in cli("assay", fails=True)
