"""What the UNIFAC tables say of two liquids, as the coefficients of their term in `excess.py`."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from .. import unifac
from ..activity import Unifac
from ..excess import ORDERS, SIZE, binary_terms, mole_fraction, secant
from ..groups import DORTMUND, NEAREST
from ..species import Species
from ..unifac import Counts, ParameterTable
from .kij_terms import mean_of

#: UNIFAC is left to liquids that boil above this, in K.
_CONDENSABLE = 225.0
#: McGowan's volumes in cm3/mol (Abraham and McGowan 1987, Chromatographia 23, 243), and what each bond takes away.
_VOLUMES = {"H": 8.71, "C": 16.35, "N": 14.39, "O": 12.43, "F": 10.48, "Si": 26.83, "P": 24.87, "S": 22.91}
_VOLUMES |= {"Cl": 20.95, "Br": 26.21, "I": 34.53}
_OTHER_ATOM, _BOND, _UNIT_VOLUME = 25.0, 6.56, 75.0
_CH2 = 2
# The tables are read at these temperatures and shares of the area. The middle temperatures count most.
_TS, _T_WEIGHTS = np.array([270.0, 298.15, 340.0, 380.0, 430.0]), np.array([0.3, 1, 1, 0.4, 0.1])
_SHARES = (1 - np.cos(np.linspace(0, np.pi, 11))) / 2
_T, _S = (grid.ravel() for grid in np.meshgrid(_TS, _SHARES, indexing="ij"))
_WEIGHTS = np.repeat(_T_WEIGHTS, 2 * len(_SHARES))
_TERMS = binary_terms(np.ones(2), _T, _S).reshape(-1, SIZE) * _WEIGHTS[:, None]
#: From ln gamma per area on that grid to all the coefficients, and to those that do not depend on T.
_PROJECTION, _LEVEL = (np.linalg.pinv(_TERMS * (np.arange(SIZE) < size)) * _WEIGHTS for size in (SIZE, ORDERS))
#: Some entries give absurd values, as NIST's for a phenol with an amine. So a table's ln gamma per area counts as
#: at most this far from the first table's.
_WIDEST_DISSENT = 5.0


def area(species: Species) -> float:
    """From the formula alone, so that no estimate moves it. Hexane has about 1.2, and water 0.37."""
    atoms = species.substance.atoms
    volume = _BOND + sum(count * (_VOLUMES.get(element, _OTHER_ATOM) - _BOND) for element, count in atoms.items())
    return float((volume / _UNIT_VOLUME) ** (2 / 3))


def is_gas(species: Species) -> bool:
    return not species.own_groups and (species.is_refrigerant or species.Tb < _CONDENSABLE)


def base_table(with_dortmund_2: bool) -> ParameterTable:
    """The table on which the pairs' terms stand. It gives a mixture what lies beyond its binaries."""
    return unifac.DORTMUND_2 if with_dortmund_2 else unifac.DORTMUND_2016


def base_groups(species: Species) -> Counts | None:
    """None for what is no liquid to UNIFAC. These give no estimate, as the pair's term makes up for what they lack."""
    if is_gas(species):
        return None
    if groups := species.groups(DORTMUND) or species.groups(NEAREST):
        return groups
    return as_alkane(species) if species.groups(unifac.NIST.scheme) else None


def as_alkane(species: Species) -> Counts:
    """The groups of a chain of its size."""
    return {_CH2: 6 * area(species) ** 1.5}


def ln_gammas_at(model: Unifac, T: np.ndarray, x: np.ndarray) -> np.ndarray:
    """Of a binary of one table, as `HeldEnthalpy` gives them, but with a temperature for each composition."""
    held, other_T, weight = secant(T)
    found = _ln_gammas(model, held, x)
    return found + weight[:, None] * (found - _ln_gammas(model, other_T, x)) if weight.any() else found


