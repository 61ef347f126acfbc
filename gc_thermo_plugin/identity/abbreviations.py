"""The abbreviations of plants and laboratories, and refrigerant numbers. They come before the database's synonyms."""

import re
from functools import cache
from typing import NamedTuple

from .._tables import read_csv
from ..errors import EstimationError, shown
from ..structure.molecule import Molecule
from .refusals import MisleadingNameError, refuse_blend
from .spelling import squeezed
from .structures import from_listed, matched

_REFRIGERANT = re.compile(r"(r|refrigerant|freon|genetron|suva|hfc|hcfc|cfc|hfo|hcfo|hfa|pfc|hc)([ce]?\d{2,4}.{0,7})")
_BLEND = re.compile(r"r[45]\d\d[a-z]?")
_MATCHES = {"refrigerant": "refrigerant number", "usual": "usual name"}


class Meaning(NamedTuple):
    abbreviation: str
    kind: str
    name: str
    CAS: str
    smiles: str


def meanings(text: str) -> list[Meaning]:
    return _table().get(_key(text), [])


def from_abbreviation(text: str) -> Molecule | None:
    found = meanings(text)
    if len(found) > 1:
        raise MisleadingNameError(f"{shown(text)} is ambiguous: write {' or '.join(repr(m.name) for m in found)}")
    if found:
        return matched(from_listed(found[0].CAS, found[0].smiles, text), _MATCHES.get(found[0].kind, "abbreviation"))
    if _BLEND.fullmatch(key := _key(text)):
        raise refuse_blend(text, key)
    if re.fullmatch(r"r\d{2,4}[a-z]{0,3}", squeezed(text)):
        raise EstimationError(f"{shown(text)} is no refrigerant number known here: give its name or its SMILES")
    return None


def _key(text: str) -> str:
    """Alike for R1234ze(E), R-1234zeE and HFO-1234ze(E)."""
    key = squeezed(text)
    refrigerant = _REFRIGERANT.fullmatch(key)
    return "r" + re.sub(r"[()]", "", refrigerant[2]) if refrigerant else key


@cache
def _table() -> dict[str, list[Meaning]]:
    table: dict[str, list[Meaning]] = {}
    for row in read_csv("abbreviations.csv"):
        table.setdefault(_key(row["abbreviation"]), []).append(Meaning(**row))
    return table
