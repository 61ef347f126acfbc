"""Makes selected values one set. Only the package's own estimates move, and each move leaves a note."""

import math
from collections.abc import Collection, Mapping

from chemicals.phase_change import MK, Riedel, Watson
from fluids.numerics import brenth

from ..heat_capacity import T_STANDARD
from ..physics.constants import ATMOSPHERE, R
from ..physics.cubics import boiling_omega, boiling_ratio
from ..physics.thermodynamics import entropy_of_elements, expansion, gibbs_of_formation
from ..property_records import possible
from ..provider import Estimate, Kind, labelled, written
from .adjustment import moved
from .evidence import Finding
from .rules import first_finding
from .rules.definition import Stage
from .tolerances import OMEGA_OF_A_CUBIC, ZC_ESTIMATED

_WEAKEST_FIRST: tuple[Kind, ...] = ("estimated", "compiled", "measured", "user")
#: In Pa, the range in which an estimated Pc is sought that suits omega.
_PC_SOUGHT = (2 * ATMOSPHERE, 1e8)
#: In K, how far below Tb an estimated Tm is put, if it lay above.
_LEAST_LIQUID_RANGE = 1.0
#: Above this share of Tc, corresponding states give no Hvap at Tb.
_HIGHEST_TB_SHARE = 0.92
#: In K: Watson's equation needs 25 C to lie this far below Tc, and fills a gap over at most this span.
_BELOW_TC, _LONGEST_WATSON_SPAN = 10.0, 300.0
Values = dict[str, Estimate]
#: The stored values that a derived one has replaced, by property, with what was found against each.
Replaced = dict[str, Finding]


def reconcile_critical(values: Values, free: set[str], eos: str) -> None:
    """`free` names the values that may move."""
    if {"Tb", "Tc", "Pc"} <= values.keys():
        if "omega" in values and "omega" not in free:
            _follow_omega(values, free, eos)
        else:
            _derive_omega(values, free, eos)
    elif {"Tc", "Pc", "omega"} <= values.keys() and (
        ratio := boiling_ratio(values["Pc"].value, values["omega"].value, eos)
    ):
        values["Tb"] = labelled("Tb", ratio * values["Tc"].value, "estimated", f"{eos} with Tc, Pc and omega")
    if "Vc" in free and {"Tc", "Pc", "Vc"} <= values.keys():
        ideal = R * values["Tc"].value / values["Pc"].value
        Zc = values["Vc"].value / ideal
        if (bounded := ZC_ESTIMATED.clamp(Zc)) != Zc:
            values["Vc"] = moved(values["Vc"], bounded * ideal, f"to keep Zc plausible, at {bounded}")
    if "Tm" in free and {"Tm", "Tb"} <= values.keys() and values["Tm"].value > values["Tb"].value:
        values["Tm"] = moved(values["Tm"], values["Tb"].value - _LEAST_LIQUID_RANGE, "to lie below Tb")


def _follow_omega(values: Values, free: set[str], eos: str) -> None:
    Tb, Tc, why = values["Tb"], values["Tc"], f"so that {eos} boils at Tb with the selected omega"
    if ratio := boiling_ratio(values["Pc"].value, values["omega"].value, eos):
        if "Tc" in free:
            values["Tc"] = moved(Tc, Tb.value / ratio, why)
        elif "Tb" in free:
            values["Tb"] = moved(Tb, Tc.value * ratio, why)


def _derive_omega(values: Values, free: set[str], eos: str) -> None:
    Tb, Tc, Pc = (values[name].value for name in ("Tb", "Tc", "Pc"))
    omega, direct = boiling_omega(Tb, Tc, Pc, eos), values.pop("omega", None)
    bounded = OMEGA_OF_A_CUBIC.most if omega is None else OMEGA_OF_A_CUBIC.clamp(omega)
    why = f"to keep omega at {bounded}, within what {eos} can represent"

    def residual(P: float) -> float:
        return (boiling_ratio(P, bounded, eos) or math.nan) - Tb / Tc

    if omega != bounded and "Tc" in free and (ratio := boiling_ratio(Pc, bounded, eos)):
        values["Tc"], omega = moved(values["Tc"], Tb / ratio, why), bounded
    elif omega != bounded and "Pc" in free and residual(_PC_SOUGHT[0]) > 0 > residual(_PC_SOUGHT[1]):
        values["Pc"], omega = moved(values["Pc"], brenth(residual, *_PC_SOUGHT), why), bounded
    if omega is not None:
        derived = labelled("omega", omega, "estimated", f"{eos} through Tb, Tc and Pc")
        if direct and direct.low is not None and direct.high is not None:
            shift = omega - direct.value
            derived = derived._replace(low=direct.low + shift, high=direct.high + shift)
        values["omega"] = derived


