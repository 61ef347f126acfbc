"""Chooses among the stored values: by kind of source, and only what no rule rejects."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import product

from ..property_records import PROPERTIES
from ..provider import Constants, Estimate
from ..substance import Substance
from .evidence import Context, Estimator, Evidence, Finding, estimates_count_for, numbers
from .rules import contradiction, first_finding, implausibility
from .rules.acentric_factor import strays_from
from .rules.definition import Stage
from .rules.slope import vapour_pressure_slope
from .sources.constants import StoredValue, stored_values
from .sources.coolprop import with_reference
from .sources.vapour_pressure import stored_curves

#: For each value of `replace`, the kinds of stored value that are selected from. "none" keeps thermo's choice.
POLICIES = {"estimates": ("measured", "compiled"), "compiled": ("measured",), "none": ()}
_BOILING = ("Tb", "Tc", "Pc")
# The values that an estimate of each of these rests on. Any other rests on Tb.
_INPUTS = {"Tb": (), "Tc": ("Tb",), "Pc": ("Tb", "Tc"), "Hfus_Tm": ("Tm",)}


@dataclass
class Selection:
    """The values so far, and what the rules have found on the way."""

    values: dict[str, Estimate]
    #: The stored values among them.
    taken: dict[str, StoredValue] = field(default_factory=dict)
    rejected: dict[StoredValue, Finding] = field(default_factory=dict)
    doubts: dict[str, list[Finding]] = field(default_factory=dict)

    def take(self, candidate: StoredValue) -> None:
        self.values[candidate.name], self.taken[candidate.name] = candidate.as_estimate(), candidate

    def doubt(self, name: str, finding: Finding | None, preface: str = "") -> None:
        if finding:
            self.values[name] = self.values[name].noted(preface + finding.text)
            self.doubts.setdefault(name, []).append(finding)


def evidence_on(substance: Substance, own: Constants) -> Evidence:
    """What is stored for a substance, with the findings of the rules that need no estimate."""
    bare = Evidence(substance, with_reference(stored_values(substance.record), substance), own)
    candidates = (candidate for found in bare.stored.values() for candidate in found)
    curves = stored_curves(substance.record.CAS) if substance.record else ()
    against = {curve: first_finding(Stage.VAPOUR_PRESSURE, "Tb", bare.is_organic, curve, bare) for curve in curves}
    return replace(
        bare,
        implausible={candidate: finding for candidate in candidates if (finding := implausibility(candidate, bare))},
        curves=[curve for curve in curves if not against[curve]],
        rejected_curves={curve: finding for curve, finding in against.items() if finding},
    )


def first_choice(evidence: Evidence, policy: str) -> dict[str, float]:
    """What would be selected if our estimates had no say. It mostly stands, so the model is run on it."""
    return numbers(select(evidence, policy, {}, None).values)


def select(evidence: Evidence, policy: str, first: Mapping[str, float], estimator: Estimator | None) -> Selection:
    if policy == "none":
        return _as_stock(evidence)
    kinds = POLICIES[policy]
    selector = _Selector(evidence, first, estimator if estimates_count_for(evidence.substance) else None)
    # The estimates of Tc and Pc rest on Tb. But a measured Tc comes before a compiled Tb that contradicts it.
    for kind in kinds[:1] if _measured_Tc_contradicts_compiled_Tb(evidence) else kinds:
        selector.take("Tb", kind)
    for kind, name in product(kinds, _BOILING):
        selector.take(name, kind)
    selector.mend_slope(kinds)
    for name, kind in product([name for name in PROPERTIES if name not in _BOILING], kinds):
        selector.take(name, kind)
    # thermo's stored estimate of omega is its definition, applied to the curve.
    if (Tb := selector.selection.taken.get("Tb")) and evidence.reference_curve(Tb.value):
        selector.take("omega", "estimated")
    selector.add_doubts()
    return selector.selection


class _Selector:
    """A selection in the making. `first` is the `first_choice`."""

    def __init__(self, evidence: Evidence, first: Mapping[str, float], estimator: Estimator | None) -> None:
        self.evidence, self.first, self.estimator = evidence, first, estimator
        self.selection = Selection(dict(evidence.own))
        self.context = Context(evidence, self.selection.values, self.selection.rejected, self.expected)

    def expected(self, name: str) -> Estimate | None:
        if self.estimator is None:
            return None
        # An estimate does not rest on the value that it judges, so one run of the model serves all.
        inputs, values = _INPUTS.get(name, ("Tb",)), self.selection.values
        known = {key: value for key, value in self.first.items() if key not in inputs}
        return self.estimator(known | {key: values[key].value for key in inputs if key in values}).get(name)

    def take(self, name: str, kind: str) -> None:
        """The first stored value of this kind that no rule rejects, unless the property has a value."""
        for candidate in self.evidence.stored.get(name, ()):
            if name not in self.selection.values and candidate.kind == kind:
                if finding := self._against(candidate):
                    self.selection.rejected[candidate] = finding
                else:
                    self.selection.take(candidate)

    def _against(self, candidate: StoredValue) -> Finding | None:
        evidence, name, values = self.evidence, candidate.name, self.selection.values
        if finding := self._ask(Stage.DEPENDENCE, candidate):
            return finding
        # A reference equation's constants are one sound set, until the user or a rule breaks it up.
        if candidate.is_reference and not evidence.is_edited and (name != "omega" or {"Tc", "Pc"} <= values.keys()):
            return None
        together = {**numbers(values), name: candidate.value}
        if finding := evidence.implausible.get(candidate) or contradiction(name, together, evidence.is_organic):
            return finding
        if name == "omega":
            return self._ask(Stage.ACENTRIC_FACTOR, candidate)
        if candidate.is_reference:
            return None
        has_evaluated_curve = name == "Tb" and evidence.evaluated_boiling_points
        return self._ask(Stage.EVALUATED_CURVE if has_evaluated_curve else Stage.OUTLIER, candidate)

    def _ask(self, stage: Stage, candidate: StoredValue) -> Finding | None:
        return first_finding(stage, candidate.name, self.evidence.is_organic, candidate, self.context)

    def mend_slope(self, kinds: Sequence[str]) -> None:
        evidence, selection = self.evidence, self.selection
        Tb = (selection.values.get("Tb") or self.expected("Tb")) if selection.taken and self.estimator else None
        if not Tb or not (curve := evidence.reference_or_series_curve(Tb.value, self.estimator)):
            return
        stored = (s for name in _BOILING for s in evidence.stored.get(name, ()))
        usable = [
            s for s in stored if s.kind in kinds and s not in selection.rejected and s not in evidence.implausible
        ]
        for name, better in (vapour_pressure_slope(curve, selection.taken, usable, self.context) or {}).items():
            selection.rejected[selection.taken.pop(name)] = Finding(vapour_pressure_slope.name, strays_from(curve))
            del selection.values[name]
            if better:
                selection.take(better)

    def add_doubts(self) -> None:
        for name, candidate in self.selection.taken.items():
            if not candidate.is_reference and name != "omega":
                self.selection.doubt(name, self._ask(Stage.DOUBT, candidate))


def _measured_Tc_contradicts_compiled_Tb(evidence: Evidence) -> bool:
    stored = evidence.stored
    Tcs = [s.value for s in stored.get("Tc", ()) if s.kind == "measured" and s not in evidence.implausible]
    Tbs = [s.value for s in stored.get("Tb", ()) if s.kind == "compiled"]
    return any(contradiction("Tb", {"Tb": Tb, "Tc": Tc}, evidence.is_organic) for Tb in Tbs for Tc in Tcs[:1])


def _as_stock(evidence: Evidence) -> Selection:
    selection = Selection(dict(evidence.own))
    for name, (first, *_) in evidence.stored.items():
        if name not in evidence.own:
            selection.take(evidence.default(name) or first)
    for name, candidate in selection.taken.items():
        values = numbers(selection.values)
        finding = evidence.implausible.get(candidate) or contradiction(name, values, evidence.is_organic)
        selection.doubt(name, finding, "kept because of replace='none', though doubtful: ")
    return selection
