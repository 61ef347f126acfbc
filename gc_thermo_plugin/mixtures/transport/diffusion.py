"""Diffusion coefficients, from the dilute gas to the liquid."""

from collections.abc import Sequence

import numpy as np
from rdkit.Chem import rdMolDescriptors

from ...physics.constants import ATMOSPHERE, R
from ..species import Species
from .components import Components

# The diffusion volumes of Fuller, Ensley and Giddings 1969 (J. Phys. Chem. 73, 3679).
_MOLECULES = {"He": 2.67, "Ne": 5.98, "Ar": 16.2, "Kr": 24.5, "Xe": 32.7, "H2": 6.12, "N2": 18.5, "O2": 16.3}
_MOLECULES |= {"CO": 18.0, "CO2": 26.9, "N2O": 35.9, "H3N": 20.7, "H2O": 13.1, "F6S": 71.3, "Cl2": 38.4, "O2S": 41.8}
_ATOMS = {"C": 15.9, "H": 2.31, "O": 6.11, "N": 4.54, "F": 14.7, "Cl": 21.0, "Br": 21.9, "I": 29.8, "S": 22.9}
_RING = -18.3
#: Without an increment, the volume is taken as this share of the liquid's at its boiling point, as it mostly is.
_OF_BOILING_VOLUME = 0.85
#: Wilke and Chang's factors for solvents that associate; water's is that of Hayduk and Laudie 1974.
_ASSOCIATION = {"H2O": 2.26, "CH4O": 1.9, "C2H6O": 1.5}
#: Water diffuses through other solvents so many times slower than its size has it (Olander 1961, AIChE J. 7, 175).
_WATER_CLUSTERS = 2.3
#: In a dense gas, density times D falls with the viscosity to this power (after Riazi and Whitson 1993).
_DENSE_GAS = -0.3


def diffusivities(
    species: Sequence[Species], c: Components, T: float, x: np.ndarray, V: float, mu: float, dense: tuple[float, float]
) -> np.ndarray:
    """Each component's through the rest of the phase, in m2/s. For two it is their Maxwell-Stefan coefficient.

    `dense` is the viscosity over that of the dilute gas, and how far the phase counts as a liquid.
    """
    volumes = 1e6 * c.values("Vml", np.minimum([s.Tb for s in species], 0.9 * c.Tcs))
    thickening, liquid_likeness = dense
    in_gas = _in_gas(species, c.MWs, volumes, T) * ATMOSPHERE * V / (R * T) * thickening**_DENSE_GAS
    pairs = in_gas ** (1 - liquid_likeness) * (_in_liquid(species, c.MWs, volumes, T, x) / mu) ** liquid_likeness
    others = x * (1 - np.eye(len(x)))
    # Wilke 1950. A component that is alone diffuses through itself.
    others += np.diag(others.sum(1) == 0)
    return others.sum(1) / (others / pairs).sum(1)


def _in_gas(species: Sequence[Species], MWs: np.ndarray, boiling_volumes: np.ndarray, T: float) -> np.ndarray:
    """For each pair, at 1 atm."""
    sizes = np.cbrt([_volume(s) or _OF_BOILING_VOLUME * V for s, V in zip(species, boiling_volumes, strict=True)])
    return 1e-7 * T**1.75 * np.sqrt(1 / MWs[:, None] + 1 / MWs) / (sizes[:, None] + sizes) ** 2


def _volume(species: Species) -> float | None:
    atoms = species.substance.atoms
    if species.formula in _MOLECULES or not atoms.keys() <= _ATOMS.keys():
        return _MOLECULES.get(species.formula)
    rings = sum(
        share * (rdMolDescriptors.CalcNumAromaticCarbocycles(one.mol) + rdMolDescriptors.CalcNumHeterocycles(one.mol))
        for one, share in species.substance.molecules()
    )
    return float(sum(count * _ATOMS[element] for element, count in atoms.items()) + rings * _RING)


def _in_liquid(species: Sequence[Species], MWs: np.ndarray, volumes: np.ndarray, T: float, x: np.ndarray) -> np.ndarray:
    """For each pair, D times the viscosity: Wilke and Chang 1955 when dilute, and Vignes's geometric mean between."""
    factors = np.array([_ASSOCIATION.get(s.formula, 1.0) if s.has("[OX2;!H0]") else 1.0 for s in species])
    is_water = np.array([s.is_water for s in species])
    dilute = np.log(7.4e-15 * T * np.sqrt(factors * MWs) / volumes[:, None] ** 0.6)  # a row's solute in each solvent
    dilute -= np.log(_WATER_CLUSTERS) * (is_water[:, None] & ~is_water)
    # In a third component the pair has the mean of the two (Kooijman and Taylor 1991, Ind. Eng. Chem. Res. 30, 1217).
    in_all, own = dilute @ x, dilute.diagonal() * x
    half = (in_all - own)[:, None] / 2 + dilute * x / 2
    found = half + half.T
    np.fill_diagonal(found, in_all)
    return np.exp(found)
