"""End to end: our Peng-Robinson flash against CoolProp's reference equations, for fluids that the model never saw.

python benchmarks/reference_fluids.py [FOLDER], where the rebuild left its folds' models: by default build/fitting.
"""

import sys
import warnings
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple
from unittest import mock

import numpy as np
from common import print_table
from CoolProp.CoolProp import PropsSI

import gc_thermo_plugin as gct
from gc_thermo_plugin.estimators.measurements import FOLDS, fold_of, skeleton
from gc_thermo_plugin.fitting.folds import Fold
from gc_thermo_plugin.fitting.supplements import reference_fluids
from gc_thermo_plugin.flashes.building import Setup
from gc_thermo_plugin.flashes.uncertainty.propagation import saturation_bands
from gc_thermo_plugin.identity.subjects import Subject
from gc_thermo_plugin.resolution.components import Component
from gc_thermo_plugin.resolution.resolve import resolve_subject

REDUCED = (0.6, 0.7, 0.8, 0.9)
QUANTITIES = ("vapour pressure", "liquid density", "heat of vaporisation")
SAMPLES = 30
# CoolProp's fluids that hold carbon but count as inorganic.
INORGANIC = ("CarbonDioxide", "CarbonMonoxide", "CarbonylSulfide")


class States(NamedTuple):
    """A row for each temperature and a column for each quantity. The last two have a value, a low and a high."""

    reference: np.ndarray
    joback: np.ndarray
    plain: np.ndarray
    translated: np.ndarray


def setup_of(subject: Subject, provider: gct.PropertyProvider, translate: bool) -> Setup:
    setup = Setup([subject], "PR", translate=translate)
    setup.parts = [Component(subject, resolve_subject(subject, provider=provider))]
    return setup


def by_joback(subject: Subject, Ts: list[float]) -> np.ndarray:
    found = np.full((len(Ts), len(QUANTITIES)), np.nan)
    try:
        setup = setup_of(subject, gct.methods()["joback"], translate=False)
        if {"Tc", "Pc", "omega"} <= setup.parts[0].values.keys():
            flasher = setup.flasher(setup.parts)
            for k, T in enumerate(T for T in Ts if flasher.constants.Tcs[0] > T):
                state = flasher.flash(T=T, VF=0)
                found[k] = state.P, state.liquid0.rho(), state.gas.H() - state.liquid0.H()
    except gct.EstimationError:
        pass
    return found


def fluids_of(fold: Fold) -> Iterator[tuple[str, States]]:
    """Each fluid that this fold's model never saw: from its structure, and given its Tb."""
    gp = fold.provider()
    for name, molecule in reference_fluids().items():
        if molecule.unsupported or name in INORGANIC or fold_of(skeleton(molecule.inchikey)) != fold.number:
            continue
        molecule.record = None  # hides what the database stores for it
        Ts = [T for Tr in REDUCED if (T := Tr * PropsSI("Tcrit", name)) > PropsSI("Tmin", name)]
        liquid, gas = (np.array([PropsSI(["P", "Dmolar", "Hmolar"], "T", T, "Q", Q, name) for T in Ts]) for Q in (0, 1))
        reference = np.column_stack([liquid[:, :2], gas[:, 2] - liquid[:, 2]])
        for case, known in (("structure", {}), ("Tb", {"Tb": PropsSI("T", "P", 101325, "Q", 0, name)})):
            subject = Subject(molecule, name, known)
            setups = [setup_of(subject, gp, translate) for translate in (False, True)]
            assert all(e.kind in ("estimated", "user") for e in setups[0].parts[0].values.values()), name
            bands = (np.array(saturation_bands(setup, Ts, SAMPLES, gp)) for setup in setups)
            yield case, States(reference, by_joback(subject, Ts), *bands)


def main(work: Path) -> None:
    results, rows = [found for number in range(FOLDS) for found in fluids_of(Fold("skeleton", number, work))], []
    for case in ("structure", "Tb"):
        fluids = [states for own, states in results if own == case]
        reference, joback, plain, translated = (np.concatenate(field, axis=-2) for field in zip(*fluids, strict=True))
        lines = [(k, quantity, plain) for k, quantity in enumerate(QUANTITIES)]
        for k, label, (value, low, high) in [*lines, (1, "liquid density, `translate=True`", translated)]:
            ours, theirs = (100 * np.abs(estimate[:, k] / reference[:, k] - 1) for estimate in (value, joback))
            solved, both = np.isfinite(ours), np.isfinite(ours + theirs)
            held = ((low <= reference) & (reference <= high))[solved, k].mean()
            medians = np.median(ours[solved]), np.median(ours[both]), np.median(theirs[both])
            rows.append([case, label, *map(float, medians), f"{100 * held:.0f} %"])
        print(f"{case}: {len(fluids)} fluids, {len(solved)} states; ours solves {solved.sum()}, both {both.sum()}")
    print_table(["known", "quantity", "ours", "ours, where Joback solves", "Joback", "in interval"], rows)


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    # resolve finds the constants of a reference equation by structure alone, so those are hidden apart.
    with mock.patch("gc_thermo_plugin.resolution.sources.coolprop.reference_fluid", return_value=None):
        main(Path(sys.argv[1] if len(sys.argv) > 1 else "build/fitting"))
