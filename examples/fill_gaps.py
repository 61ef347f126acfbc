"""An existing thermo script, with one line added: thermo's own classes now have the constants that they lacked."""

from thermo import Chemical, Mixture

import gc_thermo_plugin as gct

gct.install()

paracetamol = Chemical("paracetamol")
print(f"paracetamol: Tb {paracetamol.Tb:.0f} K, Tc {paracetamol.Tc:.0f} K from {paracetamol.Tc_method}")

mixture = Mixture(["safrole", "toluene"], zs=[0.5, 0.5], T=350)
print(f"safrole and toluene at 350 K: {mixture.rho:.0f} kg/m3")
for component in gct.sources(mixture):
    print(f"estimated for {component.name}: {', '.join(component.estimated) or 'nothing'}")
