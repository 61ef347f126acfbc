"""A solvent that is in no database: its bubble point with toluene, how sure that is, and what to measure."""

import gc_thermo_plugin as gct

ESTER = "CCCC(C)C(CC)COC(=O)CC(C)C"

gct.register("new ester", ESTER)
print(gct.flash_uncertainty(["new ester", "toluene"], [0.8, 0.2], P=101325, VF=0, model="auto", samples=50))

print("\nOnce its boiling point is measured:")
gct.register("new ester", ESTER, known={"Tb": "247 C"})
print(gct.flash_uncertainty(["new ester", "toluene"], [0.8, 0.2], P=101325, VF=0, model="auto", samples=50))
