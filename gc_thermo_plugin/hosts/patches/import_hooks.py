"""Acts once another package has been imported, without importing it or changing how it loads."""

import sys
from collections.abc import Callable, Sequence
from importlib.machinery import ModuleSpec
from types import ModuleType


class _Watcher:
    def __init__(self, package: str, action: Callable[[], None]) -> None:
        self._package, self._action = package, action

    def find_spec(self, name: str, path: Sequence[str] | None, target: ModuleType | None = None) -> ModuleSpec | None:
        if name != self._package:
            return None
        later = sys.meta_path[sys.meta_path.index(self) + 1 :]
        spec = next(filter(None, (finder.find_spec(name, path, target) for finder in later)), None)
        if spec and spec.loader:
            execute = spec.loader.exec_module

            def execute_and_act(module: ModuleType) -> None:
                execute(module)
                self._action()

            spec.loader.exec_module = execute_and_act  # type: ignore[method-assign]
        return spec

    def cancel(self) -> None:
        if self in sys.meta_path:
            sys.meta_path.remove(self)


def once_imported(package: str, action: Callable[[], None]) -> Callable[[], None]:
    """Calls `action` now if the package is loaded, and else right after it is. Returns what cancels the wait."""
    watcher = _Watcher(package, action)
    if package in sys.modules:
        action()
    else:
        sys.meta_path.insert(0, watcher)
    return watcher.cancel
