"""A substance's subgroups, in each of thermo's UNIFAC tables."""

from collections import Counter
from collections.abc import Mapping
from functools import cache
from typing import Any

from rdkit import Chem
from thermo import unifac

from ..errors import EstimationError, shown
from ..structure.fragmenter import Fragmenter, Group
from ..structure.molecule import Molecule
from ..substance import Substance
from . import patterns

DORTMUND = "MODIFIED_UNIFAC"
#: Dortmund's subgroups, with the most similar one standing in for what it lacks. They give a guess, and no estimate.
NEAREST = "NEAREST"
_SUBGROUPS = {
    "UNIFAC": "UFSG",
    DORTMUND: "DOUFSG",
    NEAREST: "DOUFSG",
    "PSRK": "PSRKSG",
    "NIST": "NISTUFSG",
    "VTPR": "VTPRSG",
}
_TABULATED = ("UNIFAC", DORTMUND, "PSRK")
_PYRANONE = Chem.MolFromSmarts("o:c=O")

_OWN_PATTERNS = {DORTMUND: patterns.DORTMUND, NEAREST: patterns.DORTMUND, "NIST": patterns.NIST, "VTPR": patterns.VTPR}


def subgroups(scheme: str) -> Mapping[int, Any]:
    return getattr(unifac, _SUBGROUPS[scheme])


def structural_groups(substance: Substance, scheme: str) -> dict[int, float] | None:
    """Subgroup number to count, or None unless every atom is covered."""
    try:
        return _averaged(substance, scheme)
    except EstimationError:
        return None


def groups_of(substance: Substance, scheme: str) -> dict[int, float]:
    """The tabulated groups, else those of the structure. The error says why there are none."""
    if scheme in _TABULATED and substance.record:
        tabulated = unifac.UNIFAC_group_assignment_DDBST(substance.record.CASs, scheme)
        if tabulated and tabulated.keys() <= subgroups(scheme).keys():
            return dict(tabulated)
    return _averaged(substance, scheme)


def checked_groups(own: Any, substance: Substance, name: str) -> dict[int, float]:
    """The user's Dortmund subgroups, which must add up to the substance."""
    if not isinstance(own, Mapping) or not own:
        raise EstimationError(f"the groups of {name} must map subgroups to counts, like {{'CH3': 1, 'OH(P)': 1}}")
    groups: dict[int, float] = {}
    for key, count in own.items():
        numbers = [k for k, group in unifac.DOUFSG.items() if str(key).upper() in (str(k), group.group.upper())]
        if len(numbers) != 1:
            cause = f"it names the subgroups {numbers}" if numbers else "see thermo.unifac.DOUFSG"
            raise EstimationError(f"{shown(key)} in the groups of {name} is not one Dortmund subgroup: {cause}")
        if not isinstance(count, int | float) or not 0 < count < 1e4:
            raise EstimationError(f"the count of {key} in the groups of {name} must be a positive number")
        groups[numbers[0]] = groups.get(numbers[0], 0) + count
    if difference := _difference(groups, substance.atoms):
        raise EstimationError(f"the groups of {name} do not add up to {substance.formula}: they have {difference}")
    return groups


# thermo counts the atoms that its patterns match. These subgroups hold others.
_ATOMS: dict[int, dict[str, float]] = {
    27: {"C": 2, "H": 4, "O": 1},
    83: {"C": 1.5, "H": 3, "O": 1},
    86: {"C": 2, "H": 3, "N": 1, "O": 1},
    87: {"C": 2, "H": 2, "N": 1, "O": 1},
    88: {"C": 2, "H": 1, "N": 1, "O": 1},
    89: {"C": 2, "N": 1, "O": 1},
    92: {"C": 2, "H": 4, "N": 1, "O": 1},
}
# The hydrogens that a subgroup loses where its ring carbons carry something else.
_REPLACEABLE_HYDROGENS = {27: 4, 83: 3, 84: 2}


def _difference(groups: Mapping[int, float], atoms: Mapping[str, float]) -> str:
    surplus = {element: -count for element, count in atoms.items()}
    for number, count in groups.items():
        for element, n in _ATOMS.get(number, unifac.DOUFSG[number].atoms).items():
            surplus[element] = surplus.get(element, 0) + count * n
    replaceable = sum(count * _REPLACEABLE_HYDROGENS.get(number, 0) for number, count in groups.items())
    if 0 < surplus.get("H", 0) <= replaceable:
        surplus["H"] = 0
    # An average over molecules has no whole counts, and can be matched only roughly.
    slack = 1e-6 if all(count == round(count) for count in atoms.values()) else 0.05 * sum(atoms.values())
    wrong = {element: n for element, n in surplus.items() if abs(n) > slack}
    return ", ".join(f"{abs(n):.3g} {element} too {'many' if n > 0 else 'few'}" for element, n in wrong.items())


@cache
def _fragmenter(scheme: str, benzenoid: bool) -> Fragmenter:
    """Our exact cover on thermo's patterns: its own search depends on atom order, and is slow to fail."""
    groups = [Group(1, *row) for row in _OWN_PATTERNS.get(scheme, ())]
    replaced = {int(number) for group in groups for number in group.label.split("+")}
    groups += [Group(1, *row) for row in patterns.NEAREST if scheme == NEAREST]
    # Of two subgroups with one priority, thermo prefers the later.
    for number, group in sorted(subgroups(scheme).items(), reverse=True):
        if number not in replaced and group.smarts and group.priority is not None and set(group.atoms or "") != {"H"}:
            texts = [group.smarts] if isinstance(group.smarts, str) else group.smarts
            hydrogens = "" if group.hydrogen_from_smarts or not group.atoms else f" H{group.atoms.get('H', 0)}"
            # NIST's ring amines rank so high that they would take the nitrogen of a lactam.
            texts = [text.replace("[NX3;R]", "[NX3;R;!$(NC=O)]") for text in texts]
            groups.append(Group(1, str(number), " | ".join(text + hydrogens for text in texts), group.priority))
    return Fragmenter(groups, benzenoid)


def _averaged(substance: Substance, scheme: str) -> dict[int, float]:
    groups: dict[int, float] = {}
    for molecule, x in substance.molecules():
        if (key := f"{scheme} subgroups") not in molecule.memo:
            molecule.memo[key] = _fragment(molecule, scheme)
        for number, count in molecule.memo[key].items():
            groups[number] = groups.get(number, 0) + x * count
    return groups


def _fragment(molecule: Molecule, scheme: str) -> dict[int, int]:
    if molecule.unsupported:
        # Water and the inorganic gases are subgroups by themselves.
        whole = [number for number, group in subgroups(scheme).items() if group.atoms == molecule.atoms]
        if not whole or "C" in molecule.atoms or Chem.GetFormalCharge(molecule.mol):
            raise EstimationError(molecule.unsupported)
        return {whole[0]: 1}
    # RDKit takes the lactone ring of a coumarin for aromatic, and the tables do not.
    fragmenter = _fragmenter(scheme, molecule.mol.HasSubstructMatch(_PYRANONE))
    found = fragmenter.fragment(molecule, 1)
    if found.uncovered:
        raise EstimationError(f"no subgroup covers {molecule.describe_atoms(found.uncovered)}")
    return Counter(int(number) for row, _ in found.matches for number in fragmenter.groups[row].label.split("+"))
