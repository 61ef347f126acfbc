"""The shipped model, called now, against the measurements of `chemicals` in the measured table.

It was fitted to these compounds, so this guards against a broken or stale model, and is no figure of accuracy.
"""

import numpy as np
import pytest

import gc_thermo_plugin as gct
from gc_thermo_plugin.estimators.measurements import measured_table
from gc_thermo_plugin.fitting.scoring import estimates_for

#: The most that the median error may be, in per cent of the measured value.
TOLERANCES = {
    "Tb": 1,
    "Tm": 6,
    "Tc": 1,
    "Pc": 2.5,
    "Vc": 2,
    "omega": 5,
    "Hfg": 4,
    "Gfg": 6,
    "S0g": 1,
    "Hvap_298": 2.5,
    "Hvap_Tb": 1.5,
    "Hfus_Tm": 15,
    "Vml_STP": 0.7,
    "Vml_293": 0.7,
    "RI": 0.2,
    "Cpg": 0.7,
}


@pytest.mark.parametrize("name", TOLERANCES)
def test_live_estimates_agree_with_measurements(name):
    rows = [m for m in measured_table() if m.property == name and m.value]
    rows = rows[:: len(rows) // 60]
    truth = np.array([m.value for m in rows])
    value, low, high = estimates_for(gct.methods()["gc-gp"], rows)[:, :3].T
    assert np.isnan(value).mean() < 0.05
    assert np.nanmedian(100 * np.abs(value / truth - 1)) < TOLERANCES[name]
    # 90 %, less four standard errors of a sample of 60.
    assert np.mean((low <= truth) & (truth <= high)) > 0.75


def test_every_measured_property_is_scored():
    assert {m.property for m in measured_table()} & set(gct.methods()["gc-gp"].properties) == TOLERANCES.keys()
