"""Judges a chosen model: where it ends, how many liquids it needs, and what the user should be told."""

from collections.abc import Sequence

from . import chemistry
from .choice import Choice, PlainCubic, PlainUnifac, all_pairs
from .comparison import against_auto
from .description import NO_SOURCE, MixtureModel, PairModel
from .kinds import expected_error, kind_of
from .options import Options
from .species import Species

#: The pressures, in Pa, up to which a vapour over a liquid is described.
_IDEAL_GAS, _ACTIVITY, _GAS_IN_POLAR, _GAS_IN_NONPOLAR = 1e6, 3e6, 3e7, 1e8


def described(species: Sequence[Species], options: Options, choice: Choice) -> MixtureModel:
    scored_as = options.model if isinstance(choice.recipe, PlainUnifac) else "auto"
    names, pairs = [s.name for s in species], []
    for i, j in all_pairs(species):
        kind, source = kind_of(species[i], species[j]), choice.sources.get((i, j))
        error = expected_error(scored_as, kind, source is not None and (i, j) not in choice.guessed)
        pairs.append(PairModel(names[i], names[j], source or NO_SOURCE, kind, error, choice.kijs.get((i, j))))
    cautions = [choice.gaps, *chemistry.cautions(species)]
    if isinstance(choice.recipe, PlainCubic):
        cautions.append(against_auto(species, options, choice))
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
