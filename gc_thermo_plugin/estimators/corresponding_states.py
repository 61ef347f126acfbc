"""Curves from the constants alone: for what no method covers, and to continue a method's curve beyond its range."""

import math
from collections.abc import Callable
from dataclasses import replace

from ..curves import Band, Curve
from ..errors import EstimationError
from ..heat_capacity import T_STANDARD, HeatCapacity
from ..physics.constants import ATMOSPHERE, R
from ..physics.thermodynamics import expansion
from ..physics.vapour_pressure import ambrose_walton
from ..provider import Constants, Estimate

SOURCE = "corresponding states"
#: Our curves of the liquid begin at this share of Tc, where nearly every liquid has frozen.
COLDEST = 0.25
# Fitted to the viscosities of 278 liquids in the tables of Perry and of Viswanath and Natarajan.
# A larger omega than 0.7 comes from the length of a chain, which adds little more.
_COLD_RISE = 7.7


def corresponding_states(name: str, constants: Constants, MW: float) -> Curve:
    curve = _EQUATIONS[name](constants, MW)
    return replace(curve, name=name, source=curve.source if name == "Cpg" else f"{SOURCE} ({curve.source})")


def _values(constants: Constants, *names: str) -> list[float]:
    if missing := [name for name in names if name not in constants]:
        raise EstimationError(f"it needs {' and '.join(missing)}, which you can give as known")
    values = {name: constants[name].value for name in names}
    if values.get("Tb", 0) >= values.get("Tc", math.inf) or ("Tb" in values and values.get("Pc", 1e9) <= ATMOSPHERE):
        raise EstimationError("Tb does not lie below the critical point")
    return list(values.values())


def _error(e: Estimate) -> float:
    """Half of a constant's interval, as a share of its value."""
    return 0.0 if e.low is None or e.high is None else (e.high - e.low) / (2 * e.value)


def _band(error: Callable[[float], float]) -> Band:
    return lambda T: (math.exp(-error(T)), math.exp(error(T)))


def _vapour_pressure(constants: Constants, MW: float) -> Curve:
    Tb, Tc, Pc = _values(constants, "Tb", "Tc", "Pc")
    Psat = ambrose_walton(Tb, Tc, Pc)

    def error(T: float) -> float:
        from_boiling = Psat.log(T) - math.log(ATMOSPHERE)
        return math.hypot(Psat.log_slope(T) * T * _error(constants["Tb"]), 0.1 * from_boiling, 0.02)

    return Curve(Psat, COLDEST * Tc, Tc, _band(error), fitted=(0.4 * Tc, Tc), source="Ambrose-Walton")


def _vaporisation(constants: Constants, MW: float) -> Curve:
    (Tc,) = _values(constants, "Tc")
    at = {"Hvap_298": T_STANDARD} | ({"Hvap_Tb": constants["Tb"].value} if "Tb" in constants else {})
    known = [(T, constants[name]) for name, T in at.items() if name in constants and T < Tc]
    if not known:
        raise EstimationError("it needs Hvap_Tb and Tb, or Hvap_298, which you can give as known")
    (T_room, room), (T0, boiling), exponent = known[0], known[-1], 0.38
    if abs(T0 - T_room) > 30:
        exponent = min(max(math.log(room.value / boiling.value) / math.log((Tc - T_room) / (Tc - T0)), 0.25), 0.6)
    return Curve(
        lambda T: boiling.value * (max(Tc - T, 0) / (Tc - T0)) ** exponent,
        COLDEST * Tc,
        Tc,
        _band(lambda T: math.hypot(_error(boiling), 0.06, _near_critical(T, constants, exponent))),
        source="Watson",
    )


def _near_critical(T: float, constants: Constants, exponent: float) -> float:
    """What the error of Tc does to a power of Tc - T."""
    Tc = constants["Tc"]
    return exponent * math.log1p(max(_error(Tc), 0.003) * Tc.value / max(Tc.value - T, 1.0))


