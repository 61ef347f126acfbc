"""Every change that we make to thermo, chemicals, thermosteam and CoolProp, and the only code that makes one.

`catalogue.py` lists them, each with its reason, and `docs/patches.md` is made from that list. These modules know
nothing of the rest of the package, so that earlier layers can use them.
"""
