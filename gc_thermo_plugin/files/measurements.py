"""Reads users' measurements: a column for each property, or the columns `property` and `value`.

With a column of temperatures, a file can hold points on curves too.
"""

from collections.abc import Callable, Collection
from typing import Any, TypeVar

from ..curves import points_in
from ..errors import EstimationError, shown
from ..estimators.measured_points import MeasuredPoint
from ..estimators.measurements import Measurement
from ..identity.curve_points import read_points
from ..identity.known_values import checked_value, known_name, property_name
from ..identity.subjects import identify
from ..property_records import POINTS, PROPERTIES
from ..structure.molecule import Molecule
from .compounds import VOCABULARY, identifier_of, known_of, open_compounds
from .outputs import earlier_output
from .table import InputTable, Row

MAX_ROWS = 200_000
_VOCABULARY = {**VOCABULARY, **{key: (key, None) for key in ("property", "unit", "source")}, "value": ("value", "")}
_WITH_TEMPERATURE = {**_VOCABULARY, **dict.fromkeys(("t", "temp", "temperature"), ("T", "K"))}
_IN_WORDS = {words: name for name, record in POINTS.items() for words in (*record.headers, name.lower())}
_WITH_CURVES = {**_WITH_TEMPERATURE, **{words: (name, POINTS[name].unit) for words, name in _IN_WORDS.items()}}
_Found = TypeVar("_Found")


def read_measurements(source: Any, skipped: list[str] | None = None) -> list[Measurement]:
    """A bad row raises an error that names its line; given `skipped`, the message goes there instead."""
    if isinstance(source, tuple) and all(isinstance(m, Measurement) for m in source):
        return list(source)
    return _read(open_compounds(source, _VOCABULARY), PROPERTIES, "'Tb (K)'", _constants, skipped)


def read_with_points(source: Any, skipped: list[str]) -> tuple[list[Measurement], list[MeasuredPoint], list[str]]:
    """The constants, the points on curves, and the headers that are not understood.

    A constant that is repeated beside each point counts once.
    """
    table = open_compounds(source, _WITH_TEMPERATURE)
    if "T" not in table.columns:
        rows = _read(table, PROPERTIES, "'Tb (K)', or 'T (K)' with 'mul (mPa s)'", _constants, skipped)
        return rows, [], _unread(table)
    table = open_compounds(source, _WITH_CURVES)
    found = _read(table, [*PROPERTIES, *POINTS], "'mul (mPa s)'", _both, skipped)
    constants = dict.fromkeys(m for m in found if isinstance(m, Measurement))
    return list(constants), [m for m in found if isinstance(m, MeasuredPoint)], _unread(table)


def _unread(table: InputTable) -> list[str]:
    earlier = earlier_output(tuple(table.header))
    understood = {column.position for column in table.columns.values()} | set(
        earlier.results.values() if earlier else ()
    )
    return [name for k, name in enumerate(table.header) if name and k not in understood]


def _read(
    table: InputTable,
    names: Collection[str],
    example: str,
    of_row: Callable[[InputTable, Row], list[_Found]],
    skipped: list[str] | None,
) -> list[_Found]:
    if not ({"property", "value"} <= table.columns.keys() or table.columns.keys() & names):
        raise EstimationError(
            f"{table.name} holds no measurements: add a column such as {example}, or property and value"
        )
    if any(count > MAX_ROWS for count, _ in enumerate(table.rows(), 1)):
        raise EstimationError(f"{table.name} has over the limit of {MAX_ROWS} rows of measurements: split it")
    found = []
    for row in table.rows():
        try:
            found += of_row(table, row)
        except EstimationError as error:
            message = f"{table.name}, line {row.line}: {error}"
            if skipped is None:
                raise EstimationError(message) from None
            skipped.append(message)
    if not found:
        raise EstimationError(skipped[0] if skipped else f"{table.name} has a header but no measurements")
    return found


def _molecule(table: InputTable, row: Row) -> Molecule:
    return identify(identifier_of(table, row)).molecule("give a compound")


def _constants(table: InputTable, row: Row) -> list[Measurement]:
    molecule, values = _molecule(table, row), known_of(table, row)
    if label := table.text(row, "property"):
        if not (name := property_name(label)):
            if known_name(label):
                raise EstimationError(f"{shown(label)} is a curve, and only `validate` takes one, with a column T")
            raise EstimationError(f"{shown(label)} is not a property: use {', '.join(PROPERTIES)}")
        values |= _named(table, row, name, PROPERTIES[name].unit)
    return _measurements(molecule, values, table.text(row, "source"))


def _both(table: InputTable, row: Row) -> list[Measurement | MeasuredPoint]:
    """Cpg is a point if its row has a temperature, and else the constant."""
    molecule, T, abouts = _molecule(table, row), table.number(row, "T"), {**PROPERTIES, **POINTS}
    values = {
        name: value for name in table.columns if name in abouts and (value := table.number(row, name)) is not None
    }
    if label := table.text(row, "property"):
        if not (name := known_name(label) or _IN_WORDS.get(label.lower())):
            raise EstimationError(f"{shown(label)} is not a property: use {', '.join(abouts)}")
        values |= _named(table, row, name, abouts[name].unit)
    on_curves = [name for name in values if name in POINTS and (T is not None or name not in PROPERTIES)]
    if on_curves and T is None:
        raise EstimationError(f"{on_curves[0]} needs a temperature")
    points = points_in({name: read_points(name, (T, values.pop(name))) for name in on_curves}, molecule.MW)
    return [
        *_measurements(molecule, values, table.text(row, "source")),
        *(MeasuredPoint(molecule.inchikey, molecule.smiles, name, *point) for name in points for point in points[name]),
    ]


def _named(table: InputTable, row: Row, name: str, unit: str) -> dict[str, float]:
    value = table.number(row, "value", unit, table.text(row, "unit"))
    return {} if value is None else {name: value}


def _measurements(molecule: Molecule, values: dict[str, float], source: str) -> list[Measurement]:
    return [
        Measurement(molecule.inchikey, molecule.smiles, name, checked_value(name, value), source or "user")
        for name, value in values.items()
    ]
