"""`estimate`: one method's values for one substance, each labelled."""

from dataclasses import replace
from functools import partial

from ..argument_types import TableSource
from ..errors import EstimationError, shown
from ..identity.known_values import Known, refuse_chosen_sources
from ..identity.subjects import Identifier, Subject, identify
from ..plugins import methods
from ..provider import as_user_values, chosen_in
from ..results import Estimates
from .combustion import add_heat_of_combustion
from .constants_from_points import boiling_point, follow_points
from .curves import EstimatedCurves
from .provider_calls import checked_options
from .request import MethodRequest

ORGANIC_ONLY = "Give one neutral organic molecule, or supply the values as known"


def estimate(
    identifier: Identifier,
    method: str = "best",
    *,
    order: int | None = None,
    known: Known | None = None,
    data: TableSource | None = None,
) -> Estimates:
    """Estimates in SI from the structure, with no look-up. `known` values are returned as they are, and are inputs.

    `order` limits a method with several orders of groups. `data` adds your own measurements (a file, or a
    DataFrame) to a distance-weighted method. A method that declines the molecule leaves every property
    in `unavailable`, with the reason.

    >>> round(estimate("CCC(C)(C)O", method="joback")["Tb"].value, 2)
    402.95
    """
    subject = identify(identifier, known)
    refuse_chosen_sources(known)
    options = partial(checked_options, order=order, data=data)
    return answer(subject, MethodRequest(subject.name, method, subject.known, options))


def answer(subject: Subject, request: MethodRequest) -> Estimates:
    """The estimates, with the known values in their places."""
    substance, known = subject.substance, request.known
    if chosen := chosen_in(known):
        # A registered compound may have them, and an estimate passes over whatever is stored.
        known = {name: value for name, value in known.items() if name not in chosen}
        request = replace(request, known=known)
    own, method = as_user_values(known), request.method
    if (
        provider := request.provider or (isinstance(method, str) and methods().get(method))
    ) and not provider.properties:
        # A method that gives curves only draws them through the default constants.
        request = replace(request, method="best", provider=None)
    if Tb := boiling_point(substance, known):
        own["Tb"], request = Tb, replace(request, known={**known, "Tb": Tb.value}, assumed=("Tb",))
    found = substance.estimates(request)
    if substance.unsupported and not found:
        raise EstimationError(f"{shown(request.name)} cannot be estimated: {substance.unsupported}. {ORGANIC_ONLY}")
    values, unavailable = dict(found.items()) | own, dict(found.unavailable)
    curves = EstimatedCurves(substance, method, known)
    if known:
        follow_points(values, substance, known, curves)
    if request.method == "best" and (request.wanted is None or "Hc" in request.wanted):
        add_heat_of_combustion(values, unavailable, substance.atoms)
    return Estimates(found.name, values, unavailable, found.groups, subject.identity, curves)
