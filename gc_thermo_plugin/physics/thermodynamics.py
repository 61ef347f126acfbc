"""Relations between properties that more than one part of the package uses."""

import math
from collections.abc import Mapping

from ..heat_capacity import T_STANDARD

# J/(mol K) for each atom of the element in its standard state, as `chemicals.elements` has them.
# Kept here so that an estimate does not wait for that package to load.
ELEMENT_ENTROPIES = {"C": 5.7, "H": 65.35, "N": 95.8, "O": 102.6, "S": 32.1, "P": 41.1, "F": 101.4}
ELEMENT_ENTROPIES |= {"Cl": 111.55, "Br": 76.1, "I": 58.05, "Si": 18.8, "B": 5.9}
#: In K: the floor under Tb for the root of the number of atoms, and the most that it rises to.
TB_FLOOR_PER_ROOT, HIGHEST_TB_FLOOR = 100, 430


def entropy_of_elements(atoms: Mapping[str, float]) -> float | None:
    terms = [(ELEMENT_ENTROPIES.get(symbol) or _other_entropy(symbol)) * count for symbol, count in atoms.items()]
    return sum(terms) if terms and all(terms) else None


def _other_entropy(symbol: str) -> float:
    """0 if it is not known. None of the other elements forms diatomic molecules in its standard state."""
    from chemicals.elements import periodic_table

    return (periodic_table[symbol].S0 or 0.0) if symbol in periodic_table else 0.0


def gibbs_of_formation(Hfg: float, S0g: float, element_entropy: float) -> float:
    return Hfg - T_STANDARD * (S0g - element_entropy)


def lowest_boiling_point(atoms: Mapping[str, float]) -> float:
    """Dispersion forces set a floor under Tb. Alkanes, siloxanes and perfluorocarbons all lie above this one."""
    return min(
        TB_FLOOR_PER_ROOT * math.sqrt(sum(n for symbol, n in atoms.items() if symbol not in ("H", "F"))),
        HIGHEST_TB_FLOOR,
    )


def expansion(T_from: float, T_to: float, Tc: float) -> float:
    """The ratio of a liquid's volumes at two temperatures below Tc, by Rackett's equation with Z = 0.26."""
    return float(0.26 ** ((1 - T_to / Tc) ** (2 / 7) - (1 - T_from / Tc) ** (2 / 7)))
