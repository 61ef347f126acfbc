"""Group-contribution estimates behind thermo's flashes, each with its source.

The names in `__all__` are the public interface; every module is private. Importing changes no result of
thermo's.
"""

import sys
from importlib import import_module
from typing import Any

_HOMES = {
    "errors": ("EstimationError", "EstimationWarning"),
    "provider": ("Estimate", "Prediction", "PropertyProvider"),
    "curves": ("Curve",),
    "results": ("Estimates",),
    "plugins": ("hookimpl", "methods"),
    "identity.subjects": ("register",),
    "estimators.estimation": ("estimate",),
    "plots.explanation": ("explain",),
    "batch.rows": ("estimate_many",),
    "resolution.resolve": ("resolve",),
    "petroleum.cut": ("Cut",),
    "petroleum.assay": ("Assay",),
    "mixtures.description": ("model_of",),
    "hosts.thermo.packages": ("from_IDs",),
    "flashes.building": ("flasher",),
    "flashes.checked": ("checked",),
    "hosts.installing": ("fallback", "install", "uninstall"),
    "hosts.sources": ("sources",),
    "hosts.thermosteam.building": ("to_thermosteam",),
    "flashes.uncertainty": ("flash_uncertainty",),
    "plots.curves": ("plot_curve",),
    "plots.diagrams": ("plot_Psat", "plot_Pxy", "plot_Txy"),
    "hosts.coolprop": ("to_coolprop",),
}
_MODULES = {name: module for module, names in _HOMES.items() for name in names}
__all__ = sorted(_MODULES)
__version__ = "0.2.0"

# A pickled flasher must load without this package, so it cannot import it. It looks for this name instead, and takes
# its checks back if we have been imported.
sys.modules["gc-thermo"] = sys.modules[__name__]
# Released flashers were pickled with a reference to a table of thermo's that starts empty.
import_module(".hosts.thermo.pickles", __name__).mend_once_imported()


def __getattr__(name: str) -> Any:
    if name not in _MODULES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    value = globals()[name] = getattr(import_module(f".{_MODULES[name]}", __name__), name)
    return value


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
