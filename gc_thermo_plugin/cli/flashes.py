"""The commands that run thermo: flash and plot."""

from collections.abc import Mapping
from enum import StrEnum
from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Option

import gc_thermo_plugin as gct

from ..errors import EstimationError
from ..physics.units import quantity
from ..property_records import CURVES
from ..provider import readable, written
from ..results import Estimates
from . import curves, display
from .models import DEFAULT_MODEL, AllowMissing, Groups, Kij, Liquids, Model, Nrtl, Without, model_options
from .options import Format, FormatOption, Identifiers, KnownEach, Replace, numbers, optional, subject_of

Temperature = Annotated[str | None, Option("--T", help="Temperature, such as 350, 80C or 176F.")]
Pressure = Annotated[str | None, Option("--P", help="Pressure, such as 101325, 1atm or 2.5bar.")]
_CONSTANTS = ("Tb", "Tc", "Pc", "omega", "Cpg")
_PROPERTIES = {"rho": "density", "mu": "viscosity", "k": "conductivity", "sigma": "surface tension"}
_PROPERTIES |= {"interfacial_tension": "interfacial tension"}
Diagram = StrEnum("Diagram", {name: name for name in ("Txy", "Pxy", *CURVES)})  # type: ignore[misc]


def flash(
    ids: Identifiers,
    zs: Annotated[str | None, Option("--zs", help="Mole fractions, such as 0.5,0.5.")] = None,
    T: Temperature = None,
    P: Pressure = None,
    VF: Annotated[float | None, Option("--VF", help="Vapour fraction: 0 is the bubble point, 1 the dew point.")] = None,
    H: Annotated[str | None, Option("--H", help="Enthalpy, J/mol above the ideal gas at 298.15 K.")] = None,
    S: Annotated[
        str | None, Option("--S", help="Entropy, J/(mol K) above the ideal gas at 298.15 K and 1 atm.")
    ] = None,
    model: Model = DEFAULT_MODEL,
    known: KnownEach = None,
    replace: Replace = "estimates",
    kij: Kij = None,
    nrtl: Nrtl = None,
    without: Without = None,
    liquids: Liquids = None,
    groups: Groups = None,
    allow_missing: AllowMissing = False,
    uncertainty: Annotated[
        bool, Option("--uncertainty", help="Add 90 % intervals, and what to measure first.")
    ] = False,
    samples: Annotated[int, Option(help="Flashes to sample for --uncertainty.")] = 200,
    seed: Annotated[int, Option(help="The seed of those samples.", min=0)] = 0,
    form: FormatOption = Format.table,
) -> None:
    """Flash a compound or a mixture at two of T, P, VF, H and S, and show the model and its sources."""
    from ..flashes import specifications
    from ..flashes.building import Setup

    given = {
        "T": optional(T, "K"),
        "P": optional(P, "Pa"),
        "VF": VF,
        "H": optional(H, "J/mol"),
        "S": optional(S, "J/(mol K)"),
    }
    specs = specifications.checked_specifications(given)
    fractions = specifications.checked_composition(None if zs is None else numbers(zs), len(ids))
    options = model_options(ids, model, known, kij, groups, nrtl, without)
    options["kij_T"] = specs.get("T", 298.15)
    setup = Setup(list(map(subject_of, ids)), replace=replace, liquids=liquids, allow_missing=allow_missing, **options)
    if uncertainty:
        from ..flashes.uncertainty.propagation import propagate

        spread = propagate(setup, fractions, specs, samples, seed)
        state = spread.state
    else:
        spread, state = None, setup.flasher(setup.parts).flash(zs=fractions, **specs)
    description = setup.description
    stock = specifications.stock_correlations(state, description.uses_Psat)
    phases, values = specifications.phases(state), [part.values for part in setup.parts]
    summary = {"T": state.T, "P": state.P, "VF": state.VF, "H": state.H(), "S": state.S()}
    if form is Format.json:
        content = {**summary, "model": setup.model, "zs": fractions, "phases": phases}
        content["properties"] = {name: _as_json(own) for name, own in gct.properties(state).items()}
        content["mixture_model"] = description.as_dict()
        content["components"] = [
            display.as_json(v) | {"estimated": dict(v.estimated), "thermo_correlations": own}
            for v, own in zip(values, stock, strict=True)
        ]
        if spread:
            fields = {key: value for key, value in vars(spread).items() if key != "state"}
            content["uncertainty"] = fields | {"ranking": [i._asdict() for i in spread.ranking]}
        display.show_json(content)
    elif form is Format.csv:
        for name in ("T", "P", "VF") if spread else ():
            summary[f"{name}_low"], summary[f"{name}_high"] = getattr(spread, name)
        records = [
            {**summary, **phase, "zs": z, "component": v.name, "estimated": " ".join(v.estimated)}
            for phase in phases
            for v, z in zip(values, phase["zs"], strict=True)
        ]
        display.show_records("", records, form)
    else:
        title = f"{setup.model}: T = {state.T:.2f} K, P = {written(state.P, 'Pa')}, VF = {state.VF:.4g}"
        _show_phases(f"{title}, H = {written(state.H(), 'J/mol')}", fractions, phases, values)
        _show_properties(gct.properties(state), [phase["phase"] for phase in phases])
        _show_sources(values, stock, state.T if description.uses_Psat else None)
        print(description, end="\n\n" if spread else "\n")
        if spread:
            print(spread)


