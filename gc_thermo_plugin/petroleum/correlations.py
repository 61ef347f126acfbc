"""The trade's correlations for a cut, from its boiling point in K and its specific gravity at 60 F.

Each returns SI, with MW in g/mol.
"""

import math
from collections.abc import Callable

from scipy.optimize import brentq

from ..physics.optics import refractive_index
from ..physics.viscosity import WaltherLine

_PSI = 6894.757293168
_FT3_LBMOL = 62.42796e-6


def kesler_lee(T: float, S: float) -> dict[str, float]:
    """Kesler and Lee (1976).

    >>> round(kesler_lee(500, 0.8)["Tc"], 2)  # an independent implementation
    677.16
    """
    R = 1.8 * T
    Tc = 341.7 + 811 * S + (0.4244 + 0.1174 * S) * R + (0.4669 - 3.2623 * S) * 1e5 / R
    log_Pc = 8.3634 - 0.0566 / S - (0.24244 + 2.2898 / S + 0.11857 / S**2) * 1e-3 * R
    log_Pc += (1.4685 + 3.648 / S + 0.47227 / S**2) * 1e-7 * R**2 - (0.42019 + 1.6977 / S**2) * 1e-10 * R**3
    MW = -12272.6 + 9486.4 * S + (4.6523 - 3.3287 * S) * R
    MW += (1 - 0.77084 * S - 0.02058 * S**2) * (1.3437 - 720.79 / R) * 1e7 / R
    MW += (1 - 0.80882 * S + 0.02226 * S**2) * (1.8828 - 181.98 / R) * 1e12 / R**3
    return {"Tc": Tc / 1.8, "Pc": math.exp(log_Pc) * _PSI, "MW": MW}


def riazi_daubert_1980(T: float, S: float) -> dict[str, float]:
    return {
        "Tc": 19.06232 * T**0.58848 * S**0.3596,
        "Pc": 5.53027e12 * T**-2.3125 * S**2.3201,
        "Vc": 1.7842e-10 * T**2.3829 * S**-1.683,
        "MW": 1.6607e-4 * T**2.1962 * S**-1.0164,
        "Hvap_Tb": 37.32315 * T**1.14086 * S**0.00977089,
        "RI": refractive_index(0.3773 * T**-0.02269 * S**0.9182),
        "Vml_293": 7.6211e-11 * (1.8 * T) ** 2.1262 * S**-1.8688,
    }


def riazi_daubert_1987(T: float, S: float) -> dict[str, float]:
    """Fitted from 300 to 620 K. Above that, MW comes from the API's extended form of the same equation."""

    def form(a: float, b: float, c: float, d: float, e: float, f: float) -> float:
        return float(a * math.exp(b * T + c * S + d * T * S) * T**e * S**f)

    MW = form(1032.1, 9.78e-4, -9.53384, 1.999e-3, 0.97476, 6.51274)
    if T > 620:
        MW = form(42.965, 2.097e-4, -7.78712, 2.08476e-3, 1.26007, 4.98308)
    return {
        "Tc": form(9.5233, -9.314e-4, -0.544442, 6.4791e-4, 0.81067, 0.53691),
        "Pc": form(3.1958e10, -8.505e-3, -4.8014, 5.749e-3, -0.4844, 4.0846),
        "Vc": form(6.049e-8, -2.6422e-3, -0.26404, 1.971e-3, 0.7506, -1.2028) * MW,
        "MW": MW,
        "RI": refractive_index(form(2.3435e-2, 7.029e-4, 2.468, -1.0267e-3, 0.0572, -0.72)),
    }


def _reference_alkane(R: float) -> tuple[float, float, float]:
    """Twu's n-alkane that boils at R degrees Rankine: its Tc in Rankine, 1 - Tb/Tc, and its specific gravity."""
    Tc0 = R / (0.533272 + 0.191017e-3 * R + 0.779681e-7 * R**2 - 0.284376e-10 * R**3 + 0.959468e28 / R**13)
    a = 1 - R / Tc0
    return Tc0, a, 0.843593 - 0.128624 * a - 3.36159 * a**3 - 13749.5 * a**12


