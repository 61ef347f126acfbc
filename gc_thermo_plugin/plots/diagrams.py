"""Txy, Pxy and vapour-pressure diagrams, with 90 % bands from the estimated constants and the model's error."""

import warnings
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, TypeAlias, Unpack

import numpy as np
from matplotlib.figure import Figure

from ..argument_types import FilePath, TableSource
from ..errors import EstimationError, EstimationWarning
from ..files.equilibria import EquilibriumPoint, read_equilibria
from ..flashes import envelopes
from ..flashes.building import Setup
from ..flashes.envelopes import BoundaryPoint, ThreePhases
from ..flashes.options import FlasherOptions, ModelOptions
from ..flashes.specifications import checked_specifications
from ..flashes.uncertainty.propagation import Sampling
from ..identity.known_values import Known
from ..identity.subjects import Identifier
from ..physics.constants import ATMOSPHERE
from ..resolution.components import Identifiers, as_list
from .figures import BLUE, GREEN, GREY, ORANGE, new_axes, saved, shortened

#: Measured points: a table, or a mapping from each column's header to its values.
Measured: TypeAlias = TableSource | Mapping[str, Iterable[float]]
#: For T and P: the axis, its unit, and the size of that unit in SI.
_AXES = {"T": ("temperature", "K", 1.0), "P": ("pressure", "bar", 1e5)}
#: No model misses by this factor, but Celsius taken for kelvin does, and kPa or mmHg taken for Pa.
_OTHER_UNIT = {"T": 1.4, "P": 50.0}


def plot_Txy(
    ids: Identifiers,
    P: float = ATMOSPHERE,
    path: FilePath | None = None,
    samples: int = 40,
    *,
    data: Measured | None = None,
    **options: Unpack[FlasherOptions],
) -> Figure:
    """Bubble and dew temperatures of a binary at P in Pa, as a matplotlib figure; saved if a path is given.

    Two liquids are shown where they form. `data` holds measured points to draw over it: a file, a DataFrame or a
    mapping, with the columns T, and x or y of the first component. Other arguments are those of `flasher`.

    >>> plot_Txy(["pentane", "octane"], P=101325, samples=0).axes[0].get_ylabel()
    'temperature, K'
    """
    return _binary(ids, {"P": P}, path, samples, data, dict(options))


def plot_Pxy(
    ids: Identifiers,
    T: float,
    path: FilePath | None = None,
    samples: int = 40,
    *,
    data: Measured | None = None,
    **options: Unpack[FlasherOptions],
) -> Figure:
    """Bubble and dew pressures of a binary at T in K. The other arguments are those of `plot_Txy`.

    >>> plot_Pxy(["pentane", "octane"], T=320, samples=0).axes[0].get_ylabel()
    'pressure, bar'
    """
    return _binary(ids, {"T": T}, path, samples, data, dict(options))


def plot_Psat(
    identifier: Identifier,
    path: FilePath | None = None,
    samples: int = 40,
    known: Known | None = None,
    **options: Unpack[ModelOptions],
) -> Figure:
    """The vapour pressure of one compound or cut, as its flasher gives it. The other arguments are those of `plot_Txy`.

    >>> plot_Psat("safrole", samples=0, model="auto").axes[0].get_ylabel()
    'pressure, bar'
    """
    setup = Setup([identifier], known=[known], **options)
    flasher, (part,) = setup.flasher(setup.parts), setup.parts
    Tc, Pc = part.values["Tc"], part.values["Pc"]
    Ts = np.linspace(0.45, 0.99, 40) * Tc.value
    points = [envelopes.boundary(flasher, [1.0], {"T": T, "VF": 0}) for T in Ts.tolist()]
    title = f"Vapour pressure of {shortened(part.subject.name)} ({setup.description.name})"
    axes = new_axes(title, "temperature, K", "pressure, bar")
    _draw_lines(axes, setup, samples, Ts, "P", {"vapour pressure": points})
    if "Tb" in part.values:
        axes.plot(part.value("Tb"), ATMOSPHERE / 1e5, "o", color=ORANGE, label=f"Tb ({part.values['Tb'].kind})")
    axes.plot(Tc.value, Pc.value / 1e5, "s", color=ORANGE, label=f"critical point ({Tc.kind})")
    axes.set_yscale("log")
    axes.legend()
    return saved(axes.figure, path)


