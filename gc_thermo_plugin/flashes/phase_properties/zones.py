"""What each model has shown against reference equations, by kind of fluid, reduced temperature and density."""

import math
from typing import Any

import numpy as np
import thermo

from ..._tables import read_json
from ...hosts.thermo.fluid_phases import FluidPhase
from ...mixtures.cubic import PR
from ...mixtures.reference import HelmholtzFluid
from ...mixtures.species import Species
from ...mixtures.transport.components import HOTTEST_LIQUID
from ...mixtures.transport.dense_fluid import OneFluid
from ...mixtures.transport.phase_model import PhaseModel
from ...physics.constants import ATMOSPHERE
from ...resolution.curve_selection import FROM_FORMULA

FILE = "phase_errors.json"
#: The inner edges of the zones: of T/Tc, of P/Pc, and of the packing b/V.
REDUCED_TS = (0.45, 0.55, 0.65, 0.75, 0.85, 0.95, 1.05, 1.2, 1.5, 2.0, 3.0)
REDUCED_PS = (0.1, 0.6, 1.5, 4.0)
PACKINGS = (0.001, 0.004, 0.012, 0.03, 0.07, 0.15, 0.3, 0.45, 0.6, 0.7, 0.8)
#: What holds where no fluid of the kind has a state: a 90 % point of the logarithm's error.
UNKNOWN = 0.7
#: In K and in g/mol.
_QUANTUM_TC, _HEAVY_WATER = 50.0, 19.0
#: The same, as the reference equations' own authors give it for most states: of a pure fluid, and of a mixture.
_OF_REFERENCE = {"rho": (0.002, 0.02), "speed_of_sound": (0.01, 0.03)}
_OTHERS_OF_REFERENCE = (0.02, 0.05)
#: Water and a solvent that it mixes with are far from the mean of the two: by up to this, half and half.
_WATER_WITH_SOLVENT = {"speed_of_sound": 0.15, "kappa": 0.3, "Cp": 0.06}
#: A liquid's Cp is compared with its curve in these zones, and below this share of Tc. That curve may be off by this.
_LOW_PRESSURES, _HOTTEST_CP, _OF_LIQUID_CP = ("P0", "P1"), 0.8, 0.03
#: These are unknown too where thermo has only its estimate of the ideal gas's heat capacity from the formula.
_OF_HEAT_CAPACITY = ("Cp", "speed_of_sound", "Joule_Thomson")


def zone_of(model: PhaseModel, T: float, P: float, zs: list[float], is_gas: bool) -> str:
    """A liquid's is by its pressure, and that of any other fluid by its density."""
    present = model.present(zs)
    state = OneFluid(present.c, present.x).state(T, P, is_gas)
    is_liquid = state.Tr < HOTTEST_LIQUID and state.packing > PR.critical_packing
    second = f"P{np.searchsorted(REDUCED_PS, state.Pr)}" if is_liquid else np.searchsorted(PACKINGS, state.packing)
    return f"{np.searchsorted(REDUCED_TS, state.Tr)} {second}"


def kind_of(species: Species) -> str:
    if species.is_water:
        return "water" if species.substance.MW < _HEAVY_WATER else "heavy water"
    if species.selected.Tc < _QUANTUM_TC:
        return "quantum"
    if "is associating" not in species.memo:
        species.memo["is associating"] = species.has("[OX2H,NX3H2,NX3H3,FH]")
    return "associating" if species.memo["is associating"] else "ordinary"


def equation_of(phase: Any) -> str:
    if isinstance(phase, FluidPhase):
        return "reference" if isinstance(phase.fluid, HelmholtzFluid) else "matched"
    if isinstance(phase, thermo.IdealGas | thermo.GibbsExcessLiquid):
        return "UNIFAC"
    return "SRK" if "SRK" in getattr(phase, "eos_class", type(phase)).__name__ else "PR"


def is_gas(phase: Any) -> bool:
    return bool(getattr(phase, "assigned_phase", "g" if phase.is_gas else "l") == "g")


def _misfit_of_Cp(phase: Any, k: int, species: Species) -> float | None:
    """Of the model's pure liquid against that component's own curve, at the nearest 5 K. It says more than any zone."""
    T, curve = 5.0 * round(phase.T / 5), phase.correlations.HeatCapacityLiquids[k]
    if (key := ("misfit of Cp", equation_of(phase), T)) not in species.memo:
        is_liquid = curve.method is not None and 0 < T < _HOTTEST_CP * species.selected.Tc
        expected = is_liquid and curve.T_dependent_property(T)
        P, zs = max(species.selected.Psat(T) or 0, ATMOSPHERE) if expected else 0, np.eye(phase.N)[k].tolist()
        found = expected and phase.to(T=T, P=P, zs=zs).Cp() / expected
        species.memo[key] = min(abs(math.log(max(found, 1e-9))), UNKNOWN) if found else None
    return species.memo[key]


def error_of(name: str, phase: Any, model: PhaseModel) -> float:
    """The 90 % point of the error of the logarithm. In a mixture each component counts by its size."""
    equation, present = equation_of(phase), model.present(phase.zs)
    if equation == "reference" and name not in ("mu", "k"):
        return _OF_REFERENCE.get(name, _OTHERS_OF_REFERENCE)[len(present.x) > 1]
    zone, table = zone_of(model, phase.T, phase.P, phase.zs, is_gas(phase)), read_json(FILE)
    species, sizes = [model.species[i] for i in present.positions], present.x * present.c.Tcs / present.c.Pcs

    def own(k: int) -> float:
        s = model.species[k]
        if name == "Cp" and zone.endswith(_LOW_PRESSURES) and (misfit := _misfit_of_Cp(phase, k, s)) is not None:
            return misfit + _OF_LIQUID_CP
        rows = table["matched" if name in ("mu", "k") else equation].get(name, {})
        if equation == "matched" and s.is_cut and name in ("kappa", "speed_of_sound"):
            rows = table["PR"][name]  # a cut keeps the cubic's compressibility
        return float(next(filter(None, (rows.get(kind, {}).get(zone) for kind in (kind_of(s), "ordinary"))), UNKNOWN))

    shares = sizes / sizes.sum()
    water, solvents = float(shares @ present.c.is_water), float(shares @ [s.is_polar_solvent for s in species])
    mixing = 0.0 if is_gas(phase) else 4 * water * (solvents - water) * _WATER_WITH_SOLVENT.get(name, 0)
    is_guessed = [phase.HeatCapacityGases[i].method == FROM_FORMULA for i in present.positions]
    guessed = UNKNOWN * float(present.x @ is_guessed) if name in _OF_HEAT_CAPACITY else 0.0
    return math.hypot(shares @ list(map(own, present.positions.tolist())), mixing, guessed)
