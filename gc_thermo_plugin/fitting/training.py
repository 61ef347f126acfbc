"""Everything that gc-gp is fitted to, as one library."""

import math
from collections.abc import Iterable
from functools import cache
from pathlib import Path

from ..estimators.measurements import Measurement, measured_table, rejected_rows
from .cross_checks import against_pm7
from .library import Library, library_of
from .pm7 import computed_table
from .supplements import supplements


@cache
def training_library(extra: Path | None) -> Library:
    return library_of(training_rows(supplements(extra)))


def training_rows(further: Iterable[Measurement]) -> list[Measurement]:
    """The measured table; for what it lacks, the first further value; and the computed values.

    A row that is rejected keeps its place with no value, so that its compound still has a fold.
    """
    computed, doubted = computed_table(), rejected_rows()
    pm7 = {m.inchikey: m.value for m in computed}
    rows = {(m.inchikey, m.property): m for m in measured_table()}
    blanks = [rows.pop(key)._replace(value=math.nan) for key in doubted if key in rows]
    for m in further:
        # An Hfg that is pieced together, or from a compilation, counts only where PM7 bears it out.
        if m.property != "Hfg" or (m.inchikey in pm7 and not against_pm7(m, pm7)):
            rows.setdefault((m.inchikey, m.property), m)
    return [*blanks, *rows.values(), *computed]
