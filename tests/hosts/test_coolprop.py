import pytest
from CoolProp.CoolProp import PropsSI

import gc_thermo_plugin as gct

ESTER = "CCCC(C)C(CC)COC(=O)CC(C)C"


@pytest.mark.parametrize("model", ["PR", "SRK"])
@pytest.mark.parametrize("identifier", [ESTER, "toluene", "kerosene cut"])
def test_a_pure_fluid_agrees_with_thermo(identifier, model):
    gct.register("kerosene cut", gct.Cut(500, 0.8))
    fluid = f"{model}::{gct.to_coolprop(identifier, model=model)}"
    flasher = gct.flasher([identifier], model, translate=False)
    assert PropsSI("T", "P", 101325, "Q", 0, fluid) == pytest.approx(flasher.flash(P=101325, VF=0).T, abs=0.01)
    states = [flasher.flash(T=T, P=101325) for T in (320, 620)]
    (rho1, H1, S1), (rho2, H2, S2) = (
        PropsSI(["Dmolar", "Hmolar", "Smolar"], "T", s.T, "P", s.P, fluid) for s in states
    )
    assert [rho1, rho2] == pytest.approx([s.rho() for s in states], rel=1e-4)
    assert pytest.approx([states[1].H() - states[0].H(), states[1].S() - states[0].S()], rel=1e-3) == [H2 - H1, S2 - S1]


def test_mixed_with_a_fluid_of_coolprop():
    fluid, flasher = f"PR::{gct.to_coolprop(ESTER)}[0.4]&Toluene[0.6]", gct.flasher([ESTER, "toluene"])
    assert PropsSI("T", "P", 101325, "Q", 0, fluid) == pytest.approx(
        flasher.flash(P=101325, VF=0, zs=[0.4, 0.6]).T, abs=0.05
    )
    assert PropsSI("D", "T", 300, "P", 101325, fluid) == pytest.approx(
        flasher.flash(T=300, P=101325, zs=[0.4, 0.6]).rho_mass(), rel=1e-3
    )


def test_new_values_make_a_new_fluid():
    names = [gct.to_coolprop(ESTER, known={"Tb": Tb}) for Tb in (510, 520, 510)]
    assert [PropsSI("T", "P", 101325, "Q", 0, f"PR::{name}") for name in names] == pytest.approx(
        [510, 520, 510], abs=0.01
    )


def test_too_heavy_for_coolprop():
    with pytest.raises(gct.EstimationError, match="limit of 1000"):
        gct.to_coolprop("C" * 80)


@pytest.mark.parametrize("name", ["CO2", "methane", "water", "nitrogen", "argon"])
def test_ideal_gas_heat_capacity_is_that_of_the_reference_equation(name):
    fluid = f"PR::{gct.to_coolprop(name)}"
    for T in (300, 600, 1400, 2000):
        ours, reference = (PropsSI("Cp0molar", "T", T, "Dmolar", 1, each) for each in (fluid, name))
        assert ours == pytest.approx(reference, rel=0.01 if T < 1500 else 0.03)


def test_ideal_gas_heat_capacity_stays_within_the_classical_limit():
    """By equipartition, Cp / R of a molecule of N atoms (here 44) lies between 4 and 3 N - 2."""
    Cps = [
        PropsSI("Cp0molar", "T", T, "Dmolar", 1, f"PR::{gct.to_coolprop(ESTER)}") for T in (200, 300, 1500, 3000, 8000)
    ]
    assert Cps == sorted(Cps) and 4 * 8.314 < Cps[0] and Cps[-1] < 1.15 * (3 * 44 - 2) * 8.314
