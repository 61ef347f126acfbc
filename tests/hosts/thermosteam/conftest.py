import sys
from importlib import import_module
from importlib.util import find_spec

import pytest


@pytest.fixture(scope="session", autouse=True)
def _needs_biosteam():
    if sys.version_info < (3, 12):
        pytest.skip("BioSTEAM needs Python 3.12 or newer")
    if not find_spec("biosteam"):
        pytest.skip("BioSTEAM is not installed: pip install -e '.[biosteam]'")


@pytest.fixture
def tmo():
    return import_module("thermosteam")


@pytest.fixture
def bst():
    module = import_module("biosteam")
    module.main_flowsheet.clear()
    return module
