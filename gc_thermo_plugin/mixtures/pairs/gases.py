"""A gas with a solvent: the two kij with which Peng-Robinson does as PSRK and VTPR predict."""

import math
from collections.abc import Callable, Iterator

import numpy as np

from .. import unifac
from ..activity import Activity
from ..cubic import PR, SRK, Cubic
from ..fluid import Fluid
from ..pure import joined
from ..rules import MixingRule, PsrkRule, VtprRule
from ..species import Species
from .equivalent import Target, binary, equations
from .kij_terms import NODES, POWERS, KijTerms, mean_of, temperatures, usual_temperature
from .tabulated import chemsep_kij

#: Each table with its cubic and its mixing rule.
GROUP_EQUATIONS: dict[unifac.ParameterTable, tuple[Cubic, Callable[[Activity], MixingRule]]] = {
    unifac.VTPR: (PR, VtprRule),
    unifac.PSRK: (SRK, PsrkRule),
}
_PRESSURE, _HIGHEST_FUGACITY = 5e6, 1.5e7
_GAS_FRACTIONS = (0.0, 0.1, 0.25, 0.45, 0.7, 0.95)
#: In a solvent of more atoms than this, hydrogen apart, PSRK dissolves too little gas.
_LARGEST_FOR_PSRK = 12


def like_group_equations(first: Species, second: Species) -> KijTerms | None:
    gas, solvent = sorted((first, second), key=lambda s: (s.is_polar_solvent, s.Tb))
    references = group_equations(gas, solvent)
    # PR with one kij fails for a gas in water.
    if not solvent.is_water and (kij := chemsep_kij(gas, solvent)) is not None:
        references["ChemSep's kij"] = binary(joined([gas.pure(PR), solvent.pure(PR)]), kij)
    return fitted_to(references, gas, solvent)


def group_equations(gas: Species, solvent: Species) -> dict[str, Fluid]:
    """Those that have the pair, by name."""
    found: dict[str, Fluid] = {}
    atoms = solvent.substance.atoms
    for table, (cubic, rule) in GROUP_EQUATIONS.items():
        one, other = gas.groups(table.scheme), solvent.groups(table.scheme)
        if one and other and not table.missing([one, other]):
            pure = joined([gas.pure(cubic), solvent.pure(cubic)])
            found[table.name] = Fluid(pure, rule(table.activity([one, other])))
    if len(found) > 1 and sum(atoms.values()) - atoms.get("H", 0) > _LARGEST_FOR_PSRK:
        del found[unifac.PSRK.name]
    return found


def fitted_to(references: dict[str, Fluid], gas: Species, solvent: Species) -> KijTerms | None:
    """A least-squares fit to the mean of the models, over the liquids that can form."""
    pure, T_ref, rows = joined([gas.pure(PR), solvent.pure(PR)]), usual_temperature(gas, solvent), []
    for T, powers in zip(temperatures(T_ref).tolist(), POWERS, strict=True) if references else ():
        for target in _targets(list(references.values()), binary(pure), T):
            # The gas's fugacity sets the pressure, and the solvent's counts for less.
            for weight, (by_k, by_l, needed) in zip((1, 0.3), equations(pure, target), strict=True):
                rows.append(weight * np.array([*by_k * powers, *by_l * powers, needed]))
    if len(rows) < len(NODES):
        return None
    # l stays small unless the models ask for it, and is zero where neither component is a polar solvent.
    is_asymmetric = solvent.is_polar_solvent and not gas.is_polar_solvent
    restraints = np.diag([0, 0.01, 0.01, *[0.3 if is_asymmetric else 1e6] * 3, 0])[:-1]
    system = np.vstack([rows, restraints])
    fitted = np.linalg.lstsq(system[:, :-1], system[:, -1], rcond=None)[0].round(8).tolist()
    if abs(fitted[0]) > 1.5:
        return None  # a table's entry is wrong, or is used far from where it was fitted
    return KijTerms(f"kij fitted to {mean_of(list(references))}", tuple(fitted[:3]), tuple(fitted[3:]), T_ref)


def _targets(references: list[Fluid], own: Fluid, T: float) -> Iterator[Target]:
    def pure_ln_phis(fluid: Fluid) -> np.ndarray:
        return np.array([fluid.state(T, _PRESSURE, x, "stable").ln_phis[i] for i, x in enumerate(np.eye(2))])

    # SRK and PR differ a little for the pure fluids, so only what mixing adds is carried over.
    offset = pure_ln_phis(own) - sum(map(pure_ln_phis, references)) / len(references)
    for fraction in _GAS_FRACTIONS:
        x = np.array([fraction, 1 - fraction])
        states = [fluid.state(T, _PRESSURE, x, "liquid") for fluid in references]
        ln_phis = sum(state.ln_phis for state in states) / len(states) + offset
        is_liquid = all(state.b / state.V > 0.45 for state in states)
        if not is_liquid or fraction * math.exp(min(ln_phis[0], 100)) * _PRESSURE > _HIGHEST_FUGACITY:
            break
        yield Target(T, _PRESSURE, x, ln_phis)
