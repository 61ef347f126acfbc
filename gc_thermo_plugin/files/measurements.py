"""Reads users' measurements: a column for each property, or the columns `property` and `value`."""

from typing import Any

from ..errors import EstimationError, shown
from ..estimators.measurements import Measurement
from ..identity.known import checked_value, property_name
from ..identity.subjects import identify
from ..provider import PROPERTIES
from .compounds import VOCABULARY, identifier_of, known_of, open_compounds
from .table import Row, Table

MAX_ROWS = 200_000
_VOCABULARY = {**VOCABULARY, **{key: (key, None) for key in ("property", "unit", "source")}, "value": ("value", "")}


def read_measurements(source: Any, skipped: list[str] | None = None) -> list[Measurement]:
    """A bad row raises an error that names its line; given `skipped`, the message goes there instead."""
    if isinstance(source, tuple) and all(isinstance(m, Measurement) for m in source):
        return list(source)
    table = open_compounds(source, _VOCABULARY)
    if not ({"property", "value"} <= table.columns.keys() or table.columns.keys() & PROPERTIES.keys()):
        raise EstimationError(
            f"{table.name} holds no measurements: add a column such as 'Tb (K)', or property and value"
        )
    if any(count > MAX_ROWS for count, _ in enumerate(table.rows(), 1)):
        raise EstimationError(f"{table.name} has over the limit of {MAX_ROWS} rows of measurements: split it")
    found = []
    for row in table.rows():
        try:
            found += _measurements(table, row)
        except EstimationError as error:
            message = f"{table.name}, line {row.line}: {error}"
            if skipped is None:
                raise EstimationError(message) from None
            skipped.append(message)
    if not found:
        raise EstimationError(skipped[0] if skipped else f"{table.name} has a header but no measurements")
    return found


def _measurements(table: Table, row: Row) -> list[Measurement]:
    molecule = identify(identifier_of(table, row)).molecule("give a compound")
    values = known_of(table, row)
    if label := table.text(row, "property"):
        if not (name := property_name(label)):
            raise EstimationError(f"{shown(label)} is not a property: use {', '.join(PROPERTIES)}")
        if (value := table.number(row, "value", PROPERTIES[name].unit, table.text(row, "unit"))) is not None:
            values[name] = value
    source = table.text(row, "source") or "user"
    return [Measurement(molecule.inchikey, molecule.smiles, n, checked_value(n, v), source) for n, v in values.items()]
