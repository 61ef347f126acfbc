"""The shipped tables against the installed database, CoolProp, OPSIN and the rule of refrigerant numbers."""

import re

import pytest
from rdkit import Chem

from gc_thermo_plugin._tables import read_csv
from gc_thermo_plugin.identity.abbreviations import meanings
from gc_thermo_plugin.identity.fluids import fluids, reference_fluid
from gc_thermo_plugin.identity.identifiers import FORMULAS, read
from gc_thermo_plugin.identity.opsin import read_name
from gc_thermo_plugin.identity.refusals import MisleadingNameError
from gc_thermo_plugin.structure.database import by_CAS
from gc_thermo_plugin.structure.molecule import molecule_of

ROWS = read_csv("abbreviations.csv")


def key(smiles):
    return Chem.MolToInchiKey(Chem.MolFromSmiles(smiles))


def test_each_abbreviation_has_the_structure_of_its_entry_and_leads_to_it():
    for row in ROWS:
        text = row["abbreviation"]
        assert not row["CAS"] or by_CAS(row["CAS"]).InChI_key == key(row["smiles"]), text
        if len(meanings(text)) == 1 and text not in ("PC", "PO"):
            molecule = read(text)
            assert (molecule.inchikey, molecule.doubt) == (key(row["smiles"]), None), text


def test_each_abbreviations_name_spells_its_structure(opsin):
    unread = set()
    for row in ROWS:
        smiles = read_name(row["name"]).smiles
        if not smiles or (len(row["name"].split()) == 1 and Chem.MolFromSmiles(smiles).GetNumAtoms() == 1):
            unread.add(row["name"])
            smiles = read(row["name"]).smiles
        assert key(smiles)[:14] == key(row["smiles"])[:14], row
    assert len(unread) < 25


def test_a_refrigerants_number_spells_its_formula():
    """ASHRAE Standard 34: double bonds, carbons less one, hydrogens plus one, fluorines."""
    checked = 0
    for row in ROWS:
        number = re.match(r"R[CE]?(\d{2,4})(?![\d-])", row["abbreviation"])
        if row["kind"] == "refrigerant" and number and not 400 <= int(number[1]) < 1000:
            double_bonds, carbons, hydrogens, fluorines = map(int, number[1].zfill(4))
            atoms = molecule_of(row["smiles"]).atoms
            found = row["smiles"].count("="), atoms["C"] - 1, atoms.get("H", 0) + 1, atoms.get("F", 0)
            assert found == (double_bonds, carbons, hydrogens, fluorines), row
            checked += 1
    assert checked > 90


def test_every_fluid_of_coolprop_by_name_number_and_structure():
    from CoolProp.CoolProp import PropsSI, get_aliases, get_fluid_param_string, get_global_param_string

    for name in get_global_param_string("FluidsList").split(","):
        if get_fluid_param_string(name, "pure") != "true":
            with pytest.raises(MisleadingNameError, match="mixture"):
                read(name)
            continue
        molecule = read(name)
        assert molecule.MW == pytest.approx(1000 * PropsSI("M", name), rel=1e-3)
        # The others have a second meaning, or are the formulas of something else, as OC8H10 is.
        texts = [name, *(a for a in get_aliases(name) if a not in (*FORMULAS, "DME") and not re.search(r"C\d+H", a))]
        if not name.startswith(("Ortho", "Para")):
            texts += [get_fluid_param_string(name, "CAS"), f"smiles={molecule.smiles}"]
        assert {text: reference_fluid(read(text)) for text in texts} == dict.fromkeys(texts, name)


def test_spin_isomers_are_different_components():
    keys = {read(name).notation.key for name in ("hydrogen", "parahydrogen", "orthohydrogen")}
    assert len(keys) == 3 and len(fluids()) > 120 and reference_fluid(read("safrole")) is None
