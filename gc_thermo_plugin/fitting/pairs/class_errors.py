"""The errors of the sources that have no covariance of their own, by class of pair, on the training data."""

import math
import warnings
from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import suppress
from pathlib import Path

import numpy as np
from rdkit import rdBase

from ..._tables import write_json
from ...errors import EstimationError
from ...flashes.building import Setup
from ...identity.fluids import reference_fluid
from ...mixtures.binaries import binary_fluid, ln_gammas_inf
from ...mixtures.options import MEASURED
from ...mixtures.pairs import accuracy, sources
from ...mixtures.pairs.lookup import best_record
from .data import SANDER, MeasuredPair, measured_pairs

#: So many pairs of a class are flashed, at so many points each. A median of fewer pairs than the least is not kept.
_MOST_PAIRS, _LEAST_PAIRS, _POINTS = 80, 8, 3
#: The model that each row of the table scores.
_MODELS = {"kij": "auto", "UNIFAC": "UNIFAC", "PR": "PR", "reference": "reference", accuracy.HOT: "auto"}
_UNSEEN = frozenset([MEASURED])


def build(folder: Path, with_release: bool) -> None:
    with rdBase.BlockLogs():
        pairs = measured_pairs(folder, with_release)
    with warnings.catch_warnings(action="ignore"):
        rows = {row: _quantiles(pairs, row) for row in _MODELS}
    write_json(accuracy.FILE, {"bubble pressure": rows, "hydrocarbon in water": _in_water(pairs)})


def _quantiles(pairs: Sequence[MeasuredPair], row: str) -> dict[str, list[float]]:
    """By class: the median relative error, and the 90 % point of the logarithm's."""
    found: dict[str, list[list[float]]] = defaultdict(list)
    for pair in pairs:  # their keys are hashes, so this order is as good as random
        own = found[accuracy.HOT if row == accuracy.HOT else accuracy.class_of(pair.first, pair.second)]
        if len(own) < _MOST_PAIRS and (ratios := list(_ratios(pair, row))):
            own.append(ratios)
    kept = {name: np.concatenate(own) for name, own in sorted(found.items()) if len(own) >= _LEAST_PAIRS}
    return {
        name: [float(f"{value:.2g}") for value in (np.median(np.abs(own - 1)), np.quantile(np.abs(np.log(own)), 0.9))]
        for name, own in kept.items()
    }


def _ratios(pair: MeasuredPair, row: str) -> Iterator[float]:
    """Of the model's bubble pressure to the measured one."""
    points = [p for s in pair.series if s.kind == "vle" for p in zip(s.T, s.x, s.value, strict=True) if 0 < p[1] < 1]
    if row == accuracy.HOT:
        points = [point for point in points if accuracy.nearness_to_Tc(pair.first, pair.second, point[0]) > 0.5]
    if not points:
        return
    if _MODELS[row] == "auto" and accuracy.scored_as(best_record(pair.first, pair.second, _UNSEEN)) != row:
        return
    if row == "reference" and not all(reference_fluid(s.substance) for s in (pair.first, pair.second)):
        return
    ids = [f"smiles={s.substance.molecules()[0][0].smiles}" for s in (pair.first, pair.second)]
    setup = Setup(ids, _MODELS[row], without=MEASURED if _MODELS[row] == "auto" else None)
    try:
        flasher = setup.bare_flasher(setup.parts, liquids=1)
    except EstimationError:
        return
    if row == "UNIFAC" and accuracy.scored_as(setup.choice.records.get((0, 1))) != row:
        return
    for T, x, P in points[len(points) // (2 * _POINTS) :: len(points) // _POINTS + 1]:
        with suppress(EstimationError):
            yield flasher.flash(T=float(T), VF=0, zs=[float(x), float(1 - x)]).P / P


def _in_water(pairs: Sequence[MeasuredPair]) -> dict[str, float]:
    """The 90 % points of the error of a hydrocarbon's ln gamma, against measured solubilities and activities."""
    errors: dict[str, list[float]] = defaultdict(list)
    for pair in pairs:
        k = int(pair.second.is_hydrocarbon)
        for without in (frozenset[str](), _UNSEEN):
            if record := sources.water_with_oil(pair.first, pair.second, without):
                fluid = binary_fluid(pair.first, pair.second, record, without)
                for s in pair.series:
                    T, share = float(s.T[0]), float(s.x[0] if k == 0 else 1 - s.x[0])
                    is_gamma = s.kind in ("gamma_inf", "Henry") and s.component == k and s.source != SANDER
                    if is_gamma or s.kind == "solubility":
                        value = s.value[0] if is_gamma else -math.log(share)
                        errors[record.kind].append(abs(ln_gammas_inf(fluid, pair.first, pair.second, T)[k] - value))
    return {kind: round(float(np.quantile(own, 0.9)), 2) for kind, own in sorted(errors.items())}
