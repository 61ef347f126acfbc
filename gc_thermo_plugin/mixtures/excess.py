"""A liquid's excess Gibbs energy: UNIFAC, and a term for each pair that makes it equal to that pair's record.

The term is GE/RT = <q> s1 s2 h(u, T), where q is a molecule's area, s its share of the area, and u = s1 - s2. h is a
sum of Legendre polynomials in u, each times three functions of T. Everything measured is linear in its coefficients.
"""

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.polynomial import legendre

from .activity import Activity, LnGammas

ORDERS, T_TERMS = 8, 3
SIZE = T_TERMS * ORDERS
#: Multiplies the coefficients when the two components change places.
MIRROR = np.tile((-1.0) ** np.arange(ORDERS), T_TERMS)
#: Rows are the Legendre polynomials, and columns the powers of u in them.
_POWERS = np.array([np.pad(legendre.leg2poly(row), (0, ORDERS - 1 - n)) for n, row in enumerate(np.eye(ORDERS))])
_EXPONENTS = np.arange(ORDERS)
_SLOPES = np.roll(_POWERS * _EXPONENTS, -1, axis=1)
_MIDDLE_T = 320.0
#: UNIFAC's polynomials in T are fitted within this range, in K, and run away outside it.
FITTED_RANGE = (250.0, 450.0)
#: Within about this many K beyond that range, the excess heat capacity fades to zero.
_FADING = 40.0
#: The relative step in T over which the excess enthalpy is taken there.
_STEP = 0.02
_HELD_MIDDLE, _HELD_REACH = 310.0, 190.0


class Secant(NamedTuple):
    """ln gamma is that at `T`, and `weight` times its difference from that at `other_T`."""

    T: Any
    other_T: Any
    weight: Any


def secant(T: Any) -> Secant:
    """Outside the fitted range ln gamma goes on straight in 1/T, which holds the excess enthalpy."""
    within = np.clip(T, *FITTED_RANGE)
    held = within + _FADING * np.tanh((T - within) / _FADING)
    other = held * (1 + _STEP)
    return Secant(held, other, (1 / T - 1 / held) / (1 / held - 1 / other))


@dataclass(frozen=True, eq=False)
class HeldEnthalpy:
    """An activity model whose excess enthalpy is held beyond `FITTED_RANGE`."""

    activity: Activity

    def at(self, T: float) -> LnGammas:
        if FITTED_RANGE[0] <= T <= FITTED_RANGE[1]:
            return self.activity.at(T)
        held, other_T, weight = map(float, secant(T))
        near, other = self.activity.at(held), self.activity.at(other_T)
        return lambda x: (1 + weight) * near(x) - weight * other(x)


def T_terms(T: Any) -> np.ndarray:
    """Along a last axis: for a constant excess entropy, enthalpy and heat capacity."""
    ratio = _MIDDLE_T / T
    return np.array([ratio * 0 + 1, 5 * (ratio - 1), 50 * (ratio - 1 - np.log(ratio))]).T


def area_fraction(areas: np.ndarray, x: np.ndarray) -> np.ndarray:
    """Of the first of two components, whose mole fraction is `x`."""
    return x * areas[0] / (x * areas[0] + (1 - x) * areas[1])


def mole_fraction(areas: np.ndarray, s: np.ndarray) -> np.ndarray:
    return area_fraction(1 / areas, s)


def held_T_terms(T: Any) -> np.ndarray:
    """For viscosity, volume and surface tension: they level off beyond any data, and only the cold needs the third."""
    held = _HELD_MIDDLE + _HELD_REACH * np.tanh((T - _HELD_MIDDLE) / _HELD_REACH)
    return np.where([True, True, False], T_terms(held), T_terms(np.minimum(held, _MIDDLE_T)))


def binary_terms(areas: np.ndarray, T: np.ndarray, x: np.ndarray) -> np.ndarray:
    """By point, component and coefficient: what a coefficient of 1 adds to ln gamma."""
    held, other_T, weight = secant(T)
    return terms_at(areas, (1 + weight[:, None]) * T_terms(held) - weight[:, None] * T_terms(other_T), x)


def terms_at(areas: np.ndarray, in_T: np.ndarray, x: np.ndarray) -> np.ndarray:
    """The same, from each point's three functions of T."""
    s = area_fraction(areas, x)[:, None]
    powers = (2 * s - 1) ** _EXPONENTS
    h, slope = powers @ _POWERS.T, powers @ _SLOPES.T
    in_x = np.stack([areas[0] * (1 - s) ** 2 * (h + 2 * s * slope), areas[1] * s**2 * (h - 2 * (1 - s) * slope)], 1)
    return (in_T[:, None, :, None] * in_x[:, :, None, :]).reshape(len(x), 2, SIZE)


@dataclass(frozen=True, eq=False)
class WithPairTerms:
    """`first`, `second`, `coefficients` and `sides` have a row for each pair.

    In a larger mixture u is the mean of `sides` by area, which is 1 for the first, -1 for the second, and between them
    for a third by how much it is like either (Chou 1995, Calphad 19, 315). So a component may be listed twice.
    """

    activity: Activity
    areas: np.ndarray
    first: np.ndarray
    second: np.ndarray
    coefficients: np.ndarray
    sides: np.ndarray

    def at(self, T: float) -> LnGammas:
        base, terms = self.activity.at(T), self.terms_by(T_terms(T))
        return lambda x: base(x) + terms(x)

    def terms_by(self, in_T: np.ndarray) -> LnGammas:
        """What the terms alone add, from the three functions of T."""
        areas, sides = self.areas, self.sides
        in_u = in_T @ self.coefficients.reshape(-1, T_TERMS, ORDERS)
        of_h, of_slope = in_u @ _POWERS, in_u @ _SLOPES
        identity = np.eye(len(areas))
        is_first, is_second = identity[self.first], identity[self.second]

        def ln_gammas(x: np.ndarray) -> np.ndarray:
            s = x * areas
            s /= np.add.reduce(s, 1, keepdims=True)
            powers = np.vander(s.dot(sides.T).ravel(), ORDERS, increasing=True).reshape(len(x), -1, ORDERS)
            h, slope = np.einsum("xpn,pn->xp", powers, of_h), np.einsum("xpn,pn->xp", powers, of_slope)
            one, other = s.dot(is_first.T), s.dot(is_second.T)
            both = one * other
            slopes = (other * h).dot(is_first) + (one * h).dot(is_second) + (both * slope).dot(sides)
            shared = np.add.reduce(both * h, 1, keepdims=True) - np.add.reduce(s * slopes, 1, keepdims=True)
            return areas * (slopes + shared)

        return ln_gammas
