"""The columns that `batch` writes, and which cells of such a file hold the user's own values when it is read again."""

import math
import warnings
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

from ..curves import CURVES
from ..errors import EstimationError, EstimationWarning
from ..estimators.estimation import estimate
from ..plugins import methods
from ..provider import COMBUSTION, PROPERTIES
from .table import Row, Table, Vocabulary, recognise

SUFFIXES = ("_low", "_high", "_source")
IDENTITY = ("identity_name", "identity_CAS", "identity_smiles", "identity_match")
#: Lists the properties of a row whose values are the user's.
OWN = "own_values"
#: Cpg is a constant too, for 298.15 K.
CURVE_COLUMNS = {name: f"{name}_T" if name in PROPERTIES else name for name in CURVES}
# Significant digits: the most that a person types, the fewest of a computed number that a spreadsheet has saved,
# and the fewest of one that no spreadsheet has shortened.
_TYPED, _COMPUTED, _UNTOUCHED = 7, 9, 12


@dataclass(frozen=True)
class EarlierOutput:
    """`results` gives the place of each column that `batch` wrote, and `methods` those that may have written them."""

    results: Mapping[str, int]
    methods: tuple[str, ...]

    def is_own(self, table: Table, row: Row, name: str, identifier: Callable[[], Any]) -> bool:
        """By its label; or by its digits, for a file without labels and for a value typed over an estimate."""
        source, own, failure = (self._text(row, column) for column in (f"{name}_source", OWN, "error"))
        if source == "user" or name in own.split() or (failure and OWN not in self.results):
            return True
        digits = {key: _digits(self._text(row, key)) for key in self.results if key in PROPERTIES}
        value, longest = table.number(row, name) or 0.0, max(digits.values())
        if digits[name] > _TYPED or (abs(value) < 0.01 and _COMPUTED <= longest < _UNTOUCHED):
            return False
        is_labelled = bool(source) or OWN in self.results
        if longest < _COMPUTED and not failure and (is_labelled or len(digits) > 2):
            if not is_labelled:
                text = f"{table.name} is a rounded output of batch, so all its values are taken for estimates"
                warnings.warn(f"{text}: put your own under a header such as 'Tb (K)'", EstimationWarning, stacklevel=2)
            return False
        candidates = self.methods if source not in methods() else (source,)
        return not any(_gives(method, identifier, name, value) for method in candidates)

    def _text(self, row: Row, column: str) -> str:
        return str(row.cells[self.results[column]]).strip() if column in self.results else ""


@lru_cache(maxsize=8)
def earlier_output(header: tuple[str, ...]) -> EarlierOutput | None:
    """None for a file that `batch` did not write."""
    if "error" not in header:
        return None
    present = PROPERTIES.keys() & header
    offers = {name: set(method.properties).difference(COMBUSTION) for name, method in methods().items()}
    is_marked = IDENTITY[-1] in header
    if not is_marked and not any(offer and offer <= present for offer in offers.values()):
        return None
    names = [*PROPERTIES, *(CURVE_COLUMNS.values() if is_marked and "T" in header else ())]
    written = {name + suffix for name in names for suffix in ("", *SUFFIXES)} | {"error"}
    written |= {*IDENTITY, OWN} if is_marked else set()
    # With other options, columns of these names are the user's.
    has_curves = any(column in written for column in CURVE_COLUMNS.values() if column in header)
    written |= {"T", "notes"} if has_curves else set()
    written |= {"notes"} if any(f"{name}_source" in header for name in present) else set()
    # Only a sum of tabulated contributions has as few digits as a typed number.
    sums = tuple(name for name in ("joback", "constantinou-gani", "marrero-gani") if offers.get(name))
    return EarlierOutput({name: k for k, name in enumerate(header) if name in written}, sums)


def without_copies(vocabulary: Vocabulary, header: list[str]) -> list[str]:
    """In an earlier output, `Tb` only repeats what the user gave under `Tb (°C)`, and adds estimates."""
    earlier = earlier_output(tuple(header))
    if earlier is None:
        return header
    given = {found[0] for cell in header if cell not in earlier.results and (found := recognise(cell, vocabulary))}
    return ["" if cell in earlier.results and (cell in given or cell not in PROPERTIES) else cell for cell in header]


def _digits(cell: str) -> int:
    """Rounded to 13, which hides the noise that a change of unit leaves."""
    try:
        return len(f"{abs(float(cell.replace(',', '.'))):.12e}".partition("e")[0].replace(".", "").rstrip("0"))
    except ValueError:
        return 0


def _gives(method: str, identifier: Callable[[], Any], name: str, value: float) -> bool:
    for order in (None, 1, 2) if "order" in methods()[method].options else (None,):
        with suppress(EstimationError), warnings.catch_warnings():
            warnings.simplefilter("ignore", EstimationWarning)
            if math.isclose(estimate(identifier(), method, order=order)[name].value, value, rel_tol=1e-9):
                return True
    return False
