"""The vapour pressure through the boiling point and the critical point, and the Hvap that follows from its slope."""

from dataclasses import replace
from math import exp, hypot, log, sqrt

import numpy as np

from ...errors import EstimationError
from ...heat_capacity import T_STANDARD
from ...physics.constants import ATMOSPHERE, R
from ...physics.vapour_pressure import Wagner, ambrose_walton
from .curve_forms import FORMS
from .liquid_curves import Basis, Line, Shape

#: An ordinary error of the estimated Tb, in ln. A larger one moves the whole curve with it.
_ORDINARY = 0.04
#: Half the 90 % interval of ln P at a measured boiling point: about 1.5 K.
_ERROR_AT_TB = 0.04
# How far ln P may lie from the learned line. Then how far its slope may lie, as a share: from that of corresponding
# states above Tb, from what a constant Hvap implies, and from Kirchhoff's law in the cold.
_OFF_THE_LINE, _OFF_THE_USUAL, _OFF_HVAP, _OFF_KIRCHHOFF = 0.03, 0.05, 0.02, 0.05
_UNITS = np.eye(4).tolist()
# The reduced temperatures at which Hvap is fitted to the slope, with their weights.
_NODES = (0.35, 0.7), (0.5, 1), (0.62, 1), (0.75, 1), (0.93, 0.5)
#: A constant that is further than this factor from the slope pulls Hvap no further.
_LEEWAY = 1.06
_EXACT = 1e5
#: Hvap says so where it misses an estimated constant by more than this share.
_NOTED = 0.02
_LEAST_EXPONENT = 0.15
_WATSON = 0.38


def _line(basis: Basis) -> Line:
    """The curve must pass through the selected Tb, so here even another method's estimate of it stretches the line."""
    surprise = log(basis.constant("Tb") / basis.liquid.Tb)
    held_back = (1 - FORMS["Psat"].stretch) * min(max(surprise, -_ORDINARY), _ORDINARY)
    return replace(basis.line("Psat"), stretch=exp(surprise - held_back))


def _enthalpies(basis: Basis) -> dict[str, float]:
    """The constants that lie on Hvap, each with its temperature."""
    Ts = {"Hvap_298": T_STANDARD, "Hvap_Tb": basis.constant("Tb")}
    return {name: T for name, T in Ts.items() if name in basis.constants and T < 0.95 * basis.constant("Tc")}


def _clapeyron(Psat: Wagner, T: float) -> float:
    """Hvap over d ln P / dT, with Haggenmacher's (1946) difference between the compressibility factors."""
    return R * T * T * sqrt(max(1 - Psat(T) / Psat.Pc * (Psat.Tc / T) ** 3, 0.01))


def _wagner(basis: Basis, line: Line) -> Wagner:
    """Psat and Hvap share one fit."""
    constants = tuple((name, basis.constant(name)) for name in ("Tb", "Tc", "Pc", *_enthalpies(basis)))
    if constants not in basis.vapour_pressures:
        basis.vapour_pressures[constants] = _fitted_wagner(basis, line)
    return basis.vapour_pressures[constants]


def _fitted_wagner(basis: Basis, line: Line) -> Wagner:
    """Through Tb and the critical point; and by least squares, near all else that is known of it."""
    Tb, Tc, Pc = map(basis.constant, ("Tb", "Tc", "Pc"))
    if Tc <= Tb or Pc <= ATMOSPHERE:
        raise EstimationError("it has no boiling point below its critical point")
    usual, cool, cold = ambrose_walton(Tb, Tc, Pc), 0.82 * line.reference, min(basis.coldest, 0.6 * line.reference)
    # Each entry: T, the value wanted there, and how far from it the curve may lie.
    logarithms = [(Tb, log(ATMOSPHERE), 1e-7), *((T, log(line(T)), _OFF_THE_LINE) for T in (cool, line.reference))]
    slopes = [(T, usual.log_slope(T), _OFF_THE_USUAL) for T in ((Tb + Tc) / 2, Tc)]
    slopes += [(T, basis.constant(name) / _clapeyron(usual, T), _OFF_HVAP) for name, T in _enthalpies(basis).items()]
    # Antoine's equation bends too much in the cold, so there Hvap goes on by Kirchhoff's law.
    at_cool = R * cool**2 * log(line(cool + 0.5) / line(cool - 0.5))
    slopes.append((cold, (at_cool + basis.liquid.extra_Cp(cool) * (cool - cold)) / (R * cold**2), _OFF_KIRCHHOFF))
    # With Pc = 1 Pa, a curve with one coefficient of 1 is that coefficient's term.
    terms = [Wagner(Tc, 1, *unit) for unit in _UNITS]
    rows = [[*(term.log(T) / off for term in terms), (wanted - log(Pc)) / off] for T, wanted, off in logarithms]
    rows += [[*(term.log_slope(T) / (off * wanted) for term in terms), 1 / off] for T, wanted, off in slopes]
    return Wagner(Tc, Pc, *_least_squares(rows))


