"""The columns that `batch` writes, and which cells of such a file hold the user's own values when it is read again."""

import math
import warnings
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

from ..errors import EstimationError, EstimationWarning
from ..estimators.estimation import estimate
from ..plugins import methods
from ..property_records import COMBUSTION, CURVES, PROPERTIES
from .table import InputTable, Row, Vocabulary, recognise

IDENTITY = ("identity_name", "identity_CAS", "identity_smiles", "identity_match")
#: Lists the properties of a row whose values are the user's.
OWN = "own_values"
#: Cpg is a constant too, for 298.15 K.
CURVE_COLUMNS = {name: f"{name}_T" if name in PROPERTIES else name for name in CURVES}
# Significant digits: the most that a person types, the fewest of a computed number that a spreadsheet has saved,
# and the fewest of one that no spreadsheet has shortened.
_TYPED, _COMPUTED, _UNTOUCHED = 7, 9, 12
# Only a sum of tabulated contributions has as few digits as a typed number.
_SUMS = ("joback", "constantinou-gani", "marrero-gani")


@dataclass(frozen=True)
class EarlierOutput:
    """`results` gives the place of each column that `batch` wrote."""

    results: Mapping[str, int]

    def is_own(self, table: InputTable, row: Row, name: str, identifier: Callable[[], Any]) -> bool:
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
        candidates = (method for method in _SUMS if source in ("", method))
        return not any(_gives(method, identifier, name, value) for method in candidates)

    def _text(self, row: Row, column: str) -> str:
        return str(row.cells[self.results[column]]).strip() if column in self.results else ""


@lru_cache(maxsize=8)
def earlier_output(header: tuple[str, ...]) -> EarlierOutput | None:
    """None for a file that `batch` did not write. Other programs may have changed the headers' letter case."""
    constants, curves = _with_suffixes(PROPERTIES), _with_suffixes(CURVE_COLUMNS.values())
    spellings = {name.lower(): name for name in (*constants, *curves, *IDENTITY, OWN, "T", "notes", "error")}
    places = {
        spellings[key]: k for k, cell in enumerate(header) if (key := cell.lower().replace(" ", "_")) in spellings
    }
    is_marked = OWN in places
    if not is_marked and not ("error" in places and _holds_a_methods_columns(places.keys())):
        return None
    written = {*constants, "error", *(*IDENTITY, OWN) * is_marked}
    # Without the option that writes them, columns of these names are the user's.
    if is_marked and places.get("T", len(header)) < max(places.get(name, -1) for name in curves):
        written |= {*curves, "T", "notes"}
    if any(name.endswith("_source") for name in places):
        written.add("notes")
    return EarlierOutput({name: k for name, k in places.items() if name in written})


def without_copies(vocabulary: Vocabulary, header: list[str]) -> list[str]:
    """In an earlier output, `Tb` only repeats what the user gave under `Tb (°C)`, and adds estimates."""
    earlier = earlier_output(tuple(header))
    if earlier is None:
        return header
    theirs = (cell for k, cell in enumerate(header) if k not in earlier.results.values())
    given = {found[0] for cell in theirs if (found := recognise(cell, vocabulary))}
    passed = {k for name, k in earlier.results.items() if name in given or name not in PROPERTIES}
    return ["" if k in passed else cell for k, cell in enumerate(header)]


def _with_suffixes(names: Iterable[str]) -> list[str]:
    return [name + suffix for name in names for suffix in ("", "_low", "_high", "_source")]


def _holds_a_methods_columns(columns: Iterable[str]) -> bool:
    """How an output of version 0.1.0 is known, which has no column that marks it."""
    offers = (set(method.properties).difference(COMBUSTION) for method in methods().values())
    return any(offer and offer.issubset(columns) for offer in offers)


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
