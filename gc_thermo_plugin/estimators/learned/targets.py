"""For each property: the function of it that is modelled, and the other properties that feed it.

Each function is close to a sum over atoms, so that the linear part of the kernel extrapolates, and its
inverse keeps the physics: Tb rises to a limit, Tc lies above Tb, Pc falls to a limit above 1 atm.
Each is scaled so that a CH2 group adds about 1. The functions take numbers or arrays alike.
`x` holds the fields of `Sizes`, the descriptor `dipole_alignment`, and the properties before this one.
"""

from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

import numpy as np

from ...physics.constants import ATMOSPHERE, R
from ..measurements import CP_TEMPERATURES

Values = Mapping[str, Any]
PM7 = "Hfg by PM7"
_TB_LIMIT = 1071.0
#: A chain's Pc falls towards zero, but a cubic equation can boil at 1 atm only while Pc is well above that.
_PC_LIMIT = 1.7e5
_PC_POWER = 0.4


class RegressionTarget(NamedTuple):
    """`link` turns a value into the modelled y, and `inverse` turns it back."""

    link: Callable[[Any, Values], Any]
    inverse: Callable[[Any, Values], Any]
    #: Whether y grows with size.
    extensive: bool = True
    #: The properties that the three functions read, and the further regressors that are made from them.
    uses: tuple[str, ...] = ()
    inputs: Callable[[Values], list[Any]] = lambda x: []
    #: Whether the value passes through zero, so that its errors are differences and not ratios.
    signed: bool = False
    #: With this, known values replace estimated inputs; and where this one is known, the error model is another.
    sharpened_by: str | None = None
    #: Properties that are fitted with the same kernel and link.
    companions: tuple[str, ...] = ()
    #: The name under which computed values of the property are fitted beside the measured ones.
    computed: str | None = None


def softened(y: Any, least: Any) -> Any:
    """y well above `least`; below, it bends towards 0 without reaching it."""
    if isinstance(y, float) and y > least:
        return y
    return np.where(y > least, y, least * least / (2 * least - np.minimum(y, least)))


def additive(per_carbon: float, least_per_atom: float) -> RegressionTarget:
    """A positive property that is itself a sum over atoms."""
    return RegressionTarget(
        link=lambda value, x: value / per_carbon, inverse=lambda y, x: per_carbon * softened(y, least_per_atom * x["n"])
    )


def alkane_carbons(Tb: Any) -> Any:
    """About the carbon number of the n-alkane that boils at Tb."""
    return 25 * (-np.log(1 - np.minimum(Tb / _TB_LIMIT, 0.999))) ** 1.5


def alkane_boiling_point(carbons: Any) -> Any:
    return _TB_LIMIT * -np.expm1(-((softened(carbons, 0.7) / 25) ** (2 / 3)))


def _excess_carbons(x: Values) -> Any:
    """How many carbons more than its polarisability accounts for the molecule seems to have, by its Tb."""
    return alkane_carbons(x["Tb"]) - x["MR"] / 4.6


def _cohesion(x: Values) -> Any:
    """The same excess as a ratio, which does not grow with size."""
    return 4 * np.log(x["Tb"] / (100 + 50 * np.sqrt(x["MR"])))


def _boiling(x: Values) -> list[Any]:
    return [_excess_carbons(x), _cohesion(x)]


def _guldberg(Tc: Any, x: Values) -> Any:
    """Grows by the same step for each carbon of the n-alkanes from C5 to C36."""
    return 23 * np.sqrt(x["Tb"] / np.maximum(Tc - x["Tb"], 20)) - 20


def _lydersen(Pc: Any, x: Values) -> Any:
    """With this linear in the length n of a chain, Pc falls as n^-1.5, as the theory of polymer solutions has it."""
    above_limit = (Pc**4 - _PC_LIMIT**4) ** 0.25
    return 6 * (1e5 * x["MW"] / above_limit) ** _PC_POWER


def _critical_pressure(y: Any, x: Values) -> Any:
    above_limit = 1e5 * x["MW"] * (6 / softened(y, 3.0)) ** (1 / _PC_POWER)
    return (above_limit**4 + _PC_LIMIT**4) ** 0.25


def _pressure_by_volume(x: Values) -> Any:
    """Pc's link, if Pc V / (R (Tc - Tb)) were 0.3, as it nearly is for the n-alkanes from C5 to C36."""
    Pc = 0.3 * R * np.maximum(x["Tc"] - x["Tb"], 10) / x["Vml_293"]
    return 6 * (1e5 * x["MW"] / Pc) ** _PC_POWER


def _omega_link(omega: Any) -> Any:
    return 12 * np.maximum(omega + 0.3, 0.01) ** 1.4


def _acentric_factor(y: Any) -> Any:
    """Beyond about C100, where Pc levels off, omega bends towards 4.5."""
    omega = (softened(y, 2.0) / 12) ** (1 / 1.4) - 0.3
    beyond = np.maximum(omega - 3, 0)
    return omega - beyond + beyond / (1 + beyond / 1.5)


