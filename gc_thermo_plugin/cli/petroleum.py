"""The commands for petroleum: cut and assay."""

from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Option

import gc_thermo_plugin as gct

from ..errors import EstimationError, shown
from ..files.writing import write_file
from ..physics.viscosity import CST
from ..property_records import PROPERTIES
from ..provider import Estimate, readable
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
Viscosities = Annotated[
    list[str] | None, Option("--viscosity", help="A measured viscosity, such as 40C=3.2cSt. Repeatable.")
]
Temperatures = Annotated[str, Option("--T", help="The temperatures at which to give the viscosity.")]
E300 = Annotated[Path | None, Option("--e300", help="Write the fluid to this file, for Eclipse E300 or NeqSim.")]
DWSIM = Annotated[Path | None, Option("--dwsim", help="Write each cut into this folder, as a compound for DWSIM.")]
_COMPARED = ("MW", "Tc", "Pc", "Vc", "Hvap_Tb", "RI", "Vml_293")


def cut(
    Tb: Annotated[str | None, Option("--Tb", help="Mean boiling point, such as 528.15 or 255C.")] = None,
    MW: Annotated[float | None, Option("--MW", help="Molar mass in g/mol, in place of --Tb or beside it.")] = None,
    d20: Density = None,
    n20: Annotated[float | None, Option("--n20", help="Refractive index at 20 C.")] = None,
    SG: Gravity = None,
    API: APIGravity = None,
    method: CutMethod = "skander-chitour",
    sparse: Annotated[bool, Option("--sparse", help="Use five molecules at most.")] = False,
    candidate: Annotated[list[str] | None, Option(help="A hydrocarbon to build the mixture from. Repeatable.")] = None,
    viscosity: Viscosities = None,
    T: Temperatures = "20C,40C,100C",
    plot: Plot = None,
    output: Output = None,
    e300: E300 = None,
    dwsim: DWSIM = None,
    form: FormatOption = Format.table,
) -> None:
    """Turn a petroleum cut into a simulated mixture of real hydrocarbons, beside the trade's correlations."""
    found = gct.Cut(
        Tb,
        d20,
        n20,
        SG=SG,
        API=API,
        MW=MW,
        viscosities=_measured(viscosity),
        method=method,
        sparse=sparse,
        candidates=candidate or None,
    )
    viscosities = {T: found.viscosity.at(T) for T in numbers(T, "K")}
    _export(gct.Assay.from_cuts([found], [100]), e300, dwsim)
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
        content |= {"MW_estimate": found.MW_estimate._asdict(), "viscosity": _as_records(viscosities)}
        display.show_json(display.as_json(found.properties) | content)
    elif form is Format.csv:
        rows = [_as_row("MW", found.MW_estimate), *display.as_rows(found.properties)]
        for name, residual in found.residuals.items():
            rows.append([f"residual {name}", residual, {"Tb": "K", "d20": "g/cm3"}.get(name), *[None] * 5])
        rows += [_as_row(f"viscosity at {T:g} K", e) for T, e in viscosities.items()]
        display.show_csv(display.ESTIMATE_HEADER, rows)
    else:
        _show_cut(found, viscosities)


def _show_cut(found: Any, viscosities: dict[float, Estimate]) -> None:
    mixture = list(found.mixture.items())
    rest = [(f"{len(mixture) - 10} others", sum(x for _, x in mixture[10:]))] if len(mixture) > 10 else []
    residuals = ", ".join(f"{name} {value:+.2g}" for name, value in found.residuals.items())
    families = ", ".join(f"{name} {share:.0%}" for name, share in found.families.items())
    notes = [
        f"residuals: {residuals}; objective {found.objective:.2g}",
        f"by volume in this mixture, which is no prediction for the real cut: {families}",
    ]
    if (MW := found.MW_estimate).low:
        notes.append(f"MW: {MW.low:.0f} to {MW.high:.0f} g/mol (90 % interval), from {MW.source}")
    formula = "".join(f"{symbol}{count:.4f}" for symbol, count in found.atoms.items())
    title = f"{found.name}: {formula}, {found.MW:.1f} g/mol, Watson K {found.watson_K:.2f}"
    display.show_table(["simulated mixture", "mole fraction"], mixture[:10] + rest, title, notes)
    display.show_estimates(gct.Estimates("properties", found.properties, {}), Format.table)
    _show_viscosities(viscosities)
    units = [readable(PROPERTIES[name].unit) if name in PROPERTIES else ("g/mol", 1.0) for name in _COMPARED]
    columns = list(zip(_COMPARED, units, strict=True))
    rows = [
        [m, *(v[name] / size if name in v else None for name, (_, size) in columns)] for m, v in found.compare().items()
    ]
    display.show_table(["method", *(f"{name}\n{unit}" for name, (unit, _) in columns)], rows, "comparison")


