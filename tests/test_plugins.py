import os
import subprocess
import sys
from importlib.metadata import EntryPoint
from pathlib import Path

import pytest

import gc_thermo_plugin as gct
from gc_thermo_plugin import plugins
from gc_thermo_plugin.estimators.best import Best
from gc_thermo_plugin.property_records import PROPERTIES, Property

EXAMPLE = Path(__file__).parents[1] / "examples" / "guldberg_plugin"
SCRIPT = """
import gc_thermo_plugin as gct
from thermo import Chemical

assert "guldberg" in gct.methods()
assert gct.estimate("CCCC", "guldberg", known={"Tb": 300})["Tc"].value == 450
assert "estimated by gc-gp" in gct.estimate("CCCC", "guldberg")["Tc"].notes[0]
assert Chemical("tetramethyllead").Tc is None
with gct.fallback():
    lead = Chemical("tetramethyllead")
assert lead.Tc == 1.5 * lead.Tb and gct.sources(lead)[0].estimated["Tc"] == "guldberg"
"""
HOOK = "import gc_thermo_plugin as gct\n{}\n@gct.hookimpl\ndef gc_thermo_estimators():\n    return {}\n"
CLASS = "class P(gct.PropertyProvider):\n    name, citation, properties = {!r}, 'none', ({!r},)\n"


def test_the_example_plugin_once_installed(tmp_path):
    flags = "--quiet", "--no-deps", "--no-build-isolation", "--no-index"
    subprocess.run([sys.executable, "-m", "pip", "install", *flags, "--target", tmp_path, EXAMPLE], check=True)
    assert (
        subprocess.run([sys.executable, "-c", SCRIPT], env=os.environ | {"PYTHONPATH": str(tmp_path)}).returncode == 0
    )


@pytest.fixture
def install(tmp_path, monkeypatch):
    def write(source):
        (tmp_path / f"{tmp_path.name}.py").write_text(source)
        monkeypatch.syspath_prepend(tmp_path)
        monkeypatch.setattr(plugins, "entry_points", lambda group: [EntryPoint("outside", tmp_path.name, group)])
        monkeypatch.setattr(plugins, "_registry", {})

    return write


@pytest.mark.parametrize(
    "source",
    [
        "raise RuntimeError('at import')",
        "x = 'no hook'",
        HOOK.format("", "1 / 0"),
        HOOK.format("", "[int]"),
        HOOK.format(CLASS.format("joback", "Tb"), "[P]"),
        HOOK.format(CLASS.format("mine", "colour"), "[P]"),
    ],
    ids=range(6),
)
def test_a_broken_plugin_warns_and_the_rest_work(install, source):
    install(source)
    with pytest.warns(gct.EstimationWarning, match="'outside' is skipped"):
        assert "Reid" in gct.methods()["joback"].citation


def test_a_plugin_that_fails_while_estimating(install):
    install(HOOK.format(CLASS.format("mine", "Tb"), "[P]"))
    with pytest.warns(gct.EstimationWarning, match="mine failed"):
        assert "failed" in gct.estimate("CCO", "mine").unavailable["Tb"]


BATCHED = """
    def anticipate(self, batch):
        for molecule, known in batch:
            molecule.memo["mine"] = 300.0 + len(batch)

    def estimate(self, molecule, known, **options):
        return gct.Prediction({"Tb": molecule.memo.get("mine", 300.0)})
"""


def test_a_plugin_is_told_of_the_whole_batch_but_for_what_it_declines(install):
    install(HOOK.format(CLASS.format("mine", "Tb") + BATCHED, "[P]"))
    frame = gct.estimate_many(["CCO", "CCC", "[Na+].[Cl-]", "CCCC"], "mine")
    assert frame["Tb"].dropna().tolist() == [303, 303, 303]
    assert gct.estimate("CCO", "mine")["Tb"].value == 300


def test_a_batch_method_that_fails_costs_nothing(install):
    install(HOOK.format(CLASS.format("mine", "Tb") + BATCHED.replace("len(batch)", "1 / 0"), "[P]"))
    assert gct.estimate_many(["CCO"], "mine")["Tb"].tolist() == [300]


def test_a_new_property_needs_only_its_record(install, monkeypatch):
    monkeypatch.setitem(PROPERTIES, "dipole", Property("dipole", "", "dipole moment in debye", 0, 20))
    monkeypatch.setattr(Best, "properties", tuple(PROPERTIES))
    estimate = "    def estimate(self, molecule, known):\n        return gct.Prediction({'dipole': 1.5})"
    install(HOOK.format(CLASS.format("mine", "dipole") + estimate, "[P]"))
    assert gct.resolve("CCO")["dipole"].source == "mine"
    assert gct.estimate_many(["CCO"])["dipole"].tolist() == [1.5]


def test_two_classes_of_one_name(install):
    install(HOOK.format(CLASS.format("mine", "Tb") + "class Q(P):\n    pass\n", "[P, Q]"))
    with pytest.warns(gct.EstimationWarning, match="both P and Q 'mine'"):
        assert type(gct.methods()["mine"]).__name__ == "P"
