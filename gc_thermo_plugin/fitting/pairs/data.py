"""Reads measurements on pairs, and sorts them by pair, kind and paper."""

import csv
import math
import warnings
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import NamedTuple

import numpy as np
from rdkit import Chem
from thermo import interaction_parameters

from ..._tables import read_csv
from ...errors import EstimationError
from ...estimators.measurements import measured_table
from ...flashes.building import Setup
from ...heat_capacity import T_STANDARD
from ...mixtures.activity import Nrtl
from ...mixtures.pairs.water import sander_entry
from ...mixtures.species import Species
from ...structure.database import by_CAS

_COOL = 283.15
MISCIBILITY = "AqSolDB (miscibility)"
MELINDER = "Melinder 2010"
SANDER, CHEMSEP = "Sander's compilation", "ChemSep's NRTL parameters"
_WATER, _WATER_CAS, _WATER_MOLARITY = "O", "7732-18-5", 55345.0
#: A Henry constant gives gamma only with a sure vapour pressure, as of what boils below this, in K.
_HIGHEST_VOLATILE_TB = 500.0
#: Above this, in g/L, a solubility in a compilation often stands for "miscible".
_HIGHEST_SOLUBILITY = 250.0


class PairPoint(NamedTuple):
    """`x` and `y` are of the first component. `value` is P, HE or ln gamma of the first, as `kind` has it."""

    kind: str
    first: str
    second: str
    source: str
    T: float
    x: float = 0.0
    value: float = 0.0
    y: float = math.nan


class PaperPoints(NamedTuple):
    """One paper's points of one kind. `x` and `y` are of the pair's first component, and a ln gamma of `component`."""

    kind: str
    source: str
    component: int
    T: np.ndarray
    x: np.ndarray
    value: np.ndarray
    y: np.ndarray


@dataclass
class MeasuredPair:
    """The components stand in the order of their keys."""

    first: Species
    second: Species
    series: list[PaperPoints] = field(default_factory=list)

    @property
    def key(self) -> str:
        return f"{self.first.key} {self.second.key}"


@cache
def species_of(smiles: str) -> Species | None:
    try:
        with warnings.catch_warnings(action="ignore"):
            return Setup([f"smiles={smiles}"], "auto").species[0]
    except EstimationError:
        return None


@cache
def key_of(smiles: str) -> str:
    mol = Chem.MolFromSmiles(smiles)
    return Chem.MolToInchiKey(mol)[:14] if mol else ""


def measured_pairs(folder: Path, with_release: bool) -> list[MeasuredPair]:
    """From `pairs/` and `solids/` of the folder, and from the hosts' tables.

    Without `pairs/release/`, the folder's other rows on those pairs are left out too, so that they can be scored.
    """
    if not (folder / "pairs").is_dir():
        raise EstimationError(f"there is no folder {folder / 'pairs'}, which holds the measurements on pairs")
    rows, release = (
        [*_mixtures(folder / "pairs"), *_in_water(folder / "solids")],
        list(_mixtures(folder / "pairs/release")),
    )
    if with_release:
        rows += [*release, *_common_solvents()]
    else:
        held_out = {frozenset(map(key_of, row[1:3])) for row in release}
        rows = [row for row in rows if frozenset(map(key_of, row[1:3])) not in held_out]
    return _sorted([*rows, *_sander(), *_chemsep()])


def property_pairs(folder: Path, name: str, column: str, with_release: bool) -> list[MeasuredPair]:
    """From one file of `pairs/`. Melinder's solutions are among the pairs that are scored, and so of the release."""
    from .melinder import melinder_points  # it imports CoolProp, which takes seconds

    rows = [
        PairPoint(name, r["smiles1"], r["smiles2"], r["source"], float(r["T_K"]), float(r["x1"]), float(r[column]))
        for own in ("pairs", "pairs/release")[: 1 + with_release]
        for r in _read(folder / own / f"{name}.csv")
    ]
    if not rows:
        raise EstimationError(f"there are no measurements in {folder / 'pairs' / name}.csv")
    if with_release:
        rows += [PairPoint(name, smiles, _WATER, MELINDER, *numbers) for smiles, *numbers in melinder_points(name)]
    return _sorted(rows)


def _sorted(rows: Iterable[PairPoint]) -> list[MeasuredPair]:
    groups: dict[tuple[str, str], dict[tuple[str, str, int], list[list[float]]]] = defaultdict(
        lambda: defaultdict(list)
    )
    known: dict[str, Species] = {}
    for row in rows:
        first, second = species_of(row.first), species_of(row.second)
        if first and second and first.key and second.key and first.key != second.key:
            known.setdefault(first.key, first), known.setdefault(second.key, second)
            is_swapped = first.key > second.key
            x, y = (1 - row.x, 1 - row.y) if is_swapped else (row.x, row.y)
            component = int(is_swapped and row.kind in ("gamma_inf", "Henry", "NRTL"))
            keys = (second.key, first.key) if is_swapped else (first.key, second.key)
            groups[keys][row.kind, row.source, component].append([row.T, x, row.value, y])
    return [
        MeasuredPair(known[a], known[b], [PaperPoints(*key, *np.array(points).T) for key, points in series.items()])
        for (a, b), series in sorted(groups.items())
    ]


