import pytest
from hypothesis import settings

from gc_thermo_plugin.cli.app import run
from gc_thermo_plugin.identity import subjects

settings.register_profile("seeded", derandomize=True, max_examples=40, deadline=None, database=None)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def _forget_registered_names():
    yield
    subjects._registered.clear()


@pytest.fixture
def cli(capsys):
    """Runs gc-thermo in this process, and returns what it printed. `fails` expects a one-line error instead."""

    def call(*arguments, fails=False):
        status = run(list(map(str, arguments)))
        out, err = capsys.readouterr()
        assert bool(status) == fails, err
        if fails:
            assert err.splitlines()[-1].startswith("error: ") and "Traceback" not in err
        return err if fails else out

    return call


@pytest.fixture
def saved(tmp_path):
    def write(content, name="input.csv", encoding="utf-8"):
        (tmp_path / name).write_bytes(content if isinstance(content, bytes) else content.encode(encoding))
        return tmp_path / name

    return write


def pytest_collection_modifyitems(items):
    """Importing thermosteam changes thermo for good, so its tests come last."""
    items.sort(key=lambda item: item.path.parent.name == "thermosteam")
