"""Cuts against blends of measured hydrocarbons, and their speed: python benchmarks/petroleum.py [FOLDER]

FOLDER may hold outside data: katz_firoozabadi_scn.csv, jet_gcxgc.csv and jet_properties.csv.
"""

import sys
import time
import warnings
from pathlib import Path

import numpy as np
import pandas as pd
from common import print_table

import gc_thermo_plugin as gct
from gc_thermo_plugin.estimators.measurements import measured_table
from gc_thermo_plugin.petroleum.candidates import shipped
from gc_thermo_plugin.petroleum.correlations import twu
from gc_thermo_plugin.petroleum.cut import METHODS
from gc_thermo_plugin.structure.molecule import molecule_of

#: The core that stands for each family of a GCxGC analysis; a chain makes up the carbon number.
CORES = {"n-paraffin": "C", "isoparaffin": "C(C)C", "alkene": "C=C", "monocycloparaffin": "C1CCCCC1"}
CORES |= {"dicycloparaffin": "C1CCC2CCCC12", "tricycloparaffin": "C1CC2CC1C1CCCC21", "alkylbenzene": "c1ccccc1"}
CORES |= {"cycloaromatic": "C1CCc2ccccc12", "naphthalene": "c1cccc2ccccc12"}


def blends(count: int = 300) -> None:
    values = pd.DataFrame(measured_table()).pivot(index="smiles", columns="property", values="value")
    pool = values[["Tb", "Vml_293", "RI", "Tc", "Pc"]].dropna()
    pool = pool[[molecule_of(smiles).atoms.keys() == {"C", "H"} for smiles in pool.index]].query("Tb > 300")
    pool["MW"] = [molecule_of(smiles).MW for smiles in pool.index]
    pool["d20"], pool["outside"] = pool["MW"] / pool["Vml_293"] / 1e6, ~pool.index.isin(shipped().smiles)
    rng, errors, outside, matched = np.random.default_rng(0), {method: [] for method in METHODS}, [], 0
    for centre in rng.uniform(320, 560, count):
        near = pool.iloc[np.argsort(np.abs(pool["Tb"].to_numpy() - centre))[:25]]
        blend = near.sample(int(rng.integers(4, 9)), random_state=rng)
        mean = rng.dirichlet(np.ones(len(blend))) @ blend.astype(float)
        cut = gct.Cut(mean["Tb"], mean["d20"], mean["RI"])
        outside.append(mean["outside"])
        matched += cut.matched
        for method, found in cut.compare().items():
            errors[method].append([100 * abs(found[name] / mean[name] - 1) for name in ("MW", "Tc", "Pc")])
    print(
        f"{count} blends of {len(pool)} hydrocarbons, {np.mean(outside):.0%} by moles not candidates; {matched} matched"
    )
    print_table(["method", "MW", "Tc", "Pc"], [[f"`{m}`", *np.mean(e, axis=0).tolist()] for m, e in errors.items()])


def single_carbon_numbers(folder: Path) -> None:
    table = pd.read_csv(folder / "katz_firoozabadi_scn.csv")
    found = [gct.Cut(row.Tb_K, SG=row.density_60F_g_cm3 / 0.999016).compare() for row in table.itertuples()]
    errors = (
        100
        * pd.DataFrame([{m: f[m]["MW"] for m in METHODS} for f in found]).div(table["molar_mass"], axis=0).sub(1).abs()
    )
    rows = [[f"`{m}`", errors[m][table["scn"] <= 25].mean(), errors[m][table["scn"] > 25].mean()] for m in METHODS]
    print_table(["method", "C6 to C25", "C26 to C45"], rows)


def jet_fuels(folder: Path) -> None:
    """A TBP curve from the analysis, and the one measured density nearest 20 C; the other values are predicted."""
    measured, rows = pd.read_csv(folder / "jet_properties.csv"), []
    for fuel, analysis in pd.read_csv(folder / "jet_gcxgc.csv").query("wt_pct > 0").groupby("fuel"):
        chains = [
            (row.carbons - CORES[row.family].upper().count("C"), CORES[row.family]) for row in analysis.itertuples()
        ]
        Tbs = np.array([gct.estimate("C" * n + core)["Tb"].value for n, core in chains])
        order, percents = np.argsort(Tbs), np.array([0, 2, 5, 10, 20, 30, 50, 70, 80, 90, 95, 98, 100])
        weights = analysis["wt_pct"].to_numpy()[order]
        curve = np.interp(percents, 100 * (weights.cumsum() - weights / 2) / weights.sum(), Tbs[order])
        densities, pressures = (
            measured.query("fuel == @fuel and property == @p", local_dict={"fuel": fuel, "p": p})
            for p in ("density", "vapour_pressure")
        )
        anchor = densities.loc[(densities["T_K"] - 293.15).abs().idxmin()]
        # A jet fuel's density falls by about 0.00074 g/cm3 for each kelvin.
        d20 = anchor["value"] + 7.4e-4 * (anchor["T_K"] - 293.15)
        assay = gct.Assay.from_curve(percents, curve, d20=d20, basis="mass", cuts=12)
        flasher, others = gct.flasher(assay.components), densities.drop(anchor.name)
        rho = [flasher.flash(T=T, P=101325, zs=assay.zs).rho_mass() / 1000 for T in others["T_K"]]
        Psat = [flasher.flash(T=T, VF=0, zs=assay.zs).P / 1000 for T in pressures["T_K"]]
        off = 100 * (Psat / pressures["value"] - 1)
        rows.append(
            [
                fuel,
                100 * (rho / others["value"] - 1).abs().mean(),
                off.abs().mean(),
                f"{off.iloc[0]:+.0f}",
                f"{off.iloc[-1]:+.0f}",
            ]
        )
    print_table(["fuel", "density", "vapour pressure", "at 20 C", "at 120 C"], rows)


def speed() -> None:
    def per_call(call, repeats):
        start = time.perf_counter()
        for k in range(repeats):
            call(k)
        return 1000 * (time.perf_counter() - start) / repeats

    def assay(k):
        found = gct.Assay.from_curve([0, 10, 50, 90, 100], [290, 360, 570, 820, 900], d20=0.85 + k / 1000, cuts=40)
        return gct.flasher(found.components)

    assay(-1)
    rows = [
        ["one cut with its properties", per_call(lambda k: gct.Cut(450 + k, 0.8, 1.446).properties, 100)],
        ["Twu's correlation alone, for scale", per_call(lambda k: twu(450 + k, 0.8), 100)],
        ["a 40-cut assay, through to its flasher", per_call(assay, 5)],
    ]
    print_table(["job", "ms"], rows)


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    blends()
    speed()
    if sys.argv[1:]:
        single_carbon_numbers(Path(sys.argv[1]))
        jet_fuels(Path(sys.argv[1]))
