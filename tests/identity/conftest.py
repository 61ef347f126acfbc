import os

import pytest

from gc_thermo_plugin.identity.opsin import UnavailableParserError, read_name


@pytest.fixture
def opsin():
    try:
        read_name("methane")
    except UnavailableParserError as error:
        if os.environ.get("CI"):
            raise
        pytest.skip(str(error))


@pytest.fixture
def no_opsin(monkeypatch, tmp_path):
    monkeypatch.setenv("OPSIN_JAR", str(tmp_path / "absent.jar"))
