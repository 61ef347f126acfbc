"""The read-only mapping that `estimate` and `resolve` return."""

from collections.abc import Callable, ItemsView, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from html import escape
from types import MappingProxyType
from typing import Any

from .curves import Curve, Curves, UnavailableError
from .errors import EstimationError, shown
from .heat_capacity import HeatCapacity
from .property_records import CURVES, PROPERTIES
from .provider import Estimate, readable
from .text_tables import html_table, text_table
from .verdicts import SavedVerdicts, Verdict, Verdicts

#: Makes the named curve for a set of constants.
CurveMaker = Callable[[Mapping[str, Estimate], str], Curve]


@dataclass(frozen=True)
class Identity:
    """What an identifier was taken for, and how it was matched. What is not known is None."""

    name: str
    CAS: str | None = None
    smiles: str | None = None
    match: str | None = None

    def __str__(self) -> str:
        parts = [self.name, self.CAS and f"CAS {self.CAS}", self.smiles != self.name and self.smiles]
        return ", ".join(part for part in parts if part) + (f" ({self.match})" if self.match else "")


class Estimates(Mapping[str, Estimate]):
    """A read-only mapping from a property's name to its `Estimate`, in SI. It prints as a table.

    >>> from gc_thermo_plugin import resolve
    >>> values = resolve("safrole")
    >>> values["Tb"].kind, values.estimated["Tc"], values.curves["mul"].unit
    ('measured', 'gc-gp', 'Pa s')
    """

    __slots__ = ("_curves", "_groups", "_identity", "_maker", "_name", "_unavailable", "_values", "_verdicts")

    def __init__(
        self,
        name: str,
        values: Mapping[str, Estimate],
        unavailable: Mapping[str, str],
        groups: Mapping[str, int] | None = None,
        identity: Identity | Callable[[], Identity] | None = None,
        curves: CurveMaker | None = None,
        verdicts: Callable[[str], Sequence[Verdict]] | None = None,
    ) -> None:
        self._verdicts = verdicts
        self._maker = curves or _no_curve
        self._curves: Curves | None = None
        self._identity = identity or Identity(name)
        self._name = name
        self._values = {key: values[key] for key in PROPERTIES if key in values}
        self._unavailable = {key: unavailable[key] for key in PROPERTIES if key in unavailable and key not in values}
        self._groups = dict(groups or {})

    @property
    def name(self) -> str:
        """The identifier, as it was given."""
        return self._name

    @property
    def identity(self) -> Identity:
        """What the identifier was taken for. It is worked out when first asked for."""
        if callable(self._identity):
            self._identity = self._identity()
        return self._identity

    @property
    def curves(self) -> Curves:
        """The properties that vary with temperature, such as `curves["mul"]`. Each is made when first asked for."""
        if self._curves is None:
            self._curves = Curves(self._name, partial(self._maker, self))
        return self._curves

    @property
    def unavailable(self) -> Mapping[str, str]:
        """The reason for each property that is missing."""
        return MappingProxyType(self._unavailable)

    @property
    def groups(self) -> Mapping[str, int]:
        """The groups that the method counted, lowest order first."""
        return MappingProxyType(self._groups)

    @property
    def estimated(self) -> Mapping[str, str]:
        """The properties whose values are estimates, each with its source."""
        return {name: e.source for name, e in self._values.items() if e.kind == "estimated"}

    def Cpg(self, T: float) -> float:
        """The ideal-gas heat capacity at T, in J/(mol K)."""
        value = self["Cpg"].value
        return value(T) if isinstance(value, HeatCapacity) else value

    def why(self, name: str) -> Verdicts:
        """Every stored value of a constant, or stored correlation of a curve, with the rule that rejected each.

        >>> from gc_thermo_plugin import resolve
        >>> [(row.source, row.rule) for row in resolve("methylcyclopentane").why("Tc") if row.status == "rejected"]
        [('chemicals IUPAC', 'outvoted')]
        """
        names = {**PROPERTIES, **CURVES}
        if not isinstance(name, str) or name not in names:
            raise EstimationError(f"{shown(name)} is not a property: use {', '.join(names)}")
        if self._verdicts is None:
            raise EstimationError(f"this result does not record stored values: call resolve(...).why({name!r})")
        heading = f"{name} of {title(self)}"
        if name not in self and name not in self.curves:
            reason = self._unavailable.get(name) or self.curves.unavailable.get(name, "nothing gives it")
            heading += f"\nIt is unavailable: {reason}"
        return Verdicts(heading, tuple(self._verdicts(name)))

    def __getitem__(self, name: str) -> Estimate:
        if name in self._values:
            return self._values[name]
        reason = self._unavailable.get(name, f"the properties here are {', '.join(self._values)}")
        raise UnavailableError(f"{name} of {self._name} is unavailable: {reason}")

    def __contains__(self, name: object) -> bool:
        return name in self._values

    def __iter__(self) -> Iterator[str]:
        return iter(self._values)

    def __len__(self) -> int:
        return len(self._values)

    def items(self) -> ItemsView[str, Estimate]:
        return self._values.items()

    def __reduce__(self) -> tuple[Any, ...]:
        constants = self._name, self._values, self._unavailable, self._groups, self.identity
        return Estimates, (*constants, self.curves.made(), self._verdicts and SavedVerdicts.of(self._verdicts))

    def __repr__(self) -> str:
        return "\n".join([title(self), text_table(*result_table(self)), *remarks(self)])

    def _repr_html_(self) -> str:
        notes = "".join(f"<li>{escape(line)}</li>" for line in remarks(self))
        return f"<b>{escape(title(self))}</b>{html_table(*result_table(self))}<ul>{notes}</ul>"


def _no_curve(constants: Mapping[str, Estimate], name: str) -> Curve:
    raise UnavailableError("this result holds constants only: call `estimate` or `resolve` for its curves")


def title(result: Estimates) -> str:
    """The identifier as it was given, with what it was taken for."""
    identity = result.identity
    return str(identity) if identity.name == result.name else f"{result.name}: {identity}"


def result_table(result: Estimates) -> tuple[list[str], list[list[str]]]:
    """Header and rows, in the units that engineers read."""
    rows = []
    for name, e in result.items():
        unit, size = readable(e.unit)
        interval = "" if e.low is None or e.high is None else f"{e.low / size:.4g} to {e.high / size:.4g}"
        rows.append([name, f"{e.value / size:.5g}", unit, interval, e.kind, e.source])
    return ["property", "value", "unit", "90 % interval", "kind", "source"], rows


def remarks(result: Estimates) -> list[str]:
    """Each note and each reason once, behind the properties that it concerns."""
    concerned: dict[str, list[str]] = {}
    for name, e in result.items():
        for note in e.notes:
            concerned.setdefault(note, []).append(name)
    for name, reason in result.unavailable.items():
        concerned.setdefault(f"unavailable: {reason}", []).append(name)
    return [f"{', '.join(names)}: {text}" for text, names in concerned.items()]
