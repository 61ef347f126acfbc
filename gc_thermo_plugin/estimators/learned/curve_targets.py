"""What is learned for the curves and for the two fire properties. `targets.py` explains a `RegressionTarget`."""

from typing import Any

import numpy as np

from .targets import RegressionTarget, Values, alkane_carbons, softened

_LIQUID = ("Tb", "Tc", "Vml_293", "Hvap_298")
_BOILING = ("Tb", "Vml_293")
_CH2_REFRACTION, _CH2_VOLUME, _CH2_HVAP = 4.6, 16e-6, 5e3
#: In (N/m)^(1/4) m3/mol: half of what a CH2 group adds.
_PARACHOR_STEP = 3.5e-6


def _boiling(x: Values) -> list[Any]:
    """How high it boils for its size, and in all; and how densely its polarisable matter is packed."""
    return [4 * np.log(x["Tb"] / (100 + 50 * np.sqrt(x["MR"]))), x["Tb"] / 100, 1.5e-5 * x["MR"] / x["Vml_293"]]


def _cohesion(x: Values) -> list[Any]:
    """Besides those, Hvap against that of the alkane that boils alike, and Guldberg's ratio. None outgrows a chain."""
    association = x["Hvap_298"] / (_CH2_HVAP * (alkane_carbons(x["Tb"]) + 0.7))
    return [*_boiling(x), 5 * np.log(association), 10 * x["Tb"] / x["Tc"]]


def _surface(x: Values) -> list[Any]:
    """Besides those, the energy of cohesion in a unit of volume, and on a unit of surface."""
    by_volume, by_surface = x["Hvap_298"] / x["Vml_293"] / 3e8, x["Tb"] / x["Vml_293"] ** (2 / 3) / 1.5e5
    return [*_cohesion(x), 3 * np.log(by_volume), 5 * np.log(by_surface)]


def _beyond_an_alkane(x: Values) -> list[Any]:
    """Tb, Hvap and the volume in CH2 groups, less what an alkane of this refraction has."""
    carbons = alkane_carbons(x["Tb"]), x["Hvap_298"] / _CH2_HVAP, x["Vml_293"] / _CH2_VOLUME
    return [_boiling(x)[0], *(count - x["MR"] / _CH2_REFRACTION for count in carbons)]


def _fading(x: Values) -> Any:
    """The Cp of a gram of a long chain tends to a limit, so a trend with size must not go on."""
    return (1 + (x["n"] / 40) ** 2) ** 0.35


def _linear(usual: float, scale: float) -> RegressionTarget:
    return RegressionTarget(
        link=lambda value, x: scale * (value - usual),
        inverse=lambda y, x: usual + y / scale,
        extensive=False,
        uses=_LIQUID,
        inputs=_cohesion,
        signed=True,
    )


def _logarithmic(usual: float, scale: float) -> RegressionTarget:
    """For a positive number whose errors grow with it."""
    return RegressionTarget(
        link=lambda value, x: scale * np.log(value / usual),
        inverse=lambda y, x: usual * np.exp(y / scale),
        extensive=False,
        uses=_LIQUID,
        inputs=_cohesion,
    )


CURVE_TARGETS: dict[str, RegressionTarget] = {
    "Psat level": _linear(usual=0, scale=3),
    "Psat slope": _logarithmic(usual=14, scale=20)._replace(
        uses=(*_LIQUID, "Psat level"), inputs=lambda x: [*_cohesion(x), x["Psat level"]]
    ),
    "mul level": _logarithmic(usual=3.5, scale=10),
    "mul slope": _logarithmic(usual=4, scale=8)._replace(
        uses=(*_LIQUID, "mul level"), inputs=lambda x: [*_cohesion(x), 5 * np.log(x["mul level"] / 3.5)]
    ),
    # Sugden's parachor, the volume times the fourth root of the surface tension, is nearly a sum over atoms.
    "sigma level": RegressionTarget(
        link=lambda level, x: np.exp(level / 4) * x["Vml_293"] / _PARACHOR_STEP,
        inverse=lambda y, x: 4 * np.log(softened(y, 1.0) * _PARACHOR_STEP / x["Vml_293"]),
        uses=_LIQUID,
        inputs=_beyond_an_alkane,
        signed=True,
    ),
    "sigma slope": _linear(usual=1.2, scale=4)._replace(inputs=_surface),
    "kl level": _linear(usual=-2, scale=10)._replace(inputs=_surface),
    "kl slope": _linear(usual=-1, scale=3)._replace(inputs=_surface),
    "Cpl level": _linear(usual=0, scale=15)._replace(
        link=lambda level, x: 15 * level * _fading(x), inverse=lambda y, x: y / 15 / _fading(x)
    ),
    "Cpl slope": _linear(usual=0, scale=20),
    "Vml slope": _linear(usual=1.35, scale=8),
}
FIRE_TARGETS: dict[str, RegressionTarget] = {
    "Tflash": RegressionTarget(
        link=lambda Tflash, x: 25 * np.log(Tflash / (0.72 * x["Tb"])),
        inverse=lambda y, x: 0.72 * x["Tb"] * np.exp(y / 25),
        extensive=False,
        uses=_BOILING,
        inputs=_boiling,
    ),
    "Tautoignition": _logarithmic(usual=600, scale=8)._replace(uses=_BOILING, inputs=_boiling),
}
