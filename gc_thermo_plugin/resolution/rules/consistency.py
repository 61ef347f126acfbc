"""Relations between constants that a stored value must keep with those selected before it."""

from collections.abc import Mapping, Sequence

from ...heat_capacity import T_STANDARD
from ...physics.constants import ATMOSPHERE, ZC_POSSIBLE, R
from ...physics.cubics import boiling_omega
from ...property_records import PROPERTIES
from ...provider import Constants, Estimate
from ..evidence import Context
from ..sources.constants import StoredValue
from ..tolerances import DISTINCT_TEMPERATURES, OMEGA_OF_A_CUBIC, ZC_ORGANIC, Range
from .definition import Example, Stage, rule

#: The selected values, with the candidate among them.
Numbers = Mapping[str, float]


def critical_compressibility(values: Numbers) -> float | None:
    Tc, Pc, Vc = map(values.get, ("Tc", "Pc", "Vc"))
    return Pc * Vc / (R * Tc) if Tc and Pc and Vc else None


@rule(
    "your-other-volume",
    Stage.DEPENDENCE,
    of="Vml_293 Vml_STP",
    routine=True,
    example=Example("toluene", "Vml_293", {"Vml_STP": "110 cm3/mol"}),
)
def your_other_volume(candidate: StoredValue, context: Context) -> str | None:
    """The liquid's volume at 20 C follows from yours at 25 C, and the reverse."""
    other = "Vml_293" if candidate.name == "Vml_STP" else "Vml_STP"
    return f"it would contradict your {other}" if other in context.evidence.own else None


@rule("row-of-a-rejected-Tc", Stage.DEPENDENCE, of="Pc Vc", example=Example("methylcyclopentane", "Pc"))
def row_of_a_rejected_Tc(candidate: StoredValue, context: Context, *, Tc_share: float = 0.03) -> str | None:
    """Where a table's Tc was rejected and is far from the selected one, its row is probably another compound's."""
    Tc = context.selected.get("Tc")
    if not Tc or Tc.kind == "user" or candidate.is_reference:
        return None
    of_row = next((s for s in context.rejected if (s.name, s.label) == ("Tc", candidate.label)), None)
    return "the Tc that it goes with was rejected" if of_row and abs(of_row.value / Tc.value - 1) > Tc_share else None


@rule("Tb-over-Tc", Stage.CONSISTENCY, of="Tb Tc", scope="organic", example=Example("toluene", "Tc", {"Tb": "300 C"}))
def Tb_over_Tc(values: Numbers, *, ratio: Range = Range(0.5, 0.95)) -> str | None:
    """Tb/Tc rises from 0.59 for methane towards 0.9 for the heaviest molecules. It matters beside a Tb or a Tc of
    yours, since `implied-omega` catches the stored sets."""
    Tb, Tc = values.get("Tb"), values.get("Tc")
    return f"Tb/Tc outside {ratio}" if Tb and Tc and Tb / Tc not in ratio else None


@rule("Tc-below-Tb", Stage.CONSISTENCY, of="Tb Tc", scope="inorganic", example=Example("potassium iodide", "Tc"))
def Tc_below_Tb(values: Numbers) -> str | None:
    """Nothing boils above its critical point."""
    Tb, Tc = values.get("Tb"), values.get("Tc")
    return "Tb/Tc outside 0 to 1" if Tb and Tc and not 0 < Tb / Tc < 1 else None


@rule("Zc-of-an-organic", Stage.CONSISTENCY, of="Tc Pc Vc", scope="organic", example=Example("methylhydrazine", "Vc"))
def Zc_of_an_organic(values: Numbers, *, Zc: Range = ZC_ORGANIC) -> str | None:
    """The critical compressibility of organic compounds varies little."""
    found = critical_compressibility(values)
    return f"Zc outside {Zc}" if found is not None and found not in Zc else None


@rule("Zc-of-any-fluid", Stage.CONSISTENCY, of="Tc Pc Vc", scope="inorganic", example=Example("copper", "Vc"))
def Zc_of_any_fluid(values: Numbers, *, Zc: Range = Range(*ZC_POSSIBLE)) -> str | None:
    """That of metals and salts varies more, but has bounds too."""
    found = critical_compressibility(values)
    return f"Zc outside {Zc}" if found is not None and found not in Zc else None


@rule("Pc-below-1-atm", Stage.CONSISTENCY, of="Tb Pc", example=Example("pyrvinium pamoate", "Pc", replace="none"))
def Pc_below_one_atmosphere(values: Numbers) -> str | None:
    """A liquid boils only below its critical pressure."""
    Tb, Pc = values.get("Tb"), values.get("Pc")
    return "with Pc below 1 atm there is no boiling point" if Tb and Pc and Pc <= ATMOSPHERE else None


