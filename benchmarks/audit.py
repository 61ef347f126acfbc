"""Holds the served values of every entry of thermo's database to physical rules.

Each entry's findings are added to a file of JSON lines, so a run that was stopped goes on where it was.
"""

import argparse
import json
import multiprocessing
import os
import random
import warnings
from collections import Counter
from pathlib import Path
from typing import Any

from audit_rules import FLASHES, Finding, findings
from chemicals.identifiers import get_pubchem_db
from common import print_table
from threadpoolctl import threadpool_limits

import gc_thermo_plugin as gct
from gc_thermo_plugin.identity.structures import from_record
from gc_thermo_plugin.identity.subjects import Subject
from gc_thermo_plugin.resolution.components import Component
from gc_thermo_plugin.resolution.resolve import resolve_all, resolve_subject

BATCH = 100
EXCEPTION = "no exception but EstimationError"
Row = dict[str, Any]


def audit(numbers: list[int]) -> list[Row]:
    database, rows, subjects = get_pubchem_db(), {}, {}
    for number in numbers:
        record = database.search_CAS(number)
        rows[number] = {"CAS": number, "organic": False, "served": False, "findings": []}
        try:
            subjects[number] = Subject(from_record(record, record.CASs), record.CASs, {})
        except gct.EstimationError:
            continue
        rows[number]["organic"] = not subjects[number].substance.unsupported
    organic = [number for number in subjects if rows[number]["organic"]]
    try:
        resolved = dict(zip(organic, resolve_all([subjects[n] for n in organic], "estimates", "PR"), strict=True))
    except Exception:
        # The entry at fault shows below.
        resolved = {}
    for number, subject in subjects.items():
        found = rows[number]["findings"]
        try:
            values = resolved.get(number) or resolve_subject(subject)
            rows[number]["served"] = True
            found.extend(findings(Component(subject, values)))
        except gct.EstimationError as error:
            if rows[number]["served"]:
                found.append(Finding("thermo's objects are built", True, str(error)))
        except Exception as error:
            found.append(Finding(EXCEPTION, False, repr(error)[:200]))
    return list(rows.values())


def read(path: Path) -> dict[int, Row]:
    """The last finished line of each entry."""
    lines = path.read_text().splitlines() if path.exists() else []
    return {row["CAS"]: row for row in (json.loads(line) for line in lines if line.endswith("}"))}


def violations(row: Row) -> list[Finding]:
    return [finding for finding in (Finding(*each) for each in row["findings"]) if finding.rule != FLASHES]


def flashes(row: Row) -> bool:
    return any(rule == FLASHES for rule, *_ in row["findings"])


def report(rows: list[Row], examples: int) -> None:
    organic = [row for row in rows if row["organic"]]
    print(f"{len(rows)} entries, of which {sum(row['served'] for row in rows)} have values.")
    print(f"{sum(map(flashes, organic))} of {len(organic)} organic compounds flash.\n")
    counts = Counter(key for row in rows for key in {(f.rule, f.told) for f in violations(row)})
    rules = sorted({rule for rule, _ in counts})
    of_organic = Counter(rule for row in organic for rule in {f.rule for f in violations(row) if f.told})
    print_table(
        ["Rule", "Broken, with a note", "Of these, organic", "Broken in silence"],
        [[rule, counts[rule, True], of_organic[rule], counts[rule, False]] for rule in rules],
    )
    for rule in rules:
        silent = [(row["CAS"], f.detail) for row in rows for f in violations(row) if f.rule == rule and not f.told]
        for number, detail in silent[:examples]:
            print(f"{rule}: {get_pubchem_db().search_CAS(number).CASs}: {detail}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("file", type=Path, help="where the findings are kept")
    parser.add_argument("--jobs", type=int, default=os.cpu_count())
    parser.add_argument("--sample", type=int, help="only so many entries, seeded")
    parser.add_argument("--redo", choices=["silent", "flagged"], help="audit those entries of the file again")
    parser.add_argument("--examples", type=int, default=5, help="how many silent violations of each rule to list")
    given = parser.parse_args()
    numbers = sorted(record.CAS for record in get_pubchem_db())
    random.Random(0).shuffle(numbers)
    numbers, done = numbers[: given.sample], read(given.file)

    def is_due(row: Row | None) -> bool:
        if row is None or not given.redo:
            return row is None and not given.redo
        is_stuck = row["organic"] and not flashes(row)
        return is_stuck or any(given.redo == "flagged" or not finding.told for finding in violations(row))

    due = [number for number in numbers if is_due(done.get(number))]
    batches = [due[start : start + BATCH] for start in range(0, len(due), BATCH)]
    with multiprocessing.Pool(given.jobs, _quiet) as pool, given.file.open("a") as file:
        for rows in pool.imap_unordered(audit, batches):
            print("", *map(json.dumps, rows), sep="\n", end="", file=file, flush=True)
    done = read(given.file)
    report([done[number] for number in numbers if number in done], given.examples)


def _quiet() -> None:
    warnings.simplefilter("ignore")
    threadpool_limits(1)


if __name__ == "__main__":
    main()
