"""A cut as one component of a mixture: its formula, its estimates and its own curves."""

from collections.abc import Mapping
from dataclasses import dataclass

from ..curves import Curve
from ..physics.viscosity import WaltherLine
from ..property_records import PROPERTIES
from ..provider import Constants, Estimate
from . import inspection
from .constants import Characterisation, acentric_factor, checked_method, with_error_of_Tb
from .liquid import SOURCES, CutLiquid
from .matching import Match
from .viscosity import Points, Viscosity, cut_viscosity

#: thermo's atomic weights. It works MW out from the formula, so a given one is met with these.
_CARBON, _HYDROGEN = 12.0107, 1.00794
#: Above this share of the mixture, the molecules that lack one of the paper's values get a note.
_NOTED_SHARE = 0.01


@dataclass(frozen=True)
class PseudoComponent:
    """`method` and `MW` are the cut's own. `line` is its viscosity, and `viscosities` what that was fitted to."""

    characterisation: Characterisation
    match: Match
    method: str
    Tb: Estimate
    MW: Estimate
    line: WaltherLine
    viscosities: Points

    @property
    def atoms(self) -> dict[str, float]:
        mean = self.match.mixture.mean
        MW = _CARBON * mean("C") + _HYDROGEN * mean("H") if self.MW.kind == "user" else mean("MW")
        return {symbol: mean(symbol) * self.MW.value / MW for symbol in "CH"}

    @property
    def formula(self) -> str:
        decimals = 9 if self.MW.kind == "user" else 4
        return "".join(f"{symbol}{count:.{decimals}f}" for symbol, count in self.atoms.items())

    @property
    def watson_K(self) -> float:
        return float(inspection.watson_K(self.Tb.value, self.characterisation.d20))

    @property
    def viscosity(self) -> Viscosity:
        return cut_viscosity(self.line, self.Tb, self.watson_K, self.viscosities)

    def curve(self, name: str, constants: Constants) -> Curve | None:
        if name not in ("mul", *SOURCES) or not {"Tb", "Tc", "Pc", "Vml_293"} <= constants.keys():
            return None
        liquid = CutLiquid.of(constants, self.MW.value, self.watson_K)
        return liquid.viscosity_curve(self.line, self.viscosity) if name == "mul" else liquid.curve(name)

    def constants(self, method: str, known: Mapping[str, float]) -> tuple[dict[str, Estimate], dict[str, str]]:
        """By this method, or for "best" by its own; and the reason for each property that is missing."""
        method = self.method if method == "best" else checked_method(method)
        MW = self.MW if method == self.method else self.characterisation.molar_mass(method)
        notes = self.match.doubts()
        if (filled := self.match.mixture.mean("filled")) > _NOTED_SHARE:
            notes.append(f"for {filled:.0%} of the mixture, gc-gp stands in for a value that Skander-Chitour lacks")
        averaged = self.characterisation.constants(method, MW.value)
        values = {key: e._replace(notes=(*notes, *e.notes)) for key, e in averaged.items()} | {"Tb": self.Tb}
        if omega := acentric_factor(values, known):
            values["omega"] = omega
        if self.Tb.kind == "estimated" and "Tb" not in known:
            values |= with_error_of_Tb(values)
        unavailable = dict.fromkeys(PROPERTIES, "it is not averaged over the mixture")
        return values, unavailable | {"omega": "none makes PR boil at Tb with this Tc and Pc"}
