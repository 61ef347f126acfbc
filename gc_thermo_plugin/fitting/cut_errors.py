"""Measures the errors of cuts on pure hydrocarbons and their blends.

Each is treated as a cut that is known by its Tb and d20 alone. Its 90 % errors become the intervals of cuts.
"""

import csv
import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
import thermo

from .._tables import FORMAT_VERSION, table_path
from ..errors import EstimationError
from ..estimators.measurements import measured_table
from ..petroleum.constants import METHODS, SIMULATED
from ..petroleum.cut import Cut
from ..petroleum.intervals import ANY_METHOD, FILE
from ..petroleum.viscosity import error_scale
from ..physics.viscosity import CST, refutas
from ..property_records import CURVES
from ..resolution.resolve import resolve
from ..structure.molecule import molecule_of

#: A hydrocarbon's measured values by property, with its "MW", "d20", "smiles" and "CAS".
Hydrocarbon = dict[str, Any]
Blend = tuple[list[Hydrocarbon], np.ndarray]
_BY_METHOD = ("MW", "Tc", "Pc", "Vc", "Hvap_Tb", "RI", "Vml_293")
_AVERAGED = ("Hvap_298", "Hfg", "S0g", "Cpg")
_COLD, _WARM = 293.15, 343.15
_HEAVY = 600.0


def hydrocarbons() -> list[Hydrocarbon]:
    """Those of the kinds that petroleum holds: no double or triple bonds, and no rings of three or four."""
    found: dict[str, Hydrocarbon] = defaultdict(dict)
    for row in measured_table():
        if set(row.smiles) <= set("CcH()[]@0123456789"):
            found[row.smiles] |= {row.property: row.value, "smiles": row.smiles, "CAS": row.CAS}
    kept = []
    for h in (h for h in found.values() if h.get("Tb", 0) > 300):
        molecule = molecule_of(h["smiles"])
        # The heaviest are solids at 20 C, so the volume of their liquid is an estimate.
        volume = h.get("Vml_293") or (h["Tb"] > _HEAVY and resolve(f"smiles={h['smiles']}")["Vml_293"].value)
        if volume and all(len(ring) > 4 for ring in molecule.mol.GetRingInfo().AtomRings()):
            kept.append(h | {"MW": molecule.MW, "d20": molecule.MW / volume / 1e6})
    return kept


def blends(pool: Sequence[Hydrocarbon], count: int = 300) -> Iterator[Blend]:
    """Random mole fractions of 4 to 8 hydrocarbons that boil near one another."""
    rng, Tbs = np.random.default_rng(0), np.array([h["Tb"] for h in pool])
    for centre in rng.uniform(320, 560, count):
        chosen = rng.choice(np.argsort(np.abs(Tbs - centre))[:25], rng.integers(4, 9), replace=False)
        yield [pool[k] for k in chosen], rng.dirichlet(np.ones(len(chosen)))


def _mean(blend: Blend, name: str) -> float:
    return float(blend[1] @ [h[name] for h in blend[0]])


def _as_cut(blend: Blend, **options: Any) -> Cut:
    volume = blend[1] @ [h["MW"] / h["d20"] for h in blend[0]]
    return Cut._part(_mean(blend, "Tb"), _mean(blend, "MW") / float(volume), **options)


def _constant_errors(name: str, methods: Sequence[str], samples: Iterator[Blend]) -> dict[str, list[float]]:
    errors = defaultdict(list)
    for blend in samples:
        for method in methods:
            try:
                cut = _as_cut(blend, method=method)
                value = cut.MW if name == "MW" else cut.properties[name].value
            except EstimationError:
                continue
            true = _mean(blend, name)
            errors[method].append((value - true) / cut.MW if name == "Hfg" else math.log(value / true))
    return errors


def _with_curve(pool: Sequence[Hydrocarbon], name: str) -> list[Hydrocarbon]:
    """Without constants to estimate from, thermo has only its correlations of data."""
    found = []
    for h in pool:
        classes = {key: getattr(thermo, CURVES[key].thermo_class) for key in {name, "Vml"}} if h["CAS"] else {}
        curves = {key: cls(CASRN=h["CAS"], extrapolation=None) for key, cls in classes.items()}
        values = {f"{key} {T}": curve.T_dependent_property(T) for key, curve in curves.items() for T in (_COLD, _WARM)}
        if values and all(values.values()):
            found.append(h | values)
    return found


def _viscosity(blend: Blend, T: float) -> float:
    masses = blend[1] * [h["MW"] for h in blend[0]]
    return refutas(masses / masses.sum(), [h[f"mul {T}"] * h[f"Vml {T}"] * 1000 / h["MW"] / CST for h in blend[0]])


def _curve_errors(pool: Sequence[Hydrocarbon]) -> dict[str, list[float]]:
    errors = defaultdict(list)
    for blend in blends(_with_curve(pool, "mul")):
        cold, warm = _viscosity(blend, _COLD), _viscosity(blend, _WARM)
        cut, anchored = _as_cut(blend), _as_cut(blend, viscosities={_WARM: warm * CST})
        errors["viscosity"].append(math.log(cut.viscosity(_COLD) / CST / cold) / error_scale(cold))
        deviation = math.log(anchored.viscosity(_COLD) / CST / cold)
        errors["viscosity slope"].append(deviation / error_scale(cold) / math.log(_WARM / _COLD))
    for name in ("Vml", "kl", "sigma"):
        for blend in blends(_with_curve(pool, name)):
            cut = _as_cut(blend)
            curve = cut.curve(name, {**cut.properties, **cut.given()})
            assert curve
            per_mole = _mean(blend, "MW") / cut.MW if name == "Vml" else 1
            # Vml is given at the colder of the two.
            for T in (_WARM,) if name == "Vml" else (_COLD, _WARM):
                errors[name].append(math.log(curve(T) * per_mole / _mean(blend, f"{name} {T}")))
    return errors


def _ninth_decile(errors: Sequence[float]) -> float:
    return float(np.quantile(np.abs(errors), 0.9)) if errors else 0.0


def build() -> None:
    everything, rows = hydrocarbons(), []
    for name in _BY_METHOD + _AVERAGED:
        pool, methods = [h for h in everything if name in h], METHODS if name in _BY_METHOD else [SIMULATED]
        light = _constant_errors(name, methods, blends(pool))
        heavy = _constant_errors(name, methods, (([h], np.ones(1)) for h in pool if h["Tb"] > _HEAVY))
        for method in methods:
            widths = _ninth_decile(light[method]), max(map(_ninth_decile, (light[method], heavy[method])))
            rows.append([method if name in _BY_METHOD else ANY_METHOD, name, *widths, len(heavy[method])])
    rows += [[ANY_METHOD, name, *[_ninth_decile(errors)] * 2, 0] for name, errors in _curve_errors(everything).items()]
    with table_path(FILE).open("w", encoding="utf-8", newline="") as file:
        file.write(
            f"# format_version {FORMAT_VERSION}. Ninth deciles of |ln(estimate/measured)|, from fitting/cut_errors.py;"
            " Hfg's are in J/g.\n# light: 300 blends that boil from 320 to 560 K. heavy: the pure hydrocarbons above"
            f" {_HEAVY:g} K, if their errors are larger.\n"
        )
        writer = csv.writer(file, lineterminator="\n")
        writer.writerow(["method", "property", "light", "heavy", "heavy_count"])
        writer.writerows([f"{x:.3g}" if isinstance(x, float) else x for x in row] for row in rows)
