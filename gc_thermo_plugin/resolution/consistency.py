"""Makes served values one set. Only the package's own estimates move, and each move leaves a note."""

import math
from collections.abc import Mapping

from chemicals.phase_change import MK, Riedel, Watson
from fluids.numerics import brenth

from ..heat_capacity import T_STANDARD
from ..physics.constants import ATMOSPHERE, R
from ..physics.cubics import boiling_omega, boiling_ratio
from ..physics.thermodynamics import entropy_of_elements, expansion, gibbs_of_formation
from ..provider import Estimate, Kind, labelled, possible, written
from .screening import OMEGA_RANGE, ZC_PLAUSIBLE

_WEAKEST_FIRST: tuple[Kind, ...] = ("estimated", "compiled", "measured", "user")
Values = dict[str, Estimate]


def scaled(e: Estimate, factor: float) -> Estimate:
    """An estimate at another value, with its interval carried along."""
    low, high = (None, None) if e.low is None or e.high is None else (e.low * factor, e.high * factor)
    return e._replace(value=e.value * factor, low=low, high=high)


def moved(e: Estimate, value: float, why: str) -> Estimate:
    return scaled(e, value / e.value)._replace(value=value).noted(f"moved from {written(e.value, e.unit)} {why}")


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
        if (bounded := min(max(Zc, ZC_PLAUSIBLE[0]), ZC_PLAUSIBLE[1])) != Zc:
            values["Vc"] = moved(values["Vc"], bounded * ideal, f"to keep Zc plausible, at {bounded}")
    if "Tm" in free and {"Tm", "Tb"} <= values.keys() and values["Tm"].value > values["Tb"].value:
        values["Tm"] = moved(values["Tm"], values["Tb"].value - 1, "to lie below Tb")


def _follow_omega(values: Values, free: set[str], eos: str) -> None:
    Tb, Tc, why = values["Tb"], values["Tc"], f"so that {eos} boils at Tb with the served omega"
    if ratio := boiling_ratio(values["Pc"].value, values["omega"].value, eos):
        if "Tc" in free:
            values["Tc"] = moved(Tc, Tb.value / ratio, why)
        elif "Tb" in free:
            values["Tb"] = moved(Tb, Tc.value * ratio, why)


def _derive_omega(values: Values, free: set[str], eos: str) -> None:
    Tb, Tc, Pc = (values[name].value for name in ("Tb", "Tc", "Pc"))
    omega, direct = boiling_omega(Tb, Tc, Pc, eos), values.pop("omega", None)
    bounded = OMEGA_RANGE[1] if omega is None else min(max(omega, OMEGA_RANGE[0]), OMEGA_RANGE[1])
    why = f"to keep omega at {bounded}, within what {eos} can represent"

    def miss(P: float) -> float:
        return (boiling_ratio(P, bounded, eos) or math.nan) - Tb / Tc

    if omega != bounded and "Tc" in free and (ratio := boiling_ratio(Pc, bounded, eos)):
        values["Tc"], omega = moved(values["Tc"], Tb / ratio, why), bounded
    elif omega != bounded and "Pc" in free and miss(2 * ATMOSPHERE) > 0 > miss(1e8):
        values["Pc"], omega = moved(values["Pc"], brenth(miss, 2 * ATMOSPHERE, 1e8), why), bounded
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
    movable = [n for n in ("Hfg", "S0g") if n not in values or values[n].kind != "user"]
    if "Gfg" in values and values["Gfg"].kind == "user" and movable:
        name: str = min(movable, key=lambda n: _WEAKEST_FIRST.index(values[n].kind) if n in values else -1)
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
    if not possible(name, value) or (old and old.kind == "user"):
        return
    kind = min(a.kind, b.kind, key=_WEAKEST_FIRST.index)
    new = labelled(name, value, kind, f"{others[0]} and {others[1]}")
    if name == "Gfg" and kind == "estimated":
        half = math.hypot(_half_width(a), T_STANDARD * _half_width(b))
        new = new._replace(low=value - half, high=value + half) if half else new
    elif old and name not in free and (name != "Gfg" or abs(old.value - value) > 3e3):
        new = new.noted(f"set aside {written(old.value, old.unit)} from {old.source}: it contradicts {new.source}")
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
    if "Tb" in values and values["Tb"].value < 0.92 * Tc:
        _derive_vaporisation(values, values["Tb"].value, Tc)


def _derive_vaporisation(values: Values, Tb: float, Tc: float) -> None:
    if "Hvap_Tb" not in values and "Pc" in values:
        # Morgan and Kobayashi's equation is the one that thermo falls back on.
        by_omega = [(MK(Tb, Tc, values["omega"].value), "Morgan-Kobayashi")] if "omega" in values else []
        for Hvap, source in [*by_omega, (Riedel(Tb, Tc, values["Pc"].value), "Riedel")]:
            if possible("Hvap_Tb", Hvap):
                values.setdefault("Hvap_Tb", labelled("Hvap_Tb", Hvap, "estimated", source))
    if Tc < T_STANDARD + 10:
        return
    temperatures = {"Hvap_298": T_STANDARD, "Hvap_Tb": Tb}
    for name, other in (("Hvap_298", "Hvap_Tb"), ("Hvap_Tb", "Hvap_298")):
        if other not in values:
            continue
        old, Hvap = values.get(name), Watson(temperatures[name], values[other].value, temperatures[other], Tc)
        new = labelled(name, Hvap, "estimated", f"{other} and Watson")
        # Watson's equation holds within a few percent for each 100 K that it spans.
        tolerance = 0.01 + 0.0006 * abs(Tb - T_STANDARD)
        if not old and Tb < T_STANDARD + 300:
            values[name] = new
        elif old and old.kind != "user" and values[other].kind == "user" and abs(old.value / Hvap - 1) > tolerance:
            why = f"set aside {written(old.value, old.unit)} from {old.source}: it contradicts your {other}"
            values[name] = new.noted(why)
