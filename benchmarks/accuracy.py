"""The tables of docs/accuracy.md: python benchmarks/accuracy.py [PART...]

The parts: methods, families, intervals, scaffold, heavy, claims, weighting, ugropy.
"""

import re
import sys
import warnings

import numpy as np
from common import print_table
from rdkit import Chem

import gc_thermo_plugin as gct
from gc_thermo_plugin.estimators.learned.targets import TARGETS
from gc_thermo_plugin.estimators.measurements import measured_table, rejected_rows
from gc_thermo_plugin.estimators.published.distance_weighting import Data
from gc_thermo_plugin.fitting import scoring, validation
from gc_thermo_plugin.fitting.folds import provider_of
from gc_thermo_plugin.fitting.gp import train
from gc_thermo_plugin.fitting.library import library_of
from gc_thermo_plugin.property_records import PROPERTIES
from gc_thermo_plugin.provider import readable

TABLE, ASIDE = measured_table(), rejected_rows()
#: The canonical SMILES of each series' members.
SERIES = {
    "n-alkanes": r"C+",
    "1-alkanols": r"C+O",
    "fatty acids": r"C+\(=O\)O",
    "esters of fatty acids": r"C+\(=O\)OC+|C+OC\(=O\)C+|C+OC\(C\)=O",
    "linear siloxanes": r"(C\[Si\]\(C\)\(C\))(O\[Si\]\(C\)\(C\))+C",
    "triglycerides": r"C+\(=O\)OCC\(COC\(=O\)C+\)OC\(=O\)C+",
}
#: Mean absolute errors in the papers, on their own compounds. Joback's are Zaitseva and Alopaeus's, Table 3.
CLAIMS = {
    "joback": {"Tb": 15.7, "Tm": 27.5, "Pc": 2.0, "Vc": 17.9, "Hfg": 10.7, "Hvap_Tb": 1.5, "Hfus_Tm": 2.7},
    "constantinou-gani": {"Tb": 5.35, "Tm": 14.03, "Tc": 4.85, "Pc": 1.13, "Vc": 6, "Hfg": 3.71, "Hvap_298": 1.11},
    "marrero-gani": {
        "Tb": 5.89,
        "Tm": 20.22,
        "Tc": 4.93,
        "Pc": 0.79,
        "Vc": 7.33,
        "Hfg": 3.6,
        "Hvap_298": 0.86,
        "Hfus_Tm": 2.17,
    },
    "gvs": {"Tb": 4.06, "Tm": 20.33},
}


def unit_of(label: str) -> tuple[str, float]:
    unit, size = readable(PROPERTIES[label.split()[0]].unit)
    return f"{label}, {unit}".rstrip(", "), size


def by_case(estimates: dict[str, np.ndarray], by_family: bool = False) -> dict[tuple[str, str, str], scoring.Score]:
    return {(s.method, s.property, s.family): s for s in scoring.scores(TABLE, estimates, by_family)}


def summary(estimates: np.ndarray) -> None:
    kept = [k for k, m in enumerate(TABLE) if (m.inchikey, m.property) not in ASIDE]
    cleaned = scoring.scores([TABLE[k] for k in kept], {"": estimates[kept]})
    rows = []
    for s, clean in zip(scoring.scores(TABLE, {"": estimates}), cleaned, strict=True):
        name, size = unit_of(s.property)
        row = [name, s.estimated, f"{100 * s.coverage:.0f} %", s.mean_error / size, s.median_error / size]
        rows.append([*row, f"{100 * s.within_interval:.1f} %", s.measured - clean.measured, clean.mean_error / size])
    header = ["property", "count", "coverage", "mean error", "median", "in interval", "rejected", "mean without them"]
    print_table(header, rows)


def methods() -> None:
    estimates = validation.cross_validated([name for name in gct.methods() if not name.startswith("gc-gp")])
    summary(estimates["best"])
    found, labels = by_case(estimates), ["Tb", "Tm", "Tc", "Pc", "Vc", "omega", "Hfg", "Hvap_298", "Hfus_Tm"]
    rows = []
    for method in estimates:
        scores = [found.get((method, label, "all")) for label in labels]
        cells = (s and f"{s.mean_error / unit_of(s.property)[1]:.3g} ({100 * s.coverage:.0f})" for s in scores)
        rows.append([f"`{method}`", *cells])
    print_table(["method", *labels], rows)
    held = [s.within_interval for s in found.values() if s.method != "best" and s.within_interval is not None]
    print(f"The other methods' intervals hold {min(held):.1%} to {max(held):.1%}.\n")


def families() -> None:
    found, labels = by_case(validation.cross_validated(["best"]), True), ["Tb", "Tm", "Tc", "Pc", "Hfg", "Hvap_298"]
    names = [family for _, label, family in found if label == "Tb" and family != "all"]
    scores = [[found["best", label, family] for label in labels] for family in reversed(names)]
    rows = [
        [row[0].family, *(f"{s.mean_error / unit_of(s.property)[1]:.3g} ({s.estimated})" for s in row)]
        for row in scores
    ]
    print_table(["family", *labels], rows)


