"""The parts of thermosteam that we rely on, and the check that they are where they were."""

import inspect
import sys
from importlib import import_module
from typing import Any

from ...errors import EstimationError
from ...property_records import PROPERTIES
from ..thermo.correlations import ANCHORS

#: thermosteam's name for each of thermo's look-up functions.
LOOK_UPS = {
    **{p.thermo.look_up: p.thermosteam.look_up for p in PROPERTIES.values() if p.thermo and p.thermosteam},
    "Tt": "triple_point_temperature",
    "Pt": "triple_point_pressure",
}
# The methods of its Chemical that we call or replace, each with the names that its code must use.
_STEPS = {
    "__new__": {"pubchem_db", "new", "search_biorefinery_chemicals", "reset_free_energies", "chemical_cache"},
    "reset": {"_init_groups", "_init_data", "_init_handles", "_init_reactions"},
    "_init_data": {*LOOK_UPS.values(), "_Sfus"},
    "_init_handles": set(ANCHORS),
    "_init_groups": {"_Dortmund", "_UNIFAC", "_PSRK", "_NIST"},
    "_init_reactions": {"heat_of_formation", "_Hf"},
}
_ARGUMENTS = {
    "__new__": ["cls", "ID", "cache", "search_ID"],
    "_init_groups": ["self", "InChI_key"],
    "_init_reactions": ["self", "Hf", "S0", "LHV", "HHV", "combustion", "atoms"],
}
_DATA = {"_biorefinery_chemicals": "biorefinery_chemicals", "chemicals.reaction": "Hf_biochemicals"}


def chemical_class() -> Any:
    """`thermosteam.Chemical`. A version whose internals have moved is refused."""
    try:
        thermosteam = import_module("thermosteam")
    except (ImportError, SyntaxError) as error:
        raise EstimationError(
            f"thermosteam cannot be imported ({error}): install gc-thermo-plugin[biosteam], on Python 3.12 or newer"
        ) from error
    if moved := _moved(thermosteam.Chemical):
        raise EstimationError(
            f"thermosteam {thermosteam.__version__} has changed {', '.join(moved)}, so its gaps cannot be filled:"
            " install thermosteam 0.55.4, or a newer gc-thermo-plugin"
        )
    return thermosteam.Chemical


def own_data(module: str) -> Any:
    """The table that thermosteam keeps in one of its modules."""
    return getattr(sys.modules.get(f"thermosteam.{module}"), _DATA[module], None)


def _moved(cls: Any) -> list[str]:
    moved = [name for module, name in _DATA.items() if own_data(module) is None]
    for name, used in _STEPS.items():
        step = inspect.unwrap(getattr(cls, name, None))  # type: ignore[arg-type]
        code, arguments = getattr(step, "__code__", None), _ARGUMENTS.get(name, [])
        if not code or not used <= set(code.co_names) or list(code.co_varnames[: len(arguments)]) != arguments:
            moved.append(f"Chemical.{name}")
    return moved
