"""The components of an assay, light ends and cuts, with their shares."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from ..errors import EstimationError, shown
from ..identity.subjects import identify
from ..resolution.resolve import resolve_subject
from . import inspection
from .cut import Cut

#: What boils below each of these temperatures in K counts as that gas. The last is where liquid cuts begin, 60 F.
GASES = {"propane": 246.0, "isobutane": 267.0, "butane": 288.7}
LIGHTEST_CUT = GASES["butane"]
#: Light ends as the reports of laboratories name them.
SHORT_NAMES = {"c1": "methane", "c2": "ethane", "c3": "propane", "ic4": "isobutane", "nc4": "butane", "c4": "butane"}
SHORT_NAMES |= {"ic5": "isopentane", "nc5": "pentane", "c5": "pentane", "nc6": "hexane", "c6": "hexane"}
SHORT_NAMES |= {"n2": "nitrogen", "co2": "carbon dioxide", "h2s": "hydrogen sulfide"}


class Fraction(NamedTuple):
    """One component, with its share of the mass."""

    component: Any
    name: str
    Tb: float
    d20: float
    MW: float
    mass: float
    #: Whether it lies beyond what was measured.
    extrapolated: bool = False

    @property
    def is_cut(self) -> bool:
        """The others are the assay's light ends."""
        return isinstance(self.component, Cut)


def of_cut(cut: Cut, share: float) -> Fraction:
    """Until the fractions are `weighed`, `mass` holds the share as it was given."""
    return Fraction(cut, cut.name, cut.Tb, cut.d20, cut.MW, share, cut._is_extrapolated)


def of_light_ends(given: Mapping[Any, float] | None) -> list[Fraction]:
    found = []
    for identifier, percent in (given or {}).items():
        if isinstance(identifier, str):
            identifier = SHORT_NAMES.get(identifier.lower().replace("-", ""), identifier)
        subject = identify(identifier)
        values, MW = resolve_subject(subject), subject.substance.MW
        if not 0 <= (share := inspection.number(f"the share of {subject.name}", percent)) < 100:
            raise EstimationError(f"the light end {shown(subject.name)} has {share:g} %: give 0 to 100")
        # A gas near or above its critical point dissolves with about this volume.
        liquid = "Vml_293" in values and values["Tc"].value > 330
        volume = values["Vml_293"].value if liquid else 0.55 * values["Vc"].value
        found.append(Fraction(identifier, subject.name, values["Tb"].value, MW / volume / 1e6, MW, share))
    return sorted(found, key=lambda f: f.Tb)


def light_share(light: Sequence[Fraction]) -> float:
    if (total := sum(f.mass for f in light)) >= 99.99:
        raise EstimationError(f"the light ends add up to {total:g} %, which leaves nothing for the cuts")
    return total


def merged(fractions: Sequence[Fraction]) -> list[Fraction]:
    """Each component once, with the sum of its shares."""
    found: dict[Any, Fraction] = {}
    for f in fractions:
        key = f.component if f.is_cut else (f.Tb, f.MW)
        found[key] = found[key]._replace(mass=found[key].mass + f.mass) if key in found else f
    return list(found.values())


def weighed(fractions: Sequence[Fraction], basis: str) -> tuple[Fraction, ...]:
    """With mass fractions in place of shares by "volume", "mass" or "mole"."""
    masses = [f.mass * {"volume": f.d20, "mass": 1, "mole": f.MW}[basis] for f in fractions]
    total = sum(masses)
    return tuple(f._replace(mass=float(mass / total)) for f, mass in zip(fractions, masses, strict=True) if mass)


def checked_basis(basis: str, choices: Sequence[str] = ("volume", "mass")) -> str:
    if basis not in choices:
        raise EstimationError(f"basis={shown(basis)} is unknown: use {' or '.join(map(repr, choices))}")
    return basis


def checked_shares(values: Sequence[Any], what: str, normalise: bool = False) -> list[float]:
    shares = np.array([inspection.number(f"one of the {what}", value) for value in values])
    if shares.min() < 0 or not shares.any():
        raise EstimationError(f"the {what} must be positive, but one is {shares.min():g}")
    if not normalise and abs(shares.sum() - 100) > 0.5 and abs(shares.sum() - 1) > 0.005:
        advice = ", or ask to normalise them" if what == "yields" else ""
        raise EstimationError(f"the {what} add up to {shares.sum():.5g}, not to 100 or 1: correct them{advice}")
    return shares.tolist()
