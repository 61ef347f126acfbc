"""thermo's tables of UNIFAC parameters, with the checks that it leaves out. None of them is copied."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import combinations, permutations
from typing import Any

import numpy as np
from thermo import unifac

from ..resolution.sources.errata import errata, erratum
from .activity import Unifac
from .groups import DORTMUND, NEAREST, subgroups

Counts = Mapping[int, float]


@dataclass(frozen=True)
class ParameterTable:
    """`source` is the table's name in `thermo.unifac`. The last two fields are those of `Unifac`.

    The tables for liquids hold nothing themselves, since `HeldEnthalpy` is put around them.
    """

    name: str
    scheme: str
    source: str
    size_exponent: float = 0.75
    T_range: tuple[float, float] = (0.0, 1e5)

    @cached_property
    def energies(self) -> Mapping[int, Mapping[int, Any]]:
        return _mended(self.source, getattr(unifac, self.source))

    def with_nearest_groups(self) -> "ParameterTable":
        return replace(self, name=f"a guess by {self.name} with the most similar groups", scheme=NEAREST)

    def main_group(self, number: int) -> int:
        fault = erratum("main-group", "NISTUFSG", str(number)) if self.scheme == "NIST" else None
        return int(fault.argument) if fault else subgroups(self.scheme)[number].main_group_id

    def missing(self, groups: Sequence[Counts]) -> list[str]:
        """The pairs of main groups that have no parameters. thermo takes them as zero without a word."""
        names = {self.main_group(k): subgroups(self.scheme)[k].main_group for counts in groups for k in counts}
        known, pairs = self.energies, combinations(sorted(names), 2)
        return [f"{names[a]}/{names[b]}" for a, b in pairs if b not in known.get(a, ()) or a not in known.get(b, ())]

    def activity(self, groups: Sequence[Counts]) -> Unifac:
        numbers = sorted({number for counts in groups for number in counts})
        mains, listed = list(map(self.main_group, numbers)), subgroups(self.scheme)
        energies = [[self.energies.get(a, {}).get(b, (0.0, 0.0, 0.0)) for b in mains] for a in mains]
        return Unifac(
            counts=np.array([[counts.get(number, 0) for number in numbers] for counts in groups], dtype=float),
            volumes=np.array([listed[number].R or 1.0 for number in numbers]),
            areas=np.array([listed[number].Q for number in numbers]),
            energies=np.array(energies).transpose(2, 0, 1).copy(),
            tables=np.zeros(len(numbers), dtype=int),
            size_exponent=self.size_exponent,
            T_range=self.T_range,
        )


def _mended(source: str, listed: Mapping[int, Any]) -> Mapping[int, Any]:
    """A table without its wrong entries."""
    table = {a: dict(row) for a, row in listed.items()}
    for fault in errata("take-from", source):
        for a, b in permutations(map(int, fault.key.split())):
            table[a][b] = getattr(unifac, fault.argument)[a][b]
    for fault in errata("drop-quadratic-term", source):
        a, b = map(int, fault.key.split())
        table[a][b] = (*table[a][b][:2], 0.0)
    for fault in errata("delete-pair", source):
        for a, b in permutations(map(int, fault.key.split())):
            del table[a][b]
    return table


DORTMUND_2016 = ParameterTable("Dortmund UNIFAC (2016)", DORTMUND, "DOUFIP2016")
DORTMUND_2 = ParameterTable("Dortmund UNIFAC 2.0", DORTMUND, "DOUF2IP")
NIST = ParameterTable("NIST UNIFAC", "NIST", "NISTUFIP")
PSRK = ParameterTable("PSRK", "PSRK", "PSRKIP", 1.0, (40.0, 650.0))
VTPR = ParameterTable("VTPR", "VTPR", "VTPRIP", 0.0, (40.0, 650.0))