@rule(
    "implied-omega", Stage.CONSISTENCY, of="Tb Tc Pc omega", scope="organic", example=Example("tetratetracontane", "Pc")
)
def implied_omega(values: Numbers, *, omega: Range = OMEGA_OF_A_CUBIC) -> str | None:
    """Tb, Tc and Pc fix the acentric factor with which Peng-Robinson boils at Tb, which must be a liquid's."""
    Tb, Tc, Pc = map(values.get, ("Tb", "Tc", "Pc"))
    if Tb and Tc and Pc and boiling_omega(Tb, Tc, Pc) not in omega:
        return "Tb, Tc and Pc imply an impossible acentric factor"
    return None


@rule(
    "omega-far-from-implied",
    Stage.CONSISTENCY,
    of="Tb Tc Pc omega",
    scope="organic",
    example=Example("valeric acid", "omega"),
)
def omega_far_from_implied(values: Numbers, *, gap: float = 0.1) -> str | None:
    """An acentric factor far from that one belongs to other constants."""
    Tb, Tc, Pc, omega = map(values.get, ("Tb", "Tc", "Pc", "omega"))
    implied = boiling_omega(Tb, Tc, Pc) if Tb and Tc and Pc else None
    if omega is not None and implied is not None and abs(omega - implied) > gap:
        return f"omega over {gap} from what Tb, Tc and Pc imply"
    return None


@rule(
    "Hvap-below-Trouton", Stage.CONSISTENCY, of="Hvap_298", scope="organic", example=Example("vinyl ether", "Hvap_298")
)
def Hvap_below_Trouton(values: Numbers, *, least_entropy: float = 70, least_Tb: float = 300) -> str | None:
    """Below its boiling point, a liquid's Hvap is at least about Trouton's 88 J/(mol K) times Tb."""
    Tb = values.get("Tb", 0)
    return "far below Trouton's rule" if Tb > least_Tb and values["Hvap_298"] < least_entropy * Tb else None


@rule("Trouton", Stage.CONSISTENCY, of="Hvap_Tb", scope="organic", example=Example("1-methylcyclohexanol", "Hvap_Tb"))
def trouton(values: Numbers, *, entropy: Range = Range(55, 150)) -> str | None:
    """The entropy of vaporisation, in J/(mol K), runs from the dimerised acids' to the polyols'."""
    if (Tb := values.get("Tb")) and values["Hvap_Tb"] / Tb not in entropy:
        return f"entropy of vaporisation outside {entropy} J/(mol K)"
    return None


@rule("formation-identity", Stage.FORMATION, of="Hfg Gfg S0g", example=Example("chloroform", "Gfg"))
def formation_identity(name: str, stored: Estimate, derived: Estimate, *, Gfg_J_per_mol: float = 3e3) -> str | None:
    """Gfg follows exactly from Hfg and S0g. A stored Gfg that is near to that is replaced without a note."""
    if name != "Gfg" or abs(stored.value - derived.value) > Gfg_J_per_mol:
        return f"it contradicts {derived.source}"
    return None


@rule(
    "your-other-Hvap",
    Stage.VAPORISATION,
    of="Hvap_298 Hvap_Tb",
    example=Example("toluene", "Hvap_Tb", {"Hvap_298": "45 kJ/mol"}),
)
def your_other_Hvap(
    stored: Estimate, derived: Estimate, other: str, Tb: float, *, share: float = 0.01, share_per_K: float = 0.0006
) -> str | None:
    """Watson's equation leads from your Hvap to that at the other temperature, within a few per cent for each 100 K."""
    if abs(stored.value / derived.value - 1) > share + share_per_K * abs(Tb - T_STANDARD):
        return f"it contradicts your {other}"
    return None


@rule("flash-point-above-Tb", Stage.FIRE, of="Tflash", example=Example("ethane", "Tflash"))
def flash_point_above_Tb(
    candidate: StoredValue, selected: Constants, *, margin_K: float = DISTINCT_TEMPERATURES
) -> str | None:
    """A liquid gives off enough vapour to burn well before it boils."""
    Tb = selected.get("Tb")
    return "it lies above Tb" if Tb and candidate.value > (Tb.high or Tb.value) + margin_K else None


@rule(
    "fire-points-disagree",
    Stage.FIRE_DOUBT,
    of="Tflash Tautoignition",
    example=Example("acetone", "Tautoignition"),
    shared={f"{name}_within_K": PROPERTIES[name].agreement.absolute for name in ("Tflash", "Tautoignition")},
)
def fire_points_disagree(kept: Sequence[StoredValue]) -> str | None:
    """These depend on the apparatus, so the first source is taken without a vote, and a wide spread gets a note."""
    least, most = min(s.value for s in kept), max(s.value for s in kept)
    if most - least > PROPERTIES[kept[0].name].agreement.at(most):
        return f"the sources range from {least:.0f} to {most:.0f} K"
    return None
