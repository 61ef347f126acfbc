"""What spares time must change no result. Each expected value is that of the longer way."""

import subprocess
import sys

import pytest
import thermo

import gc_thermo_plugin as gct

ESTER = "CCCC(C)C(CC)COC(=O)CC(C)C"


def test_a_compound_that_was_met_runs_no_model_again(monkeypatch):
    ids = [ESTER, "safrole", "toluene"]
    first = gct.from_IDs(ids)
    for name in ("gc-gp", "gc-gp-curves", "gc-gp-fire"):
        monkeypatch.setattr(gct.methods()[name], "model", None)
    monkeypatch.setattr(gct.methods()["gc-gp-curves"], "curve", None)
    assert gct.from_IDs(ids) == first


def test_two_packages_share_nothing_that_can_be_edited():
    first, second = (gct.from_IDs([ESTER])[1].ViscosityLiquids[0] for _ in range(2))
    before = second.T_dependent_property(330.0)
    for piece in first.exp_stable_polynomial_parameters.values():
        piece["coeffs"][-1] += 1
    first.gc_thermo_origins[0][3] = "edited"
    third = gct.from_IDs([ESTER])[1].ViscosityLiquids[0]
    assert second.T_dependent_property(330.0) == third.T_dependent_property(330.0) == before
    assert third.gc_thermo_origins[0][3] != "edited"


def test_what_changes_the_values_is_heeded_the_second_time():
    gct.register("solvent", "hexane")
    gct.from_IDs(["solvent", "safrole"])
    gct.register("solvent", "heptane")
    assert gct.from_IDs(["solvent"])[0].CASs == ["142-82-5"]
    assert gct.from_IDs(["safrole"], known={"safrole": {"Tb": 510.0}})[0].Tbs == [510.0]
    assert gct.from_IDs(["safrole"], replace="none")[0].Tcs == [thermo.Chemical("safrole").Tc]


def test_a_doubtful_name_is_warned_of_each_time():
    for _ in range(2):
        with pytest.warns(gct.EstimationWarning, match="several isomers"):
            gct.from_IDs(["xylene"])


def test_a_flash_leaves_coolprop_unimported_and_thermo_as_it_would_be():
    assert thermo.coolprop.has_CoolProp()  # thermo has now written its file
    script = """
import sys, gc_thermo_plugin as gct
from thermo import coolprop
state = gct.flasher(["toluene", "heptane"], "auto").flash(P=1e5, VF=0, zs=[0.5, 0.5])
assert "CoolProp" not in sys.modules
ours = {CAS: fluid.as_json() for CAS, fluid in coolprop.coolprop_fluids.items()}
coolprop.load_coolprop_fluids()
assert ours == {CAS: fluid.as_json() for CAS, fluid in coolprop.coolprop_fluids.items()}
"""
    assert subprocess.run([sys.executable, "-c", script], check=False).returncode == 0
