"""A quick part of benchmarks/flashes.py."""

import math

import pytest

import gc_thermo_plugin as gct

ATM = 101325.0
pytestmark = pytest.mark.filterwarnings("ignore::gc_thermo_plugin.EstimationWarning")


@pytest.mark.parametrize(
    ("model", "seeds"), [("auto", range(12)), ("PR", range(17, 22)), ("SRK", range(22, 25)), ("UNIFAC", range(27, 31))]
)
def test_seeded_mixtures(benchmark_of_flashes, model, seeds):
    records = [record for seed in seeds for record in benchmark_of_flashes.records_of(seed, model)]
    assert [record for record in records if record["verdict"] not in ("right", "no such state")] == []


def test_the_judge_finds_fault_with_thermo_alone(benchmark_of_flashes):
    wet = gct.flasher(["water", "toluene"], liquids=2)
    stock, fault = benchmark_of_flashes.stock_of(wet), benchmark_of_flashes.fault
    specs = {"T": 298.15, "P": ATM}
    assert fault(wet, [0.95, 0.05], specs, stock.flash(zs=[0.95, 0.05], **specs)) == "a liquid is missing"
    right = wet.flash(zs=[0.95, 0.05], **specs)
    assert fault(wet, [0.9, 0.1], specs, right) == "balance"
    assert fault(wet, [0.95, 0.05], {"P": ATM, "H": math.pi}, right) == "specification"
