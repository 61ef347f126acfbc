"""Finds the rows of the measured table that independent evidence speaks against. No estimate of ours is evidence."""

import csv
from collections.abc import Iterator, Mapping, Sequence

from .._tables import FORMAT_VERSION, table_path
from ..estimators.learned.families import RARE_FAMILY
from ..estimators.measurements import REJECTED, Measurement, measured_table
from ..physics.constants import ATMOSPHERE
from ..resolution.evidence import Evidence
from ..resolution.rules import implausibility
from ..resolution.sources.chemicals_tables import frame
from ..resolution.sources.constants import StoredValue
from ..resolution.sources.vapour_pressure import VapourCurve, stored_curves
from .measured import Entry, agree, entries
from .pm7 import computed_table
from .scoring import family_of

#: In J/mol. PM7's median error is 12 kJ/mol. The second is for tables that evaluate what they list,
#: and for P, Si and B, where PM7 has large biases: it puts phosphates over 100 kJ/mol too high.
_PM7_TOLERANCE, _WIDE_PM7_TOLERANCE = 100e3, 250e3
_EVALUATED = {"ATCT_G", "CRC", "JANAF"}
_VOTED = ("Tb", "Tm", "Tc", "Pc", "Vc", "Hfg")


def build() -> int:
    """Write the table of rows that are rejected, and return their number."""
    rows = list(_doubted())
    with table_path(REJECTED).open("w", encoding="utf-8", newline="") as file:
        file.write(
            f"# format_version {FORMAT_VERSION}. Rows of measured.csv.gz that gc-gp is not fitted to, and why.\n"
        )
        csv.writer(file, lineterminator="\n").writerows([("inchikey", "property", "evidence"), *rows])
    return len(rows)


def _doubted() -> Iterator[tuple[str, str, str]]:
    by_key = {entry.molecule.inchikey: entry for entry in entries(lambda molecule: not molecule.unsupported)}
    pm7, formulas = {m.inchikey: m.value for m in computed_table()}, _formulas()
    for m in measured_table():
        if (entry := by_key.get(m.inchikey)) is None:
            continue
        cas = entry.molecule.record.CAS
        if cas in formulas and formulas[cas] != entry.molecule.atoms:
            yield m.inchikey, m.property, "JANAF gives its CAS number another formula"
        elif evidence := (
            (m.property in _VOTED and (_screened(m, entry) or _outvoted(m, entry)))
            or (m.property == "Tb" and off_its_curves(m.value, stored_curves(cas)))
            or (m.property == "Hfg" and against_pm7(m, pm7))
        ):
            yield m.inchikey, m.property, evidence


def against_pm7(m: Measurement, pm7: Mapping[str, float]) -> str | None:
    tolerance = _WIDE_PM7_TOLERANCE if m.source in _EVALUATED or family_of(m.smiles) == RARE_FAMILY else _PM7_TOLERANCE
    if abs(m.value - pm7.get(m.inchikey, m.value)) > tolerance:
        return f"over {tolerance / 1e3:.0f} kJ/mol from PM7"
    return None


def off_its_curves(Tb: float, curves: Sequence[VapourCurve]) -> str | None:
    """Vapour pressure rises with T, so the end of a curve bounds it beyond that end."""

    def contradicts(curve: VapourCurve) -> bool:
        atmospheres = curve.pressure(min(max(Tb, curve.Tmin), curve.Tmax)) / ATMOSPHERE
        return (Tb <= curve.Tmax and atmospheres < 0.5) or (Tb >= curve.Tmin and atmospheres > 2)

    if curves and all(map(contradicts, curves)):
        return "its vapour pressure there is outside 0.5 to 2 atm"
    return None


def _screened(m: Measurement, entry: Entry) -> str | None:
    finding = implausibility(StoredValue(m.property, m.source, m.value), Evidence(*entry))
    return finding.text if finding else None


def _outvoted(m: Measurement, entry: Entry) -> str | None:
    values = [s.value for s in entry.stored.get(m.property, ())]

    def support(value: float) -> int:
        return sum(agree(m.property, value, other) for other in values)

    rivals = [value for value in values if not agree(m.property, m.value, value, slack=5)]
    if not StoredValue(m.property, m.source, m.value).is_reference and any(
        support(rival) >= support(m.value) + 2 for rival in rivals
    ):
        return "two more sources agree on a distant value than on this one"
    return None


def _formulas() -> dict[int, dict[str, int]]:
    from chemicals.elements import simple_formula_parser

    column = frame("reaction", "Hfg_sources")["JANAF"]["formula"].dropna()
    return {int(str(cas).replace("-", "")): simple_formula_parser(formula) for cas, formula in column.items()}
