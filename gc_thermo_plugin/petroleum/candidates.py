"""The molecules that a simulated mixture is made of, with their properties as columns."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np

from .._tables import read_csv
from ..errors import EstimationError, shown
from ..estimators.estimation import estimate
from ..estimators.published.additive import not_a_hydrocarbon
from ..identity.subjects import Subject, identify
from ..physics.optics import refractive_parameter
from ..resolution.resolve import resolve_subject
from ..structure.molecule import Molecule

FILE = "cut_candidates.csv"
MAX_CANDIDATES = 2000
#: What the paper averages; "I" is the refractive index parameter.
PAPER = ("Tc", "Pc", "Vc", "Hvap_Tb", "I", "Vml_293")
OTHERS = ("Tm", "Hfg", "S0g", "Hvap_298")
CP_TERMS = tuple(f"Cp{k}" for k in range(5))
_TEXT = ("smiles", "family", "series")


@dataclass(frozen=True, eq=False)
class Candidates:
    """`columns["prior"]` is each molecule's weight before the cut is looked at."""

    smiles: list[str]
    families: list[str]
    series: list[str]
    columns: dict[str, np.ndarray]

    @classmethod
    def from_rows(cls, rows: Sequence[Mapping[str, Any]]) -> "Candidates":
        columns = {key: np.array([float(row[key]) for row in rows]) for key in rows[0] if key not in _TEXT}
        smiles, families, series = ([row[key] for row in rows] for key in _TEXT)
        return cls(smiles, families, series, columns)

    @property
    def are_shipped(self) -> bool:
        """The user's own molecules belong to no series."""
        return bool(self.series[0])


@cache
def shipped() -> Candidates:
    return Candidates.from_rows(read_csv(FILE))


def density_range(Tb: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The least and the greatest density that the shipped series reach at each boiling point."""
    c, series = shipped().columns, np.array(shipped().series)
    curves = [np.interp(Tb, c["Tb"][series == s], c["d20"][series == s], left=np.nan) for s in set(shipped().series)]
    lightest = np.full(len(Tb), c["d20"].min())
    return np.fmax(np.fmin.reduce(curves), lightest), np.fmax(np.fmax.reduce(curves), lightest)


def from_identifiers(ids: Sequence[Any]) -> Candidates:
    """The user's own hydrocarbons, with stored values of Tb, density and refractive index where there are any."""
    if isinstance(ids, str) or not 0 < len(ids) <= MAX_CANDIDATES:
        raise EstimationError(f"candidates must be a list of 1 to {MAX_CANDIDATES} hydrocarbons")
    rows = []
    for subject in map(identify, ids):
        molecule = subject.molecule("give single hydrocarbons as candidates")
        if reason := not_a_hydrocarbon(molecule):
            raise EstimationError(f"{shown(subject.name)} cannot be a candidate: {reason}")
        values = resolve_subject(subject)
        d20 = molecule.MW / values["Vml_293"].value / 1e6
        rows.append(describe(molecule, values["Tb"].value, d20, values["RI"].value) | {"series": "", "prior": 1.0})
    return Candidates.from_rows(rows)


def describe(molecule: Molecule, Tb: float, d20: float, n20: float) -> dict[str, Any]:
    """A candidate's row. `filled` marks one for which `best` stands in for a value that the paper's method lacks."""
    subject = Subject(molecule, molecule.name, {"Tb": Tb})
    paper, best = estimate(subject, "skander-chitour"), estimate(subject)
    values = {name: e.value for name, e in {**best, **paper}.items()}
    values["I"] = refractive_parameter(values["RI"])
    types = molecule.view.types
    family = (
        "aromatics"
        if any(t.aromatic for t in types)
        else "naphthenes"
        if any(t.in_ring for t in types)
        else "paraffins"
    )
    if family == "paraffins" and any(t.degree + t.hydrogens < 4 for t in types):
        family = "olefins"
    return {
        **{"smiles": molecule.smiles, "family": family, "Tb": Tb, "d20": d20, "n20": n20, "MW": molecule.MW},
        **{"C": molecule.atoms["C"], "H": molecule.atoms["H"], "filled": float(bool(paper.unavailable))},
        **{name: values[name] for name in PAPER + OTHERS},
        **dict(zip(CP_TERMS, values["Cpg"].coefficients, strict=True)),  # type: ignore[attr-defined]
    }
