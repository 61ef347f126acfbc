"""A gas with a polar solvent: the two kij that reproduce its Henry constant, or what PSRK and VTPR predict."""

import math
from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np
from chemicals.iapws import iapws92_Psat
from thermo import interaction_parameters

from ..physics.constants import R
from . import unifac
from .activity import Activity
from .cubic import PR, SRK, Cubic
from .fluid import Fluid
from .kij import chemsep_kij, mean_of
from .pairs import NODES, POWERS, Terms, temperatures, usual_temperature
from .pure import PureFluids, joined
from .rules import PairwiseRule, PsrkRule, Rule, VtprRule, partials_of_q
from .species import Species

#: Each table with its cubic and its mixing rule.
GROUP_EQUATIONS: dict[unifac.Table, tuple[Cubic, Callable[[Activity], Rule]]] = {
    unifac.VTPR: (PR, VtprRule),
    unifac.PSRK: (SRK, PsrkRule),
}
_PRESSURE, _HIGHEST_FUGACITY = 5e6, 1.5e7
_GAS_FRACTIONS = (0.0, 0.1, 0.25, 0.45, 0.7, 0.95)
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


class _Target(NamedTuple):
    """ln phi of the gas and the solvent in a liquid, at the temperature of one node."""

    node: int
    P: float
    x: np.ndarray
    ln_phis: np.ndarray


def in_water(first: Species, second: Species) -> Terms | None:
    """For what dissolves little. Water in its gas has the kij of Soreide and Whitson 1992."""
    gas, water = (first, second) if second.is_water else (second, first)
    if not water.is_water or (found := _henry_coefficients(gas)) is None:
        return None
    source, coefficients = found
    if (at_25_C := math.exp(_ln_henry(coefficients, 298.15))) < 1e7:
        return None
    pure, T_ref = joined([gas.pure(PR), water.pure(PR)]), 360.0
    x, skews = np.array([0.0, 1.0]), []
    k = 0.49 if at_25_C > 9e8 else 0.19  # as for methane and nitrogen, or as for CO2
    for node, T in enumerate(temperatures(T_ref).tolist()):
        P = iapws92_Psat(T)
        solvent = _classical(pure).state(T, P, x, "liquid").ln_phis[1]
        target = _Target(node, P, x, np.array([_ln_henry(coefficients, T) - math.log(P), solvent]))
        by_k, by_l, needed = _equations(pure, T, target)[0]
        skews.append((needed - k * by_k) / by_l)
    skew = np.linalg.lstsq(POWERS, skews, rcond=None)[0]
    return Terms(f"Henry's constant of {source}", (k, 0.0, 0.0), tuple(skew.tolist()), T_ref)


def _henry_terms(T: float) -> np.ndarray:
    Tr = T / 647.096
    return np.array([1 / Tr, (1 - Tr) ** 0.355 / Tr, Tr**-0.41 * math.exp(1 - Tr)])


def _ln_henry(coefficients: np.ndarray, T: float) -> float:
    return float(coefficients @ _henry_terms(T)) + math.log(iapws92_Psat(T))


def _henry_coefficients(gas: Species) -> tuple[str, np.ndarray] | None:
    if gas.formula in _IAPWS:
        return "IAPWS", np.array(_IAPWS[gas.formula])
    if (entry := interaction_parameters.IPDB.tables["Sander T dep"].get(f"{gas.CAS} 7732-18-5")) is None:
        return None
    # Sander's two numbers hold near 25 C. IAPWS's equation carries them on through the minimum of solubility.
    Ts = (288.15, 308.15)
    terms = np.array([_henry_terms(T) for T in Ts])
    measured = [entry["A"] + entry["B"] / T - math.log(iapws92_Psat(T)) for T in Ts]
    A, C = np.linalg.solve(terms[:, ::2], measured - _USUAL_B * terms[:, 1])
    return "Sander's compilation", np.array([A, _USUAL_B, C])


