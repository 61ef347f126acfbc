"""A petroleum cut as a simulated mixture of real hydrocarbons, after Skander and Chitour."""

from __future__ import annotations

import math
import warnings
from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import Any

import numpy as np

from ..errors import EstimationError, EstimationWarning, shown
from ..heat_capacity import HeatCapacity
from ..identity.identifiers import to_molecule
from ..physics.cubics import boiling_omega
from ..physics.optics import refractive_index
from ..plugins import service
from ..provider import PROPERTIES, Estimate, labelled, possible
from ..results import Estimates
from ..structure.molecule import Molecule
from ..substance import Notation, Request
from . import inspection, solver
from .candidates import CP_TERMS, OTHERS, PAPER, Candidates, from_identifiers, shipped
from .correlations import CORRELATIONS

SIMULATED = "skander-chitour"
METHODS = (SIMULATED, *CORRELATIONS)
_TRACE = 1e-5
_MATCHED = {"Tb": 2.0, "d20": 0.003, "n20": 0.003}
_PER_MOLE = ("Vc", "Hvap_Tb", "Vml_293", "Hfg", "S0g", "Hvap_298")


class Cut:
    """A cut from its mean boiling point in K, its density at 20 C in g/cm3 and, if known, its refractive index.

    `SG` or `API` may replace `d20`. `method` chooses a correlation for Tc, Pc and MW in place of the
    simulated mixture. `sparse` limits the mixture to five molecules; `candidates` lists your own.

    >>> cut = Cut(Tb=528.15, d20=0.80665, n20=1.4533)
    >>> round(cut.MW), round(cut.properties["Tc"].value), cut.matched
    (195, 708, True)
    """

    def __init__(
        self,
        Tb: float | str,
        d20: float | str | None = None,
        n20: float | None = None,
        *,
        SG: float | None = None,
        API: float | None = None,
        method: str = SIMULATED,
        sparse: bool = False,
        candidates: Sequence[Any] | None = None,
        name: str | None = None,
    ) -> None:
        self._describe(inspection.number("Tb", Tb, "K"), inspection.one_density(d20, SG, API), n20, method, name)
        inspection.check(self.Tb, self.d20, self.n20)
        self._candidates = shipped() if candidates is None else from_identifiers(candidates)
        c, measured = self._candidates.columns, self._measured
        log_prior = np.log(c["prior"])
        if candidates is None:
            # Cut off far out, or an odd density would be met by mixing pentane with wax.
            distance = np.abs(c["Tb"] - self.Tb) / solver.BOILING_SPREAD
            log_prior -= np.where(distance < distance.min() + 4, distance**2 / 2, np.inf)
        B = np.array([(c[key] - value) / solver.TOLERANCES[key] for key, value in measured.items()]).T
        x = solver.least_relative_entropy(log_prior, B)
        x[x < _TRACE] = 0
        x /= x.sum()
        self._x = solver.sparsest(x, np.array([c[key] for key in (*measured, "MW")]).T) if sparse else x
        for note in self._warnings:
            warnings.warn(f"{self.name}: {note}", EstimationWarning, stacklevel=2)

    @classmethod
    def from_mixture(cls, mixture: Mapping[Any, float], name: str | None = None) -> Cut:
        """The cut that a known mixture of hydrocarbons makes, from their mole fractions."""
        x = np.array([inspection.number("a mole fraction", value) for value in mixture.values()])
        if not len(x) or x.min() < 0 or abs(x.sum() - 1) > 1e-3:
            raise EstimationError(f"the mole fractions add up to {x.sum():g}: give positive ones that add up to 1")
        self = cls.__new__(cls)
        self._candidates, self._x = from_identifiers(list(mixture)), x / x.sum()
        self._describe(self._mean("Tb"), self._mean("d20"), self._mean("n20"), SIMULATED, name)
        return self

    _candidates: Candidates
    _x: np.ndarray

    def _describe(self, Tb: float, d20: float, n20: float | None, method: str, name: str | None) -> None:
        self._measured = {"Tb": Tb, "d20": d20} | ({} if n20 is None else {"n20": inspection.number("n20", n20)})
        self._method = _checked_method(method)
        self._name = name or f"cut {Tb:.1f} K, {d20:.4f} g/cm3"

    def _mean(self, column: str) -> float:
        return float(self._x @ self._candidates.columns[column])

    @property
    def name(self) -> str:
        return self._name

    @property
    def Tb(self) -> float:
        return self._measured["Tb"]

    @property
    def d20(self) -> float:
        return self._measured["d20"]

    @property
    def n20(self) -> float | None:
        return self._measured.get("n20")

    @property
    def SG(self) -> float:
        return float(inspection.specific_gravity(self.d20))

    @property
    def watson_K(self) -> float:
        return float(inspection.watson_K(self.Tb, self.d20))

    @property
    def mixture(self) -> dict[str, float]:
        """SMILES to mole fraction, the largest first."""
        found: dict[str, float] = {}
        for i in np.argsort(-self._x, kind="stable")[: np.count_nonzero(self._x)]:
            smiles = self._candidates.smiles[i]
            found[smiles] = found.get(smiles, 0) + float(self._x[i])
        return found

    @property
    def residuals(self) -> dict[str, float]:
        """The mixture's Tb, d20 and n20 minus the cut's."""
        return {key: self._mean(key) - value for key, value in self._measured.items()}

    @property
    def objective(self) -> float:
        """The paper's F: the root mean square of the relative residuals, in per cent."""
        relative = [residual / self._measured[key] for key, residual in self.residuals.items()]
        return 100 * math.hypot(*relative) / math.sqrt(len(relative))

    @property
    def matched(self) -> bool:
        """Whether the mixture is within 2 K of Tb, and within 0.003 of d20 and n20."""
        return all(abs(residual) <= _MATCHED[key] for key, residual in self.residuals.items())

    @property
    def families(self) -> dict[str, float]:
        """Volume fractions in the simulated mixture. They are no prediction of the real cut's composition."""
        volumes = self._x * self._candidates.columns["MW"] / self._candidates.columns["d20"]
        names = np.array(self._candidates.families)
        return {
            family: float(volumes[names == family].sum() / volumes.sum()) for family in dict.fromkeys(names.tolist())
        }

    @cached_property
    def MW(self) -> float:
        return self._constants(self._method)["MW"]

    @property
    def atoms(self) -> dict[str, float]:
        return {symbol: self._mean(symbol) * self.MW / self._mean("MW") for symbol in "CH"}

    @property
    def formula(self) -> str:
        return "".join(f"{symbol}{count:.4f}" for symbol, count in self.atoms.items())

    @cached_property
    def properties(self) -> Estimates:
        """Mole averages over the mixture, with what the chosen correlation gives in their place."""
        return self._estimates(self._method, self.name, {})

    def expand(self, least: float = 1e-3) -> tuple[list[str], list[float]]:
        """Identifiers and mole fractions for `flasher`, without the molecules below the fraction `least`."""
        kept = {f"smiles={smiles}": x for smiles, x in self.mixture.items() if x >= least}
        return list(kept), [x / sum(kept.values()) for x in kept.values()]

    def compare(self) -> dict[str, dict[str, float]]:
        """What the simulated mixture and each correlation give, as in the paper's Table 7."""
        table = {}
        for method in METHODS:
            try:
                table[method] = self._constants(method)
            except EstimationError:
                table[method] = {}
        return table

    def plot(self, path: Any = None) -> Any:
        """The mixture by carbon number and family, as a matplotlib figure; saved if a path is given."""
        return service("plot_cut")(self, path)

    # A cut is a `Substance`: it is organic, and no database stores values for it.
    unsupported = None
    record = None

    @property
    def notation(self) -> Notation:
        return Notation(repr(self._identity()))

    def estimates(self, request: Request) -> Estimates:
        return self._estimates(request.method, request.name, request.known)

    def molecules(self) -> list[tuple[Molecule, float]]:
        return [(to_molecule(identifier), x) for identifier, x in zip(*self.expand(), strict=True)]

    def given(self) -> dict[str, Estimate]:
        """The measurements, which a pseudo-component keeps in place of the mixture's averages."""
        values = {"Tb": self.Tb, "Vml_293": self.MW / self.d20 / 1e6, "RI": self.n20}
        return {name: labelled(name, value, "user", "the cut") for name, value in values.items() if value}

    @property
    def _warnings(self) -> list[str]:
        notes = []
        if not self.matched:
            misses = ", ".join(f"{key} {residual:+.3g}" for key, residual in self.residuals.items())
            notes.append(f"no mixture of the candidates matches this cut; the closest is off by {misses}")
        if inspection.celsius_suspected(self.Tb, self.d20):
            notes.append(f"this is nearly pure aromatics; if Tb = {self.Tb:g} is in Celsius, give '{self.Tb:g}C'")
        return notes

    def _constants(self, method: str) -> dict[str, float]:
        if method == SIMULATED:
            values = {name: self._mean(name) for name in ("MW", *PAPER)}
            values["RI"] = refractive_index(values.pop("I"))
            # Matters only where the mixture misses Tb, as above the heaviest candidate: Tc must stay above it.
            values["Tc"] *= self.Tb / self._mean("Tb")
            return values
        try:
            values = CORRELATIONS[method](self.Tb, self.SG)
        except (ValueError, OverflowError):
            values = {}
        if not values or not (values["Tc"] > self.Tb and values["Pc"] > 1.1e5 and 30 < values["MW"] < 3000):
            raise EstimationError(f"{method} breaks down for {self.name}: use the method {SIMULATED}")
        return values

    def _estimates(self, method: str, name: str, known: Mapping[str, float]) -> Estimates:
        method = self._method if method == "best" else _checked_method(method)
        chosen = self._constants(method)
        scale = chosen["MW"] / self._mean("MW")
        averages = self._constants(SIMULATED) | {key: self._mean(key) for key in OTHERS}
        averages = {key: value * scale if key in _PER_MOLE else value for key, value in averages.items()}
        averages["Cpg"] = HeatCapacity([scale * self._mean(term) for term in CP_TERMS], 200, 1500)
        notes = self._warnings
        if (filled := self._mean("filled")) > 0.01:
            notes.append(f"for {filled:.0%} of the mixture, gc-gp stands in for a value that Skander-Chitour lacks")
        values = {}
        for key, value in (averages | chosen).items():
            source = method if key in chosen else SIMULATED if key in PAPER or key == "RI" else "gc-gp"
            if key != "MW" and possible(key, value):
                suffix = "" if source in CORRELATIONS else ", averaged over the simulated mixture"
                values[key] = labelled(key, value, "estimated", source + suffix, *notes)
        values["Tb"] = self.given()["Tb"]
        Tb, Tc, Pc = (known.get(key) or values[key].value for key in ("Tb", "Tc", "Pc"))
        if (omega := boiling_omega(Tb, Tc, Pc)) is not None:
            values["omega"] = labelled("omega", omega, "estimated", "PR through Tb, Tc and Pc")
        return Estimates(name, values, dict.fromkeys(PROPERTIES, "it is not averaged over the mixture"))

    def _identity(self) -> tuple[Any, ...]:
        return *self._measured.values(), self._method, self._name, round(self._mean("MW"), 4)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Cut) and self._identity() == other._identity()

    def __hash__(self) -> int:
        return hash(self._identity())

    def __repr__(self) -> str:
        method = "" if self._method == SIMULATED else f", method={self._method!r}"
        return f"Cut({', '.join(f'{key}={value:.6g}' for key, value in self._measured.items())}{method})"


def _checked_method(method: str) -> str:
    if method not in METHODS:
        raise EstimationError(f"a cut has no method {shown(method)}: use one of {', '.join(METHODS)}")
    return method
