"""Chooses among the stored values: by kind of source, and only what agrees with what is already accepted."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import product

from ..provider import PROPERTIES, Estimate, written
from .judging import Estimator, Evidence, against, doubts, numbers, strays_from
from .screening import contradiction
from .slope import better_critical_point
from .stored import Stored

POLICIES = {"estimates": ("measured", "compiled"), "compiled": ("measured",), "none": ()}
_BOILING = ("Tb", "Tc", "Pc")
# The values that an estimate of each of these rests on.
_INPUTS = {"Tb": (), "Tc": ("Tb",), "Pc": ("Tb", "Tc"), "Hfus_Tm": ("Tm",)}
# With the user's value of one, a stored value of the other would contradict it.
_TWINS = {"Vml_STP": "Vml_293", "Vml_293": "Vml_STP"}


@dataclass
class Selection:
    """`reasons` says why stored values were set aside. `notes` is what the user is told, by property."""

    values: dict[str, Estimate]
    reasons: dict[Stored, str] = field(default_factory=dict)
    notes: dict[str, list[str]] = field(default_factory=dict)


def first_choice(evidence: Evidence, replace: str) -> dict[str, float]:
    """What would be served if our estimates had no say. It mostly stands, so the model is run on it."""
    return numbers(_chosen(evidence, replace, {}, None).values)


def select(evidence: Evidence, replace: str, first: Mapping[str, float], estimator: Estimator) -> Selection:
    selection = _chosen(evidence, replace, first, estimator if evidence.heeds_estimates else None)
    for name, candidates in evidence.stored.items() if replace != "none" else ():
        served = selection.values.get(name)
        default = evidence.default(name)
        for s in candidates:
            if s in selection.reasons or (s is default and not (served and served.value == s.value)):
                reason = selection.reasons.get(s) or _outranked(s, served)
                note = f"set aside {written(s.value, PROPERTIES[name].unit)} from {s.table}: {reason}"
                selection.notes.setdefault(name, []).append(note)
    return selection


def _outranked(s: Stored, served: Estimate | None) -> str:
    if served and served.kind == "user":
        return "your value comes first"
    if s.kind == "measured":
        return "another source ranks higher"
    return "it is an estimate" if s.kind == "estimated" else "it is an unsourced compilation"


def _chosen(evidence: Evidence, replace: str, first: Mapping[str, float], estimator: Estimator | None) -> Selection:
    if replace == "none":
        return _as_stock(evidence)
    kinds, choice = POLICIES[replace], _Choice(evidence, first, estimator, Selection(dict(evidence.own)))
    # The estimates of Tc and Pc rest on Tb. But a measured Tc comes before a compiled Tb that contradicts it.
    for kind in kinds[:1] if _clash(evidence) else kinds:
        choice.take("Tb", kind)
    for kind, name in product(kinds, _BOILING):
        choice.take(name, kind)
    choice.mend_slope(kinds)
    for name, kind in product([name for name in PROPERTIES if name not in _BOILING], kinds):
        choice.take(name, kind)
    # thermo's stored estimate of omega is its definition, applied to the curve.
    if "Tb" in choice.served and evidence.witness(choice.served["Tb"].value):
        choice.take("omega", "estimated")
    return choice.with_doubts()


@dataclass
class _Choice:
    """A selection in the making. `served` holds the stored values in it."""

    evidence: Evidence
    first: Mapping[str, float]
    estimator: Estimator | None
    selection: Selection
    served: dict[str, Stored] = field(default_factory=dict)

    def expected(self, name: str) -> Estimate | None:
        if self.estimator is None:
            return None
        # An estimate does not rest on the value that it judges, so one run of the model serves all.
        inputs, values = _INPUTS.get(name, ("Tb",)), self.selection.values
        known = {key: value for key, value in self.first.items() if key not in inputs}
        return self.estimator(known | {key: values[key].value for key in inputs if key in values}).get(name)

    def take(self, name: str, kind: str) -> None:
        """The first stored value of this kind against which nothing speaks, unless the property has one."""
        values = self.selection.values
        for s in self.evidence.stored.get(name, ()):
            if name not in values and s.kind == kind:
                reason = _with_its_row(s, self.evidence, self.selection)
                if reason := reason or against(s, self.evidence, values, self.expected):
                    self.selection.reasons[s] = reason
                else:
                    values[name], self.served[name] = s.as_estimate(), s

    def mend_slope(self, kinds: Sequence[str]) -> None:
        evidence, values, reasons = self.evidence, self.selection.values, self.selection.reasons
        Tb = (values.get("Tb") or self.expected("Tb")) if self.served and self.estimator else None
        if not Tb or not (curve := evidence.guide(Tb.value, self.estimator)):
            return
        stored = (s for name in _BOILING for s in evidence.stored.get(name, ()))
        usable = [s for s in stored if s.kind in kinds and s not in reasons and s not in evidence.objections]
        for name, better in better_critical_point(curve, evidence, self.served, usable, self.expected).items():
            reasons[self.served.pop(name)] = strays_from(curve)
            del values[name]
            if better:
                values[name], self.served[name] = better.as_estimate(), better

    def with_doubts(self) -> Selection:
        values = self.selection.values
        for name, s in self.served.items():
            values[name] = values[name].noted(*doubts(s, self.evidence, self.selection.reasons, self.expected))
        return self.selection


def _clash(evidence: Evidence) -> bool:
    """Whether a measured Tc rules out a compiled Tb."""
    stored = evidence.stored
    Tcs = [s.value for s in stored.get("Tc", ()) if s.kind == "measured" and s not in evidence.objections]
    Tbs = [s.value for s in stored.get("Tb", ()) if s.kind == "compiled"]
    return any(contradiction("Tb", {"Tb": Tb, "Tc": Tc}, evidence.is_organic) for Tb in Tbs for Tc in Tcs[:1])


def _with_its_row(s: Stored, evidence: Evidence, selection: Selection) -> str | None:
    """Why a value falls together with another."""
    if _TWINS.get(s.name) in evidence.own:
        return f"it would contradict your {_TWINS[s.name]}"
    Tc = selection.values.get("Tc")
    if s.name in ("Pc", "Vc") and Tc and Tc.kind != "user" and not s.is_reference:
        row = [t for t in selection.reasons if t[:2] == ("Tc", s.table)]
        if row and abs(row[0].value / Tc.value - 1) > 0.03:
            return "the Tc that it goes with was set aside"
    return None


def _as_stock(evidence: Evidence) -> Selection:
    defaults = {
        name: evidence.default(name) or s for name, (s, *_) in evidence.stored.items() if name not in evidence.own
    }
    selection = Selection({name: s.as_estimate() for name, s in defaults.items()} | dict(evidence.own))
    for name, s in defaults.items():
        if doubt := evidence.objections.get(s) or contradiction(name, numbers(selection.values), evidence.is_organic):
            selection.notes[name] = [f"kept because of replace='none', though doubtful: {doubt}"]
    return selection
