"""The specifications of a flash, and its result as plain numbers."""

import math
from collections.abc import Iterable, Mapping, Sized
from numbers import Real
from typing import Any

import numpy as np

from ..errors import EstimationError, shown
from ..hosts.thermo.correlations import METHOD

_SPECIFICATIONS = ("T", "P", "VF", "SF", "V", "H", "S", "G", "U", "A")
_PAIRS = ({"T", "P"}, {"P", "VF"}, {"T", "VF"}, {"P", "H"}, {"P", "S"})


def checked_composition(zs: Iterable[float] | None, size: int) -> list[float]:
    if zs is None and size == 1:
        return [1.0]
    if zs is not None and (not isinstance(zs, Sized) or isinstance(zs, str | Mapping)):
        raise EstimationError(f"zs = {shown(zs)} is no composition: give a list of mole fractions")
    if zs is None or len(zs) != size:
        raise EstimationError(
            f"zs has {0 if zs is None else len(zs)} mole fractions for {size} components: give one for each"
        )
    if not all(isinstance(z, float | Real) and 0 <= z <= 1.001 for z in zs) or abs((total := sum(zs)) - 1) > 1e-3:
        raise EstimationError(f"zs = {shown(list(zs))} is no composition: give fractions from 0 to 1 that add up to 1")
    return [float(z / total) if abs(total - 1) > 1e-14 else float(z) for z in zs]


def checked_specifications(given: Mapping[str, float | None]) -> dict[str, float]:
    specs = {name: value for name, value in given.items() if value is not None}
    if set(specs) not in _PAIRS:
        raise EstimationError(
            f"a flash takes T and P, VF with either, or P with H or S; not {' and '.join(specs) or 'nothing'}"
        )
    return checked_values(specs)


def checked_values(specs: Mapping[str, Any]) -> dict[str, float]:
    numbers = {}
    for name, given in specs.items():
        try:
            numbers[name] = value = float(given)
        except (TypeError, ValueError):
            value = math.nan
        if not math.isfinite(value):
            raise EstimationError(f"{name} = {shown(given)} is not a finite number")
        if (name in ("T", "P", "V") and value <= 0) or (name == "VF" and not 0 <= value <= 1):
            raise EstimationError(
                f"{name} = {value:g} is impossible: it must be {'from 0 to 1' if name == 'VF' else 'above 0'}"
            )
    return numbers


def molar_specifications(options: dict[str, Any], zs: list[float], constants: Any) -> dict[str, Any]:
    """Takes the specifications out of the options, and puts those per mass or with formation on the molar basis."""
    specs = {name: options.pop(name) for name in _SPECIFICATIONS if name in options}
    for name in [name for name in options if name in ("rho", "H_reactive") or name.endswith("_mass")]:
        value, kilograms = options.pop(name), float(np.dot(zs, constants.MWs)) / 1000
        if not isinstance(value, Real) or not math.isfinite(value) or (name.startswith("rho") and value <= 0):
            raise EstimationError(f"{name} = {shown(value)} is impossible")
        if name == "H_reactive":
            if None in constants.Hfgs:
                raise EstimationError("H_reactive needs every component's Hfg: give it with known=, or specify H")
            specs["H"] = float(value) - np.dot(zs, constants.Hfgs)
        elif name.startswith("rho"):
            specs["V"] = (kilograms if name == "rho_mass" else 1) / float(value)
        else:
            specs[name[0]] = value * kilograms
    return specs


def phases(state: Any) -> list[dict[str, Any]]:
    """Each phase's name, molar share, mole fractions and density in kg/m3."""
    names = ["gas"] * (state.gas is not None)
    names += ["liquid" if len(state.liquids) == 1 else f"liquid {k + 1}" for k in range(len(state.liquids))]
    return [
        {"phase": name, "fraction": beta, "zs": list(phase.zs), "density": phase.rho_mass()}
        for name, beta, phase in zip(names, state.betas, state.phases, strict=True)
    ]


def stock_correlations(state: Any, uses_Psat: bool) -> list[dict[str, str]]:
    """For each component, thermo's own correlations that the flash used unchanged."""
    used = {"Cpg": state.correlations.HeatCapacityGases}
    if uses_Psat:
        used["Psat"] = state.correlations.VaporPressures
    # A heat capacity is always continued beyond its range, far from most flashes.
    methods = [{name: str(own[k].method) for name, own in used.items()} for k in range(state.N)]
    methods = [own | {"Cpg": own["Cpg"].removesuffix(f", continued by {METHOD}")} for own in methods]
    return [{name: method for name, method in own.items() if METHOD not in method} for own in methods]
