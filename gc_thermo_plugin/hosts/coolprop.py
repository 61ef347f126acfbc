"""Registers a compound or a cut with CoolProp's cubic equations."""

import hashlib
import json
import re
import threading
from typing import Any

import numpy as np
from scipy.optimize import nnls

from ..errors import EstimationError, shown
from ..identity.known_values import Known
from ..identity.subjects import Identifier
from ..mixtures.models import FLASH_NEEDS, PLAIN_CUBICS, checked_model
from ..physics.constants import R
from ..resolution.components import component
from .thermo.packages import build

_MOST_MW = 1000
# The temperatures of the vibrations that make up Cp, in K.
_THETAS = np.geomspace(100, 8000, 14)
_lock = threading.Lock()


def to_coolprop(
    identifier: Identifier, known: Known | None = None, replace: str = "estimates", model: str = "PR"
) -> str:
    """A fluid name for CoolProp's "PR::" and "SRK::" backends, alone or in a mixture.

    Both backends share one omega: `model` names the one that a derived omega makes boil at Tb.

    >>> from CoolProp.CoolProp import PropsSI
    >>> round(PropsSI("T", "P", 101325, "Q", 0, "PR::" + to_coolprop("safrole")))  # Tb in the CRC Handbook
    508
    """
    from CoolProp import CoolProp

    if (eos := checked_model(model)) not in PLAIN_CUBICS:
        raise EstimationError(f"CoolProp takes no {eos} fluid: use model='PR' or 'SRK'")
    part = component(identifier, replace, eos, known)
    part.require(FLASH_NEEDS, "CoolProp")
    constants, correlations = build([part], replace)
    name, MW, gas = part.subject.name, constants.MWs[0], correlations.HeatCapacityGases[0]
    if MW > _MOST_MW:
        raise EstimationError(f"{shown(name)} has {MW:.0f} g/mol, above CoolProp's limit of {_MOST_MW}: use flasher()")
    if gas.method is None:
        part.require(["Cpg"], "CoolProp")
    Tc, Pc, omega = constants.Tcs[0], constants.Pcs[0], constants.omegas[0]
    constant, amplitudes = _vibrations(gas, Tc)
    fluid = {
        **{"Tc": Tc, "Tc_units": "K", "pc": Pc, "pc_units": "Pa", "acentric": omega, "aliases": []},
        **{"molemass": MW / 1000, "molemass_units": "kg/mol"},
        # Without a critical density, entropies are NaN and a liquid mixture comes back as a gas.
        **{"rhomolarc": 1 / (constants.Vcs[0] or 0.27 * R * Tc / Pc), "rhomolarc_units": "mol/m^3"},
        "alpha0": [
            {"type": "IdealGasHelmholtzLead", "a1": 0, "a2": 0},
            {"type": "IdealGasHelmholtzLogTau", "a": constant - 1},
            {"type": "IdealGasHelmholtzPlanckEinstein", "n": amplitudes, "t": (_THETAS / Tc).tolist()},
        ],
    }
    # CoolProp ignores a name that it has, in any letter case, so the name must change with the values.
    digest = hashlib.sha256(json.dumps([constants.CASs[0], fluid]).encode()).hexdigest()[:10]
    label = f"GCT_{re.sub('[^A-Za-z0-9]', '', name)[:20]}_{digest}".upper()
    with _lock:
        CoolProp.add_fluids_as_JSON("PR", json.dumps([{**fluid, "name": label, "CAS": label}]))
    return label


def _heat_capacities(gas: Any, Tc: float) -> tuple[np.ndarray, np.ndarray]:
    """Temperatures and Cp/R, over the range that counts."""
    Ts = np.geomspace(min(0.3 * Tc, 200), max(2000, 1.5 * Tc), 60)
    return Ts, np.array([gas.T_dependent_property(T) for T in Ts.tolist()]) / R


def _vibrations(gas: Any, Tc: float) -> tuple[float, list[float]]:
    """Cp/R as a constant and a sum of Planck-Einstein terms, which unlike a polynomial stays sound at any T."""
    inside, Cp = _heat_capacities(gas, Tc)

    def terms(Ts: np.ndarray) -> np.ndarray:
        x = _THETAS / Ts[:, None]
        return np.column_stack([np.ones(len(Ts)), x**2 * np.exp(-x) / np.expm1(-x) ** 2])

    # Positive terms give a curve that rises to a limit. Terms of either sign follow the data more closely, and are
    # held to the first curve where there are no data.
    rising, _ = nnls(terms(inside) / Cp[:, None], np.ones(len(inside)), maxiter=1000)
    outside = np.concatenate([np.geomspace(0.1, 0.7, 8) * inside[0], np.geomspace(1.3, 30, 14) * inside[-1]])
    beyond = np.maximum(terms(outside) @ rising, 2.5)
    rows = np.vstack([terms(inside) / Cp[:, None], 0.05 * terms(outside) / beyond[:, None]])
    targets = np.concatenate([np.ones(len(inside)), np.full(len(outside), 0.05)])
    constant, *amplitudes = np.linalg.lstsq(rows, targets, rcond=1e-8)[0].tolist()
    return constant, amplitudes
