"""The flash points, autoignition temperatures and heats of combustion that `chemicals` holds."""

from collections.abc import Mapping
from contextlib import suppress
from functools import cache

from ...errors import EstimationError
from ...estimators.combustion import enthalpy_of_products
from ...substance import Substance
from .chemicals_tables import by_number, frame
from .constants import StoredValue

# Each column, with the module of `chemicals` and the list of its tables in thermo's order of preference.
_TABLES = {
    "T_flash": ("safety", "Tflash_sources"),
    "T_autoignition": ("safety", "Tautoignition_sources"),
    "Hfl": ("reaction", "Hfl_sources"),
    "Hfs": ("reaction", "Hfs_sources"),
}
_FIRE_POINTS = {"Tflash": "T_flash", "Tautoignition": "T_autoignition"}
_FORMATION = {"liquid": "Hfl", "solid": "Hfs"}


def stored_combustion(substance: Substance, state: str) -> dict[str, list[StoredValue]]:
    """Hc is that of the `state` at 25 C, from its enthalpy of formation. That of a gas follows from Hfg instead."""
    found = {
        name: [StoredValue(name, table, value) for table, value in _stored(column, substance)]
        for name, column in _FIRE_POINTS.items()
    }
    found["Hc"] = []
    for table, Hf in _stored(_FORMATION[state], substance) if state in _FORMATION else ():
        with suppress(EstimationError):
            found["Hc"].append(StoredValue("Hc", table, enthalpy_of_products(substance.atoms) - Hf))
    return found


def _stored(column: str, substance: Substance) -> list[tuple[str, float]]:
    if not (record := substance.record):
        return []
    return [(table, values[record.CAS]) for table, values in _columns(column).items() if record.CAS in values]


@cache
def _columns(column: str) -> dict[str, Mapping[int, float]]:
    # This loads the safety tables, whose lists `chemicals` defines only then.
    frame("safety", "NFPA_2008_data")
    return {table: by_number(data, column) for table, data in frame(*_TABLES[column]).items()}
