"""Named models, the user's own parameters, and what a flasher says of itself."""

import json
import warnings

import pytest
import thermo

import gc_thermo_plugin as gct
from gc_thermo_plugin.mixtures.models import MODELS

pytestmark = pytest.mark.filterwarnings("error::gc_thermo_plugin.EstimationWarning")
ATM = 101325.0


def bubble_pressure(ids, model="auto", T=330.0, zs=(0.5, 0.5), **options):
    return gct.flasher(ids, model, **options).flash(T=T, VF=0, zs=list(zs)).P


@pytest.mark.parametrize("model", MODELS)
def test_every_model_can_be_named(model):
    """ChemSep's NRTL parameters for this pair are fitted to measurements."""
    flasher = gct.flasher(["benzene", "toluene"], model.lower())
    assert gct.model_of(flasher).name == model
    measured = bubble_pressure(["benzene", "toluene"], "NRTL")
    assert flasher.flash(T=330, VF=0, zs=[0.5, 0.5]).P == pytest.approx(measured, rel=0.05)


def test_the_released_models_keep_one_liquid_and_thermos_phases():
    for model in ("PR", "SRK", "UNIFAC"):
        flasher = gct.flasher(["hexane", "toluene"], model)
        assert len(flasher.liquids) == 1 and isinstance(flasher.liquid, thermo.CEOSLiquid | thermo.GibbsExcessLiquid)
    assert isinstance(gct.flasher(["ethanol", "toluene"], "auto"), thermo.FlashVLN)


def test_own_kij_wins_for_its_pair_only():
    ids = ["acetone", "toluene", "ethanol"]
    own = {"kij": {("toluene", "acetone"): 0.08}}
    assert bubble_pressure(ids, zs=(0.5, 0.5, 0), **own) == pytest.approx(bubble_pressure(ids[:2], kij=0.08))
    assert bubble_pressure(ids[:2], kij=0.08) == pytest.approx(bubble_pressure(ids[:2], "PR", kij=0.08), rel=0.03)
    assert bubble_pressure(ids, zs=(0.5, 0, 0.5), **own) == pytest.approx(bubble_pressure(ids[::2]))
    assert [pair.source == "your kij" for pair in gct.model_of(gct.flasher(ids, "auto", **own)).pairs] == [
        True,
        False,
        False,
    ]


@pytest.mark.parametrize("third", [[], ["acetone"]])
def test_own_nrtl_wins(third):
    ids, zs = ["ethanol", "water", *third], [0.3, 0.7] + [0] * len(third)
    expected = thermo.NRTL(T=330.0, xs=[0.3, 0.7], tau_bs=[[0, -100], [800, 0]], alpha_cs=[[0, 0.3], [0.3, 0]]).gammas()
    for nrtl in ({("ethanol", "water"): (-100, 800, 0.3)}, {(1, 0): {"b12": 800, "b21": -100}}):
        liquid = gct.flasher(ids, "auto", nrtl=nrtl).liquids[0].to(zs, T=330.0, P=1e3)
        assert liquid.gammas()[:2] == pytest.approx(expected, rel=1e-4)


def test_dortmund_2_can_be_left_out(monkeypatch):
    ids = ["acetone", "water", "hexane", "CO2"]
    assert "2.0" in str(gct.model_of(gct.flasher(ids, "auto")))
    monkeypatch.setitem(vars(gct.mixtures.unifac.DORTMUND_2), "energies", None)  # any use would raise
    assert "2.0" not in str(gct.model_of(gct.flasher(ids, "auto", without="UNIFAC-2.0")))


def test_the_description():
    model = gct.model_of(gct.flasher(["ethanol", "water", "CO2"], "auto"))
    assert [pair.kind for pair in model.pairs] == ["aqueous", "gas + polar", "gas + polar"]
    assert ["UNIFAC" in model.pairs[0].source, "PSRK" in model.pairs[1].source, "Henry" in model.pairs[2].source] == [
        True
    ] * 3
    assert model.expected_error == max(pair.error for pair in model.pairs) and model.reason in str(model)
    assert json.loads(json.dumps(model.as_dict()))["pairs"][2]["second"] == "CO2"
    assert gct.model_of(gct.flasher(["water"], "auto")).expected_error is None
    with pytest.raises(gct.EstimationError, match="no description"):
        gct.model_of("ethanol")


