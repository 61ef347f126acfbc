"""Flash point, autoignition temperature and heat of combustion: the stored values, ahead of the estimates."""

from collections.abc import Mapping
from contextlib import suppress
from functools import cache
from typing import Any

from ..errors import EstimationError
from ..estimators.combustion import add_heat_of_combustion, enthalpy_of_products, standard_state
from ..provider import Estimate, Kind, labelled, possible
from ..substance import Substance
from .tables import by_number, frame

# Each column, with the module of `chemicals` and the list of its tables in thermo's order of preference.
_TABLES = {
    "T_flash": ("safety", "Tflash_sources"),
    "T_autoignition": ("safety", "Tautoignition_sources"),
    "Hfl": ("reaction", "Hfl_sources"),
    "Hfs": ("reaction", "Hfs_sources"),
}
_FORMATION = ("Hc", "Hfg", "Gfg")
# Sources that differ by more than this many kelvin get a note.
_AGREEMENT = {"Tflash": 10, "Tautoignition": 30}


@cache
def _columns(column: str) -> dict[str, Mapping[int, float]]:
    # This loads the safety tables, whose lists `chemicals` defines only then.
    frame("safety", "NFPA_2008_data")
    return {table: by_number(data, column) for table, data in frame(*_TABLES[column]).items()}


def _stored(name: str, column: str, record: Any) -> list[Estimate]:
    found = []
    for table, values in _columns(column).items() if record else ():
        if record.CAS in values:
            kind: Kind = "compiled" if table == "WIKIDATA" else "measured"
            found.append(labelled(name, values[record.CAS], kind, f"chemicals {table}"))
    return found


def add_combustion(values: dict[str, Estimate], unavailable: dict[str, str], substance: Substance, policy: str) -> None:
    """`values` holds the served constants, with any estimates of these three."""
    for name, column in (("Tflash", "T_flash"), ("Tautoignition", "T_autoignition")):
        if not _is_users(name, values):
            _choose(name, _stored(name, column, substance.record), values, unavailable, policy)
    formation = {"liquid": "Hfl", "solid": "Hfs"}.get(state := standard_state(values))
    is_edited = _is_users("Hfg", values) or _is_users("Hc", values)
    for Hf in _stored("Hc", formation, substance.record)[:1] if formation and not is_edited else ():
        with suppress(EstimationError):
            Hc = enthalpy_of_products(substance.atoms) - Hf.value
            values["Hc"] = Hf._replace(value=Hc, source=f"{Hf.source}; for the {state}")
    add_heat_of_combustion(values, unavailable, substance.atoms)
    if state == "gas" and "Hfg" in values and [name for name in _FORMATION if _is_users(name, values)] == ["Hc"]:
        with suppress(EstimationError):
            _follow_Hc(values, enthalpy_of_products(substance.atoms))


def _is_users(name: str, values: dict[str, Estimate]) -> bool:
    return name in values and values[name].kind == "user"


def _follow_Hc(values: dict[str, Estimate], products: float) -> None:
    """A gas's Hc and Hfg are one quantity, and thermo takes the first from the second."""
    shift = products - values["Hc"].value - values["Hfg"].value
    values["Hfg"] = labelled("Hfg", values["Hfg"].value + shift, "user", "your Hc")
    if Gfg := values.get("Gfg"):
        low, high = (None if end is None else end + shift for end in (Gfg.low, Gfg.high))
        values["Gfg"] = Gfg._replace(value=Gfg.value + shift, low=low, high=high).noted("moved with your Hc")


def _choose(
    name: str, stored: list[Estimate], values: dict[str, Estimate], unavailable: dict[str, str], policy: str
) -> None:
    reasons = [None if policy == "none" else _objection(name, e, values, policy) for e in stored]
    kept = [e for e, reason in zip(stored, reasons, strict=True) if not reason]
    notes = [f"set aside {e.value:.0f} K from {e.source}: {why}" for e, why in zip(stored, reasons, strict=True) if why]
    if kept:
        values[name] = kept[0]
        least, most = min(e.value for e in kept), max(e.value for e in kept)
        notes = [f"the sources range from {least:.0f} to {most:.0f} K"] if most - least > _AGREEMENT[name] else []
    if name in values:
        values[name] = values[name].noted(*notes)
    elif notes:
        unavailable[name] = "; ".join([*notes, unavailable.get(name, "nothing replaces it")])


def _objection(name: str, e: Estimate, values: dict[str, Estimate], policy: str) -> str | None:
    if policy == "compiled" and e.kind == "compiled":
        return "it is an unsourced compilation"
    if not possible(name, e.value):
        return "it is impossible"
    # A liquid gives off enough vapour to burn well before it boils.
    if name == "Tflash" and (Tb := values.get("Tb")) and e.value > (Tb.high or Tb.value) + 5:
        return "it lies above Tb"
    return None
