"""A name to a `Molecule`: by the names of the database, or else read as a systematic name."""

import re
from typing import Any, NamedTuple

from rdkit import Chem

from ..errors import EstimationError, shown
from ..structure.molecule import Molecule
from . import isomers
from .isomers import name_of
from .name_index import is_own_name, listings
from .opsin import read_name
from .refusals import SEVERAL_COMPOUNDS, MisleadingNameError, check_entry
from .spelling import breaks_after_groups, plain, same_name, squeezed
from .structures import from_mol, from_record, matched, molecule_name
from .synonyms import Fault, Objection, objection

BE_EXACT = "Give a fuller name, a CAS number or a SMILES"


class Listing(NamedTuple):
    name: str
    entry: Any
    objection: Objection | None


def from_name(text: str, may_ask: bool) -> Molecule | None:
    """The small tables come first, as in thermo, and a name as it is listed comes before a looser spelling."""
    found: list[Listing] = []
    breaks = breaks_after_groups(text)
    for large in (False, True):
        found += [
            Listing(name, entry, objection(name, entry, may_ask and large))
            for name, entry in listings(text, large)
            if same_name(text, name)
        ]
        exact = _best([listing for listing in found if plain(listing.name) == plain(text)])
        # In PhenylAcetate the capital is a space, and phenylacetate is another compound.
        if exact and not exact.objection and breaks == breaks_after_groups(exact.name):
            return _molecule(text, exact, "")
    if not exact and not re.search("[a-z]{3}", squeezed(text)):
        return None
    spellings = dict.fromkeys(plain(listing.name) for listing in found)
    choices = [_best([listing for listing in found if plain(listing.name) == name]) for name in spellings]
    fitting = [choice for choice in choices if choice]
    fitting = [
        choice for choice in fitting if breaks_after_groups(choice.name) == breaks and not choice.objection
    ] or fitting
    sound = [choice for choice in fitting if not choice.objection]
    if len({choice.entry.InChI_key or choice.entry.CAS for choice in sound or fitting}) > 1:
        if exact:
            return _molecule(text, exact, "")
        readings = " or ".join(f"{choice.name!r} ({choice.entry.CASs})" for choice in (sound or fitting)[:4])
        raise EstimationError(f"{shown(text)} is ambiguous: write {readings}")
    chosen = sound[0] if sound else exact or next(iter(fitting), None)
    return chosen and _molecule(text, chosen, "" if chosen is exact else f" {chosen.name!r}, spelled otherwise")


def from_systematic_name(text: str) -> Molecule | None:
    reading = read_name(text.replace("_", " "))
    mol = Chem.MolFromSmiles(reading.smiles, sanitize=False) if reading.smiles else None
    if mol is None:
        return None
    if "." in reading.smiles:
        raise MisleadingNameError(
            f"{shown(text)} names a salt or a mixture, {shown(reading.smiles)}: {SEVERAL_COMPOUNDS}"
        )
    molecule = from_mol(mol, text)
    if reading.is_ambiguous:
        covered = isomers.covered_by(text, molecule.formula)
        examples = f" ({isomers.listed(covered)})" if covered else ""
        raise EstimationError(f"{shown(text)} covers several isomers{examples}: add the positions, or give its SMILES")
    doubt = None
    if reading.is_ambiguous is None:
        doubt = f"{shown(text)} is read as {molecule.smiles}: check it, since this Java hides where OPSIN had to guess"
    return matched(molecule, "systematic name, read by OPSIN", doubt)


def with_isomers(molecule: Molecule, name: str, match: str) -> Molecule:
    """Matched so, with a doubt if the name covers other isomers too."""
    others = isomers.others_named(name, molecule.record) if molecule.record else []
    return among_isomers(molecule, others, match)


def among_isomers(molecule: Molecule, others: list[Any], match: str) -> Molecule:
    if not others:
        return matched(molecule, match)
    doubt = (
        f"{shown(molecule.name)} covers several isomers, and is taken for {molecule_name(molecule)}."
        f" The others: {isomers.listed(others)}. {BE_EXACT}"
    )
    return matched(molecule, f"{match}, which covers other isomers too", doubt)


def _best(found: list[Listing]) -> Listing | None:
    """Of the entries that list one name."""
    return min(found, key=lambda x: (x.objection is not None, not is_own_name(x.name, x.entry)), default=None)


def _molecule(text: str, listing: Listing, respelled: str) -> Molecule:
    name, entry, against = listing
    check_entry(text, entry)
    is_own = is_own_name(name, entry)
    match = ("name" if is_own else "synonym") + respelled
    molecule = with_isomers(from_record(entry, text), name, match)
    if against and not (against.fault is Fault.VAGUE and molecule.doubt):
        return _despite(against, molecule, match)
    if not is_own and not molecule.doubt and _is_code(text, entry):
        doubt = f"{shown(text)} is taken for {name_of(entry)}, but such a short name may mean others. {BE_EXACT}"
        return matched(molecule, f"abbreviation or code among the database's synonyms{respelled}", doubt)
    return molecule


def _despite(against: Objection, molecule: Molecule, match: str) -> Molecule:
    text, filed = shown(molecule.name), molecule_name(molecule)
    if against.fault is Fault.SALT:
        raise MisleadingNameError(
            f"{text} names a salt or a mixture, which the database files under {filed}: {SEVERAL_COMPOUNDS}"
        )
    if against.fault is Fault.ELEMENT:
        raise MisleadingNameError(f"{text} is wrongly filed under {filed} in the database: give its formula")
    if against.fault is Fault.VAGUE:
        doubt = f"{text} covers several isomers, and is taken for {filed}. {BE_EXACT}"
        return matched(molecule, f"{match}, which covers other isomers too", doubt)
    if against.fault is Fault.WRONG:
        spelled = from_mol(Chem.MolFromSmiles(against.smiles), molecule.name)
        doubt = f"{text} is read as {molecule_name(spelled)}, though the database files it under {filed}. {BE_EXACT}"
        return matched(spelled, f"systematic name, read by OPSIN; the database files it under {filed}", doubt)
    other = "an ion, a salt or an ester" if against.fault is Fault.ION else Chem.CanonSmiles(against.smiles)
    doubt = f"{text} is taken for {filed}, as in the database, but can be read as {other}. {BE_EXACT}"
    return matched(molecule, f"{match}, which can also be read as {other}", doubt)


def _is_code(text: str, entry: Any) -> bool:
    """Whether it is an abbreviation or a trade code, and neither a word nor the formula in other letter case."""
    letters = squeezed(text)
    if re.fullmatch(r"[a-z\d()]+", letters) and set(re.findall("[a-z]", letters)) == set(
        re.findall("[a-z]", entry.formula.lower())
    ):
        return False
    return not re.search("[a-z]{5}", letters) or (text.isupper() and len(letters) <= 5)
