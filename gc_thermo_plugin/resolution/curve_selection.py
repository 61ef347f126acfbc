"""Chooses a curve among thermo's correlations of data, or else ours, and keeps what the rules have found."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from ..curves import Curve
from ..errors import EstimationError
from ..estimators.anchoring import constants_on, through
from ..estimators.curves import estimated_curve, supplied_curve
from ..identity.subjects import Subject
from ..provider import ChosenSource, Constants, chosen_in
from ..substance import Substance
from .evidence import Finding
from .extrapolation import spanning_the_liquid, with_sound_ends
from .own_values import no_such_source
from .rules import first_finding
from .rules.correlations import StoredCorrelation
from .rules.definition import Stage
from .sources.correlations import as_curve, data_methods, is_reference, single_value
from .tolerances import DISTINCT_TEMPERATURES

#: thermo's estimate of Cpg from the formula alone, which is always positive.
FROM_FORMULA = "LASTOVKA_SHAW"


def finding_on(stage: Stage, curve: Curve, substance: Substance, constants: Constants) -> Finding | None:
    """A fit to a reference equation of state is taken as thermo has it."""
    if is_reference(curve) and stage is not Stage.INORGANIC_BOILING:
        return None
    return first_finding(stage, curve.name, not substance.unsupported, StoredCorrelation(curve, substance, constants))


def screened(
    name: str, correlation: Any, substance: Substance, constants: Constants
) -> Iterator[tuple[Curve, Finding | None]]:
    """Each correlation of data in turn, with the reason why it cannot be right, if there is one."""
    for method in data_methods(correlation):
        curve = as_curve(name, correlation, method)
        yield curve, finding_on(Stage.CORRELATION, curve, substance, constants)


@dataclass
class CurveSelector:
    """`correlation` is thermo's object for this curve, as thermo builds it; or None where it would hold nothing."""

    name: str
    subject: Subject
    constants: Constants
    policy: str
    correlation: Any
    #: What the rules have found, by the source of the curve.
    rejected: dict[str, Finding] = field(default_factory=dict)
    doubts: list[Finding] = field(default_factory=list)

    def selected(self) -> Curve:
        """Before it is moved onto the user's points."""
        source = chosen_in(self.subject.known).get(self.name)
        if source:
            return self._chosen(source)
        if not self.correlation:
            return self.ours
        if self.policy == "none" and self.correlation.method:
            return self._stock(self.correlation.method)
        return self._for_inorganic() if self.subject.substance.unsupported else self._for_organic()

    @cached_property
    def ours(self) -> Curve:
        """Our estimate; through the one measurement that thermo may hold, where that is near enough to be right."""
        curve = estimated_curve(self.name, self.subject.substance, self.constants)
        if self.correlation and self.name == "Cpl" and (single := single_value(self.correlation)):
            point, source = single
            if finding := first_finding(Stage.SINGLE_VALUE, self.name, True, point, curve, self.constants["Tc"].value):
                self.rejected[source] = finding
            else:
                return through(curve, [point], self.constants, source)
        return curve

    def _for_organic(self) -> Curve:
        for stored, finding in self._screened():
            if not (finding := finding or self._ask(Stage.CORRELATION_FIT, stored)):
                continuation = self._continued(stored)
                if not (finding := first_finding(Stage.CONTINUATION, self.name, True, continuation)):
                    return self._noted(continuation if isinstance(continuation, Curve) else stored)
            self.rejected[stored.source] = finding
        return self._noted(self.ours)

    def _for_inorganic(self) -> Curve:
        """Our equations are not meant for it, so thermo's choice stands unless something known speaks against it."""
        outcomes = list(self._screened())
        self.rejected |= {stored.source: finding for stored, finding in outcomes if finding}
        sound = (with_sound_ends(stored, self.constants, lambda: self.ours) for stored, bad in outcomes if not bad)
        if first := next(sound, None):
            if not (finding := self._ask(Stage.INORGANIC_BOILING, first)):
                return self._noted(first)
            for other in sound if self._boils_at_a_stored_Tb() else ():
                if not self._ask(Stage.INORGANIC_BOILING, other):
                    self.rejected[first.source] = finding
                    return self._noted(other)
            return self._doubted(self._noted(first), finding)
        if outcomes or not self.correlation.method:
            return self._noted(self.ours)
        if self._has_better_than_thermos_estimate():
            with suppress(EstimationError):
                return self.ours
        return self._thermos_estimate()

    def _thermos_estimate(self) -> Curve:
        curve = self._stock(self.correlation.method)
        if FROM_FORMULA in self.correlation.all_methods and (finding := self._ask(Stage.THERMOS_ESTIMATE, curve)):
            self.rejected[curve.source] = finding
            return self._stock(FROM_FORMULA)
        return self._doubted(curve, self._ask(Stage.INORGANIC_BOILING, curve))

    def _chosen(self, source: ChosenSource) -> Curve:
        methods = data_methods(self.correlation) if self.correlation else []
        method = next((m for m in methods if source.is_name_of(m, self._stock(m).source)), None)
        if method is None:
            # For Cpg it is a source of the constant, which is a curve itself.
            if self.name == "Cpg":
                return self.ours
            raise no_such_source(self.subject, self.name, source, methods)
        stored = self._stock(method)
        if self.subject.substance.unsupported:
            curve = with_sound_ends(stored, self.constants, lambda: self.ours)
        else:
            curve = continuation if isinstance(continuation := self._continued(stored), Curve) else stored
        stages = Stage.CORRELATION, Stage.CORRELATION_FIT, Stage.INORGANIC_BOILING
        finding = next(filter(None, (self._ask(stage, stored) for stage in stages)), None)
        return self._doubted(curve, finding, "kept because you chose it, though doubtful: ")

    def _stock(self, method: str) -> Curve:
        return as_curve(self.name, self.correlation, method)

    def _screened(self) -> Iterator[tuple[Curve, Finding | None]]:
        return screened(self.name, self.correlation, self.subject.substance, self.constants)

    def _ask(self, stage: Stage, curve: Curve) -> Finding | None:
        return finding_on(stage, curve, self.subject.substance, self.constants)

    def _continued(self, stored: Curve) -> Curve | EstimationError:
        try:
            return spanning_the_liquid(stored, self.constants, lambda: self.ours)
        except EstimationError as error:
            return error

    def _noted(self, curve: Curve) -> Curve:
        notes = [f"rejected {source}: {found.text}" for source, found in self.rejected.items() if not found.is_routine]
        return replace(curve, notes=(*curve.notes, *notes)) if notes else curve

    def _doubted(self, curve: Curve, finding: Finding | None, preface: str = "") -> Curve:
        if not finding:
            return curve
        self.doubts.append(finding)
        return replace(curve, notes=(*curve.notes, preface + finding.text))

    def _boils_at_a_stored_Tb(self) -> bool:
        """A solid that sublimes has a Tb which is not on the liquid's curve."""
        Tb, Tm = self.constants["Tb"], self.constants.get("Tm")
        return Tb.kind != "estimated" and (not Tm or Tm.value < Tb.value - DISTINCT_TEMPERATURES)

    def _has_better_than_thermos_estimate(self) -> bool:
        """For what is not organic: a known value on the curve, or a plugin."""
        if self.name == "Cpg":
            return self.name in self.constants
        known = constants_on(self.name, self.constants, ("user", "measured", "compiled"))
        return bool(known or supplied_curve(self.name, self.subject.substance, self.constants))
