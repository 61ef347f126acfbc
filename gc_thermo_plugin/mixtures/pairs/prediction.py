"""A pair of liquids without data: the mean of the UNIFAC tables, and a correction by small neural networks."""

from collections.abc import Mapping, Sequence
from functools import cache

import numpy as np

from ..._tables import read_arrays
from ..excess import MIRROR, ORDERS
from ..species import Species
from . import descriptors
from .belief import Belief
from .unifac_mean import LiquidPair

#: The coefficients that the networks correct, and the size of a usual correction. More would invent humps.
LEARNED = np.array([0, 1, 2, ORDERS, ORDERS + 1])
UNITS = np.array([0.16, 0.08, 0.03, 0.08, 0.04])
#: The weights of `descriptors.doubts` in the size of a correction, and the largest size.
_SCALE_WEIGHTS, _LARGEST_SCALE = np.array([0.2, 0.35, 1.0, 0.6, 0.25, 0.9]), 4.0
#: How far the true coefficients are from the predicted ones, relative to the first: by order, and by function of T.
#: Water's activity coefficients bend sharply near pure water, which takes the higher orders.
_BY_ORDER = np.array([1, 0.5, 0.22, 0.12, 0.07, 0.04, 0.025, 0.015])
_BY_ORDER_WITH_WATER = np.array([1, 0.7, 0.42, 0.28, 0.19, 0.12, 0.08, 0.05])
_BY_T_TERM = np.array([1, 0.4, 0.08])
_DRY, _WET = (np.outer(_BY_T_TERM, orders).ravel() for orders in (_BY_ORDER, _BY_ORDER_WITH_WATER))


def file_of(with_dortmund_2: bool) -> str:
    return "pair_networks.npz" if with_dortmund_2 else "pair_networks_without_dortmund_2.npz"


@cache
def networks_in(file: str) -> dict[str, np.ndarray]:
    return {name: values.astype(float) for name, values in read_arrays(file).items()}


def shape_of(pair: Sequence[Species]) -> np.ndarray:
    return _WET if any(s.is_water for s in pair) else _DRY


def scale_of(doubts: np.ndarray) -> np.ndarray:
    return np.minimum(doubts @ _SCALE_WEIGHTS, _LARGEST_SCALE)


def silu(x: np.ndarray) -> np.ndarray:
    return x * (0.5 + 0.5 * np.tanh(x / 2))


def outputs(
    networks: Mapping[str, np.ndarray], molecules: np.ndarray, pair: np.ndarray, learned: np.ndarray
) -> np.ndarray:
    """A row of the `learned` coefficients for each network. Both orders are run, so that the order does not count."""
    embedded = np.tanh((molecules - networks["centre"]) / networks["spread"] @ networks["W0"] + networks["b0"])
    other = embedded[:, ::-1]
    joined = np.concatenate([embedded, other, embedded * other, np.broadcast_to(pair, (len(other), *pair.shape))], 2)
    hidden = silu(silu(joined @ networks["W1"] + networks["b1"]) @ networks["W2"] + networks["b2"])
    found = hidden @ networks["W3"]
    return (found[:, 0] + MIRROR[learned] * found[:, 1]) / 2


def unlikeness(molecules: np.ndarray) -> np.ndarray:
    """0 for two equal molecules, which mix ideally, and 1 for any two that differ by more than isomers do."""
    return np.tanh(np.linalg.norm(molecules[..., 0, :] - molecules[..., 1, :], axis=-1))


def predicted(liquids: LiquidPair) -> Belief:
    networks, doubts = networks_in(file_of(liquids.with_dortmund_2)), descriptors.doubts(liquids)
    mean, shape = liquids.coefficients.copy(), shape_of(liquids.species)
    if not liquids.is_learned:
        return Belief.prior(mean, doubts @ networks["plain_width"], shape)
    molecules = np.array([descriptors.of_molecule(s, liquids.with_dortmund_2) for s in liquids.species])
    found = outputs(networks, molecules, descriptors.of_pair(liquids), LEARNED).mean(0)
    mean[LEARNED] += found * UNITS * scale_of(doubts) * unlikeness(molecules)
    return Belief.prior(mean, doubts @ networks["width"], shape)
