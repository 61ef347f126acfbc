"""Private copies of a host's functions in which some global names are ours, and the check that it still uses them."""

from collections.abc import Callable, Mapping
from importlib.metadata import version
from types import FunctionType
from typing import Any

from ...errors import EstimationError


def require_names(functions: list[Any], names: set[str]) -> None:
    """Refuse a thermo whose functions no longer use these global names."""

    def used(code: Any) -> set[str]:
        return set(code.co_names).union(*(used(inner) for inner in code.co_consts if hasattr(inner, "co_names")))

    found = {name for f in functions if isinstance(f, FunctionType) for name in used(f.__code__) & f.__globals__.keys()}
    if missing := sorted(names - found):
        raise EstimationError(
            f"thermo {version('thermo')} no longer looks values up through {', '.join(missing)}, so gaps cannot be"
            " filled: install thermo 0.6.1, or a newer gc-thermo-plugin"
        )


def with_names(function: Any, names: Mapping[str, Any]) -> Callable[..., Any]:
    """A copy of a function, in which these global names are ours."""
    scope = function.__globals__ | dict(names)
    return FunctionType(function.__code__, scope, function.__name__, function.__defaults__, function.__closure__)
