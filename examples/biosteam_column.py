"""A BioSTEAM column that takes toluene off an ester that is in no database: its size, its cost, and their spread."""

import biosteam as bst
import numpy as np

import gc_thermo_plugin as gct

ESTER = "CCCC(C)C(CC)COC(=O)CC(C)C"
PRESSURE = 0.2e5  # a vacuum keeps the reboiler cool enough for steam


def design(ester):
    bst.main_flowsheet.clear()
    bst.settings.set_thermo([ester, "Toluene"])
    feed = bst.Stream("feed", Ester=40, Toluene=60, units="kmol/hr", P=PRESSURE)
    feed.T = feed.bubble_point_at_P().T
    column = bst.BinaryDistillation(
        "column", ins=feed, LHK=("Toluene", "Ester"), y_top=0.9999, x_bot=0.001, k=1.3, P=PRESSURE
    )
    bst.main_flowsheet.create_system().simulate()
    return column


def reboiler_duty(column):
    """In kW."""
    return column.reboiler.Q / 3600


def spread(count):
    """The duty and the stages with Tb, and then Tc, Pc and Hvap given that Tb, drawn from their 90 % intervals."""
    random = np.random.default_rng(0)

    def drawn(estimate):
        deviate = random.normal() / 1.645  # 1 at the end of the interval
        return estimate.value * (estimate.high / estimate.low) ** (deviate / 2)

    results = []
    for _ in range(count):
        known = {"Tb": drawn(gct.resolve(ESTER)["Tb"])}
        given_Tb = gct.resolve(ESTER, known)
        known |= {name: drawn(given_Tb[name]) for name in ("Tc", "Pc", "Hvap_Tb")}
        column = design(gct.to_thermosteam(ESTER, ID="Ester", known=known))
        results.append((reboiler_duty(column), column.design_results["Actual stages"]))
    return results


if __name__ == "__main__":
    column = design(gct.to_thermosteam(ESTER, ID="Ester"))
    column.show()
    print(column.results())
    heat = sum(utility.unit_duty for utility in column.heat_utilities)
    print(
        f"\nout less in: {column.F_mass_out - column.F_mass_in:.1e} kg/h, {column.H_out - column.H_in - heat:.1e} kJ/h"
    )
    print(f"reboiler {reboiler_duty(column):.0f} kW, {column.design_results['Actual stages']:.0f} stages")
    low, high = np.quantile(spread(40), [0.05, 0.95], axis=0)
    print(f"90 % of 40 samples: {low[0]:.0f} to {high[0]:.0f} kW, {low[1]:.0f} to {high[1]:.0f} stages")
