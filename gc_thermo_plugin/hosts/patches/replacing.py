"""Replaces attributes of the hosts for as long as the fallback is installed."""

from collections.abc import Mapping
from contextlib import ExitStack
from pkgutil import resolve_name

from .catalogue import PATCHES, When

_CATALOGUED = {target for patch in PATCHES if patch.when is When.INSTALLED for target in patch.targets}


def replace(replacements: Mapping[str, object], undoing: ExitStack) -> None:
    """Each key is a target of the catalogue. Closing `undoing` puts the originals back."""
    for target, replacement in replacements.items():
        assert target in _CATALOGUED, f"{target} needs its reason in the catalogue"
        module, _, path = target.partition(":")
        owner_path, _, name = path.rpartition(".")
        owner = resolve_name(f"{module}:{owner_path}")
        undoing.callback(setattr, owner, name, vars(owner)[name])
        setattr(owner, name, replacement)
