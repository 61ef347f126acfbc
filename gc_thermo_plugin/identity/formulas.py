"""Formulas: C2H6O, which covers isomers, and CH3OCH3, which says more."""

import re
from collections import Counter
from typing import Any

from rdkit import Chem, rdBase
from rdkit.Chem import rdMolDescriptors

from ..errors import EstimationError, shown
from ..structure import database
from .isomers import listed, name_of, skeleton, with_formula

_FORMULA = re.compile(r"(?:[A-Z][a-z]?|[\d()\[\]+=≡-])+")
_LONGEST = 200
_GROUP = re.compile(r"\(([^()]*)\)(\d{0,2})")
_ATOM = re.compile(r"([A-Z][a-z]?)(\d*)")
_BEAR_HYDROGEN = ("C", "Cb", "N", "O", "S", "P", "Si", "B")
_CHAIN = re.compile(r"C([2-9]|\d\d)H(\d+)")


def entry_of_formula(text: str) -> tuple[Any, list[Any]] | None:
    """The entry that a formula is taken for, and the isomers that fit it as well."""
    if not (formula := _in_standard_order(text)):
        return None
    entry = database.loaded().search_formula(formula, autoload=False)
    entry = entry or next(iter(database.entries_with("formula", formula)), None)
    if not entry:
        return None
    symbols = [symbol for symbol, _ in _ATOM.findall(text)]
    isomers = with_formula(formula) if "C" in symbols else []
    if len(symbols) > len(set(symbols)) and isomers and (hydrogens := _hydrogens_as_written(text)):
        fitting = [isomer for isomer in isomers if _hydrogens(isomer) == hydrogens]
        if not fitting:
            raise EstimationError(
                f"{shown(text)} fits none of the compounds {formula} in the database ({listed(isomers)}): give a SMILES"
            )
        # Such a formula writes a chain: CH3CH2COCH3 is the ketone, and not the epoxide with the same hydrogens.
        isomers = [isomer for isomer in fitting if not _has_aliphatic_ring(isomer)] or fitting
        entry = isomers[0]
    if isomers and (database.is_mixture_number(entry.CASs) or "." in entry.smiles):
        entry = isomers[0]
    others = [other for other in isomers if skeleton(other) != skeleton(entry) and name_of(other) != name_of(entry)]
    return entry, others


def _in_standard_order(text: str) -> str | None:
    from chemicals.elements import periodic_table, serialize_formula

    if len(text) > _LONGEST or not _FORMULA.fullmatch(text):
        return None
    # The parser passes over what it does not know, and would take THF for HF.
    if not all(symbol in periodic_table or symbol in "DT" for symbol, _ in _ATOM.findall(text)):
        return None
    try:
        return str(serialize_formula(_without_bonds(text)))
    except (ValueError, IndexError, KeyError):
        return None


def _without_bonds(text: str) -> str:
    return re.sub(r"[=≡-](?=[A-Z(])", "", text)


def _hydrogens_as_written(text: str) -> Counter[tuple[str, int]] | None:
    """How many atoms of each element carry how many hydrogens. None if the formula does not show it."""
    text = _without_bonds(text)
    if re.search(r"[\[\]+-]", text):
        return None
    text = re.sub(r"^H(\d?)([A-Z][a-z]?)", r"\2H\1", _CHAIN.sub(_spelled_out, text))
    while len(text) < 20 * _LONGEST and (expanded := _GROUP.sub(lambda m: m[1] * int(m[2] or 1), text)) != text:
        text = expanded
    atoms: list[tuple[str, int]] = []
    for symbol, digits in _ATOM.findall(text):
        count = int(digits or 1)
        if symbol != "H" and (symbol != "C" or count == 1) and count < 10:
            atoms += [(symbol, 0)] * count
        elif symbol == "H" and atoms and not atoms[-1][1] and atoms[-1][0] in _BEAR_HYDROGEN:
            atoms[-1] = atoms[-1][0], count
        else:
            return None
    return Counter(atoms)


def _spelled_out(chain: re.Match[str]) -> str:
    """CnH2n+1 is the straight chain, and C6H5 is phenyl. As in Benson's groups, Cb is an aromatic carbon."""
    carbons, hydrogens = int(chain[1]), int(chain[2])
    if hydrogens == 2 * carbons + 1:
        return "CH3" + "CH2" * (carbons - 1)
    return {(6, 5): "CbH" * 5 + "Cb", (6, 4): "CbH" * 4 + "CbCb"}.get((carbons, hydrogens), chain[0])


def _has_aliphatic_ring(entry: Any) -> bool:
    return bool(rdMolDescriptors.CalcNumAliphaticRings(Chem.MolFromSmiles(entry.smiles)))


def _hydrogens(entry: Any) -> Counter[tuple[str, int]] | None:
    with rdBase.BlockLogs():
        mol = Chem.MolFromSmiles(entry.smiles)
    return mol and Counter(
        (atom.GetSymbol() + "b" * atom.GetIsAromatic(), atom.GetTotalNumHs()) for atom in mol.GetAtoms()
    )
