"""Judges a chosen model: where it ends, how many liquids it needs, and what the user should be told."""

import math
from collections.abc import Sequence

from . import chemistry
from .binaries import error_of_given
from .choice import Choice, PlainCubic, PlainUnifac, ReferenceEquation, all_pairs
from .comparison import against_auto
from .description import NO_SOURCE, MixtureModel, PairModel
from .options import Options
from .pairs.accuracy import Psat_share, class_of, mixing_error
from .species import Species

#: The pressures, in Pa, up to which a vapour over a liquid is described.
_IDEAL_GAS, _ACTIVITY, _GAS_IN_POLAR, _GAS_IN_NONPOLAR = 1e6, 3e6, 3e7, 1e8
#: Between hydrocarbons.
_LARGEST_USUAL_KIJ = 0.1


def mixing_errors(species: Sequence[Species], options: Options, choice: Choice) -> list[float]:
    """For each pair, the median error of bubble pressure that its parameters cause."""
    errors = []
    for i, j in all_pairs(species):
        pair, record = (species[i], species[j]), choice.records.get((i, j))
        if record and record.kind == "user" and not _is_usual_in_oil(pair, record.kij):
            errors.append(error_of_given(*pair, record, options.left_out))
        else:
            errors.append(mixing_error(*pair, record))
    return errors


def _is_usual_in_oil(pair: Sequence[Species], kij: float | None) -> bool:
    """Our own kij within an oil are a custom, and so no yardstick for one of like size."""
    return kij is not None and abs(kij) < _LARGEST_USUAL_KIJ and all(s.is_hydrocarbon for s in pair)


def described(species: Sequence[Species], options: Options, choice: Choice, errors: Sequence[float]) -> MixtureModel:
    """`errors` are the `mixing_errors`."""
    pairs = []
    for (i, j), error in zip(all_pairs(species), errors, strict=True):
        first, second, record = species[i], species[j], choice.records.get((i, j))
        source, kij = (record.source, record.kij) if record else (NO_SOURCE, None)
        total = float(f"{math.hypot(error, Psat_share(first, second)):.2g}")
        pairs.append(PairModel(first.name, second.name, source, class_of(first, second), total, kij))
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
    if len(species) == 1 or isinstance(choice.recipe, PlainCubic | ReferenceEquation):
        return None
    if not any(s.is_polar_solvent for s in species) and any(
        record.kij is not None for record in choice.records.values()
    ):
        return _GAS_IN_NONPOLAR
    return _GAS_IN_POLAR if any(s.is_light for s in species) else _ACTIVITY
