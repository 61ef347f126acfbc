"""What auto knows of two components, as users see it."""

from collections.abc import Iterable
from functools import cached_property
from typing import Any

from ..errors import EstimationError, shown
from ..heat_capacity import T_STANDARD
from ..identity.subjects import Identifier
from ..mixtures.binaries import binary_fluid, ln_gammas_inf
from ..mixtures.description import NO_SOURCE
from ..mixtures.pairs.accuracy import dilute_margins
from ..mixtures.pairs.miscibility import IN_DOUBT, split_of
from ..mixtures.pairs.record import LiquidTerm, PairKind
from ..mixtures.volumes import with_excess_volumes
from ..physics.units import quantity
from ..provider import Estimate
from ..resolution.components import KnownEach
from .building import Setup
from .options import GroupsEach, NrtlPairs
from .specifications import checked_values

FORMAT_VERSION = 1
_MOST_REFERENCES = 6
#: A fit is noted as extrapolated this many K beyond its data.
_NEAR_DATA = 25.0


def _kelvin(T: float | str) -> float:
    return checked_values({"T": quantity(T, "K") if isinstance(T, str) else T})["T"]


class Pair:
    """The parameters of two components under "auto": their kind, their source, and how well they are known.

    >>> from gc_thermo_plugin import pair
    >>> print(pair("ethanol", "water").kind)
    measured
    """

    def __init__(self, setup: Setup) -> None:
        first, second = setup.species
        if first.key and first.substance.notation == second.substance.notation:
            raise EstimationError(f"{shown(first.name)} and {shown(second.name)} are the same compound: name two")
        self._setup, self._model, self._record = setup, setup.description, setup.choice.records.get((0, 1))

    @property
    def names(self) -> tuple[str, str]:
        """Of the first and the second component."""
        return self._model.pairs[0][:2]

    @property
    def kind(self) -> PairKind:
        """One of "user", "measured" and "estimated"."""
        return self._record.kind if self._record else "estimated"

    @property
    def source(self) -> str:
        """The data that it was fitted to, or the method that predicts it."""
        return self._record.source if self._record else NO_SOURCE

    @property
    def references(self) -> tuple[str, ...]:
        """For a fit of ours: the DOI of each paper, or the name of a compilation."""
        return self._record.data.references if self._record and self._record.data else ()

    @property
    def T_range(self) -> tuple[float, float] | None:
        """For a fit of ours: the temperatures of its data, in K."""
        return self._record.data.T_range if self._record and self._record.data else None

    @property
    def kij(self) -> float | None:
        """If one number describes the pair."""
        return self._model.pairs[0].kij

    @property
    def error(self) -> float:
        """The median relative error to expect in bubble pressure, with that of the vapour pressures."""
        return self._model.pairs[0].error

    def ln_gamma_inf(self, T: float | str = T_STANDARD) -> tuple[Estimate, Estimate]:
        """ln gamma at infinite dilution at T, in K: of the first in the second, and of the second in the first."""
        T, (first, second) = _kelvin(T), self._setup.species
        if reason := self._why_unavailable(T):
            raise EstimationError(f"ln gamma is unavailable: {reason}")
        values, margins = ln_gammas_inf(self._fluid, first, second, T), dilute_margins(first, second, self._record, T)
        notes = self._model.cautions
        if (span := self.T_range) and not span[0] - _NEAR_DATA <= T <= span[1] + _NEAR_DATA:
            notes += ("extrapolated beyond the temperatures of the data",)
        found = [Estimate(value, "", self.kind, self.source, notes=notes) for value in values]
        if self.kind != "user":
            found = [
                e._replace(low=e.value - m, high=e.value + m) for e, m in zip(found, margins.tolist(), strict=True)
            ]
        return found[0], found[1]

    def _why_unavailable(self, T: float) -> str | None:
        if self._record is None:
            return "no source has parameters for this pair, so give kij= or nrtl="
        for s in self._setup.species:
            if not 0.2 * s.selected.Tc < T < 0.99 * s.selected.Tc:
                return (
                    f"{shown(s.name)} is no ordinary liquid at {T:g} K: its critical point is at {s.selected.Tc:.4g} K"
                )
        return None

    @cached_property
    def _fluid(self) -> Any:
        first, second = self._setup.species
        fluid = binary_fluid(first, second, self._record, self._setup.left_out)
        return with_excess_volumes(fluid, (first, second), self._setup.left_out)

    def _liquids(self, T: float) -> str | None:
        if not (self._record and isinstance(term := self._record.parameters, LiquidTerm)):
            return None
        chance = split_of(term.liquids, term.belief, T).chance
        answer = "two liquids at some compositions" if chance > 0.5 else "one liquid at every composition"
        return answer + ", but that is in doubt" * (
            min(chance, 1 - chance) > IN_DOUBT and not self._record.settles_split
        )

    def as_dict(self, T: float | str = T_STANDARD) -> dict[str, Any]:
        """As plain lists and numbers, for JSON, with the values at T, in K."""
        T = _kelvin(T)
        reason = self._why_unavailable(T)
        names = ("names", "kind", "source", "references", "T_range", "kij", "error")
        return {"format_version": FORMAT_VERSION, **{name: getattr(self, name) for name in names}} | {
            "T": T,
            "ln_gamma_inf": None if reason else [e._asdict() for e in self.ln_gamma_inf(T)],
            "unavailable": reason,
            "liquids": None if reason else self._liquids(T),
            "cautions": self._model.cautions,
        }

    def report(self, T: float | str = T_STANDARD) -> str:
        """What printing it shows, but at T, in K."""
        found, (first, second) = self.as_dict(T), self.names
        lines = [f"{first} + {second}: {self.kind}", f"Source: {self.source}"]
        if self.references:
            more = len(self.references) - _MOST_REFERENCES
            lines.append(
                f"References: {'; '.join(self.references[:_MOST_REFERENCES])}" + f"; and {more} more" * (more > 0)
            )
        if self.kij is not None:
            lines.append(f"kij: {self.kij:.4f}")
        if found["unavailable"]:
            lines.append(f"ln gamma is unavailable: {found['unavailable']}")
        else:
            lines.append(f"At {found['T']:g} K" + (f": {found['liquids']}" if found["liquids"] else ""))
            estimates = self.ln_gamma_inf(T)
            for e, solute, solvent in zip(estimates, (first, second), (second, first), strict=True):
                interval = f" (90 %: {e.low:.2f} to {e.high:.2f})" if e.low is not None else ""
                lines.append(f"  ln gamma of a trace of {solute} in {solvent}: {e.value:.2f}{interval}")
            lines += [f"  These are {note}" for note in estimates[0].notes if note not in self._model.cautions]
        lines.append(f"Expect an error of about {100 * self.error:.3g} % in bubble pressure")
        return "\n".join([*lines, *(f"Caution: {text}" for text in self._model.cautions)])

    def __repr__(self) -> str:
        return self.report()


def pair(
    first: Identifier,
    second: Identifier,
    *,
    known: KnownEach | None = None,
    kij: float | None = None,
    nrtl: NrtlPairs | None = None,
    groups: GroupsEach | None = None,
    without: str | Iterable[str] | None = None,
) -> Pair:
    """What "auto" uses for two components, in any mixture. The other arguments are those of `flasher`.

    >>> in_water, water_in_it = pair("THF", "water").ln_gamma_inf(298.15)
    >>> in_water.kind, in_water.low < in_water.value < in_water.high
    ('measured', True)
    """
    return Pair(Setup([first, second], "auto", known=known, kij=kij, nrtl=nrtl, groups=groups, without=without))
