"""Selected values that cannot be true together. These rules reject nothing: they give notes, and warn of the user's.

Their ranges are wider than those that reject a stored value, since a note should point to a mistake, not to a rarity.
"""

import math
from collections.abc import Mapping
from typing import NamedTuple

from ...heat_capacity import T_STANDARD
from ...physics.cubics import boiling_omega, boiling_ratio
from ...physics.thermodynamics import entropy_of_elements, gibbs_of_formation
from ...property_records import PROPERTIES, SIGNED
from ...provider import written
from ...substance import Substance
from ..evidence import Evidence
from ..tolerances import DISTINCT_TEMPERATURES, ZC_ORGANIC, Range
from .consistency import critical_compressibility
from .definition import Example, Stage, rule


class SelectedSet(NamedTuple):
    """`eos` is the cubic equation that is to boil at Tb."""

    values: Mapping[str, float]
    substance: Substance
    eos: str


class Conflict(NamedTuple):
    """The note goes to the first of the `names` that has a value."""

    names: tuple[str, ...]
    text: str


@rule("far-from-measurement", Stage.OWN_VALUE, example=Example("toluene", "Tc", {"Tc": "450 K"}))
def far_from_measurement(
    name: str, value: float, evidence: Evidence, *, factor_in_T: float = 1.25, factor_otherwise: float = 2
) -> str | None:
    """A value of yours that is this far from a confirmed measurement is in another unit, and no better measurement."""
    measured = [s for s in evidence.stored.get(name, ()) if s.kind == "measured" and s not in evidence.implausible]
    if name in SIGNED or not any(s.is_reference or not evidence.consensus[name].is_lone(s.value) for s in measured):
        return None
    unit = PROPERTIES[name].unit
    limit = math.log(factor_in_T if unit == "K" else factor_otherwise)
    if all(abs(math.log(value / s.value)) > limit for s in measured):
        stored = f"{written(measured[0].value, unit)} ({measured[0].label})"
        return f"{name} = {written(value, unit)} is far from the measured {stored}"
    return None


@rule("melts-above-Tc", Stage.CONFLICT, of="Tm Tc", example=Example("boric acid", "Tm"))
def melts_above_Tc(selected: SelectedSet) -> Conflict | None:
    """There is no liquid above the critical point."""
    Tm, Tc = map(selected.values.get, ("Tm", "Tc"))
    if Tm and Tc and Tm >= Tc:
        return Conflict(("Tm", "Tc"), "Tm is not below Tc, so there is no liquid: it decomposes, or one is wrong")
    return None


@rule("melts-above-Tb", Stage.CONFLICT, of="Tb Tm", example=Example("carbon dioxide", "Tb"))
def melts_above_Tb(selected: SelectedSet) -> Conflict | None:
    """Such a solid has no liquid at 1 atm."""
    Tm, Tb, Tc = map(selected.values.get, ("Tm", "Tb", "Tc"))
    if Tm and Tb and Tb < Tm < (Tc or math.inf):
        return Conflict(("Tb", "Tm"), "Tb lies below Tm: the solid sublimes or decomposes, or one is wrong")
    return None


@rule("boils-above-Tc", Stage.CONFLICT, of="Tb Tc", example=Example("phenanthrene", "Tb", replace="none"))
def boils_above_Tc(selected: SelectedSet) -> Conflict | None:
    """Nothing boils above its critical point."""
    Tb, Tc = map(selected.values.get, ("Tb", "Tc"))
    return Conflict(("Tb", "Tc"), "Tb is not below Tc") if Tb and Tc and Tb >= Tc else None


@rule("cubic-does-not-boil-at-Tb", Stage.CONFLICT, of="omega Tb Tc Pc", example=Example("carbon dioxide", "omega"))
def cubic_does_not_boil_at_Tb(
    selected: SelectedSet,
    *,
    organic_omega: Range = Range(-0.05, 2.5),
    inorganic_omega: Range = Range(PROPERTIES["omega"].least, 2.5),
    within_K: float = DISTINCT_TEMPERATURES,
) -> Conflict | None:
    """Tb, Tc and Pc must imply an acentric factor that such a fluid can have, and the equation of state must boil at
    Tb with the selected one. Methane has 0.01, and only the quantum gases and some metals lie far below."""
    Tb, Tc, Pc, omega = map(selected.values.get, ("Tb", "Tc", "Pc", "omega"))
    if not (Tb and Tc and Pc and Tb < Tc):
        return None
    names, implied = ("omega", "Tb", "Tc", "Pc"), boiling_omega(Tb, Tc, Pc, selected.eos)
    if implied not in (inorganic_omega if selected.substance.unsupported else organic_omega):
        size = "no acentric factor" if implied is None else f"an acentric factor of {implied:.2f}"
        return Conflict(names, f"Tb, Tc and Pc imply {size}, which no such fluid has")
    if omega is not None and omega != implied:
        boiling = Tc * (boiling_ratio(Pc, omega, selected.eos) or 0)
        if abs(boiling - Tb) > within_K:
            return Conflict(names, f"with this omega {selected.eos} boils at {boiling:.0f} K, not at Tb")
    return None


