"""The commands for petroleum: cut and assay."""

from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Option

import gc_thermo_plugin as gct

from ..files.writing import write_file
from ..provider import PROPERTIES, readable
from . import display
from .options import Format, FormatOption, Plot, named_numbers, numbers

Density = Annotated[str | None, Option("--d20", help="Density at 20 C, in g/cm3.")]
Gravity = Annotated[float | None, Option("--SG", help="Specific gravity at 60 F, in place of --d20.")]
APIGravity = Annotated[float | None, Option("--API", help="API gravity, in place of --d20.")]
CutMethod = Annotated[
    str, Option("--method", "-m", help="skander-chitour, kesler-lee, riazi-daubert-1980 or -1987, or twu.")
]
Output = Annotated[
    Path | None, Option("--output", "-o", help="Write the components to this .csv, .json or .xlsx file.")
]
_COMPARED = ("MW", "Tc", "Pc", "Vc", "Hvap_Tb", "RI", "Vml_293")


def cut(
    Tb: Annotated[str, Option("--Tb", help="Mean boiling point, such as 528.15 or 255C.")],
    d20: Density = None,
    n20: Annotated[float | None, Option("--n20", help="Refractive index at 20 C.")] = None,
    SG: Gravity = None,
    API: APIGravity = None,
    method: CutMethod = "skander-chitour",
    sparse: Annotated[bool, Option("--sparse", help="Use five molecules at most.")] = False,
    candidate: Annotated[list[str] | None, Option(help="A hydrocarbon to build the mixture from. Repeatable.")] = None,
    plot: Plot = None,
    output: Output = None,
    form: FormatOption = Format.table,
) -> None:
    """Turn a petroleum cut into a simulated mixture of real hydrocarbons, beside the trade's correlations."""
    found = gct.Cut(Tb, d20, n20, SG=SG, API=API, method=method, sparse=sparse, candidates=candidate or None)
    if plot:
        found.plot(plot)
    if output:
        write_file(output, ["smiles", "mole_fraction"], found.mixture.items())
    if form is Format.json:
        names = (
            "Tb",
            "d20",
            "n20",
            "MW",
            "formula",
            "watson_K",
            "residuals",
            "objective",
            "matched",
            "families",
            "mixture",
        )
        content = {name: getattr(found, name) for name in names} | {"comparison": found.compare()}
        display.show_json(display.as_json(found.properties) | content)
    elif form is Format.csv:
        rows = [["MW", found.MW, "g/mol", "estimated", method, None, None, None], *display.as_rows(found.properties)]
        for name, residual in found.residuals.items():
            rows.append([f"residual {name}", residual, {"Tb": "K", "d20": "g/cm3"}.get(name), *[None] * 5])
        display.show_csv(display.ESTIMATE_HEADER, rows)
    else:
        _show_cut(found)


def _show_cut(found: Any) -> None:
    mixture = list(found.mixture.items())
    rest = [(f"{len(mixture) - 10} others", sum(x for _, x in mixture[10:]))] if len(mixture) > 10 else []
    residuals = ", ".join(f"{name} {value:+.2g}" for name, value in found.residuals.items())
    families = ", ".join(f"{name} {share:.0%}" for name, share in found.families.items())
    notes = [
        f"residuals: {residuals}; objective {found.objective:.2g}",
        f"by volume in this mixture, which is no prediction for the real cut: {families}",
    ]
    title = f"{found.name}: {found.formula}, {found.MW:.1f} g/mol, Watson K {found.watson_K:.2f}"
    display.show_table(["simulated mixture", "mole fraction"], mixture[:10] + rest, title, notes)
    display.show_estimates(gct.Estimates("properties", found.properties, {}), Format.table)
    units = [readable(PROPERTIES[name].unit) if name in PROPERTIES else ("g/mol", 1.0) for name in _COMPARED]
    columns = list(zip(_COMPARED, units, strict=True))
    rows = [
        [m, *(v[name] / size if name in v else None for name, (_, size) in columns)] for m, v in found.compare().items()
    ]
    display.show_table(["method", *(f"{name}\n{unit}" for name, (unit, _) in columns)], rows, "comparison")


def assay(
    file: Annotated[Path, Argument(help="A distillation curve or a table of cuts, as CSV, TSV or xlsx.")],
    kind: Annotated[str | None, Option(help="TBP, D86 or D2887, if the header does not say.")] = None,
    d20: Density = None,
    SG: Gravity = None,
    API: APIGravity = None,
    cuts: Annotated[str | None, Option(help="A count (by default 10), or cut points such as 150C,250C,350C.")] = None,
    light_end: Annotated[
        list[str] | None, Option(help="A light end in per cent, such as propane=0.8. Repeatable.")
    ] = None,
    basis: Annotated[str | None, Option(help="volume or mass, if the header does not say.")] = None,
    normalise: Annotated[bool, Option("--normalise", help="Scale yields that do not add up to 100.")] = False,
    method: CutMethod = "skander-chitour",
    plot: Plot = None,
    output: Output = None,
    form: FormatOption = Format.table,
) -> None:
    """Turn a distillation curve or a table of cuts into components and mole fractions."""
    points = cuts and (int(cuts) if cuts.isdecimal() else numbers(cuts, "K"))
    options = {"kind": kind, "d20": d20, "SG": SG, "API": API, "cuts": points, "basis": basis}
    found = gct.Assay.read(file, method=method, normalise=normalise, light_ends=named_numbers(light_end), **options)
    records = found.table()
    if plot:
        found.plot(plot)
    if output:
        write_file(output, list(records[0]), [list(record.values()) for record in records])
    if form is not Format.table:
        return display.show_records("components", records, form, d20=found.d20, MW=found.MW)
    columns = {"mole_fraction": 1, "mass_fraction": 1, "Tb": 1, "d20": 1, "MW": 1, "Tc": 1, "Pc": 1e5, "omega": 1}
    rows = [[r["name"], *(r[key] and f"{r[key] / size:.4g}" for key, size in columns.items())] for r in records]
    header = ["component", "moles", "mass", "Tb\nK", "d20\ng/cm3", "MW\ng/mol", "Tc\nK", "Pc\nbar", "omega"]
    display.show_table(header, rows, f"d20 {found.d20:.4f} g/cm3, {found.MW:.1f} g/mol")
