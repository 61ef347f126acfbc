import re
import runpy
from pathlib import Path

import numpy as np
import pytest
from CoolProp.CoolProp import PropsSI

import gc_thermo_plugin as gct

ROOT = Path(__file__).parents[3]
ESTER = "CCCC(C)C(CC)COC(=O)CC(C)C"


def assert_balanced(system):
    for unit in system.units:
        assert unit.mol_out.to_array() == pytest.approx(unit.mol_in.to_array(), abs=1e-6)
        duty = sum(utility.unit_duty for utility in unit.heat_utilities)
        scale = sum(abs(utility.unit_duty) for utility in unit.heat_utilities) + abs(unit.H_in)
        assert unit.H_out - unit.H_in == pytest.approx(duty, abs=1e-4 * scale)


def test_the_column(bst):
    example = runpy.run_path(str(ROOT / "examples" / "biosteam_column.py"))
    column = example["design"](gct.to_thermosteam(ESTER, ID="Ester"))
    assert_balanced(column.system)
    top, bottom = column.outs
    assert top.imol["Toluene"] / top.F_mol > 0.99 and bottom.imol["Ester"] / bottom.F_mol > 0.99
    assert column.installed_cost > 0
    duties, stages = np.array(example["spread"](10)).T
    assert duties.min() < example["reboiler_duty"](column) < duties.max() and stages.min() >= 2


def test_the_crude(bst):
    example = runpy.run_path(str(ROOT / "examples" / "biosteam_crude.py"))
    assert_balanced(example["system"])
    crude, drum = example["crude"], example["drum"]
    ours = gct.flasher(crude.components, "auto").flash(T=drum.outs[0].T, P=drum.outs[0].P, zs=crude.zs)
    assert drum.outs[0].F_mol / drum.F_mol_in == pytest.approx(ours.VF, abs=0.03)


@pytest.mark.parametrize(
    "ids",
    [
        [ESTER, "toluene"],
        ["benzyl acetate", "ethanol"],
        ["CCCCC(C)C(C)CO", "heptane", "2-butanone"],
        ["ethanol", "water"],
    ],
)
def test_bubble_points_agree_with_our_unifac(ids, tmo):
    tmo.settings.set_thermo([gct.to_thermosteam(identifier) for identifier in ids])
    flasher = gct.flasher(ids, "UNIFAC")
    for first in (0.1, 0.5, 0.9):
        zs = [first] + [(1 - first) / (len(ids) - 1)] * (len(ids) - 1)
        T = tmo.Stream(flow=zs).bubble_point_at_P(101325).T
        assert T == pytest.approx(flasher.flash(P=101325, VF=0, zs=zs).T, abs=1)


def well_known_process(bst):
    bst.main_flowsheet.clear()
    bst.settings.set_thermo(["Water", "Ethanol", "Methanol", "Glycerol"])
    feed = bst.Stream(Water=80, Ethanol=20, Methanol=100, Glycerol=25)
    pump = bst.Pump(ins=feed, P=2e5)
    heater = bst.HXutility(ins=pump - 0, T=345)
    drum = bst.Flash(ins=heater - 0, V=0.5, P=101325)
    column = bst.BinaryDistillation(ins=drum - 1, LHK=("Methanol", "Water"), Lr=0.99, Hr=0.99, k=2)
    system = bst.main_flowsheet.create_system()
    system.simulate()
    streams = [
        [s.T, s.F_mass, s.F_vol, s.H, s.Hf, s.LHV, s.Cp, s.mu, s.kappa] for s in (feed, *drum.outs, *column.outs)
    ]
    units = [[unit.installed_cost, unit.utility_cost] for unit in (pump, heater, drum, column)]
    return [number for row in streams + units for number in row]


def test_a_script_on_well_known_compounds_is_unchanged(bst):
    stock = well_known_process(bst)
    with gct.fallback():
        assert well_known_process(bst) == pytest.approx(stock, rel=0.005)


def test_the_manual(bst):
    scope = {}
    for code in re.findall(r"```python\n(.*?)```", (ROOT / "docs" / "biosteam.md").read_text(), re.DOTALL):
        exec(code, scope)
    # A heavier compound can only raise toluene's boiling point here.
    assert scope["feed"].T > PropsSI("T", "P", 101325, "Q", 0, "toluene")
