import json
import subprocess
import sys

import numpy as np
import pandas as pd

from paperlib import Responses
from paperlib.notebooks.keeping import DESTINATION, keep, results_in
from paperlib.notebooks.store import load_values


def test_later_calls_add_to_what_is_kept(tmp_path, monkeypatch):
    monkeypatch.setenv(DESTINATION, str(tmp_path / "values.zip"))
    keep(impact=1, peak=2)
    keep(peak=3)
    assert load_values(tmp_path / "values.zip") == {"impact": 1, "peak": 3}


def test_without_keep_paths_count_unless_there_are_estimates():
    path = np.arange(3.0)
    left = {
        "lags": 4,
        "peak": np.float64(2),
        "path": path,
        "irf": pd.DataFrame({"g": path}),
        "summary": {"impact": 1.0},
        "data": pd.Series(path, pd.period_range("1990", periods=3, freq="Y")),
        "draws": np.zeros((2000, 3)),
        "np": np,
        "_": path,
    }
    assert list(results_in(left, ["lags"])) == ["peak", "path", "irf", "summary"]
    result = Responses(variables=("g",), estimate=path[:, None])
    left |= {"by_debt": {40.0: result}, "_": result}
    assert list(results_in(left, ["lags"])) == ["peak", "by_debt", "displayed"]


def test_an_output_is_a_path_that_is_written_and_never_read(tmp_path):
    code = """
import json, os
from paperlib.notebooks import keeping
keeping.begin()
open("log", "a"), open("state", "r+"), open("figures/a.png", "w+b"), open("draft", "x")
os.replace("draft", "final")
open("data/out.csv", "w"), open("data/in.csv"), open("listed/out.csv", "w"), os.listdir("listed")
open("scratch", "w"), open("scratch")
print(json.dumps(keeping._FILES.outputs()))
"""
    for folder in ("figures", "data", "listed"):
        (tmp_path / folder).mkdir()
    for file in ("state", "data/in.csv"):
        (tmp_path / file).touch()
    found = json.loads(subprocess.check_output([sys.executable, "-c", code], cwd=tmp_path))
    expected = "log figures figures/a.png draft final data/out.csv listed/out.csv"
    assert set(found) == {str(tmp_path.resolve() / name) for name in expected.split()}
