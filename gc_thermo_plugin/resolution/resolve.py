"""One consistent set of values for a compound or a cut: the user's, then stored ones, then estimates."""

import warnings
from collections.abc import Mapping, Sequence
from dataclasses import replace as with_fields
from functools import lru_cache
from itertools import repeat

from ..errors import EstimationError, EstimationWarning, shown
from ..estimators.constants_from_points import follow_points
from ..estimators.estimation import ORGANIC_ONLY
from ..estimators.provider_calls import prefetch
from ..estimators.request import MethodRequest
from ..heat_capacity import HeatCapacity
from ..identity.known_values import Known
from ..identity.subjects import Identifier, Subject, identify, structures
from ..plugins import provider_named
from ..property_records import CURVES, PROPERTIES, possible
from ..provider import Estimate, PropertyProvider, chosen_in, constants_in, labelled
from ..results import Estimates
from .combustion import add_combustion
from .curves import ResolvedCurves
from .evidence import Estimator, Evidence, Finding, numbers
from .fit_to_vapour_pressure import fit_critical_point, fit_omega, refined_Tb
from .own_values import chosen_values, own_values
from .reconciliation import derive_liquid, reconcile_critical, reconcile_formation
from .report import Report
from .rules import conflicts_in, contradiction, first_finding
from .rules.conflicts import SelectedSet
from .rules.definition import Stage
from .selection import POLICIES, Selection, evidence_on, first_choice, select
from .sources.errata import erratum
from .tolerances import LEAST_METALLIC_OMEGA


def resolve(identifier: Identifier, known: Known | None = None, replace: str = "estimates") -> Estimates:
    """Stored values with the gaps filled, as one consistent set in SI: what a flash uses.

    `known` holds your own values, as SI numbers or as text with a unit; or a choice among the stored ones, such as
    {"Tc": "source:IUPAC"}. `replace` says which stored values count as gaps: "estimates", "compiled" (those too),
    or "none".

    >>> resolve("safrole", known={"Tm": 284.0})["Tc"].source
    'gc-gp'
    >>> resolve("toluene", known={"Tc": "source:IUPAC"})["Tc"].source
    'chemicals IUPAC'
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
    evidence = [evidence_on(s.substance, own_values(s)) for s in subjects]
    firsts = [first_choice(each, replace) for each in evidence]
    prefetch(provider, structures(s._replace(known=first) for s, first in zip(subjects, firsts, strict=True)))
    estimators = [_estimator(subject, provider) for subject in subjects]
    selections = list(map(select, evidence, repeat(replace), firsts, estimators))
    revised = zip(subjects, (numbers(selection.values) for selection in selections), firsts, strict=True)
    prefetch(provider, structures(s._replace(known=known) for s, known, first in revised if known != first))
    return list(map(_resolved, subjects, evidence, selections, estimators, repeat(replace), repeat(eos)))


def _resolved(
    subject: Subject, evidence: Evidence, selection: Selection, estimator: Estimator, replace: str, eos: str
) -> Estimates:
    evidence, selection = _with_chosen_sources(subject, evidence, selection, estimator, replace)
    substance, values = subject.substance, selection.values
    fixed, own = set(values), {*evidence.own, *chosen_in(subject.known)}
    unavailable = _fill(values, evidence, estimator)
    free = values.keys() - fixed
    _keep_stored_estimates([key for key in evidence.stored if key != "omega"], evidence, selection)
    if not values:
        raise EstimationError(
            f"{shown(subject.name)} has no stored values and cannot be estimated: {unavailable['Tb']}. {ORGANIC_ONLY}"
        )
    _settle_critical(evidence, selection, free, estimator, eos)
    replaced = reconcile_formation(values, free, own, substance.atoms) | derive_liquid(values, free, own)
    # These carry their notes already.
    selection.rejected |= {
        s: replaced[n]._replace(is_routine=True) for n, s in selection.taken.items() if n in replaced
    }
    _add_conflicts(subject, evidence, selection, eos)
    curves = ResolvedCurves(subject, replace)
    follow_points(values, substance, subject.known, curves)
    for name in chosen_in(subject.known).keys() & CURVES.keys():
        curves(values, name)  # a source that it lacks is refused now, and not when the curve is first used
    stored = {**evidence.stored, **add_combustion(selection, unavailable, subject, replace)}
    return _reported(subject, Report(evidence, selection, stored, curves), unavailable, eos)


def _reported(subject: Subject, report: Report, unavailable: dict[str, str], eos: str) -> Estimates:
    values = {name: e.noted(*report.notes(name)) for name, e in report.selection.values.items()}
    if not subject.substance.unsupported and not report.reasons("omega"):
        unavailable["omega"] = f"no acentric factor makes {eos} boil at Tb with this Tc and Pc"
    for name in PROPERTIES.keys() - values.keys():
        reasons = report.reasons(name)
        otherwise = "nothing replaces it" if reasons else "no source or method has it"
        unavailable[name] = "; ".join([*reasons, unavailable.get(name, otherwise)])
    return Estimates(subject.name, values, unavailable, None, subject.identity, report.curves, report)


def _with_chosen_sources(
    subject: Subject, evidence: Evidence, unaided: Selection, estimator: Estimator, replace: str
) -> tuple[Evidence, Selection]:
    """A chosen value stands as the user's own does. To choose what is selected anyway changes nothing."""
    chosen = chosen_values(subject, evidence)
    if all(name in unaided.values and unaided.values[name].source == e.source for name, e in chosen.items()):
        return evidence, unaided
    evidence = with_fields(evidence, own={**evidence.own, **chosen})
    selection = select(evidence, replace, first_choice(evidence, replace), estimator)
    for candidate, finding in {**evidence.implausible, **unaided.rejected}.items():
        if candidate.name in chosen and candidate.source == chosen[candidate.name].source:
            selection.doubt(candidate.name, finding, "kept because you chose it, though doubtful: ")
    return evidence, selection


