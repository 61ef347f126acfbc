"""The names of the models that a mixture can be given."""

import re
from typing import Any

from ..errors import EstimationError, shown

#: Each model, with what it is in a few words.
MODELS = {
    "auto": "Peng-Robinson, with the best source for each pair",
    "PR": "Peng-Robinson",
    "SRK": "Soave-Redlich-Kwong",
    "UNIFAC": "Dortmund UNIFAC (2016)",
    "UNIFAC-2.0": "Dortmund UNIFAC 2.0, within Peng-Robinson",
    "UNIFAC-NIST": "NIST UNIFAC, within Peng-Robinson",
    "NRTL": "NRTL, within Peng-Robinson",
    "E-PPR78": "Peng-Robinson, with kij by group contribution",
    "PSRK": "predictive Soave-Redlich-Kwong",
    "VTPR": "volume-translated Peng-Robinson, with UNIFAC groups",
    "reference": "CoolProp's reference equations of state",
}
#: The equations that thermo and CoolProp have as they are.
PLAIN_CUBICS = ("PR", "SRK")
FLASH_NEEDS = ("Tc", "Pc", "omega")


def checked_model(model: Any) -> str:
    """The model's own spelling. Letter case and punctuation do not count."""
    for name in MODELS:
        if _bare(name) == _bare(str(model)):
            return name
    raise EstimationError(f"there is no model {shown(model)}: use one of {', '.join(MODELS)}")


def _bare(name: str) -> str:
    return re.sub(r"\.0$|[-_ ]", "", name.upper())
