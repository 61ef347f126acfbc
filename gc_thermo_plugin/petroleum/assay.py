"""A whole oil as light ends and cuts, from a distillation curve, a table of cuts or a plus fraction."""

from __future__ import annotations

import warnings
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, TypedDict, Unpack

from ..argument_types import FilePath, TableSource
from ..errors import EstimationError, EstimationWarning
from ..identity.subjects import Identifier, identify
from ..resolution.resolve import resolve_subject
from . import inspection
from .constants import HANDOVER, SIMULATED, checked_method
from .curves import DistillationCurve, true_boiling_curve
from .cut import Cut
from .cutting import MAX_CUTS, cut_curve, with_gases
from .fractions import Fraction, checked_basis, checked_shares, light_share, merged, of_cut, of_light_ends, weighed
from .molar_mass import checked_molar_mass
from .oil_viscosity import fitted_to, missing_residue, oil_viscosity
from .plus import split_plus_fraction
from .reid import reid_pressure
from .viscosity import MeasuredViscosities, Points, Viscosity

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_GUESSED_FRONT = "the front of the curve is a guess, and with it RVP and the bubble point: give the light ends"


class ReadOptions(TypedDict, total=False):
    """Those of `from_curve` and `from_cuts` that a file may leave open."""

    kind: str | None
    d20: float | str | None
    SG: float | None
    API: float | None
    light_ends: Mapping[Any, float] | None
    cuts: int | Sequence[float | str] | None
    basis: str | None
    method: str
    pressure: float | str | None
    viscosities: MeasuredViscosities | None
    normalise: bool


