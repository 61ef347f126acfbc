"""UNIFAC groups from structure, and the checks that thermo leaves out."""

from __future__ import annotations

import warnings
from collections.abc import Mapping, Sequence
from functools import cache
from itertools import combinations
from typing import Any

from thermo import unifac

from ..errors import EstimationError, EstimationWarning, shown
from ..resolution.components import Component
from ..structure.fragmenter import Fragmenter, Group
from ..structure.molecule import Molecule
from ..substance import Substance

DORTMUND = "MODIFIED_UNIFAC"
_TABLES = {"UNIFAC": "UFSG", DORTMUND: "DOUFSG", "PSRK": "PSRKSG"}


def structural_groups(substance: Substance, model: str) -> dict[int, float] | None:
    """Subgroup number to count, or None unless every atom is covered."""
    try:
        return _averaged(substance, model)
    except EstimationError:
        return None


def dortmund_groups(component: Component, tabulated: Mapping[int, int] | None, own: Any) -> dict[int, float]:
    """The user's groups, else thermo's, else those of the structure."""
    name, substance = shown(component.subject.name), component.subject.substance
    if own is not None:
        return _checked(own, name)
    try:
        return dict(tabulated or _averaged(substance, DORTMUND))
    except EstimationError as error:
        raise EstimationError(
            f"{name} has no Dortmund UNIFAC groups: {error}. Give them as groups={{identifier: {{'CH3': 1, ...}}}}"
        ) from None


def interaction_table(groups: Sequence[Mapping[int, float]], allow_missing: bool) -> Any:
    """thermo takes a missing interaction parameter as zero without a word; this does not."""
    unifac.load_unifac_ip()
    table = unifac.DOUFIP2016
    main = {unifac.DOUFSG[k].main_group_id: unifac.DOUFSG[k].main_group for counts in groups for k in counts}
    missing = [f"{main[a]}/{main[b]}" for a, b in combinations(sorted(main), 2) if b not in table.get(a, ())]
    if missing and len(groups) > 1:
        text = f"Dortmund UNIFAC has no published interaction parameters for {', '.join(missing)}"
        if not allow_missing:
            raise EstimationError(f"{text}: use another model, or accept them as zero with allow_missing=True")
        warnings.warn(f"{text}; they are taken as zero", EstimationWarning, stacklevel=4)
    return table


def _checked(own: Any, name: str) -> dict[int, float]:
    if not isinstance(own, Mapping) or not own:
        raise EstimationError(f"the groups of {name} must map subgroups to counts, like {{'CH3': 1, 'OH(P)': 1}}")
    groups = {}
    for key, count in own.items():
        numbers = [k for k, group in unifac.DOUFSG.items() if str(key).upper() in (str(k), group.group.upper())]
        if len(numbers) != 1:
            cause = f"it names the subgroups {numbers}" if numbers else "see thermo.unifac.DOUFSG"
            raise EstimationError(f"{shown(key)} in the groups of {name} is not one Dortmund subgroup: {cause}")
        if not isinstance(count, int | float) or not 0 < count < 1e4:
            raise EstimationError(f"the count of {key} in the groups of {name} must be a positive number")
        groups[numbers[0]] = count
    return groups


@cache
def _fragmenter(model: str) -> Fragmenter:
    """Our exact cover on thermo's patterns: its own search depends on atom order, and is slow to fail."""
    groups = []
    # Of two subgroups with one priority, thermo prefers the later.
    for number, group in sorted(getattr(unifac, _TABLES[model]).items(), reverse=True):
        if group.smarts and group.priority is not None and set(group.atoms) != {"H"}:
            patterns = [group.smarts] if isinstance(group.smarts, str) else group.smarts
            hydrogens = "" if group.hydrogen_from_smarts else f" H{group.atoms.get('H', 0)}"
            groups.append(Group(1, str(number), " | ".join(text + hydrogens for text in patterns), group.priority))
    return Fragmenter(groups)


def _averaged(substance: Substance, model: str) -> dict[int, float]:
    groups: dict[int, float] = {}
    for molecule, x in substance.molecules():
        for number, count in _fragment(molecule, model).items():
            groups[number] = groups.get(number, 0) + x * count
    return groups


def _fragment(molecule: Molecule, model: str) -> dict[int, int]:
    if molecule.unsupported:
        raise EstimationError(molecule.unsupported)
    fragmenter = _fragmenter(model)
    found = fragmenter.fragment(molecule, 1)
    if found.uncovered:
        raise EstimationError(f"no subgroup covers {molecule.describe_atoms(found.uncovered)}")
    return {int(fragmenter.groups[row].label): count for row, count in found.counts().items()}
