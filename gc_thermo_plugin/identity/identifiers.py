"""Whatever a user gives for a compound to a `Molecule`, offline: the order in which the readings are tried."""

import re
import warnings
from typing import Any, NoReturn

from rdkit import Chem

from ..errors import EstimationError, EstimationWarning, shown
from ..structure import database
from ..structure.molecule import Molecule
from .abbreviations import from_abbreviation, meanings
from .fluids import fluid_named
from .formulas import entry_of_formula
from .isomers import name_of
from .name_index import is_own_name, listings, suggestions
from .names import BE_EXACT, among_isomers, from_name, from_systematic_name, with_isomers
from .opsin import UnavailableParserError
from .refusals import MisleadingNameError, check_entry, check_material, is_material
from .spelling import plain, tidied
from .structures import SMILES, from_inchi, from_listed, from_mol, from_record, from_smiles, matched, refuse_smiles

MAX_LENGTH = 20_000
_CAS = re.compile(r"(?:cas(?: ?rn| no\.?| number)?[ :#=-]*)?0*(\d{2,10}) ?- ?(\d\d) ?- ?(\d)", re.IGNORECASE)
_INCHIKEY = re.compile(r"(?:InChIKey=)?([A-Z]{14}-[A-Z]{10}-[A-Z])", re.IGNORECASE)
_PUBCHEM = re.compile(r"pubchem=(\d+)", re.IGNORECASE)
_WITH_REMARK = re.compile(r"([^()]+?) ?\(([^()]+)\)")
_ACID_IN_WATER = re.compile(r"hydro?(chlor|fluor|brom|iod)ic ?acid")
_OR_A_CUT = "or for a petroleum fraction a Cut(Tb=..., d20=...)"
# Abbreviations such as BBP or NBS happen to be SMILES, of molecules that nobody means.
_ABBREVIATION = re.compile(r"(?=.*[BP])[BCNOPSFI]{3,5}")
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
    """The molecule that an identifier means, with a warning if it may mean another.

    >>> to_molecule("OCC")
    Molecule('CCO')
    """
    if isinstance(identifier, Molecule):
        return identifier
    molecule = read(identifier)
    if molecule.doubt:
        warnings.warn(molecule.doubt, EstimationWarning, stacklevel=4)
    return molecule


def read(identifier: Any, systematic: bool = True) -> Molecule:
    """Like `to_molecule`, but any warning is left in `doubt`. Without `systematic`, OPSIN is never started."""
    if isinstance(identifier, Chem.Mol):
        return matched(from_mol(identifier), "RDKit Mol")
    if not isinstance(identifier, str):
        raise EstimationError(
            f"{shown(identifier)} is no identifier: give a name, CAS number, SMILES, InChI, RDKit Mol or Cut"
        )
    if len(identifier) > MAX_LENGTH and len(identifier.strip()) > MAX_LENGTH:
        raise EstimationError(
            f"{shown(identifier)} is too long: the limits are {MAX_LENGTH} characters and 500 heavy atoms"
        )
    text = tidied(identifier)
    if not text:
        raise EstimationError("the identifier is empty: give a name, CAS number, SMILES or InChI")
    molecule = _by_structure(text) or _by_number(text) or _by_name(text, systematic) or _last_resorts(text, systematic)
    if not text.lower().startswith("smiles="):
        molecule.name = identifier.strip()
    return molecule


def _by_structure(text: str) -> Molecule | None:
    prefix = text[:7].lower()
    if prefix == "smiles=":
        return matched(from_smiles(text[7:].strip()) or refuse_smiles(text[7:].strip()), "SMILES")
    if prefix.startswith("inchi="):
        return matched(from_inchi(text), "InChI")
    molecule = from_smiles(text)
    if molecule is None or (_ABBREVIATION.fullmatch(text) and meanings(text)):
        return None
    if other := _other_reading(text, molecule):
        reading = molecule.record.common_name if molecule.record else molecule.formula
        raise EstimationError(f"{text!r} is ambiguous: write 'smiles={text}' for {reading}, or {other}")
    return matched(molecule, "SMILES")


def _other_reading(text: str, molecule: Molecule) -> str | None:
    """What else a valid SMILES commonly means."""
    other = FORMULAS.get(text)
    if other is None and len(text) == 2 and text.isupper() and "P" in text:
        if is_material(text):
            return "for the polymer the SMILES of an oligomer"
        other = next((meaning.name for meaning in meanings(text)), None)
    if other is None and _ABBREVIATION.fullmatch(text):
        check_material(text)
        entries = (
            entry for large in (False, True) for name, entry in listings(text, large) if plain(name) == plain(text)
        )
        other = next((name_of(entry) for entry in entries if entry.InChI_key != molecule.inchikey), None)
    return other and f"'{other}' by name"


