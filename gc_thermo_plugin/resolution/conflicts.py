"""Finds served values that cannot be true together."""

import math
from collections.abc import Collection, Iterator, Mapping
from typing import Any, NamedTuple

from ..heat_capacity import T_STANDARD
from ..physics.constants import R
from ..physics.cubics import boiling_omega, boiling_ratio
from ..physics.thermodynamics import entropy_of_elements, gibbs_of_formation
from ..provider import PROPERTIES, SIGNED, constants_in, written
from ..substance import Substance
from .judging import Evidence

#: An equation of state that boils further than this from Tb, in kelvin, does not describe the liquid.
BOILING_MISS = 5.0


class Conflict(NamedTuple):
    names: tuple[str, ...]
    text: str

    def noted(self, served: Collection[str]) -> str:
        """The value that its note goes to."""
        return next(name for name in self.names if name in served)


def conflicts(values: Mapping[str, float], substance: Substance, eos: str) -> Iterator[Conflict]:
    yield from _critical(values, substance, eos)
    yield from _liquid(values, substance)
    Hfg, S0g, Gfg = map(values.get, ("Hfg", "S0g", "Gfg"))
    elements = entropy_of_elements(substance.atoms)
    if Hfg is not None and Gfg is not None and S0g and elements:
        implied = gibbs_of_formation(Hfg, S0g, elements)
        if abs(implied - Gfg) > 1e3:
            yield Conflict(
                ("Gfg", "Hfg", "S0g"), f"Hfg and S0g give Gfg = {implied / 1e3:.1f} kJ/mol, which thermo uses"
            )


def slips(known: Mapping[str, Any], evidence: Evidence) -> Iterator[Conflict]:
    """The user's values that are too far from a confirmed measurement to be a better one."""
    for name, value in constants_in(known).items():
        measured = [s for s in evidence.stored.get(name, ()) if s.kind == "measured" and s not in evidence.objections]
        if name in SIGNED or not any(s.is_reference or not evidence.ballots[name].is_lone(s.value) for s in measured):
            continue
        unit = PROPERTIES[name].unit
        if all(abs(math.log(value / s.value)) > math.log(1.25 if unit == "K" else 2) for s in measured):
            stored = f"{written(measured[0].value, unit)} ({measured[0].table})"
            yield Conflict((name,), f"{name} = {written(value, unit)} is far from the measured {stored}")


def _critical(values: Mapping[str, float], substance: Substance, eos: str) -> Iterator[Conflict]:
    Tm, Tb, Tc, Pc, Vc, omega = map(values.get, ("Tm", "Tb", "Tc", "Pc", "Vc", "omega"))
    organic = not substance.unsupported
    if Tm and Tc and Tm >= Tc:
        yield Conflict(("Tm", "Tc"), "Tm is not below Tc, so there is no liquid: it decomposes, or one is wrong")
    elif Tm and Tb and Tm > Tb:
        yield Conflict(("Tb", "Tm"), "Tb lies below Tm: the solid sublimes or decomposes, or one is wrong")
    if Tb and Tc and Tb >= Tc:
        yield Conflict(("Tb", "Tc"), "Tb is not below Tc")
    elif Tb and Tc and Pc:
        implied = boiling_omega(Tb, Tc, Pc, eos)
        # Methane has 0.01, and only the quantum gases and some metals lie below -0.05.
        if implied is None or not (-0.05 if organic else -0.6) < implied < 2.5:
            size = "no acentric factor" if implied is None else f"an acentric factor of {implied:.2f}"
            yield Conflict(("omega", "Tb", "Tc", "Pc"), f"Tb, Tc and Pc imply {size}, which no such fluid has")
        elif omega is not None and omega != implied:
            T = Tc * (boiling_ratio(Pc, omega, eos) or 0)
            if abs(T - Tb) > BOILING_MISS:
                yield Conflict(("omega", "Tb", "Tc", "Pc"), f"with this omega {eos} boils at {T:.0f} K, not at Tb")
    least, most = (0.12, 0.36) if organic else (0.1, 0.45)
    if Tc and Pc and Vc and not least < (Zc := Pc * Vc / (R * Tc)) < most:
        yield Conflict(("Vc", "Tc", "Pc"), f"Tc, Pc and Vc give Zc = {Zc:.2f}, outside {least} to {most}")


def _liquid(values: Mapping[str, float], substance: Substance) -> Iterator[Conflict]:
    Tb, Vc, at_Tb, at_298 = map(values.get, ("Tb", "Vc", "Hvap_Tb", "Hvap_298"))
    if at_Tb and at_298 and Tb and abs(Tb - T_STANDARD) > 30 and (at_298 / at_Tb - 1) * (Tb - T_STANDARD) < -10:
        yield Conflict(("Hvap_298", "Hvap_Tb"), "the enthalpy of vaporisation would rise with T")
    if at_Tb and Tb and not substance.unsupported and not 50 < at_Tb / Tb < 170:
        yield Conflict(("Hvap_Tb", "Tb"), f"Hvap_Tb/Tb is {at_Tb / Tb:.0f} J/(mol K), far from Trouton's 88")
    cold, warm = values.get("Vml_293"), values.get("Vml_STP")
    if cold and warm and not 0.995 < warm / cold < 1.2:
        yield Conflict(("Vml_STP", "Vml_293"), "the liquid volumes at 20 and 25 C do not belong to one liquid")
    for name in ("Vml_293", "Vml_STP"):
        if Vc and values.get(name, 0) > Vc:
            yield Conflict((name, "Vc"), "the liquid's volume is above the critical volume")
            break
