"""Do vapour pressures fall from each member of a homologous series to the next?"""

import warnings
from itertools import pairwise

from common import print_table

import gc_thermo_plugin as gct
from gc_thermo_plugin.identity.subjects import identify
from gc_thermo_plugin.physics.cubics import saturation_pressure
from gc_thermo_plugin.resolution.resolve import resolve_all

# Each is the end of a SMILES, behind a chain of 2 to 26 carbons; for the alkanes, to 40.
HEADS = """C C(C)C C=C C#C c1ccccc1 C1CCCCC1 C1CCCC1 c1cccc2ccccc12 O C(C)O OCCO OC C=O C(C)=O C(=O)O C(=O)OC C(=O)OCC
OC=O OC(C)=O N N(C)C C#N C(=O)N F Cl Br I S""".split()  # noqa: SIM905
#: The temperatures, as shares of the lighter member's Tb.
SHARES = (0.7, 0.85, 1)


def by_equation(values: gct.Estimates, T: float) -> float:
    return saturation_pressure(T, *(values[name].value for name in ("Tc", "Pc", "omega"))) or float("nan")


def by_curve(values: gct.Estimates, T: float) -> float:
    return values.curves["Psat"](T)


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    pairs = []
    for head in HEADS:
        members = [identify(f"smiles={'C' * n}{head}") for n in range(2, 41 if head == "C" else 27)]
        pairs += pairwise(resolve_all(members, "estimates", "PR"))
    rows = []
    for name, Psat in (("Peng-Robinson", by_equation), ("the selected curve", by_curve)):
        rises = []
        for light, heavy in pairs:
            ratio = max(Psat(heavy, T) / Psat(light, T) for T in (share * light["Tb"].value for share in SHARES))
            if not ratio < 1:
                rises.append(ratio)
                print(f"{name}: {heavy.name} has up to {ratio:.2f} times the pressure of its lighter neighbour")
        rows.append([name, len(pairs), len(rises), max(rises, default=None)])
    print_table(["Vapour pressure by", "Pairs of neighbours", "It rises in", "Largest ratio"], rows)