def assay(
    file: Annotated[Path | None, Argument(help="A distillation curve or a table of cuts, as CSV, TSV or xlsx.")] = None,
    kind: Annotated[str | None, Option(help="TBP, D86, D1160, D2887 or SimDis, if the header does not say.")] = None,
    pressure: Annotated[str | None, Option(help="That of a vacuum curve, such as 10mmHg.")] = None,
    MW: Annotated[float | None, Option("--MW", help="The molar mass of a plus fraction, in place of a file.")] = None,
    first: Annotated[int | None, Option(help="Its first carbon number; by default 7, for C7+.")] = None,
    split: Annotated[str | None, Option(help="How to split it: pedersen (the default) or gamma.")] = None,
    alpha: Annotated[float | None, Option(help="The shape of the gamma distribution; by default 1.")] = None,
    d20: Density = None,
    SG: Gravity = None,
    API: APIGravity = None,
    cuts: Annotated[str | None, Option(help="A count (10; for a plus fraction 5), or cut points as 150C,250C.")] = None,
    light_end: Annotated[
        list[str] | None, Option(help="A light end in per cent (by moles with --MW), such as propane=0.8. Repeatable.")
    ] = None,
    basis: Annotated[str | None, Option(help="volume or mass, if the header does not say.")] = None,
    normalise: Annotated[bool, Option("--normalise", help="Scale yields that do not add up to 100.")] = False,
    method: CutMethod = "skander-chitour",
    viscosity: Viscosities = None,
    T: Temperatures = "20C,40C,100C",
    plot: Plot = None,
    output: Output = None,
    e300: E300 = None,
    dwsim: DWSIM = None,
    form: FormatOption = Format.table,
) -> None:
    """Turn a distillation curve, a table of cuts or a plus fraction into components and mole fractions."""
    options: dict[str, Any] = {"d20": d20, "SG": SG, "API": API, "method": method, "split": split, "alpha": alpha}
    options |= {"light_ends": named_numbers(light_end), "viscosities": _measured(viscosity)}
    options["cuts"] = cuts and (int(cuts) if cuts.isdecimal() else numbers(cuts, "K"))
    of_file = {"kind": kind, "pressure": pressure, "basis": basis, "normalise": normalise or None}
    found = _built(file, options, of_file, {"MW": MW, "first": first})
    records, viscosities = found.table(), {T: found.viscosity.at(T) for T in numbers(T, "K")}
    try:
        RVP, notes = found._reid_pressure(), list(found.notes)
    except EstimationError as error:
        RVP, notes = None, [*found.notes, str(error)]
    _export(found, e300, dwsim)
    if plot:
        found.plot(plot)
    if output:
        write_file(output, list(records[0]), [list(record.values()) for record in records])
    if form is not Format.table:
        whole = {"d20": found.d20, "MW": found.MW, "RVP": RVP, "viscosity": _as_records(viscosities), "notes": notes}
        return display.show_records("components", records, form, **whole)
    columns = {"mole_fraction": 1, "mass_fraction": 1, "Tb": 1, "d20": 1, "MW": 1, "Tc": 1, "Pc": 1e5, "omega": 1}
    rows = [[r["name"], *(r[key] and f"{r[key] / size:.4g}" for key, size in columns.items())] for r in records]
    header = ["component", "moles", "mass", "Tb\nK", "d20\ng/cm3", "MW\ng/mol", "Tc\nK", "Pc\nbar", "omega"]
    title = f"d20 {found.d20:.4f} g/cm3, {found.MW:.1f} g/mol" + (f", RVP {RVP / 1000:.4g} kPa" if RVP else "")
    display.show_table(header, rows, title, notes)
    _show_viscosities(viscosities)


def _built(file: Path | None, shared: dict[str, Any], of_file: dict[str, Any], of_plus: dict[str, Any]) -> Any:
    shared, of_file, of_plus = ({k: v for k, v in each.items() if v is not None} for each in (shared, of_file, of_plus))
    if not file and "MW" not in of_plus:
        raise EstimationError("give an assay's file, or a plus fraction as --MW 218 --SG 0.851")
    if stray := of_plus if file else of_file:
        raise EstimationError(f"--{next(iter(stray))} is not for {'a file' if file else 'a plus fraction'}: drop it")
    return gct.Assay.read(file, **shared, **of_file) if file else gct.Assay.from_plus_fraction(**shared, **of_plus)


def _measured(texts: list[str] | None) -> dict[str, str] | None:
    found = {}
    for text in texts or ():
        T, sign, value = text.partition("=")
        if not sign or T in found:
            raise EstimationError(
                f"{shown(text)} is no viscosity at a temperature of its own: write it like 40C=3.2cSt"
            )
        found[T] = value
    return found or None


def _export(found: Any, e300: Path | None, dwsim: Path | None) -> None:
    if e300:
        found.to_e300(e300)
    if dwsim:
        found.to_dwsim(dwsim)


def _as_records(viscosities: dict[float, Estimate]) -> list[dict[str, Any]]:
    return [{"T": T, **e._asdict()} for T, e in viscosities.items()]


def _as_row(name: str, e: Estimate) -> list[Any]:
    return [name, *e[:-1], "; ".join(e.notes)]


def _show_viscosities(viscosities: dict[float, Estimate]) -> None:
    rows = [
        [f"{T - 273.15:.4g}", f"{e.value / CST:.3g}", f"{(e.low or 0) / CST:.3g} to {(e.high or 0) / CST:.3g}"]
        for T, e in viscosities.items()
    ]
    notes = dict.fromkeys(text for e in viscosities.values() for text in (e.source, *e.notes))
    display.show_table(["T\nC", "viscosity\ncSt", "90 % interval"], rows, "kinematic viscosity", notes)
