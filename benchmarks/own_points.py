"""With one point given, how often do the intervals hold the others? python benchmarks/own_points.py FOLDER [COUNT]

FOLDER is the rebuild's extra folder, so the curves were fitted to these compounds.
"""

import csv
import math
import random
import sys
import warnings
from pathlib import Path

import numpy as np
from common import print_table

import gc_thermo_plugin as gct

ATMOSPHERE, TEN_MMHG = 101325.0, 1333.0
Points = list[tuple[float, float]]


def series_in(path: Path) -> dict[str, Points]:
    """The compounds with four points or more, over 30 K."""
    found: dict[str, Points] = {}
    with path.open(encoding="utf-8", newline="") as file:
        for row in csv.DictReader(file):
            found.setdefault(f"smiles={row['smiles']}", []).append((float(row["T"]), float(row["value"])))
    return {smiles: points for smiles, points in found.items() if len(points) > 3 and np.ptp(points, axis=0)[0] > 30}


def sample(series: dict[str, Points], count: int) -> list[tuple[str, Points]]:
    return random.Random(0).sample(sorted(series.items()), min(count, len(series)))


def share_held(name: str, smiles: str, points: Points) -> float:
    given = min(points, key=lambda point: abs(point[0] - 298.15))
    curve = gct.estimate(smiles, known={name: given}).curves[name]
    others = [(curve.at(T), value) for T, value in points if abs(T - given[0]) > 3]
    return float(np.mean([e.low <= value <= e.high for e, value in others]))


def nearest(points: Points, P: float) -> tuple[float, float]:
    return min(points, key=lambda point: abs(math.log(point[1] / P)))


def boiling_point(smiles: str, points: Points) -> tuple[float, bool]:
    """The error of Tb from a point near 10 mmHg, and whether its interval holds."""
    T, P = nearest(points, ATMOSPHERE)
    measured = T * (ATMOSPHERE / P) ** (1 / 11)  # Trouton's rule bridges the last few kelvin
    Tb = gct.estimate(smiles, known={"Psat": nearest(points, TEN_MMHG)})["Tb"]
    return abs(Tb.value - measured), Tb.low <= measured <= Tb.high


def main(folder: Path, count: int) -> None:
    rows = []
    for name in ("mul", "sigma", "Vml"):
        shares = [share_held(name, *each) for each in sample(series_in(folder / f"{name}.csv"), count)]
        rows.append([f"{name}, given near 25 C", len(shares), 100 * np.mean(shares), ""])
    spanning = {
        smiles: points
        for smiles, points in series_in(folder / "Psat.csv").items()
        if nearest(points, TEN_MMHG)[1] < 3000 and 6e4 < nearest(points, ATMOSPHERE)[1] < 1.6e5
    }
    errors, held = zip(*(boiling_point(*each) for each in sample(spanning, count)), strict=True)
    rows.append(["Tb, given Psat near 10 mmHg", len(errors), 100 * np.mean(held), np.mean(errors)])
    print_table(["what", "compounds", "in interval, %", "mean error, K"], rows)


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    main(Path(sys.argv[1]), int(sys.argv[2]) if len(sys.argv) > 2 else 90)
