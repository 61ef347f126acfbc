"""A `Fluid` as plain lists and numbers, for JSON."""

from dataclasses import fields, is_dataclass
from typing import Any

import numpy as np

from ..errors import EstimationError
from . import activity, cubic, excess, fluid, pure, reference, rules, zero_pressure

#: Version 2 adds classes to those of version 1.
FORMAT_VERSION = 2
_CLASSES: dict[str, Any] = {
    name: member
    for module in (activity, cubic, excess, fluid, pure, reference, rules, zero_pressure)
    for name, member in vars(module).items()
    if is_dataclass(member)
}


def stored(model: fluid.Fluid | reference.HelmholtzFluid) -> dict[str, Any]:
    return {"format_version": FORMAT_VERSION, "fluid": _plain(model)}


def restored(content: dict[str, Any]) -> fluid.Fluid | reference.HelmholtzFluid:
    if content["format_version"] not in range(1, FORMAT_VERSION + 1):
        raise EstimationError(f"this flasher has format {content['format_version']}: upgrade gc-thermo-plugin")
    return _built(content["fluid"])


def _plain(value: Any) -> Any:
    if isinstance(value, np.ndarray):
        return {"array": value.tolist()}
    if isinstance(value, tuple):
        return list(map(_plain, value))
    if is_dataclass(value):
        return {"class": type(value).__name__} | {f.name: _plain(getattr(value, f.name)) for f in fields(value)}
    return value


def _built(value: Any) -> Any:
    if isinstance(value, list):
        return tuple(map(_built, value))
    if not isinstance(value, dict):
        return value
    if "array" in value:
        return np.array(value["array"])
    return _CLASSES[value["class"]](**{name: _built(item) for name, item in value.items() if name != "class"})
