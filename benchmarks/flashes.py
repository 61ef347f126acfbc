"""Flashes seeded random mixtures at each kind of specification, and judges every answer.

    python benchmarks/flashes.py --model auto --count 1000 --log auto.jsonl

A run that is stopped goes on from its log. `--stock` scores thermo's own flash on the same phases.
"""

import argparse
import json
import os
import random
import signal
import time
import warnings
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from itertools import pairwise
from pathlib import Path
from statistics import median
from typing import Any, NamedTuple

import numpy as np
import thermo
from common import print_table
from flash_judge import fault

import gc_thermo_plugin as gct

GASES = ["methane", "ethane", "propane", "nitrogen", "carbon dioxide", "hydrogen sulfide", "hydrogen", "ethylene"]
HYDROCARBONS = ["butane", "pentane", "hexane", "heptane", "octane", "decane", "hexadecane", "cyclohexane", "benzene"]
HYDROCARBONS += ["toluene", "p-xylene", "1-hexene"]
POLAR = ["methanol", "ethanol", "2-propanol", "1-butanol", "acetone", "2-butanone", "ethyl acetate", "diethyl ether"]
POLAR += ["tetrahydrofuran", "chloroform", "dichloromethane", "acetonitrile", "pyridine", "phenol", "ethylene glycol"]
KINDS = ("T-P", "P-VF", "T-VF", "P-H", "P-S")
#: Seconds, after which a flash counts as hung.
PATIENCE = 10


class Case(NamedTuple):
    ids: list[str]
    zs: list[float]
    T: float
    P: float
    VF: float


def case_of(seed: int, gases: bool = True) -> Case:
    """Two to eight components. Two mixtures in five hold water, as many hold gases, and one in ten has a zero."""
    generator = random.Random(seed)
    size = generator.randint(2, 8)
    ids = ["water"] if generator.random() < 0.4 else []
    gassy = generator.random() < 0.4 and gases
    if gassy:
        ids += generator.sample(GASES, generator.randint(1, min(3, size - len(ids))))
    ids += generator.sample(generator.choice([HYDROCARBONS, POLAR, HYDROCARBONS + POLAR]), size - len(ids))
    amounts = [generator.expovariate(1) for _ in ids]
    if generator.random() < 0.1:
        amounts[generator.randrange(size)] = 0.0
    P = 10 ** generator.uniform(4, 7 if gassy else 6)
    VF = generator.choice([0.0, 1.0, generator.random(), generator.random()])
    return Case(ids, [amount / sum(amounts) for amount in amounts], generator.uniform(275, 450), P, VF)


def flasher_for(case: Case, model: str) -> Any:
    options = {} if model == "auto" else {"liquids": 2 if "water" in case.ids else 1}
    return gct.flasher(case.ids, model, **options, **({"allow_missing": True} if model == "UNIFAC" else {}))


def stock_of(flasher: Any) -> Any:
    kind = thermo.FlashVLN if len(flasher.liquids) > 1 else thermo.FlashVL
    liquids = {"liquids": flasher.liquids} if len(flasher.liquids) > 1 else {"liquid": flasher.liquid}
    return kind(flasher.constants, flasher.correlations, gas=flasher.gas, **liquids)


def specifications(case: Case, flasher: Any) -> Iterator[tuple[str, dict[str, float]]]:
    """H and S lie between those of the cold liquid and the hot gas, so that most fall where the feed boils."""
    yield "T-P", {"T": case.T, "P": case.P}
    yield "P-VF", {"P": case.P, "VF": case.VF}
    yield "T-VF", {"T": case.T, "VF": case.VF}
    cold, hot = flasher.liquids[0].to(T=280.0, P=case.P, zs=case.zs), flasher.gas.to(T=500.0, P=case.P, zs=case.zs)
    share = (case.T - 275) / 175
    yield "P-H", {"P": case.P, "H": cold.H() + share * (hot.H() - cold.H())}
    yield "P-S", {"P": case.P, "S": hot.S() + share * (cold.S() - hot.S())}


