"""gc-gp as a provider: the fitted regressions, and the properties that follow from them."""

import math
from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from ..._tables import read_arrays
from ...heat_capacity import T_STANDARD, HeatCapacity
from ...physics.thermodynamics import entropy_of_elements, expansion, gibbs_of_formation
from ...provider import PROPERTIES, Prediction, PropertyProvider
from ...structure.molecule import Molecule
from ..measurements import CP_TEMPERATURES
from .features import features
from .targets import SHARPENED_BY

if TYPE_CHECKING:
    from .model import Answer, Model

FILE = "gc_gp.npz"
_BATCH = 25
_LIQUID = ("Hvap_298", "Vml_STP", "Vml_293", "RI")
# A quartic through the seven modelled values of Cp, by least squares. Points in the long last gap, linear in 1/T,
# keep it from turning upwards at the end.
_CP_TS = np.array([T_STANDARD, *CP_TEMPERATURES, 1150, 1300, 1400])
_CP_POINTS = np.vstack([np.eye(7), [[0] * 5 + [1 - w, w] for w in 3 * (1 - 1000 / _CP_TS[7:])]])
_CP_FIT = np.linalg.pinv(np.vander(_CP_TS / 1000, 5, increasing=True)) / 1000.0 ** np.arange(5)[:, None] @ _CP_POINTS


class GaussianProcess(PropertyProvider):
    """Every property of any neutral organic molecule, with an interval that widens away from the data."""

    name = "gc-gp"
    citation = "this package: Gaussian processes fitted to the measurements in chemicals"
    properties = tuple(PROPERTIES)

    @cached_property
    def model(self) -> "Model":
        from .model import Model

        return Model(read_arrays(FILE))

    def estimate(self, molecule: Molecule, known: Mapping[str, float], **options: Any) -> Prediction:
        given, answers = molecule.memo.pop("answers", (None, None))
        if given != known:
            (answers,) = self.model.predict([features(molecule)], [known])
        prediction = complete(answers, molecule, known)
        prediction.groups = features(molecule).groups
        return prediction

    def anticipate(self, batch: Sequence[tuple[Molecule, Mapping[str, float]]]) -> None:
        usable = [(molecule, features(molecule), known) for molecule, known in batch]
        for start in range(0, len(usable), _BATCH):
            molecules, found, knowns = zip(*usable[start : start + _BATCH], strict=True)
            for molecule, known, answers in zip(molecules, knowns, self.model.predict(found, knowns), strict=True):
                molecule.memo["answers"] = known, answers


def complete(answers: Mapping[str, "Answer"], molecule: Molecule, known: Mapping[str, float]) -> Prediction:
    prediction = Prediction()
    values, intervals = prediction.values, prediction.intervals
    for name, answer in answers.items():
        values[name], intervals[name] = answer.columns[0], (answer.low, answer.high)
        if answer.unseen_atoms:
            prediction.note("out of domain, so extrapolated: no measured compound has all its atoms and rings", name)
        elif answer.remote:
            prediction.note("out of domain, so extrapolated: no measured compound is much like it", name)
        if answer.oversized:
            prediction.note("extrapolated: it is larger than nearly all the measured compounds", name)
        if SHARPENED_BY.get(name) in known:
            prediction.inputs[name] = [SHARPENED_BY[name]]
    Cps = answers["Cpg"].columns
    # Cp of a gas rises with T. The columns are fitted apart, so far from the data they might not.
    rising = np.maximum.accumulate([Cps[0], *Cps[2:]]).tolist()
    curve = HeatCapacity((_CP_FIT @ [Cps[0], min(Cps[:2]), *rising[1:]]).tolist(), _CP_TS.min(), _CP_TS.max())
    values["Cpg"] = curve.scaled(Cps[0] / curve)
    if elements := entropy_of_elements(molecule.atoms):
        values["Gfg"] = Gfg = gibbs_of_formation(values["Hfg"], values["S0g"], elements)
        below, above = (
            math.hypot(H - values["Hfg"], T_STANDARD * (S - values["S0g"]))
            for H, S in zip(intervals["Hfg"], intervals["S0g"][::-1], strict=True)
        )
        intervals["Gfg"] = Gfg - below, Gfg + above
        prediction.notes["Gfg"] = list(prediction.notes.get("Hfg", ()))
    Tc = known.get("Tc", values["Tc"])
    if Tc > T_STANDARD + 10:
        ratio, (low, high) = expansion(293.15, T_STANDARD, Tc), intervals["Vml_293"]
        values["Vml_STP"], intervals["Vml_STP"] = ratio * values["Vml_293"], (ratio * low, ratio * high)
        prediction.notes["Vml_STP"] = list(prediction.notes.get("Vml_293", ()))
    else:
        for name in _LIQUID:
            values.pop(name, None)
            prediction.unavailable[name] = f"with Tc = {Tc:.0f} K it is hardly a liquid at room temperature"
    return prediction
