"""Txy, Pxy and vapour-pressure diagrams, with 90 % bands from the estimated constants."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from ..errors import EstimationError
from ..flashes.building import Setup
from ..flashes.flashing import checked_specifications, flash
from ..flashes.sampling import Sampler, draws
from ..flashes.uncertainty import percentiles, quiet_flasher
from ..physics.constants import ATMOSPHERE
from ..resolution.components import as_list
from .figures import BLUE, ORANGE, new_axes, saved, shortened

# Closer near the pure ends, where the curves bend most.
_FRACTIONS = (1 - np.cos(np.linspace(0, np.pi, 31))) / 2


def plot_Txy(ids: Sequence[Any], P: float = ATMOSPHERE, path: Any = None, samples: int = 40, **options: Any) -> Any:
    """Bubble and dew temperatures of a binary at P, as a matplotlib figure; saved if a path is given.

    Other arguments are those of `flasher`.
    """
    return _binary(ids, {"P": P}, path, samples, options)


def plot_Pxy(ids: Sequence[Any], T: float, path: Any = None, samples: int = 40, **options: Any) -> Any:
    """Bubble and dew pressures of a binary at T. See `plot_Txy`."""
    return _binary(ids, {"T": T}, path, samples, options)


def plot_Psat(identifier: Any, path: Any = None, samples: int = 40, known: Any = None, **options: Any) -> Any:
    """The vapour pressure of one compound or cut, as its flasher gives it. See `plot_Txy`."""
    setup = Setup([identifier], known=[known], **options)
    (part,) = setup.parts
    part.require(["Tc"], "a flash")
    Ts = np.linspace(0.45, 0.99, 40) * part.values["Tc"].value
    central, band = _curves(setup, samples, lambda f: [_result(f, [1.0], "P", T=T, VF=0) / 1e5 for T in Ts.tolist()])
    axes = new_axes(
        f"Vapour pressure of {shortened(part.subject.name)} ({setup.model})", "temperature, K", "pressure, bar"
    )
    _draw(axes, Ts, central, band, BLUE, "vapour pressure")
    if "Tb" in part.values:
        axes.plot(part.value("Tb"), ATMOSPHERE / 1e5, "o", color=ORANGE, label=f"Tb ({part.values['Tb'].kind})")
    axes.plot(
        part.value("Tc"),
        part.values["Pc"].value / 1e5,
        "s",
        color=ORANGE,
        label=f"critical point ({part.values['Tc'].kind})",
    )
    axes.set_yscale("log")
    axes.legend()
    return saved(axes.figure, path)


def _binary(ids: Sequence[Any], spec: dict[str, float], path: Any, samples: int, options: dict[str, Any]) -> Any:
    setup = Setup(as_list(ids), **options)
    if len(setup.ids) != 2:
        raise EstimationError(f"the diagram is for two components, not {len(setup.ids)}")
    checked_specifications({**spec, "VF": 0})
    name, size, label = ("T", 1.0, "temperature, K") if "P" in spec else ("P", 1e5, "pressure, bar")
    fractions = _FRACTIONS.clip(1e-7, 1 - 1e-7).tolist()
    central, band = _curves(
        setup,
        samples,
        lambda f: [[_result(f, [z, 1 - z], name, VF=VF, **spec) / size for z in fractions] for VF in (0, 1)],
    )
    first, second = (shortened(part.subject.name, 28) for part in setup.parts)
    where = f"{spec['P'] / 1e5:.4g} bar" if "P" in spec else f"{spec['T']:.5g} K"
    axes = new_axes(f"{first} + {second} at {where} ({setup.model})", f"mole fraction of {first}", label)
    for k, (colour, curve) in enumerate(((BLUE, "bubble point"), (ORANGE, "dew point"))):
        _draw(axes, _FRACTIONS, central[k], None if band is None else band[:, k], colour, curve)
    axes.set_xlim(0, 1)
    gaps = int(np.isnan(central).sum())
    axes.legend(title=f"{gaps} points have no solution" if gaps else None)
    return saved(axes.figure, path)


def _curves(setup: Setup, samples: int, compute: Callable[[Any], Any]) -> tuple[np.ndarray, np.ndarray | None]:
    central = np.array(compute(setup.flasher(setup.parts)))
    if np.isnan(central).all():
        raise EstimationError("no point of the diagram has a solution: the conditions may be above the critical point")
    samplers = [Sampler(part, setup.replace, setup.eos) for part in setup.parts]
    if not samples or not any({"Tb", "Tc", "Pc"}.intersection(sampler.names) for sampler in samplers):
        return central, None
    usable = (parts for parts in draws(samplers, samples, 0) if all("omega" in part.values for part in parts))
    found = np.array([compute(quiet_flasher(setup, parts)) for parts in usable])
    # Where many samples have no solution, the rest would give a band that is too narrow.
    return central, np.where(np.isnan(found).mean(axis=0) < 0.1, percentiles(found), np.nan)


def _result(flasher: Any, zs: list[float], name: str, **specs: float) -> float:
    try:
        return float(getattr(flash(flasher, zs, specs), name))
    except EstimationError:
        return np.nan


def _draw(axes: Any, x: np.ndarray, y: np.ndarray, band: np.ndarray | None, colour: str, label: str) -> None:
    axes.plot(x, y, color=colour, label=label)
    if band is not None:
        axes.fill_between(x, *band, color=colour, alpha=0.2, linewidth=0, label="90 % band")
