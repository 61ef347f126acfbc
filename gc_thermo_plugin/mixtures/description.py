"""What a flasher's model is, why it was chosen, and how far to trust it."""

import warnings
from collections.abc import Mapping
from dataclasses import dataclass, fields
from typing import Any, NamedTuple

from ..errors import EstimationError, EstimationWarning
from .models import MODELS

#: The flasher keeps its description under this name, as plain lists and numbers, which load without this package.
ATTRIBUTE = "gc_model"
FORMAT_VERSION = 1
NO_SOURCE = "none: kij is taken as 0"


class PairModel(NamedTuple):
    """`kind` is the class of pair, such as "aqueous". `kij` is None unless one number describes the pair.

    `error` is the median relative error to expect in bubble pressure, from its parameters and its vapour pressures.
    """

    first: str
    second: str
    source: str
    kind: str
    error: float
    kij: float | None


@dataclass(frozen=True, repr=False)
class MixtureModel:
    """`pairs` runs in the order 12, 13, ..., 23, ... A vapour over a liquid above `P_limit`, in Pa, gets a warning."""

    name: str
    reason: str
    liquids: int
    pairs: tuple[PairModel, ...]
    cautions: tuple[str, ...]
    P_limit: float | None
    uses_Psat: bool

    @property
    def worst_pair(self) -> PairModel | None:
        """The pair with the largest error, or None for one component."""
        return max(self.pairs, key=lambda pair: pair.error, default=None)

    @property
    def expected_error(self) -> float | None:
        """That of the least certain pair, or None for one component."""
        return self.worst_pair.error if self.worst_pair else None

    def summary(self) -> str:
        """The model, the reason for it and the error to expect, in three lines."""
        return "\n".join([*self._head(), *self._expectation()])

    def __repr__(self) -> str:
        by_source: dict[str, list[str]] = {}
        for p in self.pairs:
            value = f" ({p.kij:.3f})" if p.kij and abs(p.kij) >= 5e-4 else ""
            by_source.setdefault(p.source, []).append(f"{p.first} + {p.second}{value}")
        lines = self._head()
        for source, pairs in by_source.items():
            more = f"; and {len(pairs) - 6} more pairs" if len(pairs) > 6 else ""
            lines.append(f"  {'; '.join(pairs[:6])}{more}: {source}")
        return "\n".join([*lines, *self._expectation(), *(f"Caution: {text}" for text in self.cautions)])

    def _head(self) -> list[str]:
        second = "; it looks for a second liquid" if self.liquids > 1 else ""
        return [f"Model {self.name}: {MODELS[self.name]}{second}", f"Why: {self.reason}"]

    def _expectation(self) -> list[str]:
        if (worst := self.worst_pair) is None:
            return []
        whose = f", for {worst.first} + {worst.second}" * (len(self.pairs) > 1)
        return [f"Expect an error of about {100 * worst.error:.3g} % in bubble pressure{whose}"]

    def as_dict(self) -> dict[str, Any]:
        """As plain lists and numbers, for JSON."""
        return stored(self) | {"pairs": [pair._asdict() for pair in self.pairs], "expected_error": self.expected_error}


def stored(model: MixtureModel) -> dict[str, Any]:
    """What a flasher keeps under `ATTRIBUTE`."""
    content = {field.name: getattr(model, field.name) for field in fields(model)}
    content |= {"pairs": list(map(list, model.pairs)), "cautions": list(model.cautions)}
    return {"format_version": FORMAT_VERSION, **content}


def model_of(flasher: object) -> MixtureModel:
    """The model of a flasher from `flasher`: why it was chosen, each pair's source, and the error to expect.

    >>> from gc_thermo_plugin import flasher
    >>> model_of(flasher(["CO2", "water"], "auto")).pairs[0].source
    "Henry's constant of IAPWS"
    """
    content = getattr(flasher, ATTRIBUTE, None)
    if not isinstance(content, Mapping):
        raise EstimationError("this holds no description of a model: give model_of what this version's flasher() made")
    own = {field.name: content[field.name] for field in fields(MixtureModel)}
    own |= {"pairs": tuple(PairModel(*pair) for pair in own["pairs"]), "cautions": tuple(own["cautions"])}
    return MixtureModel(**own)


def warn_if_beyond(flasher: Any, P: float, has_vapour: bool) -> None:
    """Warns once for each flasher. A compressed liquid is as good as the same liquid at low pressure."""
    content = getattr(flasher, ATTRIBUTE, None)
    if has_vapour and content and P > (content["P_limit"] or P) and not content.get("has_warned"):
        content["has_warned"] = True
        advice = "use model='auto'" if content["name"] == "UNIFAC" else "check the result against data"
        warnings.warn(
            f"{P / 1e5:.3g} bar is beyond the {content['P_limit'] / 1e5:g} bar up to which {content['name']} describes"
            f" this mixture with a vapour: {advice}",
            EstimationWarning,
            stacklevel=3,
        )
