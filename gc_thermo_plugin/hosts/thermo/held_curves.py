"""Tells where the curves that a thermo object holds came from, in whatever process it was built."""

import math
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from ...curves import Curve
from ...errors import EstimationError
from ...property_records import CURVES
from ...provider import Estimate
from ...resolution.sources.correlations import kind_of
from ...results import Estimates
from .correlations import METHOD, ORIGINS


def with_held_curves(values: Estimates, thermo_object: Any, position: int) -> Estimates:
    """The component's values, with the curves that the object really gives. A constants package holds none."""
    if hasattr(thermo_object, "Chemicals") or hasattr(thermo_object, "set_TP_sources"):
        holder = getattr(thermo_object, "Chemicals", [thermo_object])[position]
        held = {name: getattr(holder, record.thermo_class, None) for name, record in CURVES.items()}
    elif package := correlations_of(thermo_object):
        lists = {name: getattr(package, record.thermo_list) for name, record in CURVES.items()}
        held = {name: found[position] if found else None for name, found in lists.items()}
    else:
        return values
    return with_curves_of(values, held)


def correlations_of(thermo_object: Any) -> Any:
    """The package of correlations that it is or has, or None."""
    return (
        thermo_object if hasattr(thermo_object, "pure_correlations") else getattr(thermo_object, "correlations", None)
    )


def with_curves_of(values: Estimates, held: Mapping[str, Any]) -> Estimates:
    """`held` has thermo's correlation object for each curve, or None."""
    identity, curves = lambda: values.identity, _HeldCurves(held, values)
    return Estimates(values.name, values, values.unavailable, values.groups, identity, curves, values.why)


@dataclass(frozen=True)
class _HeldCurves:
    correlations: Mapping[str, Any]
    selected: Estimates

    def __call__(self, constants: Mapping[str, Estimate], name: str) -> Curve:
        correlation = self.correlations[name]
        if correlation is None or correlation.method is None:
            raise EstimationError("the object has no method for it")
        held = _recorded(name, correlation)
        # Only the selected curve has its intervals and notes.
        with suppress(EstimationError):
            selected = self.selected.curves[name]
            Ts = [piece.Tmin + share * (piece.Tmax - piece.Tmin) for piece in held.pieces() for share in (0.3, 0.7)]
            if all(math.isclose(selected(T), held(T), rel_tol=1e-3) for T in Ts):
                return selected
        return held


def _recorded(name: str, correlation: Any) -> Curve:
    def function(T: float) -> float:
        if (value := correlation.T_dependent_property(T)) is None:
            raise EstimationError(f"the object gives no {name} at {T:g} K")
        return float(value)

    method = correlation.method
    Tmin, Tmax = correlation.T_limits[method]
    if METHOD not in method:
        return Curve(function, Tmin, Tmax, kind=kind_of(method), source=f"thermo {method}", name=name)
    origins = getattr(correlation, ORIGINS, [[Tmin, Tmax, "estimated", METHOD]])
    # The piece that rests on data, if there is one, names the whole curve.
    main = min(range(len(origins)), key=lambda k: (origins[k][2] == "estimated", origins[k][0] - origins[k][1]))

    def piece(k: int) -> Curve:
        start, end, kind, source = origins[k]
        below = piece(k - 1) if 0 < k <= main else None
        above = piece(k + 1) if main <= k < len(origins) - 1 else None
        notes = ("the object does not record its interval",) if kind == "estimated" else ()
        return Curve(function, start, end, None, notes, None, kind, source, name, below, above)

    return piece(main)
