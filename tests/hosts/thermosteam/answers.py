"""Prints a wide sample of the package's answers as JSON. The argument says when thermosteam is imported."""

import json
import pickle
import sys
import warnings

if sys.argv[1:] == ["before"]:
    import thermosteam  # noqa: F401

import pytest
import thermo

import gc_thermo_plugin as gct

ESTER = "CCCC(C)C(CC)COC(=O)CC(C)C"
IDS = [ESTER, "safrole", "triolein", "glycerol", "R134a", "107-74-4", "tetramethyllead", "C2H6O", "AceticAcid", "NMP"]


def settings():
    classes = [thermo.TDependentProperty, thermo.TPDependentProperty, thermo.VolumeLiquid, thermo.VolumeGas]
    held = [{name: repr(value) for name, value in vars(cls).items()} for cls in classes]
    return held, id(sys.modules["chemicals.identifiers"].pubchem_db)


def answers():
    found = {}
    for identifier in [*IDS, gct.Cut(550, SG=0.85)]:
        values = gct.resolve(identifier)
        constants, correlations = gct.from_IDs([identifier])
        objects = [getattr(correlations, kind)[0] for kind in correlations.pure_correlations]
        with gct.fallback():
            chemical = thermo.Chemical(identifier, T=350)
        found[str(identifier)] = [
            repr(values),
            {name: curve.at(350) for name, curve in values.curves.items()},
            {name: getattr(constants, name) for name in constants.properties},
            [[c.method, getattr(c, "method_P", None), c.T_dependent_property(350)] for c in objects],
            [getattr(chemical, name) for name in ("CAS", "Tc", "rho", "mu", "k", "Cp", "Psat", "rhos", "permittivity")],
            repr(gct.sources(chemical)),
        ]
    for model in ("PR", "UNIFAC", "auto"):
        for ids in ([ESTER, "toluene"], ["glycerol", "water"], ["1,1-diethoxyethane", "ethanol"]):
            state = gct.flasher(ids, model).flash(P=101325, VF=0.3, zs=[0.5, 0.5])
            found[f"{model} {ids}"] = state.T, state.H(), state.rho_mass(), state.liquid0.mu(), state.gas.k()
    with gct.fallback():
        stream = thermo.Stream(["safrole", ESTER, "toluene"], zs=[0.2, 0.3, 0.5], m=1.0)
        found["stream"] = stream.rho, stream.mu, stream.Cp, (stream + stream).m
    return found


def imported_before():
    held = settings()
    print(json.dumps(answers()))
    assert settings() == held


def imported_after():
    print(json.dumps(answers()))
    early = pickle.dumps(gct.flasher([ESTER, "toluene"]))
    assert "thermosteam" not in sys.modules
    with gct.fallback():
        import thermosteam

        assert thermosteam.Chemical(ESTER).Tc == gct.resolve(ESTER)["Tc"].value
    assert thermosteam.Chemical("safrole").omega < 0
    assert pickle.loads(early).flash(P=101325, VF=0.5, zs=[0.5, 0.5]).VF == pytest.approx(0.5)
    print(json.dumps(answers()))


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    {"before": imported_before, "after": imported_after}[sys.argv[1]]()
