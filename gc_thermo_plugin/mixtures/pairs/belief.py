"""A pair's coefficients, and how well they are known."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

#: A pair's errors have long tails: they follow Student's t with this many degrees of freedom.
DEGREES = 4.0


@dataclass(frozen=True, eq=False)
class Belief:
    """`width` times `shape` are the standard deviations before any data.

    Each row of `information` is a combination of coefficients that data have fixed to within 1.
    """

    mean: np.ndarray
    width: float
    shape: np.ndarray
    information: np.ndarray

    @classmethod
    def prior(cls, mean: np.ndarray, width: float, shape: np.ndarray) -> "Belief":
        return cls(mean, float(width), shape, np.zeros((0, len(mean))))

    @cached_property
    def covariance(self) -> np.ndarray:
        sd = self.width * self.shape
        rows = self.information * sd
        return sd[:, None] * np.linalg.inv(np.eye(len(sd)) + rows.T @ rows) * sd

    def sd_of(self, slopes: np.ndarray) -> np.ndarray:
        """Of quantities that are linear in the coefficients, with a row of `slopes` for each."""
        return np.sqrt(((slopes @ self.covariance) * slopes).sum(-1))

    def mirrored(self, signs: np.ndarray) -> "Belief":
        """For the two components in the other order, which multiplies the coefficients by `signs`."""
        return replace(self, mean=self.mean * signs, information=self.information * signs)
