"""thermo's own flash, made to give up early and to leave out the trials that our checks make anyway."""

from functools import cache
from typing import Any

from thermo.flash.flash_utils import dew_bubble_Michelsen_Mollerup
from thermo.property_package import StabilityTester

#: The most flashes at T and P that thermo may use in one search.
_FLASHES = 25


class _FewerTrials:
    """thermo tries a random phase for each component, or for each pair of many, and one at a time."""

    def __init__(self, tester: StabilityTester, pure: bool) -> None:
        self._tester, self._pure = tester, pure
        self.incipient_guess_name = tester.incipient_guess_name

    def incipient_guesses(self, *arguments: Any, **named: Any) -> Any:
        return self._tester.incipient_guesses(*arguments, **named, pure=self._pure, random=False)


class _Limited:
    __slots__ = ()
    flashes_left: int
    PT_SS_MAXITER = SS_NP_MAXITER = PT_SS_POLISH_MAXITER = 150
    PT_STABILITY_MAXITER = DEW_BUBBLE_QUASI_NEWTON_MAXITER = 50
    # Its other solvers for a vapour fraction take ten times as long as ours, and seldom pass the checks.
    dew_T_flash_algos = bubble_T_flash_algos = dew_P_flash_algos = bubble_P_flash_algos = [
        dew_bubble_Michelsen_Mollerup
    ]
    VF_flash_algos: list[Any] = []

    @property
    def stab(self: Any) -> _FewerTrials:
        return _FewerTrials(vars(self)["stab"], pure=len(self.liquids) == 1)

    def flash(self: Any, *arguments: Any, **named: Any) -> Any:
        self.flashes_left -= 1
        if self.flashes_left < 0:
            raise TimeoutError("thermo's search takes too long")
        return super().flash(*arguments, **named)  # type: ignore[misc]

    def solve_PT_HSGUA_NP_guess_newton_2P(self, *arguments: Any, **named: Any) -> Any:
        raise NotImplementedError("thermo's last resort assumes a vapour and a liquid, and has no bound on its time")


@cache
def _limited(stock: type) -> type:
    return type(stock.__name__, (_Limited, stock), {"__slots__": ("flashes_left",)})


def thermos_answer(flasher: Any, stock: type, zs: list[float], arguments: dict[str, Any]) -> Any:
    """The state that the class `stock` finds with this flasher's phases and settings, or None."""
    twin: Any = object.__new__(_limited(stock))
    twin.__dict__, twin.flashes_left = flasher.__dict__, _FLASHES
    try:
        return twin.flash(zs=zs, **arguments)
    except Exception:  # thermo's solvers fail with errors of every class
        return None
