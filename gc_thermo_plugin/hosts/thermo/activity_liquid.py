"""thermo's liquid of an activity model, with the excess volumes of its pairs. It is saved as thermo's own."""

from contextlib import suppress
from typing import Any, Self

import thermo

from ..patches.saved_objects import SavedAsStock
from .phase_models import HeldModel

#: In K, for the slope of the excess volume.
_STEP = 0.01


class GibbsExcessLiquid(SavedAsStock, thermo.GibbsExcessLiquid):  # type: ignore[misc]
    """It keeps thermo's name, which goes into its hash. Its fugacities do not depend on its volume."""

    __slots__ = ("held",)
    unsaved = __slots__
    held: HeldModel

    def to_TP_zs(self, *arguments: Any, **named: Any) -> Self:
        return self._holding(super().to_TP_zs(*arguments, **named))

    def to(self, *arguments: Any, **named: Any) -> Self:
        return self._holding(super().to(*arguments, **named))

    def _holding(self, other: Self) -> Self:
        other.held = self.held
        return other

    def saved_instead(self) -> dict[str, Any]:
        """thermo's class then gives the same volume."""
        return {"_V": self.V()}

    def V(self) -> float:
        return float(super().V()) + self.held.model.excess_volume(self.T, self.zs)

    def dV_dT(self) -> float:
        colder, warmer = (self.held.model.excess_volume(self.T + step, self.zs) for step in (-_STEP, _STEP))
        return float(super().dV_dT()) + (warmer - colder) / (2 * _STEP)


def with_excess_volume(liquid: Any, held: HeldModel | None) -> Any:
    """Any other phase stays as it is."""
    if held is None or type(liquid) is not thermo.GibbsExcessLiquid or liquid.N == 1:
        return liquid
    new: Any = GibbsExcessLiquid.recast(liquid)
    new.held = held
    with suppress(AttributeError):
        del new._V
    return new
