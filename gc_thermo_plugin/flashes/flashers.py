"""thermo's flashers, with every answer checked."""

import copy
import inspect
import warnings
from collections.abc import Iterable
from contextvars import ContextVar
from typing import Any, TypeAlias

import numpy as np
import thermo
from thermo.phase_identification import sort_phases

from ..errors import EstimationError, EstimationWarning, shown
from ..hosts.patches.saved_objects import restored_by
from ..hosts.thermo.activity_liquid import with_excess_volume
from ..hosts.thermo.fluid_phases import FluidPhase
from ..hosts.thermo.mixture_rules import held_model
from ..mixtures.description import ATTRIBUTE, warn_if_beyond
from ..mixtures.doubts import doubt_at
from .dispatch import Liquids, described, meets, verified_split
from .feed import Feed, PhaseSplit
from .free_flash import free_flash
from .phase_properties.result_phases import as_result
from .specifications import checked_composition, checked_values, molar_specifications
from .stock_flash import stock_flash
from .verification import Fault, first_fault

_ARGUMENTS = list(inspect.signature(thermo.FlashVL.flash).parameters)[2:]
#: These ask for a chosen root, or for a specification that only the caller can judge.
_CHOICES = ("solution", "solution_target", "spec_fun")
#: True while thermo searches over our flashes, whose heat capacities are then not the user's concern.
_is_within_thermo = ContextVar("is_within_thermo", default=False)


