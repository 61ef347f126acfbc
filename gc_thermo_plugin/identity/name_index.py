"""Finds the entries of the database that list a name, however it is spaced, and the names near a misspelt one."""

import difflib
from array import array
from functools import cache, lru_cache
from itertools import repeat
from string import ascii_lowercase
from typing import Any

import numpy as np

from ..structure import database
from .spelling import plain, squeezed

_LONGEST_MISSPELLING = 60


@lru_cache(maxsize=1024)
def listings(text: str, large: bool) -> tuple[tuple[str, Any], ...]:
    """Each name that is squeezed as the text is, with its entry. The one that `chemicals` serves is first."""
    return tuple(_listings([squeezed(text)], large))


def suggestions(text: str) -> list[str]:
    """Up to three names, of different compounds: one keystroke away, or else alike among the common compounds."""
    typed = squeezed(text)
    if not 4 <= len(typed) <= _LONGEST_MISSPELLING:
        return []
    near = _one_keystroke_from(typed)
    found = [listing for large in (False, True) for listing in sorted(_listings(near, large), key=_is_synonym)]
    # Among trade names and codes, nearly any short word is one keystroke from something.
    found = [listing for listing in found if len(typed) > 6 or not _is_synonym(listing)]
    if not found:
        alike = [name for name in _common_names().get(typed[0], ()) if abs(len(name) - len(typed)) <= 2]
        found = _listings(difflib.get_close_matches(typed, alike, cutoff=0.8), large=False)
    names: dict[int, str] = {}
    for name, entry in found:
        names.setdefault(entry.CAS, name)
    return list(names.values())[:3]


def is_own_name(name: str, entry: Any) -> bool:
    """Whether it heads the entry. The other synonyms come from many hands, and some are wrong."""
    return plain(name) in (plain(entry.common_name), plain(entry.iupac_name))


def _is_synonym(listing: tuple[str, Any]) -> bool:
    return not is_own_name(*listing)


def _listings(keys: list[str], large: bool) -> list[tuple[str, Any]]:
    hashes, rows = _index(large)
    wanted = np.fromiter(map(hash, keys), np.int64, len(keys))
    starts, ends = np.searchsorted(hashes, wanted, "left"), np.searchsorted(hashes, wanted, "right")
    found = []
    for k in np.flatnonzero(ends > starts).tolist():
        for row in sorted(set(rows[starts[k] : ends[k]].tolist()), reverse=True):
            entry = database.entry_at(row)
            keyed = zip(entry.synonyms, _squeezed_all("\t".join(entry.synonyms)), strict=True)
            found += [(name, entry) for name, key in keyed if key == keys[k]]
    return found


@cache
def _index(large: bool) -> tuple[np.ndarray, np.ndarray]:
    """The sorted hashes of all names, with their rows: a tenth of the memory that the names would take."""
    hashes, rows = array("q"), array("i")
    for row, line in database.lines(large):
        keys = _squeezed_all(line.split("\t", 7)[7])
        hashes.extend(map(hash, keys))
        rows.extend(repeat(row, len(keys)))
    order = np.argsort(hashes)
    return np.asarray(hashes)[order], np.asarray(rows)[order]


def _squeezed_all(names: str) -> list[str]:
    """Of names with tabs between them."""
    return squeezed(names).split("\t") if names.isascii() else [squeezed(name) for name in names.split("\t")]


@cache
def _common_names() -> dict[str, list[str]]:
    """The squeezed names that head the entries of the small tables, by their first character."""
    names: dict[str, list[str]] = {}
    for name in sorted({squeezed(name) for _, line in database.lines(False) for name in line.split("\t", 9)[7:9]}):
        names.setdefault(name[:1], []).append(name)
    return names


def _one_keystroke_from(word: str) -> list[str]:
    near = []
    for k in range(len(word) + 1):
        before, after = word[:k], word[k:]
        near += [before + after[1:], before + after[1:2] + after[:1] + after[2:]]
        near += [before + letter + rest for letter in ascii_lowercase for rest in (after, after[1:])]
    return list(dict.fromkeys(near))
