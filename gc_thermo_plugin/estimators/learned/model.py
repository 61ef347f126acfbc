"""Predicts from fitted arrays: each target in turn, and then the intervals of all."""

from collections.abc import Collection, Mapping, Sequence
from functools import partial
from itertools import islice
from typing import Any, NamedTuple

import numpy as np

from .comparison import TrainingCompounds, compound_places
from .descriptors import Descriptors, Sizes
from .error_model import ErrorModel, error_terms, saturated
from .features import Features
from .regression import Arrays, Mean, Regression
from .targets import TARGETS, RegressionTarget

_LEAST_SIMILARITY, _FAMILIAR = 0.25, 0.6
Knowns = Sequence[Mapping[str, float]]


class Answer(NamedTuple):
    """`columns` holds the value, then those of the target's companions."""

    columns: list[float]
    low: float
    high: float
    remote: bool
    unseen_atoms: bool
    oversized: bool
    #: Whether cis and trans differ by over a third of the interval that it would otherwise have.
    isomers_differ: bool = False


class Model:
    def __init__(self, arrays: Arrays, targets: Mapping[str, RegressionTarget] = TARGETS) -> None:
        self._names = [name for name in targets if f"{name}/rows" in arrays]
        places = compound_places(arrays, self._names)
        self._regressions = each = [Regression(name, targets[name], arrays, places) for name in self._names]
        self._compounds = TrainingCompounds(arrays, each, places)
        self._given = {name for r in each for name in r.target.uses} - targets.keys()
        self._errors = ErrorModel(
            *(np.array([arrays[f"{name}/error_{field}"] for name in self._names]) for field in ErrorModel._fields)
        )
        self._largest = np.array([r.largest for r in each])
        self._signed = np.array([r.target.signed for r in each])

    def predict(
        self, molecules: Sequence[Features], knowns: Knowns, wanted: Collection[str] | None = None
    ) -> list[dict[str, Answer]]:
        """The wanted targets, and those that they use. An interval covers every geometry that is left open.

        A known value replaces its estimate as an input to the targets that are sharpened.
        `knowns` must hold whatever the targets use that is not itself a target.
        """
        forms = [(form, known) for f, known in zip(molecules, knowns, strict=True) for form in (f, *f.isomers)]
        found = iter(self._answers([form for form, _ in forms], [known for _, known in forms], self._needed(wanted)))
        return [_covering(*islice(found, 1 + len(f.isomers))) for f in molecules]

    def _needed(self, wanted: Collection[str] | None) -> list[int]:
        needed = set(self._names if wanted is None else wanted)
        for name, regression in zip(self._names[::-1], self._regressions[::-1], strict=True):
            if name in needed:
                needed.update(regression.target.uses)
        return [k for k, name in enumerate(self._names) if name in needed]

    def _answers(self, molecules: list[Features], knowns: Knowns, chosen: list[int]) -> list[dict[str, Answer]]:
        if not chosen:
            return [{} for _ in molecules]
        comparison = self._compounds.beside(molecules, max(self._regressions[k].reach for k in chosen))
        sizes = Sizes(*np.array([f.sizes for f in molecules]).T)
        descriptors = Descriptors(*comparison.batch.descriptors.T.astype(float))

        def compact(values: Any) -> Any:
            """One number goes through the targets' functions much faster than an array of one."""
            return float(values[0]) if len(molecules) == 1 else np.asarray(values)

        blind = {name: compact(column) for name, column in structural_inputs(sizes, descriptors).items()}
        blind |= {name: compact([known[name] for known in knowns]) for name in self._given}
        helped, estimates, means = dict(blind), [], []
        for k in chosen:
            name, regression = self._names[k], self._regressions[k]
            x = helped if regression.target.sharpened_by else blind
            mean = regression(x, comparison.batch, comparison.summed_contributions[k])
            y = mean.y if len(mean.y) > 1 else compact(mean.y[0])
            columns = np.array(regression.target.inverse(y, x), ndmin=2)
            values = columns[0].tolist()
            blind[name] = compact(values)
            helped[name] = compact([known.get(name, value) for known, value in zip(knowns, values, strict=True)])
            estimates.append(columns)
            means.append(mean)
        # From here on, a row for each target and a column for each molecule.
        spread = partial(_offsets, sizes, descriptors, comparison.rarity[chosen], means)
        offsets, remote = spread(self._error_models(chosen, molecules, knowns))
        if any(knowns):
            # The two error models are fitted apart, but to know more must never widen an interval.
            widest, _ = spread(self._error_models(chosen, molecules, [{}] * len(knowns)))
            offsets = offsets.clip(*widest)
        oversize = sizes.n / self._largest[chosen, None]
        offsets *= np.maximum(oversize, 1) ** 0.3
        value = np.array([columns[0] for columns in estimates])
        low, high = np.where(self._signed[chosen, None], value + offsets, value * np.exp(offsets.clip(-3, 3)))
        fields = [zip(*(columns.T.tolist() for columns in estimates), strict=True)]
        fields += [array.T.tolist() for array in (low, high, remote, comparison.unseen_atoms[chosen], oversize > 1)]
        names = [self._names[k] for k in chosen]
        return [dict(zip(names, map(Answer, *own), strict=True)) for own in zip(*fields, strict=True)]

    def _error_models(self, chosen: list[int], molecules: list[Features], knowns: Knowns) -> ErrorModel:
        """For each target and molecule: the one that suits what is known, with the ends of its family alone."""
        helped = [[int(self._regressions[k].target.sharpened_by in known) for known in knowns] for k in chosen]
        place = np.array(chosen)[:, None], np.array(helped)
        *fields, ends = self._errors
        return ErrorModel._make([*(field[place] for field in fields), ends[*place, [f.family for f in molecules]]])


def structural_inputs(sizes: Sizes, descriptors: Descriptors) -> dict[str, Any]:
    """What a target's `x` holds before any property is estimated."""
    return sizes._asdict() | {"dipole_alignment": descriptors.dipole_alignment}


def _offsets(
    sizes: Sizes, descriptors: Descriptors, rarity: np.ndarray, means: list[Mean], errors: ErrorModel
) -> tuple[np.ndarray, np.ndarray]:
    """How far the two ends of each interval lie from the value, and whether the molecule is remote."""
    similarity = np.sqrt([mean.squared_similarity for mean in means])
    terms = error_terms(sizes.n, similarity, np.array([mean.density for mean in means]), rarity, descriptors)
    weighted = (weight * term for weight, term in zip(errors.weights.transpose(2, 0, 1), terms, strict=True))
    scale = np.exp(sum(weighted, start=errors.constant))
    remote = (scale > errors.usual) & (similarity < _FAMILIAR) | (similarity < _LEAST_SIMILARITY)
    return errors.ends.transpose(2, 0, 1) * saturated(scale, errors.ceiling), remote


def _covering(stated: dict[str, Answer], *isomers: dict[str, Answer]) -> dict[str, Answer]:
    """The answers, each with its interval stretched over those of the isomers."""
    for name, answer in stated.items() if isomers else ():
        forms = [answer, *(isomer[name] for isomer in isomers)]
        values = [form.columns[0] for form in forms]
        stated[name] = answer._replace(
            low=min(form.low for form in forms),
            high=max(form.high for form in forms),
            isomers_differ=max(values) - min(values) > (answer.high - answer.low) / 3,
        )
    return stated
