"""gc-gp as a provider: the fitted regressions, and the properties that follow from them."""

import math
from collections.abc import Collection, Mapping, Sequence
from functools import cached_property
from itertools import accumulate
from typing import TYPE_CHECKING, Any

import numpy as np

from ..._tables import read_arrays
from ...heat_capacity import T_STANDARD, HeatCapacity
from ...physics.thermodynamics import entropy_of_elements, expansion, gibbs_of_formation
from ...property_records import THERMODYNAMIC
from ...provider import Prediction, PropertyProvider
from ...structure.molecule import Molecule
from ..measurements import CP_TEMPERATURES
from .coherence import coherent
from .features import features, features_of
from .targets import SHARPENED_BY, TARGETS, sharpening_inputs

if TYPE_CHECKING:
    from .model import Answer, Model

FILE = "gc_gp.npz"
_BATCH = 25
_LIQUID = ("Hvap_298", "Vml_STP", "Vml_293", "RI")
_CRITICAL = ("Tc", "Pc", "omega")
_INPUTS = {name: sharpening_inputs(name) for name in TARGETS}
# A quartic through the seven modelled values of Cp, by least squares. Points in the long last gap, linear in 1/T,
# keep it from turning upwards at the end.
_CP_TS = np.array([T_STANDARD, *CP_TEMPERATURES, 1150, 1300, 1400])
_CP_POINTS = np.vstack([np.eye(7), [[0] * 5 + [1 - w, w] for w in 3 * (1 - 1000 / _CP_TS[7:])]])
_CP_FIT = np.linalg.pinv(np.vander(_CP_TS / 1000, 5, increasing=True)) / 1000.0 ** np.arange(5)[:, None] @ _CP_POINTS


class GaussianProcess(PropertyProvider):
    """Every property of any neutral organic molecule, with an interval that widens away from the data."""

    name = "gc-gp"
    citation = "this package: Gaussian processes fitted to open measurements, and to PM7 for Hfg"
    properties = THERMODYNAMIC
    selective = True

    @cached_property
    def model(self) -> "Model":
        from .model import Model

        return Model(read_arrays(FILE))

    def estimate(self, molecule: Molecule, known: Mapping[str, float], **options: Any) -> Prediction:
        wanted = options.get("wanted")
        asked, answers = molecule.memo.pop("answers", (None, None))
        if asked != (known, wanted):
            (answers,) = self._predict([molecule], [known], _regressions_for(wanted))
        prediction = complete(answers, molecule, known)
        prediction.groups = features(molecule).groups
        return prediction

    def anticipate(self, batch: Sequence[tuple[Molecule, Mapping[str, float]]], **options: Any) -> None:
        wanted = options.get("wanted")
        for start in range(0, len(batch), _BATCH):
            molecules, knowns = zip(*batch[start : start + _BATCH], strict=True)
            found = self._predict(molecules, knowns, _regressions_for(wanted))
            for molecule, known, answers in zip(molecules, knowns, found, strict=True):
                molecule.memo["answers"] = (known, wanted), answers

    def from_structure(self, molecules: Sequence[Molecule], names: Collection[str]) -> list[Mapping[str, "Answer"]]:
        """These regressions' answers with nothing known, for the models that build on them."""
        if missing := [molecule for molecule in molecules if not self._blind(molecule).keys() >= set(names)]:
            self._predict(missing, [{}] * len(missing), names)
        return [self._blind(molecule) for molecule in molecules]

    def _predict(
        self, molecules: Sequence[Molecule], knowns: Sequence[Mapping[str, float]], names: Collection[str] | None
    ) -> list[dict[str, "Answer"]]:
        found = self.model.predict(features_of(molecules), knowns, names)
        for molecule, known, answers in zip(molecules, knowns, found, strict=True):
            self._blind(molecule).update({n: a for n, a in answers.items() if _INPUTS[n].isdisjoint(known)})
        return found

    def _blind(self, molecule: Molecule) -> dict[str, "Answer"]:
        return molecule.memo.setdefault(f"blind answers of {id(self)}", {})


def sources_of(name: str) -> tuple[str, ...]:
    """The regressions that give a property."""
    return {"Gfg": ("Hfg", "S0g"), "Vml_STP": ("Vml_293",)}.get(name, (name,))