def _excess_omega(x: Values) -> Any:
    """Edmister's omega beyond that of the alkane that boils alike. It fades as Pc nears 1 atm, and Tb nears Tc."""
    decades = np.log10(np.maximum(x["Pc"], _PC_LIMIT) / ATMOSPHERE)
    edmister = 3 / 7 * decades / np.maximum(x["Tc"] / x["Tb"] - 1, 0.02) - 1
    trust = 1 / (1 + (8e5 / x["Pc"]) ** 4)
    return trust * (_omega_link(np.minimum(edmister, 2.7)) - 1.7 - 0.68 * alkane_carbons(x["Tb"]))


TARGETS: dict[str, RegressionTarget] = {
    "Tb": RegressionTarget(link=lambda Tb, x: alkane_carbons(Tb), inverse=lambda y, x: alkane_boiling_point(y)),
    "Tm": RegressionTarget(
        link=lambda Tm, x: Tm / 50,
        inverse=lambda y, x: 50 * softened(y, 1.5),
        extensive=False,
        uses=("Tb",),
        inputs=lambda x: [_cohesion(x), x["Tb"] / 100],
    ),
    "Vml_293": additive(per_carbon=16e-6, least_per_atom=0.3),
    "Tc": RegressionTarget(
        link=_guldberg,
        inverse=lambda y, x: x["Tb"] * (1 + (23 / (softened(y, 4.0) + 20)) ** 2),
        uses=("Tb",),
        inputs=_boiling,
        sharpened_by="Tb",
    ),
    "Pc": RegressionTarget(
        link=_lydersen,
        inverse=_critical_pressure,
        uses=("Tb", "Tc", "Vml_293"),
        inputs=lambda x: [*_boiling(x), _pressure_by_volume(x), _guldberg(x["Tc"], x) - 7],
        sharpened_by="Tb",
    ),
    "Vc": additive(per_carbon=55e-6, least_per_atom=0.25)._replace(
        uses=("Vml_293",), inputs=lambda x: [x["Vml_293"] / 16e-6 - x["MR"] / 4.6]
    ),
    "omega": RegressionTarget(
        link=lambda omega, x: _omega_link(omega),
        inverse=lambda y, x: _acentric_factor(y),
        uses=("Tb", "Tc", "Pc"),
        inputs=lambda x: [*_boiling(x), _excess_omega(x)],
        signed=True,
        sharpened_by="Tb",
    ),
    "Hfg": RegressionTarget(link=lambda Hfg, x: Hfg / 2e4, inverse=lambda y, x: 2e4 * y, signed=True, computed=PM7),
    "Cpg": additive(per_carbon=23, least_per_atom=0.15)._replace(companions=tuple(f"Cpg_{T}" for T in CP_TEMPERATURES)),
    "S0g": additive(per_carbon=39, least_per_atom=0.15)._replace(
        uses=("Cpg",), inputs=lambda x: [x["Cpg"] / 23 - x["n"]]
    ),
    "Hvap_298": additive(per_carbon=5e3, least_per_atom=0.2)._replace(uses=("Tb",), inputs=_boiling, sharpened_by="Tb"),
    # The entropy of vaporisation, which Trouton's rule holds constant.
    "Hvap_Tb": RegressionTarget(
        link=lambda Hvap, x: Hvap / x["Tb"] / 5,
        inverse=lambda y, x: 5 * x["Tb"] * softened(y, 12.0),
        extensive=False,
        uses=("Tb",),
        inputs=lambda x: [_cohesion(x)],
        sharpened_by="Tb",
    ),
    # The entropy of fusion.
    "Hfus_Tm": RegressionTarget(
        link=lambda Hfus, x: Hfus / x["Tm"] / 10,
        inverse=lambda y, x: 10 * x["Tm"] * softened(y, 0.7),
        uses=("Tm",),
        inputs=lambda x: [x["Tm"] / 100],
        sharpened_by="Tm",
    ),
    # The Lorentz-Lorenz function, which is the molar refraction over the molar volume.
    "RI": RegressionTarget(
        link=lambda RI, x: 100 * (RI * RI - 1) / (RI * RI + 2),
        inverse=lambda y, x: np.sqrt(300 / (100 - np.clip(y, 10, 50)) - 2),
        extensive=False,
        uses=("Vml_293",),
        inputs=lambda x: [x["MR"] / x["Vml_293"] / 3e4],
    ),
}
SHARPENED_BY = {name: target.sharpened_by for name, target in TARGETS.items() if target.sharpened_by}


def sharpening_inputs(name: str) -> set[str]:
    """The properties whose known values change this one's estimate."""
    target = TARGETS[name]
    return set(target.uses).union(*map(sharpening_inputs, target.uses)) if target.sharpened_by else set()