class _Checked:
    _stock: Any
    #: Whether to warn if the one liquid that is allowed would split.
    watches_liquid = False
    warned_of: list[str] = []
    TPV_HSGUA_SECANT_MAXITER = TPV_HSGUA_NEWTON_MAXITER = 100  # thermo allows each a thousand

    def __init_subclass__(cls) -> None:
        cls._stock = stock = cls.__bases__[-1]
        cls.__full_path__ = stock.__full_path__  # type: ignore[attr-defined]  # the name that JSON stores

    def flash(self: Any, zs: Iterable[float] | None = None, *positional: Any, **named: Any) -> thermo.EquilibriumState:
        """thermo's `flash`, with the same arguments. A wrong answer is replaced, or raises an `EstimationError`."""
        named |= dict(zip(_ARGUMENTS, positional, strict=False))
        if unknown := named.keys() - _ARGUMENTS:
            raise TypeError(f"flash() got an unexpected keyword argument {unknown.pop()!r}")
        zs = checked_composition(zs, self.N)
        options = {name: value for name, value in named.items() if value is not None}
        specs = checked_values(molar_specifications(options, zs, self.constants))
        dest = options.pop("dest", None)
        if len(specs) != 2:
            raise EstimationError(f"a flash takes two specifications, not {' and '.join(specs) or 'none'}")
        if "SF" in specs:
            raise EstimationError("the model knows no solids, so SF cannot be specified: give T or P, and VF")
        if any(name in options for name in _CHOICES):
            return _sent(self._left_to_thermo(zs, specs, options), dest)

        with np.errstate(all="ignore"):
            state, is_held_to_one_liquid = self._verified(zs, specs, options)
        state.flasher = self
        if is_held_to_one_liquid:
            self._warn_once("second liquid", _second_liquid(state))
        if "T" not in specs and (self.N > 1 or "VF" not in specs):
            self._warn_once("frozen", _frozen(state))
        for doubt in getattr(self, ATTRIBUTE, {}).get("doubts", ()) if state.liquids else ():
            self._warn_once(f"miscibility of {doubt['names']}", doubt_at(doubt, state.T, state.liquid_zs))
        if state.liquids or self.gas.force_phase:
            warn_if_beyond(self, state.P, has_vapour=state.gas is not None)
        return _sent(state, dest)

    def _verified(self, zs: list[float], specs: dict[str, float], options: dict[str, Any]) -> tuple[Any, bool]:
        """The state, and whether it is held to one liquid though a second would form."""
        state, liquids = stock_flash(self, self._stock, zs, specs | options), self._liquids_allowed()
        if specs.keys().isdisjoint("TP"):
            if state is None or not meets(Feed(self, zs), specs, state, liquids):
                state = free_flash(lambda at_T: self._verified(zs, at_T, {})[0], Feed(self, zs), specs)
                state.flash_specs = {"zs": zs, **specs}
            feed = Feed(self, zs)
            is_watched = liquids is Liquids.ONE_WATCHED
            return state, is_watched and first_fault(feed, feed.split_of(state), None) is Fault.SECOND_LIQUID
        verification = verified_split(self, zs, specs, state, liquids)
        if verification.split:
            reason = verification.fault.value if verification.fault else "it found no answer"
            state = self._state(Feed(self, zs), verification.split, {"zs": zs, **specs}, reason)
        return state, verification.held_to_one_liquid

    def _left_to_thermo(self, zs: list[float], specs: dict[str, float], options: dict[str, Any]) -> Any:
        """For a mixture, thermo searches over flashes at T and P, each of which is checked."""
        token = _is_within_thermo.set(True)
        try:
            return self._stock.flash(self, zs=zs, **specs, **options)
        except Exception as error:
            choices = " and ".join(name for name in _CHOICES if name in options)
            raise EstimationError(
                f"thermo found no solution at {described(specs)} with your {choices}: leave that out, or give T and P"
            ) from error
        finally:
            _is_within_thermo.reset(token)

    def _state(self: Any, feed: Feed, split: PhaseSplit, specs: dict[str, Any], reason: str) -> Any:
        phases = feed.phases(split)
        shares = {id(phase): share for phase, share in zip(phases, split.shares.tolist(), strict=True)}
        gases = [phase for phase, vapour in zip(phases, split.vapour, strict=True) if vapour]
        liquids = [phase for phase, vapour in zip(phases, split.vapour, strict=True) if not vapour]
        liquids, _ = sort_phases(liquids, [], self.constants, self.settings)
        return thermo.EquilibriumState(
            split.T,
            split.P,
            specs["zs"],
            gas=gases[0] if gases else None,
            liquids=liquids,
            solids=[],
            betas=[shares[id(phase)] for phase in gases + liquids],
            flash_specs=specs,
            flash_convergence={"iterations": 0, "err": 0.0, "replaced_thermo": reason},
            constants=self.constants,
            correlations=self.correlations,
            settings=self.settings,
            flasher=self,
        )

    def _liquids_allowed(self: Any) -> Liquids:
        if len(self.liquids) > 1:
            return Liquids.ANY
        if self.watches_liquid and "second liquid" not in self.warned_of:
            return Liquids.ONE_WATCHED
        return Liquids.ONE_STRICTLY if isinstance(self.gas, FluidPhase) else Liquids.ONE

    def _warn_once(self, subject: str, message: str | None, stacklevel: int = 3) -> None:
        if message and subject not in self.warned_of:
            self.warned_of = [*self.warned_of, subject]
            warnings.warn(message, EstimationWarning, stacklevel=stacklevel)

    def __copy__(self) -> Any:
        return _recast(self, type(self))

    def __deepcopy__(self, memo: dict[int, Any]) -> Any:
        memo[id(self)] = new = object.__new__(type(self))
        vars(new).update(copy.deepcopy(vars(self), memo))
        return _with_excess_volume(new)

    def __reduce_ex__(self, protocol: Any) -> Any:
        return restored_by("checked", copy.copy, _recast(self, self._stock))


# They keep thermo's names, which go into a flasher's hash.
class FlashPureVLS(_Checked, thermo.FlashPureVLS):
    pass


class FlashVL(_Checked, thermo.FlashVL):
    pass


class FlashVLN(_Checked, thermo.FlashVLN):
    pass


#: One of thermo's three flashers, whose answers are checked. Its `flash` takes and gives SI, per mole.
Flasher: TypeAlias = FlashPureVLS | FlashVL | FlashVLN


