"""Whether one stored value may be served: by physical rules, by the vote, and beside our estimate."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Protocol

from ..physics.constants import R
from ..physics.cubics import boiling_omega, boiling_ratio
from ..provider import SIGNED, Estimate, possible, written
from ..results import Estimates
from ..substance import Substance
from .reference import with_reference
from .saturation import CLOSE_ENOUGH, Constants, VapourCurve, is_too_flat, stored_curves
from .screening import LEAST_METALLIC_OMEGA, ZC_PLAUSIBLE, confirmed, contradiction, objection
from .series import boiling_step, is_homologue, series_curve
from .stored import COOLPROP, KNOWN_WRONG, REDUCED_PRESSURE, Stored, stored_values
from .vote import Ballot, ballot

CRITICAL = ("Tb", "Tc", "Pc", "Vc", "omega")
#: A stored Tb or omega stands if the evaluated curve, or the equation of state, boils within this many kelvin.
BOILING_TOLERANCE = 3.0
#: Our estimate of a property, given the values that are served before it. It is made only when called for.
Expectation = Callable[[str], Estimate | None]
Accepted = Mapping[str, Estimate]


class Estimator(Protocol):
    def __call__(self, known: Mapping[str, float], assumed: tuple[str, ...] = ()) -> Estimates:
        """A substance's estimates, given some values. `assumed` names those that are estimates themselves."""


def numbers(values: Accepted) -> dict[str, float]:
    return {name: e.value for name, e in values.items()}


@dataclass(frozen=True)
class Evidence:
    """All that is known of a substance before anything is estimated."""

    substance: Substance
    own: Accepted

    @cached_property
    def stored(self) -> dict[str, list[Stored]]:
        return with_reference(stored_values(self.substance.record), self.substance)

    @cached_property
    def objections(self) -> dict[Stored, str]:
        every = (s for found in self.stored.values() for s in found)
        return {
            s: reason for s in every if (reason := KNOWN_WRONG.get(s[:2]) or objection(s, self.substance, self.stored))
        }

    @cached_property
    def curves(self) -> Sequence[VapourCurve]:
        """The vapour-pressure curves of the liquid."""
        melting = min((s.value for s in self.stored.get("Tm", ()) if s.kind == "measured"), default=0)
        record = self.substance.record
        found = [curve for curve in (stored_curves(record.CAS) if record else ()) if curve.Tmax > melting]
        return [c for c in found if not (self.is_organic and is_too_flat(c.pressure, c.Tmin, c.Tmax))]

    @cached_property
    def ballots(self) -> dict[str, Ballot]:
        return {
            name: ballot(name, [s for s in found if s not in self.objections], self.curves)
            for name, found in self.stored.items()
        }

    @property
    def is_organic(self) -> bool:
        return not self.substance.unsupported

    @property
    def heeds_estimates(self) -> bool:
        """Whether estimates may speak against stored values. The first member of a series is unlike any other."""
        return self.is_organic and sum(n for symbol, n in self.substance.atoms.items() if symbol != "H") > 3

    @cached_property
    def is_edited(self) -> bool:
        """Whether the user has changed the set to which a stored omega and the curves belong."""
        return any(name in self.own for name in CRITICAL)

    @cached_property
    def stock(self) -> Constants | None:
        """The Tc, Pc and omega of stock thermo, if it has them."""
        defaults = [self.default(name) for name in ("Tc", "Pc", "omega")]
        Tc, Pc, omega = (s.value if s and possible(s.name, s.value) else None for s in defaults)
        return (Tc, Pc, omega) if Tc and Pc and omega is not None else None

    def has_data(self, name: str) -> bool:
        return any(s.kind != "estimated" for s in self.stored.get(name, ()))

    def default(self, name: str) -> Stored | None:
        """The value that stock thermo takes."""
        return next((s for s in self.stored.get(name, ()) if not s.is_curve and s.table != COOLPROP), None)

    def witness(self, Tb: float) -> VapourCurve | None:
        """The measured curve that the critical constants should reproduce."""
        usable = [curve for curve in self.curves if curve.points and curve.admits(Tb)]
        if len(usable) > 1 and self.is_homologue:
            # The WebBook takes each member of a series from another author.
            usable.sort(key=lambda curve: curve.table == "ANTOINE_WEBBOOK")
        return usable[0] if usable and not self.is_edited else None

    def excess(self, Tb: float, ours: Constants) -> float:
        """By how much these constants are further than stock thermo's from the witness, or any evaluated curve."""
        curves = [curve for curve in self.curves if curve.evaluated or curve is self.witness(Tb)]
        return max((curve.excess(ours, self.stock) for curve in curves), default=0) if self.stock else 0

    @cached_property
    def is_homologue(self) -> bool:
        return is_homologue(self.substance)

    def guide(self, Tb: float, estimator: Estimator | None) -> VapourCurve | None:
        """The witness, or else the curve of its series, where stored values could bend that."""
        if curve := self.witness(Tb):
            return curve
        is_stored = self.has_data("Tc") or self.has_data("Pc")
        if estimator and is_stored and not self.is_edited and self.is_homologue:
            return series_curve(Tb, estimator({"Tb": Tb}))
        return None


