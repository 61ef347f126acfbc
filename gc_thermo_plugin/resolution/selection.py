"""Chooses among the stored values: by kind of source, and only what agrees with what is already accepted."""

from collections.abc import Mapping
from typing import NamedTuple, Protocol

from ..physics.cubics import boiling_ratio
from ..provider import PROPERTIES, Estimate, written
from ..results import Estimates
from ..substance import Substance
from .screening import confirmed, contradiction, objection
from .stored import KNOWN_WRONG, REDUCED_PRESSURE, Stored, stored_values

POLICIES = {"estimates": ("measured", "compiled"), "compiled": ("measured",), "none": ()}
#: A stored omega stands if the equation of state then boils within this many kelvin of Tb.
_BOILING_TOLERANCE = 3.0


class Estimator(Protocol):
    def __call__(self, known: Mapping[str, float], assumed: tuple[str, ...] = ()) -> Estimates:
        """A substance's estimates, given some values. `assumed` names those that are estimates themselves."""


class Selection(NamedTuple):
    """`notes` says what was set aside. `reserve` holds stored estimates, for what no method covers."""

    values: dict[str, Estimate]
    notes: dict[str, list[str]]
    reserve: dict[str, list[Stored]]


def numbers(values: Mapping[str, Estimate]) -> dict[str, float]:
    return {name: e.value for name, e in values.items()}


def select(substance: Substance, own: Mapping[str, Estimate], replace: str, estimator: Estimator) -> Selection:
    stored = stored_values(substance.record)
    if replace == "none":
        return _as_stock(substance, own, stored)
    values, notes = dict(own), dict[str, list[str]]()
    reasons: dict[Stored, str] = {}
    # omega comes last, since it holds only with the Tb, Tc and Pc that it came from.
    rounds = [(kind, name) for kind in POLICIES[replace] for name in PROPERTIES if name != "omega"]
    for kind, name in rounds + [(kind, "omega") for kind in POLICIES[replace]]:
        for s in stored.get(name, ()):
            if name not in values and s.kind == kind:
                if reason := _against(s, substance, values, stored, estimator):
                    reasons[s] = reason
                else:
                    values[name] = s.as_estimate()
    for name, candidates in stored.items():
        for s in candidates:
            is_default = s is candidates[0] and (name not in values or values[name].value != s.value)
            if s in reasons or is_default:
                by_kind = "it is an estimate" if s.kind == "estimated" else "it is an unsourced compilation"
                reason = reasons.get(s) or ("your value comes first" if name in own else by_kind)
                notes.setdefault(name, []).append(f"set aside {_described(s)}: {reason}")
    reserve = {name: [s for s in found if s not in reasons] for name, found in stored.items()}
    return Selection(values, notes, reserve)


def _as_stock(substance: Substance, own: Mapping[str, Estimate], stored: Mapping[str, list[Stored]]) -> Selection:
    values = {name: found[0].as_estimate() for name, found in stored.items()} | dict(own)
    notes = {}
    for name, (s, *_) in stored.items():
        doubt = KNOWN_WRONG.get(s[:2]) or objection(s, substance, stored)
        if name not in own and (doubt := doubt or contradiction(name, numbers(values), not substance.unsupported)):
            notes[name] = [f"kept because of replace='none', though doubtful: {doubt}"]
    return Selection(values, notes, {})


def _described(s: Stored) -> str:
    return f"{written(s.value, PROPERTIES[s.name].unit)} from {s.table}"


def _against(
    s: Stored,
    substance: Substance,
    accepted: Mapping[str, Estimate],
    stored: Mapping[str, list[Stored]],
    estimator: Estimator,
) -> str | None:
    known, organic = numbers(accepted), not substance.unsupported
    edited = any(accepted[key].kind == "user" for key in ("Tb", "Tc", "Pc", "Vc") if key in accepted)
    if s.table == "HEOS" and not edited and (s.name != "omega" or {"Tc", "Pc"} <= known.keys()):
        return None
    reason = KNOWN_WRONG.get(s[:2]) or objection(s, substance, stored)
    if reason := reason or contradiction(s.name, {**known, s.name: s.value}, organic):
        return reason
    if s.name == "omega" and (organic or edited):
        return _against_omega(s.value, known, estimator, 0.05 if edited else _BOILING_TOLERANCE)
    if not organic or s.kind == "measured":
        return None
    is_doubted = s.name in ("Tc", "Pc") or (s.name == "Tb" and not confirmed(s, stored))
    if not is_doubted or not (expected := estimator(known).get(s.name)):
        return None
    widest = 0.15 if s.name == "Pc" else 0.025 if "Tb" in known else 0.1
    off, estimate = _beyond(s.value, expected, widest), written(expected.value, expected.unit)
    if s.name == "Tb" and s.table in REDUCED_PRESSURE and off < -1.5:
        return f"unconfirmed and far below the estimate of {estimate}, so probably at reduced pressure"
    if abs(off) > (3 if "Tb" in known else 2):
        return f"an unsourced compilation, far from the estimate of {estimate}"
    return None


def _against_omega(omega: float, known: Mapping[str, float], estimator: Estimator, tolerance: float) -> str | None:
    if not {"Tc", "Pc"} <= known.keys():
        return "it does not belong to the served Tc and Pc"
    T = known["Tc"] * (boiling_ratio(known["Pc"], omega) or 0)
    if "Tb" in known:
        fits = abs(T - known["Tb"]) <= tolerance
    else:
        found = estimator(known)
        fits = not {"Tb", "Tc"} <= found.keys() or abs(T / known["Tc"] - found["Tb"].value / found["Tc"].value) < 0.02
    return None if fits else f"with it the Peng-Robinson equation boils at {T:.1f} K"


def _beyond(value: float, expected: Estimate, widest: float) -> float:
    """How far a value lies from an estimate, in half-widths of its interval.

    A half-width counts as at least 2 % of the estimate, and as at most the share `widest`.
    """
    edge = expected.high if value > expected.value else expected.low
    if edge is None:
        return 0
    width = min(max(abs(edge / expected.value - 1), 0.02), widest)
    return (value / expected.value - 1) / width