@dataclass(frozen=True)
class Assay:
    """A whole oil, whose `components` and `zs` are ready for `flasher`.

    Build one with a `from_` method, `read` or `blend`. Temperatures are in K, and densities in g/cm3 at 20 C.
    `viscosities` maps temperatures to measured values of the whole oil, as in {"40C": "5.2 cSt"}.

    >>> assay = Assay.from_curve([0, 30, 70, 100], [330, 430, 550, 680], SG=0.82, cuts=6)
    >>> len(assay.components), round(assay.SG, 6)
    (6, 0.82)
    """

    _fractions: tuple[Fraction, ...]
    _curve: DistillationCurve | None = field(default=None, compare=False)
    _notes: tuple[str, ...] = field(default=(), compare=False)
    _viscosities: Points = ()
    #: Whether the lightest per cents are extrapolated. A pickle of the first release does not say.
    _front_is_guess: bool | None = field(default=None, compare=False)

    @classmethod
    def _of(cls, shares: Sequence[Fraction], basis: str, viscosities: Any = None, **fields: Any) -> Assay:
        plain = cls(weighed(shares, basis), **fields)
        if viscosities is None:
            return plain
        fractions, points = fitted_to(plain._fractions, plain.d20, viscosities)
        return cls(fractions, _viscosities=points, **fields)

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
        pressure: float | str | None = None,
        viscosities: MeasuredViscosities | None = None,
    ) -> Assay:
        """From a curve in K, with a bulk density, d20 at its points, or both.

        `kind` is "TBP", "D86", "D1160", "D2887" or "SimDis", and `pressure` that of a vacuum curve. `light_ends`
        gives per cents of the whole, which are the curve's first. `cuts` is a count, or the temperatures between
        cuts. `basis` is "volume" or "mass".
        """
        points = [] if densities is None else inspection.density_points(percents, densities)
        bulk = None if points and (d20, SG, API) == (None, None, None) else inspection.one_density(d20, SG, API)
        gravity = inspection.specific_gravity(bulk or points[len(points) // 2][1])
        curve = true_boiling_curve(percents, temperatures, kind, basis and checked_basis(basis), pressure, gravity)
        given = of_light_ends(light_ends)
        light, notes = with_gases(curve, given, gravity)
        shares = [*light, *cut_curve(curve, light, cuts, bulk, points, method)]
        # Beyond an analysis of the light ends, the next few per cent hardly matter to the vapour pressure.
        is_guess = curve.measured[0] > (light_share(given) + 10 if given else 0.5)
        notes = [*curve.notes, *notes]
        return cls._of(shares, curve.basis, viscosities, _curve=curve, _notes=tuple(notes), _front_is_guess=is_guess)

    @classmethod
    def from_cuts(
        cls,
        cuts: Sequence[Cut],
        yields: Sequence[float],
        basis: str = "volume",
        light_ends: Mapping[Any, float] | None = None,
        normalise: bool = False,
        *,
        viscosities: MeasuredViscosities | None = None,
    ) -> Assay:
        """From cuts and their yields, which with the light ends add up to 100 (or to 1), unless `normalise`.

        `basis` is "volume", "mass" or "mole".
        """
        if len(cuts) != len(yields) or not 0 < len(cuts) <= MAX_CUTS or not all(isinstance(c, Cut) for c in cuts):
            raise EstimationError(
                f"there are {len(cuts)} cuts and {len(yields)} yields: give 1 to {MAX_CUTS} Cuts, with one each"
            )
        light = of_light_ends(light_ends)
        shares = checked_shares([*(f.mass for f in light), *yields], "yields", normalise)
        fractions = [*light, *map(of_cut, cuts, shares[len(light) :])]
        is_guess = not light and min(fractions, key=lambda f: f.Tb).extrapolated
        basis = checked_basis(basis, ("volume", "mass", "mole"))
        return cls._of(fractions, basis, viscosities, _front_is_guess=is_guess)

    @classmethod
    def from_plus_fraction(
        cls,
        MW: float | str,
        SG: float | None = None,
        first: int = 7,
        cuts: int = 5,
        *,
        d20: float | str | None = None,
        API: float | None = None,
        split: str = "pedersen",
        alpha: float | None = None,
        light_ends: Mapping[Any, float] | None = None,
        method: str = SIMULATED,
        viscosities: MeasuredViscosities | None = None,
    ) -> Assay:
        """From the molar mass in g/mol and the density of C7+, or of the fraction from the carbon number `first` on.

        `split` is "pedersen", or "gamma" with the shape `alpha`. `light_ends` gives the rest of the fluid in mole %.

        >>> plus = Assay.from_plus_fraction(MW=218.0, SG=0.851, first=7, cuts=5)
        >>> round(plus.MW, 6), round(plus.SG, 6)
        (218.0, 0.851)
        """
        density = inspection.one_density(d20, SG, API)
        parts = split_plus_fraction(checked_molar_mass(MW), density, first, cuts, split, alpha)
        light = of_light_ends(light_ends)
        rest = 100 - light_share(light)
        checked_method(method)
        try:
            found = [
                of_cut(Cut._part(None, of_part, MW=mass, method=method), rest * z)
                for z, mass, of_part in zip(*(column.tolist() for column in parts), strict=True)
            ]
        except EstimationError as error:
            raise EstimationError(f"this plus fraction splits into a part that cannot be: {error}") from None
        return cls._of([*light, *found], "mole", viscosities, _front_is_guess=False)

    @classmethod
    def read(cls, path: TableSource, **options: Unpack[ReadOptions]) -> Assay:
        """From a file or DataFrame that holds a curve or a table of cuts, with the options of those two."""
        from ..files.assays import read_assay

        return read_assay(path, **options)

    @classmethod
    def blend(cls, assays: Sequence[Assay], fractions: Sequence[float], basis: str = "volume") -> Assay:
        """Every component of every assay is kept; those that they share are merged."""
        if len(assays) != len(fractions) or not assays:
            raise EstimationError(f"there are {len(assays)} assays and {len(fractions)} fractions: give one for each")
        by_volume = checked_basis(basis) == "volume"
        shares = checked_shares(fractions, "fractions")
        parts = [
            f._replace(mass=f.mass * share * (assay.d20 if by_volume else 1))
            for assay, share in zip(assays, shares, strict=True)
            for f in assay._fractions
        ]
        used = [assay for assay, share in zip(assays, shares, strict=True) if share]
        notes = tuple(dict.fromkeys(note for assay in used for note in assay._notes))
        is_guess = any(assay._guesses_its_front() for assay in used)
        return cls._of(sorted(merged(parts), key=lambda f: f.Tb), "mass", _notes=notes, _front_is_guess=is_guess)

    @property
    def components(self) -> list[Identifier]:
        """The light ends' identifiers, then the cuts."""
        return [f.component for f in self._fractions]

    @property
    def cuts(self) -> list[Cut]:
        """The components without the light ends."""
        return [f.component for f in self._fractions if f.is_cut]

    @property
    def ws(self) -> list[float]:
        """The components' mass fractions."""
        return [f.mass for f in self._fractions]

    @property
    def zs(self) -> list[float]:
        """The components' mole fractions."""
        MW = self.MW
        return [f.mass / f.MW * MW for f in self._fractions]

    @property
    def volume_fractions(self) -> list[float]:
        """The components' shares of the liquid's volume at 20 C."""
        d20 = self.d20
        return [f.mass / f.d20 * d20 for f in self._fractions]

    @property
    def MW(self) -> float:
        """The mean molar mass in g/mol."""
        return 1 / sum(f.mass / f.MW for f in self._fractions)

    @property
    def d20(self) -> float:
        """The density at 20 C in g/cm3."""
        return 1 / sum(f.mass / f.d20 for f in self._fractions)

    @property
    def SG(self) -> float:
        """The specific gravity at 60/60 F."""
        return float(inspection.specific_gravity(self.d20))

    @property
    def viscosity(self) -> Viscosity:
        """`viscosity(T)` is the kinematic viscosity in m2/s, and `viscosity.at(T)` adds its interval and source."""
        return oil_viscosity(self._fractions, self._viscosities)

    @property
    def RVP(self) -> float:
        """The Reid vapour pressure in Pa, as ASTM D6377's VPCR4. It warns if the front of the curve is a guess."""
        if self._guesses_its_front():
            warnings.warn(_GUESSED_FRONT, EstimationWarning, stacklevel=2)
        return self._reid_pressure()

    def _reid_pressure(self) -> float:
        values = [resolve_subject(identify(component)) for component in self.components]
        return reid_pressure(values, self.zs, self.MW / self.d20 / 1e6)

    def _guesses_its_front(self) -> bool:
        if self._front_is_guess is None:
            return self._curve is not None and len(self.cuts) == len(self._fractions)
        return self._front_is_guess

    @property
    def notes(self) -> tuple[str, ...]:
        """What was assumed or extrapolated on the way from the input to the components."""
        listed = {
            "extrapolated beyond the measurements": [f.name for f in self._fractions if f.extrapolated],
            # The constants of heavier cuts come from correlations.
            "matched by no mixture of the candidates": [
                c.name for c in self.cuts if c.Tb < HANDOVER[1] and not c.matched
            ],
        }
        notes = [f"{what}: {'; '.join(names)}" for what, names in listed.items() if names]
        return (*self._notes, *notes, *missing_residue(self._fractions), *[_GUESSED_FRONT] * self._guesses_its_front())

    def table(self) -> list[dict[str, Any]]:
        """A row for each component, in SI but for d20 (g/cm3) and MW (g/mol)."""
        rows = []
        for f, z, volume in zip(self._fractions, self.zs, self.volume_fractions, strict=True):
            values = resolve_subject(identify(f.component))
            row = {"name": f.name, "mole_fraction": z, "mass_fraction": f.mass, "volume_fraction": volume}
            row |= {"Tb": f.Tb, "d20": f.d20, "MW": f.MW}
            row |= {name: values[name].value if name in values else None for name in ("Tc", "Pc", "Vc", "omega")}
            row["matched"] = f.component.matched if f.is_cut else None
            rows.append(row | {"extrapolated": f.extrapolated})
        return rows

    def to_e300(self, path: FilePath) -> None:
        """Writes the fluid for Eclipse E300, in a file that NeqSim reads too."""
        from ..files.simulators import export_assay

        export_assay(self, path, "e300")

    def to_dwsim(self, folder: FilePath) -> None:
        """Writes each cut as one of DWSIM's compounds in JSON, and the composition as CSV."""
        from ..files.simulators import export_assay

        export_assay(self, folder, "dwsim")

    def plot(self, path: FilePath | None = None) -> Figure:
        """The TBP curve with its cuts, and the viscosity, as a matplotlib figure; saved if a path is given."""
        from ..plots.petroleum import plot_assay

        return plot_assay(self, path)

    def __repr__(self) -> str:
        return f"Assay({len(self._fractions)} components, d20={self.d20:.4f}, MW={self.MW:.1f})"
