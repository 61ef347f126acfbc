from hypothesis import example, given, settings
from hypothesis import strategies as st
from rdkit import Chem, rdBase

from gc_thermo_plugin.identity.structures import from_smiles

PIECES = ["C", "C", "c1ccccc1", "N", "O", "=", "(C)", "(=O)", "1", "Cl", "[N+]", "[O-]", "/", "[C@H]", "n", ".", "[H]"]


@settings(max_examples=300)
@given(st.lists(st.sampled_from(PIECES), min_size=1, max_size=8).map("".join))
@example("CN(=O)=O")
@example("c1cccc1")
@example("C1=CC=CC=C1C=CC(C)N")
def test_a_smiles_is_read_as_rdkit_reads_it(text):
    with rdBase.BlockLogs():
        expected = Chem.MolFromSmiles(text)
    molecule = from_smiles(text)
    assert (molecule and molecule.smiles) == (expected and Chem.MolToSmiles(expected))
