"""Names, CAS numbers, SMILES, InChI and RDKit molecules to `Molecule`, offline."""

import re
from typing import Any

from rdkit import Chem, rdBase

from ..errors import EstimationError, shown
from ..structure.molecule import MAX_RINGS, Molecule, check_size

MAX_LENGTH = 20_000
_SMILES = re.compile(r"(?:[BCNOPSFIbcnops0-9()=#$:/\\.%*-]|(?<=C)l|(?<=B)r|\[[A-Za-z0-9@+:*-]+\])+")
_CAS = re.compile(r"\d+-\d\d-\d")
_INCHIKEY = re.compile(r"[A-Z]{14}-[A-Z]{10}-[A-Z]")
# Abbreviations such as BBP or NBS happen to be SMILES, of molecules that nobody means.
ABBREVIATION = re.compile(r"(?=.*[BP])[BCNOPSFI]{3,5}")
# Valid SMILES that are also the usual formula of something else.
FORMULAS = {
    "B": "boron",
    "BN": "boron nitride",
    "BP": "boron phosphide",
    "BrCN": "cyanogen bromide",
    "C": "carbon",
    "ClCN": "cyanogen chloride",
    "CN": "cyanide",
    "CO": "carbon monoxide",
    "COS": "carbonyl sulfide",
    "CS": "carbon monosulfide",
    "ICN": "cyanogen iodide",
    "NO": "nitric oxide",
    "NOBr": "nitrosyl bromide",
    "NOCl": "nitrosyl chloride",
    "NOF": "nitrosyl fluoride",
    "OCS": "carbonyl sulfide",
    "P": "phosphorus",
    "S": "sulfur",
    "SO": "sulfur monoxide",
}


def to_molecule(identifier: Any) -> Molecule:
    """The molecule that an identifier means.

    >>> to_molecule("OCC")
    Molecule('CCO')
    """
    if isinstance(identifier, Molecule):
        return identifier
    if isinstance(identifier, Chem.Mol):
        return _from_mol(identifier)
    if not isinstance(identifier, str):
        raise EstimationError(
            f"{shown(identifier)} is no identifier: give a name, CAS number, SMILES, InChI, RDKit Mol or Cut"
        )
    text = identifier.strip()
    if not text:
        raise EstimationError("the identifier is empty: give a name, CAS number, SMILES or InChI")
    if len(text) > MAX_LENGTH:
        raise EstimationError(f"{shown(text)} is too long: the limits are {MAX_LENGTH} characters and 500 heavy atoms")
    prefix = text[:7].lower()
    if prefix == "smiles=":
        return _from_smiles(text[7:].strip()) or _refuse_smiles(text[7:].strip())
    if prefix.startswith("inchi="):
        return _from_inchi(text)
    if molecule := _from_smiles(text):
        _refuse_ambiguous(text, molecule)
        return molecule
    if record := find_record(text):
        return from_record(record, text)
    if _CAS.fullmatch(text):
        raise EstimationError(
            f"the CAS number {text} is not in the database: give a SMILES, or for a petroleum fraction"
            " a Cut(Tb=..., d20=...)"
        )
    if _SMILES.fullmatch(text) and re.search(r"[(=\[\d]", text):
        _refuse_smiles(text)
    raise EstimationError(
        f"{shown(text)} is neither a name in the database nor a valid SMILES: give its SMILES, or for a"
        " petroleum fraction a Cut(Tb=..., d20=...)"
    )


def find_record(text: str) -> Any:
    """The database entry that `chemicals` finds for a name, formula or number, or None."""
    from chemicals.identifiers import get_pubchem_db, search_chemical

    # `chemicals` takes "6" for carbon, and reads a name such as N-methyl-2-pyrrolidone as the formula of nitride.
    if text.isdigit():
        return None
    query = f"InChIKey={text}" if _INCHIKEY.fullmatch(text) else text
    try:
        if not is_worded(text):
            return search_chemical(query) or None
        return get_pubchem_db().search_name(text, autoload=False) or search_chemical(text.lower()) or None
    except (ValueError, IndexError, KeyError):
        return (is_worded(text) and get_pubchem_db().search_name(text)) or None


