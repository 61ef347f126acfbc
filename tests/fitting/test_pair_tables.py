"""The rebuild of the pairs' tables, on a few pairs whose data are made by a known rule."""

import numpy as np
import pytest

from gc_thermo_plugin import EstimationError
from gc_thermo_plugin.fitting.pairs import data, learning, network, tables
from gc_thermo_plugin.mixtures.pairs import measured
from gc_thermo_plugin.mixtures.pairs.unifac_mean import LiquidPair

SOLUTES = ["CCCCC", "CCCCCC", "CCCCCCC", "CCCCCCCC", "C1CCCCC1", "CC(C)CCC"]
SOLVENTS = ["CCC(C)=O", "CCCC(C)=O", "CCC(=O)CC", "CCCCC(C)=O", "CC(C)=O"]
SHIFT, T, DILUTE = 0.3, np.array([320.0]), np.zeros(1)


def dilute(liquids, coefficients):
    base, terms = liquids.ln_gammas(T, DILUTE)
    return (base + terms @ coefficients)[0, 0]


@pytest.fixture
def evidence(tmp_path, monkeypatch):
    """Every alkane's ln gamma is `SHIFT` above that of the tables."""
    lines = ["solute,solvent,T_K,ln_gamma_inf,source"]
    for solute in SOLUTES:
        for solvent in SOLVENTS:
            liquids = LiquidPair(data.species_of(solute), data.species_of(solvent))
            lines.append(f"{solute},{solvent},320,{dilute(liquids, liquids.coefficients) + SHIFT},a paper")
    (tmp_path / "pairs/release").mkdir(parents=True)
    (tmp_path / "pairs/gamma_inf.csv").write_text("\n".join(lines))
    (tmp_path / "pairs/release/gamma_inf.csv").write_text("\n".join(lines[:2]))
    for name in ("_sander", "_chemsep", "_common_solvents"):
        monkeypatch.setattr(data, name, list)
    assert len(data.measured_pairs(tmp_path, with_release=True)) == 30
    return list(tables.evidence_on(data.measured_pairs(tmp_path, with_release=False), True))


def test_the_networks_learn_what_holds_for_pairs_that_they_never_saw(evidence, monkeypatch):
    monkeypatch.setattr(learning, "_NETWORKS", 5)
    monkeypatch.setattr(network, "_EPOCHS", 60)
    found = learning.learned([learning.lesson_of(one) for one in evidence])
    assert len(found.lessons) == 29
    for lesson, correction in zip(found.lessons, found.corrections, strict=True):
        moved = lesson.information[:, learning.LEARNED] @ correction
        assert moved / lesson.gaps == pytest.approx(1, abs=0.5)


def test_the_table_gives_back_the_fit_in_either_order(evidence, monkeypatch):
    table = tables.fitted(evidence)
    monkeypatch.setattr(measured, "_table", lambda with_dortmund_2: table)
    liquids = LiquidPair(data.species_of("CCCCCCC"), data.species_of("CCC(C)=O"))
    record, other = (
        measured.measured_record(LiquidPair(*species)) for species in (liquids.species, liquids.species[::-1])
    )
    assert record.data == (("infinite dilution",), ("a paper",), (320, 320))
    assert other.parameters.belief.mirrored().mean == pytest.approx(record.parameters.belief.mean)
    gap = dilute(liquids, record.parameters.belief.mean) - dilute(liquids, liquids.coefficients)
    assert gap == pytest.approx(SHIFT, abs=0.15)
    assert measured.measured_record(LiquidPair(data.species_of("CCCCC"), data.species_of("CCO"))) is None


def test_a_folder_without_pairs_is_refused(tmp_path):
    with pytest.raises(EstimationError, match="no folder"):
        data.measured_pairs(tmp_path, with_release=True)
