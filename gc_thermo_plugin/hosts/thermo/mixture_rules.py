"""thermo's rules for a mixture's viscosity, conductivity, surface tension and liquid volume, replaced by ours.

They are saved as thermo's own classes with a mark, so they load anywhere, and turn into ours where we are imported.
"""

import operator
from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import Any

import thermo
from thermo.utils import LINEAR

from ...errors import EstimationError
from ...mixtures.fluid import Fluid
from ...mixtures.transport.phase_model import PhaseModel
from ...resolution.components import Component
from ..patches.saved_objects import RULE_MARK, SavedAsStock, restored_by
from ..source_record import ATTRIBUTE, component_of
from .correlations import METHOD
from .phase_models import HeldModel
from .sources import records_on

FORMAT_VERSION = 1
_SLOTS = ("held", "stock_method")


class _OurRule(SavedAsStock):
    """`stock_method` is what thermo chose. It serves for what our model does not describe, such as a brine."""

    __slots__ = ()
    unsaved = _SLOTS
    held: HeldModel
    stock_method: str

    def _ours(self, model: PhaseModel, T: float, P: float, zs: list[float], ws: list[float]) -> float:
        raise NotImplementedError

    def calculate(self, T: float, P: float, zs: list[float], ws: list[float], method: str) -> Any:
        if method == METHOD:
            with suppress(EstimationError):
                return self._ours(self.held.model_for(zs), T, P, zs, ws)
            method = self.stock_method
        return super().calculate(T, P, zs, ws, method)  # type: ignore[misc]

    def test_method_validity(self, T: float, P: float, zs: list[float], ws: list[float], method: str) -> bool:
        return method == METHOD or super().test_method_validity(T, P, zs, ws, method)  # type: ignore[misc]

    @classmethod
    def test_property_validity(cls, value: float) -> bool:
        """thermo's limits for a gas are those of a thin one."""
        return not isinstance(value, complex) and value >= 0

    def saved_instead(self: Any) -> dict[str, Any]:
        mark = {"format_version": FORMAT_VERSION, "method": self.method, "without": sorted(self.held.without)}
        method = self.stock_method if self.method == METHOD else self.method
        return {RULE_MARK: mark, "_method": method, "all_methods": self.all_methods - {METHOD}}

    def as_stock(self) -> Any:
        stock: Any = object.__new__(self.stock_class())
        vars(stock).update(vars(self) | self.saved_instead())
        return stock

    def __reduce_ex__(self, protocol: Any) -> Any:
        saved = self.as_stock(), self.held.correlations, self.held.when_saved
        return restored_by("_restored_rule", operator.itemgetter(0), saved)

    def __repr__(self) -> str:
        """thermo's own can be evaluated."""
        return repr(self.as_stock())


class LiquidViscosity(_OurRule, thermo.ViscosityLiquidMixture):  # type: ignore[misc]
    __slots__ = _SLOTS

    def _ours(self, model: PhaseModel, T: float, P: float, zs: list[float], ws: list[float]) -> float:
        return min(model.viscosity(T, P, zs, is_gas=False).value, float(self.property_max))


class GasViscosity(_OurRule, thermo.ViscosityGasMixture):  # type: ignore[misc]
    __slots__ = _SLOTS

    def _ours(self, model: PhaseModel, T: float, P: float, zs: list[float], ws: list[float]) -> float:
        return model.viscosity(T, P, zs, is_gas=True).value


class LiquidConductivity(_OurRule, thermo.ThermalConductivityLiquidMixture):  # type: ignore[misc]
    __slots__ = _SLOTS

    def _ours(self, model: PhaseModel, T: float, P: float, zs: list[float], ws: list[float]) -> float:
        return model.conductivity(T, P, zs, is_gas=False).value


class GasConductivity(_OurRule, thermo.ThermalConductivityGasMixture):  # type: ignore[misc]
    __slots__ = _SLOTS

    def _ours(self, model: PhaseModel, T: float, P: float, zs: list[float], ws: list[float]) -> float:
        return model.conductivity(T, P, zs, is_gas=True).value


