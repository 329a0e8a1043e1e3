"""Notebooks and scenario files as people write them before they read the manual."""

import numpy as np
import pandas as pd
import pytest

from paperlib import Responses, run_sweep
from paperlib.core.errors import InputError
from paperlib.notebooks.scenario_files import read_scenarios
from paperlib.notebooks.store import load_values
from paperlib.sweeps.harvest import harvest, results_in

NAMED = {"a": {"lags": 2}, "b": {"lags": 4}}
UNNAMED = {"lags=2": {"lags": 2}, "lags=4": {"lags": 4}}


@pytest.mark.parametrize(
    ("file", "text", "expected"),
    [
        ("s.yml", "- {name: a, lags: 2}\n- {scenario: b, lags: 4}", NAMED),
        ("s.yml", "scenarios:\n- {name: a, parameters: {lags: 2}}\n- b: {lags: 4}", NAMED),
        ("s.json", '[{"lags": 2}, {"params": {"lags": 4}}]', UNNAMED),
        ("s.yml", "lags: [2, 4]", UNNAMED),
        ("s.yml", "lags: [2]\nmethod: lp", {"lags=2": {"method": "lp", "lags": 2}}),
        ("s.csv", "\ufeffname, lags, seed\na, 2,\n\nb, 4,\n", NAMED),
        ("s.csv", "lags\n2\n4", UNNAMED),
    ],
)
def test_scenarios_in_other_shapes(tmp_path, file, text, expected):
    (tmp_path / file).write_text(text, encoding="utf-8")
    assert read_scenarios(tmp_path / file) == expected


@pytest.mark.parametrize(
    ("file", "text", "cause"),
    [
        ("s.yml", "- {name: a}\n- {name: a}", "'a' appears twice"),
        ("s.yml", "[2, 4]", "scenario 1 must hold"),
        ("s.csv", "name,rate\na,0,5", "a cell for each"),
        ("s.csv", "", "names no scenario"),
    ],
)
def test_unclear_scenarios_are_refused(tmp_path, file, text, cause):
    (tmp_path / file).write_text(text)
    with pytest.raises(InputError, match=cause):
        read_scenarios(tmp_path / file)


def test_no_is_not_passed_on_as_text_that_counts_as_true(tmp_path):
    (tmp_path / "n.py").write_text('# %% tags=["parameters"]\ntrend = True\n')
    (tmp_path / "s.yml").write_text("Flat: {trend: no}")
    with pytest.raises(InputError, match="write true or false for 'trend'"):
        run_sweep(tmp_path / "n.py", tmp_path / "s.yml", tmp_path / "out")


def test_without_keep_paths_count_unless_there_are_estimates(tmp_path):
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
    harvest(left, str(tmp_path / "values.zip"), ["lags"])
    assert list(load_values(tmp_path / "values.zip")) == ["peak", "path", "irf", "summary"]
    result = Responses(variables=("g",), estimate=path[:, None])
    left |= {"by_debt": {40.0: result}, "_": result}
    assert list(results_in(left, ["lags"])) == ["peak", "by_debt", "displayed"]
