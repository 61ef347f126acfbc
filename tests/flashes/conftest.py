import importlib
from pathlib import Path

import pytest


@pytest.fixture(scope="session")
def benchmark_of_flashes():
    """benchmarks/flashes.py, with its seeded mixtures and its judge."""
    with pytest.MonkeyPatch.context() as patch:
        patch.syspath_prepend(Path(__file__).parents[2] / "benchmarks")
        return importlib.import_module("flashes")


@pytest.fixture
def judged(benchmark_of_flashes):
    """Flashes, and has the answer judged by code that is neither the solver nor its checks."""

    def flash(flasher, zs, **specs):
        state = flasher.flash(zs=zs, **specs)
        assert benchmark_of_flashes.fault(flasher, zs, specs, state) is None
        return state

    return flash
