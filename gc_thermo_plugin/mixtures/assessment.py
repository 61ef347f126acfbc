"""Judges a chosen model: where it ends, how many liquids it needs, and what the user should be told."""

from collections.abc import Sequence

import numpy as np

from ..errors import shown
from . import chemistry
from .choice import Choice, MatchedCubic, PlainCubic, PlainUnifac, all_pairs, choose
from .cubic import PR
from .description import NO_SOURCE, MixtureModel, PairModel
from .fluid import Fluid
from .kinds import expected_error, kind_of
from .options import Options
from .pairs import usual_temperature
from .pure import joined
from .species import Species

#: The pressures, in Pa, up to which a vapour over a liquid is described.
_IDEAL_GAS, _ACTIVITY, _GAS_IN_POLAR, _GAS_IN_NONPOLAR = 1e6, 3e6, 3e7, 1e8
#: Plain PR gets a warning where a fugacity differs from auto's by this much, in logarithm.
_MUCH = 0.25
_COMPARED = 6


def described(species: Sequence[Species], options: Options, choice: Choice) -> MixtureModel:
    pairs = []
    for i, j in all_pairs(species):
        kind, source = kind_of(species[i], species[j]), choice.sources.get((i, j))
        scored_as = options.model if isinstance(choice.recipe, PlainUnifac) else "auto"
        error = expected_error(scored_as, kind, source is not None)
        pairs.append(
            PairModel(species[i].name, species[j].name, source or NO_SOURCE, kind, error, choice.kijs.get((i, j)))
        )
    cautions = [choice.gaps, *chemistry.cautions(species)]
    if isinstance(choice.recipe, PlainCubic):
        cautions.append(_against_auto(species, choice, options.model))
    return MixtureModel(
        name=options.model,
        reason=choice.reason,
        liquids=_liquids(species, options),
        pairs=tuple(pairs),
        cautions=tuple(filter(None, cautions)),
        P_limit=_pressure_limit(species, choice),
        uses_Psat=not isinstance(choice.recipe, PlainCubic),
    )


def _liquids(species: Sequence[Species], options: Options) -> int:
    if len(species) == 1 or options.liquids or options.model in ("PR", "SRK", "UNIFAC"):
        return min(options.liquids or 1, len(species))
    # Among hydrocarbons, only the lightest gases part from heavy liquids.
    boiling_points = [s.Tb for s in species]
    are_unlike = min(boiling_points) < 240 and max(boiling_points) > 1.8 * min(boiling_points)
    return 2 if are_unlike or not all(s.is_hydrocarbon for s in species) else 1


def _pressure_limit(species: Sequence[Species], choice: Choice) -> float | None:
    if isinstance(choice.recipe, PlainUnifac):
        return _IDEAL_GAS
    if len(species) == 1 or isinstance(choice.recipe, PlainCubic):
        return None
    if not any(s.is_polar_solvent for s in species) and choice.kijs:
        return _GAS_IN_NONPOLAR
    return _GAS_IN_POLAR if any(s.is_light for s in species) else _ACTIVITY


def _against_auto(species: Sequence[Species], choice: Choice, model: str) -> str | None:
    """Where no kij was given, compares a few unlike pairs with what auto makes of them."""
    by_Tb = sorted(range(len(species)), key=lambda i: species[i].Tb)
    unlike = [i for i in by_Tb if not species[i].is_hydrocarbon]
    if choice.sources or len(species) == 1 or not (unlike or species[by_Tb[0]].is_light):
        return None
    unlike.sort(key=lambda i: not species[i].is_water)
    few = [species[i] for i in dict.fromkeys([by_Tb[0], by_Tb[-1], *unlike])][:_COMPARED]
    auto = choose(few, Options(ids=list(few), model="auto")).recipe
    plain = choose(few, Options(ids=list(few), model="auto", kij=np.zeros((len(few), len(few))))).recipe
    assert isinstance(auto, MatchedCubic) and isinstance(plain, MatchedCubic)
    pure, gaps = joined([s.pure(PR) for s in few]), {}
    for i, j in all_pairs(few):
        lighter, heavier = (i, j) if few[i].Tb < few[j].Tb else (j, i)
        x, T = np.zeros(len(few)), usual_temperature(few[i], few[j])
        x[lighter], x[heavier] = 0.2, 0.8
        ours, theirs = (
            Fluid(pure, recipe.rule).state(T, 5e6, x, "liquid").ln_phis[lighter] for recipe in (auto, plain)
        )
        gaps[lighter, heavier] = abs(ours - theirs)
    (lighter, heavier), gap = max(gaps.items(), key=lambda item: item[1])
    if gap < _MUCH:
        return None
    size = f"{100 * np.expm1(gap):.0f} %" if gap < 0.7 else f"a factor of {np.exp(min(gap, 50)):.2g}"
    return (
        f"{model} without kij misjudges the volatility of {shown(few[lighter].name)} in {shown(few[heavier].name)}"
        f" by about {size}: use model='auto', or give kij"
    )
