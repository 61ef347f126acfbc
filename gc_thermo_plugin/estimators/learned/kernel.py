"""The covariance of gc-gp, in the pieces that fitting and prediction share.

For two molecules of relative sizes s and s':

    k = basis . basis'                        a trend with size, and with the properties estimated before
      + counts . counts'                      group contributions
      + (s s')^dilution counts . counts'      contributions that fade in a large molecule
      + (s s')^growth local_kernel            what similar molecules have in common

A computed value is the true one plus a bias, which has group contributions and a local kernel of its own.
Each function of the basis, each kind of token and each descriptor has a weight of its own.
"""

from typing import Any, NamedTuple

import numpy as np

from .targets import RegressionTarget, Values
from .tokens import Kind

#: The molar mass and the molar refraction of a CH2 group.
_CH2_MASS, _CH2_REFRACTION = 14, 4.6


class Exponents(NamedTuple):
    """The powers of the relative size in the diluted contributions, in the local kernel and in the noise."""

    dilution: Any
    growth: Any
    noise: Any


class LocalTerms(NamedTuple):
    """The terms of the local kernel, or the variance of each."""

    descriptors: Any
    structure: Any
    descriptors_and_structure: Any
    function: Any
    descriptors_and_function: Any
    close_descriptors: Any


class Hyperparameters(NamedTuple):
    """All but the exponents and the inverse lengths are variances."""

    exponents: Exponents
    #: Of a measured value, and of a computed one.
    noise: np.ndarray
    #: By kind of token.
    additive: np.ndarray
    diluted: np.ndarray
    #: Of the bias of computed values: by kind of token, and as a share of the local kernel.
    additive_bias: np.ndarray
    local_bias: np.ndarray
    local: LocalTerms
    #: By function of the basis, and by descriptor.
    basis: np.ndarray
    inverse_lengths: np.ndarray

    @classmethod
    def unpack(cls, vector: np.ndarray, basis_size: int) -> "Hyperparameters":
        """From the vector that is optimised: the exponents, then the logarithms of the rest."""
        exponents, logarithms = np.split(vector, [len(Exponents._fields)])
        ends = np.cumsum([2, len(Kind), len(Kind), len(Kind), 1, len(LocalTerms._fields), basis_size])
        noise, additive, diluted, additive_bias, local_bias, local, basis, inverse_lengths = np.split(
            np.exp(logarithms), ends
        )
        powers, terms = Exponents(*exponents.tolist()), LocalTerms(*local.tolist())
        return cls(powers, noise, additive, diluted, additive_bias, local_bias, terms, basis, inverse_lengths)


def relative_size(n: Any) -> Any:
    return n / 10


def regressors(target: RegressionTarget, x: Values) -> tuple[list[Any], list[Any]]:
    """The basis of the trend, and what the property's inputs add to the descriptors."""
    n, inputs, alignment = x["n"], target.inputs(x), x["dipole_alignment"]
    one, mass, refraction = n / n, x["MW"] / _CH2_MASS, x["MR"] / _CH2_REFRACTION
    if target.extensive:
        basis = [one, 1 / n, np.log(n), n, mass, refraction, alignment]
        return basis + inputs, [3 * value / (n + 2) ** 0.7 for value in inputs]
    return [one, 1 / n, 3 / n**0.5, 10 / (n + 10), mass / n, refraction / n, 6 * alignment / n, *inputs], inputs


def local_terms(matern: np.ndarray, structure: np.ndarray, function: np.ndarray) -> LocalTerms:
    """From three likenesses, 0 to 1: of the descriptors, of all atom environments, and of the functional ones."""
    return LocalTerms(
        descriptors=matern,
        structure=structure,
        descriptors_and_structure=matern * structure,
        function=function,
        descriptors_and_function=matern * function,
        close_descriptors=short_range(matern),
    )


def local_kernel(weights: LocalTerms, terms: LocalTerms) -> Any:
    return sum(weight * term for weight, term in zip(weights, terms, strict=True))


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
    np.maximum(power, 0.0025, out=power)
    for _ in range(3):
        power *= power
    return power
