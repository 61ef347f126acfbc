"""Fits the levels and slopes of the curves, and the fire points, on top of one fit of gc-gp."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from math import exp, log
from typing import NamedTuple

import numpy as np

from .._tables import write_arrays
from ..estimators.learned import gc_gp_curves, gc_gp_fire
from ..estimators.learned.curve_forms import CONSTANTS, FORMS, Form, LiquidConstants, liquid_of
from ..estimators.learned.curve_targets import CURVE_TARGETS, FIRE_TARGETS
from ..estimators.learned.features import Features
from ..estimators.learned.gc_gp import GaussianProcess
from ..estimators.learned.model import Model
from ..estimators.learned.targets import RegressionTarget
from ..estimators.measurements import skeleton
from ..resolution.rules.correlations import least_viscosity
from .curve_data import CurveData, DataSeries
from .gp import train
from .points import Columns, slices

#: Over fewer kelvins, measurements give no slope.
_LEAST_SPAN = 19
_BATCH = 50


class Fitted(NamedTuple):
    """The arrays that `Model` reads. The fire points have their own, since the constants need no curves."""

    curves: Columns
    fire: Columns


def fit(data: CurveData, constants: GaussianProcess, shown: np.ndarray) -> Fitted:
    """To the compounds where `shown` is true, with the constants that this gc-gp gives them."""
    liquids = liquids_of(constants.model, data.library.features)
    values = {name: np.full(len(liquids), np.nan) for name in (*CURVE_TARGETS, *FIRE_TARGETS, "Vml level")}
    for name, form in FORMS.items():
        for row, series in data.series[name].items():
            level, slope = line_through(series, form, liquids[row])
            if _is_of_the_liquid(name, level, liquids[row]):
                values[f"{name} level"][row], values[f"{name} slope"][row] = level, slope
    for name in FIRE_TARGETS:
        for row, series in data.series[name].items():
            (values[name][row],) = series.values
    library = replace(data.library, values=values)
    given = {name: np.array([getattr(liquid, name) for liquid in liquids]) for name in CONSTANTS if name != "Cpg"}

    def trained(targets: Mapping[str, RegressionTarget]) -> Columns:
        return train(library, shown, targets, given)

    return Fitted(trained(CURVE_TARGETS), trained(FIRE_TARGETS))


def liquids_of(model: Model, structures: Sequence[Features]) -> list[LiquidConstants]:
    found: list[LiquidConstants] = []
    for part in slices(len(structures), _BATCH):
        batch = [structure._replace(isomers=()) for structure in structures[part]]
        found += map(liquid_of, model.predict(batch, [{}] * len(batch), CONSTANTS), batch)
    return found


def line_through(series: DataSeries, form: Form, liquid: LiquidConstants) -> tuple[float, float]:
    """The level and the slope, by least squares. The slope is NaN if the series has none that a liquid can have."""
    axes = form.axes(liquid)
    x = np.array([axes.abscissa(T) for T in series.Ts])
    y = np.array([log(value / axes.baseline(T)) for T, value in zip(series.Ts, series.values, strict=True)])
    centred, (least, most) = x - x.mean(), form.slopes
    wide = max(series.Ts) - min(series.Ts) >= _LEAST_SPAN and centred.any()
    if wide and least < (slope := centred @ y / (centred @ centred)) < most:
        return y.mean() - slope * x.mean(), slope
    return y.mean() - form.usual_slope(y.mean(), x.mean()) * x.mean(), np.nan


def _is_of_the_liquid(name: str, level: float, liquid: LiquidConstants) -> bool:
    """Some series are of a solution or a solid, or in the wrong unit. They are scored, but not fitted to."""
    if name == "Psat":
        # A factor of 150 in pressure is a fifth of the boiling point.
        return abs(level) < 5
    if name == "Cpl":
        # Rowlinson and Poling's equation is never out by half.
        return abs(level) < 0.4
    if name == "mul":
        axes = FORMS[name].axes(liquid)
        return axes.baseline(axes.reference) * exp(level) > least_viscosity(axes.reference, liquid.Tb)
    return True


def build(data: CurveData) -> None:
    """Writes the two shipped tables. Each names the skeletons that it was fitted to, and holds none of their values."""
    fitted = fit(data, GaussianProcess(), np.ones(len(data.molecules), dtype=bool))
    for file, arrays, names in (
        (gc_gp_curves.FILE, fitted.curves, FORMS),
        (gc_gp_fire.FILE, fitted.fire, FIRE_TARGETS),
    ):
        for name in names:
            skeletons = {skeleton(data.library.inchikeys[row]) for row in data.series[name]}
            arrays[f"skeletons of {name}"] = np.array(sorted(skeletons), dtype=bytes)
        write_arrays(file, arrays)
