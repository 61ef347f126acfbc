from collections import Counter

import numpy as np
import pytest
from scipy import sparse

from gc_thermo_plugin.estimators.learned.features import features
from gc_thermo_plugin.estimators.learned.similarity import SimilarityIndex
from gc_thermo_plugin.estimators.learned.tokens import compared
from gc_thermo_plugin.structure.molecule import molecule_of

# Enough of them for a token of one compound to count as rare. The last has counts that no byte holds.
TRAINING = ["C" * n + end for n in range(1, 16) for end in ("", "O", "Cl")] + ["c1ccccc1C#N", "CS(C)=O", "C" * 300]


def by_definition(first, second, which):
    a, b = (
        Counter(dict(zip(f.tokens[chosen].tolist(), f.counts[chosen].tolist(), strict=True)))
        for f in (first, second)
        for chosen in [compared(f.tokens)[which]]
    )
    return (a & b).total() / (a | b).total()


@pytest.mark.parametrize("reach", [10, len(TRAINING)])
@pytest.mark.parametrize("smiles", ["C", "OCCc1ccccc1C#N", "CS(=O)CC[Si](C)(C)C", "C" * 290 + "O"])
def test_similarity_is_the_smaller_counts_over_the_larger(smiles, reach):
    training, f = [features(molecule_of(text)) for text in TRAINING], features(molecule_of(smiles))
    vocabulary, columns = np.unique(np.concatenate([t.tokens for t in training]), return_inverse=True)
    starts = np.cumsum([0, *(len(t.tokens) for t in training)])
    counts = sparse.csr_array((np.concatenate([t.counts for t in training]).astype(np.uint16), columns, starts))
    places = np.where(np.isin(f.tokens, vocabulary), vocabulary.searchsorted(f.tokens), -1)
    found = np.empty((2, reach), dtype=np.float32)
    SimilarityIndex(counts, vocabulary)(f.tokens, places, f.counts, out=found)
    expected = [[by_definition(f, other, which) for other in training[:reach]] for which in (0, 1)]
    assert found == pytest.approx(np.array(expected), rel=1e-6)