def _by_number(text: str) -> Molecule | None:
    if number := _CAS.fullmatch(text):
        return _by_CAS("-".join(number.groups()), text)
    if key := _INCHIKEY.fullmatch(text):
        match, entry = "InChIKey", database.by_key(key[1].upper())
    elif key := _PUBCHEM.fullmatch(text):
        match, entry = "PubChem number", next(iter(database.entries_with("pubchem", key[1])), None)
    else:
        return None
    if not entry:
        raise EstimationError(f"the {match} {shown(key[1])} is not in the database: give its SMILES")
    return matched(from_record(entry, text), match)


def _by_CAS(CAS: str, text: str) -> Molecule:
    check_material(CAS)
    if entry := database.by_CAS(CAS):
        check_entry(text, entry)
        return matched(from_record(entry, text), "CAS number")
    if fluid := fluid_named(CAS):
        return matched(from_listed(fluid.CAS, fluid.smiles, text), "CAS number")
    *body, check = (int(digit) for digit in CAS if digit != "-")
    if sum(k * digit for k, digit in enumerate(reversed(body), 1)) % 10 != check:
        raise EstimationError(f"the CAS number {CAS} is not in the database, and its check digit is wrong: check it")
    entry = next((entry for large in (False, True) for name, entry in listings(CAS, large) if name == CAS), None)
    if not entry:
        raise EstimationError(f"the CAS number {CAS} is not in the database: give a SMILES, {_OR_A_CUT}")
    if database.is_mixture_number(CAS):
        raise MisleadingNameError(
            f"{CAS} is the number of a mixture or a polymer, which the database files under {name_of(entry)}:"
            f" name each compound, {_OR_A_CUT}"
        )
    check_entry(text, entry)
    doubt = (
        f"{CAS} is taken for {name_of(entry)}, whose own number is {entry.CASs}: the database lists it as a synonym,"
        " and it may be that of an isomer, a salt or a mixture. Check it, and give the compound's own number"
    )
    return matched(from_record(entry, text), "CAS number among the database's synonyms", doubt)


def _by_name(text: str, systematic: bool) -> Molecule | None:
    if text.isdigit():
        return None
    if molecule := _element(text) or from_abbreviation(text):
        return molecule
    if not (text.isupper() and is_material(text)) and (found := entry_of_formula(text)):
        return among_isomers(from_record(found[0], text), found[1], "formula")
    check_material(text)
    if fluid := fluid_named(text):
        molecule = from_listed(fluid.CAS, fluid.smiles, text)
        if not molecule.record or not is_own_name(text, molecule.record):
            is_synonym = molecule.record and plain(text) in map(plain, molecule.record.synonyms)
            return with_isomers(molecule, text, "synonym" if is_synonym else "CoolProp's name")
    molecule = from_name(text, systematic)
    if molecule and _ACID_IN_WATER.fullmatch(plain(text)):
        doubt = f"{shown(text)} is taken for dry {molecule.formula}: no model here covers its solution. {BE_EXACT}"
        return matched(molecule, "name, taken for the dry gas", doubt)
    return molecule


def _element(text: str) -> Molecule | None:
    """As in thermo, H is the atom, and hydrogen is H2."""
    from chemicals.elements import periodic_table

    name = plain(text).capitalize() if len(text) > 2 else text
    if not name.isalpha() or name not in periodic_table:
        return None
    element = periodic_table[name]
    entry = database.by_CAS(element.CAS if name == element.symbol else element.CAS_standard)
    return entry and matched(from_record(entry, text), "element")


def _last_resorts(text: str, systematic: bool) -> Molecule:
    if entry := _in_added_table(text):
        return matched(from_record(entry, text), "name in a table added to chemicals")
    if molecule := _named_twice(text):
        return molecule
    if SMILES.fullmatch(text) and re.search(r"[(=\[\d]", text):
        refuse_smiles(text)
    advice = ""
    try:
        if systematic and re.search("[a-z]{4}", plain(text)) and (molecule := from_systematic_name(text)):
            return molecule
    except UnavailableParserError as error:
        advice = f". {error}"
    _refuse(text, advice)


def _in_added_table(text: str) -> Any:
    """An entry that the user has loaded into `chemicals`."""
    entry = database.loaded().search_name(text.lower(), autoload=False)
    return entry if entry and not database.entries_with("CAS", entry.CASs) else None


def _named_twice(text: str) -> Molecule | None:
    """As in "methyl ethyl ketone (MEK)"."""
    if not (parts := _WITH_REMARK.fullmatch(text)):
        return None
    try:
        first, second = (read(part, systematic=False) for part in parts.groups())
    except EstimationError:
        return None
    return matched(first, f"{first.match} and {second.match}") if first.inchikey == second.inchikey else None


def _refuse(text: str, advice: str) -> NoReturn:
    near = " or ".join(map(repr, suggestions(text)))
    guess = f"did you mean {near}? If not, " if near else ""
    raise EstimationError(
        f"{shown(text)} is neither a name in the database nor a valid SMILES:"
        f" {guess}give its SMILES, {_OR_A_CUT}{advice}"
    )
