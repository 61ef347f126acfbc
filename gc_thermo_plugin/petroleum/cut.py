"""A petroleum cut as a simulated mixture of real hydrocarbons, after Skander and Chitour."""

from __future__ import annotations

import copy
import warnings
from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from ..argument_types import FilePath
from ..curves import Curve
from ..errors import EstimationError, EstimationWarning
from ..estimators.curves import EstimatedCurves
from ..identity.identifiers import to_molecule
from ..identity.subjects import Identifier
from ..physics.viscosity import WaltherLine
from ..provider import Estimate, labelled
from ..results import Estimates
from ..structure.molecule import Molecule
from ..substance import Notation, Request
from . import inspection
from .candidates import Candidates, from_identifiers, shipped
from .constants import METHODS, SIMULATED, Characterisation, checked_method
from .correlations import twu_viscosity
from .cut_storage import built_state, plain_state
from .matching import Match
from .mixture import SimulatedMixture, simulated
from .molar_mass import boiling_point, checked_molar_mass
from .pseudo_component import PseudoComponent
from .viscosity import MeasuredViscosities, Points, Viscosity, fitted_lines, measured_points

if TYPE_CHECKING:
    from matplotlib.figure import Figure

#: In K. A mixture that is further than this from Tb gets a warning, even where correlations give the constants.
_FAR_OFF = 20.0


