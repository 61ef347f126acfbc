"""Reads an assay: a distillation curve, or a table of cuts with their yields."""

from collections.abc import Callable
from itertools import islice
from typing import Any

from ..errors import EstimationError
from ..petroleum.assay import Assay
from ..petroleum.curves import KINDS, MAX_POINTS
from ..petroleum.cut import SIMULATED, Cut
from ..petroleum.inspection import one_density
from .table import Row, Table, open_table

_WORDS = {"volume": ("vol", "volume", "lv", "v"), "mass": ("wt", "mass", "weight", "w"), "": ("",)}
_PERCENT = ("%", " %", " pct", " percent", " fraction", "")
_VOCABULARY: dict[str, tuple[str, str | None]] = {
    **{
        " ".join(form.split()): (f"share {basis}".strip(), "%")
        for basis, words in _WORDS.items()
        for word in words
        for mark in _PERCENT
        for lead in ("", "yield", "cumulative", "distilled", "recovered")
        for form in (
            f"{lead} {word}{mark}",
            f"{lead} {mark} {word}",
            f"{word}{mark} {lead}",
            f"{lead} ({word}{mark})",
            f"{lead} [{word}{mark}]",
        )
        if len(form.strip(" ()[]")) > 1 or "%" in form
    },
    **dict.fromkeys(("t", "temp", "temperature", "tb", "boiling point", "nbp"), ("T", "K")),
    **{prefix + kind.lower(): (kind, "K") for kind in KINDS for prefix in ("", "astm ", "t ")},
    **dict.fromkeys(("start", "from", "ibp", "initial"), ("start", "K")),
    **dict.fromkeys(("end", "to", "fbp", "final"), ("end", "K")),
    **dict.fromkeys(("d20", "density", "density 20c", "density at 20 c"), ("d20", "g/cm3")),
    **dict.fromkeys(("sg", "sg 60f", "sg 60/60", "specific gravity"), ("SG", "")),
    **dict.fromkeys(("api", "api gravity", "°api"), ("API", "")),
    **dict.fromkeys(("n20", "ri", "refractive index"), ("n20", "")),
    **dict.fromkeys(("name", "cut"), ("name", None)),
}
_SHARES = {"share volume": "volume", "share mass": "mass", "share": None}


def read_assay(source: Any, *, method: str = SIMULATED, normalise: bool = False, **options: Any) -> Assay:
    table = open_table(source, _VOCABULARY)
    share = next((key for key in _SHARES if table and key in table.columns), None)
    if not table or not share or not table.columns.keys() & {"T", "start", *KINDS}:
        raise EstimationError(
            f"{table.name if table else source} holds no assay: a curve needs columns such as 'vol %' and 'TBP (C)';"
            " a table of cuts needs 'yield wt %', 'Tb (C)' or 'start' and 'end', and 'd20', 'SG' or 'API'"
        )
    rows = list(islice(table.rows(), MAX_POINTS + 1))
    if not 0 < len(rows) <= MAX_POINTS:
        raise EstimationError(f"{table.name} has {'over the limit of 10000' if rows else 'a header but no'} rows")
    options = {key: value for key, value in options.items() if value is not None}
    stated = options.pop("basis", None)
    if stated and _SHARES[share] not in (None, stated):
        raise EstimationError(f"{table.name} is by {_SHARES[share]}, but the basis given is {stated}: drop it")
    basis = _SHARES[share] or stated
    shares = _each(table, rows, lambda row: _required(table, row, share))
    heading = table.header[table.columns[share].position].lower()
    # Unless the headers say which they are, shares that add up to a whole are yields.
    are_yields = "yield" in heading or abs(sum(shares) - 1) < 0.005 or abs(sum(shares) - 100) < 0.5
    is_curve = table.columns.keys() & set(KINDS) or not are_yields or "cumulative" in heading
    if "start" in table.columns or not is_curve:
        if extra := options.keys() - {"light_ends"}:
            raise EstimationError(f"{table.name} is a table of cuts, which takes no {', '.join(sorted(extra))}")
        if not basis:
            raise EstimationError(f"{table.name} is ambiguous: head the yields 'yield vol %' or 'yield wt %'")
        cuts = _each(table, rows, lambda row: _cut(table, row, method))
        return Assay.from_cuts(cuts, shares, basis, normalise=normalise, **options)
    columns = [key for key in (*KINDS, "T") if key in table.columns]
    kind = str(options.pop("kind", "")).upper()
    column = kind if kind in columns else columns[0]
    if column != kind and (len(columns) > 1 or (kind and column != "T")):
        raise EstimationError(
            f"{table.name} is ambiguous: it holds {' and '.join(columns)}; give the kind that is meant"
        )
    Ts = _each(table, rows, lambda row: _required(table, row, column))
    densities = _each(table, rows, lambda row: _density(table, row))
    kind = kind or ("TBP" if column == "T" else column)
    return Assay.from_curve(shares, Ts, kind, densities=densities, basis=basis, method=method, **options)


def _each(table: Table, rows: list[Row], read: Callable[[Row], Any]) -> list[Any]:
    found = []
    for row in rows:
        try:
            if row.problem:
                raise EstimationError(row.problem)
            found.append(read(row))
        except EstimationError as error:
            raise EstimationError(f"{table.name}, line {row.line}: {error}") from None
    return found


def _required(table: Table, row: Row, key: str) -> float:
    if (value := table.number(row, key)) is None:
        raise EstimationError(
            f"there is no value for {table.header[table.columns[key].position] if key in table.columns else key}"
        )
    return value


def _density(table: Table, row: Row) -> float | None:
    for k, key in enumerate(("d20", "SG", "API")):
        if (value := table.number(row, key)) is not None:
            return one_density(*(value if i == k else None for i in range(3)))
    return None


def _cut(table: Table, row: Row, method: str) -> Cut:
    Tb = table.number(row, "T") or (_required(table, row, "start") + _required(table, row, "end")) / 2
    return Cut(Tb, _density(table, row), table.number(row, "n20"), method=method, name=table.text(row, "name") or None)
