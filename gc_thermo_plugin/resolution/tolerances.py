"""The numbers that several rules share. A number that one rule alone uses is an argument of that rule."""

from typing import NamedTuple


class Range(NamedTuple):
    """`value in range` leaves out both ends."""

    least: float
    most: float

    def __contains__(self, value: object) -> bool:
        return isinstance(value, int | float) and self.least < value < self.most

    def __str__(self) -> str:
        return f"{self.least:g} to {self.most:g}"

    def clamp(self, value: float) -> float:
        return min(max(value, self.least), self.most)


# Zc has a range for each of three questions. The widest, for what any fluid can have, is `ZC_POSSIBLE` of `physics`.
#: What organic compounds have. Associating ones, such as the nitriles and the acids, lie at its lower end.
ZC_ORGANIC = Range(0.12, 0.36)
#: Where we keep a set that holds an estimate. It is narrower, since an estimate should not be the extreme case.
ZC_ESTIMATED = Range(0.155, 0.33)

#: The acentric factors with which a cubic equation describes an organic liquid. Its alpha function turns over above.
OMEGA_OF_A_CUBIC = Range(-0.1, 2.2)
#: Below this lie only the quantum gases, so a lower omega that is derived for a metal shows a wrong Tc.
LEAST_METALLIC_OMEGA = -0.2

# Two sources agree on Tb within the `agreement` of its record. The other tolerances on Tb are these two, in K.
#: A curve or an equation of state that belongs to a compound boils this near to its Tb.
BOILS_AT_TB = 3.0
#: Temperatures that are further apart than this are different ones, and not one with the error of a rough source.
DISTINCT_TEMPERATURES = 5.0

#: A value that is more half-intervals than this from our estimate is no longer within the estimate's error.
FAR_FROM_ESTIMATE = 3.0
#: A gas's heat capacity is nearly a sum over its groups, and so is known within this factor.
CPG_FACTOR = 1.2
#: The share of the step from one homologue's Tb to the next that keeps a Tb nearer to its own place in the series.
HOMOLOGUE_STEP_SHARE = 0.4

# Deviations of a cubic equation from a vapour-pressure curve, in ln P.
#: It cannot be expected to follow a curve more closely than this.
CLOSE_TO_CURVE = 0.05
#: It is further than this only if a constant is wrong, or if the liquid associates.
FAR_FROM_CURVE = 0.2
#: Stock thermo's constants are kept until others come nearer by this much; ours get a note if they are further.
STOCK_MARGIN = 0.1
