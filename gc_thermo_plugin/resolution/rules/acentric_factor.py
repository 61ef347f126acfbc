"""An acentric factor holds only with the Tc and Pc that it came from, so a stored one must prove that it fits ours."""

import math

from ...physics.cubics import boiling_omega, boiling_ratio
from ...provider import Constants
from ..evidence import Context, Evidence
from ..sources.constants import StoredValue
from ..sources.vapour_pressure import VapourCurve
from ..tolerances import BOILS_AT_TB, CLOSE_TO_CURVE, FAR_FROM_CURVE, LEAST_METALLIC_OMEGA, STOCK_MARGIN
from .definition import Example, Stage, rule


@rule(
    "omega-without-critical-point",
    Stage.ACENTRIC_FACTOR,
    of="omega",
    routine=True,
    example=Example("nitrobenzene", "omega"),
)
def without_critical_point(candidate: StoredValue, context: Context) -> str | None:
    """Where Tc or Pc is our estimate, a stored omega belongs to other values."""
    return None if {"Tc", "Pc"} <= context.selected.keys() else "it does not belong to the selected Tc and Pc"


@rule(
    "omega-without-Tb",
    Stage.ACENTRIC_FACTOR,
    of="omega",
    scope="organic",
    routine=True,
    example=Example("4-undecanone", "omega"),
)
def without_Tb(candidate: StoredValue, context: Context) -> str | None:
    """Without a stored boiling point, nothing can test it."""
    return None if "Tb" in context.selected else "no stored boiling point confirms it"


@rule(
    "omega-misses-Tb",
    Stage.ACENTRIC_FACTOR,
    of="omega",
    routine=True,
    example=Example("acetic acid", "omega"),
    shared={"least_metallic_omega": LEAST_METALLIC_OMEGA},
)
def misses_Tb(
    candidate: StoredValue,
    context: Context,
    *,
    within_K: float = BOILS_AT_TB,
    in_a_series_K: float = 0.5,
    with_your_values_K: float = 0.05,
    inorganic_share: float = 0.02,
) -> str | None:
    """Peng-Robinson must boil at Tb with it. Neighbours in a homologous series differ too little for the usual
    tolerance, unless a curve speaks for the value. For a metal, thermo's other correlations need omega as it is
    defined, with which no cubic equation boils at Tb."""
    if not (boiling_set := _testable(candidate.value, context)):
        return None
    (Tb, Tc, Pc), evidence = boiling_set, context.evidence
    if evidence.is_edited:
        tolerance = with_your_values_K
    elif not evidence.is_organic:
        tolerance = max(within_K, inorganic_share * Tb)
    else:
        tolerance = in_a_series_K if evidence.is_homologue and not evidence.reference_curve(Tb) else within_K
    boiling = Tc * (boiling_ratio(Pc, candidate.value) or 0)
    return f"with it the Peng-Robinson equation boils at {boiling:.1f} K" if abs(boiling - Tb) > tolerance else None


@rule(
    "omega-misses-curve",
    Stage.ACENTRIC_FACTOR,
    of="omega",
    scope="organic",
    routine=True,
    example=Example("bromoethane", "omega"),
)
def misses_curve(
    candidate: StoredValue,
    context: Context,
    *,
    beyond_stock: float = CLOSE_TO_CURVE,
    beyond_derived: float = 0.03,
    beyond_derived_if_stock: float = STOCK_MARGIN,
) -> str | None:
    """Peng-Robinson must follow the measured vapour pressure, in ln P, about as well as with stock thermo's constants,
    and as with the omega that is derived from Tb."""
    omega, evidence = candidate.value, context.evidence
    if not (boiling_set := _testable(omega, context)) or not (curve := evidence.reference_curve(boiling_set[0])):
        return None
    Tb, Tc, Pc = boiling_set
    margin = beyond_derived_if_stock if (Tc, Pc, omega) == evidence.stock else beyond_derived
    is_worse_than_stock = evidence.deviation_beyond_stock(Tb, (Tc, Pc, omega)) > beyond_stock
    if is_worse_than_stock or curve.deviation(Tc, Pc, omega) > curve.deviation_through(Tb, Tc, Pc) + margin:
        return strays_from(curve)
    return None


@rule("cubic-far-from-curve", Stage.CUBIC_FIT, of="omega", example=Example("2-pentanol", "omega"))
def cubic_far_from_curve(
    selected: Constants, evidence: Evidence, *, ln_P: float = 0.7, beyond_stock: float = STOCK_MARGIN
) -> str | None:
    """Where Peng-Robinson cannot be made to follow a stored vapour pressure, one of the two is wrong."""
    ours = selected["Tc"].value, selected["Pc"].value, selected["omega"].value
    curve = next((curve for curve in evidence.curves if curve.points), None)
    if not curve or (deviation := curve.deviation(*ours)) == math.inf:
        return None
    if deviation <= ln_P and not (evidence.stock and curve.deviation_beyond(ours, evidence.stock) > beyond_stock):
        return None
    text = f"PR is up to a factor of {math.exp(deviation):.3g} from the stored vapour-pressure curve {curve.table}"
    if "Tb" in selected and not curve.admits(selected["Tb"].value):
        text += ", which does not lead to the selected Tb"
    return text


def strays_from(curve: VapourCurve) -> str:
    return f"with it the Peng-Robinson equation strays from the vapour-pressure curve {curve.table}"


def _testable(omega: float, context: Context) -> tuple[float, float, float] | None:
    """Tb, Tc and Pc, unless they are no test of an acentric factor."""
    evidence = context.evidence
    if not {"Tb", "Tc", "Pc"} <= context.selected.keys():
        return None
    Tb, Tc, Pc = (context.selected[name].value for name in ("Tb", "Tc", "Pc"))
    derived, curve = boiling_omega(Tb, Tc, Pc), evidence.reference_curve(Tb)
    if derived is None or (not evidence.is_organic and not evidence.is_edited and derived < LEAST_METALLIC_OMEGA):
        return None
    # A compound such as CO2 has no liquid at 1 atm, and its Tb is where it sublimes.
    sublimes = curve and curve.evaluated and not curve.Tb and curve.deviation(Tc, Pc, omega) < FAR_FROM_CURVE
    return None if sublimes else (Tb, Tc, Pc)
