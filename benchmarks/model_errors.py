"""The errors that flashes' error bars allow for the model, and how often those bars hold measured bubble pressures.

    python benchmarks/model_errors.py [vle.csv]

The first table is `EQUATION_ERRORS`: each equation, given a fluid's true constants, against its reference equation.
"""

import csv
import sys
import warnings
from collections import defaultdict
from collections.abc import Iterator

import numpy as np
from common import print_table
from CoolProp.CoolProp import FluidsList, PropsSI, get_fluid_param_string

import gc_thermo_plugin as gct
from gc_thermo_plugin.flashes.building import Setup
from gc_thermo_plugin.flashes.envelopes import bands_of, boundary
from gc_thermo_plugin.flashes.uncertainty.model_error import REDUCED, equation_of
from gc_thermo_plugin.flashes.uncertainty.propagation import Sampling

MODELS = [("PR", False), ("PR", True), ("SRK", False), ("SRK", True), ("UNIFAC", None), ("auto", None)]


def errors_of(fluid: str) -> Iterator[tuple[tuple[str, str], float, float]]:
    """The key in the table, the reduced temperature, and the error of the logarithm."""
    Tc = PropsSI("Tcrit", fluid)
    for model, translate in MODELS:
        try:
            flasher = gct.flasher([get_fluid_param_string(fluid, "CAS")], model, translate=translate)
        except gct.EstimationError:
            continue
        if Tc < 100 or abs(flasher.constants.Tcs[0] / Tc - 1) > 0.005:
            return
        for Tr in (Tr for Tr in REDUCED if Tr * Tc > PropsSI("Tmin", fluid)):
            (P, density, H_liquid), (_, _, H_gas) = (
                PropsSI(["P", "Dmolar", "Hmolar"], "T", Tr * Tc, "Q", Q, fluid) for Q in (0, 1)
            )
            state = flasher.flash(T=Tr * Tc, VF=0)
            ratios = state.P / P, state.liquid0.V() * density, (state.gas.H() - state.liquid0.H()) / (H_gas - H_liquid)
            for name, ratio in zip(("Psat", "Vml", "Hvap"), ratios, strict=True):
                yield (name, equation_of(flasher, gct.model_of(flasher), name, 0)), Tr, abs(float(np.log(ratio)))


def equations() -> None:
    found: dict[tuple[str, str], dict[float, dict[str, float]]] = defaultdict(lambda: defaultdict(dict))
    for fluid in FluidsList():
        for key, Tr, error in errors_of(fluid):
            found[key][Tr][fluid] = error
    rows = [
        [*key, len(own[0.8]), *(round(float(np.quantile(list(own[Tr].values()), 0.9)), 3) for Tr in REDUCED)]
        for key, own in sorted(found.items())
    ]
    print_table(["property", "equation", "fluids", *REDUCED], rows)


def coverage(path: str) -> None:
    """At the first and the middle point of each system, with 40 samples. A point without an answer is outside."""
    systems, held = defaultdict(list), defaultdict(list)
    with open(path) as file:
        for row in csv.DictReader(file):
            systems[row["class"], row["smiles1"], row["smiles2"]].append(row)
    for (kind, *smiles), rows in systems.items():
        try:
            sampling = Sampling(Setup([f"smiles={own}" for own in smiles], "auto"), 40, 0)
        except gct.EstimationError:
            continue
        chosen = [[float(row[name]) for name in ("x1", "T_K", "P_Pa")] for row in (rows[0], rows[len(rows) // 2])]
        points = [boundary(sampling.central, [x, 1 - x], {"T": T, "VF": 0.0}) for x, T, _ in chosen]
        (band,) = bands_of(sampling, [points], "P")
        held[kind] += [low <= P <= high for (_, _, P), (low, high) in zip(chosen, band.T, strict=True)]
    held["all"] = [one for own in held.values() for one in own]
    print_table(["class", "points", "inside, %"], [[k, len(own), 100 * np.mean(own)] for k, own in held.items()])


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    if sys.argv[1:]:
        coverage(sys.argv[1])
    else:
        equations()
