"""Water with what hardly mixes with it: the two kij that give each its solubility in the other."""

import math

import numpy as np
from chemicals.iapws import iapws92_Psat
from thermo import interaction_parameters

from ...heat_capacity import T_STANDARD
from ..cubic import PR
from ..pure import joined
from ..species import Species
from .equivalent import Target, binary, equations
from .kij_terms import KijTerms, polynomial, temperatures

# A, B and C of the IAPWS guideline G7-04 (Fernandez-Prini, Alvarez and Harvey 2003, J. Phys. Chem. Ref. Data 32, 903).
_IAPWS = {
    "He": (-3.52839, 7.12983, 4.47770),
    "Ne": (-3.18301, 5.31448, 5.43774),
    "Ar": (-8.40954, 4.29587, 10.52779),
    "Kr": (-8.97358, 3.61508, 11.29963),
    "Xe": (-14.21635, 4.00041, 15.60999),
    "H2": (-4.73284, 6.08954, 6.06066),
    "N2": (-9.67578, 4.72162, 11.70585),
    "O2": (-9.44833, 4.43822, 11.42005),
    "CO": (-10.52862, 5.13259, 12.01421),
    "CO2": (-8.55445, 4.01195, 9.52345),
    "H2S": (-4.51499, 5.23538, 4.42126),
    "CH4": (-10.44708, 4.66491, 12.12986),
    "C2H6": (-19.67563, 4.51222, 20.62567),
    "F6S": (-16.56118, 2.15289, 20.35440),
}
_USUAL_B = 4.5
_T_REF = 360.0
_IN_WATER, _IN_OIL = np.array([0.0, 1.0]), np.array([1.0, 0.0])


def gas_with_water(first: Species, second: Species) -> KijTerms | None:
    """Water in the gas has the kij of Soreide and Whitson 1992, Fluid Phase Equilib. 77, 217."""
    gas, water = (first, second) if second.is_water else (second, first)
    if not water.is_water or gas.is_polar_solvent or (found := _henry_coefficients(gas)) is None:
        return None
    source, coefficients = found
    if (henry := math.exp(_ln_henry(coefficients, T_STANDARD))) < 1e7:
        return None  # it dissolves too well for Henry's law
    pure, asymmetries = joined([gas.pure(PR), water.pure(PR)]), []
    k = 0.49 if henry > 9e8 else 0.19  # as for methane and nitrogen, or as for CO2
    for T in temperatures(_T_REF).tolist():
        P = iapws92_Psat(T)
        ln_phis = binary(pure).state(T, P, _IN_WATER, "liquid").ln_phis
        ln_phis[0] = _ln_henry(coefficients, T) - math.log(P)
        by_k, by_l, needed = equations(pure, Target(T, P, _IN_WATER, ln_phis))[0]
        asymmetries.append((needed - k * by_k) / by_l)
    return KijTerms(
        f"Henry's constant of {source}", (k,), polynomial(np.array(asymmetries), 3), _T_REF, is_measured=True
    )


