"""`estimate`: one method's values for one substance, each labelled."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from typing import Any

from ..errors import EstimationError, shown
from ..identity.subjects import Subject, identify
from ..plugins import methods
from ..provider import as_user_values
from ..results import Estimates
from .combustion import add_heat_of_combustion
from .curves import EstimatedCurves
from .following import boiling_point, follow_points
from .questions import Question
from .running import checked_options

ORGANIC_ONLY = "Give one neutral organic molecule, or supply the values as known"


def estimate(
    identifier: Any,
    method: str = "best",
    *,
    order: int | None = None,
    known: Mapping[str, Any] | None = None,
    data: Any = None,
) -> Estimates:
    """Estimate from structure, with no look-up. `known` values are returned as they are, and used as inputs.

    `order` limits a method with several orders of groups. `data` adds your own measurements (a file, or a
    DataFrame) to a distance-weighted method. A method that declines the molecule leaves every property
    in `unavailable`, with the reason.

    >>> round(estimate("CCC(C)(C)O", method="joback")["Tb"].value, 2)
    402.95
    """
    subject = identify(identifier, known)
    options = partial(checked_options, order=order, data=data)
    return answer(subject, Question(subject.name, method, subject.known, options))


def answer(subject: Subject, question: Question) -> Estimates:
    """The estimates, with the known values in their places."""
    substance, known = subject.substance, question.known
    own, method = as_user_values(known), question.method
    if (
        provider := question.provider or (isinstance(method, str) and methods().get(method))
    ) and not provider.properties:
        # A method that gives curves only draws them through the default constants.
        question = replace(question, method="best", provider=None)
    if Tb := boiling_point(substance, known):
        own["Tb"], question = Tb, replace(question, known={**known, "Tb": Tb.value}, assumed=("Tb",))
    found = substance.estimates(question)
    if substance.unsupported and not found:
        raise EstimationError(f"{shown(question.name)} cannot be estimated: {substance.unsupported}. {ORGANIC_ONLY}")
    values, unavailable = dict(found.items()) | own, dict(found.unavailable)
    curves = EstimatedCurves(substance, method, known)
    if known:
        follow_points(values, substance, known, curves)
    if question.method == "best" and (question.wanted is None or "Hc" in question.wanted):
        add_heat_of_combustion(values, unavailable, substance.atoms)
    return Estimates(found.name, values, unavailable, found.groups, subject.identity, curves)
