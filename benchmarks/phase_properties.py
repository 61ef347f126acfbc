"""Scores the viscosity, conductivity, density and surface tension of phases, beside stock thermo.

    python benchmarks/phase_properties.py FOLDER [--only pairs melinder pure oil caloric]

FOLDER holds good_oil_pvt.csv, and pairs/ with viscosity.csv, density.csv and surface_tension.csv. To score pairs that
the fits never saw, first rebuild with `python -m gc_thermo_plugin.fitting pairs pair-properties --hold-out`.
"""

import argparse
import csv
import math
import warnings
from collections import defaultdict
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np
from common import print_table
from CoolProp import CoolProp
from mixtures import attempt, flasher
from petroleum import GOOD_OIL
from thermo import ChemicalConstantsPackage

import gc_thermo_plugin as gct
from gc_thermo_plugin.fitting.pairs.melinder import melinder_points
from gc_thermo_plugin.fitting.phase_errors import ln_error, phase_at, reference_states
from gc_thermo_plugin.flashes.phase_properties.result_phases import doubt_about
from gc_thermo_plugin.identity.fluids import fluids
from gc_thermo_plugin.physics.constants import ATMOSPHERE

#: Each property's name among `gct.properties`, with its file, its column and the phase's method.
PAIRS = {
    "mu": ("viscosity", "mu_Pa_s", "mu"),
    "rho": ("density", "rho_kg_m3", "rho_mass"),
    "sigma": ("surface_tension", "sigma_N_m", "sigma"),
}
MELINDER = {"viscosity": "mu", "conductivity": "k", "density": "rho_mass"}


def rows_of(path: Path) -> list[dict[str, str]]:
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


@cache
def built(model: str, *smiles: str) -> Any:
    return attempt(model, flasher, model, smiles, 1)


def liquid(model: str, smiles: tuple[str, str], T: float, x: float) -> Any:
    """The state, if it is one liquid."""
    own = built(model, *smiles)
    state = own and attempt(model, own.flash, T=T, P=5 * ATMOSPHERE, zs=[x, 1 - x])
    return state if state and state.liquid_count == state.phase_count == 1 else None


def percent(model: str, state: Any, method: str, expected: float) -> float:
    """No answer counts as 100 %."""
    value = state and attempt(model, getattr(state.liquid0, method))
    return 100 * abs(value / expected - 1) if value else 100.0


def pairs(folder: Path) -> None:
    table = []
    for name, (file, column, method) in PAIRS.items():
        errors: dict[tuple[bool, str], dict[Any, list[float]]] = defaultdict(lambda: defaultdict(list))
        for row in rows_of(folder / "pairs" / f"{file}.csv"):
            smiles, expected = (row["smiles1"], row["smiles2"]), float(row[column])
            for model in ("stock", "auto"):
                state = liquid(model, smiles, float(row["T_K"]), float(row["x1"]))
                errors["O" in smiles, model][smiles].append(percent(model, state, method, expected))
            e = state and gct.properties(state)["liquid0"].get(name)
            errors["O" in smiles, "held"][smiles].append(100.0 * bool(e and e.low <= expected <= e.high))
        for is_wet in (False, True):
            ours, stock, held = (list(errors[is_wet, key].values()) for key in ("auto", "stock", "held"))
            medians = [float(np.median(np.concatenate(own))) for own in (ours, stock)]
            by_pair, inside = float(np.median([np.mean(own) for own in ours])), float(np.concatenate(held).mean())
            table.append([file + " with water" * is_wet, len(ours), sum(map(len, ours)), *medians, by_pair, inside])
    print_table(["median error, %", "pairs", "points", "ours", "stock", "ours, by pair", "in the interval, %"], table)


def melinder() -> None:
    """The largest error from -40 C, or the freezing point, up."""
    found: dict[str, dict[tuple[str, str], list[float]]] = defaultdict(lambda: defaultdict(list))
    for name, method in MELINDER.items():
        for solute, T, x, expected in melinder_points(name):
            for model in ("auto", "stock"):
                found[solute][name, model].append(percent(model, liquid(model, (solute, "O"), T, x), method, expected))
    rows = [
        [solute, *(f"{np.median(errors):.2g} / {max(errors):.3g}" for errors in own.values())]
        for solute, own in found.items()
    ]
    print_table(["median / largest error, %", *(f"{n}, {m}" for n in MELINDER for m in ("ours", "stock"))], rows)


