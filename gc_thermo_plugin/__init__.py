"""Group-contribution estimates behind thermo's flashes, each with its source.

The names in `__all__` are the public interface; every module is private. Importing changes no result of
thermo's.
"""

import sys
from importlib import import_module
from typing import TYPE_CHECKING

from .hosts.patches.saved_objects import prepare_for_loading as _prepare_for_loading

# Editors and type checkers read these imports. At run time each name loads when it is first used, from its home below.
if TYPE_CHECKING:
    from .batch.rows import estimate_many
    from .curves import Curve
    from .errors import EstimationError, EstimationWarning
    from .estimators.estimation import estimate
    from .flashes.building import flasher
    from .flashes.flashers import checked
    from .flashes.pair import pair
    from .flashes.phase_properties.listing import properties
    from .flashes.uncertainty.propagation import flash_uncertainty
    from .hosts.coolprop import to_coolprop
    from .hosts.installing import fallback, install, uninstall
    from .hosts.sources import sources
    from .hosts.thermo.packages import from_IDs
    from .hosts.thermosteam.building import to_thermosteam
    from .identity.subjects import register
    from .mixtures.description import model_of
    from .petroleum.assay import Assay
    from .petroleum.cut import Cut
    from .plots.curves import plot_curve
    from .plots.diagrams import plot_Psat, plot_Pxy, plot_Txy
    from .plots.explanation import explain
    from .plugins import hookimpl, methods
    from .provider import Estimate, Prediction, PropertyProvider
    from .resolution.resolve import resolve
    from .results import Estimates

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
    "flashes.pair": ("pair",),
    "flashes.phase_properties.listing": ("properties",),
    "flashes.flashers": ("checked",),
    "hosts.installing": ("fallback", "install", "uninstall"),
    "hosts.sources": ("sources",),
    "hosts.thermosteam.building": ("to_thermosteam",),
    "flashes.uncertainty.propagation": ("flash_uncertainty",),
    "plots.curves": ("plot_curve",),
    "plots.diagrams": ("plot_Psat", "plot_Pxy", "plot_Txy"),
    "hosts.coolprop": ("to_coolprop",),
}
_MODULES = {name: module for module, names in _HOMES.items() for name in names}
# Pickles of packages ask for these names, as those of flashers ask for `checked`.
_MODULES |= {"_atoms_with_sources": "hosts.source_record", "_restored_rule": "hosts.thermo.mixture_rules"}
__all__ = [
    "Assay",
    "Curve",
    "Cut",
    "Estimate",
    "Estimates",
    "EstimationError",
    "EstimationWarning",
    "Prediction",
    "PropertyProvider",
    "checked",
    "estimate",
    "estimate_many",
    "explain",
    "fallback",
    "flash_uncertainty",
    "flasher",
    "from_IDs",
    "hookimpl",
    "install",
    "methods",
    "model_of",
    "pair",
    "plot_Psat",
    "plot_Pxy",
    "plot_Txy",
    "plot_curve",
    "properties",
    "register",
    "resolve",
    "sources",
    "to_coolprop",
    "to_thermosteam",
    "uninstall",
]
__version__ = "0.2.0"

_prepare_for_loading(sys.modules[__name__])

if not TYPE_CHECKING:  # a type checker would take any misspelt name for one of these

    def __getattr__(name: str) -> object:
        if name not in _MODULES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        value = globals()[name] = getattr(import_module(f".{_MODULES[name]}", __name__), name)
        return value


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
