"""Makes a cubic equation follow each component's own vapour pressure, liquid volume and heat capacity.

Three cubic splines in T/Tc do it: one is added to Soave's alpha, one shifts the volume, and one makes that shift follow
the pressure. All are linear least-squares fits with a penalty on roughness (Eilers and Marx 1996, Stat. Sci. 11, 89).
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..physics.constants import R
from .cubic import Cubic, saturation

Curve = Callable[[float], float | None]
_STEP, _END = 0.05, 1.4
_SIZE = round(_END / _STEP) + 3
_CENTRES = (np.arange(_SIZE) - 1) * _STEP
_B_SPLINE = np.array([[1, 4, 1, 0], [-3, 0, 3, 0], [3, -6, 3, 0], [-1, 3, -3, 1]]) / 6
_FOUR = np.arange(4)
_POINTS = np.arange(0.15, 0.98, 0.025)


class SelectedProperties(NamedTuple):
    """A component's constants and curves, in SI. A curve gives None where it is not to be followed."""

    Tc: float
    Pc: float
    omega: float
    Psat: Curve
    liquid_volume: Curve
    #: The liquid's heat capacity less the ideal gas's.
    residual_Cp: Curve
    #: The liquid's isothermal compressibility, in 1/Pa.
    compressibility: Curve


