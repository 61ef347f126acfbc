"""Speed beside the peers, and its growth with size: python benchmarks/speed.py [peers|components|scale]"""

import contextlib
import gc
import os
import subprocess
import sys
import tempfile
import time
import warnings
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import chain, cycle, islice
from pathlib import Path
from typing import Any

import numpy as np
from common import organic_records, print_table
from flash_speed import by_kind, by_size
from flashes import KINDS
from thermo import ChemicalConstantsPackage
from thermo.group_contribution.joback import Joback
from threadpoolctl import threadpool_limits

import gc_thermo_plugin as gct
from gc_thermo_plugin.structure.database import is_mixture_number

# These load what a process loads only once: each model, the large table of names, and scipy's interpolation.
WARM_UP = ["thymol", "aspirin", "1-octanol", "nitromethane", "formamide", "cyclohexanol", "acetic acid", "coumarin"]
COMMON = """
water methane nitrogen benzene methanol cyclohexanone camphor nitrobenzene chloroform furfural
toluene ethanol acetone hexane safrole phenol aniline pyridine ibuprofen limonene
propane heptane ethylbenzene 1-butanol glycerol acetonitrile naphthalene vanillin styrene morpholine
octane cyclohexane 2-propanol dichloromethane tetrahydrofuran caffeine benzaldehyde sulfolane anisole menthol
decane cumene 1-hexanol 2-butanone chlorobenzene triethylamine quinoline eugenol biphenyl thiophene
""".strip().splitlines()
COMMAND = [sys.executable, "-m", "gc_thermo_plugin"]
README_FLASH = [
    *COMMAND,
    "flash",
    "CCCC(C)C(CC)COC(=O)CC(C)C",
    "toluene",
    "--zs",
    "0.5,0.5",
    "--P",
    "1atm",
    "--VF",
    "0",
]
STOCK_FLASH = """
from thermo import PRMIX, CEOSGas, CEOSLiquid, ChemicalConstantsPackage, FlashVL
constants, correlations = ChemicalConstantsPackage.from_IDs(["decane", "toluene"])
settings = {"Tcs": constants.Tcs, "Pcs": constants.Pcs, "omegas": constants.omegas}
gas, liquid = (kind(PRMIX, settings, correlations.HeatCapacityGases) for kind in (CEOSGas, CEOSLiquid))
print(FlashVL(constants, correlations, gas=gas, liquid=liquid).flash(P=101325, VF=0, zs=[0.5, 0.5]).T)
"""
# A child's peak memory counts its parent's, so a small process stands between.
MEASURE = """
import resource, subprocess, sys
subprocess.run(sys.argv[1:], check=True, stdout=subprocess.DEVNULL)
usage = resource.getrusage(resource.RUSAGE_CHILDREN)
print(usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024)
"""
MOLECULES = 500
CRITICAL = ["Tb", "Tc", "Pc", "omega"]
FAILURES = ValueError, TypeError, ZeroDivisionError
#: The job, its peer, the two measurements, and the target for their ratio.
Row = tuple[str, str, float, float, float | None]


def per_item(call: Callable[[Any], Any], items: Sequence[Any], may_fail: Any = FAILURES) -> float:
    """Milliseconds of CPU. The first item only loads the tables; a failure counts with the time that it took."""
    start = 0.0
    for k, item in enumerate(items):
        with contextlib.suppress(*may_fail):
            call(item)
        start = start if k else time.process_time()
    return 1000 * (time.process_time() - start) / (len(items) - 1)


def whole_process(command: Sequence[Any], repeats: int = 1) -> tuple[float, float]:
    """The least seconds of CPU, and the peak MB."""
    runs = [subprocess.check_output([sys.executable, "-c", MEASURE, *command]).split() for _ in range(repeats)]
    return min((float(seconds), float(peak)) for seconds, peak in runs)


def process_rows() -> Iterator[Row]:
    flash, stock = whole_process(README_FLASH, 3), whole_process([sys.executable, "-c", STOCK_FLASH], 3)
    yield "the README's flash, whole process, s", "a stock flash of two database compounds", flash[0], stock[0], 1.2
    yield "its peak memory, MB", "the same", flash[1], stock[1], 1.5
    overview, numpy = whole_process([*COMMAND, "--help"], 5), whole_process([sys.executable, "-c", "import numpy"], 5)
    yield "`gc-thermo --help`, ms", '`python -c "import numpy"`', 1000 * overview[0], 1000 * numpy[0], 2.0


