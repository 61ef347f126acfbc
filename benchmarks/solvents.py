"""How well the shipped fits of water with solvents give back their own data, by flashing.

    python benchmarks/solvents.py FOLDER

FOLDER holds the vle.csv that they were fitted to. It shows fits, and says nothing of skill.
"""

import csv
import sys
import warnings
from collections import defaultdict
from pathlib import Path
from typing import Any

import numpy as np
from common import print_table
from mixtures import Row, attempt

import gc_thermo_plugin as gct
from gc_thermo_plugin.physics.constants import ATMOSPHERE

XS = np.concatenate([[0.002, 0.005, 0.01], np.linspace(0.02, 0.98, 49), [0.995]]).tolist()


def with_water(path: Path) -> dict[str, list[Row]]:
    found = defaultdict(list)
    with path.open(encoding="utf-8", newline="") as file:
        for row in csv.DictReader(file):
            if row["smiles2"] == "O" and 0 < float(row["x1"]) < 1:
                found[row["smiles1"]].append(row)
    return found


def gap(flasher: Any) -> str:
    """The two liquids at 25 C."""
    states = [attempt("auto", flasher.flash, T=298.15, P=10 * ATMOSPHERE, zs=[x, 1 - x]) for x in XS]
    if None in states:
        return f"{states.count(None)} flashes failed"
    ends = {
        tuple(sorted(f"{liquid.zs[0]:.3f}" for liquid in state.liquids)) for state in states if len(state.liquids) > 1
    }
    return "; ".join(" to ".join(own) for own in sorted(ends)) or "one liquid"


def azeotropes(flasher: Any) -> str:
    """At 1 atm."""
    states = [state for x in XS if (state := attempt("auto", flasher.flash, P=ATMOSPHERE, VF=0, zs=[x, 1 - x]))]
    crossings = np.flatnonzero(np.diff(np.sign([state.gas.zs[0] - state.zs[0] for state in states])))
    ends = [(states[k], states[k + 1]) for k in crossings]
    xs = [np.interp(0, *np.transpose(sorted((s.gas.zs[0] - s.zs[0], s.gas.zs[0]) for s in both))) for both in ends]
    return "; ".join(f"{x:.3f} at {both[0].T - 273.15:.1f} C" for x, both in zip(xs, ends, strict=True)) or "none"


def main(folder: Path) -> None:
    table = []
    for smiles, rows in with_water(folder / "vle.csv").items():
        flasher, errors = gct.flasher([f"smiles={smiles}", "water"], "auto"), []
        for T, x, P in ((float(row[name]) for name in ("T_K", "x1", "P_Pa")) for row in rows):
            state = attempt("auto", flasher.flash, T=T, VF=0, zs=[x, 1 - x])
            errors.append(100 * abs(state.P / P - 1) if state else 100)
        table.append([smiles, len(rows), round(float(np.median(errors)), 1), gap(flasher), azeotropes(flasher)])
    print_table(["solvent", "points", "median error of P, %", "x at 25 C", "azeotrope at 1 atm"], table)


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    main(Path(sys.argv[1]))
