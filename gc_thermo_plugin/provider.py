"""The properties, the `Estimate`, and the interface that every estimator implements."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple, TypeAlias

#: A `structure.molecule.Molecule`. The vocabulary lies above that class, and so cannot name it.
Structure: TypeAlias = Any
Kind = Literal["user", "measured", "compiled", "estimated"]


class Property(NamedTuple):
    """`least` and `most` bound what any substance can have: beyond them, a value is a mistake."""

    unit: str
    meaning: str
    least: float
    most: float


PROPERTIES: Mapping[str, Property] = {
    "Tb": Property("K", "normal boiling point", 2, 7000),
    "Tm": Property("K", "melting point", 0.5, 5000),
    "Tc": Property("K", "critical temperature", 3, 25000),
    "Pc": Property("Pa", "critical pressure", 1e4, 2e9),
    "Vc": Property("m3/mol", "critical volume", 1e-5, 0.1),
    "omega": Property("", "acentric factor", -0.6, 5),
    "Hfg": Property("J/mol", "enthalpy of formation, ideal gas, 298.15 K", -2e8, 2e8),
    "Gfg": Property("J/mol", "Gibbs energy of formation, ideal gas, 298.15 K", -2e8, 2e8),
    "S0g": Property("J/(mol K)", "absolute entropy, ideal gas, 298.15 K", 50, 1e5),
    "Hvap_298": Property("J/mol", "enthalpy of vaporisation at 298.15 K", 500, 2e7),
    "Hvap_Tb": Property("J/mol", "enthalpy of vaporisation at Tb", 50, 2e7),
    "Hfus_Tm": Property("J/mol", "enthalpy of fusion at Tm", 10, 5e6),
    "Vml_STP": Property("m3/mol", "liquid volume at 298.15 K", 4e-6, 0.05),
    "Vml_293": Property("m3/mol", "liquid volume at 293.15 K", 4e-6, 0.05),
    "RI": Property("", "refractive index of the liquid at 293.15 K", 1, 2.5),
    "Cpg": Property("J/(mol K)", "ideal-gas heat capacity; the number is for 298.15 K", 15, 1e5),
    "Tflash": Property("K", "flash point", 50, 1000),
    "Tautoignition": Property("K", "autoignition temperature", 250, 1500),
    "Hc": Property("J/mol", "higher heat of combustion of the standard state, 298.15 K; negative", -2e9, 2e7),
}
COMBUSTION = ("Tflash", "Tautoignition", "Hc")
THERMODYNAMIC = tuple(name for name in PROPERTIES if name not in COMBUSTION)
# These pass through zero, so their errors are differences; the others' are ratios.
SIGNED = frozenset({"Hfg", "Gfg", "omega", "Hc"})
_READABLE = {"Pa": ("bar", 1e5), "m3/mol": ("cm3/mol", 1e-6), "J/mol": ("kJ/mol", 1e3)}
_READABLE |= {"Pa s": ("mPa s", 1e-3), "N/m": ("mN/m", 1e-3)}


def possible(name: str, value: float) -> bool:
    """Whether any substance can have this value. NaN cannot."""
    bounds = PROPERTIES[name]
    return bounds.least <= value <= bounds.most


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
    """One value in SI, with its origin. `low` and `high` bound a 90 % interval, or are None."""

    value: float
    unit: str
    kind: Kind
    source: str
    low: float | None = None
    high: float | None = None
    notes: tuple[str, ...] = ()

    def noted(self, *notes: str) -> Estimate:
        return self._replace(notes=(*self.notes, *notes))


#: The constants of one substance, by name.
Constants: TypeAlias = Mapping[str, Estimate]


def labelled(name: str, value: float, kind: Kind, source: str, *notes: str) -> Estimate:
    """An `Estimate` of a property, without an interval."""
    return Estimate(value, PROPERTIES[name].unit, kind, source, None, None, notes)


def constants_in(known: Mapping[str, Any]) -> dict[str, float]:
    """The user's checked values, without the points on curves."""
    return {name: value for name, value in known.items() if not isinstance(value, tuple)}


def as_user_values(known: Mapping[str, float]) -> dict[str, Estimate]:
    return {name: labelled(name, value, "user", "user") for name, value in constants_in(known).items()}


@dataclass(slots=True)
class Prediction:
    """What a provider returns. All but `groups` are keyed by property, and only `values` is required."""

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
    """An estimation method. Subclass it, and return the class from the `gc_thermo_estimators` hook."""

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

    def curve(self, name: str, molecule: Structure, constants: Mapping[str, Estimate]) -> Any:
        """One of `curves`, as a `Curve` that agrees with the served constants. Raise `EstimationError` to decline."""
        raise NotImplementedError
