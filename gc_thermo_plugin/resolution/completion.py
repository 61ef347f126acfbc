"""The first and the last step of `resolve`: what the user's values fix, and what follows from the served ones."""

from collections.abc import Mapping

from ..estimators.following import boiling_point, follow_points
from ..identity.subjects import Subject
from ..provider import Estimate, as_user_values
from ..results import Estimates
from .combustion import add_combustion
from .curves import ResolvedCurves
from .stored import stored_values


def own_values(subject: Subject) -> dict[str, Estimate]:
    """What nothing stored replaces. A boiling point under vacuum gives Tb, unless a measured Tb agrees with it."""
    substance = subject.substance
    own = {**substance.given(), **as_user_values(subject.known)}
    if Tb := boiling_point(substance, subject.known):
        margin = 1.5 * ((Tb.high or Tb.value) - Tb.value)
        stored = stored_values(substance.record).get("Tb", ())
        if not any(s.kind == "measured" and abs(s.value - Tb.value) <= margin for s in stored):
            own["Tb"] = Tb
    return own


def completed(subject: Subject, values: dict[str, Estimate], unavailable: Mapping[str, str], policy: str) -> Estimates:
    curves, reasons = ResolvedCurves(subject, policy), dict(unavailable)
    follow_points(values, subject.substance, subject.known, curves)
    add_combustion(values, reasons, subject.substance, policy)
    return Estimates(subject.name, values, reasons, identity=subject.identity, curves=curves)
