"""The vote among sources: a value gives way to one that more independent voices agree on."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass

from ..provider import PROPERTIES, Estimate, written
from .saturation import VapourCurve
from .stored import Stored

# Two values agree when they differ by less than the first plus the second times their size.
_AGREEMENT = {"Tb": (2, 0.005), "Tm": (6, 0), "Tc": (0, 0.012), "Pc": (0, 0.06), "Vc": (0, 0.08), "Hfg": (8e3, 0.02)}
_AGREEMENT |= {"S0g": (0, 0.04), "Hvap_298": (0, 0.08), "Hfus_Tm": (0, 0.15), "Vml_293": (0, 0.03)}
# Tables copy each other. Values that are equal within this share are taken for one, which each copy adds little to.
_COPY, _COPY_WEIGHT = 2e-4, 0.25
_UNSOURCED_WEIGHT = 0.5
_UNSOURCED = {"WIKIDATA", "COMMON_CHEMISTRY"}


@dataclass(frozen=True)
class Voice:
    """`doubt` widens what it agrees with, for a value that was extrapolated."""

    source: str
    value: float
    weight: float
    doubt: float = 0.0
    is_curve: bool = False

    def copies(self, other: "Voice") -> bool:
        """Curves are mostly fitted to the same measurements, so they count as copies of each other."""
        if self.is_curve or other.is_curve:
            return self.is_curve and other.is_curve
        return abs(self.value - other.value) <= _COPY * abs(self.value)


@dataclass(frozen=True)
class Ballot:
    """The voices on one property."""

    name: str
    voices: Sequence[Voice]

    def agree(self, value: float, other: float, doubt: float = 0.0) -> bool:
        absolute, relative = _AGREEMENT.get(self.name, (0, 0.05))
        return abs(value - other) <= max(absolute + relative * abs(value), doubt)

    def backers(self, value: float) -> list[Voice]:
        return [voice for voice in self.voices if self.agree(value, voice.value, voice.doubt)]

    def originals(self, value: float) -> list[Voice]:
        """The backers of a value, without those that copy a weightier one."""
        found: list[Voice] = []
        for voice in sorted(self.backers(value), key=lambda voice: -voice.weight):
            if not any(map(voice.copies, found)):
                found.append(voice)
        return found

    def is_lone(self, value: float) -> bool:
        return len(self.originals(value)) < 2

    def support(self, value: float) -> float:
        originals = self.originals(value)
        return sum(voice.weight for voice in originals) + _COPY_WEIGHT * (len(self.backers(value)) - len(originals))

    def rivals(self, value: float) -> list[float]:
        """The values that disagree with it, the best supported first."""
        backers = self.backers(value)
        return sorted((v.value for v in self.voices if v not in backers), key=self.support, reverse=True)

    def lead(self, value: float, rival: float) -> float:
        """By how much a value is ahead, among the voices that tell the two apart."""
        shared = set(self.backers(value)) & set(self.backers(rival))
        others = Ballot(self.name, [voice for voice in self.voices if voice not in shared or voice.value == value])
        against = Ballot(self.name, [voice for voice in self.voices if voice not in shared])
        return others.support(value) - against.support(rival)

    def outvoted(self, value: float, expected: Callable[[], Estimate | None]) -> str | None:
        """Why a value loses, or None. Our estimate has a say too, and is only asked for in a dispute."""

        def beats(rival: float, value: float) -> bool:
            return self.lead(value, rival) < _lean(expected(), value, rival)

        for rival in self.rivals(value):
            if beats(rival, value) and not any(beats(third, rival) for third in self.rivals(rival)):
                backing = ", and by our estimate" if _lean(expected(), value, rival) > 0 else ""
                return f"outvoted by {self._described(rival)}{backing}"
        return None

    def dissent(self, value: float, told: Collection[float]) -> str | None:
        """A note for a value that won narrowly, against one of which the user is not `told` already."""
        rivals = [rival for rival in self.rivals(value) if not any(self.agree(rival, other) for other in told)]
        close = [rival for rival in rivals if self.lead(value, rival) < 0.5]
        return f"the sources disagree: {self._described(close[0])}" if close else None

    def _described(self, value: float) -> str:
        sources = dict.fromkeys(voice.source for voice in self.backers(value))
        return f"{written(value, PROPERTIES[self.name].unit)} from {', '.join(sources)}"


def ballot(name: str, candidates: Sequence[Stored], curves: Sequence[VapourCurve] = ()) -> Ballot:
    voices = [
        Voice(s.table, s.value, 1 if s.kind == "measured" and s.table not in _UNSOURCED else _UNSOURCED_WEIGHT)
        for s in candidates
        if s.kind != "estimated" and not (name == "Tb" and s.is_curve)
    ]
    for curve in curves if name == "Tb" else ():
        if curve.boiling_range:
            Tb, doubt = curve.boiling_range
            voices.append(Voice(f"the vapour-pressure curve {curve.table}", Tb, 1, doubt, is_curve=True))
    return Ballot(name, voices)


def _lean(expected: Estimate | None, value: float, rival: float) -> float:
    """The estimate's vote for the rival, or against it: half if one lies outside its interval, whole if far outside."""
    if expected is None or expected.low is None or expected.high is None:
        return 0
    near, far = sorted((value, rival), key=lambda x: abs(x - expected.value))
    half_width = abs((expected.high if far > expected.value else expected.low) - expected.value)
    distance = abs(far - expected.value)
    if distance <= half_width or abs(near - expected.value) > distance / 2:
        return 0
    weight = 1 if distance > 2 * half_width else 0.5
    return weight if near == rival else -weight