def _binary(
    ids: Identifiers, spec: dict[str, float], path: Any, samples: int, data: Any, options: dict[str, Any]
) -> Any:
    if options.get("liquids") is None:
        options["liquids"] = 2
    setup = Setup(as_list(ids), **options)
    if len(setup.ids) != 2:
        raise EstimationError(f"the diagram is for two components, not {len(setup.ids)}")
    held, varied = ("P", "T") if "P" in spec else ("T", "P")
    spec = {held: checked_specifications({**spec, "VF": 0})[held]}
    measured = []
    if data is not None:
        names = [(part.subject.name, part.subject.identity().name) for part in setup.parts]
        measured = read_equilibria(data, held, spec[held], names)
    flasher = setup.flasher(setup.parts)
    bubbles, dews, three = envelopes.binary_envelope(flasher, spec)

    first, second = (shortened(part.subject.name, 28) for part in setup.parts)
    title = f"{first} + {second} at {_amount(held, spec[held])} ({setup.description.name})"
    axes = new_axes(title, f"mole fraction of {first}", ", ".join(_AXES[varied][:2]))
    fractions = np.array([point.zs[0] for point in bubbles])
    _draw_lines(axes, setup, samples, fractions, varied, {"bubble point": bubbles, "dew point": dews})
    if len(retrograde := envelopes.retrograde_dew(bubbles, dews, varied)):
        axes.plot(retrograde[:, 0], retrograde[:, 1] / _AXES[varied][2], color=ORANGE)
    _draw_measured(axes, measured, _AXES[varied][2])
    _check_unit(measured, envelopes.values_of(bubbles + dews, varied), varied)
    if three:
        _draw_two_liquids(axes, flasher, three, spec, varied)
    axes.set_xlim(0, 1)
    gaps = sum(not point.state for point in bubbles + dews)
    axes.legend(title=f"{gaps} points have no solution" if gaps else None, fontsize=9)
    return saved(axes.figure, path)


def _draw_lines(
    axes: Any, setup: Setup, samples: int, x: np.ndarray, varied: str, lines: dict[str, list[BoundaryPoint]]
) -> None:
    size = _AXES[varied][2]
    if not any(point.state for line in lines.values() for point in line):
        raise EstimationError("no point of the diagram has a solution: the conditions may be above the critical point")
    bands = envelopes.bands_of(Sampling(setup, samples, 0), list(lines.values()), varied) if samples else []
    for k, (colour, (label, line)) in enumerate(zip((BLUE, ORANGE), lines.items(), strict=False)):
        axes.plot(x, envelopes.values_of(line, varied) / size, color=colour, label=label)
        if bands:
            axes.fill_between(x, *bands[k] / size, color=colour, alpha=0.2, linewidth=0, label="90 % band")


def _draw_measured(axes: Any, points: Sequence[EquilibriumPoint], size: float) -> None:
    for field, label, colour, marker in (("x", "measured liquid", BLUE, "o"), ("y", "measured vapour", ORANGE, "s")):
        if own := [(z, point.value / size) for point in points if (z := getattr(point, field)) is not None]:
            axes.plot(*zip(*own, strict=True), marker, color=colour, markerfacecolor="white", markersize=5, label=label)


def _check_unit(points: Sequence[EquilibriumPoint], computed: np.ndarray, varied: str) -> None:
    least, most = np.nanmin(computed) / _OTHER_UNIT[varied], np.nanmax(computed) * _OTHER_UNIT[varied]
    if points and not any(least < point.value < most for point in points):
        text = f"the measured {varied}, such as {_amount(varied, points[0].value)}, is far from the whole diagram"
        warnings.warn(f"{text}: put its unit in the header, since a bare number is SI", EstimationWarning, stacklevel=4)


def _draw_two_liquids(axes: Any, flasher: Any, three: ThreePhases, spec: dict[str, float], varied: str) -> None:
    """They lie below the three phases in temperature, and above them in pressure."""
    size, (bottom, top) = _AXES[varied][2], axes.get_ylim()
    value, room = three.value / size, 0.2 * (top - bottom)
    limits = (min(bottom, value - room), top) if varied == "T" else (bottom, max(top, value + room))
    values, lean, rich = envelopes.two_liquids(flasher, three, spec, limits[varied == "P"] * size).T
    axes.fill_betweenx(values / size, lean, rich, color=GREY, alpha=0.15, linewidth=0, label="two liquids")
    axes.plot(lean, values / size, rich, values / size, color=GREEN)
    ends = three.lean, three.rich, three.vapour
    axes.plot([min(ends), max(ends)], [value, value], color=GREEN)
    kind = "heteroazeotrope" if three.lean < three.vapour < three.rich else "vapour over two liquids"
    axes.plot(
        three.vapour, value, "D", color=GREEN, label=f"{kind}: {_amount(varied, three.value)}, y = {three.vapour:.3f}"
    )
    axes.set_ylim(limits)


def _amount(name: str, value: float) -> str:
    _, unit, size = _AXES[name]
    return f"{value / size:.{5 if name == 'T' else 4}g} {unit}"