def pure_fluids() -> Iterator[tuple[Any, Any, Any]]:
    """Our flasher, thermo's own correlations, and a reference state away from the critical point."""
    for fluid in (fluid for fluid in fluids() if fluid.CAS):
        if ours := attempt("auto", gct.flasher, [fluid.CAS], "auto"):
            Tc, Pc = (CoolProp.PropsSI(name, fluid.name) for name in ("Tcrit", "pcrit"))
            stock = attempt("stock", ChemicalConstantsPackage.from_IDs, [fluid.CAS])
            for state in reference_states(fluid.name):
                if state.values and not (abs(state.T / Tc - 1) < 0.05 and 0.7 < state.P / Pc < 1.5):
                    yield ours, stock and stock[1], state


def pure() -> None:
    errors = defaultdict(list)
    for ours, stock, state in pure_fluids():
        for name, kind in (("mu", "Viscosity"), ("k", "ThermalConductivity")):
            if state.P >= 1e5 and (expected := state.values.get(name)):
                rule = stock and getattr(stock, f"{kind}{'Gas' if state.is_gas else 'Liquid'}Mixture")
                values = getattr(phase_at(ours, state), name)(), rule and rule.mixture_property(state.T, state.P, [1.0])
                errors[name].append([100 * abs(value / expected - 1) if value else 100 for value in values])
    rows = [
        [name, len(own), *np.median(own, 0), *np.quantile(own, 0.9, 0), *100 * (np.array(own) < 15).mean(0)]
        for name, own in errors.items()
    ]
    figures = (
        f"{figure}, {who}" for figure in ("median, %", "90 % point", "% within 15 %") for who in ("ours", "stock")
    )
    print_table(["CoolProp's fluids", "states", *figures], rows)


def caloric() -> None:
    """What a cubic equation gives poorly: how often that is warned of, and how often a silent value is off."""
    found = defaultdict(list)
    for ours, _, state in pure_fluids():
        phase = phase_at(ours, state)
        for name in ("Cp", "speed_of_sound", "kappa", "Joule_Thomson"):
            is_off = ln_error(phase, name, state.values[name]) > math.log(1.15)
            found[name].append([doubt_about(name, phase) is not None, is_off])
    rows = []
    for name, own in found.items():
        is_warned, is_off = np.transpose(own)
        rows.append([name, len(own), 100 * is_off.mean(), 100 * is_warned.mean(), 100 * is_off[~is_warned].mean()])
    print_table(["under auto", "states", "over 15 % off, %", "warned of, %", "of the silent ones off, %"], rows)


def oil(folder: Path) -> None:
    """Below the bubble point the gas is taken away at each pressure, as the laboratory did."""
    points = [row for row in rows_of(folder / "good_oil_pvt.csv") if row["property"] == "oil_viscosity"]
    fluid = gct.Assay.from_plus_fraction(218.0, 0.8515, light_ends=GOOD_OIL)
    own, zs, errors, held = gct.flasher(fluid.components, "auto"), fluid.zs, [], []
    for row in sorted(points, key=lambda row: -float(row["P_Pa"])):
        state, expected = own.flash(T=float(row["T_K"]), P=float(row["P_Pa"]), zs=zs), float(row["value"]) / 1000
        e, zs = gct.properties(state)["liquid0"]["mu"], state.liquid0.zs
        errors.append(100 * (e.value / expected - 1))
        held.append(e.low <= expected <= e.high)
    figures = np.median(np.abs(errors)), np.mean(np.abs(errors)), min(errors), max(errors), 100 * np.mean(held)
    print_table(
        ["Good Oil No. 4, points", "median, %", "mean", "least", "most", "in the interval"], [[len(errors), *figures]]
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--only", nargs="+", default=["pairs", "melinder", "pure", "oil", "caloric"])
    arguments = parser.parse_args()
    warnings.simplefilter("ignore")
    for name in arguments.only:
        globals()[name](arguments.folder) if name in ("pairs", "oil") else globals()[name]()


if __name__ == "__main__":
    main()
