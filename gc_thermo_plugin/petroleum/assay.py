"""A whole oil as light ends and cuts, from a distillation curve or a table of cuts."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from numbers import Integral
from typing import Any, NamedTuple

import numpy as np
from scipy.optimize import brentq

from ..errors import EstimationError, shown
from ..identity.subjects import identify
from ..plugins import service
from ..resolution.resolve import resolve_subject
from . import inspection
from .candidates import density_range
from .curves import Curve, true_boiling_curve
from .cut import SIMULATED, Cut

MAX_CUTS = 200


class Fraction(NamedTuple):
    """One component, with its share of the mass."""

    component: Any
    name: str
    Tb: float
    d20: float
    MW: float
    mass: float


@dataclass(frozen=True)
class Assay:
    """`components` and `zs` are ready for `flasher`. Build one with `from_curve`, `from_cuts`, `read` or `blend`.

    >>> assay = Assay.from_curve([0, 30, 70, 100], [330, 430, 550, 680], SG=0.82, cuts=6)
    >>> len(assay.components), round(assay.SG, 6)
    (6, 0.82)
    """

    _fractions: tuple[Fraction, ...]
    _curve: Curve | None = field(default=None, compare=False)

    @classmethod
    def from_curve(
        cls,
        percents: Sequence[float],
        temperatures: Sequence[float | str],
        kind: str = "TBP",
        *,
        d20: float | str | None = None,
        SG: float | None = None,
        API: float | None = None,
        densities: Sequence[float | None] | None = None,
        light_ends: Mapping[Any, float] | None = None,
        cuts: int | Sequence[float | str] = 10,
        basis: str | None = None,
        method: str = SIMULATED,
    ) -> Assay:
        """From a "TBP", "D86" or "D2887" curve in K, with a bulk density, d20 at its points, or both.

        `light_ends` gives per cents of the whole, which are the curve's first. `cuts` is a number of equal
        ranges of temperature, or the temperatures between cuts. `basis` is "volume" or "mass".
        """
        curve = true_boiling_curve(percents, temperatures, kind, basis and _checked_basis(basis))
        light = _light_ends(light_ends)
        edges = _edges(curve, sum(f.mass for f in light), cuts)
        Tbs = curve(np.linspace(edges[:-1], edges[1:], 101)[1::2]).mean(axis=0)
        shares = np.array([*(f.mass for f in light), *np.diff(edges)])
        watson = np.full(len(Tbs), 12.0)
        points = [] if densities is None else _density_points(percents, densities)
        if points:
            at, values = np.array(sorted(points)).T
            watson = np.interp((edges[:-1] + edges[1:]) / 2, at, inspection.watson_K(curve(at), values))
        limits = (0, 2) if points else density_range(Tbs)

        def all_densities(scale: float) -> np.ndarray:
            own = np.clip(inspection.density((1.8 * Tbs) ** (1 / 3) / watson * scale), *limits)
            return np.array([*(f.d20 for f in light), *own])

        def bulk(scale: float) -> float:
            return _bulk_density(_masses(shares, all_densities(scale), curve.basis), all_densities(scale))

        scale = 1.0
        if not points or (d20, SG, API) != (None, None, None):
            wanted, span = inspection.one_density(d20, SG, API), (0.95, 1.05) if points else (0.7, 1.5)
            if not bulk(span[0]) <= wanted <= bulk(span[1]):
                raise EstimationError(
                    f"the bulk density {wanted:.4g} g/cm3 does not fit this curve, which allows {bulk(span[0]):.3f} to"
                    f" {bulk(span[1]):.3f}: check it, and whether the temperatures are in Celsius"
                )
            scale = brentq(lambda s: bulk(s) - wanted, *span, xtol=1e-14)
        found = [_cut(Tb, d, method) for Tb, d in zip(Tbs, all_densities(scale)[len(light) :], strict=True)]
        return cls(_weighed([*light, *map(_fraction, found)], shares, curve.basis), curve)

    @classmethod
    def from_cuts(
        cls,
        cuts: Sequence[Cut],
        yields: Sequence[float],
        basis: str = "volume",
        light_ends: Mapping[Any, float] | None = None,
        normalise: bool = False,
    ) -> Assay:
        """From cuts and their yields, which with the light ends add up to 100 (or to 1), unless `normalise`."""
        if len(cuts) != len(yields) or not 0 < len(cuts) <= MAX_CUTS or not all(isinstance(c, Cut) for c in cuts):
            raise EstimationError(
                f"there are {len(cuts)} cuts and {len(yields)} yields: give 1 to {MAX_CUTS} Cuts, with one each"
            )
        light = _light_ends(light_ends)
        shares = _shares([*(f.mass for f in light), *yields], "yields", normalise)
        return cls(_weighed([*light, *map(_fraction, cuts)], shares, _checked_basis(basis)))

    @classmethod
    def read(cls, path: Any, **options: Any) -> Assay:
        """From a file or DataFrame that holds a curve or a table of cuts, with the options of those two."""
        return service("read_assay")(path, **options)

    @classmethod
    def blend(cls, assays: Sequence[Assay], fractions: Sequence[float], basis: str = "volume") -> Assay:
        """Every component of every assay is kept; those that they share are merged."""
        if len(assays) != len(fractions) or not assays:
            raise EstimationError(f"there are {len(assays)} assays and {len(fractions)} fractions: give one for each")
        masses = _masses(_shares(fractions, "fractions"), np.array([a.d20 for a in assays]), _checked_basis(basis))
        merged: dict[Any, Fraction] = {}
        for assay, share in zip(assays, masses.tolist(), strict=True):
            for f in assay._fractions:
                key = f.component if isinstance(f.component, Cut) else (f.Tb, f.MW)
                merged[key] = f._replace(mass=f.mass * share + (merged[key].mass if key in merged else 0))
        return cls(tuple(sorted((f for f in merged.values() if f.mass), key=lambda f: f.Tb)))

    @property
    def components(self) -> list[Any]:
        """The light ends' identifiers, then the cuts."""
        return [f.component for f in self._fractions]

    @property
    def cuts(self) -> list[Cut]:
        return [c for c in self.components if isinstance(c, Cut)]

    @property
    def ws(self) -> list[float]:
        return [f.mass for f in self._fractions]

    @property
    def zs(self) -> list[float]:
        MW = self.MW
        return [f.mass / f.MW * MW for f in self._fractions]

    @property
    def volume_fractions(self) -> list[float]:
        d20 = self.d20
        return [f.mass / f.d20 * d20 for f in self._fractions]

    @property
    def MW(self) -> float:
        return 1 / sum(f.mass / f.MW for f in self._fractions)

    @property
    def d20(self) -> float:
        return _bulk_density(np.array(self.ws), np.array([f.d20 for f in self._fractions]))

    @property
    def SG(self) -> float:
        return float(inspection.specific_gravity(self.d20))

    def table(self) -> list[dict[str, Any]]:
        """A row for each component, in SI but for d20 and MW."""
        rows = []
        for f, z, volume in zip(self._fractions, self.zs, self.volume_fractions, strict=True):
            values = resolve_subject(identify(f.component))
            row = {"name": f.name, "mole_fraction": z, "mass_fraction": f.mass, "volume_fraction": volume}
            row |= {"Tb": f.Tb, "d20": f.d20, "MW": f.MW}
            row |= {name: values[name].value if name in values else None for name in ("Tc", "Pc", "Vc", "omega")}
            rows.append(row | {"matched": f.component.matched if isinstance(f.component, Cut) else None})
        return rows

    def plot(self, path: Any = None) -> Any:
        """The TBP curve with its cuts, as a matplotlib figure; saved if a path is given."""
        return service("plot_assay")(self, path)

    def __repr__(self) -> str:
        return f"Assay({len(self._fractions)} components, d20={self.d20:.4f}, MW={self.MW:.1f})"


