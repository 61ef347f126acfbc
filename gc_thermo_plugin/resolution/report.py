"""What the user is told of the stored values: a note for a rejection that matters, and under `why` every one."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from ..property_records import CURVES, PROPERTIES
from ..provider import Estimate, written
from ..verdicts import Status, Verdict
from .curves import ResolvedCurves
from .evidence import Evidence, Finding
from .rules import passed_over
from .rules.rank import Standing
from .selection import Selection
from .sources.constants import StoredValue


@dataclass(frozen=True)
class Report:
    """`stored` holds every candidate of each constant. Called with a property, it gives the verdicts."""

    evidence: Evidence
    selection: Selection
    stored: Mapping[str, Sequence[StoredValue]]
    curves: ResolvedCurves

    def notes(self, name: str) -> list[str]:
        """On a selected value. That a stored estimate was passed over, or the like, is nothing to act on."""
        return [
            _rejection(candidate, finding)
            for candidate in self.stored.get(name, ())
            if (finding := self.selection.rejected.get(candidate)) and not finding.is_routine
            if candidate.kind != "estimated" and not self._is_selected(candidate)
        ]

    def reasons(self, name: str) -> list[str]:
        """Why a property has no value, though some are stored."""
        default = self.evidence.default(name)
        told = (s for s in self.stored.get(name, ()) if s in self.selection.rejected or s is default)
        return [_rejection(s, self.selection.rejected.get(s) or self._passed_over(s)) for s in told]

    def __call__(self, name: str) -> list[Verdict]:
        verdicts = list(self._of_constant(name)) if name in PROPERTIES else []
        return verdicts + (self.curves.verdicts(self.selection.values, name) if name in CURVES else [])

    def _of_constant(self, name: str) -> Iterator[Verdict]:
        candidates = self.stored.get(name, ())
        if selected := self.selection.values.get(name):
            yield _verdict(selected, "selected")
            yield from (_verdict(selected, "doubted", finding) for finding in self.selection.doubts.get(name, ()))
        for candidate in candidates:
            if self._is_selected(candidate):
                continue
            if finding := self.selection.rejected.get(candidate) or self.evidence.implausible.get(candidate):
                yield _verdict(candidate.as_estimate(), "rejected", finding)
            else:
                yield _verdict(candidate.as_estimate(), "passed over", self._passed_over(candidate))
        for curve, finding in self.evidence.rejected_curves.items() if name == "Tb" else ():
            source = f"the vapour-pressure curve {curve.table}, as evidence"
            yield Verdict(None, "K", "measured", source, "rejected", finding.rule, finding.text)

    def _is_selected(self, candidate: StoredValue) -> bool:
        selected = self.selection.values.get(candidate.name)
        is_taken = self.selection.taken.get(candidate.name) == candidate
        return (
            selected is not None
            and selected.value == candidate.value
            and (is_taken or selected.source == candidate.source)
        )

    def _passed_over(self, candidate: StoredValue) -> Finding:
        name = candidate.name
        is_own = name in self.evidence.own or name in self.curves.subject.known
        return passed_over(Standing(candidate.kind, self.selection.values.get(name), is_own, self.curves.replace))


def _rejection(candidate: StoredValue, finding: Finding) -> str:
    return (
        f"rejected {written(candidate.value, PROPERTIES[candidate.name].unit)} from {candidate.label}: {finding.text}"
    )


def _verdict(e: Estimate, status: Status, finding: Finding | None = None) -> Verdict:
    rule, reason = (finding.rule, finding.text) if finding else (None, None)
    return Verdict(float(e.value), e.unit, e.kind, e.source, status, rule, reason)
