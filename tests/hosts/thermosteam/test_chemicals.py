import doctest
import pickle
import warnings

import pytest
from chemicals import Hfl, Hfs
from chemicals.combustion import HHV_stoichiometry, combustion_stoichiometry

import gc_thermo_plugin as gct

ESTER = "CCCC(C)C(CC)COC(=O)CC(C)C"
DIESEL = gct.Cut(550, SG=0.85, name="diesel")
CONSTANTS = ("Tb", "Tm", "Tc", "Pc", "Vc", "omega")
pytestmark = pytest.mark.filterwarnings("ignore:Dortmund UNIFAC's groups do not cover")


@pytest.mark.parametrize("identifier", [ESTER, "safrole", "paracetamol", "triolein", "CC(F)C(F)Cl", DIESEL], ids=str)
def test_a_chemical_holds_the_selected_values(identifier, tmo):
    chemical, values = gct.to_thermosteam(identifier, ID="Mine"), gct.resolve(identifier)
    assert type(chemical) is tmo.Chemical and chemical.ID == "Mine"
    assert [getattr(chemical, name) for name in CONSTANTS] == [values[name].value for name in CONSTANTS]
    T = 0.6 * chemical.Tc
    P = max(chemical.Psat(T), 101325)
    held = {"Psat": chemical.Psat(T), "Hvap": chemical.Hvap(T), "sigma": chemical.sigma(T)}
    held |= {"Vml": chemical.V.l(T, P), "mul": chemical.mu.l(T, P), "kl": chemical.kappa.l(T, P)}
    held |= {"Cpl": chemical.Cn.l(T), "Cpg": chemical.Cn.g(T)}
    assert held == pytest.approx({name: values.curves[name](T) for name in held}, rel=0.005)
    assert chemical.mu.g(chemical.Tb + 50, 101325) > 0 and chemical.kappa.g(chemical.Tb + 50, 101325) > 0
    for phase in "slg":
        assert abs(chemical.H(phase, T, P)) < 2e6 and abs(chemical.S(phase, T, P)) < 1e4


@pytest.mark.parametrize(
    ("identifier", "phase"), [(ESTER, "l"), ("O=C(O)c1ccc(cc1)C(C)C(C)CO", "s"), ("FC=C(F)C", "g")]
)
def test_the_heat_of_formation_is_that_of_the_reference_phase(identifier, phase):
    """Hess's law."""
    chemical, values = gct.to_thermosteam(identifier), gct.resolve(identifier)
    condensing = 0 if phase == "g" else values.curves["Hvap"](298.15)
    freezing = values["Hfus_Tm"].value if phase == "s" else 0
    assert chemical.phase_ref == phase
    assert chemical.Hf == pytest.approx(values["Hfg"].value - condensing - freezing, abs=50)


def test_heating_values_and_entropy():
    chemical, values = gct.to_thermosteam(ESTER), gct.resolve(ESTER)
    burning = HHV_stoichiometry(combustion_stoichiometry(chemical.atoms), chemical.Hf)
    assert chemical.HHV == pytest.approx(-burning) and 0.9 * chemical.HHV < chemical.LHV < chemical.HHV
    # thermosteam reaches the gas by way of the liquid at Tb, so this also checks that the curves fit together.
    assert chemical.S("g", 298.15, 101325) == pytest.approx(values["S0g"].value, rel=0.04)


def test_a_measured_heat_of_formation_of_the_liquid_or_solid_stays():
    assert gct.to_thermosteam("toluene").Hf == Hfl("108-88-3")
    assert gct.to_thermosteam("naphthalene").Hf == Hfs("91-20-3")
    own = gct.to_thermosteam("toluene", known={"Hfg": 60e3})
    assert own.Hf == pytest.approx(60e3 - own.Hvap(298.15))


def test_groups():
    chemical = gct.to_thermosteam(ESTER)
    assert chemical.Dortmund == chemical.UNIFAC == {1: 5, 2: 4, 3: 3, 22: 1}  # its CH3, CH2, CH and CH2COO


def test_a_compound_without_groups_warns():
    with pytest.warns(gct.EstimationWarning, match="mix ideally"):
        gct.to_thermosteam("CCOP(=O)(OCC)OCCC")


def test_it_copies_pickles_and_compiles(tmo):
    chemical = gct.to_thermosteam(ESTER, ID="Ester")
    saved = pickle.dumps(chemical)
    assert b"gc_thermo_plugin" not in saved
    for other in (chemical.copy("Copy"), pickle.loads(saved)):
        assert (other.Psat(450), other.H("g", 550, 1e5)) == (chemical.Psat(450), chemical.H("g", 550, 1e5))
        assert gct.sources(other)[0].estimated["Tc"] == "gc-gp"
    chemicals = tmo.Chemicals([chemical, gct.to_thermosteam(DIESEL), "Toluene"])
    chemicals.compile()
    assert chemicals.IDs == ("Ester", "diesel", "Toluene")


def test_building_leaves_the_switch_of_thermosteam_alone(tmo, monkeypatch):
    import thermo

    for state in (True, False):
        monkeypatch.setattr(thermo.TDependentProperty, "RAISE_PROPERTY_CALCULATION_ERROR", state)
        gct.to_thermosteam(ESTER)
        assert thermo.TDependentProperty.RAISE_PROPERTY_CALCULATION_ERROR is state