def against(s: Stored, evidence: Evidence, accepted: Accepted, expected: Expectation) -> str | None:
    """Why a stored value is set aside, or None."""
    known = numbers(accepted)
    if s.is_reference and not evidence.is_edited and (s.name != "omega" or {"Tc", "Pc"} <= known.keys()):
        return None
    reason = evidence.objections.get(s) or contradiction(s.name, {**known, s.name: s.value}, evidence.is_organic)
    if reason:
        return reason
    if s.name == "omega":
        return _against_omega(s.value, evidence, accepted)
    if s.is_reference:
        return None
    if s.name == "Tb" and (boiling := [curve.Tb for curve in evidence.curves if curve.evaluated and curve.Tb]):
        if min(abs(Tb - s.value) for Tb in boiling) > BOILING_TOLERANCE:
            return f"its evaluated vapour-pressure curve reaches 1 atm at {boiling[0]:.1f} K"
        return None
    if reason := evidence.ballots[s.name].outvoted(s.value, lambda: expected(s.name)):
        return reason
    return _against_unconfirmed(s, evidence, accepted, expected) if evidence.is_organic else None


def doubts(s: Stored, evidence: Evidence, set_aside: Collection[Stored], expected: Expectation) -> list[str]:
    """Why a value that is served may still be wrong."""
    if s.is_reference or s.name == "omega":
        return []
    votes = evidence.ballots[s.name]
    if dissent := votes.dissent(s.value, [other.value for other in set_aside if other.name == s.name]):
        return [dissent]
    if len(votes.backers(s.value)) == 1 and (estimate := expected(s.name)) and abs(_beyond(s, estimate)) > 3:
        return [f"doubtful: unconfirmed, and far from the estimate of {written(estimate.value, estimate.unit)}"]
    return []


def _against_unconfirmed(s: Stored, evidence: Evidence, accepted: Accepted, expected: Expectation) -> str | None:
    if s.name == "Tc" and s.kind == "compiled" and "Tb" not in accepted and not s.is_curve:
        return "an unsourced compilation, with no boiling point to go with it"
    if s.name == "Tb" and (reason := _out_of_step(s, evidence, expected)):
        return reason
    if s.name == "Pc" and s.kind == "compiled" and (reason := _forcing(s.value, evidence, accepted, expected)):
        return reason
    is_compiled_critical = s.kind == "compiled" and s.name in ("Tc", "Pc")
    if not (is_compiled_critical or evidence.ballots[s.name].is_lone(s.value)) or not (estimate := expected(s.name)):
        return None
    ours = f"the estimate of {written(estimate.value, estimate.unit)}"
    if s.name == "Tb" and s.kind == "compiled" and not confirmed(s, evidence.stored):
        off = _beyond(s, estimate, widest=0.1)
        if s.table in REDUCED_PRESSURE and off < -1.5:
            return f"unconfirmed and far below {ours}, so probably at reduced pressure"
        return f"an unsourced compilation, far from {ours}" if abs(off) > 2 else None
    if s.name == "Tb" and _beyond(s, estimate) < -3:
        return f"unconfirmed and far below {ours}, so probably at reduced pressure, or where it decomposes"
    if s.name == "Cpg" and is_stray_Cpg(s.value, estimate.value) and abs(_beyond(s, estimate)) > 3:
        # A gas's heat capacity is nearly a sum over its groups. But the estimate ignores deuterium, which raises it.
        is_labelled = any(molecule.has_isotopes for molecule, _ in evidence.substance.molecules())
        return None if is_labelled else f"unconfirmed and far from {ours}"
    widest = {"Tc": 0.02, "Pc": 0.12}.get(s.name, 1)
    if (s.kind == "compiled" or s.table in REDUCED_PRESSURE) and abs(_beyond(s, estimate, widest)) > 3:
        return f"an unsourced compilation, far from {ours}"
    return None