@rule("unusual-Zc", Stage.CONFLICT, of="Vc Tc Pc", example=Example("10544-72-6", "Vc"))
def unusual_Zc(
    selected: SelectedSet, *, organic: Range = ZC_ORGANIC, inorganic: Range = Range(0.1, 0.45)
) -> Conflict | None:
    """The critical compressibility varies little among fluids of one kind."""
    usual = inorganic if selected.substance.unsupported else organic
    if (Zc := critical_compressibility(selected.values)) is not None and Zc not in usual:
        return Conflict(("Vc", "Tc", "Pc"), f"Tc, Pc and Vc give Zc = {Zc:.2f}, outside {usual}")
    return None


@rule("Hvap-rises", Stage.CONFLICT, of="Hvap_298 Hvap_Tb", example=Example("triethylene glycol", "Hvap_298"))
def Hvap_rises(selected: SelectedSet, *, least_span_K: float = 30, share_times_span_K: float = 10) -> Conflict | None:
    """The enthalpy of vaporisation falls with temperature. A rise counts once its share, times the span from 25 C to
    Tb, is beyond the scatter of the data."""
    Tb, at_Tb, at_298 = map(selected.values.get, ("Tb", "Hvap_Tb", "Hvap_298"))
    if not (Tb and at_Tb and at_298):
        return None
    span = Tb - T_STANDARD
    if abs(span) > least_span_K and (at_298 / at_Tb - 1) * span < -share_times_span_K:
        return Conflict(("Hvap_298", "Hvap_Tb"), "the enthalpy of vaporisation would rise with T")
    return None


@rule(
    "far-from-Trouton",
    Stage.CONFLICT,
    of="Hvap_Tb Tb",
    scope="organic",
    example=Example("1-methylcyclohexanol", "Hvap_Tb", replace="compiled"),
)
def far_from_Trouton(selected: SelectedSet, *, entropy: Range = Range(50, 170)) -> Conflict | None:
    """The entropy of vaporisation of an organic liquid is near 88 J/(mol K)."""
    Tb, Hvap = map(selected.values.get, ("Tb", "Hvap_Tb"))
    if Tb and Hvap and Hvap / Tb not in entropy:
        return Conflict(("Hvap_Tb", "Tb"), f"Hvap_Tb/Tb is {Hvap / Tb:.0f} J/(mol K), far from Trouton's 88")
    return None


@rule(
    "two-liquid-volumes",
    Stage.CONFLICT,
    of="Vml_STP Vml_293",
    example=Example("toluene", "Vml_STP", {"Vml_293": "106 cm3/mol", "Vml_STP": "96 cm3/mol"}),
)
def two_liquid_volumes(selected: SelectedSet, *, ratio: Range = Range(0.995, 1.2)) -> Conflict | None:
    """From 20 to 25 C a liquid expands a little, and by more only near its critical point."""
    cold, warm = map(selected.values.get, ("Vml_293", "Vml_STP"))
    if cold and warm and warm / cold not in ratio:
        return Conflict(("Vml_STP", "Vml_293"), "the liquid volumes at 20 and 25 C do not belong to one liquid")
    return None


@rule(
    "liquid-volume-above-Vc",
    Stage.CONFLICT,
    of="Vml_293 Vml_STP Vc",
    example=Example("triphenyl phosphate", "Vml_293", replace="none"),
)
def liquid_volume_above_Vc(selected: SelectedSet) -> Conflict | None:
    """A liquid is denser than its critical point."""
    Vc = selected.values.get("Vc")
    for name in ("Vml_293", "Vml_STP"):
        if Vc and selected.values.get(name, 0) > Vc:
            return Conflict((name, "Vc"), "the liquid's volume is above the critical volume")
    return None


@rule(
    "Gfg-against-Hfg-and-S0g",
    Stage.CONFLICT,
    of="Gfg Hfg S0g",
    example=Example("toluene", "Gfg", {"Hfg": "50 kJ/mol", "S0g": "321 J/(mol K)", "Gfg": "100 kJ/mol"}),
)
def Gfg_against_Hfg_and_S0g(selected: SelectedSet, *, within_J_per_mol: float = 1e3) -> Conflict | None:
    """Where all three are yours, none can follow the others, and thermo takes Gfg from Hfg and S0g."""
    Hfg, S0g, Gfg = map(selected.values.get, ("Hfg", "S0g", "Gfg"))
    elements = entropy_of_elements(selected.substance.atoms)
    if Hfg is None or Gfg is None or not S0g or not elements:
        return None
    implied = gibbs_of_formation(Hfg, S0g, elements)
    if abs(implied - Gfg) > within_J_per_mol:
        return Conflict(("Gfg", "Hfg", "S0g"), f"Hfg and S0g give Gfg = {implied / 1e3:.1f} kJ/mol, which thermo uses")
    return None
