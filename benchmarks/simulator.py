"""Random organic compounds as BioSTEAM streams, with and without the fallback, against the selected values."""

import warnings
from contextlib import nullcontext

import numpy as np
from common import organic_records, print_table

import gc_thermo_plugin as gct

COUNT = 100
CHECKS = (
    "boils within 1 K of Tb",
    "its vapour-pressure curve does too",
    "enthalpy of vaporisation within 2 %",
    "liquid density within 2 %",
)


def agreement(tmo, CAS: str, values: gct.Estimates) -> list[bool]:
    """A stream that cannot be built or flashed fails every check."""
    Tb = values["Tb"].value
    try:
        tmo.settings.set_thermo([CAS])
        stream = tmo.Stream(flow=[1.0])
        stream.vle(P=101325, V=0)
        T, liquid_H, volume = stream.T, stream.H, stream.V
        stream.vle(P=101325, V=1)
        return [
            abs(T - Tb) < 1,
            # At 1 atm thermosteam takes a pure liquid's Tb without asking the curve, which a mixture uses.
            stream.chemicals[CAS].Psat(Tb - 1) < 101325 < stream.chemicals[CAS].Psat(Tb + 1),
            abs((stream.H - liquid_H) / values.curves["Hvap"](Tb) - 1) < 0.02,
            abs(volume / values.curves["Vml"](Tb) - 1) < 0.02,
        ]
    except Exception:
        return [False] * len(CHECKS)


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    numbers = [record.CASs for record in organic_records(COUNT)]
    selected = [gct.resolve(CAS) for CAS in numbers]
    import thermosteam

    counts = []
    for context in (nullcontext(), gct.fallback()):
        with context:
            passed = np.array([agreement(thermosteam, *pair) for pair in zip(numbers, selected, strict=True)])
        counts.append([*passed.sum(axis=0), passed.all(axis=1).sum()])
    print_table(
        [f"Of {COUNT} compounds", "stock", "with the fallback"], zip([*CHECKS, "all of these"], *counts, strict=True)
    )
    for CAS, row in zip(numbers, passed, strict=True):
        if not row.all():
            print(CAS, "fails:", ", ".join(check for check, ok in zip(CHECKS, row, strict=True) if not ok))