def oil_with_water(first: Species, second: Species, may_be_measured: bool = True) -> KijTerms | None:
    """UNIFAC puts 15 times too much water in an alkane, and 30 times too much hexane in water.

    The changes with T, and water's solubility, are rounded from Tsonopoulos 1999 and 2001 (Fluid Phase Equilib. 156,
    21 and 186, 185): it hardly depends on the hydrocarbon's size, and rises with its unsaturation.
    """
    oil, water = (first, second) if second.is_water else (second, first)
    if not (water.is_water and oil.is_hydrocarbon) or oil.is_light:
        return None
    is_measured, in_water = _ln_gamma_in_water(oil, may_be_measured)
    source = "with Henry's constant of Sander's compilation" if is_measured else "estimated from the formula"
    pure, fitted = joined([oil.pure(PR), water.pure(PR)]), []
    fluid, P = binary(pure), 5e6
    for T in temperatures(_T_REF).tolist():
        oil_ln_gamma = in_water * (1 - 3.7 * (T_STANDARD / T - 1 + math.log(T / T_STANDARD)))
        water_ln_gamma = ln_gamma_of_water(oil, T)
        alone = np.array([fluid.state(T, P, x, "liquid").ln_phis[i] for i, x in enumerate(np.eye(2))])
        rows = np.array(
            [
                equations(pure, Target(T, P, _IN_WATER, alone + oil_ln_gamma * _IN_OIL))[0],
                equations(pure, Target(T, P, _IN_OIL, alone + water_ln_gamma * _IN_WATER))[1],
            ]
        )
        fitted.append(np.linalg.solve(rows[:, :2], rows[:, 2]))
    symmetric, asymmetric = (polynomial(values, 3) for values in np.transpose(fitted))
    return KijTerms(f"kij from the mutual solubilities, {source}", symmetric, asymmetric, _T_REF, is_measured)


def ln_gamma_of_water(oil: Species, T: float) -> float:
    """At infinite dilution in a hydrocarbon."""
    if "unsaturation" not in oil.memo:
        oil.memo["unsaturation"] = math.sqrt(_unsaturated_share(oil))
    unsaturation: float = oil.memo["unsaturation"]
    return 7.5 - 1.65 * unsaturation + (4200 - 1300 * unsaturation) * (1 / T - 1 / T_STANDARD)


def _ln_gamma_in_water(oil: Species, may_be_measured: bool) -> tuple[bool, float]:
    """At 25 C. The line is fitted to the 34 liquids in Sander's table that boil below 440 K; it has a few wild ones."""
    atoms = oil.substance.atoms
    expected = 3.16 + 0.136 * atoms["C"] + 0.602 * atoms.get("H", 0)
    if may_be_measured and (measured := measured_ln_gamma(oil)) is not None and abs(measured - expected) < 1.5:
        return True, measured
    return False, expected


def measured_ln_gamma(solute: Species) -> float | None:
    """At infinite dilution in water at 25 C, from Henry's constant and the liquid's vapour pressure."""
    entry, Psat = sander_entry(solute.CAS), solute.selected.Psat(T_STANDARD)
    return entry["A"] + entry["B"] / T_STANDARD - math.log(Psat) if entry and Psat else None


def _unsaturated_share(oil: Species) -> float:
    return sum(
        x * np.mean([atom.GetTotalDegree() < 4 for atom in molecule.mol.GetAtoms()])
        for molecule, x in oil.substance.molecules()
    )


def sander_entry(CAS: str | None) -> dict[str, float] | None:
    """ln(H / Pa) = A + B / T in water."""
    return interaction_parameters.IPDB.tables["Sander T dep"].get(f"{CAS} 7732-18-5")


def _henry_terms(T: float) -> np.ndarray:
    Tr = T / 647.096
    return np.array([1 / Tr, (1 - Tr) ** 0.355 / Tr, Tr**-0.41 * math.exp(1 - Tr)])


def _ln_henry(coefficients: np.ndarray, T: float) -> float:
    return float(coefficients @ _henry_terms(T)) + math.log(iapws92_Psat(T))


def _henry_coefficients(gas: Species) -> tuple[str, np.ndarray] | None:
    if gas.formula in _IAPWS:
        return "IAPWS", np.array(_IAPWS[gas.formula])
    if (entry := sander_entry(gas.CAS)) is None:
        return None
    # Sander's two numbers hold near 25 C. IAPWS's equation carries them on through the minimum of solubility.
    Ts = (288.15, 308.15)
    terms = np.array([_henry_terms(T) for T in Ts])
    measured = [entry["A"] + entry["B"] / T - math.log(iapws92_Psat(T)) for T in Ts]
    A, C = np.linalg.solve(terms[:, ::2], measured - _USUAL_B * terms[:, 1])
    return "Sander's compilation", np.array([A, _USUAL_B, C])
