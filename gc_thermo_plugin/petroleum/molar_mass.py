"""The boiling point of a cut that is known by its molar mass: the relation that gives MW, run backwards."""

from scipy.optimize import brentq

from ..errors import EstimationError
from ..provider import Estimate, labelled
from . import inspection
from .candidates import shipped
from .constants import MW_HANDOVER, SIMULATED, Characterisation, heavy_molar_mass
from .correlations import soreide_boiling_point
from .intervals import half_width, within
from .mixture import simulated

MW_RANGE = (65.0, 5000.0)


def checked_molar_mass(MW: float | str) -> float:
    value = inspection.number("MW", MW.strip().removesuffix("g/mol") if isinstance(MW, str) else MW)
    if not MW_RANGE[0] <= value <= MW_RANGE[1]:
        advice = "give g/mol, not kg/mol" if 0 < value < 5 else "butane and lighter are compounds, not cuts"
        raise EstimationError(
            f"MW = {value:g} is outside {MW_RANGE[0]:g} to {MW_RANGE[1]:g} g/mol{f': {advice}' * (value < MW_RANGE[0])}"
        )
    return value


def boiling_point(MW: float, d20: float) -> Estimate:
    SG, (coldest, hottest) = inspection.specific_gravity(d20), inspection.TB_RANGE

    implausible = f"MW = {MW:g} g/mol is implausible for a cut with d20 = {d20:g} g/cm3: check both"
    if d20 > inspection.plausible_densities(hottest)[1]:
        raise EstimationError(implausible)

    def molar_mass(Tb: float) -> Estimate:
        return Characterisation("", Tb, d20, simulated({"Tb": Tb, "d20": d20}, shipped())).molar_mass(SIMULATED)

    def excess(Tb: float) -> float:
        # From there on, the mixture need not be solved.
        return (heavy_molar_mass(Tb, d20) if Tb >= MW_HANDOVER[1] else molar_mass(Tb)).value - MW

    span = (MW_HANDOVER[1], hottest) if excess(MW_HANDOVER[1]) < 0 else (coldest, MW_HANDOVER[1])
    is_beyond = excess(span[1]) < 0
    Tb = hottest if is_beyond else brentq(excess, *span, xtol=1e-4) if excess(span[0]) < 0 else coldest
    if not inspection.plausible(Tb, d20):
        raise EstimationError(implausible)
    # The error of MW at a given Tb, turned into one of Tb by the slope of their relation.
    slope = 100 * (soreide_boiling_point(1.01 * MW, SG) / soreide_boiling_point(MW, SG) - 1)
    relation = molar_mass(Tb)
    e = within(labelled("Tb", Tb, "estimated", f"MW and density, by {relation.source}"), slope * half_width(relation))
    return e.noted(f"held at {hottest:g} K, beyond which no correlation holds") if is_beyond else e
