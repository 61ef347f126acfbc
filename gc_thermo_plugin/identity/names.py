"""A name to a `Molecule`: by the names of the database, or else read as a systematic name."""

import re
from collections.abc import Sequence
from typing import Any, NamedTuple

from rdkit import Chem

from ..errors import EstimationError, shown
from ..structure.molecule import Molecule
from . import isomers
from .isomers import name_of
from .name_index import is_own_name, listings
from .opsin import read_name
from .refusals import SEVERAL_COMPOUNDS, MisleadingNameError, check_entry
from .spelling import plain, same_name, squeezed
from .structures import from_mol, from_record, matched, molecule_name
from .synonyms import Objection, SynonymFault, objection

BE_EXACT = "Give a fuller name, a CAS number or a SMILES"


class Listing(NamedTuple):
    name: str
    entry: Any
    objection: Objection | None
    #: Whether it is in the large table.
    is_rare: bool


def from_name(text: str, may_ask: bool) -> Molecule | None:
    """All spellings of a name compete, so that a stray synonym cannot lead one of them to another compound."""
    found: list[Listing] = []
    for large in (False, True):
        # As in thermo, a name that the small tables hold is not looked for in the large one.
        settled = {plain(x.name) for x in found if not x.objection}
        if any(name == plain(text) and same_name(text, name) for name in settled):
            break
        found += [
            Listing(name, entry, objection(name, entry, may_ask and large), large)
            for name, entry in listings(text, large)
            if _may_be(text, name) and plain(name) not in settled
        ]
    if not found:
        return None
    ranks = [_rank(text, listing) for listing in found]
    # Of the entries that list one spelling, `chemicals` serves the first.
    best = {plain(x.name): x for x, rank in zip(found[::-1], ranks[::-1], strict=True) if rank == min(ranks)}
    exact = best.get(plain(text))
    compounds = {x.entry.InChI_key or x.entry.CAS: x.entry for x in best.values()}
    if len(compounds) > 1 and (not exact or (exact.is_rare and not is_own_name(text, exact.entry))):
        readings = " or ".join(f"{entry.CASs} for {name_of(entry)}" for entry in compounds.values())
        raise EstimationError(f"{shown(text)} is ambiguous: write {readings}")
    chosen = exact or next(reversed(best.values()))
    is_listed = any(plain(x.name) == plain(text) and x.entry.CAS == chosen.entry.CAS for x in found)
    molecule = _molecule(text, chosen, is_listed)
    others = [entry for entry in compounds.values() if isomers.skeleton(entry) != isomers.skeleton(chosen.entry)]
    if others and not molecule.doubt and not is_own_name(text, chosen.entry):
        doubt = f"{shown(text)} is taken for {name_of(chosen.entry)}, but is also a name of {isomers.listed(others)}"
        return matched(molecule, "synonym, which other compounds have too", f"{doubt}. {BE_EXACT}")
    return molecule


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
    others = isomers.others_named(name, molecule.record) if molecule.record else ()
    return among_isomers(molecule, others, match)


def among_isomers(molecule: Molecule, others: Sequence[Any], match: str) -> Molecule:
    if not others:
        return matched(molecule, match)
    doubt = (
        f"{shown(molecule.name)} covers several isomers, and is taken for {molecule_name(molecule)}."
        f" The others: {isomers.listed(others)}. {BE_EXACT}"
    )
    return matched(molecule, f"{match}, which covers other isomers too", doubt)


def _may_be(text: str, name: str) -> bool:
    """Codes and formulas have no looser spelling."""
    return plain(text) == plain(name) or bool(re.search("[a-z]{3}", squeezed(text)) and same_name(text, name))


def _rank(text: str, listing: Listing) -> tuple[bool, ...]:
    """Lowest is best. In PhenylAcetate the capital is a space, and phenylacetate is another compound."""
    is_synonym = not is_own_name(listing.name, listing.entry)
    return listing.objection is not None, not same_name(text, listing.name), is_synonym, listing.is_rare


def _molecule(text: str, listing: Listing, is_listed: bool) -> Molecule:
    name, entry, against, _ = listing
    name, respelled = (text, "") if is_listed else (name, f" {name!r}, spelled otherwise")
    check_entry(text, entry)
    is_own = is_own_name(name, entry)
    match = ("name" if is_own else "synonym") + respelled
    molecule = with_isomers(from_record(entry, text), name, match)
    if against and not (against.fault is SynonymFault.VAGUE and molecule.doubt):
        return _despite(against, molecule, match)
    if not is_own and not molecule.doubt and _is_code(text, entry):
        doubt = f"{shown(text)} is taken for {name_of(entry)}, but such a short name may mean others. {BE_EXACT}"
        return matched(molecule, f"abbreviation or code among the database's synonyms{respelled}", doubt)
    return molecule


def _despite(against: Objection, molecule: Molecule, match: str) -> Molecule:
    text, filed = shown(molecule.name), molecule_name(molecule)
    if against.fault is SynonymFault.SALT:
        raise MisleadingNameError(
            f"{text} names a salt or a mixture, which the database files under {filed}: {SEVERAL_COMPOUNDS}"
        )
    if against.fault is SynonymFault.MISFILED:
        raise MisleadingNameError(f"{text} is wrongly filed under {filed} in the database: give its SMILES")
    if against.fault is SynonymFault.VAGUE:
        doubt = f"{text} covers several isomers, and is taken for {filed}. {BE_EXACT}"
        return matched(molecule, f"{match}, which covers other isomers too", doubt)
    if against.fault is SynonymFault.WRONG:
        spelled = from_mol(Chem.MolFromSmiles(against.smiles), molecule.name)
        doubt = f"{text} is read as {molecule_name(spelled)}, though the database files it under {filed}. {BE_EXACT}"
        return matched(spelled, f"systematic name, read by OPSIN; the database files it under {filed}", doubt)
    other = "an ion, a salt or an ester" if against.fault is SynonymFault.ION else Chem.CanonSmiles(against.smiles)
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
