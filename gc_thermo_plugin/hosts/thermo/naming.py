"""What a text means inside thermo's own classes: whatever stock thermo finds for it, and only then what we do."""

import re
import warnings
from collections.abc import Callable
from typing import Any

from chemicals.elements import serialize_formula
from chemicals.identifiers import check_CAS
from rdkit import Chem, rdBase
from thermo import chemical

from ...errors import EstimationError, EstimationWarning, shown
from ...identity.identifiers import read
from ...identity.refusals import MisleadingNameError
from ...identity.structures import from_record
from ...identity.subjects import Subject, identify
from ...structure.database import loaded
from ...structure.molecule import Molecule
from ..patches.undo_thermosteam import shipped_database

_LONGEST = 2000


def _entry_in_thermo(text: str) -> Any:
    try:
        with shipped_database():
            return chemical.search_chemical(text)
    except (ValueError, IndexError, KeyError):
        return None


def subject_as_in_thermo(ID: Any, entry_for: Callable[[str], Any] = _entry_in_thermo) -> Subject:
    """CO stays carbon monoxide, and NCCN cyanogen."""
    text = ID.strip() if isinstance(ID, str) else ""
    if not text or len(text) > _LONGEST:
        return identify(ID)
    if text.lower().startswith("smiles=") or (not text.isalpha() and _is_smiles(text)):
        # thermo would read CC(C)CO as the formula C4O, unless its database spells a SMILES just so.
        record = loaded().search_smiles(text.removeprefix("smiles="), autoload=False)
        return _from_entry(record, ID) if record else identify(ID)
    record = entry_for(ID)
    if not record or _is_misread_name(text, record):
        return identify(ID)
    if not check_CAS(text):
        _warn_of_another_meaning(text, record)
    return _from_entry(record, ID)


def _from_entry(record: Any, name: str) -> Subject:
    try:
        return Subject(from_record(record, name), name, {})
    except EstimationError:
        # It is too large for our methods, and keeps what is stored.
        return Subject(Molecule(Chem.Mol(), name, record), name, {})


def _is_smiles(text: str) -> bool:
    with rdBase.BlockLogs():
        return " " not in text and text.isascii() and Chem.MolFromSmiles(text) is not None


def _is_misread_name(text: str, record: Any) -> bool:
    """thermo reads N-methyl-2-pyrrolidone as the formula of nitride."""
    try:
        return bool(re.search("[a-z]{4}", text) and serialize_formula(text) == record.formula)
    except (ValueError, IndexError, KeyError):
        return False


def _warn_of_another_meaning(text: str, record: Any) -> None:
    symbols = re.findall("Cl|Br|.", text)
    # With no symbol twice, as in CO or N, it is an ordinary formula.
    if len(set(symbols)) == len(symbols) and _is_smiles(text):
        return
    taken = f"thermo takes {shown(text)} for {record.common_name} (CAS {record.CASs})"
    try:
        ours = read(text, systematic=False)
    except MisleadingNameError as refusal:
        doubt: str | None = f"{taken}, but {refusal}"
    except EstimationError:
        doubt = None
    else:
        is_same_entry = ours.record and ours.record.CAS == record.CAS
        if is_same_entry or not ours.inchikey or ours.inchikey[:14] == (record.InChI_key or "")[:14]:
            doubt = ours.doubt
        else:
            doubt = f"{taken}: for {identify(ours).identity().name}, give 'smiles={ours.smiles}'"
    if doubt:
        warnings.warn(doubt, EstimationWarning, stacklevel=2)
