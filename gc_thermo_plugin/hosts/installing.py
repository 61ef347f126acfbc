"""Turns the fallback on and off, in thermo and in thermosteam."""

import threading
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager

from ..resolution.resolve import check_policy
from .patches import replacing
from .patches.import_hooks import once_imported
from .thermo import fallback as in_thermo
from .thermosteam import fallback as in_thermosteam

_lock = threading.RLock()
_policies: list[str] = []
_undoing = ExitStack()


def install(replace: str = "estimates") -> None:
    """Fill the gaps of `Chemical`, `Mixture`, `Stream` and `ChemicalConstantsPackage.from_IDs`, in all threads.

    The chemicals of thermosteam and BioSTEAM follow, whether you import them before or after.
    Calls nest: all is stock again after as many calls of `uninstall`. The latest `replace` holds.

    >>> from thermo import Chemical
    >>> install()
    >>> Chemical("safrole").Tc_method
    'gc-gp'
    >>> uninstall()
    """
    check_policy(replace)
    with _lock:
        if not _policies:
            try:
                replacing.replace(in_thermo.replacements(_policy), _undoing)
                _undoing.callback(once_imported("thermosteam", _install_in_thermosteam))
            except BaseException:
                _undoing.close()
                raise
        _policies.append(replace)


def uninstall() -> None:
    """Undo the latest `install`. Objects that were built meanwhile keep their values.

    >>> from thermo import Chemical
    >>> install()
    >>> uninstall()
    >>> Chemical("safrole").Tc_method
    'JOBACK'
    """
    with _lock:
        if _policies:
            _release(_policies[-1])


@contextmanager
def fallback(replace: str = "estimates") -> Iterator[None]:
    """`install` for the length of a `with` block.

    >>> from thermo import Chemical
    >>> with fallback():
    ...     Chemical("CCCC(C)C(CC)COC(=O)CC(C)C").Tc_method
    'gc-gp'
    """
    install(replace)
    try:
        yield
    finally:
        with _lock:
            if replace in _policies:
                _release(replace)


def _install_in_thermosteam() -> None:
    replacing.replace(in_thermosteam.replacements(_policy), _undoing)


def _release(replace: str) -> None:
    del _policies[len(_policies) - 1 - _policies[::-1].index(replace)]
    if not _policies:
        _undoing.close()


def _policy() -> str:
    return (_policies[-1:] or ["estimates"])[0]
