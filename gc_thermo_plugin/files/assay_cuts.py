"""Reads a table of cuts. Its rows are cuts, light ends by name, gases as one lump, or a plus fraction."""

import re
import warnings
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ..errors import EstimationError, EstimationWarning
from ..petroleum import inspection
from ..petroleum.assay import Assay
from ..petroleum.curves import completed
from ..petroleum.cut import Cut
from ..petroleum.cutting import mean_boiling_points
from ..petroleum.fractions import LIGHTEST_CUT, SHORT_NAMES, checked_shares
from ..provider import Estimate
from . import assay_cells as cells
from .assay_cells import BoilingRange
from .table import InputTable, Row

_COMPOUNDS = {*SHORT_NAMES, *SHORT_NAMES.values(), "nbutane", "ibutane", "npentane", "ipentane"} - {"c6"}
_GAS = re.compile(r"(off.?)?gas(es)?|lpg|light ends|(butanes?|c4) (and|&) lighter")
_PLUS = re.compile(r"c(\d+) ?(\+|plus)")
#: The d20 of liquid propane and butane, and the density that a lump of gases has if none is given.
_PROPANE, _BUTANE, _USUAL_GAS = 0.50, 0.579, 0.555
_USUAL_WATSON_K = 11.9


@dataclass(frozen=True)
class _CutRow:
    row: Row
    name: str
    share: float
    Tb: float | Estimate | None
    range: BoilingRange | None
    d20: float | None
    MW: float | None
    is_compound: bool

    @property
    def is_gas(self) -> bool:
        end = self.range.end if self.range else self.Tb
        is_cold = isinstance(end, float) and 150 < end < (LIGHTEST_CUT + 5 if self.range else inspection.TB_RANGE[0])
        return not self.is_compound and (self.d20 or 0) < 0.62 and (is_cold or bool(_GAS.fullmatch(self.name.lower())))


def read_cuts(
    table: InputTable,
    rows: list[Row],
    shares: list[float],
    basis: str,
    method: str,
    normalise: bool,
    options: dict[str, Any],
) -> Assay:
    share_of = {row.line: share for row, share in zip(rows, shares, strict=True)}
    entries = _chained(cells.each(table, rows, lambda row: _entry(table, row, share_of[row.line])))
    light, viscosities = dict(options.pop("light_ends", {})), options.pop("viscosities", None)
    given = [inspection.number("a light end's share", share) for share in light.values()]
    total = sum(checked_shares([*given, *shares], "yields", normalise))
    light = {name: 100 * share / total for name, share in zip(light, given, strict=True)}
    entries, notes = [replace(entry, share=100 * entry.share / total) for entry in entries], []
    for entry in entries:
        named = {entry.name: entry.share} if entry.is_compound else _as_gases(entry) if entry.is_gas else {}
        light |= {name: light.get(name, 0) + share for name, share in named.items()}
        notes += [f"line {entry.row.line} is taken as light ends: propane and butane"] * entry.is_gas
    liquids = {e.row.line: e for e in _with_open_ends([e for e in entries if not (e.is_compound or e.is_gas)])}
    if not liquids:
        raise EstimationError(f"{table.name} holds only light ends: if its temperatures are in Celsius, say so")
    has_plus = any(map(_first_carbon, entries))
    splitting = {key: options.pop(key) for key in options.keys() & {"cuts", "split", "alpha"} if has_plus}
    if options:
        raise EstimationError(f"{table.name} is a table of cuts, which takes no {', '.join(sorted(options))}")
    parts = cells.each(
        table, [e.row for e in liquids.values()], lambda row: _cuts(table, liquids[row.line], basis, method, splitting)
    )
    cuts, yields = zip(*(pair for part in parts for pair in part), strict=True)
    if suspect := next((cut for cut in cuts if inspection.celsius_suspected(cut.Tb, cut.d20)), None):
        text = f"{suspect.name} is nearly pure aromatics; if its temperatures are in Celsius, say so in the header"
        warnings.warn(text, EstimationWarning, stacklevel=4)
    assay = Assay.from_cuts(cuts, yields, basis, light, viscosities=viscosities)
    return replace(assay, _notes=tuple(notes))


def _entry(table: InputTable, row: Row, share: float) -> _CutRow:
    name = table.text(row, "name") or table.text(row, "cut")
    # In the table that `gc-thermo assay` writes, only cuts say whether they are matched.
    is_listed = name.lower().replace("-", "") in _COMPOUNDS or (
        "matched" in table.columns and not table.text(row, "matched")
    )
    if is_listed and not table.text(row, "end") and not table.text(row, "range"):
        return _CutRow(row, name, share, None, None, None, None, True)
    boils, d20, MW = cells.boiling_range(table, row), cells.density(table, row), table.number(row, "MW")
    key = next((key for key in ("Tb", "T", "TBP") if key in table.columns), "Tb")
    Tb = None if boils and not re.fullmatch(r"[-−]?[\d.,]+[^-+\d]*", table.text(row, key)) else table.number(row, key)
    is_compound = bool(name) and (Tb, boils, d20) == (None, None, None) and not _GAS.fullmatch(name.lower())
    is_compound &= not _PLUS.fullmatch(name.lower())
    return _CutRow(row, name, share, Tb, boils and cells.checked_range(boils), d20, MW, is_compound)