def _show_phases(title: str, zs: list[float], phases: list[dict[str, Any]], values: list[Estimates]) -> None:
    rows: list[list[Any]] = [[v.name, zs[k], *(phase["zs"][k] for phase in phases)] for k, v in enumerate(values)]
    rows += [
        [label, None, *(p[key] for p in phases)]
        for label, key in (("share of moles", "fraction"), ("kg/m3", "density"))
    ]
    display.show_table(["mole fraction", "feed", *(phase["phase"] for phase in phases)], rows, title)


def _as_json(found: Mapping[str, Any]) -> dict[str, Any]:
    return {name: [e._asdict() for e in own] if isinstance(own, list) else own._asdict() for name, own in found.items()}


def _show_properties(found: Mapping[str, Mapping[str, Any]], names: list[str]) -> None:
    rows: list[list[Any]] = []
    notes = []
    for name, own in zip(names, found.values(), strict=True):
        shown = [(label, own[key]) for key, label in _PROPERTIES.items() if key in own]
        for k, (label, e) in enumerate(shown):
            unit, size = readable(e.unit)
            interval = f"{e.low / size:.4g} to {e.high / size:.4g}" if e.high else None
            rows.append([None if k else name, label, f"{e.value / size:.4g} {unit}", interval, e.kind, e.source])
            notes += [f"{name}: {label}: {note}" for note in e.notes]
    display.show_table(["phase", "property", "value", "90 % interval", "kind", "source"], rows, notes=notes)


def _show_sources(values: list[Estimates], stock: list[dict[str, str]], T: float | None) -> None:
    """T is that of the flash, if its model follows the selected curves."""
    rows: list[list[Any]] = []
    notes = []
    for v, own in zip(values, stock, strict=True):
        used = {name: v[name] for name in _CONSTANTS if name in v and name not in own}
        if T and T < v["Tc"].value:
            used |= {f"{name} at T": v.curves[name].at(T) for name in ("Psat", "Vml") if name in v.curves}
        for k, (name, e) in enumerate(used.items()):
            rows.append([None if k else v.name, name, written(e.value, e.unit), e.kind, e.source])
        if "Cpg" in own:
            rows.append([None, "Cpg", None, "correlation", f"thermo {own['Cpg']}"])
        notes += [f"{v.name}: {line}" for line in display.remarks(Estimates(v.name, used, {}))]
        notes += [f"{v.name}: {name}: {note}" for name, e in used.items() if name not in v for note in e.notes]
    display.show_table(["component", "property", "value", "kind", "source"], rows, notes=notes)


def plot(
    diagram: Annotated[
        Diagram,
        Argument(case_sensitive=False, help=f"Txy or Pxy of two components; or a curve of one: {', '.join(CURVES)}."),
    ],
    ids: Identifiers,
    output: Annotated[Path, Option("--output", "-o", help="A .png, .svg or .pdf file.")],
    T: Annotated[str | None, Option("--T", help="The temperature of Pxy; or a curve's range, as in 0C:150C.")] = None,
    P: Pressure = None,
    model: Annotated[
        str | None, Option(help="As for flash; auto by default. With Psat, it draws that model's vapour pressure.")
    ] = None,
    data: Annotated[
        Path | None,
        Option(help="A file of measured points to draw over Txy or Pxy: T or P, and mole fractions x or y."),
    ] = None,
    known: KnownEach = None,
    replace: Replace = "estimates",
    kij: Kij = None,
    nrtl: Nrtl = None,
    without: Without = None,
    liquids: Liquids = None,
    groups: Groups = None,
    allow_missing: AllowMissing = False,
    samples: Annotated[int, Option(help="Samples behind the 90 % bands; 0 draws none.")] = 40,
) -> None:
    """Draw a Txy diagram (at --P, by default 1 atm), a Pxy diagram (at --T), or a property against temperature."""
    options = model_options(ids, model or DEFAULT_MODEL, known, kij, groups, nrtl, without)
    options |= {"replace": replace, "allow_missing": allow_missing, "liquids": liquids}
    options |= {"path": output, "samples": samples}
    kind, subjects = diagram.value, list(map(subject_of, ids))
    is_curve = kind in CURVES and P is None and data is None
    if kind == "Txy" and T is None:
        gct.plot_Txy(subjects, quantity(P or "1atm", "Pa"), data=data, **options)
    elif kind == "Pxy" and T is not None and P is None:
        gct.plot_Pxy(subjects, kelvin := quantity(T, "K"), data=data, kij_T=kelvin, **options)
    elif is_curve and model is None:
        curves.plot_curve(kind, ids, output, T, options["known"][0], replace)
    elif is_curve and kind == "Psat" and len(ids) == 1 and T is None:
        gct.plot_Psat(subjects[0], **options | {"known": options["known"][0]})
    else:
        raise EstimationError(
            "Txy takes two components and --P; Pxy two and --T; a curve one, with a range in --T or, for Psat, --model"
        )
    print(f"wrote {output}")
