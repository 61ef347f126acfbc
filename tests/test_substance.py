import pytest
from chemicals.elements import molecular_weight

import gc_thermo_plugin as gct
from gc_thermo_plugin.identity.subjects import identify
from gc_thermo_plugin.substance import Substance


@pytest.mark.parametrize("identifier", ["CCCCCCCCCC", gct.Cut(450, SG=0.78)], ids=["molecule", "cut"])
def test_a_molecule_and_a_cut_are_substances(identifier):
    substance = identify(identifier).substance
    assert isinstance(substance, Substance)
    assert molecular_weight(substance.atoms) == pytest.approx(substance.MW, 1e-4)
    assert sum(x for _, x in substance.molecules()) == pytest.approx(1)
    selected = gct.resolve(identifier)
    assert all(selected[name] == e for name, e in substance.given().items())