def like_group_equations(first: Species, second: Species) -> Terms | None:
    """Fitted to the mean of the models that have the pair, over the liquids that can form."""
    gas, solvent = sorted((first, second), key=lambda s: (s.is_polar_solvent, s.Tb))
    if not (references := _references(gas, solvent)):
        return None
    pure, T_ref = joined([gas.pure(PR), solvent.pure(PR)]), usual_temperature(gas, solvent)
    Ts, rows = temperatures(T_ref).tolist(), []
    for target in _targets(list(references.values()), _classical(pure), Ts):
        # The gas's fugacity sets the pressure, and the solvent's counts for less.
        for weight, (by_k, by_l, needed) in zip((1, 0.3), _equations(pure, Ts[target.node], target), strict=True):
            rows.append(weight * np.array([*by_k * POWERS[target.node], *by_l * POWERS[target.node], needed]))
    if len(rows) < 2 * len(NODES):
        return None
    # l stays small unless the models ask for it, and is zero where neither component is a polar solvent.
    is_skewed = solvent.is_polar_solvent and not gas.is_polar_solvent
    restraints = np.diag([0, 0.01, 0.01, *[0.3 if is_skewed else 1e6] * 3, 0])[:-1]
    system = np.vstack([rows, restraints])
    fitted = np.linalg.lstsq(system[:, :-1], system[:, -1], rcond=None)[0].round(8).tolist()
    return Terms(f"kij fitted to {mean_of(list(references))}", tuple(fitted[:3]), tuple(fitted[3:]), T_ref)


def _references(gas: Species, solvent: Species) -> dict[str, Fluid]:
    found = {}
    for table, (cubic, rule) in GROUP_EQUATIONS.items():
        one, other = gas.groups(table.scheme), solvent.groups(table.scheme)
        if one and other and not table.missing([one, other]):
            pure = joined([gas.pure(cubic), solvent.pure(cubic)])
            found[table.name] = Fluid(pure, rule(table.activity([one, other])))
    if not solvent.is_water and (kij := chemsep_kij(gas, solvent)) is not None:
        found["ChemSep's kij"] = _classical(joined([gas.pure(PR), solvent.pure(PR)]), k=kij)
    return found


def _targets(references: list[Fluid], own: Fluid, Ts: list[float]) -> Iterator[_Target]:
    def pure_ln_phis(fluid: Fluid, T: float) -> np.ndarray:
        return np.array([fluid.state(T, _PRESSURE, x, "stable").ln_phis[i] for i, x in enumerate(np.eye(2))])

    for node, T in enumerate(Ts):
        # SRK and PR differ a little for the pure fluids, so only what mixing adds is carried over.
        offset = pure_ln_phis(own, T) - np.mean([pure_ln_phis(fluid, T) for fluid in references], axis=0)
        for fraction in _GAS_FRACTIONS:
            x = np.array([fraction, 1 - fraction])
            states = [fluid.state(T, _PRESSURE, x, "liquid") for fluid in references]
            ln_phis = np.mean([state.ln_phis for state in states], axis=0) + offset
            is_liquid = all(state.b / state.V > 0.45 for state in states)
            if not is_liquid or fraction * math.exp(min(ln_phis[0], 100)) * _PRESSURE > _HIGHEST_FUGACITY:
                break
            yield _Target(node, _PRESSURE, x, ln_phis)


def _classical(pure: PureFluids, k: float = 0.0, l: float = 0.0) -> Fluid:  # noqa: E741
    pair = np.zeros((3, 2, 2))
    pair[0] = 1 - np.eye(2)
    return Fluid(pure, PairwiseRule(k * pair, l * pair, np.ones((2, 2)), np.array([0.0, 1.0])))


def _equations(pure: PureFluids, T: float, target: _Target) -> np.ndarray:
    """A row (by_k, by_l, needed) for each component: by_k k + by_l l = needed gives it its ln phi."""
    (qs, shifts), bs, x, density = pure.at(T), pure.bs, target.x, target.P / (R * T)
    b, ln_phis, roots = float(x @ bs), target.ln_phis + shifts * density, np.sqrt(qs * bs)
    q = float(x @ qs)
    for _ in range(20):  # the mixture's own ln phi fixes q, and so the volume
        V = PR.volumes(T, target.P, b, q)[0]
        cohesion = PR.cohesion(b / V)
        needed = (bs / b * (V * density - 1) - math.log((V - b) * density) - ln_phis) / cohesion
        q, before = float(x @ needed), q
        if abs(q - before) < 1e-8:
            break
    cross = 2 * roots[0] * roots[1]
    by_k = -cross * x[::-1]
    by_l = -cross * x[1] * np.array([x[1] * (1 - x[0]), x[0] * (1 + x[0])])
    plain, by_k, by_l = (partials_of_q(a[None], x[None], bs)[0] for a in (2 * (x @ roots) * roots, by_k, by_l))
    return cohesion * np.array([by_k, by_l, needed - plain]).T
