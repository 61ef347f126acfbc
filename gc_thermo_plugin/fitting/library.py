"""Compounds as matrices: their features and their values."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
from rdkit import Chem
from rdkit.Chem.Scaffolds.MurckoScaffold import MurckoScaffoldSmiles
from scipy import sparse

from ..estimators.learned.features import Features, features
from ..estimators.learned.similarity import runs
from ..estimators.learned.tokens import compared
from ..estimators.measurements import FOLDS, Measurement, checksum, skeleton
from ..structure.molecule import molecule_of

#: The two ways to hide compounds from a fit. Stereoisomers always go together.
SPLITS = ("skeleton", "scaffold")
#: A fit leaves these out in turn to learn its own errors. Each fold of the cross-validation is four of them.
PARTS = 4 * FOLDS
_DENSE_SUPPORT = 0.02


@dataclass(frozen=True)
class Library:
    """A row for each compound. `values` holds NaN where there is none, and `parts` has an entry for each split."""

    inchikeys: list[str]
    smiles: list[str]
    features: list[Features]
    values: dict[str, np.ndarray]
    skeletons: np.ndarray
    parts: dict[str, np.ndarray]
    vocabulary: np.ndarray
    counts: sparse.csr_array
    occurrences: tuple[sparse.csr_array, ...]
    descriptors: np.ndarray
    sizes: np.ndarray
    families: np.ndarray
    organic: np.ndarray

    @property
    def atoms(self) -> np.ndarray:
        return self.sizes[:, 0]

    def similarities(self, rows: np.ndarray, columns: np.ndarray) -> list[np.ndarray]:
        """Of whole structures, and of functional groups."""
        return [min_max(matrix[rows], matrix[columns]) for matrix in self.occurrences]

    def has(self, name: str) -> np.ndarray:
        return ~np.isnan(self.values[name])

    def outside(self, split: str, fold: int) -> np.ndarray:
        """Which compounds are shown to the fit that is scored on this fold."""
        return self.parts[split] % FOLDS != fold


def _unary(counts: sparse.csr_array, chosen: np.ndarray) -> sparse.csr_array:
    """A 0-1 column for each k-th occurrence of a chosen token, so that a dot product is a sum of minima."""
    entries = counts.tocoo()
    repeats = entries.data.astype(np.intp) * chosen[entries.col]
    most = counts.max(axis=0).toarray().ravel().astype(np.intp) * chosen
    starts = np.concatenate([[0], np.cumsum(most)])
    columns = runs(starts[entries.col], repeats)
    ones = np.ones(len(columns), dtype=np.float32)
    shape = (counts.shape[0], starts[-1])
    return sparse.csr_array((ones, (np.repeat(entries.row, repeats), columns)), shape=shape)


def min_max(left: sparse.csr_array, right: sparse.csr_array) -> np.ndarray:
    shared = gram(left, right)
    for row, own, others in zip(shared, left.sum(axis=1), [right.sum(axis=1)] * len(shared), strict=True):
        row /= own + others - row
    return shared


def gram(left: sparse.csr_array, right: sparse.csr_array) -> np.ndarray:
    """left @ right.T, dense. The common columns go through BLAS, which is far quicker for them."""
    support = np.bincount(right.indices, minlength=right.shape[1])
    common = np.flatnonzero(support > _DENSE_SUPPORT * right.shape[0])
    rare = np.flatnonzero((support > 0) & (support <= _DENSE_SUPPORT * right.shape[0]))
    product: np.ndarray = (left[:, rare] @ right[:, rare].T).toarray()
    product += left[:, common].toarray() @ right[:, common].toarray().T
    return product


def scaffold_of(smiles: str) -> str:
    """The Murcko scaffold; for a molecule without rings, the set of its atoms that are not plain alkane carbons."""
    mol = Chem.MolFromSmiles(smiles)
    if mol.GetRingInfo().NumRings():
        return str(MurckoScaffoldSmiles(mol=mol))
    atoms = [a for a in mol.GetAtoms() if a.GetAtomicNum() != 6 or a.GetTotalDegree() < 4]
    return str(sorted({(a.GetSymbol(), a.GetTotalDegree(), a.GetTotalNumHs() > 0) for a in atoms}))


def library_of(table: Iterable[Measurement]) -> Library:
    """A compound takes its structure from its first row, and each value from its last."""
    table, smiles = list(table), dict[str, str]()
    for m in table:
        smiles.setdefault(m.inchikey, m.smiles)
    row_of = {key: row for row, key in enumerate(smiles)}
    values = {name: np.full(len(smiles), np.nan) for name in {m.property for m in table}}
    for m in table:
        values[m.property][row_of[m.inchikey]] = m.value
    found, organic = [], []
    for molecule in map(molecule_of, smiles.values()):
        found.append(features(molecule))
        organic.append(not molecule.unsupported)
    vocabulary, columns = np.unique(np.concatenate([f.tokens for f in found]), return_inverse=True)
    starts = np.cumsum([0, *(len(f.tokens) for f in found)], dtype=np.int32)
    counts = sparse.csr_array(
        (np.concatenate([f.counts for f in found]).astype(float), columns.astype(np.int32), starts)
    )
    skeletons, scaffolds = [skeleton(key) for key in smiles], dict[str, str]()
    for key, text in zip(skeletons, smiles.values(), strict=True):
        scaffolds[key] = scaffolds.get(key) or scaffold_of(text)
    groups = {"skeleton": skeletons, "scaffold": [scaffolds[key] for key in skeletons]}
    return Library(
        inchikeys=list(smiles),
        smiles=list(smiles.values()),
        features=found,
        values=values,
        skeletons=np.array([checksum(key) for key in skeletons], dtype=np.uint32),
        parts={split: np.array([checksum(group) % PARTS for group in groups[split]]) for split in SPLITS},
        vocabulary=vocabulary,
        counts=counts,
        occurrences=tuple(_unary(counts, chosen) for chosen in compared(vocabulary)),
        descriptors=np.array([f.descriptors for f in found]),
        sizes=np.array([f.sizes for f in found]),
        families=np.array([f.family for f in found]),
        organic=np.array(organic),
    )
