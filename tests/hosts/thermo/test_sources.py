"""An object's sources are its own: they go with its copies, and nothing that is built later changes them."""

import copy
import json
import pickle
import subprocess
import sys

import chemicals
import pytest
import thermo
from thermo import Chemical, Mixture

import gc_thermo_plugin as gct

ESTER = "CCCC(C)C(CC)COC(=O)CC(C)C"
KNOWN = {ESTER: {"Tb": 520, "mul": "2.9 cP at 25 C"}, "toluene": {"Cpg": 120, "Pc": "source:IUPAC"}}
CUTS = [gct.Cut(MW=250, SG=0.85, viscosities={"40C": "5 cSt"}), gct.Cut.from_mixture({"decane": 0.5, "toluene": 0.5})]
IDS = [ESTER, "toluene", "carbon dioxide", *CUTS]

pytestmark = pytest.mark.filterwarnings("error::gc_thermo_plugin.errors.EstimationWarning")


def pickled(thermo_object):
    return pickle.loads(pickle.dumps(thermo_object))


def through_json(thermo_object):
    return type(thermo_object).from_json(json.loads(json.dumps(thermo_object.as_json())))


def assert_as_resolved(found, identifier):
    expected = gct.resolve(identifier, KNOWN.get(identifier))
    assert (found.identity, found.unavailable) == (expected.identity, expected.unavailable)
    assert {name: (e.kind, e.source, e.notes) for name, e in found.items()} == {
        name: (e.kind, e.source, e.notes) for name, e in expected.items()
    }
    assert [e.high or e.value for e in found.values()] == pytest.approx([e.high or e.value for e in expected.values()])
    assert found.Cpg(500) == pytest.approx(expected.Cpg(500))
    ours, theirs = (values.curves["mul"].at(280) for values in (found, expected))
    assert ours.source == theirs.source and ours.high == pytest.approx(theirs.high)
    assert [row.status for row in found.why("Tc")] == [row.status for row in expected.why("Tc")]


def test_a_later_flasher_does_not_change_what_an_earlier_one_reports():
    first = gct.flasher(["toluene"])
    second = gct.flasher(["toluene"], known={"toluene": {"Cpg": 120}})
    assert gct.sources(first)[0]["Cpg"] == gct.resolve("toluene")["Cpg"]
    assert gct.sources(first)[0]["Cpg"].kind == "measured"
    assert gct.sources(second)[0]["Cpg"][:3] == (pytest.approx(120), "J/(mol K)", "user")


@pytest.mark.parametrize("again", [copy.copy, copy.deepcopy, pickled])
def test_an_unrelated_package_does_not_change_a_copied_chemical(again):
    stock = Chemical("toluene").mul
    with gct.fallback():
        toluene = again(Chemical("toluene"))
        gct.from_IDs(["toluene"], known={"toluene": {"mul": "0.9 cP at 25 C"}})
        toluene.set_TP_sources()
    assert toluene.mul == stock


def test_a_stock_chemical_is_not_taken_for_one_of_ours():
    toluene = Chemical("toluene")
    before = toluene.mul
    with gct.fallback():
        gct.from_IDs(["toluene"], known={"toluene": {"mul": "0.9 cP at 25 C"}})
        toluene.set_TP_sources()
    assert toluene.mul == before


@pytest.mark.parametrize("identifier", [ESTER, *CUTS], ids=["ester", "cut", "own candidates"])
def test_a_pickled_chemical_builds_its_own_curves_again(identifier):
    gct.register("mine", identifier, KNOWN.get(identifier))
    with gct.fallback():
        built = Chemical("mine")
        loaded = pickled(built)
        loaded.set_TP_sources()
    assert (loaded.mul, loaded.Psat, loaded.sigma) == pytest.approx((built.mul, built.Psat, built.sigma), rel=1e-9)


@pytest.fixture(scope="module")
def packages():
    return gct.from_IDs(IDS, KNOWN)


@pytest.mark.parametrize("again", [copy.copy, copy.deepcopy, pickled, through_json])
def test_a_package_of_correlations_keeps_its_sources(packages, again):
    for found, identifier in zip(gct.sources(again(packages[1])), IDS, strict=True):
        assert_as_resolved(found, identifier)


@pytest.mark.parametrize("again", [copy.copy, copy.deepcopy, pickled])
def test_a_package_of_constants_keeps_its_sources(packages, again):
    for found, identifier in zip(gct.sources(again(packages[0])), IDS, strict=True):
        assert_as_resolved(found, identifier)


def test_subsets_and_sums_keep_their_sources(packages):
    constants, correlations = packages
    ester, toluene = gct.sources(constants.subset([0]) + constants.subset([1]))
    assert_as_resolved(ester, ESTER)
    assert_as_resolved(toluene, "toluene")
    assert_as_resolved(gct.sources(correlations.subset([1]))[0], "toluene")


def test_the_json_of_constants_alone_is_recognised_by_its_values(packages):
    ester, toluene, *_ = gct.sources(through_json(packages[0]))
    assert (ester["Tb"].kind, ester["Tc"].source, toluene["Pc"].source) == ("user", "gc-gp", "chemicals IUPAC")


def test_packages_compare_as_they_would_without_their_sources(packages):
    assert all(through_json(package) == package for package in packages)


def test_a_value_that_is_put_in_afterwards_is_labelled_so(packages):
    changed = packages[0].subset([1]).with_new_constants(Tbs=[390.0], Pcs=[chemicals.Pc("108-88-3", method="YAWS")])
    (toluene,) = gct.sources(changed)
    assert (toluene["Tb"][:3], toluene["Cpg"].kind) == ((390, "K", "user"), "user")
    assert toluene["Pc"].value == changed.Pcs[0] and toluene["Pc"].source.startswith("chemicals")


def test_a_mixture_hands_its_sources_to_its_constants():
    gct.register("mine", ESTER, KNOWN[ESTER])
    with gct.fallback():
        blend = Mixture(["mine", "toluene"], zs=[0.5, 0.5])
    for holder in (blend, pickled(blend), blend.constants):
        assert gct.sources(holder)[0]["Tb"][:4] == (520, "K", "user", "user")


def test_sources_outlast_a_process_that_lacks_this_package(tmp_path):
    flasher = gct.flasher(["hexane", "heptane"], known={"hexane": {"Cpg": 150}})
    (tmp_path / "in").write_bytes(pickle.dumps(flasher))
    program = """
import json, pickle, sys
state = pickle.load(open("in", "rb")).flash(T=300, P=1e5, zs=[0.5, 0.5])
assert "gc_thermo_plugin" not in sys.modules
json.dump(state.as_json(), open("out", "w"))
"""
    subprocess.run([sys.executable, "-c", program], cwd=tmp_path, check=True)
    state = thermo.EquilibriumState.from_json(json.loads((tmp_path / "out").read_text()))
    assert [values["Cpg"].kind for values in gct.sources(state)] == ["user", "measured"]


def test_a_record_of_a_later_format_is_refused(packages):
    loaded = through_json(packages[1])
    loaded.HeatCapacitySolidMixture.gc_thermo_sources[0]["format_version"] += 1
    with pytest.raises(gct.EstimationError, match="upgrade"):
        gct.sources(loaded)
