"""What an update needs of a pair that mixes by kij: a prior, and its bubble points as residuals.

The coefficients are three of k and three of l, as in `KijTerms`.
"""

import math

import numpy as np

from ..cubic import PR
from ..fluid import Fluid
from ..pure import PureFluids, joined
from ..rules import PairwiseRule, bounded_ln_T
from ..species import Species
from .belief import Belief
from .bubble_points import Psat_error
from .kij_terms import KijTerms
from .observations import Observations, PairResiduals

TERMS = 3
#: The standard deviations of the coefficients, relative to the first.
SHAPE = np.array([1, 1.2, 0.3, 1, 0.7, 0.2])
#: That of the first: where the pair was measured before, where it is predicted, and where nothing is known.
_MEASURED_WIDTH, _PREDICTED_WIDTH, _UNKNOWN_WIDTH = 0.015, 0.03, 0.08
#: Of one point: its ln P, its x, and the least of ln sum(K x). Of a whole paper: its k.
_P_SD, _X_SD, _LEAST_SD, _PAPER_BIAS = 0.02, 0.003, 0.002, 0.003
#: Above the model's own bubble pressure there may be no vapour to compare with, so these lower ones are tried.
_SHARES_OF_P = (1.0, 0.85, 0.7, 0.5, 0.3)
#: A point at which the model has no vapour at all counts as this many standard deviations off.
_NO_VAPOUR = 4.0
_STEP = 1e-4


def kij_prior(terms: KijTerms | None) -> Belief:
    if terms is None:
        return Belief.prior(np.zeros(2 * TERMS), _UNKNOWN_WIDTH, SHAPE)
    mean = np.concatenate([np.pad(own, (0, TERMS - len(own))) for own in (terms.k, terms.l)])
    return Belief.prior(mean, _MEASURED_WIDTH if terms.is_measured else _PREDICTED_WIDTH, SHAPE)


def kij_terms(source: str, coefficients: np.ndarray, T_ref: float) -> KijTerms:
    symmetric, asymmetric = coefficients.reshape(2, TERMS).tolist()
    return KijTerms(source, tuple(symmetric), tuple(asymmetric), T_ref, is_measured=True)


def kij_bubble_points(
    pair: tuple[Species, Species], T_ref: float, T: np.ndarray, x: np.ndarray, P: np.ndarray
) -> Observations:
    """The residual is ln sum(K x) at the measured T, x and P, which stays finite where the pressure is steep."""
    pure, polar = joined([s.pure(PR) for s in pair]), np.array([float(s.is_polar_solvent) for s in pair])
    powers = bounded_ln_T(T, T_ref)[:, None] ** np.arange(TERMS)
    Psat_errors = np.array([Psat_error(s, float(T.mean())) for s in pair])
    xs, is_first_lighter = np.stack([x, 1 - x], 1), pair[0].Tb < pair[1].Tb
    has_l = polar.sum() == 1

    def at(c: np.ndarray) -> PairResiduals:
        values, slopes, biases = np.full(len(T), _NO_VAPOUR), np.zeros((len(T), 2 * TERMS)), np.zeros((len(T), 3))
        for n, kl in enumerate(powers @ c.reshape(2, TERMS).T):
            point = _MeasuredLiquid(pure, polar, float(T[n]), xs[n], kl)
            if point.settle(float(P[n]), is_first_lighter):
                by_P, by_x, by_k, by_l = point.slopes()
                sd = math.hypot(_P_SD * by_P, _X_SD * by_x, _LEAST_SD)
                values[n] = (point.ln_sum + by_P * math.log(P[n] / point.P)) / sd
                slopes[n] = np.outer([by_k, by_l * has_l], powers[n]).ravel() / sd
                biases[n] = np.array([*point.y * Psat_errors * abs(by_P), by_k * _PAPER_BIAS]) / sd
        return PairResiduals(values, slopes, biases)

    return Observations("bubble points", T, at)


class _MeasuredLiquid:
    """A measured liquid, and the vapour that the model finds nearest to equilibrium with it."""

    def __init__(self, pure: PureFluids, polar: np.ndarray, T: float, x: np.ndarray, kl: np.ndarray) -> None:
        self.pure, self.polar, self.T, self.x, self.kl = pure, polar, T, x, kl
        self.fluid, self.P, self.y, self.ln_sum = self._fluid_with(kl), math.nan, x, math.nan

    def _fluid_with(self, kl: np.ndarray) -> Fluid:
        symmetric, asymmetric = kl[:, None, None, None] * (1 - np.eye(2))
        return Fluid(self.pure, PairwiseRule(symmetric, asymmetric, np.ones((2, 2)), self.polar))

    def settle(self, P: float, is_first_lighter: bool) -> bool:
        """By successive substitution, from a vapour of the lighter one. False if that only finds the liquid again."""
        for share in _SHARES_OF_P:
            self.P, y = share * P, np.array([0.999, 0.001] if is_first_lighter else [0.001, 0.999])
            liquid = self.fluid.state(self.T, self.P, self.x, "liquid")
            for _ in range(60):
                gas = self.fluid.state(self.T, self.P, y, "gas")
                amounts = self.x * np.exp((liquid.ln_phis - gas.ln_phis).clip(-50, 50))
                y, before = amounts / amounts.sum(), y
                if abs(y[0] - before[0]) < 1e-5:
                    break
            if liquid.b / liquid.V > 1.05 * gas.b / gas.V:
                self.y, self.ln_sum = y, math.log(amounts.sum())
                return True
        return False

    def slopes(self) -> list[float]:
        """Of `ln_sum`, by ln P, x, k and l. It is stationary in y, so the vapour need not be found again."""

        def ln_sum(fluid: Fluid, P: float, x: np.ndarray) -> float:
            ln_K = fluid.state(self.T, P, x, "liquid").ln_phis - fluid.state(self.T, P, self.y, "gas").ln_phis
            return float(self.y @ (ln_K + np.log(x)))

        step_in_x = _STEP * self.x.min()
        here, moved = ln_sum(self.fluid, self.P, self.x), self.x + step_in_x * np.array([1, -1])
        return [
            (ln_sum(self.fluid, self.P * math.exp(_STEP), self.x) - here) / _STEP,
            # The error of a small x is relative, not absolute.
            (ln_sum(self.fluid, self.P, moved) - here) / step_in_x * min(10 * self.x.min(), 1),
            *((ln_sum(self._fluid_with(self.kl + _STEP * way), self.P, self.x) - here) / _STEP for way in np.eye(2)),
        ]
