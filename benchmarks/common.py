"""What the benchmarks share."""

import random
from collections.abc import Iterable, Sequence
from typing import Any

from chemicals.identifiers import get_pubchem_db
from rdkit import Chem, RDLogger

from gc_thermo_plugin.structure.molecule import ORGANIC_ELEMENTS

RDLogger.DisableLog("rdApp.*")


def organic_records(count: int, seed: int = 0) -> list[Any]:
    """Random entries of thermo's database that are one neutral molecule with carbon, of the organic elements."""
    records = sorted(get_pubchem_db(), key=lambda record: record.CAS)
    random.Random(seed).shuffle(records)
    found: dict[str, Any] = {}
    for record in records:
        mol = Chem.MolFromSmiles(record.smiles or ".")
        if mol and "." not in record.smiles and not Chem.GetFormalCharge(mol):
            symbols = {atom.GetSymbol() for atom in mol.GetAtoms()}
            if "C" in symbols and symbols <= set(ORGANIC_ELEMENTS):
                found.setdefault(Chem.MolToSmiles(mol), record)
        if len(found) == count:
            break
    return list(found.values())


def print_table(header: Sequence[str], rows: Iterable[Sequence[Any]]) -> None:
    """As Markdown, ready for the docs."""
    for row in (header, ["---"] * len(header), *rows):
        cells = ("" if cell is None else f"{cell:.3g}" if isinstance(cell, float) else str(cell) for cell in row)
        print(f"| {' | '.join(cells)} |")
    print(flush=True)