def _checked_basis(basis: str) -> str:
    if basis not in ("volume", "mass"):
        raise EstimationError(f"basis={shown(basis)} is unknown: use 'volume' or 'mass'")
    return basis


def _shares(values: Sequence[Any], what: str, normalise: bool = False) -> np.ndarray:
    shares = np.array([inspection.number(f"one of the {what}", value) for value in values])
    if shares.min() < 0 or not shares.any():
        raise EstimationError(f"the {what} must be positive, but one is {shares.min():g}")
    if not normalise and abs(shares.sum() - 100) > 0.5 and abs(shares.sum() - 1) > 0.005:
        advice = ", or ask to normalise them" if what == "yields" else ""
        raise EstimationError(f"the {what} add up to {shares.sum():.5g}, not to 100 or 1: correct them{advice}")
    return shares


def _masses(shares: np.ndarray, densities: np.ndarray, basis: str) -> np.ndarray:
    masses = shares * densities if basis == "volume" else shares
    return masses / masses.sum()


def _bulk_density(masses: np.ndarray, densities: np.ndarray) -> float:
    return float(1 / (masses / densities).sum())


def _weighed(fractions: list[Fraction], shares: np.ndarray, basis: str) -> tuple[Fraction, ...]:
    masses = _masses(shares, np.array([f.d20 for f in fractions]), basis).tolist()
    return tuple(f._replace(mass=mass) for f, mass in zip(fractions, masses, strict=True) if mass)