def _volume(constants: Constants, MW: float) -> Curve:
    (Tc,) = _values(constants, "Tc")
    if "Vml_293" in constants and Tc > 300:
        T0, V0, error = 293.15, constants["Vml_293"].value, _error(constants["Vml_293"])
    else:
        # Rackett's equation, with Yamada and Gunn's compressibility.
        Pc, omega = _values(constants, "Pc", "omega")
        Z = max(0.29056 - 0.08775 * omega, 0.15)
        T0, V0, error = 0.7 * Tc, R * Tc / Pc * Z ** (1 + 0.3 ** (2 / 7)), 0.12
    band = _band(lambda T: math.hypot(error, 0.003, 0.3 * math.log(expansion(T0, min(T, Tc), Tc))))
    return Curve(lambda T: V0 * expansion(T0, min(T, Tc), Tc), COLDEST * Tc, Tc, band, source="Rackett")


def _gas_heat_capacity(constants: Constants, MW: float) -> Curve:
    (value,), e = _values(constants, "Cpg"), constants["Cpg"]
    Cp = value if isinstance(value, HeatCapacity) else HeatCapacity([value], 200, 1000)
    fitted = None if Cp is value else (T_STANDARD, T_STANDARD)
    band = _band(lambda T: _error(e)) if _error(e) else None
    return Curve(Cp, Cp.Tmin, Cp.Tmax, band, e.notes, fitted, e.kind, e.source)


def _liquid_heat_capacity(constants: Constants, MW: float) -> Curve:
    from chemicals.heat_capacity import Rowlinson_Poling

    (Tc, omega), gas = _values(constants, "Tc", "omega"), _gas_heat_capacity(constants, MW).function
    band = _band(lambda T: 0.16)
    return Curve(lambda T: Rowlinson_Poling(T, Tc, omega, gas(T)), 0.3 * Tc, 0.98 * Tc, band, source="Rowlinson-Poling")


def _viscosity(constants: Constants, MW: float) -> Curve:
    from chemicals.viscosity import Letsou_Stiel

    Tc, Pc, omega = _values(constants, "Tc", "Pc", "omega")
    omega = min(max(omega, 0), 1.5)

    def cold(T: float) -> float:
        """Letsou and Stiel's equation is for Tr above 0.76. Below that, a Vogel term gives the steep rise."""
        Tr = min(T / Tc, 1)
        return _COLD_RISE * min(omega, 0.7) * (1 - Tr) ** 4 / (Tr - 0.1)

    return Curve(
        lambda T: Letsou_Stiel(T, MW, Tc, Pc, omega) * math.exp(cold(T)),
        COLDEST * Tc,
        Tc,
        _band(lambda T: math.hypot(0.45, 1.2 * cold(T))),
        fitted=(0.4 * Tc, Tc),
        source="Letsou-Stiel",
    )


def _conductivity(constants: Constants, MW: float) -> Curve:
    from chemicals.thermal_conductivity import Sato_Riedel

    Tb, Tc = _values(constants, "Tb", "Tc")
    band = _band(lambda T: 0.28)
    return Curve(lambda T: Sato_Riedel(min(T, Tc), MW, Tb, Tc), COLDEST * Tc, Tc, band, source="Sato-Riedel")


def _surface_tension(constants: Constants, MW: float) -> Curve:
    from chemicals.interface import Brock_Bird

    Tb, Tc, Pc = _values(constants, "Tb", "Tc", "Pc")
    band = _band(lambda T: math.hypot(0.28, _near_critical(T, constants, 11 / 9)))
    return Curve(lambda T: Brock_Bird(min(T, Tc), Tb, Tc, Pc), COLDEST * Tc, Tc, band, source="Brock-Bird")


_EQUATIONS: dict[str, Callable[[Constants, float], Curve]] = {
    "Psat": _vapour_pressure,
    "Hvap": _vaporisation,
    "Vml": _volume,
    "Cpl": _liquid_heat_capacity,
    "Cpg": _gas_heat_capacity,
    "mul": _viscosity,
    "kl": _conductivity,
    "sigma": _surface_tension,
}