def package_rows(numbers: list[str]) -> Iterator[Row]:
    builders = gct.from_IDs, ChemicalConstantsPackage.from_IDs
    common, random = [ten.split() for ten in COMMON], [numbers[k : k + 10] for k in range(0, len(numbers), 10)]
    for which, tens, target in (("common", common, 1.5), ("random", random, 3.0)):
        for when, repeats in (("new to the process", 1), ("met before", 3)):
            runs = [[per_item(build, [WARM_UP, *tens], may_fail=()) for build in builders] for _ in range(repeats)]
            own, stock = np.min(runs, axis=0).tolist()
            yield f"`from_IDs`, ten {which} compounds, {when}, ms", "stock `from_IDs`", own, stock, target


def flash_rows() -> Iterator[Row]:
    times = by_kind()
    jobs = {"a flash under `auto`": np.concatenate([times[kind] for kind in KINDS])} | times
    for job, pairs in jobs.items():
        yield f"{job}, mean of {len(pairs)}, ms", "the flasher without checks", *pairs.mean(axis=0).tolist(), 1.3


def estimate_rows(smiles: list[str]) -> Iterator[Row]:
    from ugropy import abdulelah_gani

    def together(**options: Any) -> float:
        return per_item(partial(gct.estimate_many, intervals=True, **options), [smiles[:1], smiles[1:]]) / MOLECULES

    def alone(method: str) -> float:
        return per_item(partial(gct.estimate, method=method), smiles)

    ugropy = per_item(lambda text: abdulelah_gani.get_groups(text, "smiles"), smiles)
    yield (
        "`estimate_many`, Tb Tc Pc omega, ms each",
        "ugropy's `abdulelah_gani`",
        together(properties=CRITICAL),
        ugropy,
        0.1,
    )
    yield "`estimate_many`, all constants, ms each", "the same", together(), ugropy, 0.2
    yield "one `estimate` at a time, ms", "the same", alone("best"), ugropy, 0.25
    yield "Marrero-Gani, three orders, ms", "the same", alone("marrero-gani"), ugropy, None
    yield (
        "Joback, ms",
        "thermo's `Joback`",
        alone("joback"),
        per_item(lambda text: Joback(text).estimate(), smiles),
        1 / 3,
    )


def peers() -> None:
    # The database files a few mixtures under one of their compounds, and from_IDs refuses those.
    records = [record for record in organic_records(MOLECULES + 300) if not is_mixture_number(record.CASs)]
    smiles = [record.smiles for record in records[: MOLECULES + 1]]
    numbers = [record.CASs for record in records[MOLECULES + 1 :][:200]]
    gc.freeze()  # or each collection would walk the whole database, at the cost of whoever runs then
    rows = chain(process_rows(), package_rows(numbers), flash_rows(), estimate_rows(smiles))
    print_table(
        ["job", "peer", "ours", "peer's", "ours / peer's", "target"],
        [[job, peer, own, theirs, own / theirs, target] for job, peer, own, theirs, target in rows],
    )


def components() -> None:
    print_table(["flash, ms", "4, checked", "4, without checks", "40, checked", "40, without checks"], by_size())


def scale() -> None:
    """The database has fewer than 100,000 organic compounds, so some recur; no result is cached."""
    smiles, rows = [record.smiles for record in organic_records(50_000)], []
    with tempfile.TemporaryDirectory() as folder:
        source, output = Path(folder, "in.csv"), Path(folder, "out.csv")
        for count in (10_000, 30_000, 100_000):
            source.write_text("\n".join(["smiles", *islice(cycle(smiles), count)]))
            seconds, peak = whole_process([*COMMAND, "batch", source, "-o", output, "--intervals"])
            rows.append([f"{count:,}", seconds, 1000 * seconds / count, peak])
    print_table(["rows", "s", "ms a row", "peak MB"], rows)


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    os.environ["OPENBLAS_NUM_THREADS"] = "1"
    threadpool_limits(1)
    for part in (peers, components, scale):
        if part.__name__ in sys.argv or len(sys.argv) == 1:
            part()
