"""What the curves and the fire points are fitted to: thermo's correlations of data, and further measurements."""

import statistics
from collections import defaultdict
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import NamedTuple

import numpy as np

from ..errors import EstimationError
from ..estimators.learned.curve_forms import CONSTANTS, LiquidConstants, liquid_of
from ..estimators.learned.curve_targets import FIRE_TARGETS
from ..estimators.learned.features import features
from ..estimators.learned.gc_gp_curves import SHAPES, from_structure
from ..estimators.measurements import Measurement, measured_table
from ..identity.identifiers import from_record
from ..property_records import CURVES, PROPERTIES
from ..provider import Constants, labelled
from ..resolution.curve_selection import screened
from ..resolution.sources.correlations import REFERENCE, correlation_for, method_of, single_value
from ..structure.molecule import Molecule
from .library import Library, library_of
from .points import slices
from .supplements import series

_BOUNDS = {**PROPERTIES, **CURVES}
_ESTIMATED = (*CONSTANTS, "Tm")
_BATCH = 50
_SAMPLES = 7
#: Measurements over so many kelvins need no correlation beside them.
_WIDE = 25
#: In Pa. Below, little is measured; above, the critical point matters more than the structure.
_PRESSURES = (1, 2e5)


class DataSeries(NamedTuple):
    """One property of one compound. It is `new` if the hosts have nothing on it. A constant has no temperatures."""

    Ts: tuple[float, ...]
    values: tuple[float, ...]
    new: bool


@dataclass(frozen=True)
class CurveData:
    """`series` is by property, and then by the compound's row in the library. `boiling` holds each measured Tb."""

    library: Library
    molecules: list[Molecule]
    series: dict[str, dict[int, DataSeries]]
    boiling: dict[int, float]


@cache
def curve_data(extra: Path | None) -> CurveData:
    """`extra` may hold Psat.csv, Vml.csv, mul.csv and so on, with the columns smiles, T and value; and Tflash.csv."""
    boiling = {m.inchikey: m.value for m in measured_table() if m.property == "Tb"}
    molecules, measured = _in_hosts(), defaultdict[str, dict[str, np.ndarray]](dict)
    for name, molecule, rows in _in_folder(extra) if extra else ():
        molecules.setdefault(molecule.inchikey, molecule)
        measured[molecule.inchikey][name] = rows
    kept, found = list[Molecule](), {name: dict[int, DataSeries]() for name in (*SHAPES, *FIRE_TARGETS)}
    everything = list(molecules.values())
    for part in slices(len(everything), _BATCH):
        from_structure(everything[part], _ESTIMATED)
    for key, molecule in sorted(molecules.items()):
        if own := _series_of(molecule, boiling.get(key), measured[key]):
            for name, each in own.items():
                found[name][len(kept)] = each
            kept.append(molecule)
    # The values depend on the constants that they are fitted with, so the library gets them later.
    library = library_of(Measurement(m.inchikey, m.smiles, "placeholder", 1.0, "") for m in kept)
    by_row = {row: boiling[m.inchikey] for row, m in enumerate(kept) if m.inchikey in boiling}
    return CurveData(library, kept, found, by_row)


def _in_folder(folder: Path) -> Iterator[tuple[str, Molecule, np.ndarray]]:
    for name in (*SHAPES, *FIRE_TARGETS):
        for molecule, rows in series(folder / f"{name}.csv", ("T", "value") if name in SHAPES else ("value",)):
            if not all(_BOUNDS[name].least <= value <= _BOUNDS[name].most for value in rows[:, -1]):
                raise EstimationError(f"{folder / name}.csv: {molecule.smiles} has an impossible value: give SI")
            yield name, molecule, rows


def _series_of(molecule: Molecule, Tb: float | None, measured: Mapping[str, np.ndarray]) -> dict[str, DataSeries]:
    (answers,) = from_structure([molecule], _ESTIMATED)
    liquid = liquid_of(answers, features(molecule))
    # What the stored correlations are limited by, and screened against.
    constants = {name: labelled(name, answers[name].columns[0], "estimated", "gc-gp") for name in ("Tm", "Tc")}
    constants |= {"Tb": labelled("Tb", Tb, "measured", "the measured table")} if Tb else {}
    found = {name: _curve(name, molecule, liquid, constants, measured.get(name)) for name in SHAPES}
    found |= {name: _fire_point(name, molecule, measured.get(name)) for name in FIRE_TARGETS}
    return {name: own for name, own in found.items() if own}


