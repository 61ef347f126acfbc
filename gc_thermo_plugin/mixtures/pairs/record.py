"""The record of a pair: its parameters, their kind and their source."""

from collections.abc import Callable
from typing import Literal, NamedTuple

import numpy as np

from ..given import NrtlPair
from ..species import Species
from .belief import Belief
from .kij_terms import KijTerms
from .unifac_mean import LiquidPair

PairKind = Literal["user", "measured", "estimated"]
#: Data that settle how many liquids there are.
_SETTLING = {"miscibility", "mutual solubilities", "solubility in water", "bubble points", "heats of mixing"}


class LiquidTerm(NamedTuple):
    """What two liquids add to UNIFAC."""

    liquids: LiquidPair
    belief: Belief


class FromTable(NamedTuple):
    """Two liquids follow a named model's table as it is published."""


class FittedDeparture(NamedTuple):
    """Two fluids follow CoolProp's own equation for the pair."""


class PairData(NamedTuple):
    """What a pair was fitted to, and the temperatures that those data span, in K."""

    kinds: tuple[str, ...]
    references: tuple[str, ...]
    T_range: tuple[float, float]
    #: Of a fitted kij: the median and the 90 % point of the error of ln P to expect in other data.
    errors: tuple[float, float] | None = None

    @property
    def span(self) -> str:
        low, high = self.T_range
        return f"at {low} K" if low == high else f"from {low} to {high} K"


class PairRecord(NamedTuple):
    """It depends on the two components alone. Its parameters are for the order in which they were given."""

    kind: PairKind
    source: str
    parameters: KijTerms | NrtlPair | LiquidTerm | FromTable | FittedDeparture
    data: PairData | None = None
    #: Whether similar groups stood in for those that no table has.
    is_guessed: bool = False

    @property
    def settles_split(self) -> bool:
        """Whether its data show if the two mix."""
        return self.data is not None and not _SETTLING.isdisjoint(self.data.kinds)

    @property
    def kij(self) -> float | None:
        """If one number describes the pair, at the temperature at which it is usually met."""
        terms = self.parameters
        return terms.k[0] if isinstance(terms, KijTerms) and not np.any(terms.l) else None


#: It is given the two components, and the names of what the user wants left out.
PairSource = Callable[[Species, Species, frozenset[str]], PairRecord | None]
