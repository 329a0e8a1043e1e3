"""Files that each version of each format wrote. Users keep such files, so never renew these.

A new format version gets a folder of its own beside `version_1`.
"""

from pathlib import Path

import numpy as np
import pandas as pd
from numpy.testing import assert_allclose, assert_array_equal

from paperlib import load_responses, load_sweep
from paperlib.cli.main import main
from paperlib.notebooks.scenario_files import read_scenarios
from paperlib.notebooks.store import load_values

FILES = Path(__file__).parent / "version_1"
ESTIMATE = np.array([[1.0, 0.5], [0.75, 0.25]])


def test_saved_responses_with_draws():
    result = load_responses(FILES / "draws.npz")
    assert (result.variables, result.bands) == (("g", "dépenses"), "hall")
    assert (result.shock, result.period, result.units) == ("z", "quarter", {"g": "Percent"})
    assert result.diagnostics == {"method": "proxy", "lags": 4, "notes": ["trimmed"]}
    assert_array_equal(result.estimate, ESTIMATE)
    assert_array_equal(result.draws, [ESTIMATE - 1, ESTIMATE, ESTIMATE + 2])


def test_saved_responses_with_standard_errors_export(capsys):
    assert main(["export", str(FILES / "standard_errors.npz"), "--level", "0.95"]) == 0
    header, first, *_ = capsys.readouterr().out.splitlines()
    assert header == "variable,horizon,estimate,lower,upper"
    assert first.startswith("g,0,1,0.51000900")


def test_kept_values_of_every_kind():
    values = load_values(FILES / "values.zip")
    assert values["plain"] == [1, 2.5, "text", True, None, float("inf"), (1, 2), {40.0: "key"}]
    assert_array_equal(values["array"], ESTIMATE)
    assert_array_equal(values["responses"].draws[2], ESTIMATE + 2)
    quarters = pd.period_range("1990Q1", periods=2, freq="Q", name="date")
    pd.testing.assert_series_equal(values["series"], pd.Series([1.0, np.nan], quarters, name="g"))
    pd.testing.assert_frame_equal(values["frame"], pd.DataFrame({"n": [1, 2], "x": [0.5, 1.5]}))
    assert values["levels"].to_dict() == {("AT", 1990): 1.0, ("BE", 1991): 2.0}
    assert values["timestamp"] == pd.Timestamp("1990-04-01")


def test_version_2_with_bootstrap_t_statistics():
    files = FILES.with_name("version_2")
    kept = load_values(files / "values.zip")["responses"]
    for result in (load_responses(files / "envelope.npz"), kept):
        assert_array_equal(result.standard_error, ESTIMATE / 4)
        # The two VARs' t statistics run over -4..4 and -3..5, and the HC3 errors are half.
        assert_allclose(result.band(0.6), [ESTIMATE * (1 - 4 / 2), ESTIMATE * (1 + 3 / 2)])


def test_scenario_files():
    assert read_scenarios(FILES / "scenarios.yml") == {
        "Baseline, seed=1": {"geo": "NO", "size": 1, "seed": 1},
        "Small, seed=1": {"geo": "NO", "size": 0.001, "seed": 1},
        "Broken, seed=1": {"geo": "NO", "size": 0, "seed": 1},
    }


def test_a_sweep_folder():
    sweep = load_sweep(FILES / "sweep")
    assert sweep.failures == {"Broken, seed=1": "ZeroDivisionError: division by zero"}
    assert sweep.values["Small, seed=1"]["inverse"] == 1000
    written = pd.read_csv(FILES / "sweep" / "results.csv")
    assert list(sweep.table) == list(written)
    assert list(sweep.table.scenario) == list(written.scenario)
    assert_array_equal(sweep.table.estimate, written.estimate)
