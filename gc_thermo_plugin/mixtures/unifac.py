"""thermo's tables of UNIFAC parameters, with the checks that it leaves out. None of them is copied."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import combinations
from typing import Any

import numpy as np
from thermo import unifac

from .activity import Unifac
from .groups import DORTMUND, NEAREST, subgroups

Counts = Mapping[int, float]
# thermo files NIST's CCl4 and ACCl under the main groups of thiophenes and epoxides.
_NIST_MAIN_GROUPS = {52: 24, 53: 25}
_CYCLOALKANE, _PYRIDINE = 42, 18


@dataclass(frozen=True)
class Table:
    """`source` is the table's name in `thermo.unifac`. The last two fields are those of `Unifac`."""

    name: str
    scheme: str
    source: str
    size_exponent: float = 0.75
    T_range: tuple[float, float] = (200.0, 520.0)

    @cached_property
    def energies(self) -> Mapping[int, Mapping[int, Any]]:
        table = getattr(unifac, self.source)
        if self.source != "DOUFIP2016":
            return table
        # This entry gives cyclohexane in pyridine ln gamma = -198. The pair's parameters of 2006 are sound.
        older, pair = unifac.DOUFIP2006, (_CYCLOALKANE, _PYRIDINE)
        return table | {a: table[a] | {b: older[a][b]} for a, b in (pair, pair[::-1])}

    def with_nearest_groups(self) -> "Table":
        return replace(self, name=f"a guess by {self.name} with the most similar groups", scheme=NEAREST)

    def main_group(self, number: int) -> int:
        listed = subgroups(self.scheme)[number].main_group_id
        return _NIST_MAIN_GROUPS.get(number, listed) if self.scheme == "NIST" else listed

    def missing(self, groups: Sequence[Counts]) -> list[str]:
        """The pairs of main groups that have no parameters. thermo takes them as zero without a word."""
        names = {self.main_group(k): subgroups(self.scheme)[k].main_group for counts in groups for k in counts}
        pairs = combinations(sorted(names), 2)
        return [f"{names[a]}/{names[b]}" for a, b in pairs if not (self._entry(a, b) and self._entry(b, a))]

    def _entry(self, a: int, b: int) -> tuple[float, float, float] | None:
        """A few rows of thermo's VTPR table are misprinted, which shows in their coefficient of T^2."""
        entry = self.energies.get(a, {}).get(b)
        return entry if entry and abs(entry[2]) < 0.5 else None

    def activity(self, groups: Sequence[Counts]) -> Unifac:
        numbers = sorted({number for counts in groups for number in counts})
        mains, listed = list(map(self.main_group, numbers)), subgroups(self.scheme)
        energies = [[self._entry(a, b) or (0.0, 0.0, 0.0) for b in mains] for a in mains]
        return Unifac(
            counts=np.array([[counts.get(number, 0) for number in numbers] for counts in groups], dtype=float),
            volumes=np.array([listed[number].R or 1.0 for number in numbers]),
            areas=np.array([listed[number].Q for number in numbers]),
            energies=np.array(energies).transpose(2, 0, 1).copy(),
            tables=np.zeros(len(numbers), dtype=int),
            size_exponent=self.size_exponent,
            T_range=self.T_range,
        )


DORTMUND_2016 = Table("Dortmund UNIFAC (2016)", DORTMUND, "DOUFIP2016")
DORTMUND_2 = Table("Dortmund UNIFAC 2.0", DORTMUND, "DOUF2IP")
NIST = Table("NIST UNIFAC", "NIST", "NISTUFIP")
PSRK = Table("PSRK", "PSRK", "PSRKIP", 1.0, (40.0, 650.0))
VTPR = Table("VTPR", "VTPR", "VTPRIP", 0.0, (40.0, 650.0))
