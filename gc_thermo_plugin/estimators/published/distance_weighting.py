"""Distance weighting as a wrapper around any additive method whose equations can be made linear."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from ..._tables import read_arrays
from ...errors import EstimationError
from ...property_records import PROPERTIES
from ...provider import Prediction, PropertyProvider, written
from ...structure.molecule import Molecule, molecule_of
from ..measurements import Measurement, measured_table, skeleton
from .additive import AdditiveMethod
from .joback import Joback
from .marrero_gani import MarreroGani

if TYPE_CHECKING:
    from .weighted_fit import Database

FILE = "group_counts.npz"
_NEAREST = 3


class _TrainingSet(NamedTuple):
    rows: list[Measurement]
    skeletons: np.ndarray
    database: Database


class Data:
    """Measurements as one wrapper sees them. `counts` maps an InChIKey to its groups, if they cover it."""

    def __init__(self, method: Refitted, rows: Sequence[Measurement], counts: Mapping[str, Mapping[int, int]]) -> None:
        self._method, self.rows, self.counts = method, rows, counts
        self._properties: dict[str, _TrainingSet | None] = {}

    def of(self, name: str) -> _TrainingSet | None:
        if name not in self._properties:
            self._properties[name] = self._build(name)
        return self._properties[name]

    def _build(self, name: str) -> _TrainingSet | None:
        from scipy import sparse

        from .weighted_fit import Database

        method = self._method
        rows = [m for m in self.rows if m.property == name and m.inchikey in self.counts]
        y = method.base.equations[name].linear(np.array([m.value for m in rows]))  # type: ignore[misc]
        if not np.isfinite(y).any():
            return None
        # An exponential form lets one extreme value, such as the melting point of a carbide, outweigh all others.
        usable = np.abs(y) <= 3 * np.nanquantile(np.abs(y), 0.99)
        rows = [m for m, is_usable in zip(rows, usable, strict=True) if is_usable]
        i, group, n = np.array([(i, *item) for i, m in enumerate(rows) for item in self.counts[m.inchikey].items()]).T
        counts = sparse.csr_array((n.astype(float), (i, group)), shape=(len(rows), len(method.orders)))
        database = Database(counts, y[usable], method.orders.count(1), method.intercept)
        return _TrainingSet(rows, np.array([skeleton(m.inchikey) for m in rows], dtype="S14"), database)


class Refitted(PropertyProvider):
    """Refits the contributions of `base` for each molecule, on measurements of other compounds only."""

    base: AdditiveMethod
    weighted: bool
    #: Whether the constant is fitted too, or kept as published.
    intercept: bool
    citation = "A. Zaitseva and V. Alopaeus, Oil Gas Sci. Technol. 68 (2013), no. 2"
    options = ("data",)

    def __init__(self) -> None:
        self.properties = tuple(name for name, equation in self.base.equations.items() if equation.linear)

    @cached_property
    def orders(self) -> list[int]:
        return [group.order for group in self.base.fragmenter.groups if group.order <= 2]

    @cached_property
    def shipped(self) -> Data:
        arrays, table = read_arrays(FILE), measured_table()
        keys = list(dict.fromkeys(m.inchikey for m in table))
        counts: dict[str, dict[int, int]] = {}
        for compound, group, n in arrays[self.base.name].tolist():
            counts.setdefault(keys[compound], {})[group] = n
        return Data(self, table, counts)

    def group_counts(self, molecule: Molecule) -> dict[int, int]:
        return self.base.complete_fragmentation(molecule, self.orders[-1]).counts()

    def counted(self, rows: Iterable[Measurement]) -> dict[str, dict[int, int]]:
        counts = {}
        for key, smiles in {m.inchikey: m.smiles for m in rows}.items():
            try:
                counts[key] = self.group_counts(molecule_of(smiles))
            except EstimationError:
                continue
        return counts

    def prepare(self, options: dict[str, Any]) -> dict[str, Any]:
        """The user's measurements join the shipped ones, and replace those of the same compound."""
        from ...files.measurements import read_measurements

        own = read_measurements(options["data"])
        replaced = {(m.inchikey, m.property) for m in own}
        rows = [m for m in self.shipped.rows if (m.inchikey, m.property) not in replaced]
        return {"data": Data(self, rows + own, {**self.shipped.counts, **self.counted(own)})}

    def estimate(self, molecule: Molecule, known: Mapping[str, float], **options: Any) -> Prediction:
        counts, groups = self.group_counts(molecule), self.base.fragmenter.groups
        data: Data = options.get("data") or self.shipped
        target = np.zeros(len(self.orders))
        target[list(counts)] = list(counts.values())
        prediction = Prediction(groups={groups[row].label: n for row, n in counts.items()})
        for name in options.get("properties") or self.properties:
            if not (found := data.of(name)):
                prediction.unavailable[name] = "no compound that the groups cover has a measurement"
                continue
            fit = found.database.fit(target, found.skeletons != skeleton(molecule.inchikey).encode(), self.weighted)
            lacking = f"fewer than three measured compounds have {', '.join(groups[g].label for g in fit.lacking)}"
            if fit.total is None:
                singular = "its groups occur in the data only in other proportions, which leaves its sum open"
                prediction.unavailable[name] = lacking if fit.lacking else singular
            elif math.isnan(value := self.base.equations[name].restore(fit.total)):  # type: ignore[misc]
                prediction.unavailable[name] = f"the equation breaks down at S = {fit.total:.4g}"
            else:
                prediction.values[name] = value
                if fit.lacking:
                    prediction.note(f"{lacking}, so that correction is left out", name)
                if self.weighted:
                    prediction.note(_nearest(found.rows, fit.weights), name)
        if molecule.heavy_atoms > self.base.fitted_size:
            prediction.note(f"extrapolated: few measured compounds have over {self.base.fitted_size} heavy atoms")
        return prediction


def _nearest(rows: list[Measurement], weights: np.ndarray) -> str:
    top = np.argpartition(-weights, _NEAREST - 1)[:_NEAREST].tolist()
    return "nearest compounds used: " + "; ".join(
        f"{rows[i].smiles} ({written(rows[i].value, PROPERTIES[rows[i].property].unit)}, weight {weights[i]:.2g})"
        for i in sorted(top, key=lambda i: (-weights[i], i))
    )


class JobackNW(Refitted):
    name, base, weighted, intercept = "joback-nw", Joback(), False, True


class JobackDW(JobackNW):
    name, weighted = "joback-dw", True


class MarreroGaniNW(Refitted):
    name, base, weighted, intercept = "marrero-gani-nw", MarreroGani(), False, False


class MarreroGaniDW(MarreroGaniNW):
    name, weighted = "marrero-gani-dw", True
