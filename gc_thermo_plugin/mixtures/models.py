"""The models that a mixture can be given."""

from typing import Any

from ..errors import EstimationError, shown

MODELS = ("PR", "SRK", "UNIFAC")
FLASH_NEEDS = ("Tc", "Pc", "omega")


def checked_model(model: Any) -> str:
    if str(model).upper() not in MODELS:
        raise EstimationError(f"there is no model {shown(model)}: use one of {', '.join(MODELS)}")
    return str(model).upper()
