"""What the user asks of a mixture's model, checked."""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import KW_ONLY, dataclass
from typing import Any

from ..errors import EstimationError, shown
from .models import PLAIN_CUBICS, checked_model

#: What can be left out of auto.
DORTMUND_2, MEASURED = "UNIFAC-2.0", "measured"
# The models that take each argument.
_TAKERS = {
    "kij": ("auto", *PLAIN_CUBICS, "E-PPR78"),
    "nrtl": ("auto", "NRTL"),
    "groups": ("auto", "UNIFAC", "UNIFAC-2.0"),
    "translate": (*PLAIN_CUBICS, "UNIFAC"),
}


@dataclass
class Options:
    """The arguments of `flasher` that concern the model."""

    ids: list[Any]
    model: str = "PR"
    _: KW_ONLY
    kij: Any = None
    kij_T: float = 298.15
    liquids: int | None = None
    groups: Any = None
    allow_missing: bool = False
    translate: bool | None = None
    nrtl: Any = None
    without: str | Iterable[str] | None = None

    def __post_init__(self) -> None:
        self.model = checked_model(self.model)
        if self.liquids not in (None, 1, 2):
            raise EstimationError(f"liquids={shown(self.liquids)} is not offered: use 1 or 2")
        for argument, models in _TAKERS.items():
            if getattr(self, argument) is not None and self.model not in models:
                if argument == "translate" and self.translate:
                    continue  # the other models always follow the liquid's volume
                raise EstimationError(
                    f"{argument} belongs to {', '.join(models[:-1])} and {models[-1]}, not to {self.model}: drop it"
                )
        names = list(self.without) if isinstance(self.without, list | tuple | set) else [self.without]
        self.without = tuple(_left_out(name, self.model) for name in filter(None, names))

    @property
    def left_out(self) -> frozenset[str]:
        return frozenset(self.without or ())


def _left_out(name: object, model: str) -> str:
    if str(name).lower() == MEASURED:
        return MEASURED
    with suppress(EstimationError):
        if checked_model(name) == DORTMUND_2 != model:
            return DORTMUND_2
    raise EstimationError(f"without={shown(name)} is not offered: auto can leave out '{DORTMUND_2}' and '{MEASURED}'")