@contextmanager
def patience() -> Iterator[None]:
    def give_up(signal_number: int, frame: Any) -> None:
        if f"{os.sep}thermo{os.sep}" in frame.f_code.co_filename:
            raise TimeoutError(f"no answer in {PATIENCE} s")

    signal.signal(signal.SIGVTALRM, give_up)
    signal.setitimer(signal.ITIMER_VIRTUAL, PATIENCE, 0.001)  # it repeats, since thermo swallows errors
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)


def outcome(flasher: Any, zs: list[float], specs: dict[str, float]) -> dict[str, Any]:
    """Right, wrong, refused (with an `EstimationError`) or crashed; why; and the processor time."""
    start = time.process_time()
    try:
        with patience():
            state = flasher.flash(zs=zs, **specs)
    except Exception as error:
        verdict = "refused" if isinstance(error, gct.EstimationError) else "crashed"
        return {"verdict": verdict, "why": f"{type(error).__name__}: {error}", "seconds": time.process_time() - start}
    seconds = time.process_time() - start
    why = fault(flasher, zs, specs, state)
    ours = (state.flash_convergence or {}).get("replaced_thermo")
    return {"verdict": "wrong" if why else "right", "why": why, "seconds": seconds, "ours": ours}


def crosses(flasher: Any, zs: list[float], specs: dict[str, float]) -> bool:
    """Whether a scan by flashes at T and P shows a state with the vapour fraction that was refused."""
    if "P" in specs:
        Tcs = [Tc for Tc, z in zip(flasher.constants.Tcs, zs, strict=True) if z]
        scan = [{"T": T, "P": specs["P"]} for T in np.geomspace(0.4 * np.dot(zs, flasher.constants.Tcs), max(Tcs), 50)]
    else:
        scan = [{"T": specs["T"], "P": P} for P in np.geomspace(1e3, 1e8, 50)]
    states = []
    for point in scan:
        with suppress(gct.EstimationError):
            states.append(flasher.flash(zs=zs, **point))
    for a, b in pairwise(states):
        boiling = [state for state in (a, b) if 0 < state.VF < 1]
        low, high = sorted([a.VF, b.VF])
        if specs["VF"] in (0, 1):  # beside a state that boils, one phase alone may be on either side of the envelope
            if len(boiling) == 1 and specs["VF"] in (low, high) and abs(boiling[0].VF - specs["VF"]) < 0.1:
                return True
        elif len(boiling) == 2 and low <= specs["VF"] <= high:
            return True
    return False


def records_of(seed: int, model: str, stock: bool = False) -> Iterator[dict[str, Any]]:
    case = case_of(seed, gases=model != "UNIFAC")
    flasher = flasher_for(case, model)
    for kind, specs in specifications(case, flasher):
        record = outcome(stock_of(flasher) if stock else flasher, case.zs, specs)
        if "VF" in specs and (record["why"] or "").startswith("NoSuchState") and not crosses(flasher, case.zs, specs):
            record["verdict"] = "no such state"
        yield {"seed": seed, "kind": kind, **record}


def score(model: str, count: int, log: Path, stock: bool) -> None:
    records = list(map(json.loads, log.read_text().splitlines())) if log.exists() else []
    for seed in sorted(set(range(count)) - {record["seed"] for record in records}):
        new = list(records_of(seed, model, stock))
        with log.open("a") as file:
            file.writelines(json.dumps(record) + "\n" for record in new)
        records += new
    verdicts = ["right", "no such state", "refused", "wrong", "crashed"]
    rows = []
    for kind in KINDS:
        own = [record for record in records if record["kind"] == kind and record["seed"] < count]
        counts, seconds = Counter(record["verdict"] for record in own), [record["seconds"] for record in own]
        ours = sum(bool(record.get("ours")) for record in own)
        rows.append([kind, *(counts[verdict] for verdict in verdicts), ours, 1000 * median(seconds), max(seconds)])
    print_table([model, *verdicts, "by our solver", "median, ms", "longest, s"], rows)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--model", default="auto")
    parser.add_argument("--count", type=int, default=1000)
    parser.add_argument("--log", type=Path, default=Path("flashes.jsonl"))
    parser.add_argument("--stock", action="store_true")
    arguments = parser.parse_args()
    warnings.simplefilter("ignore")
    score(arguments.model, arguments.count, arguments.log, arguments.stock)


if __name__ == "__main__":
    main()