def _settle_critical(evidence: Evidence, selection: Selection, free: set[str], estimator: Estimator, eos: str) -> None:
    values = selection.values
    is_derived = "omega" in free or "omega" not in values
    fit_critical_point(values, free, evidence, estimator)
    reconcile_critical(values, free, eos)
    if not {"Tc", "Pc"} <= values.keys() or evidence.is_edited:
        return
    if not evidence.is_organic:
        if is_derived and evidence.stock and "omega" in values and values["omega"].value < LEAST_METALLIC_OMEGA:
            del values["omega"]
        _keep_stored_estimates(["omega"], evidence, selection)
    if "omega" in values and eos == "PR":
        if "omega" in free and "Tb" in values:
            fit_omega(values, evidence)
        selection.doubt("omega", first_finding(Stage.CUBIC_FIT, "omega", evidence.is_organic, values, evidence))


def _keep_stored_estimates(names: Sequence[str], evidence: Evidence, selection: Selection) -> None:
    """For what no method covers."""
    values = selection.values
    for name in names:
        for s in evidence.stored.get(name, ()):
            is_gap = name not in values and s.kind == "estimated" and possible(name, s.value)
            if is_gap and not contradiction(name, {**numbers(values), name: s.value}, is_organic=False):
                selection.take(s)
                values[name] = values[name].noted("no method covers this compound, so the stored estimate stands")
            elif name not in values and (fault := erratum("reject", s.table, name)):
                selection.take(s)
                doubt = f"nothing better is to be had, but {fault.reason}"
                values[name] = labelled(name, s.value, "estimated", f"{name} at 0 K of {s.source}", doubt)


def _add_conflicts(subject: Subject, evidence: Evidence, selection: Selection, eos: str) -> None:
    """Each gets a note, and a warning if the user can mend it."""
    found: list[tuple[Sequence[str], Finding]] = [
        ((name,), finding)
        for name, value in constants_in(subject.known).items()
        if (finding := first_finding(Stage.OWN_VALUE, name, evidence.is_organic, name, value, evidence))
    ]
    # A value in the wrong unit is the cause of any other conflict.
    for names, finding in found or list(conflicts_in(SelectedSet(numbers(selection.values), subject.substance, eos))):
        selection.doubt(next(name for name in names if name in selection.values), finding)
        if own := [name for name in names if name in subject.known]:
            are_numbers = not chosen_in(subject.known).keys() >= set(own)
            advice = f"check your {' and '.join(own)}, and the units" if are_numbers else "choose another source"
            warnings.warn(f"{shown(subject.name)}: {finding.text}: {advice}", EstimationWarning, stacklevel=2)


def _estimator(subject: Subject, provider: PropertyProvider) -> Estimator:
    """Estimates given some values, computed once for each set of them."""

    @lru_cache
    def estimate(items: tuple[tuple[str, float], ...], assumed: tuple[str, ...]) -> Estimates:
        request = MethodRequest(subject.name, provider.name, dict(items), provider=provider, assumed=assumed)
        return subject.substance.estimates(request)

    def estimator(known: Mapping[str, float], assumed: tuple[str, ...] = ()) -> Estimates:
        return estimate(tuple(sorted(known.items())), assumed)

    return estimator


def _fill(values: dict[str, Estimate], evidence: Evidence, estimator: Estimator) -> dict[str, str]:
    """Add estimates conditioned on the values so far. Returns the reasons for what stays missing."""
    known = numbers(values)
    found = estimator(known)
    if "Tb" not in known and {"Tb", "Tc"} <= found.keys() and (Tb := refined_Tb(found, known, evidence)):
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
