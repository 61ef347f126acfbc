"""The physical rules that the audit holds one entry's selected values to."""

import math
import warnings
from collections.abc import Iterator
from contextlib import suppress
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
import thermo

import gc_thermo_plugin as gct
from gc_thermo_plugin.flashes.building import Setup
from gc_thermo_plugin.hosts.thermo.packages import build
from gc_thermo_plugin.mixtures.models import FLASH_NEEDS, PLAIN_CUBICS
from gc_thermo_plugin.physics.constants import ATMOSPHERE, R
from gc_thermo_plugin.resolution.components import Component
from gc_thermo_plugin.resolution.evidence import numbers
from gc_thermo_plugin.resolution.reconciliation import reconcile_critical
from gc_thermo_plugin.resolution.rules import conflicts_in
from gc_thermo_plugin.resolution.rules.conflicts import SelectedSet
from gc_thermo_plugin.resolution.selection import evidence_on
from gc_thermo_plugin.resolution.sources.correlations import TRUSTED
from gc_thermo_plugin.resolution.tolerances import DISTINCT_TEMPERATURES

#: By how much, in ln of the value, we may be further from data than stock thermo is.
FURTHER = 0.1
#: Our curves, with the lists of thermo's package that hold them.
CORRELATIONS = {
    "Psat": "VaporPressures",
    "Vml": "VolumeLiquids",
    "Hvap": "EnthalpyVaporizations",
    "Cpl": "HeatCapacityLiquids",
    "Cpg": "HeatCapacityGases",
    "mul": "ViscosityLiquids",
    "kl": "ThermalConductivityLiquids",
    "sigma": "SurfaceTensions",
}
FLASHES = "flashes"
# One entry in so many gets a flasher of its own for every model.
_EVERY = 37


class Finding(NamedTuple):
    """`told` says whether a note on the values concerned, or a refusal, makes the user aware of it."""

    rule: str
    told: bool
    detail: str


def findings(part: Component) -> Iterator[Finding]:
    """What an entry violates, and `FLASHES` if its Peng-Robinson flasher finds a bubble point."""
    values = numbers(part.values)
    yield from _constants(part, values)
    setup = Setup([part.subject], "PR")
    vars(setup)["parts"] = [part]
    if values.keys() >= set(FLASH_NEEDS):
        correlations = setup._central.correlations
        yield from _boiling(part, values, setup)
        yield from _cubic_beside_stock(part, values)
    else:
        _, correlations = build([part], "estimates")
    for name, attribute in CORRELATIONS.items():
        correlation = getattr(correlations, attribute)[0]
        if correlation.method:
            yield from _course(name, correlation, part, values)
            yield from _beside_stock(name, correlation, part)


def _is_noted(part: Component, *names: str) -> bool:
    """Whether the selected values carry the note of a conflict among just these."""
    found = conflicts_in(SelectedSet(numbers(part.values), part.subject.substance, "PR"))
    notes = [note for e in part.values.values() for note in e.notes]
    return any(set(names) <= set(among) and finding.text in notes for among, finding in found)


def _constants(part: Component, values: dict[str, float]) -> Iterator[Finding]:
    organic = not part.subject.substance.unsupported
    for low, high in (("Tm", "Tb"), ("Tb", "Tc"), ("Tm", "Tc")):
        if values.get(low, 0) > values.get(high, math.inf):
            told = _is_noted(part, low, high) or _is_noted(part, "Tm", "Tc")
            yield Finding("Tm < Tb < Tc", told, f"{low} {values[low]:.0f}, {high} {values[high]:.0f}")
            break
    if "omega" in values and not (-0.1 if organic else -0.6) <= values["omega"] <= 2.5:
        yield Finding("omega in range", _is_noted(part, "omega"), f"{values['omega']:.2f}")
    if values.keys() >= {"Tc", "Pc", "Vc"}:
        Zc = values["Pc"] * values["Vc"] / (R * values["Tc"])
        if not (0.12 < Zc < 0.36 if organic else 0.1 < Zc < 0.45):
            yield Finding("Zc in range", _is_noted(part, "Vc"), f"{Zc:.3f}")