def _read(path: Path) -> list[dict[str, str]]:
    if not path.is_file():
        return []
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def _mixtures(folder: Path) -> Iterator[PairPoint]:
    for kind, column in (("vle", "P_Pa"), ("lle", "P_Pa"), ("excess_enthalpy", "HE_J_mol")):
        for r in _read(folder / f"{kind}.csv"):
            numbers = (float(r.get(name) or "nan") for name in ("T_K", "x1", column, "y1"))
            yield PairPoint(kind, r["smiles1"], r["smiles2"], r["source"], *numbers)
    for r in _read(folder / "gamma_inf.csv"):
        yield PairPoint(
            "gamma_inf", r["solute"], r["solvent"], r["source"], float(r["T_K"]), 0, float(r["ln_gamma_inf"])
        )
    for r in _read(folder / "miscibility.csv"):
        kind = "miscible" if r["miscible"] == "yes" else "solubility"
        yield PairPoint(kind, r["smiles"], _WATER, MISCIBILITY, T_STANDARD, float(r["x_in_water"] or 0))


def _common_solvents() -> Iterator[PairPoint]:
    """They are among the pairs that are scored, so they count as part of the release."""
    for r in read_csv("miscible_with_water.csv"):
        for T in np.linspace(_COOL, float(r["highest_celsius"]) + 273.15, 5).tolist():
            yield PairPoint("miscible", r["smiles"], _WATER, "solvent handbooks", T)


def _in_water(folder: Path) -> Iterator[PairPoint]:
    """Of what is known to be a liquid at 25 C. A solution is taken to hold 1 kg in a litre."""
    liquids = {m.inchikey[:14] for m in measured_table() if m.property == "Tm" and m.value < T_STANDARD - 3}
    judged = {key_of(r["smiles"]) for r in _read(folder.parent / "pairs/miscibility.csv")}
    for r in _read(folder / "aqueous.csv"):
        if (
            key_of(r["smiles"]) in liquids - judged
            and (solute := species_of(r["smiles"]))
            and solute.Tb > T_STANDARD + 5
        ):
            amount = float(r["value"])
            if (grams := amount * solute.substance.MW / 1000) < _HIGHEST_SOLUBILITY:
                x = amount / (amount + _WATER_MOLARITY * (1 - grams / 1000))
                yield PairPoint("solubility", r["smiles"], _WATER, "AqSolDB", T_STANDARD, x)
    for r in _read(folder / "Henry.csv"):
        if key_of(r["smiles"]) in liquids:
            yield from _henry(r["smiles"], r["source"], T_STANDARD, math.log(float(r["value"]) * _WATER_MOLARITY))


def _henry(smiles: str, source: str, T: float, ln_H: float) -> Iterator[PairPoint]:
    solute = species_of(smiles)
    if solute and solute.Tb < _HIGHEST_VOLATILE_TB and "Tb" not in solute.part.values.estimated:
        is_liquid = (solute.part.value("Tm") or 0) < T + 30  # or its vapour pressure is far from any measurement
        if is_liquid and (Psat := solute.selected.Psat(T)):
            yield PairPoint("Henry", smiles, _WATER, source, T, 0, ln_H - math.log(Psat))


def _smiles(CAS: str) -> str | None:
    record = by_CAS(CAS)
    return record.smiles if record else None


def _sander() -> Iterator[PairPoint]:
    for key in interaction_parameters.IPDB.tables["Sander T dep"]:
        CAS, solvent = key.split()
        if solvent == _WATER_CAS and (smiles := _smiles(CAS)) and (entry := sander_entry(CAS)):
            for T in (T_STANDARD - 10, T_STANDARD + 10):
                yield from _henry(smiles, SANDER, T, entry["A"] + entry["B"] / T)


def _chemsep() -> Iterator[PairPoint]:
    """These were fitted to bubble points near 1 atm, so each is read at two compositions where it boils."""
    table = interaction_parameters.IPDB.tables["ChemSep NRTL"]
    for key, forward in table.items():
        one, other = map(_smiles, CASs := key.split())
        back = table.get(" ".join(reversed(CASs)))
        if back and one and other and (first := species_of(one)) and (second := species_of(other)):
            b = np.array([[0, forward["bij"]], [back["bij"], 0]])
            model, T = Nrtl(0 * b, b, np.full((2, 2), forward["alphaij"])), 0.7 * min(first.Tb, second.Tb)
            T += 0.3 * max(first.Tb, second.Tb)
            for x in (0.12, 0.45):
                yield PairPoint("NRTL", one, other, CHEMSEP, T, x, float(model.at(T)(np.array([[x, 1 - x]]))[0, 0]))
