"""What is computed for each row, and the columns that it fills."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property, lru_cache
from numbers import Real
from typing import Any

from ..errors import EstimationError, shown
from ..estimators.estimation import answer
from ..estimators.measurements import Measurement
from ..estimators.provider_calls import checked_options, prefetch
from ..estimators.request import MethodRequest
from ..files.measurements import read_measurements
from ..files.outputs import CURVE_COLUMNS, IDENTITY, OWN
from ..identity.subjects import Subject, identify, structures
from ..physics.units import quantity
from ..plugins import methods, provider_named
from ..property_records import CURVES, PROPERTIES, THERMODYNAMIC
from ..provider import Estimate
from ..results import Estimates, remarks

#: An identifier with its known values, or the reason why the row has none.
Task = tuple[Any, Mapping[str, float] | None] | str
_HOTTEST = 5000.0


@dataclass(frozen=True)
class Job:
    """It travels to the workers. `asked` names properties and curves; None is all that the method has."""

    method: str = "best"
    order: int | None = None
    data: tuple[Measurement, ...] | None = None
    intervals: bool = False
    sources: bool = False
    asked: tuple[str, ...] | None = None
    T: float | None = None

    @classmethod
    def checked(
        cls, method: str, order: int | None, data: Any, intervals: bool, sources: bool, asked: Any = None, T: Any = None
    ) -> Job:
        measurements = None if data is None else tuple(read_measurements(data))
        names = None if asked is None else _checked_names(asked, method, T is not None)
        job = cls(method, order, measurements, intervals, sources, names, None if T is None else _temperature(T))
        _options(job)
        return job

    @cached_property
    def properties(self) -> list[str]:
        offered = provider_named(self.method).properties
        return [name for name in PROPERTIES if name in offered and (self.asked is None or name in self.asked)]

    @cached_property
    def curves(self) -> list[str]:
        if self.T is None:
            return []
        return [name for name in CURVES if name in (self.asked or ())] or list(CURVES)

    @cached_property
    def columns(self) -> list[str]:
        suffixes = ["", *["_low", "_high"] * self.intervals, *["_source"] * self.sources]
        constants = [name + suffix for name in self.properties for suffix in suffixes]
        curves = [CURVE_COLUMNS[name] + suffix for name in self.curves for suffix in suffixes]
        return [*constants, *["T"] * bool(curves), *curves, *["notes"] * self._has_notes, OWN, *IDENTITY, "error"]

    @cached_property
    def numeric_columns(self) -> list[str]:
        return [name for name in self.columns if name.removesuffix("_low").removesuffix("_high") in self._numbers]

    def failure(self, reason: str, subject: Subject | None = None) -> list[Any]:
        identity = _identity(subject) if subject else [None] * len(IDENTITY)
        return [*[None] * (len(self.columns) - len(IDENTITY) - 1), *identity, reason]

    def __call__(self, tasks: list[Task]) -> list[list[Any]]:
        options, subjects = _options(self), list(map(_identified, tasks))
        identified = [subject for subject in subjects if isinstance(subject, Subject)]
        batch = structures(identified)
        prefetch(provider_named(self.method), batch, self._wanted)
        for provider in methods().values():
            if provider.name != self.method and set(provider.curves).intersection(self.curves):
                prefetch(provider, batch, self.curves)
        # The look-ups too are quicker one after another than between the estimates.
        for subject in identified:
            with suppress(Exception):  # it fails again in its own row
                subject.identity()
        return [self.failure(s) if isinstance(s, str) else self._guarded_row(s, options) for s in subjects]

    @property
    def _has_notes(self) -> bool:
        """A curve may be far outside its range at T, and only its note says so."""
        return self.sources or self.T is not None

    @property
    def _numbers(self) -> list[str]:
        return [*self.properties, "T", *CURVE_COLUMNS.values()]

    @cached_property
    def _wanted(self) -> list[str] | None:
        """Curves are drawn through the constants."""
        return None if self.asked is None else [*self.properties, *THERMODYNAMIC * bool(self.curves)]

    def _guarded_row(self, subject: Subject, options: Mapping[str, Any]) -> list[Any]:
        try:
            question = MethodRequest(subject.name, self.method, subject.known, lambda _: options, wanted=self._wanted)
            return self._row(subject, answer(subject, question))
        except Exception as error:
            return self.failure(reason_for(error), subject)

    def _row(self, subject: Subject, whole: Estimates) -> list[Any]:
        values = {name: whole[name] for name in self.properties if name in whole}
        unavailable = {name: whole.unavailable[name] for name in self.properties if name in whole.unavailable}
        on_curves, curve_notes = self._at_temperature(whole)
        if unavailable and not on_curves and not any(e.kind == "estimated" for e in values.values()):
            return self.failure(next(iter(unavailable.values())), subject)
        row = [cell for name in self.properties for cell in self._cells(values.get(name))]
        if self.curves:
            row += [self.T, *(cell for name in self.curves for cell in self._cells(on_curves.get(name)))]
        if self._has_notes:
            row.append("; ".join([*remarks(Estimates(whole.name, values, unavailable)), *curve_notes]))
        own = " ".join(name for name in PROPERTIES if name in subject.known)
        return [*row, own or None, *_identity(subject), None]

    def _cells(self, e: Estimate | None) -> list[Any]:
        return [e and float(e.value), *[e and e.low, e and e.high] * self.intervals, *[e and e.source] * self.sources]

    def _at_temperature(self, result: Estimates) -> tuple[dict[str, Estimate], list[str]]:
        """The curves' values, and each note once, behind the columns that it concerns."""
        found, concerned = {}, dict[str, list[str]]()
        for name in self.curves:
            try:
                found[name] = _on_curve(result, name, self.T or 0.0)
                notes = found[name].notes
            except EstimationError as error:
                notes = (f"unavailable: {str(error).partition(' is unavailable: ')[2] or error}",)
            for note in notes:
                concerned.setdefault(note, []).append(CURVE_COLUMNS[name])
        return found, [f"{', '.join(names)}: {note}" for note, names in concerned.items()]


