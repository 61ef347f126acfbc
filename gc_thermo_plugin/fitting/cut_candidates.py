"""Builds the table of molecules that simulated mixtures are made of."""

import csv

import numpy as np

from .._tables import FORMAT_VERSION, read_csv, table_path
from ..estimators.estimation import estimate
from ..identity.identifiers import to_molecule
from ..petroleum.candidates import FILE, describe
from ..physics.optics import refractive_index

_MOST_CARBONS = 70


def build() -> None:
    rows = []
    for series in read_csv("cut_series.csv"):
        v, c, r, weight = (float(series[key]) for key in ("v", "c", "r", "weight"))
        members = []
        for carbons in range(int(series["first"]), _MOST_CARBONS + 1):
            molecule = to_molecule("smiles=" + "C" * (carbons - series["core"].upper().count("C")) + series["core"])
            volume = v + 16.461 * carbons + c / carbons
            Tb, n20 = estimate(molecule, "gvs")["Tb"].value, refractive_index((r + 4.6441 * carbons) / volume)
            members.append(describe(molecule, Tb, molecule.MW / volume, n20))
        # Weighted by the spacing of its boiling points, a series has the same prior wherever it exists.
        for member, spacing in zip(members, np.gradient([m["Tb"] for m in members]), strict=True):
            rows.append(member | {"family": series["family"], "series": series["series"], "prior": weight * spacing})
    with table_path(FILE).open("w", encoding="utf-8", newline="") as file:
        file.write(
            f"# format_version {FORMAT_VERSION}. Estimates in SI (d20 in g/cm3) for the series of cut_series.csv.\n"
        )
        writer = csv.writer(file, lineterminator="\n")
        writer.writerow(rows[0])
        writer.writerows([f"{x:.7g}" if isinstance(x, float) else x for x in row.values()] for row in rows)
