"""What `flash_uncertainty` returns."""

from dataclasses import dataclass
from typing import NamedTuple, TypeAlias

from thermo import EquilibriumState

from ...text_tables import text_table

#: The two ends of a 90 % interval.
Interval: TypeAlias = tuple[float, float]


class Influence(NamedTuple):
    """`swing` is how far the ranked result moves while this constant crosses its 90 % interval."""

    component: str
    property: str
    swing: float


@dataclass(frozen=True, repr=False)
class Uncertainty:
    """90 % intervals in SI around the flash `state`. `xs` and `ys` are None for a phase that it lacks.

    `ranking` orders the estimated constants by their effect on `ranked_by`, the greatest first.
    `liquid_density` is in kg/m3. `Hvap` is that of one component that boils.
    """

    state: EquilibriumState
    T: Interval
    P: Interval
    VF: Interval
    xs: list[Interval] | None
    ys: list[Interval] | None
    ranked_by: str
    ranking: list[Influence]
    samples: int
    failed: int
    notes: tuple[str, ...]
    liquid_density: Interval | None = None
    liquid_viscosity: Interval | None = None
    Hvap: Interval | None = None
    liquid_conductivity: Interval | None = None
    surface_tension: Interval | None = None
    gas_viscosity: Interval | None = None
    gas_conductivity: Interval | None = None

    def __repr__(self) -> str:
        rows = [("T, K", self.T), ("P, Pa", self.P), ("VF", self.VF)]
        extras = (
            ("liquid, kg/m3", self.liquid_density),
            ("liquid, Pa s", self.liquid_viscosity),
            ("liquid, W/(m K)", self.liquid_conductivity),
            ("liquid, N/m", self.surface_tension),
            ("gas, Pa s", self.gas_viscosity),
            ("gas, W/(m K)", self.gas_conductivity),
            ("Hvap, J/mol", self.Hvap),
        )
        rows += [(label, interval) for label, interval in extras if interval]
        for letter, intervals in (("x", self.xs), ("y", self.ys)):
            rows += [
                (f"{letter} {name}", i) for name, i in zip(self.state.constants.names, intervals or (), strict=False)
            ]
        parts = [text_table(["result", "90 % interval"], [[name, f"{a:.5g} to {b:.5g}"] for name, (a, b) in rows])]
        if self.ranking:
            ranks = [[f"{i.property} of {i.component}", f"{i.swing:.3g}"] for i in self.ranking]
            parts.append(text_table(["what to measure first", f"swing in {self.ranked_by}"], ranks))
        return "\n\n".join([*parts, "\n".join([f"{self.samples} samples, {self.failed} failed", *self.notes])])
