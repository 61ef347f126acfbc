"""What the rules judge a stored value by: the other stored values, the vapour-pressure curves, and our estimates."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple, Protocol

from ..property_records import SIGNED, possible
from ..provider import Constants, Estimate
from ..results import Estimates
from ..substance import Substance
from .consensus import Consensus, consensus
from .homologous_series import is_homologue, series_curve
from .sources.constants import COOLPROP, StoredValue
from .sources.errata import erratum
from .sources.vapour_pressure import CubicConstants, VapourCurve
from .tolerances import DISTINCT_TEMPERATURES

CRITICAL = ("Tb", "Tc", "Pc", "Vc", "omega")
#: Up to this many heavy atoms a molecule is the first of its series, and unlike any that an estimate rests on.
SMALLEST_MOLECULES = 3
#: Half an interval counts as at least this share of the estimate, since stored values are rounded.
NARROWEST_INTERVAL = 0.02
#: Our estimate of a property, given the values that are selected before it. It is made only when called for.
Expectation = Callable[[str], Estimate | None]


class Estimator(Protocol):
    def __call__(self, known: Mapping[str, float], assumed: tuple[str, ...] = ()) -> Estimates:
        """A substance's estimates, given some values. `assumed` names those that are estimates themselves."""


class Finding(NamedTuple):
    """What a rule has against a value. A routine finding gives no note, and shows only under `why`."""

    rule: str
    text: str
    is_routine: bool = False


def numbers(values: Constants) -> dict[str, float]:
    return {name: e.value for name, e in values.items()}


def heavy_atoms(substance: Substance) -> float:
    return sum(count for symbol, count in substance.atoms.items() if symbol != "H")


def estimates_count_for(substance: Substance) -> bool:
    """Whether our estimates may speak against its stored values."""
    return not substance.unsupported and heavy_atoms(substance) > SMALLEST_MOLECULES


@dataclass(frozen=True)
class Evidence:
    """All that is known of a substance before anything is estimated."""

    substance: Substance
    #: Each property's stored values, in thermo's order of preference.
    stored: Mapping[str, list[StoredValue]]
    #: The user's values, and the stored ones that the user has chosen.
    own: Constants = field(default_factory=dict)
    #: The stored values that cannot be right even taken alone. They have no vote.
    implausible: Mapping[StoredValue, Finding] = field(default_factory=dict)
    #: The vapour-pressure curves of the liquid, and the curves that are no evidence.
    curves: Sequence[VapourCurve] = ()
    rejected_curves: Mapping[VapourCurve, Finding] = field(default_factory=dict)

    @cached_property
    def consensus(self) -> dict[str, Consensus]:
        return {
            name: consensus(name, [s for s in found if s not in self.implausible], self.curves)
            for name, found in self.stored.items()
        }

    @property
    def is_organic(self) -> bool:
        return not self.substance.unsupported

    @cached_property
    def is_homologue(self) -> bool:
        return is_homologue(self.substance)

    @cached_property
    def is_edited(self) -> bool:
        """Whether the user has changed the set to which a stored omega and the curves belong."""
        return any(name in self.own for name in CRITICAL)

    @cached_property
    def stock(self) -> CubicConstants | None:
        """The Tc, Pc and omega of stock thermo, if it has them."""
        defaults = [self.default(name) for name in ("Tc", "Pc", "omega")]
        Tc, Pc, omega = (s.value if s and possible(s.name, s.value) else None for s in defaults)
        return (Tc, Pc, omega) if Tc and Pc and omega is not None else None

    @cached_property
    def evaluated_boiling_points(self) -> list[float]:
        return [curve.Tb for curve in self.curves if curve.evaluated and curve.Tb]

    @cached_property
    def lowest_measured_Tm(self) -> float:
        """0 if there is none."""
        return min((s.value for s in self.stored.get("Tm", ()) if s.kind == "measured"), default=0)

    def has_data(self, name: str) -> bool:
        return any(s.kind != "estimated" for s in self.stored.get(name, ()))

    def default(self, name: str) -> StoredValue | None:
        """The value that stock thermo takes."""
        return next((s for s in self.stored.get(name, ()) if not s.is_curve and s.table != COOLPROP), None)

    def confirms_Tb(self, candidate: StoredValue) -> bool:
        """Whether another source, not an estimate, has the same boiling point."""
        others = (s for s in self.stored["Tb"] if s.kind != "estimated")
        return sum(abs(other.value - candidate.value) < DISTINCT_TEMPERATURES for other in others) > 1

    def reference_curve(self, Tb: float) -> VapourCurve | None:
        """The measured curve that the critical constants should reproduce."""
        usable = [curve for curve in self.curves if curve.points and curve.admits(Tb)]
        if len(usable) > 1 and self.is_homologue:
            usable.sort(key=lambda curve: bool(erratum("rank-last-in-a-series", curve.table, "Psat")))
        return usable[0] if usable and not self.is_edited else None

    def reference_or_series_curve(self, Tb: float, estimator: Estimator | None) -> VapourCurve | None:
        """Without a measured curve, that of its homologous series, where stored values could bend that."""
        if curve := self.reference_curve(Tb):
            return curve
        is_stored = self.has_data("Tc") or self.has_data("Pc")
        if estimator and is_stored and not self.is_edited and self.is_homologue:
            return series_curve(Tb, estimator({"Tb": Tb}))
        return None

    def deviation_beyond_stock(self, Tb: float, ours: CubicConstants) -> float:
        """By how much, in ln P, these constants are further than stock thermo's from a curve that counts."""
        curves = [curve for curve in self.curves if curve.evaluated or curve is self.reference_curve(Tb)]
        return max((curve.deviation_beyond(ours, self.stock) for curve in curves), default=0) if self.stock else 0


@dataclass(frozen=True)
class Context:
    """The evidence, with what has been selected and rejected so far, and our estimates given that."""

    evidence: Evidence
    selected: Constants
    rejected: Mapping[StoredValue, Finding]
    expected: Expectation

    def deviation(self, candidate: StoredValue, widest: float = 1, narrowest: float = NARROWEST_INTERVAL) -> float:
        """How far a value lies from our estimate, in half-widths of its interval; 0 if there is none.

        A half-width counts as at least the share `narrowest` of the estimate, and as at most the share `widest`.
        """
        if not (estimate := self.expected(candidate.name)):
            return 0
        edge = estimate.high if candidate.value > estimate.value else estimate.low
        if edge is None:
            return 0
        width = abs(edge - estimate.value)
        if candidate.name not in SIGNED:
            width = min(max(width, narrowest * estimate.value), widest * estimate.value)
        return (candidate.value - estimate.value) / width if width else 0

    def is_lone(self, candidate: StoredValue) -> bool:
        """Whether no independent source agrees with it."""
        return self.evidence.consensus[candidate.name].is_lone(candidate.value)