def _fraction(cut: Cut) -> Fraction:
    return Fraction(cut, cut.name, cut.Tb, cut.d20, cut.MW, 0)


def _cut(Tb: float, d20: float, method: str) -> Cut:
    if Tb < inspection.TB_RANGE[0]:
        raise EstimationError(
            f"the first cut boils at {Tb:.0f} K, below any liquid cut: give that part as light ends, or if"
            " Celsius is meant, say so in the unit"
        )
    return Cut(float(Tb), float(d20), method=method)


def _light_ends(given: Mapping[Any, float] | None) -> list[Fraction]:
    """Here `mass` still holds the per cent as given."""
    found = []
    for identifier, percent in (given or {}).items():
        subject = identify(identifier)
        values, MW = resolve_subject(subject), subject.substance.MW
        if not 0 <= (share := inspection.number(f"the share of {subject.name}", percent)) < 100:
            raise EstimationError(f"the light end {shown(subject.name)} has {share:g} %: give 0 to 100")
        # A gas near or above its critical point dissolves with about this volume.
        liquid = "Vml_293" in values and values["Tc"].value > 330
        volume = values["Vml_293"].value if liquid else 0.55 * values["Vc"].value
        found.append(Fraction(identifier, subject.name, values["Tb"].value, MW / volume / 1e6, MW, share))
    return sorted(found, key=lambda f: f.Tb)


def _density_points(percents: Sequence[Any], densities: Sequence[Any]) -> list[tuple[float, float]]:
    if len(densities) != len(percents):
        raise EstimationError(f"there are {len(densities)} densities for {len(percents)} points: use None for a gap")
    pairs = zip(percents, densities, strict=True)
    return [(float(p), inspection.one_density(d, None, None)) for p, d in pairs if d is not None]


def _edges(curve: Curve, start: float, cuts: Any) -> np.ndarray:
    """The per cents between the cuts."""
    if start >= 99:
        raise EstimationError(f"the light ends add up to {start:g} %, which leaves nothing to cut")
    grid = np.linspace(start, 100, 4001)
    Ts = curve(grid)
    count = int(cuts) if isinstance(cuts, Integral) else len(cuts) + 1 if hasattr(cuts, "__len__") else 0
    if not 1 <= count <= MAX_CUTS:
        raise EstimationError(f"cuts={shown(cuts)} is not offered: give a count from 1 to {MAX_CUTS}, or temperatures")
    if isinstance(cuts, Integral):
        between = np.linspace(Ts[0], Ts[-1], count + 1)[1:-1]
    else:
        between = np.unique([inspection.number("a cut point", T, "K") for T in cuts])
        if outside := [T for T in between if not Ts[0] < T < Ts[-1]]:
            raise EstimationError(
                f"the cut point {outside[0]:g} K is off the TBP curve, which runs from {Ts[0]:.0f} to {Ts[-1]:.0f} K"
            )
    return np.unique([start, *np.interp(between, Ts, grid), 100])
