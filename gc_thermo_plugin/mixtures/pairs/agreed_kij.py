"""The kij of a pair without a polar solvent, from all the sources that have it. Their errors partly cancel."""

import numpy as np

from ..species import Species
from .gases import fitted_to, group_equations
from .kij_terms import POWERS, KijTerms, listed, temperatures, through, usual_temperature
from .ppr78 import group_kijs
from .tabulated import chemsep_kij, coolprop_kijs

#: Two kij this close need no third opinion.
_AGREEMENT = 0.02
#: Of the gases that boil above this, in K, PSRK and VTPR know no more than PPR78 does.
_HEAVIEST_GAS = 215.0


def extended_ppr78(first: Species, second: Species) -> KijTerms | None:
    T_ref = usual_temperature(first, second)
    kijs = group_kijs(first, second, temperatures(T_ref), "extended")
    return None if kijs is None else through("kij of E-PPR78", kijs, T_ref)


def agreed_kij(first: Species, second: Species) -> KijTerms | None:
    """The mean of two sources, or the middle one of three, which sets aside a wrong entry in any of them."""
    if first.is_polar_solvent or second.is_polar_solvent:
        return None
    T_ref = usual_temperature(first, second)
    Ts, found = temperatures(T_ref), dict[str, np.ndarray]()
    if (kij := chemsep_kij(first, second)) is not None:
        found["ChemSep"] = np.full(len(Ts), kij)
    if (kijs := coolprop_kijs(first, second, Ts)) is not None:
        found["CoolProp's fit"] = kijs
    if first.is_nonpolar and second.is_nonpolar:
        for name, version in (("PPR78", "original"), ("E-PPR78", "extended")):
            if (kijs := group_kijs(first, second, Ts, version)) is not None:
                found[name] = kijs
                break
        is_settled = len(found) > 1 and np.ptp([kijs[2] for kijs in found.values()]) < _AGREEMENT
        gas, solvent = (first, second) if first.Tb < second.Tb else (second, first)
        # For an oil they would cost more time, over its many molecules, than they are worth.
        is_worth_asking = gas.Tb < _HEAVIEST_GAS and not is_settled and not (found and solvent.is_cut)
        references = group_equations(gas, solvent) if is_worth_asking else {}
        if references and (terms := fitted_to(references, gas, solvent)):
            found["/".join(references)] = POWERS @ terms.k
    if not found:
        return None
    method = {1: "", 2: "the mean of "}.get(len(found), "the median of ")
    is_measured = not found.keys().isdisjoint(("ChemSep", "CoolProp's fit"))
    return through(f"kij of {method}{listed(list(found))}", np.median(list(found.values()), axis=0), T_ref, is_measured)
