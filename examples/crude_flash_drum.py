"""From a crude oil's distillation curve to a flash drum."""

from pathlib import Path

import gc_thermo_plugin as gct

curve = Path(__file__).with_name("crude_tbp.csv")
crude = gct.Assay.read(curve, API=36, cuts=12, light_ends={"propane": 0.6, "butane": 1.6})
drum = gct.flasher(crude.components, "auto").flash(T=500, P=3e5, zs=crude.zs)

print(f"{drum.VF:.1%} of the moles and {drum.betas_mass[0]:.1%} of the mass leave as vapour")
for name, x, y in zip(drum.constants.names, drum.liquid0.zs, drum.gas.zs, strict=True):
    print(f"{name:28} liquid {x:.4f}  vapour {y:.4f}")
