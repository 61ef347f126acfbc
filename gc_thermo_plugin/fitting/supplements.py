"""Values that gc-gp is fitted to beyond the measured table. None of them is shipped, and none is scored."""

import csv
import math
from collections.abc import Iterator, Mapping
from contextlib import suppress
from pathlib import Path

import numpy as np
from rdkit import Chem, rdBase

from ..errors import EstimationError
from ..estimators.learned.families import RARE_FAMILY
from ..estimators.measurements import Measurement, measured_table
from ..estimators.provider_calls import predict
from ..heat_capacity import T_STANDARD
from ..physics.constants import ATMOSPHERE
from ..plugins import provider_named
from ..property_records import possible
from ..resolution.evidence import Evidence
from ..resolution.rules import implausibility
from ..resolution.sources.chemicals_tables import by_number, frame
from ..structure.molecule import ORGANIC_ELEMENTS, Molecule
from .measured import Entry, curated, entries
from .scoring import family_of

_T_VOLUME = 293.15
#: Organic liquids expand by about this much a kelvin.
_EXPANSIVITY = 0.95e-3
#: An inorganic compound that boils higher is seldom the molecule that its formula suggests.
_HIGHEST_INORGANIC_TB = 500


def supplements(extra: Path | None) -> list[Measurement]:
    """The best sources first."""
    return [*from_coolprop(), *(from_folder(extra) if extra else ()), *from_chemicals()]


def row_of(molecule: Molecule, name: str, value: float, source: str) -> Measurement:
    return Measurement(molecule.inchikey, molecule.smiles, name, value, source)


def from_folder(folder: Path) -> Iterator[Measurement]:
    """Tb.csv and Tm.csv, with the columns smiles, value and source; and Vml.csv, which has T too. All in SI."""
    paths = {name: folder / f"{name}.csv" for name in ("Tb", "Tm", "Vml")}
    if not any(path.is_file() for path in paths.values()):
        raise EstimationError(f"{folder} holds none of Tb.csv, Tm.csv and Vml.csv: name the folder that has them")
    for name in ("Tb", "Tm"):
        for molecule, rows in series(paths[name], ("value",)):
            if not possible(name, value := float(np.median(rows))):
                raise EstimationError(f"{paths[name]}: {value:g} for {molecule.smiles} is no {name}: give kelvins")
            yield row_of(molecule, name, value, paths[name].name)
    for molecule, rows in series(paths["Vml"], ("T", "value")):
        if volume := _volume_at_293(*rows.T):
            if not possible("Vml_293", volume):
                raise EstimationError(f"{paths['Vml']}: {volume:g} for {molecule.smiles} is no volume: give m3/mol")
            yield row_of(molecule, "Vml_293", volume, paths["Vml"].name)


def series(path: Path, columns: tuple[str, ...]) -> Iterator[tuple[Molecule, np.ndarray]]:
    """Each neutral organic molecule of a file, with the numbers of its rows."""
    if not path.is_file():
        return
    found: dict[str, tuple[Chem.Mol, list[list[float]]]] = {}
    with path.open(encoding="utf-8-sig", newline="") as file, rdBase.BlockLogs():
        for line, row in enumerate(csv.DictReader(file), 2):
            mol, numbers = Chem.MolFromSmiles(row.get("smiles") or "?"), []
            with suppress(KeyError, TypeError, ValueError):
                numbers = [float(row[column]) for column in columns]
            if mol is None or not numbers or not all(0 < number < math.inf for number in numbers):
                raise EstimationError(
                    f"{path}, line {line}: give a valid smiles, and a positive {' and '.join(columns)}"
                )
            found.setdefault(Chem.MolToSmiles(mol), (mol, []))[1].append(numbers)
    for smiles, (mol, rows) in found.items():
        molecule = Molecule(mol, smiles)
        if not molecule.unsupported and not molecule.has_isotopes and molecule.inchikey:
            yield molecule, np.array(rows)


def _volume_at_293(Ts: np.ndarray, volumes: np.ndarray) -> float | None:
    """From the points within 50 K. Where they span too little to give a slope, the usual one serves, over 10 K."""
    near = np.abs(Ts - _T_VOLUME) <= 50
    warmer, logarithms = Ts[near] - _T_VOLUME, np.log(volumes[near])
    if near.any() and np.ptp(warmer) >= max(10, np.abs(warmer).min() / 2):
        return math.exp(np.polyfit(warmer, logarithms, 1)[1])
    if near.any() and np.abs(warmer).min() <= 10:
        return math.exp(np.median(logarithms - _EXPANSIVITY * warmer))
    return None


