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

RELEASES = {path.parent.name: json.loads(path.read_text()) for path in Path(__file__).parent.glob("*/interface.json")}
# Defaults that are written differently now. Each has a test below that it means what it did.
SPELT_ANEW = {("ad55e0f", "flasher", "liquids")}
POSITIONAL = ("POSITIONAL_ONLY", "POSITIONAL_OR_KEYWORD")


@pytest.fixture(params=sorted(RELEASES))
def released(request):
    return RELEASES[request.param]


def each(section):
    return [(release, name) for release in sorted(RELEASES) for name in RELEASES[release][section]]


def test_names_and_members(released):
    assert set(released["names"]) <= set(gct.__all__)
    assert all(getattr(gct, name) is not None for name in gct.__all__)
    for name, members in released["members"].items():
        assert set(members) <= set(dir(getattr(gct, name))), name


def test_members_of_what_the_functions_return():
    model = gct.model_of(gct.flasher(["ethanol", "water"], "auto"))
    spread = gct.flash_uncertainty(["CCCC(C)C(CC)COC(=O)CC(C)C"], P=1e5, VF=0, samples=10)
    toluene = gct.resolve("toluene")
    returned = {
        "model_of": model,
        "model_of.pairs": model.pairs[0],
        "flash_uncertainty": spread,
        "flash_uncertainty.ranking": spread.ranking[0],
        "explain": gct.explain("ethanol"),
        "Estimates.identity": toluene.identity,
        "Estimates.curves": toluene.curves,
        "Cut.viscosity": gct.Cut(500, SG=0.8).viscosity,
    }
    for name, members in RELEASES["c7f3d12"]["returned"].items():
        assert set(members) <= set(dir(returned[name])), name


@pytest.mark.parametrize(("release", "name"), each("calls"))
def test_every_released_call_still_binds(release, name):
    released = RELEASES[release]["calls"][name]
    today = inspect.signature(reduce(getattr, name.split("."), gct)).parameters
    positional = [parameter for parameter, kind, _ in released if kind in POSITIONAL]
    assert [p.name for p in today.values() if p.kind.name in POSITIONAL][: len(positional)] == positional
    for parameter, kind, default in released:
        if kind.startswith("VAR"):
            assert kind in [p.kind.name for p in today.values()]
        elif default is not None and (release, name, parameter) not in SPELT_ANEW:
            assert repr(today[parameter].default) == default, parameter
        else:
            assert parameter in today
    required = {p.name for p in today.values() if p.default is p.empty and not p.kind.name.startswith("VAR")}
    assert required <= {parameter for parameter, _, default in released if default is None}


@pytest.mark.parametrize("model", ["PR", "SRK", "UNIFAC"])
@pytest.mark.filterwarnings("ignore::gc_thermo_plugin.EstimationWarning")
def test_the_released_models_have_one_liquid_by_default(model):
    assert len(gct.flasher(["water", "toluene"], model).liquids) == 1


def test_an_estimate_still_unpacks_into_its_fields(released):
    assert list(gct.Estimate._fields) == [parameter for parameter, _, _ in released["calls"]["Estimate"]]


def test_hooks(released):
    assert gct.hookimpl.project_name == "gc_thermo_plugin"
    for name, arguments in released["hooks"].items():
        assert list(inspect.signature(getattr(Hooks(), name)).parameters) == arguments


def test_methods(released):
    for name, properties in released["methods"].items():
        assert set(properties) <= set(gct.methods()[name].properties), name
    for name, curves in released.get("curves", {}).items():
        assert set(curves) <= set(gct.methods()[name].curves), name


@pytest.mark.parametrize(("release", "command"), each("flags"))
def test_flags(release, command):
    parameters = app.command(command).params
    assert set(RELEASES[release]["flags"][command]) <= {flag for parameter in parameters for flag in parameter.opts}


@pytest.mark.parametrize(
    ("module", "name"),
    [("estimators", "gc_thermo_estimators"), ("cli.app", "main"), ("__main__", "main"), ("fitting.__main__", "main")],
)
def test_what_installed_entry_points_name(module, name):
    assert callable(getattr(import_module(f"gc_thermo_plugin.{module}"), name))
