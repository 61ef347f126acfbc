"""Properties that vary with temperature: their names, the `Curve`, and the user's own points on one."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from numbers import Real
from typing import Any, NamedTuple

from .errors import EstimationError, shown
from .provider import PROPERTIES, Estimate, Kind, Property

CURVES: Mapping[str, Property] = {
    "Psat": Property("Pa", "vapour pressure", 1e-30, 2e9),
    "Hvap": Property("J/mol", "enthalpy of vaporisation", 50, 2e7),
    "Vml": Property("m3/mol", "liquid volume", 4e-6, 0.05),
    "Cpl": Property("J/(mol K)", "liquid heat capacity", 5, 1e5),
    "Cpg": PROPERTIES["Cpg"]._replace(meaning="ideal-gas heat capacity"),
    "mul": Property("Pa s", "liquid viscosity", 1e-6, 1e8),
    "kl": Property("W/(m K)", "liquid thermal conductivity", 0.005, 200),
    "sigma": Property("N/m", "surface tension", 1e-6, 4),
}
#: These are zero at the critical point, and beyond it.
VANISHING = frozenset({"Hvap", "sigma"})


class UnavailableError(EstimationError, KeyError):
    """A property was asked for that the result does not have."""

    __str__ = Exception.__str__


class Point(NamedTuple):
    """A measurement of the user's, in SI."""

    T: float
    value: float


@dataclass(frozen=True)
class Curve:
    """A property as a function of T/K, in SI. Call it for the number, or `at` for the number with its origin.

    A method gives the fields up to `fitted`, of which it needs the first three. The package fills in the rest.

    >>> Curve(lambda T: 0.2 - 2e-4 * T, 250, 450)(300)
    0.14
    """

    function: Callable[[float], float]
    Tmin: float
    Tmax: float
    #: The 90 % interval at T, as the factors low / value and high / value.
    band: Callable[[float], tuple[float, float]] | None = None
    notes: tuple[str, ...] = ()
    #: The part of the range that rests on data, if not all of it. Elsewhere a value is noted as extrapolated.
    fitted: tuple[float, float] | None = None
    kind: Kind = "estimated"
    source: str = ""
    name: str = ""
    #: The curves that take over outside the range.
    below: Curve | None = None
    above: Curve | None = None
    points: tuple[Point, ...] = ()

    @property
    def unit(self) -> str:
        return CURVES[self.name].unit if self.name else ""

    def __call__(self, T: float) -> float:
        return self.piece_at(T).function(float(T))

    def at(self, T: float) -> Estimate:
        piece = self.piece_at(T)
        value, notes = piece.function(float(T)), piece.notes
        low, high = (value * factor for factor in piece.band(T)) if piece.band else (None, None)
        start, end = piece.fitted or (piece.Tmin, piece.Tmax)
        if not start <= T <= end:
            notes = (*notes, f"extrapolated: its range is {start:.0f} to {end:.0f} K")
        if any(math.isclose(T, point.T) and math.isclose(value, point.value, rel_tol=1e-5) for point in self.points):
            return Estimate(value, self.unit, "user", "user")
        return Estimate(value, self.unit, piece.kind, piece.source, low, high, notes)

    def piece_at(self, T: float) -> Curve:
        if not isinstance(T, Real) or not 0 < T < math.inf:
            raise EstimationError(f"{self.name or 'a curve'} needs one temperature above 0 K, not {shown(T)}")
        if T < self.Tmin and self.below:
            return self.below.piece_at(T)
        if T > self.Tmax and self.above:
            return self.above.piece_at(T)
        return self

    def pieces(self) -> list[Curve]:
        """This curve and those that continue it, coldest first."""
        return [*(self.below.pieces() if self.below else ()), self, *(self.above.pieces() if self.above else ())]

    def __repr__(self) -> str:
        return (
            f"<{self.name or 'curve'} in {self.unit}, {self.Tmin:.0f} to {self.Tmax:.0f} K: {self.kind}, {self.source}>"
        )


class Curves(Mapping[str, Curve]):
    """Name to `Curve`. Each is made when first asked for; `unavailable` gives the reason for each that cannot be."""

    def __init__(self, owner: str, make: Callable[[str], Curve]) -> None:
        self._owner, self._make = owner, make
        self._made: dict[str, Curve | str] = {}

    def _outcome(self, name: Any) -> Curve | str:
        if name not in CURVES:
            return f"the curves are {', '.join(CURVES)}"
        if name not in self._made:
            try:
                self._made[name] = self._make(name)
            except EstimationError as error:
                self._made[name] = str(error)
        return self._made[name]

    @property
    def unavailable(self) -> dict[str, str]:
        return {name: reason for name in CURVES if isinstance(reason := self._outcome(name), str)}

    def __getitem__(self, name: str) -> Curve:
        if isinstance(found := self._outcome(name), str):
            raise UnavailableError(f"{name} of {self._owner} is unavailable: {found}")
        return found

    def __iter__(self) -> Iterator[str]:
        return (name for name in CURVES if name in self)

    def __len__(self) -> int:
        return sum(1 for _ in self)

    def __repr__(self) -> str:
        missing = [f"{name} is unavailable: {reason}" for name, reason in self.unavailable.items()]
        return "\n".join([*map(repr, self.values()), *missing])


def points_in(known: Mapping[str, Any]) -> dict[str, tuple[Point, ...]]:
    """The points among the user's checked values. The rest are constants."""
    return {name: value for name, value in known.items() if isinstance(value, tuple)}
