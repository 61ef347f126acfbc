import os
import signal
import subprocess
import sys
import time
from itertools import count, islice

import pandas as pd
import pytest
from rdkit import Chem

import gc_thermo_plugin as gct
from gc_thermo_plugin.batch.job import Job
from gc_thermo_plugin.batch.streaming import results
from gc_thermo_plugin.batch.workers import Pool, ordered_map

SMILES = ["C" * a + "OC(=O)" + "C" * b for a in range(1, 31) for b in range(1, 31)]


def test_rows_match_single_estimates_and_bad_rows_cost_only_themselves():
    gct.register("mine", "CCCO", known={"Tb": 370.3})
    ids = ["CCO", "C1CC(", None, "mine", Chem.MolFromSmiles("CCCC"), gct.Cut(400, 0.75), "[Na+].[Cl-]"]
    for jobs in (1, 2):
        frame = gct.estimate_many(ids, jobs=jobs, intervals=True, sources=True)
        assert frame["error"].notna().tolist() == [False, True, True, False, False, False, True]
        Tb = gct.estimate("CCO")["Tb"]
        assert frame.loc[0, ["Tb", "Tb_low", "Tb_high"]].tolist() == pytest.approx([Tb.value, Tb.low, Tb.high])
        assert frame.loc[3, ["Tb", "Tb_source"]].tolist() == [370.3, "user"]


def test_a_batch_gives_the_numbers_of_single_estimates():
    given = pd.DataFrame({"smiles": SMILES[::13], "Tb": [None, 600.0] * 35})
    for row, (smiles, Tb) in zip(gct.estimate_many(given, intervals=True).itertuples(), given.values, strict=True):
        single = gct.estimate(smiles, known={"Tb": Tb} if Tb > 0 else None)
        assert [getattr(row, name) for name in single] == pytest.approx([e.value for e in single.values()], rel=1e-9)
        assert row.Tc_low == pytest.approx(single["Tc"].low, rel=1e-9)


def test_a_dataframe_keeps_its_columns_and_index():
    given = pd.DataFrame({"lot": [7, 8, 9], "SMILES": ["CO", None, "CCC"], "Tb": [337.6, None, None]}, index=[*"xyz"])
    frame = gct.estimate_many(given, "joback")
    assert frame[["lot", "SMILES"]].equals(given[["lot", "SMILES"]])
    assert frame["Tb"]["x"] == 337.6 and frame["Tb"]["z"] > 0 and "empty" in frame["error"]["y"]


def test_a_declined_row_has_the_reason():
    assert "no group covers" in gct.estimate_many(["CS(C)=O"], "joback")["error"][0]
    assert gct.estimate_many([], "joback").empty


def test_own_data_reach_the_workers():
    data = pd.DataFrame({"smiles": ["CCCCCC(C)O"], "Tb": [800.0]})
    expected = gct.estimate("CCCCC(O)CC", "joback-dw", data=data)["Tb"].value
    assert gct.estimate_many(["CCCCC(O)CC"], "joback-dw", 2, data=data)["Tb"][0] == pytest.approx(expected)


@pytest.mark.parametrize("jobs", [1, 2])
def test_input_streams(jobs):
    endless = (("C" * (n % 20 + 2), None) for n in count())
    assert len(list(islice(results(endless, Job("joback"), jobs, None), 150))) == 150


def doubled_unless_13(chunk):
    if 13 in chunk:
        os.kill(os.getpid(), signal.SIGKILL)
    return [2 * n for n in chunk]


def test_a_row_that_kills_its_worker_costs_only_itself():
    chunks = [list(range(start, start + 5)) for start in range(0, 50, 5)]
    found = list(ordered_map(doubled_unless_13, chunks, Pool(2), "lost"))
    assert found == [2 * n if n != 13 else "lost" for n in range(50)]


def test_dask_loses_a_worker_and_no_row():
    from distributed import Client, LocalCluster

    with LocalCluster(2, 1, host="127.0.0.1", dashboard_address=None) as cluster, Client(cluster) as client:
        victim = next(iter(client.run(os.getpid).values()))

        def ids():
            for k, smiles in enumerate(SMILES * 2):
                if k == 1200:
                    os.kill(victim, signal.SIGKILL)
                yield smiles

        frame = gct.estimate_many(ids(), "joback", executor=client)
        assert victim not in client.run(os.getpid, on_error="ignore").values()
    assert frame.equals(gct.estimate_many(SMILES * 2, "joback"))


def test_the_scheduler_option(cli, saved):
    from distributed import LocalCluster

    path = saved("smiles\nCCO\nCCC\n")
    with LocalCluster(1, 1, host="127.0.0.1", dashboard_address=None) as cluster:
        assert cli("batch", path, "-m", "joback", "--scheduler", cluster.scheduler_address) == cli(
            "batch", path, "-m", "joback"
        )


@pytest.mark.parametrize("sent", [signal.SIGINT, signal.SIGTERM])
def test_an_interrupted_run_leaves_the_old_output(saved, sent):
    source, output = saved("\n".join(["smiles", *SMILES * 100])), saved("old", "out.csv")
    command = [sys.executable, "-m", "gc_thermo_plugin", "batch", source, "-o", output, "-m", "joback", "-j", "2"]
    with subprocess.Popen(
        command, preexec_fn=lambda: signal.signal(signal.SIGINT, signal.default_int_handler)
    ) as process:
        while process.poll() is None and not any(p.stat().st_size for p in output.parent.glob(".*.part")):
            time.sleep(0.05)
        process.send_signal(sent)
    assert process.returncode == 130
    assert output.read_text() == "old" and len(list(output.parent.iterdir())) == 2
