"""One consistent set of values for a compound or a cut: the user's, then stored ones, then estimates."""

import warnings
from collections.abc import Mapping, Sequence
from functools import lru_cache
from itertools import repeat
from typing import Any

from ..errors import EstimationError, EstimationWarning, shown
from ..estimators.estimation import ORGANIC_ONLY, Question
from ..estimators.running import announce
from ..heat_capacity import HeatCapacity
from ..identity.subjects import Subject, identify, structures
from ..plugins import provider_named
from ..provider import PROPERTIES, Estimate, PropertyProvider, labelled, possible
from ..results import Estimates
from .completion import completed, own_values
from .conflicts import conflicts, slips
from .consistency import derive_liquid, reconcile_critical, reconcile_formation
from .judging import Estimator, Evidence, numbers
from .leaning import follow_curve, lean_to_curve, note_curve, sharpened_Tb
from .screening import LEAST_METALLIC_OMEGA, contradiction
from .selection import POLICIES, Selection, first_choice, select
from .stored import KNOWN_WRONG


def resolve(identifier: Any, known: Mapping[str, Any] | None = None, replace: str = "estimates") -> Estimates:
    """Stored values with the gaps filled, as one consistent set.

    `replace` says which stored values count as gaps: "estimates", "compiled" (those too), or "none".

    >>> resolve("safrole", known={"Tm": 284.0})["Tc"].source
    'gc-gp'
    """
    return resolve_subject(identify(identifier, known), replace)


def check_policy(replace: str) -> None:
    if not isinstance(replace, str) or replace not in POLICIES:
        raise EstimationError(f"replace={shown(replace)} is unknown: use one of {', '.join(POLICIES)}")


def resolve_subject(
    subject: Subject, replace: str = "estimates", eos: str = "PR", provider: PropertyProvider | None = None
) -> Estimates:
    """`eos` is the equation that a derived omega makes boil at Tb."""
    return resolve_all([subject], replace, eos, provider)[0]


def resolve_all(
    subjects: Sequence[Subject], replace: str, eos: str, provider: PropertyProvider | None = None
) -> list[Estimates]:
    """As `resolve_subject`, with the estimates for all made together, which is quicker."""
    check_policy(replace)
    provider = provider or provider_named("best")
    evidence = [Evidence(s.substance, own_values(s)) for s in subjects]
    firsts = [first_choice(each, replace) for each in evidence]
    announce(provider, structures(s._replace(known=first) for s, first in zip(subjects, firsts, strict=True)))
    estimators = [_estimator(subject, provider) for subject in subjects]
    selections = list(map(select, evidence, repeat(replace), firsts, estimators))
    revised = zip(subjects, (numbers(selection.values) for selection in selections), firsts, strict=True)
    announce(provider, structures(s._replace(known=known) for s, known, first in revised if known != first))
    return list(map(_resolved, subjects, evidence, selections, estimators, repeat(replace), repeat(eos)))


def _resolved(
    subject: Subject, evidence: Evidence, selection: Selection, estimator: Estimator, replace: str, eos: str
) -> Estimates:
    substance, name = subject.substance, subject.name
    values = selection.values
    fixed = set(values)
    unavailable = _fill(values, evidence, estimator)
    free = values.keys() - fixed
    _keep_stored_estimates([key for key in evidence.stored if key != "omega"], evidence, selection)
    if not values:
        raise EstimationError(
            f"{shown(name)} has no stored values and cannot be estimated: {unavailable['Tb']}. {ORGANIC_ONLY}"
        )
    _settle_critical(evidence, selection, free, estimator, eos)
    reconcile_formation(values, free, substance.atoms)
    derive_liquid(values, free)
    _report_conflicts(subject, evidence, values, eos)
    for key, notes in selection.notes.items():
        if key in values:
            values[key] = values[key].noted(*notes)
        else:
            unavailable[key] = "; ".join([*notes, unavailable.get(key, "nothing replaces it")])
    if not substance.unsupported and "omega" not in selection.notes:
        unavailable["omega"] = f"no acentric factor makes {eos} boil at Tb with this Tc and Pc"
    unavailable = dict.fromkeys(PROPERTIES, "no source or method has it") | unavailable
    return completed(subject, values, unavailable, replace)


