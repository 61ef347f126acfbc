"""The covariance of gc-gp, in the pieces that fitting and prediction share.

For two molecules of relative sizes s and s':

    k = basis . basis'                        a trend with size, and with the properties estimated before
      + counts . counts'                      group contributions
      + (s s')^dilution counts . counts'      contributions that fade in a large molecule
      + (s s')^growth local_kernel            what similar molecules have in common

Each function of the basis, each kind of token and each descriptor has a weight of its own.
"""

from typing import Any, NamedTuple

import numpy as np

from .targets import Target, Values
from .tokens import Kind

#: The molar mass and the molar refraction of a CH2 group.
_CH2_MASS, _CH2_REFRACTION = 14, 4.6


class Exponents(NamedTuple):
    """The powers of the relative size in the diluted contributions, in the local kernel and in the noise."""

    dilution: Any
    growth: Any
    noise: Any


class LocalWeights(NamedTuple):
    """The variance of each term of `local_kernel`."""

    descriptors: Any
    structure: Any
    descriptors_and_structure: Any
    function: Any
    descriptors_and_function: Any
    close_descriptors: Any


class Hyperparameters(NamedTuple):
    """Variances: of the noise, by kind of token, by local term and by basis function. Then by descriptor."""

    exponents: Exponents
    noise: np.ndarray
    additive: np.ndarray
    diluted: np.ndarray
    local: LocalWeights
    basis: np.ndarray
    inverse_lengths: np.ndarray

    @classmethod
    def unpack(cls, vector: np.ndarray, basis_size: int) -> "Hyperparameters":
        """From the vector that is optimised: the exponents, then the logarithms of the rest."""
        exponents, logarithms = np.split(vector, [len(Exponents._fields)])
        ends = np.cumsum([1, len(Kind), len(Kind), len(LocalWeights._fields), basis_size])
        noise, additive, diluted, local, basis, inverse_lengths = np.split(np.exp(logarithms), ends)
        return cls(
            Exponents(*exponents.tolist()),
            noise,
            additive,
            diluted,
            LocalWeights(*local.tolist()),
            basis,
            inverse_lengths,
        )


def relative_size(n: Any) -> Any:
    return n / 10


def regressors(target: Target, x: Values) -> tuple[list[Any], list[Any]]:
    """The basis of the trend, and what the property's inputs add to the descriptors."""
    n, inputs = x["n"], target.inputs(x)
    one, mass, refraction = n / n, x["MW"] / _CH2_MASS, x["MR"] / _CH2_REFRACTION
    if target.extensive:
        basis = [one, 1 / n, np.log(n), n, mass, refraction]
        return basis + inputs, [3 * value / (n + 2) ** 0.7 for value in inputs]
    return [one, 1 / n, 3 / np.sqrt(n), 10 / (n + 10), mass / n, refraction / n, *inputs], inputs


def local_kernel(weight: LocalWeights, matern: np.ndarray, structure: np.ndarray, function: np.ndarray) -> np.ndarray:
    """From three likenesses, 0 to 1: of the descriptors, of all atom environments, and of the functional ones."""
    return (
        matern
        * (
            weight.descriptors
            + weight.descriptors_and_structure * structure
            + weight.descriptors_and_function * function
        )
        + weight.structure * structure
        + weight.function * function
        + weight.close_descriptors * short_range(matern)
    )


def matern(squared_distance: np.ndarray) -> np.ndarray:
    """(1 + r) exp(-r): Rasmussen and Williams, Gaussian Processes for Machine Learning, eq. 4.17."""
    r = np.abs(squared_distance)  # rounding can take it just below 0
    np.sqrt(r, out=r)
    likeness = np.exp(-r)
    r += 1
    likeness *= r
    return likeness


def short_range(likeness: np.ndarray) -> np.ndarray:
    """The 16th power, which joins only very similar molecules. The floor avoids slow underflows."""
    power = likeness * likeness
    power.clip(0.0025, 1, out=power)
    for _ in range(3):
        power *= power
    return power
