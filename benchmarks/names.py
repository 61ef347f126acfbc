"""Respells names of thermo's database as people type them, and counts those that land on another compound.

Usage: python benchmarks/names.py [names, by default 3000] [seed]
"""

import random
import re
import sys
from collections import Counter
from collections.abc import Callable

from chemicals.identifiers import get_pubchem_db, search_chemical
from common import print_table

from gc_thermo_plugin.errors import EstimationError
from gc_thermo_plugin.identity.identifiers import read

GREEK = {"alpha": "α", "beta": "β", "gamma": "γ", "delta": "δ"}
RESPELLINGS: dict[str, Callable[[str], str]] = {
    "UPPER CASE": str.upper,
    "Title Case": str.title,
    "nospaces": lambda name: name.replace(" ", ""),
    "CamelCase": lambda name: "".join(word[:1].upper() + word[1:] for word in name.split()),
    "under_scores": lambda name: re.sub("[ -]", "_", name),
    "hyphens-for-spaces": lambda name: name.replace(" ", "-"),
    "spaces for hyphens": lambda name: re.sub(r"(?<=\w)-(?=\w)", " ", name),
    "Greek letters": lambda name: re.sub(rf"\.?\b({'|'.join(GREEK)})\b\.?", lambda match: GREEK[match[1]], name),
    "pasted dashes and spaces": lambda name: name.replace("-", "–").replace(" ", "\u00a0").replace("'", "′"),
}


def sample(count: int, seed: int) -> list[str]:
    """Half are of the common compounds, and half of the whole database. Of each half, one in two is a synonym."""
    database, chance = get_pubchem_db(), random.Random(seed)
    common = sorted(database.CAS_index.values(), key=lambda entry: entry.CAS)
    whole = sorted(database, key=lambda entry: entry.CAS)
    names: dict[str, None] = {}
    while len(names) < count:
        entry = chance.choice(chance.choice((common, whole)))
        name = chance.choice((entry.common_name, chance.choice(entry.synonyms)))
        if re.search("[a-z]{4}", name):
            names[name] = None
    return list(names)


def ours(text: str) -> tuple[str | None, bool]:
    """The compound, and whether it comes with a warning."""
    try:
        molecule = read(text)
    except EstimationError:
        return None, False
    return molecule.inchikey or molecule.record.CASs, bool(molecule.doubt)


def stock(text: str) -> str | None:
    try:
        entry = search_chemical(text)
    except (ValueError, IndexError, KeyError):
        return None
    return entry and (entry.InChI_key or entry.CASs)


def outcome(found: str | None, meant: str | None) -> str:
    return "refused" if not found else "found" if found == meant else "wrong"


def main(count: int = 3000, seed: int = 0) -> None:
    tallies: dict[str, Counter[str]] = {kind: Counter() for kind in RESPELLINGS}
    originals: Counter[str] = Counter()
    for name in sample(count, seed):
        (meant, is_doubted), stocks = ours(name), stock(name)
        originals["refused" if not meant else "warned of" if is_doubted else "found"] += 1
        for kind, respell in RESPELLINGS.items():
            if meant and (text := respell(name)) != name:
                result = outcome(ours(text)[0], meant)
                tallies[kind].update(["tried", result, f"stock {outcome(stock(text), stocks)}"])
                if result == "wrong":
                    print(f"wrong: {text!r} for {name!r}")
    print(f"{count} names as they are listed: {dict(originals)}\n")
    columns = ["tried", "found", "refused", "wrong", "stock found", "stock wrong"]
    tallies["all"] = sum(tallies.values(), Counter())
    print_table(["Respelling", *columns], [[kind, *(tally[c] for c in columns)] for kind, tally in tallies.items()])


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