def reference_fluids() -> dict[str, Molecule]:
    """CoolProp's pure fluids that are molecules of the organic elements, by its name for them."""
    from CoolProp.CoolProp import FluidsList, get_fluid_param_string

    found = {}
    for fluid in sorted(FluidsList()):
        with rdBase.BlockLogs():
            mol = Chem.MolFromInchi(get_fluid_param_string(fluid, "INCHI"))
        if mol and is_molecular(molecule := Molecule(mol, fluid)):
            found[fluid] = molecule
    return found


def from_coolprop() -> Iterator[Measurement]:
    from CoolProp.CoolProp import PropsSI

    for fluid, molecule in reference_fluids().items():
        Tc, Tmin = PropsSI("Tcrit", fluid), PropsSI("Tmin", fluid)
        values = {"Tc": Tc, "Pc": PropsSI("pcrit", fluid), "Vc": 1 / PropsSI("rhomolar_critical", fluid)}
        values["omega"] = PropsSI("acentric", fluid)
        vaporising = {"Hvap_298": T_STANDARD} if Tmin <= T_STANDARD < 0.8 * Tc else {}
        if PropsSI("ptriple", fluid) < ATMOSPHERE:
            values["Tb"] = vaporising["Hvap_Tb"] = PropsSI("T", "P", ATMOSPHERE, "Q", 0, fluid)
        for name, T in vaporising.items():
            values[name] = PropsSI("Hmolar", "T", T, "Q", 1, fluid) - PropsSI("Hmolar", "T", T, "Q", 0, fluid)
        if Tmin <= _T_VOLUME < 0.8 * Tc:
            values["Vml_293"] = 1 / PropsSI("Dmolar", "T", _T_VOLUME, "Q", 0, fluid)
        yield from (row_of(molecule, name, value, "CoolProp") for name, value in values.items())


def is_molecular(molecule: Molecule) -> bool:
    """Whether it is one neutral molecule of the organic elements, with or without carbon."""
    mol = molecule.mol
    if not molecule.atoms.keys() <= set(ORGANIC_ELEMENTS) or molecule.has_isotopes or len(Chem.GetMolFrags(mol)) != 1:
        return False
    unpaired = any(atom.GetNumRadicalElectrons() for atom in mol.GetAtoms())
    return mol.GetNumHeavyAtoms() > 0 and not unpaired and not Chem.GetFormalCharge(mol)


def from_chemicals() -> Iterator[Measurement]:
    """What `chemicals` holds that is not a direct measurement of an organic compound, but tells of them."""
    vaporisation = {m.inchikey: m.value for m in measured_table() if m.property == "Hvap_298"}
    liquids, solids = _formation_enthalpies("Hfl"), _formation_enthalpies("Hfs")
    sublimation = dict(by_number(frame("miscdata", "webbook_data"), "Hsub"))
    sublimation |= by_number(frame("phase_change", "Hsub_data_Gharagheizi"), "Hsub")
    for entry in entries(is_molecular, also=liquids.keys() | solids.keys()):
        molecule, stored = entry
        if molecule.unsupported:
            yield from _inorganic(entry)
            continue
        cas = molecule.record.CAS
        if cas in liquids and (Hvap := vaporisation.get(molecule.inchikey) or _published_Hvap(molecule)):
            yield row_of(molecule, "Hfg", liquids[cas] + Hvap, "liquid")
        elif cas in solids and cas in sublimation:
            yield row_of(molecule, "Hfg", solids[cas] + sublimation[cas], "solid")
        elif family_of(molecule.smiles) == RARE_FAMILY:
            # So few of these have been measured that a compilation's value is better than none.
            yield from (row_of(molecule, "Hfg", s.value, "compiled") for s in stored.get("Hfg", ()))
        for s in stored.get("Tb", ()):
            if s.is_curve and not implausibility(s, Evidence(molecule, stored)):
                yield row_of(molecule, "Tb", s.value, s.label)


def _formation_enthalpies(column: str) -> Mapping[int, float]:
    tables = frame("miscdata", "webbook_data"), frame("heat_capacity", "CRC_standard_data")
    return {cas: value for table in tables for cas, value in by_number(table, column).items()}


def _published_Hvap(molecule: Molecule) -> float | None:
    """Its error, some 4 kJ/mol, is small beside that of an estimated Hfg."""
    return predict(provider_named("marrero-gani"), molecule, {}).values.get("Hvap_298")


def _inorganic(entry: Entry) -> Iterator[Measurement]:
    """Molecules such as SiF4 and POCl3 have bonds, and sizes, that few measured organic compounds have."""
    rows = {m.property: m._replace(source="inorganic") for m in curated(entry)}
    volatile = "Tb" in rows and rows["Tb"].value < _HIGHEST_INORGANIC_TB
    yield from (
        m for name, m in rows.items() if name == "Hfg" or (volatile and name in ("Tb", "Tc", "Pc", "Vc", "omega"))
    )
