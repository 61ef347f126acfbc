"""Writes tables/fitted_kij.csv: the kij with which our PR gives the bubble points of CoolProp's fitted pairs.

A flash then needs neither CoolProp nor the time to load it.
"""

import csv
import math
from collections.abc import Iterator
from functools import cache

import numpy as np
from CoolProp import CoolProp
from scipy.optimize import least_squares

from .._tables import table_path
from ..errors import EstimationError
from ..flashes.building import Setup
from ..mixtures.cubic import PR
from ..mixtures.pairs.equivalent import binary
from ..mixtures.pairs.halocarbons import products
from ..mixtures.pairs.kij_terms import usual_temperature
from ..mixtures.pairs.tabulated import FITTED_FILE
from ..mixtures.pure import joined
from ..mixtures.rules import bounded_ln_T
from ..mixtures.species import Species

HEAD = """\
# kij = kij + slope * bounded_ln_T(T, usual_temperature) of PR with matched alphas, fitted to bubble points that
# CoolProp (MIT licence; Bell et al. 2014, Ind. Eng. Chem. Res. 53, 2498) computes. `source` is CoolProp's reference for
# the pair; most are from Bell and Lemmon 2016, J. Chem. Eng. Data 61, 3752.
# Made by gc_thermo_plugin.fitting.fitted_kij.
"""
#: Beyond this scatter, one kij does not describe the pair, or CoolProp's own fit is in doubt.
_MOST_SCATTER = 0.015


@cache
def species_of(CAS: str) -> Species | None:
    try:
        return Setup([CAS], "auto").species[0]
    except EstimationError:
        return None


def bubble_kijs(first: Species, second: Species) -> Iterator[tuple[float, float]]:
    """Temperatures, each with the kij that reproduces one of CoolProp's bubble points."""
    state = CoolProp.AbstractState("HEOS", f"{first.CAS}&{second.CAS}")
    pure = joined([first.pure(PR), second.pure(PR)])
    for T in usual_temperature(first, second) * np.array([0.92, 1.0, 1.1]):
        for x in np.array([[0.3, 0.7], [0.5, 0.5], [0.7, 0.3]]):
            try:
                state.set_mole_fractions(x.tolist())
                state.update(CoolProp.QT_INPUTS, 0, T)
                P, y = state.p(), np.array(state.mole_fractions_vapor())
                if state.saturated_vapor_keyed_output(CoolProp.iDmolar) > 0.4 * state.rhomolar():
                    continue
            except ValueError:
                continue

            kij, before = 0.05, None
            for _ in range(5):  # the secant method on the sum of the vapour's mole fractions
                fluid = binary(pure, kij)
                error = math.log(
                    x @ np.exp(fluid.state(T, P, x, "liquid").ln_phis - fluid.state(T, P, y, "gas").ln_phis)
                )
                if abs(error) < 1e-4:
                    yield T, kij
                    break
                if before and error == before[1]:
                    break
                step = error * (kij - before[0]) / (error - before[1]) if before else 0.03
                kij, before = min(max(kij - step, -0.5), 0.5), (kij, error)


def rows() -> Iterator[list[str]]:
    fluids = CoolProp.get_global_param_string("FluidsList").split(",")
    known = {CoolProp.get_fluid_param_string(fluid, "CAS") for fluid in fluids}
    for pair in sorted(CoolProp.get_global_param_string("mixture_binary_pairs_list").split(",")):
        numbers = pair.split("&")
        first, second = map(species_of, numbers) if known.issuperset(numbers) else (None, None)
        # Hydrocarbons and simple gases have better sources, and polar solvents need more than one kij.
        if not (first and second) or (first.is_nonpolar and second.is_nonpolar):
            continue
        if first.is_polar_solvent or second.is_polar_solvent or [first.CAS, second.CAS] != numbers:
            continue
        if len(points := list(bubble_kijs(first, second))) < 4:
            continue
        Ts, kijs = np.array(points).T
        s = bounded_ln_T(Ts, usual_temperature(first, second))
        slope, kij = np.polyfit(s, kijs, 1) if np.ptp(s) else (0.0, kijs.mean())
        if np.std(kijs - kij - slope * s) < _MOST_SCATTER:
            yield [*numbers, f"{kij:.4f}", f"{slope:.3f}", CoolProp.get_mixture_binary_pair_data(*numbers, "BibTeX")]


def report_weights(found: list[list[str]]) -> None:
    """Fits the weights of `halocarbons`, and scores them on the pairs of each refrigerant in turn, left out."""
    pairs = [(species_of(first), species_of(second), float(kij)) for first, second, kij, *_ in found]
    covered = [(a, b, terms, kij) for a, b, kij in pairs if a and b and (terms := products(a, b)) is not None]
    A, kijs = np.array([row[2] for row in covered]), np.array([row[3] for row in covered])

    def weights(rows: np.ndarray) -> np.ndarray:
        return least_squares(lambda w: A[rows] @ w - kijs[rows], np.zeros(A.shape[1]), loss="huber", f_scale=0.015).x

    errors = []
    for refrigerant in {s for row in covered for s in row[:2] if s.is_refrigerant}:
        own = np.array([refrigerant in row[:2] for row in covered])
        errors += abs(A[own] @ weights(~own) - kijs[own]).tolist()
    print(f"{len(kijs)} pairs; weights {weights(np.isfinite(kijs)).round(3)}; mean error of kij {np.mean(errors):.3f}")


def build() -> None:
    found = list(rows())
    with table_path(FITTED_FILE).open("w", encoding="utf-8", newline="") as file:
        file.write(HEAD)
        csv.writer(file, lineterminator="\n").writerows([["CAS1", "CAS2", "kij", "slope", "source"], *found])
    report_weights(found)
