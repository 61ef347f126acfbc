"""Runs a job on rows as they come, in their order, here or on workers."""

import os
import warnings
from collections.abc import Iterable, Iterator
from itertools import chain, islice
from typing import Any

from ..errors import EstimationError, EstimationWarning, shown
from ..identity.identifiers import read
from ..identity.structures import SMILES
from .job import Job, Task, reason_for
from .workers import Borrowed, Pool, ordered_map

CHUNK = 100
MAX_WARNINGS = 5


def results(tasks: Iterable[Task], job: Job, jobs: int, executor: Any) -> Iterator[list[Any]]:
    if isinstance(jobs, bool) or not isinstance(jobs, int) or not (jobs == -1 or 1 <= jobs <= 256):
        raise EstimationError(f"jobs={shown(jobs)} is not offered: use 1 to 256, or -1 for every core")
    remaining = _with_names_read(tasks)
    chunks = iter(lambda: list(islice(remaining, CHUNK)), [])
    if executor is None and jobs == 1:
        return chain.from_iterable(map(job, chunks))
    if executor is None:
        job([("CCO", None)])  # loads the tables once, before the workers share them
    workers = Pool(jobs if jobs > 0 else os.cpu_count() or 1) if executor is None else Borrowed(executor)
    return ordered_map(job, chunks, workers, job.failure("the worker process died on this row"))


def _with_names_read(tasks: Iterable[Task]) -> Iterator[Task]:
    """Names are read in this process, so that one index and one OPSIN serve all workers, and warnings are seen."""
    doubts: set[str] = set()
    for task in tasks:
        if isinstance(task, str) or not _is_name(task[0]):
            yield task
            continue
        try:
            molecule = read(task[0])
        except Exception as error:
            yield reason_for(error)
            continue
        if molecule.doubt and molecule.doubt not in doubts and len(doubts) <= MAX_WARNINGS:
            doubts.add(molecule.doubt)
            rest = "more names are in doubt: see the column identity_match"
            warnings.warn(molecule.doubt if len(doubts) <= MAX_WARNINGS else rest, EstimationWarning, stacklevel=2)
        yield molecule, task[1]


def _is_name(identifier: Any) -> bool:
    """Or a formula or a number: any text that is not plainly a structure."""
    return (
        isinstance(identifier, str)
        and not identifier.lower().startswith(("smiles=", "inchi="))
        and not SMILES.fullmatch(identifier)
    )