def _regressions_for(wanted: Collection[str] | None) -> set[str] | None:
    """Whatever is returned must be what a run for all properties gives, so the critical constants go together."""
    if wanted is None:
        return None
    needed = {source for name in wanted for source in sources_of(name)}
    return needed | set(_CRITICAL) if needed & {*_CRITICAL, *_LIQUID, "Vc"} else needed


def complete(answers: Mapping[str, "Answer"], molecule: Molecule, known: Mapping[str, float]) -> Prediction:
    prediction = Prediction()
    for name, answer in answers.items():
        prediction.values[name], prediction.intervals[name] = answer.columns[0], (answer.low, answer.high)
        for note in domain_notes(answer):
            prediction.note(note, name)
        if SHARPENED_BY.get(name) in known:
            prediction.inputs[name] = [SHARPENED_BY[name]]
    if "omega" in answers and known.keys().isdisjoint(_CRITICAL):
        _fit_together(prediction, known.get("Tb", prediction.values["Tb"]))
    if "Cpg" in answers:
        prediction.values["Cpg"] = heat_capacity(answers["Cpg"].columns)
    if "Hfg" in answers and "S0g" in answers:
        _add_gibbs_energy(prediction, molecule)
    if "Vml_293" in answers and "Tc" in answers:
        _add_liquid(prediction, known.get("Tc", prediction.values["Tc"]))
    return prediction


def domain_notes(answer: "Answer") -> list[str]:
    notes = []
    if answer.unseen_atoms:
        notes.append("out of domain, so extrapolated: no measured compound has all its atoms and rings")
    elif answer.remote:
        notes.append("out of domain, so extrapolated: no measured compound is much like it")
    if answer.oversized:
        notes.append("extrapolated: it is larger than nearly all the measured compounds")
    if answer.isomers_differ:
        notes.append("cis and trans differ, and the interval covers both: give the geometry in the SMILES")
    return notes


def _fit_together(prediction: Prediction, Tb: float) -> None:
    """An interval is stretched by as much as its value moves, so that it still holds all that it held."""
    values = prediction.values
    for name, value in coherent(Tb, values["Tc"], values["Pc"], values["omega"])._asdict().items():
        shift, (low, high) = value - values[name], prediction.intervals[name]
        values[name], prediction.intervals[name] = value, (low + min(shift, 0), high + max(shift, 0))


def heat_capacity(columns: list[float]) -> HeatCapacity:
    standard, coldest, *hotter = columns
    # Cp of a gas rises with T. The columns are fitted apart, so far from the data they might not.
    _, *rising = accumulate([standard, *hotter], max)
    curve = HeatCapacity((_CP_FIT @ [standard, min(standard, coldest), *rising]).tolist(), _CP_TS.min(), _CP_TS.max())
    return curve.scaled(standard / curve)


def _add_gibbs_energy(prediction: Prediction, molecule: Molecule) -> None:
    values, intervals = prediction.values, prediction.intervals
    if elements := entropy_of_elements(molecule.atoms):
        values["Gfg"] = Gfg = gibbs_of_formation(values["Hfg"], values["S0g"], elements)
        below, above = (
            math.hypot(H - values["Hfg"], T_STANDARD * (S - values["S0g"]))
            for H, S in zip(intervals["Hfg"], intervals["S0g"][::-1], strict=True)
        )
        intervals["Gfg"] = Gfg - below, Gfg + above
        prediction.notes["Gfg"] = list(prediction.notes.get("Hfg", ()))


def _add_liquid(prediction: Prediction, Tc: float) -> None:
    values, intervals = prediction.values, prediction.intervals
    if Tc > T_STANDARD + 10:
        ratio, (low, high) = expansion(293.15, T_STANDARD, Tc), intervals["Vml_293"]
        values["Vml_STP"], intervals["Vml_STP"] = ratio * values["Vml_293"], (ratio * low, ratio * high)
        prediction.notes["Vml_STP"] = list(prediction.notes.get("Vml_293", ()))
    else:
        for name in _LIQUID:
            values.pop(name, None)
            prediction.unavailable[name] = f"with Tc = {Tc:.0f} K it is hardly a liquid at room temperature"
