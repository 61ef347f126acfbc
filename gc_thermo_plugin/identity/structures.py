"""SMILES, InChI, RDKit molecules and entries of the database to `Molecule`."""

import re
from typing import Any, NoReturn

from rdkit import Chem, rdBase

from ..errors import EstimationError, shown
from ..structure.database import by_CAS
from ..structure.molecule import MAX_RINGS, Molecule, check_size
from .fluids import spin_isomer
from .isomers import name_of

SMILES = re.compile(r"(?:[BCNOPSFIbcnops0-9()=#$:/\\.%*-]|(?<=C)l|(?<=B)r|\[[A-Za-z0-9@+:*-]+\])+")
_CXSMILES = re.compile(r"(\S+)\s+\|.*\|")
_STEREO_OR_HYDROGEN = re.compile(r"[@/\\H]")
_BARE_PHOSPHORYL = Chem.MolFromSmarts("[PX3+]=O")
_POLYMER_GROUPS = {"SRU", "COP", "MON", "MER", "CRO", "GRA"}


def from_record(record: Any, label: str) -> Molecule:
    with rdBase.BlockLogs():
        mol = Chem.MolFromSmiles(record.smiles or spin_isomer(record.CASs))
    # The database writes diethyl phosphite and its kind as cations, for want of the hydrogen on phosphorus.
    if mol and "[P+]" in record.smiles and "." not in record.smiles and Chem.GetFormalCharge(mol) == 1:
        for phosphorus, *_ in mol.GetSubstructMatches(_BARE_PHOSPHORYL):
            mol.GetAtomWithIdx(phosphorus).SetFormalCharge(0)
            mol.GetAtomWithIdx(phosphorus).SetNumExplicitHs(1)
        Chem.SanitizeMol(mol)
    return Molecule(mol or Chem.Mol(), label, record)


def from_listed(CAS: str, smiles: str, label: str) -> Molecule:
    """A compound of one of our tables: its entry in the database, if it has one."""
    entry = by_CAS(CAS) if CAS else None
    return from_record(entry, label) if entry else Molecule(Chem.MolFromSmiles(smiles), label)


def matched(molecule: Molecule, match: str, doubt: str | None = None) -> Molecule:
    molecule.match, molecule.doubt = match, doubt
    return molecule


def molecule_name(molecule: Molecule) -> str:
    return name_of(molecule.record) if molecule.record else molecule.smiles


def from_smiles(text: str) -> Molecule | None:
    """None if the text is no SMILES. Of a CXSMILES, the layers that change the molecule are kept."""
    if (extended := _CXSMILES.fullmatch(text)) and from_smiles(extended[1]):
        return _from_cxsmiles(text)
    if not SMILES.fullmatch(text):
        return None
    with rdBase.BlockLogs():
        mol = _parsed(text)
    return mol and Molecule(mol, text, plain="[" not in text and "." not in text and "*" not in text)


def _parsed(smiles: str) -> Chem.Mol | None:
    has_stereo_or_hydrogens = _STEREO_OR_HYDROGEN.search(smiles)
    if has_stereo_or_hydrogens and len(smiles) <= 2 * MAX_RINGS:
        return Chem.MolFromSmiles(smiles)
    if (raw := Chem.MolFromSmiles(smiles, sanitize=False)) is None:
        return None
    if len(smiles) > 2 * MAX_RINGS:
        check_size(raw, smiles)
    if has_stereo_or_hydrogens:
        return Chem.MolFromSmiles(smiles)
    # RDKit would go on to look for both, which takes a third of its time.
    return None if Chem.SanitizeMol(raw, catchErrors=True) else raw


def _from_cxsmiles(text: str) -> Molecule | None:
    with rdBase.BlockLogs():
        mol = Chem.MolFromSmiles(text)
    return mol and from_mol(mol, text)


def refuse_smiles(text: str) -> NoReturn:
    cause = "check its brackets, ring numbers and symbols"
    with rdBase.BlockLogs():
        raw = Chem.MolFromSmiles(text, sanitize=False) if SMILES.fullmatch(text) else None
        if raw is not None and (problems := Chem.DetectChemistryProblems(raw)):
            cause = problems[0].Message().strip()
    raise EstimationError(f"{shown(text)} is not a valid SMILES: {cause}")


def from_inchi(text: str) -> Molecule:
    with rdBase.BlockLogs():
        mol = Chem.MolFromInchi("InChI=" + text[6:], sanitize=False) if text.isascii() else None
    if mol is None:
        raise EstimationError(f"{shown(text)} is not a valid InChI: check it, or give a SMILES")
    molecule = from_mol(mol, text)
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
            tautomer = from_mol(enumerator.Canonicalize(molecule.mol), text)
        return tautomer if tautomer.inchikey[:14] == molecule.inchikey[:14] else molecule
    return molecule


def from_mol(original: Chem.Mol, label: str = "") -> Molecule:
    if not original.GetNumAtoms():
        raise EstimationError("the RDKit Mol is empty: give one with atoms")
    check_size(original, label or "the RDKit Mol")
    if cause := why_no_molecule(original):
        raise EstimationError(f"{shown(label or 'the RDKit Mol')} is {cause}: give the SMILES of one molecule")
    mol = Chem.Mol(original)
    try:
        with rdBase.BlockLogs():
            Chem.SanitizeMol(mol)
            mol = Chem.RemoveHs(mol)
            Chem.AssignStereochemistry(mol, cleanIt=True, force=True)
    except (ValueError, RuntimeError) as error:
        raise EstimationError(f"{shown(label or 'the RDKit Mol')} is not a valid molecule: {error}") from None
    return Molecule(mol, label or Chem.MolToSmiles(mol))


def why_no_molecule(mol: Chem.Mol) -> str | None:
    """A Mol may also stand for a whole class of molecules, and its hydrogens are then not counted."""
    if mol.HasQuery():
        return "a query, as from SMARTS, which many molecules match"
    if any(group.GetProp("TYPE") in _POLYMER_GROUPS for group in Chem.GetMolSubstanceGroups(mol)):
        return "a polymer's repeating unit"
    return None