def _boiling(part: Component, values: dict[str, float], setup: Setup) -> Iterator[Finding]:
    """A flash under PR. For one component, the flashers of UNIFAC and `auto` follow the package's vapour pressure."""
    if values["Pc"] < ATMOSPHERE:
        return
    boils = {}
    try:
        boils["PR"] = setup.flasher([part]).flash(P=ATMOSPHERE, VF=0).T
        yield Finding(FLASHES, True, "")
    except gct.EstimationError as error:
        yield Finding("boils at Tb under PR", True, str(error))
    if "Tb" not in values:
        return
    # As `resolve` does for SRK, without a second run of the model.
    for_SRK = dict(part.values)
    if part.values["omega"].source.startswith("PR "):
        reconcile_critical(for_SRK, set(part.values.estimated), "SRK")
    if "omega" in for_SRK:
        equation = thermo.SRK(*(for_SRK[name].value for name in FLASH_NEEDS), T=values["Tb"], P=ATMOSPHERE)
        boils["SRK"] = _boiling_point(equation.Psat, values["Tb"], for_SRK["Tc"].value)
    Psat = setup._central.correlations.VaporPressures[0]
    if Psat.method:
        boils["UNIFAC"] = boils["auto"] = _boiling_point(Psat.T_dependent_property, values["Tb"], values["Tc"])
    if part.subject.substance.record.CAS % _EVERY == 0:
        for model in ("SRK", "UNIFAC", "auto"):
            with suppress(gct.EstimationError):
                boils[model] = gct.flasher([part.subject], model).flash(P=ATMOSPHERE, VF=0).T
    # For what boils above 500 K, 5 K is less than curves of data differ by.
    tolerance = max(DISTINCT_TEMPERATURES, 0.01 * values["Tb"])
    for model, T in boils.items():
        if not abs(T - values["Tb"]) <= tolerance:
            sublimes = _is_noted(part, "Tm")
            told = _flasher_warns(part, for_SRK, model) if model in PLAIN_CUBICS else _is_mentioned(part, "Psat", "Tb")
            yield Finding(f"boils at Tb under {model}", told or sublimes, f"{T:.1f} K, Tb {values['Tb']:.1f} K")


def _flasher_warns(part: Component, for_SRK: dict[str, gct.Estimate], model: str) -> bool:
    with warnings.catch_warnings(record=True, action="always") as caught:
        (part if model == "PR" else Component(part.subject, gct.Estimates("", for_SRK, {}))).warn_if_unsound(model)
    return bool(caught)


def _boiling_point(Psat: Any, Tb: float, Tc: float) -> float:
    """By one step in ln P against 1/T, which is exact enough near Tb."""
    top = min(Tb, 0.99 * Tc)
    P1, P2 = Psat(0.98 * top), Psat(top)
    if not P1 or not P2 or P1 >= P2:
        return math.nan
    return top / (1 - math.log(ATMOSPHERE / P2) / math.log(P2 / P1) * (1 / 0.98 - 1))


def _is_mentioned(part: Component, name: str, word: str) -> bool:
    """Whether a curve's notes, or the reason why there is none, speak of this."""
    curves = part.values.curves
    notes = [note for piece in curves[name].pieces() for note in piece.notes] if name in curves else []
    return any(word in note for note in notes or [curves.unavailable.get(name, "")])


def _course(name: str, correlation: Any, part: Component, values: dict[str, float]) -> Iterator[Finding]:
    """Over the liquid's range; for the gas, from 250 to 1500 K."""
    if name == "Cpg":
        low, high = 250.0, 1500.0
    elif name in ("Psat", "Vml", "Cpl") and "Tc" in values:
        low, high = max(values.get("Tm", 0), 0.35 * values["Tc"]), 0.95 * values["Tc"]
    else:
        return
    Ts = np.linspace(low, high, 7).tolist() if low < high else []
    found = [correlation.T_dependent_property(T) for T in Ts]
    wrong = [T for T, value in zip(Ts, found, strict=True) if value is not None and not 0 < value < math.inf]
    if name == "Psat" and not wrong:
        wrong = [T for T, (a, b) in zip(Ts[1:], pairwise(found), strict=True) if a and b and b <= a]
    if wrong:
        rule = "Psat rises with T" if name == "Psat" else "Cp and volume are positive"
        yield Finding(rule, False, f"{name} by {correlation.method} at {wrong[0]:.0f} K")


def _beside_stock(name: str, ours: Any, part: Component) -> Iterator[Finding]:
    """Where stock thermo answers from a correlation of data, within that correlation's range."""
    if TRUSTED.isdisjoint(ours.all_methods):
        return
    stock = type(ours)(CASRN=ours.CASRN)
    if stock.method not in TRUSTED or stock.method == ours.method or stock.method not in stock.T_limits:
        return
    low, high = stock.T_limits[stock.method]
    for T in (low + share * (high - low) for share in (0.2, 0.5, 0.8)):
        data, selected = stock.T_dependent_property(T), ours.T_dependent_property(T)
        if data and data > 0 and not (selected and selected > 0 and abs(math.log(selected / data)) < FURTHER):
            detail = f"{name} {selected or 0:.4g} at {T:.0f} K, {stock.method} {data:.4g}"
            yield Finding(
                "correlations no further from data than stock", _is_mentioned(part, name, stock.method), detail
            )
            return


def _cubic_beside_stock(part: Component, values: dict[str, float]) -> Iterator[Finding]:
    """Peng-Robinson's vapour pressure, against the first stored curve of the liquid."""
    evidence = evidence_on(part.subject.substance, {})
    curve = next((curve for curve in evidence.curves if curve.points), None)
    if curve and evidence.stock:
        excess = curve.deviation_beyond((values["Tc"], values["Pc"], values["omega"]), evidence.stock)
        if excess > FURTHER:
            told = any(f"stored vapour-pressure curve {curve.table}" in note for note in part.values["omega"].notes)
            yield Finding("PR no further from data than stock", told, f"{excess:.2f} in ln P, from {curve.table}")
