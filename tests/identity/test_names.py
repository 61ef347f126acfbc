"""Expected CAS numbers are those of the compounds in the database of `chemicals`; structures follow from the names."""

import warnings

import pytest
from chemicals.elements import periodic_table
from rdkit import Chem

import gc_thermo_plugin as gct
from gc_thermo_plugin.identity.identifiers import read, to_molecule
from gc_thermo_plugin.identity.refusals import MisleadingNameError
from gc_thermo_plugin.identity.spelling import same_name


def quietly(text):
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        return to_molecule(text)


@pytest.mark.parametrize(
    ("CAS", "texts"),
    [
        ("111-42-2", ["DEA", "dea", "Diethanol Amine", "diethanolamine (DEA)"]),
        ("109-99-9", ["THF", "TETRAHYDROFURAN", "tetra-hydro-furan"]),
        ("64-19-7", ["AceticAcid", "acetic_acid", "ACETICACID", "acetic\u00a0acid", "CH3COOH", "AcOH"]),
        ("71-36-3", ["n_Butanol", "n-butanol", "1_butanol", "n‑Butanol", "butan–1–ol", "CH3(CH2)3OH"]),
        ("80-56-8", ["α-pinene", "Alpha Pinene", "α–Pinene"]),
        ("107-06-2", ["1_2_Dichloroethane", "1,2−dichloroethane", "1, 2-dichloroethane", "EDC", "ClCH2CH2Cl"]),
        ("122-79-2", ["PhenylAcetate", "phenyl_acetate"]),
        ("64-17-5", ["C2H5OH", "CAS 64-17-5", "000064-17-5", "64–17–5", "LFQSCWFLJHTTHZ-UHFFFAOYSA-N", "pubchem=702"]),
        ("115-10-6", ["CH3OCH3", "RE170", "CH3-O-CH3"]),
        ("124-38-9", ["CO₂", "co2", "R-744", "CarbonDioxide"]),
        ("811-97-2", ["R134a", "r-134A", "HFC-134a", "Freon 134a"]),
        ("7704-34-9", ["sulphur", "Sulfur"]),
        ("122-39-4", ["diphenylamine", "di-phenylamine"]),
        ("83-46-5", ["beta-sitosterol", "beta sitosterol"]),
        ("2037-26-5", ["toluene-d8", "toluene- d8", "toluene d8"]),
        ("85-68-7", ["BBP"]),
        ("57-55-6", ["propylene glycol", "PG"]),
    ],
)
def test_spellings_of_one_compound(CAS, texts):
    assert {quietly(text).record.CASs for text in texts} == {CAS}


@pytest.mark.parametrize(
    ("typed", "listed"),
    [
        ("methylphenyl acetate", "methyl phenylacetate"),
        ("phenyl acetate", "phenylacetate"),
        ("methoxytoluene", "m-ethoxytoluene"),
        ("ethylhexyl ether", "ethyl hexyl ether"),
        ("12-dodecanediol", "1,2-dodecanediol"),
        ("(-)-lactic acid", "()-lactic acid"),
        ("(+)-limonene", "(.+-.)-limonene"),
        ("butanoic acid, 3-methylbutyl ester", "butanoic acid, 3-methyl-, butyl ester"),
        ("(+)-menthol", "(+-)-menthol"),
    ],
)
def test_a_mark_that_changes_the_compound_is_no_spelling(typed, listed):
    assert not same_name(typed, listed)


@pytest.mark.parametrize(
    ("text", "meanings"),
    [
        ("TEA", "triethanolamine.*triethylamine"),
        ("DME", "dimethyl ether.*dimethoxyethane"),
        ("PC", "smiles=PC.*propylene"),
    ],
)
def test_two_common_meanings_are_refused_with_both(text, meanings):
    with pytest.raises(gct.EstimationError, match=f"ambiguous.*{meanings}"):
        read(text)


@pytest.mark.parametrize(
    ("advice", "texts"),
    [
        ("Cut", ["petroleum ether", "PetroleumEther", "kerosene", "Jet A-1", "coal naphtha", "8032-32-4"]),
        ("mixture.*methane", ["natural gas", "Natural_Gas", "LNG", "biogas", "sour gas"]),
        (
            "polymer",
            ["polystyrene", "9003-53-6", "poly(lactic acid)", "PEG 400", "PVC", "urea, homopolymer", "Tween 80"],
        ),
        ("solution", ["formalin", "vinegar", "formaldehyde 37%", "acetic acid, aqueous solution", "muriatic acid"]),
        ("isomers", ["xylenes", "hexanes", "1330-20-7"]),
        ("mixture", ["air", "teaberry oil", "Dowtherm A", "methanol-water mixture", "R407C", "SES36"]),
        ("r32 0.69.*r125 0.30", ["R410A", "R-410a"]),  # the mole fractions of CoolProp's R410A.mix
        ("salt", ["lead caprate", "sodium saccharin", "1-phenylhydrazine hydrochloride"]),
    ],
)
def test_what_is_no_single_compound_is_refused_with_what_to_use(advice, texts):
    for text in texts:
        with pytest.raises(MisleadingNameError, match=advice):
            read(text)


def test_a_monomer_does_not_get_its_polymers_entry():
    # The database files poly(vinyl alcohol), 9002-89-5, under this structure.
    entry = read("C=CO").record
    assert entry is None or entry.CASs != "9002-89-5"