def is_worded(text: str) -> bool:
    """Whether it is a name, rather than a formula, a number or a prefixed identifier."""
    return "=" not in text and re.search("[a-z]{4}", text) is not None


def from_record(record: Any, label: str) -> Molecule:
    with rdBase.BlockLogs():
        mol = Chem.MolFromSmiles(record.smiles or "")
    return Molecule(mol or Chem.Mol(), label, record)


def _from_smiles(text: str) -> Molecule | None:
    if not _SMILES.fullmatch(text):
        return None
    with rdBase.BlockLogs():
        if len(text) > 2 * MAX_RINGS and (raw := Chem.MolFromSmiles(text, sanitize=False)):
            check_size(raw, text)
        mol = Chem.MolFromSmiles(text)
    if mol is None:
        return None
    return Molecule(mol, text, plain="[" not in text and "." not in text and "*" not in text)


def _refuse_smiles(text: str) -> Molecule:
    cause = "check its brackets, ring numbers and symbols"
    with rdBase.BlockLogs():
        raw = Chem.MolFromSmiles(text, sanitize=False) if _SMILES.fullmatch(text) else None
        if raw is not None and (problems := Chem.DetectChemistryProblems(raw)):
            cause = problems[0].Message().strip()
    raise EstimationError(f"{shown(text)} is not a valid SMILES: {cause}")


def _refuse_ambiguous(text: str, molecule: Molecule) -> None:
    other = FORMULAS.get(text)
    if other is None and ABBREVIATION.fullmatch(text):
        from chemicals.identifiers import get_pubchem_db

        record = get_pubchem_db().search_name(text.lower())
        other = record.common_name if record and record.InChI_key != molecule.inchikey else None
    if other:
        reading = molecule.record.common_name if molecule.record else molecule.formula
        raise EstimationError(f"{text!r} is ambiguous: write 'smiles={text}' for {reading}, or '{other}' by name")


def _from_inchi(text: str) -> Molecule:
    with rdBase.BlockLogs():
        mol = Chem.MolFromInchi("InChI=" + text[6:], sanitize=False) if text.isascii() else None
    if mol is None:
        raise EstimationError(f"{shown(text)} is not a valid InChI: check it, or give a SMILES")
    molecule = _from_mol(mol, text)
    # An InChI does not say where mobile hydrogens sit, and RDKit reads amides back as imidic acids.
    if "(H" in text:
        from rdkit.Chem.MolStandardize import rdMolStandardize

        if molecule.record:
            return from_record(molecule.record, text)
        enumerator = rdMolStandardize.TautomerEnumerator()
        enumerator.SetMaxTautomers(50)
        enumerator.SetRemoveSp3Stereo(False)
        enumerator.SetRemoveBondStereo(False)
        with rdBase.BlockLogs():
            tautomer = _from_mol(enumerator.Canonicalize(molecule.mol), text)
        return tautomer if tautomer.inchikey[:14] == molecule.inchikey[:14] else molecule
    return molecule


def _from_mol(original: Chem.Mol, label: str = "") -> Molecule:
    if not original.GetNumAtoms():
        raise EstimationError("the RDKit Mol is empty: give one with atoms")
    check_size(original, label or "the RDKit Mol")
    mol = Chem.Mol(original)
    try:
        with rdBase.BlockLogs():
            Chem.SanitizeMol(mol)
            mol = Chem.RemoveHs(mol)
            Chem.AssignStereochemistry(mol, cleanIt=True, force=True)
    except (ValueError, RuntimeError) as error:
        raise EstimationError(f"{shown(label or 'the RDKit Mol')} is not a valid molecule: {error}") from None
    return Molecule(mol, label or Chem.MolToSmiles(mol))
