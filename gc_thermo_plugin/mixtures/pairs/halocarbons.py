"""kij of a fluorocarbon with another halocarbon, a hydrocarbon, CO2 or an aprotic solvent, from their structures."""

from typing import NamedTuple

import numpy as np
from rdkit import Chem

from ..species import Species
from .kij_terms import KijTerms, constant
from .tabulated import coolprop_with_alkanes

_HALOGENS = ("F", "Cl", "Br", "I")
#: Of each of `products`, as gc_thermo_plugin.fitting.fitted_kij prints them.
WEIGHTS = (0.125, 0.128, 0.134, 0.852, 0.100)


class Traits(NamedTuple):
    """Each is an intensity from 0 to 1. A hydrogen beside halogens is acidic, and bonds to the last three."""

    fluorine: float
    acidity: float
    carbon_dioxide: float
    oxygen: float
    unsaturation: float


def halocarbon_kij(first: Species, second: Species) -> KijTerms | None:
    if (found := products(first, second)) is None:
        return None
    other, halocarbon = (first, second) if first.is_hydrocarbon else (second, first)
    if other.is_hydrocarbon and (with_alkanes := coolprop_with_alkanes(halocarbon)) is not None:
        attraction = WEIGHTS[-1] * Traits(*_traits(halocarbon)).acidity * Traits(*_traits(other)).unsaturation
        return constant("kij estimated from CoolProp's fits with light alkanes", with_alkanes - float(attraction))
    return constant("kij estimated from the structures, as for like refrigerants", max(float(found @ WEIGHTS), -0.15))


def products(first: Species, second: Species) -> np.ndarray | None:
    """Unlike fluorination or acidity makes a pair shun each other, and an acid draws a base."""
    if not (first.is_fluorocarbon or second.is_fluorocarbon) or not (_is_covered(first) and _is_covered(second)):
        return None
    gap = Traits(*(_traits(first) - _traits(second)))
    return np.array([gap.fluorine**2, *(gap.acidity * other for other in gap[1:])])


def _is_covered(species: Species) -> bool:
    elements = species.substance.atoms.keys()
    return "C" in elements and elements <= {"C", "H", "O", *_HALOGENS} and not species.has("[OH,O+]")


def _traits(species: Species) -> np.ndarray:
    if species.formula == "CO2":
        return np.array(Traits(0, 0, 1, 0, 0))
    return sum((x * np.array(_of_molecule(m.mol, m.atoms)) for m, x in species.substance.molecules()), np.zeros(5))


def _of_molecule(mol: Chem.Mol, atoms: dict[str, int]) -> Traits:
    def halogens(atom: Chem.Atom) -> int:
        return sum(neighbour.GetSymbol() in _HALOGENS for neighbour in atom.GetNeighbors())

    carbons, size = [atom for atom in mol.GetAtoms() if atom.GetSymbol() == "C"], mol.GetNumHeavyAtoms()
    acidity = sum(
        c.GetTotalNumHs() ** 0.5 * (halogens(c) + 0.4 * sum(map(halogens, c.GetNeighbors()))) for c in carbons
    )
    fluorine = atoms.get("F", 0) / max(sum(atoms.get(element, 0) for element in ("H", *_HALOGENS)), 1)
    return Traits(
        fluorine=fluorine,
        acidity=min(acidity / size, 1) ** 0.5,
        carbon_dioxide=0,
        oxygen=(1 - fluorine) * atoms.get("O", 0) / size,  # fluorine beside it takes away its basicity
        unsaturation=sum(c.GetTotalDegree() < 4 for c in carbons) / size,
    )
