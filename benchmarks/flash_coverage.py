"""For how many of thermo's own organic compounds does a Peng-Robinson flash run, and boil at the selected Tb?"""

import warnings
from collections.abc import Callable
from typing import Any

import thermo
from common import organic_records, print_table

import gc_thermo_plugin as gct

COUNT = 1500


def stock_flasher(ids: list[str]) -> Any:
    constants, correlations = thermo.ChemicalConstantsPackage.from_IDs(ids)
    settings = {"Tcs": constants.Tcs, "Pcs": constants.Pcs, "omegas": constants.omegas}
    gas, liquid = (
        phase(thermo.PRMIX, settings, correlations.HeatCapacityGases) for phase in (thermo.CEOSGas, thermo.CEOSLiquid)
    )
    return thermo.FlashPureVLS(constants, correlations, gas, [liquid], [])


def outcome(build: Callable[[list[str]], Any], CAS: str) -> tuple[bool, bool]:
    """Whether a bubble point and a PH flash into the vapour run; and whether it is also within 5 K of Tb."""
    try:
        flasher = build([CAS])
        bubble = flasher.flash(P=101325, VF=0)
        flasher.flash(P=101325, H=flasher.flash(P=101325, VF=1).H() + 2000)
    except Exception as error:
        if build is not stock_flasher:
            print(f"{CAS}: {error!r}"[:170])
        return False, False
    Tb = flasher.constants.Tbs[0]
    return True, Tb is not None and abs(bubble.T - Tb) <= 5


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    records, rows = organic_records(COUNT), []
    for name, build in (("stock thermo", stock_flasher), ("gc-thermo-plugin", gct.flasher)):
        results = [outcome(build, record.CASs) for record in records]
        rows.append([name, *(f"{100 * sum(column) / COUNT:.1f} %" for column in zip(*results, strict=True))])
    print_table(["", "flashes", "and boils within 5 K of its Tb"], rows)
