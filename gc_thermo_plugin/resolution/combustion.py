"""Flash point, autoignition temperature and heat of combustion: the stored values, ahead of the estimates."""

from collections.abc import Sequence
from contextlib import suppress

from ..errors import EstimationError
from ..estimators.combustion import add_heat_of_combustion, enthalpy_of_products, standard_state
from ..identity.subjects import Subject
from ..provider import Estimate, chosen_in, labelled
from .own_values import chosen_value
from .rules import first_finding, passed_over
from .rules.definition import Stage
from .rules.rank import Standing
from .selection import Selection
from .sources.combustion import stored_combustion
from .sources.constants import StoredValue

_FORMATION = ("Hc", "Hfg", "Gfg")


def add_combustion(
    selection: Selection, unavailable: dict[str, str], subject: Subject, policy: str
) -> dict[str, list[StoredValue]]:
    """The selection holds the other constants, with any estimates of these three. Returns the stored values."""
    values, substance, chosen = selection.values, subject.substance, chosen_in(subject.known)
    state = standard_state(values)
    stored = stored_combustion(substance, state)
    is_Hc_edited = _is_users("Hfg", values) or "Hfg" in chosen
    for name, candidates in stored.items():
        if name in chosen:
            selection.take(chosen_value(subject, name, chosen[name], candidates))
        elif name != "Hc" and not _is_users(name, values):
            _select_fire_point(candidates, selection, policy)
        elif name == "Hc" and candidates and not _is_users(name, values) and not is_Hc_edited:
            selection.take(candidates[0])
    if "Hc" in selection.taken:
        values["Hc"] = values["Hc"]._replace(source=f"{values['Hc'].source}; for the {state}")
    add_heat_of_combustion(values, unavailable, substance.atoms)
    if state == "gas" and "Hfg" in values and [name for name in _FORMATION if _is_users(name, values)] == ["Hc"]:
        with suppress(EstimationError):
            _follow_Hc(values, enthalpy_of_products(substance.atoms))
    return stored


def _is_users(name: str, values: dict[str, Estimate]) -> bool:
    return name in values and values[name].kind == "user"


def _follow_Hc(values: dict[str, Estimate], products: float) -> None:
    """A gas's Hc and Hfg are one quantity, and thermo takes the first from the second."""
    shift = products - values["Hc"].value - values["Hfg"].value
    values["Hfg"] = labelled("Hfg", values["Hfg"].value + shift, "user", "your Hc")
    if Gfg := values.get("Gfg"):
        low, high = (None if end is None else end + shift for end in (Gfg.low, Gfg.high))
        values["Gfg"] = Gfg._replace(value=Gfg.value + shift, low=low, high=high).noted("moved with your Hc")


def _select_fire_point(candidates: Sequence[StoredValue], selection: Selection, policy: str) -> None:
    kept = []
    for candidate in candidates:
        if policy == "compiled" and candidate.kind == "compiled":
            selection.rejected[candidate] = passed_over(Standing(candidate.kind, None, False, policy))
        elif policy != "none" and (
            finding := first_finding(Stage.FIRE, candidate.name, True, candidate, selection.values)
        ):
            selection.rejected[candidate] = finding
        else:
            kept.append(candidate)
    if kept:
        selection.take(kept[0])
        selection.doubt(kept[0].name, first_finding(Stage.FIRE_DOUBT, kept[0].name, True, kept))
