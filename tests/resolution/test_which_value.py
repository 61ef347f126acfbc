"""Stored values that are wrong. Expected values come from other tables of `chemicals`, from CoolProp, or from a law."""

import math
import warnings
from itertools import pairwise

import chemicals
import pytest
from chemicals.dippr import EQ101
from CoolProp.CoolProp import PropsSI
from hypothesis import given
from hypothesis import strategies as st
from thermo import PR, SRK, VaporPressure

import gc_thermo_plugin as gct
from gc_thermo_plugin._tables import read_csv
from gc_thermo_plugin.identity.subjects import identify
from gc_thermo_plugin.physics.cubics import saturation_pressure
from gc_thermo_plugin.provider import Estimate
from gc_thermo_plugin.resolution.consensus import consensus
from gc_thermo_plugin.resolution.resolve import resolve_all
from gc_thermo_plugin.resolution.sources import coolprop
from gc_thermo_plugin.resolution.sources.constants import StoredValue

ESTER = "CCCC(C)C(CC)COC(=O)CC(C)C"
AIR = "132259-10-0"


def resolved(identifiers):
    return resolve_all([identify(each) for each in identifiers], "estimates", "PR")


def Psat(values, T):
    """By thermo's own Peng-Robinson equation."""
    return PR(**{name: values[name].value for name in ("Tc", "Pc", "omega")}, T=T, P=1e5).Psat(T)


def perry(CAS, T):
    return EQ101(T, *chemicals.vapor_pressure.Psat_data_Perrys2_8.loc[CAS, ["C1", "C2", "C3", "C4", "C5"]])


@given(st.floats(0.3, 0.8), st.floats(0, 1.5), st.sampled_from([PR, SRK]))
def test_saturation_pressure_is_thermos(Tr, omega, eos):
    expected = eos(Tc=600, Pc=3e6, omega=omega, T=300, P=1e5).Psat(600 * Tr)
    assert saturation_pressure(600 * Tr, 600, 3e6, omega, eos.__name__) == pytest.approx(expected, rel=1e-5)


def test_a_lone_outlier_is_rejected_though_it_ranks_first():
    """IUPAC's row for methylcyclopentane is cyclohexane's."""
    values = gct.resolve("methylcyclopentane")
    assert values["Tc"].value == pytest.approx(chemicals.Tc("96-37-7", method="WEBBOOK"), abs=0.2)
    assert values["Pc"].value == pytest.approx(chemicals.Pc("96-37-7", method="WEBBOOK"), rel=0.01)
    assert f"{chemicals.Tc('96-37-7', method='IUPAC')} K from IUPAC" in values["Tc"].notes[0]


@pytest.mark.parametrize(
    ("others", "estimate", "loses"),
    [
        ({"CRC": 530}, None, False),
        ({"CRC": 530, "WEBBOOK": 531}, None, True),
        ({"YAWS": 530, "PINAMARTINES": 530, "PSRK": 530}, None, False),
        ({"YAWS": 530}, 532, True),
        ({"CRC": 530, "WEBBOOK": 531}, 558, False),
        ({"CRC": 530}, 545, False),
    ],
)
def test_copies_count_little_and_the_estimate_breaks_ties(others, estimate, loses):
    votes = consensus("Tc", [StoredValue("Tc", table, value) for table, value in {"IUPAC": 560, **others}.items()])
    expected = estimate and Estimate(estimate, "K", "estimated", "test", estimate - 10, estimate + 10)
    assert (votes.winning_rival(560, lambda: expected) is not None) == loses


@pytest.mark.parametrize("CAS", ["71-36-3", "71-41-0", "108-93-0", "111-87-5", "112-30-1", "79-16-3"])
def test_a_measured_tc_is_not_traded_for_a_better_slope(CAS):
    """Alcohols and amides associate, so that a cubic equation follows their vapour pressures better with a wrong Tc."""
    assert gct.resolve(CAS)["Tc"].value == chemicals.Tc(CAS, method="IUPAC")