def reason_for(error: Exception) -> str:
    """One row must not end a run of millions, whatever it raises."""
    return str(error) if isinstance(error, EstimationError) else f"internal error: {error!r}"


def _on_curve(result: Estimates, name: str, T: float) -> Estimate:
    if name != "Cpg" and "Tc" in result and result["Tc"].value <= T:
        raise EstimationError(f"there is no liquid above Tc = {result['Tc'].value:.0f} K")
    return result.curves[name].at(T)


def _identity(subject: Subject) -> list[str | None]:
    found = subject.identity()
    return [found.name, found.CAS, found.smiles, found.match]


def _identified(task: Task) -> Subject | str:
    try:
        return task if isinstance(task, str) else identify(*task)
    except Exception as error:
        return reason_for(error)


@lru_cache(maxsize=2)
def _options(job: Job) -> dict[str, Any]:
    return checked_options(provider_named(job.method), order=job.order, data=job.data)


def _checked_names(asked: Any, method: str, has_temperature: bool) -> tuple[str, ...]:
    """From a list, or a text with commas, in any letter case."""
    texts = asked.replace(",", " ").split() if isinstance(asked, str) else asked
    offered = [*(name for name in PROPERTIES if name in provider_named(method).properties), *CURVES]
    spellings = {name.lower(): name for name in offered}
    names = []
    for text in texts if isinstance(texts, Iterable) else [texts]:
        if not (name := spellings.get(str(text).strip().lower())):
            raise EstimationError(f"the method {method} gives no {shown(text)}: use {', '.join(spellings.values())}")
        if name not in provider_named(method).properties and not has_temperature:
            raise EstimationError(f"{name} varies with temperature: give T too, as with --T 40C")
        names.append(name)
    if not names:
        raise EstimationError("no property is named: write them like ['Tb', 'Tc'], or leave them out for all")
    return tuple(names)


def _temperature(T: Any) -> float:
    kelvin = quantity(T, "K") if isinstance(T, str) else T
    if isinstance(kelvin, bool) or not isinstance(kelvin, Real) or not 0 < float(kelvin) <= _HOTTEST:
        raise EstimationError(f"T={shown(T)} is not one temperature from 0 to {_HOTTEST:g} K: write 313.15 or '40 C'")
    return float(kelvin)
