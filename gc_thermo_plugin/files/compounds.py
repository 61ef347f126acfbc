"""Tables of compounds: which column names each compound, and which hold known values."""

import os
import re
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import Any

from rdkit import Chem, rdBase

from ..errors import EstimationError
from ..identity.subjects import is_structure_or_cut
from ..provider import PROPERTIES
from . import text
from .table import FRAME, Column, Row, Table, Vocabulary, find_columns, open_table

#: In order of preference. A row whose cell is empty falls to the next.
IDENTIFIERS = {
    "smiles": ("smiles",),
    "canonical smiles": ("canonical smiles", "canonicalsmiles", "isomeric smiles"),
    "inchi": ("inchi",),
    "identifier": ("identifier",),
    "cas": ("cas", "casrn", "cas number", "cas no", "cas no.", "cas rn"),
    "name": ("name",),
    "compound": ("compound", "chemical", "component", "substance", "molecule", "compound name"),
    "id": ("id",),
}
VOCABULARY: Vocabulary = {
    **{alias: (key, None) for key, aliases in IDENTIFIERS.items() for alias in aliases},
    **{name.lower().replace("_", " "): (name, about.unit) for name, about in PROPERTIES.items()},
    "boiling point": ("Tb", "K"),
    "melting point": ("Tm", "K"),
}
_UNREADABLE = "(unreadable molfile)"


def open_compounds(source: Any, vocabulary: Vocabulary = VOCABULARY) -> Table:
    """A table, an SD file, or a list with one identifier on each line."""
    path = Path(source) if isinstance(source, str | os.PathLike) else None
    if path and path.suffix.lower() in (".sdf", ".sd", ".mol"):
        return _sd_table(path, vocabulary)
    is_smi = path is not None and path.suffix.lower() in (".smi", ".smiles")
    table = None if is_smi else open_table(source, vocabulary)
    if table and table.columns.keys() & IDENTIFIERS.keys():
        return table
    if path and not table and not (head := text.first_bytes(path)).startswith(b"PK\x03\x04"):
        rows = partial(_list_rows, path, text.encoding_of(path, head), is_smi)
        first = next(rows(), (0, [""]))[1][0]
        if is_smi:
            return Table(str(path), ["smiles", "name"], {"smiles": Column(0, "", None)}, rows)
        # A comma between digits belongs to a name, such as 1,2-dichloroethane.
        if not re.search(r"[;\t]|(?<!\d),|,(?!\d)", first):
            return Table(str(path), ["identifier"], {"identifier": Column(0, "", None)}, rows)
    name = table.name if table else source if path else FRAME
    raise EstimationError(f"{name} has no column that names the compounds: head one with smiles, inchi, cas or name")


def identifier_of(table: Table, row: Row) -> Any:
    if row.problem:
        raise EstimationError(row.problem)
    for key in IDENTIFIERS:
        if cell := table.text(row, key):
            if is_structure_or_cut(raw := row.cells[table.columns[key].position]):
                return raw
            if cell == _UNREADABLE:
                raise EstimationError(f"the molfile at line {row.line} cannot be read")
            return f"smiles={cell}" if "smiles" in key and not cell.lower().startswith("smiles=") else cell
    raise EstimationError("the identifier is empty")


def known_of(table: Table, row: Row) -> dict[str, float]:
    values = {name: table.number(row, name) for name in table.columns if name in PROPERTIES}
    return {name: value for name, value in values.items() if value is not None}


def _list_rows(path: Path, encoding: str, is_smi: bool) -> text.Rows:
    for number, line in enumerate(text.lines(path, encoding), 1):
        if (entry := line.strip()) and not entry.startswith("#"):
            cells = entry.split(None, 1) if is_smi else [entry.strip('"')]
            if cells[0].lower() != "smiles":
                yield number, cells


def _sd_table(path: Path, vocabulary: Vocabulary) -> Table:
    """The structure as SMILES, the title line, and every data field that any record has."""
    encoding = text.encoding_of(path, text.first_bytes(path))
    fields: dict[str, None] = {}
    for _, _, data in _sd_records(path, encoding):
        fields |= dict.fromkeys(data)
        if len(fields) > text.MAX_COLUMNS:
            raise EstimationError(f"{path} has over the limit of {text.MAX_COLUMNS} data fields")

    def rows() -> text.Rows:
        for line, block, data in _sd_records(path, encoding):
            with rdBase.BlockLogs():
                mol = Chem.MolFromMolBlock("\n".join(block))
            smiles = Chem.MolToSmiles(mol) if mol and mol.GetNumAtoms() else _UNREADABLE
            yield line, [smiles, block[0].strip(), *(data.get(name, "") for name in fields)]

    names = [f"{name} (SD field)" if name.lower() in ("smiles", "title") else name for name in fields]
    numeric = {alias: entry for alias, entry in vocabulary.items() if entry[1] is not None}
    header = ["smiles", "title", *names]
    return Table(str(path), header, {"smiles": Column(0, "", None), **find_columns(str(path), header, numeric)}, rows)


def _sd_records(path: Path, encoding: str) -> Iterator[tuple[int, list[str], dict[str, str]]]:
    block: list[str] = []
    data: dict[str, str] = {}
    start, name, in_data = 1, "", False
    for number, raw in enumerate(text.lines(path, encoding), 1):
        line = raw.rstrip("\r\n")
        if line.startswith("$$$$"):
            yield start, block or [""], data
            block, data, start, name, in_data = [], {}, number + 1, "", False
        elif number - start > 20_000:
            raise EstimationError(f"{path}: the record at line {start} has over 20000 lines: is a $$$$ missing?")
        elif not in_data:
            block.append(line)
            in_data = line.startswith("M  END")
        elif match := re.match(r">.*?<(.+?)>", line):
            name = match[1]
            data[name] = ""
        elif name and line.strip():
            data[name] = f"{data[name]}\n{line}".strip()
    if any(line.strip() for line in block):
        yield start, block, data