def test_one_doubtful_pc_does_not_force_vc():
    values = gct.resolve("diphenylamine")
    assert values["Vc"].value == pytest.approx(chemicals.Vc("122-39-4", method="YAWS"), rel=0.05)
    assert values["Tc"].value == pytest.approx(chemicals.vapor_pressure.Psat_data_VDI_PPDS_3.Tc["122-39-4"], abs=12)


def test_an_unsourced_tc_does_not_drag_tb():
    assert gct.resolve("paracetamol")["Tb"].value == pytest.approx(gct.estimate("paracetamol")["Tb"].value)


@pytest.mark.parametrize("identifier", ["CC1(O)CC2(CO1)OC[C@@H](O)[C@@H]2O", "12228-50-1", "93-29-8", "529-28-2"])
def test_a_melting_point_that_no_such_compound_has_is_rejected(identifier):
    Tm = gct.resolve(identifier)["Tm"]
    assert Tm.value < 550 and Tm.kind == "estimated"


def test_a_decomposition_temperature_is_no_boiling_point():
    assert Psat(gct.resolve("succinic acid"), 484) == pytest.approx(perry("110-15-6", 484), rel=0.3)


def test_no_fluid_of_perrys_table_is_further_from_it_than_in_stock_thermo():
    table = chemicals.vapor_pressure.Psat_data_Perrys2_8
    stock = {CAS: (chemicals.Tc(CAS), chemicals.Pc(CAS), chemicals.omega(CAS)) for CAS in table.index}
    numbers = [CAS for CAS, constants in stock.items() if None not in constants and CAS != AIR]
    worse = []
    for CAS, values in zip(numbers, resolved(numbers), strict=True):
        for T in (Tr * table.Tmax[CAS] for Tr in (0.6, 0.7, 0.8) if Tr * table.Tmax[CAS] >= table.Tmin[CAS]):
            theirs = PR(*stock[CAS], T=T, P=1e5).Psat(T)
            if abs(math.log(Psat(values, T) / perry(CAS, T))) > abs(math.log(theirs / perry(CAS, T))) + 0.1:
                worse.append((CAS, T))
    assert len(numbers) > 300 and not worse


def test_heavy_alkanes_follow_their_measured_vapour_pressures():
    numbers = ["630-01-3", "593-49-7", "630-02-4", "630-03-5", "638-68-6"]
    measured = [VaporPressure(CASRN=CAS, method="LANDOLT")(500) for CAS in numbers]
    assert [Psat(values, 500) for values in resolved(numbers)] == pytest.approx(measured, rel=0.25)


@pytest.mark.parametrize(
    ("head", "longest"), [("C", 34), ("O", 24), ("C=C", 24), ("N", 24), ("Cl", 24), ("C(=O)OC", 22), ("C=O", 20)]
)
def test_vapour_pressures_fall_along_a_series(head, longest):
    for light, heavy in pairwise(resolved("C" * n + head for n in range(3, longest))):
        for T in (0.75 * light["Tb"].value, light["Tb"].value):
            assert Psat(heavy, T) < Psat(light, T), heavy.name


def test_the_table_of_reference_fluids_is_current():
    shipped, current = read_csv(coolprop.FILE), coolprop.current_rows()
    assert [row["fluid"] for row in shipped] == [row["fluid"] for row in current]
    for ours, theirs in zip(shipped, current, strict=True):
        for name in ("Tb", "Tc", "Pc", "Vc", "omega"):
            assert float(ours[name] or 0) == pytest.approx(float(theirs[name] or 0), rel=1e-5)


