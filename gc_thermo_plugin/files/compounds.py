"""Tables of compounds: which column names each compound, and which hold known values."""

import os
import re
from functools import partial
from pathlib import Path
from typing import Any

from ..errors import EstimationError
from ..identity.subjects import is_structure_or_cut
from ..property_records import PROPERTIES
from . import text
from .outputs import earlier_output, without_copies
from .sd_files import GENERIC, UNREADABLE, sd_table
from .table import FRAME, MISSING, Column, InputTable, Row, Vocabulary, open_table

#: In order of preference. A row whose cell is empty falls to the next.
IDENTIFIERS = {
    "isomeric smiles": ("isomeric smiles", "isomericsmiles", "isosmiles"),
    "smiles": ("smiles",),
    "cxsmiles": ("cxsmiles",),
    "canonical smiles": ("canonical smiles", "canonicalsmiles"),
    "connectivity smiles": ("connectivity smiles", "connectivitysmiles"),
    "romol": ("romol",),
    "inchi": ("inchi",),
    "identifier": ("identifier",),
    "cas": ("cas", "casrn", "cas number", "cas no", "cas no.", "cas rn"),
    "name": ("name",),
    "compound": ("compound", "chemical", "component", "substance", "molecule", "compound name"),
    "iupac name": ("iupac name", "iupacname"),
    "structure": ("structure",),
    "mol": ("mol",),
    "inchikey": ("inchikey", "inchi key"),
    "id": ("id",),
}
VOCABULARY: Vocabulary = {
    **{alias: (key, None) for key, aliases in IDENTIFIERS.items() for alias in aliases},
    **{name.lower().replace("_", " "): (name, about.unit) for name, about in PROPERTIES.items()},
    **{words: (name, about.unit) for name, about in PROPERTIES.items() for words in about.headers},
}
# A CXSMILES ends in a space and bars, which may hold commas and semicolons.
_EXTENSION = r"\s+\|[^|]*\|"


def open_compounds(source: Any, vocabulary: Vocabulary = VOCABULARY) -> InputTable:
    """A table, an SD file, or a list with one identifier on each line."""
    path = Path(source) if isinstance(source, str | os.PathLike) else None
    if path and path.suffix.lower() in (".sdf", ".sd", ".mol"):
        return sd_table(path, vocabulary)
    is_smi = path is not None and path.suffix.lower() in (".smi", ".smiles", ".cxsmiles")
    table = None if is_smi else open_table(source, vocabulary, partial(without_copies, vocabulary))
    if table and table.columns.keys() & IDENTIFIERS.keys():
        return table
    if path and not table and not (head := text.first_bytes(path)).startswith(b"PK\x03\x04"):
        rows = partial(_list_rows, path, text.encoding_of(path, head), is_smi)
        first = next(rows(), (0, [""]))[1][0]
        if is_smi:
            return InputTable(str(path), ["smiles", "name"], {"smiles": Column(0, "", None)}, rows)
        # A comma between digits belongs to a name, such as 1,2-dichloroethane.
        if not re.search(r"[;\t]|(?<!\d),|,(?!\d)", re.sub(_EXTENSION, "", first)):
            return InputTable(str(path), ["identifier"], {"identifier": Column(0, "", None)}, rows)
    name = table.name if table else source if path else FRAME
    raise EstimationError(f"{name} has no column that names the compounds: head one with smiles, inchi, cas or name")


def identifier_of(table: InputTable, row: Row) -> Any:
    if row.problem:
        raise EstimationError(row.problem)
    cells = {key: row.cells[table.columns[key].position] for key in IDENTIFIERS if key in table.columns}
    for key, raw in cells.items():
        if is_structure_or_cut(raw):
            return raw
        # Saved as text, a column of RDKit molecules holds their addresses or pictures. Na is sodium.
        if key in ("romol", "mol") or ((cell := table.text(row, key)).lower() in MISSING and cell != "Na"):
            continue
        if cell == UNREADABLE:
            raise EstimationError(f"the molfile at line {row.line} cannot be read")
        if cell == GENERIC:
            raise EstimationError(f"the molfile at line {row.line} is a query or a polymer: give one molecule")
        if "smiles" not in key:
            return next(filter(is_structure_or_cut, cells.values()), cell) if key != "inchi" else cell
        # PubChem's canonical SMILES leave out the stereochemistry that its InChI holds.
        if key != "smiles" and not re.search(r"[@/\\]", cell) and re.search("/[bt]", table.text(row, "inchi")):
            return table.text(row, "inchi")
        return cell if cell.lower().startswith("smiles=") else f"smiles={cell}"
    raise EstimationError("the identifier is empty")


def known_of(table: InputTable, row: Row) -> dict[str, float]:
    """The user's own values. The estimates in an earlier output of `batch` are not among them."""
    values = {name: own_value(table, row, name) for name in table.columns if name in PROPERTIES}
    return {name: value for name, value in values.items() if value is not None}


def own_value(table: InputTable, row: Row, name: str) -> float | None:
    value, earlier = table.number(row, name), earlier_output(tuple(table.header))
    if value is None or earlier is None or earlier.results.get(name) != table.columns[name].position:
        return value
    return value if earlier.is_own(table, row, name, partial(identifier_of, table, row)) else None


def _list_rows(path: Path, encoding: str, is_smi: bool) -> text.Rows:
    for number, line in enumerate(text.lines(path, encoding), 1):
        if (entry := line.strip()) and not entry.startswith("#"):
            parts = re.match(rf"(\S+(?:{_EXTENSION})?)\s*(.*)", entry) if is_smi else None
            cells = list(parts.groups()) if parts else [entry.strip('"')]
            if cells[0].lower() != "smiles":
                yield number, cells
