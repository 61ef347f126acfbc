"""What the checks of a flash cost, for speed.py: each pair of times is with them and without, on the same phases."""

import time
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

import numpy as np
from flashes import KINDS, case_of, flasher_for, outcome, specifications, stock_of

import gc_thermo_plugin as gct

MIXTURES = 20
BUBBLE_PRESSURE = "bubble pressure"
LIQUIDS = """
hexane toluene acetone ethanol pentane heptane octane nonane decane undecane dodecane cyclopentane cyclohexane
methylcyclohexane benzene ethylbenzene o-xylene m-xylene p-xylene cumene styrene naphthalene 2-butanone cyclohexanone
methanol 1-propanol 2-propanol 1-butanol 1-pentanol 1-hexanol anisole tetrahydrofuran chlorobenzene pyridine 1-hexene
1-octene 2-pentanone 3-pentanone 1-heptanol 1-octanol
""".split()  # noqa: SIM905


def milliseconds(flasher: Any, zs: list[float], specs: dict[str, float]) -> float:
    """The least of three runs, or one if that is long."""
    times = []
    while len(times) < 3 and sum(times) < 300:
        start = time.process_time()
        flasher.flash(zs=zs, **specs)
        times.append(1000 * (time.process_time() - start))
    return min(times)


def by_kind() -> dict[str, np.ndarray]:
    """A row for each seeded flash of flashes.py that thermo gets right by itself."""
    pairs: dict[str, list[list[float]]] = {kind: [] for kind in (*KINDS, BUBBLE_PRESSURE)}
    for case in map(case_of, range(MIXTURES)):
        checked = flasher_for(case, "auto")
        plain = stock_of(checked)
        for kind, specs in (*specifications(case, checked), (BUBBLE_PRESSURE, {"T": case.T, "VF": 0.0})):
            if outcome(plain, case.zs, specs)["verdict"] == "right":
                with suppress(gct.EstimationError):
                    pairs[kind].append([milliseconds(flasher, case.zs, specs) for flasher in (checked, plain)])
    return {kind: np.array(found) for kind, found in pairs.items()}


def by_size() -> Iterator[list[Any]]:
    """For each kind of flash, the pair of times with 4 components and then with 40, in equal shares."""
    flashers = [gct.flasher(LIQUIDS[:size], "auto") for size in (4, 40)]
    for kind in ("T-P", "P-VF", BUBBLE_PRESSURE):
        row: list[Any] = [kind]
        for checked in flashers:
            zs = [1 / checked.N] * checked.N
            T = checked.flash(P=1e5, VF=0.5, zs=zs).T
            specs = {"T-P": {"T": T, "P": 1e5}, "P-VF": {"P": 1e5, "VF": 0.5}}.get(kind, {"T": T, "VF": 0.0})
            row += [milliseconds(flasher, zs, specs) for flasher in (checked, stock_of(checked))]
        yield row
