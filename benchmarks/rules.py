"""Takes each rule out in turn, over every compound of thermo's database that has stored data, and counts what changes.

A rule that changes nothing should be deleted, unless it is there for a user's own values. The first pass, which finds
where each rule fires, is kept in a file of JSON lines, so a run that was stopped goes on where it was.
"""

import argparse
import json
import multiprocessing
import os
import warnings
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import Any
from unittest import mock

from chemicals.identifiers import get_pubchem_db
from common import print_table
from threadpoolctl import threadpool_limits

import gc_thermo_plugin as gct
from gc_thermo_plugin.identity.structures import from_record
from gc_thermo_plugin.identity.subjects import Subject
from gc_thermo_plugin.resolution.resolve import resolve_subject
from gc_thermo_plugin.resolution.rules import RULES
from gc_thermo_plugin.resolution.rules.definition import Stage
from gc_thermo_plugin.resolution.selection import POLICIES
from gc_thermo_plugin.resolution.sources.constants import stored_values
from gc_thermo_plugin.resolution.sources.vapour_pressure import stored_curves

#: These only say why a source was passed over, so there is nothing to take out.
TESTED = {rule.name: rule for rule in RULES if rule.stage is not Stage.RANK}
#: A CAS number, and a value of `replace`.
Case = tuple[str, str]


def outcome(CAS: str, replace: str) -> tuple[list[Any], list[int]]:
    """Each value with its source, and the number of its notes. The curves are taken under the default policy only."""
    try:
        values = resolve_subject(Subject(from_record(get_pubchem_db().search_CAS(CAS), CAS), CAS, {}), replace)
    except gct.EstimationError:
        return [], []
    found = list(values.values())
    for curve in values.curves.values() if replace == "estimates" else ():
        with suppress(gct.EstimationError):
            found.append(curve.at((curve.Tmin + curve.Tmax) / 2))
    return [(e.value, e.source) for e in found], [len(e.notes) for e in found]


@contextmanager
def watched(fired: set[str]) -> Iterator[None]:
    def watch(name: str, test: Any) -> Any:
        def spy(*arguments: Any) -> Any:
            if found := test(*arguments):
                fired.add(name)
            return found

        return spy

    with ExitStack() as stack:
        for name, rule in TESTED.items():
            stack.enter_context(mock.patch.object(rule, "test", watch(name, rule.test)))
        yield


def firing(numbers: list[str]) -> list[tuple[str, dict[str, list[str]]]]:
    """For each compound and each policy, the rules that fire."""
    rows, fired = [], set[str]()
    with watched(fired):
        for CAS in numbers:
            by_policy = {}
            for replace in POLICIES:
                fired.clear()
                outcome(CAS, replace)
                by_policy[replace] = sorted(fired)
            rows.append((CAS, by_policy))
    return rows


def effect(task: tuple[str, list[Case]]) -> tuple[str, list[Case], list[Case]]:
    """The cases in which a value changes without the rule, and those in which only a note comes or goes."""
    name, cases = task
    of_values, of_notes = [], []
    for case in cases:
        before = outcome(*case)
        with mock.patch.object(TESTED[name], "test", lambda *_: None):
            try:
                after = outcome(*case)
            except (ArithmeticError, ValueError, TypeError):
                after = [], []  # the rule keeps a calculation from failing
        if before != after:
            (of_values if before[0] != after[0] else of_notes).append(case)
    return name, of_values, of_notes


def with_stored_data() -> list[str]:
    def has_data(record: Any) -> bool:
        stored = (value for found in stored_values(record).values() for value in found)
        return any(value.kind != "estimated" for value in stored) or bool(stored_curves(record.CAS))

    return sorted(record.CASs for record in get_pubchem_db() if has_data(record))


def chunks(items: list[Any], size: int = 100) -> list[list[Any]]:
    return [items[start : start + size] for start in range(0, len(items), size)]


def read(path: Path) -> dict[str, dict[str, list[str]]]:
    lines = path.read_text().splitlines() if path.exists() else []
    return dict(json.loads(line) for line in lines if line.endswith("}]"))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("file", type=Path, help="where the first pass is kept")
    parser.add_argument("--jobs", type=int, default=os.cpu_count())
    parser.add_argument("--changes", type=Path, help="write the compounds that each rule changes into this JSON file")
    given = parser.parse_args()
    numbers, done = with_stored_data(), read(given.file)
    with multiprocessing.Pool(given.jobs, _quiet) as pool:
        with given.file.open("a") as file:
            for rows in pool.imap_unordered(firing, chunks([CAS for CAS in numbers if CAS not in done])):
                print("", *map(json.dumps, rows), sep="\n", end="", file=file, flush=True)
        done = read(given.file)
        fires = {
            name: [(CAS, replace) for CAS, row in done.items() for replace in row if name in row[replace]]
            for name in TESTED
        }
        changes: dict[str, tuple[list[Case], list[Case]]] = {name: ([], []) for name in TESTED}
        tasks = [(name, part) for name, cases in fires.items() for part in chunks(cases)]
        for name, of_values, of_notes in pool.imap_unordered(effect, tasks):
            changes[name][0].extend(of_values)
            changes[name][1].extend(of_notes)
    print(f"{len(numbers)} compounds have stored data. Each column counts compounds, under any value of `replace`.\n")
    print_table(
        ["Rule", "Fires", "Changes a value", "Changes only notes"],
        [[name, *(len({CAS for CAS, _ in cases}) for cases in (fires[name], *changes[name]))] for name in TESTED],
    )
    if given.changes:
        given.changes.write_text(json.dumps(changes))


def _quiet() -> None:
    warnings.simplefilter("ignore")
    threadpool_limits(1)


if __name__ == "__main__":
    main()
