"""The chemical families for which intervals are calibrated, and errors reported."""

from rdkit import Chem

RARE_FAMILY = "with P, Si or B"
# The first that matches names the family.
_PATTERNS = {
    RARE_FAMILY: "[#5,#14,#15]",
    "with sulfur": "[#16]",
    "with nitrogen": "[#7]",
    "halogenated": "[F,Cl,Br,I]",
    "acids": "C(=O)[OH]",
    "alcohols and phenols": "[OH]",
    "other oxygenates": "[#8]",
    "aromatic hydrocarbons": "c",
    "other cyclic hydrocarbons": "[R]",
    "alkenes and alkynes": "C=,#C",
}
FAMILIES = (*_PATTERNS, "alkanes")
_QUERIES = [Chem.MolFromSmarts(smarts) for smarts in _PATTERNS.values()]


def family_number(mol: Chem.Mol) -> int:
    """The molecule's place in `FAMILIES`."""
    return next((k for k, query in enumerate(_QUERIES) if mol.HasSubstructMatch(query)), len(_QUERIES))
