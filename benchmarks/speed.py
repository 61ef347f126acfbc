"""Speed beside the peers, and growth with the size of a file: python benchmarks/speed.py [peers|scale]"""

import contextlib
import gc
import os
import subprocess
import sys
import tempfile
import time
import warnings
from collections.abc import Callable, Sequence
from functools import partial
from itertools import cycle, islice
from pathlib import Path
from typing import Any

from common import organic_records, print_table
from rdkit import Chem
from thermo import ChemicalConstantsPackage
from thermo.group_contribution.joback import Joback
from threadpoolctl import threadpool_limits

import gc_thermo_plugin as gct

COMMON = [
    "toluene",
    "ethanol",
    "acetone",
    "hexane",
    "safrole",
    "phenol",
    "aniline",
    "pyridine",
    "ibuprofen",
    "limonene",
]
COMMAND = [sys.executable, "-m", "gc_thermo_plugin"]
# A child's peak memory counts its parent's, so a small process stands between.
MEASURE = """
import resource, subprocess, sys
subprocess.run(sys.argv[1:], check=True)
print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)
"""


def per_item(call: Callable[[Any], Any], items: Sequence[Any]) -> float:
    """Milliseconds. The first item only loads the tables; a failure counts with the time that it took."""
    start = 0.0
    for k, item in enumerate(items):
        with contextlib.suppress(ValueError, TypeError, ZeroDivisionError):
            call(item)
        start = start if k else time.perf_counter()
    return 1000 * (time.perf_counter() - start) / (len(items) - 1)


def peers() -> None:
    from ugropy import abdulelah_gani

    records = organic_records(20_000)
    smiles = [record.smiles for record in records[:3001]]
    gc.freeze()  # or each collection would walk the whole database, at the cost of whoever runs then
    ours = {m: per_item(partial(gct.estimate, method=m), smiles) for m in ("joback", "marrero-gani", "best")}
    together = per_item(partial(gct.estimate_many, intervals=True), [smiles[:1], smiles[1:]]) / (len(smiles) - 1)
    joback = per_item(lambda text: Joback(text).estimate(), smiles)
    ugropy = per_item(lambda text: abdulelah_gani.get_groups(text, "smiles"), smiles)
    tens = [[record.CASs for record in records[k : k + 10]] for k in range(3010, 4020, 10)]
    builders = gct.from_IDs, ChemicalConstantsPackage.from_IDs
    commands = (
        [*COMMAND, "estimate", "CCCC(C)C(CC)COC(=O)CC(C)C"],
        [sys.executable, "-c", "import thermo; thermo.Chemical('toluene')"],
    )
    processes = [
        per_item(partial(subprocess.run, check=True, capture_output=True), [command] * 6) for command in commands
    ]
    many = [record.smiles for record in records]
    jobs = [per_item(partial(gct.estimate_many, jobs=n), [many[:10], many]) / len(many) for n in (2, 1)]
    rows = [
        ("Joback, all properties", "thermo's `Joback`", ours["joback"], joback),
        ("Marrero-Gani, three orders", "ugropy's `abdulelah_gani`", ours["marrero-gani"], ugropy),
        ("`best`, all properties with intervals, by `estimate_many`", "the same", together, ugropy),
        ("the same, by one `estimate` at a time", "the same", ours["best"], ugropy),
        ("`from_IDs`, ten common compounds", "thermo's `from_IDs`", *(per_item(b, [COMMON] * 30) for b in builders)),
        ("`from_IDs`, ten random ones, nearly all estimated", "the same", *(per_item(b, tens) for b in builders)),
        ("`gc-thermo estimate`, whole process", "Python making one `Chemical`", *processes),
        ("`jobs=2`, for each of 20,000 rows", "`jobs=1`", *jobs),
    ]
    print_table(
        ["job", "peer", "ours, ms", "peer, ms", "peer / ours"],
        [[a, b, f"{x:.4g}", f"{y:.4g}", y / x] for a, b, x, y in rows],
    )
    print(f"RDKit's parsing alone: {per_item(Chem.MolFromSmiles, smiles):.3f} ms\n")


def scale() -> None:
    """The database has fewer than 100,000 organic compounds, so some recur; no result is cached."""
    smiles, rows = [record.smiles for record in organic_records(50_000)], []
    with tempfile.TemporaryDirectory() as folder:
        source, output = Path(folder, "in.csv"), Path(folder, "out.csv")
        for count in (10_000, 30_000, 100_000):
            source.write_text("\n".join(["smiles", *islice(cycle(smiles), count)]))
            start = time.perf_counter()
            command = [sys.executable, "-c", MEASURE, *COMMAND, "batch", source, "-o", output, "--intervals"]
            peak = int(subprocess.run(command, check=True, capture_output=True).stdout)
            seconds = time.perf_counter() - start
            rows.append([f"{count:,}", seconds, 1000 * seconds / count, peak // 1024])
    print_table(["rows", "s", "ms a row", "peak MB"], rows)


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    os.environ["OPENBLAS_NUM_THREADS"] = "1"
    threadpool_limits(1)
    for part in (peers, scale):
        if part.__name__ in sys.argv or len(sys.argv) == 1:
            part()
