"""Physical reasons why a stored value cannot be right. No model's prediction enters."""

from collections.abc import Mapping

from ..physics.constants import ATMOSPHERE, ZC_POSSIBLE, R
from ..physics.cubics import boiling_omega
from ..physics.thermodynamics import lowest_boiling_point
from ..provider import possible
from ..substance import Substance
from .stored import Stored

OMEGA_RANGE = (-0.1, 2.2)
ZC_PLAUSIBLE = (0.155, 0.33)
#: Below this lie only the quantum gases, so a lower omega that is derived shows a wrong Tc.
LEAST_METALLIC_OMEGA = -0.2
# Large aromatics melt near 850 K, and the boiling points of n-alkanes tend to about 1080 K.
_HOTTEST = {"Tm": 900, "Tb": 1100}


def confirmed(s: Stored, stored: Mapping[str, list[Stored]]) -> bool:
    """Whether another source, not an estimate, has a boiling point within 5 K."""
    return sum(abs(other.value - s.value) < 5 and other.kind != "estimated" for other in stored["Tb"]) > 1


def objection(s: Stored, substance: Substance, stored: Mapping[str, list[Stored]]) -> str | None:
    """What speaks against a value taken alone. All but the first rule are for organic compounds."""
    value, atoms = s.value, sum(count for symbol, count in substance.atoms.items() if symbol != "H")
    if not possible(s.name, value):
        return "outside what any substance has"
    if substance.unsupported or s.is_reference:
        return None
    if s.table == "CRC_INORG" and "H" in substance.atoms and substance.atoms["C"] > 2:
        return "a table of inorganic compounds has this CAS number for another substance"
    if s.name in _HOTTEST and value > _HOTTEST[s.name] and "H" in substance.atoms:
        return f"above {_HOTTEST[s.name]} K, which no organic compound survives"
    if s.name == "Tb" and value < lowest_boiling_point(substance.atoms):
        return "lower than any compound of its size boils: in Celsius, or at reduced pressure"
    if s.name == "Tb" and not confirmed(s, stored):
        melting = [m.value for m in stored.get("Tm", ()) if m.kind == "measured"]
        if melting and value < min(melting):
            return "unconfirmed, and below the melting point"
        if any(c.is_curve and value < c.value - 30 for c in stored["Tb"]):
            return "unconfirmed, and over 30 K below where its vapour-pressure curve reaches 1 atm"
    if s.name == "Hvap_298" and value > 1e3 * (40 + 15 * atoms):
        return "above 40 + 15 kJ/mol an atom"
    if s.name == "S0g" and value < 170 + 4 * atoms:
        return "below the translational and rotational entropy of a gas"
    if s.name == "Cpg" and value < 15 + 6 * atoms:
        return "below 15 + 6 J/(mol K) an atom"
    if s.name == "RI" and not 1.15 < value < 1.9:
        return "outside 1.15 to 1.9"
    if s.name.startswith("Vml") and not 0.4 < substance.MW / value / 1e6 < 4.5:
        return "density outside 0.4 to 4.5 g/cm3"
    return None


def contradiction(name: str, values: Mapping[str, float], organic: bool = True) -> str | None:
    """How the value of `name` clashes with the others."""
    Tb, Tc, Pc, Vc, omega = (values.get(key) for key in ("Tb", "Tc", "Pc", "Vc", "omega"))
    least, most = (0.5, 0.95) if organic else (0, 1)
    if name in ("Tb", "Tc") and Tb and Tc and not least < Tb / Tc < most:
        return f"Tb/Tc outside {least} to {most}"
    least, most = (0.12, 0.36) if organic else ZC_POSSIBLE
    if name in ("Tc", "Pc", "Vc") and Tc and Pc and Vc and not least < Pc * Vc / (R * Tc) < most:
        return f"Zc outside {least} to {most}"
    if name in ("Tb", "Pc") and Tb and Pc and Pc <= ATMOSPHERE:
        return "with Pc below 1 atm there is no boiling point"
    if not organic:
        return None
    if name == "Pc" and values[name] < 1.2 * ATMOSPHERE:
        return "too close to 1 atm for a boiling point"
    if name in ("Tb", "Tc", "Pc", "omega") and Tb and Tc and Pc:
        implied = boiling_omega(Tb, Tc, Pc)
        if implied is None or not OMEGA_RANGE[0] < implied < OMEGA_RANGE[1]:
            return "Tb, Tc and Pc imply an impossible acentric factor"
        if omega is not None and abs(omega - implied) > 0.1:
            return "omega over 0.1 from what Tb, Tc and Pc imply"
    if name == "Hvap_298" and Tb and Tb > 300 and values[name] < 70 * Tb:
        return "far below Trouton's rule"
    if name == "Hvap_Tb" and Tb and not 55 < values[name] / Tb < 150:
        return "entropy of vaporisation outside 55 to 150 J/(mol K)"
    return None
