"""What users stored with release c7f3d12 opens, whole. The expected values are what that release gave."""

import gzip
import json
import pickle
import re
from dataclasses import asdict
from pathlib import Path

import pytest
import thermo

import gc_thermo_plugin as gct
from gc_thermo_plugin import checked

STORED = Path(__file__).parent / "c7f3d12"
HELD = json.loads((STORED / "held.json").read_text())


def content(name):
    return gzip.decompress((STORED / f"{name}.gz").read_bytes())


def unpickled(name):
    return pickle.loads(content(f"{name}.pickle"))


def assert_holds(found, held, path="", rel=1e-9):
    """Everything that was held is found, with its numbers equal within rounding. More may have been added."""
    if isinstance(held, dict):
        for key, value in held.items():
            assert_holds(found[key], value, f"{path}/{key}", rel)
    elif isinstance(held, list):
        for k, pair in enumerate(zip(found, held, strict=True)):
            assert_holds(*pair, f"{path}/{k}", rel)
    else:
        assert found == (pytest.approx(held, rel=rel, abs=1e-15) if isinstance(held, float) else held), path


def numbers_of(state):
    return {
        **{"T": state.T, "P": state.P, "H": state.H(), "S": state.S(), "betas": state.betas},
        "phases": [{"zs": p.zs, "V": p.V(), "Cp": p.Cp(), "mu": p.mu(), "k": p.k()} for p in state.phases],
        "sigmas": [liquid.sigma() for liquid in state.liquids],
    }


@pytest.mark.parametrize("form", ["pickle", "json"])
@pytest.mark.parametrize("name", HELD["flashers"])
def test_a_stored_flasher_gives_the_numbers_that_it_gave(name, form):
    """Whatever `auto` would choose today. The tolerance leaves room for another solver, but for no other model."""
    held = HELD["flashers"][name]
    if form == "pickle":
        flasher = unpickled(f"flasher_{name}")
    else:
        flasher = checked(getattr(thermo, held["class"]).from_json(json.loads(content(f"flasher_{name}.json"))))
    for specifications, expected in held["flashes"]:
        state = flasher.flash(zs=held["zs"], **specifications)
        assert_holds(numbers_of(state), expected, str(specifications), rel=2e-5)
    assert_holds(gct.model_of(flasher).as_dict(), held["model"])
    assert [values["Tc"].value for values in gct.sources(flasher)] == pytest.approx(flasher.constants.Tcs)


def test_a_stored_flasher_can_be_stored_again():
    held = HELD["flashers"]["auto_gas_water_oil"]
    flasher = pickle.loads(pickle.dumps(unpickled("flasher_auto_gas_water_oil")))
    flasher = checked(thermo.FlashVLN.from_json(json.loads(json.dumps(flasher.as_json()))))
    specifications, expected = held["flashes"][0]
    assert_holds(numbers_of(flasher.flash(zs=held["zs"], **specifications)), expected, rel=2e-5)


def assert_curve_holds(curve, held):
    assert_holds([[T, curve.at(T)] for T, _ in held], held, curve.name)


def test_pickled_estimates_with_their_curves():
    stored = unpickled("estimates")
    for result in [*stored, *pickle.loads(pickle.dumps(stored))]:
        held = dict(HELD["estimates"][result.name])
        for name, points in held.pop("curves").items():
            assert_curve_holds(result.curves[name], points)
        found = {"name": result.name, "unavailable": result.unavailable, "groups": result.groups, "values": result}
        assert_holds(found | {"Cpg_500": result.Cpg(500), "identity": asdict(result.identity)}, held)
        assert result.name in repr(result)


def test_pickled_curves():
    of_aniline, of_ester, _ = (held["curves"] for held in HELD["estimates"].values())
    curves, viscosity = unpickled("curves")
    assert list(curves) == list(of_aniline)
    for name, points in of_aniline.items():
        assert_curve_holds(curves[name], points)
    assert_curve_holds(viscosity, of_ester["mul"])


def test_a_pickled_cut():
    cut = unpickled("cut")
    derived = {"viscosity_350": cut.viscosity(350), "Tc": cut.properties["Tc"].value}
    assert_holds({name: derived.get(name) or getattr(cut, name) for name in HELD["cut"]}, HELD["cut"])


def test_a_pickled_assay():
    assay = unpickled("assay")
    derived = {"viscosity_350": assay.viscosity(350), "names": [row["name"] for row in assay.table()]}
    assert_holds({name: derived.get(name) or getattr(assay, name) for name in HELD["assay"]}, HELD["assay"], rel=1e-6)
    assert assay.plot().axes


def test_pickled_error_bars():
    spread = unpickled("uncertainty")
    assert_holds({"T": spread.T, "ranking": spread.ranking}, HELD["uncertainty"])
    assert "90 % interval" in repr(spread)


@pytest.mark.parametrize("form", ["pickle", "json"])
def test_saved_packages_with_a_cut(form):
    if form == "pickle":
        _, correlations = unpickled("packages")
    else:
        correlations = thermo.PropertyCorrelationsPackage.from_json(json.loads(content("correlations.json")))
    found = {
        "Tcs": correlations.constants.Tcs,
        "CASs": correlations.constants.CASs,
        "Psats_400": [curve(400) for curve in correlations.VaporPressures],
        "mu_320": correlations.ViscosityLiquidMixture.mixture_property(320, 1e5, [0.3, 0.3, 0.4]),
    }
    assert_holds(found, HELD["package"])


def test_an_e300_export_keeps_its_layout(tmp_path):
    def layout(path):
        lines = [line for line in path.read_text().splitlines() if not line.startswith("--")]
        return [re.sub(r"-?\d+\.\d+(e-?\d+)?", "number", line) for line in lines]

    unpickled("oil").to_e300(tmp_path / "oil.e300")
    assert layout(tmp_path / "oil.e300") == layout(STORED / "oil.e300")
    assert "format_version 1" in (tmp_path / "oil.e300").read_text()


def test_a_dwsim_export_keeps_its_files_and_fields(tmp_path):
    unpickled("oil").to_dwsim(tmp_path)
    stored = STORED / "oil_dwsim"
    assert (tmp_path / "composition.csv").read_text() == (stored / "composition.csv").read_text()
    for path in stored.glob("*.json"):
        old, new = (json.loads(each.read_text()) for each in (path, tmp_path / path.name))
        assert old.keys() <= new.keys()
        assert_holds(new, {name: old[name] for name in ("Name", "Molar_Weight", "NBP", "PF_SG", "PF_v1")})
