"""A cut's constants: the simulated mixture's where the paper holds, and a correlation's for the heavy end."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

from ..errors import EstimationError, shown
from ..heat_capacity import HeatCapacity
from ..physics.cubics import boiling_omega
from ..physics.optics import refractive_index
from ..property_records import PROPERTIES, possible
from ..provider import Estimate, labelled
from . import inspection
from .candidates import CP_TERMS, OTHERS, PAPER
from .correlations import CORRELATIONS, kesler_lee, riazi_daubert_1980, soreide_molar_mass, twu
from .intervals import half_width, width, within
from .mixture import SimulatedMixture

SIMULATED = "skander-chitour"
METHODS = (SIMULATED, *CORRELATIONS)
#: The boiling points in K between which a correlation takes over. Above 500 K, real cuts hold molecules of more
#: rings and branches than the candidates have; the paper's heaviest cut boils at 628 K.
MW_HANDOVER, HANDOVER = (500.0, 600.0), (630.0, 780.0)
_AROMATIC_WATSON_K = (10.3, 11.3)
#: Søreide's MW grows without bound towards 1071 K. From the first of these in g/mol, it levels off to that of C80.
_LEVELLING = (800.0, 1116.0)
#: Hosts take whatever is below its Tm for a solid, and a cut is a liquid in any climate.
_HIGHEST_TM = 233.15
_PER_MASS = ("Vml_293", "Hfg", "S0g")
_PER_MOLE = ("Vc", "Hvap_Tb", "Hvap_298")
_AVERAGED = ", averaged over the simulated mixture"


def checked_method(method: str) -> str:
    if method not in METHODS:
        raise EstimationError(f"a cut has no method {shown(method)}: use one of {', '.join(METHODS)}")
    return method


def handover(value: float, span: tuple[float, float] = HANDOVER) -> float:
    """The correlation's weight: from 0 to 1 across the span, with no kink at either end."""
    x = min(max((value - span[0]) / (span[1] - span[0]), 0), 1)
    return x * x * (3 - 2 * x)


def heavy_molar_mass(Tb: float, d20: float) -> Estimate:
    """Søreide's, which is for the fractions of crude oil. It doubles that of fused aromatics, so they get Twu's."""
    SG = inspection.specific_gravity(d20)
    MW = Estimate(soreide_molar_mass(Tb, SG), "g/mol", "estimated", "soreide")
    aromatic = 1 - handover(inspection.watson_K(Tb, d20), _AROMATIC_WATSON_K)
    MW = _towards(MW, twu(Tb, SG)["MW"], "twu", aromatic) if aromatic else MW
    start, most = _LEVELLING
    if MW.value <= start:
        return MW
    levelled = start + (most - start) * math.tanh((MW.value - start) / (most - start))
    return MW._replace(value=levelled, source=f"{MW.source}, levelled towards C80")