def checked_flasher(constants: Any, correlations: Any, gas: Any, liquid: Any, liquids: int | None) -> Flasher:
    """`liquids=None` allows one liquid, and warns once if it would split."""
    liquid = with_excess_volume(liquid, held_model(correlations))
    if constants.N == 1:
        return FlashPureVLS(constants, correlations, gas=gas, liquids=[liquid], solids=[])
    if liquids == 2:
        return FlashVLN(constants, correlations, gas=gas, liquids=[liquid, liquid])
    flasher = FlashVL(constants, correlations, gas=gas, liquid=liquid)
    flasher.watches_liquid = liquids is None
    return flasher


def checked(flasher: thermo.FlashPureVLS | thermo.FlashVL | thermo.FlashVLN) -> Flasher:
    """A copy of a thermo flasher, such as one loaded from JSON, whose flashes are checked.

    >>> from thermo import FlashVL
    >>> from gc_thermo_plugin import flasher
    >>> loaded = FlashVL.from_json(flasher(["pentane", "octane"]).as_json())
    >>> checked(loaded).flash(T=300, P=101325, zs=[0.5, 0.5]).phase
    'L'
    """
    if isinstance(flasher, Flasher):
        return flasher
    kind = next((kind for kind in (FlashPureVLS, FlashVL, FlashVLN) if type(flasher) is kind._stock), None)
    if kind is None:
        raise EstimationError(f"{shown(flasher)} is none of thermo's FlashPureVLS, FlashVL and FlashVLN")
    critical = (*flasher.constants.Tcs, *flasher.constants.Pcs, *flasher.constants.omegas)
    if flasher.gas is None or flasher.unique_liquid_count != 1 or flasher.solids or None in critical:
        raise EstimationError("the checks need a gas, one model of the liquid, no solid, and each Tc, Pc and omega")
    return _with_excess_volume(_recast(flasher, kind))


def _with_excess_volume(flasher: Any) -> Any:
    """thermo's liquid of an activity model has lost it in saving. The flasher holds that liquid in several places."""
    old = flasher.liquids[0]
    if (new := with_excess_volume(old, held_model(flasher.correlations))) is not old:
        for name, value in vars(flasher).items():
            if isinstance(value, list) and any(item is old for item in value):
                setattr(flasher, name, [new if item is old else item for item in value])
            elif value is old:
                setattr(flasher, name, new)
    return flasher


def _recast(flasher: Any, kind: type) -> Any:
    """A shallow copy, of another class."""
    new: Any = object.__new__(kind)
    vars(new).update(vars(flasher))
    return new


def _second_liquid(state: Any) -> str:
    return (
        f"under this model the liquid would split in two at {described({'T': state.T, 'P': state.P})}, but the"
        " flasher allows one: pass liquids=2, or liquids=1 to keep it so"
    )


def _frozen(state: Any) -> str | None:
    """A little gas in a liquid can put its bubble point far below anything that the user had in mind."""
    for liquid in state.liquids:
        for x, Tm, name in zip(liquid.zs, state.constants.Tms, state.constants.names, strict=True):
            if x > 0.5 and Tm and state.T < 0.8 * Tm:
                return (
                    f"the answer, {state.T:.1f} K, is far below the melting point of {shown(name)}, {Tm:.0f} K, and the"
                    " model knows no solids: check the specifications, or flash at T and P"
                )
    return None


def _sent(state: Any, dest: Any) -> Any:
    """The state as the caller's own class, which is how thermo's streams are made."""
    if not _is_within_thermo.get():
        as_result(state)
    if dest is None:
        return state
    fields = ("gas", "liquids", "solids", "betas", "flash_specs", "flash_convergence")
    shared = ("constants", "correlations", "settings", "flasher")
    return dest(state.T, state.P, state.zs, **{name: getattr(state, name) for name in fields + shared})
