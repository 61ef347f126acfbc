"""What became of each stored value of a property: the answer to `Estimates.why`."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from html import escape
from typing import Literal, NamedTuple, TypeAlias, overload

from .errors import EstimationError
from .property_records import CURVES, PROPERTIES
from .provider import Kind, written
from .text_tables import html_table, text_table

#: A value that is "passed over" has no rule against it, but another source ranks higher.
Status: TypeAlias = Literal["selected", "rejected", "passed over", "doubted"]


class Verdict(NamedTuple):
    """One source's value in SI, and what became of it. A `rule` that has "doubted" a value has a row of its own.

    A correlation has its range in K as `T_range`. Its `value` is that at 298.15 K, or None if it was not evaluated.
    """

    value: float | None
    unit: str
    kind: Kind
    source: str
    status: Status
    rule: str | None = None
    reason: str | None = None
    T_range: tuple[float, float] | None = None


@dataclass(frozen=True, repr=False)
class Verdicts(Sequence[Verdict]):
    """The verdicts on one property of one substance. It prints as a table."""

    title: str
    rows: tuple[Verdict, ...]

    @overload
    def __getitem__(self, index: int) -> Verdict: ...

    @overload
    def __getitem__(self, index: slice) -> Sequence[Verdict]: ...

    def __getitem__(self, index: int | slice) -> Verdict | Sequence[Verdict]:
        return self.rows[index]

    def __len__(self) -> int:
        return len(self.rows)

    def table(self) -> tuple[list[str], list[list[str]]]:
        """Header and rows, in the units that engineers read."""
        has_curves = any(row.T_range for row in self.rows)
        cells = []
        for row in self.rows:
            value = "" if row.value is None else written(row.value, row.unit)
            span = "{:.0f} to {:.0f}".format(*row.T_range) if row.T_range else ""
            cells.append(
                [row.source, *([span, value] if has_curves else [value]), row.kind, row.status, row.rule or ""]
            )
        return ["source", *(["range, K", "at 25 C"] if has_curves else ["value"]), "kind", "status", "rule"], cells

    def reasons(self) -> list[str]:
        """A line for each source that a rule has rejected or doubted."""
        return [f"{row.source}: {row.reason}" for row in self.rows if row.status in ("rejected", "doubted")]

    def __repr__(self) -> str:
        return "\n".join([self.title, text_table(*self.table()), *self.reasons()])

    def _repr_html_(self) -> str:
        reasons = "".join(f"<li>{escape(line)}</li>" for line in self.reasons())
        return f"<b>{escape(self.title)}</b>{html_table(*self.table())}<ul>{reasons}</ul>"


@dataclass(frozen=True)
class SavedVerdicts:
    """Each property's verdicts, or the reason that there are none. A pickled result answers `why` from this."""

    outcomes: Mapping[str, Sequence[Verdict] | str]

    @classmethod
    def of(cls, verdicts: Callable[[str], Sequence[Verdict]]) -> "SavedVerdicts":
        outcomes: dict[str, Sequence[Verdict] | str] = {}
        for name in {**PROPERTIES, **CURVES}:
            try:
                outcomes[name] = tuple(verdicts(name))
            except EstimationError as error:
                outcomes[name] = str(error)
        return cls(outcomes)

    def __call__(self, name: str) -> Sequence[Verdict]:
        if isinstance(found := self.outcomes.get(name, "it was saved without them"), str):
            raise EstimationError(found)
        return found