def _settle_critical(evidence: Evidence, selection: Selection, free: set[str], estimator: Estimator, eos: str) -> None:
    values = selection.values
    is_derived = "omega" in free or "omega" not in values
    follow_curve(values, free, evidence, estimator)
    reconcile_critical(values, free, eos)
    if not {"Tc", "Pc"} <= values.keys() or evidence.is_edited:
        return
    if not evidence.is_organic:
        if is_derived and evidence.stock and "omega" in values and values["omega"].value < LEAST_METALLIC_OMEGA:
            del values["omega"]
        _keep_stored_estimates(["omega"], evidence, selection)
    if "omega" in values and eos == "PR":
        if "omega" in free and "Tb" in values:
            lean_to_curve(values, evidence)
        note_curve(values, evidence)


def _keep_stored_estimates(names: Sequence[str], evidence: Evidence, selection: Selection) -> None:
    """For what no method covers."""
    values = selection.values
    for name in names:
        for s in evidence.stored.get(name, ()):
            is_gap = name not in values and s.kind == "estimated" and possible(name, s.value)
            if is_gap and not contradiction(name, {**numbers(values), name: s.value}, organic=False):
                values[name] = s.as_estimate().noted("no method covers this compound, so the stored estimate stands")
                selection.notes.pop(name, None)
            elif name not in values and s[:2] in KNOWN_WRONG:
                doubt = f"nothing better is to be had, but {KNOWN_WRONG[s[:2]]}"
                values[name] = labelled(name, s.value, "estimated", f"{name} at 0 K of chemicals {s.table}", doubt)
                selection.notes.pop(name, None)


def _report_conflicts(subject: Subject, evidence: Evidence, values: dict[str, Estimate], eos: str) -> None:
    """Each gets a note, and a warning if the user can mend it."""
    # A value in the wrong unit is the cause of any other conflict.
    found = list(slips(subject.known, evidence)) or conflicts(numbers(values), subject.substance, eos)
    for conflict in found:
        (names, text), noted = conflict, conflict.noted(values)
        values[noted] = values[noted].noted(text)
        if own := [name for name in names if name in subject.known]:
            advice = f"check your {' and '.join(own)}, and the units"
            warnings.warn(f"{shown(subject.name)}: {text}: {advice}", EstimationWarning, stacklevel=2)


def _estimator(subject: Subject, provider: PropertyProvider) -> Estimator:
    """Estimates given some values, computed once for each set of them."""

    @lru_cache
    def estimate(items: tuple[tuple[str, float], ...], assumed: tuple[str, ...]) -> Estimates:
        question = Question(subject.name, provider.name, dict(items), provider=provider, assumed=assumed)
        return subject.substance.estimates(question)

    return lambda known, assumed=(): estimate(tuple(sorted(known.items())), assumed)


def _fill(values: dict[str, Estimate], evidence: Evidence, estimator: Estimator) -> dict[str, str]:
    """Add estimates conditioned on the values so far. Returns the reasons for what stays missing."""
    known = numbers(values)
    found = estimator(known)
    if "Tb" not in known and {"Tb", "Tc"} <= found.keys() and (Tb := sharpened_Tb(found, known, evidence)):
        values["Tb"], found = Tb, estimator({**known, "Tb": Tb.value}, assumed=("Tb",))
    for name, e in found.items():
        values.setdefault(name, e)
    if "Tc" not in known and {"Tb", "Tc"} <= values.keys() and values["Tc"].value <= values["Tb"].value:
        del values["Tc"]
    Cp, curve = values.get("Cpg"), found.get("Cpg")
    if Cp and curve and not isinstance(Cp.value, HeatCapacity) and isinstance(curve.value, HeatCapacity):
        scaled = curve.value.scaled(Cp.value / curve.value)
        values["Cpg"] = Cp._replace(value=scaled).noted(f"its course with T is estimated by {curve.source}")
    return dict(found.unavailable)
