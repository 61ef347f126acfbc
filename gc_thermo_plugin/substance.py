"""What a molecule and a petroleum cut have in common: all that resolution, mixtures and hosts know of either."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple, Protocol, runtime_checkable

from .curves import Curve
from .provider import Estimate, Structure
from .results import Estimates


class Notation(NamedTuple):
    """`key` tells a substance from every other. `smiles` is None where there is no single structure."""

    key: str
    smiles: str | None = None


class Request(Protocol):
    """The estimates that are wanted of a substance."""

    @property
    def name(self) -> str:
        """What to call the result."""

    @property
    def method(self) -> str: ...

    @property
    def known(self) -> Mapping[str, float]: ...

    def from_structure(self, molecule: Structure) -> Estimates:
        """Runs the method on a molecule."""


@runtime_checkable
class Substance(Protocol):
    """One component of a mixture."""

    @property
    def name(self) -> str: ...

    @property
    def is_cut(self) -> bool:
        """Whether it is a petroleum cut, defined by its boiling point and density, and not one molecule."""

    @property
    def atoms(self) -> Mapping[str, float]:
        """Element symbol to count, hydrogen included."""

    @property
    def formula(self) -> str: ...

    @property
    def MW(self) -> float:
        """The molar mass in g/mol."""

    @property
    def notation(self) -> Notation: ...

    @property
    def unsupported(self) -> str | None:
        """Why it is not neutral and organic, or None."""

    @property
    def record(self) -> Any:
        """The entry of the database of `chemicals` under which its values are stored, or None."""

    def given(self) -> Mapping[str, Estimate]:
        """The values that define it, which nothing stored or estimated replaces."""

    def molecules(self) -> Sequence[tuple[Structure, float]]:
        """What it is made of, with mole fractions."""

    def estimates(self, request: Request) -> Estimates:
        """Its estimates. The known values are inputs to them, and are not among them."""

    def curve(self, name: str, constants: Mapping[str, Estimate]) -> Curve | None:
        """A correlation of its own for these selected constants, which comes before any method's; or None."""
