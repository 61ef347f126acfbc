"""Cross-validates the curves and the fire points, each fold on top of the gc-gp that never saw it either.

The errors calibrate the intervals. Only the factors and the scores are shipped, since the points may not be.
"""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from math import log, nan
from pathlib import Path
from typing import NamedTuple

import numpy as np

from .._tables import write_json
from ..errors import EstimationError
from ..estimators.learned.curve_forms import liquid_of
from ..estimators.learned.curve_targets import CURVE_TARGETS, FIRE_TARGETS
from ..estimators.learned.gc_gp import complete
from ..estimators.learned.gc_gp_curves import ERRORS, SHAPES, LearnedCurves
from ..estimators.learned.gc_gp_fire import LearnedFirePoints, fire_points, why_no_flame
from ..estimators.learned.liquid_curves import Basis
from ..estimators.learned.model import Model
from ..estimators.measurements import FOLDS
from ..property_records import PROPERTIES
from ..provider import Estimate, Prediction, as_user_values
from .curve_data import CurveData, DataSeries
from .curve_fit import Fitted, fit
from .curve_scoring import Outcome, curve_scores, log_error
from .folds import Fold
from .scoring import GIVEN

_HELD = 0.9


class Unseen(NamedTuple):
    """A compound as the models that were fitted without it see it, from structure alone or given its Tb."""

    row: int
    fold: int
    basis: Basis
    fire: Prediction


class _Residuals(NamedTuple):
    """One property of one compound: its mean error, and each point's error in half-widths of the model's interval."""

    row: int
    new: bool
    error: float = nan
    reaches: Sequence[float] = ()


def _path(work: Path, number: int, part: str) -> Path:
    return work / f"{part}_{number}.npz"


def _folds(work: Path) -> list[Fold]:
    """Those that gc-gp has been fitted without. With fewer than all, fewer compounds are scored."""
    if done := [fold for number in range(FOLDS) if (fold := Fold("skeleton", number, work)).is_done()]:
        return done
    raise EstimationError(f"{work} holds no folds of gc-gp: run python -m gc_thermo_plugin.fitting folds")


def fit_folds(data: CurveData, work: Path, resume: bool) -> None:
    for fold in _folds(work):
        if not (resume and all(_path(work, fold.number, part).is_file() for part in Fitted._fields)):
            fitted = fit(data, fold.provider(), data.library.outside(fold.split, fold.number))
            for part, arrays in fitted._asdict().items():
                np.savez(_path(work, fold.number, part), allow_pickle=False, **arrays)


def _saved(work: Path, number: int, part: str) -> dict[str, np.ndarray]:
    with np.load(_path(work, number, part), allow_pickle=False) as arrays:
        return dict(arrays)


def unseen(data: CurveData, work: Path) -> Iterator[Unseen]:
    """Every compound from structure alone, and again with its measured Tb if it has one."""
    for fold in (fold for fold in _folds(work) if _path(work, fold.number, "fire").is_file()):
        constants, number = fold.provider().model, fold.number
        curves = Model(_saved(work, number, "curves"), CURVE_TARGETS)
        fire = Model(_saved(work, number, "fire"), FIRE_TARGETS)
        for row in np.flatnonzero(~data.library.outside("skeleton", number)).tolist():
            molecule, structure = data.molecules[row], data.library.features[row]
            knowns: list[dict[str, float]] = [{}, {"Tb": data.boiling[row]}] if row in data.boiling else [{}]
            answers = constants.predict([structure] * len(knowns), knowns)
            liquid = liquid_of(answers[0], structure)
            (lines,), (flames,) = (model.predict([structure], [liquid._asdict()]) for model in (curves, fire))
            for known, own in zip(knowns, answers, strict=True):
                selected = _labelled(complete(own, molecule, known)) | as_user_values(known)
                burning = Prediction() if why_no_flame(molecule) else fire_points(flames, liquid.Tb, known)
                yield Unseen(row, number, Basis(liquid, lines, selected), burning)


def _labelled(prediction: Prediction) -> dict[str, Estimate]:
    return {
        name: Estimate(value, PROPERTIES[name].unit, "estimated", "gc-gp", *prediction.intervals[name])
        for name, value in prediction.values.items()
    }


def _residuals(name: str, compound: Unseen, series: DataSeries) -> _Residuals:
    """The error of a curve is in ln, and that of a fire point in K."""
    none = _Residuals(compound.row, series.new)
    if name in compound.fire.values:
        (measured,), value, (low, high) = series.values, compound.fire.values[name], compound.fire.intervals[name]
        reach = log(measured / value) / log((high if measured > value else low) / value)
        return none._replace(error=abs(value - measured), reaches=[reach])
    if name in SHAPES:
        with suppress(EstimationError):
            shape = SHAPES[name](compound.basis)
            errors = np.array([log_error(shape.function(T), v) for T, v in zip(series.Ts, series.values, strict=True)])
            return none._replace(error=errors.mean(), reaches=(errors / list(map(shape.error, series.Ts))).tolist())
    return none


def _widening(residuals: Sequence[_Residuals]) -> float:
    """The reach that holds 90 % of the points, with each compound counted once.

    Users estimate what the hosts lack, and such compounds are harder. Where there are any, they carry half the weight.
    """
    scored = [m for m in residuals if m.reaches]
    new = sum(m.new for m in scored)
    weight_of_new = max((len(scored) - new) / max(new, 100), 1)
    reaches = np.concatenate([m.reaches for m in scored])
    weights = np.concatenate([np.full(len(m.reaches), weight_of_new**m.new / len(m.reaches)) for m in scored])
    order = np.argsort(reaches)
    return float(reaches[order][np.searchsorted(weights[order].cumsum(), _HELD * weights.sum())])


def _outcomes(data: CurveData, residuals: Sequence[_Residuals]) -> list[Outcome]:
    """The intervals of each fifth of the compounds are calibrated on the others."""
    factors = [_widening([m for m in residuals if m.row % FOLDS != part]) for part in range(FOLDS)]
    return [
        Outcome(
            smiles=data.library.smiles[m.row],
            error=m.error,
            within=float(np.mean(np.less_equal(m.reaches, factors[m.row % FOLDS]))) if m.reaches else nan,
            new=m.new,
        )
        for m in residuals
    ]


def calibrate(data: CurveData, work: Path) -> None:
    residuals: dict[str, list[_Residuals]] = {
        name + given: [] for name in (*SHAPES, *FIRE_TARGETS) for given in ("", GIVEN)
    }
    for compound in unseen(data, work):
        for name, series in data.series.items():
            if compound.row in series:
                label = name + GIVEN * compound.basis.Tb_is_measured
                residuals[label].append(_residuals(name, compound, series[compound.row]))
    scores = []
    for label, own in residuals.items():
        method = LearnedCurves.name if label.split()[0] in SHAPES else LearnedFirePoints.name
        scores += curve_scores(method, label, _outcomes(data, own), by_family=True)
    widening = {label: round(_widening(own), 3) for label, own in residuals.items()}
    write_json(ERRORS, {"widening": widening, "scores": [_rounded(score._asdict()) for score in scores]})


def _rounded(fields: Mapping[str, object]) -> dict[str, object]:
    return {key: float(f"{value:.4g}") if isinstance(value, float) else value for key, value in fields.items()}