def test_the_fallback_takes_names_structures_and_registered_names(tmo):
    gct.register("my ester", ESTER, known={"Tb": 520.0})
    with gct.fallback():
        safrole, solid = tmo.Chemical("safrole"), tmo.Chemical("paracetamol,s")
        renamed = tmo.Chemical("Solvent", search_ID=ESTER)
        tmo.settings.set_thermo(["my ester", "CCCCC(C)C(C)OC(C)=O", "toluene", DIESEL])
    assert safrole.omega == gct.resolve("safrole")["omega"].value > 0 and renamed.Dortmund
    assert (solid.locked_state, renamed.ID, renamed.Tb) == ("s", "Solvent", gct.resolve(ESTER)["Tb"].value)
    stream = tmo.Stream(flow=[1, 1, 1, 1])
    assert [values["Tb"].kind for values in gct.sources(stream)] == ["user", "estimated", "measured", "user"]
    assert gct.sources(safrole)[0].curves["mul"].at(320).kind == "estimated"


def test_values_that_the_user_passes_win(tmo):
    with gct.fallback():
        chemical = tmo.Chemical(ESTER, Tb=540.0, Hf=-7e5, sigma=0.03)
        fuel = tmo.Chemical(ESTER, HHV=8.8e6)
        impossible = tmo.Chemical("safrole", Tb=700.0, Tc=600.0)
    assert (chemical.Tb, chemical.Hf, chemical.sigma(300)) == (540, -7e5, 0.03)
    assert chemical.Psat(540) == pytest.approx(101325, rel=1e-3)
    assert gct.sources(chemical)[0]["Tb"].kind == "user"
    assert fuel.HHV == pytest.approx(8.8e6) and (impossible.Tb, impossible.Tc) == (700, 600)


@pytest.mark.parametrize(
    "arguments",
    [
        {"ID": "Yeast"},
        {"ID": "Cellulose", "db": "BioSTEAM"},
        {"ID": "Lignin", "db": "BioSTEAM"},
        {"ID": "Glucose", "phase": "s"},
        {"ID": "Biomass", "search_db": False, "formula": "CH1.8O0.5N0.2", "phase": "s", "default": True},
    ],
    ids=lambda arguments: arguments["ID"],
)
def test_what_thermosteam_keeps_for_biomass_stays(arguments, tmo):
    def described(chemical):
        return chemical.MW, chemical.Hf, chemical.HHV, chemical.V(300, 1e5), chemical.Cn(300), chemical.locked_state

    stock = described(tmo.Chemical(**arguments))
    with gct.fallback(), warnings.catch_warnings(action="error", category=gct.EstimationWarning):
        assert described(tmo.Chemical(**arguments)) == stock


def test_all_is_restored(tmo):
    before = dict(vars(tmo.Chemical))
    with gct.fallback():
        assert tmo.Chemical("safrole", cache=True) is tmo.Chemical("safrole", cache=True)
        with pytest.raises(LookupError, match="toluene"):
            tmo.Chemical("tolune")
    assert dict(vars(tmo.Chemical)) == before and "safrole" not in tmo.Chemical.chemical_cache
    assert gct.sources(tmo.Chemical("safrole"))[0].estimated["Tc"] == "chemicals JOBACK"
    with pytest.raises(LookupError):
        tmo.Chemical(ESTER)


def test_a_version_whose_internals_have_moved_is_refused(tmo, monkeypatch):
    from thermo import Chemical

    stock_init = Chemical.__init__
    monkeypatch.setattr(tmo.Chemical, "_init_handles", lambda self, *arguments: None)
    for call in (gct.install, lambda: gct.to_thermosteam(ESTER)):
        with pytest.raises(gct.EstimationError, match=r"has changed Chemical\._init_handles"):
            call()
    assert Chemical.__init__ is stock_init


def test_a_chemical_keeps_its_own_sources(tmo):
    first = gct.to_thermosteam("toluene")
    second = gct.to_thermosteam("toluene", known={"Cpg": 120, "mul": "0.9 cP at 25 C"})
    for own, other in ((first, second), (first.copy("A"), pickle.loads(pickle.dumps(second.copy("B"))))):
        assert [gct.sources(chemical)[0]["Cpg"].kind for chemical in (own, other)] == ["measured", "user"]
        assert gct.sources(other)[0].curves["mul"].at(298.15).kind == "user"


def test_a_borrowed_vapour_pressure_brings_no_sources_of_another_compound(tmo):
    borrower = gct.to_thermosteam("o-xylene")
    borrower.copy_models_from(gct.to_thermosteam("ethylbenzene"), ["Psat"])
    (values,) = gct.sources(borrower)
    assert values["Tc"].value == borrower.Tc and values["Tc"].kind == "measured" and "ethylbenzene" not in repr(values)


def test_the_example_of_the_interface_page(tmo):
    text = gct.to_thermosteam.__doc__.replace("# doctest: +SKIP", "")
    test = doctest.DocTestParser().get_doctest(text, {"to_thermosteam": gct.to_thermosteam}, "example", None, 0)
    assert doctest.DocTestRunner().run(test) == (0, 1)
