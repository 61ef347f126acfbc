"""What the user has fixed, so that nothing stored or estimated replaces it: values, and chosen sources."""

from collections.abc import Iterable, Sequence

import numpy as np

from ..errors import EstimationError, shown
from ..estimators.constants_from_points import boiling_point
from ..heat_capacity import HeatCapacity
from ..identity.subjects import Subject
from ..property_records import THERMODYNAMIC, possible
from ..provider import ChosenSource, Estimate, as_user_values, chosen_in, labelled, written
from .evidence import Evidence
from .sources.constants import StoredValue, stored_values
from .sources.correlations import as_curve, correlation_for, data_methods

#: A measured Tb stands if it is within so many half-intervals of the one that the user's vapour pressures give.
_HALF_INTERVALS = 1.5
#: In K, the range over which a chosen correlation of Cpg becomes the constant.
_CPG_RANGE = (200.0, 1000.0)


def own_values(subject: Subject) -> dict[str, Estimate]:
    """The user's numbers. A boiling point under vacuum gives Tb, unless a measured Tb agrees with it."""
    substance = subject.substance
    own = {**substance.given(), **as_user_values(subject.known)}
    if Tb := boiling_point(substance, subject.known):
        margin = _HALF_INTERVALS * ((Tb.high or Tb.value) - Tb.value)
        stored = stored_values(substance.record).get("Tb", ())
        if not any(s.kind == "measured" and abs(s.value - Tb.value) <= margin for s in stored):
            own["Tb"] = Tb
    return own


def chosen_values(subject: Subject, evidence: Evidence) -> dict[str, Estimate]:
    """The stored values whose sources the user has chosen, but for those of combustion."""
    chosen = {}
    for name, source in chosen_in(subject.known).items():
        candidates = evidence.stored.get(name, [])
        if name == "Cpg" and not any(source.is_name_of(s.table, s.source) for s in candidates):
            chosen[name] = _heat_capacity(subject, source, candidates)
        elif name in THERMODYNAMIC:
            chosen[name] = chosen_value(subject, name, source, candidates).as_estimate()
    return chosen


def chosen_value(subject: Subject, name: str, source: ChosenSource, candidates: Sequence[StoredValue]) -> StoredValue:
    found = next((s for s in candidates if source.is_name_of(s.table, s.source)), None)
    if found is None:
        raise no_such_source(subject, name, source, (s.table for s in candidates))
    if not possible(name, found.value):
        value = written(found.value, found.as_estimate().unit)
        raise EstimationError(
            f"{shown(subject.name)}: {name} = {value} of {found.label} is impossible: choose another source"
        )
    return found


def no_such_source(subject: Subject, name: str, source: ChosenSource, tables: Iterable[str]) -> EstimationError:
    offered = ", ".join(dict.fromkeys(tables))
    advice = (
        f"choose among {offered}" if offered else "it has none stored, so give a value of your own, or drop the choice"
    )
    return EstimationError(f"{shown(subject.name)} has no {name} from the source {shown(source.table)}: {advice}")


def _heat_capacity(subject: Subject, source: ChosenSource, candidates: Sequence[StoredValue]) -> Estimate:
    """Cpg is a constant and a curve alike, so one of thermo's correlations can be chosen for it too."""
    correlation = correlation_for("Cpg", subject.substance, {})
    curves = {method: as_curve("Cpg", correlation, method) for method in data_methods(correlation)}
    for method, curve in curves.items():
        if source.is_name_of(method, curve.source):
            start, end = max(curve.Tmin, _CPG_RANGE[0]), min(curve.Tmax, _CPG_RANGE[1])
            Ts = np.linspace(*((start, end) if start < end else (curve.Tmin, curve.Tmax)), 24).tolist()
            return labelled("Cpg", HeatCapacity.fit(Ts, list(map(curve, Ts))), curve.kind, curve.source)
    raise no_such_source(subject, "Cpg", source, [*(s.table for s in candidates), *curves])
