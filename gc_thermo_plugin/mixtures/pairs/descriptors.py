"""The numbers that describe a molecule, and a pair, to the network that corrects UNIFAC."""

import math
from collections.abc import Sequence
from functools import cache

import numpy as np
from rdkit.Chem import rdMolDescriptors

from .. import unifac
from ..groups import DORTMUND, subgroups
from ..species import Species
from .unifac_mean import LiquidPair, area, as_alkane, base_groups, base_table

#: Dortmund subgroups of water, hexane, methanol, benzene, acetone, chloroform, acetonitrile and triethylamine.
_PROBES: tuple[dict[int, float], ...] = (
    {16: 1},
    {1: 2, 2: 4},
    {15: 1},
    {9: 6},
    {1: 1, 18: 1},
    {50: 1},
    {40: 1},
    {1: 3, 2: 2, 35: 1},
)
_ELEMENTS = ("H", "N", "O", "F", "Cl", "Br", "I", "S", "P", "Si")
#: Dortmund's main groups, as far as common compounds have them.
_MAIN_GROUPS = 56
_PAIR_FEATURES = 28


def in_probes(species: Species, with_dortmund_2: bool) -> np.ndarray:
    """Two rows of ln gamma at infinite dilution and 25 C: of the liquid in each probe, per area; and of each in it."""
    if (key := ("probes", with_dortmund_2)) not in species.memo:
        model = base_table(with_dortmund_2).activity([base_groups(species) or as_alkane(species), *_PROBES])
        found = model.at(298.15)(np.eye(len(_PROBES) + 1))
        species.memo[key] = np.array([found[1:, 0] / area(species), found[0, 1:]])
    return species.memo[key]


def of_molecule(species: Species, with_dortmund_2: bool) -> np.ndarray:
    if (key := ("descriptors", with_dortmund_2)) not in species.memo:
        probes = np.arcsinh(in_probes(species, with_dortmund_2)).ravel()
        species.memo[key] = np.concatenate([_bulk(species), probes, _composition(species)])
    return species.memo[key]


def _bulk(species: Species) -> list[float]:
    mol, q = species.substance.molecules()[0][0].mol, area(species)
    logP, refraction = rdMolDescriptors.CalcCrippenDescriptors(mol)
    volume, counts = q**1.5, [rdMolDescriptors.CalcNumHBD(mol), rdMolDescriptors.CalcNumHBA(mol)]
    counts += [rdMolDescriptors.CalcNumRings(mol), rdMolDescriptors.CalcNumAromaticRings(mol)]
    counts += [rdMolDescriptors.CalcNumRotatableBonds(mol), rdMolDescriptors.CalcTPSA(mol) / 20]
    return [
        math.log(q),
        math.log(species.Tb / 400),
        math.log(species.Tb / 400 / q**0.75),  # polar liquids boil high for their size
        math.log(species.selected.Pc * volume / 4e6),
        species.selected.omega,
        math.asinh(logP),
        logP / volume,
        refraction / volume / 25,
        *(math.sqrt(count / volume) for count in counts),
        float(species.is_water),
        float(species.groups(DORTMUND) is None),
    ]


def _composition(species: Species) -> np.ndarray:
    mains, volume = np.zeros(_MAIN_GROUPS + 1), area(species) ** 1.5
    for number, count in (base_groups(species) or {}).items():
        mains[_main_group(number)] += count
    elements = [species.substance.atoms.get(element, 0) for element in _ELEMENTS]
    return np.sqrt(np.concatenate([elements, mains]) / volume)


@cache
def _main_group(number: int) -> int:
    """0 for a rare one."""
    main: int = subgroups(DORTMUND)[number].main_group_id
    return main if main <= _MAIN_GROUPS else 0


def of_pair(liquids: LiquidPair) -> np.ndarray:
    """A row for each order of the two."""
    mean = liquids.dilute.mean(0)
    own = dict(zip((table.source for table in liquids.tables), liquids.dilute[:, 0] - mean[0], strict=True))
    sources = [table.source for table in (unifac.DORTMUND_2, unifac.DORTMUND_2016, unifac.NIST)]
    values = np.arcsinh(
        [
            mean[0] / 2,
            3 * (mean[1] - mean[0]),
            3 * np.diff(liquids.dilute[0], axis=0)[0],
            *(own.get(source, np.zeros(4)) for source in sources),
        ]
    )
    flags = [float(source in own) for source in sources] + [float(liquids.is_guessed)]
    return np.array([[*values[:, order].ravel(), *flags] for order in ([0, 1, 2, 3], [1, 0, 3, 2])])


def doubts(liquids: LiquidPair) -> np.ndarray:
    """What makes UNIFAC less sure: how far from ideal the pair is, how far apart the tables are, and what they lack."""
    ends = liquids.dilute[:, 0, :2]
    is_lacking = all(table.source != unifac.DORTMUND_2016.source for table in liquids.tables)
    size, spread = min(np.abs(ends.mean(0)).mean(), 12) ** 0.8, min(ends.std(0).mean(), 3)
    return np.array([1, size, spread, liquids.is_guessed, is_lacking, liquids.has_water])


def of_any_pair(liquids: LiquidPair) -> tuple[np.ndarray, np.ndarray]:
    """`of_pair` and `doubts`. A pair that no table covers has none of the first, and all of the second."""
    if liquids.tables:
        return of_pair(liquids), doubts(liquids)
    return np.zeros((2, _PAIR_FEATURES)), np.array([1, 1, 0, 1, 1, liquids.has_water])


def sides(species: Sequence[Species], first: np.ndarray, second: np.ndarray, with_dortmund_2: bool) -> np.ndarray:
    """For each pair and component: 1 if it dissolves as the pair's first does, and -1 if as its second does."""
    traits = np.array([in_probes(s, with_dortmund_2)[0] for s in species])
    distances = ((traits[:, None] - traits) ** 2).sum(2) + 1e-12 * (1 - np.eye(len(species)))
    return (distances[second] - distances[first]) / (distances[second] + distances[first])