@dataclass(frozen=True)
class Characterisation:
    """What a cut's constants follow from."""

    name: str
    Tb: float
    d20: float
    mixture: SimulatedMixture

    @property
    def SG(self) -> float:
        return float(inspection.specific_gravity(self.d20))

    @cached_property
    def _heaviness(self) -> float:
        return handover(self.Tb)

    @cached_property
    def _twu(self) -> dict[str, float]:
        return twu(self.Tb, self.SG)

    def weight(self, method: str, span: tuple[float, float] = HANDOVER) -> float:
        """A correlation that the user chose, and molecules that the user listed, hold at any boiling point."""
        return handover(self.Tb, span) if method == SIMULATED and self.mixture.candidates.are_shipped else 0.0

    def by_method(self, method: str) -> dict[str, float]:
        """What one method gives on its own."""
        if method == SIMULATED:
            values = {name: self.mixture.mean(name) for name in ("MW", *PAPER)}
            values["RI"] = refractive_index(values.pop("I"))
            # Matters only where the mixture misses Tb, as above the heaviest candidate: Tc must stay above it.
            values["Tc"] *= self.Tb / self.mixture.mean("Tb")
            return values
        try:
            values = CORRELATIONS[method](self.Tb, self.SG)
        except (ValueError, OverflowError):
            values = {}
        if not values or not (values["Tc"] > self.Tb and values["Pc"] > 1.1e5 and 30 < values["MW"] < 3000):
            raise EstimationError(f"{method} breaks down for {self.name}: use the method {SIMULATED}")
        return values

    def molar_mass(self, method: str, hand_over: bool = True) -> Estimate:
        source = method + (_AVERAGED if method == SIMULATED else "")
        MW = Estimate(self.by_method(method)["MW"], "g/mol", "estimated", source)
        if hand_over and (weight := self.weight(method, MW_HANDOVER)):
            correlated = heavy_molar_mass(self.Tb, self.d20)
            MW = _towards(MW, correlated.value, correlated.source, weight)
        # Nothing pure is as heavy as a residue. There the correlations' disagreement shows what is known.
        heavy = self._heaviness
        rival = self._twu["MW"] if heavy else MW.value
        return within(MW, max(width("MW", method, heavy), heavy * abs(math.log(rival / MW.value))))

    def constants(self, method: str, MW: float) -> dict[str, Estimate]:
        """All but Tb and omega, for a mole of this mass."""
        scale = MW / self.mixture.mean("MW")
        scaled = _PER_MASS if method == SIMULATED else _PER_MASS + _PER_MOLE
        averages = self.by_method(SIMULATED) | {key: self.mixture.mean(key) for key in OTHERS}
        averages = {key: value * scale if key in scaled else value for key, value in averages.items()}
        averages["Cpg"] = HeatCapacity([scale * self.mixture.mean(term) for term in CP_TERMS], 200, 1500)
        chosen = {} if method == SIMULATED else self.by_method(method)
        values = {}
        for key, value in (averages | chosen).items():
            source = method if key in chosen else (SIMULATED if key in (*PAPER, "RI") else "gc-gp") + _AVERAGED
            if key != "MW" and possible(key, value):
                values[key] = labelled(key, value, "estimated", source)
        if weight := self.weight(method):
            for key, (value, source) in self._heavy_end(MW).items():
                values[key] = _towards(values[key], value, source, weight)
        values = {key: self._with_interval(key, e, method, MW) for key, e in values.items()}
        return values | {"Tm": _below_ambient(values["Tm"])} if "Tm" in values else values

    def _heavy_end(self, MW: float) -> dict[str, tuple[float, str]]:
        return {
            **{key: (self._twu[key], "twu") for key in ("Tc", "Pc", "Vc")},
            "Hvap_Tb": (riazi_daubert_1980(self.Tb, self.SG)["Hvap_Tb"], "riazi-daubert-1980"),
            "Vml_293": (MW / self.d20 / 1e6, "MW and d20"),
        }

    def _with_interval(self, key: str, e: Estimate, method: str, MW: float) -> Estimate:
        heavy = self._heaviness
        measured = width(key, method, heavy)
        if key == "Hfg":
            # It passes through zero, so its width is in J/g.
            return e._replace(low=e.value - measured * MW, high=e.value + measured * MW)
        # Hardly any heavy hydrocarbon has had its Hvap measured at Tb, but many have at 298 K.
        doubt = heavy * width("Hvap_298", heavy=1) if key == "Hvap_Tb" else 0.0
        if key in ("Tc", "Pc") and heavy:
            rivals = self._twu[key], kesler_lee(self.Tb, self.SG)[key]
            doubt = heavy * min(max(abs(math.log(rival / e.value)) for rival in rivals), 1)
        return within(e, max(measured, doubt))


def _towards(e: Estimate, value: float, source: str, weight: float) -> Estimate:
    if weight < 1:
        source = f"{source} ({weight:.0%}) and {e.source}"
    return e._replace(value=e.value ** (1 - weight) * value**weight, source=source)


def _below_ambient(Tm: Estimate) -> Estimate:
    if Tm.value <= _HIGHEST_TM:
        return Tm.noted("this is no pour point")
    note = (
        f"a cut has no melting point; its molecules' average of {Tm.value:.0f} K would make hosts take it for a solid"
    )
    return labelled("Tm", _HIGHEST_TM, "estimated", "held at -40 C", note)


def with_error_of_Tb(values: Mapping[str, Estimate]) -> dict[str, Estimate]:
    """Tc, Pc and Vc with intervals that hold the error of an estimated Tb too."""
    of_Tb = half_width(values["Tb"])
    # The powers of Tb in Riazi and Daubert's (1980) equations.
    powers = {"Tc": 0.59, "Pc": 2.3, "Vc": 2.4}
    return {key: within(values[key], math.hypot(half_width(values[key]), n * of_Tb)) for key, n in powers.items()}


def acentric_factor(values: Mapping[str, Estimate], known: Mapping[str, float]) -> Estimate | None:
    """The one with which PR boils at Tb. Its interval follows from those of Tc and Pc."""
    Tb, Tc, Pc = (known.get(key) or values[key].value for key in ("Tb", "Tc", "Pc"))
    if (omega := boiling_omega(Tb, Tc, Pc)) is None:
        return None
    of_Tc, of_Pc = (0.0 if key in known else half_width(values[key]) for key in ("Tc", "Pc"))
    moved = boiling_omega(Tb, Tc * math.exp(of_Tc), Pc), boiling_omega(Tb, Tc, Pc / math.exp(of_Pc))
    half = math.hypot(*(omega - other for other in moved if other is not None))
    bounds = (omega - half, omega + half) if half else (None, None)
    return Estimate(omega, PROPERTIES["omega"].unit, "estimated", "PR through Tb, Tc and Pc", *bounds)
