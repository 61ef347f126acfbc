"""The patterns of a group table, and how each finds its matches.

A table's `pattern` cell holds one of these, or several joined by ` | `:

- SMARTS. An atom mapped `:1` belongs to the group, but another choice of it makes no new occurrence.
- `SMARTS Hn`: only the matches whose atoms hold n hydrogens in all.
- `ring N`: each smallest ring of N atoms that is not wholly aromatic.
- `A (m) B`, or longer: SMARTS whose first atoms are joined by at least m saturated chain carbons.
- `none`: a row that no pattern selects.
"""

import re
from collections.abc import Iterator

from rdkit import Chem

from ..errors import EstimationError
from .molecule import View

MAX_CHAIN_MATCHES = 2000
Atoms = tuple[int, ...]
_BARE_ATOM = re.compile(r"Cl|Br|[A-Za-z*]")
# What the type of an atom does not settle: its surroundings, and the size and number of its rings.
_CONTEXT = re.compile(r"\$|[rRxv]\d")


class Smarts:
    """`tests` holds, for each atom, the part of its query that its `AtomType` alone decides."""

    def __init__(self, text: str) -> None:
        self.query = Chem.MolFromSmarts(text)
        atoms = list(_atom_terms(text))
        self.tests = [f"[{';'.join(t for t in terms if not _CONTEXT.search(t)) or '*'}]" for terms in atoms]
        self.by_type_alone = len(atoms) == 1 and not _CONTEXT.search(text)
        self._core = [a.GetIdx() for a in self.query.GetAtoms() if not a.GetAtomMapNum()]
        self._parameters = Chem.SubstructMatchParameters()
        self._parameters.maxMatches = 100_000

    def find(self, view: View) -> tuple[Atoms, ...]:
        matches: tuple[Atoms, ...] = view.mol.GetSubstructMatches(self.query, self._parameters)
        if len(matches) > 1 and len(self._core) < len(self.tests):
            return tuple({frozenset(match[i] for i in self._core): match for match in matches}.values())
        return matches


class WithHydrogens(Smarts):
    def __init__(self, text: str, hydrogens: int) -> None:
        super().__init__(text)
        self.hydrogens, self.by_type_alone = hydrogens, False

    def find(self, view: View) -> tuple[Atoms, ...]:
        return tuple(m for m in super().find(view) if sum([view.types[i].hydrogens for i in m]) == self.hydrogens)


class Ring:
    by_type_alone = False

    def __init__(self, size: int) -> None:
        self.size = size
        self.tests = ["[R;A]"]

    def find(self, view: View) -> tuple[Atoms, ...]:
        rings = view.mol.GetRingInfo().AtomRings()
        return tuple(r for r in rings if len(r) == self.size and not all(view.types[i].aromatic for i in r))


class Chain:
    by_type_alone = False

    def __init__(self, parts: list[str]) -> None:
        self.ends = [Smarts(part) for part in parts[::2]]
        self.lengths = [int(part.strip("()")) for part in parts[1::2]]
        self.tests = ["[CX4;!R;!H3]", *(test for end in self.ends for test in end.tests)]

    def find(self, view: View) -> tuple[Atoms, ...]:
        found = [end.find(view) for end in self.ends]
        if not all(found) or len({match[0] for matches in found for match in matches}) < len(found):
            return ()
        links = {
            i for i, t in enumerate(view.types) if t.element == 6 and not t.in_ring and t.degree + t.hydrogens == 4
        }
        growing = [(match[0], match) for match in found[0]]
        for length, matches in zip(self.lengths, found[1:], strict=True):
            targets = {match[0]: match for match in matches}
            longer = []
            for start, atoms in growing:
                for path, end in _walks(view.mol, start, links.difference(atoms)):
                    if len(path) >= length and end in targets and end not in atoms:
                        longer.append((end, atoms + path + targets[end]))
                if len(longer) > MAX_CHAIN_MATCHES:
                    raise EstimationError(f"it has over {MAX_CHAIN_MATCHES} overlapping chain groups")
            growing = longer
        return tuple({frozenset(atoms): atoms for _, atoms in growing}.values())


Pattern = Smarts | Ring | Chain


def parse(cell: str) -> list[Pattern]:
    patterns: list[Pattern] = []
    for text in cell.split(" | "):
        parts = text.split()
        if parts[0] == "ring":
            patterns.append(Ring(int(parts[1])))
        elif len(parts) == 2:
            patterns.append(WithHydrogens(parts[0], int(parts[1].removeprefix("H"))))
        elif text != "none":
            patterns.append(Chain(parts) if len(parts) > 1 else Smarts(text))
    return patterns


def _walks(mol: Chem.Mol, start: int, links: set[int]) -> Iterator[tuple[Atoms, int]]:
    """Each path from `start` through links, with an atom next to its end. Links lie in no ring."""
    stack: list[tuple[int, int, Atoms]] = [(start, -1, ())]
    while stack:
        atom, previous, path = stack.pop()
        for neighbour in mol.GetAtomWithIdx(atom).GetNeighbors():
            index = neighbour.GetIdx()
            if index in links and index != previous:
                stack.append((index, atom, (*path, index)))
            elif index != previous:
                yield path, index


def _atom_terms(smarts: str) -> Iterator[list[str]]:
    """For each atom of a SMARTS, the conditions that `;` joins."""
    position = 0
    while position < len(smarts):
        if smarts[position] == "[":
            terms, depth = [""], 1
            while True:
                position += 1
                character = smarts[position]
                depth += (character == "[") - (character == "]")
                if not depth:
                    break
                if character == ";" and depth == 1 and terms[-1].count("(") == terms[-1].count(")"):
                    terms.append("")
                else:
                    terms[-1] += character
            yield [term.removesuffix(":1") for term in terms]
        elif bare := _BARE_ATOM.match(smarts, position):
            yield [bare[0]]
            position = bare.end() - 1
        position += 1
