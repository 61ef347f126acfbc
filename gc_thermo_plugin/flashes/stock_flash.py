"""thermo's own flash, made to give up early and to leave out the trials that our checks make anyway."""

from functools import cache
from itertools import islice
from typing import Any

from thermo.flash.flash_utils import dew_bubble_Michelsen_Mollerup
from thermo.property_package import StabilityTester

#: The most flashes at T and P that thermo may use in one search.
_FLASHES = 25


class _FewerTrials:
    """thermo's first trial phases. It would go on to a random one for each component, or for each pair of many."""

    def __init__(self, tester: StabilityTester, count: int | None) -> None:
        self._tester, self._count = tester, count
        self.incipient_guess_name = tester.incipient_guess_name

    def incipient_guesses(self, *arguments: Any, **named: Any) -> Any:
        return islice(self._tester.incipient_guesses(*arguments, **named, random=False), self._count)


class _Limited:
    __slots__ = ()
    flashes_left: int
    asked: dict[str, Any]
    PT_SS_MAXITER = SS_NP_MAXITER = PT_SS_POLISH_MAXITER = 150
    PT_STABILITY_MAXITER = DEW_BUBBLE_QUASI_NEWTON_MAXITER = 50
    # Its other solvers for a vapour fraction take ten times as long as ours, and seldom pass the checks.
    dew_T_flash_algos = bubble_T_flash_algos = dew_P_flash_algos = bubble_P_flash_algos = [
        dew_bubble_Michelsen_Mollerup
    ]
    VF_flash_algos: list[Any] = []

    @property
    def stab(self: Any) -> _FewerTrials:
        # With one liquid, only thermo's own trials find the second that its cubic phases sometimes return.
        count = 0 if "VF" in self.asked else 2 if len(self.liquids) > 1 else None
        return _FewerTrials(vars(self)["stab"], count)

    @property
    def DEW_BUBBLE_QUASI_NEWTON_XTOL(self) -> float:
        """In K or in Pa. With thermo's 1e-8 K the compositions have often not settled."""
        return 1e-11 if "P" in self.asked else 1e-7

    def flash(self: Any, *arguments: Any, **named: Any) -> Any:
        self.flashes_left -= 1
        if self.flashes_left < 0:
            raise TimeoutError("thermo's search takes too long")
        return super().flash(*arguments, **named)  # type: ignore[misc]

    def solve_PT_HSGUA_NP_guess_newton_2P(self, *arguments: Any, **named: Any) -> Any:
        raise NotImplementedError("thermo's last resort assumes a vapour and a liquid, and has no bound on its time")


@cache
def _limited(stock: type) -> type:
    return type(stock.__name__, (_Limited, stock), {"__slots__": ("flashes_left", "asked")})


def stock_flash(flasher: Any, stock: type, zs: list[float], arguments: dict[str, Any]) -> Any:
    """The state that the class `stock` finds with this flasher's phases and settings, or None."""
    twin: Any = object.__new__(_limited(stock))
    twin.__dict__, twin.flashes_left, twin.asked = flasher.__dict__, _FLASHES, arguments
    try:
        return twin.flash(zs=zs, **arguments)
    except Exception:  # thermo's solvers fail with errors of every class
        return None
