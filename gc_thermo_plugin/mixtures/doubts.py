"""The pairs that may be one liquid or two, and whether a flash depends on which."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from scipy.special import logit

from ..errors import shown
from .given import Pair
from .pairs.miscibility import IN_DOUBT, split_of
from .pairs.record import LiquidTerm, PairRecord
from .species import Species

_TS = np.arange(235.0, 460.0, 22.0)
#: No pair splits whose ln gamma stays below this; a symmetric one needs 2.
_NEARLY_IDEAL = 1.2
#: A pair decides the number of liquids where it makes up this share of them.
_DECIDING_SHARE = 0.5
#: In ln(x1 / x2): two liquids form about this far beyond the compositions that are unstable in themselves.
_METASTABLE = 0.7


def doubts_of(species: Sequence[Species], records: Mapping[Pair, PairRecord]) -> list[dict[str, Any]]:
    """As plain lists and numbers, which a flasher keeps."""
    found = []
    for (i, j), record in records.items():
        if isinstance(term := record.parameters, LiquidTerm) and not record.settles_split and _may_split(term):
            chances, lows, highs = np.transpose([split_of(term.liquids, term.belief, T) for T in _TS.tolist()])
            if chances.max() > IN_DOUBT and chances.min() < 1 - IN_DOUBT:
                names = f"{shown(species[i].name)} and {shown(species[j].name)}"
                along_T = {"T": _TS, "chance": chances, "low": logit(lows), "high": logit(highs)}
                found.append({"pair": [i, j], "names": names} | {key: own.tolist() for key, own in along_T.items()})
    return found


def _may_split(term: LiquidTerm) -> bool:
    base, terms = term.liquids.ln_gammas(np.repeat(_TS[[0, -1]], 2), np.array([0.0, 1.0, 0.0, 1.0]))
    return bool(
        (base + terms @ term.belief.mean).max() + 2 * term.belief.width * term.liquids.areas.max() > _NEARLY_IDEAL
    )


def doubt_at(doubt: Mapping[str, Any], T: float, xs: Sequence[float]) -> str | None:
    """The warning, if it concerns liquids of this overall composition."""
    first, second = (xs[k] for k in doubt["pair"])
    if first + second < _DECIDING_SHARE or not first * second > 0:
        return None
    chance, low, high = (float(np.interp(T, doubt["T"], doubt[key])) for key in ("chance", "low", "high"))
    if min(chance, 1 - chance) < IN_DOUBT or not low - _METASTABLE < np.log(first / second) < high + _METASTABLE:
        return None
    return (
        f"whether {doubt['names']} form one liquid or two at {T:.0f} K is in doubt (the chance of two is about"
        f" {100 * round(chance, 1):.0f} %), and no measurement settles it: mix a sample, or give nrtl="
    )
