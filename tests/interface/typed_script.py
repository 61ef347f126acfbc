"""A user's script, for mypy to check under --strict. It is never run.

A line that is wrong on purpose is marked to be ignored, so that mypy complains if it does not find the mistake.
"""

from collections.abc import Mapping
from pathlib import Path
from typing import assert_type

from matplotlib.figure import Figure

import gc_thermo_plugin as gct
from gc_thermo_plugin import Cut, resolve

known = {"Tb": 520.0, "mul": "2.9 cP at 25 C"}
values = assert_type(resolve("safrole", known), gct.Estimates)
assert_type(values["Tc"], gct.Estimate)
assert_type(values["Tc"].low, float | None)
assert_type(values.curves["mul"], gct.Curve)
assert_type(values.curves["mul"].at(300).value, float)
assert_type(values.why("Tc")[0].rule, str | None)
assert_type(gct.estimate("CCO", "joback", data=Path("mine.csv")), gct.Estimates)
assert_type(gct.explain("CCO").equations(), list[str])
gct.estimate_many(["CCO", "CCC"], jobs=2)
gct.register("mine", "CCO", known)

cut = Cut("255C", SG=0.81, viscosities={"40C": "3 cSt"})
crude = assert_type(gct.Assay.read("crude.csv", API=36, cuts=8), gct.Assay)
assert_type(cut.viscosity.at(300), gct.Estimate)
assert_type(crude.zs, list[float])
assert_type(crude.plot("crude.png"), Figure)

names = ["ethanol", "water"]
flasher = gct.checked(gct.flasher([cut, "methane"], "auto", known={"methane": known}, kij=0.02))
flasher.flash(T=300, P=1e5, zs=[0.5, 0.5])
gct.flasher(crude.components, nrtl={("a", "b"): (100.0, 200.0, 0.3)})
assert_type(gct.model_of(flasher).expected_error, float | None)
assert_type(gct.properties(gct.flasher(["water"]).flash(T=300, P=1e5))["liquid0"]["mu"], gct.Estimate)
assert_type(gct.pair("THF", "water").ln_gamma_inf(300)[0], gct.Estimate)
assert_type(gct.flash_uncertainty(names, [0.5, 0.5], P=1e5, VF=0, model="auto").T, tuple[float, float])
assert_type(gct.plot_Txy(names, model="auto", data={"x": [0.1], "T": [360.0]}), Figure)
assert_type(gct.plot_Pxy(names, 350), Figure)
assert_type(gct.plot_Psat("safrole", known=known), Figure)
assert_type(gct.plot_curve("safrole", "mul"), Figure)

constants, correlations = gct.from_IDs(names)
assert_type(gct.sources(constants), list[gct.Estimates])
assert_type(gct.to_coolprop("safrole"), str)
gct.to_thermosteam(cut, ID="Kerosene")
gct.install()
gct.uninstall()
with gct.fallback("compiled"):
    assert_type(gct.methods(), Mapping[str, gct.PropertyProvider])
error: ValueError = gct.EstimationError("a refusal")
warning: UserWarning = gct.EstimationWarning("a doubt")


@gct.hookimpl
def gc_thermo_estimators() -> list[type[gct.PropertyProvider]]:
    assert_type(gct.Prediction({"Tb": 300.0}).values, dict[str, float])
    return []


gct.resolv("safrole")  # type: ignore[attr-defined]
gct.resolve("safrole", known=520)  # type: ignore[arg-type]
gct.flasher(names, liquids="two")  # type: ignore[arg-type]
gct.plot_Txy(names, modle="auto")  # type: ignore[call-arg]
gct.Cut(500, SG=0.8).plot(path=3)  # type: ignore[arg-type]
