"""The viscosity of a whole oil, blended from those of its light ends and cuts."""

from collections.abc import Callable, Sequence
from typing import Any

from ..identity.subjects import identify
from ..physics.viscosity import CST, DISSOLVED_ABOVE, refutas
from ..resolution.resolve import resolve_subject
from .cut import Cut
from .fractions import Fraction
from .viscosity import Points, Viscosity, fitted_lines, measured_points


def oil_viscosity(fractions: Sequence[Fraction], points: Points) -> Viscosity:
    blend, viscosities = _blend(fractions), [cut.viscosity for cut in _cuts(fractions)]

    def centistokes(T: float) -> float:
        return blend([viscosity(T) / CST for viscosity in viscosities], T)

    def bounds(T: float) -> tuple[float, float]:
        # One correlation gives every cut, so their errors add up in full.
        estimates = [viscosity.at(T) for viscosity in viscosities]
        lows, highs = ([getattr(e, end) / CST for e in estimates] for end in ("low", "high"))
        return blend(lows, T), blend(highs, T)

    notes = () if points else missing_residue(fractions)
    return Viscosity(centistokes, bounds, "Twu 1985 and ASTM D341, blended after Refutas", points, notes)


def fitted_to(fractions: Sequence[Fraction], d20: float, given: Any) -> tuple[tuple[Fraction, ...], Points]:
    """The cuts carry what the whole oil's measured viscosities imply, so that a flash has it too."""
    points = measured_points(given, d20, oil_viscosity(fractions, ())._centistokes)
    if not points:
        return tuple(fractions), ()
    cuts = _cuts(fractions)
    lines = fitted_lines([cut._line for cut in cuts], points, _blend(fractions))
    fitted = map(Cut._with_line, cuts, lines)
    return tuple(f._replace(component=next(fitted)) if f.is_cut else f for f in fractions), points


def missing_residue(fractions: Sequence[Fraction]) -> tuple[str, ...]:
    """A note for a wide oil that is denser than any crude of its boiling range. Crudes have a Watson K from 11 up."""
    cuts = [f for f in fractions if f.is_cut]
    watson = sum(f.mass * f.component.watson_K for f in cuts) / sum(f.mass for f in cuts)
    if watson > 11 or max(f.Tb for f in cuts) - min(f.Tb for f in cuts) < 300:
        return ()
    return (
        f"the oil is very dense for its boiling range (Watson K {watson:.1f}): if the assay leaves out a residue that"
        " did not distil, the estimates of viscosity and molar mass are far too low",
    )


def _cuts(fractions: Sequence[Fraction]) -> list[Cut]:
    return [f.component for f in fractions if f.is_cut]


def _blend(fractions: Sequence[Fraction]) -> Callable[[list[float], float], float]:
    """The whole's viscosity from the cuts' and the temperature, in cSt."""
    light = [f for f in fractions if not f.is_cut]
    masses = [f.mass for f in light] + [f.mass for f in fractions if f.is_cut]
    resolved = [resolve_subject(identify(f.component)) for f in light]

    def blend(of_cuts: list[float], T: float) -> float:
        of_light = []
        for f, values in zip(light, resolved, strict=True):
            liquid_at = min(T, DISSOLVED_ABOVE * values["Tc"].value)
            of_light.append(values.curves["mul"](liquid_at) * values.curves["Vml"](liquid_at) * 1000 / f.MW / CST)
        return refutas(masses, of_light + of_cuts)

    return blend
