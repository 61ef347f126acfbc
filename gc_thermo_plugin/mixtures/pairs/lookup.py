"""Asks the sources of pairs, plugins' and ours, for the best record."""

import warnings
from collections.abc import Callable, Mapping
from functools import cache
from typing import Any

from ...errors import EstimationError, EstimationWarning, shown
from ...plugins import outside_pair_sources, own_pair_sources
from ..given import given_kijs, given_nrtl
from ..options import MEASURED
from ..species import Species
from . import sources
from .kij_terms import constant
from .record import PairRecord, PairSource

_OUTSIDE_KINDS = ("measured", "estimated")


def best_record(first: Species, second: Species, without: frozenset[str]) -> PairRecord | None:
    """Measurements come before estimates, and within a kind a plugin's record comes before ours."""
    theirs, ours = _sources()
    offers = [record for source in theirs if (record := _outside_record(source, first, second))]
    if MEASURED not in without and (measured := [record for record in offers if record.kind == "measured"]):
        return measured[0]
    own = next(filter(None, (source(first, second, without) for source in ours)), None)
    if own and own.kind == "measured":
        return own
    return next((record for record in offers if record.kind == "estimated"), own)


@cache
def _sources() -> tuple[list[Callable[..., Any]], list[PairSource]]:
    return outside_pair_sources(), own_pair_sources(sources)


def _outside_record(source: Callable[..., Any], first: Species, second: Species) -> PairRecord | None:
    """A plugin is given the two substances, and need know only one order."""
    try:
        if (offer := source(first.substance, second.substance)) is not None:
            return _checked(offer, (0, 1))
        offer = source(second.substance, first.substance)
        return None if offer is None else _checked(offer, (1, 0))
    except Exception as error:
        name, pair = getattr(source, "__qualname__", repr(source)), f"{shown(first.name)} + {shown(second.name)}"
        warnings.warn(f"the plugin's source {name} is skipped for {pair}: {error!r}", EstimationWarning, stacklevel=2)
        return None


def _checked(offer: Mapping[str, Any], order: tuple[int, int]) -> PairRecord:
    if offer.get("kind") not in _OUTSIDE_KINDS or not offer.get("source") or ("kij" in offer) == ("nrtl" in offer):
        raise EstimationError("it must give a source, a kind of measured or estimated, and either kij or nrtl")
    source = str(offer["source"])
    if "kij" in offer:
        return PairRecord(offer["kind"], source, constant(source, given_kijs({order: offer["kij"]}, [0, 1])[0, 1]))
    return PairRecord(offer["kind"], source, given_nrtl({order: offer["nrtl"]}, [0, 1])[0, 1])
