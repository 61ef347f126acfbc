"""The commands for one compound: estimate, resolve, explain; and methods."""

from pathlib import Path
from typing import Annotated, Any

from typer import Option

import gc_thermo_plugin as gct

from ..errors import EstimationError
from ..property_records import CURVES, PROPERTIES
from ..provider import readable
from . import display
from .options import (
    Data,
    Format,
    FormatOption,
    Identifier,
    Known,
    KnownTb,
    Method,
    Order,
    Replace,
    known_values,
    subject_of,
)


def estimate(
    identifier: Identifier,
    method: Annotated[str, Option("--method", "-m", help="One that `gc-thermo methods` lists, or all.")] = "best",
    order: Order = None,
    known: Known = None,
    Tb: KnownTb = None,
    data: Data = None,
    form: FormatOption = Format.table,
) -> None:
    """Estimate properties from structure, with no look-up."""
    values = known_values(known, Tb)
    if method == "all":
        return _compare(subject_of(identifier), values, order, data, form)
    result = gct.estimate(subject_of(identifier), method, order=order, known=values, data=data)
    if not result.estimated and result.unavailable:
        raise EstimationError(f"{identifier!r}: {next(iter(result.unavailable.values()))}. Try --method best")
    display.show_estimates(result, form)


def _compare(identifier: Any, known: dict[str, str], order: int | None, data: Path | None, form: Format) -> None:
    from ..identity.known_values import refuse_chosen_sources
    from ..identity.subjects import identify

    refuse_chosen_sources(known)
    subject = identify(identifier, known)
    subject.molecule("--method all is for compounds, and `gc-thermo cut` compares the methods for a cut")
    stored = gct.resolve(subject._replace(known={}))
    measured = {name: e for name, e in stored.items() if e.kind == "measured"}
    results = {"measured": gct.Estimates(subject.name, measured, {})}
    for name, provider in gct.methods().items():
        if not provider.properties:
            continue
        own_order = (
            order if "order" in provider.options and order and order <= getattr(provider, "orders", order) else None
        )
        results[name] = gct.estimate(subject, name, order=own_order, data=data if "data" in provider.options else None)
    if form is Format.json:
        return display.show_json({"name": subject.name, "methods": {m: display.as_json(r) for m, r in results.items()}})
    if form is Format.csv:
        rows = [[method, *row] for method, result in results.items() for row in display.as_rows(result)]
        return display.show_csv(["method", *display.ESTIMATE_HEADER], rows)
    shown = {m: r for m, r in results.items() if any(e.kind != "user" for e in r.values())}
    names = [name for name in PROPERTIES if any(name in result for result in shown.values())]
    # Methods as rows, in blocks that fit a terminal.
    for block in (names[k : k + 6] for k in range(0, len(names), 6)):
        units = [readable(PROPERTIES[name].unit) for name in block]
        header = ["method", *(f"{name}\n{unit}" for name, (unit, _) in zip(block, units, strict=True))]
        cells = {
            m: [r[n].value / size if n in r else None for n, (_, size) in zip(block, units, strict=True)]
            for m, r in shown.items()
        }
        rows = [[m, *row] for m, row in cells.items() if any(cell is not None for cell in row)]
        display.show_table(header, rows, subject.name if block[0] == names[0] else "")
    for method, result in results.items():
        if method not in shown and result.unavailable:
            print(next(iter(result.unavailable.values())))


def resolve(
    identifier: Identifier,
    known: Known = None,
    Tb: KnownTb = None,
    replace: Replace = "estimates",
    form: FormatOption = Format.table,
    why: Annotated[
        str | None, Option(help="List every stored value of this property or curve, and the rule that rejected each.")
    ] = None,
) -> None:
    """Show the values that a flash would use: stored ones with the gaps filled, each with its source."""
    from ..identity.known_values import known_name

    values = gct.resolve(subject_of(identifier), known_values(known, Tb), replace)
    if why is None:
        display.show_estimates(values, form)
    else:
        display.show_verdicts(values, known_name(why) or why, form)


def explain(
    identifier: Identifier,
    method: Method = "marrero-gani",
    order: Order = None,
    known: Known = None,
    Tb: KnownTb = None,
    output: Annotated[
        Path | None, Option("--output", "-o", help="Draw the groups into this .svg or .png file.")
    ] = None,
    form: FormatOption = Format.table,
) -> None:
    """Show a published method's groups, contributions, sums and equations, to check by hand."""
    found = gct.explain(subject_of(identifier), method, order=order, known=known_values(known, Tb))
    if output:
        found.save(output)
    header, rows = found.table()
    if form is Format.json:
        terms = [dict(zip(header, row, strict=True)) for row in rows]
        working = {"contributions": terms, "equations": found.equations(), "uncovered": found.uncovered}
        display.show_json(display.as_json(found.estimates) | working)
    elif form is Format.csv:
        display.show_csv(header, rows)
    else:
        print(found)


def methods(form: FormatOption = Format.table) -> None:
    """List the installed methods, with their properties and citations."""
    records = [
        {
            "name": name,
            "properties": list(p.properties),
            "needs": list(p.needs),
            "options": list(p.options),
            "citation": p.citation,
            "curves": list(p.curves),
        }
        for name, p in gct.methods().items()
    ]
    if form is Format.json:
        return display.show_json({"methods": records})
    rows = [[" ".join(cell) if isinstance(cell, list) else cell for cell in record.values()] for record in records]
    if form is Format.csv:
        return display.show_csv(list(records[0]), rows)
    display.show_table(list(records[0]), rows)
    for title, listed in (("property", PROPERTIES), ("curve", CURVES)):
        display.show_table([title, "SI unit", "meaning"], [[name, p.unit, p.meaning] for name, p in listed.items()])
