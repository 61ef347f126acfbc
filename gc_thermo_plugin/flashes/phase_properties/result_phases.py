"""The phases of a flash's result. They are thermo's, but warn when they are asked for what their model gives poorly."""

import math
from functools import cache
from typing import Any

from ...hosts.patches.saved_objects import SavedAsStock
from ...hosts.thermo.mixture_rules import LiquidTension, model_behind
from ...hosts.thermo.phases import cubic_equation
from ...identity.fluids import reference_fluid
from .zones import UNKNOWN, equation_of, error_of, is_gas

#: A property gets a warning where over a tenth of the values are further off than this.
LARGEST_SILENT_ERROR = 0.15
#: The attribute of a result's phase that holds its flasher, which remembers what it has warned of.
_FLASHER = "gc_flasher"
_NAMES = {
    "speed_of_sound": "speed of sound",
    "kappa": "compressibility",
    "Joule_Thomson": "Joule-Thomson coefficient",
    "Cp": "heat capacity",
}


def doubt_about(name: str, phase: Any) -> str | None:
    """The warning, if the phase's model gives this property poorly here."""
    if (held := model_behind(phase.constants, phase.correlations)) is None or equation_of(phase) == "reference":
        return None
    if (error := error_of(name, phase, held.model)) <= math.log1p(LARGEST_SILENT_ERROR):
        return None
    size = "far" if error >= UNKNOWN else f"{round(100 * math.expm1(error))} %"
    has_reference = all(reference_fluid(part.subject.substance) for part in held.parts)
    advice = "use model='reference'" if has_reference else "check it against data (model='reference' lacks a component)"
    return (
        f"this model's {_NAMES[name]} of the {'gas' if is_gas(phase) else 'liquid'} at {phase.T:.0f} K and"
        f" {phase.P / 1e5:.3g} bar may be {size} off: {advice}"
    )


class ResultPhase(SavedAsStock):
    """Phases that are derived from one of these belong to no result, and are silent."""

    __slots__ = ()
    unsaved = (_FLASHER,)

    def _asked(self: Any, name: str) -> Any:
        if (flasher := vars(self).get(_FLASHER)) is not None and name not in flasher.warned_of:
            flasher._warn_once(name, doubt_about(name, self), stacklevel=4)
        return self.quietly(name)

    def quietly(self, name: str) -> Any:
        """One property is made of others, of which the user should not hear."""
        flasher = vars(self).pop(_FLASHER, None)
        try:
            return getattr(super(), name)()
        finally:
            if flasher is not None:
                setattr(self, _FLASHER, flasher)

    def speed_of_sound(self) -> Any:
        return self._asked("speed_of_sound")

    def kappa(self) -> Any:
        return self._asked("kappa")

    def Joule_Thomson(self) -> Any:
        return self._asked("Joule_Thomson")

    def Cp(self) -> Any:
        return self._asked("Cp")

    isothermal_compressibility = kappa

    def sigma(self: Any) -> Any:
        rule = getattr(getattr(self, "correlations", None), "SurfaceTensionMixture", None)
        if not isinstance(rule, LiquidTension) or is_gas(self):
            return super().sigma()  # type: ignore[misc]
        return rule.under(lambda: cubic_equation(self, self.constants), self.T, self.P, self.zs)


@cache
def _result_class(kind: Any) -> type:
    """It keeps the name, which goes into a phase's hash."""
    if issubclass(kind, ResultPhase):
        return kind
    unsaved = ResultPhase.unsaved + getattr(kind, "unsaved", ())
    return type(
        kind.__name__, (ResultPhase, kind), {"__slots__": (), "__module__": kind.__module__, "unsaved": unsaved}
    )


def as_result(state: Any) -> None:
    for phase in state.phases:
        phase.__class__ = _result_class(phase.__class__)
        setattr(phase, _FLASHER, state.flasher)
