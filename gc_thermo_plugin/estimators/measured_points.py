"""A measurement of a property that varies with temperature."""

from typing import NamedTuple


class MeasuredPoint(NamedTuple):
    inchikey: str
    smiles: str
    property: str
    T: float
    value: float
