"""The vapour-pressure curves that `chemicals` holds, as evidence for Tb, Tc, Pc and omega."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, lru_cache

from fluids.numerics import brenth

from ...physics.constants import ATMOSPHERE
from ...physics.cubics import boiling_omega, saturation_pressure
from ...property_records import PROPERTIES, Tolerance
from ..tolerances import BOILS_AT_TB
from .chemicals_tables import rows

#: A cubic equation is compared with a curve only between these pressures, in Pa; and with an evaluated curve between
#: these shares of Tc, where it is at its best.
_LOWEST, _HIGHEST = 50.0, 5e5
_COLDEST_SHARE, _HOTTEST_SHARE = 0.6, 0.8
#: How many kelvin beyond its range a curve's own equation is trusted, and how far it is extended at all.
_MARGIN, _FURTHEST = 10.0, 120.0
#: How well a boiling point is known that was reached by extending a curve, given the distance in K.
_EXTENSION_ERROR = Tolerance(BOILS_AT_TB, 0.15)
#: In Pa. A curve that ends above this has a wrong coefficient.
_HIGHEST_POSSIBLE = 1e9
#: Over R. Trouton's rule gives 10.5 at 1 atm, and even methane has 8.8.
LEAST_ENTROPY_OF_VAPORISATION = 8.0
#: Tc, Pc and omega.
CubicConstants = tuple[float, float, float]


@dataclass(frozen=True)
class VapourCurve:
    """An `evaluated` curve runs up to the critical point. The others are Antoine fits to one range."""

    table: str
    pressure: Callable[[float], float]
    Tmin: float
    Tmax: float
    evaluated: bool = False
    #: False for the curve that our estimates give a member of a homologous series.
    measured: bool = True

    @cached_property
    def Tb(self) -> float | None:
        """Where it reaches 1 atm, if it does."""
        if self.evaluated:
            return self._temperature(ATMOSPHERE, self.Tmin, self.Tmax)
        return self._temperature(ATMOSPHERE, self.Tmin - _MARGIN, self.Tmax + _MARGIN)

    @cached_property
    def boiling_range(self) -> tuple[float, float] | None:
        """Where it reaches 1 atm, extended if need be, and within how many kelvin that is known."""
        if self.Tb:
            return self.Tb, 0.0
        (T1, P1), (T2, P2) = ((T, self.pressure(T)) for T in (self.Tmin, self.Tmax))
        if not _LOWEST < P2 < ATMOSPHERE:
            return None
        Tb = T2
        for _ in range(4):
            # Thomson's rule (Chem. Rev. 38, 1946) for Antoine's C gives the curvature that a short range cannot.
            C = 18 - 0.19 * min(Tb, 2 * T2)
            slope = math.log(P2 / P1) / (1 / (T1 + C) - 1 / (T2 + C))
            inverse = 1 / (T2 + C) - math.log(ATMOSPHERE / P2) / slope
            if inverse <= 0 or T1 + C <= 0:
                return None
            Tb = 1 / inverse - C
        return (Tb, _EXTENSION_ERROR.at(Tb - T2)) if Tb - T2 < _FURTHEST else None

    def admits(self, Tb: float) -> bool:
        """Whether it can belong to a liquid with this boiling point."""
        if not self.boiling_range:
            return self.evaluated
        own, uncertainty = self.boiling_range
        return abs(own - Tb) <= max(uncertainty, PROPERTIES["Tb"].agreement.at(Tb))

    @cached_property
    def points(self) -> list[tuple[float, float]]:
        """The temperatures and pressures at which an equation of state is held against it, coldest first."""
        low, high = self.Tmin, self.Tmax
        if self.evaluated:
            low, high = max(low, _COLDEST_SHARE * high), _HOTTEST_SHARE * high
        else:
            high = self._temperature(_HIGHEST, low, high) or high
        low = self._temperature(_LOWEST, low, high) or low
        found = [(T, self.pressure(T)) for T in (low, (low + high) / 2, high)]
        return found if low < high and found[-1][1] > _LOWEST else []

    def deviation(self, Tc: float, Pc: float, omega: float | None, eos: str = "PR") -> float:
        """The largest |ln| of the ratio between a cubic equation's vapour pressure and the curve's."""
        if omega is None:
            return math.inf
        pairs = [(saturation_pressure(T, Tc, Pc, omega, eos), P) for T, P in self.points]
        return max((abs(math.log(ours / P)) for ours, P in pairs if ours), default=math.inf)

    def deviation_beyond(self, ours: CubicConstants, other: CubicConstants) -> float:
        """By how much, in ln P, Peng-Robinson with one Tc, Pc and omega is further from the curve than with another."""
        points = [(P, saturation_pressure(T, *ours), saturation_pressure(T, *other)) for T, P in self.points]
        return max((abs(math.log(a / P)) - abs(math.log(b / P)) for P, a, b in points if a and b), default=0)

    def deviation_through(self, Tb: float, Tc: float, Pc: float) -> float:
        """The deviation of the Peng-Robinson equation that boils at Tb."""
        return self.deviation(Tc, Pc, boiling_omega(Tb, Tc, Pc))

    def _temperature(self, P: float, low: float, high: float) -> float | None:
        if not self.pressure(low) < P < self.pressure(high):
            return None
        return float(brenth(lambda T: math.log(max(self.pressure(T), 1e-300) / P), low, high, xtol=1e-6))


@lru_cache(maxsize=1024)
def stored_curves(cas: int) -> tuple[VapourCurve, ...]:
    """The curves of a CAS number that rise with T, in thermo's order of preference."""
    from chemicals.dippr import EQ101
    from chemicals.vapor_pressure import Antoine, Wagner, Wagner_original

    def bound(equation: Callable[..., float], *coefficients: float) -> Callable[[float], float]:
        return lambda T: float(equation(T, *coefficients))

    found = []
    if row := rows("vapor_pressure", "Psat_data_WagnerMcGarry", "Tmin Tc Pc A B C D").get(cas):
        found.append(VapourCurve("WAGNER_MCGARRY", bound(Wagner_original, *row[1:]), row[0], row[1], True))
    if row := rows("vapor_pressure", "Psat_data_WagnerPoling", "Tmin Tc Pc A B C D").get(cas):
        found.append(VapourCurve("WAGNER_POLING", bound(Wagner, *row[1:]), row[0], row[1], True))
    if row := rows("vapor_pressure", "Psat_data_Perrys2_8", "Tmin Tmax C1 C2 C3 C4 C5").get(cas):
        found.append(VapourCurve("DIPPR_PERRY_8E", bound(EQ101, *row[2:]), row[0], row[1], True))
    if row := rows("vapor_pressure", "Psat_data_VDI_PPDS_3", "Tm Tc Pc A B C D").get(cas):
        found.append(VapourCurve("VDI_PPDS", bound(Wagner, *row[1:]), row[0], row[1], True))
    for table, module, name, columns, base in (
        ("ANTOINE_POLING", "vapor_pressure", "Psat_data_AntoinePoling", "Tmin Tmax A B C", 10.0),
        ("ANTOINE_WEBBOOK", "miscdata", "webbook_data", "AntoineTmin AntoineTmax AntoineA AntoineB AntoineC", math.e),
        ("LANDOLT", "vapor_pressure", "Psat_data_Landolt_Antoine", "Tmin Tmax A B C", math.e),
    ):
        if row := rows(module, name, columns).get(cas):
            found.append(VapourCurve(table, bound(Antoine, *row[2:], base), row[0], row[1]))
    return tuple(curve for curve in found if _rises(curve))


def is_too_flat(pressure: Callable[[float], float], Tmin: float, Tmax: float) -> bool:
    """Whether its slope, by Clausius and Clapeyron, implies less entropy of vaporisation than organic liquids have."""
    P1, P2 = pressure(Tmin), pressure(Tmax)
    if not (0 < P1 < P2 and Tmin < Tmax):
        return False
    heat = math.log(P2 / P1) / (1 / Tmin - 1 / Tmax)  # Hvap / R
    return heat / Tmax + math.log(P2 / ATMOSPHERE) < LEAST_ENTROPY_OF_VAPORISATION


def _rises(curve: VapourCurve) -> bool:
    try:
        return (
            0 < curve.Tmin < curve.Tmax
            and 0 < curve.pressure(curve.Tmin) < curve.pressure(curve.Tmax) < _HIGHEST_POSSIBLE
        )
    except OverflowError:
        return False
