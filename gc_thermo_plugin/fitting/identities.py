"""Writes the tables that follow from the installed `chemicals`, CoolProp and OPSIN."""

import csv
import re
from collections.abc import Iterable, Iterator, Sequence
from importlib.metadata import version

from rdkit import Chem

from .._tables import table_path, write_arrays
from ..identity import fluids, synonyms
from ..identity.name_index import is_own_name, listings
from ..identity.opsin import read_name
from ..identity.spelling import plain, squeezed
from ..structure import database

_SPIN_ISOMER = re.compile(r"(?:Ortho|Para)(Hydrogen|Deuterium)")


def fluid_rows() -> Iterator[fluids.ReferenceFluid]:
    from CoolProp.CoolProp import get_aliases, get_fluid_param_string, get_global_param_string

    for name in sorted(get_global_param_string("FluidsList").split(",")):
        if get_fluid_param_string(name, "pure") != "true":
            continue
        CAS, key, inchi = (get_fluid_param_string(name, field) for field in ("CAS", "INCHIKEY", "INCHI"))
        aliases = {squeezed(alias): alias for alias in get_aliases(name) if squeezed(alias) != squeezed(name)}
        if element := _SPIN_ISOMER.fullmatch(name):
            entry, key = listings(name, large=False)[0][1], ""
            smiles = "[HH]" if element[1] == "Hydrogen" else "[2H][2H]"
        elif entry := database.by_CAS(CAS):
            smiles = entry.smiles
        else:
            smiles, aliases[CAS] = Chem.MolToSmiles(Chem.MolFromInchi(inchi)), CAS
        yield fluids.ReferenceFluid(name, entry.CASs if entry else "", smiles, key, "|".join(aliases.values()))


def contested_rows() -> list[tuple[str, str, str]]:
    rows = set()
    for row, _ in database.lines(large=False):
        entry = database.entry_at(row)
        for name in {plain(name) for name in entry.synonyms if entry.smiles and not is_own_name(name, entry)}:
            # The rest are codes and catalogues' lines.
            if re.search("[a-z]{5}", name) and not re.search(r"\d{4}|[;%=_]", name):
                reading = read_name(name)
                if synonyms.compared(name, reading, entry):
                    rows.add((name, reading.smiles, "yes" if reading.is_ambiguous else ""))
    return sorted(rows)


def _write(name: str, source: str, header: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
    with table_path(name).open("w", encoding="utf-8", newline="") as file:
        file.write(f"# {source}\n# Written by `python -m gc_thermo_plugin.fitting`.\n")
        csv.writer(file, lineterminator="\n").writerows([header, *rows])


def build_index() -> None:
    write_arrays(database.INDEX, database.made_index())
    source = f"The pure fluids of CoolProp {version('CoolProp')} (Bell et al. 2014, MIT licence)."
    _write(fluids.TABLE, source, fluids.ReferenceFluid._fields, list(fluid_rows()))


def build_synonyms() -> None:
    source = f"Synonyms in the small tables of chemicals {version('chemicals')} that OPSIN reads as another structure."
    _write(synonyms.TABLE, source, ["name", "smiles", "ambiguous"], contested_rows())
