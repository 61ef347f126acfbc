"""The rebuild of the pairs' tables, on a few pairs whose data are made by a known rule."""

import numpy as np
import pytest

from gc_thermo_plugin import EstimationError
from gc_thermo_plugin import flasher as flasher_for
from gc_thermo_plugin.fitting.pairs import data, kij_fits, learning, properties, tables
from gc_thermo_plugin.mixtures.excess import MIRROR
from gc_thermo_plugin.mixtures.pairs import measured
from gc_thermo_plugin.mixtures.pairs.property_data import pure_values
from gc_thermo_plugin.mixtures.pairs.property_terms import VISCOSITY, binary_slopes
from gc_thermo_plugin.mixtures.pairs.unifac_mean import LiquidPair, area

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
    monkeypatch.setattr(learning, "_TRAINING", learning._TRAINING._replace(networks=5, epochs=60))
    found = learning.learned([learning.lesson_of(one) for one in evidence])
    assert len(found.lessons) == 29
    for lesson, correction in zip(found.lessons, found.corrections, strict=True):
        moved = lesson.information[:, learning.LEARNED] @ correction
        assert moved / lesson.gaps == pytest.approx(1, abs=0.5)


def test_the_table_gives_back_the_fit_in_either_order(evidence, monkeypatch):
    table = tables.fitted(evidence)
    monkeypatch.setattr(measured, "_table", lambda file: table)
    liquids = LiquidPair(data.species_of("CCCCCCC"), data.species_of("CCC(C)=O"))
    record, other = (
        measured.measured_record(LiquidPair(*species)) for species in (liquids.species, liquids.species[::-1])
    )
    assert record.data[:3] == (("infinite dilution",), ("a paper",), (320, 320))
    assert other.parameters.belief.mirrored(MIRROR).mean == pytest.approx(record.parameters.belief.mean)
    gap = dilute(liquids, record.parameters.belief.mean) - dilute(liquids, liquids.coefficients)
    assert gap == pytest.approx(SHIFT, abs=0.15)
    assert measured.measured_record(LiquidPair(data.species_of("CCCCC"), data.species_of("CCO"))) is None


def test_a_folder_without_pairs_is_refused(tmp_path):
    with pytest.raises(EstimationError, match="no folder"):
        data.measured_pairs(tmp_path, with_release=True)


def gas_in_solvent(kij):
    """Bubble points of methane in toluene by Peng-Robinson with this kij."""
    flasher, x = flasher_for(["methane", "toluene"], "auto", kij={(0, 1): kij}), np.linspace(0.03, 0.3, 8)
    T = np.tile([320.0, 380.0], 4)
    P = np.array([flasher.flash(T=t, VF=0, zs=[z, 1 - z]).P for t, z in zip(T.tolist(), x.tolist(), strict=True)])
    pair = data.MeasuredPair(data.species_of("C"), data.species_of("Cc1ccccc1"))
    pair.series.append(data.PaperPoints("vle", "a paper", 0, T, x, P, x * np.nan))
    return pair


def test_a_gas_gets_the_kij_that_made_its_data():
    (one,) = kij_fits.kij_pairs([gas_in_solvent(0.11)])
    assert abs(one.terms.k[0] - 0.11) > 0.03
    fit = kij_fits.kept_fit(one, one.papers)
    assert fit.belief.mean[0] == pytest.approx(0.11, abs=0.005) and fit.scatter < 0.015


def test_a_gas_keeps_its_source_where_no_kij_follows_the_data():
    pair = gas_in_solvent(0.05)
    pair.series[0] = pair.series[0]._replace(value=pair.series[0].value[::-1])
    (one,) = kij_fits.kij_pairs([pair])
    assert kij_fits.kept_fit(one, one.papers) is None


def test_a_pairs_viscosities_are_fitted_and_given_back(tmp_path):
    """They follow Grunberg and Nissan's equation with a parameter of -0.9."""
    pair, x, Ts = (data.species_of("CCCCO"), data.species_of("CCCCCCCCCC")), np.linspace(0.1, 0.9, 9), np.full(9, 303.0)
    mus = np.exp((np.stack([x, 1 - x], 1) * np.log(pure_values("mul", pair, Ts))).sum(1) - 0.9 * x * (1 - x))
    lines = [f"CCCCO,CCCCCCCCCC,303,{one},{mu},a paper" for one, mu in zip(x, mus, strict=True)]
    (tmp_path / "pairs").mkdir()
    (tmp_path / "pairs/viscosity.csv").write_text("\n".join(["smiles1,smiles2,T_K,x1,mu_Pa_s,source", *lines]))
    (measured_pair,) = pairs = data.property_pairs(tmp_path, "viscosity", "mu_Pa_s", with_release=False)
    (row,) = properties.fitted(VISCOSITY, list(properties.evidence_on(VISCOSITY, pairs)))
    areas = np.array([area(measured_pair.first), area(measured_pair.second)])
    assert binary_slopes(VISCOSITY, areas, Ts, x) @ row.belief.mean == pytest.approx(-0.9 * x * (1 - x), abs=0.03)
    with pytest.raises(EstimationError, match="no measurements"):
        data.property_pairs(tmp_path, "density", "rho_kg_m3", with_release=False)