def _in_hosts() -> dict[str, Molecule]:
    """By InChIKey, the neutral organic molecules that have a correlation of data or a fire point."""
    from chemicals.identifiers import get_pubchem_db

    database, found = get_pubchem_db(), dict[str, Molecule]()
    for CAS in sorted(set(_listed())):
        # Some keys of thermo's tables are no CAS numbers.
        with suppress(EstimationError, ValueError):
            if record := database.search_CAS(CAS):
                molecule = from_record(record, CAS)
                if not molecule.unsupported and not molecule.has_isotopes and molecule.inchikey:
                    found.setdefault(molecule.inchikey, molecule)
    return found


def _listed() -> Iterator[str]:
    """The CAS numbers in the hosts' larger tables. Asking thermo about every compound would take minutes."""
    from chemicals import heat_capacity, int_to_CAS, interface, miscdata, safety, vapor_pressure, viscosity
    from thermo.utils import t_dependent_property as correlations

    correlations.load_json_based_correlations()
    for table in (*correlations.json_based_correlation_data, *heat_capacity.zabransky_dicts.values()):
        yield from table
    fires = miscdata.wikidata_data.dropna(subset=["T_flash", "T_autoignition"], how="all")
    for frame in (
        *(vapor_pressure.Psat_data_Landolt_Antoine, vapor_pressure.Psat_data_Perrys2_8),
        *(vapor_pressure.Psat_data_AntoinePoling, vapor_pressure.Psat_data_VDI_PPDS_3),
        *(viscosity.mu_data_VN3, viscosity.mu_data_Dutt_Prasad, interface.sigma_data_Jasper_Lange),
        *(heat_capacity.Cp_data_Poling, heat_capacity.CRC_standard_data.dropna(subset=["Cpl"])),
        *(safety.IEC_2010_data, safety.NFPA_2008_data, safety.DIPPR_SERAT_data, fires),
    ):
        yield from (CAS if isinstance(CAS, str) else int_to_CAS(CAS) for CAS in frame.index)


def _curve(
    name: str, molecule: Molecule, liquid: LiquidConstants, constants: Constants, rows: np.ndarray | None
) -> DataSeries | None:
    """A reference equation of state; else measurements over a wide range; else whatever there is, together."""
    stored, is_reference = _sampled(name, molecule, liquid, constants) if molecule.record else ([], False)
    points = [] if rows is None else [(T, value) for T, value in rows.tolist() if T < 0.85 * liquid.Tc]
    if name == "Psat":
        points = [(T, P) for T, P in points if P <= _PRESSURES[1]]
    if is_reference or not points:
        points = stored
    elif max(points)[0] - min(points)[0] < _WIDE:
        points += stored
    if not points:
        return None
    Ts, values = zip(*points, strict=True)
    return DataSeries(Ts, values, new=not stored)


def _sampled(
    name: str, molecule: Molecule, liquid: LiquidConstants, constants: Constants
) -> tuple[list[tuple[float, float]], bool]:
    """Points of the first trustworthy correlation that reaches the usual range, and whether it is a reference."""
    try:
        correlation = correlation_for(name, molecule, constants)
    except ArithmeticError:  # thermo's search for the limits of a VDI viscosity can divide by zero
        return [], False
    coldest, hottest = (0, 0.95 * liquid.Tc) if name == "Psat" else liquid.measured_range
    for curve, finding in screened(name, correlation, molecule, constants):
        if finding or curve.kind != "measured":
            continue
        method = method_of(curve)
        start, end = max(curve.Tmin, coldest), min(curve.Tmax, hottest)
        if start > end or method == "COOLPROP":
            continue
        if name == "Psat":
            Ts = [T for T in np.linspace(start, end, 40).tolist() if _PRESSURES[0] <= curve(T) <= _PRESSURES[1]]
            if not Ts:
                continue
            start, end = Ts[0], Ts[-1]
        return [(T, curve(T)) for T in np.unique(np.linspace(start, end, _SAMPLES)).tolist()], method in REFERENCE
    single = single_value(correlation) if name == "Cpl" else None
    return [single[0]] if single and coldest <= single[0].T <= hottest else [], False


def _fire_point(name: str, molecule: Molecule, rows: np.ndarray | None) -> DataSeries | None:
    """The median of all reports."""
    from chemicals import safety

    methods, look_up = {
        "Tflash": (safety.T_flash_methods, safety.T_flash),
        "Tautoignition": (safety.T_autoignition_methods, safety.T_autoignition),
    }[name]
    CAS = molecule.record.CASs if molecule.record else None
    stored = [look_up(CAS, method) for method in methods(CAS)] if CAS else []
    reports = [value for value in (*stored, *([] if rows is None else rows.ravel().tolist())) if value > 0]
    return DataSeries((), (statistics.median(reports),), new=not stored) if reports else None