def _chained(entries: list[_CutRow]) -> list[_CutRow]:
    """Only the first and the last range can be open. Any other runs to where its neighbour does."""
    ranges = [entry.range for entry in entries if entry.range]
    starts, ends = [r.start for r in ranges if r.start], [r.end for r in ranges if r.end]
    chained = []
    for entry in entries:
        start, end = entry.range or (None, None)
        if not (start or end) and (entry.Tb or entry.MW or not entry.d20 or (starts and ends) or not ranges):
            chained.append(entry)
            continue
        # A row with neither limit is the last in a table of ends, and the first in one of starts.
        filled = BoilingRange(
            start or max((T for T in ends if not end or T < end), default=None),
            end or min((T for T in starts if not start or T > start), default=None),
        )
        chained.append(replace(entry, range=filled))
    return chained


def _as_gases(entry: _CutRow) -> dict[str, float]:
    butane = min(max(((entry.d20 or _USUAL_GAS) - _PROPANE) / (_BUTANE - _PROPANE), 0), 1)
    return {"propane": entry.share * (1 - butane), "butane": entry.share * butane}


def _with_open_ends(entries: list[_CutRow]) -> list[_CutRow]:
    """Gives a Tb to each range: its middle, or for an open one the mean of the curve that the others trace."""
    ranged = sorted((e for e in entries if e.range), key=lambda e: e.range.start or 0 if e.range else 0)
    edges = 100 - sum(e.share for e in ranged) + np.cumsum([0, *(e.share for e in ranged)])
    edges = np.clip(edges, 0, 100).round(9)
    points = {edges[k + side]: T for k, e in enumerate(ranged) for side, T in enumerate(e.range or ()) if T}
    p, Ts = np.array(list(points)), np.maximum.accumulate(list(points.values()) or [0])
    found = {}
    for k, entry in enumerate(ranged):
        start, end = entry.range or (None, None)
        if entry.Tb is not None or (entry.MW and not (start and end)):
            continue
        if start and end:
            found[entry.row.line] = replace(entry, Tb=(start + end) / 2)
        elif len(p) > 2 and np.ptp(Ts) and len(ranged) == len(entries):
            found[entry.row.line] = replace(entry, Tb=mean_boiling_points(completed(p, Ts, ""), edges[k : k + 2])[0])
        elif entry.d20:
            found[entry.row.line] = replace(entry, Tb=_from_density(entry.d20, start, end))
    return [found.get(entry.row.line, entry) for entry in entries]


def _from_density(d20: float, start: float | None, end: float | None) -> Estimate:
    """With too few ranges for a curve, an open cut gets the Watson K of an ordinary crude, give or take 0.5."""
    coldest, hottest = (start + 20, inspection.TB_RANGE[1]) if start else (LIGHTEST_CUT, (end or 0) - 10)
    low, Tb, high = (
        min(max(((_USUAL_WATSON_K + step) * inspection.specific_gravity(d20)) ** 3 / 1.8, coldest), hottest)
        for step in (-0.5, 0, 0.5)
    )
    return Estimate(Tb, "K", "estimated", f"a Watson K of {_USUAL_WATSON_K}", low, high, ("its range is open",))


def _first_carbon(entry: _CutRow) -> int | None:
    found = _PLUS.fullmatch(entry.name.lower())
    return int(found[1]) if found and entry.MW and entry.Tb is None else None


def _cuts(
    table: InputTable, entry: _CutRow, basis: str, method: str, splitting: dict[str, Any]
) -> list[tuple[Cut, float]]:
    """A row's cuts with their yields: several only for a plus fraction."""
    d20, measured = inspection.one_density(entry.d20, None, None), cells.viscosities(table, entry.row) or None
    if entry.MW and (first := _first_carbon(entry)):
        plus = Assay.from_plus_fraction(
            entry.MW, d20=d20, first=first, method=method, viscosities=measured, **splitting
        )
        shares = {"mole": plus.zs, "mass": plus.ws, "volume": plus.volume_fractions}[basis]
        return [(cut, entry.share * share) for cut, share in zip(plus.cuts, shares, strict=True)]
    details = {"n20": table.number(entry.row, "n20"), "MW": entry.MW, "viscosities": measured}
    return [(Cut._part(entry.Tb, d20, method=method, name=entry.name or None, **details), entry.share)]