@pytest.mark.parametrize(
    ("ids", "model", "words"),
    [
        (["ethanol", "water"], "PR", "use model='auto'"),
        (["methanol", "hexane", "toluene"], "SRK", "use model='auto'"),
        (["CO2", "decane"], "PR", "use model='auto'"),
        (["water"], "PR", "density of liquid 'water' 15 % too low"),  # thermo's PR has 849 kg/m3, IAPWS 997
        (["acetic acid"], "auto", "associates"),
        (["acetic acid", "propionic acid"], "UNIFAC", "associates"),
        (["triethyl phosphate", "hexane", "toluene"], "auto", "no parameters for 'triethyl phosphate' \\+ 'hexane'"),
        (["triethylamine", "decanoic acid"], "auto", "can form ions"),
    ],
)
def test_one_warning(ids, model, words):
    with pytest.warns(gct.EstimationWarning, match=words) as caught:
        flasher = gct.flasher(ids, model)
    ours = [warning for warning in caught if warning.category is gct.EstimationWarning]
    assert [str(warning.message) for warning in ours] == list(gct.model_of(flasher).cautions) and len(ours) == 1
    assert ours[0].filename == __file__


@pytest.mark.parametrize(
    "ids", [["hexane", "toluene"], ["methane", "ethane", "decane", "N2"], ["anisole"], ["ethanol", "1-propanol"]]
)
def test_plain_pr_is_quiet_where_it_does_well(ids):
    assert not gct.model_of(gct.flasher(ids)).cautions


@pytest.mark.parametrize(("model", "T"), [("UNIFAC", 450), ("auto", 520)])
def test_a_pressure_beyond_the_model_warns_once(model, T):
    flasher = gct.flasher(["ethanol", "water"], model)
    flasher.flash(T=300, P=2e7, zs=[0.5, 0.5])  # a compressed liquid is no cause
    with pytest.warns(gct.EstimationWarning, match="beyond"):
        flasher.flash(T=T, VF=0, zs=[0.3, 0.7])
    flasher.flash(T=T, VF=0, zs=[0.3, 0.7])


@pytest.mark.parametrize("model", ["auto", "PR", "UNIFAC"])
@pytest.mark.parametrize(
    "solute", ["KOH", "sodium chloride", "sulfuric acid", "hydrogen chloride", "C[N+](C)(C)C.[Cl-]"]
)
def test_electrolytes_are_refused(model, solute):
    with warnings.catch_warnings(action="ignore"), pytest.raises(gct.EstimationError, match="electrolytes"):
        gct.flasher(["water", solute], model)


@pytest.mark.parametrize("ids", [["hydrogen chloride", "propane"], ["nitromethane", "water"], ["ammonia", "water"]])
def test_what_forms_no_ions_is_not_refused(ids):
    assert bubble_pressure(ids, T=290.0, zs=(0.02, 0.98)) > 0


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"model": "Wilson"}, "there is no model"),
        ({"model": "PSRK", "kij": 0.1}, "kij belongs to"),
        ({"model": "PR", "nrtl": {(0, 1): (1, 2)}}, "nrtl belongs to"),
        ({"model": "auto", "translate": False}, "translate belongs to"),
        ({"model": "auto", "nrtl": {(0, 1): (1,)}}, "must map each pair"),
        ({"model": "auto", "nrtl": {(0, 2): (1, 2)}}, "must map each pair"),
        ({"model": "auto", "nrtl": [1, 2, 0.3]}, "must map each pair"),
        ({"model": "auto", "nrtl": {(0, 1): (2e4, 5e4, 0.3)}}, "b is in K"),
        ({"model": "auto", "nrtl": {(0, 1): (1, 2)}, "kij": 0.1}, "both a kij and NRTL"),
        ({"model": "auto", "without": "PSRK"}, "can leave out"),
        ({"model": "auto", "without": 2}, "can leave out"),
        ({"model": "E-PPR78"}, "no parameters"),
    ],
)
def test_refusals(options, words):
    with pytest.raises(gct.EstimationError, match=words):
        gct.flasher(["ethanol", "acetone"], **options)


def test_a_named_table_lets_no_other_stand_in():
    with pytest.raises(gct.EstimationError, match=r"UNIFAC-2\.0 has no parameters"):
        gct.flasher(["hexamethyldisiloxane", "hexane"], "UNIFAC-2.0")


def test_the_commands_take_own_parameters(cli):
    command = (
        "flash",
        "ethanol",
        "water",
        "acetone",
        "--zs",
        "0.3,0.3,0.4",
        "--T",
        "330",
        "--VF",
        "0",
        "--format",
        "json",
    )
    found = json.loads(cli(*command, "--nrtl", "2-1:800,-100,0.3", "--kij", "-,0.02,-", "--without", "UNIFAC-2.0"))
    own = {"nrtl": {(0, 1): (-100, 800, 0.3)}, "kij": {(0, 2): 0.02}, "without": "UNIFAC-2.0"}
    assert found["P"] == pytest.approx(bubble_pressure(["ethanol", "water", "acetone"], zs=(0.3, 0.3, 0.4), **own))
    assert "names no pair" in cli(*command, "--nrtl", "1-4:1,2", fails=True)
