"""How the networks do on the training pairs that each of them never saw, beside the tables' mean."""

import numpy as np

from ...mixtures.pairs import descriptors, prediction
from ...mixtures.pairs.belief import Belief
from ...mixtures.pairs.miscibility import IN_DOUBT, split_of
from ...mixtures.pairs.prediction import LEARNED
from .learning import Learned, Lesson


def beliefs(found: Learned, is_corrected: bool) -> list[Belief]:
    each = []
    for lesson, correction in zip(found.lessons, found.corrections, strict=True):
        mean, doubts = lesson.liquids.coefficients.copy(), descriptors.doubts(lesson.liquids)
        mean[LEARNED] += is_corrected * correction
        width = doubts @ found.arrays["width" if is_corrected else "plain_width"]
        each.append(Belief.prior(mean, width, prediction.shape_of(lesson.liquids.species)))
    return each


def report(found: Learned) -> str:
    lines = []
    for name, is_corrected in (("the tables' mean", False), ("corrected", True)):
        judged = list(zip(found.lessons, beliefs(found, is_corrected), strict=True))
        borderline = [(lesson, belief) for lesson, belief in judged if lesson.is_borderline]
        dry = [(lesson, belief) for lesson, belief in judged if not lesson.liquids.has_water]
        lines.append(f"{name}, liquids that mix with water or dissolve well in it: {_miscibility(borderline)}")
        lines.append(f"{name}, pairs without water: {_miscibility([one for one in dry if one[0].side])}")
    return "\n".join(lines)


def _miscibility(judged: list[tuple[Lesson, Belief]]) -> str:
    chances = np.array([split_of(lesson.liquids, belief, lesson.T).chance for lesson, belief in judged])
    must_split = np.array([lesson.side < 0 for lesson, _ in judged])
    is_right, is_doubted = (chances > 0.5) == must_split, np.minimum(chances, 1 - chances) > IN_DOUBT
    return (
        f"{is_right.mean():.1%} of {len(judged)} right ({is_right[must_split].mean():.1%} of {must_split.sum()} that"
        f" split, {is_right[~must_split].mean():.1%} of the rest); {is_doubted.mean():.1%} in doubt;"
        f" {(~is_right & ~is_doubted).mean():.1%} wrong in silence"
    )
