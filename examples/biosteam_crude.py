"""A crude oil's cuts through a heater and a flash drum in BioSTEAM."""

from pathlib import Path

import biosteam as bst

import gc_thermo_plugin as gct

curve = Path(__file__).with_name("crude_tbp.csv")
crude = gct.Assay.read(curve, API=36, cuts=8, light_ends={"propane": 0.6, "butane": 1.6})
chemicals = [gct.to_thermosteam(component) for component in crude.components]
bst.settings.set_thermo(chemicals)

feed = bst.Stream("crude", flow=[1000 * z for z in crude.zs], units="kmol/hr", T=330, P=3e5)
heater = bst.HXutility("heater", ins=feed, T=480, rigorous=True)
drum = bst.Flash("drum", ins=heater - 0, outs=("vapour", "liquid"), P=1.5e5, Q=0)
system = bst.System("preflash", path=[heater, drum])
system.simulate()

vapour, liquid = drum.outs
heat = sum(utility.unit_duty for unit in system.units for utility in unit.heat_utilities)
print(f"heater {heat / 3.6e6:.1f} MW; at {vapour.T:.1f} K, {vapour.F_mass / feed.F_mass:.1%} of the mass is vapour")
print(f"out less in: {drum.F_mass_out - feed.F_mass:.1e} kg/h, {drum.H_out - feed.H - heat:.1e} kJ/h")
for chemical in chemicals:
    print(
        f"{chemical.ID:28} vapour {vapour.imass[chemical.ID]:8.0f} kg/h  liquid {liquid.imass[chemical.ID]:8.0f} kg/h"
    )
