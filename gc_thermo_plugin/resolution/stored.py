"""What `chemicals` holds for a compound, each value labelled as measured, compiled or estimated."""

from collections.abc import Callable, Mapping
from functools import cache
from typing import Any, NamedTuple

import numpy as np

from ..heat_capacity import HeatCapacity
from ..provider import Estimate, Kind, labelled
from .saturation import stored_curves
from .tables import by_number, frame, rows

_ESTIMATES = {"JOBACK", "WILSON_JASPERSON", "FEDORS", "ACENTRIC_DEFINITION"}
_MEASUREMENTS = {"HEOS", "CRC", "CRC_ORG", "CRC_INORG", "WEBBOOK", "IUPAC", "MATTHEWS", "OPEN_NTBKM", "ATCT_G", "JANAF"}
COOLPROP = "CoolProp"
REFERENCE_TABLES = ("HEOS", COOLPROP)
_MEASUREMENTS |= {"GHARAGHEIZI", "PERRY", "POLING", COOLPROP}
_ALSO_MEASURED = {("Tm", "WIKIDATA"), ("Tm", "COMMON_CHEMISTRY"), ("Cpg", "TRC")}
#: Sources that list some boiling points at reduced pressure as normal ones.
REDUCED_PRESSURE = {"COMMON_CHEMISTRY", "YAWS", "WIKIDATA"}
_CURVE = "vapour-pressure curve"
KNOWN_WRONG = {("Hfg", "TRC"): "that table holds the value at 0 K"}
# Property to the module and column of the `*_sources` tables, which list thermo's order of preference.
_STOCK = {
    "Tb": ("phase_change", "Tb"),
    "Tm": ("phase_change", "Tm"),
    "Tc": ("critical", "Tc"),
    "Pc": ("critical", "Pc"),
    "Vc": ("critical", "Vc"),
    "omega": ("critical", "omega"),
    "Hfg": ("reaction", "Hfg"),
    "S0g": ("reaction", "S0g"),
    "Hfus_Tm": ("phase_change", "Hfus"),
}
# dn/dT of organic liquids is near -0.00045 per kelvin.
_RI_SLOPE = -4.5e-4


class Stored(NamedTuple):
    name: str
    table: str
    value: float

    @property
    def kind(self) -> Kind:
        if self.table in _ESTIMATES:
            return "estimated"
        return "measured" if self.table in _MEASUREMENTS or self[:2] in _ALSO_MEASURED else "compiled"

    @property
    def is_reference(self) -> bool:
        """Whether it belongs to a reference equation of state."""
        return self.table in REFERENCE_TABLES

    @property
    def is_curve(self) -> bool:
        """Whether it was read off a vapour-pressure curve."""
        return self.table.startswith(_CURVE)

    def as_estimate(self) -> Estimate:
        source = self.table if self.table == COOLPROP else f"chemicals {self.table}"
        return labelled(self.name, self.value, self.kind, source)


def stored_values(record: Any) -> dict[str, list[Stored]]:
    """Every stored value of a database entry, in thermo's order of preference."""
    if record is None:
        return {}
    found: dict[str, list[Stored]] = {}
    for name, table, column in _columns():
        if (value := column.get(record.CAS)) is not None:
            found.setdefault(name, []).append(Stored(name, table, value))
    for stored in (*_read_off_curves(record.CAS), *_liquid_volumes(record, found), *_heat_capacities(record.CAS)):
        found.setdefault(stored.name, []).append(stored)
    return found


@cache
def _columns() -> list[tuple[str, str, Mapping[int, float]]]:
    columns: list[tuple[str, str, Mapping[int, float]]] = [
        (name, table, by_number(data, column))
        for name, (module, column) in _STOCK.items()
        for table, data in frame(module, f"{column}_sources").items()
    ]
    vaporisation = frame("phase_change", "Hvap_data_CRC")
    indices = by_number(frame("refractivity", "RI_data_CRC_organic"), ["RI", "RIT"])
    at_20C = {cas: n + _RI_SLOPE * (293.15 - T) for cas, (n, T) in indices.items() if 288 <= T <= 303.2}
    return [
        *columns,
        ("Gfg", "CRC", by_number(frame("heat_capacity", "CRC_standard_data"), "Gfg")),
        ("Hvap_298", "CRC", by_number(vaporisation, "Hvap298")),
        ("Hvap_298", "GHARAGHEIZI", by_number(frame("phase_change", "Hvap_data_Gharagheizi"), "Hvap298")),
        ("Hvap_298", "WEBBOOK", by_number(frame("miscdata", "webbook_data"), "Hvap")),
        ("Hvap_Tb", "CRC", by_number(vaporisation, "HvapTb")),
        ("RI", "CRC", at_20C),
    ]


def _read_off_curves(cas: int) -> list[Stored]:
    """Where each curve reaches 1 atm, and the critical point at which the first evaluated one ends."""
    curves = stored_curves(cas)
    found = [Stored("Tb", f"{_CURVE} {curve.table}", curve.Tb) for curve in curves if curve.Tb]
    if curves and (first := curves[0]).evaluated:
        table = f"{_CURVE} {first.table}"
        found += [Stored("Tc", table, first.Tmax), Stored("Pc", table, first.pressure(first.Tmax))]
    return found


def _liquid_volumes(record: Any, found: Mapping[str, list[Stored]]) -> list[Stored]:
    volumes = []
    if perry := rows("volume", "rho_data_Perry_8E_105_l", "C1 C2 C3 C4 Tmin Tmax").get(record.CAS):
        A, B, C, D, Tmin, Tmax = perry
        for name, T in (("Vml_293", 293.15), ("Vml_STP", 298.15)):
            if Tmin <= T < min(Tmax, C):
                volumes.append(Stored(name, "PERRY", B ** (1 + (1 - T / C) ** D) / A))
    # The handbook's densities carry no temperature: take those of compounds that are liquid in a room.
    if density := rows("miscdata", "CRC_organic_data", "rho").get(record.CAS):
        Tm, Tb = (next((s.value for s in found.get(n, ()) if s.kind != "estimated"), None) for n in ("Tm", "Tb"))
        has_index = "RI" in found
        if (Tm < 293.15 if Tm else has_index) and (Tb is None or Tb > 293.15) and density[0] > 0:
            volumes.append(Stored("Vml_293", "CRC_ORG", record.MW / 1000 / density[0]))
    return volumes


def _heat_capacities(cas: int) -> list[Stored]:
    from chemicals.heat_capacity import Poling, TRCCp

    forms: list[tuple[str, str, str, Callable[..., float]]] = [
        ("TRC", "TRC_gas_data", "Tmin Tmax a0 a1 a2 a3 a4 a5 a6 a7", TRCCp),
        ("POLING", "Cp_data_Poling", "Tmin Tmax a0 a1 a2 a3 a4", Poling),
    ]
    for table, name, columns, equation in forms:
        row = rows("heat_capacity", name, columns).get(cas)
        if row and row[0] <= 300 and row[1] >= 600:
            Ts = np.linspace(max(row[0], 150), min(row[1], 1500), 24)
            return [Stored("Cpg", table, HeatCapacity.fit(Ts, [equation(T, *row[2:]) for T in Ts.tolist()]))]
    return []
