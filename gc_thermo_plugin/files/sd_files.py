"""Opens an SD file as a table."""

import re
from collections.abc import Iterator
from pathlib import Path

from rdkit import Chem, rdBase

from ..errors import EstimationError
from ..identity.structures import why_no_molecule
from . import text
from .table import Column, InputTable, Vocabulary, find_columns

#: These stand in the place of a SMILES.
UNREADABLE, GENERIC = "(unreadable molfile)", "(query or polymer)"


def sd_table(path: Path, vocabulary: Vocabulary) -> InputTable:
    """The structure as SMILES, the title line, and every data field that any record has."""
    encoding = text.encoding_of(path, text.first_bytes(path))
    fields: dict[str, None] = {}
    for _, _, data in _sd_records(path, encoding):
        fields |= dict.fromkeys(data)
        if len(fields) > text.MAX_COLUMNS:
            raise EstimationError(f"{path} has over the limit of {text.MAX_COLUMNS} data fields")

    def rows() -> text.Rows:
        for line, block, data in _sd_records(path, encoding):
            yield line, [_smiles(block), block[0].strip(), *(data.get(name, "") for name in fields)]

    names = [f"{name} (SD field)" if name.lower() in ("smiles", "title") else name for name in fields]
    numeric = {alias: entry for alias, entry in vocabulary.items() if entry[1] is not None}
    header = ["smiles", "title", *names]
    return InputTable(
        str(path), header, {"smiles": Column(0, "", None), **find_columns(str(path), header, numeric)}, rows
    )


def _smiles(block: list[str]) -> str:
    with rdBase.BlockLogs():
        mol = Chem.MolFromMolBlock("\n".join(block))
    if not mol or not mol.GetNumAtoms():
        return UNREADABLE
    return GENERIC if why_no_molecule(mol) else str(Chem.MolToSmiles(mol))


def _sd_records(path: Path, encoding: str) -> Iterator[tuple[int, list[str], dict[str, str]]]:
    block: list[str] = []
    data: dict[str, str] = {}
    start, name, in_data, in_value = 1, "", False, False
    for number, raw in enumerate(text.lines(path, encoding), 1):
        line = raw.rstrip("\r\n")
        if line.rstrip() == "$$$$":
            yield start, block or [""], data
            block, data, start, name, in_data, in_value = [], {}, number + 1, "", False, False
        elif number - start > 20_000:
            raise EstimationError(f"{path}: the record at line {start} has over 20000 lines: is a $$$$ missing?")
        elif not in_data:
            block.append(line)
            in_data = line.startswith("M  END")
        elif not line.strip():
            in_value = False
        # A value lasts to the next blank line, whatever its lines start with.
        elif not in_value and (match := re.match(r">.*?<(.+?)>", line)):
            name, in_value = match[1], True
            data[name] = ""
        elif name:
            data[name] = f"{data[name]}\n{line}".strip()
    if any(line.strip() for line in block):
        yield start, block, data
