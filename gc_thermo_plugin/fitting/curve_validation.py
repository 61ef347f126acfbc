"""Scores of curves for `validate`: on a user's points, or as the cross-validation left them."""

from collections.abc import Sequence
from functools import cache

from .._tables import read_arrays, read_json
from ..errors import EstimationError
from ..estimators.curves import curve_from
from ..estimators.estimation import estimate
from ..estimators.learned import gc_gp_curves, gc_gp_fire
from ..estimators.learned.curve_targets import FIRE_TARGETS
from ..estimators.measured_points import MeasuredPoint
from ..estimators.measurements import Measurement, skeleton
from ..plugins import provider_named
from ..property_records import CURVES, PROPERTIES
from ..results import Estimates
from ..structure.molecule import molecule_of
from .curve_scoring import ALL, Outcome, curve_scores, outcome_of
from .scoring import Score

_BEST = "best"


def cross_validated(methods: Sequence[str], by_family: bool) -> list[Score]:
    """Of the curves and the fire points. `best` is the learned models, and is listed only where they are not."""
    stored = [Score(**fields) for fields in read_json(gc_gp_curves.ERRORS)["scores"]]
    return [
        score if score.method in methods else score._replace(method=_BEST)
        for score in stored
        if (score.method in methods or _BEST in methods) and (by_family or score.family == ALL)
    ]


def on_points(points: Sequence[MeasuredPoint], methods: Sequence[str], by_family: bool) -> list[Score]:
    """From structure alone: the curves of `best`, and those of each method that has its own, on best's constants."""
    compounds: dict[str, dict[str, list[tuple[float, float]]]] = {}
    for point in points:
        compounds.setdefault(point.smiles, {}).setdefault(point.property, []).append((point.T, point.value))
    outcomes: dict[tuple[str, str], list[Outcome]] = {}
    for smiles, series in compounds.items():
        molecule, values = molecule_of(smiles), _estimates(smiles)
        for method in methods:
            provider = provider_named(method)
            for name in series.keys() & (CURVES if method == _BEST else provider.curves):
                curve = values.curves.get(name) if method == _BEST else curve_from(provider, name, molecule, values)
                outcomes.setdefault((name, method), []).append(outcome_of(smiles, curve, series[name]))
    return [
        score
        for name in CURVES
        for method in methods
        if (name, method) in outcomes
        for score in curve_scores(
            method, f"{name} curve" if name in PROPERTIES else name, outcomes[name, method], by_family
        )
    ]


def _estimates(smiles: str) -> Estimates:
    try:
        return estimate(f"smiles={smiles}")
    except EstimationError:
        return Estimates(smiles, {}, {})


def seen(rows: Sequence[Measurement | MeasuredPoint]) -> list[bool]:
    """Whether the learned curves or fire points were fitted to this property of this skeleton."""
    return [skeleton(row.inchikey).encode() in _skeletons(row.property) for row in rows]


@cache
def _skeletons(name: str) -> set[bytes]:
    if name not in FIRE_TARGETS and name not in gc_gp_curves.SHAPES:
        return set()
    arrays = read_arrays(gc_gp_fire.FILE if name in FIRE_TARGETS else gc_gp_curves.FILE)
    # Hvap is the slope of the vapour pressure.
    return set(arrays[f"skeletons of {'Psat' if name == 'Hvap' else name}"].tolist())
