"""The commands for properties that vary with temperature: `table`, and their part of `plot`."""

from collections.abc import Mapping
from dataclasses import asdict
from pathlib import Path
from typing import Annotated, Any

from typer import Option

import gc_thermo_plugin as gct

from ..curves import Curve
from ..errors import EstimationError, shown
from ..physics.units import temperatures
from ..property_records import CURVES
from ..provider import Estimate, readable
from ..results import Estimates, title
from . import display
from .options import Format, FormatOption, Identifier, Known, KnownTb, Replace, known_values, subject_of

# So many properties fit a terminal side by side.
_BLOCK = 2


def table(
    identifier: Identifier,
    T: Annotated[
        str, Option("--T", help="Temperatures: from:to:step, as in 20C:120C:10, or a list such as 25C,40C.")
    ] = "20C:120C:20",
    properties: Annotated[
        list[str] | None, Option("--property", "-p", help=f"Only these of {', '.join(CURVES)}. Repeatable.")
    ] = None,
    method: Annotated[str | None, Option("--method", "-m", help="Estimate by this method, with no look-up.")] = None,
    known: Known = None,
    Tb: KnownTb = None,
    replace: Replace = "estimates",
    form: FormatOption = Format.table,
) -> None:
    """Print vapour pressure, viscosity, liquid volume and the other curves over a range of temperatures."""
    Ts, names = temperatures(T), [_curve_name(name) for text in properties or CURVES for name in text.split(",")]
    subject, own = subject_of(identifier), known_values(known, Tb)
    values = gct.estimate(subject, method, known=own) if method else gct.resolve(subject, own, replace)
    curves = {name: values.curves[name] for name in names if name in values.curves}
    missing = {name: values.curves.unavailable[name] for name in names if name not in curves}
    if not curves:
        raise EstimationError(f"{names[0]} of {shown(identifier)} is unavailable: {missing[names[0]]}")
    columns = {name: [curve.at(each) for each in Ts] for name, curve in curves.items()}
    if form is Format.json:
        points = {
            name: [{"T": each, **e._asdict()} for each, e in zip(Ts, c, strict=True)] for name, c in columns.items()
        }
        about = {"name": values.name, "identity": asdict(values.identity)}
        display.show_json({**about, "curves": points, "unavailable": missing})
    elif form is Format.csv:
        rows: list[list[Any]] = [
            [each, name, *e[:-1], "; ".join(e.notes)]
            for name, column in columns.items()
            for each, e in zip(Ts, column, strict=True)
        ]
        rows += [[None, name, None, None, "unavailable", None, None, None, why] for name, why in missing.items()]
        display.show_csv(["T", *display.ESTIMATE_HEADER], rows)
    else:
        _show(values, Ts, curves, columns)
        for name, reason in missing.items():
            print(f"{name}: unavailable: {reason}")


def _curve_name(text: str) -> str:
    for name in CURVES:
        if name.lower() == text.strip().lower():
            return name
    raise EstimationError(f"{shown(text)} is not a curve: use one of {', '.join(CURVES)}")


def _show(
    values: Estimates, Ts: list[float], curves: Mapping[str, Curve], columns: Mapping[str, list[Estimate]]
) -> None:
    names = list(curves)
    for k in range(0, len(names), _BLOCK):
        header, notes = ["T\nK", "\nC"], []
        rows = [[f"{T:.2f}", f"{round(T - 273.15, 2) + 0:g}"] for T in Ts]
        for name in names[k : k + _BLOCK]:
            unit, size = readable(curves[name].unit)
            header += [f"{name}\n{unit}", "90 %\ninterval"]
            for row, e in zip(rows, columns[name], strict=True):
                interval = e.kind if e.low is None or e.high is None else f"{e.low / size:.4g} to {e.high / size:.4g}"
                row += [f"{e.value / size:.5g}", interval]
            notes += _origins(name, Ts, columns[name])
        display.show_table(header, rows, "" if k else title(values), notes)
    if "Tm" in values and min(Ts) < (Tm := values["Tm"]).value:
        print(f"Below Tm = {Tm.value:.0f} K ({Tm.kind}) the values are those of the supercooled liquid.")
    if "Tb" in values and max(Ts) > (Tb := values["Tb"]).value:
        print(f"Above Tb = {Tb.value:.0f} K ({Tb.kind}) the liquid is under its own vapour pressure.")


def _origins(name: str, Ts: list[float], column: list[Estimate]) -> list[str]:
    """Each source and each note once, with the rows that it concerns if those are not all."""
    concerned: dict[str, list[float]] = {}
    for T, e in zip(Ts, column, strict=True):
        for text in ("your value" if e.kind == "user" else f"{e.kind}, {e.source}", *e.notes):
            concerned.setdefault(text, []).append(T)
    return [f"{name}{'' if len(at) == len(Ts) else _rows(at, Ts)}: {text}" for text, at in concerned.items()]


def _rows(at: list[float], Ts: list[float]) -> str:
    spans: list[list[float]] = []
    for before, T in zip([None, *Ts], Ts, strict=False):
        if T in at and spans and spans[-1][-1] == before:
            spans[-1].append(T)
        elif T in at:
            spans.append([T])
    return " at " + ", ".join(f"{s[0]:.0f}" + (f" to {s[-1]:.0f}" if len(s) > 1 else "") for s in spans) + " K"


def plot_curve(name: str, ids: list[str], output: Path, T: str | None, known: Any, replace: str) -> None:
    """`T` is the range to draw, as in 0C:150C."""
    from ..plots.curves import plot_curve

    if len(ids) != 1:
        raise EstimationError(f"{name} is drawn for one compound or cut, not {len(ids)}")
    span = temperatures(T) if T else []
    ends = {"Tmin": span[0], "Tmax": span[-1]} if span else {}
    plot_curve(subject_of(ids[0]), name, output, known=known, replace=replace, **ends)