def _perturbation(f: float) -> float:
    return ((1 + 2 * f) / (1 - 2 * f)) ** 2


def twu(T: float, S: float) -> dict[str, float]:
    """Twu (1984): the n-alkane of the same boiling point, perturbed by the difference in gravity."""
    R = 1.8 * T
    s = math.sqrt(R)
    Tc0, a, S0 = _reference_alkane(R)
    V0 = (1 - 0.419869 + 0.505839 * a + 1.56436 * a**3 + 9481.7 * a**14) ** -8
    P0 = (3.83354 + 1.19629 * math.sqrt(a) + 34.8888 * a + 36.1952 * a**2 + 104.193 * a**4) ** 2

    def alkane_boils(t: float) -> float:
        return (
            math.exp(5.71419 + 2.71579 * t - 0.28659 * t**2 - 39.8544 / t - 0.122488 / t**2)
            - 24.7522 * t
            + 35.3155 * t**2
        )

    x = math.expm1(5 * (S0 - S))
    Tc = Tc0 * _perturbation(x * (-0.362456 / s + (0.0398285 - 0.948125 / s) * x))
    theta = brentq(lambda t: alkane_boils(t) - R, 2.5, 8)
    MW = math.exp(theta * _perturbation(x * (abs(0.012342 - 0.328086 / s) + (-0.0175691 + 0.193168 / s) * x)))
    x = math.expm1(4 * (S0**2 - S**2))
    Vc = V0 * _perturbation(x * (0.46659 / s + (-0.182421 + 3.01721 / s) * x))
    x = math.expm1(0.5 * (S0 - S))
    shift = x * (2.53262 - 46.1955 / s - 0.00127885 * R + (-11.4277 + 252.14 / s + 0.00230535 * R) * x)
    return {
        "Tc": Tc / 1.8,
        "Pc": P0 * Tc / Tc0 * V0 / Vc * _perturbation(shift) * _PSI,
        "Vc": Vc * _FT3_LBMOL,
        "MW": MW,
    }


def twu_viscosity(T: float, S: float) -> WaltherLine:
    """Twu (1985), through its values at 100 and 210 F. The version in `chemicals` overflows for a cold residue.

    >>> round(twu_viscosity(553.15, 0.845)(313.15), 3)  # an independent implementation
    3.268
    """
    R = 1.8 * T
    s = math.sqrt(R)
    _, a, S0 = _reference_alkane(R)
    alkane_210 = math.exp(4.73227 - 27.0975 * a + 49.4491 * a**2 - 50.4706 * a**4) - 1.5
    alkane_100 = math.exp(0.801621 + 1.37179 * math.log(alkane_210))
    linear, quadratic = abs(1.99873 - 56.7394 / s) * (S - S0), 21.1141 * (S - S0) ** 2 / s
    at_100 = (alkane_100 + 450 / R) ** _perturbation(1.33932 * linear - quadratic) - 450 / R
    at_210 = (alkane_210 + 450 / R) ** _perturbation(linear - quadratic) - 450 / R
    return WaltherLine.through((559.67 / 1.8, at_100), (669.67 / 1.8, at_210))


def soreide_boiling_point(MW: float, S: float) -> float:
    """Søreide (1989), fitted to the fractions of reservoir fluids. It levels off below 1071 K.

    >>> round(soreide_boiling_point(200, 0.83), 2)  # an independent implementation
    532.07
    """
    exponent = -4.922e-3 * MW - 4.7685 * S + 3.462e-3 * MW * S
    return float(1928.3 - 1.695e5 * MW**-0.03522 * S**3.266 * math.exp(exponent)) / 1.8


def soreide_molar_mass(T: float, S: float) -> float:
    return float(brentq(lambda MW: soreide_boiling_point(MW, S) - T, 1, 1e6))


CORRELATIONS: dict[str, Callable[[float, float], dict[str, float]]] = {
    "kesler-lee": kesler_lee,
    "riazi-daubert-1980": riazi_daubert_1980,
    "riazi-daubert-1987": riazi_daubert_1987,
    "twu": twu,
}
