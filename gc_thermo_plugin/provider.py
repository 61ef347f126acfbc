"""The properties, the `Estimate`, and the interface that every estimator implements."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Literal, NamedTuple, TypeAlias

from .property_records import PROPERTIES

if TYPE_CHECKING:
    from .curves import Curve
    from .structure.molecule import Molecule

    #: What a method is given. The vocabulary lies above that class, and so names it only for type checkers.
    Structure: TypeAlias = Molecule
else:
    Curve = Structure = Any

#: Where a value comes from, the most trusted first.
Kind: TypeAlias = Literal["user", "measured", "compiled", "estimated"]


_READABLE = {"Pa": ("bar", 1e5), "m3/mol": ("cm3/mol", 1e-6), "J/mol": ("kJ/mol", 1e3)}
_READABLE |= {"Pa s": ("mPa s", 1e-3), "N/m": ("mN/m", 1e-3)}


def readable(unit: str) -> tuple[str, float]:
    """The unit for tables meant for people, and its size in SI."""
    return _READABLE.get(unit, (unit, 1.0))


def written(value: float, unit: str) -> str:
    """An SI value for people.

    >>> written(4.1e6, "Pa")
    '41 bar'
    """
    name, size = readable(unit)
    return f"{value / size:.5g} {name}".rstrip()


class Estimate(NamedTuple):
    """One value in SI, with its origin. `low` and `high` bound a 90 % interval, or are None.

    `kind` is "user", "measured", "compiled" or "estimated", and `source` names the table or the method.

    >>> from gc_thermo_plugin import resolve
    >>> Tc = resolve("toluene")["Tc"]
    >>> Tc.value, Tc.unit, Tc.kind
    (591.75, 'K', 'measured')
    """

    value: float
    unit: str
    kind: Kind
    source: str
    low: float | None = None
    high: float | None = None
    notes: tuple[str, ...] = ()

    def noted(self, *notes: str) -> Estimate:
        """A copy, with more notes."""
        return self._replace(notes=(*self.notes, *notes))


#: The constants of one substance, by name.
Constants: TypeAlias = Mapping[str, Estimate]


def labelled(name: str, value: float, kind: Kind, source: str, *notes: str) -> Estimate:
    """An `Estimate` of a property, without an interval."""
    return Estimate(value, PROPERTIES[name].unit, kind, source, None, None, notes)


@dataclass(frozen=True)
class ChosenSource:
    """Stands among the user's checked values for "source:IUPAC": the stored value of that table is to be taken."""

    table: str

    def is_name_of(self, table: str, source: str) -> bool:
        """By the table's own name, or as a result shows its source, in any letter case."""
        return self.table.casefold() in (table.casefold(), source.casefold())


def constants_in(known: Mapping[str, Any]) -> dict[str, float]:
    """The user's checked values, without the points on curves and the chosen sources."""
    return {name: value for name, value in known.items() if not isinstance(value, tuple | ChosenSource)}


def chosen_in(known: Mapping[str, Any]) -> dict[str, ChosenSource]:
    return {name: value for name, value in known.items() if isinstance(value, ChosenSource)}


def as_user_values(known: Mapping[str, float]) -> dict[str, Estimate]:
    return {name: labelled(name, value, "user", "user") for name, value in constants_in(known).items()}


@dataclass(slots=True)
class Prediction:
    """What a provider returns, in SI. All but `groups` are keyed by property, and only `values` is required.

    >>> Prediction(values={"Tb": 350.0}, intervals={"Tb": (340.0, 360.0)}).values
    {'Tb': 350.0}
    """

    values: dict[str, float] = field(default_factory=dict)
    intervals: dict[str, tuple[float, float]] = field(default_factory=dict)
    notes: dict[str, list[str]] = field(default_factory=dict)
    unavailable: dict[str, str] = field(default_factory=dict)
    sources: dict[str, str] = field(default_factory=dict)
    groups: Mapping[str, int] = field(default_factory=dict)
    #: The known values that each estimate took as inputs. For a provider's `needs` this is filled in for it.
    inputs: dict[str, list[str]] = field(default_factory=dict)

    def note(self, text: str, *names: str) -> None:
        """Attach a remark to the named properties, or to all."""
        for name in names or self.values:
            self.notes.setdefault(name, []).append(text)


class PropertyProvider:
    """An estimation method, which works in SI. Subclass it, and return the class from the `gc_thermo_estimators` hook.

    >>> class Trouton(PropertyProvider):
    ...     name, citation, properties = "trouton", "Trouton's rule", ("Hvap_Tb",)
    ...     needs = {"Tb": ("Hvap_Tb",)}
    ...
    ...     def estimate(self, molecule, known, **options):
    ...         return Prediction(values={"Hvap_Tb": 88 * known["Tb"]})
    """

    name: str = ""
    citation: str = ""
    properties: tuple[str, ...] = ()
    #: Each input, with the properties that depend on it. An input that the user does not know is
    #: estimated first by the method `needs_from`, unless it is among this provider's own properties.
    needs: Mapping[str, tuple[str, ...]] = {}
    needs_from: str = "best"
    #: The keyword arguments of `estimate`, such as "order".
    options: tuple[str, ...] = ()
    #: Whether `estimate` and `anticipate` take `wanted=`, a frozenset of properties, and can save work by it.
    #: It is passed only when the caller wants fewer than all.
    selective: bool = False
    #: The curves that `curve` gives, such as "mul".
    curves: tuple[str, ...] = ()

    def prepare(self, options: dict[str, Any]) -> dict[str, Any]:
        """Check the user's options once, and return them as `estimate` wants them."""
        return options

    def anticipate(self, batch: Sequence[tuple[Structure, Mapping[str, float]]]) -> None:
        """Optional: `estimate` is about to be asked for these molecules, each with its known values.

        A method that is quicker on many at once can compute them now, and keep each result in `molecule.memo`.
        `estimate` must still work without it.
        """

    def declines(self, molecule: Structure) -> str | None:
        """Why the method does not apply, or None. By default it takes any neutral organic molecule."""
        return molecule.unsupported

    def estimate(self, molecule: Structure, known: Mapping[str, float], **options: Any) -> Prediction:
        """Estimate in SI. Raise `EstimationError` to decline for a cause that shows only now."""
        raise NotImplementedError

    def curve(self, name: str, molecule: Structure, constants: Mapping[str, Estimate]) -> Curve:
        """One of `curves`, as a `Curve` that agrees with the selected constants. Raise `EstimationError` to decline."""
        raise NotImplementedError
