import pytest

import gc_thermo_plugin as gct
from gc_thermo_plugin._tables import table_path
from gc_thermo_plugin.estimators.measurements import Measurement, measured_table, rejected_rows
from gc_thermo_plugin.fitting import scoring, validation
from gc_thermo_plugin.fitting.pm7 import computed_table
from gc_thermo_plugin.structure.molecule import molecule_of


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


def test_the_measured_table():
    table = measured_table()
    assert len({(m.inchikey, m.property) for m in table}) == len(table)
    assert all(m.source and not {"COMMON_CHEMISTRY", "JOBACK"} & set(m.source.split()) for m in table)
    assert sum(path.stat().st_size for path in table_path("").iterdir()) < 25e6


def test_computed_values_are_kept_apart_from_measured_ones():
    assert {m.source for m in computed_table()} == {"PM7"}
    assert not {m.source for m in measured_table()} & {"PM7", "CoolProp"}


def test_rows_that_are_rejected_are_still_scored():
    assert rejected_rows().keys() < {(m.inchikey, m.property) for m in measured_table()}


def test_seen_tells_measurements_from_computed_values():
    def row(smiles, name):
        return Measurement(molecule_of(smiles).inchikey, smiles, name, 1.0, "")

    # The first is only among CoolProp's fluids; the Hfg of the last is only computed.
    rows = [row("F/C=C/F", "Tc"), row("CCO", "Gfg"), row("CCCC(C)C(CC)COC(=O)CC(C)C", "Tb"), row("CN1CCOP1Cl", "Hfg")]
    assert validation.seen(rows) == [True, True, False, False]
