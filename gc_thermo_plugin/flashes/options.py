"""The types of the arguments of `flasher`, which `flash_uncertainty` and the diagrams take too."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any, TypeAlias, TypedDict

from numpy import ndarray

from ..resolution.components import KnownEach

#: A matrix; a mapping from pairs of identifiers or positions; one number for a binary; or "PPR78".
Kij: TypeAlias = Sequence[Sequence[float]] | ndarray | Mapping[Any, float] | float | str
#: For pairs of identifiers or positions: (b12, b21, alpha) with b in K, or a mapping of a12, a21, b12, b21 and alpha.
NrtlPairs: TypeAlias = Mapping[Any, Sequence[float] | Mapping[str, float]]
#: For each component, by identifier or position or in order: its counts of Dortmund subgroups, by name or number.
GroupsEach: TypeAlias = Mapping[Any, Mapping[Any, float]] | Sequence[Mapping[Any, float] | None]


class ModelOptions(TypedDict, total=False):
    """The arguments of `flasher`, but for the components and their known values."""

    model: str
    replace: str
    kij: Kij | None
    kij_T: float
    liquids: int | None
    groups: GroupsEach | None
    allow_missing: bool
    translate: bool | None
    nrtl: NrtlPairs | None
    without: str | Iterable[str] | None


class FlasherOptions(ModelOptions, total=False):
    """The arguments of `flasher`, but for the components."""

    known: KnownEach | None


class FlashArguments(FlasherOptions, total=False):
    """Those, and two specifications: T in K, P in Pa, the vapour fraction, H in J/mol, and S in J/(mol K)."""

    T: float
    P: float
    VF: float
    H: float
    S: float
