"""What every additive method shares: a table of groups, sums over it, and an equation for each property."""

import math
from collections.abc import Callable, Mapping
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from ..._tables import read_csv
from ...errors import EstimationError, shown
from ...provider import Prediction, PropertyProvider
from ...structure.fragmenter import Fragmentation, Fragmenter, groups_from
from ...structure.molecule import Molecule

NAN = float("nan")


class Equation(NamedTuple):
    """A property from the sums of table columns.

    `value` takes the sums, then what it asks for in `uses`; it returns SI, or NaN where it breaks.
    `linear` maps a value in SI to what is linear in the group counts, and `restore` maps it back.
    """

    columns: tuple[str, ...]
    text: str
    value: Callable[..., float]
    uses: tuple[str, ...] = ()
    linear: Callable[[Any], Any] | None = None
    restore: Callable[[float], float] | None = None


class _Remark(NamedTuple):
    property: str
    text: str
    spoils_sum: bool = False


def affine(column: str, constant: float, unit: str, size: float = 1.0) -> Equation:
    """constant + S, in a unit of `size` in SI."""

    def value(S: float) -> float:
        return (constant + S) * size

    return Equation((column,), f"{constant:g} + S, in {unit}", value, (), lambda x: x / size - constant, value)


def logarithmic(column: str, factor: float) -> Equation:
    def value(S: float) -> float:
        return factor * math.log(S) if S > 1 else NAN

    return Equation((column,), f"{factor:g} ln S, in K", value, (), lambda T: np.exp(T / factor), value)


def inverse_square(column: str, limit: float, shift: float) -> Equation:
    def value(S: float) -> float:
        return 1e5 * (limit + (S + shift) ** -2) if S + shift > 0 else NAN

    def linear(P: Any) -> Any:
        return np.where(limit < P / 1e5, np.abs(P / 1e5 - limit) ** -0.5 - shift, NAN)

    return Equation((column,), f"{limit:g} + (S + {shift:g})^-2, in bar", value, (), linear, value)