def _ln_gammas(model: Unifac, T: np.ndarray, x1: np.ndarray) -> np.ndarray:
    x, (distinct, index) = np.stack([x1, 1 - x1], 1), np.unique(T, return_inverse=True)
    group_areas, r, t = model.counts * model.areas, model.counts @ model.volumes, distinct[:, None, None]
    q, scaled = group_areas.sum(1), r**model.size_exponent
    size, shape = scaled / (x @ scaled)[:, None], r / q * ((x @ q) / (x @ r))[:, None]
    combinatorial = 1 - size + np.log(size) - 5 * q * (1 - shape + np.log(shape))
    psi = np.exp(-np.clip(model.energies[0] / t + model.energies[1] + model.energies[2] * t, -100, 100))
    beta = (group_areas @ psi)[index]
    means = np.einsum("pi,pik->pk", x, beta)[:, None]
    residual = group_areas * np.log(beta / means) - beta * (x @ group_areas)[:, None] / means
    return combinatorial + q * (1 + np.log((x @ q)[:, None] / q)) + residual.sum(2)


class LiquidPair:
    """Two components that both have `base_groups`."""

    def __init__(self, first: Species, second: Species, with_dortmund_2: bool = True) -> None:
        self.species, self.with_dortmund_2 = (first, second), with_dortmund_2
        self.areas = np.array([area(first), area(second)])
        self.base = base_table(with_dortmund_2).activity([base_groups(s) or {} for s in self.species])

    def ln_gammas(self, T: np.ndarray, x: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """For each point and component: ln gamma without the pair's term, and its slope by each coefficient."""
        return ln_gammas_at(self.base, T, x), binary_terms(self.areas, T, x)

    @cached_property
    def tables(self) -> list[ParameterTable]:
        """Those that have every group and every pair of groups, or else one that guesses."""
        published = [unifac.DORTMUND_2] * self.with_dortmund_2 + [unifac.DORTMUND_2016, unifac.NIST]
        return self._covering(published) or self._covering([published[0].with_nearest_groups()])

    def _covering(self, tables: Sequence[ParameterTable]) -> list[ParameterTable]:
        return [table for table in tables if all(groups := self._groups(table)) and not table.missing(groups)]

    def _groups(self, table: ParameterTable) -> list[Counts]:
        return [s.groups(table.scheme) or {} for s in self.species]

    @property
    def has_water(self) -> bool:
        return any(s.is_water for s in self.species)

    @property
    def is_guessed(self) -> bool:
        return self.tables[0].scheme == NEAREST

    @property
    def is_learned(self) -> bool:
        """Whether the pair is like those that the networks were trained on."""
        return not any(s.is_cut or s.is_light or s.own_groups for s in self.species)

    @property
    def source(self) -> str:
        return mean_of([table.name for table in self.tables])

    @cached_property
    def _on_grid(self) -> tuple[np.ndarray, np.ndarray]:
        """ln gamma per area: of the base, and of each table."""
        x, base = mole_fraction(self.areas, _S), base_table(self.with_dortmund_2)
        own = ln_gammas_at(self.base, _T, x)
        each = [
            own if table.source == base.source else ln_gammas_at(table.activity(self._groups(table)), _T, x)
            for table in self.tables
        ]
        dissent = (np.array(each) - each[0]) / self.areas
        return own / self.areas, each[0] / self.areas + _WIDEST_DISSENT * np.tanh(dissent / _WIDEST_DISSENT)

    @cached_property
    def coefficients(self) -> np.ndarray:
        """Those that give the mean of the tables. The networks start from the first one's heat of mixing, the best."""
        base, each = self._on_grid
        if not self.is_learned:
            return _PROJECTION @ (each.mean(0) - base).ravel()
        return _PROJECTION @ (each[0] - base).ravel() + _LEVEL @ (each.mean(0) - each[0]).ravel()

    @cached_property
    def dilute(self) -> np.ndarray:
        """By table, and for 298 and 340 K: ln gamma per area of each component in the other, and at equal areas."""
        grid = self._on_grid[1].reshape(len(self.tables), len(_TS), len(_SHARES), 2)[:, 1:3]
        middle = grid[:, :, len(_SHARES) // 2]
        return np.stack([grid[:, :, 0, 0], grid[:, :, -1, 1], 4 * middle[..., 0], 4 * middle[..., 1]], 2)
