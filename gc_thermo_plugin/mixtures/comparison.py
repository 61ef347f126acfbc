"""Whether plain PR or SRK is far from what auto would give, found without building a second flasher."""

import math
from collections.abc import Sequence

import numpy as np

from ..errors import shown
from ..physics.constants import R
from .choice import Choice, MatchedCubic, PlainCubic, all_pairs, choose
from .cubic import PR, SRK
from .fluid import Fluid
from .options import Options
from .pairs.kij_terms import usual_temperature
from .pure import joined
from .species import Species

#: The difference in the logarithm of a fugacity, and of a liquid's volume, that gets a warning.
_FUGACITY_GAP, _VOLUME_GAP = 0.25, 0.15
_MOST_COMPARED = 6


def against_auto(species: Sequence[Species], options: Options, choice: Choice) -> str | None:
    """One warning at most. Whoever gives kij has chosen the equation knowingly."""
    assert isinstance(choice.recipe, PlainCubic)
    if choice.records:
        return None
    unshifted = [s for s, is_shifted in zip(species, choice.recipe.translated, strict=True) if not is_shifted]
    return _volatility(species, options) or _density(unshifted if options.translate is None else [], options.model)


def _volatility(species: Sequence[Species], options: Options) -> str | None:
    """Compares the lightest, the heaviest and a few that are no hydrocarbons, pair by pair."""
    by_Tb = sorted(species, key=lambda s: s.Tb)
    unlike = sorted((s for s in by_Tb if not s.is_hydrocarbon), key=lambda s: not s.is_water)
    if len(species) == 1 or not (unlike or by_Tb[0].formula == "CH4"):
        return None
    few = sorted(list(dict.fromkeys([by_Tb[0], by_Tb[-1], *unlike]))[:_MOST_COMPARED], key=lambda s: s.Tb)
    pure, fluids = joined([s.pure(PR) for s in few]), []
    for kij in (None, np.zeros((len(few), len(few)))):
        recipe = choose(few, Options(list(few), "auto", kij=kij, without=options.without)).recipe
        assert isinstance(recipe, MatchedCubic)
        fluids.append(Fluid(pure, recipe.rule))

    def gap(pair: tuple[int, int]) -> float:
        lighter, heavier = pair
        x, T = np.zeros(len(few)), usual_temperature(few[lighter], few[heavier])
        x[lighter], x[heavier] = 0.2, 0.8
        return float(np.ptp([fluid.state(T, 5e6, x, "liquid").ln_phis[lighter] for fluid in fluids]))

    largest, (lighter, heavier) = max((gap(pair), pair) for pair in all_pairs(few))
    if largest < _FUGACITY_GAP:
        return None
    size = f"{100 * math.expm1(largest):.0f} %" if largest < 0.7 else f"a factor of {math.exp(min(largest, 50)):.3g}"
    return (
        f"{options.model} without kij differs from auto by {size} in the volatility of {shown(few[lighter].name)}"
        f" from {shown(few[heavier].name)}: use model='auto', or give kij"
    )


def _density(species: Sequence[Species], model: str) -> str | None:
    """Of polar liquids with a stored density. For hydrocarbons, a cubic equation's bias is well known."""
    cubic, T = SRK if model == "SRK" else PR, 293.15
    for s in species:
        Tc, Pc, omega = s.selected[:3]
        is_compared = s.is_polar_solvent and Tc > 400 and "Vml_293" not in s.part.values.estimated
        if is_compared and (volume := s.selected.liquid_volume(T)):
            b, alpha = cubic.omega_b * R * Tc / Pc, (1 + cubic.soave_slope(omega) * (1 - math.sqrt(T / Tc))) ** 2
            ratio = volume / cubic.volumes(T, 1e5, b, cubic.omega_a / cubic.omega_b * alpha * Tc / T)[0]
            if abs(math.log(ratio)) > _VOLUME_GAP:
                return (
                    f"{model} puts the density of liquid {shown(s.name)} {100 * abs(ratio - 1):.0f} % too"
                    f" {'low' if ratio < 1 else 'high'}: use model='auto', or translate=True"
                )
    return None