class AdditiveMethod(PropertyProvider):
    """A subclass names its files in `tables/` and gives its equations."""

    table: str
    equations: Mapping[str, Equation]
    orders = 1
    #: Whether a property stands when one of its higher-order corrections is unpublished.
    corrections_optional = True
    #: (property, order) where the method has no such level at all.
    without_order: tuple[tuple[str, int], ...] = ()
    benzenoid = False
    ignore_methyls = False
    #: Heavy atoms beyond which an estimate is noted as a far extrapolation.
    fitted_size = 30
    #: (order, index, column) of published cells that give poor results, with the evidence.
    doubtful: Mapping[tuple[int, int, str], str] = {}

    def __init__(self) -> None:
        self.properties = tuple(self.equations)

    @cached_property
    def fragmenter(self) -> Fragmenter:
        groups = groups_from(read_csv(f"{self.table}_patterns.csv"))
        return Fragmenter(groups, self.benzenoid, self.ignore_methyls)

    @cached_property
    def _rows(self) -> list[dict[str, str]]:
        return read_csv(f"{self.table}.csv")

    @cached_property
    def columns(self) -> list[str]:
        return list(self._rows[0])[3:]

    @cached_property
    def contributions(self) -> np.ndarray:
        """A row for each group and a column for each of `columns`; NaN where nothing is published."""
        return np.array([[float(row[column] or NAN) for column in self.columns] for row in self._rows])

    @cached_property
    def _summands(self) -> np.ndarray:
        # A missing correction is left out, while a missing first-order value spoils the sum.
        higher = np.array([[group.order > 1 and self.corrections_optional] for group in self.fragmenter.groups])
        return np.where(higher & np.isnan(self.contributions), 0.0, self.contributions)

    @cached_property
    def _remarks(self) -> list[list[_Remark]]:
        """For each group, its missing and doubtful cells."""
        remarks = []
        for row in self._rows:
            order, label = int(row["order"]), row["group"]
            missing = f"the group {label} has no published value"
            if is_optional := order > 1 and self.corrections_optional:
                missing = f"the order-{order} correction {label} is unpublished, and is left out"
            texts = []
            for name, equation in self.equations.items():
                if not all(row[column] for column in equation.columns):
                    if (name, order) not in self.without_order:
                        texts.append(_Remark(name, missing, spoils_sum=not is_optional))
                elif evidence := self.doubtful.get((order, int(row["index"]), equation.columns[0])):
                    texts.append(_Remark(name, f"the published value for {label} is doubtful: {evidence}"))
            remarks.append(texts)
        return remarks

    def prepare(self, options: dict[str, Any]) -> dict[str, Any]:
        order = options["order"]
        if isinstance(order, bool) or order not in range(1, self.orders + 1):
            raise EstimationError(f"{self.name} has no order {shown(order)}: use 1 to {self.orders}")
        return {"order": int(order)}

    def fragment(self, molecule: Molecule, order: int) -> Fragmentation:
        return self.fragmenter.fragment(molecule, order)

    def complete_fragmentation(self, molecule: Molecule, order: int) -> Fragmentation:
        found = self.fragment(molecule, order)
        if found.uncovered:
            raise EstimationError(f"no group covers {molecule.describe_atoms(found.uncovered)}")
        return found

    def weights(self, molecule: Molecule, found: Fragmentation) -> np.ndarray:
        """What multiplies each counted group's contributions: its count, unless a method says otherwise."""
        return np.array([*found.counts().values()], dtype=float)[:, None]

    def sums(self, molecule: Molecule, found: Fragmentation) -> dict[str, float]:
        totals = (self.weights(molecule, found) * self._summands.take([*found.counts()], axis=0)).sum(axis=0)
        return dict(zip(self.columns, totals.tolist(), strict=True))

    def inputs(self, molecule: Molecule, known: Mapping[str, float]) -> dict[str, float]:
        """What the equations can ask for, besides the properties computed before them."""
        return dict(known)

    def amend(self, molecule: Molecule, prediction: Prediction) -> None:
        """A method's own notes and limits."""

    def estimate(self, molecule: Molecule, known: Mapping[str, float], **options: Any) -> Prediction:
        order = options.get("order", self.orders)
        found = self.complete_fragmentation(molecule, order)
        counts = found.counts()
        sums = self.sums(molecule, found)
        groups = self.fragmenter.groups
        prediction = Prediction(groups={groups[row].label: count for row, count in counts.items()})
        remarks = [remark for row in counts for remark in self._remarks[row]]
        for remark in remarks:
            prediction.note(remark.text, remark.property)
        inputs = self.inputs(molecule, known)
        for name, equation in self.equations.items():
            arguments = [sums[column] for column in equation.columns]
            if math.isnan(sum(arguments)):
                reasons = [remark.text for remark in remarks if remark.property == name and remark.spoils_sum]
                prediction.unavailable[name] = "; ".join(reasons)
            elif equation.uses and (lacking := [key for key in equation.uses if key not in inputs]):
                prediction.unavailable[name] = f"it needs {lacking[0]}, which is unavailable"
            elif math.isnan(value := equation.value(*arguments, *[inputs[key] for key in equation.uses])):
                prediction.unavailable[name] = f"the equation {equation.text} breaks down at S = {arguments[0]:.4g}"
            else:
                prediction.values[name] = value
                inputs.setdefault(name, value)
        self.amend(molecule, prediction)
        if molecule.heavy_atoms > self.fitted_size:
            prediction.note(f"extrapolated: the method is meant for up to about {self.fitted_size} heavy atoms")
        return prediction


def not_a_hydrocarbon(molecule: Molecule) -> str | None:
    if molecule.unsupported:
        return molecule.unsupported
    if others := sorted(molecule.atoms.keys() - {"C", "H"}):
        return f"the method is for hydrocarbons, and this holds {', '.join(others)}"
    return None
