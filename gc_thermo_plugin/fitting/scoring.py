"""Sets a method's estimates beside measurements, and sums up the errors."""

from collections.abc import Iterator, Mapping, Sequence
from functools import cache
from typing import Any, NamedTuple

import numpy as np
from rdkit import Chem

from ..estimators.learned.families import FAMILIES, family_number
from ..estimators.learned.targets import SHARPENED_BY
from ..estimators.measurements import Measurement
from ..estimators.provider_calls import predict
from ..estimators.published.distance_weighting import Refitted
from ..property_records import PROPERTIES
from ..provider import PropertyProvider
from ..structure.molecule import molecule_of

GIVEN = " given Tb"
_SHARPENED = {name for name, by in SHARPENED_BY.items() if by == "Tb"}


class Score(NamedTuple):
    """Errors are absolute and in SI. `within_interval` is the share of measurements inside their interval."""

    method: str
    property: str
    family: str
    measured: int
    estimated: int
    coverage: float
    mean_error: float | None
    median_error: float | None
    within_interval: float | None


def estimates_for(provider: PropertyProvider, rows: Sequence[Measurement], **options: Any) -> np.ndarray:
    """For each row: value, low and high from structure alone, then the same given the measured Tb. NaN if none."""
    found = np.full((len(rows), 6), np.nan)
    compounds: dict[str, list[int]] = {}
    for k, m in enumerate(rows):
        compounds.setdefault(m.smiles, []).append(k)
    for smiles, indices in compounds.items():
        values = {rows[k].property: rows[k].value for k in indices}
        if not (wanted := [name for name in values if name in provider.properties]):
            continue
        molecule, situations = molecule_of(smiles), [dict[str, float]()]
        if isinstance(provider, Refitted):
            options["properties"] = wanted
        elif "Tb" in values and _SHARPENED.intersection(wanted):
            situations.append({"Tb": values["Tb"]})
        for known in situations:
            prediction = predict(provider, molecule, known, options, wanted=wanted)
            for k in indices:
                name = rows[k].property
                if name in prediction.values and (not known or "Tb" in prediction.inputs.get(name, ())):
                    triple = prediction.values[name], *prediction.intervals.get(name, (np.nan, np.nan))
                    found[k, 3 * len(known) : 3 * len(known) + 3] = triple
    return found


def cases(rows: Sequence[Measurement]) -> Iterator[tuple[str, np.ndarray, int]]:
    """Each property, alone and given Tb: its label, its rows, and the column of its estimates."""
    names = np.array([m.property for m in rows])
    boiling = {m.smiles for m in rows if m.property == "Tb"}
    has_Tb = np.array([m.smiles in boiling for m in rows])
    for name in PROPERTIES:
        if (chosen := names == name).any():
            yield name, np.flatnonzero(chosen), 0
            if name in _SHARPENED and (chosen & has_Tb).any():
                yield name + GIVEN, np.flatnonzero(chosen & has_Tb), 3


def scores(rows: Sequence[Measurement], estimates: Mapping[str, np.ndarray], by_family: bool = False) -> list[Score]:
    """A method appears for each case in which it has any estimate. No row is dropped for its error."""
    truth = np.array([m.value for m in rows])
    families = np.array([family_of(m.smiles) for m in rows]) if by_family else None
    found = []
    for label, chosen, column in cases(rows):
        parts = {"all": chosen}
        if families is not None:
            parts |= {name: part for name in FAMILIES if len(part := chosen[families[chosen] == name])}
        for method, array in estimates.items():
            if not np.isnan(array[chosen, column]).all():
                for family, part in parts.items():
                    found.append(Score(method, label, family, *_summary(truth[part], array[part, column : column + 3])))
    return found


def _summary(
    truth: np.ndarray, estimates: np.ndarray
) -> tuple[int, int, float, float | None, float | None, float | None]:
    value, low, high = estimates.T
    errors = np.abs(value - truth)[~np.isnan(value)]
    within = ((low <= truth) & (truth <= high))[~np.isnan(low)]
    mean, median = (float(f(errors)) if len(errors) else None for f in (np.mean, np.median))
    return (
        len(truth),
        len(errors),
        len(errors) / len(truth),
        mean,
        median,
        float(within.mean()) if len(within) else None,
    )


@cache
def family_of(smiles: str) -> str:
    mol = Chem.MolFromSmiles(smiles)
    return FAMILIES[family_number(mol)] if mol and mol.GetNumAtoms() else "other"
