"""Sweeps: failure, death and resumption, and the same work on a local dask cluster."""

import json
import shlex
import socket
import subprocess
import sys
import time
import zipfile

import numpy as np
import pandas as pd
import pytest

from paperlib import (
    Model,
    MomentProblem,
    Responses,
    estimate_responses,
    load_sweep,
    match_responses,
    on_cluster,
    run_sweep,
    simulated_method_of_moments,
)
from paperlib.cli.main import main
from paperlib.core.errors import ClusterError, DataError, InputError
from paperlib.core.parallel import as_finished, cluster_map, parallel_map
from paperlib.sweeps.folder import SweepFolder

NOTEBOOK = """
# %% tags=["parameters"]
size = 1.0
horizon = 2
seed = 7
fault = ""

# %%
import os, random, time
from pathlib import Path

with open("runs.log", "a") as log:
    print(size, file=log)
if fault == "raise":
    1 / 0
if fault == "die":
    os._exit(1)
while fault == "hold" and Path(fault + "-on").exists():
    time.sleep(0.05)
level = size * float(Path("scale.txt").read_text())
noise = random.Random(seed).random()
"""


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "model.py").write_text(NOTEBOOK)
    (tmp_path / "scale.txt").write_text("10")
    return tmp_path


@pytest.fixture(scope="module")
def scheduler():
    distributed = pytest.importorskip("distributed")
    options = {"host": "127.0.0.1", "protocol": "tcp", "dashboard_address": "127.0.0.1:0"}
    with distributed.LocalCluster(n_workers=2, threads_per_worker=1, **options) as cluster:
        yield cluster.scheduler_address


def runs(folder):
    return (folder / "runs.log").read_text().split()


def test_a_failing_scenario_loses_no_other(folder, capsys):
    (folder / "s.yml").write_text(
        'Raises: {fault: raise}\nDies: {fault: die}\n"=$\\\\x{$ ../up": {size: 3, horizon: 5}\n'
    )
    assert main(["sweep", "model.py", "--scenarios", "s.yml", "--out", "out", "--jobs", "2"]) == 1
    assert "2 of 3 scenarios failed" in capsys.readouterr().err
    table = pd.read_csv("out/results.csv").set_index("result")
    assert table.loc["level", ["scenario", "size", "parameter_horizon", "estimate"]].tolist() == [
        "'=$\\x{$ ../up",
        3,
        5,
        30,
    ]
    manifest = json.loads((folder / "out/sweep.json").read_text())
    assert (manifest["format_version"], manifest["scenarios"][2]["seeds"]) == (1, {"seed": 7})
    assert [entry["status"] for entry in manifest["scenarios"]] == ["failed", "failed", "done"]
    failed, _, done = (folder / "out" / entry["folder"] for entry in manifest["scenarios"])
    assert "ZeroDivisionError" in (failed / "error.txt").read_text()
    assert zipfile.ZipFile(done / "values.zip").namelist() == ["values.json"]
    assert (folder / "out/comparison.png").stat().st_size > 0


def test_a_killed_sweep_resumes_and_a_changed_input_runs_again(folder):
    (folder / "s.yml").write_text("First: {size: 1}\nSecond: {size: 2, fault: hold}\n")
    (folder / "hold-on").touch()
    command = shlex.split("-m paperlib sweep model.py --scenarios s.yml --out out --jobs 1")
    with subprocess.Popen([sys.executable, *command], stderr=subprocess.PIPE, text=True) as process:
        try:
            assert any("First" in line for line in process.stderr)
            with pytest.raises(DataError, match="another sweep is running"):
                run_sweep("model.py", "s.yml", "out")
            while runs(folder) != ["1", "2"] and process.poll() is None:
                time.sleep(0.05)
        finally:
            process.kill()
            (folder / "hold-on").unlink()
    assert load_sweep("out").failures == {"Second": "not run yet"}

    sweep = run_sweep("model.py", "s.yml", "out")
    assert runs(folder) == ["1", "2", "2"]
    assert sweep.table.query("result == 'level'").estimate.tolist() == [10, 20]
    (folder / "scale.txt").write_text("100")
    assert run_sweep("model.py", {"First": {"size": 1}}, "out").values["First"]["level"] == 100