@pytest.mark.parametrize(
    ("identifier", "fluid"),
    [
        ("tetrahydrofuran", "Tetrahydrofuran"),
        ("109-99-9", "Tetrahydrofuran"),
        ("FC(F)=C", "R1132a"),
        ("CCOCC", "DiethylEther"),
        ("parahydrogen", "ParaHydrogen"),
        ("R1336mzz(E)", "R1336mzz(E)"),
    ],
)
def test_reference_equations_rank_first(identifier, fluid):
    values = gct.resolve(identifier)
    assert [values[name].value for name in ("Tc", "Pc")] == pytest.approx(
        [PropsSI(name, fluid) for name in ("Tcrit", "pcrit")], rel=1e-3
    )
    assert values["Tb"].value == pytest.approx(PropsSI("T", "P", 101325, "Q", 0, fluid), abs=0.05)


def test_every_pure_fluid_of_coolprop_has_its_constants():
    for row in read_csv(coolprop.FILE):
        values = gct.resolve(row["fluid"])
        expected = [PropsSI(name, row["fluid"]) for name in ("Tcrit", "pcrit")]
        assert [values["Tc"].value, values["Pc"].value] == pytest.approx(expected, rel=1.1e-3), row["fluid"]


def test_a_declared_acentric_factor_is_rejected_to_its_own_equation():
    assert Psat(gct.resolve("propylene glycol"), 440) == pytest.approx(perry("57-55-6", 440), rel=0.1)


@pytest.mark.parametrize(
    ("identifier", "known", "cause"),
    [
        ("riboflavin", {"Tb": 560, "Tc": 1300}, "acentric factor of -"),
        ("toluene", {"omega": 0.6}, "boils at"),
        (ESTER, {"Tb": 520, "Tc": 690, "Pc": 1.7e6, "omega": 0.2}, "boils at"),
        (ESTER, {"Tb": 520, "Tm": 540}, "below Tm"),
        (ESTER, {"Hfg": -7e5, "S0g": 700, "Gfg": -5e5}, "give Gfg"),
        (ESTER, {"Hvap_298": 4e4, "Hvap_Tb": 5.5e4}, "rise with T"),
        (ESTER, {"Vml_293": 2.6e-4, "Vml_STP": 2.2e-4}, "one liquid"),
        (ESTER, {"Vml_293": 2.6e-3, "Vc": 8e-4}, "critical volume"),
        ("toluene", {"Tc": 318.6}, f"far from the measured {chemicals.Tc('108-88-3')} K"),
    ],
)
def test_own_values_that_cannot_be_true_together(identifier, known, cause):
    with pytest.warns(gct.EstimationWarning, match=cause):
        values = gct.resolve(identifier, known)
    assert {name: values[name].value for name in known} == known


@pytest.mark.parametrize("known", [{"Tb": 384.0}, {"Tc": 592.0}, {"omega": 0.265}, {"Gfg": 1.2e5}, {"Hvap_298": 38e3}])
def test_sound_own_values_bring_no_warning(known):
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert gct.resolve("toluene", known).keys() >= known.keys()


def test_own_values_take_their_twins_along():
    values = gct.resolve("toluene", {"Vml_STP": 1.2e-4, "Hvap_298": 45e3})
    at_20_C, at_25_C = PropsSI("D", "T", [293.15, 298.15], "Q", 0, "toluene")
    assert values["Vml_293"].value / 1.2e-4 == pytest.approx(at_25_C / at_20_C, abs=0.003)
    liquid, gas = (PropsSI("H", "T", [298.15, values["Tb"].value], "Q", Q, "toluene") for Q in (0, 1))
    cold, boiling = gas - liquid
    assert values["Hvap_Tb"].value / 45e3 == pytest.approx(boiling / cold, abs=0.05)


def test_most_compounds_take_one_run_of_the_model(monkeypatch):
    model, runs = gct.methods()["gc-gp"].model, []
    predict = model.predict
    monkeypatch.setattr(model, "predict", lambda *args, **kwargs: runs.append(1) or predict(*args, **kwargs))
    resolved([ESTER, "toluene", "safrole", "anisole", "acetone"])
    assert len(runs) == 1
