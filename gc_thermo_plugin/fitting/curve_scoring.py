"""Sets estimated curves beside measured points. A compound counts once, by its mean |ln(estimate / measured)|."""

from collections.abc import Iterable, Sequence
from functools import cache
from math import log, nan
from typing import NamedTuple

import numpy as np
from rdkit import Chem

from ..curves import Curve
from .scoring import Score, family_of

ALL, NEW = "all", "not in the hosts"
#: Scored beside the families, which they overlap.
_HARD_LIQUIDS = {
    "hydrogen-bonded": "[#7,#8;!H0]",
    "polyols": "[CX4][OH].[CX4][OH]",
    "di- and triesters": "C(=O)O[#6].C(=O)O[#6]",
    "siloxanes and silanes": "[Si]",
}
_HEAVY_ATOMS = 18
#: Above an estimated Tc a curve may be zero, which has no logarithm. It counts as wrong by a factor of 150.
_ERROR_OF_ZERO = 5.0


class Outcome(NamedTuple):
    """One property of one compound: its mean error, and the share of its points inside their intervals. NaN if none."""

    smiles: str
    error: float
    within: float
    new: bool = False


def log_error(estimate: float, measured: float) -> float:
    return abs(log(estimate / measured)) if estimate > 0 else _ERROR_OF_ZERO


def outcome_of(smiles: str, curve: Curve | None, points: Iterable[tuple[float, float]]) -> Outcome:
    if curve is None:
        return Outcome(smiles, nan, nan)
    pairs = [(curve.at(T), value) for T, value in points]
    within = [e.low <= value <= e.high for e, value in pairs if e.low is not None and e.high is not None]
    error = np.mean([log_error(e.value, value) for e, value in pairs])
    return Outcome(smiles, float(error), float(np.mean(within)) if within else nan)


def curve_scores(method: str, label: str, outcomes: Sequence[Outcome], by_family: bool) -> list[Score]:
    """No compound is dropped for its error."""
    groups: dict[str, list[Outcome]] = {}
    for outcome in outcomes if by_family else ():
        for family in (*families_of(outcome.smiles), *[NEW] * outcome.new):
            groups.setdefault(family, []).append(outcome)
    return [_score(method, label, family, own) for family, own in [(ALL, outcomes), *sorted(groups.items())]]


def _score(method: str, label: str, family: str, outcomes: Sequence[Outcome]) -> Score:
    errors = [outcome.error for outcome in outcomes if not np.isnan(outcome.error)]
    within = [outcome.within for outcome in outcomes if not np.isnan(outcome.within)]
    return Score(
        method=method,
        property=label,
        family=family,
        measured=len(outcomes),
        estimated=len(errors),
        coverage=len(errors) / len(outcomes),
        mean_error=float(np.mean(errors)) if errors else None,
        median_error=float(np.median(errors)) if errors else None,
        within_interval=float(np.mean(within)) if within else None,
    )


@cache
def families_of(smiles: str) -> list[str]:
    mol = Chem.MolFromSmiles(smiles)
    hard = [name for name, smarts in _HARD_LIQUIDS.items() if mol.HasSubstructMatch(Chem.MolFromSmarts(smarts))]
    return [
        family_of(smiles),
        *hard,
        *[f"{_HEAVY_ATOMS} heavy atoms or more"] * (mol.GetNumHeavyAtoms() >= _HEAVY_ATOMS),
    ]
