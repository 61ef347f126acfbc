"""Writes an assay for other simulators: an Eclipse E300 fluid, or DWSIM's compounds."""

import json
import os
import warnings
from collections.abc import Sequence
from itertools import combinations
from pathlib import Path
from typing import Any

from thermo.eos import PR

from .._tables import FORMAT_VERSION
from ..errors import EstimationError, EstimationWarning, shown
from ..flashes.building import Setup
from ..mixtures.models import FLASH_NEEDS
from ..mixtures.pairs.sources import by_kij
from ..petroleum.assay import Assay
from ..petroleum.cut import Cut
from ..physics.constants import ATMOSPHERE, R
from ..resolution.components import Component, components
from .writing import replacing, write_file

#: The names by which reservoir simulators know these compounds.
_E300_NAMES = {"7727-37-9": "N2", "124-38-9": "CO2", "7783-06-4": "H2S", "74-82-8": "C1", "74-84-0": "C2"}
_E300_NAMES |= {
    "74-98-6": "C3",
    "75-28-5": "iC4",
    "106-97-8": "C4",
    "78-78-4": "iC5",
    "109-66-0": "C5",
    "110-54-3": "C6",
}
_NEQSIM_HEAVIEST = 1120
_VISCOSITY_TS = (559.67 / 1.8, 669.67 / 1.8)


def export_assay(assay: Assay, path: Any, to: str) -> None:
    if not isinstance(path, str | os.PathLike):
        raise EstimationError(f"{shown(path)} is no path to write to")
    parts = components(assay.components, None, "estimates")
    for part in parts:
        part.require((*FLASH_NEEDS, "Tb", "Vc"), "an export")
    {"e300": _write_e300, "dwsim": _write_dwsim}[to](assay, parts, Path(path))


def _write_e300(assay: Assay, parts: Sequence[Component], path: Path) -> None:
    """Peng-Robinson with its kappa of 1976, to which the cuts' acentric factors belong: hence no PRCORR."""
    names = [_e300_name(part, k) for k, part in enumerate(parts, 1)]
    columns = {
        "TCRIT": [part.values["Tc"].value for part in parts],
        "PCRIT": [part.values["Pc"].value / 1e5 for part in parts],
        "ACF": [part.values["omega"].value for part in parts],
        "MW": [part.subject.substance.MW for part in parts],
        "TBOIL": [part.values["Tb"].value for part in parts],
        "VCRIT": [part.values["Vc"].value * 1000 for part in parts],
        "ZCRIT": list(map(_critical_compressibility, parts)),
        "SSHIFT": list(map(_relative_shift, parts)),
        "PARACHOR": list(map(_parachor, parts)),
        "ZI": assay.zs,
    }
    lines = [f"-- gc-thermo-plugin, format_version {FORMAT_VERSION}. Peng-Robinson (1976); K, bar, m3/kmol."]
    lines += [f"-- {name}: {_one_line(part.subject.name)}" for name, part in zip(names, parts, strict=True)]
    lines += [f"-- Note: {_one_line(note)}" for note in assay.notes]
    lines += ["METRIC", "NCOMPS", f"{len(parts)} /", "EOS", "PR /", "CNAMES", *names, "/"]
    for keyword, values in columns.items():
        lines += [keyword, *(f"  {value:.10g}" for value in values), "/"]
    if len(parts) > 1:
        rows = [[f"{kij:.5f}" for kij in row] for row in _lower_triangle(assay, parts)]
        # Eclipse reads no further than column 132.
        lines += ["BIC", *("  " + " ".join(row[k : k + 14]) for row in rows for k in range(0, len(row), 14)), "/"]
    if (heaviest := max(columns["MW"])) >= _NEQSIM_HEAVIEST:
        text = f"NeqSim will refuse the part of {heaviest:.0f} g/mol: for it, use fewer cuts"
        warnings.warn(text, EstimationWarning, stacklevel=4)
    with replacing(path) as temporary:
        temporary.write_text("\n".join(lines) + "\n", encoding="ascii")


def _e300_name(part: Component, position: int) -> str:
    """A name has eight characters at most."""
    record = part.subject.substance.record
    return _E300_NAMES.get(record and record.CASs) or f"F{position}"


def _one_line(text: str) -> str:
    return " ".join(text.encode("ascii", "replace").decode().split())[:115]


def _critical_compressibility(part: Component) -> float:
    return part.values["Pc"].value * part.values["Vc"].value / (R * part.values["Tc"].value)


