"""Whether two liquids mix in all proportions, and how sure that is."""

from typing import NamedTuple

from scipy.special import stdtr

from .belief import DEGREES, Belief
from .observations import stabilities
from .unifac_mean import LiquidPair

#: One liquid or two is in doubt where the less likely has more than this chance.
IN_DOUBT = 0.15


class Split(NamedTuple):
    """The chance of a second liquid, and the first component's mole fractions between which it is not negligible."""

    chance: float
    low: float
    high: float


def split_of(liquids: LiquidPair, belief: Belief, T: float) -> Split:
    """The chance is that of a negative d ln a / d ln x, at the composition where that is likeliest."""
    x, base, terms = stabilities(liquids, T)
    chances = stdtr(DEGREES, -(base + terms @ belief.mean) / belief.sd_of(terms))
    within = x[chances >= min(IN_DOUBT, chances.max()) / 2]
    return Split(float(chances.max()), float(within[0]), float(within[-1]))
