"""What a rule is: a function that says what it has against a value, with a name, a reason and an example."""

import inspect
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from enum import Enum
from typing import Generic, Literal, NamedTuple, ParamSpec, TypeVar

Arguments = ParamSpec("Arguments")
Outcome = TypeVar("Outcome")
Scope = Literal["any", "organic", "inorganic"]


class Stage(Enum):
    """When a rule is asked. The rules of one stage take the same arguments. The values head the manual's tables."""

    VAPOUR_PRESSURE = "Vapour-pressure curves that are no evidence for the constants"
    PLAUSIBILITY = "Values that cannot be right, even taken alone"
    DEPENDENCE = "Values that fall with another"
    CONSISTENCY = "Values that contradict those selected before them"
    ACENTRIC_FACTOR = "Acentric factors that do not belong to the selected set"
    EVALUATED_CURVE = "Boiling points, where an evaluated vapour-pressure curve decides alone"
    OUTLIER = "Values that other sources or our estimate speak against"
    SLOPE = "Critical points that give the vapour pressure a wrong slope"
    FORMATION = "Formation properties that break their own definition"
    VAPORISATION = "Enthalpies of vaporisation that contradict yours"
    FIRE = "Flash points and autoignition temperatures"
    FIRE_DOUBT = "Doubts about a flash point or an autoignition temperature"
    RANK = "Values that are passed over for their source"
    DOUBT = "Doubts about a selected value"
    CUBIC_FIT = "Doubts about the fit to a vapour-pressure curve"
    OWN_VALUE = "Doubts about your own value"
    CONFLICT = "Doubts about a selected set, whose values cannot all be true"
    CORRELATION = "Correlations that cannot be right"
    CORRELATION_FIT = "Correlations that do not fit the selected constants"
    CONTINUATION = "Correlations that our curves cannot continue"
    SINGLE_VALUE = "Single measurements that do not set the level of an estimated curve"
    INORGANIC_BOILING = "Vapour pressures of inorganic compounds"
    THERMOS_ESTIMATE = "Estimates of thermo's own, for what is not organic"
    CURVE_DOUBT = "Doubts about a selected correlation"


class Example(NamedTuple):
    """A real compound on which a rule fires: `resolve(identifier, known, replace).why(property)` names it."""

    identifier: str
    property: str
    known: Mapping[str, str] | None = None
    replace: str = "estimates"


@dataclass(eq=False)
class Rule(Generic[Arguments, Outcome]):
    """`test` returns None, or what it has found. Its docstring is the reason, and its keywords are the thresholds."""

    name: str
    stage: Stage
    test: Callable[Arguments, Outcome]
    example: Example
    #: The properties that it judges; or empty for all.
    of: tuple[str, ...] = ()
    scope: Scope = "any"
    #: Whether it is nothing for a user to act on, and so gives no note.
    is_routine: bool = False
    #: The named numbers that it uses through the functions that it calls.
    shared_thresholds: Mapping[str, object] = field(default_factory=dict)

    def __call__(self, *arguments: Arguments.args, **keywords: Arguments.kwargs) -> Outcome:
        return self.test(*arguments, **keywords)

    @property
    def reason(self) -> str:
        return " ".join((inspect.getdoc(self.test) or "").split())

    @property
    def thresholds(self) -> dict[str, object]:
        return {**(self.test.__kwdefaults__ or {}), **self.shared_thresholds}

    def applies_to(self, name: str | None, is_organic: bool) -> bool:
        """None stands for any property."""
        return (not (self.of and name) or name in self.of) and self.scope in (
            "any",
            "organic" if is_organic else "inorganic",
        )


def rule(
    name: str,
    stage: Stage,
    *,
    example: Example,
    of: str = "",
    scope: Scope = "any",
    routine: bool = False,
    shared: Mapping[str, object] | None = None,
) -> Callable[[Callable[Arguments, Outcome]], Rule[Arguments, Outcome]]:
    """Makes a function a rule. `of` lists properties, with spaces between them."""
    return lambda test: Rule(name, stage, test, example, tuple(of.split()), scope, routine, shared or {})
