"""Chooses among the stored values: by kind of source, and only what agrees with what is already accepted."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from ..provider import PROPERTIES, Estimate, written
from .judging import Estimator, Evidence, against, doubts, numbers, strays_from
from .screening import contradiction
from .slope import better_critical_point
from .stored import Stored

POLICIES = {"estimates": ("measured", "compiled"), "compiled": ("measured",), "none": ()}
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
    selection = _chosen(evidence, replace, first, estimator if evidence.is_organic else None)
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
    selection = Selection(dict(evidence.own))
    values, kinds = selection.values, POLICIES[replace]
    served: dict[str, Stored] = {}

    def expected(name: str) -> Estimate | None:
        if estimator is None:
            return None
        # An estimate does not rest on the value that it judges, so one run of the model serves all.
        inputs = _INPUTS.get(name, ("Tb",))
        known = {key: value for key, value in first.items() if key not in inputs}
        return estimator(known | {key: values[key].value for key in inputs if key in values}).get(name)

    def choose(name: str, kind: str) -> None:
        for s in evidence.stored.get(name, ()):
            if name not in values and s.kind == kind:
                if reason := _with_its_row(s, evidence, selection) or against(s, evidence, values, expected):
                    selection.reasons[s] = reason
                else:
                    values[name], served[name] = s.as_estimate(), s

    # A measured Tc comes before a compiled Tb, which must not contradict it.
    first_round = [("Tb", "measured"), *(("Tb", kind) for kind in kinds[1:] if not _clash(evidence))]
    for name, kind in first_round + [(name, kind) for kind in kinds for name in ("Tb", "Tc", "Pc")]:
        choose(name, kind)
    if estimator and (Tb := values.get("Tb") or expected("Tb")) and (curve := evidence.guide(Tb.value, estimator)):
        usable = [s for found in evidence.stored.values() for s in found if s.kind in kinds]
        usable = [s for s in usable if s not in selection.reasons and s not in evidence.objections]
        for name, better in better_critical_point(curve, evidence, served, usable, expected).items():
            selection.reasons[served.pop(name)] = strays_from(curve)
            del values[name]
            if better:
                values[name], served[name] = better.as_estimate(), better
    for name in PROPERTIES:
        for kind in kinds if name not in ("Tb", "Tc", "Pc") else ():
            choose(name, kind)
    # thermo's stored estimate of omega is its definition, applied to the curve.
    if "Tb" in served and evidence.witness(served["Tb"].value):
        choose("omega", "estimated")
    for name, s in served.items() if estimator or not evidence.is_organic else ():
        values[name] = values[name].noted(*doubts(s, evidence, selection.reasons, expected))
    return selection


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
    defaults = {name: found[0] for name, found in evidence.stored.items() if name not in evidence.own}
    selection = Selection({name: s.as_estimate() for name, s in defaults.items()} | dict(evidence.own))
    for name, s in defaults.items():
        if doubt := evidence.objections.get(s) or contradiction(name, numbers(selection.values), evidence.is_organic):
            selection.notes[name] = [f"kept because of replace='none', though doubtful: {doubt}"]
    return selection
