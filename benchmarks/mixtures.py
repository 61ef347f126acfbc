"""Scores the mixture models against measurements, beside stock thermo.

    python benchmarks/mixtures.py FOLDER [--only vle] [--models auto auto-without-2.0 auto-without-measured PR stock]

FOLDER holds vle.csv, gamma_inf.csv and lle.csv. A refusal or a failure counts as an error of 100 %.
"""

import argparse
import csv
import math
import warnings
from collections import defaultdict
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np
import thermo
from CoolProp.CoolProp import PropsSI
from rdkit import Chem
from thermo import unifac
from thermo.interaction_parameters import IPDB

import gc_thermo_plugin as gct
from gc_thermo_plugin.flashes.building import Setup
from gc_thermo_plugin.mixtures.choice import MatchedCubic, choose
from gc_thermo_plugin.mixtures.fluid import Fluid
from gc_thermo_plugin.mixtures.options import Options
from gc_thermo_plugin.mixtures.pure import joined
from gc_thermo_plugin.mixtures.species import Species
from gc_thermo_plugin.physics.constants import ATMOSPHERE

Row = dict[str, str]
CLASSES = ("non-polar", "polar", "aqueous", "gas + non-polar", "gas + polar", "compressed polar")
PURE_FLUIDS = ("water", "ethanol", "methanol", "acetone", "ammonia", "toluene", "decane", "propane", "methane", "R134a")


def stock_flasher(smiles: tuple[str, ...], liquids: int) -> Any:
    """As thermo's manual sets one up: Dortmund UNIFAC for liquids that have groups, else PR with ChemSep's kij."""
    keys = [f"InChIKey={Chem.MolToInchiKey(Chem.MolFromSmiles(text))}" for text in smiles]
    constants, correlations = thermo.ChemicalConstantsPackage.from_IDs(keys)
    state = {"HeatCapacityGases": correlations.HeatCapacityGases, "T": 298.15, "P": ATMOSPHERE}
    state["zs"] = [1 / len(smiles)] * len(smiles)
    if all(constants.UNIFAC_Dortmund_groups) and min(constants.Tbs) > 273:
        gas = thermo.IdealGas(**state)
        liquid = thermo.GibbsExcessLiquid(
            VaporPressures=correlations.VaporPressures,
            VolumeLiquids=correlations.VolumeLiquids,
            GibbsExcessModel=stock_unifac(constants.UNIFAC_Dortmund_groups, 298.15),
            **state,
        )
    else:
        settings = {"Tcs": constants.Tcs, "Pcs": constants.Pcs, "omegas": constants.omegas}
        settings["kijs"] = IPDB.get_ip_asymmetric_matrix("ChemSep PR", constants.CASs, "kij")
        gas, liquid = (
            thermo.CEOSGas(thermo.PRMIX, settings, **state),
            thermo.CEOSLiquid(thermo.PRMIX, settings, **state),
        )
    if liquids == 2:
        return thermo.FlashVLN(constants, correlations, gas=gas, liquids=[liquid, liquid])
    return thermo.FlashVL(constants, correlations, gas=gas, liquid=liquid)


def stock_unifac(groups: list[dict[int, int]], T: float) -> Any:
    return unifac.UNIFAC.from_subgroups(
        T, [0.0] * (len(groups) - 1) + [1.0], groups, unifac.DOUFSG, unifac.DOUFIP2016, version=1
    )


def flasher(model: str, smiles: tuple[str, ...], liquids: int | None = None) -> Any:
    if model == "stock":
        return stock_flasher(smiles, liquids or 1)
    return gct.flasher([f"smiles={text}" for text in smiles], liquids=liquids, **model_options(model))


def model_options(model: str) -> dict[str, str]:
    without = {"auto-without-2.0": "UNIFAC-2.0", "auto-without-measured": "measured"}
    return {"model": "auto", "without": without[model]} if model in without else {"model": model}


def attempt(model: str, work: Callable[..., Any], *arguments: Any, **named: Any) -> Any:
    """None for a refusal. Stock thermo refuses with errors of every class."""
    refusal = Exception if model == "stock" else gct.EstimationError
    try:
        return work(*arguments, **named)
    except refusal:
        return None


def bubble_errors(rows: list[Row], model: str) -> list[float | None]:
    build = cache(lambda *smiles: attempt(model, flasher, model, smiles))
    errors = []
    for row in rows:
        built, x = build(row["smiles1"], row["smiles2"]), float(row["x1"])
        state = built and attempt(model, built.flash, T=float(row["T_K"]), VF=0, zs=[x, 1 - x])
        errors.append(state and state.P / float(row["P_Pa"]) - 1)
    return errors


