"""Continues an ideal-gas heat capacity beyond its range, towards the limits that a molecule's motions set."""

import math
from collections.abc import Callable, Mapping
from dataclasses import replace
from itertools import pairwise

import numpy as np

from ..curves import Curve
from ..heat_capacity import WAKING_RANGE, HeatCapacity, beyond_cold_end, beyond_hot_end
from ..physics.constants import R
from .splicing import end_piece, log_slope

#: A continuation is a polynomial through these shares of its range, which begins at the first of these temperatures.
_NODES, _COLDEST = (1 - np.cos(np.linspace(0, np.pi, 7))) / 2, 1.0
#: It ends after so many of its decay lengths, and is level from there. No decay is quicker than so many K.
_LENGTHS, _SHORTEST = 4.5, 100.0
#: A range that begins below this, or ends above that, in K, needs no continuation.
_COLD_ENOUGH, _HOT_ENOUGH = 20.0, 4999.0
#: A table continues another only if the two agree within this share where they meet.
_AGREEMENT = 0.04


def with_sequel(curve: Curve, sequel: Curve) -> Curve:
    """Above its range it goes on as another table does, which is scaled to meet it."""
    factor, seam = curve.function(curve.Tmax) / sequel.function(curve.Tmax), curve.Tmax
    if curve.above or abs(factor - 1) > _AGREEMENT:
        return curve
    ends, above = np.geomspace(seam, sequel.Tmax, math.ceil(math.log2(sequel.Tmax / seam)) + 1).tolist(), None
    for start, end in reversed(list(pairwise(ends))):
        function = _polynomial(start, end, lambda T: factor * sequel.function(min(T, sequel.Tmax)))
        note = f"beyond the range of {curve.source}, which ends at {seam:.0f} K: continued from its end"
        above = replace(sequel, function=function, Tmin=start, Tmax=end, notes=(note,), fitted=None, above=above)
    return replace(curve, above=above)


def with_limits(curve: Curve, atoms: Mapping[str, float]) -> Curve:
    """When hot every vibration adds R, and when cold none does."""
    count = sum(atoms.values())
    least = R * min(1.5 + count, 4)
    most = R * max(3 * count - 1.5, 2.5)  # of a linear molecule, which is R / 2 above any other

    def colder(piece: Curve) -> Curve:
        if piece.below or piece.Tmin < _COLD_ENOUGH:
            return replace(piece, below=piece.below and colder(piece.below))
        edge, value, slope = _at_end(piece, cold=True)
        below = _piece(piece, _COLDEST, edge, lambda T: beyond_cold_end(value, slope, edge - T, least))
        return replace(piece, below=below)

    def hotter(piece: Curve) -> Curve:
        if piece.above or piece.Tmax > _HOT_ENOUGH:
            return replace(piece, above=piece.above and hotter(piece.above))
        edge, value, slope = _at_end(piece, cold=False)
        length = float(np.clip((most - value) / slope if slope > 0 else 0, _SHORTEST, WAKING_RANGE))
        above = _piece(piece, edge, edge + _LENGTHS * length, lambda T: beyond_hot_end(value, slope, T - edge, length))
        return replace(piece, above=above)

    return hotter(colder(curve))


def _at_end(piece: Curve, cold: bool) -> tuple[float, float, float]:
    """T, the value, and its slope."""
    edge = piece.Tmin if cold else piece.Tmax
    value = piece.function(edge)
    return edge, value, value * log_slope(piece.function, edge, 0.01 if cold else -0.01)


def _polynomial(start: float, end: float, function: Callable[[float], float]) -> HeatCapacity:
    """thermo can integrate and store one."""
    Ts, powers = start + (end - start) * _NODES, np.arange(len(_NODES))
    coefficients = np.linalg.solve((Ts[:, None] / end) ** powers, list(map(function, Ts.tolist()))) / end**powers
    return HeatCapacity(coefficients.tolist(), start, end)


def _piece(inner: Curve, start: float, end: float, function: Callable[[float], float]) -> Curve:
    found = _polynomial(start, end, function)
    piece = end_piece(inner, end <= inner.Tmin, None, found, f"{inner.source}, continued to its limit")
    return replace(piece, function=found, Tmin=start, Tmax=end)
