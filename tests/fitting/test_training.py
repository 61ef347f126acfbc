from dataclasses import replace

import numpy as np
import pytest
from scipy.optimize import approx_fprime

from gc_thermo_plugin.estimators.learned.descriptors import Descriptors, Sizes
from gc_thermo_plugin.estimators.learned.kernel import Hyperparameters
from gc_thermo_plugin.estimators.learned.model import Model, structural_inputs
from gc_thermo_plugin.estimators.learned.targets import PM7, TARGETS
from gc_thermo_plugin.estimators.measurements import Measurement, measured_table
from gc_thermo_plugin.fitting import gp, hyperparameters, posterior
from gc_thermo_plugin.fitting.library import PARTS, library_of
from gc_thermo_plugin.fitting.points import points_of
from gc_thermo_plugin.structure.molecule import molecule_of

CRITICAL = {name: TARGETS[name] for name in ("Tb", "Tc")}


@pytest.fixture(scope="module")
def library():
    critical = set(sorted({m.inchikey for m in measured_table() if m.property == "Tc"})[::5])
    return library_of(m for m in measured_table() if m.inchikey in critical)


def estimates(model, library, rows, name):
    answers = model.predict([library.features[k] for k in rows], [{}] * len(rows))
    return np.array([own[name].columns[0] for own in answers])


def test_hidden_compounds_reach_no_fitted_stage(library):
    shown = library.outside("skeleton", 0)
    spoilt = replace(library, values={name: np.where(shown, v, 1.3 * v) for name, v in library.values.items()})
    first, second = (gp.train(each, shown, CRITICAL) for each in (library, spoilt))
    assert all(np.array_equal(first[key], second[key]) for key in first)
    hidden = np.flatnonzero(~shown)
    assert np.median(np.abs(estimates(Model(first), library, hidden, "Tc") - library.values["Tc"][hidden])) < 20


def test_panels_give_the_same_model_as_one_matrix(library, monkeypatch):
    shown, hidden = library.outside("skeleton", 0), np.flatnonzero(~library.outside("skeleton", 0))
    whole = Model(gp.train(library, shown, {"Tb": TARGETS["Tb"]}))
    monkeypatch.setattr(posterior, "_MOST_INVERTED", 100)
    monkeypatch.setattr(posterior, "_PANEL_SIZE", 100)
    panelled = Model(gp.train(library, shown, {"Tb": TARGETS["Tb"]}))
    assert np.median(np.abs(estimates(whole, library, hidden, "Tb") - estimates(panelled, library, hidden, "Tb"))) < 2


def test_leaving_a_part_out_equals_fitting_without_it():
    rng = np.random.default_rng(0)
    root, y, parts = rng.normal(size=(60, 60)), rng.normal(size=60), np.arange(60) % PARTS
    K, kept = root @ root.T + np.eye(60), parts != 3
    alpha = posterior._alphas_without(np.linalg.inv(K), y, parts)[:, 3]
    assert alpha[kept] == pytest.approx(np.linalg.solve(K[np.ix_(kept, kept)], y[kept]))
    assert alpha[~kept] == pytest.approx(0, abs=1e-9)


def test_computed_values_teach_a_new_group_without_their_bias():
    """A made-up law, additive in CH2 and end groups. No bromide is measured, and each computed CH2 is 5 kJ/mol high."""
    ends, rows = {"C": -60e3, "O": -190e3, "Cl": -70e3, "N": -5e3, "S": 0, "Br": 150e3}, []
    for end, share in ends.items():
        for n in range(2, 16):
            molecule, true = molecule_of("C" * n + end), share - 20e3 * n
            rows.append(Measurement(molecule.inchikey, molecule.smiles, PM7, true + 5e3 * n, ""))
            if end != "Br":
                rows.append(Measurement(molecule.inchikey, molecule.smiles, "Hfg", true, ""))
    made_up = library_of(rows)
    model = Model(gp.train(made_up, np.ones(len(made_up.smiles), bool), {"Hfg": TARGETS["Hfg"]}))
    bromide = made_up.smiles.index("C" * 12 + "Br")
    assert estimates(model, made_up, [bromide], "Hfg") == pytest.approx([150e3 - 12 * 20e3], abs=12e3)


def test_the_likelihood_gradient(library):
    rng, x = np.random.default_rng(0), structural_inputs(Sizes(*library.sizes.T), Descriptors(*library.descriptors.T))
    points = points_of(library, TARGETS["Hfg"], np.arange(40), x)
    points = points._replace(
        computed=np.arange(40) > 24, basis=points.basis[:, :2], descriptors=points.descriptors[:, :4]
    )
    block = hyperparameters.block_of(library, points, 3 * rng.normal(size=40))
    vector = rng.normal(size=42) / 3 - 0.5

    def likelihood(v):
        return hyperparameters.likelihood(block, Hyperparameters.unpack(v, 2))

    assert likelihood(vector)[1] == pytest.approx(approx_fprime(vector, lambda v: likelihood(v)[0], 3e-3), abs=0.03)