def score_vle(rows: list[Row], model: str) -> str:
    errors, by_class = bubble_errors(rows, model), defaultdict(list)
    for row, error in zip(rows, errors, strict=True):
        by_class[row["class"]].append(100 * (1 if error is None else abs(error)))
    lines = [f"{np.mean([error is not None for error in errors]):.1%} of {len(rows)} points answered"]
    for name in CLASSES:
        own = by_class[name]
        median, mean = np.median(own), np.minimum(own, 100).mean()
        lines.append(f"  {name:17} {len(own):4} points: median {median:5.2f} %, mean {mean:5.2f} %")
    return "\n".join(lines)


@cache
def species_of(smiles: str) -> Species:
    return Setup([f"smiles={smiles}"], "auto").species[0]


def ln_gamma(model: str, solute: str, solvent: str, T: float) -> float | None:
    """From the equation that `flasher` would build, without building thermo's packages for each of 2,000 pairs."""
    species = [species_of(solute), species_of(solvent)]
    if model == "stock":
        groups = [unifac.UNIFAC_group_assignment_DDBST(s.CAS, "MODIFIED_UNIFAC") for s in species]
        return math.log(stock_unifac(groups, T).gammas()[0]) if all(groups) else None
    recipe = choose(species, Options([solute, solvent], **model_options(model))).recipe
    if not isinstance(recipe, MatchedCubic):
        return None
    fluid = Fluid(joined([s.pure(recipe.cubic) for s in species]), recipe.rule)
    P = max(ATMOSPHERE, species[0].selected.Psat(T) or 0)
    alone, dilute = (fluid.state(T, P, x, "liquid").ln_phis[0] for x in np.eye(2))
    return dilute - alone


def score_gamma_inf(rows: list[Row], model: str) -> str:
    found = [attempt(model, ln_gamma, model, row["solute"], row["solvent"], float(row["T_K"])) for row in rows]
    errors = [abs(ours - float(row["ln_gamma_inf"])) for ours, row in zip(found, rows, strict=True) if ours is not None]
    if not errors:
        return "not scored"
    mean, median = np.mean(errors), np.median(errors)
    return f"{len(errors)} of {len(rows)} answered: mean error {mean:.3f}, median {median:.3f}"


def score_lle(rows: list[Row], model: str) -> str:
    """The feed lies well inside the measured gap. A liquid that does not split counts as wholly soluble."""
    splits, errors = 0, []
    for row in rows:
        measured = float(row["x_solute"])
        built, z = attempt(model, flasher, model, (row["solute"], row["solvent"]), 2), max(0.3, 2 * measured)
        state = built and attempt(model, built.flash, T=float(row["T_K"]), P=ATMOSPHERE, zs=[z, 1 - z])
        is_split = state is not None and len(state.liquids) == 2
        splits += is_split
        errors.append(abs(math.log((min(liquid.zs[0] for liquid in state.liquids) if is_split else 1) / measured)))
    return (
        f"{splits / len(rows):.1%} of {len(rows)} split; error of ln x {np.median(errors):.3f} / {np.mean(errors):.3f}"
    )


def score_pure() -> str:
    """The largest errors of auto for the saturated liquid, against CoolProp's reference equations."""
    lines, flashers = [], {name: gct.flasher([name], "auto") for name in PURE_FLUIDS}
    for reduced in (0.6, 0.75, 0.92):
        errors = []
        for name, built in flashers.items():
            state = built.flash(T=reduced * built.constants.Tcs[0], VF=0)
            P, density, H, Cp = (PropsSI(key, "T", state.T, "Q", 0, name) for key in ("P", "D", "Hmolar", "Cpmolar"))
            expected = P, density, PropsSI("Hmolar", "T", state.T, "Q", 1, name) - H, Cp
            found = state.P, state.liquid0.rho_mass(), state.gas.H() - state.liquid0.H(), state.liquid0.Cp()
            errors.append(100 * abs(np.divide(found, expected) - 1))
        lines.append(f"  {reduced} Tc: Psat, density, Hvap and Cp within {np.max(errors, axis=0).round(1)} %")
    return "\n".join([f"pure, auto: {len(flashers)} fluids", *lines])


def main() -> None:
    scores = {"vle": score_vle, "gamma_inf": score_gamma_inf, "lle": score_lle}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--only", nargs="+", choices=scores, default=list(scores))
    parser.add_argument("--models", nargs="+", default=["auto", "stock"])
    arguments = parser.parse_args()
    warnings.simplefilter("ignore")
    print(score_pure(), flush=True)
    for name in arguments.only:
        with (arguments.folder / f"{name}.csv").open(encoding="utf-8", newline="") as file:
            rows = list(csv.DictReader(file))
        for model in arguments.models:
            print(f"{name}, {model}: {scores[name](rows, model)}", flush=True)


if __name__ == "__main__":
    main()
