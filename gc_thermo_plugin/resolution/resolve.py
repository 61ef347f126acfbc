"""One consistent set of values for a compound or a cut: the user's, then stored ones, then estimates."""

from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import Any

from ..errors import EstimationError, shown
from ..estimators.estimation import ORGANIC_ONLY, Question
from ..estimators.running import announce
from ..heat_capacity import HeatCapacity
from ..identity.subjects import Subject, identify, structures
from ..plugins import provider_named
from ..provider import PROPERTIES, Estimate, PropertyProvider, as_user_values, possible
from ..results import Estimates
from .consistency import derive_liquid, moved, reconcile_critical, reconcile_formation
from .screening import contradiction
from .selection import POLICIES, Estimator, Selection, numbers, select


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
    estimators = [_estimator(subject, provider) for subject in subjects]
    selections = [
        select(substance, {**substance.given(), **as_user_values(known)}, replace, estimator)
        for (substance, _, known), estimator in zip(subjects, estimators, strict=True)
    ]
    selected = [s._replace(known=numbers(selection.values)) for s, selection in zip(subjects, selections, strict=True)]
    announce(provider, structures(selected))
    return [_completed(*each, eos) for each in zip(subjects, selections, estimators, strict=True)]


def _completed(subject: Subject, selection: Selection, estimator: Estimator, eos: str) -> Estimates:
    substance, name, _ = subject
    values = selection.values
    fixed = set(values)
    unavailable = _fill(values, estimator)
    free = values.keys() - fixed
    for key, candidates in selection.reserve.items():
        for s in candidates:
            is_gap = key not in values and key != "omega" and s.kind == "estimated" and possible(key, s.value)
            if is_gap and not contradiction(key, {**numbers(values), key: s.value}, organic=False):
                values[key] = s.as_estimate().noted("no method covers this compound, so the stored estimate stands")
                selection.notes.pop(key, None)
    if not values:
        raise EstimationError(
            f"{shown(name)} has no stored values and cannot be estimated: {unavailable['Tb']}. {ORGANIC_ONLY}"
        )
    reconcile_critical(values, free, eos)
    reconcile_formation(values, free, substance.atoms)
    derive_liquid(values, free)
    for key, notes in selection.notes.items():
        if key in values:
            values[key] = values[key].noted(*notes)
        else:
            unavailable[key] = "; ".join([*notes, unavailable.get(key, "nothing replaces it")])
    if not substance.unsupported and "omega" not in selection.notes:
        unavailable["omega"] = f"no acentric factor makes {eos} boil at Tb with this Tc and Pc"
    unavailable = dict.fromkeys(PROPERTIES, "no source or method has it") | unavailable
    return Estimates(name, values, unavailable, identity=subject.identity)


def _estimator(subject: Subject, provider: PropertyProvider) -> Estimator:
    """Estimates given some values, computed once for each set of them."""

    @lru_cache
    def estimate(items: tuple[tuple[str, float], ...], assumed: tuple[str, ...]) -> Estimates:
        question = Question(subject.name, provider.name, dict(items), provider=provider, assumed=assumed)
        return subject.substance.estimates(question)

    return lambda known, assumed=(): estimate(tuple(sorted(known.items())), assumed)


def _fill(values: dict[str, Estimate], estimator: Estimator) -> dict[str, str]:
    """Add estimates conditioned on the values so far. Returns the reasons for what stays missing."""
    known = numbers(values)
    found = estimator(known)
    if "Tb" not in known and "Tc" in known and {"Tb", "Tc"} <= found.keys():
        # Tb/Tc is far better known than either, so a known Tc fixes Tb.
        Tb = moved(found["Tb"], found["Tb"].value * known["Tc"] / found["Tc"].value, "in proportion to the served Tc")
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
