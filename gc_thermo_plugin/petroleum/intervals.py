"""The widths of a cut's 90 % intervals, as `fitting/cut_errors.py` measured them on pure hydrocarbons and blends."""

import math
from functools import cache

from .._tables import read_csv
from ..provider import Estimate

FILE = "cut_errors.csv"
#: In place of a method, for the properties that do not depend on it.
ANY_METHOD = "any"


@cache
def _widths() -> dict[tuple[str, str], tuple[float, float]]:
    return {(row["method"], row["property"]): (float(row["light"]), float(row["heavy"])) for row in read_csv(FILE)}


def width(name: str, method: str = ANY_METHOD, heavy: float = 0.0) -> float:
    """The half width in ln(value), between that of light cuts (`heavy` = 0) and that of heavy ones (1)."""
    of_light, of_heavy = _widths().get((method, name)) or _widths().get((ANY_METHOD, name), (0.0, 0.0))
    return of_light + heavy * (of_heavy - of_light)


def within(e: Estimate, half_width: float) -> Estimate:
    """With an interval of this half width in ln(value)."""
    factor = math.exp(half_width)
    return e._replace(low=e.value / factor, high=e.value * factor) if half_width else e


def half_width(e: Estimate) -> float:
    return math.log(e.high / e.value) if e.high else 0.0
