"""cis and trans relations, at double bonds and on rings."""

from rdkit import Chem

from .molecule import Molecule

_DOUBLE_BOND = Chem.MolFromSmarts("[CX3]=[CX3]")
_KINDS = {"STEREOZ": "cis", "STEREOE": "trans", "STEREOCIS": "cis", "STEREOTRANS": "trans"}
_TURNS = {Chem.ChiralType.CHI_TETRAHEDRAL_CW: 1, Chem.ChiralType.CHI_TETRAHEDRAL_CCW: -1}


def double_bonds(molecule: Molecule) -> list[tuple[str, tuple[int, ...]]]:
    """Each C=C whose geometry is stated: Z is cis, E is trans."""
    mol = molecule.mol
    found = []
    for pair in mol.GetSubstructMatches(_DOUBLE_BOND):
        if kind := _KINDS.get(mol.GetBondBetweenAtoms(*pair).GetStereo().name):
            found.append((kind, pair))
    return found


def cis_trans(molecule: Molecule) -> list[tuple[str, tuple[int, ...]]]:
    """The double bonds, and each pair of stereocentres that follow one another around a ring."""
    found = double_bonds(molecule)
    pairs: dict[frozenset[int], str] = {}
    for ring in molecule.mol.GetRingInfo().AtomRings() if not molecule.is_plain else ():
        faces = [(atom, face) for k, atom in enumerate(ring) if (face := _face(molecule.mol, ring, k))]
        for (a, face_a), (b, face_b) in zip(faces, faces[1:] + faces[:1], strict=True):
            # A pair in two rings of a bridged system can differ between them; cis then stands.
            if a != b and pairs.get(frozenset((a, b))) != "cis":
                pairs[frozenset((a, b))] = "cis" if face_a == face_b else "trans"
    return found + [(kind, tuple(sorted(pair))) for pair, kind in pairs.items()]


def _face(mol: Chem.Mol, ring: tuple[int, ...], k: int) -> int:
    """1 or -1 for the side of the ring that the one substituent of its k-th atom is on; else 0."""
    atom = mol.GetAtomWithIdx(ring[k])
    turn = _TURNS.get(atom.GetChiralTag())
    if turn is None or atom.GetDegree() != 3:
        return 0
    neighbours = [bond.GetOtherAtomIdx(ring[k]) for bond in atom.GetBonds()]
    before, after = neighbours.index(ring[k - 1]), neighbours.index(ring[(k + 1) % len(ring)])
    return turn if (after - before) % 3 == 1 else -turn
