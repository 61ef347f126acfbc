"""What `chemicals` holds for a compound, each value labelled as measured, compiled or estimated."""

from collections.abc import Callable, Mapping
from functools import cache
from typing import Any, NamedTuple

import numpy as np

from ...heat_capacity import T_STANDARD, HeatCapacity
from ...property_records import COMBUSTION, PROPERTIES
from ...provider import Estimate, Kind, labelled
from .chemicals_tables import by_number, frame, rows
from .vapour_pressure import stored_curves

COOLPROP = "CoolProp"
REFERENCE_TABLES = ("HEOS", COOLPROP)
_ESTIMATES = {"JOBACK", "WILSON_JASPERSON", "FEDORS", "ACENTRIC_DEFINITION"}
_MEASUREMENTS = {*REFERENCE_TABLES, "CRC", "CRC_ORG", "CRC_INORG", "WEBBOOK", "IUPAC", "MATTHEWS", "OPEN_NTBKM"}
_MEASUREMENTS |= {"ATCT_G", "JANAF", "GHARAGHEIZI", "PERRY", "POLING"}
#: These name no sources. Their melting points count as measured, since hardly anyone estimates one.
_UNSOURCED = {"WIKIDATA", "COMMON_CHEMISTRY"}
_ALSO_MEASURED = {("Cpg", "TRC"), *(("Tm", table) for table in _UNSOURCED)}
_HOST = "chemicals "
_T_20C = 293.15
#: dn/dT of organic liquids, in 1/K; and the temperatures from which an index is taken to 20 C with it.
_RI_SLOPE, _RI_TEMPERATURES = -4.5e-4, (288, 303.2)
#: In K, what a polynomial for Cpg must cover to be of use, and the most that it is taken over.
_CPG_NEEDED, _CPG_TAKEN = (300, 600), (150, 1500)


class StoredValue(NamedTuple):
    """One table's value of one property. `is_curve` says that it was read off that table's vapour-pressure curve."""

    name: str
    table: str
    value: float
    is_curve: bool = False

    @property
    def kind(self) -> Kind:
        if self.table in _ESTIMATES:
            return "estimated"
        if self.name in COMBUSTION:  # these tables are standards and handbooks, but for one
            return "compiled" if self.table in _UNSOURCED else "measured"
        return "measured" if self.table in _MEASUREMENTS or self[:2] in _ALSO_MEASURED else "compiled"

    @property
    def is_sourced(self) -> bool:
        """Whether it is a measurement that can be traced."""
        return self.kind == "measured" and self.table not in _UNSOURCED

    @property
    def is_reference(self) -> bool:
        """Whether it belongs to a reference equation of state."""
        return self.table in REFERENCE_TABLES

    @property
    def label(self) -> str:
        return f"vapour-pressure curve {self.table}" if self.is_curve else self.table

    @property
    def source(self) -> str:
        return self.table if self.table == COOLPROP else _HOST + self.label

    def as_estimate(self) -> Estimate:
        return labelled(self.name, self.value, self.kind, self.source)


def label_of(selected: Estimate) -> str:
    """A selected value's source as thermo's `Tc_method` and its like should show it: for a stored one, its `label`."""
    return selected.source.removeprefix(_HOST)


def stored_values(record: Any) -> dict[str, list[StoredValue]]:
    """Every stored value of a database entry, in thermo's order of preference."""
    if record is None:
        return {}
    found: dict[str, list[StoredValue]] = {}
    for name, table, column in _columns():
        if (value := column.get(record.CAS)) is not None:
            found.setdefault(name, []).append(StoredValue(name, table, value))
    for stored in (*_read_off_curves(record.CAS), *_liquid_volumes(record, found), *_heat_capacities(record.CAS)):
        found.setdefault(stored.name, []).append(stored)
    return found


