import shutil
from dataclasses import replace

import pytest
from CoolProp.CoolProp import PropsSI

from gc_thermo_plugin import EstimationError
from gc_thermo_plugin.estimators.measurements import Measurement
from gc_thermo_plugin.fitting import cross_checks, mopac, pm7, supplements
from gc_thermo_plugin.resolution.sources.vapour_pressure import VapourCurve
from gc_thermo_plugin.structure.molecule import molecule_of


def test_an_extra_folder_is_read(saved, tmp_path):
    """Toluene's volumes are CoolProp's. A salt is passed over."""
    volumes = {T: 1 / PropsSI("Dmolar", "T", T, "P", 1e5, "Toluene") for T in (293.15, 303.15, 323.15, 343.15)}
    saved("smiles,T,value\n" + "".join(f"Cc1ccccc1,{T},{V}\n" for T, V in list(volumes.items())[1:]), "Vml.csv")
    saved("smiles,value,source\nOCC,351,a\nCCO,352,b\nCC(=O)[O-].[Na+],1000,c\n", "Tb.csv")
    found = {(m.smiles, m.property): m.value for m in supplements.from_folder(tmp_path)}
    assert found == {("CCO", "Tb"): 351.5, ("Cc1ccccc1", "Vml_293"): pytest.approx(volumes[293.15], rel=1e-3)}


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("other.csv", "smiles,value\nCCO,351\n", "holds none of"),
        ("Tb.csv", "smiles,value\nCCO,351\nC(C,300\n", "line 3"),
        ("Tb.csv", "smiles,Tb\nCCO,351\n", "positive value"),
        ("Tm.csv", "smiles,value\nCCO,-114\n", "positive value"),
        ("Vml.csv", "smiles,T,value\nCCO,293,58.4\n", "m3/mol"),
    ],
)
def test_a_bad_extra_folder_is_refused(saved, tmp_path, name, content, cause):
    saved(content, name)
    with pytest.raises(EstimationError, match=cause):
        list(supplements.from_folder(tmp_path))


def test_a_boiling_point_at_reduced_pressure_is_off_its_curve():
    """Toluene's Antoine curve, from Poling's handbook: it boils at 383.8 K."""
    curve = VapourCurve("Poling", lambda T: 10 ** (9.05043 - 1327.62 / (T - 55.525)), 286, 420)
    assert [bool(cross_checks.off_its_curves(Tb, [curve])) for Tb in (250, 330, 384, 430)] == [True, True, False, True]
    assert not cross_checks.off_its_curves(450, [replace(curve, Tmax=350)])


def test_pm7_must_differ_more_to_overrule_an_evaluated_table():
    rows = [Measurement("key", "C", "Hfg", 150e3, source) for source in ("WEBBOOK", "ATCT_G")]
    assert [bool(cross_checks.against_pm7(m, {"key": 0})) for m in rows] == [True, False]
    assert not cross_checks.against_pm7(rows[0], {})


def test_what_the_measurements_lack_is_computed_first():
    candidates = [molecule_of(smiles) for smiles in ("CCCCCO", "CO[Si](C)(C)C", "CCCCCC")]
    measured = [molecule_of(smiles) for smiles in ("CCCCO", "CCCC", "CCCO")]
    assert next(pm7.most_informative(candidates, measured)) is candidates[1]


@pytest.mark.skipif(not shutil.which("mopac"), reason="mopac is not installed")
def test_pm7_is_near_a_measurement_and_resumes(tmp_path):
    """Benzene's Hfg is 83 kJ/mol in the Active Thermochemical Tables."""
    assert mopac.heat_of_formation(molecule_of("c1ccccc1"), 30) == pytest.approx(83e3, abs=20e3)
    for batch in (["C"], ["C", "CC"]):
        pm7.compute(map(molecule_of, batch), 100, 30, tmp_path / "journal.csv")
    assert len((tmp_path / "journal.csv").read_text().splitlines()) == 2