@pytest.mark.parametrize(
    ("text", "named"),
    [
        ("xylene", ["o-xylene", "m-xylene", "p-xylene"]),
        ("C2H6O", ["dimethyl ether", "ethanol"]),
        ("C9H8O4", ["aspirin"]),
        ("dichlorobenzene", ["1,2-", "1,3-", "1,4-"]),
        ("butanol", ["1-butanol", "2-butanol"]),
        ("2-butene", ["trans-2-butene", "cis-2-butene"]),
    ],
)
def test_isomers_are_named_in_a_warning_and_the_choice_is_thermos(text, named):
    from chemicals import search_chemical

    with pytest.warns(gct.EstimationWarning, match="several isomers") as caught:
        molecule = to_molecule(text)
    assert len(caught) == 1 and all(name in str(caught[0].message) for name in named)
    assert molecule.record.CASs == search_chemical(text).CASs and "isomers" in molecule.match


@pytest.mark.parametrize(
    "text",
    [
        *("water", "toluene", "hexane", "isobutane", "butadiene", "glycerin", "eugenol", "isopropanol", "o-xylene"),
        *("CH4", "C3H8", "H2S", "NaOH", "HCl", "butyl acetate", "oleic acid", "isopropyl alcohol", "bisphenol A"),
        *("methyl ethyl ketone", "polythiazide"),
    ],
)
def test_ordinary_names_give_no_warning(text):
    assert quietly(text).record


@pytest.mark.parametrize(
    ("text", "meant"), [("tolune", "toluene"), ("etahnol", "ethanol"), ("cyclohexannonne", "cyclohexanone")]
)
def test_a_misspelling_is_refused_with_suggestions(text, meant, no_opsin):
    with pytest.raises(gct.EstimationError, match=f"did you mean.*'{meant}'"):
        read(text)


def test_a_wrong_synonym_is_rejected_to_what_it_spells_even_without_opsin(no_opsin):
    with pytest.warns(gct.EstimationWarning, match="tert-butylbenzene.*isobutylbenzene"):
        assert to_molecule("2-phenyl-2-methylpropane").smiles == Chem.CanonSmiles("CC(C)(C)c1ccccc1")
    assert read("2-propenyl methanoate").smiles == Chem.CanonSmiles("C=CCOC=O")


@pytest.mark.parametrize(
    ("text", "doubt"), [("ATP", "short name"), ("n-tridecanoate", "an ion"), ("hydrochloric acid", "dry HCl")]
)
def test_weak_matches_warn(text, doubt):
    with pytest.warns(gct.EstimationWarning, match=doubt):
        to_molecule(text)


def test_a_condensed_formula_is_a_chain():
    assert read("CH3CH2COCH3").smiles == read("CH3COC2H5").smiles == Chem.CanonSmiles("CCC(C)=O")


def test_a_mistyped_cas_number_is_told_from_an_unknown_one():
    with pytest.raises(gct.EstimationError, match="check digit"):
        read("64-17-6")


@pytest.mark.parametrize(
    ("identifier", "match"),
    [
        ("toluene", "name"),
        ("toluol", "synonym"),
        ("PhMe", "abbreviation"),
        ("108-88-3", "CAS number"),
        ("Cc1ccccc1", "SMILES"),
        ("C6H5CH3", "formula"),
        ("InChI=1S/C7H8/c1-7-5-3-2-4-6-7/h2-6H,1H3", "InChI"),
        (Chem.MolFromSmiles("Cc1ccccc1"), "RDKit Mol"),
        ("my solvent", "registered name"),
    ],
)
def test_a_result_says_what_was_matched_and_how(identifier, match):
    gct.register("my solvent", "toluene")
    result = gct.estimate(identifier, "joback")
    found = result.identity
    assert (found.name, found.CAS, found.smiles) == ("toluene", "108-88-3", "Cc1ccccc1")
    assert match in found.match and str(found) in repr(result)


@pytest.mark.parametrize("smarts", ["CCO", "[C,N]CO", "c1ccccc1[OH]"])
def test_a_query_is_refused(smarts):
    with pytest.raises(gct.EstimationError, match="query"):
        gct.estimate(Chem.MolFromSmarts(smarts))


def test_cxsmiles():
    assert read("OCC |(0,0,;1,0,;2,1,),$;;end$|").smiles == "CCO"
    assert read("C[CH2] |^1:1|").unsupported == "it is a radical"
    with pytest.raises(gct.EstimationError, match="polymer"):
        read("CCOCCO |Sg:n:1,2,3::ht|")


@pytest.mark.parametrize(
    ("smiles", "formula"), [("[13CH4]", "CH4"), ("[13CH3][13CH2][18OH]", "C2H6O"), ("[2H]OC", "CH3DO")]
)
def test_isotopes_count_in_the_molar_mass(smiles, formula):
    nuclide = Chem.GetPeriodicTable().GetMassForIsotope
    MW = sum(
        nuclide(atom.GetSymbol(), atom.GetIsotope()) if atom.GetIsotope() else periodic_table[atom.GetSymbol()].MW
        for atom in Chem.AddHs(Chem.MolFromSmiles(smiles)).GetAtoms()
    )
    assert (read(smiles).formula, read(smiles).MW) == (formula, pytest.approx(MW, abs=0.002))


def test_a_phosphite_is_the_neutral_compound():
    assert (read("762-04-9").formula, read("diethyl phosphite").unsupported) == ("C4H11O3P", None)
