"""Cuts and assays against measurements, and their speed: python benchmarks/petroleum.py [FOLDER]

FOLDER may hold outside data: katz_firoozabadi_scn.csv, oil_assays.csv, oil_cuts.csv, jet_gcxgc.csv and
jet_properties.csv. An error of viscosity or pressure is the larger value over the smaller, less one.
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
from gc_thermo_plugin.petroleum.constants import METHODS
from gc_thermo_plugin.petroleum.correlations import twu
from gc_thermo_plugin.structure.molecule import molecule_of

#: Core Laboratories' Good Oil No. 4 (Whitson and Brulé 2000, chapter 6) in mole %, without its C7+.
GOOD_OIL = {"CO2": 0.91, "N2": 0.16, "C1": 36.47, "C2": 9.67, "C3": 6.95, "iC4": 1.44, "nC4": 3.93}
GOOD_OIL |= {"iC5": 1.44, "nC5": 1.41, "C6": 4.33}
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
    cuts = [gct.Cut(row.Tb_K, SG=row.density_60F_g_cm3 / 0.999016) for row in table.itertuples()]
    found = pd.DataFrame([{"default": cut.MW} | {f"`{m}`": v["MW"] for m, v in cut.compare().items()} for cut in cuts])
    errors = 100 * np.expm1(np.abs(np.log(found.div(table["molar_mass"], axis=0))))
    rows = [[m, errors[m][table["scn"] <= 25].mean(), errors[m][table["scn"] > 25].mean()] for m in found]
    print_table(["method", "C6 to C25", "C26 to C45"], rows)
    inside = sum(c.MW_estimate.low <= MW <= c.MW_estimate.high for c, MW in zip(cuts, table["molar_mass"], strict=True))
    print(f"{inside} of {len(cuts)} molar masses lie in their intervals\n")


def floats(cell: object) -> list[float]:
    return [] if pd.isna(cell) else [float(word) for word in str(cell).split()]


def assay_of(oil, **options) -> gct.Assay:
    return gct.Assay.from_curve(floats(oil.percents), floats(oil.T_K), SG=oil.sg_60F, basis=oil.basis, **options)


def scored(name: str, pairs: list[tuple[gct.Estimate, float]]) -> list:
    errors = 100 * np.expm1(np.abs(np.log([e.value / measured for e, measured in pairs])))
    inside = f"{np.mean([e.low <= measured <= e.high for e, measured in pairs]):.0%}" if pairs[0][0].low else None
    return [name, len(pairs), *(f"{x:.0f}" for x in np.quantile(errors, [0.5, 0.9])), inside]


def real_oils(folder: Path) -> None:
    """Each from its curve and its bulk gravity."""
    oils, loaded, groups = pd.read_csv(folder / "oil_assays.csv"), 0, {}
    for oil in oils.itertuples():
        try:
            assay = assay_of(oil)
        except gct.EstimationError:
            continue
        loaded += abs(assay.SG - oil.sg_60F) < 1e-6
        if oil.RVP_Pa > 0:
            name = "RVP, front " + ("a guess" if any("RVP" in note for note in assay.notes) else "measured")
            groups.setdefault(name, []).append((gct.Estimate(assay.RVP, "Pa", "estimated", ""), oil.RVP_Pa))
        measured = zip(floats(oil.viscosity_T_K), floats(oil.viscosity_m2_s), strict=True)
        points = sorted((T, nu) for T, nu in measured if oil.kind == "crude" and T >= oil.pour_K + 10)
        viscosity = assay.viscosity
        for name in ("viscosity of crudes", f"of those, SG {'above' if oil.sg_60F > 0.93 else 'up to'} 0.93"):
            groups.setdefault(name, []).extend((viscosity.at(T), nu) for T, nu in points)
        if len(points) > 1:
            anchored = assay_of(oil, viscosities=dict(points[-1:])).viscosity
            groups.setdefault("given its warmest viscosity", []).extend((anchored.at(T), nu) for T, nu in points[:-1])
    narrow = pd.read_csv(folder / "oil_cuts.csv").itertuples()
    groups["viscosity of products, as one cut"] = [
        (gct.Cut(row.Tb_K, SG=row.sg_60F).viscosity.at(row.T_K), row.viscosity_m2_s) for row in narrow
    ]
    print(f"{loaded} of {len(oils)} oils load and keep their density")
    header = ["what", "values", "median error, %", "ninth decile", "inside the 90 % interval"]
    print_table(header, [scored(name, pairs) for name, pairs in groups.items()])


def count_of_cuts(folder: Path, every: int = 10) -> None:
    """Flashes with 10 and with 30 cuts: the vapour at 1 atm and the curve's middle, and the bubble point at 100 F."""
    rows = []
    for oil in pd.read_csv(folder / "oil_assays.csv").query("kind == 'crude'")[::every].itertuples():
        results = []
        for assay in (assay_of(oil, cuts=count) for count in (10, 30)):
            flasher = gct.flasher(assay.components)
            drum = flasher.flash(T=float(np.median(floats(oil.T_K))), P=101325, zs=assay.zs)
            vapour = 100 * drum.betas_mass[0] if drum.gas else 0
            results.append((vapour, np.log(flasher.flash(T=310.93, VF=0, zs=assay.zs).P)))
        vapour, log_pressure = np.abs(np.subtract(*results))
        rows.append((vapour, 100 * np.expm1(log_pressure)))
    header = [f"10 against 30 cuts, {len(rows)} crudes", "vapour, points of mass", "bubble pressure, %"]
    print_table(header, [["median", *np.median(rows, axis=0).tolist()], ["worst", *np.max(rows, axis=0).tolist()]])


def reservoir_fluid() -> None:
    rows = []
    for split in ("pedersen", "gamma"):
        fluid = gct.Assay.from_plus_fraction(218.0, 0.8515, split=split, light_ends=GOOD_OIL)
        states = [gct.flasher(fluid.components, m).flash(T=377.59, VF=0, zs=fluid.zs) for m in ("auto", "PR")]
        rows.append([split, *(state.P / 1e6 for state in states)])
    print_table(["Good Oil No. 4, measured 18.17 MPa", "`auto`", "`PR`, without kij"], rows)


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
        start = time.process_time()
        for k in range(repeats):
            call(k)
        return 1000 * (time.process_time() - start) / repeats

    def assay(k):
        found = gct.Assay.from_curve([0, 10, 50, 90, 100], [290, 360, 570, 820, 900], d20=0.85 + k / 1000, cuts=40)
        return gct.flasher(found.components)

    assay(-1)
    rows = [
        ["one cut with its properties", per_call(lambda k: gct.Cut(450 + k, 0.8, 1.446).properties, 100)],
        ["Twu's correlation alone, for scale", per_call(lambda k: twu(450 + k, 0.8), 100)],
        ["a 40-cut assay, through to its flasher", per_call(assay, 5)],
    ]
    print_table(["job", "ms of CPU"], rows)


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    blends()
    speed()
    reservoir_fluid()
    if sys.argv[1:]:
        single_carbon_numbers(Path(sys.argv[1]))
        real_oils(Path(sys.argv[1]))
        count_of_cuts(Path(sys.argv[1]))
        jet_fuels(Path(sys.argv[1]))
