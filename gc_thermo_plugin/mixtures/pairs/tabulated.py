"""kij that were fitted to measurements of the pair itself, or are the custom of a trade."""

from functools import cache
from statistics import fmean

import numpy as np
from thermo import interaction_parameters

from ..._tables import read_csv
from ...resolution.sources.errata import erratum
from ..rules import bounded_ln_T
from ..species import Species
from .kij_terms import KijTerms, constant, usual_temperature

FITTED_FILE = "fitted_kij.csv"
_ALKANES = ("74-98-6", "106-97-8", "75-28-5", "109-66-0")
# As is usual in reservoir work: Pedersen, Christensen and Shaikh, Phase Behavior of Petroleum Reservoir Fluids.
_WITH_OIL = {"N2": 0.11, "CO2": 0.115, "H2S": 0.055}


def with_oil(first: Species, second: Species) -> KijTerms | None:
    """For what is defined by its boiling point and density."""
    other, gravity = (second, first.specific_gravity) if first.is_cut else (first, second.specific_gravity)
    if gravity is None:
        return None
    if other.formula == "CH4":
        return constant("kij from specific gravity (Katz and Firoozabadi 1978)", 0.14 * gravity - 0.0668)
    if other.is_hydrocarbon:
        return KijTerms("kij 0, as is usual within an oil")
    if other.formula in _WITH_OIL:
        return constant("the usual kij of this gas with oil", _WITH_OIL[other.formula])
    return None


def chemsep_kij(first: Species, second: Species) -> float | None:
    is_faulty = any(erratum("reject-with-hydrocarbons", "ChemSep PR", each.formula) for each in (first, second))
    if is_faulty and (first.is_hydrocarbon or second.is_hydrocarbon):
        return None
    table = interaction_parameters.IPDB.tables["ChemSep PR"]
    entry = table.get(f"{first.CAS} {second.CAS}") or table.get(f"{second.CAS} {first.CAS}")
    return entry and entry["kij"]


def coolprop_kijs(first: Species, second: Species, Ts: np.ndarray) -> np.ndarray | None:
    if (row := _fitted().get(frozenset((first.CAS, second.CAS)))) is None:
        return None
    return float(row["kij"]) + float(row["slope"]) * bounded_ln_T(Ts, usual_temperature(first, second))


def coolprop_with_alkanes(species: Species) -> float | None:
    """The mean kij with propane, the butanes and pentane, among which it hardly changes."""
    rows = [_fitted().get(frozenset((species.CAS, alkane))) for alkane in _ALKANES]
    return fmean(float(row["kij"]) for row in rows if row) if any(rows) else None


@cache
def _fitted() -> dict[frozenset[str | None], dict[str, str]]:
    return {frozenset((row["CAS1"], row["CAS2"])): row for row in read_csv(FITTED_FILE)}
