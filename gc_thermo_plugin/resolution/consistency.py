"""Makes served values one set. Only the package's own estimates move, and each move leaves a note."""

import math
from collections.abc import Mapping

from chemicals.phase_change import Riedel, Watson
from scipy.optimize import brentq

from ..heat_capacity import T_STANDARD
from ..physics.constants import ATMOSPHERE, R
from ..physics.cubics import boiling_omega, boiling_ratio
from ..physics.thermodynamics import entropy_of_elements, expansion, gibbs_of_formation
from ..provider import PROPERTIES, Estimate, Kind, labelled, possible, written
from .screening import OMEGA_RANGE

_ZC_PLAUSIBLE = (0.155, 0.33)
_WEAKEST_FIRST: tuple[Kind, ...] = ("estimated", "compiled", "measured", "user")
Values = dict[str, Estimate]


def moved(e: Estimate, value: float, why: str) -> Estimate:
    """An estimate at another value, with its interval carried along."""
    factor = value / e.value
    low, high = (None, None) if e.low is None or e.high is None else (e.low * factor, e.high * factor)
    return e._replace(value=value, low=low, high=high).noted(f"moved from {written(e.value, e.unit)} {why}")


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
        if (bounded := min(max(Zc, _ZC_PLAUSIBLE[0]), _ZC_PLAUSIBLE[1])) != Zc:
            values["Vc"] = moved(values["Vc"], bounded * ideal, f"to keep Zc plausible, at {bounded}")
    if "Tm" in free and {"Tm", "Tb"} <= values.keys() and values["Tm"].value > values["Tb"].value:
        values["Tm"] = moved(values["Tm"], values["Tb"].value - 1, "to lie below Tb")
    elif "Tb" in free and {"Tm", "Tb"} <= values.keys() and values["Tm"].value > values["Tb"].value:
        values["Tb"] = values["Tb"].noted("it lies below the served Tm: the solid would sublime or decompose")


def _follow_omega(values: Values, free: set[str], eos: str) -> None:
    Tb, Tc, why = values["Tb"], values["Tc"], f"so that {eos} boils at Tb with the served omega"
    if ratio := boiling_ratio(values["Pc"].value, values["omega"].value, eos):
        if "Tc" in free:
            values["Tc"] = moved(Tc, Tb.value / ratio, why)
        elif "Tb" in free:
            values["Tb"] = moved(Tb, Tc.value * ratio, why)
        elif abs(Tc.value * ratio - Tb.value) > 5:
            values["omega"] = values["omega"].noted(f"with it {eos} boils at {Tc.value * ratio:.0f} K, not at Tb")


def _derive_omega(values: Values, free: set[str], eos: str) -> None:
    Tb, Tc, Pc = (values[name].value for name in ("Tb", "Tc", "Pc"))
    omega, direct = boiling_omega(Tb, Tc, Pc, eos), values.pop("omega", None)
    bounded = OMEGA_RANGE[1] if omega is None else min(max(omega, OMEGA_RANGE[0]), OMEGA_RANGE[1])
    why = f"to keep omega at {bounded}, within what {eos} can represent"

    def miss(P: float) -> float:
        return (boiling_ratio(P, bounded, eos) or math.nan) - Tb / Tc

    if omega != bounded and "Tc" in free and (ratio := boiling_ratio(Pc, bounded, eos)):
        values["Tc"], omega = moved(values["Tc"], Tb / ratio, why), bounded
    elif omega != bounded and "Pc" in free and miss(1.3 * ATMOSPHERE) > 0 > miss(1e8):
        values["Pc"], omega = moved(values["Pc"], brentq(miss, 1.3 * ATMOSPHERE, 1e8), why), bounded
    if omega is not None:
        derived = labelled("omega", omega, "estimated", f"{eos} through Tb, Tc and Pc")
        if direct and direct.low is not None and direct.high is not None:
            shift = omega - direct.value
            derived = derived._replace(low=direct.low + shift, high=direct.high + shift)
        values["omega"] = derived


def reconcile_formation(values: Values, free: set[str], atoms: Mapping[str, float]) -> None:
    """Gfg = Hfg - T (S0g - S of the elements) holds exactly: the weakest of the three follows the others."""
    names = [name for name in ("Gfg", "S0g", "Hfg") if name in values]
    elements = entropy_of_elements(atoms)
    if elements is None or len(names) < 2:
        return
    # Never S0g from a Gfg and an Hfg of different origins: their difference would be mostly error.
    paired = {"Gfg", "Hfg"} <= values.keys() - free and values["Gfg"].source == values["Hfg"].source
    if "Gfg" in values and values["Gfg"].kind == "user" and (weak := [n for n in ("Hfg", "S0g") if n in free]):
        name: str = weak[0]
    else:
        name = "S0g" if paired and ("S0g" in free or "S0g" not in values) else "Gfg"
    others = [key for key in ("Hfg", "S0g", "Gfg") if key != name]
    if not values.keys() >= set(others):
        return
    a, b = (values[key] for key in others)
    value = {
        "Gfg": gibbs_of_formation(a.value, b.value, elements),
        "S0g": elements + (a.value - b.value) / T_STANDARD,
        "Hfg": b.value + T_STANDARD * (a.value - elements),
    }[name]
    old = values.get(name)
    if not possible(name, value) or (old and name not in free and (old.kind == "user" or abs(old.value - value) < 3e3)):
        return
    kind = min(a.kind, b.kind, key=_WEAKEST_FIRST.index)
    new = labelled(name, value, kind, f"{others[0]} and {others[1]}")
    if name == "Gfg" and kind == "estimated":
        half = math.hypot(_half_width(a), T_STANDARD * _half_width(b))
        new = new._replace(low=value - half, high=value + half) if half else new
    elif old and name not in free:
        new = new.noted(f"set aside {written(old.value, old.unit)} from {old.source}: it contradicts Hfg and S0g")
    values[name] = new


def _half_width(e: Estimate) -> float:
    return 0 if e.low is None or e.high is None else (e.high - e.low) / 2


def derive_liquid(values: Values, free: set[str]) -> None:
    """One liquid volume from the other; and Hvap by corresponding states, where no method gave it."""
    if "Tc" not in values:
        return
    Tc = values["Tc"].value
    for name, other, Ts in (("Vml_STP", "Vml_293", (293.15, T_STANDARD)), ("Vml_293", "Vml_STP", (T_STANDARD, 293.15))):
        if (name in free or name not in values) and other in values and other not in free and Tc > T_STANDARD:
            values[name] = labelled(name, values[other].value * expansion(*Ts, Tc), "estimated", f"{other} and Rackett")
    if not {"Tb", "Pc"} <= values.keys() or (Tb := values["Tb"].value) >= 0.92 * Tc:
        return
    if "Hvap_Tb" not in values and possible("Hvap_Tb", Hvap := Riedel(Tb, Tc, values["Pc"].value)):
        values["Hvap_Tb"] = labelled("Hvap_Tb", Hvap, "estimated", "Riedel")
    if "Hvap_298" not in values and "Hvap_Tb" in values and Tb < T_STANDARD + 300 and Tc > T_STANDARD + 10:
        Hvap = Watson(T_STANDARD, values["Hvap_Tb"].value, Tb, Tc)
        values["Hvap_298"] = Estimate(Hvap, PROPERTIES["Hvap_298"].unit, "estimated", "Hvap_Tb and Watson")