def test_a_sweep_is_refused_before_it_starts(folder):
    with pytest.raises(InputError, match="unknown parameter 'sizes'; did you mean 'size'"):
        run_sweep("model.py", pd.DataFrame({"sizes": [1, 2]}), "out")
    (folder / "s.yml").write_text(f"grid: {{size: {[*range(200)]}, seed: {[*range(200)]}}}")
    with pytest.raises(InputError, match="40,000 is beyond the limit"):
        run_sweep("model.py", "s.yml", "out")
    assert not (folder / "out").exists()
    (folder / "results.csv").write_text("mine")
    with pytest.raises(DataError, match="no sweep wrote"):
        run_sweep("model.py", {"a": {}}, ".")
    (folder / "sweep.json").write_text('{"format": "paperlib.sweep", "format_version": 2}')
    with pytest.raises(DataError, match="upgrade paperlib"):
        load_sweep(".")


def test_names_that_look_alike_get_folders_of_their_own(tmp_path):
    folders = {
        SweepFolder(tmp_path).run_folder(name).path for name in ("a b", "A b", "a/b", "..", "é")
    }
    assert [path.parent for path in folders] == [tmp_path / "scenarios"] * 5


def test_a_sweep_on_a_cluster_equals_the_serial_one(folder, scheduler):
    keeping = "from paperlib.notebooks import keep\nkeep(path=[level, noise])\n"
    (folder / "model.py").write_text(NOTEBOOK + keeping)
    scenarios = pd.DataFrame({"seed": [3, None]}, ["three", "default"])
    run_sweep("model.py", scenarios, "serial", jobs=1)
    sweep = run_sweep("model.py", scenarios, "cluster", scheduler=scheduler)
    assert sweep.table.seed.tolist() == [3, 3, 7, 7]
    assert (folder / "cluster/results.csv").read_text() == (
        folder / "serial/results.csv"
    ).read_text()


@pytest.mark.parametrize("method", ["cholesky", "proxy", "panel"])
def test_bootstraps_and_chains_on_a_cluster_equal_the_serial_ones(three_series, scheduler, method):
    import distributed

    data = three_series.assign(z=three_series.g.diff(), country=np.arange(240) // 60)
    options = {"proxy": {"instrument": "z"}, "panel": {"unit": "country", "chains": 3}}
    options = {"method": method, "variables": ["g", "y"], "draws": 300, **options.get(method, {})}
    client = distributed.Client(scheduler, set_as_default=False)
    with client, distributed.get_task_stream(client) as stream, on_cluster(scheduler):
        spread = estimate_responses(data, **options)
    assert len(stream.data) > 1
    np.testing.assert_array_equal(spread.draws, estimate_responses(data, **options).draws)


def test_tasks_on_a_cluster_keep_their_order_and_their_errors(scheduler):
    with on_cluster(scheduler):
        assert parallel_map(abs, range(-40, 0)) == list(range(40, 0, -1))
        assert cluster_map(abs, []) == []
        outcomes = dict(as_finished(lambda number: 1 / number, [0, 2]))
    assert (type(outcomes[0]), outcomes[2]) == (ZeroDivisionError, 0.5)


def test_an_address_that_does_not_answer_is_named(monkeypatch):
    pytest.importorskip("distributed")
    monkeypatch.setattr("paperlib.core.parallel._CONNECT_SECONDS", 0.2)
    with socket.socket() as silent:
        silent.bind(("127.0.0.1", 0))
        for address in ("tcp://127.0.0.1", f"tcp://127.0.0.1:{silent.getsockname()[1]}"):
            with pytest.raises(ClusterError, match="no dask scheduler"), on_cluster(address):
                pass


def test_matching_and_moment_chains_on_a_cluster_equal_the_serial_ones(scheduler):
    def decay(v, p):
        yield "law", v.y == p.rho * v.y(-1) + v.e

    model = Model(
        decay,
        variables="y",
        exogenous="e",
        parameters={"rho": 0.5},
        steady_state=lambda p: {"y": 0},
    )
    paths = np.array([0.7, 0.8, 0.9])[:, None, None] ** np.arange(6)[:, None]
    target = Responses(variables=("y",), estimate=paths[1], draws=paths, bands="efron")
    problem = MomentProblem(
        model=lambda values: {"mean": 2 * values["x"]},
        bounds={"x": (-5, 5)},
        targets={"mean": 1.0},
        errors={"mean": 0.5},
        markets={},
    )

    def estimates():
        match = match_responses(
            model, target, shock="e", bounds={"rho": (0, 0.99)}, draws=3, jobs=1
        )
        chains = simulated_method_of_moments(problem, {"x": 0}, draws=100, burn_in=100, jobs=1)
        return match.draws["rho"], chains.draws

    serial = estimates()
    np.testing.assert_allclose(sorted(serial[0]), [0.7, 0.8, 0.9], rtol=1e-4)
    with on_cluster(scheduler):
        np.testing.assert_equal(*(list(map(np.asarray, both)) for both in (estimates(), serial)))