class Cut:
    """A cut from its mean boiling point in K, its density at 20 C in g/cm3 and, if known, its refractive index.

    `SG` or `API` may replace `d20`, and `MW` in g/mol may replace or join `Tb`. `viscosities` maps temperatures to
    measured values, as in {"40C": "3.2 cSt"}. `method` chooses a correlation for Tc, Pc and MW in place of the
    simulated mixture. `sparse` limits the mixture to five molecules; `candidates` lists your own.

    >>> cut = Cut(Tb=528.15, d20=0.80665, n20=1.4533)
    >>> round(cut.properties["Tc"].value), cut.matched  # an independent implementation gives 708.2 K
    (708, True)
    """

    _candidates: Candidates
    _x: np.ndarray
    # What a cut has only if it is given it. The pickles of the first release rely on these defaults.
    _given_MW: float | None = None
    _estimated_Tb: Estimate | None = None
    _viscosities: Points = ()
    _fitted_line: WaltherLine | None = None

    def __init__(
        self,
        Tb: float | str | None = None,
        d20: float | str | None = None,
        n20: float | None = None,
        *,
        SG: float | None = None,
        API: float | None = None,
        MW: float | str | None = None,
        viscosities: MeasuredViscosities | None = None,
        method: str = SIMULATED,
        sparse: bool = False,
        candidates: Sequence[Identifier] | None = None,
        name: str | None = None,
    ) -> None:
        boils = None if Tb is None else inspection.number("Tb", Tb, "K")
        self._define(
            boils, inspection.one_density(d20, SG, API), n20, MW, viscosities, method, name, sparse, candidates
        )
        # Where correlations give the constants, a mixture that is somewhat off is nothing to act on.
        is_harmless = self._characterisation.weight(method) == 1 and abs(self.residuals["Tb"]) < _FAR_OFF
        for note in () if is_harmless else self._match.doubts():
            warnings.warn(f"{self.name}: {note}", EstimationWarning, stacklevel=2)

    @classmethod
    def _part(cls, Tb: float | Estimate | None, d20: float, **options: Any) -> Cut:
        """A cut of an assay, which says once what is doubtful about all of them. Its Tb may be an estimate."""
        self = cls.__new__(cls)
        self._define(Tb, d20, **options)
        return self

    def _define(
        self,
        Tb: float | Estimate | None,
        d20: float,
        n20: float | None = None,
        MW: float | str | None = None,
        viscosities: MeasuredViscosities | None = None,
        method: str = SIMULATED,
        name: str | None = None,
        sparse: bool = False,
        candidates: Sequence[Identifier] | None = None,
    ) -> None:
        self._given_MW = None if MW is None else checked_molar_mass(MW)
        if Tb is None:
            if self._given_MW is None:
                raise EstimationError("give the cut's boiling point Tb, or its molar mass MW")
            Tb = boiling_point(self._given_MW, d20)
        if isinstance(Tb, Estimate):
            self._estimated_Tb, Tb = Tb if Tb.kind == "estimated" else None, Tb.value
        self._describe(Tb, d20, n20, method, name)
        inspection.check(self.Tb, self.d20, self.n20)
        pool = shipped() if candidates is None else from_identifiers(candidates)
        self._candidates, self._x = simulated(self._measured, pool, sparse)
        if self._given_MW and not self._estimated_Tb:
            inspection.check_molar_mass(self._given_MW, self._characterisation.molar_mass(SIMULATED).value, self.Tb)
        if points := measured_points(viscosities, self.d20, self._line):
            self._viscosities, (self._fitted_line,) = points, fitted_lines([self._line], points, lambda nus, _: nus[0])

    def __getstate__(self) -> dict[str, Any]:
        """Without the cached properties, whose curves would all be tabulated."""
        return {key: value for key, value in vars(self).items() if key != "properties"}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        if "_given_MW" not in state:
            # An assay of the first release rests on the molar masses that its cuts had then.
            self.MW_estimate = self._characterisation.molar_mass(self._method, hand_over=False)
            self._given_MW = None
            if "properties" in state:
                old = self.properties
                self.properties = Estimates(old.name, old, old.unavailable, curves=EstimatedCurves(self))

    @classmethod
    def from_mixture(cls, mixture: Mapping[Any, float], name: str | None = None) -> Cut:
        """The cut that a known mixture of hydrocarbons makes, from their mole fractions."""
        x = np.array([inspection.number("a mole fraction", value) for value in mixture.values()])
        if not len(x) or x.min() < 0 or abs(x.sum() - 1) > 1e-3:
            raise EstimationError(f"the mole fractions add up to {x.sum():g}: give positive ones that add up to 1")
        self = cls.__new__(cls)
        self._candidates, self._x, self._given_MW = from_identifiers(list(mixture)), x / x.sum(), None
        Tb, d20, n20 = map(self._mixture.mean, ("Tb", "d20", "n20"))
        self._describe(Tb, d20, n20, SIMULATED, name)
        return self

    def _definition(self) -> dict[str, Any]:
        """As plain lists and numbers, which a host's object can carry."""
        return plain_state(vars(self))

    @classmethod
    def _from_definition(cls, definition: Mapping[str, Any]) -> Cut:
        self = cls.__new__(cls)
        vars(self).update(built_state(definition))
        return self

    def _describe(self, Tb: float, d20: float, n20: float | None, method: str, name: str | None) -> None:
        self._measured = {"Tb": Tb, "d20": d20} | ({} if n20 is None else {"n20": inspection.number("n20", n20)})
        self._method = checked_method(method)
        self._name = name or f"cut {Tb:.1f} K, {d20:.4f} g/cm3"

    @property
    def _mixture(self) -> SimulatedMixture:
        return SimulatedMixture(self._candidates, self._x)

    @property
    def _characterisation(self) -> Characterisation:
        return Characterisation(self.name, self.Tb, self.d20, self._mixture)

    @property
    def _match(self) -> Match:
        return Match(self._measured, self._mixture)

    @property
    def _pseudo_component(self) -> PseudoComponent:
        Tb = self._estimated_Tb or labelled("Tb", self.Tb, "user", "the cut")
        return PseudoComponent(
            self._characterisation, self._match, self._method, Tb, self.MW_estimate, self._line, self._viscosities
        )

    @property
    def name(self) -> str:
        """The name that was given, or one made from Tb and d20."""
        return self._name

    @property
    def Tb(self) -> float:
        """The mean boiling point in K."""
        return self._measured["Tb"]

    @property
    def d20(self) -> float:
        """The density at 20 C in g/cm3."""
        return self._measured["d20"]

    @property
    def n20(self) -> float | None:
        """The refractive index at 20 C, if it was given."""
        return self._measured.get("n20")

    @property
    def SG(self) -> float:
        """The specific gravity at 60/60 F."""
        return float(inspection.specific_gravity(self.d20))

    @property
    def watson_K(self) -> float:
        """Watson's characterisation factor: the cube root of Tb in degrees Rankine, over SG."""
        return float(inspection.watson_K(self.Tb, self.d20))

    @property
    def mixture(self) -> dict[str, float]:
        """SMILES to mole fraction, the largest first."""
        return self._mixture.by_smiles()

    @property
    def residuals(self) -> dict[str, float]:
        """The mixture's Tb (K), d20 (g/cm3) and n20 minus the cut's."""
        return self._match.residuals

    @property
    def objective(self) -> float:
        """The paper's F: the root mean square of the relative residuals, in per cent."""
        return self._match.objective

    @property
    def matched(self) -> bool:
        """Whether the mixture is within 2 K of Tb, and within 0.003 of d20 and n20."""
        return self._match.is_close

    @property
    def families(self) -> dict[str, float]:
        """Volume fractions in the simulated mixture. They are no prediction of the real cut's composition."""
        return self._mixture.by_family()

    @property
    def MW(self) -> float:
        """The molar mass in g/mol."""
        return self.MW_estimate.value

    @cached_property
    def MW_estimate(self) -> Estimate:
        """The molar mass in g/mol, with its source and interval."""
        if self._given_MW:
            return Estimate(self._given_MW, "g/mol", "user", "the cut")
        return self._characterisation.molar_mass(self._method)

    @property
    def viscosity(self) -> Viscosity:
        """`viscosity(T)` is the kinematic viscosity in m2/s, and `viscosity.at(T)` adds its interval and source."""
        return self._pseudo_component.viscosity

    @property
    def _line(self) -> WaltherLine:
        return self._fitted_line or twu_viscosity(self.Tb, self.SG)

    def _with_line(self, line: WaltherLine) -> Cut:
        """The same cut, with the viscosity that a measurement on its whole oil implies."""
        other = copy.copy(self)
        other._fitted_line = line
        return other

    @property
    def atoms(self) -> dict[str, float]:
        """The mean numbers of carbon and hydrogen atoms in a molecule."""
        return self._pseudo_component.atoms

    @property
    def formula(self) -> str:
        """Those numbers as a formula."""
        return self._pseudo_component.formula

    @cached_property
    def properties(self) -> Estimates:
        """In SI: mole averages over the mixture, with what a correlation gives in their place."""
        return self._estimates(self._method, self.name, {})

    def expand(self, least: float = 1e-3) -> tuple[list[str], list[float]]:
        """Identifiers and mole fractions for `flasher`, without the molecules below the fraction `least`."""
        kept = {f"smiles={smiles}": x for smiles, x in self.mixture.items() if x >= least}
        return list(kept), [x / sum(kept.values()) for x in kept.values()]

    def compare(self) -> dict[str, dict[str, float]]:
        """What the simulated mixture and each correlation give, in SI and g/mol, as in the paper's Table 7."""
        table = {}
        for method in METHODS:
            try:
                table[method] = self._characterisation.by_method(method)
            except EstimationError:
                table[method] = {}
        return table

    def plot(self, path: FilePath | None = None) -> Figure:
        """The mixture by carbon number and family, as a matplotlib figure; saved if a path is given."""
        from ..plots.petroleum import plot_cut

        return plot_cut(self, path)

    # A cut is a `Substance`: it is organic, and no database stores values for it.
    is_cut = True
    unsupported = None
    record = None

    @property
    def notation(self) -> Notation:
        return Notation(repr((*self._identity(), round(self.MW, 4))))

    def estimates(self, request: Request) -> Estimates:
        return self._estimates(request.method, request.name, request.known)

    def molecules(self) -> list[tuple[Molecule, float]]:
        return [(to_molecule(identifier), x) for identifier, x in zip(*self.expand(), strict=True)]

    def given(self) -> dict[str, Estimate]:
        """The measurements, which a pseudo-component keeps in place of the mixture's averages."""
        values = {"Tb": None if self._estimated_Tb else self.Tb, "Vml_293": self.MW / self.d20 / 1e6, "RI": self.n20}
        return {name: labelled(name, value, "user", "the cut") for name, value in values.items() if value}

    def curve(self, name: str, constants: Mapping[str, Estimate]) -> Curve | None:
        return self._pseudo_component.curve(name, constants)

    @property
    def _is_extrapolated(self) -> bool:
        return self._estimated_Tb is not None and self._given_MW is None

    def _estimates(self, method: str, name: str, known: Mapping[str, float]) -> Estimates:
        return Estimates(name, *self._pseudo_component.constants(method, known), curves=EstimatedCurves(self))

    def _identity(self) -> tuple[Any, ...]:
        given = [value for value in (self._given_MW, self._fitted_line) if value]
        return *self._measured.values(), self._method, self._name, round(self._mixture.mean("MW"), 4), *given

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Cut) and self._identity() == other._identity()

    def __hash__(self) -> int:
        return hash(self._identity())

    def __repr__(self) -> str:
        given = self._measured | ({"MW": self._given_MW} if self._given_MW else {})
        method = "" if self._method == SIMULATED else f", method={self._method!r}"
        return f"Cut({', '.join(f'{key}={value:.6g}' for key, value in given.items())}{method})"
