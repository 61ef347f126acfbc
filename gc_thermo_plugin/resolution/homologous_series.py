"""Homologous series. Neighbours differ by less than their stored values scatter, so our estimates, which are smooth
along a series, are evidence for each member."""

import math
from collections.abc import Mapping

from rdkit import Chem

from ..physics.cubics import boiling_omega, saturation_pressure
from ..provider import Estimate
from ..substance import Substance
from .sources.vapour_pressure import VapourCurve

_CHAIN = Chem.MolFromSmarts("[CH3,CH2;R0]" + "[CH2;R0]" * 5)
# The boiling points of n-alkanes follow Tb = _LIMIT (1 - exp(-(n / _CARBONS)^(2/3))).
_LIMIT, _CARBONS = 1090.0, 25.0
#: The share of Tb down to which a series' vapour pressure is compared: to some hundred pascal.
_COLDEST_SHARE = 0.65


def is_homologue(substance: Substance) -> bool:
    """Whether it is a compound of the database with an unbranched chain of six carbons."""
    if not substance.record or substance.unsupported:
        return False
    return any(molecule.mol.HasSubstructMatch(_CHAIN) for molecule, _ in substance.molecules())


def boiling_step(Tb: float) -> float:
    """By how many kelvin one more CH2 raises a boiling point.

    >>> round(boiling_step(447.3))  # decane; undecane boils at 468.9 K
    24
    """
    left = max(1 - Tb / _LIMIT, 0.01)
    return _LIMIT * left * 2 / 3 / _CARBONS / math.sqrt(-math.log(left))


def series_curve(Tb: float, estimates: Mapping[str, Estimate]) -> VapourCurve | None:
    """The vapour pressure below Tb that the estimates of Tc and Pc give."""
    if not {"Tc", "Pc"} <= estimates.keys():
        return None
    Tc, Pc = estimates["Tc"].value, estimates["Pc"].value
    if (omega := boiling_omega(Tb, Tc, Pc)) is None:
        return None

    def pressure(T: float) -> float:
        return saturation_pressure(T, Tc, Pc, omega) or math.inf

    return VapourCurve("of its homologous series", pressure, _COLDEST_SHARE * Tb, Tb, measured=False)
