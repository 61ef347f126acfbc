"""Builds the table of measured values from the installed `chemicals`."""

import csv
import gzip
import io
import statistics
from collections import Counter
from collections.abc import Callable, Container, Iterable, Iterator, Mapping
from contextlib import suppress
from importlib.metadata import version
from typing import Any, NamedTuple

from .._tables import FORMAT_VERSION, table_path
from ..errors import EstimationError
from ..estimators.measurements import CP_TEMPERATURES, FILE, Measurement
from ..heat_capacity import HeatCapacity
from ..identity.identifiers import from_record
from ..physics.thermodynamics import entropy_of_elements, gibbs_of_formation
from ..property_records import THERMODYNAMIC
from ..resolution.evidence import Evidence
from ..resolution.rules import contradiction, implausibility
from ..resolution.sources.constants import StoredValue, stored_values
from ..resolution.sources.errata import erratum
from ..structure.molecule import Molecule

# Two values agree when they differ by less than the first plus the second times their size.
_AGREEMENT = {"Tb": (3, 0), "Tm": (3, 0), "Tc": (3, 0), "Hfg": (6e3, 0), "Gfg": (6e3, 0), "omega": (0.02, 0)}


class Entry(NamedTuple):
    """A structure, with the values of all the database's records of it."""

    molecule: Molecule
    stored: dict[str, list[StoredValue]]


def build() -> Counter[str]:
    """Write the table. Returns how many values each rule removed."""
    removed: Counter[str] = Counter()
    _write([row for entry in entries(lambda molecule: not molecule.unsupported) for row in curated(entry, removed)])
    return removed


def _records() -> list[Any]:
    """The record that an InChIKey finds comes first among those that share a structure."""
    from chemicals.identifiers import get_pubchem_db

    database = get_pubchem_db()
    return sorted(database, key=lambda r: (database.search_InChI_key(r.InChI_key) is not r, r.CAS))


def database_molecules(records: Iterable[Any] | None = None) -> Iterator[Molecule]:
    for record in _records() if records is None else records:
        with suppress(EstimationError):
            yield from_record(record, record.CASs)


def entries(accepted: Callable[[Molecule], bool], also: Container[int] = ()) -> list[Entry]:
    """The accepted structures that have a stored value, or whose CAS number is in `also`, in order of InChIKey."""
    stored = {record: _licensed(stored_values(record)) for record in _records()}
    found: dict[str, Entry] = {}
    for molecule in database_molecules(r for r, values in stored.items() if any(values.values()) or r.CAS in also):
        if accepted(molecule) and not molecule.has_isotopes and molecule.inchikey:
            merged = found.setdefault(molecule.inchikey, Entry(molecule, {})).stored
            for name, values in stored[molecule.record].items():
                merged.setdefault(name, []).extend(values)
    return [found[key] for key in sorted(found)]


def _licensed(stored: Mapping[str, list[StoredValue]]) -> dict[str, list[StoredValue]]:
    """Without estimates, and without COMMON_CHEMISTRY, whose licence forbids commercial use."""
    return {
        name: [
            s
            for s in values
            if s.kind != "estimated" and s.table != "COMMON_CHEMISTRY" and not erratum("reject", s.table, name)
        ]
        for name, values in stored.items()
    }


def curated(entry: Entry, removed: Counter[str] | None = None) -> Iterator[Measurement]:
    molecule, stored = entry
    evidence = Evidence(molecule, stored)
    chosen: dict[str, StoredValue] = {}
    for name in THERMODYNAMIC:
        candidates = []
        for s in stored.get(name, ()):
            accepted = {key: other.value for key, other in chosen.items()}
            if not (finding := implausibility(s, evidence) or contradiction(name, {**accepted, name: s.value})):
                candidates.append(s)
            elif s.kind == "measured" and removed is not None:
                removed[f"{name}: {finding.text}"] += 1
        # A compiled acentric factor follows from vapour pressures, and counts where Tc and Pc are measured.
        counts = name == "omega" and {"Tc", "Pc"} <= chosen.keys()
        if measured := [s for s in candidates if s.kind == "measured" or counts]:
            chosen[name] = _settle(measured, candidates)
    elements = entropy_of_elements(molecule.atoms)
    if "Gfg" not in chosen and {"Hfg", "S0g"} <= chosen.keys() and elements:
        Hfg, S0g = chosen["Hfg"], chosen["S0g"]
        source = f"{Hfg.table} Hfg and {S0g.table} S0g"
        chosen["Gfg"] = StoredValue("Gfg", source, gibbs_of_formation(Hfg.value, S0g.value, elements))
    for name, s in chosen.items():
        values = {name: s.value}
        if isinstance(s.value, HeatCapacity):
            values |= {f"Cpg_{T}": s.value(T) for T in CP_TEMPERATURES if s.value.Tmin <= T <= s.value.Tmax}
        for key, value in values.items():
            yield Measurement(molecule.inchikey, molecule.smiles, key, value, s.label, molecule.record.CASs)


def agree(name: str, value: float, other: float, slack: float = 1) -> bool:
    absolute, relative = _AGREEMENT.get(name, (0, 0.03))
    return abs(value - other) <= slack * (absolute + relative * abs(value))


def _settle(measured: list[StoredValue], others: list[StoredValue]) -> StoredValue:
    """The measurement that most sources agree with, compilations included; on a tie, thermo's first."""
    if measured[0].table == "HEOS":
        return measured[0]

    def support(s: StoredValue) -> int:
        return sum(agree(s.name, s.value, other.value) for other in others)

    best = max(measured, key=support)
    if support(best) == 1 and len(others) > 2:
        middle = statistics.median(other.value for other in others)
        return min(measured, key=lambda s: abs(s.value - middle))
    return best


def _write(rows: list[Measurement]) -> None:
    text = io.StringIO()
    text.write(f"# format_version {FORMAT_VERSION}. Measured values in SI, from chemicals {version('chemicals')}.\n")
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(Measurement._fields)
    writer.writerows(row._replace(value=float(f"{row.value:.6g}")) for row in rows)
    table_path(FILE).write_bytes(gzip.compress(text.getvalue().encode(), mtime=0))
