"""Physical reasons why a stored value, or a vapour-pressure curve, cannot be right. No estimate of ours enters."""

from ...physics.thermodynamics import HIGHEST_TB_FLOOR, TB_FLOOR_PER_ROOT, lowest_boiling_point
from ...property_records import possible
from ..evidence import Evidence, heavy_atoms
from ..sources.constants import StoredValue
from ..sources.errata import erratum
from ..sources.vapour_pressure import LEAST_ENTROPY_OF_VAPORISATION, VapourCurve, is_too_flat
from ..tolerances import DISTINCT_TEMPERATURES, Range
from .definition import Example, Stage, rule


@rule("sublimation-curve", Stage.VAPOUR_PRESSURE, of="Tb", example=Example("chloranil", "Tb"))
def sublimation_curve(curve: VapourCurve, evidence: Evidence) -> str | None:
    """A curve that ends below every measured melting point is that of the solid."""
    return "it ends below the melting point" if curve.Tmax <= evidence.lowest_measured_Tm else None


@rule(
    "flat-curve",
    Stage.VAPOUR_PRESSURE,
    of="Tb",
    scope="organic",
    example=Example("acetyl fluoride", "Tb"),
    shared={"least_entropy_over_R": LEAST_ENTROPY_OF_VAPORISATION},
)
def flat_curve(curve: VapourCurve, evidence: Evidence) -> str | None:
    """The slope of a vapour pressure gives the entropy of vaporisation, which is about 10.5 R by Trouton's rule."""
    if is_too_flat(curve.pressure, curve.Tmin, curve.Tmax):
        return "it rises more slowly with temperature than any such liquid's"
    return None


@rule("faulty-table", Stage.PLAUSIBILITY, example=Example("perfluorohexane", "Hfg"))
def faulty_table(candidate: StoredValue, evidence: Evidence) -> str | None:
    """The errata reject this property of this table as a whole."""
    fault = erratum("reject", candidate.table, candidate.name)
    return fault.reason if fault else None


@rule("impossible-value", Stage.PLAUSIBILITY, example=Example("sodium bromide", "omega"))
def impossible_value(candidate: StoredValue, evidence: Evidence) -> str | None:
    """Each property has bounds that no substance passes."""
    return None if possible(candidate.name, candidate.value) else "outside what any substance has"


@rule(
    "too-hot-for-an-organic",
    Stage.PLAUSIBILITY,
    of="Tb Tm",
    scope="organic",
    example=Example("ovalene", "Tm", replace="none"),
)
def too_hot(
    candidate: StoredValue, evidence: Evidence, *, highest_Tm: float = 900, highest_Tb: float = 1100
) -> str | None:
    """Large aromatics melt near 850 K, and the boiling points of the n-alkanes tend to about 1080 K."""
    highest = highest_Tm if candidate.name == "Tm" else highest_Tb
    if candidate.value > highest and "H" in evidence.substance.atoms:
        return f"above {highest} K, which no organic compound survives"
    return None


@rule(
    "Tb-too-low-for-its-size",
    Stage.PLAUSIBILITY,
    of="Tb",
    scope="organic",
    example=Example("metepa", "Tb"),
    shared={"K_per_root_of_atoms": TB_FLOOR_PER_ROOT, "highest_floor_K": HIGHEST_TB_FLOOR},
)
def Tb_too_low(candidate: StoredValue, evidence: Evidence) -> str | None:
    """Dispersion forces set a floor under Tb, which grows with the root of the number of heavy atoms but fluorine."""
    if candidate.value < lowest_boiling_point(evidence.substance.atoms):
        return "lower than any compound of its size boils: in Celsius, or at reduced pressure"
    return None


@rule(
    "Tb-below-Tm",
    Stage.PLAUSIBILITY,
    of="Tb",
    scope="organic",
    example=Example("maleic hydrazide", "Tb"),
    shared={"confirmed_within_K": DISTINCT_TEMPERATURES},
)
def Tb_below_Tm(candidate: StoredValue, evidence: Evidence) -> str | None:
    """A boiling point below every measured melting point, which no other source confirms, was taken under vacuum."""
    if candidate.value < evidence.lowest_measured_Tm and not evidence.confirms_Tb(candidate):
        return "unconfirmed, and below the melting point"
    return None


@rule(
    "Tb-below-its-curve",
    Stage.PLAUSIBILITY,
    of="Tb",
    scope="organic",
    example=Example("3-nitrobenzaldehyde", "Tb", replace="none"),
)
def Tb_below_its_curve(candidate: StoredValue, evidence: Evidence, *, gap_K: float = 30) -> str | None:
    """An unconfirmed boiling point far below where a vapour-pressure curve reaches 1 atm was taken under vacuum."""
    is_below = any(other.is_curve and candidate.value < other.value - gap_K for other in evidence.stored["Tb"])
    if is_below and not evidence.confirms_Tb(candidate):
        return f"unconfirmed, and over {gap_K} K below where its vapour-pressure curve reaches 1 atm"
    return None


@rule(
    "Hvap-too-high", Stage.PLAUSIBILITY, of="Hvap_298", scope="organic", example=Example("propyl pivalate", "Hvap_298")
)
def Hvap_too_high(
    candidate: StoredValue, evidence: Evidence, *, base_kJ: float = 40, kJ_per_atom: float = 15
) -> str | None:
    """Even hydrogen bonds add only so much for each heavy atom."""
    if candidate.value > 1e3 * (base_kJ + kJ_per_atom * heavy_atoms(evidence.substance)):
        return f"above {base_kJ} + {kJ_per_atom} kJ/mol an atom"
    return None


@rule("entropy-too-low", Stage.PLAUSIBILITY, of="S0g", scope="organic", example=Example("12141-11-6", "S0g"))
def entropy_too_low(
    candidate: StoredValue, evidence: Evidence, *, base: float = 170, per_atom: float = 4
) -> str | None:
    """Translation and rotation alone give a gas this entropy, in J/(mol K)."""
    if candidate.value < base + per_atom * heavy_atoms(evidence.substance):
        return "below the translational and rotational entropy of a gas"
    return None


@rule("Cpg-too-low", Stage.PLAUSIBILITY, of="Cpg", scope="organic", example=Example("5910-32-7", "Cpg"))
def Cpg_too_low(candidate: StoredValue, evidence: Evidence, *, base: float = 15, per_atom: float = 6) -> str | None:
    """Each heavy atom adds vibrations, and with them heat capacity, in J/(mol K)."""
    if candidate.value < base + per_atom * heavy_atoms(evidence.substance):
        return f"below {base} + {per_atom} J/(mol K) an atom"
    return None


@rule(
    "refractive-index-range",
    Stage.PLAUSIBILITY,
    of="RI",
    scope="organic",
    example=Example("4-methyl-3-penten-2-ol", "RI"),
)
def refractive_index_range(
    candidate: StoredValue, evidence: Evidence, *, usual: Range = Range(1.15, 1.9)
) -> str | None:
    """Organic liquids lie between the perfluorocarbons and the iodides."""
    return None if candidate.value in usual else f"outside {usual}"


@rule("density-range", Stage.PLAUSIBILITY, of="Vml_293 Vml_STP", scope="organic", example=Example("ethane", "Vml_293"))
def density_range(candidate: StoredValue, evidence: Evidence, *, g_per_cm3: Range = Range(0.4, 4.5)) -> str | None:
    """Organic liquids lie between propane and the iodides, unless they are close to their critical point."""
    return None if evidence.substance.MW / candidate.value / 1e6 in g_per_cm3 else f"density outside {g_per_cm3} g/cm3"
