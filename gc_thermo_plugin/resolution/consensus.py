"""The vote among sources: how much independent support each stored value of a property has."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass

from ..property_records import PROPERTIES
from ..provider import Estimate, written
from .sources.constants import StoredValue
from .sources.vapour_pressure import VapourCurve

#: A measurement or a vapour-pressure curve has one vote, and a value without a source has this.
UNSOURCED_VOTE = 0.5
#: Tables copy each other. Values that are equal within this share are taken for one, and each copy adds this vote.
COPY_TOLERANCE, COPY_VOTE = 2e-4, 0.25
#: Our estimate has this vote where its interval excludes one side, and a whole one where twice its interval does.
ESTIMATE_VOTE = 0.5


@dataclass(frozen=True)
class Vote:
    """`uncertainty` widens what it agrees with, for a value that was extrapolated."""

    source: str
    value: float
    weight: float
    uncertainty: float = 0.0
    is_curve: bool = False

    def copies(self, other: "Vote") -> bool:
        """Curves are mostly fitted to the same measurements, so they count as copies of each other."""
        if self.is_curve or other.is_curve:
            return self.is_curve and other.is_curve
        return abs(self.value - other.value) <= COPY_TOLERANCE * abs(self.value)


@dataclass(frozen=True)
class Consensus:
    """The votes on one property."""

    name: str
    votes: Sequence[Vote]

    def agree(self, value: float, other: float, uncertainty: float = 0.0) -> bool:
        return abs(value - other) <= max(PROPERTIES[self.name].agreement.at(value), uncertainty)

    def votes_for(self, value: float) -> list[Vote]:
        return [vote for vote in self.votes if self.agree(value, vote.value, vote.uncertainty)]

    def independent_votes_for(self, value: float) -> list[Vote]:
        """Without those that copy a weightier one."""
        found: list[Vote] = []
        for vote in sorted(self.votes_for(value), key=lambda vote: -vote.weight):
            if not any(map(vote.copies, found)):
                found.append(vote)
        return found

    def is_lone(self, value: float) -> bool:
        return len(self.independent_votes_for(value)) < 2

    def support(self, value: float) -> float:
        independent = self.independent_votes_for(value)
        copies = len(self.votes_for(value)) - len(independent)
        return sum(vote.weight for vote in independent) + COPY_VOTE * copies

    def rivals(self, value: float) -> list[float]:
        """The values that disagree with it, the best supported first."""
        agreeing = self.votes_for(value)
        return sorted((vote.value for vote in self.votes if vote not in agreeing), key=self.support, reverse=True)

    def lead(self, value: float, rival: float) -> float:
        """By how much a value is ahead, among the votes that tell the two apart."""
        shared = set(self.votes_for(value)) & set(self.votes_for(rival))
        in_favour = Consensus(self.name, [vote for vote in self.votes if vote not in shared or vote.value == value])
        against = Consensus(self.name, [vote for vote in self.votes if vote not in shared])
        return in_favour.support(value) - against.support(rival)

    def winning_rival(self, value: float, expected: Callable[[], Estimate | None]) -> float | None:
        """A value that beats this one and is not beaten itself. Our estimate is only asked for in a dispute."""

        def beats(rival: float, value: float) -> bool:
            return self.lead(value, rival) < vote_of_estimate(expected(), value, rival)

        for rival in self.rivals(value):
            if beats(rival, value) and not any(beats(third, rival) for third in self.rivals(rival)):
                return rival
        return None

    def close_rival(self, value: float, margin: float, rejected: Collection[float]) -> float | None:
        """A value that this one leads by less than the margin, and that has not been rejected."""
        rivals = (rival for rival in self.rivals(value) if not any(self.agree(rival, other) for other in rejected))
        return next((rival for rival in rivals if self.lead(value, rival) < margin), None)

    def described(self, value: float) -> str:
        sources = dict.fromkeys(vote.source for vote in self.votes_for(value))
        return f"{written(value, PROPERTIES[self.name].unit)} from {', '.join(sources)}"


def consensus(name: str, candidates: Sequence[StoredValue], curves: Sequence[VapourCurve] = ()) -> Consensus:
    votes = [
        Vote(s.label, s.value, 1 if s.is_sourced else UNSOURCED_VOTE)
        for s in candidates
        if s.kind != "estimated" and not (name == "Tb" and s.is_curve)
    ]
    for curve in curves if name == "Tb" else ():
        if curve.boiling_range:
            Tb, uncertainty = curve.boiling_range
            votes.append(Vote(f"the vapour-pressure curve {curve.table}", Tb, 1, uncertainty, is_curve=True))
    return Consensus(name, votes)


def vote_of_estimate(expected: Estimate | None, value: float, rival: float) -> float:
    """For the rival if positive, and against it if negative. It abstains unless it is twice as near to one."""
    if expected is None or expected.low is None or expected.high is None:
        return 0
    near, far = sorted((value, rival), key=lambda x: abs(x - expected.value))
    half_width = abs((expected.high if far > expected.value else expected.low) - expected.value)
    distance = abs(far - expected.value)
    if distance <= half_width or abs(near - expected.value) > distance / 2:
        return 0
    weight = 1 if distance > 2 * half_width else ESTIMATE_VOTE
    return weight if near == rival else -weight
