"""Spares thermo the import of CoolProp, which takes seconds, until a value is wanted from it.

thermo keeps the limits of CoolProp's fluids in a file, and imports CoolProp only to learn the version in its name.
"""

import json
import sys
from contextlib import suppress
from importlib.metadata import version
from pathlib import Path


def load_coolprop_limits() -> None:
    """Fills thermo's table as thermo would. If the file is not yet written, or thermo has changed, it is left to it."""
    from thermo import coolprop

    with suppress(OSError, ImportError, ValueError, KeyError, TypeError, AttributeError):
        if coolprop._has_CoolProp is None and "CoolProp" not in sys.modules:
            stored = json.loads(Path(coolprop.data_dir, f"CoolPropFluids{version('CoolProp')}.json").read_text())
            coolprop.coolprop_fluids.update({CAS: coolprop.CP_fluid(**stored[CAS]) for CAS in coolprop.coolprop_dict})
            coolprop._has_CoolProp = True
