"""A program written against a released interface keeps working."""

import inspect
import json
from functools import reduce
from importlib import import_module
from pathlib import Path

import pytest

import gc_thermo_plugin as gct
from gc_thermo_plugin.cli import app
from gc_thermo_plugin.plugins import Hooks

RELEASED = json.loads((Path(__file__).parent / "ad55e0f" / "interface.json").read_text())
# Defaults that are written differently now. Each has a test below that it means what it did.
SPELT_ANEW = {("flasher", "liquids")}
POSITIONAL = ("POSITIONAL_ONLY", "POSITIONAL_OR_KEYWORD")


def test_names_and_members():
    assert set(RELEASED["names"]) <= set(gct.__all__)
    assert all(getattr(gct, name) is not None for name in gct.__all__)
    for name, members in RELEASED["members"].items():
        assert set(members) <= set(dir(getattr(gct, name))), name


@pytest.mark.parametrize("name", RELEASED["calls"])
def test_every_released_call_still_binds(name):
    released = RELEASED["calls"][name]
    today = inspect.signature(reduce(getattr, name.split("."), gct)).parameters
    positional = [parameter for parameter, kind, _ in released if kind in POSITIONAL]
    assert [p.name for p in today.values() if p.kind.name in POSITIONAL][: len(positional)] == positional
    for parameter, kind, default in released:
        if kind.startswith("VAR"):
            assert kind in [p.kind.name for p in today.values()]
        elif default is not None and (name, parameter) not in SPELT_ANEW:
            assert repr(today[parameter].default) == default, parameter
        else:
            assert parameter in today
    required = {p.name for p in today.values() if p.default is p.empty and not p.kind.name.startswith("VAR")}
    assert required <= {parameter for parameter, _, default in released if default is None}


@pytest.mark.parametrize("model", ["PR", "SRK", "UNIFAC"])
@pytest.mark.filterwarnings("ignore::gc_thermo_plugin.EstimationWarning")
def test_the_released_models_have_one_liquid_by_default(model):
    assert len(gct.flasher(["water", "toluene"], model).liquids) == 1


def test_an_estimate_still_unpacks_into_its_fields():
    assert list(gct.Estimate._fields) == [parameter for parameter, _, _ in RELEASED["calls"]["Estimate"]]


def test_hooks():
    assert gct.hookimpl.project_name == "gc_thermo_plugin"
    for name, arguments in RELEASED["hooks"].items():
        assert list(inspect.signature(getattr(Hooks(), name)).parameters) == arguments


def test_methods():
    for name, properties in RELEASED["methods"].items():
        assert set(properties) <= set(gct.methods()[name].properties), name


@pytest.mark.parametrize("command", RELEASED["flags"])
def test_flags(command):
    parameters = app.command(command).params
    assert set(RELEASED["flags"][command]) <= {flag for parameter in parameters for flag in parameter.opts}


@pytest.mark.parametrize(
    ("module", "name"),
    [("estimators", "gc_thermo_estimators"), ("cli.app", "main"), ("__main__", "main"), ("fitting.__main__", "main")],
)
def test_what_installed_entry_points_name(module, name):
    assert callable(getattr(import_module(f"gc_thermo_plugin.{module}"), name))