def claims() -> None:
    """Beside each published method, `best` on just the compounds that the method covers."""
    estimates, rows = validation.cross_validated(["best", *CLAIMS, "skander-chitour"]), []
    for method, claimed in CLAIMS.items():
        found = by_case(
            {method: estimates[method], "best": np.where(np.isnan(estimates[method]), np.nan, estimates["best"])}
        )
        for label, claim in claimed.items():
            (name, size), own, best = unit_of(label), found[method, label, "all"], found["best", label, "all"]
            rows.append(
                [
                    f"`{method}`",
                    name,
                    claim,
                    own.estimated,
                    own.mean_error / size,
                    own.median_error / size,
                    best.mean_error / size,
                ]
            )
    print_table(["method", "property", "paper", "count", "here", "median", "`best`, same compounds"], rows)
    truth, rows = np.array([m.value for m in TABLE]), []
    for label, chosen, column in scoring.cases(TABLE):
        own, best = (np.abs(estimates[m][chosen, column] / truth[chosen] - 1) for m in ("skander-chitour", "best"))
        if (both := np.isfinite(own + best)).any():
            rows.append([label, int(both.sum()), 100 * own[both].mean(), 100 * best[both].mean()])
    print_table(["property", "count", "`skander-chitour`, %", "`best`, %"], rows)


def weighting() -> None:
    """Zaitseva and Alopaeus's leave-one-out study, with the compounds of Poling's handbook as the whole database."""
    from chemicals.heat_capacity import Cp_data_Poling

    poling, rows = [m for m in TABLE if m.CAS in Cp_data_Poling.index], []
    simple = [m for m in poling if not set(m.smiles) - set("CO()[]@H") and m.smiles.count("O") < 2]
    simple = [
        m for m in simple if scoring.family_of(m.smiles) in ("alkanes", "alcohols and phenols") and m.property == "Tb"
    ]
    for base, data, options in (("joback", poling, {}), ("marrero-gani", simple, {"order": 2})):
        arrays = [scoring.estimates_for(gct.methods()[base], data, **options)]
        for provider in (gct.methods()[f"{base}-{kind}"] for kind in ("nw", "dw")):
            arrays.append(scoring.estimates_for(provider, data, data=Data(provider, data, provider.shipped.counts)))
        errors = np.abs(np.array(arrays)[:, :, 0] - [m.value for m in data])
        for name in gct.methods()[f"{base}-dw"].properties:
            if (chosen := np.isfinite(errors).all(axis=0) & [m.property == name for m in data]).any():
                label, size = unit_of(name)
                rows.append([f"`{base}`", label, int(chosen.sum()), *(errors[:, chosen].mean(axis=1) / size).tolist()])
    print_table(["method", "property", "count", "published", "refitted (nw)", "weighted (dw)"], rows)


def ugropy() -> None:
    from ugropy import abdulelah_gani

    fields = {
        "Tc": "critical_temperature",
        "Pc": "critical_pressure",
        "Vc": "critical_volume",
        "omega": "acentric_factor",
    }
    fields |= {"Hfg": "ig_formation_enthalpy", "Gfg": "ig_formation_gibbs", "Vml_STP": "liquid_molar_volume"}
    peer, results = np.full((len(TABLE), 6), np.nan), {}
    for k, m in enumerate(TABLE):
        if m.property in fields:
            if m.smiles not in results:
                results = {m.smiles: abdulelah_gani.get_groups(m.smiles, "smiles")}
            if (value := getattr(results[m.smiles], fields[m.property], None)) is not None:
                peer[k, 0] = value.to_base_units().magnitude
    found = by_case(
        {"peer": peer, "best": np.where(np.isnan(peer), np.nan, validation.cross_validated(["best"])["best"])}
    )
    rows = []
    for label in fields:
        (name, size), pair = unit_of(label), [found[method, label, "all"] for method in ("peer", "best")]
        cells = (f"{s.mean_error / size:.3g} / {s.median_error / size:.3g}" for s in pair)
        rows.append([name, pair[0].estimated, f"{100 * pair[0].coverage:.0f} %", *cells])
    print_table(["property", "count", "ugropy's coverage", "ugropy", "`best`, same compounds"], rows)


def scaffold() -> None:
    name = validation.GP_BY_SPLIT["scaffold"]
    summary(validation.cross_validated([name])[name])


def intervals() -> None:
    """The share inside the interval, for each family of over 50 compounds."""
    found = [s for s in by_case(validation.cross_validated(["best"]), True).values() if s.estimated > 50]
    rows = []
    for label in dict.fromkeys(s.property for s in found):
        held = {s.family: 100 * s.within_interval for s in found if s.property == label and s.family != "all"}
        outside = [f"{family} {share:.0f}" for family, share in held.items() if not 87 <= round(share) <= 93]
        if held:
            rows.append([label, len(held), f"{min(held.values()):.0f} to {max(held.values()):.0f}", "; ".join(outside)])
    print_table(["property", "families", "in interval, %", "outside 87 to 93 %"], rows)


def heavy() -> None:
    """The heavy members of six series, by a model that is fitted to molecules of up to 16 heavy atoms alone."""
    names = ("Tb", "Tc", "Pc", "omega")
    fitted = {*names, "Vml_293"}
    library = library_of(m for m in TABLE if m.property in fitted and (m.inchikey, m.property) not in ASIDE)
    provider = provider_of(train(library, library.atoms <= 16, {n: t for n, t in TARGETS.items() if n in fitted}))
    heavier = [m for m in TABLE if m.property in names and Chem.MolFromSmiles(m.smiles).GetNumAtoms() > 16]
    rows = []
    for series, pattern in SERIES.items():
        members = [m for m in heavier if re.fullmatch(pattern, Chem.CanonSmiles(m.smiles))]
        found = {s.property: s for s in scoring.scores(members, {"": scoring.estimates_for(provider, members)})}
        scores = (found.get(name) for name in names)
        rows.append([series, *(s and f"{s.mean_error / unit_of(s.property)[1]:.2g} ({s.estimated})" for s in scores)])
    print_table(["series", *(unit_of(name)[0] for name in names)], rows)


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    for part in (methods, families, intervals, scaffold, heavy, claims, weighting, ugropy):
        if part.__name__ in sys.argv or len(sys.argv) == 1:
            part()
