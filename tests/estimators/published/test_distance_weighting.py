import chemicals
import numpy as np
import pandas as pd
import pytest
from scipy import sparse

import gc_thermo_plugin as gct
from gc_thermo_plugin.estimators.published.weighted_fit import Database

ESTER = "CCCC(C)C(CC)COC(=O)CC(C)C"


def fit(counts, y, target, first, weighted=True):
    database = Database(sparse.csr_array(np.array(counts, dtype=float)), np.array(y, dtype=float), first, False)
    return database.fit(np.array(target, dtype=float), np.ones(len(y), dtype=bool), weighted)


@pytest.mark.parametrize("weighted", [False, True])
def test_equations_5_to_10_against_plain_least_squares(weighted):
    rng = np.random.default_rng(1)
    n, y, target = rng.integers(0, 4, (40, 6)), rng.normal(size=40), np.array([1, 2, 0, 1, 1, 2])
    d = ((n - target) ** 2).sum(axis=1) + (n.sum(axis=1) - target.sum()) ** 2
    root = np.sqrt(1 / (d + 1)) if weighted else np.ones(40)
    first = np.linalg.lstsq(n[:, :4] * root[:, None], y * root)[0]
    second = np.linalg.lstsq(n[:, 4:] * root[:, None], (y - n[:, :4] @ first) * root)[0]
    assert fit(n, y, target, 4, weighted).total == pytest.approx(target @ [*first, *second], rel=1e-6)


def test_a_singular_matrix_answers_only_what_the_data_fix():
    counts, y = [[1, 1, k] for k in range(1, 6)], [10 + 2 * k for k in range(1, 6)]
    assert fit(counts, y, [1, 1, 9], 3).total == pytest.approx(28, rel=1e-6)
    assert fit(counts, y, [2, 0, 9], 3).total is None


def test_a_group_needs_three_compounds():
    counts = [[1, 0], [2, 0], [3, 0], [1, 1], [2, 1]]
    assert fit(counts, [1, 2, 3, 9, 9], [1, 1], 2).lacking == [1]
    assert fit(counts, [1, 2, 3, 9, 9], [4, 0], 2).total == pytest.approx(4)


@pytest.mark.parametrize("method", ["joback-nw", "joback-dw", "marrero-gani-nw", "marrero-gani-dw"])
def test_all_properties_near_the_measured_ones(method):
    result = gct.estimate("CCCCCCO", method)
    assert {"Tb", "Tm", "Pc", "Vc", "Hfg", "Gfg", "Hfus_Tm"} < result.keys()
    assert result["Tb"].value == pytest.approx(chemicals.Tb("111-27-3"), abs=20)
    assert result["Tb"].low < result["Tb"].value < result["Tb"].high


def test_the_target_is_left_out_and_its_neighbours_are_shown():
    own = pd.DataFrame({"smiles": ["OCCCCCC"], "Tb": [900.0]})
    plain, with_own = (gct.estimate("CCCCCCO", "joback-dw", data=data)["Tb"] for data in (None, own))
    assert with_own.value == pytest.approx(plain.value)
    assert "nearest compounds" in plain.notes[0] and " CCCCCCO " not in plain.notes[0]


def test_own_data_take_effect_at_once(saved):
    path = saved("smiles;Tb (°C)\nCCC(C)CC(CC)COC(=O)CC(C)C;400,5\n")
    before, after = (gct.estimate(ESTER, "joback-dw", data=data)["Tb"] for data in (None, path))
    assert after.value > before.value + 2 and "673.65 K" in after.notes[0]
    assert gct.estimate(ESTER, "joback-dw")["Tb"] == before


def test_bad_data(saved):
    with pytest.raises(gct.EstimationError, match="line 3"):
        gct.estimate(ESTER, "joback-dw", data=saved("smiles,Tb\nCCO,351\nCCC,-42\n"))
    with pytest.raises(gct.EstimationError, match="takes no data"):
        gct.estimate(ESTER, "joback", data=saved("smiles,Tb\nCCO,351\n"))