def _relative_shift(part: Component) -> float:
    """The volume translation over the co-volume: to the density at 20 C, or for a gas after Péneloux."""
    Tc, Pc, omega = (part.values[name].value for name in FLASH_NEEDS)
    pure = PR(Tc=Tc, Pc=Pc, omega=omega, T=293.15, P=ATMOSPHERE)
    if Tc > 330 and (volume := part.value("Vml_293")):
        return float((pure.V_l if hasattr(pure, "V_l") else pure.V_l_sat(293.15)) - volume) / float(pure.b)
    rackett = 0.29056 - 0.08775 * omega
    return 0.50033 * (0.25969 - rackett) * R * Tc / Pc / float(pure.b)


def _parachor(part: Component) -> float:
    """In (mN/m)^(1/4) cm3/mol, where the vapour's density is negligible."""
    T, curves = min(293.15, part.values["Tb"].value), part.values.curves
    return float((1000 * curves["sigma"](T)) ** 0.25 * curves["Vml"](T) * 1e6)


def _lower_triangle(assay: Assay, parts: Sequence[Component]) -> list[list[float]]:
    """The kij that the model "auto" gives each pair. Two liquid hydrocarbons, which have none, take it as gases do."""
    rows: list[list[float]] = [[] for _ in parts]
    setup = Setup(assay.components, "auto")
    for i, j in combinations(range(len(parts)), 2):
        first, second, record = setup.species[i], setup.species[j], setup.choice.records.get((i, j))
        if record and record.kij is None and first.is_hydrocarbon and second.is_hydrocarbon:
            record = by_kij(first, second, setup.left_out)
        if record is None or record.kij is None:
            names = f"{shown(first.name)} and {shown(second.name)}"
            raise EstimationError(f"no single kij describes {names}, as E300 needs: leave the polar one out")
        rows[j].append(record.kij)
    return rows


def _write_dwsim(assay: Assay, parts: Sequence[Component], folder: Path) -> None:
    """A file for each cut, and the composition. DWSIM has the light ends in its own database."""
    if not folder.parent.is_dir() or folder.is_file():
        raise EstimationError(f"cannot write into {folder}: give a folder that exists, or a new one in one that does")
    names, files = [], {}
    for position, (component, part) in enumerate(zip(assay.components, parts, strict=True), 1):
        name = part.subject.name
        if isinstance(component, Cut):
            name = f"CUT{position:02d}_NBP{component.Tb:.0f}K"
            files[name] = _dwsim_compound(component, part, name, position)
        names.append(name)
    folder.mkdir(exist_ok=True)
    for name, content in files.items():
        with replacing(folder / f"{name}.json") as temporary:
            temporary.write_text(json.dumps(content, indent=1, allow_nan=False) + "\n", encoding="utf-8")
    rows = zip(names, assay.zs, assay.ws, strict=True)
    write_file(folder / "composition.csv", ["name", "mole_fraction", "mass_fraction"], rows)


def _dwsim_compound(cut: Cut, part: Component, name: str, position: int) -> dict[str, Any]:
    """DWSIM counts in kmol and kJ/kg. `IsPF` makes it use its own correlations for petroleum fractions."""
    Tc, Pc, omega, Vc = (part.values[key].value for key in ("Tc", "Pc", "omega", "Vc"))
    (T1, T2), volume = _VISCOSITY_TS, part.values["Vml_293"].value
    formation = {"IG_Enthalpy_of_Formation_25C": "Hfg", "IG_Gibbs_Energy_of_Formation_25C": "Gfg"}
    return {
        "format_version": FORMAT_VERSION,
        "Name": name,
        "ID": 90_000 + position,
        "CAS_Number": "",
        "Formula": cut.formula,
        "Comments": f"{cut.name}, from gc-thermo-plugin",
        "OriginalDB": "Petroleum Assay: gc-thermo-plugin",
        "CurrentDB": "Petroleum Assay: gc-thermo-plugin",
        "Molar_Weight": cut.MW,
        "Normal_Boiling_Point": cut.Tb,
        "NBP": cut.Tb,
        "Critical_Temperature": Tc,
        "Critical_Pressure": Pc,
        "Critical_Volume": 1000 * Vc,
        "Critical_Compressibility": _critical_compressibility(part),
        "Acentric_Factor": omega,
        "Z_Rackett": (volume * Pc / (R * Tc)) ** (1 / (1 + (1 - 293.15 / Tc) ** (2 / 7))),
        **{field: part.values[key].value / cut.MW for field, key in formation.items() if key in part.values},
        "IsPF": 1,
        "PF_MM": cut.MW,
        "PF_SG": cut.SG,
        "PF_Watson_K": cut.watson_K,
        "PF_Tv1": T1,
        "PF_v1": cut.viscosity(T1),
        "PF_Tv2": T2,
        "PF_v2": cut.viscosity(T2),
    }
