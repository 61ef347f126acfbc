"""End to end: our Peng-Robinson flash against CoolProp's reference equations, for fluids that the model never saw."""

import warnings
from typing import Any

import numpy as np
from common import print_table
from CoolProp.CoolProp import FluidsList, PropsSI, get_fluid_param_string

import gc_thermo_plugin as gct
from gc_thermo_plugin.estimators.learned.targets import TARGETS
from gc_thermo_plugin.estimators.measurements import FOLDS, fold_of, measured_table, skeleton
from gc_thermo_plugin.fitting.cross_validation import folds, gp_without, in_parallel
from gc_thermo_plugin.flashes.building import Setup
from gc_thermo_plugin.flashes.sampling import Sampler, draws
from gc_thermo_plugin.flashes.uncertainty import percentiles
from gc_thermo_plugin.identity.identifiers import to_molecule
from gc_thermo_plugin.identity.subjects import Subject
from gc_thermo_plugin.resolution.components import Component
from gc_thermo_plugin.resolution.resolve import resolve_subject

REDUCED = (0.6, 0.7, 0.8, 0.9)
QUANTITIES = ("vapour pressure", "liquid density", "heat of vaporisation")
# CoolProp's fluids that hold carbon but count as inorganic.
INORGANIC = ("CarbonDioxide", "CarbonMonoxide", "CarbonylSulfide")


def fluids() -> dict[str, Any]:
    found = {}
    for name in FluidsList():
        try:
            molecule = to_molecule(get_fluid_param_string(name, "CAS"))
        except gct.EstimationError:
            continue
        if not molecule.unsupported and name not in INORGANIC:
            found[name] = to_molecule(f"smiles={molecule.smiles}")
            found[name].record = None  # hides all that is stored for it
    return found


def saturation(part: Component, Ts: list[float], translate: bool) -> np.ndarray:
    found = np.full((len(Ts), 3), np.nan)
    if {"Tc", "Pc", "omega"} <= part.values.keys():
        flasher = Setup([part.subject], translate=translate).flasher([part])
        for k, T in enumerate(Ts):
            if part.values["Tc"].value > T:
                state = flasher.flash(T=T, VF=0)
                found[k] = state.P, state.liquid0.rho(), state.gas.H() - state.liquid0.H()
    return found


def run_fold(fold: int) -> list[tuple[str, str, np.ndarray]]:
    """For each fluid and case: the reference, ours, its interval, ours with translation and its interval, Joback's."""
    warnings.simplefilter("ignore")
    hidden = folds({m.inchikey: skeleton(m.inchikey) for m in measured_table()})[fold]
    gp, results = gp_without(hidden, [name for name in TARGETS if name not in ("Tm", "Hfus_Tm", "RI")]), []
    for name, molecule in fluids().items():
        if fold_of(skeleton(molecule.inchikey)) != fold:
            continue
        Ts = [T for Tr in REDUCED if (T := Tr * PropsSI("Tcrit", name)) > PropsSI("Tmin", name)]
        ends = np.array([[PropsSI(["P", "Dmolar", "Hmolar"], "T", T, "Q", Q, name) for Q in (0, 1)] for T in Ts])
        reference = np.column_stack([ends[:, 0, :2], ends[:, 1, 2] - ends[:, 0, 2]])
        for case, known in (("structure", {}), ("Tb", {"Tb": PropsSI("T", "P", 101325, "Q", 0, name)})):
            subject = Subject(molecule, name, known)
            ours = Component(subject, resolve_subject(subject, provider=gp))
            samples, columns = [parts[0] for parts in draws([Sampler(ours, "estimates", "PR", gp)], 60, 0)], [reference]
            for translate in (False, True):
                band = percentiles(np.array([saturation(sample, Ts, translate) for sample in samples]))
                columns += [saturation(ours, Ts, translate), *band]
            try:
                joback = Component(subject, resolve_subject(subject, provider=gct.methods()["joback"]))
                columns.append(saturation(joback, Ts, False))
            except gct.EstimationError:
                columns.append(reference * np.nan)
            results.append((name, case, np.array(columns)))
    return results


if __name__ == "__main__":
    results, rows = [result for part in in_parallel(run_fold, range(FOLDS), 2) for result in part], []
    for case in ("structure", "Tb"):
        reference, *ours, joback = np.concatenate([a for _, own, a in results if own == case], axis=1)
        for k, label, (value, low, high) in [
            *((k, q, ours[:3]) for k, q in enumerate(QUANTITIES)),
            (1, "liquid density, `translate=True`", ours[3:]),
        ]:
            errors = [100 * np.abs(a[:, k] / reference[:, k] - 1) for a in (value, joback)]
            both, solved = np.isfinite(sum(errors)), np.isfinite(errors[0])
            held = ((low <= reference) & (reference <= high))[solved, k].mean()
            medians = np.median(errors[0][solved]), np.median(errors[0][both]), np.median(errors[1][both])
            rows.append([case, label, *map(float, medians), f"{100 * held:.0f} %"])
        print(
            f"{case}: {len(results) // 2} fluids, {len(solved)} states; ours solves {solved.sum()}, both {both.sum()}"
        )
    print_table(["known", "quantity", "ours", "ours, where Joback solves", "Joback", "in interval"], rows)
