"""90 % intervals for the published methods, from the quantiles of their errors on measured data."""

from bisect import bisect_left
from collections.abc import Mapping

from .._tables import read_json
from ..property_records import SIGNED
from ..provider import Prediction
from ..structure.molecule import Molecule

FILE = "residuals.json"


def interval(name: str, value: float, atoms: int, classes: Mapping[str, list[float]]) -> tuple[float, float]:
    """`classes` gives, for molecules of up to so many `atoms`, how far `low` and `high` lie from the value."""
    k = bisect_left(classes["atoms"], atoms)
    # Beyond the largest class the data say little, so the last interval widens with size.
    growth = 1.0 if k < len(classes["atoms"]) else atoms / classes["atoms"][-1]
    k = min(k, len(classes["atoms"]) - 1)
    low, high = classes["low"][k], classes["high"][k]
    if name in SIGNED:
        return value + low * growth, value + high * growth
    return value * low**growth, value * high**growth


def add_intervals(
    prediction: Prediction, method: str, order: int | None, molecule: Molecule, known: Mapping[str, float]
) -> None:
    """For the methods whose errors have been tabulated. A method's highest order has no entry of its own."""
    tables = read_json(FILE)["methods"]
    table = (order and tables.get(f"{method} order {order}")) or tables.get(method)
    if not table:
        return
    atoms = molecule.heavy_atoms
    for name, value in prediction.values.items():
        if classes := ("Tb" in known and table.get(f"{name} given Tb")) or table.get(name):
            prediction.intervals[name] = interval(name, value, atoms, classes)
