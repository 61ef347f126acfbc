"""Published and predicted kij, for pairs that a cubic equation describes with one number."""

from functools import cache

import numpy as np
from thermo import interaction_parameters

from .._tables import read_csv
from .pairs import Terms, constant, temperatures, through, usual_temperature
from .ppr78 import extended_kijs
from .rules import warmth
from .species import Species

FITTED_FILE = "fitted_kij.csv"
# As is usual in reservoir work: Pedersen, Christensen and Shaikh, Phase Behavior of Petroleum Reservoir Fluids.
_WITH_OIL = {"N2": 0.11, "CO2": 0.115, "H2S": 0.055}


def with_oil(first: Species, second: Species) -> Terms | None:
    """For what is defined by its boiling point and density."""
    other, gravity = (second, first.specific_gravity) if first.specific_gravity else (first, second.specific_gravity)
    if gravity is None:
        return None
    if other.formula == "CH4":
        return constant("kij from specific gravity (Katz and Firoozabadi 1978)", 0.14 * gravity - 0.0668)
    if other.is_hydrocarbon:
        return Terms("kij 0, as is usual within an oil")
    if other.formula in _WITH_OIL:
        return constant("the usual kij of this gas with oil", _WITH_OIL[other.formula])
    return None


def chemsep_kij(first: Species, second: Species) -> float | None:
    table = interaction_parameters.IPDB.tables["ChemSep PR"]
    entry = table.get(f"{first.CAS} {second.CAS}") or table.get(f"{second.CAS} {first.CAS}")
    return entry and entry["kij"]


def group_kij(first: Species, second: Species) -> Terms | None:
    T_ref = usual_temperature(first, second)
    kijs = extended_kijs(first, second, temperatures(T_ref))
    return None if kijs is None else through("kij of E-PPR78", kijs, T_ref)


def tabulated_kij(first: Species, second: Species) -> Terms | None:
    """The mean of the sources that rest on measurements of the pair, or of its groups. Their errors partly cancel."""
    if first.is_polar_solvent or second.is_polar_solvent:
        return None
    T_ref = usual_temperature(first, second)
    Ts = temperatures(T_ref)
    sources = {"ChemSep": chemsep_kij(first, second), "CoolProp's fit": _fitted_kijs(first, second, Ts)}
    if first.is_nonpolar and second.is_nonpolar:
        sources["E-PPR78"] = extended_kijs(first, second, Ts)
    if not (found := {name: kijs for name, kijs in sources.items() if kijs is not None}):
        return None
    return through(
        f"kij of {mean_of(list(found))}", np.mean(np.broadcast_arrays(Ts, *found.values())[1:], axis=0), T_ref
    )


def mean_of(names: list[str]) -> str:
    return names[0] if len(names) == 1 else f"the mean of {', '.join(names[:-1])} and {names[-1]}"


@cache
def _fitted() -> dict[frozenset[str | None], dict[str, str]]:
    return {frozenset((row["CAS1"], row["CAS2"])): row for row in read_csv(FITTED_FILE)}


def _fitted_kijs(first: Species, second: Species, Ts: np.ndarray) -> np.ndarray | None:
    if (row := _fitted().get(frozenset((first.CAS, second.CAS)))) is None:
        return None
    return float(row["kij"]) + float(row["slope"]) * warmth(Ts, usual_temperature(first, second))


def halocarbon_kij(first: Species, second: Species) -> Terms | None:
    if (first.is_refrigerant and second.is_hydrocarbon) or (second.is_refrigerant and first.is_hydrocarbon):
        return constant("the usual kij of a fluorocarbon with a hydrocarbon", 0.12)
    return None
