"""Registers a compound or a cut with CoolProp's cubic equations."""

import hashlib
import json
import re
import threading
from collections.abc import Mapping
from typing import Any

import numpy as np

from ..errors import EstimationError, shown
from ..heat_capacity import HeatCapacity
from ..mixtures.models import FLASH_NEEDS, checked_model
from ..physics.constants import R
from ..resolution.components import component
from .thermo.packages import build

_MOST_MW = 1000
_lock = threading.Lock()


def to_coolprop(
    identifier: Any, known: Mapping[str, Any] | None = None, replace: str = "estimates", model: str = "PR"
) -> str:
    """A fluid name for CoolProp's "PR::" and "SRK::" backends, alone or in a mixture.

    Both backends share one omega: `model` names the one that a derived omega makes boil at Tb.

    >>> from CoolProp.CoolProp import PropsSI
    >>> round(PropsSI("T", "P", 101325, "Q", 0, "PR::" + to_coolprop("safrole")))
    508
    """
    from CoolProp import CoolProp

    if (eos := checked_model(model)) == "UNIFAC":
        raise EstimationError("CoolProp takes no UNIFAC fluid: use model='PR' or 'SRK'")
    part = component(identifier, replace, eos, known)
    part.require(FLASH_NEEDS, "CoolProp")
    constants, correlations = build([part], replace)
    name, MW, gas = part.subject.name, constants.MWs[0], correlations.HeatCapacityGases[0]
    if MW > _MOST_MW:
        raise EstimationError(f"{shown(name)} has {MW:.0f} g/mol, above CoolProp's limit of {_MOST_MW}: use flasher()")
    if gas.method is None:
        part.require(["Cpg"], "CoolProp")
    Tc, Pc, omega = constants.Tcs[0], constants.Pcs[0], constants.omegas[0]
    Ts = np.linspace(min(0.3 * Tc, 200), max(1.5 * Tc, 1000), 60)
    Cp = HeatCapacity.fit(Ts, [gas.T_dependent_property(T) for T in Ts.tolist()], degree=8)
    polynomial = {"c": [c / R for c in Cp.coefficients], "t": list(range(len(Cp.coefficients))), "Tc": Tc, "T0": 298.15}
    fluid = {
        **{"Tc": Tc, "Tc_units": "K", "pc": Pc, "pc_units": "Pa", "acentric": omega, "aliases": []},
        **{"molemass": MW / 1000, "molemass_units": "kg/mol"},
        # Without a critical density, entropies are NaN and a liquid mixture comes back as a gas.
        **{"rhomolarc": 1 / (constants.Vcs[0] or 0.27 * R * Tc / Pc), "rhomolarc_units": "mol/m^3"},
        "alpha0": [
            {"type": "IdealGasHelmholtzLead", "a1": 0, "a2": 0},
            {"type": "IdealGasHelmholtzLogTau", "a": -1},
            {"type": "IdealGasHelmholtzCP0PolyT", **polynomial},
        ],
    }
    # CoolProp ignores a name that it has, in any letter case, so the name must change with the values.
    digest = hashlib.sha256(json.dumps([constants.CASs[0], fluid]).encode()).hexdigest()[:10]
    label = f"GCT_{re.sub('[^A-Za-z0-9]', '', name)[:20]}_{digest}".upper()
    with _lock:
        CoolProp.add_fluids_as_JSON("PR", json.dumps([{**fluid, "name": label, "CAS": label}]))
    return label
