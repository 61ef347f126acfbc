"""A substance's estimated curves: its own, else a method's, else those of corresponding states."""

import math
import warnings
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace

from ..curves import Curve, Point, points_in
from ..errors import EstimationError, EstimationWarning
from ..plugins import is_ours, methods
from ..property_records import CURVES, VANISHING
from ..provider import Constants, PropertyProvider, Structure
from ..substance import Substance
from .anchoring import constants_on, passes, through
from .corresponding_states import corresponding_states
from .heat_capacity_ends import with_limits
from .splicing import continued, with_ends

#: Above this share of Tc a liquid's curves are held level, but for those that end at the critical point.
HOTTEST = 0.999
# Two stored values that would tilt a curve by more than this disagree; Hvap_298 may then be that of the solid.
_DISCORD = 0.12


@dataclass(frozen=True)
class EstimatedCurves:
    """The `CurveMaker` of a result that looks nothing up."""

    substance: Substance
    method: str = "best"
    known: Mapping[str, object] = field(default_factory=dict)

    def __call__(self, constants: Constants, name: str) -> Curve:
        points = points_on(name, self.substance, self.known)
        try:
            curve = estimated_curve(name, self.substance, constants, self.method)
        except EstimationError:
            if not points:
                raise
            curve = level_curve(name, points)
        curve = with_limits(curve, self.substance.atoms) if name == "Cpg" else curve
        return with_ends(with_users_values(curve, points, constants), critical_temperature(constants))


def points_on(name: str, substance: Substance, known: Mapping[str, object]) -> tuple[Point, ...]:
    """Points on Cpg have shaped the constant, which is a curve itself."""
    return points_in(known, substance.MW).get(name, ()) if known and name != "Cpg" else ()


def critical_temperature(constants: Constants) -> float | None:
    return constants["Tc"].value if "Tc" in constants else None


def estimated_curve(name: str, substance: Substance, constants: Constants, method: str = "best") -> Curve:
    """Over the whole range of the liquid, and through the measured constants that lie on it."""
    supplied = supplied_curve(name, substance, constants, method)
    curve = supplied or corresponding_states(name, constants, substance.MW)
    if name == "Cpg":
        return curve
    if substance.unsupported and not supplied:
        curve = replace(curve, notes=("the equation and its interval are for organic liquids: it may be far off",))
    if Tc := critical_temperature(constants):
        reaches_critical = name == "Psat" or name in VANISHING
        if curve.Tmin > 0.35 * Tc or curve.Tmax < (HOTTEST if reaches_critical else 0.97) * Tc:
            with suppress(EstimationError):
                curve = continued(curve, corresponding_states(name, constants, substance.MW), constants)
        curve = _cut_off(curve, Tc if reaches_critical else HOTTEST * Tc)
    return _through_stored_values(curve, constants)


def _through_stored_values(curve: Curve, constants: Constants) -> Curve:
    stored = constants_on(curve.name, constants, ("measured", "compiled"))
    if not stored or constants_on(curve.name, constants, ("user",)):
        return curve
    residuals = [math.log(value / curve(T)) for T, value in stored]
    stored = stored[-1:] if max(residuals) - min(residuals) > _DISCORD else stored
    return curve if passes(curve, stored) else through(curve, stored, constants, "the stored values")


def _cut_off(curve: Curve, T: float) -> Curve:
    if curve.Tmax >= T > curve.Tmin:
        return replace(curve, Tmax=T, above=None)
    return replace(curve, above=_cut_off(curve.above, T)) if curve.above else curve


def with_users_values(curve: Curve, points: Sequence[Point], constants: Constants) -> Curve:
    own = users_points(curve.name, points, constants)
    if passes(curve, own):
        return replace(curve, points=own) if own else curve
    curve = through(curve, own, constants, "your values")
    if (deviation := max(abs(curve(T) / value - 1) for T, value in own)) > 0.002:
        curve = replace(curve, notes=(*curve.notes, f"a smooth curve misses your values by up to {deviation:.1%}"))
    return replace(curve, points=own)


def users_points(name: str, points: Sequence[Point], constants: Constants) -> tuple[Point, ...]:
    return tuple(sorted({*points, *constants_on(name, constants, ("user",))}))


def level_curve(name: str, points: Sequence[Point]) -> Curve:
    """What the user's points bend where nothing else gives a shape."""
    coldest, hottest = min(points), max(points)
    note = "nothing but your values gives its course with T"
    fitted = coldest.T, hottest.T
    return Curve(
        lambda T: coldest.value, 0.9 * coldest.T, 1.1 * hottest.T, None, (note,), fitted, source="a level", name=name
    )


def supplied_curve(name: str, substance: Substance, constants: Constants, method: str = "best") -> Curve | None:
    """The substance's own curve; or that of the named method, or of the first other that has one."""
    if own := substance.curve(name, constants):
        return replace(own, name=name)
    offers = [provider for provider in methods().values() if name in provider.curves]
    if offers and not substance.is_cut:
        ((molecule, _),) = substance.molecules()
        for provider in sorted(offers, key=lambda provider: provider.name != method):
            if curve := curve_from(provider, name, molecule, constants):
                return curve
    return None


def curve_from(provider: PropertyProvider, name: str, molecule: Structure, constants: Constants) -> Curve | None:
    """A provider's curve, checked and labelled; or None if it declines or fails."""
    try:
        if provider.declines(molecule):
            return None
        curve: Curve = provider.curve(name, molecule, constants)
        Ts = [curve.Tmin + share * (curve.Tmax - curve.Tmin) for share in (0, 0.5, 0.99)]
        if not 0 < curve.Tmin < curve.Tmax < math.inf or not all(0 < curve(T) <= CURVES[name].most for T in Ts):
            raise ValueError(f"its {name} is impossible somewhere from {curve.Tmin:g} to {curve.Tmax:g} K")
    except EstimationError:
        return None
    except Exception as error:
        if is_ours(provider) and not isinstance(error, ValueError | ArithmeticError):
            raise
        if not is_ours(provider):
            warnings.warn(f"the plugin {provider.name} failed: {error!r}", EstimationWarning, stacklevel=2)
        return None
    return replace(curve, name=name, source=curve.source or provider.name, kind="estimated", notes=tuple(curve.notes))