def _least_squares(rows: list[list[float]]) -> list[float]:
    """The last entry of each row is its right-hand side."""
    table = np.array(rows)
    return list(np.linalg.lstsq(table[:, :-1], table[:, -1], rcond=1e-13)[0].tolist())


def _one_pascal(Psat: Wagner, line: Line) -> float:
    """The temperature below which nothing is measured: Newton's steps in 1/T."""
    T = line.reference
    for _ in range(2):
        T /= 1 + Psat.log(T) / (T * Psat.log_slope(T))
    return T


def vapour_pressure(basis: Basis) -> Shape:
    line = _line(basis)
    Psat = _wagner(basis, line)

    def error_given_Tb(T: float) -> float:
        share = log(max(Psat(T), 1e-300) / ATMOSPHERE) / log(1e3 / ATMOSPHERE)
        return hypot(_ERROR_AT_TB, share * line.error(min(T, line.reference)))

    error = error_given_Tb if basis.Tb_is_measured else line.error
    return Shape(Psat, basis.coldest, Psat.Tc, error, (_one_pascal(Psat, line), Psat.Tc))


def enthalpy_of_vaporisation(basis: Basis) -> Shape:
    """A t^n exp(c t) with t = 1 - Tr, fitted to the slope of the vapour pressure and to Hvap_298 and Hvap_Tb."""
    line, constants = _line(basis), _enthalpies(basis)
    Psat = _wagner(basis, line)
    Tc = Psat.Tc

    def by_slope(T: float) -> float:
        return _clapeyron(Psat, T) * Psat.log_slope(T)

    wanted = [(Tr * Tc, by_slope(Tr * Tc), weight) for Tr, weight in _NODES]
    for name, T in constants.items():
        value = min(max(basis.constant(name), by_slope(T) / _LEEWAY), by_slope(T) * _LEEWAY)
        # Two exact points that are close together would swing the rest of the curve.
        crowded = name == "Hvap_298" and abs(T - basis.constant("Tb")) < 0.2 * Tc
        wanted.append((T, value, _EXACT if value == basis.constant(name) and not crowded else 1))
    if min(value for _, value, _ in wanted) <= 0:
        raise EstimationError("its constants give no vapour pressure that rises throughout")
    points = [(1 - T / Tc, log(value), weight) for T, value, weight in wanted]
    log_A, n, c = _least_squares([[w, w * log(t), w * t, w * y] for t, y, w in points])
    if n < _LEAST_EXPONENT:
        n = _LEAST_EXPONENT
        log_A, c = _least_squares([[w, w * t, w * (y - n * log(t))] for t, y, w in points])
    if c < -n:
        # It would not fall throughout, so it takes Watson's course.
        n, c = _WATSON, 0.0
        (log_A,) = _least_squares([[w, w * (y - n * log(t))] for t, y, w in points])

    def Hvap(T: float) -> float:
        t = max(1 - T / Tc, 0)
        return float(t**n * exp(log_A + c * t))

    constant_error = max(map(basis.error_of, constants), default=0.1)

    def error(T: float) -> float:
        return hypot(constant_error, basis.critical_error(T, min(T_STANDARD, line.reference), n))

    notes = tuple(
        f"it follows the slope of Psat, and so differs from the estimated {name} by {deviation:+.0%}"
        for name, T in constants.items()
        if basis.constants[name].kind == "estimated" and abs(deviation := Hvap(T) / basis.constant(name) - 1) > _NOTED
    )
    return Shape(Hvap, basis.coldest, Tc, error, (min(_one_pascal(Psat, line), T_STANDARD), Tc), notes)
