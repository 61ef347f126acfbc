"""An ideal organic Rankine cycle in CoolProp, on a fluorinated ether that CoolProp does not have."""

from CoolProp.CoolProp import PropsSI

import gc_thermo_plugin as gct

fluid = "PR::" + gct.to_coolprop("CCOC(C)(C(F)(F)F)C(F)(F)F")
T_condenser, T_boiler = 310.0, 420.0

P_low, h_liquid, density = PropsSI(["P", "H", "D"], "T", T_condenser, "Q", 0, fluid)
P_high, h_vapour, s_vapour = PropsSI(["P", "H", "S"], "T", T_boiler, "Q", 1, fluid)

# The cubic backends take no (P, S) input, so the turbine's outlet is found by bisection on T.
cold, hot = T_condenser + 0.01, T_boiler
while hot - cold > 1e-3:
    T = (cold + hot) / 2
    cold, hot = (T, hot) if PropsSI("S", "T", T, "P", P_low, fluid) < s_vapour else (cold, T)

pump = (P_high - P_low) / density
turbine = h_vapour - PropsSI("H", "T", hot, "P", P_low, fluid)
efficiency = (turbine - pump) / (h_vapour - h_liquid - pump)
print(
    f"{P_low / 1e5:.2f} to {P_high / 1e5:.1f} bar; efficiency {efficiency:.1%}, Carnot {1 - T_condenser / T_boiler:.1%}"
)
