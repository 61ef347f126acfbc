"""An outside estimator: Guldberg's rule, that a liquid boils at about two thirds of its critical temperature."""

from collections.abc import Mapping
from typing import Any

import gc_thermo_plugin as gct


class Guldberg(gct.PropertyProvider):
    name = "guldberg"
    citation = "Guldberg's rule: Tc = 1.5 Tb"
    properties = ("Tc",)
    needs = {"Tb": ("Tc",)}

    def declines(self, molecule: Any) -> str | None:
        """Unlike the built-in methods, it takes metal compounds too."""
        return "it is a salt or a mixture" if "." in molecule.smiles else None

    def estimate(self, molecule: Any, known: Mapping[str, float], **options: Any) -> gct.Prediction:
        return gct.Prediction(values={"Tc": 1.5 * known["Tb"]})


@gct.hookimpl
def gc_thermo_estimators() -> list[type[gct.PropertyProvider]]:
    return [Guldberg]
