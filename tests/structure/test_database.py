"""The index against `chemicals`' own search of its fully loaded database."""

import subprocess
import sys

from chemicals.identifiers import ChemicalMetadataDB

from gc_thermo_plugin import _tables
from gc_thermo_plugin.structure import database


def test_entries_are_those_that_chemicals_serves():
    whole = ChemicalMetadataDB()
    for entry in list(whole)[::97]:
        assert database.by_CAS(entry.CASs) == entry
        served = whole.search_InChI_key(entry.InChI_key)
        if entry.InChI_key and not database.is_mixture_number(served.CASs):
            assert database.by_key(entry.InChI_key) == served
    assert database.by_key("A" * 14 + "-UHFFFAOYSA-N") is None


def test_an_index_of_other_files_is_not_used(monkeypatch):
    shipped = _tables.read_arrays(database.INDEX)
    stale = shipped | {"checksum": shipped["checksum"] + 1, "CAS": shipped["CAS"][::-1]}
    monkeypatch.setattr(database, "read_arrays", lambda name: stale)
    database._index.cache_clear()
    assert database.entries_with("CAS", "94-59-7")[0].common_name == "safrole"


def test_the_large_table_stays_unloaded():
    code = (
        "import gc_thermo_plugin as gct, chemicals.identifiers as ids;"
        "[repr(gct.estimate(text, 'joback')) for text in ('CCCC(C)C(CC)COC(=O)CC(C)C', 'acarbose', '56180-94-0')];"
        "assert not ids.get_pubchem_db().finished_loading"
    )
    subprocess.run([sys.executable, "-c", code], check=True)
