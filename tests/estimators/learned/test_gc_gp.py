from dataclasses import replace

import numpy as np
import pytest
from scipy.optimize import approx_fprime

import gc_thermo_plugin as gct
from gc_thermo_plugin._tables import table_path
from gc_thermo_plugin.estimators.learned.kernel import Hyperparameters
from gc_thermo_plugin.estimators.learned.model import Model
from gc_thermo_plugin.estimators.learned.targets import TARGETS
from gc_thermo_plugin.estimators.measurements import measured_table
from gc_thermo_plugin.fitting import gp, hyperparameters, scoring, validation
from gc_thermo_plugin.fitting.library import library_of
from gc_thermo_plugin.provider import PROPERTIES

ESTER = "CCCC(C)C(CC)COC(=O)CC(C)C"


@pytest.fixture(scope="module")
def small_library():
    critical = sorted({m.inchikey for m in measured_table() if m.property == "Tc"})[::5]
    return library_of([m for m in measured_table() if m.inchikey in set(critical)])


@pytest.mark.parametrize(
    "smiles", [ESTER, "CS(C)=O", "CN(C)C=O", "CCOB(OCC)OCC", "C[Si](C)(Cl)CI", "CCP(=S)(F)Br", "C12C3C4C1C5C2C3C45"]
)
def test_every_property_of_any_organic_molecule(smiles):
    result = gct.estimate(smiles, "gc-gp")
    assert list(result) == list(PROPERTIES)
    assert all(e.low < e.value < e.high for e in result.values())
    assert result["Tb"].value < result["Tc"].value
    assert np.all(np.diff([result.Cpg(T) for T in range(200, 1500, 100)]) > 0)


@pytest.mark.parametrize("end", ["C", "O", "C=C", "C(=O)O", "c1ccccc1", "C1CCCCC1", "N", "Cl"])
def test_homologous_series_to_c100(end):
    results = [gct.estimate("smiles=" + "C" * n + end) for n in range(2, 100)]
    Tb, Tc, Pc = (np.array([r[name].value for r in results]) for name in ("Tb", "Tc", "Pc"))
    assert np.all(np.diff(Tb) > 0) and np.all(np.diff(Tc) > 0) and np.all(np.diff(Pc) < 0) and np.all(Tb < Tc)


def test_a_known_boiling_point_is_used():
    cold, hot = (gct.estimate(ESTER, known={"Tb": Tb}) for Tb in (505, 525))
    assert all(hot[name].value > cold[name].value for name in ("Tc", "Hvap_298", "Hvap_Tb"))
    blind = gct.estimate(ESTER)["Tc"]
    assert hot["Tc"].high - hot["Tc"].low < blind.high - blind.low


def test_intervals_widen_away_from_the_data():
    near, far = (gct.estimate(smiles)["Tb"] for smiles in ("CCCCC(C)CCC(C)C", "IB1N=S(F)P(Br)[Si]1(I)C#N"))
    assert far.high / far.low - 1 > 3 * (near.high / near.low - 1)
    assert not near.notes and "out of domain" in far.notes[0]


def test_a_gas_has_no_liquid_volume():
    assert "hardly a liquid" in gct.estimate("methane").unavailable["Vml_293"]


def test_cross_validated_accuracy():
    table = measured_table()
    found = {(s.method, s.property): s for s in scoring.scores(table, validation.cross_validated(["best", "joback"]))}
    for (method, name), score in found.items():
        if method == "best":
            # Vml_STP takes the interval of Vml_293, but is measured only for common and easy compounds.
            assert 0.87 <= score.within_interval <= (0.98 if name == "Vml_STP" else 0.93), name
            assert ("joback", name) not in found or score.mean_error < found["joback", name].mean_error
    for name in ("Tc", "Pc", "omega", "Hvap_298", "Hvap_Tb"):
        assert found["best", f"{name} given Tb"].mean_error < found["best", name].mean_error


@pytest.mark.parametrize(
    "method", ["joback", "constantinou-gani", "marrero-gani", "gvs", "joback-dw", "marrero-gani-nw"]
)
def test_stored_validation_estimates_are_current(method):
    rows = measured_table()[::400]
    stored = validation.cross_validated([method])[method][::400, 0]
    assert scoring.estimates_for(gct.methods()[method], rows)[:, 0] == pytest.approx(stored, rel=1e-4, nan_ok=True)


def test_hidden_compounds_reach_no_fitted_stage(small_library):
    shown = np.arange(len(small_library.smiles)) % 4 > 0
    spoilt = replace(small_library, values={k: np.where(shown, v, 1.3 * v) for k, v in small_library.values.items()})
    first, second = (
        gp.train(library, shown, {name: TARGETS[name] for name in ("Tb", "Tc")}) for library in (small_library, spoilt)
    )
    assert all(np.array_equal(first[key], second[key]) for key in first)
    hidden = np.flatnonzero(~shown)
    answers = Model(first).predict([small_library.features[k] for k in hidden], [{}] * len(hidden))
    estimates = [own["Tc"].columns[0] for own in answers]
    assert np.median(np.abs(estimates - small_library.values["Tc"][hidden])) < 20


def test_the_likelihood_gradient(small_library):
    rows = np.arange(40)
    rng = np.random.default_rng(0)
    basis, descriptors = rng.normal(size=(40, 2)), small_library.descriptors[rows, :4]
    block = hyperparameters.block_of(small_library, rows, rng.normal(size=40), basis, descriptors)
    vector = rng.normal(size=30) / 3 - 0.5

    def likelihood(v):
        return hyperparameters.likelihood(block, Hyperparameters.unpack(v, 2))

    assert likelihood(vector)[1] == pytest.approx(approx_fprime(vector, lambda v: likelihood(v)[0], 1e-3), abs=0.03)


def test_the_measured_table():
    table = measured_table()
    assert len({(m.inchikey, m.property) for m in table}) == len(table)
    assert all(m.source and not {"COMMON_CHEMISTRY", "JOBACK"} & set(m.source.split()) for m in table)
    assert sum(path.stat().st_size for path in table_path("").iterdir()) < 25e6