@dataclass(frozen=True, eq=False)
class PureFluids:
    """Each array has a row for each component. `alphas` and `shifts` hold the splines' coefficients."""

    cubic: Cubic
    Tcs: np.ndarray
    bs: np.ndarray
    kappas: np.ndarray
    alphas: np.ndarray
    shifts: np.ndarray
    #: Likewise of what each Pa takes from the volume besides. Flashers stored by c7f3d12 have none.
    softenings: np.ndarray | None = None

    def softening_at(self, T: float) -> np.ndarray:
        if self.softenings is None:
            return np.zeros(len(self.Tcs))
        columns, weights = _weights(T / self.Tcs)
        return (np.take_along_axis(self.softenings, columns, 1) * weights).sum(1)

    def at(self, T: float | np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """q = a/(bRT), and the volume that is taken from the cubic's. One component may be given many T."""
        Tr = T / self.Tcs
        columns, weights = _weights(Tr)
        rows = np.arange(len(self.Tcs))[:, None]
        alpha = _soave(self.kappas, Tr) + (self.alphas[rows, columns] * weights).sum(1)
        q = self.cubic.omega_a / self.cubic.omega_b * np.maximum(alpha, 1e-12) / Tr
        return q, (self.shifts[rows, columns] * weights).sum(1)


def matched(component: SelectedProperties, cubic: Cubic) -> PureFluids:
    b, kappa = cubic.omega_b * R * component.Tc / component.Pc, cubic.soave_slope(component.omega)
    alpha = _fit_alpha(component, cubic, b, kappa)
    _, qs, packings = saturation(cubic)
    q = cubic.omega_a / cubic.omega_b / _POINTS * (_soave(kappa, _POINTS) + _VALUES @ alpha)
    eta = np.interp(q, qs, packings)
    shift, softening = _fit_shift(component, b, eta), _fit_softening(component, b, eta, _stiffness(cubic, q, eta))
    return PureFluids(cubic, *(np.array([value]) for value in (component.Tc, b, kappa, alpha, shift, softening)))


def plain(cubic: Cubic, Tcs: np.ndarray, Pcs: np.ndarray, omegas: np.ndarray) -> PureFluids:
    """With Soave's alpha as it is, and no shift."""
    kappas, zeros = np.array(list(map(cubic.soave_slope, omegas.tolist()))), np.zeros((len(Tcs), _SIZE))
    return PureFluids(cubic, Tcs, cubic.omega_b * R * Tcs / Pcs, kappas, zeros, zeros)


def joined(fluids: Sequence[PureFluids]) -> PureFluids:
    columns = zip(*((f.Tcs, f.bs, f.kappas, f.alphas, f.shifts, f.softenings) for f in fluids), strict=True)
    return PureFluids(fluids[0].cubic, *map(np.concatenate, columns))


def _soave(kappa: np.ndarray | float, Tr: np.ndarray) -> np.ndarray:
    return (1 + kappa * (1 - np.sqrt(Tr))) ** 2


def _weights(Tr: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """For each temperature, the four coefficients that count there and their weights."""
    position = np.minimum(Tr, _END - 1e-9) / _STEP
    first = position.astype(int)
    return first[:, None] + _FOUR, (position - first)[:, None] ** _FOUR @ _B_SPLINE


def _design(Tr: np.ndarray) -> np.ndarray:
    matrix = np.zeros((len(Tr), _SIZE))
    np.put_along_axis(matrix, *_weights(Tr), axis=1)
    return matrix


_VALUES = _design(_POINTS)
_SLOPES = (_design(_POINTS + 1e-4) - _design(_POINTS - 1e-4)) / 2e-4
_CURVATURES = (_design(_POINTS + 1e-4) - 2 * _VALUES + _design(_POINTS - 1e-4)) / 1e-8
_DIFFERENCES = [np.diff(np.eye(_SIZE), order, axis=0) for order in range(4)]
_AT_TC = _design(np.ones(1))
# Rows of a least-squares problem: the matrix, what it should give, and the error allowed.
_Rows = tuple[np.ndarray, np.ndarray | float, np.ndarray | float]


def _solve(*parts: _Rows) -> np.ndarray:
    """Rows whose target is NaN are left out."""
    normal, right = np.zeros((_SIZE, _SIZE)), np.zeros(_SIZE)
    for matrix, target, error in parts:
        scale = np.ones(len(matrix)) / error
        is_known = np.isfinite(scaled := target * scale)
        rows = matrix[is_known] * scale[is_known, None]
        normal += rows.T @ rows
        right += rows.T @ scaled[is_known]
    return np.linalg.solve(normal, right)


def _sampled(curve: Curve, Tc: float, low: float, high: float) -> np.ndarray:
    found = [curve(Tr * Tc) if low <= Tr <= high else None for Tr in _POINTS.tolist()]
    return np.array([value if value and value > 0 else np.nan for value in found])


def _stiffness(cubic: Cubic, q: np.ndarray, eta: np.ndarray) -> np.ndarray:
    """The slope of B = bP/(RT) with the packing."""
    attraction_slope = (cubic.attraction(eta + 1e-6) - cubic.attraction(eta - 1e-6)) / 2e-6
    return (1 - eta) ** -2 - q * attraction_slope


def _fit_alpha(c: SelectedProperties, cubic: Cubic, b: float, kappa: float) -> np.ndarray:
    ln_Bs, qs, packings = saturation(cubic)
    q_per_alpha = cubic.omega_a / cubic.omega_b / _POINTS
    P = _sampled(c.Psat, c.Tc, 0, 1)
    q = np.interp(-np.log(b * P / (R * c.Tc * _POINTS)), -ln_Bs, qs, left=np.nan, right=np.nan)
    # A vapour pressure is known less well far below 100 Pa, and near Tc it may disagree with the selected Pc.
    ln_P_error = 0.001 * (1 + np.log10(np.maximum(100 / P, 1)) ** 2) * (1 + (_POINTS / 0.9) ** 30)
    size = max(kappa * (1 + kappa), 0.5)  # the scale of alpha's curvature
    rows: list[_Rows] = [
        (_VALUES, q / q_per_alpha - _soave(kappa, _POINTS), ln_P_error / (0.55 * q_per_alpha)),
        (_AT_TC, 0.0, 1e-6),
        (_DIFFERENCES[3], 0.0, 0.2 * size * _STEP**2),
        (_DIFFERENCES[2], 0.0, 2 * size * _STEP**2),
        # A gas above its critical point keeps Soave's alpha, for which the published kij were fitted.
        (_DIFFERENCES[0][_CENTRES > 1.22], 0.0, 1e-7),
    ]
    first = _solve(*rows)

    # The curvature of alpha sets the liquid's Cp, and a vapour pressure hardly fixes it.
    alpha = _soave(kappa, _POINTS) + _VALUES @ first
    slope = -kappa * np.sqrt(_soave(kappa, _POINTS) / _POINTS) + _SLOPES @ first
    q = alpha * q_per_alpha
    eta = np.interp(q, qs, packings)
    thermal_pressure = eta / (1 - eta) - slope * _POINTS * q_per_alpha * cubic.attraction(eta)
    expansion = R * (thermal_pressure / eta) ** 2 / _stiffness(cubic, q, eta) - R
    Cp_per_curvature = R * q_per_alpha * _POINTS**2 * cubic.attractive_terms(eta)
    Cp = _sampled(c.residual_Cp, c.Tc, 0.25, 0.8)
    curvature = (Cp - expansion) / Cp_per_curvature - kappa * (1 + kappa) / (2 * _POINTS**1.5)
    return _solve(*rows, (_CURVATURES, curvature, 0.05 * Cp / Cp_per_curvature))


def _fit_shift(c: SelectedProperties, b: float, eta: np.ndarray) -> np.ndarray:
    """Near Tc no shift can mend a cubic, so it levels off: early for a gas that is mostly met above Tc."""
    top = 0.86 if c.Tc > 250 else 0.76
    volume = _sampled(c.liquid_volume, c.Tc, 0, top) / b
    is_level = _CENTRES[1:] > top + 0.12
    return b * _solve(
        (_VALUES, 1 / eta - volume, 0.001),
        (_DIFFERENCES[2], 0.0, 0.003),
        (_DIFFERENCES[1], 0.0, np.where(is_level, 1e-6, 0.03)),
        (_DIFFERENCES[0], 0.0, 100.0),
    )


def _fit_softening(c: SelectedProperties, b: float, eta: np.ndarray, stiffness: np.ndarray) -> np.ndarray:
    """A cubic's cold liquid is up to three times too stiff. A hot one is too soft, but to stiffen it is not stable."""
    unit = b * b / (R * c.Tc)
    own = 1 / (_POINTS * eta**2 * stiffness)
    lacking = _sampled(c.compressibility, c.Tc, 0, 0.8) * _sampled(c.liquid_volume, c.Tc, 0, 0.8) / unit - own
    is_stiff = np.nan_to_num(lacking) > 0
    if not is_stiff.any():
        return np.zeros(_SIZE)
    spline = _solve(
        (_VALUES, np.where(is_stiff, lacking, np.nan), 0.03 * (own + np.nan_to_num(lacking).clip(0))),
        (_DIFFERENCES[0][_CENTRES > _POINTS[is_stiff].max() + 2.5 * _STEP], 0.0, 1e-6),
        (_DIFFERENCES[2], 0.0, 0.002),
        (_DIFFERENCES[1], 0.0, 0.01),
    )
    return unit * spline.clip(0)
