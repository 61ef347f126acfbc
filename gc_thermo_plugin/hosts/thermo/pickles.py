"""thermo's pickles name a CoolProp fluid by its CAS number, and look it up in a table that starts empty.

Nothing here imports thermo, since the package's own import runs `mend_once_imported`.
"""

import operator
import sys
from collections import UserDict
from typing import Any

from ..imports import once_imported
from .oil_loading import watch

_READERS = ("thermo.heat_capacity", "thermo.utils.t_dependent_property")


class _FillTable:
    def __reduce__(self) -> tuple[Any, ...]:
        return sys.modules["thermo.coolprop"].has_CoolProp, ()


class _Cache(dict[Any, Any]):
    """Its pickle has thermo fill the table, and then loads as an empty dict."""

    def __reduce__(self) -> tuple[Any, ...]:
        return operator.getitem, ((_FillTable(), {}), 1)


def make_self_loading(correlations: Any) -> None:
    """Lets a new package of correlations be unpickled anywhere, without this package."""
    for kind in correlations.pure_correlations:
        for correlation in getattr(correlations, kind) or ():
            if hasattr(correlation, "CP_f"):
                # thermo leaves this cache out of comparisons and of JSON.
                correlation.tabular_data_interpolators = _Cache()


class _FilledOnDemand(UserDict[str, Any]):
    def __missing__(self, CAS: str) -> Any:
        sys.modules["thermo.coolprop"].has_CoolProp()
        return self.data[CAS]


def _mend() -> None:
    for name in _READERS:
        namespace = vars(sys.modules[name]) if name in sys.modules else {}
        if type(table := namespace.get("coolprop_fluids")) is dict:
            namespace["coolprop_fluids"] = _FilledOnDemand()
            namespace["coolprop_fluids"].data = table


def mend_once_imported() -> None:
    """Lets older pickles, and JSON, load too: thermo then fills its table when it first misses a fluid."""
    once_imported("thermo", _mend)
    once_imported("thermo", watch)
