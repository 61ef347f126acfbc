"""Properties that vary with temperature: the `Curve`, and the user's own points on one."""

from __future__ import annotations

import math
from bisect import bisect_left
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, fields, replace
from numbers import Real
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from .errors import EstimationError, shown
from .property_records import CURVES, DENSITY
from .provider import Estimate, Kind

#: The 90 % interval at T, as the factors low / value and high / value.
Band: TypeAlias = Callable[[float], tuple[float, float]]


class UnavailableError(EstimationError, KeyError):
    """A property was asked for that the result does not have."""

    __str__ = Exception.__str__


class Point(NamedTuple):
    """A measurement of the user's, in SI."""

    T: float
    value: float


@dataclass(frozen=True)
class Curve:
    """A property as a function of T in K, in SI. Call it for the number, or `at` for the number with its origin.

    A method gives the fields up to `fitted`, of which it needs the first three. The package fills in the rest.
    `band` gives the 90 % interval at T, as the factors low / value and high / value.

    >>> Curve(lambda T: 0.2 - 2e-4 * T, 250, 450)(300)
    0.14
    """

    function: Callable[[float], float]
    Tmin: float
    Tmax: float
    band: Band | None = None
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
        """The SI unit of its values."""
        return CURVES[self.name].unit if self.name else ""

    def __call__(self, T: float) -> float:
        return self.piece_at(T).function(float(T))

    def at(self, T: float) -> Estimate:
        """The value at T in K, with its kind, source, 90 % interval and notes."""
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
        """This curve, or the one that continues it at T in K."""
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

    def __reduce__(self) -> tuple[Any, ...]:
        """Pickled as tables, so that it keeps its values and needs none of the code that made it."""
        table = self if isinstance(self.function, Table) else replace(self, function=(t := _table(self)), band=t.bands)
        return Curve, tuple(getattr(table, field.name) for field in fields(self))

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
        """The reason for each curve that cannot be made."""
        return {name: reason for name in CURVES if isinstance(reason := self._outcome(name), str)}

    def __getitem__(self, name: str) -> Curve:
        if isinstance(found := self._outcome(name), str):
            raise UnavailableError(f"{name} of {self._owner} is unavailable: {found}")
        return found

    def __iter__(self) -> Iterator[str]:
        return (name for name in CURVES if name in self)

    def __len__(self) -> int:
        return sum(1 for _ in self)

    def made(self) -> Made:
        return Made({name: self._outcome(name) for name in CURVES})

    def __reduce__(self) -> tuple[Any, ...]:
        return Curves, (self._owner, self.made().curve)

    def __repr__(self) -> str:
        missing = [f"{name} is unavailable: {reason}" for name, reason in self.unavailable.items()]
        return "\n".join([*map(repr, self.values()), *missing])


@dataclass(frozen=True)
class Made:
    """Each curve, or the reason that there is none. It is the `CurveMaker` of a result that has been pickled."""

    outcomes: Mapping[str, Curve | str]

    def curve(self, name: str) -> Curve:
        if isinstance(found := self.outcomes.get(name, "it was saved without it"), str):
            raise UnavailableError(found)
        return found

    def __call__(self, constants: Mapping[str, Estimate], name: str) -> Curve:
        return self.curve(name)


def points_in(known: Mapping[str, Any], MW: float) -> dict[str, tuple[Point, ...]]:
    """The points among the user's checked values. The rest are constants."""
    points = {name: value for name, value in known.items() if isinstance(value, tuple)}
    if densities := points.pop(DENSITY, None):
        points["Vml"] = tuple(sorted([*points.get("Vml", ()), *(Point(T, MW / 1000 / rho) for T, rho in densities)]))
    return points


_TERMS = 15
# Chebyshev's points with both ends, so that neighbouring series meet exactly.
_NODES = np.cos(np.pi * np.arange(_TERMS)[::-1] / (_TERMS - 1))
_TO_POWERS = np.linalg.inv(np.vander(_NODES))
_TO_LAST_ORDERS = np.linalg.inv(np.polynomial.chebyshev.chebvander(_NODES, _TERMS - 1))[-2:]


class Series(NamedTuple):
    """The logarithm of a property as a polynomial, highest power first. No terms stand for zero.

    Its variable runs from -1 to 1 over the range. It is linear in T; or, for thermo, in ln(1 - T/Tc).
    """

    Tmin: float
    Tmax: float
    terms: tuple[float, ...]


def tabulated(
    function: Callable[[float], float], Tmin: float, Tmax: float, error: float, halvings: int, Tc: float | None = None
) -> list[Series]:
    """Series that follow a function within a relative `error`, with the range halved as often as that takes."""
    if Tc:
        hot, cold = math.log1p(-Tmax / Tc), math.log1p(-Tmin / Tc)
        inner = -Tc * np.expm1((hot + cold) / 2 + (cold - hot) / 2 * _NODES[1:-1])
        Ts = [Tmax, *inner.tolist(), Tmin]
    else:
        Ts = [Tmin, *((Tmin + Tmax) / 2 + (Tmax - Tmin) / 2 * _NODES[1:-1]).tolist(), Tmax]
    values = list(map(function, Ts))
    if min(values) > 0:
        logs = np.log(values)
        if not halvings or np.abs(_TO_LAST_ORDERS @ logs).max() < error:
            # Without its level, the sum loses fewer digits.
            terms = (_TO_POWERS @ (logs - (level := float(logs[_TERMS // 2])))).tolist()
            return [Series(Tmin, Tmax, (*terms[:-1], terms[-1] + level))]
    elif not halvings or max(values) <= 0:
        return [Series(Tmin, Tmax, ())]
    middle = Ts[_TERMS // 2]
    halves = (Tmin, middle), (middle, Tmax)
    return [series for start, end in halves for series in tabulated(function, start, end, error, halvings - 1, Tc)]


@dataclass(frozen=True)
class Table:
    """A function of T as plain numbers. Beyond its series it keeps their last value."""

    series: tuple[Series, ...]
    bands: BandTable | None

    def __call__(self, T: float) -> float:
        Tmin, Tmax, terms = self.series[min(bisect_left(self.series, T, key=lambda s: s.Tmax), len(self.series) - 1)]
        x = min(max((2 * T - Tmin - Tmax) / ((Tmax - Tmin) or 1), -1), 1)
        return math.exp(np.polyval(terms, x)) if terms else 0.0


@dataclass(frozen=True)
class BandTable:
    Ts: tuple[float, ...]
    lows: tuple[float, ...]
    highs: tuple[float, ...]

    def __call__(self, T: float) -> tuple[float, float]:
        return float(np.interp(T, self.Ts, self.lows)), float(np.interp(T, self.Ts, self.highs))


def _table(piece: Curve) -> Table:
    """An end without a limit is tabulated to a tenth of, or to ten times, the temperature at which it begins."""
    start, end = piece.Tmin or piece.Tmax / 10, piece.Tmax if piece.Tmax < math.inf else 10 * piece.Tmin
    is_end = (start, end) != (piece.Tmin, piece.Tmax)
    series = tuple(tabulated(piece.function, start, end, *((1e-7, 8) if is_end else (1e-10, 12))))
    if not piece.band:
        return Table(series, None)
    Ts = np.geomspace(start, end, 20 if is_end else 80).tolist()
    return Table(series, BandTable(tuple(Ts), *zip(*map(piece.band, Ts), strict=True)))
