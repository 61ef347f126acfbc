"""Pickles that hold thermo's own flasher, and take back its checks where this package has been imported."""

import copy
import operator
import sys
from importlib import import_module
from typing import Any

#: A pickle that imported this package would not load without it. It looks for this name in `sys.modules` instead.
ALIAS = "gc-thermo"
sys.modules.setdefault(ALIAS, sys.modules[__name__.partition(".")[0]])


class _OnLoading:
    """Stands in a pickle for the result of a call that is made when it is loaded."""

    def __init__(self, function: Any, *arguments: Any) -> None:
        self._call = function, arguments

    def __reduce__(self) -> Any:
        return self._call


def recast(flasher: Any, kind: type) -> Any:
    """A shallow copy, of another class."""
    new: Any = object.__new__(kind)
    vars(new).update(vars(flasher))
    return new


def reduced(stock: Any) -> Any:
    """Loads as `getattr(sys.modules.get(ALIAS), "checked", copy.copy)(stock)`."""
    modules = _OnLoading(getattr, _OnLoading(import_module, "sys"), "modules")
    restore = _OnLoading(getattr, _OnLoading(dict.get, modules, ALIAS), "checked", copy.copy)
    return operator.call, (restore, stock)
