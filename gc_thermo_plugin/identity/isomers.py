"""The other compounds that a name or a formula stands for as well."""

import re
from collections.abc import Iterable
from functools import lru_cache
from typing import Any

from ..structure.database import SKELETON, entries_with, is_mixture_number, stereoisomers
from .spelling import plain, squeezed

_POSITION = re.compile(r"(?<![a-z])(\d+'*|[omp]|ortho|meta|para|alpha|beta|gamma)\.?(?=[,-])")
_GEOMETRY = re.compile(r"\(\d*[ez](,\d*[ez])*\)|\b(cis|trans)\b")
_LISTED = 6


def skeleton(entry: Any) -> str:
    return str(entry.InChI_key[:SKELETON])


def with_formula(formula: str) -> list[Any]:
    """One entry for each structure of this formula, the common compounds first."""
    found: dict[str, Any] = {}
    for entry in entries_with("formula", formula):
        if entry.InChI_key and "." not in entry.smiles and not is_mixture_number(entry.CASs):
            found.setdefault(entry.InChI_key, entry)
    return list(found.values())


def covered_by(name: str, formula: str, own_names_only: bool = False) -> list[Any]:
    """The entries that have this name once positions are put into it: o-, m- and p-xylene for xylene."""
    if re.search(r"\d|^(n|sec|tert|[dl])[ _-]", plain(name)) or _POSITION.search(plain(name)):
        return []
    stem = squeezed(name)

    def covers(synonyms: list[str]) -> bool:
        placed = (_POSITION.subn("", plain(listed)) for listed in synonyms)
        return any(positions and squeezed(bare) == stem for bare, positions in placed)

    return [entry for entry in with_formula(formula) if covers(entry.synonyms[: 2 if own_names_only else None])]


@lru_cache(maxsize=1024)
def others_named(name: str, entry: Any) -> tuple[Any, ...]:
    """The isomers of an entry that the name does not rule out, for want of positions or of cis and trans."""
    if "C" not in entry.formula or not entry.InChI_key:
        return ()
    others = []
    if squeezed(name) != squeezed(entry.iupac_name):
        is_common_name = squeezed(name) == squeezed(entry.common_name)
        others = [
            other for other in covered_by(name, entry.formula, is_common_name) if skeleton(other) != skeleton(entry)
        ]
        # A lone namesake, such as o-eugenol, does not make the name that heads an entry vague.
        if is_common_name and len(others) < 2:
            others = []
    return *others, *_other_geometries(name, entry)


def listed(entries: Iterable[Any]) -> str:
    """The best known first, going by their count of synonyms."""
    names = list(dict.fromkeys(name_of(entry) for entry in sorted(entries, key=lambda e: -len(e.synonyms))))
    more = f"; and {len(names) - _LISTED} more" if len(names) > _LISTED else ""
    return "; ".join(names[:_LISTED]) + more


def name_of(entry: Any) -> str:
    """Some entries are headed by a number or a catalogue's code."""
    is_code = re.search(r"\d{3}", entry.common_name) and entry.iupac_name
    return str(entry.iupac_name if is_code or not entry.common_name else entry.common_name)


def _other_geometries(name: str, entry: Any) -> list[Any]:
    if _GEOMETRY.search(plain(name)):
        return []
    stem = _letters_and_digits(name)
    return [
        other
        for other in stereoisomers(entry.InChI_key)
        if other.InChI_key != entry.InChI_key
        and any(
            _GEOMETRY.search(plain(own)) and _letters_and_digits(_GEOMETRY.sub("", plain(own))) == stem
            for own in other.synonyms[:2]
        )
    ]


def _letters_and_digits(name: str) -> tuple[list[str], list[str]]:
    """Alike for 2-butene and but-2-ene."""
    return re.findall("[a-z]", plain(name)), re.findall(r"\d", name)