def reconcile_formation(values: Values, free: set[str], own: Collection[str], atoms: Mapping[str, float]) -> Replaced:
    """Gfg = Hfg - T (S0g - S of the elements) holds exactly: the weakest of the three follows the others.

    `own` names the values that the user has given or chosen.
    """
    name, elements = _weakest_of_formation(values, free, own), entropy_of_elements(atoms)
    others = [key for key in ("Hfg", "S0g", "Gfg") if key != name]
    if elements is None or name in own or not values.keys() >= set(others):
        return {}
    a, b = (values[key] for key in others)
    value = {
        "Gfg": gibbs_of_formation(a.value, b.value, elements),
        "S0g": elements + (a.value - b.value) / T_STANDARD,
        "Hfg": b.value + T_STANDARD * (a.value - elements),
    }[name]
    if not possible(name, value):
        return {}
    old, kind = values.get(name), min(a.kind, b.kind, key=_WEAKEST_FIRST.index)
    new = values[name] = labelled(name, value, kind, f"{others[0]} and {others[1]}")
    if name == "Gfg" and kind == "estimated":
        if half := math.hypot(_half_width(a), T_STANDARD * _half_width(b)):
            values[name] = new._replace(low=value - half, high=value + half)
    elif old and name not in free and (finding := first_finding(Stage.FORMATION, name, True, name, old, new)):
        values[name] = _in_place_of(old, new, finding)
        return {name: finding}
    return {}


def _weakest_of_formation(values: Values, free: set[str], own: Collection[str]) -> str:
    movable = [name for name in ("Hfg", "S0g") if name not in own]
    if "Gfg" in own and movable:
        return min(movable, key=lambda name: _WEAKEST_FIRST.index(values[name].kind) if name in values else -1)
    # Never S0g from a Gfg and an Hfg of different origins: their difference would be mostly error.
    are_paired = {"Gfg", "Hfg"} <= values.keys() - free and values["Gfg"].source == values["Hfg"].source
    return "S0g" if are_paired and ("S0g" in free or "S0g" not in values) else "Gfg"


def _in_place_of(old: Estimate, new: Estimate, finding: Finding) -> Estimate:
    return new.noted(f"rejected {written(old.value, old.unit)} from {old.source}: {finding.text}")


def _half_width(e: Estimate) -> float:
    return 0 if e.low is None or e.high is None else (e.high - e.low) / 2


def derive_liquid(values: Values, free: set[str], own: Collection[str]) -> Replaced:
    """One liquid volume from the other; and Hvap by corresponding states, where no method gave it."""
    if "Tc" not in values:
        return {}
    Tc = values["Tc"].value
    for name, other, Ts in (("Vml_STP", "Vml_293", (293.15, T_STANDARD)), ("Vml_293", "Vml_STP", (T_STANDARD, 293.15))):
        if (name in free or name not in values) and other in values and other not in free and Tc > T_STANDARD:
            values[name] = labelled(name, values[other].value * expansion(*Ts, Tc), "estimated", f"{other} and Rackett")
    if "Tb" not in values or values["Tb"].value >= _HIGHEST_TB_SHARE * Tc:
        return {}
    _derive_Hvap_at_Tb(values, values["Tb"].value, Tc)
    return _join_by_watson(values, own, values["Tb"].value, Tc) if Tc >= T_STANDARD + _BELOW_TC else {}


def _derive_Hvap_at_Tb(values: Values, Tb: float, Tc: float) -> None:
    if "Hvap_Tb" not in values and "Pc" in values:
        # Morgan and Kobayashi's equation is the one that thermo falls back on.
        by_omega = [(MK(Tb, Tc, values["omega"].value), "Morgan-Kobayashi")] if "omega" in values else []
        for Hvap, source in [*by_omega, (Riedel(Tb, Tc, values["Pc"].value), "Riedel")]:
            if possible("Hvap_Tb", Hvap):
                values.setdefault("Hvap_Tb", labelled("Hvap_Tb", Hvap, "estimated", source))


def _join_by_watson(values: Values, own: Collection[str], Tb: float, Tc: float) -> Replaced:
    temperatures, replaced = {"Hvap_298": T_STANDARD, "Hvap_Tb": Tb}, {}
    for name, other in (("Hvap_298", "Hvap_Tb"), ("Hvap_Tb", "Hvap_298")):
        if other not in values:
            continue
        old, Hvap = values.get(name), Watson(temperatures[name], values[other].value, temperatures[other], Tc)
        new = labelled(name, Hvap, "estimated", f"{other} and Watson")
        if not old and Tb < T_STANDARD + _LONGEST_WATSON_SPAN:
            values[name] = new
        may_yield = name not in own and other in own
        if old and may_yield and (finding := first_finding(Stage.VAPORISATION, name, True, old, new, other, Tb)):
            values[name], replaced[name] = _in_place_of(old, new, finding), finding
    return replaced