class LiquidTension(_OurRule, thermo.SurfaceTensionMixture):  # type: ignore[misc]
    __slots__ = _SLOTS

    def _ours(self, model: PhaseModel, T: float, P: float, zs: list[float], ws: list[float]) -> float:
        return model.tension(T, P, zs, self.held.equation).value

    def under(self, equation: Callable[[], Fluid], T: float, P: float, zs: list[float]) -> float | None:
        """For a phase, whose own equation knows where its critical point is."""
        if self.method == METHOD:
            with suppress(EstimationError):
                return self.held.model_for(zs).tension(T, P, zs, equation).value
        return self.mixture_property(T, P, zs)


class LiquidVolume(_OurRule, thermo.VolumeLiquidMixture):  # type: ignore[misc]
    __slots__ = _SLOTS

    def _ours(self, model: PhaseModel, T: float, P: float, zs: list[float], ws: list[float]) -> float:
        return float(self.calculate(T, P, zs, ws, LINEAR)) + model.excess_volume(T, zs)


#: By the attribute that holds it, which is the name of thermo's class.
_RULES = {kind.__bases__[-1].__name__: kind for kind in _OurRule.__subclasses__()}


def takes_our_rules(parts: Sequence[Component], replace: str) -> bool:
    """Whoever wants nothing replaced keeps thermo's, unless they would fail, as they do for petroleum."""
    return replace != "none" or any(part.subject.substance.is_cut for part in parts)


def give_rules(correlations: Any, parts: Callable[[], Sequence[Component]]) -> None:
    """To a package of correlations, or a `Mixture`."""
    held = HeldModel(correlations, parts)
    for name in _RULES:
        if (stock := getattr(correlations, name)) is not None:
            setattr(correlations, name, _ours(stock, held, METHOD))


def held_model(correlations: Any) -> HeldModel | None:
    rules = (getattr(correlations, name, None) for name in _RULES)
    return next((rule.held for rule in rules if isinstance(rule, _OurRule)), None)


def model_behind(constants: Any, correlations: Any) -> HeldModel | None:
    """That of our rules; or else a new one, if the components carry their sources."""
    if held := held_model(correlations):
        return held
    records = [getattr(atoms, "record", None) for atoms in constants.atomss or ()]
    if not records or not all(records) or correlations is None or correlations.ViscosityLiquids is None:
        return None
    return HeldModel(correlations, lambda: [component_of(record) for record in records if record])


def restore(package: Any) -> None:
    """Turns the marked rules of a package of correlations that was loaded from JSON back into ours."""
    shared: dict[str, HeldModel] = {}
    for name in _RULES:
        if hasattr(stock := getattr(package, name), RULE_MARK):
            setattr(package, name, _restored_rule((stock, package, shared)))


def _restored_rule(saved: tuple[Any, Any, dict[str, HeldModel]]) -> Any:
    """From thermo's marked rule, the package or `Mixture` that holds it, and a place for the model of its rules.

    A pickle calls this through the package's own namespace, before the holder has been filled.
    """
    stock, holder, shared = saved
    mark = getattr(stock, RULE_MARK)
    if mark["format_version"] != FORMAT_VERSION:
        raise EstimationError(f"this object's rules have format {mark['format_version']}: upgrade gc-thermo-plugin")

    def parts() -> list[Component]:
        chemicals = getattr(holder, "Chemicals", None)
        records = [getattr(one, ATTRIBUTE) for one in chemicals] if chemicals else records_on(holder)
        return list(map(component_of, records))

    held = shared.setdefault("model", HeldModel(holder, parts))
    held.without = frozenset(mark["without"])
    return _ours(stock, held, mark["method"])


def _ours(stock: Any, held: HeldModel, method: str) -> Any:
    rule: Any = _RULES[type(stock).__name__].recast(stock)
    vars(rule).pop(RULE_MARK, None)
    rule.held, rule.stock_method, rule.all_methods = held, stock.method, stock.all_methods | {METHOD}
    rule.method = method
    return rule
