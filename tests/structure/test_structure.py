from itertools import combinations

import pytest
from hypothesis import given
from hypothesis import strategies as st
from rdkit import Chem

import gc_thermo_plugin as gct
from gc_thermo_plugin.estimators.measurements import measured_table
from gc_thermo_plugin.identity.identifiers import to_molecule
from gc_thermo_plugin.structure.cover import best_packing
from gc_thermo_plugin.structure.molecule import atom_types

SAMPLE = sorted({m.smiles for m in measured_table()})[::40]
HYDROCARBONS = sorted({m.smiles for m in measured_table() if not set(m.smiles) & set("NOSPFIBnosl")})[::5]


@pytest.mark.parametrize(
    "identifier",
    ["ethanol", " ETHANOL ", "64-17-5", "OCC", "smiles=CCO", "InChI=1S/C2H6O/c1-2-3/h3H,2H2,1H3", "[H]OC([H])([H])C"],
)
def test_every_kind_of_identifier(identifier):
    assert to_molecule(identifier).record.CASs == "64-17-5"


def test_rdkit_mol_is_taken_and_left_unchanged():
    mol = Chem.AddHs(Chem.MolFromSmiles("CCO"))
    assert to_molecule(mol).smiles == "CCO"
    assert mol.GetNumAtoms() == 9


def test_stereoisomers_are_kept_apart():
    assert to_molecule("C/C=C/C").record.CASs == "624-64-6"
    assert to_molecule("C/C=C\\C").record.CASs == "590-18-1"


def test_a_name_is_never_read_as_a_formula():
    assert to_molecule("N-methyl-2-pyrrolidone").smiles == "CN1CCCC1=O"
    with pytest.raises(gct.EstimationError, match="SMILES"):
        to_molecule("N-methyl-2-madeupamide")


@pytest.mark.parametrize("text", ["CO", "NO", "COS"])
def test_ambiguous_strings_are_never_guessed(text):
    with pytest.raises(gct.EstimationError, match=f"ambiguous.*smiles={text}"):
        gct.resolve(text)


@pytest.mark.parametrize(("text", "formula"), [("ClCCl", "CH2Cl2"), ("NCCN", "C2H8N2"), ("smiles=CO", "CH4O")])
def test_plain_smiles(text, formula):
    assert to_molecule(text).formula == formula


@pytest.mark.parametrize(
    ("identifier", "cause"),
    [
        ("", "empty"),
        (None, "no identifier"),
        ("C1CC(", "not a valid SMILES"),
        ("C(C)(C)(C)(C)C", "valence"),
        ("InChI=1S/nonsense", "not a valid InChI"),
        ("CC(=O)[O-].[Na+]", "salt"),
        ("CC[NH3+]", "ion"),
        ("C[CH2]", "radical"),
        ("CC[Sn](CC)(CC)CC", "Sn"),
        ("C" * 501, "limit of 500"),
        ("C" * 100_000, "too long"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_bad_identifiers_name_the_cause(identifier, cause):
    with pytest.raises(gct.EstimationError, match=cause):
        gct.estimate(identifier)


def test_the_largest_molecule_is_estimated_with_a_note():
    result = gct.estimate("C" * 500)
    assert result["Tb"].value < result["Tc"].value
    assert any("extrapolated" in note for note in result["Tb"].notes)


def test_atom_types_from_invariants_match_the_atoms():
    for mol in map(Chem.MolFromSmiles, SAMPLE):
        assert atom_types(mol) == [
            (a.GetAtomicNum(), a.GetDegree(), a.GetTotalNumHs(), a.GetFormalCharge(), a.IsInRing(), a.GetIsAromatic())
            for a in mol.GetAtoms()
        ]


@given(
    st.lists(st.tuples(st.integers(1, 9), st.sets(st.integers(0, 8), min_size=1, max_size=3).map(tuple)), max_size=8)
)
def test_packing_equals_brute_force(candidates):
    def gain(indices):
        atoms = [atom for k in indices for atom in candidates[k][1]]
        return sum(candidates[k][0] for k in indices) if len(atoms) == len(set(atoms)) else -1

    subsets = (s for size in range(len(candidates) + 1) for s in combinations(range(len(candidates)), size))
    assert gain(best_packing(candidates)) == max(map(gain, subsets))


@pytest.mark.parametrize("method", ["joback", "constantinou-gani", "marrero-gani", "gvs", "skander-chitour", "gc-gp"])
@given(data=st.data())
def test_results_do_not_depend_on_how_the_smiles_is_written(method, data):
    smiles = data.draw(st.sampled_from(HYDROCARBONS if method in ("gvs", "skander-chitour") else SAMPLE))
    mol = Chem.MolFromSmiles(smiles)
    shuffled = Chem.RenumberAtoms(mol, data.draw(st.permutations(range(mol.GetNumAtoms()))))
    other = Chem.MolToSmiles(shuffled, canonical=False, kekuleSmiles=data.draw(st.booleans()))
    first, second = (gct.estimate(f"smiles={text}", method) for text in (smiles, other))
    assert first.groups == second.groups
    assert {k: float(e.value) for k, e in first.items()} == pytest.approx(
        {k: e.value for k, e in second.items()}, rel=1e-4
    )
