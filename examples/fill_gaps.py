"""An existing thermo script, with one line added: thermo's own classes now have the constants that they lacked."""

from thermo import Chemical, Mixture

import gc_thermo_plugin as gct

gct.install()

lidocaine = Chemical("lidocaine")
print(f"lidocaine: Tb {lidocaine.Tb:.0f} K, Tc {lidocaine.Tc:.0f} K from {lidocaine.Tc_method}")

mixture = Mixture(["safrole", "toluene"], zs=[0.5, 0.5], T=350)
print(f"safrole and toluene at 350 K: {mixture.rho:.0f} kg/m3")
for component in gct.sources(mixture):
    print(f"estimated for {component.name}: {', '.join(component.estimated) or 'nothing'}")
