import pickle

import chemicals
import pytest
from hypothesis import given
from hypothesis import strategies as st
from thermo import PR, SRK

import gc_thermo_plugin as gct
from gc_thermo_plugin.physics.cubics import boiling_omega, boiling_ratio

ESTER = "CCCC(C)C(CC)COC(=O)CC(C)C"
TOLUENE_TC = chemicals.Tc("108-88-3", method="HEOS")


def boiling_point(result):
    return PR(**{name: result[name].value for name in ("Tc", "Pc", "omega")}, T=300, P=1e5).Tsat(101325)


@given(st.floats(0.52, 0.85), st.floats(8e5, 8e6), st.sampled_from([PR, SRK]))
def test_derived_omega_makes_thermo_boil_at_tb(ratio, Pc, eos):
    if (omega := boiling_omega(600 * ratio, 600, Pc, eos.__name__)) is not None and -0.3 < omega < 2.2:
        assert eos(Tc=600, Pc=Pc, omega=omega, T=300, P=1e5).Tsat(101325) == pytest.approx(600 * ratio, abs=0.01)
        assert boiling_ratio(Pc, omega, eos.__name__) == pytest.approx(ratio)


def test_the_order_of_sources():
    assert gct.resolve("toluene", known={"Tc": 600})["Tc"][:4] == (600, "K", "user", "user")
    assert gct.resolve("toluene")["Tc"][:4] == (TOLUENE_TC, "K", "measured", "chemicals HEOS")
    assert gct.resolve("3-methyldodecane")["Tc"].kind == "compiled"
    assert gct.resolve("3-methyldodecane", replace="compiled")["Tc"].source == "gc-gp"
    assert gct.resolve("safrole", replace="none")["Tc"].source == "chemicals JOBACK"


@pytest.mark.parametrize(
    "known",
    [{}, {"Tb": 520}, {"Tc": 700}, {"Pc": 2e6}, {"omega": 0.7}, {"Tb": 520, "omega": 0.7}, {"Tb": 520, "Tc": 690}],
)
@pytest.mark.parametrize("compound", [ESTER, "safrole"])
def test_the_set_is_consistent_around_known_values(compound, known):
    result = gct.resolve(compound, known)
    assert {name: result[name].value for name in known} == known
    assert boiling_point(result) == pytest.approx(result["Tb"].value, abs=3)
    assert 0.15 < result["Pc"].value * result["Vc"].value / 8.314 / result["Tc"].value < 0.36


@pytest.mark.parametrize("known", [{}, {"Hfg": -7e5}, {"Gfg": -2e5}, {"Hfg": -7e5, "Gfg": -2.5e5}, {"S0g": 700}])
def test_formation_properties_obey_their_definition(known):
    from chemicals.elements import periodic_table

    result = gct.resolve(ESTER, known)
    elements = 14 * periodic_table.C.S0 + 14 * periodic_table.H.S0 + periodic_table.O.S0
    assert result["Gfg"].value == pytest.approx(result["Hfg"].value - 298.15 * (result["S0g"].value - elements))


def test_enthalpies_of_formation_at_0_k_are_not_selected():
    from chemicals import reaction

    for CAS in reaction.Hfg_sources["TRC"].index[:300:10]:
        if reaction.Hfg_methods(CAS)[:1] == ["TRC"]:
            try:
                selected = gct.resolve(CAS).get("Hfg")
            except gct.EstimationError:
                continue
            assert selected is None or selected.source != "chemicals TRC"


def test_a_boiling_point_at_reduced_pressure_is_rejected():
    """Stock thermo's Tb for this plasticiser is 216 C, which is below that of the far lighter tributyl phosphate."""
    selected = gct.resolve("tris(2-ethylhexyl) phosphate")["Tb"]
    assert selected.value > chemicals.Tb("126-73-8") and "reduced pressure" in " ".join(selected.notes)


def test_a_known_heat_capacity_scales_the_curve():
    result = gct.resolve(ESTER, {"Cpg": 350})
    plain = gct.resolve(ESTER).Cpg
    assert (result.Cpg(298.15), result.Cpg(600)) == pytest.approx((350, 350 * plain(600) / plain(298.15)))
    assert gct.resolve(ESTER, {"Cpg": lambda T: 100 + T}).Cpg(500) == pytest.approx(600)


@pytest.mark.parametrize(
    ("known", "cause"),
    [
        ({"Tb": float("nan")}, "finite"),
        ({"Tc": float("inf")}, "finite"),
        ({"Pc": 35}, "SI"),
        ({"Tb": "hot"}, "not a finite number"),
        ({"Tb": "3 bar"}, "unit"),
        ({"boils": 400}, "not a property"),
        ({"Tc": 600, "Pc": 3e6, "Vc": 0.04}, "Zc"),
        ([400], "mapping"),
    ],
)
def test_bad_known_values(known, cause):
    with pytest.raises(gct.EstimationError, match=cause):
        gct.resolve(ESTER, known)


def test_a_known_boiling_point_that_looks_like_celsius():
    with pytest.warns(gct.EstimationWarning, match="Celsius"):
        assert gct.resolve(ESTER, {"Tb": 247})["Tb"].value == 247


def test_own_values_that_no_cubic_can_boil_at_do_not_flash():
    with pytest.raises(gct.EstimationError, match="no acentric factor"), pytest.warns(gct.EstimationWarning):
        gct.flasher([ESTER], known=[{"Tb": 579, "Tc": 580}])


def test_registered_names():
    gct.register("my ester", ESTER, known={"Tb": 520.0})
    assert gct.resolve("MY ESTER", {"Tm": 200}).estimated.keys().isdisjoint({"Tb", "Tm"})
    with pytest.raises(gct.EstimationError, match="not below"):
        gct.resolve("my ester", {"Tc": 500})


def test_results_are_read_only_tables():
    result = gct.resolve("toluene")
    with pytest.raises(TypeError):
        result["Tb"] = 1
    assert pickle.loads(pickle.dumps(result)) == result
    assert str(TOLUENE_TC) in repr(result)
    gct.register("<script>", ESTER)
    assert "<script>" not in gct.resolve("<script>")._repr_html_()
