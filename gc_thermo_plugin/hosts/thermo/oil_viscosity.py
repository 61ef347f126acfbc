"""The mixing rules of the oils that c7f3d12 saved, which keep their values. Nothing new is built with them."""

from typing import Any

from thermo.interface import SurfaceTensionMixture
from thermo.thermal_conductivity import ThermalConductivityLiquidMixture
from thermo.utils import MIXING_LOG_MOLAR
from thermo.viscosity import ViscosityLiquidMixture

from ...physics.constants import ATMOSPHERE
from ...physics.viscosity import CST, DISSOLVED_ABOVE, WaltherLine, refutas
from ..patches.saved_objects import OIL_MARK

REFUTAS = "Refutas"
#: In cSt. A cold residue is thicker than thermo lets a pure liquid be, and the blend depends on by how much.
_THICKEST = 1e9
_THOUSAND_PSI = 6.894757e6


class _OilRule:
    def __init_subclass__(cls) -> None:
        cls.__full_path__ = cls.__bases__[-1].__full_path__  # type: ignore[attr-defined]  # the name that JSON stores

    def _as_stock(self: Any) -> dict[str, Any]:
        method = MIXING_LOG_MOLAR if self.method == REFUTAS else self.method
        return {OIL_MARK: self.method, "_method": method, "all_methods": self.all_methods - {REFUTAS}}

    def _custom_as_json(self: Any, content: dict[str, Any], cache: Any) -> None:
        content |= self._as_stock()
        super()._custom_as_json(content, cache)  # type: ignore[misc]

    def __reduce_ex__(self, protocol: Any) -> Any:
        return object.__new__, (type(self).__bases__[-1],), vars(self) | self._as_stock()


class OilViscosity(_OilRule, ViscosityLiquidMixture):  # type: ignore[misc]
    """Blends kinematic viscosities as `Assay.viscosity` does, and corrects the whole for pressure."""

    ranked_methods = (REFUTAS, *ViscosityLiquidMixture.ranked_methods)

    def load_all_methods(self, load_data: bool = True) -> None:
        super().load_all_methods(load_data)
        self.all_methods.add(REFUTAS)

    def calculate(self, T: float, P: float, zs: list[float], ws: list[float], method: str) -> float:
        if method != REFUTAS:
            return float(super().calculate(T, P, zs, ws, method))
        present = [(w, pure, MW) for w, pure, MW in zip(ws, self.ViscosityLiquids, self.MWs, strict=True) if w]
        nu = refutas([w for w, _, _ in present], [_centistokes(pure, MW, T) for _, pure, MW in present])
        density = 1 / sum(w / _density(pure, MW, T) for w, pure, MW in present)
        return min(compressed(nu * CST * density, P), float(self.property_max))


class OilConductivity(_OilRule, ThermalConductivityLiquidMixture):  # type: ignore[misc]
    """thermo's rule follows the worst conductor, and a dissolved gas has no liquid's value to give it."""

    def calculate_pures_corrected(self, T: float, P: float, fallback: bool = False, objs: Any = None) -> list[float]:
        return [pure.T_dependent_property(_as_liquid(pure, T)) for pure in objs or self.pure_objs()]


class OilTension(_OilRule, SurfaceTensionMixture):  # type: ignore[misc]
    """A dissolved gas has no surface tension, where some of thermo's correlations give None."""

    def calculate_pures(self, T: float, objs: Any = None) -> list[float]:
        return [value or 0.0 for value in super().calculate_pures(T, objs)]


def restore(rule: Any) -> None:
    """Turns a loaded object of thermo's that bears the mark back into ours."""
    rule.__class__ = next(kind for kind in _OilRule.__subclasses__() if issubclass(kind, type(rule)))
    rule.all_methods = rule.all_methods | ({REFUTAS} if isinstance(rule, OilViscosity) else set())
    rule.method = vars(rule).pop(OIL_MARK)


def compressed(mu: float, P: float) -> float:
    """Kouzel's (1965) viscosity under pressure, from that at 1 atm in Pa s. It is fitted up to 0.4 Pa s and 700 bar."""
    centipoise, gauge = min(1000 * mu, 400), min(max(P - ATMOSPHERE, 0), 1.4e8)
    return float(mu * 10 ** (gauge / _THOUSAND_PSI * (0.0239 + 0.01638 * centipoise**0.278)))


def _as_liquid(pure: Any, T: float) -> float:
    return float(min(T, DISSOLVED_ABOVE * pure.Tc)) if pure.Tc else T


def _density(pure: Any, MW: float, T: float) -> float:
    return float(MW / 1000 / pure.Vml.T_dependent_property(_as_liquid(pure, T)))


def _centistokes(pure: Any, MW: float, T: float) -> float:
    def at(T: float) -> float:
        return float(
            (pure.T_dependent_property(_as_liquid(pure, T)) or pure.property_max) / _density(pure, MW, T) / CST
        )

    if (nu := at(T)) < _THICKEST or not pure.Tc:
        return nu
    warm, hot = 0.5 * pure.Tc, 0.6 * pure.Tc
    return WaltherLine.through((warm, at(warm)), (hot, at(hot)))(T)
