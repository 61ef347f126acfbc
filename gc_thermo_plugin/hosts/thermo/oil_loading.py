"""The mixing rules for petroleum are saved as thermo's own, so that they load without this package.

Where it has been imported, a mark brings them back. Nothing here imports thermo: the package's import runs `watch`.
"""

import sys
from importlib import import_module
from typing import Any

#: In a saved object, it holds the method that was in use.
MARK = "gc_thermo_oil_method"
_CLASSES = ("ViscosityLiquidMixture", "ThermalConductivityLiquidMixture", "SurfaceTensionMixture")


def watch() -> None:
    """Once thermo is imported. An object without the mark loads as it would without us."""
    for name in _CLASSES:
        stock = getattr(sys.modules["thermo"], name)
        if "__setstate__" not in vars(stock):
            stock.__setstate__, stock._custom_from_json = _unpickled, _after(stock._custom_from_json)


def _unpickled(rule: Any, state: dict[str, Any]) -> None:
    vars(rule).update(state)
    _restore(rule)


def _after(stock_step: Any) -> Any:
    def from_json(rule: Any, *arguments: Any) -> None:
        stock_step(rule, *arguments)
        _restore(rule)

    return from_json


def _restore(rule: Any) -> None:
    if MARK in vars(rule):
        import_module(".oil_viscosity", __package__).restore(rule)
