"""Builds the table of measured values from the installed `chemicals`."""

import csv
import gzip
import io
import statistics
from collections import Counter
from collections.abc import Iterator, Mapping
from importlib.metadata import version
from typing import Any

from .._tables import FORMAT_VERSION, table_path
from ..errors import EstimationError
from ..heat_capacity import HeatCapacity
from ..known import R
from ..measurements import CP_TEMPERATURES, FILE, Measurement
from ..provider import PROPERTIES, possible
from ..resolution.stored import KNOWN_WRONG, Stored, stored_values
from ..structure.identifiers import from_record
from ..structure.molecule import Molecule
from ..thermodynamics import boiling_omega, entropy_of_elements, gibbs_of_formation, lowest_boiling_point

# Two values agree when they differ by less than the first plus the second times their size.
_AGREEMENT = {"Tb": (3, 0), "Tm": (3, 0), "Tc": (3, 0), "Hfg": (6e3, 0), "Gfg": (6e3, 0), "omega": (0.02, 0)}


def build() -> Counter[str]:
    """Write the table. Returns how many values each rule removed."""
    from chemicals.identifiers import get_pubchem_db

    removed: Counter[str] = Counter()
    compounds: dict[str, tuple[Molecule, dict[str, list[Stored]]]] = {}
    # The entry that an InChIKey finds comes first among entries that share a structure.
    database = get_pubchem_db()
    for record in sorted(database, key=lambda r: (database.search_InChI_key(r.InChI_key) is not r, r.CAS)):
        stored = _licensed(stored_values(record))
        if not any(s.kind == "measured" for values in stored.values() for s in values):
            continue
        try:
            molecule = from_record(record, record.CASs)
        except EstimationError:
            continue
        if not molecule.unsupported and not molecule.has_isotopes and molecule.inchikey:
            merged = compounds.setdefault(molecule.inchikey, (molecule, {}))[1]
            for name, values in stored.items():
                merged.setdefault(name, []).extend(values)
    rows = [row for key in sorted(compounds) for row in _curate(*compounds[key], removed)]
    _write(rows)
    return removed


def _licensed(stored: Mapping[str, list[Stored]]) -> dict[str, list[Stored]]:
    """Without estimates, and without COMMON_CHEMISTRY, whose licence forbids commercial use."""
    return {
        name: [s for s in values if s.kind != "estimated" and s.table != "COMMON_CHEMISTRY" and s[:2] not in KNOWN_WRONG]
        for name, values in stored.items()
    }


def _curate(molecule: Molecule, stored: dict[str, list[Stored]], removed: Counter[str]) -> Iterator[Measurement]:
    chosen: dict[str, Stored] = {}
    for name in PROPERTIES:
        candidates = []
        for s in stored.get(name, ()):
            if not (reason := _objection(s, molecule, chosen, stored)):
                candidates.append(s)
            elif s.kind == "measured":
                removed[f"{name}: {reason}"] += 1
        # A compiled acentric factor follows from vapour pressures, and counts where Tc and Pc are measured.
        counts = name == "omega" and {"Tc", "Pc"} <= chosen.keys()
        if measured := [s for s in candidates if s.kind == "measured" or counts]:
            chosen[name] = _settle(measured, candidates)
    elements = entropy_of_elements(molecule.atoms)
    if "Gfg" not in chosen and {"Hfg", "S0g"} <= chosen.keys() and elements:
        Hfg, S0g = chosen["Hfg"], chosen["S0g"]
        source = f"{Hfg.table} Hfg and {S0g.table} S0g"
        chosen["Gfg"] = Stored("Gfg", source, gibbs_of_formation(Hfg.value, S0g.value, elements))
    for name, s in chosen.items():
        values = {name: s.value}
        if isinstance(s.value, HeatCapacity):
            values |= {f"Cpg_{T}": s.value(T) for T in CP_TEMPERATURES if s.value.Tmin <= T <= s.value.Tmax}
        for key, value in values.items():
            yield Measurement(molecule.inchikey, molecule.smiles, key, value, s.table, molecule.record.CASs)


def _settle(measured: list[Stored], witnesses: list[Stored]) -> Stored:
    """The measurement that most sources agree with, compilations included; on a tie, thermo's first."""
    absolute, relative = _AGREEMENT.get(measured[0].name, (0, 0.03))
    if measured[0].table == "HEOS":
        return measured[0]

    def support(s: Stored) -> int:
        return sum(abs(s.value - w.value) <= absolute + relative * abs(s.value) for w in witnesses)

    best = max(measured, key=support)
    if support(best) == 1 and len(witnesses) > 2:
        middle = statistics.median(w.value for w in witnesses)
        return min(measured, key=lambda s: abs(s.value - middle))
    return best


def _objection(
    s: Stored, molecule: Molecule, chosen: Mapping[str, Stored], stored: Mapping[str, list[Stored]]
) -> str | None:
    """The physical reason why a value cannot be right. No model's prediction enters."""
    value, atoms = s.value, molecule.heavy_atoms
    known: dict[str, Any] = {name: other.value for name, other in chosen.items()}
    Tb, Tc, Pc = known.get("Tb"), known.get("Tc"), known.get("Pc")
    if not possible(s.name, value):
        return "outside what any substance has"
    if s.name == "Tb":
        if value < lowest_boiling_point(molecule.atoms):
            return "lower than any compound of its size boils: in Celsius, or at reduced pressure"
        melting = [m.value for m in stored.get("Tm", ())]
        curve = [c.value for c in stored["Tb"] if c.table == "vapour-pressure curve"]
        agreeing = sum(abs(other.value - value) < 5 for other in stored["Tb"])
        if melting and value < min(melting) and agreeing < 2:
            return "unconfirmed, and below the melting point"
        if curve and value < curve[0] - 30 and agreeing < 2:
            return "unconfirmed, and over 30 K below where its vapour-pressure curve reaches 1 atm"
    if s.name == "Tc" and Tb and not 0.5 < Tb / value < 0.95:
        return "Tb/Tc outside 0.5 to 0.95"
    if s.name == "Vc" and Tc and Pc and not 0.12 < Pc * value / (R * Tc) < 0.36:
        return "Zc outside 0.12 to 0.36"
    if s.name == "omega" and Tb and Tc and Pc and abs(value - (boiling_omega(Tb, Tc, Pc) or 9)) > 0.1:
        return "over 0.1 from what the measured Tb, Tc and Pc imply"
    if s.name == "Hvap_298" and (value > 1e3 * (40 + 15 * atoms) or (Tb and Tb > 300 and value < 70 * Tb)):
        return "above 40 + 15 kJ/mol an atom, or far below Trouton's rule"
    if s.name == "Hvap_Tb" and Tb and not 60 < value / Tb < 150:
        return "entropy of vaporisation outside 60 to 150 J/(mol K)"
    if s.name == "S0g" and value < 170 + 4 * atoms:
        return "below the translational and rotational entropy of a gas"
    if s.name == "RI" and not 1.15 < value < 1.9:
        return "outside 1.15 to 1.9"
    if s.name.startswith("Vml") and not 0.4 < molecule.MW / value / 1e6 < 4.5:
        return "density outside 0.4 to 4.5 g/cm3"
    return None


def _write(rows: list[Measurement]) -> None:
    text = io.StringIO()
    text.write(f"# format_version {FORMAT_VERSION}. Measured values in SI, from chemicals {version('chemicals')}.\n")
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(Measurement._fields)
    writer.writerows(row._replace(value=float(f"{row.value:.6g}")) for row in rows)
    table_path(FILE).write_bytes(gzip.compress(text.getvalue().encode(), mtime=0))
