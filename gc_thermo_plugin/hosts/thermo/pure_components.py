"""What thermo's packages hold of one component, as an equation of state is matched to it."""

from typing import Any

from ...mixtures.pure import Curve, SelectedProperties
from ...resolution.components import Component

#: A liquid's compressibility times its surface tension to the power 1.5, in SI (McGowan 1966, Nature 210, 1255),
#: as CoolProp's fluids have it below 0.6 Tc.
_MCGOWAN = 3.9e-12
#: Water is far from that rule. Kell 1975 (J. Chem. Eng. Data 20, 97), eq. 20, in 1/(1e11 Pa), from 0 to 150 C.
_KELL, _KELL_DENOMINATOR = (50.88496, 0.6163813, 1.459187e-3, 20.08438e-6, -58.47727e-9, 410.4110e-12), 19.67348e-3


def pure_component(constants: Any, correlations: Any, k: int, part: Component) -> SelectedProperties:
    liquid_Cp, gas_Cp = _within_range(correlations.HeatCapacityLiquids[k]), correlations.HeatCapacityGases[k]
    tension = _within_range(correlations.SurfaceTensions[k])

    def residual_Cp(T: float) -> float | None:
        liquid, gas = liquid_Cp(T), gas_Cp.T_dependent_property(T)
        return liquid and gas and liquid - gas

    def compressibility(T: float) -> float | None:
        if part.subject.substance.atoms == {"H": 2, "O": 1}:
            return _of_water(T - 273.15)
        sigma = None if part.subject.substance.is_cut else tension(T)
        return sigma and _MCGOWAN / sigma**1.5

    Psat, volume = correlations.VaporPressures[k].T_dependent_property, _within_range(correlations.VolumeLiquids[k])
    critical = constants.Tcs[k], constants.Pcs[k], constants.omegas[k]
    return SelectedProperties(*critical, Psat, volume, residual_Cp, compressibility)


def _of_water(celsius: float) -> float | None:
    value = sum(c * celsius**n for n, c in enumerate(_KELL)) / (1 + _KELL_DENOMINATOR * celsius)
    return 1e-11 * value if -20 < celsius < 160 else None


def _within_range(correlation: Any) -> Curve:
    """A range too narrow to be sampled is widened about its middle."""

    def curve(T: float) -> float | None:
        low, high = correlation.T_limits.get(correlation.method, (0, 0))
        margin = max(0.0, 0.06 * high - (high - low) / 2)
        return correlation.T_dependent_property(T) if low - margin <= T <= high + margin else None

    return curve
