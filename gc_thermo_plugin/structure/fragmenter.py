"""The one fragmenter: an exact cover by first-order groups, and overlapping groups of higher orders.

Among all exact covers it takes the one with the most groups of the highest priority, then of the next,
and so on. The counts of that cover are unique, so they cannot depend on how the molecule is written.
"""

from collections.abc import Iterable, Mapping
from typing import NamedTuple

from rdkit import Chem

from .cover import best_packing
from .molecule import AtomType, Molecule, View
from .patterns import Atoms, Pattern, parse

# A score has this many bits for each group: more than any count needs, so priorities never trade off.
_BITS = 10


class Group(NamedTuple):
    """A row of a pattern table. A `free` group of a higher order neither hides others nor is hidden."""

    order: int
    label: str
    pattern: str
    priority: float = 0.0
    free: bool = False


class Fragmentation(NamedTuple):
    """`matches` pairs a row of the table with atoms. With any atom uncovered, it is no basis for a sum."""

    matches: list[tuple[int, Atoms]]
    uncovered: Atoms

    def counts(self) -> dict[int, int]:
        counts: dict[int, int] = {}
        for row, _ in self.matches:
            counts[row] = counts.get(row, 0) + 1
        return dict(sorted(counts.items()))


def groups_from(rows: Iterable[Mapping[str, str]]) -> list[Group]:
    return [
        Group(int(row["order"]), row["group"], row["pattern"], float(row.get("priority") or 0), bool(row.get("free")))
        for row in rows
    ]


class Fragmenter:
    """Finds the groups of one table.

    A higher-order match that lies inside a larger one of its order is dropped. With `ignore_methyls`,
    it is enough that its atoms other than methyl groups do.
    """

    def __init__(self, groups: list[Group], benzenoid: bool = False, ignore_methyls: bool = False) -> None:
        self.groups = groups
        self._benzenoid = benzenoid
        self._ignore_methyls = ignore_methyls
        ranked = sorted((r for r, g in enumerate(groups) if g.order == 1), key=lambda r: (groups[r].priority, -r))
        self._scores = {row: 1 << (_BITS * rank) for rank, row in enumerate(ranked)}
        self._uncovered_score = -(1 << (_BITS * (len(ranked) + 1)))
        # Most patterns cannot match a given molecule. Each distinct atom test gets a bit, and a pattern
        # is searched only when the molecule's atom types pass all its tests.
        bits: dict[str, int] = {}
        self._by_type: list[tuple[int, int]] = []
        self._searched: dict[int, list[tuple[int, int, Pattern]]] = {}
        for row, group in enumerate(groups):
            for pattern in parse(group.pattern):
                needed = sum({bits.setdefault(test, 1 << len(bits)) for test in pattern.tests})
                if group.order == 1 and pattern.by_type_alone:
                    self._by_type.append((needed, row))
                else:
                    self._searched.setdefault(group.order, []).append((needed, row, pattern))
        self._tests = [(bit, Chem.AtomFromSmarts(test)) for test, bit in bits.items()]
        self._known_types: dict[AtomType, tuple[int, int]] = {}

    def fragment(self, molecule: Molecule, order: int = 3) -> Fragmentation:
        view = molecule.benzenoid_view if self._benzenoid else molecule.view
        passed, alone = 0, []
        for index, atom_type in enumerate(view.types):
            bits, row = self._known_types.get(atom_type) or self._learn(view, index)
            passed |= bits
            alone.append(row)
        matches, uncovered = self._cover(self._search(view, 1, passed), alone)
        for level in range(2, order + 1):
            matches += self._outermost(view, self._search(view, level, passed))
        if origin := view.origin:
            matches = [(row, tuple(origin[i] for i in atoms)) for row, atoms in matches]
            uncovered = tuple(sorted(origin[i] for i in uncovered))
        return Fragmentation(matches, uncovered)

    def _learn(self, view: View, index: int) -> tuple[int, int]:
        """The tests that an atom of this type passes, and the best group that it forms alone, or -1."""
        atom = view.mol.GetAtomWithIdx(index)
        bits = sum(bit for bit, test in self._tests if test.Match(atom))
        rows = [row for needed, row in self._by_type if needed & bits]
        self._known_types[view.types[index]] = found = (bits, max(rows, key=self._scores.__getitem__, default=-1))
        return found

    def _search(self, view: View, order: int, passed: int) -> list[tuple[int, Atoms]]:
        return [
            (row, atoms)
            for needed, row, pattern in self._searched.get(order, ())
            if needed & passed == needed
            for atoms in pattern.find(view)
        ]

    def _cover(self, found: list[tuple[int, Atoms]], alone: list[int]) -> tuple[list[tuple[int, Atoms]], Atoms]:
        score, missing = self._scores.get, self._uncovered_score
        for row, atoms in found:
            if len(atoms) == 1 and self._scores[row] > score(alone[atoms[0]], missing):
                alone[atoms[0]] = row
        larger, candidates = [], []
        for row, atoms in found:
            if len(atoms) > 1 and (gain := self._scores[row] - sum([score(alone[i], missing) for i in atoms])) > 0:
                larger.append((row, atoms))
                candidates.append((gain, atoms))
        taken = {i for _, atoms in larger for i in atoms}
        if len(taken) < sum([len(atoms) for _, atoms in larger]):
            larger = [larger[k] for k in best_packing(candidates)]
            taken = {i for _, atoms in larger for i in atoms}
        rest = [i for i in range(len(alone)) if i not in taken]
        return larger + [(alone[i], (i,)) for i in rest if alone[i] >= 0], tuple([i for i in rest if alone[i] < 0])

    def _outermost(self, view: View, found: list[tuple[int, Atoms]]) -> list[tuple[int, Atoms]]:
        if len(found) < 2:
            return found
        covers: dict[int, list[frozenset[int]]] = {}
        for row, atoms in found:
            if not self.groups[row].free:
                members = frozenset(atoms)
                for atom in atoms:
                    covers.setdefault(atom, []).append(members)

        def hidden(atoms: Atoms) -> bool:
            core = [i for i in atoms if not (self._ignore_methyls and view.types[i][:3] == (6, 1, 3))] or atoms
            return any(len(other) > len(atoms) and other.issuperset(core) for other in covers[core[0]])

        return [(row, atoms) for row, atoms in found if self.groups[row].free or not hidden(atoms)]