def is_stray_Cpg(value: float, expected: float) -> bool:
    return not 1 / 1.2 < value / expected < 1.2


def _forcing(Pc: float, evidence: Evidence, accepted: Accepted, expected: Expectation) -> str | None:
    """Whether an estimate would have to move to make room for this Pc."""
    Tb, Tc = (accepted.get(name) or expected(name) for name in ("Tb", "Tc"))
    if not (Tb and Tc):
        return None
    if contradiction("Pc", {"Tb": Tb.value, "Tc": Tc.value, "Pc": Pc}):
        return "an unsourced compilation, which implies an impossible acentric factor"
    Vc = None if evidence.has_data("Vc") else expected("Vc")
    if Vc and not ZC_PLAUSIBLE[0] < Pc * Vc.value / (R * Tc.value) < ZC_PLAUSIBLE[1]:
        return "an unsourced compilation, which does not fit the estimate of Vc"
    return None


def _out_of_step(s: Stored, evidence: Evidence, expected: Expectation) -> str | None:
    """Whether a homologue's boiling point would lie nearer to that of its neighbour."""
    backers = evidence.ballots["Tb"].originals(s.value)
    if sum(voice.weight for voice in backers) >= 2 or not evidence.is_homologue or not (estimate := expected("Tb")):
        return None
    if abs(s.value - estimate.value) < 0.4 * boiling_step(estimate.value):
        return None
    # Long chains crack above 620 K, so a handbook's boiling point there is an extrapolation.
    is_backed = (s.kind == "measured" and s.value < 620) or any(voice.is_curve for voice in backers)
    is_on_curve = any(voice.is_curve and not voice.doubt for voice in backers)
    if is_backed and abs(_beyond(s, estimate, narrowest=0)) <= (1.5 if is_on_curve else 1):
        return None
    return f"out of step with its homologous series, which gives {written(estimate.value, estimate.unit)}"


def _against_omega(omega: float, evidence: Evidence, accepted: Accepted) -> str | None:
    if not {"Tc", "Pc"} <= accepted.keys():
        return "it does not belong to the served Tc and Pc"
    if "Tb" not in accepted:
        return "no stored boiling point confirms it" if evidence.is_organic else None
    Tb, Tc, Pc = (accepted[name].value for name in ("Tb", "Tc", "Pc"))
    derived, curve = boiling_omega(Tb, Tc, Pc), evidence.witness(Tb)
    if derived is None or (not evidence.is_organic and not evidence.is_edited and derived < LEAST_METALLIC_OMEGA):
        return None
    if curve and curve.evaluated and not curve.Tb and curve.miss(Tc, Pc, omega) < 0.2:
        # It has no liquid at 1 atm, and its Tb is where it sublimes.
        return None
    boiling = Tc * (boiling_ratio(Pc, omega) or 0)
    # Neighbours in a series differ too little for that tolerance, unless a curve speaks for the stored omega.
    tolerance = 0.5 if evidence.is_homologue and not curve else BOILING_TOLERANCE
    if not evidence.is_organic:
        # thermo's other correlations need omega as it is defined, which for a metal no cubic equation boils with.
        tolerance = max(BOILING_TOLERANCE, 0.02 * Tb)
    if abs(boiling - Tb) > (0.05 if evidence.is_edited else tolerance):
        return f"with it the Peng-Robinson equation boils at {boiling:.1f} K"
    if not curve or not evidence.is_organic:
        return None
    is_stock = (Tc, Pc, omega) == evidence.stock
    is_worse = evidence.excess(Tb, (Tc, Pc, omega)) > CLOSE_ENOUGH
    if is_worse or curve.miss(Tc, Pc, omega) > curve.miss(Tc, Pc, derived) + (0.1 if is_stock else 0.03):
        return strays_from(curve)
    return None


def strays_from(curve: VapourCurve) -> str:
    return f"with it the Peng-Robinson equation strays from the vapour-pressure curve {curve.table}"


def _beyond(s: Stored, expected: Estimate, widest: float = 1, narrowest: float = 0.02) -> float:
    """How far a value lies from an estimate, in half-widths of its interval.

    A half-width counts as at least the share `narrowest` of the estimate, and as at most the share `widest`.
    """
    edge = expected.high if s.value > expected.value else expected.low
    if edge is None:
        return 0
    width = abs(edge - expected.value)
    if s.name not in SIGNED:
        width = min(max(width, narrowest * expected.value), widest * expected.value)
    return (s.value - expected.value) / width if width else 0
