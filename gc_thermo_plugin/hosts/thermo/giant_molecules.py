"""Lets a molecule of hundreds of atoms have its heat capacity."""

from typing import Any

import thermo

from ...physics.constants import R
from ...property_records import CURVES
from ...resolution.components import Component
from ..patches.saved_objects import SavedAsStock


class GiantHeatCapacityGas(SavedAsStock, thermo.HeatCapacityGas):  # type: ignore[misc]
    """thermo takes a heat capacity above its limit for an error, and gives None."""

    property_max = CURVES["Cpg"].most


def without_limit(correlation: Any, component: Component) -> Any:
    """Any other correlation, and that of any smaller molecule, stays as it is."""
    is_giant = 3 * R * sum(component.subject.substance.atoms.values()) > 0.9 * thermo.HeatCapacityGas.property_max
    return (
        GiantHeatCapacityGas.recast(correlation)
        if is_giant and type(correlation) is thermo.HeatCapacityGas
        else correlation
    )