@cache
def _columns() -> list[tuple[str, str, Mapping[int, float]]]:
    stored_in = {name: record.stored_in for name, record in PROPERTIES.items() if record.stored_in}
    columns: list[tuple[str, str, Mapping[int, float]]] = [
        (name, table, by_number(data, column))
        for name, (module, column) in stored_in.items()
        for table, data in frame(module, f"{column}_sources").items()
    ]
    vaporisation = frame("phase_change", "Hvap_data_CRC")
    indices = by_number(frame("refractivity", "RI_data_CRC_organic"), ["RI", "RIT"])
    coldest, warmest = _RI_TEMPERATURES
    at_20C = {cas: n + _RI_SLOPE * (_T_20C - T) for cas, (n, T) in indices.items() if coldest <= T <= warmest}
    return [
        *columns,
        ("Gfg", "CRC", by_number(frame("heat_capacity", "CRC_standard_data"), "Gfg")),
        ("Hvap_298", "CRC", by_number(vaporisation, "Hvap298")),
        ("Hvap_298", "GHARAGHEIZI", by_number(frame("phase_change", "Hvap_data_Gharagheizi"), "Hvap298")),
        ("Hvap_298", "WEBBOOK", by_number(frame("miscdata", "webbook_data"), "Hvap")),
        ("Hvap_Tb", "CRC", by_number(vaporisation, "HvapTb")),
        ("RI", "CRC", at_20C),
    ]


def _read_off_curves(cas: int) -> list[StoredValue]:
    """Where each curve reaches 1 atm, and the critical point at which the first evaluated one ends."""
    curves = stored_curves(cas)
    found = [StoredValue("Tb", curve.table, curve.Tb, is_curve=True) for curve in curves if curve.Tb]
    if curves and (first := curves[0]).evaluated:
        critical = {"Tc": first.Tmax, "Pc": first.pressure(first.Tmax)}
        found += [StoredValue(name, first.table, value, is_curve=True) for name, value in critical.items()]
    return found


def _liquid_volumes(record: Any, found: Mapping[str, list[StoredValue]]) -> list[StoredValue]:
    volumes = []
    if perry := rows("volume", "rho_data_Perry_8E_105_l", "C1 C2 C3 C4 Tmin Tmax").get(record.CAS):
        A, B, C, D, Tmin, Tmax = perry
        for name, T in (("Vml_293", _T_20C), ("Vml_STP", T_STANDARD)):
            if Tmin <= T < min(Tmax, C):
                volumes.append(StoredValue(name, "PERRY", B ** (1 + (1 - T / C) ** D) / A))
    # The handbook's densities carry no temperature: take those of compounds that are liquid in a room.
    if density := rows("miscdata", "CRC_organic_data", "rho").get(record.CAS):
        Tm, Tb = (next((s.value for s in found.get(n, ()) if s.kind != "estimated"), None) for n in ("Tm", "Tb"))
        has_index = "RI" in found
        if (Tm < _T_20C if Tm else has_index) and (Tb is None or Tb > _T_20C) and density[0] > 0:
            volumes.append(StoredValue("Vml_293", "CRC_ORG", record.MW / 1000 / density[0]))
    return volumes


def _heat_capacities(cas: int) -> list[StoredValue]:
    from chemicals.heat_capacity import Poling, TRCCp

    forms: list[tuple[str, str, str, Callable[..., float]]] = [
        ("TRC", "TRC_gas_data", "Tmin Tmax a0 a1 a2 a3 a4 a5 a6 a7", TRCCp),
        ("POLING", "Cp_data_Poling", "Tmin Tmax a0 a1 a2 a3 a4", Poling),
    ]
    for table, name, columns, equation in forms:
        row = rows("heat_capacity", name, columns).get(cas)
        if row and row[0] <= _CPG_NEEDED[0] and row[1] >= _CPG_NEEDED[1]:
            Ts = np.linspace(max(row[0], _CPG_TAKEN[0]), min(row[1], _CPG_TAKEN[1]), 24)
            return [StoredValue("Cpg", table, HeatCapacity.fit(Ts, [equation(T, *row[2:]) for T in Ts.tolist()]))]
    return []
