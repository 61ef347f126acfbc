"""For each property: the function of it that is modelled, and the other properties that feed it.

Each function is close to a sum over atoms, so that the linear part of the kernel extrapolates, and its
inverse keeps the physics: Tb rises to a limit, Tc lies above Tb, Pc falls to a limit above 1 atm.
The functions take numbers or arrays alike. `x` holds "n", "MW", "MR" and the properties before this one.
"""

from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

import numpy as np

from ..measurements import CP_TEMPERATURES

Values = Mapping[str, Any]
_TB_LIMIT = 1090.0
_PC_LIMIT = 1.3e5
CP_COLUMNS = ("Cpg", *(f"Cpg_{T}" for T in CP_TEMPERATURES))


class Target(NamedTuple):
    """`inputs` gives extra regressors, from the properties in `uses`. `extensive` targets grow with size."""

    link: Callable[[Any, Values], Any]
    inverse: Callable[[Any, Values], Any]
    extensive: bool = True
    uses: tuple[str, ...] = ()
    inputs: Callable[[Values], list[Any]] = lambda x: []


def _soft(y: Any, least: Any) -> Any:
    """y well above `least`; below, it bends towards 0 without reaching it."""
    if isinstance(y, float) and y > least:
        return y
    return np.where(y > least, y, least * least / (2 * least - np.minimum(y, least)))


def _carbons(Tb: Any) -> Any:
    """About the carbon number of the n-alkane that boils at Tb."""
    return 25 * (-np.log(1 - np.minimum(Tb / _TB_LIMIT, 0.999))) ** 1.5


def _boiling(x: Values) -> list[Any]:
    excess = _carbons(x["Tb"]) - x["MR"] / 4.6
    return [excess, 4 * np.log(x["Tb"] / (100 + 50 * np.sqrt(x["MR"])))]


def _plain(size: float, least_per_atom: float) -> Target:
    return Target(lambda v, x: v / size, lambda y, x: size * _soft(y, least_per_atom * x["n"]))


def _edmister(x: Values) -> Any:
    return 3 / 7 * np.log10(np.maximum(x["Pc"], _PC_LIMIT) / 101325) / np.maximum(x["Tc"] / x["Tb"] - 1, 0.02) - 1


TARGETS: dict[str, Target] = {
    "Tb": Target(lambda v, x: _carbons(v), lambda y, x: _TB_LIMIT * -np.expm1(-((_soft(y, 0.7) / 25) ** (2 / 3)))),
    "Tm": Target(
        lambda v, x: v / 50, lambda y, x: 50 * _soft(y, 1.5), False, ("Tb",), lambda x: [_boiling(x)[1], x["Tb"] / 100]
    ),
    "Vml_293": _plain(16e-6, 0.3),
    "Tc": Target(
        lambda v, x: 7 * x["Tb"] / np.maximum(v - x["Tb"], 20),
        lambda y, x: x["Tb"] * (1 + 7 / _soft(y, 8.0)),
        uses=("Tb",),
        inputs=_boiling,
    ),
    "Pc": Target(
        lambda v, x: 2e3 * np.sqrt(x["MW"]) / np.sqrt(v - _PC_LIMIT),
        lambda y, x: _PC_LIMIT + x["MW"] * (2e3 / _soft(y, 3.0)) ** 2,
        uses=("Tb", "Tc", "Vml_293"),
        inputs=lambda x: [
            *_boiling(x),
            np.sqrt(x["Vml_293"] * x["MW"] / x["Tc"]) * 2e3,
            7 * x["Tb"] / np.maximum(x["Tc"] - x["Tb"], 20) - 8,
        ],
    ),
    "Vc": _plain(55e-6, 0.25)._replace(uses=("Vml_293",), inputs=lambda x: [x["Vml_293"] / 16e-6 - x["MR"] / 4.6]),
    "omega": Target(
        lambda v, x: 12 * np.maximum(v + 0.3, 0.01) ** 1.4,
        lambda y, x: (_soft(y, 2.0) / 12) ** (1 / 1.4) - 0.3,
        uses=("Tb", "Tc", "Pc"),
        inputs=lambda x: [*_boiling(x), 12 * np.clip(_edmister(x) + 0.3, 0.01, 3) ** 1.4],
    ),
    "Hfg": Target(lambda v, x: v / 2e4, lambda y, x: 2e4 * y),
    "Cpg": _plain(23, 0.15),
    "S0g": _plain(39, 0.15)._replace(uses=("Cpg",), inputs=lambda x: [x["Cpg"] / 23 - x["n"]]),
    "Hvap_298": _plain(5e3, 0.2)._replace(uses=("Tb",), inputs=_boiling),
    "Hvap_Tb": Target(
        lambda v, x: v / x["Tb"] / 5,
        lambda y, x: 5 * x["Tb"] * _soft(y, 12.0),
        False,
        ("Tb",),
        lambda x: [_boiling(x)[1]],
    ),
    "Hfus_Tm": Target(
        lambda v, x: v / x["Tm"] / 10,
        lambda y, x: 10 * x["Tm"] * _soft(y, 0.7),
        uses=("Tm",),
        inputs=lambda x: [x["Tm"] / 100],
    ),
    "RI": Target(
        lambda v, x: 100 * (v * v - 1) / (v * v + 2),
        lambda y, x: np.sqrt(300 / (100 - np.clip(y, 10, 50)) - 2),
        False,
        ("Vml_293",),
        lambda x: [x["MR"] / x["Vml_293"] / 3e4],
    ),
}
#: The known value that sharpens each of these, and so gives it an error model of its own.
SHARPENED_BY = {"Tc": "Tb", "Pc": "Tb", "omega": "Tb", "Hvap_298": "Tb", "Hvap_Tb": "Tb", "Hfus_Tm": "Tm"}
