"""Scores `auto` on heats of mixing, relative volatilities, azeotropes and ternaries, by flashing.

    python benchmarks/pairs.py FOLDER [--only ternary_lle] [--models auto auto-without-measured stock]

FOLDER holds vle.csv, and pairs/ with a file for each other score. To score pairs that the fits never saw, first rebuild
with `python -m gc_thermo_plugin.fitting pairs --hold-out`. Each figure is a median / mean over the points answered.
"""

import argparse
import csv
import math
import warnings
from collections import defaultdict
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np
from mixtures import Row, attempt, flasher

from gc_thermo_plugin.physics.constants import ATMOSPHERE

#: Classes of vle.csv without a gas.
LIQUIDS = ("non-polar", "polar", "aqueous")


@cache
def built(model: str, smiles: tuple[str, ...], liquids: int | None) -> Any:
    return attempt(model, flasher, model, smiles, liquids)


def flash(model: str, row: Row, zs: list[float], liquids: int | None = None, **specifications: float) -> Any:
    own = built(model, tuple(row[f"smiles{k + 1}"] for k in range(len(zs))), liquids)
    return own and attempt(model, own.flash, zs=zs, **specifications)


def numbers(row: Row, prefix: str) -> np.ndarray:
    found = np.array([float(row[f"{prefix}{k}"]) for k in (1, 2, 3)])
    return found / found.sum()


def summary(errors: list[float | None]) -> str:
    found = [abs(error) for error in errors if error is not None]
    return f"{np.median(found):.4g} / {np.mean(found):.4g} ({len(found)} of {len(errors)})"


def by_water(rows: list[Row], errors: list[float | None]) -> str:
    is_wet = ["O" in (row["smiles1"], row["smiles2"], row.get("smiles3")) for row in rows]
    dry, wet = ([error for error, own in zip(errors, is_wet, strict=True) if own == side] for side in (False, True))
    return f"all {summary(errors)}; without water {summary(dry)}; with it {summary(wet)}"


def ln_alpha(x: float, y: float) -> float:
    return math.log(y / (1 - y) * (1 - x) / x)


def score_volatility(rows: list[Row], model: str) -> str:
    rows = [row for row in rows if row["class"] in LIQUIDS and row["y1"] and 0 < float(row["y1"]) < 1]
    errors = []
    for row in rows:
        x = float(row["x1"])
        state = flash(model, row, [x, 1 - x], T=float(row["T_K"]), VF=0)
        errors.append(state and ln_alpha(x, state.gas.zs[0]) - ln_alpha(x, float(row["y1"])))
    return f"ln alpha: {by_water(rows, errors)}"


def score_enthalpy(rows: list[Row], model: str) -> str:
    errors = []
    for row in rows:
        own, T, x = built(model, (row["smiles1"], row["smiles2"]), 1), float(row["T_K"]), float(row["x1"])
        if own is None:
            errors.append(None)
            continue
        mixed, first, second = (own.liquids[0].to(T=T, P=10 * ATMOSPHERE, zs=[z, 1 - z]).H() for z in (x, 1.0, 0.0))
        errors.append(mixed - x * first - (1 - x) * second - float(row["HE_J_mol"]))
    return f"J/mol: {by_water(rows, errors)}"


def azeotrope(model: str, row: Row) -> float | None:
    """Where y - x changes its sign within the measured range."""
    fixed = {"T": float(row["T_K"])} if row["fixed"] == "T" else {"P": float(row["P_Pa"])}
    xs = np.linspace(float(row["x_low"]), float(row["x_high"]), 25).tolist()
    points = [(x, state.gas.zs[0] - x) for x in xs if (state := flash(model, row, [x, 1 - x], VF=0, **fixed))]
    for (x, gap), (next_x, next_gap) in zip(points, points[1:], strict=False):  # noqa: RUF007
        if gap * next_gap < 0:
            return x + (next_x - x) * gap / (gap - next_gap)
    return None


def score_azeotropes(rows: list[Row], model: str) -> str:
    counts, errors = defaultdict(list), []
    for row in rows:
        found = azeotrope(model, row)
        counts[bool(row["x1"])].append(bool(row["x1"]) == (found is not None))
        if row["x1"]:
            errors.append(found and found - float(row["x1"]))
    right = (f"{sum(counts[has])} of {len(counts[has])}" for has in (True, False))
    return "right for {} with one and {} without; x: {}".format(*right, summary(errors))


def score_ternary_vle(rows: list[Row], model: str) -> str:
    states = [flash(model, row, numbers(row, "x").tolist(), T=float(row["T_K"]), VF=0) for row in rows]
    errors = [
        state and np.abs(state.gas.zs - numbers(row, "y")).mean() for row, state in zip(rows, states, strict=True)
    ]
    return f"y: {by_water(rows, errors)}"


def score_ternary_lle(rows: list[Row], model: str) -> str:
    """The middle of each tie line is flashed. A feed that does not split has K = 1."""
    in_x, in_K, splits = [], [], 0
    for row in rows:
        measured, solute = np.array([numbers(row, "x"), numbers(row, "other_x")]), int(row["solute"]) - 1
        P = max(float(row["P_Pa"]), 10 * ATMOSPHERE)
        if (state := flash(model, row, measured.mean(0).tolist(), 2, T=float(row["T_K"]), P=P)) is None:
            in_x.append(None), in_K.append(None)
            continue
        splits += len(state.liquids) == 2
        found = np.array([liquid.zs for liquid in state.liquids] * 2 or [state.zs] * 2)[:2]
        found = min(found, found[::-1], key=lambda ends: np.abs(ends - measured).sum())
        in_x.append(np.abs(found - measured).mean())
        is_measured = measured[:, solute].all()
        in_K.append(float(np.diff(np.log(found[:, solute] / measured[:, solute]))[0]) if is_measured else None)
    return f"{splits} split\n  x: {by_water(rows, in_x)}\n  the solute's ln K: {by_water(rows, in_K)}"


SCORES = {
    "volatility": ("vle.csv", score_volatility),
    "excess_enthalpy": ("pairs/excess_enthalpy.csv", score_enthalpy),
    "azeotropes": ("pairs/azeotropes.csv", score_azeotropes),
    "ternary_vle": ("pairs/ternary_vle.csv", score_ternary_vle),
    "ternary_lle": ("pairs/ternary_lle.csv", score_ternary_lle),
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--only", nargs="+", choices=SCORES, default=list(SCORES))
    parser.add_argument("--models", nargs="+", default=["auto", "stock"])
    arguments = parser.parse_args()
    warnings.simplefilter("ignore")
    for name in arguments.only:
        path, score = SCORES[name]
        with (arguments.folder / path).open(encoding="utf-8", newline="") as file:
            rows = list(csv.DictReader(file))
        for model in arguments.models:
            print(f"{name}, {model}: {score(rows, model)}", flush=True)


if __name__ == "__main__":
    main()
